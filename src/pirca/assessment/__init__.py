"""The analysis of one building under a code, and the checks of its members."""
