"""Irregularities in height and in plan, found from the model."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from pirca.assessment.systems import Direction
from pirca.building.model import Column, Part, Pier
from pirca.building.plan import NEAR
from pirca.building.structure import Structure
from pirca.codes.seismic_rules import RULES

IN_HEIGHT = ("soft_storey", "soft_storey_of_three", "weak_storey", "mass", "geometry", "discontinuity")
_WORSE_BELOW = ("soft_storey", "soft_storey_of_three", "weak_storey", "floor_section")
# Name, value, storey and axis.
Measured = tuple[str, float, int | None, int | None]


@dataclass(frozen=True)
class Irregularity:
    """The worst value of one test."""

    name: str
    value: float
    storey: int | None
    axis: int | None
    limit: float
    factor: float  # 1 if it is regular
    is_extreme: bool


def judged(code: str, measured: Iterable[Measured]) -> list[Irregularity]:
    found, measured = [], list(measured)
    for name, steps in RULES[code].irregularities.items():
        sign = -1 if name in _WORSE_BELOW else 1
        if values := [each for each in measured if each[0] == name]:
            _name, value, storey, axis = max(values, key=lambda each: sign * round(each[1], 9))
            passed = [step for step in steps if sign * round(value, 9) > sign * step[0]]
            limit, factor = passed[-1] if passed else (steps[0][0], 1.0)
            found.append(Irregularity(name, value, storey, axis, limit, factor, len(passed) > 1))
    return found


def factors(found: Sequence[Irregularity]) -> tuple[float, float]:
    """In height and in plan: the smallest of each, not a product."""
    height, plan = (
        min((each.factor for each in found if (each.name in IN_HEIGHT) == side), default=1.0)
        for side in (True, False)
    )
    return height, plan


def against_above(name: str, values: Sequence[float | None], axis: int) -> Iterator[Measured]:
    """Each storey's stiffness or strength over that of the storey above, and of the three above."""
    for i, (value, above) in enumerate(pairwise(values)):
        if value is not None and above:
            yield name, value / above, i + 1, axis
            three = [each for each in values[i + 1 : i + 4] if each]
            if len(three) == 3:
                yield f"{name}_of_three", 3 * value / sum(three), i + 1, axis


def from_geometry(
    structure: Structure, weights: Sequence[float], directions: Sequence[Direction]
) -> Iterator[Measured]:
    building = structure.building
    extents = [
        _extent([part for part in structure.uprights if part.storey == storey]) for storey in building.storeys
    ]
    for storey in building.storeys[:-2]:  # the roof is exempt
        yield "mass", _ratio(*weights[storey : storey + 2]), storey, None
        yield from (
            ("geometry", _ratio(extents[storey - 1][axis], extents[storey][axis]), storey, axis)
            for axis in (0, 1)
        )
    for storey in building.storeys:
        for axis, direction in enumerate(directions):
            yield "non_parallel", _skewed_share(structure, storey, direction.shares), storey, axis
            if storey > 1:
                yield (
                    "discontinuity",
                    _discontinuous_share(structure, storey, axis, direction.shares),
                    storey,
                    axis,
                )
        for shape in shapely.get_parts(
            shapely.union_all([floor.shape for floor in building.floors if floor.storey == storey])
        ):
            yield from ((name, value, storey, None) for name, value in _of_the_plan(shape))


def _ratio(a: float, b: float) -> float:
    return max(a, b) / max(min(a, b), 0.1)


def _extent(parts: Sequence[Pier | Column]) -> list[float]:
    points = [
        point
        for part in parts
        for point in ([part.at] if isinstance(part, Column) else [part.line.start, part.line.end])
    ]
    return list(np.ptp(points, axis=0))


def _skewed_share(structure: Structure, storey: int, shares: Mapping[Part, float]) -> float:
    """Of the shear, for walls; of the length of the beams, for frames."""
    limit, beams = RULES[structure.building.code].skew - 1e-6, structure.joints.beams[storey]
    in_frames = sum(shares[column] for column in structure.joints.columns[storey])
    skewed = sum(beam.line.length for beam in beams if beam.line.skew >= limit) / (
        sum(beam.line.length for beam in beams) or 1
    )
    return in_frames * skewed + sum(
        shares[pier] for pier in structure.joints.piers[storey] if pier.line.skew >= limit
    )


def _discontinuous_share(structure: Structure, storey: int, axis: int, shares: Mapping[Part, float]) -> float:
    joints, found = structure.joints, []
    for pier in joints.piers[storey]:
        below = joints.below[pier]
        centre = (
            np.average([other.line.middle for other in below], 0, [other.line.length for other in below])
            if below
            else None
        )
        offset = (
            np.inf
            if centre is None
            else np.linalg.norm(centre - pier.line.middle) / max(pier.line.length, below[0].line.length)
        )
        if round(offset, 9) > 0.25 and max(joints.unsupported(pier)) > NEAR:
            found.append(shares[pier])
    for column in joints.columns[storey]:
        if not joints.column_at(column.at, storey - 1) and not any(
            pier.line.holds(column.at) for pier in joints.piers[storey - 1]
        ):
            found.append(shares[column])
    # A wall on the bare slab takes no shear in the model, so it counts by its section.
    walls = {
        pier: pier.line.length * pier.thickness
        for pier in structure.building.piers
        if pier.storey == storey and pier.line.axis == axis
    }
    found += [walls[pier] / sum(walls.values()) for pier in joints.on_slab if pier in walls]
    total = min(sum(found), 1)
    # Up to the extreme limit, it takes one element alone.
    return total if total > 0.25 or structure.building.code == "nsr-10" else max(found, default=0)


def _of_the_plan(shape: Any) -> Iterator[tuple[str, float]]:
    outline = shapely.Polygon(shape.exterior)
    sides = np.ptp(np.reshape(outline.bounds, (2, 2)), axis=0)
    notches = [
        part
        for part in shapely.get_parts(outline.convex_hull - outline)
        if part.area > 0.02 * part.envelope.area + 1e-6
    ]
    yield (
        "re_entrant",
        max((min(np.ptp(np.reshape(notch.bounds, (2, 2)), axis=0) / sides) for notch in notches), default=0),
    )
    yield "floor_openings", 1 - shape.area / outline.area
    west, south, east, north = outline.bounds
    for x, y in (hole.centroid.coords[0] for hole in shape.interiors):
        for cut in map(shapely.LineString, ([(west, y), (east, y)], [(x, south), (x, north)])):
            yield "floor_section", (cut & shape).length / (cut & outline).length
