import io
import json
import re
import runpy
from itertools import pairwise
from pathlib import Path

import docx
import pytest
from helpers import EXAMPLES
from matplotlib.image import imsave
from playwright.sync_api import expect

import pirca
from pirca.report import colours

MARKUP = "</script><img src=x onerror=alert(1)>"
HOUSES = [
    {"id": MARKUP, "index_pct": 20, "lon": -75, "lat": -12, "block": "<b>A</b>"},
    {"id": "west", "index_pct": 0, "lon": -75.001, "lat": -12.001},
    {"id": "east", "index_pct": 90, "lon": -74.999, "lat": -11.999},
]


def map_data(path):
    return json.loads(re.search(r'application/json">(.*?)</script>', Path(path).read_text("utf-8"))[1])


def test_the_map_works_offline_and_shows_text_as_text(scenario, page):
    page.context.set_offline(True)
    page.goto(
        scenario(HOUSES, pga=[0.18, 0.32], models="yepez", out="out", formats="html")
        .files[0]
        .resolve()
        .as_uri()
    )
    expect(page.locator(".legend")).to_contain_text("Severe, 25–50 % (2)")
    page.locator("canvas").click()
    expect(page.locator(".popup b")).to_have_text(MARKUP)
    expect(page.locator(".popup")).to_contain_text("<b>A</b>")
    expect(page.locator(".popup")).to_contain_text("38.2 %")
    page.get_by_label("Result on the map").select_option(label="Repair ratio: PGA 0.32 g, yepez")
    expect(page.locator(".legend")).to_contain_text("Severe, 25–50 % (0)")
    page.get_by_placeholder("Find an ID").fill("East")
    page.keyboard.press("Enter")
    expect(page.locator(".popup b")).to_have_text("east")


def test_streets_come_from_the_second_source_when_the_first_refuses(scenario, page):
    tile = io.BytesIO()
    imsave(tile, [[0]], format="png")

    def answer(route):
        status = 403 if "openstreetmap" in route.request.url else 200
        route.fulfill(status=status, body=tile.getvalue(), headers={"Access-Control-Allow-Origin": "*"})

    page.route(re.compile("^https"), answer)
    page.add_init_script("Object.defineProperty(navigator, 'onLine', {value: true})")
    page.goto(scenario(HOUSES, pga=0.2, out="out", formats="html").files[0].resolve().as_uri())
    expect(page.locator(".credit")).to_contain_text("CARTO")


def test_too_many_buildings_are_gathered_into_cells(screen, monkeypatch):
    monkeypatch.setattr("pirca.report.maps.layout.MAX_DRAWN", 5)
    rows = [
        {"index_pct": index, "lon": -75 + cell / 100, "lat": -12}
        for cell, indices in enumerate([(5, 5, 90), (5, 90, 90)])
        for index in indices
    ]
    screen(rows, out="out", formats=["html", "docx"])
    data = map_data("out/report.html")
    (layer,) = data["layers"]
    assert [layer["classes"][rank][0] for rank in layer["ranks"]] == ["Low", "High"]
    assert data["facts"] == [["Buildings", ["3", "3"]]]


def test_word_has_a_figure_for_each_shaking(scenario):
    scenario(HOUSES, pga=[0.18, 0.32], out="out", formats="docx", lang="es")
    captions = [p.text for p in docx.Document("out/report.docx").paragraphs if "en el mapa" in p.text]
    assert [re.search(r"PGA \S+ g, \w+", caption)[0] for caption in captions] == [
        "PGA 0.18 g, macroseismic",
        "PGA 0.32 g, macroseismic",
    ]


@pytest.mark.parametrize(
    "palette", [*map(colours.ramp, range(2, 7)), colours.official_levels(), colours.blues(6)]
)
def test_colours_differ_in_grey(palette):
    greys = sorted(0.299 * r + 0.587 * g + 0.114 * b for r, g, b in (bytes.fromhex(c[1:]) for c in palette))
    assert min(b - a for a, b in pairwise(greys)) > 255 / 10


def test_the_neighbourhood_is_what_its_script_writes(tmp_path):
    runpy.run_path(str(EXAMPLES / "invent_neighbourhood.py"))["write"](tmp_path)
    fresh, kept = (
        pirca.screen(
            folder / "invented-neighbourhood.xlsx", "socabaya", lots=folder / "invented-lots.geojson"
        )
        for folder in (tmp_path, EXAMPLES)
    )
    assert fresh.results.equals(kept.results)
    assert (kept.rows_rejected, kept.results["band"].null_count()) == (0, 0)


def test_masonry_and_concrete_share_one_geojson(screen):
    houses = [HOUSES[1] | {"system": "masonry"}, HOUSES[2] | {"system": "concrete"}]
    features = json.loads(screen(houses, out="out", formats="geojson").files[0].read_bytes())["features"]
    assert [each["properties"]["method"] for each in features] == ["socabaya", "san-miguel-concrete"]
