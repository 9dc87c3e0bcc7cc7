"""A storey's curve of shear against drift: the sum of its groups of members."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pirca.mechanics.nonlinear.push import STRENGTH_LEFT
from pirca.risk.shaking import Array, Positions

FAR = 0.05  # the drift at which every curve ends


class Backbones(NamedTuple):
    """Of members, or of one group of them in each slot. A slot is a storey and direction of a house."""

    drifts: Array  # four rows: at yield, at the peak, after it, and where the last shear is reached
    shears: Array  # likewise
    limits: Array  # three rows of drifts: life safety, collapse prevention, and where the floor is dropped
    turning: Array  # the peak shear of the walls that yield at their foot, and so tilt all that is above

    def times(self, share: Array | float) -> "Backbones":
        return self._replace(shears=self.shears * share, turning=self.turning * share)

    def grouped(self, slots: Positions, size: int) -> "Backbones":
        """As stiff and as strong as its members together. The first to pass a limit passes it for all."""

        def total(values: Array) -> Array:
            return np.asarray(np.bincount(slots, values, size), float)

        shears, limits = np.array([total(row) for row in self.shears]), np.full((3, size), FAR)
        for least, row in zip(limits, self.limits, strict=True):
            np.minimum.at(least, slots, row)
        first = shears[0] / total(self.shears[0] / self.drifts[0]).clip(1e-9)
        later = [total(self.shears[1] * row) / shears[1].clip(1e-9) for row in self.drifts[1:]]
        return Backbones(
            np.maximum.accumulate([first, *later]) + 1e-9 * np.arange(1, 5)[:, None],
            shears,
            limits,
            total(self.turning),
        )


class Storeys(NamedTuple):
    """By slot: the elastic-plastic fit."""

    shear: Array
    yielding: Array  # drifts
    ultimate: Array
    life_safety: Array
    near_collapse: Array
    turning: Array  # the share of its strength that is of walls which tilt


def storeys_of(groups: Sequence[Backbones], carried: Array) -> Storeys:
    """`carried` is the weight on each slot, for P-delta."""
    drifts, shears, limits, turning = (np.stack(each, axis=-1) for each in zip(*groups, strict=True))
    is_there, found = shears[1] > 0, np.empty((len(Storeys._fields), len(carried)))
    counts = is_there.sum(axis=1)
    # Most slots have a single group, and the work grows with the square of their number.
    for count in np.unique(counts):
        rows = np.flatnonzero(counts == count)
        chosen = rows[:, None], np.argsort(~is_there[rows], axis=1, kind="stable")[:, : max(count, 1)]
        found[:-1, rows] = _fitted(drifts[:, *chosen], shears[:, *chosen], limits[:, *chosen], carried[rows])
    found[-1] = turning.sum(axis=1) / shears[1].sum(axis=1).clip(1)
    return Storeys(*found)


def _fitted(drifts: Array, shears: Array, limits: Array, carried: Array) -> tuple[Array, ...]:
    safe, standing, end = limits.min(axis=2)
    x = np.sort(np.column_stack([0 * end, *drifts, end]).clip(max=end[:, None]), axis=1)
    y = -carried[:, None] * x
    starts, rises = np.insert(drifts[:-1], 0, 0, axis=0), np.diff(shears, axis=0, prepend=0)
    for start, span, rise in zip(
        *(each.transpose(0, 2, 1).reshape(-1, len(end), 1) for each in (starts, drifts - starts, rises)),
        strict=True,
    ):
        y += rise * ((x - start) / span).clip(0, 1)
    rows, top = np.arange(len(x)), y.argmax(axis=1).clip(1)
    peak = y[rows, top].clip(1)
    areas = np.cumsum(np.diff(x) * (y[:, 1:] + y[:, :-1]) / 2, axis=1)[rows, top - 1]
    yielding = np.clip(2 * (x[rows, top] - areas / peak), 1e-6, x[rows, top].clip(1e-6))
    is_weak = (y < STRENGTH_LEFT * peak[:, None]) & (np.arange(x.shape[1]) > top[:, None])
    after = is_weak.argmax(axis=1)
    share = (y[rows, after - 1] - STRENGTH_LEFT * peak) / (y[rows, after - 1] - y[rows, after]).clip(1e-9)
    weakened = x[rows, after - 1] + share * (x[rows, after] - x[rows, after - 1])
    return (peak, yielding, np.where(is_weak.any(axis=1), weakened, end).clip(yielding), safe, standing)
