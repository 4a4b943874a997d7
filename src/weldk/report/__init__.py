"""Figures and HTML reports. Private: import from `weldk` itself."""
