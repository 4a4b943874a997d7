"""K from cracked models, solved at a few sizes along the crack's path and interpolated between them.

What is interpolated is K ÷ the JSSC K of the same joint under tension. That ratio changes slowly, and
it lends the JSSC formulas' response to a change of shape to the sizes beside the path. It is no fitted
factor: at every solved size, K is that of the cracked model.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from weldk._errors import AnalysisError
from weldk._messages import code_of
from weldk._types import Floats, Progress
from weldk.fatigue._growth import Path
from weldk.geometry._body import LONGEST_FRACTION
from weldk.geometry._crack import ASPECT_RANGE, Crack
from weldk.mesh._generate import fallback_warnings
from weldk.study._case import Load
from weldk.study._jssc_k import JsscK
from weldk.study._limits import DEEPEST_SHARE
from weldk.study._meshing import Model

SPACING = 0.42  # between solved sizes, in the logarithmic coordinates of `_place`
_CORRELATION_LENGTH = 2.5
_SCATTER = 1e-5  # variance of one solve ÷ that of the ratio; it keeps close neighbours from fighting
_MOST_SOLVES = 200


@lru_cache(maxsize=4096)
def _solve(model: Model, load: Load) -> tuple[float, float, float, tuple[str, ...]]:
    """ΔK at the deepest point, at the surface, and the largest along the front.

    A K below zero has a range as well, and with no closure in the model all of it drives the crack. A through crack
    grows as a whole by its largest, since a mean would let bending cancel.
    """
    from weldk.study._analysis import accuracy_warnings, cracked_k

    field, front = cracked_k(model, load)
    k, warnings = np.abs(front.k[:, 0]), (*accuracy_warnings(front), *fallback_warnings(field.mesh))
    if model.body.crack and model.body.crack.through:
        return float(k.max()), float(k.max()), float(k.max()), warnings
    return float(k[front.deepest]), float(k[0]), float(k.max()), warnings


def _matern(distance: Floats) -> Floats:
    scaled = math.sqrt(5) * distance / _CORRELATION_LENGTH
    return np.asarray((1 + scaled + scaled**2 / 3) * np.exp(-scaled))


@dataclass(frozen=True, eq=False)
class _Ratios:
    """Kriging of the ratios about their mean. Unlike a spline, it stays bounded away from the samples."""

    places: Floats
    values: Floats
    weights: Floats
    mean: Floats

    @classmethod
    def through(cls, places: Floats, values: Floats) -> "_Ratios":
        mean = values.mean(axis=0) if len(values) else np.ones(3)
        kernel = _matern(np.linalg.norm(places[:, None] - places, axis=2)) + _SCATTER * np.eye(len(places))
        return cls(places, values, np.linalg.solve(kernel, values - mean), mean)

    def distances(self, place: tuple[float, float]) -> Floats:
        return np.asarray(np.hypot(self.places[:, 0] - place[0], self.places[:, 1] - place[1]))

    def __call__(self, place: tuple[float, float]) -> list[float]:
        return [float(value) for value in self.mean + _matern(self.distances(place)) @ self.weights]

    def thinned(self) -> "_Ratios":
        """With every second sample along the path dropped."""
        order = np.argsort(self.places.sum(axis=1))
        kept = np.union1d(order[::2], order[-1:])
        return _Ratios.through(self.places[kept], self.values[kept])


class FemK:
    """K in MPa√m for 1 MPa. `model` is the uncracked one, and `crack` gives the sides and the inclination."""

    def __init__(self, model: Model, crack: Crack, load: Load, reference: JsscK, progress: Progress) -> None:
        self._model, self._crack, self._load, self._reference, self._progress = (
            model,
            crack,
            load,
            reference,
            progress,
        )
        self._available = replace(model.body, crack=crack).available_thickness
        self.deepest_solved = DEEPEST_SHARE * self._available
        self._longest = LONGEST_FRACTION * model.body.joint.plate_width / 2
        # Surface cracks under False, through cracks under True.
        self._ratios = dict.fromkeys((False, True), _Ratios.through(np.empty((0, 2)), np.empty((0, 3))))
        self.warnings: dict[str, str] = {}
        self.by_largest = False  # whether both points grow by the largest K of the front

    @property
    def solves(self) -> int:
        return sum(len(ratios.places) for ratios in self._ratios.values())

    def surface_crack(self, a: float, b: float) -> tuple[float, float]:
        deepest, surface, largest = self.at_three_points(a, b)
        return (largest, largest) if self.by_largest else (deepest, surface)

    def at_three_points(self, a: float, b: float) -> tuple[float, float, float]:
        """At the deepest point and the surface, and the largest.

        No crack is solved in the last of the ligament. There K rises as 1/√ligament, its steepest course.
        """
        solved = min(a, self.deepest_solved)
        ligament = max(self._available - a, 1e-3 * self._available)
        rise = math.sqrt((self._available - solved) / ligament) if a > solved else 1.0
        deepest, surface = self._reference.surface_crack(solved, b)
        on_deepest, on_surface, on_largest = map(abs, self._ratios[False](self._place(a, b)))
        return deepest * on_deepest * rise, surface * on_surface * math.sqrt(a / solved), deepest * on_largest * rise

    def through_crack(self, b: float) -> float:
        return self._reference.through_crack(b) * self._ratios[True](self._place(math.nan, b))[0]

    def _place(self, a: float, b: float) -> tuple[float, float]:
        """Coordinates in which the ratio changes about evenly; they stretch as the ligament closes."""
        if math.isnan(a):
            return 0.0, math.log(b)
        a = min(a, self.deepest_solved)
        return math.log(a) - 0.7 * math.log(1 - a / self._available), math.log(b)

    def cover(self, path_of: Callable[[], Path], spacing: float) -> Path:
        """Solve along the path until all of it is near a solved size. Each solve moves the path a little."""
        while self.solves < _MOST_SOLVES:
            path = path_of()
            size = self._next_size(path, spacing)
            if size is None:
                return path
            self._add(*size)
        raise AnalysisError(f"the crack's path did not settle in {_MOST_SOLVES} cracked solves")

    def _next_size(self, path: Path, spacing: float) -> tuple[float, float] | None:
        for through, ratios in self._ratios.items():
            stage = np.isnan(path.depth) == through
            sizes = list(zip(path.depth[stage].tolist(), path.half_length[stage].tolist(), strict=True))
            if not sizes:
                continue
            gaps = np.array([ratios.distances(self._place(*size)).min(initial=np.inf) for size in sizes]) / spacing
            if gaps[0] > 0.5:
                return sizes[0]
            if gaps.max() > 1:
                return sizes[int(np.argmax(gaps > 1))]
            if gaps[-1] > 0.3 or gaps.max() > 0.75:
                return sizes[int(gaps.argmax()) if gaps.max() > 0.75 else -1]
        return None

    def _add(self, a: float, b: float) -> None:
        through, place = math.isnan(a), self._place(a, b)
        b = min(b, self._longest)
        if through:
            crack, reference = Crack(half_length=b, through=True), (self._reference.through_crack(b),) * 2
        else:
            a = min(a, self.deepest_solved)
            b = min(max(b, a / ASPECT_RANGE[1]), a / ASPECT_RANGE[0])
            crack, reference = (replace(self._crack, depth=a, half_length=b), self._reference.surface_crack(a, b))
        size = f"b = {b:.3g} mm" if through else f"a = {a:.3g} mm, b = {b:.3g} mm"
        self._progress(f"Solving crack {self.solves + 1}: {size}")
        *k, warnings = _solve(replace(self._model, body=replace(self._model.body, crack=crack)), self._load)
        for warning in warnings:
            self.warnings.setdefault(code_of(warning), warning)  # one of each kind
        known = self._ratios[through]
        ratio = np.array(k) / [*reference, reference[0]]
        self._ratios[through] = _Ratios.through(np.vstack([known.places, place]), np.vstack([known.values, ratio]))

    def interpolation_error(self, path_of: Callable[[], Path]) -> float:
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
