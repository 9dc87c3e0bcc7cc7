"""Which part of the drawing is the building, when it shows more than one thing."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from pirca.building.structure import UNDER_FLOOR
from pirca.core.errors import InputError
from pirca.core.messages import _
from pirca.files.dxf_plans.sketch import Sketch
from pirca.files.dxf_plans.strips import SHORTEST, Strip
from pirca.mechanics.frame import Array

_LONGEST_SPAN = 8  # m: no floor joins what is further apart
_AISLE = 0.6  # m between two plans, at least
_EDGE = 0.6  # m from a plan's side, within which a wall closes it
_NARROWEST = 2.5  # m, of a plan
_MINOR = 0.2  # of the members: fewer, standing apart, are a detail or a legend
_WIDEST_BEAM = 0.6  # m


def one_plan(file: str, sketch: Sketch) -> Sketch:
    """With only the building's members, and at most one outline."""
    shapes = np.array(sketch.shapes, object)
    # A slab is often drawn bay by bay, between its beams.
    floors = _merged(sketch.outlines, _WIDEST_BEAM / 2)
    held = [floor for floor in floors if _share(shapes, floor.buffer(UNDER_FLOOR)) > _MINOR]
    sketch.notes.add(
        _("LEFT OUT: outlines that hold few of the walls and columns"),
        (each for each in floors if each not in held),
    )
    if held:
        area = held[0].buffer(UNDER_FLOOR - 0.01, join_style="mitre")
        outside = _("LEFT OUT: what stands outside the floor's outline")
    else:
        groups = _merged(shapely.envelope(shapes), _LONGEST_SPAN / 2, shrinks=False)
        area = max(groups, key=lambda group: _share(shapes, group))
        outside = _("LEFT OUT: what stands over 8 m from the rest")
    kept = replace(
        sketch,
        strips={kind: list(_inside(strips, area)) for kind, strips in sketch.strips.items()},
        columns=[column for column in sketch.columns if area.contains(shapely.Point(column.centre))],
        outlines=held,
    )
    if len(held) > 1 or (not held and (_share(shapes, area) < 1 - _MINOR or _is_two_plans(kept))):
        raise InputError(
            _(
                "{file} seems to hold several plans. Keep only the ground storey's, or draw one closed "
                "polyline round its floor on a layer named CONTORNO, with no other outline.",
                file=file,
            )
        )
    left = shapely.difference(shapes, area.buffer(UNDER_FLOOR))
    sketch.notes.add(
        outside, [*left[shapely.area(left) > 0], *(c.shape for c in sketch.columns if c not in kept.columns)]
    )
    for pieces in (_pieces(kept, axis) for axis in (0, 1) if not held):
        sketch.notes.add(
            _("DOUBT: parts that no wall or beam joins, here taken as one building"),
            (shapely.MultiPoint(piece.reshape(-1, 2)).envelope for piece in pieces if len(pieces) > 1),
        )
    return kept


def _merged(shapes: Any, reach: float, shrinks: bool = True) -> list[Any]:
    grown = shapely.union_all(shapely.buffer(np.array(shapes, object), reach, join_style="mitre"))
    whole = grown.buffer(-reach, join_style="mitre").simplify(0.005) if shrinks else grown
    return [part for part in shapely.get_parts(whole) if part.area]


def _share(shapes: Any, area: Any) -> float:
    return float(shapely.intersects(area, shapes).mean())


def _inside(strips: Sequence[Strip], area: Any) -> Iterator[Strip]:
    for strip in strips:
        if area.contains(strip.axis):
            yield strip
            continue
        for part in shapely.get_parts(strip.axis.intersection(area)):
            if part.length > SHORTEST:
                yield strip.between(*sorted(strip.line.locate(part.coords[i])[0] for i in (0, -1)))


def _pieces(sketch: Sketch, axis: int) -> list[Array]:
    """The members' boxes, parted wherever an empty band crosses the whole drawing."""
    boxes = shapely.bounds(np.array(sketch.shapes, object)).reshape(-1, 2, 2)
    boxes = boxes[np.argsort(boxes[:, 0, axis])]
    gaps = boxes[1:, 0, axis] - np.maximum.accumulate(boxes[:-1, 1, axis])
    return np.split(boxes, np.flatnonzero(gaps > _AISLE) + 1)


def _is_two_plans(sketch: Sketch) -> bool:
    for axis in (0, 1):
        # A plan may have a band of its own, so each may take in the next piece.
        pieces, plans, start = _pieces(sketch, axis), 0, 0
        for end in range(1, len(pieces) + 1):
            if _is_closed(np.concatenate(pieces[start:end])):
                plans, start = plans + 1, end
        if plans > 1:
            return True
    return False


def _is_closed(boxes: Array) -> bool:
    """Whether walls or beams run along most of both long sides."""
    low, high = boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)
    along = int(np.argmax(high - low))
    across, runs = 1 - along, boxes[:, 1, along] - boxes[:, 0, along]
    sides = boxes[:, 1, across] < low[across] + _EDGE, boxes[:, 0, across] > high[across] - _EDGE
    return bool(min(high - low) > _NARROWEST) and all(
        runs[side].sum() > max(high - low) / 2 for side in sides
    )
