"""Columns from whatever closes a small area: outlines, loose lines, circles and fills. In metres."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import shapely
import shapely.affinity

from pirca.building.plan import Point, Segment
from pirca.core.messages import _
from pirca.files.dxf_plans.drawing import Mark
from pirca.files.dxf_plans.faces import lengths, segments, traced
from pirca.files.dxf_plans.notes import Notes
from pirca.files.dxf_plans.strips import SLIP

_SMALLEST, _LARGEST = 0.099, 1.25
_SQUARE_IN_CIRCLE = (3 * math.pi / 16) ** 0.25  # the side, per diameter, with the same inertia
_MOST_CORNERS = 12


@dataclass(frozen=True, eq=False)
class Column:
    shape: Any
    centre: Point
    width: float  # along `angle`
    depth: float
    angle: float  # degrees from X, within 45

    def sides(self, line: Segment) -> tuple[float, float]:
        """Across this line, and along it."""
        turn = math.radians(self.angle)
        is_along = line.alignment(Segment((0, 0), (math.cos(turn), math.sin(turn)))) > 0.5**0.5
        return (self.depth, self.width) if is_along else (self.width, self.depth)


def enclosed(lines: Sequence[Any]) -> Any:
    """The areas that the lines go round, small gaps closed and loose ends dropped."""
    thick = shapely.union_all(
        shapely.buffer(np.array(lines, object), SLIP / 2, cap_style="square", join_style="mitre")
    )
    filled = shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(thick))))
    areas = filled.buffer(-SLIP, join_style="mitre").buffer(SLIP / 2, join_style="mitre").simplify(0.002)
    return [area for area in shapely.get_parts(areas) if area.area]


def columns_of(marks: Sequence[Mark], notes: Notes) -> list[Column]:
    lines = np.array([traced(mark) for mark in marks], object)
    # A frame or an axis on this layer would swallow the columns, or link them.
    is_small = shapely.minimum_bounding_radius(lines) < _LARGEST
    areas, found = enclosed(lines[is_small].tolist()), []
    for area in areas:
        column = _rectangle(area)
        if (
            column
            and min(column.width, column.depth) > _SMALLEST
            and max(column.width, column.depth) < _LARGEST
        ):
            found.append(column)
            if not math.isclose(column.width * column.depth, area.area, rel_tol=0.05) or _is_round(area):
                notes.add(_("CHANGED: columns that are not rectangles, taken as a smaller rectangle"), [area])
    stray = lines[
        ~shapely.intersects(lines, shapely.union_all([column.shape for column in found]).buffer(SLIP))
    ]
    notes.add(
        _("LEFT OUT: shapes among the columns that are open, or have a side under 10 cm or over 1.25 m"),
        [each for each in shapely.get_parts(shapely.union_all(shapely.buffer(stray, SLIP))) if each.area],
    )
    return sorted(found, key=lambda column: np.round(column.centre, 2).tolist())


def _is_round(area: Any) -> bool:
    return bool(area.area > 0.95 * math.pi * shapely.minimum_bounding_radius(area) ** 2)


def _rectangle(area: Any) -> Column | None:
    centre = area.centroid.coords[0]
    if _is_round(area):
        side = _SQUARE_IN_CIRCLE * 2 * math.sqrt(area.area / math.pi)
        return Column(area, centre, _down(side), _down(side), 0)
    edges = segments([area.exterior])
    ((x, y),) = np.diff(edges[lengths(edges).argmax()], axis=0)
    angle = (math.degrees(math.atan2(y, x)) + 45) % 90 - 45
    upright = shapely.affinity.rotate(area, -angle, centre)
    box = max(_boxes_in(upright), key=shapely.area, default=None)
    if upright.area > 0.9 * upright.envelope.area and (not box or box.area < 0.9 * upright.area):
        box = upright.envelope  # a rectangle with rounded corners
    if not box:
        return None
    west, south, east, north = box.bounds
    shrink = math.sqrt(min(upright.area / box.area, 1))
    return Column(area, centre, _down(shrink * (east - west)), _down(shrink * (north - south)), angle)


def _down(metres: float) -> float:
    """To the centimetre, forgiving a slip of the hand."""
    return math.floor(100 * metres + 0.3) / 100


def _boxes_in(area: Any) -> Iterator[Any]:
    """Rectangles between its corners, such as the arms of an L or a T."""
    corners, room = (
        shapely.get_coordinates(area.simplify(SLIP / 2))[1:],
        area.buffer(0.005, join_style="mitre"),
    )
    xs, ys = (np.unique(values.round(3)) for values in corners[:_MOST_CORNERS].T)
    for west, east in combinations(xs, 2):
        for south, north in combinations(ys, 2):
            if room.contains(box := shapely.box(west, south, east, north)):
                yield box
