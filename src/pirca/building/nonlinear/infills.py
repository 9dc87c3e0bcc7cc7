"""An infill as a strut on each diagonal, which takes only compression."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pirca.building.model import Column, Panel
from pirca.building.nonlinear.concrete_columns import ConcreteColumn
from pirca.building.nonlinear.places import NEVER, Place, Placed
from pirca.building.plan import Segment
from pirca.building.profiles import Strut
from pirca.codes.masonry_backbones import INFILL, VANISHING
from pirca.mechanics.nonlinear.hinges import AXIAL, ENDLESS, Backbone, Hinge

# Tested frames carry far more than this check allows. So it hardly deforms, but still rules out life safety.
_WATCHED = Backbone((0, 1e-3), (1, 1e3), (0, 0, NEVER))
_BOGOTA_WIDTH = 0.9 / 5  # of the diagonal
_BOGOTA_HOLLOW = 0.3  # of a cored block's thickness


@dataclass(frozen=True)
class Diagonal:
    panel: Panel
    strut: Strut
    length: float
    rise: float
    is_bogota: bool

    @property
    def cosine(self) -> float:
        return float((1 - (self.rise / self.length) ** 2) ** 0.5)

    @property
    def arm(self) -> float:
        """Its shortening under a unit drift."""
        return self.rise * self.cosine

    @property
    def strength(self) -> float:
        material, strut = self.panel.material, self.strut
        if self.is_bogota:
            return 0.8 * material.fm * self._bogota_area
        sliding = (material.cohesion or np.inf) * strut.thickness * strut.length * strut.opening_factor
        return min(strut.strength(material.fm), sliding) / self.cosine

    @property
    def area(self) -> float:
        """That which gives the backbone's first slope."""
        if self.is_bogota:
            return self._bogota_area
        drift, share = INFILL[0]
        return share * self.strength * self.length / (drift * self.arm * self.panel.material.modulus)

    def hinges(self, place: Place) -> Iterator[Placed]:
        (cracking, first), *rest = INFILL
        points = [(drift - cracking * share / first, share / first) for drift, share in rest]
        if self.is_bogota:
            # The study gives nothing after the peak, so it falls as the usual strut does.
            first, points = 1, [(at - points[0][0], share * first) for at, share in points]
        lost = (VANISHING * INFILL[-1][0], 0), (NEVER, 0)
        backbone = Backbone.through(*points, *lost, limits=(points[0][0], points[1][0], points[2][0]))
        normal, strength = self.arm * AXIAL[None], np.array([first * self.strength * self.arm])
        yield Placed(Hinge(place.member, -normal, np.zeros(1), ENDLESS, is_gap=True), self.panel, "gap")
        yield Placed(Hinge(place.member, normal, strength, backbone), self.panel, "cracking", worst=3)

    def against(
        self, column: Column, concrete: ConcreteColumn, load: float, place: Place
    ) -> Iterator[Placed]:
        """FEMA 356's check of the column over the length on which the strut bears."""
        axis = int(self.panel.line.alignment(Segment((0, 0), column.across)) < 0.7)
        bearing = self.strut.width / self.strut.cosine
        strength = concrete.shear_strength(axis, load, bearing / 2)
        if min(self.strength * self.cosine, 2 * concrete.moment(axis, load) / bearing) > strength:
            hinge = Hinge(place.member, self.arm * AXIAL[None], np.array([strength * self.rise]), _WATCHED)
            yield Placed(hinge, column, "infill_shear")

    @property
    def _bogota_area(self) -> float:
        return (
            _BOGOTA_WIDTH
            * self.length
            * self.panel.thickness
            * (_BOGOTA_HOLLOW if self.panel.material.hollow else 1)
        )
