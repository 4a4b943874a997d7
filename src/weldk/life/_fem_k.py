"""K from cracked models, solved at a few sizes along the crack's path and interpolated between them.

What is interpolated is K ÷ the JSSC K of the same joint under tension. That ratio changes slowly, and
it lends the JSSC formulas' response to a change of shape to the sizes beside the path. It is no fitted
factor: at every solved size, K is that of the cracked model.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from weldk._errors import AnalysisError, InputError
from weldk._messages import caution, code_of, say
from weldk._process import side_by_side
from weldk._types import Floats, Progress, silent
from weldk.analysis._case import Case, Load, body_of, cracked_model, unit_load
from weldk.analysis._cracked import accuracy_warnings, front_k
from weldk.analysis._limits import DEEPEST_SHARE, other_face_warnings
from weldk.analysis._model import Model, solved
from weldk.analysis._workspace import kept
from weldk.fatigue._growth import Path, Plan, grow
from weldk.fatigue._spectrum import Rate, Spectrum, mean_rate
from weldk.geometry._crack import ASPECT_RANGE, Crack
from weldk.joints._body import LONGEST_FRACTION, Body
from weldk.life._jssc_k import FormulaK
from weldk.life._kriging import Place, Ratios
from weldk.life._plan import shape_rate
from weldk.life._source import KSource
from weldk.mesh._generate import fallback_warnings

SPACING = 0.42  # between solved sizes, in the logarithmic coordinates of `_place`
_INTERPOLATION_TOLERANCE = 0.03
_MOST_SOLVES, _AT_ONCE = 200, 2
Size = tuple[float, float]  # a and b in mm; a through crack's a is NaN


def _solve(model: Model[Body], load: Load) -> tuple[float, float, float, tuple[str, ...]]:
    """ΔK at the deepest point, at the surface, and the largest along the front.

    A K below zero has a range as well, and with no closure in the model all of it drives the crack. A through crack
    grows as a whole by its largest, since a mean would let bending cancel.
    """
    solution = solved(model)
    front = front_k(model, solution, load)
    k, warnings = np.abs(front.k[:, 0]), (*accuracy_warnings(front), *fallback_warnings(solution.mesh))
    if model.body.crack and model.body.crack.through:
        return float(k.max()), float(k.max()), float(k.max()), warnings
    return float(k[front.deepest]), float(k[0]), float(k.max()), warnings


def _widest_gap(gaps: Floats) -> int | None:
    """Where to solve next, from each point's distance to a solved size, in spacings."""
    if gaps[0] > 0.5:
        return 0
    if gaps.max() > 1:
        return int(np.argmax(gaps > 1))
    if gaps.max() > 0.75:
        return int(gaps.argmax())
    return -1 if gaps[-1] > 0.3 else None


