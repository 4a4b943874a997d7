"""Tubular joints, on the same mesh and solve stages. Private: import from `weldk` itself."""
