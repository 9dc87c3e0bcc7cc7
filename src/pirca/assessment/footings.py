"""Strip and pad footings: the pressure on the soil, and the plain concrete of a strip."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

from pirca.assessment.analysis import Analysed
from pirca.assessment.tasks import Task, Trial
from pirca.building.model import Building, Column, Pier
from pirca.building.plan import AXES
from pirca.building.sections import Footing
from pirca.codes.foundations import bearing_capacity
from pirca.core.checks import Check, Where, worst
from pirca.core.messages import _
from pirca.core.units import GRAVITY
from pirca.core.working import Working
from pirca.mechanics.frame import MY, MZ, VY, VZ, N

FILL_WEIGHT = 2100 * GRAVITY  # the mean of concrete and soil
_PRESSURE = {"P_t": "P + gamma * h_f * B * L", "q": "k_1 * k_2 * P_t / (B * L)", "q_r": "k_e * q_a"}


def footing_tasks(house: Analysed) -> Iterator[Task]:
    for part in (
        part for part in house.structure.uprights if part.storey == 1 and not _has_new_footing(part)
    ):
        yield (
            [part.footing.material] if part.footing and part.footing.material else (),
            partial(_footing, house, part),
        )


def _has_new_footing(part: Pier | Column) -> bool:
    return part.is_new or bool(part.footing and part.footing.line)


def allowable(building: Building, depth: float, width: float, length: float) -> float | None:
    """The file's pressure, or else the ground's bearing capacity."""
    if building.bearing or not (ground := building.ground):
        return building.bearing
    return bearing_capacity(ground.cohesion, ground.friction_angle, ground.weight, depth, width, length)


def bearing(load: float, along: float, across: float, length: float, width: float, depth: float) -> Working:
    """Linear, with no tension. With moments both ways the two peaks are multiplied, which errs on
    the safe side.
    """
    own = FILL_WEIGHT * depth * width * length
    load, book = max(load, 1 - own), dict(_PRESSURE)
    for symbol, moment, side, value in (
        ("k_1", "M_1", "L", along / length),
        ("k_2", "M_2", "B", across / width),
    ):
        is_inside = value <= (load + own) / 6
        book[symbol] = (
            f"1 + 6 * {moment} / (P_t * {side})"
            if is_inside
            else f"4 / (3 * max(1 - 2 * {moment} / (P_t * {side}), 0))"
        )
    return Working(book, P=load, M_1=along, M_2=across, L=length, B=width, h_f=depth, gamma=FILL_WEIGHT)


def _footing(house: Analysed, part: Pier | Column, trial: Trial) -> Iterator[Check]:
    code, footing, member = house.concrete, part.footing, house.structure.members[part][0]
    where = Where(part.id, 1, AXES[part.line.axis] if isinstance(part, Pier) else None)
    if footing is None:
        yield Check(code.limit("soil_pressure"), where, reason=_("The file gives it no footing."))
        return
    # Local y runs along a wall, and along a column's width.
    sides = (
        (footing.length or part.line.length, footing.width)
        if isinstance(part, Pier)
        else (footing.width, footing.length or footing.width)
    )
    is_pad = isinstance(part, Column)
    checks = []
    for (dead, live, share), shaken, sign in product(
        code.service, house.seismic.member_forces[:, member], (1, -1)
    ):
        still = np.array([dead, live]) @ house.gravity.forces[:, member]
        moments = (abs(still[[MZ, MY]]) + share * (shaken[[MZ, MY]] + footing.depth * shaken[[VY, VZ]])) * [
            1,
            is_pad,
        ]
        along, across = moments.tolist()
        working = bearing(float(still[N] + sign * share * shaken[N]), along, across, *sides, footing.depth)
        checks.append(
            Check(
                code.limit("soil_pressure"),
                where,
                working.extended(
                    q_a=allowable(house.building, footing.depth, *sides),
                    k_e=code.soil_increase if share else 1,
                ),
            )
        )
    yield max(checks, key=lambda check: check.ratio or check.demand or 0)
    yield _strength(house, part, footing, where, trial)


def _strength(house: Analysed, part: Pier | Column, footing: Footing, where: Where, trial: Trial) -> Check:
    code, limit = house.concrete, house.concrete.limit("footing_strength")
    if isinstance(part, Column) or footing.length:
        return Check(limit, where, reason=_("Pirca does not check a pad's bars or its punching."))
    if not (footing.height and footing.material):
        return Check(
            limit, where, reason=_("Give [footings.{name}] its “height” and “material”.", name=footing.name)
        )
    loads = np.array(code.combinations)[:, :2] @ house.gravity.forces[:, house.structure.members[part][0], N]
    working = Working(
        code.plain,
        **code.constants,
        q_u=float(loads.max()) / (footing.width * part.line.length),
        b=1,
        v=max(footing.width - part.thickness, 0) / 2,
        h_e=footing.height - 0.05,
        f_c=trial(footing.material).fc,
        phi_e=house.standing(),
    )
    return worst(
        [Check(limit, where, working), Check(replace(limit, demand="V_u", capacity="V_r"), where, working)]
    )
