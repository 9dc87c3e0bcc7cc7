"""Comparisons of Pirca with published figures."""
