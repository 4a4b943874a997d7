"""Fg, handbook K, displacement extrapolation and domain integrals."""
