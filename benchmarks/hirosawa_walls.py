"""Hirosawa on 100,000 buildings with 2 million walls, against polars reading and rewriting both tables.

Run: python benchmarks/hirosawa_walls.py
Exits with 1 if the target is missed.
"""

import sys
from pathlib import Path

from side_by_side import measure

SIZE, WALLS_EACH, STOREYS = 100_000, 20, 2
MAX_RATIO = 10


def write_survey(folder: Path, size: int) -> None:
    """Invented houses with random walls. SD and T come from observations."""
    import polars as pl

    def one_of(row: pl.Expr, seed: int, *options: object) -> pl.Expr:
        return pl.lit(pl.Series(options)).gather(row.hash(seed) % len(options))

    house, wall = pl.int_range(size), pl.int_range(size * WALLS_EACH)
    pl.select(
        id=pl.format("H{}", house),
        storeys=STOREYS,
        system=pl.lit("confined_masonry"),
        area_m2=house.hash(0) % 60 + 50,
        seismic_zone=house.hash(1) % 3 + 2,
        soil=one_of(house, 2, "S1", "S2", "S3"),
        plan_regularity=one_of(house, 3, "regular", "medium", "irregular"),
        joint_width_cm=house.hash(4) % 6,
        deformation=one_of(house, 5, "none", "none", "tilt"),
        crack_width_mm=house.hash(6) % 3,
    ).write_csv(folder / "buildings.csv")
    pl.select(
        id=pl.format("H{}", wall // WALLS_EACH),
        storey=wall // 2 % STOREYS + 1,
        direction=pl.lit(pl.Series(["x", "y"])).gather(wall % 2),
        kind=one_of(wall, 1, "confined", "confined", "unconfined"),
        length_m=(wall.hash(2) % 600 + 100) / 100,
        thickness_m=one_of(wall, 3, 0.13, 0.23),
    ).write_csv(folder / "walls.csv")


def main() -> int:
    theirs, ours, _peak = measure(__file__, "hirosawa", (SIZE,))[SIZE]
    return int(ours > MAX_RATIO * theirs)


if __name__ == "__main__":
    sys.exit(write_survey(Path(sys.argv[1]), int(sys.argv[2])) if sys.argv[1:] else main())
