"""The building with a hinge wherever it may yield."""
