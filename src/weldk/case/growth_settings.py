"""How a crack is grown, and to where."""

from dataclasses import dataclass

from weldk.core.errors import require_range
from weldk.core.key import Affects, key
from weldk.core.messages import say
from weldk.core.section import Section
from weldk.geometry.limits import SMALLEST_CRACK

# The names of the sources of K, which `weldk.growth.sources` defines.
METHODS = ["jssc", "jssc-corrected", "fem", "fem-free", "instant"]
_SHAPES = ("free", "coalescing")


@dataclass(frozen=True, kw_only=True)
class Growth(Section, name="growth", title=say("Crack growth"), affects=Affects.LIFE):
    """How a crack is grown, and to where. With no end given, growth ends at penetration.

    `yield_stress` and `max_stress` (the largest nominal stress), in MPa, end it at net-section yield. The
    yield stress can be the material's instead. `step` multiplies the steps of the method "fem-free".
    """

    method: str = key(
        say("Source of K"),
        default="jssc",
        choices=METHODS,
        is_basic=True,
        see="loading.md#which-method-takes-which-case",
    )
    shape: str = key(say("Rule for the shape"), default="free", choices=_SHAPES)
    final_depth: float | None = key(
        say("Final depth"),
        "mm",
        "a_f",
        default=None,
        range=(SMALLEST_CRACK, 5000),
        help=say("Growth stops at the first end that it reaches."),
        otherwise=say("penetration, if no other end is given"),
    )
    final_half_length: float | None = key(
        say("Final half-length"), "mm", "b_f", default=None, range=(SMALLEST_CRACK, 5000)
    )
    yield_stress: float | None = key(
        say("Yield stress"), "MPa", "σ_Y", default=None, range=(50, 3000), otherwise=say("that of the material")
    )
    max_stress: float | None = key(
        say("Largest nominal stress"),
        "MPa",
        "σ_max",
        default=None,
        help=say("Growth ends when the net section yields under this stress."),
    )
    step: float = key(
        say("Factor on the steps"),
        default=1.0,
        range=(0.2, 2),
        absent_means=1,
        see="free-growth.md",
        help=say("It multiplies the steps of free growth."),
    )

    def _check(self) -> None:
        if self.yield_stress is not None or self.max_stress is not None:
            require_below_yield(self.max_stress, self.yield_stress or 3000)


def require_below_yield(max_stress: float | None, yield_stress: float) -> None:
    why = say("the uncracked plate must not yield")
    require_range("growth.max_stress", max_stress, 1, 0.999 * yield_stress, "MPa", why)
