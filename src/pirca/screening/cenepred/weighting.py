"""One set of weights, typed or from a matrix, checked."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from pirca.core.data_files import Entry, Fault
from pirca.core.errors import InputError
from pirca.core.messages import Words, _
from pirca.screening.cenepred.saaty import LARGEST, Matrix, Priorities, best_revision, judgement, priorities
from pirca.screening.method import Amount

_ROUNDING = 0.005  # by which printed weights may miss 1


class Weighted(Entry):
    weights: list[Amount] | None = None
    matrix: list[list[str | float]] | None = None


@dataclass(frozen=True)
class Weighting:
    weights: Sequence[float]
    priorities: Priorities | None = None
    is_given: bool = True  # otherwise they are equal, for want of any


def weighting(
    entry: Weighted, names: Sequence[Words], key: str, fault: Fault, *, normalise: bool = True
) -> Weighting:
    if entry.matrix is not None and entry.weights is not None:
        raise fault(key, _("There are both weights and a matrix. Keep one."))
    if entry.matrix is not None:
        found = priorities(_matrix(entry.matrix, names, f"{key}.matrix", fault))
        if not found.is_consistent:
            raise _inconsistent(found, names, f"{key}.matrix", fault)
        # To three decimals, as reports print them, so that every value can be checked by hand.
        rounded = [round(weight, 3) for weight in found.weights]
        return Weighting([weight / sum(rounded) for weight in rounded], found)
    if entry.weights is None:
        return Weighting([1 / len(names)] * len(names), is_given=len(names) == 1)
    total = sum(entry.weights)
    if len(entry.weights) != len(names):
        raise fault(
            f"{key}.weights",
            _(
                "There are {given} weights for {count} items. Give one for each.",
                given=len(entry.weights),
                count=len(names),
            ),
        )
    if normalise and abs(total - 1) > _ROUNDING + 1e-9:
        raise fault(
            f"{key}.weights", _("The weights add up to {total:.3f}. Make them add up to 1.", total=total)
        )
    return Weighting([weight / (total if normalise else 1) for weight in entry.weights])


def _matrix(cells: Sequence[Sequence[str | float]], names: Sequence[Words], key: str, fault: Fault) -> Matrix:
    """A blank takes the reciprocal of the cell across the diagonal."""
    n = len(names)
    if n > LARGEST or [len(row) for row in cells] != [n] * n:
        raise fault(
            key,
            _(
                "The matrix needs {count} rows of {count} cells, and at most {largest}.",
                count=n,
                largest=LARGEST,
            ),
        )
    matrix = [[Fraction(1)] * n for _row in range(n)]
    for i, j in product(range(n), repeat=2):
        text, across = cells[i][j], judgement(cells[j][i])
        value = judgement(text) if text != "" else Fraction(1) if i == j else across and 1 / across
        where = {"row": names[i], "column": names[j], "value": str(value or text)}
        if value is None:
            raise fault(
                f"{key}.{i + 1}",
                _(
                    "“{row}” against “{column}” is “{value}”; expected 1 to 9, or 1/2 to 1/9. "
                    "If Excel turned a fraction into a date, format the cell as text.",
                    **where,
                ),
            )
        if across and value * across != 1:
            raise fault(
                f"{key}.{i + 1}",
                _(
                    "“{row}” against “{column}” is {value}, but the opposite cell is not its inverse. "
                    "Correct one.",
                    **where,
                ),
            )
        matrix[i][j] = value
    return matrix


def _inconsistent(found: Priorities, names: Sequence[Words], key: str, fault: Fault) -> InputError:
    row, column, better = best_revision(found.matrix)
    message = _(
        "The matrix is inconsistent: its consistency ratio is {cr:.3f}, and must be under {limit:.2f}. "
        "Revisit “{row}” against “{column}”, now {value}; the other judgements suggest {better}.",
        cr=found.cr,
        limit=found.limit,
        row=names[row],
        column=names[column],
        value=str(found.matrix[row][column]),
        better=str(better),
    )
    return fault(f"{key}.{row + 1}", message)
