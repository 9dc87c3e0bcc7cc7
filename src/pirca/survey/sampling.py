"""Simple random sampling: how many houses to visit, which ones, and what their shares are worth."""

import hashlib
import math
from collections.abc import Iterable
from statistics import NormalDist

from pirca.core.formulas import Step
from pirca.core.messages import _

_SYMBOLS = {"z": "Z", "p": "p", "population": "N", "margin": "e", "size": "n"}


def z_value(confidence: float) -> float:
    """To three decimals, as tables print it: 1.960 for 0.95."""
    return round(NormalDist().inv_cdf((1 + confidence) / 2), 3)


def sample_size(
    population: int, margin: float, confidence: float, p: float, *, simplified: bool = False
) -> Step:
    """The houses needed, before rounding up. The simplified formula has N where the exact one has N - 1."""
    z = z_value(confidence)
    spread = z**2 * p * (1 - p)
    size = spread * population / (margin**2 * (population - (not simplified)) + spread)
    others = "population" if simplified else "(population - 1)"
    formula = f"z^2 * p * (1 - p) * population / (margin^2 * {others} + z^2 * p * (1 - p))"
    values = {"z": z, "p": p, "population": population, "margin": margin}
    return Step(_("Sample size"), "n", formula, _SYMBOLS, values, size)


def achieved_margin(
    population: int, size: int, confidence: float, p: float, *, simplified: bool = False
) -> Step:
    z = z_value(confidence)
    margin = z * math.sqrt(p * (1 - p) / size * (population - size) / max(population - (not simplified), 1))
    others = "population" if simplified else "(population - 1)"
    formula = f"z * sqrt(p * (1 - p) / size * ((population - size) / {others}))"
    values = {"z": z, "p": p, "population": population, "size": size}
    return Step(_("Margin of error achieved"), "e", formula, _SYMBOLS, values, margin)


def wilson_interval(
    count: int, size: int, confidence: float = 0.95, sampled: float = 0.0
) -> tuple[float, float]:
    """Wilson's score interval for a share. It narrows to a point as the sampled fraction reaches 1."""
    share = count / size
    k = z_value(confidence) ** 2 * (1 - sampled) / size
    half = math.sqrt(k * share * (1 - share) + k**2 / 4)
    low, high = ((share + k / 2 + sign * half) / (1 + k) for sign in (-1, 1))
    return max(0.0, min(low, share)), min(1.0, max(high, share))


def sampled_fraction(size: int, population: int | None) -> float:
    """One minus the finite population correction."""
    return 0.0 if population is None else 1 - (population - size) / max(population - 1, 1)


def draw(lots: Iterable[str], size: int, seed: int) -> list[str]:
    """The lots whose SHA-256 of "seed:id" is lowest: the same on any machine, whatever the list's order."""
    return sorted(lots, key=lambda lot: hashlib.sha256(f"{seed}:{lot}".encode()).digest())[:size]
