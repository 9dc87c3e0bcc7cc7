"""One building as its file describes it, its loads, and its model for analysis."""
