"""Grow a crack, given K as a function of its size. Lengths in mm; a is the depth and b the half-length."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np
from scipy.integrate import solve_ivp

from weldk._errors import AnalysisError
from weldk._types import Floats
from weldk.fatigue._spectrum import Rate

INITIATION_DEPTH = 0.36  # where the strain 3 mm from the toe has dropped by 5 % (PWRI report No. 597)
COALESCING_RATIO = 10.0  # b ÷ a while small cracks join along the toe
ARREST, PENETRATION, LEAVING_TOE, INITIATION = "arrest", "penetration", "leaving_toe", "initiation"
# Growth slows without end as K nears the threshold: a crack that needs this long to double has arrested.
ARREST_CYCLES = 1e14
_TOLERANCE = 1e-6  # a spectrum's rate has a kink wherever a class passes the threshold
_POINTS_PER_DOUBLING = 10


class CrackK(Protocol):
    """K in MPa√m for a nominal stress of 1 MPa."""

    def surface_crack(self, a: float, b: float) -> tuple[float, float]:
        """At the deepest point and at the surface."""

    def through_crack(self, b: float) -> float: ...


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Where growth starts, changes and ends. With no `depth` the crack is already through.

    `stops` end growth when their function of (a, b) rises through zero; a is None once the crack is through.
    """

    depth: float | None
    half_length: float
    penetration_depth: float
    leaving_half_length: float | None = None
    shape: str = "free"  # or "coalescing" or "fixed"
    depth_per_advance: float = 1.0  # below 1 for a crack that leans
    goes_through: bool = False
    arrest_cycles: float = ARREST_CYCLES
    stops: dict[str, Callable[[float | None, float], float]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Path:
    """The depth is NaN once the crack is through."""

    cycles: Floats
    depth: Floats
    half_length: Floats
    milestones: dict[str, float]
    stopped_by: str

    @property
    def life(self) -> float | None:
        return None if self.stopped_by == ARREST else float(self.cycles[-1])


# A stage's state is (ln a, ln b, cycles), and its `speeds` are d ln a / dN and d ln b / dN.
_Speeds = Callable[[float, float], tuple[float, float]]
_Events = dict[str, Callable[[float, float], float]]


def grow(k: CrackK, rate: Rate, plan: Plan) -> Path:
    def free(a: float, b: float) -> tuple[float, float]:
        deepest, surface = k.surface_crack(a, b)
        return rate(deepest) * plan.depth_per_advance / a, rate(surface) / b

    def tied(a: float, b: float) -> tuple[float, float]:
        """The shape holds, unless the ends would run ahead of it by their own K."""
        deepening, lengthening = free(a, b)
        return deepening, max(deepening, lengthening)

    def through(_: float, b: float) -> tuple[float, float]:
        return 0.0, rate(k.through_crack(b)) / b

    leaving = plan.leaving_half_length
    marks: _Events = {} if leaving is None else {LEAVING_TOE: lambda _, b: b - leaving}
    course = _Course(plan.depth or plan.penetration_depth, plan.half_length, plan.arrest_cycles)
    ended = PENETRATION
    if plan.depth is not None:
        marks[INITIATION] = lambda a, _: a - INITIATION_DEPTH
        stops: _Events = {**plan.stops, PENETRATION: lambda a, _: a - plan.penetration_depth}
        ended = LEAVING_TOE
        if plan.shape == "coalescing" and leaving is not None and plan.half_length < leaving:
            start = max(plan.half_length, min(COALESCING_RATIO * plan.depth, leaving))
            course = _Course(plan.depth, start, plan.arrest_cycles)
            # A crack that starts longer than the rule grows freely until the rule catches up with it.
            caught_up: _Events = {LEAVING_TOE: lambda a, b: max(COALESCING_RATIO * a - b, b - leaving)}
            ended = course.follow(free, stops | caught_up, marks)
            if ended == LEAVING_TOE:
                ended = course.follow(tied, stops | {LEAVING_TOE: marks[LEAVING_TOE]}, marks)
                if ended == LEAVING_TOE:
                    course.milestones[LEAVING_TOE] = course.state[2]
        if ended == LEAVING_TOE:
            ended = course.follow(tied if plan.shape == "fixed" else free, stops, marks)
        if course.state[0] >= math.log(plan.penetration_depth) - 1e-9:
            course.milestones[PENETRATION] = course.state[2]
        marks.pop(INITIATION)
    through_from = sum(len(part) for part in course.parts)
    if ended == PENETRATION and (plan.goes_through or plan.depth is None):
        if plan.depth is not None:
            course.parts.append(course.parts[-1][-1:])  # the same moment, as a through crack
        through_stops = {name: _without_depth(stop) for name, stop in plan.stops.items()}
        ended = course.follow(through, through_stops, marks)
    states = np.vstack(course.parts)
    depth = np.exp(states[:, 0])
    depth[through_from if plan.depth else 0 :] = np.nan
    return Path(states[:, 2], depth, np.exp(states[:, 1]), course.milestones, ended)


def _without_depth(stop: Callable[[float | None, float], float]) -> Callable[[float, float], float]:
    return lambda _, b: stop(None, b)


class _Course:
    """The states passed so far."""

    def __init__(self, depth: float, half_length: float, arrest_cycles: float) -> None:
        self.arrest_cycles = arrest_cycles
        self.parts = [np.array([[math.log(depth), math.log(half_length), 0.0]])]
        self.milestones: dict[str, float] = {}

    @property
    def state(self) -> list[float]:
        return [float(value) for value in self.parts[-1][-1]]

    def follow(self, speeds: _Speeds, stops: _Events, marks: _Events) -> str:
        """Integrate to the first of `stops`, and name it.

        The variable of integration is ln a + ln b, which rises steadily even when one point stands still.
        """
        log_a, log_b, cycles = self.state
        a, b = math.exp(log_a), math.exp(log_b)
        stops = stops | {ARREST: lambda a, b: 1 / self.arrest_cycles - sum(speeds(a, b))}
        for name, stop in stops.items():
            if stop(a, b) >= (0 if name == ARREST else -1e-9):
                return name
        scale = 1 / sum(speeds(a, b))

        def slope(_: float, state: Floats) -> tuple[float, float, float]:
            deepening, lengthening = speeds(math.exp(state[0]), math.exp(state[1]))
            total = deepening + lengthening
            if total <= 0:  # a trial step past an arrest
                return 0.5, 0.5, self.arrest_cycles / scale
            return deepening / total, lengthening / total, min(1 / total, self.arrest_cycles) / scale

        names = [*stops, *marks]
        events = [_event(stop, True) for stop in stops.values()] + [_event(mark, False) for mark in marks.values()]
        # Logarithms are judged by their absolute error, and cycles by their relative error.
        accuracy = {"rtol": [1e-12, 1e-12, _TOLERANCE], "atol": [_TOLERANCE, _TOLERANCE, _TOLERANCE / 1000]}
        solution = solve_ivp(
            slope, (0, 40), [log_a, log_b, 0], events=events, dense_output=True, first_step=0.05, max_step=1, **accuracy
        )
        if solution.status != 1:
            raise AnalysisError("crack growth could not be integrated: {reason}", reason=solution.message)
        end = solution.t[-1]
        along = np.linspace(0, end, 4 + int(end * _POINTS_PER_DOUBLING))[1:]
        self.parts.append(solution.sol(along).T * [1, 1, scale] + [0, 0, cycles])
        reached = [(name, states[0]) for name, states in zip(names, solution.y_events, strict=True) if len(states)]
        ended = reached[0][0]
        for name, state in reached[1:]:
            self.milestones.setdefault(name, float(cycles + state[2] * scale))
        return ended


def _event(function: Callable[[float, float], float], terminal: bool) -> Any:
    def event(_: float, state: Floats) -> float:
        return function(math.exp(state[0]), math.exp(state[1]))

    vars(event).update(terminal=terminal, direction=1)
    return event
