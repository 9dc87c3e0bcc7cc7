"""Plans and a view of the building, with each member in the colour of its worst ratio."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from pirca.building.model import Building, Column, Panel, Part, Pier
from pirca.building.plan import Point, Segment
from pirca.core.checks import Check, worst
from pirca.report.checks.values import RATIO_KEY, ratio_colour, ratio_text
from pirca.report.colours import UNKNOWN
from pirca.report.document import Drawing, Label, Shape

Worst = Mapping[tuple[str, int | None], Check]
_FLOOR = "#F7F8FA"
_AZIMUTH, _ELEVATION = math.radians(32), math.radians(26)
_MOST_LABELS = 70
_OF_FOOTINGS = ("soil_pressure", "footing_strength")


def worst_by_member(checks: Sequence[Check]) -> Worst:
    """In strength. A wall answers for its confinement; footings are in storey 0."""
    groups = defaultdict(list)
    for check in checks:
        if check.limit.kind == "strength" and (check.verdict != "not_checked" or check.essential):
            name, storey = check.where.element, 0 if check.limit.name in _OF_FOOTINGS else check.where.storey
            groups[name, storey].append(check)
            if re.search(r"/[CB]\d*$", name):
                groups[name.rpartition("/")[0], storey].append(check)
    return {key: worst(group) for key, group in groups.items()}


def plan(building: Building, storey: int, found: Worst) -> Drawing:
    shapes = [
        Shape(list(ring.coords), "#FFFFFF" if i else _FLOOR, is_faint=True)
        for floor in building.floors
        if floor.storey == storey
        for i, ring in enumerate((floor.shape.exterior, *floor.shape.interiors))
    ]
    labels = []
    strips: list[tuple[Part, Segment, float]] = [
        *((beam, beam.line, beam.section.width) for beam in building.beams),
        *((wall, wall.line, wall.thickness) for wall in _walls(building)),
        *((brace, brace.line, 0.08) for brace in building.braces),
    ]
    placed: list[tuple[Part, Point, Point]] = []
    for part, line, width in (each for each in strips if each[0].storey == storey):
        shapes.append(Shape(box(line.middle, line.direction, line.length, width), _colour(part, found)))
        side = (0, 1) if line.axis == 0 else (1, 0)
        # A wall under a beam is named on the other side of it.
        sign = -1 if isinstance(part, Panel) else 1
        placed.append(
            (
                part,
                (line.middle[0] + sign * side[0] * width / 2, line.middle[1] + sign * side[1] * width / 2),
                (sign * side[0], sign * side[1]),
            )
        )
    for column in (column for column in building.columns if column.storey == storey):
        width, depth = column.section.width, column.section.depth
        shapes.append(Shape(box(column.at, column.across, width, depth), _colour(column, found)))
        placed.append((column, (column.at[0] + width / 2, column.at[1] + depth / 2), (1, 1)))
    for part, at, towards in sorted(placed, key=lambda each: -_ratio(each[0], found))[:_MOST_LABELS]:
        check = found.get((part.id, part.storey))
        labels.append(Label(f"{part.id}: {ratio_text(check)}" if check else part.id, at, towards))
    return Drawing(shapes, labels, RATIO_KEY, has_axes=True)


def foundation(building: Building, found: Worst) -> Drawing:
    shapes, labels = [], []
    uprights: list[Pier | Column] = [*building.piers, *building.columns]
    for part in uprights:
        if part.storey == 1 and (footing := part.footing):
            if isinstance(part, Pier):
                corners = box(
                    part.line.middle, part.line.direction, footing.length or part.line.length, footing.width
                )
            else:
                corners = box(part.at, part.across, footing.width, footing.length or footing.width)
            check, (x, y) = found.get((part.id, 0)), np.array(corners).T
            shapes.append(Shape(corners, ratio_colour(check) if check else UNKNOWN))
            place = (
                ((x.max(), y.mean()), (1, 0))
                if np.ptp(y) > np.ptp(x) + 1e-6
                else ((x.mean(), y.max()), (0, 1))
            )
            labels.append(Label(f"{part.id}: {ratio_text(check)}" if check else part.id, *place))
    return Drawing(shapes, labels[:_MOST_LABELS], RATIO_KEY, has_axes=True)


def view(building: Building, found: Worst) -> Drawing:
    """Axonometric, from the side of the lowest x and y. Far faces are drawn first."""
    (c, s), lift = (math.cos(_AZIMUTH), math.sin(_AZIMUTH)), math.sin(_ELEVATION)
    right, up = (c, -s, 0), (s * lift, c * lift, math.cos(_ELEVATION))
    faces = sorted(_faces(building, found), key=lambda face: (face[0], -np.mean(face[1], axis=0) @ (s, c, 0)))
    shapes = [
        Shape(
            [(float(np.dot(p, right)), float(np.dot(p, up))) for p in points], colour, is_faint=colour is None
        )
        for _layer, points, colour in faces
    ]
    return Drawing(shapes, [], RATIO_KEY)


def _faces(building: Building, found: Worst) -> Iterator[tuple[float, list[tuple[float, ...]], str | None]]:
    """Each with its layer, from the ground up."""
    levels = building.elevations

    def upright(line: Segment, low: float, high: float) -> list[tuple[float, ...]]:
        return [(*line.start, low), (*line.end, low), (*line.end, high), (*line.start, high)]

    for wall in _walls(building):
        level = wall.storey - (wall.role != "parapet")
        height = wall.height if isinstance(wall, Panel) else building.heights[level]
        pieces = np.linspace(
            0, wall.line.length, math.ceil(wall.line.length / 5) + 1
        )  # so that they sort by depth
        for start, end in pairwise(pieces):
            yield (
                level + 1,
                upright(wall.line.part(start, end), levels[level], levels[level] + height),
                _colour(wall, found),
            )
    for column in building.columns:
        corners = box(column.at, column.across, column.section.width, column.section.depth)
        for side in map(Segment, corners, [*corners[1:], corners[0]]):
            yield (
                column.storey,
                upright(side, *levels[column.storey - 1 : column.storey + 1]),
                _colour(column, found),
            )
    for beam in building.beams:
        yield (
            beam.storey,
            upright(beam.line, levels[beam.storey] - beam.section.depth, levels[beam.storey]),
            _colour(beam, found),
        )
    for brace in building.braces:
        (low, high), line = levels[brace.storey - 1 : brace.storey + 1], brace.line
        yield (
            brace.storey,
            [(*line.start, low), (*line.end, high - 0.12), (*line.end, high), (*line.start, low + 0.12)],
            UNKNOWN,
        )
    for floor in building.floors:
        yield (
            floor.storey + 0.5,
            [(*point, levels[floor.storey]) for point in floor.shape.exterior.coords],
            None,
        )


def _walls(building: Building) -> list[Pier | Panel]:
    return [*building.piers, *building.panels]


def _colour(part: Part, found: Worst) -> str:
    check = found.get((part.id, part.storey))
    return ratio_colour(check) if check else UNKNOWN


def _ratio(part: Part, found: Worst) -> float:
    check = found.get((part.id, part.storey))
    return (check.ratio or 0) if check else 0


def box(centre: Point, direction: Point, along: float, across: float) -> list[Point]:
    (x, y), (c, s) = centre, direction
    return [
        (x + (a * along * c - b * across * s) / 2, y + (a * along * s + b * across * c) / 2)
        for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))
    ]
