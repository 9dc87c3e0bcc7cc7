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
