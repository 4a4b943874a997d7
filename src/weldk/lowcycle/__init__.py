"""The buckling member model and cumulative plastic strain."""
