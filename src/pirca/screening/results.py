"""What every screening method returns."""

from dataclasses import dataclass

import polars as pl

from pirca.core.messages import Words, _
from pirca.core.problems import Problem
from pirca.core.units import Unit
from pirca.survey.measurements import WEIGHT_FILLED
from pirca.survey.model import column_or_null


@dataclass(frozen=True)
class Assumption:
    """An assumed input, or an unconfirmed rule or coefficient, and how far it reaches."""

    subject: Words
    text: Words
    buildings: int
    is_input: bool = False
    value: float | None = None  # in SI, where it is one number for all
    unit: Unit | None = None


@dataclass(frozen=True)
class MethodResult:
    """`table` has a row per building assessed: ROW, id, method, index, index_pct, band, and more."""

    table: pl.DataFrame
    problems: tuple[Problem, ...]


def count_where(rows: pl.DataFrame, condition: pl.Expr) -> int:
    """How many buildings have a row that meets the condition."""
    return rows.filter(condition)["id"].n_unique()


def filled_weights(rows: pl.DataFrame) -> list[Assumption]:
    count = count_where(rows, column_or_null(rows, WEIGHT_FILLED, pl.Boolean))
    text = _("A storey without a weight takes that of the building's heaviest.")
    return [Assumption(_("Storey weight"), text, count, True)] if count else []
