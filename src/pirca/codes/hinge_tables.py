"""The plastic rotations of concrete members, by ASCE 41-13, ASCE 41-17 and FEMA 356. In SI.

A table's rows are its corners, with the last variable changing fastest. Between them it is interpolated,
and outside them it is held.
"""

import math
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from pirca.core.quantities import KGF_CM2

Edition: TypeAlias = Literal["asce41-13", "asce41-17", "fema356"]
EDITIONS = {"asce41-13": "ASCE 41-13", "asce41-17": "ASCE 41-17", "fema356": "FEMA 356"}
Rows: TypeAlias = Sequence[Sequence[float]]


class Rotations(NamedTuple):
    a: float  # to the drop in strength
    b: float  # to the end
    c: float  # the share of strength left after the drop
    io: float
    ls: float
    cp: float


_SHEARS = (0.25, 0.5)  # V / (b d √f'c), in MPa
# By whether the hoops conform; then (ρ − ρ′) / ρbal and shear. ASCE 41-13's table 10-7, and FEMA 356's 6-7.
_BEAMS: dict[bool, Rows] = {
    True: [
        (25, 50, 0.2, 10, 25, 50),
        (20, 40, 0.2, 5, 20, 40),
        (20, 30, 0.2, 5, 20, 30),
        (15, 20, 0.2, 5, 15, 20),
    ],
    False: [
        (20, 30, 0.2, 5, 20, 30),
        (10, 15, 0.2, 1.5, 10, 15),
        (10, 15, 0.2, 5, 10, 15),
        (5, 10, 0.2, 1.5, 5, 10),
    ],
}
_FEMA_BEAMS: dict[bool, Rows] = {
    True: [
        (25, 50, 0.2, 10, 20, 25),
        (20, 40, 0.2, 5, 10, 20),
        (20, 30, 0.2, 5, 10, 20),
        (15, 20, 0.2, 5, 5, 15),
    ],
    False: [
        (20, 30, 0.2, 5, 10, 20),
        (10, 15, 0.2, 1.5, 5, 10),
        (10, 15, 0.2, 5, 10, 10),
        (5, 10, 0.2, 1.5, 5, 5),
    ],
}
# FEMA 356's table 6-8, by axial load and shear.
_FEMA_COLUMNS: dict[bool, Rows] = {
    True: [
        (20, 30, 0.2, 5, 15, 20),
        (16, 24, 0.2, 5, 12, 16),
        (15, 25, 0.2, 3, 12, 15),
        (12, 20, 0.2, 3, 10, 12),
    ],
    False: [(6, 15, 0.2, 5, 5, 6), (5, 12, 0.2, 4, 4, 5), (3, 10, 0.2, 2, 2, 3), (2, 8, 0.2, 2, 2, 2)],
}
_NONE = (0, 0, 0, 0, 0, 0)
# ASCE 41-13's table 10-8, by axial load and hoops; condition ii first by shear.
_FLEXURE = [(27, 34, 0.2, 5, 27, 34), (35, 60, 0.2, 5, 45, 60), (5, 5, 0, 2, 4, 5), (10, 10, 0, 3, 9, 10)]
_FLEXURE_SHEAR: Rows = [
    *[(12, 12, 0.2, 5, 10, 12), (32, 60, 0.2, 5, 45, 60), (4, 4, 0, 2, 3, 4), (10, 10, 0, 3, 9, 10)],
    *[(6, 6, 0.2, 4, 5, 6), (25, 60, 0.2, 5, 45, 60), _NONE, (8, 8, 0, 3, 7, 8)],
]
_SHEAR = [(0, 6, 0, 0, 5, 6), (0, 60, 0, 0, 45, 60), _NONE, (0, 8, 0, 0, 7, 8)]
_SPLICED = [(0, 6, 0.2, 0, 5, 6), (0, 60, 0.4, 0, 45, 60), _NONE, (0, 8, 0.4, 0, 7, 8)]
# ASCE 41-13's table 10-19 without confined boundaries, by axial load and shear. Unconfirmed.
_WALLS = [(8, 15, 0.6, 2, 8, 15), (6, 10, 0.3, 2, 6, 10), (3, 5, 0.25, 1, 3, 5), (2, 4, 0.2, 1, 2, 4)]


def interpolated(rows: Rows, *variables: tuple[float, tuple[float, float]]) -> list[float]:
    """Each variable is its value and the two at which the table is given."""
    for value, (low, high) in variables:
        share, half = min(max((value - low) / (high - low), 0), 1), len(rows) // 2
        rows = [
            [a + share * (b - a) for a, b in zip(*pair, strict=True)]
            for pair in zip(rows[:half], rows[half:], strict=True)
        ]
    return list(rows[0])


def _rotations(rows: Rows, *variables: tuple[float, tuple[float, float]]) -> Rotations:
    """The tables are in thousandths of a radian."""
    a, b, c, *limits = interpolated(rows, *variables)
    return Rotations(a / 1e3, b / 1e3, c, *(limit / 1e3 for limit in limits))


def beam_in_flexure(edition: Edition, excess_steel: float, shear: float, conforms: bool) -> Rotations:
    table = _FEMA_BEAMS if edition == "fema356" else _BEAMS
    return _rotations(table[conforms], (excess_steel, (0, 0.5)), (shear, _SHEARS))


