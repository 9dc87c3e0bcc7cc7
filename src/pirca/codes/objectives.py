"""Levels of performance, levels of hazard, and which of the one goes with which of the other (Vision
2000).
"""

from typing import Literal, NamedTuple, TypeAlias

from pirca.codes.sites import hazard_factor
from pirca.core.messages import Words, _

Scheme: TypeAlias = Literal["vision2000", "atc40", "asce41", "bogota"]
Objective: TypeAlias = Literal["basic", "essential", "safety-critical", "stays-elastic"]
LEVELS = ("fully_operational", "operational", "life_safety", "near_collapse", "collapse", "beyond_capacity")
BEYOND_CAPACITY = len(LEVELS) - 1
# Where each of the first four ends: in storey drift, and as a share of the way from yield to the curve's end.
DRIFTS, SECTORS = (0.002, 0.005, 0.015, 0.025), (0, 0.3, 0.6, 0.8)
DUCTILE = 4
_YEARS = (43, 72, 475, 970)
_WORST_ALLOWED = {
    "basic": (0, 1, 2, 3),
    "essential": (0, 0, 1, 2),
    "safety-critical": (0, 0, 0, 1),
    "stays-elastic": (0, 0, 0, 0),
}
_BY_CATEGORY: dict[str, Objective] = {
    "A": "safety-critical",
    "IV": "safety-critical",
    "B": "essential",
    "III": "essential",
    "II": "essential",
}


class Hazard(NamedTuple):
    name: str
    title: Words
    years: float
    factor: float  # on the elastic spectrum of 475 years


def return_period(probability: float, years: float) -> float:
    return float(1 / (1 - (1 - probability) ** (1 / years)))


def hazards_of(scheme: Scheme, exponent: float, return_periods: tuple[float, ...] = ()) -> list[Hazard]:
    service, design, maximum = ("service", _("Service")), ("design", _("Design")), ("maximum", _("Maximum"))
    if scheme == "bogota" and not return_periods:
        return [Hazard(*service, 72, 0.6), Hazard(*design, 475, 1), Hazard(*maximum, 975, 1.3)]
    named: dict[str, list[tuple[str, Words, float]]] = {
        "vision2000": [
            ("frequent", _("Frequent"), 43),
            ("occasional", _("Occasional"), 72),
            ("rare", _("Rare"), 475),
            ("very_rare", _("Very rare"), 970),
        ],
        "atc40": [(*service, return_period(0.5, 50)), (*design, 475), (*maximum, return_period(0.05, 50))],
        "asce41": [("bse-1e", "BSE-1E", 225), ("bse-2e", "BSE-2E", 975)],
    }
    chosen = [(f"{years:g}", _("Earthquake"), years) for years in sorted(set(return_periods))] or named[
        scheme
    ]
    return [Hazard(name, title, years, hazard_factor(years, exponent)) for name, title, years in chosen]


def usual_objective(category: str) -> Objective:
    return _BY_CATEGORY.get(category, "safety-critical" if category.startswith("A") else "basic")


def worst_allowed(objective: Objective, years: float) -> int:
    """Between two of Vision 2000's earthquakes, the stricter one's."""
    return _WORST_ALLOWED[objective][max(sum(years >= 0.97 * each for each in _YEARS) - 1, 0)]
