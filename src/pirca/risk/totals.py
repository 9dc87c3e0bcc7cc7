"""Consequences, summed over areas."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from pirca.risk.coefficients import Casualties, Consequences
from pirca.risk.evaluation import GRADE_COLUMNS
from pirca.risk.grades import LEVELS

SMALLEST_AREA = 10  # buildings; for fewer, casualties would read as a forecast for a family
KEYS = ("shaking", "model", "by", "group")
LEVEL_TOTALS = [f"level_{level}" for level in LEVELS]
GRADE_TOTALS = [name.removeprefix("p_") for name in GRADE_COLUMNS]
_MEANS = ("pga_g", "intensity", "damage_ratio", "damage_ratio_min", "damage_ratio_max", "mean_grade")
_COUNT = pl.col("_count")


@dataclass(frozen=True)
class Tally:
    consequences: Consequences
    occupancy: float  # the share of the occupants who are inside

    def terms(self, rows: pl.DataFrame, model: str, groups: Sequence[pl.Expr]) -> pl.DataFrame:
        """What each row adds to the totals of this model, with the columns to group by."""
        occupants, unusable = pl.col("_occupants"), _expected(self.consequences.uninhabitable)
        return rows.select(
            *groups,
            rows=pl.lit(1, pl.Int64),
            buildings=_COUNT,
            by_other_model=_COUNT * (pl.col("model") != model),
            **{name: _COUNT * pl.col(name) for name in _MEANS},
            **{
                total: _COUNT * (pl.col("level") == level)
                for total, level in zip(LEVEL_TOTALS, LEVELS, strict=True)
            },
            **{name[2:]: _COUNT * pl.col(name) for name in rows.columns if name.startswith("p_")},
            value="_value",
            loss="loss",
            without_value=_COUNT * pl.col("_value").is_null(),
            houses="_houses",
            uninhabitable=pl.col("_houses") * unusable,
            occupants=occupants,
            without_occupants=_COUNT * occupants.is_null(),
            **self.people(),
        )

    def people(self) -> dict[str, pl.Expr]:
        occupants, unusable = pl.col("_occupants"), _expected(self.consequences.uninhabitable)
        injured, dead = (self.occupancy * occupants * self._rate(name) for name in ("injured", "dead"))
        return {
            "displaced": (occupants * unusable - dead).clip(lower_bound=0),
            "injured": injured,
            "dead": dead,
        }

    def _rate(self, name: str) -> pl.Expr:
        def of(casualties: Casualties | None) -> pl.Expr:
            return _expected(getattr(casualties or self.consequences.casualties, name))

        if not (self.consequences.unreinforced or self.consequences.concrete):
            return of(None)
        # A building whose kind is unknown takes the highest rate.
        unreinforced, concrete = of(self.consequences.unreinforced), of(self.consequences.concrete)
        return (
            pl.when("_unreinforced")
            .then(unreinforced)
            .when(_material="concrete")
            .then(concrete)
            .when(pl.col("_unreinforced").is_null())
            .then(pl.max_horizontal(unreinforced, concrete))
            .otherwise(of(None))
        )


def summed(terms: pl.DataFrame, keys: Sequence[str], names: Sequence[str]) -> pl.DataFrame:
    """A sum with nothing in it is unknown, not zero."""
    sums = [pl.when(pl.col(name).count() > 0).then(pl.col(name).sum()).alias(name) for name in names]
    return terms.group_by(keys, maintain_order=True).agg(sums) if keys else terms.select(sums)


def finished(sums: pl.DataFrame, rows_listed: int, scale: float) -> pl.DataFrame:
    """From sums by KEYS: with means, scaled to the population, and without the casualties of small areas."""
    buildings = pl.col("buildings")
    counted = [name for name in sums.columns if name not in (*KEYS, "rows", *_MEANS)]
    is_area = buildings - pl.col("without_occupants") >= SMALLEST_AREA
    sums = sums.with_columns(
        *(pl.col(name) / buildings for name in _MEANS),
        *(pl.when(is_area).then(name).alias(name) for name in ("injured", "dead")),
        surveyed=buildings,
        rows_left_out=pl.when(pl.col("by").is_null()).then(rows_listed - pl.col("rows")),
        scale=pl.lit(scale),
    )
    sums = sums.with_columns(pl.col(counted) * scale)
    first = [*KEYS, "surveyed", "rows_left_out", "scale"]
    return sums.select(*first, pl.exclude(*first, "rows"))


def _expected(rates: Sequence[float]) -> pl.Expr:
    """From the rates of D1 to D5."""
    return pl.sum_horizontal(
        [rate * pl.col(name) for rate, name in zip(rates, GRADE_COLUMNS[1:], strict=True)], ignore_nulls=False
    )
