"""Published data and the comparisons with it. Private: import from `weldk` itself."""
