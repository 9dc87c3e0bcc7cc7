"""CENEPRED: vulnerability, hazard and risk from weighted trees of ranked descriptors."""
