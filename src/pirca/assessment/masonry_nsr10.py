"""Masonry walls under NSR-10, each at its effective strength (A.10.4.3)."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from pirca.assessment.analysis import Analysed
from pirca.assessment.masonry_e070 import section_values
from pirca.assessment.tasks import Task, Trial, fixed
from pirca.assessment.wall_forces import WallForces
from pirca.assessment.works.strengthened import with_overlay
from pirca.building.model import Pier
from pirca.building.plan import AXES
from pirca.codes import nsr10_masonry as code
from pirca.codes.e070 import STOREYS
from pirca.core.checks import Check, Where, worst
from pirca.core.working import Working
from pirca.mechanics.frame import N


def tasks(house: Analysed, walls: Mapping[Pier, WallForces]) -> Iterator[Task]:
    yield fixed(_density(house, walls))
    yield fixed(_height(house))
    for pier, wall in walls.items():
        yield wall.materials, partial(_wall, house, pier, wall)


def _density(house: Analysed, walls: Mapping[Pier, WallForces]) -> Iterator[Check]:
    building = house.building
    for name, direction in zip(AXES, house.seismic.directions, strict=True):
        for storey in (
            storey for storey, system in direction.by_storey.items() if system.endswith("masonry")
        ):
            counted = [
                w for w in walls.values() if w.where.storey == storey and w.is_confined and w.reaches_ground
            ]
            working = Working(
                code.DENSITY,
                A_m=sum(wall.section * wall.share(name) for wall in counted),
                A_p=house.floor_area(storey),
                N=len(building.heights) - storey + 1,
                A_a=building.spectrum.site.rock_pga,
            )
            yield Check(code.WALL_DENSITY, Where("", storey, name), working)


def _height(house: Analysed) -> Iterator[Check]:
    """Table A.3-1, with the hazard judged by Aa."""
    building, systems = house.building, {direction.system for direction in house.seismic.directions}
    aa, count = building.spectrum.site.rock_pga, len(building.heights)
    if "unconfined_masonry" in systems:
        most = 2 * (aa <= 0.05)
    elif "confined_masonry" in systems:
        most = 2 if aa > 0.2 else int((12 if aa > 0.1 else 18) * count / building.elevations[-1] + 1e-9)
    else:
        return
    limit = replace(STOREYS, clause="NSR-10, A.3-1")
    yield Check(limit, Where(), Working({}, N=count, N_max=most * (building.spectrum.category == "I")))


def _wall(house: Analysed, pier: Pier, wall: WallForces, trial: Trial) -> Iterator[Check]:
    gravity = house.gravity.forces[:, house.structure.members[pier][0], N]
    loads = [(float(gravity @ factors[:2]), factors[2]) for factors in house.concrete.combinations]
    shaken, height, panel = (
        [load for load, earthquake in loads if earthquake],
        pier.clear_height,
        max(pier.panels),
    )
    working = Working(
        code.WALL,
        **code.CONSTANTS,
        L=wall.length,
        L_w=max(
            wall.length - (wall.column.depth if wall.column and wall.is_confined else 0), wall.length / 2
        ),
        L_p=panel,
        t=wall.thickness,
        h=height,
        f_m=trial(wall.material).fm,
        phi_e=house.standing(pier),
        V_u=2 * wall.shear,
        M_u=2 * wall.moment,
        N_c=len(wall.columns),
    )
    yield Check(code.THICKNESS, wall.where, working)
    axial = working.extended({**code.AXIAL, "R_e": code.buckling(height / wall.thickness)}, P_u=max(loads)[0])
    yield Check(code.COMPRESSION, wall.where, axial)
    yield Check(
        code.SHEAR,
        wall.where,
        with_overlay(
            working.extended(P_u=house.structure.pressing(pier, min(shaken))),
            pier.overlay,
            "V_n",
            code.WALL["V_n"],
            1,
        ),
    )
    if not wall.is_confined:
        return
    yield Check(code.PANEL_LENGTH, wall.where, working)
    yield Check(
        code.CRUSHING,
        wall.where,
        working.extended(
            {**code.STRUT, "R_e": code.buckling((panel**2 + height**2) ** 0.5 / wall.thickness)}
        ),
    )
    column, where = (
        working.extended(code.COLUMN, **section_values(wall.column, trial)),
        replace(wall.where, element=f"{pier.id}/C"),
    )
    for limit in (
        code.COLUMN_TENSION,
        code.COLUMN_COMPRESSION,
        code.COLUMN_SHEAR,
        code.LEAST_STEEL,
        code.TIES,
    ):
        yield worst(
            Check(limit, where, column.extended(P_u=load), essential=True)
            for load in (min(shaken), max(shaken))
        )
    yield Check(
        code.BEAM_TENSION,
        wall.where,
        working.extended(code.RING_BEAM, **section_values(wall.beam, trial)),
        essential=True,
    )
