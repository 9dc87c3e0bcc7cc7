"""Analysis and checks of a house and of a row block, beside OpenSeesPy's analysis of the same models.

Run: python benchmarks/check_buildings.py
Both run in this process, libraries loaded. Exits with 1 if a target is missed.
"""

import runpy
import statistics
import sys
import tempfile
from functools import partial
from pathlib import Path

from side_by_side import RUNS, machine, run, seconds

import pirca
from pirca.building import assembly, loads
from pirca.mechanics import interaction


def afresh(path: Path) -> object:
    interaction.surface_of.cache_clear()
    interaction._curve.cache_clear()
    loads._shared_out.cache_clear()
    assembly._cuts.cache_clear()
    return pirca.check(path).checks


def main(folder: Path) -> int:
    house = Path(__file__).parent.parent / "examples" / "masonry-house.toml"
    block = pirca.template("building", folder / "block.toml", houses=8, storeys=4)
    print(f"{machine()}; median of {RUNS} runs\n")
    print("| Building | Checks | OpenSeesPy (s) | Pirca (s) | Ratio | Whole command (s) |")
    print("|---|---|---|---|---|---|")
    missed = False
    for path, limit in ((house, 1), (block, 5)):
        result = pirca.check(path, out=folder, formats=[], export="opensees")
        analyse = runpy.run_path(str(result.files[0]))["analyse"]
        turns = [
            (seconds(analyse), seconds(partial(afresh, path)), run("-m", "pirca", "check", path, "--json")[0])
            for _ in range(RUNS)
        ]
        theirs, ours, whole = map(statistics.median, zip(*turns, strict=True))
        print(
            f"| {path.stem} | {result.checks.height} | {theirs:.3f} | {ours:.3f} "
            f"| {ours / theirs:.2f} | {whole:.2f} |"
        )
        missed |= ours > limit or (path is block and ours > theirs)
    return int(missed)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        sys.exit(main(Path(name)))
