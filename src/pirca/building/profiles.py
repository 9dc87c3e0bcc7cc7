"""The stiffness of walls: piers with their columns and flanges, and infills as struts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from pirca.building.materials import shear_modulus
from pirca.building.model import Column, Panel, Pier
from pirca.building.plan import Segment
from pirca.building.sections import Overlay, torsion_constant
from pirca.codes.masonry_backbones import strut_shear, strut_width
from pirca.codes.overlays import MORTAR_MODULUS, OVERLAYS
from pirca.mechanics.frame import Profile

# On the inertia, from ASCE 41-13; a column takes the value for a low axial load.
CRACKED = {"beam": 0.3, "column": 0.3, "wall": 0.5}
_OUT_OF_PLANE = 0.1  # masonry cracks along its bed joints, and is not to be leaned on across its plane
_MOST_OPEN = 0.6


def stiff_thickness(pier: Pier) -> float:
    """With an overlay's mortar, as masonry."""
    return pier.thickness + (
        pier.overlay.thickness * MORTAR_MODULUS / pier.material.modulus if pier.overlay else 0
    )


def pier_profile(pier: Pier, others: Sequence[Pier], bending: float) -> Profile:
    """The transformed section of E.070, article 24."""
    length, t, e = pier.line.length, pier.thickness, pier.material.modulus
    web = stiff_thickness(pier)
    parts = [(web * length, length / 2, web * length**3 / 12)]  # area, place and own inertia
    if column := pier.column:
        depth = min(column.depth, length / 2)
        added = (column.width * column.material.modulus / e - t) * depth
        parts += [
            (added, min(max(at, depth / 2), length - depth / 2), added * depth**2 / 12) for at in pier.columns
        ]
    area = sum(part[0] for part in parts)
    for other in others:
        if other is not pier and (at := pier.line.crossing(other.line)) is not None:
            flange = min(max(other.line.length / 4, 6 * other.thickness), other.line.length / 2)
            parts.append((flange * other.thickness * other.material.modulus / e, min(max(at, 0), length), 0))
    centre = sum(a * x for a, x, _own in parts) / sum(part[0] for part in parts)
    inertia = sum(own + a * (x - centre) ** 2 for a, x, own in parts)
    across, j = _OUT_OF_PLANE * length * t**3 / 12, _OUT_OF_PLANE * torsion_constant(length, t)
    return Profile(
        e,
        shear_modulus(pier.material),
        area,
        across,
        bending * inertia,
        j,
        web * length / 1.2,
        web * length / 1.2,
    )


@dataclass(frozen=True)
class Strut:
    width: float
    thickness: float
    length: float  # of the clear panel
    cosine: float
    opening_factor: float
    overlay: Overlay | None = None

    @property
    def area(self) -> float:
        return self.width * self.thickness * self.opening_factor

    def strength(self, fm: float) -> float:
        bare = float(
            strut_shear(self.area, self.cosine, self.thickness * self.length * self.opening_factor, fm)
        )
        if not (overlay := self.overlay):
            return bare
        rule = OVERLAYS[overlay.kind]
        return bare + rule.phi * min(overlay.shear(self.length) * self.opening_factor, rule.most * bare)


def strut_of(panel: Panel, length: float, storey_height: float, columns: Sequence[Column]) -> Strut | None:
    """With Al-Chaar's factor for openings."""
    if (share := panel.open_share) >= _MOST_OPEN:
        return None
    angle = math.atan2(panel.height, length)
    rigidity = sum(_rigidity(column, panel.line) for column in columns) / len(columns)
    height = storey_height if panel.is_full_height else panel.height
    width = strut_width(length, panel.height, height, panel.thickness, panel.material.modulus, rigidity)
    return Strut(
        width, panel.thickness, length, math.cos(angle), 1 - 1.6 * share + 0.6 * share**2, panel.overlay
    )


def _rigidity(column: Column, line: Segment) -> float:
    profile, along_width = column.section.profile(), line.alignment(Segment((0, 0), column.across)) ** 2
    return profile.e * (profile.iz * along_width + profile.iy * (1 - along_width))
