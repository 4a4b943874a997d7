"""The commands. Private: import from `weldk` itself."""
