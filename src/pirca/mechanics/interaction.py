"""The nominal strength of a rectangular concrete section under axial force and bending about both
axes. In SI.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.spatial import ConvexHull
from scipy.spatial.distance import cdist

from pirca.mechanics.frame import Array

CRUSHING_STRAIN = 0.003
_FIBRES, _ANGLES = 24, 13
_DEPTHS = np.concatenate([np.geomspace(0.004, 0.08, 7), np.linspace(0.1, 1, 31), [1.1, 1.25, 1.5, 2, 4]])


@dataclass(frozen=True)
class Reinforced:
    """Symmetric about both axes. The width lies along y and the depth along z."""

    width: float
    depth: float
    bars: tuple[tuple[float, float, float], ...]  # y, z and area
    fc: float
    fy: float
    es: float
    beta: float  # the stress block's depth over the neutral axis's

    def forces(self, angle: float, depths: Array) -> Array:
        """Rows of compression, My, Mz and the farthest bar's tensile strain, for these neutral axes.

        At an angle of 0 the section bends about y.
        """
        across, up = np.sin(angle), np.cos(angle)
        top, grid = self.reach(angle) / 2, (np.arange(_FIBRES) + 0.5) / _FIBRES - 0.5
        y, z = (axis.ravel() for axis in np.meshgrid(self.width * grid, self.depth * grid))
        block = self.beta * depths[:, None]
        covered = ((block - (top - y * across - z * up)) / (2 * top / _FIBRES) + 0.5).clip(0, 1)
        concrete = covered * 0.85 * self.fc * self.width * self.depth / _FIBRES**2
        bar_y, bar_z, areas = np.array(self.bars).T
        below = top - bar_y * across - bar_z * up
        strains = CRUSHING_STRAIN * (1 - below / depths[:, None])
        steel = areas * ((self.es * strains).clip(-self.fy, self.fy) - 0.85 * self.fc * (below < block))
        return np.column_stack(
            [
                concrete.sum(axis=1) + steel.sum(axis=1),
                concrete @ z + steel @ bar_z,
                concrete @ y + steel @ bar_y,
                -strains.min(axis=1),
            ]
        )

    def reach(self, angle: float) -> float:
        return float(self.width * np.sin(angle) + self.depth * np.cos(angle))

    def balanced_depth(self, angle: float) -> Array:
        farthest = self.reach(angle) / 2 + max(
            y * np.sin(angle) + z * np.cos(angle) for y, z, _area in self.bars
        )
        return np.array([farthest * CRUSHING_STRAIN / (CRUSHING_STRAIN + self.fy / self.es)])

    @property
    def steel(self) -> float:
        return sum(area for _y, _z, area in self.bars)

    @property
    def squash_load(self) -> float:
        return 0.85 * self.fc * (self.width * self.depth - self.steel) + self.fy * self.steel

    def moment_at(self, compression: float, about_y: bool) -> float:
        """About one axis; zero beyond the axial strength."""
        angle = 0 if about_y else np.pi / 2
        forces = _curve(self, angle)
        return float(
            np.interp(compression, np.maximum.accumulate(forces[:, 0]), forces[:, 1 if about_y else 2], 0, 0)
        )


@lru_cache(maxsize=2048)
def _curve(section: Reinforced, angle: float) -> Array:
    return section.forces(angle, np.union1d(_DEPTHS * section.reach(angle), section.balanced_depth(angle)))


@dataclass(frozen=True)
class Surface:
    section: Reinforced

    def usage(self, demands: Array) -> Array:
        """For rows of compression, My and Mz: how far along its ray from the origin to the surface
        each lies.
        """
        return np.asarray(
            (np.abs(demands, where=[False, True, True], out=demands.copy()) @ self._planes).max(axis=1)
        )

    def strain_near(self, points: Array) -> Array:
        """The farthest bar's strain at these points of the surface."""
        folded = np.abs(points, where=[False, True, True], out=points.copy())
        return np.asarray(
            self._points[cdist(folded / self._scale, self._points[:, :3] / self._scale).argmin(axis=1), 3]
        )

    @cached_property
    def balanced_load(self) -> float:
        """The lower of the two axes'."""
        section = self.section
        return min(float(section.forces(a, section.balanced_depth(a))[0, 0]) for a in (0, np.pi / 2))

    @cached_property
    def _points(self) -> Array:
        section, turns = self.section, np.linspace(0, np.pi / 2, _ANGLES)
        # Even steps on a square, so that a long wall's surface is as finely drawn as a column's.
        angles = np.arctan2(section.depth * np.sin(turns), section.width * np.cos(turns))
        tips = [[section.squash_load, 0, 0, -CRUSHING_STRAIN], [-section.fy * section.steel, 0, 0, 1]]
        return np.concatenate([*(_curve(section, float(angle)) for angle in angles), tips])

    @cached_property
    def _scale(self) -> Array:
        return np.asarray(np.abs(self._points[:, :3]).max(axis=0))

    @cached_property
    def _planes(self) -> Array:
        quarter = self._points[:, :3] / self._scale
        whole = np.concatenate([quarter * [1, y, z] for y in (1, -1) for z in (1, -1)])
        planes = ConvexHull(whole).equations
        planes = planes[(planes[:, 1:3] > -1e-9).all(axis=1)]
        return np.asarray((planes[:, :3] / self._scale / -planes[:, 3:]).T)


@lru_cache(maxsize=256)
def surface_of(section: Reinforced) -> Surface:
    return Surface(section)
