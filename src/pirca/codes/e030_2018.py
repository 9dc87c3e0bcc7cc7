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


def profile(vs30: float) -> str:
    """Article 12. A value on a limit takes the softer profile."""
    return "S0" if vs30 > 1500 else "S1" if vs30 > 500 else "S2" if vs30 > 180 else "S3"
