"""Linear elasticity: assembly, solver, stress recovery and probing."""
