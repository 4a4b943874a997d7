"""The JSSC fatigue classes, and the strength that gives a life."""

from collections.abc import Callable

from weldk.core.roots import rising_root

REFERENCE_CYCLES = 2e6
CLASS_SLOPE = 3
# Strength in MPa at 2e6 cycles. G is as in PWRI report No. 597; the others are not checked against the guideline.
JSSC_CLASSES = {"A": 190, "B": 155, "C": 125, "D": 100, "E": 80, "F": 65, "G": 50, "H": 40}


def jssc_class(strength: float) -> str:
    """The highest class whose strength at 2e6 cycles is reached."""
    return next((name for name, needed in JSSC_CLASSES.items() if strength >= needed), "below H")


def strength_at(life_at: Callable[[float], float | None], cycles: float = REFERENCE_CYCLES) -> float | None:
    """The stress range in MPa that gives this life, or None if none from 1 to 5000 MPa does."""

    def excess(stress: float) -> float:
        life = life_at(stress)
        return float(((cycles / max(life, 1.0)) ** (1 / CLASS_SLOPE) if life is not None else 0) - 1)

    low = 1.0
    high = 5000.0
    before = excess(low)
    after = excess(high)
    return None if before > 0 or after < 0 else rising_root(excess, low, high, before, after, 1e-5)
