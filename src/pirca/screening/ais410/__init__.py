"""AIS 410-23: the evaluation of informal masonry houses in Colombia."""
