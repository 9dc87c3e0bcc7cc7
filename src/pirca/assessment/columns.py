"""Concrete columns and walls, on their interaction surface and in shear."""

from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np

from pirca.assessment.analysis import Analysed
from pirca.assessment.beams import flexural, in_shear
from pirca.assessment.concrete_sections import reinforced_column, reinforced_wall, wall_shear_strength
from pirca.assessment.masonry_e070 import section_values
from pirca.assessment.tasks import Task, Trial
from pirca.assessment.works import strengthened
from pirca.building.materials import Concrete
from pirca.building.model import Column, Part, Pier
from pirca.building.plan import AXES
from pirca.building.sections import ConcreteSection
from pirca.codes.concrete import COLUMN
from pirca.core.checks import Check, Where, worst
from pirca.core.working import Working
from pirca.mechanics.frame import FAR, MY, MZ, VY, VZ, Array, N
from pirca.mechanics.interaction import Reinforced, surface_of


def column_tasks(house: Analysed) -> Iterator[Task]:
    building = house.building
    for column in building.columns:
        if isinstance(column.section, ConcreteSection):
            yield (
                [column.section.material],
                partial(_column, house, column, column.section, demands_on(house, column)),
            )
    for pier in house.structure.piers:
        if isinstance(pier.material, Concrete):
            yield [pier.material], partial(_wall, house, pier, pier.material, demands_on(house, pier))


def demands_on(house: Analysed, part: Part, amplified: bool = False) -> Array:
    """A row of compression, My, Mz, Vy and Vz for each piece, end, combination and sense of the
    earthquake.
    """
    members, factors = house.structure.members[part], np.array(house.concrete.combinations)
    picked = [[N, MY, MZ, VY, VZ], [N, FAR + MY, FAR + MZ, VY, VZ]]
    still = np.tensordot(factors[:, :2], house.gravity.forces[:, members][..., picked], 1)
    still[..., 1:] = np.abs(still[..., 1:])
    cases = house.seismic.member_forces[:, members][..., picked] * house.seismic.sway_factor(part.storey)
    shaken = [
        case * (house.seismic.shear_factor(axis) if amplified else 1) for axis, case in enumerate(cases)
    ]
    rows = [
        still + np.multiply.outer(factors[:, 2], case * [sign, 1, 1, 1, 1])
        for case, sign in product(shaken, (1, -1))
    ]
    return np.reshape(rows, (-1, 5))


def _on_surface(house: Analysed, part: Part, section: Reinforced | None, demands: Array) -> Working:
    """For the worst row: its forces, and the nominal moment where its ray meets the surface."""
    if section is None:
        return Working({"M_r": "A_s"}, M_u=float(np.hypot(demands[:, 1], demands[:, 2]).max()))
    surface, gross = surface_of(section), section.fc * section.width * section.depth
    usage = surface.usage(demands)
    candidates = np.flatnonzero(usage >= usage.max() * 0.65 / 0.9)  # φ cannot promote the others
    points = demands[candidates] / usage[candidates, None]
    strains = surface.strain_near(points) if house.building.code == "nsr-10" else np.zeros(len(points))
    phis = [
        house.concrete.column_phi(point[0], strain, gross, surface.balanced_load)
        for point, strain in zip(points, strains, strict=True)
    ]
    at = int((usage[candidates] / phis).argmax())
    load, about_y, about_z = demands[candidates[at]].tolist()
    book = {**COLUMN, "M_r": "phi * phi_e * M_n", "M_n": "M_u / eta"}
    return Working(
        book,
        P_u=load,
        M_uy=about_y,
        M_uz=about_z,
        eta=float(usage[candidates[at]]),
        phi=phis[at],
        phi_e=house.standing(part),
    )


def _magnified(house: Analysed, column: Column, section: ConcreteSection, demands: Array) -> Array:
    """For a slender column's own bending, with k = 1, Cm = 1 and the code's least eccentricity."""
    found, height, profile = demands[:, :3].copy(), house.structure.clear_height(column), section.profile()
    load = found[:, 0].clip(0)
    for position, side, inertia in ((1, section.depth, profile.iy), (2, section.width, profile.iz)):
        if height / (0.3 * side) > 22:
            buckling = np.pi**2 * 0.25 * profile.e * inertia / height**2
            found[:, position] = np.maximum(found[:, position], load * (0.015 + 0.03 * side)) / (
                1 - load / (0.75 * buckling)
            ).clip(0.01)
    found[:, 1] = found[:, 1].clip(1e-3)  # so that a ratio of moments exists under axial load alone
    return found


