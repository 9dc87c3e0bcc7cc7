"""The masonry of a modelled building: what either code asks of it, and what neither does but a
house needs.
"""

from collections.abc import Iterator
from functools import partial

import shapely

from pirca.assessment import masonry_nsr10
from pirca.assessment.analysis import Analysed
from pirca.assessment.concrete_sections import reinforced_wall, wall_shear_strength
from pirca.assessment.masonry_e070 import Lateral, MasonryHouse, site_factors
from pirca.assessment.tasks import Task, Trial, fixed
from pirca.assessment.wall_forces import WallForces, lowest_of, wall_forces
from pirca.building.loads import DEAD
from pirca.building.materials import Concrete, Masonry
from pirca.building.model import Panel, Pier
from pirca.building.plan import AXES, DOORWAY, Segment
from pirca.codes import e070, nsr10_masonry
from pirca.core.checks import Check, Limit, Where, worst
from pirca.core.messages import _
from pirca.core.working import Working
from pirca.mechanics.frame import MZ, VY, N

INFILL = Limit("infill_strength", _("Strength of the infill"), "FEMA 306, 8.3", "V_u", "V_r", confirmed=False)
SUPPORT = Limit(
    "wall_support", _("Support of a wall that stops short of the ground"), "E.070, 17", confirmed=False
)
_LEDGE = 0.3  # m of overhang that needs no support


def masonry_tasks(house: Analysed) -> Iterator[Task]:
    structure, building = house.structure, house.building
    walls = {
        pier: wall_forces(structure, pier, house.gravity, house.seismic.forces)
        for pier in structure.piers
        if pier.role != "concrete"
    }
    if walls:
        yield from (
            masonry_nsr10.tasks(house, walls)
            if building.code == "nsr-10"
            else _under_e070(house, walls).tasks()
        )
    for pier, wall in walls.items():
        yield [wall.material], partial(_bearing_wall, house, pier, wall)
    for panel in building.panels:
        yield [panel.material], partial(_panel, house, panel)
    yield fixed(_supports(house))
    if walls:
        yield fixed(_floors(house))


def _under_e070(house: Analysed, walls: dict[Pier, WallForces]) -> MasonryHouse:
    structure, building, storeys = house.structure, house.building, {}
    stiffest = max(wall.material.modulus for wall in walls.values())
    for axis, direction in enumerate(house.seismic.directions):
        for storey in (
            storey for storey, system in direction.by_storey.items() if system.endswith("masonry")
        ):
            strength = section = 0.0
            for pier in structure.joints.piers[storey]:
                if isinstance(pier.material, Concrete):
                    working, share = (
                        wall_shear_strength(pier, pier.material, house.concrete, building.elevations[-1], 1),
                        pier.line.direction[axis] ** 2,
                    )
                    in_shear = working.get("V_r") or working.extended(rho_h=0)["V_r"]
                    strength += share * min(in_shear, _shear_at_yield(house, pier, pier.material))
                    section += share * pier.line.length * pier.thickness * pier.material.modulus / stiffest
            storeys[storey, AXES[axis]] = Lateral(
                float(house.seismic.storey_shears[storey - 1, axis]), strength, section
            )
    lowest = {wall: walls.get(lowest_of(structure, pier), wall) for pier, wall in walls.items()}
    return MasonryHouse(
        list(walls.values()), lowest, storeys, len(building.heights), building.spectrum, house.typical_area
    )


def _shear_at_yield(house: Analysed, pier: Pier, concrete: Concrete) -> float:
    """Of a concrete wall, in flexure. Without its bars it counts for nothing."""
    member, section = house.structure.members[pier][0], reinforced_wall(pier, concrete, house.concrete)
    shear, moment = house.seismic.member_forces[:, member].max(axis=0)[[VY, MZ]].tolist()
    load = house.structure.pressing(pier, 0.9 * float(house.gravity.forces[DEAD, member, N]))
    return float(section.moment_at(load, False) * shear / max(moment, 1)) if section else 0


def _bearing_wall(house: Analysed, pier: Pier, wall: WallForces, trial: Trial) -> Iterator[Check]:
    structure, masonry, line = house.structure, trial(wall.material), pier.line
    working, dead = wall.working(masonry), float(house.gravity.forces[DEAD, structure.members[pier][0], N])
    if house.seismic.is_overloaded(pier, line.axis):
        yield Check(e070.REDUNDANCY, wall.where, working.extended({"V_u": "1.25 * V_e"}))
    if not wall.is_confined:
        rocking = working.extended(e070.ROCKING, P=0.9 * dead, M_u=2 * wall.moment, phi_e=house.standing())
        yield Check(e070.OVERTURNING, wall.where, rocking)
        is_main = house.seismic.directions[line.axis].shares[pier] >= 0.1 or _is_outer(
            house, line, pier.storey
        )
        if house.building.code != "nsr-10":
            yield Check(e070.CONFINEMENT, wall.where, Working({}, rho_req=float(is_main), rho=0))
    if (
        wall.is_confined
        and pier.thickness >= pier.clear_height / 20 - 1e-9
        and working["L_p"] <= working["L_max"] + 1e-9
    ):
        yield Check(e070.BENDING, wall.where, working.extended(e070.OUT_OF_PLANE, f_b=0))  # exempt
        return
    is_held = bool(pier.beam) or structure.nodes[structure.joints.tops[pier]] in structure.diaphragm_of
    others = [other.line for other in structure.joints.piers[pier.storey] if other.line.alignment(line) < 0.9]
    sides = (
        2
        if wall.is_confined
        else sum(any(other.holds(end) for other in others) for end in (line.start, line.end))
    )
    face = face_load(
        house,
        pier,
        masonry,
        e070.panel_moment(max(pier.panels), pier.clear_height, top=is_held, sides=sides),
        is_held,
    )
    face = face.extended(
        sigma_d=(dead - pier.weight / 2) / (line.length * pier.thickness),
        sigma=working["sigma"],
        F_a=max(working["F_a"], 0),
        eta_max=1,
    )
    yield worst(Check(limit, wall.where, face) for limit in (e070.BEARING_TENSION, e070.BEARING_COMPRESSION))


