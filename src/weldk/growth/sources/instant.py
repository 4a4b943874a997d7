"""The instant K as a function of crack size.

A life asks for thousands of sizes one at a time, so they are read from a grid that the model fills at once.
"""

import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from weldk.analysis.cautions import load_warnings, twin_warnings
from weldk.analysis.instant import checked_shape, error_warnings
from weldk.analysis.scopes import INSTANT
from weldk.case.case import Case, body_of
from weldk.case.loading import Loading, Stresses
from weldk.core.errors import InputError, reason_of
from weldk.core.messages import caution, say
from weldk.core.types import Floats, Progress, silent
from weldk.growth.front_k import LoadedFront, in_first_mode
from weldk.growth.integration import Path, PointK, Size
from weldk.growth.sources.jssc import FormulaK
from weldk.growth.sources.source import OF_GROWTH, WELD_SCATTER, beyond_solved_warning, not_checked_for
from weldk.joints.cracked_joint import DEEPEST_SHARE, LONGEST_FRACTION, SMALLEST_DEPTH, TESTED_ASPECTS
from weldk.kextract.fg import FgCurve, FgCurves
from weldk.surrogate.model import Estimate, shipped_model
from weldk.surrogate.terms import NOT_EXTRAPOLATED, SHORTEST_THROUGH, require_crack

_ACROSS, _DOWN = 120, 70  # lines of the grid, between which K is within 0.2 %


