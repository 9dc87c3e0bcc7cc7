"""Bonded FRP on concrete, by ACI 440.2R. In SI."""

import math
from typing import NamedTuple

from scipy.optimize import brentq

WEAKEST_CONCRETE = 17e6
ENVIRONMENT = 0.85  # CE, for carbon out of doors
LATERAL_STRAIN = 0.004
SLAB = 0.2  # m of a beam's depth that a U-wrap cannot reach
_STEEL_MODULUS = 200e9


class Fibre(NamedTuple):
    modulus: float
    thickness: float  # of a ply
    strain: float  # at rupture, for design


class Flexure(NamedTuple):
    moment: float
    phi: float
    neutral_axis: float
    debonding: float  # strain


def flexure(
    fibre: Fibre,
    plies: int,
    width: float,
    depths: tuple[float, float],
    steel: float,
    fc: float,
    fy: float,
    locked: float,
) -> Flexure:
    """`depths` are to the steel and to the sheet, which is as wide as the beam. `locked` is the
    soffit's strain when it is bonded.
    """
    (d, full), stiffness, peak = (
        depths,
        plies * fibre.modulus * fibre.thickness,
        1.7 * math.sqrt(fc / 1e6) / 4700,
    )
    debonding = min(0.41 * math.sqrt(fc / (1e3 * stiffness)), 0.9 * fibre.strain)

    def state(c: float) -> tuple[float, float, float, float, float]:
        """The concrete's, steel's and sheet's forces, the block's depth and the steel's strain."""
        strain = min(0.003 * (full - c) / c - locked, debonding)
        curvature = (strain + locked) / (full - c)
        top, alpha, beta = (
            min(curvature * c, 1.9 * peak),
            0.85,
            min(max(0.85 - 0.05 * (fc / 1e6 - 28) / 7, 0.65), 0.85),
        )
        if strain == debonding:
            beta = (4 * peak - top) / (6 * peak - 2 * top)
            alpha = (3 * peak * top - top**2) / (3 * beta * peak**2)
        pull = steel * min(_STEEL_MODULUS * curvature * (d - c), fy)
        return alpha * fc * beta * c * width, pull, stiffness * width * strain, beta * c, curvature * (d - c)

    c = brentq(lambda c: (found := state(c))[0] - found[1] - found[2], 1e-4, d)
    _concrete, pull, sheet, block, strain = state(c)
    yielding = fy / _STEEL_MODULUS
    phi = min(max(0.65 + 0.25 * (strain - yielding) / (0.005 - yielding), 0.65), 0.9)
    return Flexure(pull * (d - block / 2) + 0.85 * sheet * (full - block / 2), phi, c, debonding)


def shear_strain(fibre: Fibre, plies: int, fc: float, depth: float, *, is_closed: bool) -> float:
    """Of a wrap that is closed, or else a U of this depth."""
    if is_closed:
        return min(LATERAL_STRAIN, 0.75 * fibre.strain)
    bond = 23.3 / (plies * fibre.thickness * fibre.modulus / 1e3) ** 0.58
    share = (fc / 27e6) ** (2 / 3) * (depth - bond) / depth * bond / (11.9 * fibre.strain)
    return float(min(min(max(share, 0), 0.75) * fibre.strain, LATERAL_STRAIN))


def confined_strength(
    fibre: Fibre, plies: int, sides: tuple[float, float], steel: float, fc: float, strain: float
) -> float:
    """f′cc, with corners rounded to 25 mm. `steel` is the bars' ratio."""
    b, h = sorted(sides)
    pressure = 2 * fibre.modulus * plies * fibre.thickness * strain / math.hypot(b, h)
    effective = (1 - (b / h * (h - 0.05) ** 2 + h / b * (b - 0.05) ** 2) / (3 * b * h) - steel) / (1 - steel)
    return (
        fc + 0.95 * 3.3 * effective * (b / h) ** 2 * pressure
        if pressure >= 0.08 * fc and h <= min(2 * b, 0.9)
        else fc
    )
