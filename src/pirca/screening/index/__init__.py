"""The Benedetti-Petrini family: one scorer, and each variant as a method file."""
