"""A storey-mechanism model of every surveyed house, computed for all of them at once."""
