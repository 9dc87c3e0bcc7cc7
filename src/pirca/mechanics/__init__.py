"""Structural mechanics on arrays, in any consistent units."""
