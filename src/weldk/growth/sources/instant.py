"""The instant K as a source of K."""

from collections.abc import Mapping, Sequence
from itertools import groupby

import numpy as np

from weldk.analysis.cautions import load_warnings, shielding_warnings
from weldk.analysis.instant import checked_shape, error_warnings
from weldk.analysis.scopes import INSTANT
from weldk.case.case import Case, joint_of
from weldk.case.loading import Loading
from weldk.core.errors import InputError, reason_of
from weldk.core.messages import caution, say
from weldk.core.types import Document, Floats, Progress, silent
from weldk.cracks.limits import DEEPEST_SHARE
from weldk.cracks.state import CrackState
from weldk.growth.history import GrowthHistory, PointK
from weldk.growth.sources.instant_grids import GRIDS, Grid
from weldk.growth.sources.jssc import FormulaK
from weldk.growth.sources.source import OF_GROWTH, WELD_SCATTER, beyond_solved_warning, not_checked_for
from weldk.kextract.fg import FgCurve, FgCurves
from weldk.surrogate.model import model_digest
from weldk.surrogate.terms import NOT_EXTRAPOLATED, require_crack


class InstantSource(FormulaK):
    """It has the rules of `FemK`. The K of a residual stress is by the JSSC formulas."""

    accepts = INSTANT.and_also(OF_GROWTH | WELD_SCATTER)
    solves_the_joint = False

    def __init__(self, case: Case, loading: Loading, fg: object = None, progress: Progress = silent) -> None:
        if fg is not None:
            raise InputError("growth.method = 'instant' takes no Fg table and no stress profile")
        self._case = case
        shape = checked_shape(case)
        joint = joint_of(case)
        uniform = FgCurve(np.array([1e-3, joint.width]), np.ones(2), NOT_EXTRAPOLATED)
        super().__init__(case, loading, FgCurves(uniform, uniform, uniform), progress)
        joint_shape = {name: values for name, values in shape.items() if name != "depth"}
        self._grids = {model: grid(joint, joint_shape, loading) for model, grid in GRIDS.items()}

    @classmethod
    def identity(cls) -> Document:
        return {"instant_model": model_digest()}  # a refit changes its results

    @classmethod
    def why_not(cls, case: Case, loading: Loading) -> str | None:
        if reason := super().why_not(case, loading):
            return reason
        if joint_of(case).crack_ends != 2:
            return not_checked_for("crack.ends")
        try:
            checked_shape(case)
        except InputError as error:
            return say("{reason}.", reason=reason_of(error))
        return None

    def at(self, size: CrackState) -> Sequence[float]:
        return self._grids[type(size)].at(size)

    def closure_at(self, size: CrackState) -> Sequence[PointK]:
        return self._grids[type(size)].closure_at(size, self.residual_at(size))

    def _by_grid(self, sizes: list[CrackState]) -> list[tuple[Grid, list[CrackState]]]:
        """Each run of sizes that are of one crack model."""
        return [(self._grids[model], list(run)) for model, run in groupby(sizes, type)]

    def require_within(self, history: GrowthHistory) -> None:
        try:
            for grid, sizes in self._by_grid(history.sizes):
                require_crack(grid.shapes(**grid.as_asked(sizes)))
        except InputError as error:
            raise InputError(
                "{reason} Use growth.method = 'fem'.", reason=say("{reason}.", reason=reason_of(error))
            ) from None

    def by_weld(self, sizes: list[CrackState], welds: Mapping[str, Floats]) -> list[Floats]:
        by_weld = {name: values[:, None] for name, values in welds.items()}
        found: list[Floats] = []
        for grid, run in self._by_grid(sizes):
            k, _ = grid.ranges(grid.shapes(**grid.nearest(run), **by_weld))
            found += list(k.reshape(len(k), -1, len(run)).transpose(2, 0, 1))
        return found

    def _ranges_along(self, history: GrowthHistory) -> tuple[Floats, Floats]:
        """ΔK and its error (point, size), in the middle of the front and at its end."""
        parts = [grid.ranges(grid.shapes(**grid.as_asked(sizes))) for grid, sizes in self._by_grid(history.sizes)]
        return np.hstack([k[[0, -1]] for k, _ in parts]), np.hstack([error[[0, -1]] for _, error in parts])

    def warnings_about(self, history: GrowthHistory) -> list[str]:
        joint = self.joint
        load = self._case.load
        last = history.sizes[-1]
        warnings = shielding_warnings(joint, last.front_depth, last.half_length) + load_warnings(joint, load)
        deepest = DEEPEST_SHARE * joint.available_thickness
        if history.deepest_front > 1.0001 * deepest:
            warnings.append(beyond_solved_warning(deepest))
        k, error = self._ranges_along(history)
        weights = np.gradient(history.cycles) + 1e-300 if len(history.cycles) > 1 else None
        warnings += error_warnings(
            *np.average(error / np.maximum(k, k.max(axis=0) / 2), axis=1, weights=weights).tolist()
        )
        if history.life is None:
            warnings.append(
                caution(
                    "instant-arrest",
                    "The instant K has two points of the front alone. Check an arrest by growth.method = 'fem'.",
                )
            )
        return warnings
