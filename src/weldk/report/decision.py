"""The charts on the first page of an assessment."""

import math

import numpy as np

from weldk.assessment.result import Assessment
from weldk.assessment.verdict import diagram_of
from weldk.case.case import joint_of
from weldk.core.messages import say, with_unit
from weldk.display.outcome import Chart, Series
from weldk.growth.result import CrackSize
from weldk.report.free_growth import front_at

DECISION_CHARTS = ("crack_sizes", "diagram", "risk")


def decision_charts(found: Assessment) -> list[Chart]:
    return [_sizes(found), _diagram(found), _risk(found)]


def _sizes(found: Assessment) -> Chart:
    joint = joint_of(found.case)

    def outline(label: str, size: CrackSize, colour: int) -> list[Series]:
        if size.through:
            x = size.half_length * np.array([-1, -1, 1, 1, -1])
            y = size.depth * np.array([0, 1, 1, 0, 0])
            return [Series(label, size.offset + x, -y, "line", colour)]
        turn = np.append(np.linspace(0, math.pi, 91), 0)
        x = size.offset + size.half_length * np.cos(turn)
        y = size.depth * np.sin(turn)
        if found.life.fronts:
            front = front_at(found.life, 0 if size is found.crack else found.life.fronts[-1].cycles)
            x, y = np.vstack([front, front[0]])[:, 1:].T * [[1], [-1]]
        opposite = [Series("", x, y - joint.thickness, "line", colour)] if joint.crack_sides == 2 else []
        return [Series(label, x, -y, "line", colour), *opposite]

    series = outline(say("Now"), found.crack, 0)
    largest = found.critical or found.crack
    if found.critical and found.acceptable:
        series += outline(say("Critical"), found.critical, 1)
    reach = np.clip(
        largest.offset + max(1.3 * largest.half_length, 5 * joint.thickness) * np.array([-1, 1]), *joint.edges
    )
    series += [Series("", reach, [level, level], "guide") for level in (0, -joint.thickness)]
    title = say("A cut through the plate at the crack")
    across = with_unit(say("Across the width"), "mm")
    return Chart("crack_sizes", title, across, with_unit(say("Height"), "mm"), series, equal_axes=True, wide=True)


def _diagram(found: Assessment) -> Chart:
    diagram = diagram_of(found)
    series = [
        Series(say("Limit"), diagram.lr, diagram.line, "line", 6),
        Series(say("Now"), [found.lr], [found.kr], "points", 0),
    ]
    if found.acceptable:
        lr = [one.lr for one in diagram.trace]
        kr = [one.kr for one in diagram.trace]
        series.append(Series(say("As it grows"), lr, kr, "dashed", 0))
        series += [Series(say("Critical"), lr[-1:], kr[-1:], "points", 1)] if found.critical else []
    title = say("Acceptable below the line, and not above it")
    return Chart("diagram", title, say("Toward yielding, L_r"), say("Toward brittle fracture, K_r"), series)


def _risk(found: Assessment) -> Chart:
    risk = found.risk
    due = found.next_inspection
    in_years = found.risk.years is not None
    times = np.array(risk.years or risk.cycles)
    shares = 100 * np.array(risk.probability)
    # To a little beyond the middle life, with the first failures in view.
    end = 1.3 * times[min(int(np.searchsorted(shares, (shares[0] + shares[-1]) / 2)), len(times) - 1) or -1]
    shown = times <= end
    least = 100 / found.case.risk.samples
    label = say("Probability") if shares.any() else say("No sample fails: it is below this")
    series = [Series(label, times[shown], np.maximum(shares[shown], least), "line", 0)]
    if due is not None:
        series.append(Series(say("Accepted"), [0, end], [100 * due.probability] * 2, "dashed", 6))
        if (time := due.years if in_years else due.cycles) and time <= end:
            series.append(Series(say("Next inspection"), [time], [100 * due.probability], "points", 1))
    along = say("Years from now") if in_years else say("Cycles from now")
    return Chart(
        "risk", say("Probability that the crack is critical"), along, with_unit(say("Probability"), "%"), series, "y"
    )
