"""Moment against curvature of a rectangular concrete section, by layers. In SI, with compression positive."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pirca.mechanics.frame import Array
from pirca.mechanics.stress_strain import ConcreteLaw, Hognestad, Rebar

# The nominal strength is reached at the first of these strains (Priestley, Calvi and Kowalsky 2007).
_NOMINAL_CONCRETE, _NOMINAL_STEEL = 0.004, 0.015
_STRAINS = 14


@dataclass(frozen=True)
class Core:
    law: ConcreteLaw
    inset: float  # from each face to the hoops' centre line


@dataclass(frozen=True)
class Layered:
    width: float
    depth: float
    bars: tuple[tuple[float, float], ...]  # how far below the compressed face, and area
    concrete: Hognestad
    steel: Rebar
    core: Core | None = None
    fineness: int = 1

    def first_yield(self, compression: float) -> tuple[float, float]:
        """The curvature and the moment at which the farthest bar yields."""
        return _at(self._with_bar_at(self.steel.fy / self.steel.modulus, _NOMINAL_CONCRETE), compression)

    def ultimate(self, compression: float) -> tuple[float, float]:
        """The same when the concrete crushes."""
        return _at(self._towards_crushing[-1], compression)

    def curve(self, compression: float) -> tuple[Array, Array]:
        """Curvatures and moments up to crushing, or to the last strain at which the load is still carried."""
        points = [_at(rows, compression) for rows in self._towards_crushing if compression < rows[0, -1]]
        curvatures, moments = np.array([(0, 0), *points]).T
        is_whole = curvatures * self._farthest <= Rebar.ULTIMATE + self.concrete.ultimate  # no bar has broken
        return curvatures[is_whole], moments[is_whole]

    def nominal(self, compressions: Array) -> Array:
        """Moments; zero beyond the axial strength."""
        return np.asarray(np.interp(compressions, self._nominal[0], self._nominal[2], 0, 0))

    @property
    def axial_strengths(self) -> tuple[float, float]:
        """In tension, as a negative force, and in compression."""
        steel = sum(area for _below, area in self.bars)
        concrete = 0.85 * self.concrete.fc * (self.width * self.depth - steel)
        return -self.steel.fy * steel, concrete + self.steel.fy * steel

    @cached_property
    def _nominal(self) -> Array:
        ductile = self._with_bar_at(_NOMINAL_STEEL, _NOMINAL_CONCRETE)
        balanced = self._farthest * _NOMINAL_CONCRETE / (_NOMINAL_CONCRETE + _NOMINAL_STEEL)
        axes = np.geomspace(balanced, 6 * self.depth, 40 * self.fineness)
        crushing = self._forces(np.full_like(axes, _NOMINAL_CONCRETE), _NOMINAL_CONCRETE / axes)
        return _rising(np.hstack([ductile, crushing]))

    @cached_property
    def _towards_crushing(self) -> list[Array]:
        law, inset = (self.core.law, self.core.inset) if self.core else (self.concrete, 0)
        strains = np.geomspace(0.0004, law.ultimate, _STRAINS * self.fineness)[:, None]
        curvatures = strains / (self.depth * np.geomspace(0.01, 6, 40 * self.fineness))
        found = self._forces((strains + curvatures * inset).ravel(), curvatures.ravel())
        return [_rising(rows) for rows in np.hsplit(found, len(strains))]

    @property
    def _farthest(self) -> float:
        return max(below for below, _area in self.bars)

    def _with_bar_at(self, tension: float, most: float) -> Array:
        tops = np.linspace(0, most, 16 * self.fineness**2)
        tops = np.concatenate([-tension * np.array([1, 0.5, 0.25, 0.1, 0.03]), tops])
        return _rising(self._forces(tops, (tops + tension) / self._farthest))

    def _forces(self, tops: Array, curvatures: Array) -> Array:
        """Rows of compression, curvature, and moment about mid-depth."""
        count, core = 12 * self.fineness, self.core
        axes = (tops / np.maximum(curvatures, 1e-12)).clip(0)[:, None]

        def block(law: ConcreteLaw, width: float, start: float, end: float) -> Array:
            # The layers span only what is compressed, however shallow that is.
            height = axes.clip(start, end) - start
            below = start + height * (np.arange(count) + 0.5) / count
            return summed(
                law.stress(tops[:, None] - curvatures[:, None] * below) * width * height / count, below
            )

        def summed(forces: Array, below: Array) -> Array:
            return np.array([forces.sum(axis=1), (forces * (self.depth / 2 - below)).sum(axis=1)])

        below, areas = np.array(self.bars).T
        total = summed(areas * self.steel.stress(tops[:, None] - curvatures[:, None] * below), below)
        if core:
            inset, far = core.inset, self.depth - core.inset
            total += block(core.law, self.width - 2 * inset, inset, far) + block(
                self.concrete, 2 * inset, inset, far
            )
            total += block(self.concrete, self.width, 0, inset) + block(
                self.concrete, self.width, far, self.depth
            )
        else:
            total += block(self.concrete, self.width, 0, self.depth)
        return np.array([total[0], curvatures, total[1]])


def _rising(rows: Array) -> Array:
    return np.asarray(rows[:, rows[0] >= np.maximum.accumulate(rows[0])])


def _at(rows: Array, compression: float) -> tuple[float, float]:
    return float(np.interp(compression, rows[0], rows[1])), float(np.interp(compression, rows[0], rows[2]))
