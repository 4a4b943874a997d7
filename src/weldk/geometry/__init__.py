"""Welds, cracks and their fronts, as frozen values that check themselves."""
