"""The pipeline, sweeps, Fg tables and the result store. Private: import from `weldk` itself."""
