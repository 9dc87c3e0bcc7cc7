"""NSR-10 (Colombia) and the microzonation of Bogotá."""

from pirca.codes.tables import rows_of

BOGOTA_AA, BOGOTA_AV = 0.15, 0.20
# By microzone and return period: 475 years for design, 225 for limited safety, 31 for the damage threshold.
BOGOTA = {(row["zone"], int(row["return_period_yr"])): row for row in rows_of("bogota_microzones")}
BOGOTA_FA = {zone: float(row["fa"]) for (zone, years), row in BOGOTA.items() if years == 475}

# Table A.2.4-3, at Aa = 0.1, 0.2, 0.3, 0.4 and 0.5. Soil F needs a site study.
_FA = {
    "A": (0.8, 0.8, 0.8, 0.8, 0.8),
    "B": (1.0, 1.0, 1.0, 1.0, 1.0),
    "C": (1.2, 1.2, 1.1, 1.0, 1.0),
    "D": (1.6, 1.4, 1.2, 1.1, 1.0),
    "E": (2.5, 1.7, 1.2, 0.9, 0.9),
}
# Table A.2.4-4, at the same values of Av.
_FV = {
    "A": (0.8, 0.8, 0.8, 0.8, 0.8),
    "B": (1.0, 1.0, 1.0, 1.0, 1.0),
    "C": (1.7, 1.6, 1.5, 1.4, 1.3),
    "D": (2.4, 2.0, 1.8, 1.6, 1.5),
    "E": (3.5, 3.2, 2.8, 2.4, 2.4),
}
IMPORTANCE = {"I": 1.0, "II": 1.1, "III": 1.25, "IV": 1.5}
# A.10.4.3: for the quality of design and construction, and for the present condition.
RATINGS = {"good": 1.0, "fair": 0.8, "poor": 0.6}


def fa(soil: str, aa: float) -> float | None:
    """Short-period site factor."""
    return _interpolated(_FA[soil], aa) if soil in _FA else None


def fv(soil: str, av: float) -> float:
    return _interpolated(_FV[soil], av)


def _interpolated(row: tuple[float, ...], acceleration: float) -> float:
    """Held at the ends."""
    position = min(max(10 * acceleration - 1, 0), 4)
    below = min(int(position), 3)
    return row[below] + (position - below) * (row[below + 1] - row[below])


def profile(vs30: float) -> str:
    """Table A.2.4-1."""
    limits = {"A": 1500, "B": 760, "C": 360, "D": 180, "E": 0}
    return next(name for name, lowest in limits.items() if vs30 >= lowest)
