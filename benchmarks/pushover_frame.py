"""One push of a three-storey infilled frame, beside OpenSeesPy on the exported model. One core each.

Run: python -m benchmarks.pushover_frame
Pirca's time runs from reading the file to the curve. Exits with 1 unless it is 5 times faster.
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import runpy
import statistics
import sys
import tempfile
from functools import partial
from pathlib import Path

import pirca
from benchmarks.side_by_side import RUNS, machine, seconds
from pirca.assessment.pushover.pushes import Pushes
from pirca.building import loads
from pirca.building.nonlinear import concrete_sections
from pirca.building.nonlinear.model import Nonlinear
from pirca.building.remarks import Remarks
from pirca.files.building_files import read_building
from validation.invented import frame, saved


def afresh(path: Path) -> object:
    concrete_sections.column_layers.cache_clear()
    concrete_sections.beam_layers.cache_clear()
    loads._shared_out.cache_clear()
    text, remarks = read_building(path), Remarks()
    return Pushes(Nonlinear(text.structure(remarks).building, text.content.pushover, remarks)).run(
        "+x", "modal"
    )


def main(folder: Path) -> int:
    path = saved(frame(infilled=[1, 2, 3]), folder / "frame.toml")
    script = runpy.run_path(str(pirca.pushover(path, out=folder, formats=[], export="opensees").files[0]))
    print(f"{machine()}; median of {RUNS} runs\n")
    print(
        "| OpenSees steps | OpenSeesPy (s) | Pirca (s) | Times faster | Whole assessment, 16 pushes (s) "
        "|\n|---|---|---|---|---|"
    )
    for steps in (50, 200):
        script["push"].__globals__["STEPS"] = steps
        jobs = partial(script["push"], "+x modal"), partial(afresh, path), lambda: pirca.pushover(path).points
        theirs, ours, whole = map(
            statistics.median, zip(*([seconds(job) for job in jobs] for _ in range(RUNS)), strict=True)
        )
        print(f"| {steps} | {theirs:.2f} | {ours:.3f} | {theirs / ours:.1f} | {whole:.2f} |")
    return int(theirs < 5 * ours)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        sys.exit(main(Path(name)))
