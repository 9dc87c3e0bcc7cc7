"""What each seismic code asks of a linear analysis, side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

System: TypeAlias = Literal[
    "unconfined_masonry",
    "confined_masonry",
    "concrete_walls",
    "concrete_dual",
    "concrete_frame",
    "steel_frame",
    "steel_braced",
]
Ductility: TypeAlias = Literal["DMI", "DMO", "DES"]
ACCIDENTAL_ECCENTRICITY = 0.05
LEAST_DYNAMIC_SHEAR = {True: 0.8, False: 0.9}  # of the static one, by whether the building is regular
# Limits, each with the factor on R beyond it; the mildest first.
Steps: TypeAlias = Sequence[tuple[float, float]]


@dataclass(frozen=True)
class Rules:
    reductions: Mapping[System, tuple[float, float, float]]  # R0 for DMI, DMO and DES
    drift_limits: Mapping[str, float]  # by material
    irregularities: Mapping[str, Steps]
    skew: float  # degrees from an axis, from which a member is not parallel
    clauses: Mapping[str, str]


# E.030 has no R0 for unconfined masonry; 1.5 is Eurocode 8's.
_E030_R0: Mapping[System, float] = {
    "unconfined_masonry": 1.5,
    "confined_masonry": 3,
    "concrete_walls": 6,
    "concrete_dual": 7,
    "concrete_frame": 8,
    "steel_frame": 4,
    "steel_braced": 4,
}
_E030_2018 = Rules(
    {system: (r0, r0, r0) for system, r0 in _E030_R0.items()},
    {"masonry": 0.005, "concrete": 0.007, "steel": 0.010},
    {
        "soft_storey": [(0.70, 0.75), (0.60, 0.50)],
        "soft_storey_of_three": [(0.80, 0.75), (0.70, 0.50)],
        "weak_storey": [(0.80, 0.75), (0.65, 0.50)],
        "mass": [(1.5, 0.90)],
        "geometry": [(1.3, 0.90)],
        "discontinuity": [(0.10, 0.80), (0.25, 0.60)],
        "torsion": [(1.3, 0.75), (1.5, 0.60)],
        "re_entrant": [(0.20, 0.90)],
        "floor_openings": [(0.50, 0.85)],
        "floor_section": [(0.25, 0.85)],
        "non_parallel": [(0.10, 0.90)],
    },
    30,
    {"drift": "E.030-2018, 32", "separation": "E.030-2018, 33", "irregularity": "E.030-2018, 21"},
)
RULES = {
    "e030-2018": _E030_2018,
    "e030-2026": replace(
        _E030_2018,
        irregularities={**_E030_2018.irregularities, "floor_section": [(0.50, 0.85)]},
        clauses={"drift": "E.030-2026, 51", "separation": "E.030-2026, 52", "irregularity": "E.030-2026, 25"},
    ),
    "nsr-10": Rules(
        {
            "unconfined_masonry": (1, 1, 1),
            "confined_masonry": (2, 2, 2),
            "concrete_walls": (2.5, 4, 5),
            "concrete_dual": (2.5, 5, 7),
            "concrete_frame": (2.5, 5, 7),
            "steel_frame": (3, 4.5, 6.3),  # as welded on site
            "steel_braced": (4, 4, 5),
        },
        {"masonry": 0.005, "concrete": 0.010, "steel": 0.010},
        {
            "soft_storey": [(0.70, 0.9), (0.60, 0.8)],
            "soft_storey_of_three": [(0.80, 0.9), (0.70, 0.8)],
            "weak_storey": [(0.80, 0.9), (0.65, 0.8)],
            "mass": [(1.5, 0.9)],
            "geometry": [(1.3, 0.9)],
            "discontinuity": [(0, 0.8)],
            "torsion": [(1.2, 0.9), (1.4, 0.8)],
            "re_entrant": [(0.15, 0.9)],
            "floor_openings": [(0.50, 0.9)],
            "non_parallel": [(0.10, 0.9)],
        },
        5,
        {"drift": "NSR-10, A.6.4", "separation": "NSR-10, A.6.5"},
    ),
}


def approximate_period(code: str, system: System, height: float, has_infills: bool) -> float:
    is_bare_frame = system.endswith("frame") and not has_infills
    if code != "nsr-10":
        return height / (35 if is_bare_frame else 45 if system == "steel_braced" else 60)
    factor, power = (
        (0.049, 0.75) if not is_bare_frame else (0.047, 0.9) if system == "concrete_frame" else (0.072, 0.8)
    )
    return float(factor * height**power)


def height_exponent(period: float) -> float:
    """k, for the distribution of the static force."""
    return 1 if period <= 0.5 else min(0.75 + 0.5 * period, 2)
