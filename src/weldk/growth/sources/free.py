"""K along the front of a crack that grows freely. Once it is through, it goes on as `FemK` has it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from typing import Any

import numpy as np

from weldk.case.case import Case, crack_of
from weldk.case.loading import Loading
from weldk.core.messages import caution, say
from weldk.core.scope import keys
from weldk.core.types import Floats, Progress, silent
from weldk.cracks.free.free_crack import FreeCrack, GrownCrack
from weldk.cracks.keys import Crack
from weldk.cracks.limits import LONGEST_FRACTION
from weldk.cracks.state import LEAVING_TOE, PENETRATION, CrackState
from weldk.cracks.through.through_state import ThroughState
from weldk.fatigue.law import pieces_of
from weldk.fatigue.spectrum import Rate, Spectrum, mean_rate
from weldk.geometry.crack_surface import CrackSurface
from weldk.geometry.fourier_front import FourierFront, half_sizes
from weldk.growth.free.advance import APPLIED, DEAD, ENDS, INCLINATION, RESIDUAL, STEEPEST, FrontState, Rules
from weldk.growth.free.cycles import follow
from weldk.growth.free.front_history import Bounds, FrontHistory
from weldk.growth.free.shape import leaving_toe
from weldk.growth.front_k import LoadedFront, in_first_mode
from weldk.growth.history import UNSOLVED, GrowthHistory, GrowthLimits
from weldk.growth.integration import grow
from weldk.growth.limits import shape_rate
from weldk.growth.sources.fem import SPACING, FemK
from weldk.growth.sources.steps import Steps

_ROUND_THE_CORNER = np.array([-0.2, 0.0, 0.2, 0.42, 0.7, 1.1])  # legs beyond the straight toe
_LARGE_STEP_ERROR = 0.05


class FreeK(FemK):
    accepts = FemK.accepts.and_also(keys(crack="front")).without(keys(weld="groove_depth"))
    interpolated = ThroughState
    assumptions = (
        say("Our rule: a free front meets the plate's face at a right angle, and its ends never go under the weld."),
        say("Each point of it grows by Richard's equivalent K, and turns toward the largest tangential stress."),
    )

    def __init__(self, case: Case, loading: Loading, fg: object = None, progress: Progress = silent) -> None:
        super().__init__(case, loading, fg, progress)
        self._front_histories: dict[tuple[float, ...], FrontHistory] = {}
        self._rates: tuple[Rate, ...] = (shape_rate(case.law),)
        self._free_solves = 0

    @property
    def solves(self) -> int:
        return super().solves + self._free_solves

    def resume_from(self, folder: "str | PathLike[str]") -> None:
        self.steps = Steps(folder)

    def prepare(self, spectrum: Spectrum, all_limits: list[GrowthLimits], spacing: float = SPACING) -> None:
        self._rates = mean_rate(self._case.law, spectrum), *self._rates
        super().prepare(spectrum, all_limits, spacing)
        if not all_limits[0].goes_through:
            self.effort = replace(self.effort, interpolation_error=None)

    def grow(self, rate: Rate, limits: GrowthLimits) -> GrowthHistory:
        if isinstance(limits.start, self.interpolated):
            return grow(self, rate, limits)
        history = follow(self._front_history(limits), rate, limits)
        if (leaving := leaving_toe(self._joint, history)) is not None:
            history.milestones[LEAVING_TOE] = float(np.interp(leaving, np.arange(len(history.cycles)), history.cycles))
        if history.stopped_by != PENETRATION or not limits.goes_through:
            return history
        last = history.sizes[-1]
        rest = grow(self, rate, replace(limits, start=ThroughState(limits.thickness, last.half_length, last.offset)))
        cycles = np.append(history.cycles, history.cycles[-1] + rest.cycles)
        return GrowthHistory(cycles, history.sizes + rest.sizes, history.milestones, rest.stopped_by, history.fronts)

    def _front_history(self, limits: GrowthLimits) -> FrontHistory:
        sizes = tuple(limits.start.sizes)
        if sizes not in self._front_histories:
            joint = self._joint
            longest = (limits.leaving_half_length or 0.0) if limits.shape == "coalescing" else 0.0
            x, y, _ = joint.toe_line().T
            side = y[x >= 0].max()
            bends = (
                np.unique(np.outer([-1, 1], side + (y.max() - side) * _ROUND_THE_CORNER)) if x.any() else np.empty(0)
            )
            bounds = Bounds(
                self._deepest_solved, limits.penetration_depth, joint.available_thickness, self._too_long, bends
            )
            self._front_histories[sizes] = FrontHistory(
                self._first_outline(limits.start.at_start(limits)),
                math.radians(self._crack.inclination),
                self._solve_front,
                Rules(self._rates, joint.toe_at, longest, self._has_unlike_ends),
                bounds,
                self._case.growth.step,
            )
        return self._front_histories[sizes]

    def _first_outline(self, start: CrackState) -> FourierFront:
        if isinstance(crack := crack_of(self._case), FreeCrack):
            return crack.outline()
        return FourierFront.ellipse(start.depth, start.half_length, start.offset)

    def _too_long(self, size: CrackState) -> float:
        return size.half_length / (LONGEST_FRACTION * max(self._joint.room_across(size.offset), 1e-9)) - 1

    def _solve_front(self, outline: FourierFront, surface: CrackSurface) -> Floats:
        half_length, depth = half_sizes(outline.stations())
        crack = self._crack
        offset = float(outline.stations().real.max()) - half_length if self._has_unlike_ends else 0.0
        sizes: dict[str, Any] = {
            "depth": round(depth, 6),
            "half_length": round(half_length, 6),
            "offset": round(offset, 6),
        }
        grown = GrownCrack(Crack(**sizes, sides=crack.sides, ends=crack.ends), outline, surface, self._has_unlike_ends)
        ((found, dead),) = self._solve([grown])
        self._free_solves += 1
        rows = np.array([found.applied[0], found.residual, dead[0], found.kink])
        return np.hstack([rows, rows[:, -2:0:-1]])

    def _state_at(self, size: CrackState) -> FrontState | None:
        """The fields are those between the two fronts that are nearest in size. A smaller crack has the first's."""
        found = []
        sizes = size.sizes
        for front_history in () if isinstance(size, self.interpolated) else self._front_histories.values():
            logs = np.log([state.size.sizes for state in front_history.states])
            index = np.interp(
                math.log(size.depth * size.half_length), np.maximum.accumulate(logs.sum(axis=1)), np.arange(len(logs))
            )
            one = front_history.states[int(index)]
            other = front_history.states[math.ceil(index)]
            state = replace(one, fields=one.fields + index % 1 * (other.fields - one.fields))
            found.append((np.abs(logs[int(index)] - np.log(sizes)).sum(), state))
        return min(found, key=lambda pair: pair[0])[1] if found else None

    def along_front(self, size: CrackState) -> LoadedFront:
        if (state := self._state_at(size)) is None:
            return super().along_front(size)
        fields = state.fields[:, : ENDS[1] + 1]
        return LoadedFront(in_first_mode(fields[APPLIED]), in_first_mode(fields[DEAD]), fields[RESIDUAL])

    def at(self, size: CrackState) -> Sequence[float]:
        if (state := self._state_at(size)) is None:
            return super().at(size)
        deepest, plus, minus = np.abs(state.fields[APPLIED, [state.nodes.imag.argmax(), *ENDS]]).tolist()
        return deepest, plus, minus

    def growth_rates(self, size: CrackState, rates: Sequence[Rate], limits: GrowthLimits) -> Floats:
        if (state := self._state_at(size)) is None:
            return super().growth_rates(size, rates, limits)
        return np.array([state.area_rate(rate) / state.area for rate in rates])

    def step_error(self, history: GrowthHistory) -> float | None:
        """Of the cycles as a surface crack. A line between two solves errs on average by 1/6 of the deviation."""
        if not history.fronts or not (total := history.cycles[len(history.fronts) - 1]):
            return None
        deviations = next(
            front_history
            for front_history in self._front_histories.values()
            if front_history.states[0].size == history.sizes[0]
        ).deviations
        taken = np.diff(history.cycles[: len(history.fronts)])
        return float(pieces_of(self._case.law)[0].exponent * taken @ deviations[1 : len(history.fronts)] / total / 6)

    def warnings_about(self, history: GrowthHistory) -> list[str]:
        warnings = super().warnings_about(history)
        states = [state for size in history.sizes if (state := self._state_at(size))]
        if history.stopped_by == UNSOLVED:
            warnings.append(
                caution(
                    "growth-unsolved",
                    "Growth stopped at a = {depth:.3g} mm, b = {half_length:.3g} mm, because no further front could be "
                    "solved ({reason}). All results are up to there, and the life is longer than they say. Try another "
                    "growth.step, or growth.method = 'fem'.",
                    depth=history.depth[-1],
                    half_length=history.half_length[-1],
                    reason=next(
                        (
                            front_history.failure
                            for front_history in self._front_histories.values()
                            if front_history.failure
                        ),
                        "",
                    ),
                )
            )
        if any(np.mean(np.abs(state.fields[INCLINATION]) > 0.99 * STEEPEST) > 0.25 for state in states):
            warnings.append(
                caution(
                    "turn-limited",
                    "Much of the front would turn more than 55° out of the toe's plane, and was held at that.",
                )
            )
        if (error := self.step_error(history) or 0) > _LARGE_STEP_ERROR:
            warnings.append(
                caution(
                    "step-error",
                    "The steps may leave an error of {error:.1%} in the life. Use a smaller growth.step.",
                    error=error,
                )
            )
        return warnings
