"""The damage model in which each house has its own fragility."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl
from scipy.special import ndtr, ndtri

from pirca.codes.damage_states import DISPERSION, PAST_LIFE_SAFETY
from pirca.codes.spectra import Spectrum
from pirca.core.assumptions import Assumption
from pirca.core.messages import Message, _
from pirca.core.parallel import on_threads
from pirca.core.problems import ROW
from pirca.risk.exposure import per_building
from pirca.risk.fragility import COMPLETE, grades_in_states
from pirca.risk.grades import Damage, Grading
from pirca.risk.mechanical.capacity import Capacities
from pirca.risk.mechanical.facts import Facts, facts_of
from pirca.risk.mechanical.houses import Houses, houses_in
from pirca.risk.mechanical.standing import assumptions_of, flags
from pirca.risk.models import DamageModel
from pirca.risk.shaking import PGA, Array, Motion
from pirca.survey.model import Survey

NAME = "mechanical"
RANGE = float(ndtri(0.9))  # the range is that of eight samples in ten


def reached(medians: Array, pga: Array) -> Array:
    """The probability of each state or worse."""
    with np.errstate(divide="ignore"):
        return reached_at(np.log(pga / medians))


def reached_at(excess: Array) -> Array:
    """The same, from the logarithm of the PGA over the median."""
    return np.asarray(ndtr(excess / DISPERSION))


def _middle_and_ends(houses: Houses) -> list[Capacities]:
    return [
        houses.capacities(houses.storeys(list(houses.groups(deviate).values())))
        for deviate in ((0, RANGE, -RANGE) if houses.is_uncertain else (0,))
    ]


@dataclass(frozen=True, eq=False)
class Mechanical(DamageModel):
    """A house's parameter is its rank from the strongest; at the ends of its range, that plus once or
    twice their number.
    """

    collapse_share: float
    facts: Facts
    spectrum: Spectrum | None

    @cached_property
    def houses(self) -> list[Houses]:
        return list(houses_in(self.facts, self.spectrum))

    @cached_property
    def table(self) -> pl.DataFrame:
        """For every building: ROW, `id`, the `columns`, and `_rank`."""
        buildings = self.facts.buildings
        storeys, axes, medians = self._found
        ranks = np.argsort(np.argsort(-medians[-1, 0], kind="stable"), kind="stable")
        names = [pl.when(flag).then(pl.lit(name)) for name, flag in flags(buildings).items()]
        return buildings.select(
            ROW,
            "id",
            "lacks",
            flags=pl.concat_str(names, separator=" ", ignore_nulls=True).replace("", None),
            governing_storey=pl.Series(storeys + 1).replace(0, None),
            governing_direction=pl.Series(axes).replace_strict({0: "x", 1: "y"}, default=None),
            _rank=pl.when(pl.col("lacks").is_null()).then(pl.Series(ranks, dtype=pl.Float64)),
        )

    @cached_property
    def in_grades(self) -> Array:
        """Each state's share of the grades, from no damage up."""
        return grades_in_states([1, 2, 3, COMPLETE], self.collapse_share)

    @property
    def refusal(self) -> Message:
        return _(
            "“{model}” needs the area and the walls or columns; or else an index, a system or a typology. "
            "Add them.",
            model=self.name,
        )

    @property
    def left_to_fallback(self) -> pl.Expr:
        return ~pl.col(ROW).is_in(self.table.drop_nulls("_rank")[ROW].implode())

    @property
    def about(self) -> pl.DataFrame:
        return self.table.drop("id", "_rank")

    def parameter(self, stock: pl.DataFrame) -> pl.Expr:
        return pl.lit(stock.select(ROW).join(self.table, ROW, "left", maintain_order="left")["_rank"])

    def described(self, rows: pl.DataFrame) -> pl.DataFrame:
        return rows.with_columns(
            basis=pl.lit("members", rows.schema["basis"]), type=pl.lit(None, rows.schema["type"])
        )

    def at_end(self, rows: pl.DataFrame, end: str) -> pl.Series:
        return rows["_parameter"] + self.table.height * (1 if end == "_min" else 2)

    def class_name(self, parameter: float) -> str:
        return f"{self._ids[int(parameter)]}_{int(parameter)}"

    def damage(self, parameter: Array, motion: Motion) -> Damage:
        states = -np.diff(
            reached(self._ranked[:, parameter.astype(np.intp)], motion[PGA]), axis=0, prepend=1, append=0
        )
        grades = np.tensordot(self.in_grades.T, states, 1) + 0.0
        ratio, mean_grade = np.tensordot(np.array([self.grading.ratios, range(6)]), grades, 1)
        return Damage(ratio.clip(0, 1), mean_grade, grades)

    def assumptions(self, buildings: int) -> list[Assumption]:
        modelled = self.facts.buildings.filter(pl.col("lacks").is_null())
        shape = (
            _("That of the site given.")
            if self.spectrum
            else _(
                "That of the building's microzone of Bogotá; or E.030's, on its soil or else on "
                "intermediate soil."
            )
        )
        last = _(
            "Of the buildings in the last state, {share:g} % are taken to collapse.",
            share=100 * self.collapse_share,
        )
        return [
            *assumptions_of(modelled),
            Assumption(_("Shape of the spectrum"), shape, modelled.height, True),
            Assumption(self.name, last, modelled.height),
        ]

    @cached_property
    def _found(self) -> tuple[Array, Array, Array]:
        """By building: the storey and the axis that govern; and the medians by state, for the middle
        and each end.
        """
        count = self.facts.buildings.height
        storeys, axes, medians = np.full(count, -1), np.full(count, -1), np.full((4, 3, count), np.nan)
        for houses, found in zip(self.houses, on_threads(_middle_and_ends, self.houses), strict=True):
            each = np.stack([one.medians.min(axis=2) for one in found], axis=1)
            # A stronger wall may bring on a more brittle mechanism.
            medians[:, :, houses.positions] = np.stack(
                [each[:, 0], each.max(axis=1), each.min(axis=1)], axis=1
            )
            axes[houses.positions] = axis = found[0].medians[PAST_LIFE_SAFETY].argmin(axis=1)
            storeys[houses.positions] = found[0].storey[np.arange(len(axis)), axis]
        return storeys, axes, medians

    @cached_property
    def _ranked(self) -> Array:
        medians = self._found[2]
        return np.asarray(medians[:, :, np.argsort(-medians[-1, 0], kind="stable")].reshape(4, -1))

    @cached_property
    def _ids(self) -> pl.Series:
        return self.table.sort("_rank", nulls_last=True)["id"]


def mechanical_model(
    survey: Survey, grading: Grading, collapse_share: float, spectrum: Spectrum | None
) -> Mechanical:
    return Mechanical(NAME, grading, collapse_share, facts_of(per_building(survey)[0]), spectrum)
