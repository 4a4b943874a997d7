"""A root finder. Importing SciPy's takes longer than all the rest of an instant life."""

from collections.abc import Callable


def rising_root(
    function: Callable[[float], float], low: float, high: float, before: float, after: float, near: float
) -> float:
    """Where it has just passed zero, between two places with these values. `near` is for both the place and the value.

    By false position, which halves the value at an end that stays (the Illinois rule), and at last bisects.
    """
    streak = 0
    reached = after
    while high - low > near * abs(high) and reached > near:
        middle = low + (high - low) * (min(max(before / (before - after), 1e-3), 1 - 1e-3) if abs(streak) < 4 else 0.5)
        if (value := function(middle)) >= 0:
            high = middle
            reached = value
            after = value
            before = before / (1 + (streak > 0))
            streak = max(streak, 0) + 1
        else:
            low = middle
            before = value
            after = after / (1 + (streak < 0))
            streak = min(streak, 0) - 1
    return high
