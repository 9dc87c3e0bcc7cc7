"""Joins what was drawn the way the building model needs: centre lines that end on each other."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Any

import shapely

from pirca.building.plan import NEAR, Point, Segment
from pirca.building.typed import Role
from pirca.core.messages import _
from pirca.files.dxf_plans.columns import Column
from pirca.files.dxf_plans.notes import Notes
from pirca.files.dxf_plans.sketch import Sketch
from pirca.files.dxf_plans.strips import SHORTEST, SLIP, Strip, joined, met, without

_ROLES: Mapping[str, Role] = {"walls": "unconfined", "concrete-walls": "concrete", "partitions": "partition"}
_MARGIN = 0.005  # m, so that rounding leaves nothing too short


@dataclass(frozen=True)
class Wall:
    strip: Strip
    role: Role
    points: Sequence[Point]
    columns: Sequence[Column] = ()  # that confine it


@dataclass(frozen=True)
class Beam:
    strip: Strip
    points: Sequence[Point]
    is_cantilever: bool


@dataclass(frozen=True)
class Members:
    walls: Sequence[Wall]
    columns: Mapping[Column, Point]  # those that confine no wall
    beams: Sequence[Beam]
    outline: Any


def members_of(sketch: Sketch) -> Members:
    walls, notes = list(_walls(sketch)), sketch.notes
    bearing = [wall for wall in walls if wall.role != "partition"]
    nodes = {column: _node(column, [wall.strip for wall in bearing]) for column in sketch.columns}
    taken = {column for wall in walls for column in wall.columns}
    free = {column: at for column, at in nodes.items() if column not in taken}
    beams = _beams(sketch.strips["beams"], bearing, nodes, notes)
    joints = [*(at for beam in beams for at in beam.points), *(at for wall in bearing for at in wall.points)]
    notes.add(
        _("MISSING: beams over the columns that have none drawn"),
        (shapely.Point(at) for at in free.values() if all(math.dist(at, joint) > NEAR for joint in joints)),
    )
    everything = [*joints, *free.values(), *(point for wall in walls for point in wall.points)]
    outline = (
        sketch.outlines[0] if sketch.outlines else shapely.MultiPoint(everything).convex_hull.simplify(0.01)
    )
    return Members(walls, free, beams, outline)


def _walls(sketch: Sketch) -> Iterator[Wall]:
    drawn = {kind: [s for s in sketch.strips[kind] if not _is_within(s, sketch.columns)] for kind in _ROLES}
    bearing = [*drawn["walls"], *drawn["concrete-walls"]]
    # A wall drawn on two layers is not masonry twice. Openings are cut last, lest a junction close one.
    cuts = {"walls": [*drawn["concrete-walls"], *drawn["partitions"]], "partitions": drawn["concrete-walls"]}
    for kind, role in _ROLES.items():
        others = [*bearing, *drawn[kind]] if role == "partition" else bearing
        strips = joined(met(drawn[kind], others))
        strips = [_from_origin(s) for s in without(strips, [*cuts.get(kind, []), *sketch.openings])]
        columns = sketch.columns if role != "partition" else []
        for strip in sorted(joined(_to_columns(s, columns, bearing) for s in strips), key=_reading_order):
            for wall in _split(_from_origin(strip), role, columns, bearing):
                if wall.strip.line.length > SHORTEST + _MARGIN:
                    yield wall
                elif wall.strip.line.length > 2 * NEAR:
                    sketch.notes.add(_("LEFT OUT: walls under 30 cm long"), [wall.strip.axis])


def _is_within(strip: Strip, columns: Sequence[Column]) -> bool:
    """A wall's outline often goes round its columns too."""
    return strip.line.length < 1.3 and any(
        column.shape.buffer(NEAR).contains(strip.axis) for column in _touched(strip, columns)
    )


def _from_origin(strip: Strip) -> Strip:
    return strip if strip.line.direction[strip.line.axis] > 0 else strip.between(strip.line.length, 0)


def _reading_order(strip: Strip) -> tuple[float, ...]:
    axis = strip.line.axis
    return axis, round(strip.line.middle[1 - axis], 1), strip.line.middle[axis]


def _touched(strip: Strip, columns: Sequence[Column]) -> list[Column]:
    """Those that its centre line runs through, or ends against."""
    reach = strip.between(-NEAR, strip.line.length + NEAR).axis
    near = shapely.dwithin(reach, [column.shape for column in columns], _MARGIN) if columns else []
    return [column for column, is_near in zip(columns, near, strict=True) if is_near]


def _node(column: Column, walls: Sequence[Strip]) -> Point:
    """Where the walls that reach a column cross inside it; or else its centre, moved on to a wall."""
    near = shapely.dwithin(column.shape, [wall.axis for wall in walls], NEAR + _MARGIN) if walls else []
    reaching = [
        wall for wall, is_near in zip(walls, near, strict=True) if is_near and _touched(wall, [column])
    ]
    for first, second in combinations(reaching, 2):
        if (point := first.meeting(second)) and column.shape.distance(shapely.Point(point)) < SLIP:
            return point
    return reaching[0].line.at(reaching[0].line.locate(column.centre)[0]) if reaching else column.centre


