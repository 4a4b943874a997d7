"""Linear elasticity: assembly, solver, stress recovery and probing. Private: import from `weldk` itself."""
