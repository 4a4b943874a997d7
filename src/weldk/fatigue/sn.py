"""S-N lines fitted to test data."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass

import numpy as np

from weldk.core.errors import InputError, reason_of, require_choice, require_range
from weldk.core.messages import caution, say, with_unit
from weldk.core.types import Document, Floats
from weldk.display.outcome import Outcome, Table, finite
from weldk.fatigue.classes import REFERENCE_CYCLES, jssc_class

ALL_TESTS = "all"
_SLOPES = (0.5, 1000)  # welds have about 3, and no metal less than 1


@dataclass(frozen=True)
class SnLine:
    """log₁₀ Δσ = intercept − (log₁₀ N) / slope, with Δσ in MPa.

    The scatter band is two standard deviations either side; `jssc_class` is that of its lower edge.
    """

    group: str
    slope: float
    intercept: float
    strength_2e6: float
    deviation_log_cycles: float | None
    lower_strength_2e6: float | None
    upper_strength_2e6: float | None
    jssc_class: str | None
    failures: int
    runouts: int

    def strength(self, cycles: float) -> float:
        """The mean stress range in MPa for this life."""
        return float(10 ** (self.intercept - math.log10(cycles) / self.slope))


@dataclass(frozen=True, eq=False)
class SnFit(Outcome):
    """`pooled` is the line through all tests, and `groups` has one for each group that can be fitted."""

    pooled: SnLine
    groups: tuple[SnLine, ...]
    dependent: str
    warnings: tuple[str, ...]
    _tests: Table

    def _document(self) -> Document:
        return {"dependent": self.dependent, **asdict(self.pooled), "groups": [asdict(line) for line in self.groups]}

    def _summary(self) -> list[Table]:
        header = (
            say("Group"),
            say("Failures"),
            say("Run-outs"),
            say("Slope"),
            with_unit(say("Mean strength at 2e6"), "MPa"),
            with_unit(say("Lower band"), "MPa"),
            say("Class of the lower band"),
        )
        rows = [
            (
                say("all") if line is self.pooled else line.group,
                line.failures,
                line.runouts,
                line.slope,
                line.strength_2e6,
                line.lower_strength_2e6,
                line.jssc_class,
            )
            for line in (*self.groups, self.pooled)
        ]
        return [Table(say("S-N lines"), header, rows)]

    def _exports(self) -> dict[str, Table]:
        lines = [asdict(line) for line in (*self.groups, self.pooled)]
        header = [f"{key}_mpa" if key.endswith("2e6") else key for key in lines[0]]
        return {"sn_lines": Table("", header, [list(line.values()) for line in lines]), "sn_tests": self._tests}


def tests_of(fit: SnFit) -> Table:
    return fit._tests


def fit_sn(
    stress_range: Sequence[float] | Floats,
    cycles: Sequence[float] | Floats,
    *,
    groups: Sequence[str] | None = None,
    runouts: Sequence[bool] | None = None,
    dependent: str = "stress",
) -> SnFit:
    """Least squares in log-log, on stress ranges in MPa. Run-outs are counted and drawn, but not fitted.

    `dependent` is "stress", as in PWRI report No. 597, or "cycles", as in the IIW recommendations.
    """
    require_choice("dependent", dependent, ("stress", "cycles"))
    ranges = np.array(stress_range, dtype=float)
    lives = np.array(cycles, dtype=float)
    names = np.array([ALL_TESTS] * len(ranges) if groups is None else groups, dtype=str)
    survived = np.zeros(len(ranges), dtype=bool) if runouts is None else np.array(runouts, dtype=bool)
    if not len(ranges) == len(lives) == len(names) == len(survived) > 0:
        raise InputError("an S-N fit needs a life, and any group and run-out flag, for each stress range")
    for extreme in (np.min, np.max):
        require_range(say("a stress range"), float(extreme(ranges)), 1e-3, 5e4, "MPa")
        require_range(say("a life"), float(extreme(lives)), 0.25, 1e13, "")

    def fit(name: str, members: slice | np.ndarray) -> SnLine:
        failed = ~survived[members]
        return _line(name, ranges[members][failed], lives[members][failed], int((~failed).sum()), dependent)

    lines = []
    warnings = list[str]()
    for name in dict.fromkeys(names.tolist() if groups is not None else []):
        try:
            lines.append(fit(name, names == name))
        except InputError as error:
            warnings.append(caution("no-line", "No line for {reason}.", reason=reason_of(error)))
    if survived.any():
        warnings.append(caution("runouts-left-out", "{count} run-outs are left out of the fit.", count=survived.sum()))
    columns = {"group": names, "stress_range_mpa": ranges, "cycles": lives, "runout": survived}
    tests = Table.of_columns("", {key: values.tolist() for key, values in columns.items()})
    return finite(SnFit(fit(ALL_TESTS, slice(None)), tuple(lines), dependent, tuple(warnings), tests))


def _line(group: str, ranges: Floats, lives: Floats, runouts: int, dependent: str) -> SnLine:
    log_range = np.log10(ranges)
    log_life = np.log10(lives)
    if len(set(ranges)) < 2:
        raise InputError("group {group}: a line needs failures at two or more stress ranges", group=group)
    covariance = np.cov(log_range, log_life)
    if not covariance[0, 1] < 0:
        raise InputError("group {group}: the life does not fall as the stress range rises", group=group)
    slope = -covariance[1, 1] / covariance[0, 1] if dependent == "stress" else -covariance[0, 1] / covariance[0, 0]
    if not _SLOPES[0] < slope < _SLOPES[1]:
        raise InputError(
            "group {group}: its slope of {slope:.3g} is that of no S-N line, since the lives hardly follow the stress. "
            "If some tests were stopped unbroken, mark them as run-outs, or give --runout-at CYCLES",
            group=group,
            slope=slope,
        )
    intercept = log_range.mean() + log_life.mean() / slope
    strength = float(10 ** (intercept - math.log10(REFERENCE_CYCLES) / slope))
    deviation = lower = upper = None
    if len(ranges) > 2:
        residuals = log_life - slope * (intercept - log_range)
        deviation = math.sqrt(residuals @ residuals / (len(ranges) - 2))
        lower, upper = (float(strength * 10 ** (sign * 2 * deviation / slope)) for sign in (-1, 1))
    rating = None if lower is None else jssc_class(lower)
    return SnLine(
        group, float(slope), float(intercept), strength, deviation, lower, upper, rating, len(ranges), runouts
    )
