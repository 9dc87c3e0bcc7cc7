"""A linear 3D frame: Timoshenko members with rigid ends, rigid floors, and one sparse factorisation.

A node has six displacements: x, y, z and the rotations about them. A member's local x runs from its first
end to its second. Its twelve end forces are N, Vy, Vz, T, My and Mz at each end, acting on the member.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

Array: TypeAlias = NDArray[np.float64]
N, VY, VZ, T, MY, MZ = range(6)
FAR = 6  # added to those, for the second end
# A member's transverse load is a force at the middle of each tenth of its flexible length.
LOAD_POINTS = (np.arange(10) + 0.5) / 10
STATIONS = np.linspace(0, 1, 11)


@dataclass(frozen=True)
class Profile:
    """A member's elastic properties. Without inertias it is a pinned bar."""

    e: float
    g: float
    area: float
    iy: float = 0
    iz: float = 0
    j: float = 0
    shear_y: float = np.inf  # areas
    shear_z: float = np.inf


@dataclass(frozen=True)
class Member:
    ends: tuple[int, int]
    profile: Profile
    towards_z: tuple[float, float, float]  # any vector in the local x-z plane
    offsets: Array = field(default_factory=lambda: np.zeros((2, 3)))  # rigid, from each node, in global axes


@dataclass(frozen=True, eq=False)
class Frame:
    nodes: Array
    members: list[Member]
    fixed: NDArray[np.bool_]  # a row per node
    masters: Mapping[int, int] = field(default_factory=dict)  # the node that each follows in x, y and about z

    @cached_property
    def offsets(self) -> Array:
        return np.array([member.offsets for member in self.members])

    @cached_property
    def ends(self) -> NDArray[np.intp]:
        return np.array([member.ends for member in self.members])

    @cached_property
    def lengths(self) -> Array:
        return np.asarray(np.linalg.norm(self._chords, axis=1))

    @cached_property
    def axes(self) -> Array:
        """For each member, its local x, y and z as rows."""
        x = self._chords / self.lengths[:, None]
        y = np.cross([member.towards_z for member in self.members], x)
        y /= np.linalg.norm(y, axis=1)[:, None]
        return np.stack([x, y, np.cross(x, y)], axis=1)

    @cached_property
    def expansion(self) -> Any:
        """Sparse: every displacement from the free ones."""
        slaves, masters = (np.array(list(nodes), np.intp) for nodes in (self.masters, self.masters.values()))
        own, one = self.free, np.ones(len(slaves))
        dx, dy, _dz = (self.nodes[slaves] - self.nodes[masters]).T
        ties = [(0, 0, one), (1, 1, one), (5, 5, one), (0, 5, -dy), (1, 5, dx)]
        rows = np.concatenate([own, *(6 * slaves + dof for dof, _of, _factor in ties)])
        columns = np.concatenate([own, *(6 * masters + of for _dof, of, _factor in ties)])
        values = np.concatenate([np.ones(len(own)), *(factor for _dof, _of, factor in ties)])
        return sparse.csc_array((values, (rows, columns)), shape=(self.fixed.size,) * 2)[:, own]

    @cached_property
    def free(self) -> NDArray[np.intp]:
        """Which displacement each free one is."""
        is_free = ~self.fixed
        is_free[np.array(list(self.masters), np.intp)[:, None], [0, 1, 5]] = False
        return np.flatnonzero(is_free)

    @cached_property
    def stiffness(self) -> Any:
        blocks = self.to_local.transpose(0, 2, 1) @ self._forces_per_displacement
        rows, columns = np.broadcast_arrays(self.dofs[:, :, None], self.dofs[:, None, :])
        return sparse.csr_array(
            (blocks.ravel(), (rows.ravel(), columns.ravel())), shape=(self.fixed.size,) * 2
        )

    def solve(self, loads: Array) -> Array:
        """Displacements, a row per node and direction, under loads shaped alike with a column per case."""
        return self.solve_free(self.expansion.T @ loads)

    def solve_free(self, loads: Array) -> Array:
        """The same, under loads on the free displacements."""
        return np.asarray(self.expansion @ self._factors.solve(loads))

    def end_forces(self, displacements: Array) -> Array:
        """By member, end force and case."""
        return np.asarray(self._forces_per_displacement @ displacements[self.dofs])

    def fixed_end_forces(self, weights: Array) -> Array:
        """By member and end force, under these forces against local z at the LOAD_POINTS."""
        a, b, length, phi = LOAD_POINTS, 1 - LOAD_POINTS, self.lengths, self._shear_ratios[1][:, None]
        first, second = (
            length * (weights * a * b * (far + phi / 2) / (1 + phi)).sum(axis=1) for far in (b, a)
        )
        forces = np.zeros((len(weights), 12))
        forces[:, MY], forces[:, FAR + MY] = -first, second
        forces[:, VZ] = weights @ b + (first - second) / length
        forces[:, FAR + VZ] = weights.sum(axis=1) - forces[:, VZ]
        return forces

    def at_nodes(self, end_forces: Array) -> Array:
        """What the nodes exert on the members, summed by node and direction."""
        forces = np.einsum("mij,mi->mj", self.to_local, end_forces)
        return np.asarray(np.bincount(self.dofs.ravel(), forces.ravel(), self.fixed.size), float)

    @cached_property
    def _factors(self) -> Any:
        reduced = (self.expansion.T @ self.stiffness @ self.expansion).tocsc()
        return splu(reduced, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})

    @cached_property
    def _chords(self) -> Array:
        return np.diff(self.nodes[self.ends] + self.offsets, axis=1)[:, 0]

    @cached_property
    def dofs(self) -> NDArray[np.intp]:
        return (6 * self.ends[:, :, None] + np.arange(6)).reshape(-1, 12)

    @cached_property
    def _profiles(self) -> Array:
        return np.array([tuple(vars(member.profile).values()) for member in self.members], float).T

    @cached_property
    def _shear_ratios(self) -> tuple[Array, Array]:
        e, g, _area, iy, iz, _j, shear_y, shear_z = self._profiles
        return 12 * e * iz / (g * shear_y * self.lengths**2), 12 * e * iy / (g * shear_z * self.lengths**2)

    @cached_property
    def to_local(self) -> Array:
        matrix = np.zeros((len(self.members), 12, 12))
        for start in range(0, 12, 3):
            matrix[:, start : start + 3, start : start + 3] = self.axes
        for end in (0, 1):
            # A rotation moves the end of a rigid arm r by θ × r, which along the axis a is θ · (r × a).
            matrix[:, 6 * end : 6 * end + 3, 6 * end + 3 : 6 * end + 6] = np.cross(
                self.offsets[:, end, None], self.axes
            )
        return matrix

    @cached_property
    def _forces_per_displacement(self) -> Array:
        return np.asarray(self.local_stiffness @ self.to_local)

    @cached_property
    def local_stiffness(self) -> Array:
        e, g, area, iy, iz, j, *_shear = self._profiles
        length, local = self.lengths, np.zeros((len(self.members), 12, 12))
        for dof, stiffness in ((N, e * area / length), (T, g * j / length)):
            local[:, [[dof], [FAR + dof]], [dof, FAR + dof]] = stiffness[:, None, None] * [[1, -1], [-1, 1]]
        for shear, moment, inertia, sign, phi in zip(
            (VY, VZ), (MZ, MY), (iz, iy), (1, -1), self._shear_ratios, strict=True
        ):
            v, c = np.full_like(length, 12), 6 * sign * length
            near, far = (4 + phi) * length**2, (2 - phi) * length**2
            block = np.array([[v, c, -v, c], [c, near, -c, far], [-v, -c, v, -c], [c, far, -c, near]])
            dofs = np.array([shear, moment, FAR + shear, FAR + moment])
            local[:, dofs[:, None], dofs] = (block * e * inertia / (length**3 * (1 + phi))).transpose(2, 0, 1)
        return local


def along_member(end_forces: Array, weights: Array, length: float) -> tuple[Array, Array]:
    """The shear and the sagging moment in the local x-z plane, at the STATIONS."""
    arms = np.maximum(STATIONS[:, None] - LOAD_POINTS, 0)
    return end_forces[VZ] - (arms > 0) @ weights, end_forces[MY] + length * (
        end_forces[VZ] * STATIONS - arms @ weights
    )
