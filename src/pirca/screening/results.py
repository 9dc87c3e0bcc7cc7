"""What every screening method returns."""

from dataclasses import dataclass

import polars as pl

from pirca.core.messages import Words
from pirca.core.problems import Problem
from pirca.core.units import Unit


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
