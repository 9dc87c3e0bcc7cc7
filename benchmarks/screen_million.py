"""A million graded buildings, CSV to CSV, against polars reading and rewriting the same file.

Both run as whole commands in fresh processes, taking turns. Run: python benchmarks/screen_million.py
Exits with 1 if a target is missed. Peak memory is measured on Linux and macOS only.
"""

import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SIZES = (250_000, 500_000, 1_000_000, 2_000_000)
RUNS = 5
MAX_RATIO, MAX_GB, MAX_GROWTH = 5, 2, 1.25
REWRITE = "import sys, polars; polars.read_csv(sys.argv[1]).write_csv(sys.argv[2])"


def write_survey(path: Path, size: int) -> None:
    """Invented buildings with random grades."""
    import polars as pl

    row = pl.int_range(size)
    grade = pl.lit(pl.Series(list("ABCD")))
    pl.select(
        id=pl.format("H{}", row),
        block=pl.format("B{}", row // 20),
        storeys=row.hash(0) % 4 + 1,
        **{f"p{i}": grade.gather(row.hash(i) % 4) for i in range(1, 12)},
    ).write_csv(path)


def run(*arguments: object) -> tuple[float, float]:
    """Seconds, and peak memory in GB."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL)
    peak = float("nan")
    if hasattr(os, "wait4"):
        _pid, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        peak = usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e9 / 1024)
    if process.wait():
        sys.exit(f"{arguments} failed")
    return time.perf_counter() - start, peak


def compare(folder: Path, size: int) -> tuple[float, float, float]:
    """The median seconds of polars and of Pirca, and Pirca's peak memory."""
    survey = folder / "survey.csv"
    run(__file__, survey, size)  # in a child, whose memory the others do not inherit
    screen = ("-m", "pirca", "screen", survey, "--method", "socabaya", "--format", "csv", "--out", folder)
    turns = [(run("-c", REWRITE, survey, folder / "copy.csv"), run(*screen)) for _ in range(RUNS)]
    with (folder / "results.csv").open("rb") as results:
        if sum(1 for _line in results) != size + 1:
            sys.exit("Some buildings have no result.")
    return (
        statistics.median(theirs[0] for theirs, _ours in turns),
        statistics.median(ours[0] for _theirs, ours in turns),
        max(ours[1] for _theirs, ours in turns),
    )


def main() -> int:
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores; median of {RUNS} runs\n")
    print("| Buildings | polars (s) | Pirca (s) | Ratio | Peak memory (GB) |\n|---|---|---|---|---|")
    found = {}
    for size in SIZES:
        with tempfile.TemporaryDirectory() as folder:
            theirs, ours, peak = found[size] = compare(Path(folder), size)
        print(f"| {size:,} | {theirs:.2f} | {ours:.2f} | {ours / theirs:.1f} | {peak:.2f} |", flush=True)
    theirs, ours, peak = found[1_000_000]
    # The cost of each further building, so that start-up time cannot hide faster than linear growth.
    early, late = ((found[b][1] - found[a][1]) / (b - a) for a, b in (SIZES[0::2], SIZES[2:]))
    print(f"\nMicroseconds per further building: {1e6 * early:.2f} up to a million, {1e6 * late:.2f} beyond.")
    return int(ours > MAX_RATIO * theirs or peak > MAX_GB or late > MAX_GROWTH * early)


if __name__ == "__main__":
    sys.exit(write_survey(Path(sys.argv[1]), int(sys.argv[2])) if sys.argv[1:] else main())
