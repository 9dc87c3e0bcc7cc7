"""What every screening method returns."""

from dataclasses import dataclass
from functools import cached_property

import polars as pl

from pirca.core.assumptions import Assumption
from pirca.core.messages import _
from pirca.core.problems import ROW, Problem
from pirca.screening.grading import picked
from pirca.screening.method import Method
from pirca.survey.elements import AREA_ASSUMED, KIND_ASSUMED, STOREYS_ASSUMED
from pirca.survey.measurements import WEIGHT_FILLED
from pirca.survey.model import column_or_null


@dataclass(frozen=True)
class MethodResult:
    method: Method
    table: pl.DataFrame  # a row per building: ROW, id, method, index, index_pct, band, and more
    # The same rows with every input and intermediate value, and the positions of the lowest and highest
    # possible band in `_band_min` and `_band_max`.
    working: pl.DataFrame
    problems: tuple[Problem, ...]

    @property
    def severity(self) -> pl.Series:
        """A number that grows with vulnerability, for ranking; null where it is not known."""
        return self.table["index"]

    @cached_property
    def details(self) -> dict[str, pl.DataFrame]:
        """Tables with several rows per building, by name."""
        return {}


def settled(low: str, high: str) -> pl.Expr:
    """The value of a range whose ends agree; otherwise null."""
    return pl.when(pl.col(low) == pl.col(high)).then(low)


def head_columns(method: Method) -> list[pl.Expr]:
    """How every table of results begins, from a working with `index`, `index_min` and `index_max`."""
    keys, lowest = [band.key for band in method.bands], pl.col("_band_min")
    return [
        pl.col(ROW, "id"),
        pl.lit(method.name, pl.Enum([method.name])).alias("method"),
        pl.col("index"),
        pl.lit(None, pl.Float64).alias("index_pct"),
        pl.when(lowest == pl.col("_band_max")).then(picked(keys, lowest, pl.Enum(keys))).alias("band"),
        pl.col("index_min", "index_max"),
    ]


def count_where(rows: pl.DataFrame, condition: pl.Expr) -> int:
    """How many buildings have a row that meets the condition."""
    return rows.filter(condition)["id"].n_unique()


def filled_weights(rows: pl.DataFrame) -> list[Assumption]:
    count = count_where(rows, column_or_null(rows, WEIGHT_FILLED, pl.Boolean))
    text = _("A storey without a weight takes that of the building's heaviest.")
    return [Assumption(_("Storey weight"), text, count, True)] if count else []


def storey_assumptions(working: pl.DataFrame, storeys: pl.DataFrame) -> list[Assumption]:
    """What the methods that go storey by storey filled in."""
    found = [
        (
            _("Number of storeys"),
            _("Not stated, so taken as the highest that has a wall or a column."),
            working,
            STOREYS_ASSUMED,
        ),
        (_("Storey area"), _("Not stated, so taken as that of the ground storey."), storeys, AREA_ASSUMED),
        (
            _("Kind of wall"),
            _(
                "Blank, or confined in a house described as unconfined: taken from the building, and "
                "unconfined if in doubt."
            ),
            storeys,
            KIND_ASSUMED,
        ),
    ]
    return [
        Assumption(subject, text, count_where(rows, pl.col(flag)), True)
        for subject, text, rows, flag in found
    ] + filled_weights(storeys)
