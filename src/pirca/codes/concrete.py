"""Reinforced concrete under E.060 (Peru, 2009) and title C of NSR-10 (Colombia), side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pirca.core.checks import Kind, Limit
from pirca.core.messages import Words, _
from pirca.core.quantities import KGF_CM2
from pirca.core.working import Book

_COMMON: Book = {
    "A_c": "b * d_c",
    "rho_b": "0.85 * beta_1 * f_c / f_y * 0.003 * E_s / (0.003 * E_s + f_y)",
    "A_e": "min(A_s, rho_b * b_f * d)",  # more would not yield, and is not counted
    "a": "A_e * f_y / (0.85 * f_c * b_f)",
    "M_n": "A_e * f_y * (d - a / 2)",
    "M_r": "phi * phi_e * M_n",
    "A_sr": "0.85 * f_c * b_f * d / f_y * (1 - sqrt(max(1 - 2 * M_u / (0.9 * 0.85 * f_c * b_f * d**2), 0)))",
    "V_r": "phi_v * phi_e * (V_c + V_s)",
}
COLUMN: Book = {"M_u": "sqrt(M_uy ** 2 + M_uz ** 2)", "A_min": "0.01 * A_c"}
SOLID_SLAB: Book = {"A_min": "0.0018 * b * d_c"}


@dataclass(frozen=True)
class ConcreteCode:
    name: str
    constants: Mapping[str, float]
    beam: Book
    column: Book
    wall: Book
    plain: Book  # a strip footing, per unit of its length
    # Factors on dead load, live load and the earthquake.
    combinations: Sequence[tuple[float, float, float]]
    service: Sequence[tuple[float, float, float]]
    soil_increase: float  # on the allowable pressure, in an earthquake
    clauses: Mapping[str, str]

    def modulus(self, fc: Any) -> Any:
        return 4700 * (fc * 1e6) ** 0.5 if self is NSR10 else 15000 * (fc * KGF_CM2) ** 0.5

    def beta(self, fc: float) -> float:
        steps = (fc / 1e6 - 28) / 7 if self is NSR10 else (fc / KGF_CM2 - 280) / 70
        return min(max(0.85 - 0.05 * steps, 0.65), 0.85)

    def limit(self, name: str) -> Limit:
        title, demand, capacity, kind, confirmed = _LIMITS[name]
        clause = self.clauses[name.partition("_")[2]]
        return Limit(name, title, f"{self.name}, {clause}", demand, capacity, kind, confirmed)

    def column_phi(self, compression: float, strain: float, gross_strength: float, balanced: float) -> float:
        """At a point of the nominal surface. `gross_strength` is f'c Ag."""
        if self is NSR10:
            return min(max(0.65 + 0.25 * (strain - 0.002) / 0.003, 0.65), 0.9)
        # φ rises from 0.70 to 0.90 as φ Pn falls from this load to zero.
        start = max(min(0.1 * gross_strength, 0.7 * balanced), 1e-9)
        return max(0.9 / (1 + 0.2 * max(compression, 0) / start), 0.7)


def _shear(root: str, concrete: float, steel: float, stress: str) -> Book:
    return {
        "V_c": f"{concrete} * k_j * {root} * b * d",
        "V_s": f"min(A_v * f_yt * d / s, {steel} * {root} * b * d)",
        "A_vmin": f"max({stress}) * b * s / f_yt",
    }


_KGF, _MPA = "sqrt(f_c * kgf_cm2)", "sqrt(f_c * MPa)"
_SQUASH = "phi_e * (0.85 * f_c * (A_c - A_s) + f_y * A_s)"
_PLAIN: Book = {"M_u": "q_u * b * v ** 2 / 2", "V_u": "q_u * b * max(v - h_e, 0)"}

