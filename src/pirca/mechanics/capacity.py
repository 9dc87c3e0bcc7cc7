"""A capacity curve, and the bilinear curves that stand for it. Each fit takes an array of end points."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pirca.mechanics.frame import Array

_SECANT = 0.6  # of the yield force
_STRAIGHT = 1e-6


class Bilinear(NamedTuple):
    yield_displacement: Array
    yield_force: Array
    displacement: Array
    force: Array


@dataclass(frozen=True, eq=False)
class Capacity:
    """From the origin, never going back. Past its end it is taken as level, to tell how far a demand lies."""

    displacements: Array
    forces: Array

    @property
    def end(self) -> float:
        return float(self.displacements[-1])

    @cached_property
    def peak(self) -> int:
        """The last point at the largest force."""
        return int(np.flatnonzero(self.forces >= (1 - 1e-9) * self.forces.max())[-1])

    @cached_property
    def stiffness(self) -> float:
        return float(self._secants.max())

    def force(self, displacement: Array) -> Array:
        """At a drop, that before it."""
        return np.asarray(np.interp(np.nextafter(displacement, 0), self.displacements, self.forces))

    def secant_fit(self, ends: Array) -> Bilinear:
        """ASCE 41: through the curve at 60 % of yield, with equal areas up to the end point or to the
        peak.
        """
        ends = ends.clip(self._straight_end, max(self.displacements[self.peak], self._straight_end))
        force, (levels, reached) = self.force(ends), self._rising
        yields, slides = levels / _SECANT, reached / _SECANT
        # Twice the bilinear's area less the curve's, which is linear between these trial yield points.
        surplus = (
            yields * ends[:, None] - slides * force[:, None] + (force * ends - 2 * self._area(ends))[:, None]
        )
        is_enough, rows = surplus >= -_STRAIGHT * (force * ends)[:, None], np.arange(len(ends))
        after = np.where(is_enough.any(axis=1), is_enough.argmax(axis=1), surplus.argmax(axis=1)).clip(1)
        low, high = surplus[rows, after - 1], surplus[rows, after]
        share = (-low / (high - low).clip(1e-30)).clip(0, 1)
        found = (yields[after - 1] + share * (yields[after] - yields[after - 1])).clip(
            self.force(self._straight_end)
        )
        return Bilinear(np.interp(found, yields, slides), found, ends, force)

    def initial_fit(self, ends: Array) -> Bilinear:
        """ATC-40 and FEMA 440: along the first slope, with equal areas."""
        force = self.force(ends)
        shortfall = self.stiffness * ends - force
        is_straight = shortfall <= _STRAIGHT * force
        found = (2 * self._area(ends) - force * ends) / np.where(is_straight, 1, shortfall)
        found = np.where(is_straight, ends, found.clip(np.minimum(self._straight_end, ends), ends))
        return Bilinear(found, self.stiffness * found, ends, force)

    def plastic_fit(self, ends: Array) -> Bilinear:
        """Eurocode 8: level at the largest force so far, with equal areas."""
        before = np.searchsorted(self.displacements, ends) - 1
        force = np.maximum(np.maximum.accumulate(self.forces)[before], self.force(ends))
        # What a falling branch loses is not a softer start.
        lost = np.maximum(force * ends - self._area(ends), 0)
        top = self.displacements[self.peak : self.peak + 1]
        lost = np.where(ends > top, self.forces[self.peak] * top - self._area(top), lost)
        return Bilinear(np.minimum(2 * lost / force, ends), force, ends, force)

    @cached_property
    def _secants(self) -> Array:
        return np.asarray(self.forces[1:] / self.displacements[1:])

    @cached_property
    def _straight_end(self) -> Array:
        return np.array(
            self.displacements[1 + np.flatnonzero(self._secants >= (1 - _STRAIGHT) * self.stiffness)[-1]]
        )

    @cached_property
    def _rising(self) -> tuple[Array, Array]:
        """Forces up to 60 % of the peak, and where each is first reached."""
        is_record = np.append(True, self.forces[1:] > np.maximum.accumulate(self.forces)[:-1])
        forces, top = self.forces[is_record], _SECANT * self.forces.max()
        levels = np.append(forces[forces < top], top)
        return levels, np.interp(levels, forces, self.displacements[is_record])

    def _area(self, ends: Array) -> Array:
        x, y = self.displacements, self.forces
        areas, before = (
            np.append(0, np.cumsum(np.diff(x) * (y[1:] + y[:-1]) / 2)),
            np.searchsorted(x, ends) - 1,
        )
        return np.asarray(areas[before] + (ends - x[before]) * (y[before] + self.force(ends)) / 2)
