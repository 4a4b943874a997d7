"""The instant K against FE solves that it was not fitted to."""

from dataclasses import replace

import numpy as np

from weldk.case.case import Case, joint_of
from weldk.case.growth_settings import Growth
from weldk.case.loading import Load
from weldk.core.errors import InputError
from weldk.core.messages import about, joined, say, with_unit
from weldk.core.types import Floats, Progress
from weldk.cracks.keys import Crack
from weldk.display.outcome import Chart, Series
from weldk.growth.life import life
from weldk.study.training import LOADS, drawn_case, unit_k
from weldk.surrogate.model import THROUGH_STATIONS, scale_of, shape_of, shipped_model
from weldk.validation.check import Check, Findings, Tolerance

SEED, CASES, LIVES = 1903, 500, 20  # the seed is none of those of training/
_POINTS = {say("deepest point"): (0.02, 0.05), say("surface point"): (0.04, 0.1)}  # the aims for 95 %, and for all
_KNOWN_LIFE_MISSES = {504: 1.066}  # by the case's number
_LOAD_WORDS = say("Tension"), say("Bending")


def misses_and_errors(case: Case) -> tuple[Floats, Floats]:
    """Of the instant K (load, point), and its own estimates of them, as shares of the FE K."""
    assert case.crack is not None
    estimate = shipped_model().k(shape_of(joint_of(case)))
    values = unit_k(case)[0]
    solved = np.array([values[load] for load in LOADS])
    points = [THROUGH_STATIONS // 2, 0]
    if not case.crack.through:
        solved = solved[:, [-1, 0]]
        points = [0, 1]
    scale = scale_of(solved[..., None])[..., 0]
    return ((estimate.values[..., 0] - solved) / scale)[:, points], (estimate.errors[..., 0] / scale)[:, points]


def instant_k(progress: Progress, count: int = CASES) -> Findings:
    found = []
    for number in range(count):
        progress(say("Case {number} of {count}", number=number + 1, count=count))
        found.append(misses_and_errors(drawn_case(SEED, number)))
    misses, errors = np.abs(found).transpose(1, 2, 3, 0)
    checks = []
    series = []
    nearly_all = Tolerance(0, 5, say("At least 95 % of the cases."), True)
    for load, load_word in enumerate(_LOAD_WORDS):
        for point, (point_word, (usual, most)) in enumerate(_POINTS.items()):
            own = misses[load, point]
            label = joined((load_word, point_word))
            within = say("cases within {limit:.0%} of the FE K", limit=usual)
            largest = Tolerance.within(100 * most, say("No case may be further off."), True)
            checks += [
                Check(about(label, with_unit(within, "%")), 100 * np.mean(own <= usual), 95, "weldk", nearly_all),
                Check(about(label, with_unit(say("largest miss"), "%")), 100 * own.max(), 0, "weldk", largest),
                Check(
                    about(label, with_unit(say("cases within their error estimate"), "%")),
                    100 * np.mean(own <= errors[load, point]),
                    95,
                    "weldk",
                    nearly_all,
                ),
            ]
            series.append(Series(label, 100 * np.sort(own), 100 * np.arange(1, count + 1) / count))
    axes = with_unit(say("Miss"), "%"), with_unit(say("Cases within it"), "%")
    return Findings(say("The instant K"), checks, [Chart("instant_misses", say("The instant K"), *axes, series)])


def instant_lives(progress: Progress) -> Findings:
    checks = list[Check]()
    near = Tolerance.within(0.05, say("What 2 % in K does to a life."))
    number = CASES
    while len(checks) < LIVES:
        number += 1
        drawn = drawn_case(SEED, number)
        assert drawn.crack is not None
        case = replace(drawn, load=Load(tension=100), crack=Crack(depth=0.2, half_length=0.8, sides=drawn.crack.sides))
        name = about(f"t = {case.joint.plate_thickness:g}, W = {case.joint.plate_width:g}", say("Life"))
        try:
            instant = life(replace(case, growth=Growth(method="instant"))).cycles
        except InputError:  # its path leaves the range
            continue
        solved = life(replace(case, growth=Growth(method="fem")), progress=progress).cycles
        checks.append(Check(name, instant or 0, solved, "fem", near, _KNOWN_LIFE_MISSES.get(number)))
    return Findings(say("Lives by the instant K"), checks)
