"""Damage models. Each describes a building by one number, and gives its damage under any ground motion."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import polars as pl

from pirca.core.assumptions import Assumption
from pirca.core.messages import Message, Words, _
from pirca.core.spelling import fold
from pirca.risk.coefficients import Coefficients, Lines, Macroseismic, Sourced, Trilinear
from pirca.risk.grades import GRADES, Damage, Grading
from pirca.risk.shaking import INTENSITY, PGA, Array, Motion
from pirca.risk.stock import at_end

DEFAULT_MODELS = ("macroseismic", "yepez", "guagenti-petrini")  # the first leads
STUDY_VARIANT = "macroseismic-san-miguel"


@dataclass(frozen=True, eq=False)
class DamageModel:
    name: str
    grading: Grading

    uses_index: ClassVar[bool] = True
    masonry_only: ClassVar[bool] = False

    @property
    def states(self) -> Sequence[str]:
        return GRADES

    @property
    def to_grades(self) -> Array | None:
        """For a model with states of its own: each one's share of the grades D0 to D5."""
        return None

    @property
    def left_to_fallback(self) -> pl.Expr | None:
        """The buildings with which the macroseismic model completes its totals."""
        return pl.col("index_pct").is_null() if self.masonry_only else None

    @property
    def about(self) -> pl.DataFrame | None:
        """By ROW, columns of its own for the results."""
        return None

    @property
    def refusal(self) -> Message:
        """Why a building has no parameter. It may use {value}, the typology."""
        return _(
            "“{model}” needs a masonry index, or a system or typology that it knows. Add grades or the "
            "system, or give curves with --fragility.",
            model=self.name,
        )

    @property
    def beyond(self) -> Message:
        """Why a building with a parameter and a site has no damage."""
        return _("“{model}” needs a measure of shaking that was not given here. Add it.", model=self.name)

    def parameter(self, stock: pl.DataFrame) -> pl.Expr:
        """The number that describes each building; null where the model does not apply."""
        return pl.col("index_pct")

    def described(self, rows: pl.DataFrame) -> pl.DataFrame:
        return rows

    def at_end(self, rows: pl.DataFrame, end: str) -> pl.Series | None:
        """The parameters at this end of their range, null where there is none."""
        if not self.uses_index or not rows["_is_open"].any():
            return None
        moved = at_end(rows, end)
        return moved.select(pl.when("_is_open").then(self.parameter(moved))).to_series()

    def class_name(self, parameter: float) -> str:
        return f"Iv={parameter:g}"

    def measure(self, parameter: float) -> str:
        return PGA

    def damage(self, parameter: Array, motion: Motion) -> Damage:
        """`parameter` is a column, with a row for each of the motion's."""
        raise NotImplementedError

    def assumptions(self, buildings: int) -> list[Assumption]:
        return []


@dataclass(frozen=True, eq=False)
class _MasonryModel(DamageModel):
    source: Sourced
    masonry_only = True

    def assumptions(self, buildings: int) -> list[Assumption]:
        confined = _("These curves probably overstate the damage of confined masonry.")
        return [self.source.assumption(self.name, buildings), Assumption(self.name, confined, buildings)]


@dataclass(frozen=True, eq=False)
class Yepez(_MasonryModel):
    source: Lines

    def damage(self, parameter: Array, motion: Motion) -> Damage:
        indices = np.linspace(0, 100, 11)
        slope, offset = (
            np.interp(parameter, indices, row) for row in (self.source.slopes, self.source.offsets)
        )
        return self.grading.from_repair_ratio(np.clip(slope * motion[PGA] - offset, 0, 1))


@dataclass(frozen=True, eq=False)
class GuagentiPetrini(_MasonryModel):
    source: Trilinear

    def damage(self, parameter: Array, motion: Motion) -> Damage:
        onset, collapse = self.source.onset(parameter), self.source.collapse(parameter)
        return self.grading.from_repair_ratio(np.clip((motion[PGA] - onset) / (collapse - onset), 0, 1))


@dataclass(frozen=True, eq=False)
class MacroseismicModel(DamageModel):
    source: Macroseismic

    def parameter(self, stock: pl.DataFrame) -> pl.Expr:
        return pl.coalesce("_study_v", "v") if self.name == STUDY_VARIANT else pl.col("v")

    def class_name(self, parameter: float) -> str:
        return f"V={parameter:g}"

    def measure(self, parameter: float) -> str:
        return INTENSITY

    def damage(self, parameter: Array, motion: Motion) -> Damage:
        excess = motion[INTENSITY] + 6.25 * parameter - 13.1
        return self.grading.from_mean_grade(2.5 * (1 + np.tanh(excess / self.source.ductility)))

    def assumptions(self, buildings: int) -> list[Assumption]:
        found = [self.source.assumption(self.name, buildings)]
        return found + [Assumption(self.name, study_warning(), buildings)] * (self.name == STUDY_VARIANT)


def study_warning() -> Words:
    return _(
        "“{model}” takes V = Iv / 90 for concrete, as Vilca (2017) does. That has no calibration, and makes "
        "self-built frames look safer than their type. Use it only to reproduce the study.",
        model=STUDY_VARIANT,
    )


def built_in_models(coefficients: Coefficients, grading: Grading) -> Mapping[str, DamageModel]:
    models = [
        MacroseismicModel("macroseismic", grading, coefficients.macroseismic),
        Yepez("yepez", grading, coefficients.yepez),
        *(GuagentiPetrini(name, grading, law) for name, law in coefficients.trilinear.items()),
        MacroseismicModel(STUDY_VARIANT, grading, coefficients.macroseismic),
    ]
    return {model.name: model for model in models}


def position_of_typology(stock: pl.DataFrame, names: Sequence[str]) -> pl.Expr:
    """Each building's place among the names: by its typology or, where that is blank, by its system."""
    exact = {name: float(i) for i, name in enumerate(names)}
    loose = {fold(name): position for name, position in exact.items()}
    loose = loose if len(loose) == len(exact) else {}
    found = {text: exact.get(text, loose.get(fold(text))) for text in stock["_class"].drop_nulls().unique()}
    return pl.col("_class").replace_strict(found, default=None, return_dtype=pl.Float64)


def no_curve(file: str) -> Message:
    return _(
        "{file} has no curve for the typology “{value}”. Add its curve, or correct the typology.", file=file
    )
