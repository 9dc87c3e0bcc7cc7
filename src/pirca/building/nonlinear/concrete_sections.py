"""Concrete sections in layers, with the confinement that their hoops give."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from pirca.building.bars import Spaced
from pirca.building.materials import Concrete
from pirca.building.sections import ConcreteSection
from pirca.codes import frp
from pirca.mechanics.frame import Array
from pirca.mechanics.moment_curvature import Core, Layered
from pirca.mechanics.stress_strain import Hognestad, KentPark, Mander, Rebar

STEEL_MODULUS = 200e9
_ULTIMATE_OVER_YIELD = 1.5
_HINGE_LENGTH = 0.5  # of the depth
# Where strengths are worked out: shares of the strength in tension, then of that in compression.
_TENSIONS, _COMPRESSIONS = (0.95, 0.55, 0.15), (0.04, 0.1, 0.17, 0.25, 0.34, 0.45, 0.6, 0.8, 0.95)


def unconfined(
    width: float,
    depth: float,
    bars: tuple[tuple[float, float], ...],
    concrete: Concrete,
    core: Core | None = None,
) -> Layered:
    steel = Rebar(concrete.fy, _ULTIMATE_OVER_YIELD * concrete.fy, STEEL_MODULUS)
    return Layered(width, depth, bars, Hognestad(concrete.fc), steel, core)


@lru_cache(maxsize=512)
def column_layers(section: ConcreteSection, law: str) -> tuple[Layered, Layered]:
    """Bending about z, then about y."""
    sides, core = (section.width, section.depth), _core(section, law)
    about_z, about_y = (
        unconfined(
            sides[1 - axis],
            sides[axis],
            tuple((sides[axis] / 2 - at[axis], bar.area) for at, bar in section.layout),
            section.material,
            core,
        )
        for axis in (0, 1)
    )
    return about_z, about_y


@lru_cache(maxsize=512)
def beam_layers(section: ConcreteSection, law: str) -> tuple[Layered, Layered]:
    """Sagging, then hogging."""
    if not (section.top and section.bottom):
        layers = column_layers(section, law)[1]
        return layers, replace(layers, bars=tuple((section.depth - at, area) for at, area in layers.bars))
    sagging, hogging = (
        unconfined(
            section.width,
            section.depth,
            (
                (section.depth - section.effective_depth(pressed), pressed.area),
                (section.effective_depth(pulled), pulled.area),
            ),
            section.material,
            _core(section, law),
        )
        for pressed, pulled in ((section.top, section.bottom), (section.bottom, section.top))
    )
    return sagging, hogging


def compressions_of(layers: Layered) -> Array:
    tension, compression = layers.axial_strengths
    return np.array(
        [*(tension * share for share in _TENSIONS), *(compression * share for share in _COMPRESSIONS)]
    )


def hardening(layers: Layered, compression: float, rotation: float) -> float:
    """The largest moment up to this plastic rotation, over the nominal one."""
    curvatures, moments = layers.curve(compression)
    reach = 2 * layers.steel.fy / (STEEL_MODULUS * layers.depth) + rotation / (_HINGE_LENGTH * layers.depth)
    peak = max(moments[curvatures <= reach].max(), np.interp(reach, curvatures, moments))
    return max(float(peak / max(float(layers.nominal(np.array(compression))), 1)), 1)


def wrap_force(section: ConcreteSection, depth: float, *, is_closed: bool) -> float:
    """What FRP takes across a crack, per unit of its height."""
    if not (sheets := section.sheets) or not sheets.wrapped:
        return 0
    strain = frp.shear_strain(sheets.fibre, sheets.wrapped, section.material.fc, depth, is_closed=is_closed)
    return (
        (0.95 if is_closed else 0.85)
        * 2
        * sheets.wrapped
        * sheets.fibre.thickness
        * sheets.fibre.modulus
        * strain
    )


def hinge_spacing(section: ConcreteSection, ties: Spaced) -> float:
    return ties.spacing_within(max(section.width, section.depth))


def _core(section: ConcreteSection, law: str) -> Core | None:
    ties, bars, concrete = section.ties, section.all_bars, section.material
    if law == "hognestad" or not ties or not bars:
        return None
    inset, spacing = section.cover + ties.bar.diameter / 2, hinge_spacing(section, ties)
    sides = [side - 2 * inset for side in (section.width, section.depth)]
    hoops = sum(ties.area() / (spacing * side) for side in sides)
    if law == "kent-park":
        return Core(KentPark(concrete.fc, hoops, concrete.fy_ties, min(sides) / spacing), inset)
    gaps, area = max((ties.legs or 2) - 1, 1), sides[0] * sides[1]
    arches = sum(2 * gaps * max(side / gaps - bars.each[0].diameter, 0) ** 2 for side in sides) / (6 * area)
    shares = [1 - arches, *(1 - (spacing - ties.bar.diameter) / (2 * side) for side in sides)]
    effectiveness = float(np.prod(np.clip(shares, 0, 1))) / (1 - bars.area / area)
    return Core(Mander(concrete.fc, hoops, concrete.fy_ties, effectiveness), inset)
