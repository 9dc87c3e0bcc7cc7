"""Each storey's lateral strength, roughly, to tell a weak storey."""

from pirca.assessment.concrete_sections import reinforced_column, wall_shear_strength
from pirca.assessment.wall_forces import wall_forces
from pirca.building.gravity import Gravity
from pirca.building.materials import Concrete
from pirca.building.model import Column, Pier
from pirca.building.sections import SteelSection
from pirca.building.structure import Structure
from pirca.codes.concrete import concrete_code
from pirca.mechanics.frame import N


def storey_strengths(structure: Structure, gravity: Gravity, axis: int) -> list[float | None]:
    """None where a member's reinforcement is not known."""
    building = structure.building
    code, found = concrete_code(building.code), []

    def of_pier(pier: Pier) -> float | None:
        if isinstance(pier.material, Concrete):
            strength = wall_shear_strength(pier, pier.material, code, building.elevations[-1], 1).get("V_r")
        else:
            # With α from the pier's own shape, so that storeys built alike are alike.
            wall = wall_forces(structure, pier, gravity, gravity.forces).working(pier.material)
            strength = wall.extended(V_e=1, M_e=pier.clear_height)["V_m"]
        return strength and strength * pier.line.direction[axis] ** 2

    def of_column(column: Column) -> float | None:
        section, load = column.section, float(gravity.forces[:, structure.members[column][0], N] @ [1, 0.25])
        if isinstance(section, SteelSection):
            moments = [modulus * section.material.fy for modulus in section.plastic_moduli]
        elif reinforced := reinforced_column(section, section.material, code):
            moments = [reinforced.moment_at(load, about_y) for about_y in (True, False)]
        else:
            return None
        along_width = column.across[axis] ** 2
        return (
            2 * (moments[1] * along_width + moments[0] * (1 - along_width)) / structure.clear_height(column)
        )

    for storey in building.storeys:
        parts = [
            *map(of_pier, structure.joints.piers[storey]),
            *map(of_column, structure.joints.columns[storey]),
        ]
        parts += [
            strut.strength(p.material.fm) * p.line.direction[axis] ** 2
            for p, strut in structure.struts.items()
            if p.storey == storey
        ]
        # Half of a brace's yield force allows for the one that buckles.
        parts += [
            b.section.area * b.section.material.fy / 2 * b.line.direction[axis] ** 2
            for b in building.braces
            if b.storey == storey and isinstance(b.section, SteelSection)
        ]
        found.append(None if None in parts else sum(filter(None, parts)))
    return found
