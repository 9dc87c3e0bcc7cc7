"""Values and equations of the building codes, by standard and edition."""
