"""A case, and its stress and K. Private: import from `weldk` itself."""
