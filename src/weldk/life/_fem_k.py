"""K from cracked models, solved at a few sizes along the crack's path and interpolated between them.

What is interpolated is K ÷ the JSSC K of the same joint under tension. That ratio changes slowly, and
it lends the JSSC formulas' response to a change of shape to the sizes beside the path. It is no fitted
factor: at every solved size, K is that of the cracked model.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import ClassVar

import numpy as np

from weldk._errors import AnalysisError, InputError
from weldk._messages import caution, code_of, say
from weldk._process import side_by_side
from weldk._types import Floats, Progress, silent
from weldk.analysis._case import Case, body_of, stresses_of, unit_load
from weldk.analysis._faces import face_warnings, loaded_model, own_stress
from weldk.analysis._limits import load_warnings, other_face_warnings, twin_warnings
from weldk.fatigue._advance import NO_CLOSURE
from weldk.fatigue._growth import Path, Plan, Size
from weldk.fatigue._spectrum import Rate, Spectrum, mean_rate
from weldk.geometry._crack import ASPECT_RANGE, Crack
from weldk.joints._body import DEEPEST_SHARE, LONGEST_FRACTION
from weldk.kextract._handbook import jssc_surface_crack, jssc_through_crack
from weldk.life._jssc_k import ReferenceK
from weldk.life._kriging import Place, Ratios
from weldk.life._plan import shape_rate
from weldk.life._solved_crack import DEEPEST, DEGREES, STATIONS, SolvedCrack
from weldk.life._source import KSource, beyond_solved_warning, other_face_grown_warning, residual_on_faces
from weldk.life._steps import Steps
from weldk.mesh._meshers import start_meshers

SPACING = 0.42  # between solved sizes, in the logarithmic coordinates of `_place`
_INTERPOLATION_TOLERANCE = 0.03
_MOST_SOLVES, _AT_ONCE = 200, 2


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
    """The case's crack gives the sides, the ends and the inclination."""

    interpolated: ClassVar[tuple[bool, ...]] = (False, True)  # surface cracks, and through cracks

    def __init__(self, case: Case, fg: object = None, progress: Progress = silent) -> None:
        if fg is not None:
            raise InputError("growth.method = 'fem' solves its own models, and takes no Fg table")
        assert case.crack is not None
        self._case, self._crack, self._body, self._progress = case, case.crack, body_of(case), progress
        start_meshers(_AT_ONCE)
        self._reference = ReferenceK(case, progress)
        self.fg, self.effort = self._reference.fg, self._reference.effort
        self._load = unit_load(case.load)
        self._faces = residual_on_faces(case), own_stress(case)
        # Of two equal cracks, the one with more stress is the one that fails.
        self._grows_other_face = self._load.bending < 0 and self._body.crack_sides == 2 and not case.own_stress
        if self._grows_other_face:
            self._load = replace(self._load, bending=-self._load.bending)
        self._deepest_solved = DEEPEST_SHARE * self._body.available_thickness
        self._has_unlike_ends = self._body.has_whole_width(tuple(stresses_of(case.load)))
        # Surface cracks under False, through cracks under True. Their columns are those of a `SolvedCrack`.
        self._ratios = {
            through: Ratios.through(np.empty((0, 4)), np.empty((0, 4 + 2 * STATIONS * (1 + through))))
            for through in (False, True)
        }
        self._warnings = {code_of(note): note for note in self._reference.notes}  # one of each kind
        self.steps = Steps(None)
        self._by_largest = False  # whether both points grow by the largest K of the front

    @property
    def solves(self) -> int:
        return sum(len(ratios.places) for ratios in self._ratios.values())

    @property
    def accuracy_warnings(self) -> list[str]:
        return list(self._warnings.values())

    def at(self, size: Size) -> tuple[float, float, float]:
        deepest, plus, minus, largest = self._at_four_points(size)
        if self._by_largest and not size.is_through:
            return largest, largest, largest
        return deepest, plus, minus if self._has_unlike_ends else plus

    def residual_at(self, size: Size) -> tuple[float, float, float]:
        """Where the front grows as one, the largest along it. A point that the load closes gets no credit."""
        applied, residual = self.along_front(size)
        residual = np.where(applied < 0, NO_CLOSURE, residual)
        if size.is_through:
            plus, minus = float(residual[:STATIONS].max()), float(residual[STATIONS:].max())
            return max(plus, minus), plus, minus if self._has_unlike_ends else plus
        ends = 0, -1 if self._has_unlike_ends else 0
        deepest, plus, minus = residual[[int(residual.argmax())] * 3 if self._by_largest else [DEEPEST, *ends]].tolist()
        return deepest, plus, minus

    def along_front(self, size: Size) -> tuple[Floats, Floats]:
        """The K of a nominal 1 MPa and the residual K, at the stations of a `SolvedCrack`."""
        applied, residual = (self._ratios[size.is_through](self._place(size))[4:] * self._units(size)).reshape(2, -1)
        return applied, residual

    def _at_four_points(self, size: Size) -> tuple[float, float, float, float]:
        """At the deepest point and both ends, and the largest."""
        on_deepest, on_plus, on_minus, on_largest = map(
            abs, self._ratios[size.is_through](self._place(size))[:4].tolist()
        )
        deepest, surface = self._reference_k(size)
        if size.is_through:
            on_deepest = max(on_plus, on_minus)
        return deepest * on_deepest, surface * on_plus, surface * on_minus, deepest * on_largest

    def _reference_k(self, size: Size, with_fg: bool = True) -> tuple[float, float]:
        """No crack is solved in the last of the ligament. There K rises as 1/√ligament, its steepest course."""
        if size.is_through:
            k = self._reference.through_crack(size.b) if with_fg else jssc_through_crack(size.b, self._body.width)
            return k, k
        available, within = self._body.available_thickness, min(size.a, self._deepest_solved)
        if with_fg:
            deepest, surface = self._reference.surface_crack(within, size.b)
        else:
            deepest, surface = jssc_surface_crack(within, max(within, size.b), self._body.thickness, self._body.width)
        deepest *= math.sqrt((available - within) / max(available - size.a, 1e-3 * available))
        return deepest, surface * math.sqrt(size.a / within)

    def _units(self, size: Size) -> Floats:
        """What the applied and the residual K along the front are divided by. The weld does not raise the second."""
        inward = np.tile(np.sin(np.radians(DEGREES)) ** 2, 1 + size.is_through)
        pairs = self._reference_k(size), self._reference_k(size, with_fg=False)
        return np.concatenate([surface + (deepest - surface) * inward for deepest, surface in pairs])

    def prepare(self, spectrum: Spectrum, plans: list[Plan], spacing: float = SPACING) -> None:
        rate = mean_rate(self._case.law, spectrum, self._case.load.minimum)
        errors = [self._settle(rate, plan, spacing) for plan in plans]
        self.effort = replace(self.effort, interpolation_error=errors[0])
        path = self.grow(rate, plans[0])
        may_grow_on = path.life is None and not (math.isnan(path.depth[-1]) or path.fronts or self._by_largest)
        if may_grow_on and self._grows_between_the_points(path.sizes[-1], rate):
            self._by_largest = True
            self.prepare(spectrum, plans, spacing)

    def _grows_between_the_points(self, size: Size, rate: Rate) -> bool:
        if self._case.law.closure == "none":
            *at_points, largest = self._at_four_points(size)
            return largest > 1.001 * max(at_points) and rate(largest) > 0
        return any(rate(0.999 * abs(k), residual) > 0 for k, residual in zip(*self.along_front(size), strict=True))

    def warnings_about(self, path: Path) -> list[str]:
        warnings, error = self.accuracy_warnings, self.effort.interpolation_error or 0
        last = path.sizes[-1]
        warnings += twin_warnings(self._body, None if last.is_through else last.a, last.b)
        warnings += load_warnings(self._body, self._case.load) + face_warnings(self._case, self._faces[1])
        if self._load.shear and any(size.is_through in self.interpolated for size in path.sizes):
            warnings.append(
                caution(
                    "grown-by-mixed-k",
                    "Under shear a real crack turns. This one stays flat, and grows by a K that includes the shear's "
                    "modes II and III.",
                )
            )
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
            warnings.append(other_face_grown_warning())
        if np.any(path.depth > 1.0001 * self._deepest_solved):
            warnings.append(beyond_solved_warning(self._deepest_solved))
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
            return self.grow(shape_rate(self._case.law), plan)

        def own_path() -> Path:
            return self.grow(rate, plan)

        for _ in range(3):
            # The sizes on the common path serve every stress range, and are solved only once.
            self.cover(common_path, spacing)
            self.cover(own_path, 1.3 * spacing)
            error = self._interpolation_error(own_path)
            if error <= _INTERPOLATION_TOLERANCE:
                break
            spacing *= 0.6
        return error

    def _place(self, size: Size) -> Place:
        """Coordinates in which the ratio changes about evenly; they stretch as a ligament closes."""
        deep = aside = near_edge = 0.0
        if not size.is_through:
            a = min(size.a, self._deepest_solved)
            deep = math.log(a) - 0.7 * math.log(1 - a / self._body.available_thickness)
        if self._has_unlike_ends:
            aside = math.asinh(size.offset / (size.b + self._body.weld_reach))
            near_edge = -0.5 * math.log(
                1 - min(size.b / max(self._body.room_across(size.offset), 1e-9), LONGEST_FRACTION)
            )
        return deep, math.log(size.b), aside, near_edge

    def cover(self, path_of: Callable[[], Path], spacing: float) -> None:
        """Solve along the path until all of it is near a solved size. Each solve moves the path a little."""
        while sizes := self._next_sizes(path_of(), spacing):
            if self.solves >= _MOST_SOLVES:
                raise AnalysisError("the crack's path did not settle in {count} cracked solves", count=_MOST_SOLVES)
            self._add(sizes)

    def _next_sizes(self, path: Path, spacing: float) -> list[Size]:
        """Those to solve at once. Their number is the same on every machine, and so is the life."""
        chosen: list[Size] = []
        for through in self.interpolated:
            ratios = self._ratios[through]
            sizes = [size for size in path.sizes if size.is_through == through]
            places = np.array([self._place(size) for size in sizes])
            gaps = np.array([ratios.distances(tuple(place)).min(initial=np.inf) for place in places]) / spacing
            while sizes and len(chosen) < _AT_ONCE and (index := _widest_gap(gaps)) is not None:
                chosen.append(sizes[index])
                gaps = np.minimum(gaps, np.linalg.norm(places - places[index], axis=1) / spacing)
            if chosen:
                break
        return chosen

    def _solve(self, cracks: Sequence[Crack]) -> list[SolvedCrack]:
        for number, crack in enumerate(cracks, start=self.solves + 1):
            size = ("" if crack.through else f"a = {crack.depth:.3g} mm, ") + f"b = {crack.half_length:.3g} mm"
            self._progress(say("Solving crack {number}: {size}", number=number, size=size))
        models = [loaded_model(replace(self._case, crack=crack), *self._faces) for crack in cracks]
        solved = side_by_side([partial(self.steps.solved, model, self._load) for model in models])
        for warning in (warning for found in solved for warning in found.warnings):
            self._warnings.setdefault(code_of(warning), warning)
        return solved

    def _add(self, sizes: list[Size]) -> None:
        cracks = [self._crack_of(size) for size in sizes]
        for wanted, crack, found in zip(sizes, cracks, self._solve(cracks), strict=True):
            actual = Size(crack.depth or math.nan, crack.half_length)
            deepest, surface = self._reference_k(actual)
            units = np.append([deepest, surface, surface, deepest], self._units(actual))
            ratios = np.concatenate([found.ranges, found.applied, found.residual]) / units
            self._ratios[crack.through] = self._ratios[crack.through].with_sample(self._place(wanted), ratios)

    def _crack_of(self, size: Size) -> Crack:
        """The nearest that can be solved."""
        b = min(size.b, LONGEST_FRACTION * self._body.room_across(size.offset))
        if size.is_through:
            return Crack(half_length=b, through=True, offset=size.offset, ends=self._crack.ends)
        a = min(size.a, self._deepest_solved)
        b = min(max(b, a / ASPECT_RANGE[1]), a / ASPECT_RANGE[0])
        return replace(self._crack, depth=a, half_length=b, offset=size.offset)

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
