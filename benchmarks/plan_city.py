"""A plan for a city of invented houses, from CSV tables to CSV, beside polars rewriting the same tables.

Run: python -m benchmarks.plan_city
Exits with 1 if 100,000 houses take a minute or 4 GB, or if a house costs more there than among 10,000.
"""

import sys
import tempfile
from pathlib import Path

from benchmarks.side_by_side import REWRITE, machine, run

SIZES = (10_000, 30_000, 100_000)


def write(folder: Path, size: int) -> None:
    """One to three storeys with ten walls each; a tenth are infilled frames. No strength is given, so
    all are sampled.
    """
    import numpy as np
    import polars as pl

    dice = np.random.default_rng(1)
    houses = pl.DataFrame(
        {
            "id": np.arange(size),
            "storeys": dice.integers(1, 4, size),
            "area_m2": dice.integers(60, 140, size),
            "occupants": dice.integers(1, 10, size),
            "system": dice.choice(
                ["confined_masonry", "unconfined_masonry", "concrete_frame"], size, p=[0.7, 0.2, 0.1]
            ),
        }
    )
    storeys = houses.select("id", "system", storey=pl.int_ranges(1, pl.col("storeys") + 1)).explode("storey")
    walls = storeys.select("id", "storey").join(pl.DataFrame({"direction": list("xxxxxxyyyy")}), how="cross")
    lengths = dice.uniform(1.5, 3.5, walls.height) * np.where(walls["direction"] == "y", 2.2, 1)
    houses.write_csv(folder / "buildings.csv")
    walls.with_columns(
        length_m=lengths.round(1), thickness_m=dice.choice([0.13, 0.23], walls.height)
    ).write_csv(folder / "walls.csv")
    storeys.filter(system="concrete_frame").select(
        "id", "storey", size_x_m=0.25, size_y_m=0.3, count=12
    ).write_csv(folder / "columns.csv")


def main() -> int:
    print(f"{machine()}; one run each\n")
    print(
        "| Houses | polars (s) | Pirca (s) | Ratio | ms a house | Peak memory (GB) "
        "|\n|---|---|---|---|---|---|"
    )
    each = []
    for size in SIZES:
        with tempfile.TemporaryDirectory() as out:
            (survey := Path(out, "survey")).mkdir()
            run("-m", "benchmarks.plan_city", survey, size)
            theirs = run("-c", REWRITE, Path(out, "copy.csv"), *survey.glob("*.csv"))[0]
            ours, peak = run(
                "-m",
                "pirca",
                "plan",
                survey,
                "--budget",
                3000 * size,
                "--pga",
                0.4,
                "--format",
                "csv",
                "--out",
                out,
            )
        each.append(1e3 * ours / size)
        print(
            f"| {size:,} | {theirs:.2f} | {ours:.1f} | {ours / theirs:.0f} | {each[-1]:.2f} | {peak:.2f} |",
            flush=True,
        )
    return int(ours >= 60 or peak >= 4 or each[-1] > each[0])


if __name__ == "__main__":
    sys.exit(write(Path(sys.argv[1]), int(sys.argv[2])) if sys.argv[1:] else main())
