"""What is drawn on or among the walls, and may mean that they were misread. In metres."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely

from pirca.building.plan import NEAR
from pirca.core.messages import _
from pirca.files.dxf_plans.drawing import Mark
from pirca.files.dxf_plans.faces import THINNEST, lengths, segments
from pirca.files.dxf_plans.notes import Notes
from pirca.files.dxf_plans.strips import SHORTEST, SLIP, Strip

_LARGEST_POST = 0.45  # from its centre to a corner


def doubt_walls(
    walls: Sequence[Strip],
    columns: Any,
    own: Sequence[Mark],
    left_out: Iterable[Sequence[Mark]],
    notes: Notes,
) -> None:
    """`own` are the marks of the walls' layers, and `left_out` those of each layer that was not read."""
    if not walls:
        return
    area = shapely.union_all([wall.shape for wall in walls])
    room = area.buffer(NEAR, join_style="mitre")
    shapely.prepare(room)
    drawn = _lines(own)
    windows = _jambs(walls, columns, segments(drawn))
    for lines in map(_lines, left_out):
        inside = lines[shapely.contains(room, lines) & (shapely.minimum_bounding_radius(lines) > SHORTEST)]
        covered = shapely.union_all(shapely.buffer(inside, max(wall.width for wall in walls)))
        if covered.intersection(area).area < area.area / 2:  # more is their hatch or their finish
            windows += shapely.get_parts(covered).tolist() if len(inside) else []
    notes.add(
        _("DOUBT: something is drawn in a wall, which was read as solid. Cut it there if it is an opening"),
        windows,
    )
    rings = drawn[shapely.is_closed(drawn) & (shapely.minimum_bounding_radius(drawn) < _LARGEST_POST)]
    posts = shapely.convex_hull(rings)
    notes.add(
        _("LEFT OUT: small shapes among the walls. If they are columns, move them to a layer of their own"),
        posts[shapely.area(shapely.difference(posts, area.union(columns))) > THINNEST**2],
    )


def _lines(marks: Sequence[Mark]) -> Any:
    return np.array([shapely.LineString(mark.points) for mark in marks], object)


def _jambs(walls: Sequence[Strip], columns: Any, ends: Any) -> list[Any]:
    """Lines from face to face, away from the wall's ends and from what it meets."""
    short = shapely.linestrings(ends[lengths(ends) < max(wall.width for wall in walls) + NEAR])
    tree, others, found = shapely.STRtree(short), shapely.STRtree([wall.shape for wall in walls]), []
    for wall in walls:
        if wall.line.length > 2 * SHORTEST:
            middle = wall.between(SHORTEST, wall.line.length - SHORTEST).axis
            found += [
                line
                for line in short[tree.query(middle, "crosses")]
                if abs(line.length - wall.width) < SLIP
                and len(others.query(line, "dwithin", NEAR)) == 1
                and not line.dwithin(columns, NEAR)
            ]
    return found
