"""The structural system in each direction, from who takes the storey shear."""

from collections.abc import Mapping
from dataclasses import dataclass

from pirca.assessment.response import Response
from pirca.building.model import Column, Part
from pirca.building.sections import SteelSection
from pirca.building.structure import Structure
from pirca.codes.seismic_rules import RULES, System
from pirca.mechanics.frame import VY, VZ

_NOTICEABLE = 0.1  # of a storey's shear


@dataclass(frozen=True)
class Direction:
    system: System  # that of the storey with the lowest R0
    r0: float
    by_storey: Mapping[int, System]
    shares: Mapping[Part, float]  # of its storey's shear, for each pier and column

    @property
    def is_masonry(self) -> bool:
        return self.system.endswith("masonry")


def direction_of(structure: Structure, response: Response, axis: int) -> Direction:
    building, effects = structure.building, response.static(axis, 0, 0, 1)
    shares: dict[Part, float] = {}
    for part in structure.uprights:
        member = structure.members[part][0]
        along = abs(response.frame.axes[member, 1:, axis])
        shares[part] = float(effects.forces[member, [VY, VZ]] @ along / effects.shears[part.storey - 1, axis])
    by_storey = {storey: _system(structure, shares, storey, axis) for storey in building.storeys}
    ductility = ("DMI", "DMO", "DES").index(building.options.ductility)
    r0 = {system: RULES[building.code].reductions[system][ductility] for system in by_storey.values()}
    system = min(r0, key=r0.__getitem__)
    return Direction(system, min(building.options.r0 or r0[system], r0[system]), by_storey, shares)


def _system(structure: Structure, shares: Mapping[Part, float], storey: int, axis: int) -> System:
    confined, unconfined, concrete = (
        sum(shares[pier] for pier in structure.joints.piers[storey] if pier.role == role)
        for role in ("confined", "unconfined", "concrete")
    )
    if confined + unconfined >= _NOTICEABLE:
        return "unconfined_masonry" if unconfined > 0.5 else "confined_masonry"
    if any(brace.storey == storey and brace.line.axis == axis for brace in structure.building.braces):
        return "steel_braced"
    if concrete > 0.2:
        return "concrete_walls" if concrete >= 0.7 else "concrete_dual"
    in_steel = sum(
        share
        for part, share in shares.items()
        if part.storey == storey and isinstance(part, Column) and isinstance(part.section, SteelSection)
    )
    return "steel_frame" if in_steel >= _NOTICEABLE else "concrete_frame"


def drift_material(structure: Structure, storey: int, axis: int) -> str:
    """The material with the strictest limit among those that must follow the drift."""
    piers, columns = structure.joints.piers[storey], structure.joints.columns[storey]
    if any(pier.role != "concrete" and pier.line.axis == axis for pier in piers):
        return "masonry"
    return (
        "steel"
        if columns and not piers and all(isinstance(c.section, SteelSection) for c in columns)
        else "concrete"
    )
