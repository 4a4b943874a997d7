"""Many cases: sweeps, the store, the cluster and Fg tables."""
