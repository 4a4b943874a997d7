"""A crack through the plate, with two straight fronts."""
