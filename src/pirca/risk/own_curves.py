"""A user's vulnerability curve: repair ratio or mean grade against shaking, by index or by typology."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Annotated, Any, Literal, TypeAlias

import numpy as np
import polars as pl
from pydantic import Field as Constraint

from pirca.core.assumptions import Assumption
from pirca.core.data_files import Entry, Fault, at_key, check_format, validated
from pirca.core.errors import InputError
from pirca.core.messages import Message, _
from pirca.risk.grades import Damage, Grading
from pirca.risk.models import DamageModel, no_curve, position_of_typology
from pirca.risk.shaking import INTENSITY, MAX_PGA, PGA, Array, Motion, Positions

VERSION = 1
Output: TypeAlias = Literal["damage_ratio", "damage_pct", "mean_grade"]
HIGHEST: Mapping[Output, float] = {"damage_ratio": 1, "damage_pct": 100, "mean_grade": 5}
_CLASSIC_POINTS = 382.5
_WOBBLE = 0.01  # of the range: what a fitted polynomial may fall by before it counts as wrong


@dataclass(frozen=True)
class CurveTable:
    file: str
    measure: str
    gives: Output
    levels: Array  # of shaking, rising
    indices: Array | None  # in per cent, rising; or else
    typologies: Sequence[str]
    values: Array  # a row per index or typology, a column per level; NaN beyond a typology's curve

    def check(self) -> None:
        slack = _WOBBLE * HIGHEST[self.gives]
        for axis, against in [(1, _("the shaking")), (0, _("the index"))][: 1 if self.indices is None else 2]:
            falls = np.argwhere(np.fmax.accumulate(self.values, axis) - self.values > slack)
            if len(falls):
                row, column = falls[0]
                raise InputError(
                    _(
                        "{file}: damage falls as {quantity} rises, at {curve} and {level:g}, so the curves "
                        "cross or run backwards. Check the values.",
                        file=self.file,
                        quantity=against,
                        curve=self.typologies[row]
                        if self.indices is None
                        else f"Iv = {self.indices[row]:g} %",
                        level=self.levels[column],
                    )
                )


class _Polynomial(Entry):
    at: Annotated[float, Constraint(gt=0, le=12)]
    coefficients: Annotated[
        list[Annotated[float, Constraint(ge=-1e6, le=1e6)]], Constraint(min_length=1, max_length=8)
    ]


class _CurveFile(Entry):
    format: str
    version: int
    shaking: Literal["intensity", "pga_g"]
    index_in: Literal["percent", "points"]
    gives: Output
    polynomials: Annotated[list[_Polynomial], Constraint(min_length=1, max_length=100)]


def polynomial_curves(file: str, data: Mapping[str, Any]) -> CurveTable:
    check_format(file, data, "curve", VERSION)
    fault: Fault = partial(at_key, file)
    spec = validated(_CurveFile, data, fault, "curve")
    levels = [polynomial.at for polynomial in spec.polynomials]
    if any(a >= b for a, b in pairwise(levels)) or (spec.shaking == "pga_g" and levels[-1] > MAX_PGA):
        raise fault(
            "polynomials", _("List them from the weakest shaking, each at its own intensity or PGA in g.")
        )
    indices = np.linspace(0, 100, 10_001)
    typed = indices * (_CLASSIC_POINTS / 100 if spec.index_in == "points" else 1)
    values = np.array([np.polyval(p.coefficients[::-1], typed) for p in spec.polynomials]).T
    if np.median(values) > HIGHEST[spec.gives]:
        raise fault(
            "gives", _("Most values are above {top:g}. Check this and “index_in”.", top=HIGHEST[spec.gives])
        )
    measure = PGA if spec.shaking == "pga_g" else INTENSITY
    return CurveTable(
        file, measure, spec.gives, np.array(levels), indices, (), values.clip(0, HIGHEST[spec.gives])
    )


@dataclass(frozen=True, eq=False)
class OwnCurve(DamageModel):
    source: CurveTable

    @property
    def beyond(self) -> Message:
        return _(
            "The shaking or the index is beyond the curve in {file}. Extend the curve.", file=self.source.file
        )

    def damage(self, parameter: Array, motion: Motion) -> Damage:
        table = self.source
        values = np.maximum.accumulate(table.values, 1)
        if table.indices is not None:
            values = np.maximum.accumulate(values, 0)
        rows = _neighbours(
            parameter, np.arange(len(values), dtype=float) if table.indices is None else table.indices
        )
        columns = _neighbours(motion[table.measure], table.levels)
        value = sum(across * down * values[i, j] for i, down in rows for j, across in columns)
        if table.gives == "mean_grade":
            return self.grading.from_mean_grade(np.clip(value, 0, 5))
        return self.grading.from_repair_ratio(np.clip(value / HIGHEST[table.gives], 0, 1))

    def measure(self, parameter: float) -> str:
        return self.source.measure

    def assumptions(self, buildings: int) -> list[Assumption]:
        text = _(
            "The user's own curve, from {file}. Below its first point it keeps that point's damage.",
            file=self.source.file,
        )
        return [Assumption(self.name, text, buildings)]


@dataclass(frozen=True, eq=False)
class _ByTypology(OwnCurve):
    uses_index = False

    @property
    def refusal(self) -> Message:
        return no_curve(self.source.file)

    def parameter(self, stock: pl.DataFrame) -> pl.Expr:
        return position_of_typology(stock, self.source.typologies)

    def class_name(self, parameter: float) -> str:
        return self.source.typologies[int(parameter)]


@dataclass(frozen=True, eq=False)
class _ByIndex(OwnCurve):
    masonry_only = True


def own_curve(name: str, grading: Grading, table: CurveTable) -> OwnCurve:
    table.check()
    return (_ByTypology if table.indices is None else _ByIndex)(name, grading, table)


def _neighbours(at: Array, points: Array) -> list[tuple[Positions, Array]]:
    """The points on either side with their weights: the first one below the range, and NaN above it."""
    position = np.interp(np.round(at, 9), points, np.arange(len(points)), right=np.nan)
    known = np.nan_to_num(position)
    below = known.astype(np.intp)
    return [(below, 1 - (position - below)), (np.ceil(known).astype(np.intp), position - below)]
