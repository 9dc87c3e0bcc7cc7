"""E.070 Albañilería (Peru, 2006): the formulas and limits for confined masonry, by article."""

import numpy as np

from pirca.core.checks import Limit
from pirca.core.messages import _
from pirca.core.quantities import KGF_CM2
from pirca.core.working import Book

SHORTEST_WALL = 1.2  # m; shorter ones do not count against lateral load (17)
# Table 9, in kgf/cm²: f'm and v'm. A bare kind of unit takes its weakest row.
STRENGTHS = {
    "clay": (35, 5.1),
    "clay-handmade": (35, 5.1),
    "clay-factory": (65, 8.1),
    "clay-grid": (85, 9.2),
    "sand-lime": (95, 9.2),
    "concrete": (74, 8.6),
}
MODULUS = {"clay": 500, "sand": 600, "concrete": 700}  # times f'm (24.7)
CONSTANTS = {"kgf_cm2": KGF_CM2, "cm": 0.01, "mu": 0.8}  # an untreated construction joint
# E.030-2003's coefficients, for which article 29 was written.
C1_OUTSIDE, C1_INSIDE = 1.3, 0.9

WALL: Book = {
    "t_min": "h / k_t",
    "sigma": "P_m / (L * t)",
    "F_a": "min(0.2 * f_m * (1 - (h / (35 * t)) ** 2), 0.15 * f_m)",
    "v_d": "min(v_m, sqrt(f_m * kgf_cm2))",
    "alpha": "min(max(V_e * L / M_e, 1 / 3), 1)",
    "V_m": "k_m * v_d * alpha * t * L + 0.23 * P_g",
    "V_cr": "0.55 * V_m",
    "f": "min(max(V_m1 / V_e1, 2), 3)",
    "V_u": "f * V_e",
    "M_u": "f * M_e",
    "L_max": "min(2 * h, 500 * cm)",
    "L_m": "max(L_p, 0.5 * L)",
    "f_cmin": "175 * kgf_cm2",
}
DENSITY: Book = {"rho": "A_m / A_p", "rho_req": "Z * U * S * N / 56"}
_CONFINING: Book = {
    "A_c": "b * d_c",
    "A_min": "0.1 * f_c * A_c / f_y",
    "s_max": "10 * cm",
}
_COLUMN: Book = {
    **_CONFINING,
    "b_n": "b - 2 * r",
    "A_n": "b_n * (d_c - 2 * r)",
    "A_nr": "A_s + (C / 0.7 - A_s * f_y) / (0.85 * delta * f_c)",
    "A_cmin": "15 * cm * t",
}
_CRACKED: Book = {
    **_COLUMN,
    "A_sf": "V_col / (0.85 * mu * f_y)",
    "A_st": "max(T, 0) / (0.85 * f_y)",
    "A_sr": "A_sf + A_st",
    "A_cf": "V_col / (0.85 * 0.2 * f_c)",
    "s_1": "A_v * f_yt / (0.3 * b_n * f_c * (A_c / A_n - 1))",
    "s_2": "A_v * f_yt / (0.12 * b_n * f_c)",
    "s_max": "min(s_1, s_2, max(d_c / 4, 5 * cm), 10 * cm)",
}
# By whether the storey cracks (27.3, 27.4), and whether the column is at an end.
COLUMNS: dict[tuple[bool, bool], Book] = {
    (True, True): {
        **_CRACKED,
        "V_col": "1.5 * V_m * L_m / (L * (N_c + 1))",
        "F": "abs(M_u - 0.5 * V_m * h) / L",  # the earthquake reverses
        "T": "F - P_c",
        "C": "P_c + F",
    },
    (True, False): {
        **_CRACKED,
        "V_col": "V_m * L_m / (L * (N_c + 1))",
        "T": "V_m * h / L - P_c",
        "C": "P_c - V_m * h / (2 * L)",
    },
    (False, True): {
        **_COLUMN,
        "F": "M_u / L",
        "T": "F - P_c",
        "C": "P_c + F",
        "A_sr": "max(T, 0) / (0.9 * f_y)",
    },
    (False, False): _COLUMN,
}
RING_BEAMS: dict[bool, Book] = {
    is_cracked: {
        **_CONFINING,
        "T": f"{'V_m' if is_cracked else 'V_u'} * L_m / (2 * L)",
        "A_sr": "T / (0.9 * f_y)",
    }
    for is_cracked in (True, False)
}
OUT_OF_PLANE: Book = {
    "w": "0.8 * Z * U * C_1 * gamma * t_g",
    "f_b": "6 * m * w * a_p ** 2 / t ** 2",
    "f_t": "1.5 * kgf_cm2",
    "f_n": "f_b - sigma_d",
    "eta": "max((sigma + f_b) / (0.25 * f_m), (sigma / F_a + f_b / (0.4 * f_m)) / 1.33)",
}
# Not in the code, which knows no unconfined bearing wall: a pier that rocks on its crushed toe.
ROCKING: Book = {"M_r": "phi_e * P * L / 2 * (1 - P / (0.85 * f_m * L * t))"}

