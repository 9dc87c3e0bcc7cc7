"""The soil profile, from the tests of its layers."""

from collections.abc import Sequence

DEPTH = 30.0  # m, over which the codes average
# From the stiffest: each profile with the blow count N60 and the undrained strength in kPa that it must
# exceed.
_PROFILES = {
    "e030-2018": [("S1", 50, 100), ("S2", 14.999, 49.999), ("S3", 0, 24.999), ("S4", 0, 0)],
    "e030-2026": [("S1", 50, 100), ("S2", 30, 80), ("S3", 14.999, 49.999), ("S4", 0, 0)],
    "nsr-10": [("C", 50, 100), ("D", 14.999, 49.999), ("E", 0, 0)],
}
SOFTEST_ROCK = 500e3  # Pa, unconfined


def harmonic_mean(layers: Sequence[tuple[float, float]]) -> float:
    """Of (thickness, value)."""
    return sum(thickness for thickness, _value in layers) / sum(
        thickness / value for thickness, value in layers
    )


def by_strength(code: str, n60: float | None, su: float | None) -> str:
    """The worse of the two. `su` is in Pa."""
    return next(
        name
        for name, blows, strength in _PROFILES[code]
        if (n60 is None or n60 > blows) and (su is None or su / 1e3 > strength)
    )


def on_rock(code: str) -> str:
    """Without a measured wave velocity, rock counts as the stiffest soil."""
    return _PROFILES[code][0][0]
