"""A building with its loads and its analysis: all that the checks draw on."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import shapely

from pirca.assessment.seismic import Seismic
from pirca.building.gravity import Gravity, under_gravity
from pirca.building.loads import Loads
from pirca.building.model import Building, Part
from pirca.building.structure import Structure
from pirca.codes.concrete import ConcreteCode, concrete_code
from pirca.codes.nsr10 import RATINGS

_PERIMETER = 0.35  # m from a floor's edge


@dataclass(frozen=True)
class Analysed:
    structure: Structure
    loads: Loads
    gravity: Gravity
    seismic: Seismic

    @property
    def building(self) -> Building:
        return self.structure.building

    @property
    def concrete(self) -> ConcreteCode:
        return concrete_code(self.building.code)

    def standing(self, part: Part | None = None) -> float:
        """NSR-10's reduction of an existing member's strength. E.030 has none."""
        if part and part.is_new:
            return 1
        options = self.building.options
        return RATINGS[options.quality] * RATINGS[options.condition] if self.building.code == "nsr-10" else 1

    def floor_area(self, storey: int) -> float:
        return sum(floor.shape.area for floor in self.building.floors if floor.storey == storey)

    @property
    def typical_area(self) -> float:
        """The first floor's, or the mean where the upper ones are larger."""
        areas = list(map(self.floor_area, self.building.storeys))
        return max(areas[0], sum(areas) / len(areas))

    @cached_property
    def interiors(self) -> dict[int, Any]:
        """By storey, the plan less its perimeter."""
        floors = self.building.floors
        return {
            storey: shapely.union_all([floor.shape for floor in floors if floor.storey == storey]).buffer(
                -_PERIMETER
            )
            for storey in self.building.storeys
        }


def analyse(structure: Structure) -> Analysed:
    loads = Loads(structure)
    gravity = under_gravity(loads)
    return Analysed(structure, loads, gravity, Seismic(structure, loads, gravity))
