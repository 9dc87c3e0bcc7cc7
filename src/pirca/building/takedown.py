"""Which wall, beam or column carries each part of a floor."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from pirca.building.plan import Point, Segment
from pirca.mechanics.frame import LOAD_POINTS, Array

_CELL, _MOST_CELLS = 0.2, 4000  # m; larger floors get larger cells
_EDGE = 0.3  # m: a support this near a floor's edge is at the edge


@dataclass(frozen=True)
class Cells:
    points: Array
    areas: Array
    size: float


@dataclass(frozen=True)
class Spans:
    """For each point: the span of the strip through it, or the reach of its cantilever; zero where
    it is neither.
    """

    span: Array
    is_continuous: Any
    overhang: Array
    arm: Array  # of the point itself, on a cantilever
    is_unsupported: Any
    axis: Any  # of the span
    start: Any  # the support at which it starts


def cells_of(shape: Any) -> Cells:
    """A grid that is symmetric in the shape's bounds, so that moving or turning the plan changes nothing."""
    low, high = np.reshape(shape.bounds, (2, 2))
    size = max(_CELL, float(np.sqrt(shape.area / _MOST_CELLS)))
    xs, ys = (np.linspace(0, side, int(np.ceil(round(side / size, 6))) + 1) for side in high - low)
    (west, south), (east, north) = (np.meshgrid(xs[part], ys[part]) for part in (slice(-1), slice(1, None)))
    points = np.column_stack([(west + east).ravel(), (south + north).ravel()]) / 2
    areas, local = np.full(len(points), xs[1] * ys[1]), shapely.transform(shape, lambda xy: xy - low)
    if local.area < local.envelope.area * (1 - 1e-9):
        cut = shapely.dwithin(local.boundary, shapely.points(points), size)
        pieces = shapely.intersection(local, shapely.box(west, south, east, north).ravel()[cut])
        areas[~shapely.contains_xy(local, *points.T)] = 0
        areas[cut] = shapely.area(pieces)
        points[cut & (areas > 0)] = shapely.get_coordinates(shapely.centroid(pieces[areas[cut] > 0]))
    return Cells(points[areas > 1e-12] + low, areas[areas > 1e-12], size)


def points_along(line: Segment) -> Array:
    """Evenly, about every 25 cm."""
    count = int(np.ceil(round(line.length / 0.25, 6)))
    return np.asarray(line.start + np.outer((np.arange(count) + 0.5) / count * line.length, line.direction))


