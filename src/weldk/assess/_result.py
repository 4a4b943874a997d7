"""The result of `assess`."""

from dataclasses import asdict, astuple, dataclass, replace

from weldk._display import Outcome, Table, exports_of, rounded, tables_of
from weldk._messages import say, with_unit
from weldk._types import Document, Floats
from weldk.analysis._case import Case
from weldk.assess._plain_words import share_in_words, size_in_words, time_in_words, verdict_in_words
from weldk.assess._provenance import assumed_defaults, second_hand
from weldk.life._fracture_check import Standing
from weldk.life._result import STOPS, CrackSize, Life


@dataclass(frozen=True)
class RiskCurve:
    """The `probability` that the crack has become critical by each time, and its standard `error` from sampling."""

    cycles: list[float]
    years: list[float] | None
    probability: list[float]
    error: list[float]


@dataclass(frozen=True)
class Inspect:
    """When a probability is reached; None if never. `error` is the standard error from sampling, as a fraction."""

    probability: float
    cycles: float | None
    years: float | None
    error: float | None


@dataclass(frozen=True, eq=False)
class Diagram:
    """The line, and the crack from now to its end."""

    lr: Floats
    line: Floats
    trace: list[Standing]


@dataclass(frozen=True, eq=False)
class Assessment(Outcome):
    """Its attributes have the names of the JSON keys.

    `cycles` and `years` run to the end of `life`, and are None if the crack comes to rest. `critical` is None if
    another end comes first. A crack that is not `acceptable` is its own critical size.
    """

    case: Case
    crack: CrackSize
    standing: Standing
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
    def stopped_by(self) -> str:
        return self.life.stopped_by

    @property
    def next_inspection_years(self) -> float | None:
        return None if self.next_inspection is None else self.next_inspection.years

    def _document(self) -> Document:
        plain = (
            "acceptable",
            "kr",
            "lr",
            "limit",
            "toughness",
            "cycles",
            "years",
            "stopped_by",
            "next_inspection_years",
        )
        parts = {name: getattr(self, name) for name in ("crack", "standing", "critical", "risk", "next_inspection")}
        repeated = ("format", "case", "inputs_read", "warnings", "warning_codes")
        return {
            "case": self.case.to_dict(),
            **{name: getattr(self, name) for name in plain},
            **{name: part and asdict(part) for name, part in parts.items()},
            "by_probability": [asdict(one) for one in self.by_probability],
            "life": {key: value for key, value in self.life.to_dict().items() if key not in repeated},
            "assumed": assumed_defaults(self.case),
            "second_hand": [
                dict(zip(("constant", "value", "source"), row, strict=True)) for row in second_hand(self.case).rows
            ],
        }

    def _summary(self) -> list[Table]:
        return [decision_table(self), *detail_tables(self)]

    def _exports(self) -> dict[str, Table]:
        risk = {key: values for key, values in asdict(self.risk).items() if values is not None}
        trace = self._diagram.trace
        header = ("kr", "lr", "limit", "reference_stress_mpa", "k_primary_mpa_sqrt_m", "k_secondary_mpa_sqrt_m")
        diagram = Table("", (*header, "rho", "angle_deg"), [astuple(one) for one in trace])
        return {"risk": Table.of_columns("", risk), "diagram": diagram, **exports_of(self.life)}


def diagram_of(assessment: Assessment) -> Diagram:
    return assessment._diagram


def decision_table(found: Assessment) -> Table:
    due = found.next_inspection
    critical = size_in_words(found.critical) if found.critical else say("not reached before the end")
    rows = [
        (say("The crack now"), size_in_words(found.crack)),
        (say("Its critical size"), critical if found.acceptable else say("already reached")),
        (say("Time left"), time_in_words(found.cycles, found.years)),
        (say("What ends it"), STOPS[found.stopped_by]),
        (
            say("Probability that it is critical now"),
            share_in_words(found.risk.probability[0], found.case.risk.samples),
        ),
    ]
    if due is not None:
        label = say("Next inspection, for a probability of {share:g} %", share=100 * due.probability)
        rows.append((label, time_in_words(due.cycles, due.years)))
    return Table(verdict_in_words(found.acceptable), (say("Question"), say("Answer")), rows)


def detail_tables(found: Assessment) -> list[Table]:
    now, unit = found.standing, "MPa√m"
    fracture = [
        (say("Reference stress"), now.reference_stress, "MPa"),
        ("L_r", now.lr, "–"),
        (say("K of the largest stress"), now.k_primary, unit),
        (say("K of the residual stress"), now.k_secondary, unit),
        (say("Toughness"), found.toughness, unit),
        (say("Plasticity correction ρ"), now.rho, "–"),
        ("K_r", now.kr, "–"),
        (say("The line at that L_r"), now.limit, "–"),
        (say("Worst point: parametric angle"), now.angle_deg, "°"),
    ]
    times = {one.probability: one for one in (*found.by_probability, found.next_inspection) if one}
    header = [with_unit(say("Probability"), "%"), say("Cycles"), say("Years"), with_unit(say("Sampling error"), "%")]
    risk = [
        (
            100 * share,
            say("not reached") if one.cycles is None else rounded(one.cycles),
            rounded(one.years),
            one.error and round(100 * one.error, 1),
        )
        for share, one in sorted(times.items())
    ]
    growth, *by_codes = tables_of(replace(found.life, inputs_read=()))
    return [
        Table.of_quantities(say("The crack now, on the failure assessment diagram"), fracture),
        Table(say("When each probability of the critical size is reached"), header, risk),
        replace(growth, title=say("Crack growth, at today's traffic")),
        *by_codes,
    ]
