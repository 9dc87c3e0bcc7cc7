"""The pushes of a building: its load patterns, and a curve for each."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from pirca.assessment.probes import probes_of
from pirca.building.nonlinear.model import Nonlinear
from pirca.codes.seismic_rules import height_exponent
from pirca.codes.targets import Oscillator
from pirca.core.units import GRAVITY
from pirca.mechanics.frame import Array
from pirca.mechanics.modes import condensed, modes_of
from pirca.mechanics.nonlinear.push import Path, push, under_weight
from pirca.mechanics.nonlinear.solver import Solver

DIRECTIONS = {"+x": (0, 1), "-x": (0, -1), "+y": (1, 1), "-y": (1, -1)}
_LIGHT = 0.25  # of the heaviest level


@dataclass(frozen=True, eq=False)
class Push:
    direction: str
    pattern: str
    path: Path
    oscillator: Oscillator

    @property
    def axis(self) -> int:
        return DIRECTIONS[self.direction][0]


class Pushes:
    def __init__(self, nonlinear: Nonlinear) -> None:
        self.nonlinear, self.building = nonlinear, nonlinear.building
        structure, frame = nonlinear.structure, nonlinear.frame
        self._dynamic = dynamic = condensed(nonlinear.linear, nonlinear.loads.masses)
        self.modes = modes_of(dynamic.flexibility, dynamic.mass)
        self._levels = np.array([structure.levels[dof // 6] for dof in dynamic.dofs])
        self._free = np.searchsorted(frame.free, dynamic.dofs)
        self.probes, expansion = list(probes_of(structure, frame)), frame.expansion.toarray()
        #: Each probe's drift, by free displacement.
        self.drifts = np.array(
            [p.read(frame, expansion) / self.building.heights[p.storey - 1] for p in self.probes]
        )

    @cached_property
    def weighed(self) -> Solver:
        return under_weight(self.nonlinear.model)

    @cached_property
    def geometric(self) -> Any:
        return self.nonlinear.model.geometric(self.nonlinear.leaning)

    @property
    def buckling(self) -> int | None:
        """The storey that sways under the building's weight alone, if one does."""
        frame = self.nonlinear.linear
        matrix = (frame.expansion.T @ frame.stiffness @ frame.expansion - self.geometric).toarray()
        try:
            np.linalg.cholesky(matrix)
        except np.linalg.LinAlgError:
            return self.probes[int(np.abs(self.drifts @ np.linalg.eigh(matrix)[1][:, 0]).argmax())].storey
        return None

    def main_mode(self, axis: int) -> tuple[int, float]:
        """The mode that moves most mass, and its share."""
        shares = self.modes.mass_shares(self._dynamic.influence(axis))
        return int(shares.argmax()), float(shares.max())

    def higher_modes(self, axis: int) -> float:
        """The largest ratio of a storey's shear with all modes to that with the main one."""
        shears = self._modal_shears(axis)
        return float(
            (self.modes.combined(shears) / np.abs(shears[:, self.main_mode(axis)[0]]).clip(1e-9)).max()
        )

    def loads(self, direction: str, pattern: str) -> tuple[Array, Array]:
        """On the free displacements: the forces for a unit base shear, and the weights that give the
        roof's.
        """
        axis, sign = DIRECTIONS[direction]
        found = np.zeros((2, len(self.nonlinear.frame.free)))
        found[:, self._free] = self._forces(axis, pattern), self._roof(axis)
        return sign * found[0], sign * found[1]

    def run(self, direction: str, pattern: str) -> Push:
        forces, roof = self.loads(direction, pattern)
        path = push(self.weighed, forces, self.geometric, roof, self.drifts, self.nonlinear.options.drift_cap)
        return Push(direction, pattern, path, self._oscillator(DIRECTIONS[direction][0], pattern))

    def _masses(self, axis: int) -> Array:
        return self._dynamic.mass.diagonal() * self._dynamic.influence(axis)

    def _roof(self, axis: int) -> Array:
        """The centre of mass of the top level, a light one apart."""
        masses = self._masses(axis)
        by_level = np.bincount(self._levels, masses)
        masses = masses * (self._levels == np.flatnonzero(by_level >= _LIGHT * by_level.max())[-1])
        return np.asarray(masses / masses.sum())

    def _modal_shears(self, axis: int) -> Array:
        """By storey and mode."""
        influence = self._dynamic.influence(axis)
        forces = self.modes.forces(influence, self.building.spectrum.modal(self.modes.periods))
        return np.array([influence * (self._levels >= storey) for storey in self.building.storeys]) @ forces

    def _forces(self, axis: int, pattern: str) -> Array:
        masses, mode = self._masses(axis), self.main_mode(axis)[0]
        if pattern == "modal":
            masses = masses * np.abs(self.modes.shapes[:, mode])  # a light part may swing the other way
        elif pattern == "code":
            heights = np.array(self.building.elevations)[self._levels]
            masses = masses * heights ** height_exponent(float(self.modes.periods[mode]))
        elif pattern == "spectral":
            by_level = -np.diff(self.modes.combined(self._modal_shears(axis)), append=0)
            masses = (
                masses
                * by_level[self._levels - 1]
                / np.bincount(self._levels, masses)[self._levels].clip(1e-9)
            )
        return np.asarray(masses / masses.sum())

    def _oscillator(self, axis: int, pattern: str) -> Oscillator:
        """The spectral methods take the pattern's own shape, and the coefficient method the deflected one."""
        masses, forces, roof = self._masses(axis), self._forces(axis, pattern), self._roof(axis)
        shape, deflected = forces / masses.clip(1e-9), self._dynamic.flexibility @ forces

        def gamma(shape: Array) -> float:
            return float(masses @ shape / (masses @ shape**2) * (roof @ shape))

        period = 2 * np.pi * np.sqrt(deflected @ self._dynamic.mass @ deflected / (forces @ deflected))
        share = float((masses @ shape) ** 2 / (masses.sum() * (masses @ shape**2)))
        is_frame = len(self.building.heights) > 2 and period <= 1 and not self.building.piers
        sections = [column.section for column in self.building.columns]
        is_detailed = not (self.building.piers or self.nonlinear.structure.struts) and all(
            getattr(s, "hooks", 135) == 135 for s in sections
        )
        weight = float(GRAVITY * masses.sum())
        return Oscillator(
            weight,
            gamma(shape),
            share,
            float(period),
            gamma(deflected),
            0.9 if is_frame else 1,
            "B" if is_detailed else "C",
        )
