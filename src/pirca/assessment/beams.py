"""Concrete beams, in flexure and shear."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from pirca.assessment.analysis import Analysed
from pirca.assessment.masonry_e070 import section_values
from pirca.assessment.response import MIDDLE
from pirca.assessment.tasks import Task, Trial
from pirca.assessment.works import strengthened
from pirca.building.materials import Concrete
from pirca.building.model import Beam
from pirca.building.plan import AXES
from pirca.building.sections import ConcreteSection
from pirca.codes.concrete import ConcreteCode
from pirca.core.checks import Check, Where, worst
from pirca.core.messages import _
from pirca.core.working import Working
from pirca.mechanics.frame import FAR, MY, STATIONS, VZ, Array, T, along_member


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
    if (working.get("s") or 0) > working["d"]:
        working = working.extended(V_s=0)  # a crack can pass between two ties
    check = Check(code.limit(name), where, working, essential=True)
    if check.verdict == "not_checked":
        bare = Check(check.limit, where, working.extended(V_s=0))
        return bare if bare.verdict == "pass" else check
    return check


def beam_tasks(house: Analysed) -> Iterator[Task]:
    for beam in house.building.beams:
        if isinstance(beam.section, ConcreteSection):
            yield [beam.section.material], partial(_beam, house, beam, beam.section, envelope(house, beam))


@dataclass(frozen=True)
class Envelope:
    sagging: float
    sagging_at_ends: float
    hogging: float
    torsion: float
    # At each station: under the combinations, with the earthquake amplified, and under its gravity alone.
    shears: Array
    amplified: Array
    still: Array
    sustained: float  # sagging, under 1.1 D + 0.75 L


def envelope(house: Analysed, beam: Beam) -> Envelope:
    member, seismic = house.structure.members[beam][0], house.seismic
    length, factors = house.loads.frame.lengths[member], np.array(house.concrete.combinations)
    share, gravity = factors[:, 2:], factors[:, :2]
    if beam.may_overhang:
        gravity = gravity + share * seismic.vertical * np.array([1, 0.25])
    cases = [
        along_member(house.gravity.forces[case, member], house.loads.on_members[case, member], length)
        for case in (0, 1)
    ]
    shears, moments = (gravity @ values for values in zip(*cases, strict=True))
    earthquake = seismic.member_forces[:, member].max(axis=0) * seismic.sway_factor(beam.storey)
    swing = share * np.interp(STATIONS, (0, 0.5, 1), earthquake[[MY, MIDDLE, FAR + MY]])
    torsion = np.abs(gravity @ house.gravity.forces[:, member, T]) + share[:, 0] * earthquake[T]
    sagging, hogging = (float((sign * moments + swing).max().clip(0)) for sign in (1, -1))
    plain, amplified = (
        (np.abs(shears) + factor * share * earthquake[VZ]).max(axis=0)
        for factor in (1, seismic.shear_factor(beam.line.axis))
    )
    return Envelope(
        sagging,
        float((moments + swing)[:, [0, -1]].max().clip(0)),
        hogging,
        float(torsion.max()),
        plain,
        amplified,
        np.abs(shears[share[:, 0] > 0]).max(axis=0),
        float((1.1 * cases[0][1] + 0.75 * cases[1][1]).max()),
    )


def _beam(
    house: Analysed, beam: Beam, section: ConcreteSection, forces: Envelope, trial: Trial
) -> Iterator[Check]:
    code, where, ties = house.concrete, Where(beam.id, beam.storey, AXES[beam.line.axis]), section.ties
    concrete = trial(section.material)
    common = flexural(code, concrete, house.standing(beam)).extended(
        **section_values(section, trial), b_f=section.width
    )
    faces = [
        common.extended(
            M_u=moment,
            A_s=bars.area if bars else None,
            d=section.effective_depth(bars) if bars else section.depth - section.cover - 0.02,
        )
        for bars, moment in zip(section.faces, (forces.hogging, forces.sagging), strict=True)
    ]
    if bonded := section.bonded_flexure(concrete):
        yield Check(strengthened.UNSTRENGTHENED, where, faces[1].extended(M_u=forces.sustained))
        # At the supports the sheet has no anchorage.
        faces[1:] = (
            faces[1].extended(M_n=bonded.moment, phi=bonded.phi),
            faces[1].extended(M_u=forces.sagging_at_ends),
        )
    for name in ("beam_flexure", "beam_least_steel", "beam_most_steel"):
        yield worst(Check(code.limit(name), where, face, essential=True) for face in faces)
    web, length = min(faces, key=lambda face: face["d"]), beam.line.length
    web = strengthened.in_shear(web, section, is_column=False)
    # It cannot take more shear than makes both ends yield.
    clear = length - sum(house.structure.inside_columns(beam))
    yielding = forces.still + sum(face.get("M_n") or np.inf for face in faces[:2]) / clear
    shears = np.maximum(forces.shears, np.minimum(forces.amplified, yielding))
    # The largest shear under each spacing of the stirrups.
    spacings = [ties.spacing_within(min(at, 1 - at) * length + web["d"]) if ties else None for at in STATIONS]
    largest = {spacing: float(shears[[each == spacing for each in spacings]].max()) for spacing in spacings}
    yield worst(
        in_shear(code, "beam_shear", where, web.extended(s=spacing, V_u=shear))
        for spacing, shear in largest.items()
    )
    at_ends, widest = (
        web.extended(s=ties.spacing_within(2 * section.depth) if ties else None),
        spacings[len(spacings) // 2],
    )
    in_span = web.extended({"s_max": "min(d / 2, 60 * cm)"}, s=widest)
    yield worst(Check(code.limit("beam_ties"), where, working) for working in (at_ends, in_span))
    if largest[widest] > 0.5 * web["phi_v"] * web["V_c"]:
        yield Check(code.limit("beam_least_ties"), where, in_span)
    if forces.torsion > code.constants["phi_v"] * 0.083 * (concrete.fc * 1e6) ** 0.5 * section.area**2 / (
        2 * (section.width + section.depth)
    ):
        yield Check(
            code.limit("beam_torsion"),
            where,
            reason=_("Its torsion is too large to ignore, and Pirca does not check torsion."),
        )