@dataclass(frozen=True, eq=False)
class Supports:
    lines: Sequence[Segment]
    points: Sequence[Point]  # columns without beams
    edges: Sequence[Segment] = ()  # of the floor

    def shares(self, points: Array, weights: Array, span: int | None, size: float = _CELL) -> Array:
        """What each line and then each column takes, by tenth of its length.

        A one-way floor follows the lever rule, and any other goes to the nearest support.
        """
        loads = np.zeros((len(self.lines) + len(self.points)) * len(LOAD_POINTS))
        is_left = np.ones(len(points), bool)
        if span is not None and self.lines:
            (back, ahead), supports, places, _edges = self._rays(points, span)
            is_left = np.isinf(back) & np.isinf(ahead)
            with np.errstate(invalid="ignore"):
                to_back = np.where(
                    np.isinf(ahead),
                    1,
                    np.where(np.isinf(back), 0, np.nan_to_num(ahead / (back + ahead), nan=0.5)),
                )
            for support, place, share in zip(supports, places, (to_back, 1 - to_back), strict=True):
                _add(loads, support, place, weights * share * ~is_left)
        if is_left.any():
            point, support, place, share = self.nearest(points[is_left], size)
            _add(loads, support, place, weights[is_left][point] * share)
        return loads.reshape(-1, len(LOAD_POINTS))

    def nearest(self, points: Array, size: float = _CELL) -> tuple[Any, Any, Array, Array]:
        """Rows of a point, a support, the place along it from 0 to 1, and its share."""
        starts, directions, lengths = self._arrays
        x, y = (points[:, None, i] - starts[:, i] for i in (0, 1))
        along = x * directions[:, 0] + y * directions[:, 1]
        # Past a line's end the two distances add, which keeps the rule of 45 degrees there too.
        distances = np.abs(y * directions[:, 0] - x * directions[:, 1]) + np.maximum(
            -along, along - lengths
        ).clip(0)
        columns = np.linalg.norm(points[:, None] - np.reshape(self.points, (-1, 2)), axis=2)
        gaps = np.hstack([distances, columns])
        gaps -= gaps.min(axis=1, keepdims=True)
        point, support = np.nonzero(gaps < size)
        share = (size - gaps[point, support]) / (size + gaps[point, support])  # a cell on a border is split
        place = np.hstack([(along / lengths).clip(0, 1), np.full_like(columns, 0.5)])[point, support]
        return point, support, place, share / np.bincount(point, share)[point]

    def spans(self, points: Array, span: int | None) -> Spans:
        """A two-way floor is taken as strips the shorter way."""
        axes = (0, 1) if span is None else (span,)
        rays = [self._rays(points, axis) for axis in axes]
        reach, edges = (np.array([ray[i] for ray in rays]) for i in (0, 3))  # by axis, side and point
        each = np.arange(len(points))
        shorter, arms = reach.sum(axis=1).argmin(axis=0), reach.min(axis=1)
        length, nearer = reach.sum(axis=1)[shorter, each], arms.argmin(axis=0)
        arm, is_span = arms[nearer, each], np.isfinite(length)
        beyond = edges[nearer, 1 - reach.argmin(axis=1)[nearer, each], each]
        is_cantilever = ~is_span & np.isfinite(arm)
        return Spans(
            np.where(is_span, length, 0),
            np.array([self._goes_on(points, axis, ray) for axis, ray in zip(axes, rays, strict=True)])[
                shorter, each
            ],
            np.where(is_cantilever, arm + np.nan_to_num(beyond, posinf=0), 0),
            np.where(is_cantilever, arm, 0),
            np.isinf(arm),
            np.array(axes)[shorter],
            np.array([ray[1][0] for ray in rays])[shorter, each],
        )

    def _goes_on(self, points: Array, axis: int, ray: tuple[Array, Any, Array, Array]) -> Any:
        """Whether another span follows on either side. An overhang is not one."""
        found, (reach, _supports, _places, edges) = np.zeros(len(points), bool), ray
        for side, sign in enumerate((-1, 1)):
            inner = edges[side] > reach[side] + 2 * _EDGE
            past = points[inner] + np.outer(sign * (reach[side, inner] + _EDGE), np.eye(2)[axis])
            found[inner] |= np.isfinite(self._rays(past, axis)[0][side])
        return found

    @cached_property
    def _arrays(self) -> tuple[Array, Array, Array]:
        return _as_arrays(self.lines)

    def _rays(self, points: Array, axis: int) -> tuple[Array, Any, Array, Array]:
        """Backwards and forwards along the axis: the distance to a support, which, where on it, and
        to the edge.
        """
        (reach, supports, places), edges = _hits(points, self.lines, axis), _hits(points, self.edges, axis)[0]
        return np.where(reach <= edges + _EDGE, reach, np.inf), supports, places, edges


def _as_arrays(lines: Sequence[Segment]) -> tuple[Array, Array, Array]:
    values = np.reshape([(*line.start, *line.direction, line.length) for line in lines], (-1, 5))
    return values[:, :2], values[:, 2:4], values[:, 4]


def _hits(points: Array, lines: Sequence[Segment], axis: int) -> tuple[Array, Any, Array]:
    starts, directions, lengths = _as_arrays(lines)
    crossing = np.flatnonzero(np.abs(directions[:, 1 - axis]) > 0.05)
    if not len(crossing):
        return (
            np.full((2, len(points)), np.inf),
            np.zeros((2, len(points)), np.intp),
            np.zeros((2, len(points))),
        )
    starts, directions, lengths = starts[crossing], directions[crossing], lengths[crossing]
    along = (points[:, None, 1 - axis] - starts[:, 1 - axis]) / directions[:, 1 - axis]
    ahead = (starts[:, axis] + along * directions[:, axis] - points[:, None, axis]).round(6)
    is_hit = (along >= -1e-6) & (along <= lengths + 1e-6)
    reach = np.array([np.where(is_hit & (sign * ahead >= 0), sign * ahead, np.inf) for sign in (-1, 1)])
    first, each = reach.argmin(axis=2), np.arange(len(points))
    return reach.min(axis=2), crossing[first], (along / lengths)[each, first].clip(0, 1)


def _add(loads: Array, supports: Any, places: Array, weights: Array) -> None:
    """Split between the two nearest load points."""
    count = len(LOAD_POINTS)
    position = (places * count - 0.5).clip(0, count - 1)
    below = np.minimum(position.astype(np.intp), count - 2)
    for step, share in ((0, 1 - (position - below)), (1, position - below)):
        loads += np.bincount(supports * count + below + step, weights * share, len(loads))
