"""The three measures of damage, and the way from each to the others.

The repair ratio is a share of the value, 0 to 1. The mean grade is on EMS-98's scale, 0 to 5. The
probabilities are those of each grade, D0 to D5, and sum to 1.
"""

from dataclasses import dataclass
from functools import cached_property
from math import comb
from typing import Literal, TypeAlias

import numpy as np
from scipy.special import betainc

from pirca.risk.coefficients import RepairRatios
from pirca.risk.shaking import Array

Distribution: TypeAlias = Literal["beta", "binomial"]
GRADES = ("D0", "D1", "D2", "D3", "D4", "D5")
LEVELS = ("light", "moderate", "severe", "total")
_STEPS = 20_000  # of the table over the mean grade; it is then within 1e-8 of the distribution


@dataclass(frozen=True)
class Damage:
    """NaN where a model has no answer."""

    repair_ratio: Array
    mean_grade: Array
    probabilities: Array  # the first axis runs over the model's states, from no damage up


def beta_grades(mean_grade: Array) -> Array:
    """RISK-UE's beta distribution, with t = 8. Its mean is near the mean grade, not equal to it."""
    t = 8
    r = np.clip(t * (0.007 * mean_grade**3 - 0.0525 * mean_grade**2 + 0.2875 * mean_grade), 1e-300, t - 1e-14)
    below = [betainc(r, t - r, k / 6) for k in range(1, 6)]
    return np.diff([np.zeros_like(r), *below, np.ones_like(r)], axis=0)


def binomial_grades(mean_grade: Array) -> Array:
    p = mean_grade / 5
    return np.array([comb(5, k) * p**k * (1 - p) ** (5 - k) for k in range(6)])


@dataclass(frozen=True, eq=False)
class Grading:
    """A distribution of grades and the repair ratio of each grade: together they tie the three measures."""

    distribution: Distribution
    costs: RepairRatios

    @cached_property
    def ratios(self) -> Array:
        """Of D0 to D5."""
        return np.array([0, *self.costs.ratios])

    def from_mean_grade(self, mean_grade: Array) -> Damage:
        probabilities = self._probabilities(mean_grade)
        return Damage(np.tensordot(self.ratios, probabilities, 1).clip(0, 1), mean_grade, probabilities)

    def from_repair_ratio(self, ratio: Array) -> Damage:
        """The grades are those of the mean grade that costs this much."""
        mean_grades, table = self._table
        costs = np.maximum.accumulate(self.ratios @ table)
        mean_grade = np.where(ratio >= self.ratios[-1], 5, np.interp(ratio, costs, mean_grades))
        return Damage(ratio, mean_grade, self._probabilities(mean_grade))

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        mean_grades = np.linspace(0, 5, _STEPS + 1)
        return mean_grades, (beta_grades if self.distribution == "beta" else binomial_grades)(mean_grades)

    def _probabilities(self, mean_grade: Array) -> Array:
        position, table = mean_grade * (_STEPS / 5), self._table[1]
        below = np.minimum(np.nan_to_num(position).astype(np.intp), _STEPS - 1)
        part = position - below
        return table.take(below, axis=1) * (1 - part) + table.take(below + 1, axis=1) * part
