"""Pirca and polars as whole commands in fresh processes, taking turns."""

import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

RUNS = 5
REWRITE = """
import sys, polars
for table in sys.argv[2:]:
    polars.read_csv(table).write_csv(sys.argv[1])
"""


def machine() -> str:
    return f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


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


def compare(survey: Path, method: str, size: int) -> tuple[float, float, float]:
    """For a folder of CSV tables: the median seconds of polars and of Pirca, and Pirca's peak memory."""
    out = survey.parent
    rewrite = ("-c", REWRITE, out / "copy.csv", *survey.glob("*.csv"))
    screen = ("-m", "pirca", "screen", survey, "--method", method, "--format", "csv", "--out", out)
    turns = [(run(*rewrite), run(*screen)) for _ in range(RUNS)]
    with (out / "results.csv").open("rb") as results:
        if sum(1 for _line in results) != size + 1 or (out / "problems.csv").exists():
            sys.exit("Some buildings have no result, or have problems.")
    return (
        statistics.median(theirs[0] for theirs, _ours in turns),
        statistics.median(ours[0] for _theirs, ours in turns),
        max(ours[1] for _theirs, ours in turns),
    )


def measure(writer: str, method: str, sizes: tuple[int, ...]) -> dict[int, tuple[float, float, float]]:
    """Prints a table. `writer` is a script that takes a folder and a size, and writes the survey."""
    print(f"{machine()}; median of {RUNS} runs\n")
    print("| Buildings | polars (s) | Pirca (s) | Ratio | Peak memory (GB) |\n|---|---|---|---|---|")
    found = {}
    for size in sizes:
        with tempfile.TemporaryDirectory() as folder:
            survey = Path(folder, "survey")
            survey.mkdir()
            run(writer, survey, size)  # in a child, whose memory the others do not inherit
            theirs, ours, peak = found[size] = compare(survey, method, size)
        print(f"| {size:,} | {theirs:.2f} | {ours:.2f} | {ours / theirs:.1f} | {peak:.2f} |", flush=True)
    return found
