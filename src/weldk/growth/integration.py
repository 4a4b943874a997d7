"""Grow a crack, given K as a function of its size. Lengths in mm."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol, TypeAlias

import numpy as np

from weldk.core.types import Floats
from weldk.fatigue.spectrum import Rate
from weldk.growth.runge_kutta import Event, integrate

INITIATION_DEPTH = 0.36  # where the strain 3 mm from the toe has dropped by 5 % (PWRI report No. 597)
COALESCING_RATIO = 10.0  # b ÷ a while small cracks join along the toe
FRACTURE, UNSOLVED = "fracture", "unsolved"
ARREST, PENETRATION, LEAVING_TOE, INITIATION = "arrest", "penetration", "leaving_toe", "initiation"
# Growth slows without end as K nears the threshold: a crack that needs this long to double has arrested.
ARREST_CYCLES = 1e14
_TOLERANCE = 1e-6  # a spectrum's rate has a kink wherever a class passes the threshold
_POINTS_PER_DOUBLING = 10


class Size(NamedTuple):
    """The depth, which is NaN once the crack is through; the half-length; and the y of the crack's middle."""

    a: float
    b: float
    offset: float = 0.0

    @property
    def is_through(self) -> bool:
        return math.isnan(self.a)


class PointK(NamedTuple):
    """The arguments of a `Rate`, at one point of a front."""

    k: float
    steady: float = 0.0
    opening: float = 1.0


Stop: TypeAlias = Callable[[Size], float]


