"""A door's symbol: the arc of its swing, and its leaf along one of the arc's radii. In metres."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from pirca.building.plan import NEAR
from pirca.files.dxf_plans.drawing import Mark
from pirca.files.dxf_plans.faces import segments, traced
from pirca.mechanics.frame import Array

_NARROWEST, _WIDEST = 0.4, 1.6


def without_doors(marks: Sequence[Mark]) -> tuple[Array, Array, list[Any]]:
    """The straight segments that are no door's leaf, the doorways, and the curves that are no swing."""
    ends = segments(traced(mark) for mark in marks if not mark.is_curve)
    lines, is_leaf = shapely.linestrings(ends), np.zeros(len(ends), bool)
    tree, doorways, curves = shapely.STRtree(lines), [], []
    for mark in (mark for mark in marks if mark.is_curve):
        if not (radii := _radii(mark.points)):
            curves.append(traced(mark))
        for radius in radii:
            along = tree.query(radius.buffer(NEAR + 0.01, cap_style="square"), "contains")
            if (shapely.length(lines[along]) > 0.8 * radius.length).any():
                is_leaf[along] = True
            else:
                doorways.append(radius)
    return ends[~is_leaf], segments(doorways), curves


def _radii(points: Array) -> list[Any]:
    """To both ends, if the curve is about a quarter of a circle of a door's size."""
    first, others = points[0], points[[len(points) // 2, -1]] - points[0]
    if abs(np.linalg.det(others)) < 1e-3:
        return []
    centre = first + np.linalg.solve(2 * others, (others**2).sum(axis=1))
    radius = math.dist(centre, first)
    if not (_NARROWEST < radius < _WIDEST and 1.2 < math.dist(first, points[-1]) / radius < 1.55):
        return []
    return [shapely.LineString([centre, end]) for end in (first, points[-1])]
