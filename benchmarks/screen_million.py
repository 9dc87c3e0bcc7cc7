"""A million graded buildings, CSV to CSV, against polars reading and rewriting the same file.

Run: python benchmarks/screen_million.py
Exits with 1 if a target is missed. Peak memory is measured on Linux and macOS only.
"""

import sys
from pathlib import Path

from side_by_side import measure

SIZES = (250_000, 500_000, 1_000_000, 2_000_000)
MAX_RATIO, MAX_GB, MAX_GROWTH = 5, 2, 1.25


def write_survey(folder: Path, size: int) -> None:
    """Invented buildings with random grades."""
    import polars as pl

    row = pl.int_range(size)
    grade = pl.lit(pl.Series(list("ABCD")))
    pl.select(
        id=pl.format("H{}", row),
        block=pl.format("B{}", row // 20),
        storeys=row.hash(0) % 4 + 1,
        **{f"p{i}": grade.gather(row.hash(i) % 4) for i in range(1, 12)},
    ).write_csv(folder / "buildings.csv")


def main() -> int:
    found = measure(__file__, "socabaya", SIZES)
    theirs, ours, peak = found[1_000_000]
    # The cost of each further building, so that start-up time cannot hide faster than linear growth.
    early, late = ((found[b][1] - found[a][1]) / (b - a) for a, b in (SIZES[0::2], SIZES[2:]))
    print(f"\nMicroseconds per further building: {1e6 * early:.2f} up to a million, {1e6 * late:.2f} beyond.")
    return int(ours > MAX_RATIO * theirs or peak > MAX_GB or late > MAX_GROWTH * early)


if __name__ == "__main__":
    sys.exit(write_survey(Path(sys.argv[1]), int(sys.argv[2])) if sys.argv[1:] else main())
