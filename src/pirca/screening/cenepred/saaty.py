"""Weights from pairwise comparisons, as CENEPRED's worksheets compute them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

Matrix = Sequence[Sequence[Fraction]]

# Aguarón and Moreno-Jiménez (2001), for n = 3 to 16.
_RANDOM_INDEX = (
    0.525,
    0.882,
    1.115,
    1.252,
    1.341,
    1.404,
    1.452,
    1.484,
    1.513,
    1.535,
    1.555,
    1.570,
    1.583,
    1.595,
)
LARGEST = len(_RANDOM_INDEX) + 2
SCALE = (*(Fraction(1, n) for n in range(9, 1, -1)), *map(Fraction, range(1, 10)))
_ROUNDING = 0.05  # 0.13 stands for 1/8


@dataclass(frozen=True)
class Priorities:
    matrix: Matrix
    weights: Sequence[float]
    lambda_max: float
    ci: float
    # Consistency is not defined below three items.
    random_index: float | None
    cr: float | None
    limit: float | None

    @property
    def is_consistent(self) -> bool:
        return self.cr is None or self.limit is None or self.cr < self.limit


def priorities(matrix: Matrix) -> Priorities:
    """The row means of the column-normalised matrix. The exact eigenvector would not match official
    reports.
    """
    n, cells = len(matrix), [[float(cell) for cell in row] for row in matrix]
    totals = [sum(column) for column in zip(*cells, strict=True)]
    weights = [sum(cell / total for cell, total in zip(row, totals, strict=True)) / n for row in cells]
    lambda_max = (
        sum(
            sum(a * w for a, w in zip(row, weights, strict=True)) / own
            for row, own in zip(cells, weights, strict=True)
        )
        / n
    )
    ci = max(lambda_max - n, 0) / max(n - 1, 1)
    if n < 3:
        return Priorities(matrix, weights, lambda_max, ci, None, None, None)
    random_index = _RANDOM_INDEX[n - 3]
    return Priorities(
        matrix, weights, lambda_max, ci, random_index, ci / random_index, {3: 0.04, 4: 0.08}.get(n, 0.10)
    )


def judgement(cell: str | float) -> Fraction | None:
    """A value of Saaty's scale, written as 3, 1/3 or 0.33; None for anything else."""
    try:
        value = float(Fraction(str(cell).replace(",", ".").replace(" ", "")[:20]))
    except (ValueError, ZeroDivisionError, OverflowError):
        return None
    nearest = min(SCALE, key=lambda step: abs(step - value))
    return nearest if math.isclose(nearest, value, rel_tol=_ROUNDING if value < 1 else 1e-9) else None


def best_revision(matrix: Matrix) -> tuple[int, int, Fraction]:
    """The row, column and new value of the one judgement whose change brings most consistency."""

    def inconsistency(change: tuple[int, int, Fraction]) -> tuple[float, float]:
        row, column, value = change
        revised = [list(cells) for cells in matrix]
        revised[row][column], revised[column][row] = value, 1 / value
        return round(priorities(revised).ci, 9), abs(math.log(value / matrix[row][column]))

    return min(
        ((i, j, value) for i, j in combinations(range(len(matrix)), 2) for value in SCALE), key=inconsistency
    )
