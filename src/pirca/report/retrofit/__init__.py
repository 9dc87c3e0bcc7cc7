"""The report, the budget and the drawings of a retrofit."""
