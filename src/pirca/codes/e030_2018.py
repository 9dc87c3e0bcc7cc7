"""E.030 Diseño Sismorresistente (Peru), 2018 edition."""

# Article 10: peak ground acceleration on stiff ground, in g.
ZONE_FACTOR = {1: 0.10, 2: 0.25, 3: 0.35, 4: 0.45}

# Article 13, by profile and zone. S4 needs a site study. The 2026 edition gives these names other meanings.
SOIL_FACTOR = {
    "S0": {1: 0.80, 2: 0.80, 3: 0.80, 4: 0.80},
    "S1": {1: 1.00, 2: 1.00, 3: 1.00, 4: 1.00},
    "S2": {1: 1.60, 2: 1.20, 3: 1.15, 4: 1.05},
    "S3": {1: 2.00, 2: 1.40, 3: 1.20, 4: 1.10},
}
# TP and TL, in s.
PERIODS = {"S0": (0.3, 3.0), "S1": (0.4, 2.5), "S2": (0.6, 2.0), "S3": (1.0, 1.6)}

# Article 15, the same in 2026. A1 without base isolation is at least A2.
USE_FACTOR = {"A": 1.5, "A1": 1.5, "A2": 1.5, "B": 1.3, "C": 1.0}


def profile(vs30: float) -> str:
    """Article 12. A value on a limit takes the softer profile."""
    return "S0" if vs30 > 1500 else "S1" if vs30 > 500 else "S2" if vs30 > 180 else "S3"