class CrackK(Protocol):
    def at(self, size: Size) -> tuple[float, float, float]:
        """K in MPa√m for a nominal stress of 1 MPa: at the deepest point, at the +y end and at the -y end."""


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Where growth starts, changes and ends. With no `depth` the crack is already through.

    `stops` end growth when their function of the size rises through zero; one that may fall again needs a short
    `longest_step`. `closure` takes the place of `CrackK.at` if the rate depends on more than the range.
    """

    depth: float | None
    half_length: float
    offset: float = 0.0
    penetration_depth: float
    leaving_half_length: float | None = None
    shape: str = "free"  # or "coalescing" or "fixed"
    goes_through: bool = False
    arrest_cycles: float = ARREST_CYCLES
    stops: dict[str, Stop] = field(default_factory=dict)
    longest_step: float = 1.0  # in ln a + ln b
    closure: Callable[[Size], Sequence[PointK]] | None = None


@dataclass(frozen=True, eq=False)
class Path:
    """The depth is NaN once the crack is through. Until then, one that grew freely has its `fronts` as (x, y, z)."""

    cycles: Floats
    depth: Floats
    half_length: Floats
    offset: Floats
    milestones: dict[str, float]
    stopped_by: str
    fronts: list[Floats] = field(default_factory=list)

    @property
    def life(self) -> float | None:
        return None if self.stopped_by == ARREST else float(self.cycles[-1])

    @property
    def sizes(self) -> list[Size]:
        return [Size(*size) for size in np.column_stack([self.depth, self.half_length, self.offset]).tolist()]


# A stage's state is (ln a, ln b, offset, cycles). Its `speeds` are those of the depth and of both ends, in mm/cycle.
_Speeds = Callable[[Size], tuple[float, float, float]]
_Events = dict[str, Stop]
_CYCLES = 3
_LEAST_ERRORS, _IS_RELATIVE = np.array([1, 1, 10, 1e-3]), np.array([0, 0, 1, 1])


def points_of(k: CrackK, plan: Plan, size: Size) -> Sequence[PointK]:
    """The deepest point, the +y end and the -y end."""
    return plan.closure(size) if plan.closure else [PointK(value) for value in k.at(size)]


def speeds_at(points: Sequence[PointK], rate: Rate, size: Size) -> tuple[float, float, float]:
    """Of the depth and of both ends, in mm/cycle.

    All of the advance of a crack that leans counts as depth, since a real front soon turns square to the load.
    """
    deepest, plus, minus = points
    at_plus = rate(*plus)
    deepening = 0.0 if size.is_through else rate(*deepest)
    return deepening, at_plus, at_plus if minus == plus else rate(*minus)


def grow(k: CrackK, rate: Rate, plan: Plan) -> Path:
    def own_speeds(size: Size) -> tuple[float, float, float]:
        return speeds_at(points_of(k, plan, size), rate, size)

    def free(size: Size) -> tuple[float, float, float]:
        # Where compression holds the ends shut, a real front bulges below the surface. An ellipse must widen instead.
        return tied(size) if plan.closure and size.a >= size.b else own_speeds(size)

    def tied(size: Size) -> tuple[float, float, float]:
        """The shape holds, unless the ends would run ahead of it by their own K."""
        deepening, plus, minus = own_speeds(size)
        least = deepening * size.b / size.a
        return deepening, max(least, plus), max(least, minus)

    leaving = plan.leaving_half_length
    marks: _Events = {} if leaving is None else {LEAVING_TOE: lambda size: size.b - leaving}
    course, ended = _Course(plan, plan.half_length), PENETRATION
    if plan.depth is not None:
        marks[INITIATION] = lambda size: size.a - INITIATION_DEPTH
        stops: _Events = {**plan.stops, PENETRATION: lambda size: size.a - plan.penetration_depth}
        ended = LEAVING_TOE
        if plan.shape == "coalescing" and leaving is not None and plan.half_length < leaving:
            course = _Course(plan, max(plan.half_length, min(COALESCING_RATIO * plan.depth, leaving)))
            # A crack that starts longer than the rule grows freely until the rule catches up with it.
            caught_up: _Events = {LEAVING_TOE: lambda size: max(COALESCING_RATIO * size.a - size.b, size.b - leaving)}
            ended = course.follow(free, stops | caught_up, marks)
            if ended == LEAVING_TOE:
                ended = course.follow(tied, stops | {LEAVING_TOE: marks[LEAVING_TOE]}, marks)
                if ended == LEAVING_TOE:
                    course.milestones[LEAVING_TOE] = course.state[_CYCLES]
        if ended == LEAVING_TOE:
            ended = course.follow(tied if plan.shape == "fixed" else free, stops, marks)
        if course.state[0] >= math.log(plan.penetration_depth) - 1e-9:
            course.milestones[PENETRATION] = course.state[_CYCLES]
        marks.pop(INITIATION)
    through_from = sum(len(part) for part in course.parts)
    if ended == PENETRATION and (plan.goes_through or plan.depth is None):
        if plan.depth is not None:
            course.parts.append(course.parts[-1][-1:])  # the same moment, as a through crack
        course.is_through = True
        ended = course.follow(free, plan.stops, marks)
    log_a, log_b, offset, cycles = np.vstack(course.parts).T
    depth = np.exp(log_a)
    depth[through_from if plan.depth else 0 :] = np.nan
    return Path(cycles, depth, np.exp(log_b), offset, course.milestones, ended)


class _Course:
    """The states passed so far."""

    def __init__(self, plan: Plan, half_length: float) -> None:
        self.arrest_cycles, self.longest_step, self.is_through = plan.arrest_cycles, plan.longest_step, False
        depth = plan.depth or plan.penetration_depth
        self.parts = [np.array([[math.log(depth), math.log(half_length), plan.offset, 0.0]])]
        self.milestones: dict[str, float] = {}

    @property
    def state(self) -> list[float]:
        return [float(value) for value in self.parts[-1][-1]]

    def _size(self, state: Floats | list[float]) -> Size:
        return Size(math.nan if self.is_through else math.exp(state[0]), math.exp(state[1]), float(state[2]))

    def follow(self, speeds: _Speeds, stops: _Events, marks: _Events) -> str:
        """Integrate to the first of `stops`, and name it.

        The variable of integration is ln a + ln b, which rises steadily even when one point stands still.
        """

        def changes(size: Size) -> tuple[float, float, float]:
            """Of ln a, ln b and the offset, in one cycle."""
            deepening, plus, minus = speeds(size)
            return 0.0 if size.is_through else deepening / size.a, (plus + minus) / 2 / size.b, (plus - minus) / 2

        *start, cycles = self.state
        stops = stops | {ARREST: lambda size: 1 / self.arrest_cycles - sum(changes(size)[:2])}
        for name, stop in stops.items():
            if stop(self._size(start)) >= (0 if name == ARREST else -1e-9):
                return name
        scale = 1 / sum(changes(self._size(start))[:2])

        def slope(state: Floats) -> tuple[float, float, float, float]:
            deepening, lengthening, drift = changes(self._size(state))
            total = deepening + lengthening
            if total <= 0:  # a trial step past an arrest
                return 0.5, 0.5, 0.0, self.arrest_cycles / scale
            return deepening / total, lengthening / total, drift / total, min(1 / total, self.arrest_cycles) / scale

        def tolerance(state: Floats) -> Floats:
            """Logarithms are judged by their absolute error, and cycles by their relative error."""
            return np.asarray(_TOLERANCE * (_LEAST_ERRORS + state * _IS_RELATIVE))

        names, events = [*stops, *marks], [self._event(event) for event in (*stops.values(), *marks.values())]
        course = integrate(slope, np.array([*start, 0]), events, len(stops), tolerance, self.longest_step)
        end = course.reached[course.stop]
        along = np.linspace(0, end, 4 + int(end * _POINTS_PER_DOUBLING))[1:].tolist()
        self.parts.append(np.array([course.at(time) for time in along]) * [1, 1, 1, scale] + [0, 0, 0, cycles])
        for number, time in course.reached.items():
            if number >= len(stops):
                self.milestones.setdefault(names[number], float(cycles + course.at(time)[_CYCLES] * scale))
        return names[course.stop]

    def _event(self, function: Stop) -> Event:
        return lambda state: function(self._size(state))