E060 = ConcreteCode(
    "E.060",
    {"kgf_cm2": KGF_CM2, "cm": 0.01, "E_s": 2e6 * KGF_CM2, "phi": 0.9, "phi_v": 0.85},
    {
        **_COMMON,
        **_shear(_KGF, 0.53, 2.1, f"0.2 * {_KGF}, 3.5 * kgf_cm2"),
        "A_min": f"min(0.7 * {_KGF} * b * d / f_y, 4 / 3 * A_sr)",
        "A_max": "0.75 * rho_b * b * d",
        "s_max": "min(max(d / 4, 15 * cm), d / 2, 10 * d_b, 30 * cm)",
    },
    {
        "V_c": f"0.53 * {_KGF} * b * d * "
        "max(1 + min(P_u / (140 * kgf_cm2 * A_c), P_u / (35 * kgf_cm2 * A_c)), 0)",
        "P_r": f"0.8 * 0.7 * {_SQUASH}",
        "A_max": "0.06 * A_c",
        "s_max": "min(8 * d_b, min(b, d_c) / 2, 10 * cm)",
    },
    {"V_r": f"0.85 * phi_e * min(alpha_c * {_KGF} + rho_h * f_y, 2.6 * {_KGF}) * L * t"},
    {
        **_PLAIN,
        "M_r": f"0.65 * phi_e * 1.34 * {_KGF} * b * h_e ** 2 / 6",
        "V_r": f"0.65 * phi_e * 0.35 * {_KGF} * b * h_e",
    },
    [(1.4, 1.7, 0), (1.25, 1.25, 1), (0.9, 0, 1)],
    [(1, 1, 0), (1, 1, 0.8), (1, 0, 0.8)],
    1.2,
    {
        "flexure": "9.3, 10.2",
        "shear": "11.1-11.5, 21.4.3",
        "least_steel": "10.5, 10.9",
        "most_steel": "10.3.4, 10.9",
        "ties": "11.5, 21.4",
        "least_ties": "11.5",
        "interaction": "9.3, 10.2, 10.12",
        "axial": "10.3.6",
        "web_steel": "14.3",
        "torsion": "11.6",
        "column_shear": "21.4.3",
        "pressure": "15.2; E.050",
        "strength": "22.5",
    },
)
NSR10 = ConcreteCode(
    "NSR-10",
    {"MPa": 1e6, "cm": 0.01, "E_s": 200e9, "phi_v": 0.75},
    {
        **_COMMON,
        **_shear(_MPA, 0.17, 0.66, f"0.062 * {_MPA}, 0.35 * MPa"),
        "epsilon_t": "0.003 * (beta_1 * d / a - 1)",
        "phi": "min(max(0.65 + 0.25 * (epsilon_t - 0.002) / 0.003, 0.65), 0.9)",
        "A_min": f"min(max(0.25 * {_MPA}, 1.4 * MPa) * b * d / f_y, 4 / 3 * A_sr)",
        "A_max": "0.85 * beta_1 * f_c / f_y * 3 / 7 * b * d",
        "s_max": "min(d / 4, 8 * d_b, 30 * cm)",
    },
    {
        "V_c": f"0.17 * {_MPA} * b * d * max(1 + min(P_u / (14 * MPa * A_c), 0.29 * P_u / (MPa * A_c)), 0)",
        "P_r": f"0.75 * 0.65 * {_SQUASH}",
        "A_max": "0.04 * A_c",
        "s_max": "min(8 * d_b, min(b, d_c) / 3, 15 * cm)",
    },
    {"V_r": f"0.75 * phi_e * min(alpha_c / 3.2 * {_MPA} + rho_h * f_y, 0.83 * {_MPA}) * L * t"},
    {
        **_PLAIN,
        "M_r": f"0.6 * phi_e * 0.42 * {_MPA} * b * h_e ** 2 / 6",
        "V_r": f"0.6 * phi_e * 0.11 * {_MPA} * b * h_e",
    },
    [(1.4, 0, 0), (1.2, 1.6, 0), (1.2, 1, 1), (0.9, 0, 1)],
    [(1, 1, 0), (1, 0, 0.7), (1, 0.75, 0.525), (0.6, 0, 0.7)],
    1.0,
    {
        "flexure": "C.9.3, C.10.2",
        "shear": "C.11.1-C.11.4",
        "least_steel": "C.10.5, C.10.9",
        "most_steel": "C.10.3.5, C.10.9",
        "ties": "C.11.4, C.21.3",
        "least_ties": "C.11.4",
        "web_steel": "C.14.3",
        "interaction": "C.9.3, C.10.2, C.10.10",
        "axial": "C.10.3.6",
        "torsion": "C.11.5",
        "column_shear": "C.21.3.3",
        "pressure": "B.2.3, C.15.2",
        "strength": "C.22.5",
    },
)
# Title, demand, capacity, kind, and whether the rule is confirmed.
_LIMITS: dict[str, tuple[Words, str, str, Kind, bool]] = {
    "beam_flexure": (_("Flexure of the beam"), "M_u", "M_r", "strength", True),
    "beam_shear": (_("Shear in the beam"), "V_u", "V_r", "strength", True),
    "beam_torsion": (_("Torsion in the beam"), "", "", "strength", False),
    "beam_least_steel": (_("Least steel of the beam"), "A_min", "A_s", "detailing", True),
    "beam_most_steel": (_("Most steel of the beam"), "A_s", "A_max", "detailing", True),
    "beam_ties": (_("Stirrups of the beam"), "s", "s_max", "detailing", False),
    "beam_least_ties": (_("Least area of stirrups"), "A_vmin", "A_v", "detailing", True),
    "column_interaction": (_("Axial force and bending in the column"), "M_u", "M_r", "strength", False),
    "column_axial": (_("Compression in the column"), "P_u", "P_r", "strength", True),
    "column_shear": (_("Shear in the column"), "V_u", "V_r", "strength", False),
    "short_column_shear": (_("Shear in a short column"), "V_u", "V_r", "strength", False),
    "column_least_steel": (_("Least steel of the column"), "A_min", "A_s", "detailing", True),
    "column_most_steel": (_("Most steel of the column"), "A_s", "A_max", "detailing", True),
    "column_ties": (_("Ties of the column"), "s", "s_max", "detailing", False),
    "wall_interaction": (_("Axial force and bending in the concrete wall"), "M_u", "M_r", "strength", False),
    "wall_shear": (_("Shear in the wall"), "V_u", "V_r", "strength", False),
    "wall_web_steel": (_("Least steel of the concrete wall"), "rho_req", "rho", "detailing", False),
    "slab_flexure": (_("Flexure of the slab"), "M_u", "M_r", "strength", True),
    "slab_shear": (_("Shear in the slab"), "V_u", "V_r", "strength", True),
    "slab_least_steel": (_("Least steel of the slab"), "A_min", "A_s", "detailing", False),
    "soil_pressure": (_("Pressure on the soil"), "q", "q_r", "strength", True),
    "footing_strength": (_("Strength of the footing"), "M_u", "M_r", "strength", True),
}


def concrete_code(seismic_code: str) -> ConcreteCode:
    return NSR10 if seismic_code == "nsr-10" else E060
