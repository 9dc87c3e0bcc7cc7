"""Walls and beams from their lines: two faces side by side, or else a centre line. In metres."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Literal, TypeAlias

import numpy as np
import shapely

from pirca.building.plan import NEAR, Segment
from pirca.core.messages import _
from pirca.files.dxf_plans.drawing import Mark
from pirca.files.dxf_plans.notes import Notes
from pirca.files.dxf_plans.strips import SHORTEST, SLIP, Strip, joined
from pirca.mechanics.frame import Array

THINNEST = 0.07  # a polyline narrower than this is only a bold line
_USUAL_WIDEST, _THICKEST = 0.265, 0.95
_TREAD = 0.22  # of a stair, at least
_SAME_DIRECTION = math.sin(math.radians(1.5))
# Between two faces: nothing, more lines as in a window, or so many that they are no wall, as in a stair.
_Filling: TypeAlias = Literal["plain", "lined", "crowded"]


@dataclass(frozen=True)
class Widths:
    assumed: float
    widest: float


def traced(mark: Mark) -> Any:
    """The line, or the edge of a wide one."""
    line = shapely.LineString(mark.points)
    if mark.width < THINNEST or not line.length:
        return line
    return line.buffer(mark.width / 2, cap_style="flat", join_style="mitre").boundary


def segments(lines: Iterable[Any]) -> Array:
    """By segment, end and coordinate."""
    points, owner = shapely.get_coordinates(
        shapely.get_parts(np.array(list(lines), object)), return_index=True
    )
    ends = np.stack([points[:-1], points[1:]], axis=1)[owner[:-1] == owner[1:]]
    return np.asarray(ends[lengths(ends) > 0])


def lengths(ends: Array) -> Array:
    return np.asarray(np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1))


def strips_of(layers: Sequence[Array], widths: Widths, columns: Any, notes: Notes) -> list[Strip]:
    """From the segments of each layer of one kind. `columns` is the area that they take."""
    if not layers or not len(faces := np.concatenate(layers)):
        return []
    # Adobe and stone are thicker, but then nearly every line has its pair. Among centre lines,
    # two that run near each other are two walls and not one thick one.
    for widest, most_single in ((widths.widest, 0.5), (_THICKEST, 0.2), (_USUAL_WIDEST, 1)):
        pairs = _pairs(faces, widest)
        covered = shapely.union_all([strip.shape for each in pairs.values() for strip in each])
        covered = covered.buffer(NEAR, join_style="mitre")
        single = [segments(shapely.difference(shapely.linestrings(each), covered)) for each in layers]
        if sum(lengths(each).sum() for each in single) < most_single * lengths(faces).sum():
            break
    found = pairs["plain"]
    if _length(pairs["lined"]) > _length(found):  # too many for windows: the inner lines are axes
        found = found + pairs.pop("lined")
    notes.add(
        _("LEFT OUT: stretches with more lines between their faces, taken as windows"),
        (strip.axis for strip in pairs["lined"]),
    )
    notes.add(
        _("LEFT OUT: many lines side by side, as in a stair"), (strip.axis for strip in pairs["crowded"])
    )
    for drawn, left in zip(layers, single, strict=True):
        if lengths(left).sum() > lengths(drawn).sum() / 2:
            found += [Strip(Segment(tuple(a), tuple(b)), widths.assumed, True) for a, b in left.tolist()]
        else:
            lines = shapely.difference(shapely.linestrings(left), columns.buffer(NEAR))
            notes.add(_("LEFT OUT: lines with no second face"), lines[shapely.length(lines) > SHORTEST])
    return joined(found)


def _length(strips: Iterable[Strip]) -> float:
    return sum(strip.line.length for strip in strips)


def _pairs(faces: Array, widest: float) -> dict[_Filling, list[Strip]]:
    found: dict[_Filling, list[Strip]] = defaultdict(list)
    faces = faces[lengths(faces) > SLIP]
    faces = faces[np.argsort(-lengths(faces), kind="stable")]
    while len(faces):
        directions = (faces[:, 1] - faces[:, 0]) / lengths(faces)[:, None]
        cosine, sine = directions[0]
        is_parallel = np.abs(directions @ (-sine, cosine)) < _SAME_DIRECTION
        for filling, strip in _Sweep(faces[is_parallel], cosine, sine, widest).strips():
            found[filling].append(strip)
        faces = faces[~is_parallel]
    # What is no longer than it is wide lies between the ends of walls.
    for filling, strips in found.items():
        found[filling] = [
            strip
            for strip in joined(strips)
            if strip.line.length > strip.width + SLIP
            or (filling == "crowded" and strip.line.length > 2 * SHORTEST)
        ]
    return found


class _Sweep:
    """Cuts across parallel faces wherever one starts or ends, and pairs those that each cut meets."""

    def __init__(self, faces: Array, cosine: float, sine: float, widest: float) -> None:
        self._origin, self._axes = faces[0, 0], np.array([[cosine, sine], [-sine, cosine]])
        local = (faces - self._origin) @ self._axes.T
        local = np.where((local[:, 0, 0] > local[:, 1, 0])[:, None, None], local[:, ::-1], local)
        self._starts, self._ends, self._offsets = local[:, 0, 0], local[:, 1, 0], local[:, 0, 1]
        self._slopes = (local[:, 1, 1] - self._offsets) / (self._ends - self._starts)
        self._lengths = self._ends - self._starts
        self._widest = widest

    def strips(self) -> Iterator[tuple[_Filling, Strip]]:
        runs: dict[tuple[_Filling, int, int], list[list[float]]] = defaultdict(list)
        for start, end in pairwise(np.unique(np.round([self._starts, self._ends], 4)).tolist()):
            for pair in self._cut((start + end) / 2):
                if runs[pair] and runs[pair][-1][1] == start:
                    runs[pair][-1][1] = end
                else:
                    runs[pair].append([start, end])
        for (filling, *faces), stretches in runs.items():
            for stretch in stretches:
                offsets = np.array([self._offset(faces, at) for at in stretch])
                a, b = (np.column_stack([stretch, offsets.mean(axis=1)]) @ self._axes + self._origin).tolist()
                yield filling, Strip(Segment(tuple(a), tuple(b)), float(np.diff(offsets).mean()))

    def _offset(self, faces: Any, at: float) -> Array:
        return np.asarray(self._offsets[faces] + self._slopes[faces] * (at - self._starts[faces]))

    def _cut(self, at: float) -> Iterator[tuple[_Filling, int, int]]:
        met = np.flatnonzero((self._starts < at) & (at < self._ends))
        offsets = dict(zip(met.tolist(), self._offset(met, at).tolist(), strict=True))
        for near in _runs(sorted(offsets, key=offsets.__getitem__), offsets, self._widest):
            # A face may be drawn twice, or with its plaster. The innermost lines count.
            lines = _runs(near, offsets, SLIP + 1e-3)
            if len(lines) > 2:  # the short ones are ends of other walls, or hatching
                lines = [line for line in lines if self._lengths[line].max() > SHORTEST]
            yield from self._paired(lines, offsets)

    def _paired(
        self, lines: list[list[int]], offsets: dict[int, float]
    ) -> Iterator[tuple[_Filling, int, int]]:
        if len(lines) < 2:
            return
        gaps = [(offsets[b[0]] - offsets[a[-1]], a[-1], b[0]) for a, b in pairwise(lines)]
        low, high = lines[0][-1], lines[-1][0]
        if len(lines) > 2 and THINNEST <= offsets[high] - offsets[low] <= _USUAL_WIDEST:
            yield "lined", low, high
        elif len(lines) > 4 or (len(lines) > 2 and min(gaps)[0] > max(_TREAD, max(gaps)[0] - SLIP)):
            yield "crowded", low, high
            # The wall beside a stair runs on past its treads.
            spans = [self._lengths[line].max() for line in lines]
            tread = statistics.median(spans) + NEAR
            longer = [line for line, span in zip(lines, spans, strict=True) if span > tread]
            for near in _runs([line[0] for line in longer], offsets, _USUAL_WIDEST):
                yield from self._paired([line for line in longer if line[0] in near], offsets)
        else:
            for gap, a, b in [min(gaps)] if len(lines) == 3 else gaps[::2]:
                if THINNEST <= gap <= self._widest:
                    yield "plain", a, b


def _runs(faces: Sequence[int], offsets: dict[int, float], gap: float) -> list[list[int]]:
    found: list[list[int]] = []
    for face in faces:
        if not found or offsets[face] - offsets[found[-1][-1]] > gap:
            found.append([])
        found[-1].append(face)
    return found
