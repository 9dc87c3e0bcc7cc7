"""NSR-10 (Colombia) and the microzonation of Bogotá."""

BOGOTA_AA = 0.15

# Decree 523 of 2010, design level (475 years).
BOGOTA_FA = {
    "Cerros": 1.35,
    "Piedemonte A": 1.65,
    "Piedemonte B": 1.95,
    "Piedemonte C": 1.80,
    "Lacustre-50": 1.40,
    "Lacustre-100": 1.30,
    "Lacustre-200": 1.20,
    "Lacustre-300": 1.05,
    "Lacustre-500": 0.95,
    "Lacustre Aluvial-200": 1.10,
    "Lacustre Aluvial-300": 1.00,
    "Aluvial-50": 1.35,
    "Aluvial-100": 1.20,
    "Aluvial-200": 1.05,
    "Aluvial-300": 0.95,
    "Depósito Ladera": 1.65,
}
BOGOTA_AV = 0.20

# Table A.2.4-3, at Aa = 0.1, 0.2, 0.3, 0.4 and 0.5. Soil F needs a site study.
_FA = {
    "A": (0.8, 0.8, 0.8, 0.8, 0.8),
    "B": (1.0, 1.0, 1.0, 1.0, 1.0),
    "C": (1.2, 1.2, 1.1, 1.0, 1.0),
    "D": (1.6, 1.4, 1.2, 1.1, 1.0),
    "E": (2.5, 1.7, 1.2, 0.9, 0.9),
}


def fa(soil: str, aa: float) -> float | None:
    """Short-period site factor, interpolated on Aa and held at the ends."""
    if soil not in _FA:
        return None
    position = min(max(10 * aa - 1, 0), 4)
    below = min(int(position), 3)
    return _FA[soil][below] + (position - below) * (_FA[soil][below + 1] - _FA[soil][below])