def _stations(strip: Strip, columns: Sequence[Column], walls: Sequence[Strip]) -> list[tuple[float, Column]]:
    """How far along it each of its columns stands."""
    found = [(strip.line.locate(_node(column, walls))[0], column) for column in _touched(strip, columns)]
    return sorted(found, key=lambda station: station[0])


def _to_columns(strip: Strip, columns: Sequence[Column], walls: Sequence[Strip]) -> Strip:
    stations, start, end = _stations(strip, columns, walls), 0.0, strip.line.length
    if stations and _is_at(strip.line.start, stations[0][1]):
        start = stations[0][0]
    if stations and _is_at(strip.line.end, stations[-1][1]):
        end = stations[-1][0]
    return strip.between(start, end) if end - start > NEAR else strip


def _is_at(point: Point, column: Column) -> bool:
    return bool(column.shape.distance(shapely.Point(point)) <= NEAR + _MARGIN)


def _split(strip: Strip, role: Role, columns: Sequence[Column], walls: Sequence[Strip]) -> Iterator[Wall]:
    """Masonry is confined from its first column to its last, and not beyond."""
    stations, line = _stations(strip, columns, walls), strip.line
    if role == "concrete" or len(stations) < 2:
        # Columns inside a concrete wall are part of it.
        yield Wall(strip, role, [line.start, line.end], [c for _at, c in stations if role == "concrete"])
        return
    places = [at for at, _column in stations]
    for i, (start, end) in enumerate(pairwise([0, places[0], places[-1], line.length])):
        if end - start > NEAR:
            part = strip.between(start, end)
            if i == 1:
                yield Wall(part, "confined", list(map(line.at, places)), [column for _at, column in stations])
            else:
                yield Wall(part, role, [part.line.start, part.line.end])


def _beams(
    drawn: Sequence[Strip], walls: Sequence[Wall], nodes: Mapping[Column, Point], notes: Notes
) -> list[Beam]:
    """Over a bearing wall, the model has the wall carry the floor."""
    under, columns = [wall.strip for wall in walls], list(nodes)
    drawn = [strip for strip in drawn if not _is_within(strip, columns)]
    whole = joined(_to_columns(strip, columns, under) for strip in met(drawn, [*drawn, *under]))
    strips = [_from_origin(strip) for strip in without(whole, under) if strip.line.length > SHORTEST]
    lines = {strip: _through_supports(strip, under, nodes) for strip in sorted(strips, key=_reading_order)}
    lines = {strip: points for strip, points in lines.items() if len(points) > 1}
    # A beam that was moved on to its columns takes along the ends of those that rest on it.
    firm = shapely.GeometryCollection([*(s.axis for s in under), *map(shapely.Point, nodes.values())])
    for strip, points in lines.items():
        others = shapely.MultiLineString([each for other, each in lines.items() if other is not strip])
        for i in (0, -1):
            tip = shapely.Point(points[i])
            if not firm.dwithin(tip, _MARGIN) and others.dwithin(tip, SHORTEST):
                points[i] = shapely.shortest_line(others, tip).coords[0]
    shapes = {strip: shapely.LineString(points) for strip, points in lines.items()}
    held: dict[Strip, Any] = {}
    while reached := {
        strip: shape
        for strip, shape in shapes.items()
        if strip not in held and shapely.dwithin(shape, [firm, *held.values()], NEAR).any()
    }:
        held |= reached
    notes.add(_("LEFT OUT: beams that nothing holds up"), (s.axis for s in shapes if s not in held))
    found = []
    for strip in (strip for strip in lines if strip in held):
        supports = [firm, *(shape for other, shape in held.items() if other is not strip)]
        tips = map(shapely.Point, (lines[strip][0], lines[strip][-1]))
        found.append(
            Beam(strip, lines[strip], not all(shapely.dwithin(tip, supports, NEAR).any() for tip in tips))
        )
    return found


def _through_supports(strip: Strip, walls: Sequence[Strip], nodes: Mapping[Column, Point]) -> list[Point]:
    columns = sorted(_touched(strip, list(nodes)), key=lambda column: strip.line.locate(nodes[column]))
    points = [nodes[column] for column in columns]
    for is_first, tip in ((True, strip.line.start), (False, strip.line.end)):
        if not any(_is_at(tip, column) for column in columns):
            links = shapely.shortest_line([wall.axis for wall in walls], shapely.Point(tip)) if walls else []
            link = min(links, key=shapely.length, default=None)
            end = link.coords[0] if link and link.length < strip.width / 2 + NEAR else tip
            points.insert(0 if is_first else len(points), end)
    return [*points[:1], *(b for a, b in pairwise(points) if Segment(a, b).length > 2 * NEAR)]