class FemK(KSource):
    """The case's crack gives the sides and the inclination."""

    def __init__(self, case: Case, fg: object = None, progress: Progress = silent) -> None:
        if fg is not None:
            raise InputError("growth.method = 'fem' solves its own models, and takes no profiles or Fg table")
        assert case.crack is not None
        self._case, self._crack, self._body, self._progress = case, case.crack, body_of(case), progress
        self._reference = FormulaK(case, None, progress)
        self.fg, self.effort = self._reference.fg, self._reference.effort
        self._load = unit_load(case.load)
        # Of two equal cracks, the one with more stress is the one that fails.
        self._grows_other_face = self._load.bending < 0 and self._body.crack_sides == 2
        if self._grows_other_face:
            self._load = replace(self._load, bending=-self._load.bending)
        self._deepest_solved = DEEPEST_SHARE * self._body.available_thickness
        # Surface cracks under False, through cracks under True.
        self._ratios = dict.fromkeys((False, True), Ratios.through(np.empty((0, 2)), np.empty((0, 3))))
        self._warnings = {code_of(note): note for note in self._reference.notes}  # one of each kind
        self._by_largest = False  # whether both points grow by the largest K of the front

    @property
    def solves(self) -> int:
        return sum(len(ratios.places) for ratios in self._ratios.values())

    def surface_crack(self, a: float, b: float) -> tuple[float, float]:
        deepest, surface, largest = self._at_three_points(a, b)
        return (largest, largest) if self._by_largest else (deepest, surface)

    def _at_three_points(self, a: float, b: float) -> tuple[float, float, float]:
        """At the deepest point and the surface, and the largest.

        No crack is solved in the last of the ligament. There K rises as 1/√ligament, its steepest course.
        """
        available, within = self._body.available_thickness, min(a, self._deepest_solved)
        rise = math.sqrt((available - within) / max(available - a, 1e-3 * available))
        deepest, surface = self._reference.surface_crack(within, b)
        on_deepest, on_surface, on_largest = map(abs, self._ratios[False](self._place(a, b)))
        return deepest * on_deepest * rise, surface * on_surface * math.sqrt(a / within), deepest * on_largest * rise

    def through_crack(self, b: float) -> float:
        return self._reference.through_crack(b) * self._ratios[True](self._place(math.nan, b))[0]

    def prepare(self, spectrum: Spectrum, plans: list[Plan], spacing: float = SPACING) -> None:
        rate = mean_rate(self._case.law, spectrum)
        errors = [self._settle(rate, plan, spacing) for plan in plans]
        self.effort = replace(self.effort, cracked_solves=self.solves, interpolation_error=errors[0])
        path = grow(self, rate, plans[0])
        if path.life is None and not math.isnan(path.depth[-1]) and not self._by_largest:
            *at_points, largest = self._at_three_points(path.depth[-1], path.half_length[-1])
            if largest > 1.001 * max(at_points) and rate(largest) > 0:
                self._by_largest = True
                self.prepare(spectrum, plans, spacing)

    def warnings_about(self, path: Path) -> list[str]:
        warnings, error = list(self._warnings.values()), self.effort.interpolation_error or 0
        if self._by_largest:
            warnings.append(
                caution(
                    "grown-by-largest-k",
                    "The deepest and the surface point come to rest, but a part of the front between them does not. "
                    "The whole front was grown by its largest K.",
                )
            )
        if not self._grows_other_face:
            warnings += other_face_warnings(self._body, self._case.load)
        elif not self._crack.through:
            warnings.append(
                caution(
                    "other-face-grown", "The other face has the larger stress, so its crack is the one that was grown."
                )
            )
        if np.any(path.depth > 1.0001 * self._deepest_solved):
            warnings.append(
                caution(
                    "k-extrapolated",
                    "Beyond a = {depth:.4g} mm no crack is solved, and K rises as 1/√ligament.",
                    depth=self._deepest_solved,
                )
            )
        if error > _INTERPOLATION_TOLERANCE:
            warnings.append(
                caution(
                    "interpolation",
                    "The life changes by {change:.1%} when half of the cracked solves are left out.",
                    change=error,
                )
            )
        return warnings

    def _settle(self, rate: Rate, plan: Plan, spacing: float) -> float:
        """Solve the sizes that this life needs, and return its interpolation error."""

        def common_path() -> Path:
            return grow(self, shape_rate(self._case.law), plan)

        def own_path() -> Path:
            return grow(self, rate, plan)

        for _ in range(3):
            # The sizes on the common path serve every stress range, and are solved only once.
            self.cover(common_path, spacing)
            self.cover(own_path, 1.3 * spacing)
            error = self._interpolation_error(own_path)
            if error <= _INTERPOLATION_TOLERANCE:
                break
            spacing *= 0.6
        return error

    def _place(self, a: float, b: float) -> Place:
        """Coordinates in which the ratio changes about evenly; they stretch as the ligament closes."""
        if math.isnan(a):
            return 0.0, math.log(b)
        a = min(a, self._deepest_solved)
        return math.log(a) - 0.7 * math.log(1 - a / self._body.available_thickness), math.log(b)

    def cover(self, path_of: Callable[[], Path], spacing: float) -> None:
        """Solve along the path until all of it is near a solved size. Each solve moves the path a little."""
        while sizes := self._next_sizes(path_of(), spacing):
            if self.solves >= _MOST_SOLVES:
                raise AnalysisError("the crack's path did not settle in {count} cracked solves", count=_MOST_SOLVES)
            self._add(sizes)

    def _next_sizes(self, path: Path, spacing: float) -> list[Size]:
        """Those to solve at once. Their number is the same on every machine, and so is the life."""
        chosen: list[Size] = []
        for through, ratios in self._ratios.items():
            stage = np.isnan(path.depth) == through
            sizes = list(zip(path.depth[stage].tolist(), path.half_length[stage].tolist(), strict=True))
            places = np.array([self._place(*size) for size in sizes])
            gaps = np.array([ratios.distances(tuple(place)).min(initial=np.inf) for place in places]) / spacing
            while sizes and len(chosen) < _AT_ONCE and (index := _widest_gap(gaps)) is not None:
                chosen.append(sizes[index])
                gaps = np.minimum(gaps, np.linalg.norm(places - places[index], axis=1) / spacing)
            if chosen:
                break
        return chosen

    def _add(self, sizes: list[Size]) -> None:
        cracks = [self._crack_of(*size) for size in sizes]
        for number, crack in enumerate(cracks, start=self.solves + 1):
            size = ("" if crack.through else f"a = {crack.depth:.3g} mm, ") + f"b = {crack.half_length:.3g} mm"
            self._progress(say("Solving crack {number}: {size}", number=number, size=size))
        models = [cracked_model(replace(self._case, crack=crack)) for crack in cracks]
        solves = [partial(kept, ("growth", model, self._load), partial(_solve, model, self._load)) for model in models]
        for size_of, crack, (*k, warnings) in zip(sizes, cracks, side_by_side(solves), strict=True):
            for warning in warnings:
                self._warnings.setdefault(code_of(warning), warning)
            if crack.depth is None:
                deepest = surface = self._reference.through_crack(crack.half_length)
            else:
                deepest, surface = self._reference.surface_crack(crack.depth, crack.half_length)
            ratios = np.array(k) / [deepest, surface, deepest]
            self._ratios[crack.through] = self._ratios[crack.through].with_sample(self._place(*size_of), ratios)

    def _crack_of(self, a: float, b: float) -> Crack:
        """The nearest that can be solved."""
        b = min(b, LONGEST_FRACTION * self._body.width / 2)
        if math.isnan(a):
            return Crack(half_length=b, through=True)
        a = min(a, self._deepest_solved)
        return replace(self._crack, depth=a, half_length=min(max(b, a / ASPECT_RANGE[1]), a / ASPECT_RANGE[0]))

    def _interpolation_error(self, path_of: Callable[[], Path]) -> float:
        """How much the cycles change when half of the solves are left out: a bound on the safe side."""
        whole, ratios = path_of(), self._ratios
        self._ratios = {through: known.thinned() for through, known in ratios.items()}
        try:
            thinned = path_of()
        finally:
            self._ratios = ratios
        if whole.life and thinned.life:
            return abs(thinned.life / whole.life - 1)
        return 0.0 if whole.life == thinned.life else 1.0
