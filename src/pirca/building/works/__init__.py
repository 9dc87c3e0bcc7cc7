"""Interventions: how the file describes them, and what they do to the members."""
