"""How the plan would change with the strengths, and where knowing more would matter."""

from typing import NamedTuple

import numpy as np

from pirca.core.parallel import on_threads
from pirca.planning.selection import NONE, Selection, select, taken
from pirca.risk.shaking import Array, Positions

_FEW = 40  # houses, up to which every sample is solved exactly


class Stability(NamedTuple):
    chosen: Array  # by house: the share of the samples in which it is selected
    changes: (
        Array  # the share in which its own strength would change its package, at the plan's price of money
    )
    worth: Array  # the benefit to be expected from knowing its strength
    totals: Array  # by sample: the plan's benefit
    regrets: Array  # the share of that sample's best benefit which the plan misses


def stability_of(costs: Array, sampled: Array, budget: float, plan: Selection, seed: int) -> Stability:
    """`sampled` has the benefits by sample, house and package. Houses' strengths are drawn independently."""
    count, houses = len(sampled), np.arange(len(costs))
    drawn = np.random.default_rng(seed).permuted(
        np.tile(np.arange(count, dtype=np.int8)[:, None], len(costs)), axis=0
    )
    is_certain, is_few = (sampled == sampled[0]).all(), len(costs) <= _FEW

    def best_with(samples: Positions) -> tuple[Array, float, float]:
        """Who is selected; then the plan's benefit, and the best one."""
        benefits = sampled[samples, houses].astype(float)
        choices = plan.choices if is_certain else select(costs, benefits, budget, is_exact=is_few).choices
        choices = max(plan.choices, choices, key=lambda each: taken(benefits, each).sum())
        return choices != NONE, taken(benefits, plan.choices).sum(), taken(benefits, choices).sum()

    chosen, totals, bests = zip(*(map if is_few else on_threads)(best_with, drawn), strict=True)
    surplus = np.where((costs > 0) & (costs <= budget), sampled - (plan.price * costs).astype(np.float32), 0)
    surplus = np.insert(surplus, 0, 0, axis=2)  # doing nothing
    expected = surplus.mean(axis=0, dtype=float)
    changes = (surplus.argmax(axis=2) != expected.argmax(axis=1)).mean(axis=0)
    worth = surplus.max(axis=2).mean(axis=0, dtype=float) - expected.max(axis=1)
    return Stability(
        np.mean(chosen, axis=0),
        changes,
        worth.clip(0),
        np.array(totals),
        1 - np.maximum(totals, 1e-300) / np.maximum(bests, 1e-300),
    )
