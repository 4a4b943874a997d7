"""The marching of a front that grows freely."""
