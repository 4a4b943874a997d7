"""An assessment as tables."""

from dataclasses import replace

from weldk.assessment.plain_words import (
    given_end,
    is_held_to_time_left,
    share_in_words,
    size_in_words,
    time_in_words,
    verdict_in_words,
)
from weldk.assessment.reservations import reservations_among
from weldk.assessment.verdict import Verdict
from weldk.core.messages import code_of, say, with_unit
from weldk.display.outcome import Table, rounded, tables_of
from weldk.fatigue.spectrum import years_of
from weldk.growth.result import STOPS


def decision_table(found: Verdict) -> Table:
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


def _times_left(found: Verdict) -> list[tuple[str, str]]:
    """Each with what it assumes, wherever another life is shown that differs from it."""
    service = found.case.service
    growth = found.case.risk.traffic_growth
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


def reservation_tables(found: Verdict) -> list[Table]:
    rows = [(code_of(warning), warning) for warning in reservations_among(found.warnings)]
    return [Table(say("Reservations"), (say("Warning"), say("Reason")), rows)] if rows else []


def detail_tables(found: Verdict) -> list[Table]:
    now = found.standing
    unit = "MPa√m"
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
