"""Ground layer: messages, errors, units, formulas and the description of a table."""
