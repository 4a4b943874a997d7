"""One comparison of ours with a reference."""

from dataclasses import dataclass, field

from weldk.core.messages import say
from weldk.core.types import Document
from weldk.display.outcome import Chart

REPORT = say("PWRI report No. 597")
SIDES = {1: say("one-sided"), 2: say("two-sided")}
PASS = say("pass")
MISS = say("MISS")
FAIL = say("FAIL")
SHOWN = say("shown only")
_DRIFT = 0.03  # what another mesh may move a ratio by


@dataclass(frozen=True)
class Tolerance:
    """Limits on ours ÷ reference − 1 or, if `absolute`, on ours − reference."""

    low: float
    high: float
    reason: str
    absolute: bool = False

    @classmethod
    def within(cls, limit: float, reason: str, absolute: bool = False) -> "Tolerance":
        return cls(-limit, limit, reason, absolute)

    def __str__(self) -> str:
        scale, unit = (1, "") if self.absolute else (100, " %")
        if self.low == -self.high:
            return f"±{self.high * scale:.3g}{unit}"
        return f"{self.low * scale:+.3g} … {self.high * scale:+.3g}{unit}"


@dataclass(frozen=True)
class Check:
    """With no tolerance, the two values are only shown side by side.

    `known_ratio` is ours ÷ reference of a miss that the docs report. It stays a miss, and fails anew if it grows.
    """

    name: str
    ours: float
    reference: float | None
    source: str
    tolerance: Tolerance | None = None
    known_ratio: float | None = None

    @property
    def ratio(self) -> float | None:
        return self.ours / self.reference if self.reference else None

    @property
    def passed(self) -> bool | None:
        if self.tolerance is None or self.reference is None:
            return None
        excess = self.ours - self.reference if self.tolerance.absolute else self.ours / self.reference - 1
        return bool(self.tolerance.low <= excess <= self.tolerance.high)

    @property
    def is_known_miss(self) -> bool:
        if self.passed is not False or self.known_ratio is None or self.ratio is None:
            return False
        return bool(abs(self.ratio - self.known_ratio) <= _DRIFT)

    @property
    def verdict(self) -> str:
        if self.passed is None:
            return SHOWN
        if self.passed:
            return PASS
        return MISS if self.is_known_miss else FAIL

    def document(self) -> Document:
        values = {"name": self.name, "ours": float(self.ours), "reference": self.reference, "ratio": self.ratio}
        if self.tolerance is not None:
            values |= {"tolerance": str(self.tolerance), "reason": self.tolerance.reason, "passed": self.passed}
            values["known_miss"] = self.is_known_miss
        return values | {"source": self.source}


@dataclass(frozen=True)
class Findings:
    title: str
    checks: list[Check]
    charts: list[Chart] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
