"""A retrofit for every surveyed house, and which of them a budget should pay for."""
