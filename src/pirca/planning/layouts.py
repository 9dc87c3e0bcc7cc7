"""A likely plan for a surveyed house. The survey says how much wall there is, but not where."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import count, pairwise
from typing import Any, NamedTuple

import numpy as np

Line = list[list[float]]
Row = Mapping[str, Any]
_DOOR, _ROOM, _PANEL = 0.9, 2.5, 4.5


class Wall(NamedTuple):
    length: float
    thickness: float
    kind: str


def sides_of(
    area: float, walls: Sequence[Row], length: float | None, width: float | None
) -> tuple[float, float]:
    """Of a rectangle that holds the longest wall each way, in the survey's proportions if it has them."""
    x, y = (max((wall["length"] for wall in walls if wall["direction"] == axis), default=0) for axis in "xy")
    slenderness = (length / width) ** (1 if y >= x else -1) if length and width else 1
    depth = max(y, min(math.sqrt(area * slenderness), area / max(x, 1)))
    return math.ceil(20 * max(area / depth, x) - 1e-6) / 20, math.ceil(20 * depth - 1e-6) / 20


def grid_of(sides: tuple[float, float], columns: int) -> list[list[float]]:
    """The lines across X and across Y, with about so many crossings."""
    across = max(round(math.sqrt(columns * sides[0] / sides[1])), 2)
    return [
        _spaced(0, side, lines)
        for side, lines in zip(sides, (across, max(round(columns / across), 2)), strict=True)
    ]


def grid_lines(grid: Sequence[Sequence[float]], axis: int) -> list[Line]:
    """From the outer ones."""
    return [[_point(at, across, axis) for at in grid[axis]] for across in _outside_in(grid[1 - axis])]


def infills(
    walls: Sequence[Row], grid: Sequence[Sequence[float]]
) -> dict[tuple[str, Wall], tuple[Line, list[int]]]:
    """Whole bays, as long in all as those surveyed."""
    found: dict[tuple[str, Wall], tuple[Line, list[int]]] = {}
    for axis, storey in (
        (axis, storey) for axis in (0, 1) for storey in sorted({wall["storey"] for wall in walls})
    ):
        if listed := _listed(walls, axis, storey):
            bays = [list(bay) for line in grid_lines(grid, axis) for bay in pairwise(line)]
            for bay in bays[: round(sum(wall.length for wall in listed) / grid[axis][1])]:
                found.setdefault((repr(bay), listed[0]._replace(length=0)), (bay, []))[1].append(storey)
    return found


def bearing_walls(
    walls: Sequence[Row], sides: tuple[float, float], inset: float
) -> dict[tuple[str, Wall], tuple[Line, list[int]]]:
    """Each with its points and storeys. The nth longest stands on the nth longest below, and is cut to it."""
    found: dict[tuple[str, Wall], tuple[Line, list[int]]] = {}
    for axis in (0, 1):
        below = _listed(walls, axis, 1)
        places = _packed([wall.length for wall in below], sides[axis], sides[1 - axis], inset)
        for storey in sorted({wall["storey"] for wall in walls}):
            below = [
                wall._replace(length=min(wall.length, under.length))
                for wall, under in zip(_listed(walls, axis, storey), below, strict=False)
            ]
            for wall, (start, sign, across) in zip(below, places, strict=False):
                panels = math.ceil(wall.length / _PANEL) if wall.kind == "confined" else 1
                line = [
                    _point(at, across, axis) for at in _spaced(start, start + sign * wall.length, panels + 1)
                ]
                found.setdefault((repr(line), wall), (line, []))[1].append(storey)
    return found


def _listed(walls: Sequence[Row], axis: int, storey: int) -> list[Wall]:
    alike = (wall for wall in walls if (wall["direction"], wall["storey"]) == ("xy"[axis], storey))
    each = (
        Wall(round(wall["length"], 2), wall["thickness"], wall["kind"])
        for wall in alike
        for _each in range(max(round(wall["count"]), 1))
    )
    return sorted(each, reverse=True)


def _packed(
    lengths: Sequence[float], along: float, across: float, inset: float
) -> list[tuple[float, int, float]]:
    """Where each starts, which way it runs and its line: on as few lines as hold them, with doors between."""
    for lines in count(max(min(len(lengths), int(across / _ROOM) + 1), 2)):
        used, found = defaultdict[float, float](float), []
        for length in lengths:
            line = min(_outside_in(_spaced(inset, across - inset, lines)), key=used.__getitem__)
            sign = 1 if round(line / across * (lines - 1)) % 2 == 0 else -1
            found.append((used[line] if sign > 0 else along - used[line], sign, line))
            used[line] += length + _DOOR
        if max(used.values(), default=0) <= along + _DOOR + 1e-6 or lines >= len(lengths):
            break
    return found


def _spaced(start: float, end: float, points: int) -> list[float]:
    return [round(value, 2) + 0.0 for value in np.linspace(start, end, points).tolist()]


def _outside_in(values: Sequence[float]) -> Iterator[float]:
    yield from (values[0], values[-1], *values[1:-1])


def _point(along: float, across: float, axis: int) -> list[float]:
    return [across, along] if axis else [along, across]
