"""What is uncertain about a crack's future."""

from dataclasses import dataclass

from weldk.core.errors import InputError, require_range
from weldk.core.keys import Section
from weldk.core.messages import say

MOST_SAMPLES = 10_000_000
_FEWEST_FAILURES = 10


@dataclass(frozen=True, kw_only=True)
class Risk(Section, name="risk"):
    """The next inspection is due when the crack has become critical with this `probability`.

    `growth_scatter` is the standard deviation of log₁₀ c. `crack_scatter` and `load_scatter` are the coefficients of
    variation of the crack's size and of the live load. All are lognormal, with the case's value as their median.
    So is the threshold, by `threshold_scatter`: by default 0.1, or none if c has none. It is never above the law's.
    The toughness follows the master curve's distribution, or a lognormal one if `toughness_scatter` is given. The
    case's value is its `toughness_fractile`: by default 0.05 if that comes from Charpy tests, and else the median.
    The number of cycles grows by the fraction `traffic_growth` each year.

    With the instant K the weld can scatter too: its toe radius and each leg by their coefficients of variation, and
    its flank angle by a standard deviation in degrees.
    """

    probability: float | None = None
    growth_scatter: float = 0.32
    crack_scatter: float = 0.2
    load_scatter: float = 0.1
    toughness_scatter: float | None = None
    toughness_fractile: float | None = None
    traffic_growth: float = 0.0
    samples: int = 100_000
    seed: int = 0
    toe_radius_scatter: float = 0.0
    leg_scatter: float = 0.0
    flank_angle_deviation: float = 0.0
    threshold_scatter: float | None = None

    def _check(self) -> None:
        fraction = say("a fraction: 0.005 is 0.5 %")
        for key, low, high in (
            ("probability", _FEWEST_FAILURES / MOST_SAMPLES, 0.5),
            ("crack_scatter", 0, 1),
            ("load_scatter", 0, 0.5),
            ("toughness_scatter", 0, 1),
            ("toughness_fractile", 0.001, 0.999),
            ("traffic_growth", 0, 0.2),
            ("toe_radius_scatter", 0, 1),
            ("leg_scatter", 0, 0.5),
            ("threshold_scatter", 0, 0.5),
        ):
            if getattr(self, key) is not None:
                require_range(f"risk.{key}", getattr(self, key), low, high, "", fraction)
        require_range("risk.growth_scatter", self.growth_scatter, 0, 1, "")
        require_range("risk.flank_angle_deviation", self.flank_angle_deviation, 0, 30, "degrees")
        fewest, why = _FEWEST_FAILURES / (self.probability or 0.01), say("ten samples must fail by then")
        require_range("risk.samples", self.samples, fewest, MOST_SAMPLES, "", why)
        require_range("risk.seed", self.seed, 0, 2**63, "")
        if not (isinstance(self.samples, int) and isinstance(self.seed, int)):
            raise InputError("risk.samples and risk.seed must be whole numbers")
