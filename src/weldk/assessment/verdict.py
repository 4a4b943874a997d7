"""What an assessment has found, as plain values."""

from dataclasses import dataclass

from weldk.assessment.reservations import reservations_among
from weldk.case.case import Case
from weldk.core.messages import code_of
from weldk.core.types import Floats
from weldk.display.outcome import Outcome
from weldk.growth.fracture_check import FadPoint
from weldk.growth.result import CrackSize, Life


@dataclass(frozen=True)
class RiskCurve:
    """The `probability` that the crack has become critical by each time, and its standard `error` from sampling."""

    cycles: list[float]
    years: list[float] | None
    probability: list[float]
    error: list[float]


@dataclass(frozen=True)
class Inspect:
    """When a probability is reached; None if never. `error` is the standard error from sampling, as a fraction.

    The next inspection is never later than the time left. If that holds it back, it has no `error`.
    """

    probability: float
    cycles: float | None
    years: float | None
    error: float | None


@dataclass(frozen=True, eq=False)
class Diagram:
    """The FAD curve, and the crack from now to its end."""

    lr: Floats
    line: Floats
    trace: list[FadPoint]


@dataclass(frozen=True, eq=False)
class Verdict(Outcome):
    """The values of an `Assessment`."""

    case: Case
    crack: CrackSize
    standing: FadPoint
    toughness: float
    critical: CrackSize | None
    cycles: float | None
    years: float | None
    risk: RiskCurve
    next_inspection: Inspect | None
    by_probability: list[Inspect]
    life: Life
    warnings: tuple[str, ...]
    _diagram: Diagram
    stopped_by: str

    @property
    def acceptable(self) -> bool:
        return self.standing.acceptable

    @property
    def kr(self) -> float:
        return self.standing.kr

    @property
    def lr(self) -> float:
        return self.standing.lr

    @property
    def limit(self) -> float:
        return self.standing.limit

    @property
    def reservations(self) -> tuple[str, ...]:
        """The codes of the warnings that the first page states beside the verdict."""
        return tuple(map(code_of, reservations_among(self.warnings)))

    @property
    def next_inspection_years(self) -> float | None:
        return None if self.next_inspection is None else self.next_inspection.years


def diagram_of(assessment: Verdict) -> Diagram:
    return assessment._diagram