def beam_in_shear(has_close_hoops: bool) -> Rotations:
    """Hoops are close at d / 2. With nothing left after the drop, the same holds for a poor splice."""
    return _rotations([(3, 20, 0.2, 1.5, 10, 20) if has_close_hoops else (3, 10, 0.2, 1.5, 5, 10)])


class ColumnState(NamedTuple):
    axial: float  # P / (Ag f'c)
    hoops: float  # Av / (b s)
    shear: float  # V / (b d √f'c), in MPa
    shear_usage: float  # the shear when it yields in flexure, over Vo
    spacing: float  # s / d
    has_hooks: bool  # of 135°
    is_spliced: bool  # poorly, in the hinge
    hoop_yield: float  # fyt / f'c
    bars: float  # ρl fyl / f'c


def column(edition: Edition, state: ColumnState) -> Rotations:
    if edition == "asce41-17":
        return _column_of_2017(state)
    if edition == "fema356":
        conforms = state.spacing <= 1 / 3 and state.has_hooks
        if state.shear_usage > 1 or state.is_spliced:
            return Rotations(*_NONE)
        rows = _FEMA_COLUMNS[conforms]
        return _rotations(rows, (state.axial, (0.1, 0.4)), (state.shear, _SHEARS))
    axial, hoops = (state.axial, (0.1, 0.6)), (state.hoops, (0.0005, 0.006))
    conforms = state.has_hooks and state.hoops >= 0.002 and state.spacing <= 0.5
    if state.axial > 0.7 and not (state.has_hooks and state.spacing <= 1 / 3):
        return Rotations(*_NONE)
    if state.shear_usage > 1:
        found = _rotations(_SHEAR, axial, hoops)
    elif state.shear_usage <= 0.6 and conforms:
        found = _rotations(_FLEXURE, axial, (state.hoops, (0.002, 0.006)))
    else:
        found = _rotations(_FLEXURE_SHEAR, (state.shear, _SHEARS), axial, hoops)
    return Rotations(*map(min, found, _rotations(_SPLICED, axial, hoops))) if state.is_spliced else found


def _column_of_2017(state: ColumnState) -> Rotations:
    if state.hoops < 0.0005:
        return Rotations(*_NONE)
    hoops = min(state.hoops, 0.0175 if state.has_hooks else 0.0075)

    def ends(axial: float) -> tuple[float, float]:
        fading = float(np.interp(axial, (0.5, 0.7), (1, 0)))
        a = max(0.042 - 0.043 * axial + 0.63 * hoops - 0.023 * max(state.shear_usage, 0.2), 0)
        b = max(fading * (0.5 / (5 + min(axial, 0.5) / (0.8 * hoops * state.hoop_yield)) - 0.01), a)
        if state.is_spliced:
            a = min(a, min(hoops, 0.0075) * state.hoop_yield / (8 * state.bars), 0.025)
            b = min(b, max(0.012 - 0.085 * axial + 12 * min(hoops, 0.0075), a), 0.06)
        return a, b

    axial = max(state.axial, 0)
    (a, b), limit, c = ends(axial), ends(max(axial, 0.1))[1], max(0.24 - 0.4 * axial, 0)
    if state.is_spliced:
        return Rotations(a, b, min(c, 0.15 + 36 * hoops), 0, 0.5 * limit, 0.7 * limit)
    return Rotations(a, b, c, min(0.15 * a, 0.005), 0.5 * limit, 0.7 * limit)


def wall_in_flexure(axial: float, shear: float) -> Rotations:
    return _rotations(_WALLS, (axial, (0.1, 0.25)), (shear, (0.33, 0.5)))


def wall_in_shear(axial: float) -> Rotations:
    """ASCE 41-13's table 10-20, less its drift at yield of 0.4 %."""
    return _rotations([(6, 16, 0.2, 0, 11, 16) if axial <= 0.05 else (3.5, 6, 0, 0, 3.5, 6)])


def column_stiffness(axial: Any) -> Any:
    """On the gross inertia. This and the next three also take arrays."""
    return np.interp(axial, (0.1, 0.5), (0.3, 0.7))


def hoop_shear(area: Any, fy: float, depth: Any, spacing: Any) -> Any:
    """A crack may pass between hoops that are far apart."""
    return (
        area * fy * depth / spacing * (0.5 * (spacing <= depth / 2 + 1e-9) + 0.5 * (spacing <= depth + 1e-9))
    )


def column_concrete_shear(fc: Any, area: Any, span_ratio: Any, compression: Any) -> Any:
    """The concrete's part of Vo. `span_ratio` is M / (V d)."""
    cracking = 0.5 * (fc * 1e6) ** 0.5
    pressed = (1 + compression * (compression > 0) / (cracking * area)) ** 0.5
    return cracking / np.minimum(np.maximum(span_ratio, 2), 4) * pressed * 0.8 * area


def wall_shear(span_ratio: Any, area: Any, fc: Any, steel: Any) -> Any:
    """`span_ratio` is M / (V L), and `steel` the horizontal bars' part."""
    unit = area * (fc * 1e6) ** 0.5
    return np.minimum(np.interp(span_ratio, (1, 1.33), (0.25, 0.17)) * unit + steel, 0.83 * unit)


def bogota_shear(fc: float, width: float, side: float, hoops: float, fy: float, spacing: float) -> float:
    """Rivera's (2017) shear hinge, which reduces the concrete's part twice."""
    depth = side - 0.025
    return 0.6 * (0.75 * 0.53 * math.sqrt(fc * KGF_CM2) * width * depth + hoops * fy * depth / spacing)
