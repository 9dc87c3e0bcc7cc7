"""A four-bolt extended end plate (AISC 358) and a base plate with four anchors (AISC's manual)."""

from pirca.core.checks import Limit
from pirca.core.messages import _
from pirca.core.working import Book

# The shear is that of the beam's own hinges, and only the plate within 25 mm of the flange's width counts.
END_PLATE: Book = {
    "M_pe": "min((f_y + f_u) / (2 * f_y), 1.2) * 1.1 * M_py",
    "S_h": "min(h_b / 2, 3 * b_b)",
    "V_u": "2 * M_pe / (L - 2 * S_h) + V_g",
    "M_u": "M_pe + V_u * S_h",
    "h_0": "h_b + p_f - t_b / 2",
    "h_1": "h_b - 1.5 * t_b - p_f",
    "A_b": "0.7854 * d_a ** 2",
    "M_r": "0.9 * 2 * F_nt * A_b * (h_0 + h_1)",
    "b_e": "min(b_p, b_b + 2.54 * cm)",
    "s_p": "sqrt(b_e * g_b) / 2",
    "Y_p": "b_e / 2 * (h_1 * (1 / min(p_f, s_p) + 1 / s_p) + h_0 / p_f - 0.5) "
    "+ 2 / g_b * h_1 * (min(p_f, s_p) + s_p)",
    "t_min": "sqrt(1.11 * M_u / (f_y * Y_p))",
    "F_f": "M_u / (h_b - t_b)",
    "V_p": "2 * 0.6 * t_p * min(f_y * b_p, 0.9 * f_u * (b_p - 2 * (d_a + 0.3 * cm)))",
    "V_r": "0.9 * min(4 * F_nv * A_b, 4 * min(t_p, t_c) * f_u "
    "* min(2.4 * d_a, 1.2 * (d_e - d_a / 2 - 0.15 * cm)))",
    "s_c": "sqrt(b_c * g_b) / 2",
    "p_c": "2 * p_f + t_b",
    "Y_c": "b_c / 2 * (h_1 + h_0) / s_c "
    "+ 2 / g_b * (h_1 * (s_c + 0.75 * p_c) + h_0 * (s_c + p_c / 4) + p_c ** 2 / 2) + g_b / 2",
    "R_f": "f_y * Y_c * t_c ** 2 / (1.11 * (h_b - t_b))",
    "R_y": "k_r * (6 * k_c + t_b + 2 * t_p) * f_y * t_w",
    "R_b": "0.75 * 24 * k_r * t_w ** 3 * sqrt(E_s * f_y) / (h_c - 2 * k_c)",
    "R_c": "0.6 * k_r * t_w ** 2 * (1 + 3 * t_b / h_c * (t_w / t_c) ** 1.5) * sqrt(E_s * f_y * t_c / t_w)",
    "F_s": "max(F_f - min(R_f, R_y, R_b, R_c), 0)",
    "R_s": "0.9 * f_y * t_s * (b_c - t_w - 2 * k_c)",
    "R_z": "0.6 * f_y * h_c * (t_w + t_d + 3 * b_c * t_c ** 2 / (h_b * h_c))",
    "h_min": "63.5 * cm",
}
BASE_PLATE: Book = {
    "L": "h_c + 2 * (5 * cm + d_e)",
    "B": "b_c + 2 * (5 * cm + d_e)",
    "z_1": "L / 2 - d_e + 0.475 * h_c",
    "z_2": "B / 2 - d_e + 0.4 * b_c",
    "T": "max(M_1 / (2 * z_1) + M_2 / (2 * z_2) - P_u / 4, 0)",
    "A_b": "0.7854 * d_a ** 2",
    "eta": "sqrt((T / (0.75 * F_nt * A_b)) ** 2 + (V_u / (4 * 0.75 * F_nv * A_b)) ** 2)",
    "v_1": "(L - 0.95 * h_c) / 2",
    "v_2": "(B - 0.8 * b_c) / 2",
    "q_u": "max(P_u, 0) / (B * L) + 6 * max(M_1 / (B * L ** 2), M_2 / (L * B ** 2))",
    "t_1": "sqrt(4 * max((M_1 / z_1 + max(-P_u, 0) / 2) * (v_1 - d_e) / B, "
    "(M_2 / z_2 + max(-P_u, 0) / 2) * (v_2 - d_e) / L) / (0.9 * f_y))",
    "t_2": "max(v_1, v_2) * sqrt(2 * q_u / (0.9 * f_y))",
    "t_min": "max(t_1, t_2)",
    "c_1": "L - 2 * d_e + 14 * d_a",
    "c_2": "B - 2 * d_e + 14 * d_a",
    "q_r": "0.6 * 0.85 * f_c * min(sqrt(c_1 * c_2 / (B * L)), 2)",
    "h_a": "17 * d_a",
    "w_r": "(1.5 * M_2 / b_c ** 2 + M_1 / (2 * b_c * h_c) + (max(-P_u, 0) + V_u) / (4 * b_c)) "
    "/ (0.75 * 0.6 * 0.707 * 480 * MPa)",
}
_END, _BASE = "AISC 358, 6.8", "AISC 360, J3, J8"
END_LIMITS = [
    Limit("end_plate_bolts", _("Bolts of the end plate"), _END, "M_u", "M_r"),
    Limit("end_plate_thickness", _("Thickness of the end plate"), _END, "t_min", "t_p", confirmed=False),
    Limit("end_plate_shear", _("Shear in the end plate"), _END, "F_f", "V_p"),
    Limit("end_plate_bearing", _("Shear on the end plate's bolts"), _END, "V_u", "V_r"),
    Limit("continuity_plates", _("Continuity plates"), _END, "F_s", "R_s", confirmed=False),
    Limit(
        "panel_zone",
        _("Panel zone, with its doubler plate"),
        "AISC 360, J10.6",
        "F_f",
        "R_z",
        confirmed=False,
    ),
]
PREQUALIFIED = Limit(
    "end_plate_range",
    _("Beam depth for which the end plate is prequalified"),
    "AISC 358, 6.3",
    "h_min",
    "h_b",
    "detailing",
)
BASE_LIMITS = [
    Limit("anchors", _("Anchors of the base plate"), _BASE, "eta", "eta_max"),
    Limit("base_plate_thickness", _("Thickness of the base plate"), _BASE, "t_min", "t_p"),
    Limit("base_plate_bearing", _("Concrete under the base plate"), _BASE, "q_u", "q_r", confirmed=False),
]
