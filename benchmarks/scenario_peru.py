"""Eight million invented buildings, about all of Peru's, Parquet to Parquet under three models.

Run: python benchmarks/scenario_peru.py
Exits with 1 if the target is missed. Peak memory is measured on Linux and macOS only.
"""

import sys
import tempfile
from pathlib import Path

from side_by_side import machine, run

BUILDINGS, MAX_GB = 8_000_000, 4
REWRITE = "import sys, polars; polars.read_parquet(sys.argv[1]).write_parquet(sys.argv[2])"
ALL_THERE = """
import sys, polars
rows = polars.scan_parquet(sys.argv[1]).filter(model="macroseismic").select(polars.col("loss").count())
sys.exit(rows.collect().item() != int(sys.argv[2]))
"""
TYPOLOGIES = [
    "MUR+ADO/LWAL+DNO/H:1",
    "MUR/LWAL+DNO/H:2",
    "MCF/LWAL+DNO/H:1",
    "MCF/LWAL+DUH/H:3",
    "CR/LFINF+DNO/H:3",
]


def write_survey(path: Path) -> None:
    """Half of the buildings have an index, and each has its own PGA."""
    import polars as pl

    row = pl.int_range(BUILDINGS)
    pl.select(
        id=pl.format("H{}", row),
        block=pl.format("D{}", row.hash(0) % 1890),
        lon=-80 + row.hash(1) % 10**7 / 10**6,
        lat=-17 + row.hash(2) % 10**7 / 10**6,
        typology=pl.lit(pl.Series(TYPOLOGIES)).gather(row % len(TYPOLOGIES)),
        index_pct=pl.when(row % 2 == 0).then(row.hash(3) % 7000 / 100),
        value=20_000 + row.hash(4) % 300_000,
        occupants=1 + row.hash(5) % 8,
        pga_g=0.02 + row.hash(6) % 5000 / 10**4,
    ).write_parquet(path)


def main() -> int:
    print(
        machine(),
        "\n\n| Shaking | polars (s) | Pirca (s) | Ratio | Peak memory (GB) |\n|---|---|---|---|---|",
    )
    peaks = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run(
            __file__, survey := folder / "survey.parquet"
        )  # in a child, whose memory the others do not inherit
        for label, shaking in {
            "one PGA": ("--pga", 0.3),
            "a PGA per building": ("--shaking", survey),
        }.items():
            theirs = run("-c", REWRITE, survey, folder / "copy.parquet")[0]
            ours, peak = run(
                "-m", "pirca", "scenario", survey, *shaking, "--format", "parquet", "--out", folder
            )
            print(f"| {label} | {theirs:.1f} | {ours:.1f} | {ours / theirs:.0f} | {peak:.2f} |", flush=True)
            run("-c", ALL_THERE, folder / "results.parquet", BUILDINGS)
            peaks.append(peak)
    return int(max(peaks) > MAX_GB)


if __name__ == "__main__":
    sys.exit(write_survey(Path(sys.argv[1])) if sys.argv[1:] else main())
