"""Dormand and Prince's (1980) embedded Runge-Kutta pair of orders 5 and 4, with events.

Importing SciPy's integrator and root finder takes longer than all the rest of an instant life.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from weldk.core.errors import AnalysisError
from weldk.core.roots import rising_root
from weldk.core.types import Floats

_STAGES = np.array(
    [
        [1 / 5, 0, 0, 0, 0, 0, 0],
        [3 / 40, 9 / 40, 0, 0, 0, 0, 0],
        [44 / 45, -56 / 15, 32 / 9, 0, 0, 0, 0],
        [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729, 0, 0, 0],
        [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656, 0, 0],
        [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84, 0],
    ]
)
_ERROR = np.array([71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40])
# Of the quartic within a step (Shampine, 1986).
_BULGE = np.array(
    [
        -12715105075 / 11282082432,
        0,
        87487479700 / 32700410799,
        -10690763975 / 1880347072,
        701980252875 / 199316789632,
        -1453857185 / 822651844,
        69997945 / 29380423,
    ]
)
_FIRST_STEP = 0.05
_MOST_STEPS = 20_000
_SAFETY = 0.9
_LEAST_FACTOR = 0.2
_MOST_FACTOR = 5
# A point of a front can slide along the threshold of a law that is cut off, where its rate jumps at every step. After
# so many steps, those of this length are taken whatever their error, which then averages out.
_STEPS_BEFORE_SLIDING = 3000
_SLIDING_STEP = 1e-3

Event = Callable[[Floats], float]


@dataclass(frozen=True, eq=False)
class _Piece:
    start: float
    length: float
    state: Floats
    slopes: Floats

    def at(self, time: float) -> Floats:
        s = (time - self.start) / self.length
        weights = s * s * (3 - 2 * s) * _STAGES[-1] + (s * (1 - s)) ** 2 * _BULGE
        weights[0] += s * (1 - s) ** 2
        weights[-1] -= s * s * (1 - s)
        return np.asarray(self.state + self.length * (weights @ self.slopes))

    def root(self, event: Event, before: float, after: float) -> float:
        return rising_root(
            lambda time: event(self.at(time)), self.start, self.start + self.length, before, after, 1e-12
        )


@dataclass(frozen=True, eq=False)
class Course:
    """`reached` has the time of each event that rose through zero, by its number, and `stop` the one that ended it."""

    _pieces: list[_Piece]
    reached: dict[int, float]
    stop: int

    def at(self, time: float) -> Floats:
        return self._pieces[max(bisect_left(self._pieces, time, key=lambda piece: piece.start) - 1, 0)].at(time)


def _step_factor(error: float) -> float:
    """h_new ÷ h = 0.9 error^(−1/5), where an error of 1 is just within the tolerance."""
    if not error < np.inf:
        return _LEAST_FACTOR
    return float(min(max(_SAFETY * (error + 1e-10) ** -0.2, _LEAST_FACTOR), _MOST_FACTOR))


def integrate(
    slope: Callable[[Floats], Sequence[float]],
    state: Floats,
    events: Sequence[Event],
    stops: int,
    tolerance: Callable[[Floats], Floats],
    longest_step: float,
) -> Course:
    """Until one of the first `stops` events. `tolerance` gives each unknown's error in a step, from its size."""
    time = 0.0
    length = _FIRST_STEP
    pieces = list[_Piece]()
    reached = dict[int, float]()
    first = slope(state)
    values = [event(state) for event in events]
    for step in range(_MOST_STEPS):
        slopes = np.zeros((len(_ERROR), len(state)))
        slopes[0] = first
        for stage, weights in enumerate(length * _STAGES, start=1):
            ahead = state + weights @ slopes
            last = slope(ahead)
            slopes[stage] = last
        errors = length * (_ERROR @ slopes) / tolerance(np.abs(ahead))
        error = float(errors @ errors / len(state)) ** 0.5
        # Near an arrest the slopes are without bound, and no step may be forced.
        is_sliding = step > _STEPS_BEFORE_SLIDING and np.all(np.abs(slopes) <= 10 * np.maximum(np.abs(slopes[0]), 1))
        if error <= 1 or (is_sliding and length <= _SLIDING_STEP):
            pieces.append(piece := _Piece(time, length, state, slopes))
            before = values
            values = [event(ahead) for event in events]
            risen = [number for number, value in enumerate(values) if before[number] <= 0 <= value]
            for at, number in sorted((piece.root(events[n], before[n], values[n]), n) for n in risen):
                reached.setdefault(number, at)
                if number < stops:
                    return Course(pieces, reached, number)
            time = time + length
            state = ahead
            first = last
        length = min(length * _step_factor(error), longest_step)
        length = max(length, _SLIDING_STEP) if is_sliding else length
    raise AnalysisError("crack growth could not be integrated in {count:,} steps", count=_MOST_STEPS)
