"""A house in the app."""
