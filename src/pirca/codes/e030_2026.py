"""E.030 Diseño Sismorresistente (Peru), 2026 edition (RM 183-2026-VIVIENDA). Z is that of 2018."""

# Articles 14 to 17: the range of Vs30 in m/s, and for each zone S at its stiff and its soft end.
VS30 = {"S0": (800, None), "S1": (550, 800), "S2": (350, 550), "S3": (200, 350), "S4": (0, 200)}
_SOIL_FACTOR = {
    "S0": dict.fromkeys((1, 2, 3, 4), (0.80, 0.80)),
    "S1": dict.fromkeys((1, 2, 3, 4), (1.00, 1.00)),
    "S2": {1: (1.00, 1.30), 2: (1.00, 1.30), 3: (1.00, 1.15), 4: (1.00, 1.10)},
    "S3": {1: (1.30, 1.60), 2: (1.30, 1.40), 3: (1.15, 1.20), 4: (1.10, 1.20)},
    "S4": {1: (2.40, 2.40), 2: (1.70, 1.70), 3: (1.30, 1.30)},
}
# TP and TL at the two ends, in s.
_PERIODS = {
    "S0": ((0.3, 0.3), (3.0, 3.0)),
    "S1": ((0.4, 0.4), (2.5, 2.5)),
    "S2": ((0.4, 0.6), (2.5, 2.0)),
    "S3": ((0.6, 0.9), (2.0, 1.6)),
    "S4": ((1.2, 1.2), (1.6, 1.6)),
}


def profile(vs30: float) -> str:
    return next(name for name, (lowest, _highest) in VS30.items() if vs30 >= lowest)


def soil_factor(zone: int, soil: str, vs30: float | None = None) -> float | None:
    """S. None where the code asks for a site study."""
    ends = _SOIL_FACTOR.get(soil, {}).get(zone)
    return None if ends is None else _within(soil, vs30, *ends)


def periods(soil: str, vs30: float | None = None) -> tuple[float, float]:
    short, long = (_within(soil, vs30, *ends) for ends in _PERIODS[soil])
    return short, long


def _within(soil: str, vs30: float | None, stiff: float, soft: float) -> float:
    """Linear in Vs30 across the profile's range; without Vs30, its soft end."""
    lowest, highest = VS30[soil]
    if vs30 is None or highest is None:
        return soft
    return stiff + (soft - stiff) * (highest - vs30) / (highest - lowest)
