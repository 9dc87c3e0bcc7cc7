"""Steel members under AISC 360's load and resistance factors, which E.090 and NSR-10's title F follow."""

from pirca.core.checks import Limit
from pirca.core.messages import _
from pirca.core.working import Book

INTERACTION = Limit(
    "steel_interaction",
    _("Axial force and bending in the steel member"),
    "AISC 360, E3, F2, H1",
    "eta",
    "eta_max",
    confirmed=False,
)
SHEAR = Limit("steel_shear", _("Shear in the steel member"), "AISC 360, G2", "V_u", "V_r", confirmed=False)
CONNECTIONS = Limit("steel_connections", _("Connections of the steel member"), "AISC 360, J")

MEMBER: Book = {
    "F_e": "9.8696 * E_s * (r_g / L) ** 2",
    "F_cr": "0.658 ** (f_y / F_e) * f_y",
    "P_r": "0.9 * phi_e * F_cr * A_c",
    "M_n": "M_py",
    "eta": "P_u / P_r + 8 / 9 * (M_uy / M_n + M_uz / M_pz) / (0.9 * phi_e)",
    "V_r": "0.9 * phi_e * 0.6 * f_y * A_w",
}
SLENDER: Book = {"F_cr": "0.877 * F_e"}  # where Fy / Fe passes 2.25
IN_TENSION: Book = {"P_r": "0.9 * phi_e * f_y * A_c"}
LIGHTLY_LOADED: Book = {"eta": "P_u / (2 * P_r) + (M_uy / M_n + M_uz / M_pz) / (0.9 * phi_e)"}
# An I, unbraced along its length, with Cb = 1.
LATERAL: Book = {
    "L_b": "1.76 * r_g * sqrt(E_s / f_y)",
    "L_r": "1.95 * r_t * E_s / (0.7 * f_y) * sqrt(j + sqrt(j**2 + 6.76 * (0.7 * f_y / E_s) ** 2))",
    "M_n": "min(M_py - (M_py - 0.7 * M_y) * (L - L_b) / (L_r - L_b), M_py)",
}
LATERAL_ELASTIC: Book = {
    "M_n": "M_y * 9.8696 * E_s / f_y * (r_t / L) ** 2 * sqrt(1 + 0.078 * j * (L / r_t) ** 2)"
}
# Width over thickness, in √(E / Fy), up to which a plate is neither slender in compression nor unable to
# yield.
COMPACT = {"flange": 0.38, "web": 1.49, "web_in_flexure": 2.24, "tube": 1.12}
