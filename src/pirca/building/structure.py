"""The building as a frame: a member for every pier, column, beam, brace and infill strut."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from pirca.building.joints import Joints, by_storey
from pirca.building.model import Beam, Brace, Building, Column, Panel, Part, Pier
from pirca.building.plan import AXES, Point, Segment, shown
from pirca.building.profiles import CRACKED, Strut, pier_profile, strut_of
from pirca.building.remarks import Remarks
from pirca.building.sections import ConcreteSection
from pirca.core.messages import _
from pirca.mechanics.frame import Frame, Member, Profile

UNDER_FLOOR = 0.3  # m outside an outline, up to which a member is still under that floor
_KERB = 0.4  # m; a wall that leaves a column free from lower than this is no strut
_UP = (0.0, 0.0, 1.0)
_BEAM_TWISTING = 0.1  # a concrete beam sheds its torsion as it cracks


@dataclass(frozen=True, eq=False)
class Diaphragm:
    """Rigid floors that touch, and so move as one."""

    level: int
    shape: Any
    master: int  # a joint


class Structure:
    def __init__(self, building: Building, remarks: Remarks) -> None:
        building = _without_loose_lintels(building)
        self.building, self._remarks = building, remarks
        self.joints = joints = Joints(building, remarks)
        self.piers = [pier for storey in building.storeys for pier in joints.piers[storey]]
        self.diaphragms = [
            Diaphragm(level, shape, joints.new(shape.centroid.coords[0], level))
            for level, floors in by_storey([floor for floor in building.floors if floor.is_rigid]).items()
            for shape in shapely.get_parts(_joined([floor.shape for floor in floors]))
        ]
        self.members: dict[Part, list[int]] = defaultdict(list)  # a column's run from its foot up
        self.struts: dict[Panel, Strut] = {}
        self.sills: dict[Column, dict[float, int]] = defaultdict(
            dict
        )  # joints against low infills, by elevation
        self._members: list[Member] = []
        for panel in building.panels:
            self._add_infill(panel)
        for pier in self.piers:
            self._add_pier(pier)
        for column in building.columns:
            self._add_column(column)
        for beam in building.beams:
            self._add_beam(beam)
        for brace in building.braces:
            self._add_brace(brace)
        self._refuse_unheld_floors()

    @property
    def uprights(self) -> list[Pier | Column]:
        return [*self.piers, *self.building.columns]

    @cached_property
    def nodes(self) -> dict[int, int]:
        """Each joint's node."""
        roots = [self.joints.node(joint) for joint in range(len(self.joints.places))]
        numbers = {root: i for i, root in enumerate(dict.fromkeys(roots))}
        return {joint: numbers[root] for joint, root in enumerate(roots)}

    @cached_property
    def levels(self) -> list[int | None]:
        return [self.joints.levels[root] for root in self._roots]

    @cached_property
    def diaphragm_of(self) -> dict[int, Diaphragm]:
        """By node."""
        found: dict[int, Diaphragm] = {}
        for diaphragm in self.diaphragms:
            here = [joint for joint, level in enumerate(self.joints.levels) if level == diaphragm.level]
            walls = {self.joints.tops[pier]: pier.line for pier in self.joints.piers[diaphragm.level]}
            shapes = [
                shapely.LineString(points_within(walls[j]))
                if j in walls
                else shapely.Point(self.joints.places[j][:2])
                for j in here
            ]
            near = shapely.dwithin(diaphragm.shape, shapes, UNDER_FLOOR)
            masters = {other.master for other in self.diaphragms}
            found |= {
                self.nodes[joint]: diaphragm
                for joint, is_near in zip(here, near, strict=True)
                if is_near and joint not in masters
            }
        return found | {self.nodes[diaphragm.master]: diaphragm for diaphragm in self.diaphragms}

    @cached_property
    def frame(self) -> Frame:
        places, nodes = np.array(self.joints.places), self.nodes
        fixed = np.zeros((len(self._roots), 6), bool)
        fixed[[level == 0 for level in self.levels]] = True
        fixed[np.ix_([nodes[diaphragm.master] for diaphragm in self.diaphragms], [2, 3, 4])] = True
        framed = {nodes[joint] for ends in self.joints.beam_ends.values() for joint in ends}
        for pier in self.piers:
            # Under a flexible floor, its cross walls keep a skewed wall from leaning out of its plane.
            node = nodes[self.joints.tops[pier]]
            if node not in self.diaphragm_of and node not in framed and pier.line.skew > 0.01:
                fixed[node, 1 - pier.line.axis] = True
        # Until now each offset was the place of the member's end.
        members = [
            replace(
                m,
                ends=(nodes[m.ends[0]], nodes[m.ends[1]]),
                offsets=m.offsets - places[[self.joints.node(end) for end in m.ends]],
            )
            for m in self._members
        ]
        masters = {node: nodes[d.master] for node, d in self.diaphragm_of.items() if node != nodes[d.master]}
        return Frame(places[self._roots], members, fixed, masters)

    def without_struts(self, frame: Frame) -> Frame:
        struts = {member for panel in self.struts for member in self.members[panel]}
        members = [
            replace(m, profile=replace(m.profile, area=0)) if i in struts else m
            for i, m in enumerate(frame.members)
        ]
        return replace(frame, members=members) if struts else frame

    def clear_height(self, column: Column) -> float:
        return self.building.heights[column.storey - 1] - self._beam_depth(column.at, column.storey)

    def pressing(self, pier: Pier, load: float) -> float:
        """What may be counted on of the load on a wall: for a new one, only its weight and that above it."""
        above = (
            p.weight + p.beam_weight for p in self.piers if p.key == pier.key and p.storey >= pier.storey
        )
        return min(load, sum(above)) if pier.is_new else load

    def inside_columns(self, beam: Beam) -> list[float]:
        """How far each end of the beam lies within a column."""
        columns = (self.joints.column_at(point, beam.storey) for point in (beam.line.start, beam.line.end))
        return [min(_reach(column, beam.line), 0.4 * beam.line.length) if column else 0 for column in columns]

    @cached_property
    def _roots(self) -> list[int]:
        return list(dict.fromkeys(map(self.joints.node, range(len(self.joints.places)))))

    def _add(
        self,
        part: Part,
        joints: Sequence[int],
        ends: Sequence[Sequence[float]],
        profile: Profile,
        towards_z: Any,
    ) -> None:
        self.members[part].append(len(self._members))
        self._members.append(Member((joints[0], joints[1]), profile, towards_z, np.array(ends, float)))

    def _factor(self, kind: str) -> float:
        return CRACKED[kind] if self.building.options.stiffness == "cracked" else 1

    def _add_pier(self, pier: Pier) -> None:
        (c, s), elevations = pier.line.direction, self.building.elevations[pier.storey - 1 : pier.storey + 1]
        profile = pier_profile(pier, self.joints.piers[pier.storey], self._factor("wall"))
        joints = self.joints.feet[pier], self.joints.tops[pier]
        self._add(pier, joints, [(*pier.line.middle, z) for z in elevations], profile, (-s, c, 0))

    def _add_column(self, column: Column) -> None:
        (c, s), level, sills = column.across, column.storey, self.sills[column]
        rigid = self.building.options.rigid_zones * isinstance(column.section, ConcreteSection)
        foot, top = (
            rigid * min(self._beam_depth(column.at, at), self.building.heights[level - 1] / 2) / 2
            for at in (level - 1, level)
        )
        stops = [
            (self.building.elevations[level - 1] + foot, self.joints.feet[column]),
            *sorted(sills.items()),
        ]
        stops.append((self.building.elevations[level] - top, self.joints.tops[column]))
        for (low, lower), (high, upper) in pairwise(stops):
            self._add(
                column,
                (lower, upper),
                [(*column.at, low), (*column.at, high)],
                column.section.profile(self._factor("column")),
                (-s, c, 0),
            )

    def _add_beam(self, beam: Beam) -> None:
        rigid = self.building.options.rigid_zones * isinstance(beam.section, ConcreteSection)
        (first, last), z = self.inside_columns(beam), self.building.elevations[beam.storey]
        line = beam.line.part(rigid * first, beam.line.length - rigid * last)
        self._add(
            beam,
            self.joints.beam_ends[beam],
            [(*line.start, z), (*line.end, z)],
            beam.section.profile(self._factor("beam"), _BEAM_TWISTING),
            _UP,
        )

    def _add_brace(self, brace: Brace) -> None:
        line, level = brace.line, brace.storey
        joints = [
            self.joints.find(line.start, level - 1) if level > 1 else self.joints.new(line.start, 0),
            self.joints.find(line.end, level),
        ]
        if None in joints:
            point = shown(line.start if joints[0] is None else line.end)
            self._remarks.mistake(
                brace.key, _("A brace has no joint to end on at {point}. Put a column there.", point=point)
            )
            return
        ends = [
            (*line.start, self.building.elevations[level - 1]),
            (*line.end, self.building.elevations[level]),
        ]
        modulus = brace.section.material.modulus
        self._add(
            brace, [joint or 0 for joint in joints], ends, Profile(modulus, modulus, brace.section.area), _UP
        )

    def _add_infill(self, panel: Panel) -> None:
        """Both diagonals with half of the strut each, since a linear bar also pulls."""
        columns = [
            c for end in (panel.line.start, panel.line.end) if (c := self.joints.column_at(end, panel.storey))
        ]
        if panel.role != "infill" or len(columns) < 2:
            return
        low, high = self.building.elevations[panel.storey - 1 : panel.storey + 1]
        length = max(panel.line.length - sum(_reach(column, panel.line) for column in columns), 0.1)
        # The strut's openings are a share of the clear panel, and lie above it if it bears at their sill.
        open_share = 0 if panel.sill else panel.open_share * panel.line.length / length
        free = panel.restrains_to
        bearing = replace(panel, height=free or panel.height, is_full_height=not free, open_share=open_share)
        if (free and free < _KERB) or not (strut := strut_of(bearing, length, high - low, columns)):
            return
        self.struts[panel] = strut
        sill = free and low + round(free, 1)
        for foot, head in (columns, columns[::-1]):
            if sill and sill not in self.sills[head]:
                self.sills[head][sill] = self.joints.new(head.at, None, sill)
            joints = self.joints.feet[foot], self.sills[head][sill] if sill else self.joints.tops[head]
            modulus = panel.material.modulus
            self._add(
                panel,
                joints,
                [(*foot.at, low), (*head.at, sill or high)],
                Profile(modulus, modulus, strut.area / 2),
                _UP,
            )

    @cached_property
    def _beam_depths(self) -> dict[tuple[Point, int], float]:
        found: dict[tuple[Point, int], float] = defaultdict(float)
        for beam in self.building.beams:
            for end in (beam.line.start, beam.line.end):
                for storey in (beam.storey, beam.storey + 1):
                    if column := self.joints.column_at(end, storey):
                        found[column.at, beam.storey] = max(found[column.at, beam.storey], beam.section.depth)
        return found

    def _beam_depth(self, point: Point, level: int) -> float:
        return self._beam_depths[point, level]

    def _refuse_unheld_floors(self) -> None:
        for level, floors in by_storey(self.building.floors).items():
            uprights = [part for part in self.uprights if part.storey == level]
            shapes = [footprint(part) for part in uprights]
            whole = _joined([floor.shape for floor in floors])
            # A flexible floor may lean on a rigid one, but not the other way round.
            for shape in [*shapely.get_parts(whole), *(d.shape for d in self.diaphragms if d.level == level)]:
                under = [
                    part
                    for part, near in zip(uprights, shapely.dwithin(shape, shapes, UNDER_FLOOR), strict=True)
                    if near
                ]
                key = min(floors, key=lambda floor: floor.shape.distance(shape)).key
                for direction in _unresisted(under):
                    message = _(
                        "Nothing resists the earthquake in {direction} in storey {storey}. Add walls or "
                        "columns, each standing on a wall, beam or column below.",
                        direction=direction,
                        storey=level,
                    )
                    self._remarks.mistake(key, message)
            carrying = {
                self.nodes[joint] for part, joint in self.joints.feet.items() if part.storey == level + 1
            }
            for part, near in zip(uprights, shapely.dwithin(whole, shapes, UNDER_FLOOR), strict=True):
                if not near and self.nodes[self.joints.tops[part]] not in carrying:
                    message = _(
                        "{name} is outside the outline of storey {storey}. Correct one of them.",
                        name=part.id,
                        storey=level,
                    )
                    self._remarks.mistake(part.key, message)


