"""Bearing capacity, and the concrete of a new footing."""

import math

from pirca.core.checks import Limit
from pirca.core.messages import _
from pirca.core.working import Book

ASSUMED_BEARING = 98066.5  # Pa, for a new footing where the file gives none
SAFETY = 3
COVER = 0.07  # to the bars' centre
LOAD_FACTOR = 1.5  # on the largest net pressure in service


def bearing_capacity(
    cohesion: float, angle: float, weight: float, depth: float, width: float, length: float
) -> float:
    """Allowable, with Vesic's factors and no water table. The angle is in degrees."""
    friction = math.tan(math.radians(angle))
    overburden = math.exp(math.pi * friction) * math.tan(math.radians(45 + angle / 2)) ** 2
    cohesive, (width, length) = (overburden - 1) / friction if angle else 5.14, sorted((width, length))
    wedge = weight * width * (overburden + 1) * friction * (1 - 0.4 * width / length)
    return (cohesion * cohesive + weight * depth * overburden + wedge) / SAFETY


# Per metre of width, beside what stands on it.
ONE_WAY: Book = {
    "V_u": "q_u * b * max(v - d, 0)",
    "V_r": "0.75 * sqrt(f_c * MPa) * b * d / 6",
    "M_u": "q_u * b * v ** 2 / 2",
    "A_sr": "max(M_u / (0.9 * f_y * 0.9 * d), 0.0018 * b * d_c)",
}
PUNCHING: Book = {
    "b_0": "2 * (c_1 + c_2 + 2 * d)",
    "V_u": "q_u * max(B * L - (c_1 + d) * (c_2 + d), 0)",
    "V_r": "0.75 * sqrt(f_c * MPa) * b_0 * d "
    "* min((1 + 2 * min(c_1, c_2) / max(c_1, c_2)) / 6, (40 * d / b_0 + 2) / 12, 1 / 3)",
}
SHEAR = Limit("footing_shear", _("Shear in the new footing"), "ACI 318, 13.2", "V_u", "V_r")
STEEL = Limit("footing_steel", _("Steel of the new footing"), "ACI 318, 13.2", "A_sr", "A_s")
PUNCHED = Limit("footing_punching", _("Punching of the new footing"), "ACI 318, 22.6", "V_u", "V_r")
