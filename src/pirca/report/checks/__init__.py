"""The calculation report of a building, or of a table of walls."""
