"""Choosing interventions, and what they cost."""
