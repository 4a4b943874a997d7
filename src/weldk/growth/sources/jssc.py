"""The JSSC K as a function of crack size."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from weldk.analysis.cautions import THROUGH_A_GIRDER, jssc_depth_warning, jssc_trusted_depth, why_not_jssc
from weldk.analysis.model import uncracked_model
from weldk.analysis.scopes import JSSC
from weldk.analysis.uncracked import uncracked
from weldk.case.case import Case, body_of
from weldk.case.loading import Load, Loading
from weldk.core.messages import caution, joined, say
from weldk.core.reads import unrecorded
from weldk.core.scope import Scope, keys
from weldk.core.types import Progress, silent
from weldk.fatigue.handbook import REPORT_CORRECTION, jssc_surface_crack, jssc_through_crack
from weldk.growth.integration import Path, PointK, Size
from weldk.growth.limits import goes_through
from weldk.growth.sources.source import OF_GROWTH, Effort, KSource, given_curves, residual_on_faces
from weldk.kextract.fg import Profiles, StressProfile, curves_of, effective_stresses
from weldk.mesh.generation import fallback_warnings

_TELLING_SHARE = 0.1  # of a life


class FormulaK(KSource):
    """The formulas under tension, whatever the case's load. A point whose Fg is not known has a K of zero."""

    correction = (1.0, 1.0)

    def __init__(self, case: Case, loading: Loading, fg: object = None, progress: Progress = silent) -> None:
        self.body, self.notes, self._loading = body_of(case), list[str](), loading
        self._width = self.body.centred_width
        self._residual = residual_on_faces(case)
        if fg is None:
            progress(say("Solving the uncracked joint"))
            model = uncracked_model(case, ("tension",))
            with unrecorded():  # this load is not the case's
                joint = uncracked(model, Load(tension=1.0))
            self.fg, self.effort = curves_of(joint.profiles), Effort(joint.stress.unknowns)
            self.notes = fallback_warnings(joint.solved.mesh)
        else:
            self.fg, self.effort = given_curves(fg, case), Effort()

    def at(self, size: Size) -> tuple[float, float, float]:
        deepest, surface = (self.through_crack(size.b),) * 2 if size.is_through else self.surface_crack(size.a, size.b)
        return deepest, surface, surface

    def closure_at(self, size: Size) -> Sequence[PointK]:
        dead = self._loading.dead.get("tension", 0)
        pairs = zip(self.at(size), self.residual_at(size), strict=True)
        return [PointK(k, dead * k + residual) for k, residual in pairs]

    def residual_at(self, size: Size) -> tuple[float, float, float]:
        """A through crack takes the largest stress in the thickness."""
        if self._residual is None:
            return 0.0, 0.0, 0.0
        if size.is_through:
            k = jssc_through_crack(size.b, self._width) * float(self._residual.down_to(self.body.thickness).max())
            return k, k, k
        deepest, surface = jssc_surface_crack(size.a, max(size.a, size.b), self.body.thickness, self._width)
        on_deepest, on_surface = effective_stresses(self._residual.depth, self._residual.stress, size.a)
        return deepest * on_deepest, surface * on_surface, surface * on_surface

    def surface_crack(self, a: float, b: float) -> tuple[float, float]:
        # The formulas end at a = b, and growth that would pass it is warned about.
        deepest, surface = jssc_surface_crack(a, max(a, b), self.body.thickness, self._width)
        fg_deepest = self.fg.deepest(a) if self.fg.deepest else 0.0
        fg_surface = self.fg.surface(b) if self.fg.surface else 0.0
        return deepest * fg_deepest * self.correction[0], surface * fg_surface * self.correction[1]

    def through_crack(self, b: float) -> float:
        return jssc_through_crack(b, self._width) * (self.fg.through(b) if self.fg.through else 0.0)

    def warnings_about(self, path: Path) -> list[str]:
        warnings = list(self.notes)
        if np.any(path.depth > 1.01 * path.half_length):
            warnings.append(
                caution(
                    "jssc-tall-crack",
                    "The crack grows deeper than its half-length, where the JSSC K for a = b is used.",
                )
            )
        in_surface, trusted = ~np.isnan(path.depth), jssc_trusted_depth(self.body)
        depths, cycles = path.depth[in_surface], path.cycles[in_surface]
        if len(depths) and depths[-1] > 1.001 * trusted:
            beyond = cycles[-1] - np.interp(trusted, depths, cycles)
            if beyond >= _TELLING_SHARE * cycles[-1]:
                warnings.append(jssc_depth_warning(self.body))
        through = path.half_length[~in_surface]
        if len(through) and self.body.toes == 1:
            warnings.append(
                caution(
                    "jssc-through-mean",
                    "The JSSC K of a through crack is a mean over the thickness. An attachment on one face bends the "
                    "plate, so that K is higher at that face; growth.method = 'fem' grows by the largest.",
                )
            )
        elif len(through) and self.body.has_weld and (self.body.toe_runs_on or through[0] < self.body.weld_reach):
            warnings.append(
                caution(
                    "jssc-through-mean",
                    "The JSSC K of a through crack is a mean over the thickness. While its tips are beside the weld, "
                    "K at the face is up to 1.3 times that; growth.method = 'fem' grows by the largest.",
                )
            )
        return warnings


class JsscK(FormulaK):
    """The JSSC method, where it applies."""

    accepts = JSSC.and_also(OF_GROWTH)
    sees_other_cracks = False

    def __init__(self, case: Case, loading: Loading, fg: object = None, progress: Progress = silent) -> None:
        if case.own_stress and fg is None:
            fg = Profiles(depth=StressProfile(case.own_stress.depth, case.own_stress.stress, case.own_stress.nominal))
        super().__init__(case, loading, fg, progress)

    @classmethod
    def why_not(cls, case: Case, loading: Loading) -> str | None:
        with unrecorded():
            reason = why_not_jssc(body_of(case), case.load)
        if reason is None and case.girder and goes_through(case):
            return joined((THROUGH_A_GIRDER, say("[fracture] and any end beyond penetration need one.")), " ")
        return reason or super().why_not(case, loading)


class ReferenceK(FormulaK):
    """What a 3D K is divided by, to leave a ratio that changes slowly. It goes on as far as any crack can."""

    def __init__(self, case: Case, loading: Loading, fg: object = None, progress: Progress = silent) -> None:
        super().__init__(case, loading, fg, progress)
        self._width = self.body.width
        surface, through = (
            curve
            and replace(
                curve, sizes=np.append(curve.sizes, self._width), values=np.append(curve.values, curve.values[-1])
            )
            for curve in (self.fg.surface, self.fg.through)
        )
        self.fg = replace(self.fg, surface=surface, through=through)


class CorrectedJsscK(JsscK):
    """The correction was fitted to tests of gussets whose toes were left as welded."""

    accepts = Scope(("gusset",), JsscK.accepts.keys).without(keys(weld="groove_depth"))
    correction = REPORT_CORRECTION
