"""A frame's elastic response to the earthquake along each axis, before any reduction."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pirca.assessment.probes import Probe
from pirca.building.loads import Loads
from pirca.building.structure import Diaphragm, Structure
from pirca.codes.seismic_rules import ACCIDENTAL_ECCENTRICITY, height_exponent
from pirca.core.units import GRAVITY
from pirca.mechanics.frame import FAR, MY, Array, Frame
from pirca.mechanics.modes import Modes, condensed, modes_of

MIDDLE = 12  # after a member's end forces comes My at its middle
SIDES = (0, 1, -1)  # of the accidental eccentricity


@dataclass(frozen=True)
class Effects:
    forces: Array  # by member
    drifts: Array  # by probe, in metres
    shears: Array  # by storey and axis


def eccentricity(diaphragm: Diaphragm, axis: int) -> float:
    bounds = diaphragm.shape.bounds
    return float(ACCIDENTAL_ECCENTRICITY * (bounds[3 - axis] - bounds[1 - axis]))


class Response:
    def __init__(self, structure: Structure, loads: Loads, frame: Frame, probes: Sequence[Probe]) -> None:
        self.frame, self._structure, self._building = frame, structure, structure.building
        self.dynamic = condensed(frame, loads.masses)
        self._levels = np.array([structure.levels[dof // 6] for dof in self.dynamic.dofs])
        deflections = self.dynamic.deflections
        forces = frame.end_forces(deflections)
        forces = np.concatenate([forces, (forces[:, [MY]] - forces[:, [FAR + MY]]) / 2], axis=1)
        drifts = [probe.read(frame, deflections) for probe in probes]
        shears = [
            self.dynamic.influence(axis) * (self._levels >= storey)
            for storey in self._building.storeys
            for axis in (0, 1)
        ]
        # Every effect of a unit force on each displacement that carries mass.
        self._unit = np.vstack([forces.reshape(-1, forces.shape[2]), drifts, shears])
        self._splits = np.cumsum([forces.shape[0] * forces.shape[1], len(probes)])

    @cached_property
    def modes(self) -> Modes:
        return modes_of(self.dynamic.flexibility, self.dynamic.mass)

    def mass_shares(self, axis: int) -> Array:
        return self.modes.mass_shares(self.dynamic.influence(axis))

    def main_period(self, axis: int) -> float:
        return float(self.modes.periods[self.mass_shares(axis).argmax()])

    def modal(self, axis: int, side: int) -> Effects:
        modes, forces = self.modal_forces(axis, side)
        return self._effects(modes.combined(self._unit @ forces, self._building.options.combination))

    def modal_forces(self, axis: int, side: int) -> tuple[Modes, Array]:
        modes = modes_of(self.dynamic.flexibility, self._mass(axis, side)) if side else self.modes
        accelerations = GRAVITY * self._building.spectrum.modal(modes.periods)
        return modes, modes.forces(self.dynamic.influence(axis), accelerations)

    def static(self, axis: int, side: int, period: float, shear: float) -> Effects:
        return self._effects(np.abs(self._unit @ self.static_forces(axis, side, period, shear)))

    def static_forces(self, axis: int, side: int, period: float, shear: float) -> Array:
        influence, heights = self.dynamic.influence(axis), np.array(self._building.elevations)[self._levels]
        forces = self._mass(axis, side) @ influence * heights ** height_exponent(period)
        return np.asarray(forces * shear / (forces @ influence))

    def _mass(self, axis: int, side: int) -> Array:
        """With each rigid floor's centre of mass moved across the earthquake."""
        mass, position = self.dynamic.mass.copy(), {dof: i for i, dof in enumerate(self.dynamic.dofs)}
        for diaphragm in self._structure.diaphragms:
            master = self._structure.nodes[diaphragm.master]
            along, about = position[6 * master + axis], position[6 * master + 5]
            moved = np.eye(len(mass))
            moved[along, about] = side * eccentricity(diaphragm, axis)
            mass = moved.T @ mass @ moved
        return mass

    def _effects(self, values: Array) -> Effects:
        forces, drifts, shears = np.split(values, self._splits)
        return Effects(forces.reshape(-1, MIDDLE + 1), drifts, shears.reshape(-1, 2))
