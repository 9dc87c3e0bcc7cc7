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


def fa(soil: str, aa: float) -> float | None:
    """Short-period site factor, interpolated on Aa and held at the ends."""
    if soil not in _FA:
        return None
    position = min(max(10 * aa - 1, 0), 4)
    below = min(int(position), 3)
    return _FA[soil][below] + (position - below) * (_FA[soil][below + 1] - _FA[soil][below])


def profile(vs30: float) -> str:
    """Table A.2.4-1."""
    limits = {"A": 1500, "B": 760, "C": 360, "D": 180, "E": 0}
    return next(name for name, lowest in limits.items() if vs30 >= lowest)