def _column(
    house: Analysed, column: Column, section: ConcreteSection, demands: Array, trial: Trial
) -> Iterator[Check]:
    code, where, concrete = house.concrete, Where(column.id, column.storey), trial(section.material)
    reinforced = reinforced_column(section, strengthened.confined(section, concrete), code)
    yield Check(
        code.limit("column_interaction"),
        where,
        _on_surface(house, column, reinforced, _magnified(house, column, section, demands)),
        essential=True,
    )
    working = flexural(code, concrete, house.standing(column)).extended(
        {**COLUMN, **code.column}, **section_values(section, trial)
    )
    yield Check(
        code.limit("column_axial"),
        where,
        working.extended(P_u=float(demands[:, 0].max()), f_c=strengthened.confined(section, concrete).fc),
        essential=True,
    )
    inset, ties = section.cover + 0.015, section.ties
    # The shear is the same all the way up, so the widest spacing governs.
    working_sides = [
        working.extended(
            b=b,
            d_c=depth,
            d=depth - inset,
            P_u=float(demands[:, 0].min()),
            s=ties.spacing_within(np.inf) if ties else None,
        )
        for b, depth in ((section.depth, section.width), (section.width, section.depth))
    ]
    working_sides = [strengthened.in_shear(side, section, is_column=True) for side in working_sides]
    load, height, amplified = (
        float(demands[:, 0].max()),
        house.structure.clear_height(column),
        demands_on(house, column, True),
    )

    def shear(side: int) -> float:
        """No more than makes both ends yield."""
        yielding = 2 * _strongest(reinforced, load, bool(side)) / height if reinforced else np.inf
        return float(max(demands[:, 3 + side].max(), min(amplified[:, 3 + side].max(), yielding)))

    yield worst(
        in_shear(code, "column_shear", where, side.extended(V_u=shear(i)))
        for i, side in enumerate(working_sides)
    )
    if checks := list(_short_column(house, column, reinforced, working_sides, load)):
        yield worst(checks)
    yield from (
        Check(code.limit(name), where, working)
        for name in ("column_least_steel", "column_most_steel", "column_ties")
    )


def _strongest(section: Reinforced, load: float, about_y: bool) -> float:
    return max(section.moment_at(share * load, about_y) for share in (0.5, 1))


def _short_column(
    house: Analysed, column: Column, section: Reinforced | None, sides: list[Working], load: float
) -> Iterator[Check]:
    """Above a low infill, both ends of the free height may yield."""
    structure = house.structure
    for panel in (
        p
        for p in house.building.panels
        if p.role == "infill" and p.storey == column.storey and p.restrains_to
    ):
        if panel.line.holds(column.at):
            along_depth = abs(float(np.dot(panel.line.direction, column.across))) < 0.707
            moment = _strongest(section, load, along_depth) if section else None
            free = max(structure.clear_height(column) - (panel.restrains_to or 0), 0.1)
            working = sides[along_depth].extended({"V_u": "2 * M_n / h"}, M_n=moment, h=free)
            yield in_shear(house.concrete, "short_column_shear", Where(column.id, column.storey), working)


def _wall(house: Analysed, pier: Pier, concrete: Concrete, demands: Array, trial: Trial) -> Iterator[Check]:
    code, where, concrete = house.concrete, Where(pier.id, pier.storey, AXES[pier.line.axis]), trial(concrete)
    in_plane = demands[:, :3] * [1, 0, 1] + [0, 0, 1e-3]
    yield Check(
        code.limit("wall_interaction"),
        where,
        _on_surface(house, pier, reinforced_wall(pier, concrete, code), in_plane),
        essential=True,
    )
    shear = wall_shear_strength(pier, concrete, code, house.building.elevations[-1], house.standing(pier))
    yield Check(
        code.limit("wall_shear"), where, shear.extended(V_u=float(demands[:, 3].max())), essential=True
    )
    meshes = (
        Working({}, rho_req=least, rho=bars.area(1) / (bars.spacing * pier.thickness) if bars else None)
        for bars, least in ((pier.horizontal, 0.002), (pier.vertical, 0.0015))
    )
    yield worst(Check(code.limit("wall_web_steel"), where, mesh) for mesh in meshes)
