"""Modes of vibration, and the combination of their responses."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from scipy import sparse

from pirca.mechanics.frame import Array, Frame

Combination: TypeAlias = Literal["cqc", "abs-srss"]
DAMPING = 0.05


@dataclass(frozen=True, eq=False)
class Condensed:
    """A frame seen from the displacements that carry mass. No accuracy is lost, since the others
    have none.
    """

    dofs: Any  # which displacement of the frame each is
    mass: Array
    deflections: Array  # of the whole frame, under a unit force on each

    def influence(self, direction: int) -> Array:
        return np.asarray(self.dofs % 6 == direction, float)

    @property
    def flexibility(self) -> Array:
        return np.asarray(self.deflections[self.dofs])


def condensed(frame: Frame, masses: Array) -> Condensed:
    """`masses` has a row per node."""
    mass = (frame.expansion.T @ sparse.diags_array(masses.ravel()) @ frame.expansion).tocsr()
    heavy = np.flatnonzero(mass.diagonal())
    units = np.zeros((len(frame.free), len(heavy)))
    units[heavy, np.arange(len(heavy))] = 1
    return Condensed(frame.free[heavy], mass[heavy][:, heavy].toarray(), frame.solve_free(units))


@dataclass(frozen=True, eq=False)
class Modes:
    omegas: Array  # from the lowest
    shapes: Array  # a column per mode, of unit modal mass
    mass: Array

    @property
    def periods(self) -> Array:
        return 2 * np.pi / self.omegas

    def participation(self, influence: Array) -> Array:
        return self.shapes.T @ self.mass @ influence

    def mass_shares(self, influence: Array) -> Array:
        return np.asarray(self.participation(influence) ** 2 / (influence @ self.mass @ influence))

    def forces(self, influence: Array, accelerations: Array) -> Array:
        """A column per mode."""
        return self.mass @ self.shapes * (self.participation(influence) * accelerations)

    def combined(self, responses: Array, rule: Combination = "cqc") -> Array:
        """From signed responses with a column per mode."""
        if rule == "abs-srss":
            return np.asarray(0.25 * np.abs(responses).sum(axis=1) + 0.75 * np.linalg.norm(responses, axis=1))
        return np.asarray(np.sqrt(((responses @ correlation(self.omegas)) * responses).sum(axis=1).clip(0)))


def modes_of(flexibility: Array, mass: Array) -> Modes:
    values, vectors = np.linalg.eigh(mass)
    root = vectors * np.sqrt(values.clip(0))
    inverse_squares, vectors = np.linalg.eigh(root.T @ flexibility @ root)
    kept = np.flatnonzero(inverse_squares > 1e-13 * inverse_squares[-1])[::-1]
    shapes = flexibility @ root @ vectors[:, kept] / inverse_squares[kept]
    return Modes(inverse_squares[kept] ** -0.5, shapes, mass)


def correlation(omegas: Array) -> Array:
    """Der Kiureghian's coefficients, for equal damping."""
    ratio, squared = omegas[None, :] / omegas[:, None], DAMPING**2
    return np.asarray(
        8
        * squared
        * (1 + ratio)
        * ratio**1.5
        / ((1 - ratio**2) ** 2 + 4 * squared * ratio * (1 + ratio) ** 2)
    )
