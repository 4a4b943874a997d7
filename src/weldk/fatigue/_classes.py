"""The JSSC fatigue classes, and the strength that gives a life."""

import math
from collections.abc import Callable

REFERENCE_CYCLES = 2e6
CLASS_SLOPE = 3
# Strength in MPa at 2e6 cycles. G is as in PWRI report No. 597; the others are not checked against the guideline.
JSSC_CLASSES = {"A": 190, "B": 155, "C": 125, "D": 100, "E": 80, "F": 65, "G": 50, "H": 40}


def jssc_class(strength: float) -> str:
    """The highest class whose strength at 2e6 cycles is reached."""
    return next((name for name, needed in JSSC_CLASSES.items() if strength >= needed), "below H")


def strength_at(life_at: Callable[[float], float | None], cycles: float = REFERENCE_CYCLES) -> float | None:
    """The stress range in MPa that gives this life, or None if none from 1 to 5000 MPa does."""
    from scipy.optimize import brentq

    def excess(log_range: float) -> float:
        life = life_at(math.exp(log_range))
        return float(((cycles / max(life, 1.0)) ** (1 / CLASS_SLOPE) if life is not None else 0) - 1)

    low, high = 0.0, math.log(5000)
    if excess(low) > 0 or excess(high) < 0:
        return None
    return math.exp(brentq(excess, low, high, xtol=1e-5))
