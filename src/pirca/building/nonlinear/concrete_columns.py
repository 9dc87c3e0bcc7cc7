"""The hinges of concrete columns."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from pirca.building.bars import Spaced
from pirca.building.model import Column
from pirca.building.nonlinear.concrete_sections import (
    column_layers,
    compressions_of,
    hardening,
    hinge_spacing,
    wrap_force,
)
from pirca.building.nonlinear.places import BOTH_WAYS, BRITTLE, Place, Placed, axial_limits, biaxial, stepped
from pirca.building.sections import ConcreteSection
from pirca.codes import hinge_tables
from pirca.codes.hinge_tables import ColumnState, Rotations
from pirca.mechanics.nonlinear.hinges import MY_END, MY_START, MZ_END, MZ_START, Backbone, Hinge

_DEPTH = 0.8  # of the side
_STRETCH = 0.02  # the mean strain of a column that is pulled apart


class ConcreteColumn:
    """One length of it. An axis is 0 for bending about z, and 1 about y."""

    def __init__(self, column: Column, section: ConcreteSection, ties: Spaced, place: Place) -> None:
        self._column, self._section, self._ties, self._place = column, section, ties, place
        self._layers = column_layers(section, place.options.concrete)

    def hinges(self, is_short: bool) -> Iterator[Placed]:
        place, column, compressions = self._place, self._column, compressions_of(self._layers[0])
        moments = np.array([layers.nominal(compressions) for layers in self._layers])
        yield from biaxial(place, column, compressions, moments, self._in_flexure)
        for axis, normal in enumerate((MZ_START + MZ_END, MY_START + MY_END)):
            shears = [
                self.shear_strength(axis, load, place.spans[axis], self._ties.spacing)
                for load in compressions
            ]
            backbone = BRITTLE if is_short else partial(self._in_shear, axis)
            hinge = Hinge(
                place.member,
                BOTH_WAYS * normal,
                place.length * np.array([shears] * 2),
                backbone,
                compressions,
            )
            yield Placed(hinge, column, "short_column" if is_short else "shear")
        yield from axial_limits(place, column, -compressions[0], compressions[-1], _STRETCH)

    def moment(self, axis: int, compression: float) -> float:
        return float(self._layers[axis].nominal(np.array(compression)))

    def shear_strength(
        self, axis: int, compression: float, span: float, spacing: float | None = None
    ) -> float:
        """With the hoops at this spacing, or else with those at its ends."""
        layers, concrete, hoops = self._layers[axis], self._section.material, self._ties.area()
        spacing, depth = spacing or hinge_spacing(self._section, self._ties), _DEPTH * layers.depth
        if self._place.options.column_shear == "bogota":
            return hinge_tables.bogota_shear(
                concrete.fc, layers.width, layers.depth, hoops, concrete.fy_ties, spacing
            )
        ties, section = hinge_tables.hoop_shear(hoops, concrete.fy_ties, depth, spacing), self._section
        most = 0.66 * (concrete.fc * 1e6) ** 0.5 * layers.width * depth
        ties += min(wrap_force(section, depth, is_closed=True) * depth, max(most - ties, 0))
        return (0.9 if section.is_jacket else 1) * float(
            ties + hinge_tables.column_concrete_shear(concrete.fc, section.area, span / depth, compression)
        )

    def _in_flexure(self, axis: int, compression: float) -> Backbone:
        rotations = self._rotations(axis, compression)
        return stepped(rotations, hardening(self._layers[axis], compression, rotations.a), is_vital=True)

    def _in_shear(self, axis: int, _facet: int, compression: float) -> Backbone:
        """It loses strength until it can no longer carry its load. From the start, it is not safe for
        life.
        """
        a, b, c, *_limits, cp = self._rotations(axis, compression, in_shear=True)
        points = [point for point, is_there in (((a, 1), a > 0), ((b, c), b > a)) if is_there]
        return Backbone.through(*points, limits=(0, 0, cp))

    def _rotations(self, axis: int, compression: float, in_shear: bool = False) -> Rotations:
        section, layers, span = self._section, self._layers[axis], self._place.spans[axis]
        concrete, depth = section.material, _DEPTH * layers.depth
        # It fails in shear where its hoops are farthest apart.
        spacing = self._ties.spacing if in_shear else hinge_spacing(section, self._ties)
        shear, strength = (
            self.moment(axis, compression) / span,
            self.shear_strength(axis, compression, span, spacing),
        )
        state = ColumnState(
            compression / (section.area * concrete.fc),
            (self._ties.area() / spacing + wrap_force(section, depth, is_closed=True) / concrete.fy_ties)
            / layers.width,
            min(shear, strength) / (layers.width * depth * (concrete.fc * 1e6) ** 0.5),
            max(shear / strength, 1.001 * in_shear),
            spacing / depth,
            section.hooks == 135,
            section.splices == "short",
            concrete.fy_ties / concrete.fc,
            -layers.axial_strengths[0] / (section.area * concrete.fc),
        )
        return hinge_tables.column(self._place.options.hinges, state)
