"""What the layers show, in metres and square to the axes, before anything is joined."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from pirca.building.plan import Segment
from pirca.core.messages import _
from pirca.files.dxf_plans.columns import Column, columns_of, enclosed
from pirca.files.dxf_plans.doors import without_doors
from pirca.files.dxf_plans.doubts import doubt_walls
from pirca.files.dxf_plans.drawing import Drawing, Mark, too_much
from pirca.files.dxf_plans.faces import Widths, lengths, segments, strips_of, traced
from pirca.files.dxf_plans.kinds import WALL_KINDS
from pirca.files.dxf_plans.notes import Notes
from pirca.files.dxf_plans.strips import SHORTEST, Strip, without
from pirca.mechanics.frame import Array

_WIDTHS = {
    "walls": Widths(0.13, 0.52),
    "partitions": Widths(0.13, 0.32),
    "concrete-walls": Widths(0.1, 0.52),
    "beams": Widths(0.25, 0.62),
}
_MOST_POINTS, _MOST_LINES, _MOST_MEMBERS = 100_000, 10_000, 1500
_BAND = 0.3  # degrees within which lines share a direction


@dataclass(frozen=True)
class Sketch:
    strips: Mapping[str, Sequence[Strip]]  # by kind
    columns: Sequence[Column]
    openings: Sequence[Strip]
    outlines: Sequence[Any]
    turn: float  # degrees from the drawing's X to this one
    notes: Notes

    @property
    def walls(self) -> list[Strip]:
        return [strip for kind in WALL_KINDS for strip in self.strips[kind]]

    @property
    def shapes(self) -> list[Any]:
        return [s.shape for s in (*self.walls, *self.strips["beams"])] + [c.shape for c in self.columns]


def marks_of(drawing: Drawing, kinds: Mapping[str, str], *wanted: str) -> list[Mark]:
    return [
        mark
        for name, kind in kinds.items()
        if kind in wanted
        for mark in drawing.layers[name]
        if not mark.unread
    ]


def straight_lines(marks: Sequence[Mark]) -> Array:
    return segments(shapely.LineString(mark.points) for mark in marks if not mark.is_curve)


def sketch_of(drawing: Drawing, kinds: Mapping[str, str], scale: float) -> Sketch:
    """`scale` is metres per unit of the drawing."""
    members = marks_of(drawing, kinds, *_WIDTHS, "columns")
    if (
        sum(len(mark.points) for mark in members) > _MOST_POINTS
        or len(straight_lines(marks_of(drawing, kinds, *_WIDTHS))) > _MOST_LINES
    ):
        raise too_much(drawing.file)
    turn = _main_direction(straight_lines(members))
    cosine, sine = math.cos(math.radians(turn)), math.sin(math.radians(turn))
    matrix, notes = scale * np.array([[cosine, -sine], [sine, cosine]]), Notes()

    def placed(kind: str, layers: Mapping[str, str] = kinds) -> list[Mark]:
        return [mark.moved(matrix) for mark in marks_of(drawing, layers, kind)]

    columns = columns_of(placed("columns"), notes)
    taken, strips = shapely.union_all([column.shape for column in columns]), {}
    lines, doorways, _curves = without_doors(placed("openings"))
    openings = [lines, doorways]
    for kind, widths in _WIDTHS.items():
        layers = []
        for name in (name for name in kinds if kinds[name] == kind):
            marks = placed(kind, {name: kind})
            if kind in WALL_KINDS and not all(mark.is_dashed for mark in marks):
                notes.add(
                    _("LEFT OUT: dashed lines among the walls, taken as lintels"),
                    (traced(mark) for mark in marks if mark.is_dashed),
                )
                marks = [mark for mark in marks if not mark.is_dashed]
            lines, doorways, curves = without_doors(marks)
            notes.add(
                _("LEFT OUT: curved walls or beams"), (each for each in curves if each.length > SHORTEST)
            )
            layers.append(lines)
            openings.append(doorways)
        strips[kind] = strips_of(layers, widths, taken, notes)
    if len(columns) + sum(map(len, strips.values())) > _MOST_MEMBERS:
        raise too_much(drawing.file)
    cuts = np.concatenate(openings)
    gaps = [Strip(Segment(tuple(a), tuple(b)), 0) for a, b in cuts[lengths(cuts) > SHORTEST].tolist()]
    doubt_walls(
        list(without([*strips["walls"], *strips["concrete-walls"]], gaps)),
        taken,
        [*placed("walls"), *placed("concrete-walls")],
        (placed("ignore", {name: kind}) for name, kind in kinds.items() if name not in drawing.hidden),
        notes,
    )
    return Sketch(
        strips,
        columns,
        gaps,
        enclosed([traced(mark) for mark in placed("outline")]),
        turn,
        notes,
    )


def _main_direction(ends: Array) -> float:
    """The earthquake is applied along X and Y, so most walls should follow them."""
    if not len(ends):
        return 0
    weights, (x, y) = lengths(ends), (ends[:, 1] - ends[:, 0]).T
    angles = np.degrees(np.arctan2(y, x))

    def away_from(angle: float) -> Array:
        return np.asarray((angles - angle + 45) % 90 - 45)

    def share(angle: float) -> float:
        return float(weights[np.abs(away_from(angle)) < _BAND].sum() / weights.sum())

    best = max(away_from(0)[np.argsort(-weights, kind="stable")[:50]], key=share)
    return 0 if share(0) > share(best) / 2 else float(best)
