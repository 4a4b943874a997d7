"""K from cracked models, solved at a few sizes along the crack's path and interpolated between them.

What is interpolated is K ÷ the JSSC K of the same joint under tension. That ratio changes slowly, and
it lends the JSSC formulas' response to a change of shape to the sizes beside the path. It is no fitted
factor: at every solved size, K is that of the cracked model.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import ClassVar

import numpy as np

from weldk.analysis.cautions import load_warnings, shielding_warnings
from weldk.analysis.faces import face_warnings, loaded_model, own_stress
from weldk.analysis.model import Model
from weldk.analysis.scopes import SOLID
from weldk.case.case import Case, joint_of
from weldk.case.loading import Loading
from weldk.core.errors import AnalysisError, InputError
from weldk.core.messages import Message, caution, code_of, say
from weldk.core.process import side_by_side
from weldk.core.types import Floats, Progress, silent
from weldk.cracks.limits import DEEPEST_SHARE, LONGEST_FRACTION
from weldk.cracks.model import CrackModel, model_of
from weldk.cracks.state import STATIONS, CrackState
from weldk.fatigue.spectrum import Rate, Spectrum, mean_rate
from weldk.geometry.gmsh_process import start_meshers
from weldk.growth.front_k import MODES, LoadedFront
from weldk.growth.history import GrowthHistory, GrowthLimits, PointK
from weldk.growth.limits import shape_rate
from weldk.growth.sources.jssc import ReferenceK
from weldk.growth.sources.kriging import Kriging, Place
from weldk.growth.sources.solved_crack import SolvedCrack
from weldk.growth.sources.source import OF_GROWTH, KSource, beyond_solved_warning, residual_on_faces
from weldk.growth.sources.steps import Steps
from weldk.joints.cracked_joint import CrackedJoint

SPACING = 0.42  # between solved sizes, in the logarithmic coordinates of `_place`
OFF_THE_COMMON_PATH = 1.3  # times the spacing, for a path that is near one which is solved already
_REFINEMENTS = 3
_FINER = 0.6  # times the spacing, at each refinement
# How far in spacings the start, any point between, and the end may be from a solved size.
_START_GAP = 0.5
_INNER_GAP = 0.75
_END_GAP = 0.3
_INTERPOLATION_TOLERANCE = 0.03
_MOST_SOLVES = 200
_AT_ONCE = 2


def _ratios_before_any(size: CrackState) -> Floats:
    """The rows are the live load's modes, the dead load's modes, and the residual K. At first K is the handbook's."""
    return np.repeat([1.0, 0, 0, 0, 0, 0, 1], STATIONS * size.front_count)


def _with_advice_for_a_life(warning: str) -> str:
    """A life takes no mesh.tolerance."""
    if not isinstance(warning, Message) or "spread" not in warning.values:
        return warning
    spread = warning.values["spread"]
    if warning.code == "domain-spread":
        return caution(
            "domain-spread",
            "K differs by {spread:.1%} between integration domains. Use a higher mesh.quality.",
            spread=spread,
        )
    return caution(
        "method-spread", "K differs by {spread:.1%} between the two methods. Use a higher mesh.quality.", spread=spread
    )


def _widest_gap(gaps: Floats) -> int | None:
    """Where to solve next, from each point's distance to a solved size, in spacings."""
    if gaps[0] > _START_GAP:
        return 0
    if gaps.max() > 1:
        return int(np.argmax(gaps > 1))
    if gaps.max() > _INNER_GAP:
        return int(gaps.argmax())
    return -1 if gaps[-1] > _END_GAP else None


