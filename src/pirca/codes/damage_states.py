"""From an elastic-plastic capacity to the shaking at which each damage state is reached. Takes arrays too."""

from typing import Any

import numpy as np

from pirca.codes.targets import n2_strength_ratio

STATES = ("slight", "moderate", "extensive", "complete")
PAST_LIFE_SAFETY = STATES.index("extensive")
DISPERSION = 0.5  # a judgement: about 0.4 between records, and 0.3 for the model
# Each state's displacement, from those at yield and at the end.
THRESHOLDS = {
    "RISK-UE": ((0.7, 0), (1, 0), (0.75, 0.25), (0, 1)),
    "GEM": ((0.75, 0), (0.5, 0.33), (0.25, 0.67), (0, 1)),
    "Lagomarsino-Giovinazzi": ((0.7, 0), (1.5, 0), (0.5, 0.5), (0, 1)),
}


def median_ratios(ductility: Any, period: Any, corner: Any, thresholds: str = "RISK-UE") -> Any:
    """By state: the elastic Sa that brings it about, over that at yield."""
    reached = np.array([of_yield + of_end * ductility for of_yield, of_end in THRESHOLDS[thresholds]])
    # In a brittle house a milder state's formula may overtake a worse one's.
    return n2_strength_ratio(np.minimum.accumulate(reached[::-1])[::-1], period, corner)


def capped(medians: Any, life_safety: Any, near_collapse: Any) -> Any:
    """A member may fail without bending the curve. Past LS the damage is extensive, and past CP complete."""
    return np.minimum(medians, [0.7 * life_safety, life_safety, life_safety, near_collapse])


def published_dispersions(ductility: float) -> list[float]:
    """RISK-UE's, of spectral displacement. They describe classes of building, not one house."""
    return [
        base + slope * float(np.log(ductility))
        for base, slope in ((0.25, 0.07), (0.2, 0.18), (0.1, 0.4), (0.15, 0.5))
    ]
