"""The smallest crack that any stage takes."""

SMALLEST_CRACK = 0.02  # mm
