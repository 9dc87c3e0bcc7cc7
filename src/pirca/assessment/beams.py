"""Concrete beams and slabs, in flexure and shear."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import shapely

from pirca.assessment.analysis import Analysed
from pirca.assessment.masonry_e070 import section_values
from pirca.assessment.response import MIDDLE
from pirca.assessment.tasks import Task, Trial, fixed
from pirca.building.materials import Concrete
from pirca.building.model import Beam, Floor
from pirca.building.plan import AXES
from pirca.building.sections import ConcreteSection, Slab
from pirca.building.takedown import points_along
from pirca.codes.concrete import SOLID_SLAB, ConcreteCode
from pirca.core.checks import Check, Where, worst
from pirca.core.messages import _
from pirca.core.working import Working
from pirca.mechanics.frame import FAR, MY, STATIONS, VZ, Array, T, along_member

_SLAB = {"M_u": "m * w_u * b_s * L ** 2 + m_p * P_u * L", "V_u": "k_v * w_u * b_s * L + P_u"}


def flexural(code: ConcreteCode, concrete: Concrete, standing: float) -> Working:
    strengths = {
        "f_c": concrete.fc,
        "f_y": concrete.fy,
        "f_yt": concrete.fy_ties,
        "beta_1": code.beta(concrete.fc),
    }
    return Working(code.beam, **code.constants, **strengths, phi_e=standing, k_j=1)


def in_shear(code: ConcreteCode, name: str, where: Where, working: Working) -> Check:
    """Unknown ties do not matter where the concrete alone is enough."""
    check = Check(code.limit(name), where, working, essential=True)
    if check.verdict == "not_checked":
        bare = Check(check.limit, where, working.extended(V_s=0))
        return bare if bare.verdict == "pass" else check
    return check


def beam_tasks(house: Analysed) -> Iterator[Task]:
    for beam in house.building.beams:
        if isinstance(beam.section, ConcreteSection):
            yield [beam.section.material], partial(_beam, house, beam, beam.section, *_envelopes(house, beam))
    for floor in house.building.floors:
        where = Where(floor.id, floor.storey, None if floor.span is None else AXES[floor.span])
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


def _envelopes(house: Analysed, beam: Beam) -> tuple[float, float, Array, float]:
    """The largest sagging and hogging moments, the shear at each station, and the torsion."""
    member = house.structure.members[beam][0]
    length, factors = house.loads.frame.lengths[member], np.array(house.concrete.combinations)
    cases = [
        along_member(house.gravity.forces[case, member], house.loads.on_members[case, member], length)
        for case in (0, 1)
    ]
    shears, moments = (factors[:, :2] @ values for values in zip(*cases, strict=True))
    earthquake, share = (
        house.seismic.member_forces[:, member].max(axis=0) * house.seismic.sway_factor(beam.storey),
        factors[:, 2:],
    )
    swing = share * np.interp(STATIONS, (0, 0.5, 1), earthquake[[MY, MIDDLE, FAR + MY]])
    torsion = np.abs(factors[:, :2] @ house.gravity.forces[:, member, T]) + share[:, 0] * earthquake[T]
    sagging, hogging = (float((sign * moments + swing).max().clip(0)) for sign in (1, -1))
    return sagging, hogging, (np.abs(shears) + share * earthquake[VZ]).max(axis=0), float(torsion.max())


def _beam(
    house: Analysed,
    beam: Beam,
    section: ConcreteSection,
    sagging: float,
    hogging: float,
    shears: Array,
    torsion: float,
    trial: Trial,
) -> Iterator[Check]:
    code, where, ties = house.concrete, Where(beam.id, beam.storey, AXES[beam.line.axis]), section.ties
    concrete = trial(section.material)
    common = flexural(code, concrete, house.standing).extended(
        **section_values(section, trial), b_f=section.width
    )
    faces = [
        common.extended(
            M_u=moment,
            A_s=bars.area if bars else None,
            d=section.effective_depth(bars) if bars else section.depth - section.cover - 0.02,
        )
        for bars, moment in zip(section.faces, (hogging, sagging), strict=True)
    ]
    for name in ("beam_flexure", "beam_least_steel", "beam_most_steel"):
        yield worst(Check(code.limit(name), where, face, essential=True) for face in faces)
    web, length = min(faces, key=lambda face: face["d"]), beam.line.length
    # The largest shear under each spacing of the stirrups.
    spacings = [ties.spacing_within(min(at, 1 - at) * length + web["d"]) if ties else None for at in STATIONS]
    largest = {spacing: float(shears[[each == spacing for each in spacings]].max()) for spacing in spacings}
    yield worst(
        in_shear(code, "beam_shear", where, web.extended(s=spacing, V_u=shear))
        for spacing, shear in largest.items()
    )
    yield Check(
        code.limit("beam_ties"),
        where,
        web.extended(s=ties.spacing_within(2 * section.depth) if ties else None),
    )
    if torsion > code.constants["phi_v"] * 0.083 * (concrete.fc * 1e6) ** 0.5 * section.area**2 / (
        2 * (section.width + section.depth)
    ):
        yield Check(
            code.limit("beam_torsion"),
            where,
            reason=_("Its torsion is too large to ignore, and Pirca does not check torsion."),
        )


def _slab_cases(
    house: Analysed, floor: Floor, slab: Slab
) -> tuple[list[tuple[bool, dict[str, float]]], bool]:
    """Whether each case sags, with its load, span and coefficients; and whether part of the floor
    spans nowhere.
    """
    level, factors = house.loads.levels[floor.storey], house.concrete.combinations
    spans = level.supports.spans(house.loads.cells[floor].points, floor.span)
    in_span = on_overhang = lever = 0.0
    for line, weight in level.standing:
        points = points_along(line)
        points = points[shapely.dwithin(floor.shape, shapely.points(points), 0.05)]
        if len(points) and not any(line.overlap(other, 0.15) for other in level.supports.lines):
            found, load = (
                level.supports.spans(points, floor.span),
                factors[0][0] * weight / line.length * slab.strip,
            )
            in_span = max(in_span, load * bool(found.span.any()))
            if load * found.arm.max() > on_overhang * lever:
                on_overhang, lever = load, float(found.arm.max())
    loads = {
        "w_u": max(dead * floor.dead + live * floor.live for dead, live, _earthquake in factors),
        "b_s": slab.strip,
    }
    simple, continuous = (
        float(spans.span[spans.is_continuous == side].max(initial=0)) for side in (False, True)
    )
    overhang = float(spans.overhang.max())
    cases = [
        (True, simple, 1 / 8, 1 / 4, 0.5, in_span),
        (True, continuous, 1 / 11, 1 / 5, 0.575, in_span),
        (False, continuous, 1 / 9, 3 / 16, 0.575, in_span),
        (False, overhang, 1 / 2, lever / (overhang or 1), 1, on_overhang),
    ]
    names = ("L", "m", "m_p", "k_v", "P_u")
    return [
        (sags, loads | dict(zip(names, values, strict=True))) for sags, *values in cases if values[0]
    ], bool(spans.is_unsupported.any())


def _slab(
    house: Analysed,
    where: Where,
    slab: Slab,
    cases: list[tuple[bool, dict[str, float]]],
    is_partial: bool,
    trial: Trial,
) -> Iterator[Check]:
    code, workings = house.concrete, []
    common = flexural(code, trial(slab.material), house.standing).extended(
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
        "Part of this floor has no wall or beam along its span. Pirca does not check slabs that rest on "
        "columns alone."
    )
    for name in ("slab_flexure", "slab_shear", "slab_least_steel"):
        checks = [Check(code.limit(name), where, working) for working in workings]
        yield worst([*checks, *[Check(code.limit(name), where, reason=reason)] * (is_partial or not checks)])
