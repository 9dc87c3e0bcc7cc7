"""Where a new wall or frame could go."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import shapely

from pirca.building.model import Building, Panel
from pirca.building.plan import NEAR, Segment
from pirca.building.works.applying import is_called
from pirca.building.works.schema import Retrofit
from pirca.codes.e070 import SHORTEST_WALL

_PASSAGE = 0.9  # m left open beside a new wall
_CLEAR = 0.45  # m between a new frame and the old structure
_LONGEST, _SHORTEST_BAY = 4.5, 1.8
_PER_AXIS = 6


@dataclass(frozen=True)
class Place:
    walls: Sequence[Segment]  # from the longest
    bay: Segment | None  # for a new frame
    top: int  # the highest storey that it can reach

    @property
    def axis(self) -> int:
        return self.walls[0].axis


def places_in(building: Building, limits: Retrofit) -> list[Place]:
    """The owner's; or else the bays of a frame, and the gaps in the lines of walls and the outline."""
    if limits.places is not None:
        found = [_place(building, Segment(*span), is_given=True) for span in limits.places]
    else:
        found = [_place(building, line, is_given=False) for line in (*_bays(building), *_gaps(building))]
    kept = [place for place in found if place.top and not _is_blocked(building, place, limits)]
    if limits.places is not None:
        return kept
    middle = building.floors[0].shape.centroid.coords[0]

    def merit(place: Place) -> tuple[float, ...]:
        """Tall, then far out, against twisting."""
        line = place.walls[0]
        return (
            -place.top,
            -round(abs(line.middle[1 - place.axis] - middle[1 - place.axis]), 1),
            round(abs(line.middle[place.axis] - middle[place.axis]), 1),
        )

    chosen: list[Place] = []
    for axis in (0, 1):
        sides = [
            sorted(
                (
                    p
                    for p in kept
                    if p.axis == axis and (p.walls[0].middle[1 - axis] > middle[1 - axis]) == side
                ),
                key=merit,
            )
            for side in (False, True)
        ]
        chosen += (place for side in sides for place in side[: _PER_AXIS // 2])
    return chosen


def _bays(building: Building) -> Iterator[Segment]:
    columns = [column.at for column in building.columns if column.storey == 1 and not column.is_new]
    for line in (beam.line for beam in building.beams if beam.storey == 1):
        if line.length >= _SHORTEST_BAY and all(
            any(line.part(at, at + NEAR / 5).holds(point, 2 * NEAR) for point in columns)
            for at in (0, line.length)
        ):
            yield line


def _gaps(building: Building) -> Iterator[Segment]:
    piers = [pier for pier in building.piers if pier.storey == 1]
    if not piers:
        return
    floor, seen = (
        shapely.union_all([floor.shape for floor in building.floors if floor.storey == 1]),
        list[Segment](),
    )
    edges = [
        Segment(a, b)
        for ring in shapely.get_rings(shapely.get_parts(floor))
        for a, b in pairwise(ring.coords)
        if a != b
    ]
    for line in (*(pier.line for pier in piers), *edges):
        long = line.part(-300, 300)
        if any(other.holds(line.start, 0.3) and other.holds(line.end, 0.3) for other in seen):
            continue
        seen.append(long)
        # A wall's own openings stay open, so it is taken whole.
        own = [(pier.key, span) for pier in piers if (span := long.overlap(pier.carried, 0.3))]
        taken = [
            (min(s[0] for k, s in own if k == key), max(s[1] for k, s in own if k == key))
            for key, _span in own
        ]
        taken += [
            span for beam in building.beams if beam.storey == 1 and (span := long.overlap(beam.line, 0.3))
        ]
        crossings = [at for pier in piers if (at := long.crossing(pier.line)) is not None]
        for piece in shapely.get_parts(
            shapely.LineString([long.start, long.end]).intersection(floor.buffer(1e-6, join_style="mitre"))
        ):
            low, high = (long.locate(piece.coords[i])[0] for i in (0, -1)) if piece.length else (0, 0)
            stops = sorted(
                at
                for at in (low, high, *crossings, *(at for span in taken for at in span))
                if low - NEAR <= at <= high + NEAR
            )
            for a, b in pairwise(stops):
                if b - a >= SHORTEST_WALL + _PASSAGE and not any(
                    start < (a + b) / 2 < end for start, end in taken
                ):
                    # From the end that has no wall in line, so that the passage is beside the old wall.
                    is_walled = any(abs(end - a) < 2 * NEAR for _start, end in taken)
                    length = min(b - a - _PASSAGE, _LONGEST)
                    yield long.part(b, b - length) if is_walled else long.part(a, a + length)


def _place(building: Building, line: Segment, *, is_given: bool) -> Place:
    is_framed = any(line.overlap(beam.line, 0.2) for beam in building.beams if beam.storey == 1)
    lengths = (
        [] if is_framed else [length for length in (3, 2, SHORTEST_WALL + 0.05) if length < line.length - 0.4]
    )
    bay = line if is_given and not is_framed else line.part(_CLEAR, line.length - _CLEAR * is_framed)
    if is_framed:
        (c, s), side = (
            line.direction,
            _CLEAR if line.locate(building.floors[0].shape.centroid.coords[0])[1] > 0 else -_CLEAR,
        )
        bay = Segment(*((x - side * s, y + side * c) for x, y in (bay.start, bay.end)))
    shape, top = shapely.LineString([line.start, line.end]), 0
    for storey in building.storeys:
        floors = shapely.union_all([floor.shape for floor in building.floors if floor.storey == storey])
        if not floors.buffer(0.2).covers(shape) or any(
            line.overlap(pier.line, 0.2) for pier in building.piers if pier.storey == storey
        ):
            break
        top = storey
    return Place(
        [line, *(line.part(0, length) for length in lengths)],
        bay if bay.length >= _SHORTEST_BAY else None,
        top,
    )


def _is_blocked(building: Building, place: Place, limits: Retrofit) -> bool:
    """By a passage to keep, by a wall not to touch, or by a door or window that the owner has not given
    up.
    """
    line = place.walls[0]

    def is_kept(panel: Panel) -> bool:
        has_opening = panel.open_share > 0 or not panel.is_full_height
        return any(is_called(panel, name) for name in limits.untouched) or (
            has_opening and limits.places is None
        )

    if blocks_passage([line, *filter(None, [place.bay])], limits):
        return True
    return any(
        is_kept(p)
        for p in building.panels
        if p.role != "parapet" and p.storey <= place.top and line.overlap(p.line, 0.2)
    )


def blocks_passage(lines: Sequence[Segment], limits: Retrofit) -> bool:
    passages = [shapely.LineString(span).buffer(0.3, cap_style="flat") for span in limits.keep_open]
    shapes = [shapely.LineString([line.start, line.end]) for line in lines]
    return any(passage.intersection(shape).length > 2 * NEAR for passage in passages for shape in shapes)
