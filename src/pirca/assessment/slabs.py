"""Joist and solid slabs, one way, by moment coefficients."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

import shapely

from pirca.assessment.analysis import Analysed
from pirca.assessment.beams import flexural
from pirca.assessment.tasks import Task, Trial, fixed
from pirca.building.model import Floor
from pirca.building.plan import AXES
from pirca.building.sections import Slab
from pirca.building.takedown import points_along
from pirca.codes.concrete import SOLID_SLAB
from pirca.core.checks import Check, Limit, Where, worst
from pirca.core.messages import _

_SLAB = {"M_u": "m * w_u * b_s * L ** 2 + m_p * P_u * L", "V_u": "k_v * w_u * b_s * L + P_u"}
_SUPPORT = Limit("floor_support", _("Support of the floor"), "E.020")
_FAR = 1.5 + 1e-6  # m
_SPREAD = 1.2  # m of slab, or three joists, under a wall that runs along the span


def slab_tasks(house: Analysed) -> Iterator[Task]:
    for floor in house.building.floors:
        where = Where(floor.id, floor.storey, None if floor.span is None else AXES[floor.span])
        yield fixed(_support(house, floor, where))
        if floor.slab:
            yield (
                [floor.slab.material],
                partial(_slab, house, where, floor.slab, *_slab_cases(house, floor, floor.slab)),
            )
        else:
            check = Check(
                house.concrete.limit("slab_flexure"),
                where,
                reason=_("The file describes no slab for this floor."),
            )
            yield fixed([check])


def _support(house: Analysed, floor: Floor, where: Where) -> Iterator[Check]:
    supports = house.loads.levels[floor.storey].supports
    points = [*supports.points, *(end for line in supports.lines for end in (line.start, line.end))]
    if not shapely.MultiPoint(points).convex_hull.buffer(_FAR).covers(floor.shape) and not _spans_everywhere(
        house, floor
    ):
        reason = _(
            "Part of this floor lies over 1.5 m beyond its supports. Check the outline, or describe the "
            "beams or the slab that carry it."
        )
        yield Check(_SUPPORT, where, reason=reason, essential=True)


def _spans_everywhere(house: Analysed, floor: Floor) -> bool:
    supports, points = house.loads.levels[floor.storey].supports, house.loads.cells[floor].points
    return bool(floor.slab) and not supports.spans(points, floor.span).is_unsupported.any()


def _slab_cases(
    house: Analysed, floor: Floor, slab: Slab
) -> tuple[list[tuple[bool, dict[str, float]]], bool]:
    """Whether each case sags, with its load, span and coefficients; and whether part of the floor
    spans nowhere.
    """
    level, factors = house.loads.levels[floor.storey], house.concrete.combinations
    spans = level.supports.spans(house.loads.cells[floor].points, floor.span)
    across, along, on_overhang, lever = _walls_on(house, floor)
    dead_factor = factors[0][0]
    in_span, on_overhang = (dead_factor * load * slab.strip for load in (across, on_overhang))
    load = max(dead * (floor.dead + along) + live * floor.live for dead, live, _earthquake in factors)
    shaken = house.seismic.vertical * (floor.dead + 0.25 * floor.live)
    overhanging = max(dead * floor.dead + live * floor.live + share * shaken for dead, live, share in factors)
    simple, continuous = (
        float(spans.span[spans.is_continuous == side].max(initial=0)) for side in (False, True)
    )
    overhang = float(spans.overhang.max())
    cases = [
        (True, simple, 1 / 8, 1 / 4, 0.5, in_span, load),
        (True, continuous, 1 / 11, 1 / 5, 0.575, in_span, load),
        (False, continuous, 1 / 9, 3 / 16, 0.575, in_span, load),
        (False, overhang, 1 / 2, lever / (overhang or 1), 1, on_overhang, overhanging),
    ]
    names = ("L", "m", "m_p", "k_v", "P_u", "w_u")
    return [
        (sags, {"b_s": slab.strip} | dict(zip(names, values, strict=True)))
        for sags, *values in cases
        if values[0]
    ], bool(spans.is_unsupported.any())


def _walls_on(house: Analysed, floor: Floor) -> tuple[float, float, float, float]:
    """The worst that stand on it: per metre across a span, per m² along one, and per metre on an
    overhang, with its arm.
    """
    level, along, on_overhang, lever = house.loads.levels[floor.storey], 0.0, 0.0, 0.0
    across: dict[tuple[int, int], dict[float, float]] = defaultdict(dict)  # by span, and place along it
    for line, weight in level.standing:
        points = points_along(line)
        points = points[shapely.dwithin(floor.shape, shapely.points(points), 0.05)]
        if not len(points) or any(line.overlap(other, 0.15) for other in level.supports.lines):
            continue
        found, load = level.supports.spans(points, floor.span), weight / line.length
        for axis, start, span in {
            each for each in zip(found.axis, found.start, found.span.round(2), strict=True) if each[2]
        }:
            if line.axis == axis:
                along = max(along, load / _SPREAD * min(2 * line.length / span, 1))
            else:
                across[axis, start][round(line.middle[axis], 1)] = load
        if load * found.arm.max() > on_overhang * lever:
            on_overhang, lever = load, float(found.arm.max())
    return max((sum(loads.values()) for loads in across.values()), default=0), along, on_overhang, lever


def _slab(
    house: Analysed,
    where: Where,
    slab: Slab,
    cases: list[tuple[bool, dict[str, float]]],
    is_partial: bool,
    trial: Trial,
) -> Iterator[Check]:
    code, workings = house.concrete, []
    common = flexural(code, trial(slab.material), house.standing()).extended(
        _SLAB | ({} if slab.is_joist else dict(SOLID_SLAB))
    )
    for sags, values in cases:
        area, depth = (slab.bottom if sags else slab.top) or (None, slab.thickness - 0.03)
        sizes = {
            "b": slab.web,
            "b_f": slab.strip if sags else slab.web,
            "d_c": slab.thickness,
            "k_j": 1.1 if slab.is_joist else 1,
        }
        workings.append(common.extended(**values, **sizes, A_s=area, d=depth, V_s=0))
    reason = _(
        "Part of this floor meets no wall or beam along its span, and Pirca checks slabs only one way."
    )
    for name in ("slab_flexure", "slab_shear", "slab_least_steel"):
        checks = [Check(code.limit(name), where, working) for working in workings]
        yield worst(
            [
                *checks,
                *[Check(code.limit(name), where, reason=reason, essential=True)] * (is_partial or not checks),
            ]
        )
