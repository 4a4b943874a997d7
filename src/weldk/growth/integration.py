"""Grow a crack of any model, given the K at its control points as a function of its size. Lengths in mm."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Protocol

import numpy as np

from weldk.core.types import Floats
from weldk.cracks.state import CrackState, Speeds, Stage, Stop, Transition
from weldk.fatigue.spectrum import Rate
from weldk.growth.history import ARREST, GrowthHistory, GrowthLimits, PointK
from weldk.growth.runge_kutta import Event, integrate

_TOLERANCE = 1e-6  # a spectrum's rate has a kink wherever a class passes the threshold
_POINTS_PER_DOUBLING = 10
_ROUNDING = 1e-9
_NEXT_STAGE = "next stage"
_LEAST_OFFSET, _LEAST_CYCLES = 10, 1e-3  # against which the errors of smaller ones are judged


class CrackK(Protocol):
    def at(self, size: CrackState) -> Sequence[float]:
        """K in MPa√m at each control point, for a nominal stress of 1 MPa."""


def points_of(k: CrackK, limits: GrowthLimits, size: CrackState) -> Sequence[PointK]:
    return limits.closure(size) if limits.closure else [PointK(value) for value in k.at(size)]


def speeds_at(points: Sequence[PointK], rate: Rate) -> Speeds:
    speeds = [rate(*points[0])]
    for before, point in pairwise(points):
        speeds.append(speeds[-1] if point == before else rate(*point))  # symmetry repeats a point
    return speeds


def grow(k: CrackK, rate: Rate, limits: GrowthLimits) -> GrowthHistory:
    course = _Course(limits, lambda size: speeds_at(points_of(k, limits, size), rate))
    size = limits.start
    while True:
        transition = size.transition(limits)
        ended = course.pass_stages(size, transition)
        if transition is None or ended != transition.name or not limits.goes_through:
            return GrowthHistory(np.array(course.cycles), course.sizes, course.milestones, ended)
        size = transition.successor
        course.turn_into(size)


class _Course:
    """The sizes passed so far. The unknowns are the logarithms of the crack's sizes, its offset, and the cycles."""

    def __init__(self, limits: GrowthLimits, own_speeds: Callable[[CrackState], Speeds]) -> None:
        self._limits = limits
        self._own_speeds = own_speeds
        start = limits.start.at_start(limits)
        self._model = start
        self._unknowns = [*map(math.log, start.sizes), start.offset]  # at the last size, without the cycles
        self.sizes: list[CrackState] = []
        self.cycles: list[float] = []
        self.milestones: dict[str, float] = {}
        self._keep(np.array([[*self._unknowns, 0.0]]))

    def _size(self, unknowns: Sequence[float]) -> CrackState:
        *logarithms, offset = unknowns
        return self._model.resized([math.exp(logarithm) for logarithm in logarithms], offset)

    def _keep(self, rows: Floats) -> None:
        sizes = np.exp(rows[:, :-2]).tolist()
        self.sizes += map(self._model.resized, sizes, rows[:, -2].tolist())
        self.cycles += rows[:, -1].tolist()
        self._unknowns = rows[-1, :-1].tolist()

    def turn_into(self, successor: CrackState) -> None:
        """The same moment comes again, with the crack as its new model has it."""
        self._model = successor
        self._keep(np.array([[*self._unknowns, self.cycles[-1]]]))

    def pass_stages(self, size: CrackState, transition: Transition | None) -> str:
        """Grow as one model, and name the stop that ends it."""
        stops = self._limits.stops | ({transition.name: transition.stop} if transition else {})
        for stage in size.stages(self._limits):
            until = {_NEXT_STAGE: stage.until} if stage.until else {}
            ended = self._follow(stage, stops | until, size.milestones(self._limits))
            if ended != _NEXT_STAGE:
                break
            if stage.milestone:
                self.milestones[stage.milestone] = self.cycles[-1]
        # Another stop may lie at the very same size.
        if transition and transition.stop(self.sizes[-1]) >= -_ROUNDING * self.sizes[-1].depth:
            self.milestones[transition.name] = self.cycles[-1]
        return ended

    def _follow(self, stage: Stage, stops: dict[str, Stop], marks: dict[str, Stop]) -> str:
        """Integrate to the first of `stops`, and name it.

        The variable of integration is the sum of the logarithms, which rises steadily even if one point stands still.
        """
        arrest_cycles = self._limits.arrest_cycles
        count = len(self._unknowns) - 1  # of the logarithms

        def rates(size: CrackState) -> Sequence[float]:
            return size.rates(stage.rule(size, self._own_speeds(size)))

        start = self._size(self._unknowns)
        stops = stops | {ARREST: lambda size: 1 / arrest_cycles - sum(rates(size)[:count])}
        for name, stop in stops.items():
            if stop(start) >= (0 if name == ARREST else -_ROUNDING):
                return name
        scale = 1 / sum(rates(start)[:count])  # the unit in which the cycles are integrated

        def slope(unknowns: Floats) -> Sequence[float]:
            changes = rates(self._size(unknowns[:-1].tolist()))
            total = sum(changes[:count])
            if total <= 0:  # a trial step past an arrest
                return *[1 / count] * count, 0.0, arrest_cycles / scale
            return *[change / total for change in changes], min(1 / total, arrest_cycles) / scale

        least_errors = np.array([*[1] * count, _LEAST_OFFSET, _LEAST_CYCLES])
        is_relative = np.array([*[0] * count, 1, 1])

        def tolerance(unknowns: Floats) -> Floats:
            """Logarithms are judged by their absolute error, and the others by their relative error."""
            return np.asarray(_TOLERANCE * (least_errors + unknowns * is_relative))

        names = [*stops, *marks]
        events = [self._event(event) for event in (*stops.values(), *marks.values())]
        first = np.array([*self._unknowns, 0])
        course = integrate(slope, first, events, len(stops), tolerance, self._limits.longest_step)
        before = self.cycles[-1]
        end = course.reached[course.stop]
        along = np.linspace(0, end, 4 + int(end * _POINTS_PER_DOUBLING))[1:].tolist()
        rows = np.array([course.at(time) for time in along])
        rows[:, -1] = rows[:, -1] * scale + before
        self._keep(rows)
        for number, time in course.reached.items():
            if number >= len(stops):
                self.milestones.setdefault(names[number], float(before + course.at(time)[-1] * scale))
        return names[course.stop]

    def _event(self, stop: Stop) -> Event:
        return lambda unknowns: stop(self._size(unknowns[:-1].tolist()))
