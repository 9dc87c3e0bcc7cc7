"""The reports of `pushover` and `performance`."""
