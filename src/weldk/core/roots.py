"""A root finder. Importing SciPy's takes longer than all the rest of an instant life."""

from collections.abc import Callable

_LEAST_SHARE = 1e-3  # of the bracket, by which a trial stays clear of its ends
_BISECT_AFTER = 4  # moves of the same end


def rising_root(
    function: Callable[[float], float], low: float, high: float, before: float, after: float, near: float
) -> float:
    """Where it has just passed zero, between two places with these values. `near` is for both the place and the value.

    By false position, which halves the value at an end that stays (the Illinois rule), and at last bisects.
    """
    streak = 0  # how often the high end has moved in a row or, below zero, the low end
    reached = after
    while high - low > near * abs(high) and reached > near:
        share = 0.5
        if abs(streak) < _BISECT_AFTER:
            share = min(max(before / (before - after), _LEAST_SHARE), 1 - _LEAST_SHARE)
        middle = low + (high - low) * share
        value = function(middle)
        if value >= 0:
            high = middle
            after = reached = value
            before = before / 2 if streak > 0 else before
            streak = max(streak, 0) + 1
        else:
            low = middle
            before = value
            after = after / 2 if streak < 0 else after
            streak = min(streak, 0) - 1
    return high