def _panel(house: Analysed, panel: Panel, trial: Trial) -> Iterator[Check]:
    where, masonry = Where(panel.id, panel.storey, AXES[panel.line.axis]), trial(panel.material)
    moment = e070.panel_moment(
        panel.posts.spacing if panel.posts else panel.line.length,
        panel.height,
        top=panel.held_on_top,
        sides=panel.held_sides,
    )
    yield Check(e070.BENDING, where, face_load(house, panel, masonry, moment, panel.held_on_top))
    if (strut := house.structure.struts.get(panel)) and house.building.options.infills != "without":
        members = house.structure.members[panel]
        level = [float(1 - house.loads.frame.axes[member, 0, 2] ** 2) ** 0.5 for member in members]
        shear = float((house.seismic.forces[:, members, N] @ level).max())
        yield Check(INFILL, where, Working({}, V_u=shear, V_r=house.standing() * strut.strength(masonry.fm)))


def face_load(
    house: Analysed, wall: Pier | Panel, masonry: Masonry, moment: tuple[float, float], is_held: bool
) -> Working:
    building = house.building
    is_exposed = wall.role == "parapet" or _is_outer(house, wall.line, wall.storey)
    working = Working(
        e070.OUT_OF_PLANE,
        **e070.CONSTANTS,
        **site_factors(building.spectrum),
        C_1=e070.C1_OUTSIDE if is_exposed else e070.C1_INSIDE,
        gamma=masonry.weight,
        f_m=masonry.fm,
        t=wall.thickness,
        t_g=wall.thickness + wall.plaster + (wall.overlay.weight / masonry.weight if wall.overlay else 0),
        m=moment[0],
        a_p=moment[1],
    )
    if (overlay := wall.overlay) and overlay.faces == 2:
        # Whichever face is stretched is reinforced, and works at half of its strength.
        working = working.extended(
            {"f_t": "1.5 * kgf_cm2 + 6 * 0.5 * 0.9 * T / (t * L)"}, T=overlay.tension, L=1
        )
    if building.code != "nsr-10":
        return working
    return working.extended(
        nsr10_masonry.FACE_LOAD,
        S_a=building.spectrum.plateau,
        C_1=nsr10_masonry.C1_HELD if is_held else nsr10_masonry.C1_CANTILEVER,
    )


def _is_outer(house: Analysed, line: Segment, storey: int) -> bool:
    return not shapely.contains_xy(house.interiors[storey], *line.middle)


def _floors(house: Analysed) -> Iterator[Check]:
    building = house.building
    walled = {pier.storey for pier in building.piers if pier.role != "concrete"}
    for storey in sorted(walled & {floor.storey for floor in building.floors if not floor.is_rigid}):
        reason = _(
            "Under a flexible floor the ring beams hold the walls across their plane. Pirca does not check "
            "them for that."
        )
        yield Check(e070.BENDING, Where("", storey), reason=reason)
        if building.code != "nsr-10":
            yield Check(
                e070.RIGID_FLOOR, Where("", storey), Working({}, N=len(building.heights), N_max=storey)
            )


def _supports(house: Analysed) -> Iterator[Check]:
    joints = house.structure.joints
    for pier in house.building.piers:
        where = Where(pier.id, pier.storey, AXES[pier.line.axis])
        if pier in joints.on_slab:
            reason = _(
                "It stands on the bare slab, so it was taken only as weight. Shaking it would load that slab."
            )
            yield Check(SUPPORT, where, reason=reason, essential=True)
        elif pier.storey > 1 and not joints.below[pier]:
            reason = _(
                "The stretch of beam under it moves with it in the model, so that stretch's own forces are "
                "not known."
            )
            yield Check(SUPPORT, where, reason=reason, essential=True)
        elif (
            pier.storey > 1 and (gaps := joints.unsupported(pier)) and (gaps[0] > _LEDGE or gaps[1] > DOORWAY)
        ):
            reason = _(
                "Part of it overhangs or spans an opening. The model takes that part as rigid, and leaves "
                "its weight off the beam under it."
            )
            yield Check(SUPPORT, where, reason=reason, essential=True)
