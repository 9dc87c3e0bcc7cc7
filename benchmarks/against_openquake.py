"""OpenQuake's scenario_damage and `pirca scenario` on the same 100,000 invented buildings, as whole commands.

Run: python benchmarks/against_openquake.py PATH_OF_OQ
docs/performance.md says how to install OpenQuake in an environment of its own.
Exits with 1 if a target is missed.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import polars as pl
from side_by_side import machine, run

BUILDINGS, TOLERANCE = 100_000, 1e-5
# Sites, fields, runs, and how many times faster Pirca should be.
CASES = ((1_000, 100, 3, 5), (BUILDINGS, 1, 3, 50), (BUILDINGS, 100, 1, 50))
STATES = {"slight": 0.15, "moderate": 0.3, "extensive": 0.5, "complete": 0.75}  # means, in g
TYPOLOGIES = {f"T{i}": 0.7 + 0.1 * i for i in range(10)}  # factors on them
NRML = '<?xml version="1.0" encoding="UTF-8"?>\n<nrml xmlns="http://openquake.org/xmlns/nrml/0.5">{}</nrml>'
EXPOSURE = """
<exposureModel id="invented" category="buildings" taxonomySource="invented">
<description>Invented</description>
<conversions><costTypes><costType name="structural" type="aggregated" unit="PEN"/></costTypes></conversions>
<assets>assets.csv</assets></exposureModel>"""
JOB = """[general]
description = Invented buildings
calculation_mode = scenario_damage
sites_csv = sites.csv
gmfs_csv = fields.csv
exposure_file = exposure.xml
structural_fragility_file = fragility.xml
export_dir = theirs
"""


def write_inputs(folder: Path, sites: int, fields: int) -> None:
    """Written without Pirca, so that its readers are part of what is compared."""
    random = np.random.default_rng(1)
    site, side = np.arange(sites), int(np.ceil(np.sqrt(sites)))
    lon, lat = (-77.1 + 0.002 * (site % side)).round(5), (-12.2 + 0.002 * (site // side)).round(5)
    pl.DataFrame({"site_id": site, "lon": lon, "lat": lat}).write_csv(folder / "sites.csv")
    pga = random.lognormal(np.log(0.25), 0.5, sites * fields).round(5)
    motions = {"sid": site.repeat(fields), "eid": np.tile(np.arange(fields), sites), "gmv_PGA": pga}
    pl.DataFrame(motions).write_csv(folder / "fields.csv")
    at = np.arange(BUILDINGS) % sites
    buildings = pl.DataFrame(
        {
            "id": [f"H{i}" for i in range(BUILDINGS)],
            "lon": lon[at],
            "lat": lat[at],
            "taxonomy": random.choice(list(TYPOLOGIES), BUILDINGS),
            "value": random.integers(50_000, 300_000, BUILDINGS),
        }
    )
    buildings.write_csv(folder / "survey.csv")
    buildings.rename({"value": "structural"}).with_columns(number=1).write_csv(folder / "assets.csv")
    functions = "".join(
        f'<fragilityFunction id="{name}" format="continuous" shape="logncdf">'
        '<imls imt="PGA" noDamageLimit="0.01" minIML="0.01" maxIML="5"/>'
        + "".join(
            f'<params ls="{state}" mean="{factor * mean:.4f}" stddev="{0.6 * factor * mean:.4f}"/>'
            for state, mean in STATES.items()
        )
        + "</fragilityFunction>"
        for name, factor in TYPOLOGIES.items()
    )
    fragility = (
        '<fragilityModel id="invented" assetCategory="buildings" lossCategory="structural"><description>'
        f"Invented</description><limitStates>{' '.join(STATES)}</limitStates>{functions}</fragilityModel>"
    )
    texts = {"fragility.xml": NRML.format(fragility), "exposure.xml": NRML.format(EXPOSURE), "job.ini": JOB}
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8")


def openquake(program: str, folder: Path, *arguments: str) -> float:
    """Seconds. It keeps its data in the folder, and uses no network."""
    settings = folder / "openquake.cfg"
    settings.write_text(
        f"[dbserver]\nfile = {folder / 'db.sqlite3'}\nreceiver_host = 127.0.0.1\n", encoding="utf-8"
    )
    more = {"CI": "1", "OQ_DISTRIBUTE": "no", "OQ_CONFIG_FILE": str(settings), "OQ_DATADIR": str(folder)}
    start = time.perf_counter()
    done = subprocess.run([program, *arguments], cwd=folder, env=os.environ | more, capture_output=True)
    if done.returncode:
        sys.exit(done.stderr.decode(errors="replace"))
    return time.perf_counter() - start


def largest_difference(folder: Path) -> float:
    """Over every building and damage state."""
    exported = max(folder.glob("theirs/avg_damages*.csv"), key=lambda path: path.stat().st_mtime)
    both = pl.read_csv(exported, comment_prefix="#").join(
        pl.read_csv(folder / "ours" / "results.csv"), left_on="asset_id", right_on="id"
    )
    if both.height != BUILDINGS:
        sys.exit("Some buildings have no result.")
    return max(
        (both[f"structural-{state}"] - both[f"p_state_{i}"]).abs().max()
        for i, state in enumerate(["no_damage", *STATES])
    )


def main(program: str) -> int:
    print(machine(), "\n\n| Sites | Fields | Runs | OpenQuake (s) | Pirca (s) | Ratio | Largest difference |")
    print("|---|---|---|---|---|---|---|")
    missed = False
    with tempfile.TemporaryDirectory() as name:
        folder, job = Path(name), ("run", "job.ini", "--exports", "csv")
        ours = ["-m", "pirca", "scenario", folder / "survey.csv", "--format", "csv", "--out", folder / "ours"]
        ours += ["--shaking", folder / "fields.csv", "--sites", folder / "sites.csv"]
        ours += ["--fragility", folder / "fragility.xml"]
        write_inputs(folder, 10, 2)
        openquake(program, folder, "engine", "--upgrade-db", "--yes")
        openquake(program, folder, *job)  # its first run compiles code
        for sites, fields, runs, target in CASES:
            write_inputs(folder, sites, fields)
            turns = [(openquake(program, folder, *job), run(*ours)[0]) for _ in range(runs)]
            slow, fast = map(statistics.median, zip(*turns, strict=True))
            difference = largest_difference(folder)
            print(
                f"| {sites:,} | {fields} | {runs} | {slow:.1f} | {fast:.2f} | {slow / fast:.1f} "
                f"| {difference:.1e} |",
                flush=True,
            )
            missed |= slow < target * fast or difference > TOLERANCE
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 2 else __doc__)
