"""A storey's curve of shear against drift: the sum of its groups of members."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pirca.mechanics.nonlinear.push import STRENGTH_LEFT
from pirca.risk.shaking import Array, Positions

FAR = 0.05  # the drift at which every curve ends


class Backbones(NamedTuple):
    """Of members, or of one group of them in each slot. A slot is a storey and direction of a house."""

    drifts: Array  # four rows: at yield, at the peak, after it, and where the last shear is reached
    shears: Array  # likewise
    limits: Array  # three rows of drifts: life safety, collapse prevention, and where the floor is dropped
    turning: Array  # the peak shear of the walls that yield at their foot, and so tilt all that is above

    def times(self, share: NDArray[Any] | float) -> "Backbones":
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
    # Slots stay on the last axis, since numpy is slow along a short one.
    drifts, shears, limits, turning = (np.stack(each, axis=-2) for each in zip(*groups, strict=True))
    is_there, found = shears[1] > 0, np.empty((len(Storeys._fields), len(carried)))
    counts = is_there.sum(axis=0)
    # Most slots have a single group, and the work grows with the square of their number.
    for count in np.flatnonzero(np.bincount(counts)):
        slots = np.flatnonzero(counts == count)
        present = np.argsort(~is_there[:, slots], axis=0, kind="stable")[: max(count, 1)]
        chosen = present * len(carried) + slots
        found[:-1, slots] = _fitted(
            carried[slots],
            *(each.reshape(len(each), -1).take(chosen, 1) for each in (drifts, shears, limits)),
        )
    found[-1] = turning.sum(axis=0) / shears[1].sum(axis=0).clip(1)
    return Storeys(*found)


def _fitted(carried: Array, drifts: Array, shears: Array, limits: Array) -> tuple[Array, ...]:
    """By row of the backbones, group and slot."""
    safe, standing, end = limits.min(axis=1)
    x = np.vstack([0 * end, *drifts, end]).clip(max=end)
    if drifts.shape[1] > 1:  # one group's are in order
        x.sort(axis=0)
    y = -carried * x
    starts, rises = np.insert(drifts[:-1], 0, 0, axis=0), np.diff(shears, axis=0, prepend=0)
    for start, span, rise in zip(
        *(each.reshape(-1, len(end)) for each in (starts, drifts - starts, rises)), strict=True
    ):
        share = x - start
        share /= span
        share.clip(0, 1, out=share)
        share *= rise
        y += share
    slots, top = np.arange(len(end)), y.argmax(axis=0).clip(1)
    peak, at_peak = y[top, slots].clip(1), x[top, slots]
    areas = np.cumsum(np.diff(x, axis=0) * (y[1:] + y[:-1]) / 2, axis=0)[top - 1, slots]
    yielding = np.clip(2 * (at_peak - areas / peak), 1e-6, at_peak.clip(1e-6))
    is_weak = (y < STRENGTH_LEFT * peak) & (np.arange(len(x))[:, None] > top)
    first_weak = is_weak.argmax(axis=0)
    before, after = (first_weak - 1, slots), (first_weak, slots)
    share = (y[before] - STRENGTH_LEFT * peak) / (y[before] - y[after]).clip(1e-9)
    weakened = x[before] + share * (x[after] - x[before])
    return (peak, yielding, np.where(is_weak.any(axis=0), weakened, end).clip(yielding), safe, standing)
