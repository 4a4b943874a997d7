"""The warnings that stand beside the verdict, since the verdict or the time left depends on what they doubt."""

from collections.abc import Sequence

from weldk.core.messages import code_of

_OF_THE_LOADING = (
    "short-record",
    "days-differ",
    "class-edge",
    "rest-needs-light-traffic",
    "life-needs-light-traffic",
    "arrest-narrow",
    "near-threshold",
    "peak-too-low",
    "no-tension",
    "dead-load-mix-assumed",
)
_OF_THE_CRACK = ("depth-assumed", "equal-cracks-assumed", "other-face-governs", "side-toe-governs", "profile-mirrored")
_OF_THE_STEEL = (
    "law-doubtful",
    "threshold-form-assumed",
    "relief-overstated",
    "toughness-size",
    "upper-shelf",
    "lower-shelf",
    "yield-plateau",
)
_OF_THE_METHOD = ("jssc-too-deep", "jssc-through-mean", "shape-fixed", "instant-arrest", "growth-unsolved")
RESERVATIONS = ("act-now", *_OF_THE_LOADING, *_OF_THE_CRACK, *_OF_THE_STEEL, *_OF_THE_METHOD)


def reservations_among(warnings: Sequence[str]) -> list[str]:
    """The first warning with each code."""
    first = {code_of(warning): warning for warning in reversed(warnings)}
    return [first[code] for code in RESERVATIONS if code in first]