class InstantSource(FormulaK):
    """It has the rules of `FemK`. The K of a residual stress is by the JSSC formulas."""

    accepts = INSTANT.and_also(OF_GROWTH | WELD_SCATTER)

    def __init__(self, case: Case, loading: Loading, fg: object = None, progress: Progress = silent) -> None:
        if fg is not None:
            raise InputError("growth.method = 'instant' takes no Fg table and no stress profile")
        self._case, self._shape, body = case, checked_shape(case), body_of(case)
        uniform = FgCurve(np.array([1e-3, body.width]), np.ones(2), NOT_EXTRAPOLATED)
        super().__init__(case, loading, FgCurves(uniform, uniform, uniform), progress)
        self._deepest, self._longest = DEEPEST_SHARE * body.available_thickness, LONGEST_FRACTION * body.width / 2
        self._largest_range = max(loading.spectrum.ranges)

    @classmethod
    def why_not(cls, case: Case, loading: Loading) -> str | None:
        if reason := super().why_not(case, loading):
            return reason
        if body_of(case).crack_ends != 2:
            return not_checked_for("crack.ends")
        try:
            checked_shape(case)
        except InputError as error:
            return say("{reason}.", reason=reason_of(error))
        return None

    def _shapes(self, **sizes: Floats) -> dict[str, Floats]:
        given = {name: values for name, values in self._shape.items() if name != "depth"} | sizes
        return dict(zip(given, (array.ravel() for array in np.broadcast_arrays(*given.values())), strict=True))

    def _signed(self, shape: dict[str, Floats]) -> Floats:
        """K (load, point, case) of the live load and of the dead load."""
        estimate, faces = shipped_model().k(shape), [self._loading]
        if "depth" not in shape and self.body.has_equal_faces:  # the fit is not quite its own mirror image
            faces.append(self._loading.on_other_face())
        return np.hstack([[_under(estimate, stresses)[0] for stresses in (face.live, face.dead)] for face in faces])

    def _ranges(self, shape: dict[str, Floats]) -> tuple[Floats, Floats]:
        """ΔK and its error (point, case). A through crack has its largest at both."""
        k, error = _under(shipped_model().k(shape), self._loading.live)
        if "depth" in shape:
            return np.abs(k), error
        largest = np.tile(np.abs(k).argmax(axis=0), (2, 1))
        return np.abs(np.take_along_axis(k, largest, 0)), np.take_along_axis(error, largest, 0)

    def _nearest(self, a: Floats, b: Floats) -> dict[str, Floats]:
        """Within the range, which an integrator's trial step may leave. The path itself is checked."""
        a = a.clip(SMALLEST_DEPTH, self._deepest)
        return {"depth": a, "half_length": b.clip(a / TESTED_ASPECTS[1], a / TESTED_ASPECTS[0]).clip(max=self._longest)}

    @cached_property
    def _surface_k(self) -> Callable[[float, float], list[float]]:
        """From a and b to the live load's K at the deepest and the surface point, and then the dead load's."""
        available = self.body.available_thickness

        def place(a: float) -> float:  # it stretches as the ligament closes
            return math.log(a / (available - a))

        down = np.linspace(place(SMALLEST_DEPTH), place(self._deepest), _DOWN)
        across = np.linspace(math.log(SMALLEST_DEPTH / TESTED_ASPECTS[1]), math.log(self._longest), _ACROSS)
        sizes = self._nearest(available / (1 + np.exp(-down[:, None])), np.exp(across))
        grid = self._signed(self._shapes(**sizes)).reshape(4, _DOWN, _ACROSS).transpose(1, 2, 0).tolist()
        on_down, on_across = _cells(down), _cells(across)

        def at(a: float, b: float) -> list[float]:
            (row, s), (column, t) = on_down(place(a)), on_across(math.log(b))
            corners = zip(*grid[row][column : column + 2], *grid[row + 1][column : column + 2], strict=True)
            return [(1 - s) * (p + t * (q - p)) + s * (u + t * (v - u)) for p, q, u, v in corners]

        return at

    @cached_property
    def _through_k(self) -> Callable[[float], Floats]:
        """From b to K (load, station)."""
        across = np.linspace(math.log(SHORTEST_THROUGH * self.body.thickness), math.log(self._longest), 4 * _ACROSS)
        grid, on_across = self._signed(self._shapes(half_length=np.exp(across))).transpose(2, 0, 1), _cells(across)

        def at(b: float) -> Floats:
            row, share = on_across(math.log(b))
            return np.asarray(grid[row] + share * (grid[row + 1] - grid[row]))

        return at

    def _surface_points(self, a: float, b: float) -> list[float]:
        """As `_surface_k`, at any depth."""
        available, within = self.body.available_thickness, min(a, self._deepest)
        on_deepest = math.sqrt((available - within) / max(available - a, 1e-3 * available))
        on_surface = math.sqrt(a / within)
        return [k * factor for k, factor in zip(self._surface_k(within, b), (on_deepest, on_surface) * 2, strict=True)]

    def through_crack(self, b: float) -> float:
        return float(np.abs(self._through_k(b)[0]).max())

    def surface_crack(self, a: float, b: float) -> tuple[float, float]:
        deepest, surface, _, _ = self._surface_points(a, b)
        return abs(deepest), abs(surface)

    def closure_at(self, size: Size) -> Sequence[PointK]:
        residual = self.residual_at(size)
        if size.is_through:
            live, dead = self._through_k(size.b)
            front = LoadedFront(in_first_mode(live), in_first_mode(dead), np.full(len(live), residual[0]))
            return [front.fastest(self._largest_range)] * 3
        k = self._surface_points(size.a, size.b)
        deepest, surface = (PointK(abs(k[i]), k[i + 2] + residual[i], math.copysign(1, k[i])) for i in (0, 1))
        return deepest, surface, surface

    def _along(self, path: Path) -> list[dict[str, Floats]]:
        """Its surface cracks and then its through cracks, if it has any."""
        through, lengths = np.isnan(path.depth), path.half_length.clip(max=self._longest)
        stages = [
            {"depth": path.depth[~through].clip(max=self._deepest), "half_length": lengths[~through]},
            {"half_length": lengths[through]},
        ]
        return [self._shapes(**sizes) for sizes in stages if len(sizes["half_length"])]

    def require_within(self, path: Path) -> None:
        try:
            for shape in self._along(path):
                require_crack(shape)
        except InputError as error:
            raise InputError(
                "{reason} Use growth.method = 'fem'.", reason=say("{reason}.", reason=reason_of(error))
            ) from None

    def by_weld(self, sizes: list[Size], **welds: Floats) -> Floats:
        """ΔK (point, weld, size) with these dimensions in the place of the case's."""
        (a, b, _), welds = np.array(sizes).T, {name: values[:, None] for name, values in welds.items()}
        through, found = np.isnan(a), np.empty((2, len(next(iter(welds.values()))), len(sizes)))
        shortest = SHORTEST_THROUGH * self.body.thickness
        stages = self._nearest(a[~through], b[~through]), {"half_length": b[through].clip(shortest, self._longest)}
        for chosen, stage in zip((~through, through), stages, strict=True):
            if chosen.any():
                found[..., chosen] = self._ranges(self._shapes(**stage, **welds))[0].reshape(2, -1, chosen.sum())
        return found

    def warnings_about(self, path: Path) -> list[str]:
        body, load, last = self.body, self._case.load, path.sizes[-1]
        warnings = twin_warnings(body, None if last.is_through else last.a, last.b) + load_warnings(body, load)
        if np.any(path.depth > 1.0001 * self._deepest):
            warnings.append(beyond_solved_warning(self._deepest))
        k, error = (np.hstack(parts) for parts in zip(*map(self._ranges, self._along(path)), strict=True))
        weights = np.gradient(path.cycles) + 1e-300 if len(path.cycles) > 1 else None
        warnings += error_warnings(
            *np.average(error / np.maximum(k, k.max(axis=0) / 2), axis=1, weights=weights).tolist()
        )
        if path.life is None:
            warnings.append(
                caution(
                    "instant-arrest",
                    "The instant K has two points of the front alone. Check an arrest by growth.method = 'fem'.",
                )
            )
        return warnings


def _under(estimate: Estimate, stresses: Stresses) -> tuple[Floats, Floats]:
    return estimate.under(stresses.get("tension", 0), stresses.get("bending", 0))


def _cells(lines: Floats) -> Callable[[float], tuple[int, float]]:
    """From a value to its cell among even lines, and its share of that."""
    first, step, count = float(lines[0]), float(lines[1] - lines[0]), len(lines) - 1

    def cell(value: float) -> tuple[int, float]:
        place = min(max((value - first) / step, 0.0), count - 1e-9)
        return int(place), place % 1

    return cell
