"""What the makers of hinges are given, and what they give back."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from pirca.building.model import Part
from pirca.building.remarks import Remarks
from pirca.building.schema import Pushover
from pirca.codes.hinge_tables import Rotations
from pirca.mechanics.frame import Array
from pirca.mechanics.nonlinear.hinges import (
    AXIAL,
    FAR_GONE,
    MY_END,
    MY_START,
    MZ_END,
    MZ_START,
    Backbone,
    Hinge,
)

Action: TypeAlias = Literal[
    "flexure",
    "shear",
    "short_column",
    "infill_shear",
    "tension",
    "crushing",
    "cracking",
    "buckling",
    "sliding",
    "gap",
]
BOTH_WAYS = np.array([[1.0], [-1.0]])
BRITTLE = Backbone((0,), (1,), (0, 0, 0))
NEVER = 1e3  # a deformation that is not reached
# Half of each strength about two axes at once, times the load contour's usual 0.65.
_BIAXIAL = 1.3
# Of a column's strength. With none, its opposite facets would meet, and yield against each other.
_LEAST_LEFT = 1e-3


@dataclass(frozen=True)
class Place:
    """A member, as the linear analyses found it."""

    member: int
    length: float
    load: float  # compression under gravity
    spans: tuple[float, float]  # M / V in the earthquake, bending about z and about y
    weights: Array  # on its span, at the load points
    options: Pushover
    remarks: Remarks


@dataclass(frozen=True, eq=False)
class Placed:
    hinge: Hinge
    part: Part
    action: Action
    along: float = 0.5  # the member's length
    worst: int = 4  # the worst level of the building that it can bring about, from 0


def stepped(rotations: Rotations, peak: float = 1, *, is_vital: bool) -> Backbone:
    """ASCE 41's shape, with its drop spread over a quarter of what follows. A vital member ends the push."""
    a, b, c, *_limits = rotations
    points = [(a, peak if a else 1), (a + (b - a) / 4, c), (b, c)] if b > a else [(a, peak)] if a else []
    if not is_vital:
        points += [(1.25 * b, 0), (max(FAR_GONE, 2 * b), 0)]
    return Backbone.through(*(point for point in points if point[0]), limits=rotations[3:])


def biaxial(
    place: Place, part: Part, compressions: Array, moments: Array, backbone: Callable[[int, float], Backbone]
) -> Iterator[Placed]:
    """A column's two ends. `moments` and `backbone` are by axis: z, then y."""
    middle = np.array([np.interp(place.load, compressions, each) for each in moments]).clip(1)
    slant = middle[::-1] / np.hypot(*middle)
    directions = np.array(
        [(1, 0), (-1, 0), (0, 1), (0, -1), *(slant * (z, y) for z in (1, -1) for y in (1, -1))]
    )
    strengths = np.array([*np.repeat(moments, 2, axis=0), *[_BIAXIAL / 2 * slant @ moments] * 4])

    def chosen(facet: int, compression: float) -> Backbone:
        axes = [facet // 2] if facet < 4 else [0, 1]
        found = min((backbone(axis, compression) for axis in axes), key=lambda each: each.deformations[-1])
        return replace(found, shares=tuple(max(share, _LEAST_LEFT) for share in found.shares))

    for along, ends in enumerate(((MZ_START, MY_START), (MZ_END, MY_END))):
        yield Placed(
            Hinge(place.member, directions @ ends, strengths, chosen, compressions), part, "flexure", along
        )


def axial_limits(
    place: Place, part: Part, tension: float, compression: float, stretch: float
) -> Iterator[Placed]:
    """Yielding in tension, up to this strain, and crushing, which is brittle."""
    normal, length = AXIAL[None] * place.length, place.length
    pulled = Backbone.through((stretch, 1), limits=(stretch / 10, stretch / 2, stretch))
    yield Placed(Hinge(place.member, -normal, np.array([tension * length]), pulled), part, "tension")
    yield Placed(Hinge(place.member, normal, np.array([compression * length]), BRITTLE), part, "crushing")