THICKNESS = Limit("wall_thickness", _("Wall thickness"), "E.070, 19.1a", "t_min", "t", "detailing")
WALL_DENSITY = Limit("wall_density", _("Wall density"), "E.070, 19.2b", "rho_req", "rho")
AXIAL = Limit("wall_axial", _("Axial stress in the wall"), "E.070, 19.1b", "sigma", "F_a")
CRACKING = Limit("wall_cracking", _("Cracking in the moderate earthquake"), "E.070, 26.2", "V_e", "V_cr")
STOREY_STRENGTH = Limit(
    "storey_strength", _("Storey strength in the severe earthquake"), "E.070, 26.4", "V_E", "V_R"
)
HORIZONTAL_STEEL = Limit(
    "horizontal_steel", _("Steel in the bed joints"), "E.070, 27.1", "rho_req", "rho", "detailing"
)
CONFINEMENT = Limit(
    "wall_confinement",
    _("Confinement of a main or perimeter wall"),
    "E.070, 19.2a",
    "rho_req",
    "rho",
    "detailing",
)
PANEL_LENGTH = Limit(
    "column_spacing", _("Spacing of the confining columns"), "E.070, 20.1", "L_p", "L_max", "detailing"
)
STOREYS = Limit(
    "masonry_storeys",
    _("Storeys allowed for the masonry and its units"),
    "E.070, 5.3, 27",
    "N",
    "N_max",
    confirmed=False,
)
CONCRETE = Limit(
    "confining_concrete", _("Concrete of the confinement"), "E.070, 20.1", "f_cmin", "f_c", "detailing"
)
COLUMN_STEEL = Limit(
    "confining_steel", _("Steel of the confining column"), "E.070, 27.3a, 27.4", "A_sr", "A_s"
)
COLUMN_CORE = Limit(
    "confining_core", _("Compression in the confining column"), "E.070, 27.3a, 27.4", "A_nr", "A_n"
)
COLUMN_SHEAR = Limit(
    "confining_shear", _("Shear friction in the confining column"), "E.070, 27.3a", "A_cf", "A_c"
)
COLUMN_SIZE = Limit(
    "confining_size", _("Section of the confining column"), "E.070, 20.3, 27.3a", "A_cmin", "A_c", "detailing"
)
LEAST_STEEL = Limit(
    "confining_least_steel", _("Least steel of the confinement"), "E.070, 27.3", "A_min", "A_s", "detailing"
)
TIES = Limit("confining_ties", _("Ties of the confinement"), "E.070, 27.3", "s", "s_max", "detailing")
RING_BEAM = Limit("ring_beam", _("Steel of the ring beam"), "E.070, 27.3b", "A_sr", "A_s")
BENDING = Limit("out_of_plane", _("Bending out of plane"), "E.070, 29, 31", "f_b", "f_t")
BEARING_TENSION = Limit(
    "out_of_plane", _("Bending out of plane"), "E.070, 29, 30", "f_n", "f_t", confirmed=False
)
BEARING_COMPRESSION = Limit(
    "out_of_plane", _("Bending out of plane"), "E.070, 29, 30", "eta", "eta_max", confirmed=False
)
OVERTURNING = Limit(
    "wall_rocking", _("Rocking of an unconfined wall"), "NTC 2018, 7.8.2.2.1", "M_u", "M_r", confirmed=False
)
REDUNDANCY = Limit(
    "wall_redundancy",
    _("Cracking of a wall that takes 30 % of the storey shear"),
    "E.030; E.070, 26.2",
    "V_u",
    "V_cr",
)
RIGID_FLOOR = Limit(
    "rigid_floor", _("Flexible floor below the top storey"), "E.070, 14", "N", "N_max", confirmed=False
)

# Table 12: the longer side over the shorter, or the braced side over the free edge, and m.
_FOUR_EDGES = ((1, 1.2, 1.4, 1.6, 1.8, 2, 3), (0.0479, 0.0627, 0.0755, 0.0862, 0.0948, 0.1017, 0.118))
_THREE_EDGES = (
    (0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.5, 2),
    (0.060, 0.074, 0.087, 0.097, 0.106, 0.112, 0.128, 0.132),
)


def panel_moment(length: float, height: float, *, top: bool, sides: int) -> tuple[float, float]:
    """m and the critical side a, for a panel held at its foot, and perhaps at its top and sides."""
    if top and sides == 2:
        side = min(length, height)
        return float(np.interp(max(length, height) / side, *_FOUR_EDGES, right=0.125)), side
    if top + sides == 2:
        free, other = (height, length) if top else (length, height)
        found = float(np.interp(other / free, *_THREE_EDGES, right=0.133)), free
        # The table stops at 0.5, and a long low panel is no worse than a cantilever.
        return found if top or found[0] * free**2 < 0.5 * height**2 else (0.5, height)
    return (0.125 if top else 0.5), height
