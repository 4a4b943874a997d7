"""The buckling member model and cumulative plastic strain. Private: import from `weldk` itself."""
