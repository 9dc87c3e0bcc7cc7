"""How the members meet. A wall's top edge is rigid, so whatever rests on it or frames into it
shares its node.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import TypeVar

from pirca.building.model import Beam, Building, Column, Part, Pier
from pirca.building.plan import NEAR, Point, Segment, shown
from pirca.building.remarks import Remarks
from pirca.core.messages import _

_P = TypeVar("_P", bound=Part)
_REACH = 2 * NEAR  # a beam is not cut closer than this to its end


def by_storey(parts: Sequence[_P]) -> dict[int, list[_P]]:
    found: dict[int, list[_P]] = defaultdict(list)
    for part in parts:
        found[part.storey].append(part)
    return found


class Joints:
    """Joints are numbered as they are made, and merged where they belong to one rigid body."""

    def __init__(self, building: Building, remarks: Remarks) -> None:
        self.building, self._remarks = building, remarks
        self.places: list[tuple[float, float, float]] = []
        self.levels: list[int | None] = []  # None between floors
        self.tops: dict[Part, int] = {}
        self.feet: dict[Part, int] = {}
        self.beam_ends: dict[Beam, tuple[int, int]] = {}
        self.below: dict[Pier, list[Pier]] = {}  # the piers on which each stands, the main one first
        self.on_slab: list[Pier] = []  # nothing but the floor is under them, so they are only weight
        self.piers: dict[int, list[Pier]] = defaultdict(list)  # the others, by storey
        self.columns, self.beams = by_storey(building.columns), by_storey(building.beams)
        self._columns_at: dict[tuple[Point, int], Column | None] = {}
        self._merged: list[int] = []
        self._points: dict[int, list[tuple[Point, int]]] = defaultdict(list)
        piers = by_storey(building.piers)
        for storey in building.storeys:
            for pier in piers[storey]:
                self._stand_pier(pier)
            for column in self.columns[storey]:
                self._stand_column(column)
            for beam in self.beams[storey]:
                self.beam_ends[beam] = (
                    self._beam_end(beam, beam.line.start),
                    self._beam_end(beam, beam.line.end),
                )
        self._refuse_loose_beams()

    def new(self, point: Point, level: int | None, elevation: float | None = None) -> int:
        self.places.append((*point, elevation or self.building.elevations[level or 0]))
        self.levels.append(level)
        self._merged.append(len(self._merged))
        return len(self._merged) - 1

    def node(self, joint: int) -> int:
        while self._merged[joint] != joint:
            joint = self._merged[joint]
        return joint

    def find(self, point: Point, level: int, along: Segment | None = None) -> int | None:
        """The joint here: of the wall most in line with `along`, or else of a column or a beam."""
        walls = [pier for pier in self.piers[level] if pier.line.holds(point, max(NEAR, pier.thickness / 2))]
        if walls:
            return self.tops[
                max(
                    walls,
                    key=lambda pier: (
                        round(pier.line.alignment(along or pier.line), 6),
                        round(pier.line.length, 6),
                    ),
                )
            ]
        return next(
            (joint for place, joint in self._points[level] if math.dist(place, point) <= _REACH), None
        )

    def column_at(self, point: Point, storey: int) -> Column | None:
        if (point, storey) not in self._columns_at:
            near = (column for column in self.columns[storey] if math.dist(column.at, point) <= _REACH)
            self._columns_at[point, storey] = next(near, None)
        return self._columns_at[point, storey]

    def unsupported(self, pier: Pier) -> tuple[float, float]:
        """The longest overhang and the longest span of it with no wall underneath."""
        lines = (
            pier.line.overlap(other.line, (pier.thickness + other.thickness) / 2)
            for other in self.below[pier]
        )
        stretches = sorted(filter(None, lines)) or [(0, 0)]
        spans = (after[0] - before[1] for before, after in pairwise(stretches))
        return max(stretches[0][0], pier.line.length - stretches[-1][1]), max(spans, default=0)

    def _at(self, point: Point, level: int, along: Segment | None = None) -> int:
        joint = self.find(point, level, along)
        if joint is None:
            self._points[level].append((point, joint := self.new(point, level)))
        return joint

    def _stand_pier(self, pier: Pier) -> None:
        level, line = pier.storey - 1, pier.line
        overlaps = {
            other: found[1] - found[0]
            for other in self.piers[level]
            if (found := line.overlap(other.line, (pier.thickness + other.thickness) / 2))
        }
        self.below[pier] = sorted(overlaps, key=lambda other: -round(overlaps[other], 6))
        held = [self.tops[other] for other in self.below[pier]]
        if level and sum(overlaps.values()) < line.length - NEAR:
            points = [(point, joint) for point, joint in self._points[level] if line.holds(point, _REACH)]
            crossed = [self.find(end, level) for end in (line.start, line.end)]
            has_beam = any(line.overlap(beam.line) for beam in self.beams[level])
            if held or has_beam or len(points) > 1:
                held += [joint for _point, joint in points] + [
                    joint for joint in crossed if joint is not None and has_beam
                ]
        if level and not held:
            self.on_slab.append(pier)
            return
        self.feet[pier] = held[0] if level else self.new(line.middle, 0)
        for joint in held[1:]:
            self._merged[self.node(joint)] = self.node(held[0])
        self.tops[pier] = self.new(line.middle, pier.storey)
        self.piers[pier.storey].append(pier)

    def _stand_column(self, column: Column) -> None:
        foot = self.find(column.at, column.storey - 1) if column.storey > 1 else self.new(column.at, 0)
        if foot is None:
            message = _(
                "{name} stands on nothing in storey {storey}, at {point}. Put a column, wall or beam under "
                "it.",
                name=column.id,
                storey=column.storey,
                point=shown(column.at),
            )
            self._remarks.mistake(column.key, message)
            foot = self.new(column.at, 0)
        self.feet[column], self.tops[column] = foot, self._at(column.at, column.storey)

    def _beam_end(self, beam: Beam, point: Point) -> int:
        return self._at(point, beam.storey, beam.line)

    def _refuse_loose_beams(self) -> None:
        held = {self.node(joint) for joint in self.tops.values()}
        ends = {beam: [self.node(joint) for joint in joints] for beam, joints in self.beam_ends.items()}
        meeting = Counter(joint for joints in self.beam_ends.values() for joint in joints)
        for beam, joints in self.beam_ends.items():
            for point, joint in zip((beam.line.start, beam.line.end), joints, strict=True):
                if meeting[joint] == 1 and self.node(joint) not in held and not beam.may_overhang:
                    message = _(
                        "A beam ends in mid-air at {point}. End it on a column, wall or beam, or add "
                        "cantilever = true.",
                        point=shown(point),
                    )
                    self._remarks.mistake(beam.key, message)
        while reached := [beam for beam, nodes in ends.items() if held.intersection(nodes)]:
            held.update(node for beam in reached for node in ends.pop(beam))
        for beam in ends:
            self._remarks.mistake(
                beam.key,
                _("Nothing holds this beam up in storey {storey}. Add its columns.", storey=beam.storey),
            )