class FemK(KSource):
    """The case's crack gives the sides, the ends and the inclination."""

    accepts = SOLID.and_also(OF_GROWTH)
    solves_cracks = True
    interpolated: ClassVar[type] = CrackState  # the crack models for which it interpolates

    def __init__(self, case: Case, loading: Loading, fg: object = None, progress: Progress = silent) -> None:
        if fg is not None:
            raise InputError("growth.method = 'fem' solves its own models, and takes no Fg table")
        assert case.crack is not None
        self._case = case
        self._crack = case.crack
        self._joint = joint_of(case)
        self._progress = progress
        self._loading = loading
        start_meshers(_AT_ONCE)
        self._reference = ReferenceK(case, loading, None, progress)
        self.fg = self._reference.fg
        self.effort = self._reference.effort
        self._faces = residual_on_faces(case), own_stress(case)
        self._deepest_solved = DEEPEST_SHARE * self._joint.available_thickness
        self._has_unlike_ends = self._joint.lacks_y_symmetry(loading.unit_loads)
        self._largest_range = max(loading.spectrum.ranges)
        self._ratios: dict[type[CrackState], Kriging] = {}
        self._warnings = {code_of(note): note for note in self._reference.notes}  # one of each kind
        self.steps = Steps(None)
        self._by_largest = False  # whether all points grow by the largest K of the front

    @property
    def solves(self) -> int:
        return sum(len(ratios.places) for ratios in self._ratios.values())

    @property
    def accuracy_warnings(self) -> list[str]:
        return [_with_advice_for_a_life(warning) for warning in self._warnings.values()]

    def _ratios_of(self, size: CrackState) -> Kriging:
        """Each crack model has its own."""
        if type(size) not in self._ratios:
            self._ratios[type(size)] = Kriging.before_any(_ratios_before_any(size))
        return self._ratios[type(size)]

    def at(self, size: CrackState) -> Sequence[float]:
        ranges = self.along_front(size).ranges
        return [float(ranges[stations].max()) for stations in self._stations(size)]

    def closure_at(self, size: CrackState) -> Sequence[PointK]:
        front = self.along_front(size)
        return [front.fastest(self._largest_range, stations) for stations in self._stations(size)]

    def _stations(self, size: CrackState) -> list[slice]:
        """Those whose largest K drives each control point."""
        points = size.control_points
        if self._by_largest and not size.grows_by_largest_k:
            return [slice(None)] * len(points)
        if self._has_unlike_ends:
            return [point.stations for point in points]
        return [(point if point.mirror_of is None else points[point.mirror_of]).stations for point in points]

    def along_front(self, size: CrackState) -> LoadedFront:
        """At the stations of a `SolvedCrack`."""
        units = self._units(size)
        k = self._ratios_of(size)(self._place(size)).reshape(units.shape) * units
        return LoadedFront(k[:MODES], k[MODES:-1], k[-1])

    def _units(self, size: CrackState) -> Floats:
        """What each row of K along the front is divided by. The weld does not raise the last, the residual K."""
        within, factors = size.short_of_the_ligament(self._joint)

        def along_front(k: Sequence[float]) -> Floats:
            return size.along_stations([one * factor for one, factor in zip(k, factors, strict=True)])

        applied = along_front(self._reference.at(within))
        residual = along_front(within.handbook_k(self._joint.thickness, self._joint.width))
        return np.array([applied] * (2 * MODES) + [residual])

    def prepare(self, spectrum: Spectrum, all_limits: list[GrowthLimits], spacing: float = SPACING) -> None:
        rate = mean_rate(self._case.law, spectrum)
        errors = [self._settle(rate, limits, spacing) for limits in all_limits]
        self.effort = replace(self.effort, interpolation_error=errors[0])
        history = self.grow(rate, all_limits[0])
        may_grow_on = history.life is None and not (
            history.sizes[-1].grows_by_largest_k or history.fronts or self._by_largest
        )
        if may_grow_on and self._grows_between_the_points(history.sizes[-1], rate):
            self._by_largest = True
            self.prepare(spectrum, all_limits, spacing)

    def _grows_between_the_points(self, size: CrackState, rate: Rate) -> bool:
        k, steady, opening = self.along_front(size).fastest(self._largest_range)
        if self._case.law.closure == "none":
            k = float(self.along_front(size).ranges.max())
        return rate(0.999 * k, steady, opening) > 0

    def warnings_about(self, history: GrowthHistory) -> list[str]:
        warnings = self.accuracy_warnings
        error = self.effort.interpolation_error or 0
        last = history.sizes[-1]
        warnings += shielding_warnings(self._joint, last.front_depth, last.half_length)
        warnings += load_warnings(self._joint, self._case.load) + face_warnings(self._case, self._faces[1])
        if self._loading.live.get("shear") and any(isinstance(size, self.interpolated) for size in history.sizes):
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
        if history.deepest_front > 1.0001 * self._deepest_solved:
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

    def _settle(self, rate: Rate, limits: GrowthLimits, spacing: float) -> float:
        """Solve the sizes that this life needs, and return its interpolation error."""

        def common_history() -> GrowthHistory:
            return self.grow(shape_rate(self._case.law), limits)

        def own_history() -> GrowthHistory:
            return self.grow(rate, limits)

        for _ in range(_REFINEMENTS):
            # The sizes on the common path serve every stress range, and are solved only once.
            self.cover(common_history, spacing)
            self.cover(own_history, OFF_THE_COMMON_PATH * spacing)
            error = self._interpolation_error(own_history)
            if error <= _INTERPOLATION_TOLERANCE:
                break
            spacing *= _FINER
        return error

    def _place(self, size: CrackState) -> Place:
        """Coordinates in which the ratio changes about evenly; they stretch as a ligament closes."""
        aside = near_edge = 0.0
        if self._has_unlike_ends:
            aside = math.asinh(size.offset / (size.half_length + self._joint.weld_reach))
            near_edge = -0.5 * math.log(
                1 - min(size.half_length / max(self._joint.room_across(size.offset), 1e-9), LONGEST_FRACTION)
            )
        return size.depth_coordinate(self._joint), math.log(size.half_length), aside, near_edge

    def cover(self, history_of: Callable[[], GrowthHistory], spacing: float) -> None:
        """Solve along the path until all of it is near a solved size. Each solve moves the path a little."""
        while sizes := self._next_sizes(history_of(), spacing):
            if self.solves >= _MOST_SOLVES:
                raise AnalysisError("the crack's path did not settle in {count} cracked solves", count=_MOST_SOLVES)
            self._add(sizes)

    def _next_sizes(self, history: GrowthHistory, spacing: float) -> list[CrackState]:
        """Those to solve at once. Their number is the same on every machine, and so is the life."""
        chosen: list[CrackState] = []
        for _, of_one_model in groupby((size for size in history.sizes if isinstance(size, self.interpolated)), type):
            sizes = list(of_one_model)
            ratios = self._ratios_of(sizes[0])
            places = np.array([self._place(size) for size in sizes])
            gaps = np.array([ratios.distances(tuple(place)).min(initial=np.inf) for place in places]) / spacing
            while len(chosen) < _AT_ONCE and (index := _widest_gap(gaps)) is not None:
                chosen.append(sizes[index])
                gaps = np.minimum(gaps, np.linalg.norm(places - places[index], axis=1) / spacing)
            if chosen:
                break
        return chosen

    def _solve(self, cracks: Sequence[CrackModel]) -> list[tuple[SolvedCrack, Floats]]:
        """Each under the live load, and its K (mode, station) under the dead load."""
        for number, crack in enumerate(cracks, start=self.solves + 1):
            depth = "" if crack.front_depth is None else f"a = {crack.front_depth:.3g} mm, "
            size = f"{depth}b = {crack.half_length:.3g} mm"
            self._progress(say("Solving crack {number}: {size}", number=number, size=size))
        loads = self._loading.unit_loads
        models = [loaded_model(self._case, *self._faces, loads=loads, crack=crack) for crack in cracks]
        solved = side_by_side([partial(self._under_both_loads, model) for model in models])
        for warning in (warning for found, _ in solved for warning in found.warnings):
            self._warnings.setdefault(code_of(warning), warning)
        return solved

    def _under_both_loads(self, model: Model[CrackedJoint]) -> tuple[SolvedCrack, Floats]:
        loading = self._loading
        found = self.steps.solved(model, loading.live)
        if loading.has_one_mix:
            return found, loading.minimum * found.applied
        return found, self.steps.solved(model, loading.under(0)).applied

    def _add(self, sizes: list[CrackState]) -> None:
        solvable = [size.solvable(self._joint) for size in sizes]
        solved = self._solve([model_of(size.as_keys(self._crack)) for size in solvable])
        for wanted, actual, (found, dead) in zip(sizes, solvable, solved, strict=True):
            ratios = (np.vstack([found.applied, dead, found.residual]) / self._units(actual)).ravel()
            self._ratios[type(wanted)] = self._ratios_of(wanted).with_sample(self._place(wanted), ratios)

    def _interpolation_error(self, history_of: Callable[[], GrowthHistory]) -> float:
        """How much the cycles change when half of the solves are left out: a bound on the safe side."""
        whole = history_of()
        ratios = self._ratios
        self._ratios = {model: known.thinned() for model, known in ratios.items()}
        try:
            thinned = history_of()
        finally:
            self._ratios = ratios
        if whole.life and thinned.life:
            return abs(thinned.life / whole.life - 1)
        return 0.0 if whole.life == thinned.life else 1.0
