"""Welds, cracks and their fronts, as frozen values that check themselves. Private: import from `weldk` itself."""
