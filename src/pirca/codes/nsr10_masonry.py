"""NSR-10, title D: the strength of masonry from its parts, and the checks of confined walls."""

from pirca.core.checks import Limit
from pirca.core.messages import _
from pirca.core.working import Book

MODULUS = 750  # times f'm (D.5.2)
CONSTANTS = {"MPa": 1e6, "cm": 0.01}


def masonry_strength(unit: float, mortar: float, unit_height: float, is_clay: bool) -> float:
    """f'm from the strengths of the unit and the mortar (D.3.7.5). In Pa and m."""
    height, absorption = 1000 * unit_height, 0.8 if is_clay else 1.4
    return 0.75 * min((2 * height * unit + 50 * absorption * mortar) / (75 + 3 * height), 0.8 * unit)


def buckling(slenderness: float) -> str:
    """The formula of Re for a strut this many thicknesses long."""
    return "1 - (L_d / (42 * t)) ** 2" if slenderness <= 30 else "(21 * t / L_d) ** 2"


WALL: Book = {
    "t_min": "max(h / 25, 11 * cm)",
    "V_n": "min(sqrt(f_m * MPa) / 12 + P_u / (3 * L * t), sqrt(f_m * MPa) / 6) * t * L_w",
    "V_r": "0.5 * phi_e * V_n",
    "L_max": "min(35 * t, 1.5 * h, 400 * cm)",
}
AXIAL: Book = {"L_d": "h", "P_r": "0.65 * phi_e * 0.8 * 0.8 * f_m * L * t * R_e"}
STRUT: Book = {
    "L_d": "sqrt(L_p ** 2 + h ** 2)",
    "C": "V_u * L_d / L_w",
    "P_r": "0.65 * phi_e * 0.8 * 0.8 * f_m * L_d / 5 * t * R_e",
}
# The end columns alone take the moment.
COLUMN: Book = {
    "A_c": "b * d_c",
    "F": "M_u / L_w",
    "T": "F - P_u / N_c",
    "C": "F + P_u / N_c",
    "T_r": "0.85 * phi_e * A_s * f_y",
    "P_r": "0.65 * phi_e * 0.8 * (0.85 * f_c * (A_c - A_s) + f_y * A_s)",
    "V_w": "V_u * L_p / (2 * L_w)",
    "d": "d_c - r",
    "V_r": "0.75 * phi_e * (0.17 * sqrt(f_c * MPa) * b * d + A_v * f_yt * d / s)",
    "s_max": "min(1.5 * min(b, d_c), 20 * cm)",
    "A_min": "0.0075 * A_c",
}
RING_BEAM: Book = {"T": "V_u * L_p / L_w", "T_r": COLUMN["T_r"]}
DENSITY: Book = {"rho": "A_m / A_p", "rho_req": "N * A_a / 20"}
# A.9.4.2 at service level, with C1 = ap / Rp.
FACE_LOAD: Book = {"w": "0.7 * S_a * C_1 * gamma * t_g"}
C1_CANTILEVER, C1_HELD = 2.5 / 1.5, 1 / 1.5

THICKNESS = Limit("wall_thickness", _("Wall thickness"), "NSR-10, D.10.3.3", "t_min", "t", "detailing", False)
WALL_DENSITY = Limit("wall_density", _("Wall density"), "NSR-10, D.10.3.4", "rho_req", "rho", confirmed=False)
PANEL_LENGTH = Limit(
    "column_spacing",
    _("Spacing of the confining columns"),
    "NSR-10, D.10.5.3",
    "L_p",
    "L_max",
    "detailing",
    False,
)
COMPRESSION = Limit("wall_axial", _("Axial stress in the wall"), "NSR-10, D.10.7.4", "P_u", "P_r")
SHEAR = Limit("wall_shear", _("Shear in the wall"), "NSR-10, D.10.7.7", "V_u", "V_r")
CRUSHING = Limit("wall_strut", _("Crushing of the wall's diagonal"), "NSR-10, D.10.7.8", "C", "P_r")
COLUMN_TENSION = Limit("confining_steel", _("Steel of the confining column"), "NSR-10, D.10.7.6", "T", "T_r")
COLUMN_COMPRESSION = Limit(
    "confining_core", _("Compression in the confining column"), "NSR-10, D.10.7.6", "C", "P_r"
)
COLUMN_SHEAR = Limit(
    "confining_shear", _("Shear in the confining column"), "NSR-10, D.10.7.9", "V_w", "V_r", confirmed=False
)
TIES = Limit(
    "confining_ties", _("Ties of the confinement"), "NSR-10, D.10.5.5", "s", "s_max", "detailing", False
)
LEAST_STEEL = Limit(
    "confining_least_steel",
    _("Least steel of the confinement"),
    "NSR-10, D.10.5.4",
    "A_min",
    "A_s",
    "detailing",
    False,
)
BEAM_TENSION = Limit(
    "ring_beam", _("Steel of the ring beam"), "NSR-10, D.10.7.10", "T", "T_r", confirmed=False
)
