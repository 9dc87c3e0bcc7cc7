"""Capacity curves of a building, and how it performs on them."""
