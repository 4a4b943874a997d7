"""The fronts that a freely growing crack passes through, found one solve at a time.

Each step is predicted with the drift of the one before, solved at its end, and then taken again with the drift that
the solve shows. The prediction's deviation estimates the error, and sets the next step.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from weldk.core.errors import AnalysisError, InputError, reason_of
from weldk.core.types import Floats, FrontNodes
from weldk.cracks.state import CrackState
from weldk.geometry.crack_surface import CrackSurface
from weldk.geometry.fourier_front import STATIONS, FourierFront, crosses_itself
from weldk.geometry.free_front import plane_under, seen_at
from weldk.growth.free.advance import (
    APPLIED,
    ENDS,
    INCLINATION,
    NEXT_TO_ENDS,
    RESIDUAL,
    STEEPEST,
    FrontState,
    Rules,
    Step,
    advanced,
    ligament_factor,
    symmetric,
)
from weldk.growth.free.crack_sheet import sheet_behind

# From a crack to the rows of `FrontState.fields` at each station, with the kink angle in the place of the inclination.
Solve: TypeAlias = Callable[[FourierFront, CrackSurface], Floats]

_FIRST_STEP, _SHORTEST_STEP, _LONGEST_STEP = 0.15, 0.1, 0.65  # in the logarithm of the area
_ALLOWED_DEVIATION, _SCATTER = 0.035, 0.008  # of K; the second is what two meshes differ by
_INCLINATION_PER_K = 2.5  # a deviation of this many radians counts as one of all of K
_REJECTED = 2.5  # times the allowed deviation
_LEAST_RESIDUAL = 50.0  # MPa, against whose K a smaller residual K is judged
_FIRST_DRIFT = np.array([[0.15], [0.25], [0.15], [0]])  # of each field, as a share of itself
_RETRIES = (0.7, 0.35, 0.1)  # of a step that could not be solved


@dataclass(frozen=True, eq=False)
class Bounds:
    """Cracks are solved down to `deepest`, and grown on to `penetration`. At `ligament` no steel is left.

    `too_long` rises through zero where the crack is too near an edge, and the toe turns at the y of `bends`.
    """

    deepest: float
    penetration: float
    ligament: float
    too_long: Callable[[CrackState], float]
    bends: Floats


class FrontHistory:
    """It grows only as far as it is followed. `step` scales its steps, and `failure` says why it ends early.

    `deviations` has, for each state, that of its step's prediction of K.
    """

    def __init__(
        self, outline: FourierFront, inclination: float, solve: Solve, rules: Rules, bounds: Bounds, step: float = 1.0
    ) -> None:
        self._solve = solve
        self._rules = rules
        self._bounds = bounds
        self._scale = step
        nodes = outline.stations()
        # A crack in the last of its ligament is solved at the deepest that can be.
        solved: FrontNodes = np.asarray(nodes.real + 1j * nodes.imag * min(bounds.deepest / nodes.imag.max(), 1))
        fields, self._inclination = self._read(
            FourierFront.of(solved), plane_under(outline, inclination, rules.toe is None)
        )
        fields[:INCLINATION] *= ligament_factor(bounds.ligament, solved, nodes)
        x = -math.tan(inclination) * (nodes.imag if rules.toe is None else np.abs(nodes.imag))
        self.states = [FrontState(nodes, x, fields)]
        self.deviations = [0.0]
        self.failure: str | None = None
        self._drift = fields * _FIRST_DRIFT
        self._length = _FIRST_STEP * step
        self._is_solvable = self._unsolvable(self.states[0].size) < -1e-3

    def __iter__(self) -> Iterator[FrontState]:
        from weldk.core.kernel import blas_threads  # late, as the solver is

        for number in itertools.count():
            if number == len(self.states):
                with blas_threads(1):  # its matrices are small, and the fronts then do not depend on the cores
                    if not self._extend():
                        return
            yield self.states[number]

    def _unsolvable(self, size: CrackState) -> float:
        return max(size.depth / self._bounds.deepest - 1, self._bounds.too_long(size) + 0.01)

    def _ended(self, size: CrackState) -> float:
        return max(size.depth / self._bounds.penetration - 1, self._bounds.too_long(size)) - 1e-3

    def _extend(self) -> bool:
        start = self.states[-1]
        if self.failure or self._ended(start.size) > -1e-3:
            return False
        if not self._is_solvable:
            step = Step(_SHORTEST_STEP, self._drift, self._inclination, self._ended, self._bounds.ligament)
            self._keep(advanced(start, step, self._rules), self.deviations[-1])
            return True
        length = self._length
        for share in (1, *_RETRIES):
            self._length = share * length
            try:
                while not self._step(start):
                    pass
                return True
            except (AnalysisError, InputError) as error:
                reason = reason_of(error)
        self.failure = reason
        return False

    def _step(self, start: FrontState) -> bool:
        """Whether it was good enough to keep."""
        step = Step(self._length, self._drift, self._inclination, self._unsolvable)
        *between, predicted = advanced(start, step, self._rules)
        predicted = symmetric(predicted, self._rules)
        surface = sheet_behind([*self.states, *between, predicted], self._rules, self._bounds.bends)
        if crosses_itself(predicted.nodes):
            raise AnalysisError("the front has folded over itself")
        outline = FourierFront.of(predicted.nodes)
        fields, inclination = self._read(outline, surface)

        taken = math.log(predicted.area / start.area)
        deviations = fields - predicted.fields
        size = np.abs(fields[APPLIED]).mean()
        steady = np.maximum(np.abs(fields[RESIDUAL:INCLINATION]).max(axis=1), _LEAST_RESIDUAL * size)
        units = [size, *steady, _INCLINATION_PER_K]
        relative = np.sqrt(np.mean(deviations**2, axis=1)) / units
        error = relative.max() / (_ALLOWED_DEVIATION * self._scale**2 + _SCATTER)
        shortest = _SHORTEST_STEP * self._scale
        longest = _LONGEST_STEP * self._scale
        self._length = float(np.clip(taken * np.clip(0.9 / math.sqrt(error + 1e-9), 0.4, 1.8), shortest, longest))
        self._drift = self._drift + deviations / max(taken, shortest / 2)
        if error > _REJECTED and step.length > 1.5 * shortest:
            return False

        states = advanced(start, replace(step, drift=self._drift), self._rules)
        # The next step starts from the surface that was solved, which has none of the front's ripples.
        off_sheet = (surface.x(self._seen(outline)) - predicted.x) / len(states)
        *between, last = (replace(state, x=state.x + (i + 1) * off_sheet) for i, state in enumerate(states))
        self._keep([*between, symmetric(last, self._rules)], float(relative[APPLIED]))
        self._inclination, self._is_solvable = inclination, self._unsolvable(last.size) < -0.02
        return True

    def _keep(self, states: list[FrontState], deviation: float) -> None:
        self.states += states
        self.deviations += [deviation] * len(states)

    def _seen(self, outline: FourierFront) -> Floats:
        """(y, z), where the mirror image of a surface crack has those of the crack."""
        seen = seen_at(outline.stations())
        return seen if self._rules.toe is None else np.column_stack([seen[:, 0], -np.abs(seen[:, 1])])

    def _read(self, outline: FourierFront, surface: CrackSurface) -> tuple[Floats, Floats]:
        """The fields of a solve, and the inclination of its surface at the front."""
        *k, kink = self._solve(outline, surface)
        along = outline.stations(1) / np.abs(outline.stations(1))
        gradient = surface.gradients(self._seen(outline)) @ [1, -1j]
        if self._rules.toe is not None:
            gradient[STATIONS // 2 + 1 :] = gradient[STATIONS // 2 + 1 :].conj()
        gradients = gradient * along.conj()  # along the front, and inward
        inclination = np.arctan2(-gradients.imag, np.hypot(1, gradients.real))
        if self._rules.toe is not None:  # where K was read
            inclination[ENDS] = inclination[NEXT_TO_ENDS]
        return np.array([*k, (inclination - kink).clip(-STEEPEST, STEEPEST)]), inclination
