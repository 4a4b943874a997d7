"""Joints, welds and cracks as frozen values that check themselves. Private: import from `weldk` itself."""