def _without_loose_lintels(building: Building) -> Building:
    """A wall on the bare slab is only weight, and so holds no beam."""
    walls = {pier.key for pier in building.piers}
    if not any(beam.key in walls and beam.storey > 1 for beam in building.beams):
        return building
    loose = {(pier.key, pier.storey) for pier in Joints(building, Remarks()).on_slab}
    return replace(building, beams=[beam for beam in building.beams if (beam.key, beam.storey) not in loose])


def footprint(part: Pier | Column) -> Any:
    return (
        shapely.Point(part.at) if isinstance(part, Column) else shapely.LineString(points_within(part.line))
    )


def points_within(line: Segment) -> list[Point]:
    """Its middle half: a wall that only touches a floor with its end is not under it."""
    return [line.at(line.length / 4), line.at(3 * line.length / 4)]


def _joined(shapes: Sequence[Any]) -> Any:
    return shapely.union_all(shapely.buffer(shapes, 1e-3, join_style="mitre")).buffer(
        -1e-3, join_style="mitre"
    )


def _reach(column: Column, line: Segment) -> float:
    """From the column's centre to its face, along the line."""
    cosine = line.alignment(Segment((0, 0), column.across))
    sine = math.sqrt(max(1 - cosine**2, 0))
    return min(column.section.width / max(cosine, 1e-9), column.section.depth / max(sine, 1e-9)) / 2


def _unresisted(uprights: Sequence[Pier | Column]) -> list[str]:
    if any(isinstance(part, Column) for part in uprights):
        return []
    resisted = {part.line.axis for part in uprights if isinstance(part, Pier)}
    return [name.upper() for axis, name in enumerate(AXES) if axis not in resisted]
