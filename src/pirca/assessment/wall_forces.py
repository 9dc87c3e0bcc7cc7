"""A masonry wall in one storey with its forces, whether from the model or from a table."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pirca.assessment.works.strengthened import with_overlay
from pirca.building.gravity import Gravity
from pirca.building.materials import Masonry, Material
from pirca.building.model import Pier
from pirca.building.plan import AXES
from pirca.building.sections import ConcreteSection, Overlay
from pirca.building.structure import Structure
from pirca.codes import e070
from pirca.core.checks import Where
from pirca.core.working import Working
from pirca.mechanics.frame import FAR, MZ, VY, Array, N


@dataclass(frozen=True, eq=False)
class WallForces:
    where: Where
    material: Masonry
    length: float
    thickness: float
    height: float | None  # clear
    is_confined: bool
    gravity: float  # Pg
    service: float | None  # Pm
    shear: float  # in the moderate earthquake
    moment: float
    columns: Sequence[float] = ()  # how far along it each is
    crossed: Sequence[bool] = ()  # whether a cross wall meets each
    column: ConcreteSection | None = None
    beam: ConcreteSection | None = None
    joint_steel: float = 0  # ratio
    alignment: float = 1  # cos² with its axis
    reaches_ground: bool = True
    overlay: Overlay | None = None

    @property
    def counts(self) -> bool:
        """Against lateral load, under E.070's article 17."""
        return self.is_confined and self.reaches_ground and round(self.length, 6) >= e070.SHORTEST_WALL

    @property
    def materials(self) -> list[Material]:
        return [self.material, *(section.material for section in (self.column, self.beam) if section)]

    def share(self, direction: str) -> float:
        return self.alignment if direction == self.where.direction else 1 - self.alignment

    def working(self, masonry: Masonry) -> Working:
        bare = Working(
            e070.WALL,
            **e070.CONSTANTS,
            L=self.length,
            t=self.thickness,
            h=self.height,
            f_m=masonry.fm,
            v_m=masonry.vm,
            k_m=0.35 if masonry.unit == "sand-lime" else 0.5,
            P_g=self.gravity,
            P_m=self.gravity if self.service is None else self.service,
            # The formulas divide by these; without a moment α is 1, and without a shear f is 3.
            V_e=max(self.shear, 1e-9),
            M_e=max(self.moment, 1e-12),
            L_p=float(np.diff(self.columns).max()) if len(self.columns) > 1 else None,
        )
        return with_overlay(bare, self.overlay, "V_m", e070.WALL["V_m"])

    @property
    def section(self) -> float:
        """For wall density. An overlay counts as the masonry that would be as strong."""
        gain = (working := self.working(self.material))["V_m"] / working["V_b"] if self.overlay else 1
        return self.length * self.thickness * gain


def wall_forces(structure: Structure, pier: Pier, gravity: Gravity, earthquake: Array) -> WallForces:
    """`earthquake` is the severe one, by case, member and end force."""
    if not isinstance(pier.material, Masonry):
        raise TypeError(pier.id)
    member, joints, line = structure.members[pier][0], structure.joints, pier.line
    dead, live = gravity.forces[:, member, N]
    forces = max(earthquake[:, member], key=lambda forces: forces[VY]) / 2
    crossings = (
        [
            at
            for other in joints.piers[pier.storey]
            if other is not pier and (at := line.crossing(other.line)) is not None
        ]
        if pier.columns
        else []
    )
    return WallForces(
        Where(pier.id, pier.storey, AXES[line.axis]),
        pier.material,
        line.length,
        pier.thickness,
        pier.clear_height,
        pier.role == "confined",
        structure.pressing(pier, float(dead + 0.25 * live)),
        float(dead + live),
        float(forces[VY]),
        float(max(forces[MZ], forces[FAR + MZ])),
        pier.columns,
        [any(abs(at - other) < 0.15 for other in crossings) for at in pier.columns],
        pier.column,
        pier.beam,
        (
            (pier.horizontal.area(1) / pier.horizontal.spacing if pier.horizontal else 0)
            + (pier.overlay.steel if pier.overlay else 0)
        )
        / pier.thickness,
        line.direction[line.axis] ** 2,
        lowest_of(structure, pier).storey == 1,
        pier.overlay,
    )


def lowest_of(structure: Structure, pier: Pier) -> Pier:
    while below := structure.joints.below[pier]:
        pier = below[0]
    return pier
