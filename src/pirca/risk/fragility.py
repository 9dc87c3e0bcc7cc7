"""Fragility curves by typology: the probability of reaching each damage state."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl
from scipy.special import ndtr

from pirca.core.assumptions import Assumption
from pirca.core.messages import Message, Words, _
from pirca.core.spelling import fold
from pirca.risk.grades import Damage
from pirca.risk.models import DamageModel, no_curve, position_of_typology
from pirca.risk.shaking import Array, Motion

COMPLETE = 4.5  # Hazus's last state: D4, or D5 for the share that collapses
_NAMED = {
    1: "slight|light|minor|leve|ligero",
    2: "moderate|moderado",
    3: "extensive|severe|heavy|extenso|severo|grave",
    4: "very heavy|muy grave|near collapse",
    COMPLETE: "complete|completo|total",
    5: "collapse|collapsed|destruction|colapso|destruccion",
}


@dataclass(frozen=True)
class Curves:
    """One typology's curves, the slightest state first."""

    measure: str
    no_damage_up_to: float

    def reached(self, shaking: Array) -> Array:
        """A worse state is never the likelier, even where the curves cross."""
        reached = self.as_given(shaking)
        for state in range(1, len(reached)):
            np.minimum(reached[state], reached[state - 1], out=reached[state])
        reached[:, shaking <= self.no_damage_up_to] = 0
        return reached

    def as_given(self, shaking: Array) -> Array:
        raise NotImplementedError

    @property
    def crossing(self) -> float:
        """By how much, at most, a curve rises above that of the state before it."""
        return float(np.diff(self.as_given(np.geomspace(0.01, 12, 400)), axis=0).max(initial=0))


@dataclass(frozen=True)
class Lognormal(Curves):
    medians: Sequence[float]
    betas: Sequence[float]
    held_within: tuple[float, float] = (0, np.inf)

    def as_given(self, shaking: Array) -> Array:
        with np.errstate(divide="ignore"):
            logarithm = np.log(np.clip(shaking, *self.held_within))
        pairs = zip(np.log(self.medians), self.betas, strict=True)
        return np.array([ndtr((logarithm - centre) / beta) for centre, beta in pairs])


@dataclass(frozen=True)
class Tabulated(Curves):
    levels: Sequence[float]
    probabilities: Sequence[Sequence[float]]

    def as_given(self, shaking: Array) -> Array:
        start = [self.no_damage_up_to] * (self.no_damage_up_to < self.levels[0])
        levels = [*start, *self.levels]
        return np.array([np.interp(shaking, levels, [*[0] * len(start), *row]) for row in self.probabilities])


def median_and_beta(mean: float, deviation: float) -> tuple[float, float]:
    """Of the lognormal with these arithmetic moments, which are what NRML gives."""
    spread = 1 + (deviation / mean) ** 2
    return mean / spread**0.5, float(np.log(spread) ** 0.5)


def mean_and_deviation(median: float, beta: float) -> tuple[float, float]:
    mean = median * float(np.exp(beta**2 / 2))
    return mean, mean * float(np.expm1(beta**2) ** 0.5)


def grade_named(state: str) -> float | None:
    """The EMS-98 grade that a state's name implies."""
    words = re.sub(r"\b(damage|dano)\b", "", fold(state)).strip()
    if literal := re.fullmatch(r"(?:d|dg|grade|grado) ?([1-5])", words):
        return int(literal[1])
    return next((grade for grade, names in _NAMED.items() if re.fullmatch(names, words)), None)


def grades_of(states: Sequence[str]) -> list[float] | None:
    """None where neither the names nor their number say which grades they are."""
    named = [grade for state in states if (grade := grade_named(state))]
    is_named = len(named) == len(states) and named == sorted(set(named))
    # Four states are Hazus's unless their names say otherwise. Some authors call its last one collapse.
    if len(states) == 4 and (not is_named or (named == [1, 2, 3, 5] and not re.search(r"\d", states[-1]))):
        return [1, 2, 3, COMPLETE]
    return [1, 2, 3, 4, 5] if len(states) == 5 else named if is_named else None


def grades_in_states(grades: Sequence[float], collapse_share: float) -> Array:
    complete = [0, 0, 0, 0, 1 - collapse_share, collapse_share]
    return np.array([complete if grade == COMPLETE else np.eye(6)[int(grade)] for grade in (0, *grades)])


@dataclass(frozen=True)
class FragilitySet:
    file: str
    states: Sequence[str]  # without "no damage"
    grades: Sequence[float] | None
    curves: Mapping[str, Curves]


@dataclass(frozen=True, eq=False)
class Fragility(DamageModel):
    source: FragilitySet
    collapse_share: float
    uses_index = False

    @property
    def states(self) -> Sequence[str]:
        return ("no_damage", *self.source.states)

    @cached_property
    def to_grades(self) -> Array:
        if self.source.grades is None:
            return np.full((len(self.states), 6), np.nan)
        return grades_in_states(self.source.grades, self.collapse_share)

    @property
    def refusal(self) -> Message:
        return no_curve(self.source.file)

    @property
    def beyond(self) -> Message:
        return _(
            "The curve of “{value}” in {file} is for a measure that the shaking lacks. The file uses: "
            "{measures}. Add it to the shaking.",
            file=self.source.file,
            measures=sorted({curves.measure for curves in self.source.curves.values()}),
        )

    def parameter(self, stock: pl.DataFrame) -> pl.Expr:
        return position_of_typology(stock, list(self.source.curves))

    def class_name(self, parameter: float) -> str:
        return list(self.source.curves)[int(parameter)]

    def measure(self, parameter: float) -> str:
        return self.source.curves[self.class_name(parameter)].measure

    def damage(self, parameter: Array, motion: Motion) -> Damage:
        probabilities = np.empty((len(self.states), *motion.shape))
        for position in np.unique(parameter):
            rows, curves = parameter[:, 0] == position, self.source.curves[self.class_name(position)]
            reached = curves.reached(motion[curves.measure][rows])
            probabilities[:, rows] = -np.diff(reached, axis=0, prepend=1, append=0) + 0.0
        ratio, mean_grade = np.tensordot(
            np.array([self.grading.ratios, range(6)]) @ self.to_grades.T, probabilities, 1
        )
        return Damage(ratio.clip(0, 1), mean_grade, probabilities)

    def assumptions(self, buildings: int) -> list[Assumption]:
        found: list[Words] = [_("The user's own values, from {file}.", file=self.source.file)]
        if grades := self.source.grades:
            shown = ["D4–D5" if grade == COMPLETE else f"D{grade}" for grade in grades]
            pairs = [f"{state} = {grade}" for state, grade in zip(self.source.states, shown, strict=True)]
            found.append(
                _("For cost and people, the states are taken as these grades: {pairs}.", pairs=pairs)
            )
        if COMPLETE in (grades or ()):
            share = 100 * self.collapse_share
            found.append(
                _("Of the buildings in the last state, {share:g} % are taken to collapse.", share=share)
            )
        return [Assumption(self.name, text, buildings) for text in found]
