"""The result of `assess`."""

from dataclasses import asdict, astuple, dataclass, replace

from weldk.assessment.plain_words import (
    given_end,
    is_held_to_time_left,
    share_in_words,
    size_in_words,
    time_in_words,
    verdict_in_words,
)
from weldk.assessment.provenance import second_hand
from weldk.assessment.reservations import reservations_among
from weldk.case.case import Case
from weldk.core.messages import code_of, say, with_unit
from weldk.core.types import Document, Floats
from weldk.display.outcome import Outcome, Table, exports_of, rounded, tables_of
from weldk.fatigue.spectrum import years_of
from weldk.growth.fracture_check import Standing
from weldk.growth.result import STOPS, CrackSize, Life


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
    """The line, and the crack from now to its end."""

    lr: Floats
    line: Floats
    trace: list[Standing]


@dataclass(frozen=True, eq=False)
class Assessment(Outcome):
    """Its attributes have the names of the JSON keys.

    `cycles` and `years` run to the end of the life, and are None if the crack comes to rest. They take a histogram's
    cycles at the upper edges of their classes, and `life` at the middles. `critical` is None if another end comes
    first. A crack that is not `acceptable` is its own critical size.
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
        repeated = ("format", "case", "inputs_read", "unused_inputs", "assumed", "warnings", "warning_codes")
        return {
            "case": self.case.to_dict(),
            **{name: getattr(self, name) for name in plain},
            **{name: part and asdict(part) for name, part in parts.items()},
            "by_probability": [asdict(one) for one in self.by_probability],
            "life": {key: value for key, value in self.life.to_dict().items() if key not in repeated},
            "reservations": list(self.reservations),
            "second_hand": [
                dict(zip(("constant", "value", "source"), row, strict=True)) for row in second_hand(self.case).rows
            ],
        }

    def _summary(self) -> list[Table]:
        return [decision_table(self), *reservation_tables(self), *detail_tables(self)]

    def _exports(self) -> dict[str, Table]:
        risk = {key: values for key, values in asdict(self.risk).items() if values is not None}
        trace = self._diagram.trace
        header = ("kr", "lr", "limit", "reference_stress_mpa", "k_primary_mpa_sqrt_m", "k_secondary_mpa_sqrt_m")
        diagram = Table("", (*header, "rho", "angle_deg", "stress_mpa"), [astuple(one) for one in trace])
        return {"risk": Table.of_columns("", risk), "diagram": diagram, **exports_of(self.life)}


def diagram_of(assessment: Assessment) -> Diagram:
    return assessment._diagram


def decision_table(found: Assessment) -> Table:
    due = found.next_inspection
    critical = size_in_words(found.critical) if found.critical else say("not reached before the end")
    rows = [
        (say("The crack now"), size_in_words(found.crack)),
        (say("Its critical size"), critical if found.acceptable else say("already reached")),
        *_times_left(found),
        (say("What ends it"), STOPS[found.stopped_by]),
        (
            say("Probability that it is critical now")
            if given_end(found) is None
            else say("Probability that it is critical or at that end now"),
            share_in_words(found.risk.probability[0], found.case.risk.samples),
        ),
    ]
    if due is not None and found.acceptable:
        label = say("Next inspection, for a probability of {share:g} %", share=100 * due.probability)
        label = say("Next inspection, at the latest") if is_held_to_time_left(found) else label
        rows.append((label, say("due now") if due.cycles == 0 else time_in_words(due.cycles, due.years)))
    return Table(verdict_in_words(found), (say("Question"), say("Answer")), rows)


def _times_left(found: Assessment) -> list[tuple[str, str]]:
    """Each with what it assumes, wherever another life is shown that differs from it."""
    service, growth = found.case.service, found.case.risk.traffic_growth
    label = say("Time left")
    if service and service.upper_ranges:
        label = say("{time}, at the classes' upper edges", time=label)
    if not (service and growth and found.years):
        return [(label, time_in_words(found.cycles, found.years))]
    growing = say("{time}, if traffic grows by {share:g} % a year", time=label, share=100 * growth)
    steady = say("{time}, at today's traffic", time=label)
    return [
        (growing, time_in_words(found.cycles, found.years)),
        (steady, time_in_words(found.cycles, years_of(service, found.cycles))),
    ]


def reservation_tables(found: Assessment) -> list[Table]:
    rows = [(code_of(warning), warning) for warning in reservations_among(found.warnings)]
    return [Table(say("Reservations"), (say("Warning"), say("Reason")), rows)] if rows else []


def detail_tables(found: Assessment) -> list[Table]:
    now, unit = found.standing, "MPa√m"
    fracture = [
        (say("Nominal stress with the least margin"), now.stress, "MPa"),
        (say("Reference stress"), now.reference_stress, "MPa"),
        ("L_r", now.lr, "–"),
        (say("K of that stress"), now.k_primary, unit),
        (say("K of the residual stress"), now.k_secondary, unit),
        (say("Toughness"), found.toughness, unit),
        (say("Plasticity correction ρ"), now.rho, "–"),
        ("K_r", now.kr, "–"),
        (say("The line at that L_r"), now.limit, "–"),
        (say("Worst point: parametric angle"), now.angle_deg, "°"),
    ]
    due = None if is_held_to_time_left(found) else found.next_inspection
    times = {one.probability: one for one in (*found.by_probability, due) if one}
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
    title = say("When each probability of the critical size is reached")
    if found.case.risk.traffic_growth and found.risk.years:
        title = say(
            "{time}, if traffic grows by {share:g} % a year", time=title, share=100 * found.case.risk.traffic_growth
        )
    of_growth = say("Crack growth, at today's traffic")
    if found.life.upper_edge:
        of_growth = say("{title}, at the classes' middles", title=of_growth)
    return [
        Table.of_quantities(say("The crack now, on the failure assessment diagram"), fracture),
        Table(title, header, risk),
        replace(growth, title=of_growth),
        *by_codes,
    ]
