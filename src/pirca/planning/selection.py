"""At most one package for each house, within a budget: a knapsack with multiple choices.

Costs and benefits are by house and package. A choice is a package's position, or NONE.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from pirca.core.silence import silenced
from pirca.planning.exchanges import exchanged
from pirca.risk.shaking import Array, Positions

NONE = -1
_MOST_VARIABLES, _MOST_NODES = 100, 3000


class Ladder(NamedTuple):
    """Steps from one package of a house to a dearer one, from the most benefit for the money."""

    houses: Positions
    starts: Positions
    ends: Positions
    costs: Array
    benefits: Array


class Selection(NamedTuple):
    choices: Positions
    bound: float  # no choice within the budget does more good
    price: float  # the benefit that one more unit of money would buy


def taken(values: Array, choices: Positions) -> Array:
    return np.where(choices == NONE, 0, values[np.arange(len(choices)), choices])


def ladder(costs: Array, benefits: Array) -> Ladder:
    houses, at, more, gain, steps = np.arange(len(costs)), np.full(len(costs), NONE), costs, benefits, []
    for _step in range(costs.shape[1]):
        slopes = np.where((more > 0) & (gain > 0), gain / more.clip(1e-300), 0)
        ends = slopes.argmax(axis=1)
        rising = np.flatnonzero(taken(slopes, ends) > 0)
        houses, starts, at = houses[rising], at[rising], ends[rising]
        steps.append((houses, starts, at, more[rising, at], gain[rising, at]))
        more, gain = (each[houses] - each[houses, at][:, None] for each in (costs, benefits))
    found = Ladder(*map(np.concatenate, zip(*steps, strict=True)))
    # In single precision, steps of one house that are in line keep their order.
    order = np.argsort(-(found.benefits / found.costs).astype(np.float32), kind="stable")
    return Ladder._make(np.asarray(each)[order] for each in found)


def _paid_for(steps: Ladder, count: int, paid: int) -> Positions:
    choices = np.full(count, NONE)
    choices[steps.houses[:paid]] = steps.ends[:paid]  # a house's last step stays
    return choices


def climbed(steps: Ladder, count: int, budget: float) -> Positions:
    """Every step in turn, passing over those that the money left does not pay for."""
    spent = np.cumsum(steps.costs)
    paid = int(np.searchsorted(spent, budget, "right"))
    choices = _paid_for(steps, count, paid)
    left = budget - (spent[paid - 1] if paid else 0)
    for step in paid + np.flatnonzero(steps.costs[paid:] <= left):
        if steps.costs[step] <= left and choices[steps.houses[step]] == steps.starts[step]:
            choices[steps.houses[step]], left = steps.ends[step], left - steps.costs[step]
    return choices


def select(costs: Array, benefits: Array, budget: float, *, is_exact: bool = True) -> Selection:
    """Costs are whole numbers. The relaxed problem settles most houses, and a MILP the rest; or, where
    that is too slow, dynamic programming.
    """
    benefits = np.where((costs <= budget) & (costs > 0), benefits, 0)
    steps = ladder(costs, benefits)
    choices, first_unpaid = (
        climbed(steps, len(costs), budget),
        np.searchsorted(np.cumsum(steps.costs), budget, "right"),
    )
    if first_unpaid == len(steps.costs):
        return Selection(choices, float(steps.benefits.sum()), 0)
    price = float(steps.benefits[first_unpaid] / steps.costs[first_unpaid])
    # With doing nothing as a last package.
    surplus = np.column_stack(
        [np.where(benefits > 0, benefits - price * costs, -np.inf), np.zeros(len(costs))]
    )
    bound = float(price * budget + surplus.max(axis=1).sum())
    if not is_exact:
        return Selection(choices, bound, price)
    regrets = surplus.max(axis=1, keepdims=True) - surplus
    regrets[np.arange(len(costs)), choices] = 0
    is_open = regrets <= (bound - taken(benefits, choices).sum()) + 1e-9 * bound
    is_open &= is_open.sum(axis=1, keepdims=True) > 1
    choices, is_best = (
        _improved(costs, benefits, budget, choices, is_open)
        if is_open.sum() <= _MOST_VARIABLES
        else (choices, False)
    )
    if not is_best:
        relaxed = _paid_for(steps, len(costs), int(first_unpaid))
        choices, is_best = _exchanged(costs, benefits, budget, choices, relaxed, surplus, price)
    return Selection(choices, float(taken(benefits, choices).sum()) if is_best else bound, price)


def _exchanged(
    costs: Array,
    benefits: Array,
    budget: float,
    choices: Positions,
    relaxed: Positions,
    surplus: Array,
    price: float,
) -> tuple[Positions, bool]:
    """The best of all choices, and whether it was proved so."""
    paid = taken(costs, relaxed)
    left = budget - paid.sum()
    gap = price * left - (taken(benefits, choices) - taken(benefits, relaxed)).sum()
    extras = np.column_stack([costs, np.zeros(len(costs))]) - paid[:, None]
    found, is_best = exchanged(extras, taken(surplus, relaxed)[:, None] - surplus, left, price, gap)
    return choices if found is None else np.where(found == costs.shape[1], NONE, found), is_best


@silenced()  # the HiGHS of scipy 1.17 prints a line now and then, which would spoil --json
def _improved(
    costs: Array, benefits: Array, budget: float, choices: Positions, is_open: Array
) -> tuple[Positions, bool]:
    """The best of the open choices, and whether it was proved so."""
    houses, packages = np.nonzero(is_open)
    if not len(houses):
        return choices, True
    packages[packages == costs.shape[1]] = NONE
    prices, gains = (taken(each[houses], packages) for each in (costs, benefits))
    left = budget - taken(costs, choices)[~is_open.any(axis=1)].sum()
    one_each = sparse.csr_array(
        (np.ones(len(houses)), (np.unique(houses, return_inverse=True)[1], np.arange(len(houses))))
    )
    scale = 1e4 / prices.max()
    solved = milp(
        -1e4 * gains / gains.max(),
        constraints=[
            LinearConstraint(one_each, 1, 1),
            LinearConstraint(scale * prices[None], ub=scale * (np.floor(left) + 0.5)),
        ],
        integrality=np.ones(len(houses)),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0, "node_limit": _MOST_NODES, "presolve": False},
    )
    if solved.x is None:
        return choices, False
    found = choices.copy()
    found[houses[solved.x > 0.5]] = packages[solved.x > 0.5]
    if taken(costs, found).sum() > budget:  # by the solver's tolerance
        return choices, False
    return max(choices, found, key=lambda each: taken(benefits, each).sum()), bool(solved.success)
