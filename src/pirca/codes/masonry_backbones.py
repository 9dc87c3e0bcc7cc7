"""The strength and drifts of masonry in its plane. In SI; each function also takes arrays."""

from typing import Any, NamedTuple

import numpy as np

from pirca.core.quantities import KGF_CM2

AT_ULTIMATE = 0.8  # of the peak
VANISHING = 1.2  # times the ultimate drift, at which nothing is left
TUBULAR_DRIFT = 0.0023
COHESION = 0.1e6  # where it was not tested
# Infills (Sassun and others, 2016): drift, and share of the strength.
INFILL = ((0.0018, 0.8), (0.0046, 1), (0.0105, 0.35), (0.0188, 0.35))


class Ductility(NamedTuple):
    gain: float  # the peak's shear over that at cracking
    peak: float  # drifts
    ultimate: float


# Of confined walls, by the units' cells and by whether the wall is reinforced.
CONFINED = {
    (None, False): Ductility(1.25, 0.003, 0.005),
    (None, True): Ductility(1.25, 0.006, 0.010),
    ("vertical", False): Ductility(1, 0.0025, 0.004),
    ("vertical", True): Ductility(1, 0.005, 0.008),
    ("horizontal", False): Ductility(1, 0.0015, TUBULAR_DRIFT),
    ("horizontal", True): Ductility(1, 0.0025, 0.004),
}


def cracking_shear(
    vm: Any, fm: Any, length: Any, thickness: Any, load: Any, span: Any, factor: Any = 0.5
) -> Any:
    """E.070's Vm. `span` is the height to zero moment."""
    alpha = np.clip(length / span, 1 / 3, 1)
    return factor * np.minimum(vm, np.sqrt(fm * KGF_CM2)) * alpha * length * thickness + 0.23 * load


def with_joint_steel(cracking: Any, steel: Any, fm: Any, area: Any, aspect: Any) -> Any:
    """The peak shear by Mexico City's norms. `steel` is ρh fyh, and `aspect` is h / L."""
    stress = np.minimum(steel, 0.1 * fm)
    masonry = np.interp(aspect, (1, 1.5), (1.3, 1)) * (1 - 0.45 * stress / 1e6) * cracking
    return masonry + np.interp(fm, (6e6, 9e6), (0.55, 0.75)) * stress * area


def confined_moment(tie: Any, length: Any, column_depth: Any, load: Any, squash: Any) -> Any:
    """By the same norms. `tie` is As fy of one end column, and `squash` the wall's axial strength."""
    bars, depth = tie * (length - column_depth), length - column_depth / 2
    heavy = (1.5 * bars + 0.15 * squash * depth) * (1 - load / squash)
    return np.where(load <= squash / 3, bars + 0.3 * load * depth, heavy)


def drift_flexibility(height: Any, span: Any, bending: Any, shearing: Any) -> Any:
    """Drift under a unit shear, from the section's E I and G Av."""
    return 1 / shearing + height * (span / 2 - height / 6) / bending


def delayed(cracking_drift: Any, peak: Any) -> Any:
    """What a slender wall adds to its drifts at the peak and at the end."""
    return np.maximum(cracking_drift - peak / 2, 0)


def unconfined_shears(
    length: Any, thickness: Any, height: Any, span: Any, load: Any, fm: Any, ft: Any, cohesion: Any
) -> Any:
    """Rocking, diagonal cracking and sliding, by Italy's NTC 2018."""
    area, load = length * thickness, np.maximum(load, 1e-6)
    rocking = load * length / (2 * span) * (1 - load / (0.85 * fm * area))
    diagonal = area * ft / np.clip(height / length, 1, 1.5) * np.sqrt(1 + load / (area * ft))
    whole = cohesion * area + 0.4 * load
    cracked = (1.5 * cohesion * area + 0.4 * load) / (1 + 3 * cohesion * thickness * span / load)
    return np.array([rocking, diagonal, np.where(whole * span / load <= length / 6, whole, cracked)])


def unconfined_drifts(rocks: Any, length: Any, span: Any, is_tubular: Any) -> tuple[Any, Any]:
    """At significant damage and at near collapse, by Eurocode 8-3."""
    ultimate = 4 / 3 * np.where(rocks, 0.008 * span / length, 0.004)
    ultimate = np.where(is_tubular, np.minimum(ultimate, TUBULAR_DRIFT), ultimate)
    return 0.75 * ultimate, ultimate


def strut_width(
    length: Any, height: Any, storey_height: Any, thickness: Any, modulus: Any, rigidity: Any
) -> Any:
    """Mainstone's (FEMA 356). `rigidity` is the columns' E I."""
    diagonal = (length**2 + height**2) ** 0.5
    relative = (modulus * thickness * 2 * length / diagonal**2 / (4 * rigidity)) ** 0.25
    return 0.175 * (relative * storey_height) ** -0.4 * diagonal


def strut_shear(area: Any, cosine: Any, section: Any, fm: Any) -> Any:
    """Horizontal: by crushing of the strut's area, or by FEMA 306's limit on the panel's section."""
    return np.minimum(area * fm * cosine, 0.166 * (fm * 1e6) ** 0.5 * section)
