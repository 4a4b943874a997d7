"""The sizes of crack that can be meshed, and those that are tested."""

DEEPEST_FRACTION = 0.95  # of the available thickness
LONGEST_FRACTION = 0.95  # of the distance from the crack's middle to the nearer edge
ASPECT_RANGE = (0.02, 4.0)  # a/b

SMALLEST_DEPTH = 0.05  # mm
DEEPEST_SHARE = 0.9  # of the available thickness
TESTED_ASPECTS = (0.05, 2)
TESTED_INCLINATIONS = (0, 40)  # degrees
