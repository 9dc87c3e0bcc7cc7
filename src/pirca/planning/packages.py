"""The retrofit packages. Each has levels, of which a house takes one in every storey and direction."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pirca.planning.units import units
from pirca.risk.mechanical.capacity import shear_spans
from pirca.risk.mechanical.houses import Houses
from pirca.risk.mechanical.members import Members, column_moment, confined
from pirca.risk.mechanical.storeys import Backbones, Storeys
from pirca.risk.shaking import Array, Positions

_COLUMNS = ("column", "short_column")
_AREA_OF_A_WALL = 100  # m² of floor, for each level
_JACKET_LEVELS = 3


class Reworked:
    """The members of some houses at one strength: as they are, and as each kind of work would leave them."""

    def __init__(self, houses: Houses, deviate: float) -> None:
        self.houses, self._members = houses, {kind: houses.at(kind, deviate) for kind in houses.members}
        self.bare = {kind: houses.group(kind, each) for kind, each in self._members.items()}

    @cached_property
    def storeys(self) -> Storeys:
        """As they are."""
        return self.houses.storeys(list(self.bare.values()))

    @cached_property
    def new_wall(self) -> Backbones:
        """One in every slot. It carries only itself."""
        houses, unit = self.houses, units()["wall"]
        heights, above = (
            houses.by_slot(houses.heights),
            np.arange(houses.slots[1], 0, -1) + 0 * houses.heights,
        )
        own = {
            "height": heights,
            "span": houses.by_slot(shear_spans(houses.heights, houses.weights)),
            "load": houses.by_slot(above * unit.weight),
        }
        walls = _with(own, {**unit.values, "count": 1})
        return confined(walls).grouped(np.arange(len(heights)), len(heights))

    def coated(self, kind: str, faces: Positions) -> Backbones:
        """With mesh on so many faces in each slot, and confined if it was not."""
        walls = self._members[kind]
        walls = _with(walls, units()["confine"].values) if kind == "unconfined" else walls
        share = faces_needed(walls, self.houses.by_member(kind, faces)) / 2
        mesh = {name: value * share for name, value in units()["mesh_two_faces"].values.items()}
        return self.houses.group("confined", {**walls, **mesh})

    @cached_property
    def jacketed(self) -> list[Backbones]:
        return [self._jacketed(kind) for kind in _COLUMNS if kind in self.bare]

    def _jacketed(self, kind: str) -> Backbones:
        """The beams are only as strong as the old columns, so the storeys share what the foot gains."""
        old, values = self._members[kind], units()["jacket"].values
        new = {**_with(old, values), **{side: old[side] + values["added"] for side in ("width", "depth")}}
        moment = column_moment(old)
        both = moment + np.minimum(moment, old["top"]) + (column_moment(new) - moment) / self.houses.slots[1]
        return self.houses.group(kind, new | {"both_ends": both})


def faces_needed(walls: Members, faces: Positions | int) -> Array:
    """Tubular brick takes mesh on both or on none."""
    return np.where(walls["cells"] == 2, 2 * (faces > 0), faces)


def _with(members: Members, values: Mapping[str, float]) -> Members:
    return {
        **members,
        **{name: np.full(len(members["height"]), float(value)) for name, value in values.items()},
    }


@dataclass(frozen=True)
class Package:
    levels: int
    needs: tuple[str, ...]  # one of these kinds of member
    # From a level by house, storey and direction: the groups of members, and the quantity of each unit of
    # work.
    groups: Callable[[Reworked, Positions], list[Backbones]]
    quantities: Callable[[Houses, Positions], dict[str, Array]]
    is_both_ways: bool = False


def _coating(kinds: tuple[str, ...], first: int) -> Package:
    """Mesh on these kinds of wall, from the level `first`. Below that, unconfined ones are only confined."""

    def groups(members: Reworked, levels: Positions) -> list[Backbones]:
        found, level = [], levels.ravel()
        for kind, bare in members.bare.items():
            found.append(bare.times(level == 0) if kind in kinds else bare)
            if kind in kinds and level.any():
                found.append(members.coated(kind, (level - first + 1).clip(0)).times(level > 0))
        return found

    def quantities(houses: Houses, levels: Positions) -> dict[str, Array]:
        def lengths(faces: int, chosen: int) -> Array:
            each = (
                houses.total(kind, lambda walls: walls["length"] * (faces_needed(walls, chosen) == faces))
                for kind in kinds
            )
            return np.asarray(sum(each) * (levels - first + 1 == chosen))

        found = {"mesh_one_face": lengths(1, 1), "mesh_two_faces": lengths(2, 1) + lengths(2, 2)}
        return found | (
            {"confine": houses.total("unconfined", lambda walls: walls["length"]) * (levels > 0)}
            if first > 1
            else {}
        )

    return Package(first + 1, kinds[:1], groups, quantities)


def _walls(houses: Houses, levels: Positions) -> Array:
    """None stands on nothing, so a storey has at least as many as the one above."""
    return np.maximum.accumulate(
        np.ceil(levels * houses.areas[..., None] / _AREA_OF_A_WALL - 1e-9)[:, ::-1], axis=1
    )[:, ::-1]


def _jackets(houses: Houses, levels: Positions) -> tuple[Array, Array]:
    """How many, and of how many columns."""
    columns = np.asarray(
        sum(houses.total(kind, lambda each: np.ones_like(each["count"])) for kind in _COLUMNS)
    )
    return np.minimum(np.ceil(columns * levels / _JACKET_LEVELS - 1e-9), columns), columns


def _with_jackets(members: Reworked, levels: Positions) -> list[Backbones]:
    jackets, columns = _jackets(members.houses, levels)
    share = (jackets / columns.clip(1e-9)).ravel()
    kept = [bare.times(1 - share) if kind in _COLUMNS else bare for kind, bare in members.bare.items()]
    return kept + [each.times(share) for each in members.jacketed]


PACKAGES = {
    "mesh": _coating(("confined",), 1),
    "confinement": _coating(("unconfined", "confined"), 2),
    "wall": Package(
        5,
        ("confined", "unconfined", *_COLUMNS),
        lambda members, levels: [
            *members.bare.values(),
            members.new_wall.times(_walls(members.houses, levels).ravel()),
        ],
        lambda houses, levels: {"wall": _walls(houses, levels)},
    ),
    # A jacket serves both directions, and is counted under the first.
    "jackets": Package(
        _JACKET_LEVELS,
        _COLUMNS,
        _with_jackets,
        lambda houses, levels: {"jacket": _jackets(houses, levels)[0] * [1, 0]},
        True,
    ),
}
