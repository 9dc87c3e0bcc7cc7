"""The map redrawing 50,000 invented lots, beside the browser filling as many bare squares.

Run: python benchmarks/map_drawing.py
It needs chromium on the path.
"""

import json
import shutil
import tempfile
from pathlib import Path

import polars as pl
from playwright.sync_api import sync_playwright
from side_by_side import machine

import pirca

LOTS, ACROSS, SIDE = 50_000, 250, 1e-4
TIMING = """() => {
  const map = document.querySelector(".map").resultsMap, pen = map.context;
  const median = (work) => Array.from({ length: 9 }, () => {
    const start = performance.now();
    work();
    pen.getImageData(0, 0, 1, 1);
    return performance.now() - start;
  }).sort((a, b) => a - b)[4];
  const bare = median(() => map.data.ids.forEach((_id, i) => pen.fillRect(i % 700, (i / 100) | 0, 3, 3)));
  return [1, 2, 4, 8, 16].map((zoom) => {
    map.home();
    map.zoom(zoom, map.width / 2, map.height / 2);
    return [zoom, bare, median(() => map.draw())];
  });
}"""


def write_report(folder: Path) -> Path:
    features = []
    for i in range(LOTS):
        x, y = -77 + 1.2 * SIDE * (i % ACROSS), -12 + 1.2 * SIDE * (i // ACROSS)
        ring = [[x, y], [x + SIDE, y], [x + SIDE, y + SIDE], [x, y + SIDE], [x, y]]
        geometry = {"type": "Polygon", "coordinates": [ring]}
        features.append({"type": "Feature", "properties": {"id": i}, "geometry": geometry})
    lots, survey = folder / "lots.geojson", folder / "survey.csv"
    lots.write_text(json.dumps({"type": "FeatureCollection", "features": features}), encoding="utf-8")
    pl.select(id=pl.int_range(LOTS), index_pct=pl.int_range(LOTS).hash() % 60).write_csv(survey)
    return pirca.scenario(survey, pga=0.15, lots=lots, out=folder, formats="html").files[0]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        report = write_report(Path(name))
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page(offline=True)
        page.goto(report.as_uri())
        page.locator("canvas").click()
        print(f"{machine()}; the page has {report.stat().st_size / 1e6:.1f} MB\n")
        print("| Zoom | Bare squares (ms) | Map (ms) | Ratio |\n|---|---|---|---|")
        for zoom, bare, drawn in page.evaluate(TIMING):
            print(f"| {zoom} | {bare:.0f} | {drawn:.0f} | {drawn / bare:.1f} |")
