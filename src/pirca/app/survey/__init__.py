"""A survey in the app."""
