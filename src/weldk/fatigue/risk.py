"""What is uncertain about a crack's future."""

from dataclasses import dataclass

from weldk.core.errors import InputError, require_range
from weldk.core.key import Affects, key
from weldk.core.messages import say
from weldk.core.section import Section

MOST_SAMPLES = 10_000_000
_FEWEST_FAILURES = 10
_A_FRACTION = say("a fraction: 0.005 is 0.5 %")


@dataclass(frozen=True, kw_only=True)
class Risk(Section, name="risk", title=say("Risk"), affects=Affects.RISK):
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

    probability: float | None = key(
        say("Accepted probability"),
        "",
        "P",
        default=None,
        range=(_FEWEST_FAILURES / MOST_SAMPLES, 0.5),
        why=_A_FRACTION,
        absent_means=None,
        is_basic=True,
        see="assess.md#risk",
        help=say("The next inspection is due when the crack has become critical with this probability."),
        otherwise=say("no date is given"),
    )
    growth_scatter: float = key(
        say("Deviation of log₁₀ c"),
        default=0.32,
        range=(0, 1),
        absent_means=0.32,
        help=say("The default is BS 7910's near the threshold. Above about 6 MPa√m that code has 0.171."),
    )
    crack_scatter: float = key(
        say("Scatter of the crack's size"),
        default=0.2,
        range=(0, 1),
        why=_A_FRACTION,
        absent_means=0.2,
        help=say("A coefficient of variation. The default is our judgement."),
    )
    load_scatter: float = key(
        say("Scatter of the live load"),
        default=0.1,
        range=(0, 0.5),
        why=_A_FRACTION,
        absent_means=0.1,
        help=say(
            "The coefficient of variation of the ranges, and of the peak less the dead load. The default is our "
            "judgement."
        ),
    )
    toughness_scatter: float | None = key(
        say("Scatter of the toughness"),
        default=None,
        range=(0, 1),
        why=_A_FRACTION,
        absent_means=None,
        help=say("A coefficient of variation."),
        otherwise=say("the Weibull distribution of the master curve"),
    )
    toughness_fractile: float | None = key(
        say("Fractile of the given toughness"),
        default=None,
        range=(0.001, 0.999),
        why=_A_FRACTION,
        absent_means=None,
        otherwise=say("0.05 from Charpy tests; else 0.5, which is the safe side"),
    )
    traffic_growth: float = key(
        say("Yearly growth of traffic"),
        default=0.0,
        range=(0, 0.2),
        why=_A_FRACTION,
        absent_means=0,
        help=say("The share by which the number of cycles grows. It shortens the time left too."),
    )
    samples: int = key(say("Samples"), default=100_000, absent_means=100_000)
    seed: int = key(say("Seed"), default=0, range=(0, 2**63), absent_means=0)
    toe_radius_scatter: float = key(
        say("Scatter of the toe radius"),
        default=0.0,
        range=(0, 1),
        why=_A_FRACTION,
        absent_means=0,
        see="instant.md",
        help=say("A coefficient of variation. The weld's scatter needs the instant K."),
    )
    leg_scatter: float = key(
        say("Scatter of the legs"),
        default=0.0,
        range=(0, 0.5),
        why=_A_FRACTION,
        absent_means=0,
        help=say("A coefficient of variation."),
    )
    flank_angle_deviation: float = key(
        say("Deviation of the flank angle"),
        "°",
        default=0.0,
        range=(0, 30),
        absent_means=0,
        help=say("A standard deviation."),
    )
    threshold_scatter: float | None = key(
        say("Scatter of the threshold"),
        default=None,
        range=(0, 0.5),
        why=_A_FRACTION,
        absent_means=None,
        help=say(
            "A coefficient of variation. With 0.1, the JSSC design threshold is two deviations below the mean one."
        ),
        otherwise=say("0.1, or 0 if c has no scatter"),
    )

    def _check(self) -> None:
        fewest = _FEWEST_FAILURES / (self.probability or 0.01)
        why = say("ten samples must fail by then")
        require_range("risk.samples", self.samples, fewest, MOST_SAMPLES, "", why)
        if not (isinstance(self.samples, int) and isinstance(self.seed, int)):
            raise InputError("risk.samples and risk.seed must be whole numbers")
