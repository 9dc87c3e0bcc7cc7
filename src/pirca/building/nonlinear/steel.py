"""The hinges of steel beams, columns and braces. Their connections are taken to be stronger than they are."""

from collections.abc import Iterator

import numpy as np

from pirca.building.model import Beam, Brace, Column
from pirca.building.nonlinear.beams import in_flexure
from pirca.building.nonlinear.places import Place, Placed, axial_limits, biaxial, stepped
from pirca.building.sections import SteelSection
from pirca.building.steel_strength import steel_strength
from pirca.codes import steel_hinges
from pirca.codes.hinge_tables import Rotations
from pirca.mechanics.nonlinear.hinges import AXIAL, Backbone, Hinge

_HARDENING = 0.03  # of the elastic slope
_SHARES = np.array([-0.95, -1 + 1 / 1.18, 1 - 1 / 1.18, 0.95])  # of the yield load, where the moment turns


def steel_hinges_of(part: Beam | Column | Brace, section: SteelSection, place: Place) -> Iterator[Placed]:
    steel, profile, length = section.material, section.profile(), place.length
    strength, root = steel_strength(section, length, 1), (steel.modulus / steel.fy) ** 0.5
    squash, buckling, strain = (
        steel.fy * section.area,
        strength["F_cr"] * section.area,
        steel.fy / steel.modulus,
    )
    moments = np.array([strength["M_pz"], strength["M_n"]])
    # A tube's wall is held on both edges, and may be nearly four times as slender as a flange.
    flange = section.width / section.flange / (3.7 if section.is_tube else 2) / root

    def backbone(axis: int, compression: float | None) -> Backbone:
        web = (section.depth - 2 * section.flange) / section.web / root
        multiples = steel_hinges.in_flexure(
            flange, web, None if compression is None else compression / buckling
        )
        # Lateral buckling takes away its ductility, wholly once it is elastic.
        kept = min(max((strength["M_n"] / strength["M_py"] - 0.62) / 0.38, 0), 1) if axis else 1
        multiples = _times(multiples, kept)
        at_yield = moments[axis] * length / (6 * steel.modulus * (profile.iz, profile.iy)[axis])
        at_yield *= 1 - (compression or 0) / squash
        return stepped(
            _times(multiples, at_yield), 1 + _HARDENING * multiples.a, is_vital=compression is not None
        )

    if isinstance(part, Beam):
        yield from in_flexure(part, place, [moments[1]] * 2, lambda *_where: backbone(1, None))
    elif isinstance(part, Column):
        reduced = moments[:, None] * np.minimum(1.18 * (1 - np.abs(_SHARES)), 1)
        yield from biaxial(place, part, squash * _SHARES, reduced, backbone)
        yield from axial_limits(place, part, 0.95 * squash, min(buckling, 0.95 * squash), 7 * strain)
    else:
        pulled = steel_hinges.brace_in_tension(section.is_tube)
        pressed = steel_hinges.brace_in_compression(length / strength["r_g"] / root, section.is_tube)
        for sign, force, multiples in ((-1, squash, pulled), (1, buckling, pressed)):
            shape = stepped(_times(multiples, strain * force / squash), is_vital=False)
            hinge = Hinge(place.member, sign * length * AXIAL[None], np.array([force * length]), shape)
            yield Placed(hinge, part, "buckling" if sign > 0 else "tension")


def _times(multiples: Rotations, at_yield: float) -> Rotations:
    return Rotations(*(value * at_yield for value in multiples))._replace(c=multiples.c)
