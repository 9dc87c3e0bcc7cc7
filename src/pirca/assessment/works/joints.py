"""Joints at which a concrete member was strengthened or built: their shear, and the strong column."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from pirca.assessment.analysis import Analysed
from pirca.assessment.concrete_sections import reinforced_column
from pirca.building.model import Beam, Column, Part
from pirca.building.plan import AXES
from pirca.building.sections import ConcreteSection
from pirca.core.checks import Check, Limit, Where
from pirca.core.messages import _
from pirca.core.working import Book, Working
from pirca.mechanics.frame import N

_JOINT: Book = {
    "V_u": "1.25 * (T - M_n / H)",
    "V_r": "0.85 * k_n * sqrt(f_c * MPa) * b * d_c",
    "M_u": "1.2 * M_n",
}
_SHEAR = Limit(
    "joint_shear", _("Shear in the joint"), "E.060, 21.7.4; NSR-10, C.21.7.4", "V_u", "V_r", confirmed=False
)
_STRONG = Limit(
    "strong_column",
    _("Columns stronger than the beams"),
    "E.060, 21.6.2; NSR-10, C.21.6.2",
    "M_u",
    "M_r",
    "detailing",
    False,
)


def joint_checks(house: Analysed) -> Iterator[Check]:
    joints, meeting = house.structure.joints, defaultdict(list)
    for beam in (beam for beam in house.building.beams if isinstance(beam.section, ConcreteSection)):
        for end in (beam.line.start, beam.line.end):
            if column := joints.column_at(end, beam.storey):
                meeting[column, beam.line.axis].append(beam)
    for (column, axis), beams in meeting.items():
        if isinstance(column.section, ConcreteSection) and any(map(_is_reworked, (column, *beams))):
            yield from _joint(house, column, column.section, beams, axis)


def _is_reworked(part: Part) -> bool:
    return isinstance(section := getattr(part, "section", None), ConcreteSection) and (
        part.is_new or section.is_jacket or section.is_relaid
    )


def _joint(
    house: Analysed, column: Column, section: ConcreteSection, beams: Sequence[Beam], axis: int
) -> Iterator[Check]:
    """One beam hogs while the other sags."""
    above, where = (
        house.structure.joints.column_at(column.at, column.storey + 1),
        Where(column.id, column.storey, AXES[axis]),
    )
    faces = [_faces(beam) for beam in beams[:2]]
    sways = [[each[(i + first) % 2] for i, each in enumerate(faces) if each] for first in (0, 1)]
    pull, moment = (
        max(sum(face[i] for face in sway) for sway in sways) if all(faces) else None for i in (0, 1)
    )
    sides = (
        (section.depth, section.width) if abs(column.across[axis]) > 0.7 else (section.width, section.depth)
    )
    is_confined = len(beams) > 1 and all(beam.section.width >= 0.75 * sides[0] for beam in beams)
    values = {
        "T": pull,
        "M_n": moment,
        "H": house.building.heights[column.storey - 1],
        "k_n": 1.2 if is_confined else 1,
    }
    working = Working(_JOINT, **values, MPa=1e6, f_c=section.material.fc, b=sides[0], d_c=sides[1])
    yield Check(_SHEAR, where, working, essential=True)
    if above:
        moments = [_moment(house, each, axis) for each in (column, above)]
        yield Check(
            _STRONG, where, working.extended(M_r=None if None in moments else sum(filter(None, moments)))
        )


def _faces(beam: Beam) -> list[tuple[float, float]]:
    """The top's and the bottom's force and moment at yield, if both are known."""
    section, found = beam.section, []
    if isinstance(section, ConcreteSection):
        for bars in filter(None, section.faces):
            pull = bars.area * section.material.fy
            found.append(
                (
                    pull,
                    pull
                    * (section.effective_depth(bars) - pull / (1.7 * section.material.fc * section.width)),
                )
            )
    return found if len(found) == 2 else []


def _moment(house: Analysed, column: Column, axis: int) -> float | None:
    section = column.section
    reinforced = (
        reinforced_column(section, section.material, house.concrete)
        if isinstance(section, ConcreteSection)
        else None
    )
    load = float(house.gravity.forces[0, house.structure.members[column][0], N])
    return reinforced.moment_at(0.9 * load, abs(column.across[axis]) <= 0.7) if reinforced else None
