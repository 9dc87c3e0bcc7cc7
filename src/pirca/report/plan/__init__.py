"""The report of a neighbourhood plan."""
