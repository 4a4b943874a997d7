"""Fg, handbook K, displacement extrapolation and domain integrals. Private: import from `weldk` itself."""
