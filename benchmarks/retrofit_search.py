"""The whole search for the example house and frame, beside `pirca check` on the same file.

Run: python -m benchmarks.retrofit_search
Exits with 1 if the house takes a minute.
"""

import statistics
import sys
import tempfile

from benchmarks.side_by_side import machine, run
from validation.comparison import ROOT

RUNS = 3


def main(out: str) -> int:
    print(f"{machine()}; median of {RUNS} runs\n")
    print("| Building | check (s) | retrofit (s) | Ratio |\n|---|---|---|---|")
    times = {}
    for name in ("masonry-house", "concrete-frame"):
        file = ROOT / "examples" / f"{name}.toml"
        turns = [
            [run("-m", "pirca", each, file, "--out", out)[0] for each in ("check", "retrofit")]
            for _ in range(RUNS)
        ]
        check, times[name] = map(statistics.median, zip(*turns, strict=True))
        print(f"| {name} | {check:.1f} | {times[name]:.1f} | {times[name] / check:.1f} |", flush=True)
    return int(times["masonry-house"] >= 60)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(folder))
