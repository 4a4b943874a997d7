"""Published data and the comparisons with it."""
