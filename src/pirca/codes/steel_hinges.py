"""Steel members' plastic deformations, as multiples of those at yield: ASCE 41-13's tables 9-6 and 9-7.

None of these figures has been compared with the standard's text.
"""

from pirca.codes.hinge_tables import Rotations, interpolated

_STOCKY, _THIN = (9, 11, 0.6, 1, 9, 11), (4, 6, 0.2, 0.25, 3, 4)


def in_flexure(flange: float, web: float, axial: float | None) -> Rotations:
    """The plates' slenderness is bf / 2tf and h / tw, over √(E / Fy). `axial` is a column's P / PCL."""
    if axial is not None and axial > 0.5:
        return Rotations(0, 0, 0, 0, 0, 0)
    rows: list[tuple[float, ...]] = [_STOCKY, _THIN]
    webs = (2.45, 3.76) if axial is None else (1.76, 2.70)
    if axial is not None and axial >= 0.2:
        left = 1 - 5 / 3 * axial
        rows, webs = (
            [(11 * left, 17 * left, 0.2, 0.25, 14 * left, 17 * left), (1, 1.5, 0.2, 0.25, 1.2, 1.2)],
            (1.53, 2.35),
        )
    return Rotations(*map(min, interpolated(rows, (flange, (0.305, 0.38))), interpolated(rows, (web, webs))))


def brace_in_compression(slenderness: float, is_tube: bool) -> Rotations:
    """`slenderness` is K L / r over √(E / Fy)."""
    tubes, open_shapes = (
        [(1, 7, 0.5, 0.5, 6, 7), (0.5, 9, 0.3, 0.5, 7, 9)],
        [(1, 8, 0.5, 0.5, 7, 8), (0.5, 10, 0.3, 0.5, 8, 10)],
    )
    return Rotations(*interpolated(tubes if is_tube else open_shapes, (slenderness, (2.1, 4.2))))


def brace_in_tension(is_tube: bool) -> Rotations:
    return Rotations(9, 11, 0.6, 0.5, 8, 11) if is_tube else Rotations(10, 13, 0.6, 0.5, 10, 13)
