"""A frame with rigid-plastic hinges, pushed from one event to the next."""
