"""The JSSC K as a function of crack size."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import ClassVar

import numpy as np

from weldk.analysis.cautions import jssc_depth_warning, jssc_trusted_depth, why_not_jssc
from weldk.analysis.model import uncracked_model
from weldk.analysis.scopes import JSSC
from weldk.analysis.uncracked import uncracked
from weldk.case.case import Case, joint_of
from weldk.case.loading import Load, Loading
from weldk.core.messages import caution, joined, say
from weldk.core.reads import unrecorded
from weldk.core.scope import Scope, keys
from weldk.core.types import Progress, silent
from weldk.cracks.state import CrackState
from weldk.cracks.through.through_crack import IN_A_GIRDER
from weldk.fatigue.handbook import REPORT_CORRECTION
from weldk.growth.history import GrowthHistory, GrowthLimits, PointK
from weldk.growth.limits import goes_through
from weldk.growth.sources.profiles import within_profiles
from weldk.growth.sources.source import OF_GROWTH, Effort, KSource, given_curves, residual_on_faces
from weldk.kextract.fg import Profiles, StressProfile, curves_of
from weldk.mesh.generation import fallback_warnings

_TELLING_SHARE = 0.1  # of a life


class FormulaK(KSource):
    """The formulas under tension, whatever the case's load. A point whose Fg is not known has a K of zero."""

    correction: ClassVar[Mapping[str, float]] = {}  # on K, by the Fg curve of a control point

    def __init__(self, case: Case, loading: Loading, fg: object = None, progress: Progress = silent) -> None:
        self.joint = joint_of(case)
        self.notes = list[str]()
        self._loading = loading
        self._width = self.joint.centred_width
        self._residual = residual_on_faces(case)
        if fg is None:
            progress(say("Solving the uncracked joint"))
            model = uncracked_model(case, ("tension",))
            with unrecorded():  # this load is not the case's
                joint = uncracked(model, Load(tension=1.0))
            self.fg = curves_of(joint.profiles)
            self.effort = Effort(joint.stress.unknowns)
            self.notes = fallback_warnings(joint.solved.mesh)
        else:
            self.fg = given_curves(fg, case)
            self.effort = Effort()

    def within_its_curves(self, limits: GrowthLimits) -> tuple[GrowthLimits, list[str]]:
        return within_profiles(limits, self.fg)

    def at(self, size: CrackState) -> Sequence[float]:
        fg = {name: curve(reach) for name, reach in size.fg_sizes.items() if (curve := getattr(self.fg, name))}
        points = zip(size.control_points, size.handbook_k(self.joint.thickness, self._width), strict=True)
        return [k * fg.get(point.fg, 0.0) * self.correction.get(point.fg, 1.0) for point, k in points]

    def closure_at(self, size: CrackState) -> Sequence[PointK]:
        dead = self._loading.dead.get("tension", 0)
        pairs = zip(self.at(size), self.residual_at(size), strict=True)
        return [PointK(k, dead * k + residual) for k, residual in pairs]

    def residual_at(self, size: CrackState) -> Sequence[float]:
        if self._residual is None:
            return [0.0] * len(size.control_points)
        stresses = size.effective_stresses(self._residual.depth, self._residual.stress)
        return [
            k * stress for k, stress in zip(size.handbook_k(self.joint.thickness, self._width), stresses, strict=True)
        ]

    def warnings_about(self, history: GrowthHistory) -> list[str]:
        warnings = list(self.notes)
        part_through = history.on_fg_curve("deepest")
        if np.any(part_through.depth > 1.01 * part_through.half_length):
            warnings.append(
                caution(
                    "jssc-tall-crack",
                    "The crack grows deeper than its half-length, where the JSSC K for a = b is used.",
                )
            )
        trusted = jssc_trusted_depth(self.joint)
        depths = part_through.depth
        cycles = part_through.cycles
        if len(depths) and depths[-1] > 1.001 * trusted:
            beyond = cycles[-1] - np.interp(trusted, depths, cycles)
            if beyond >= _TELLING_SHARE * cycles[-1]:
                warnings.append(jssc_depth_warning(self.joint))
        through = history.on_fg_curve("through").half_length
        if len(through) and self.joint.toes == 1:
            warnings.append(
                caution(
                    "jssc-through-mean",
                    "The JSSC K of a through crack is a mean over the thickness. An attachment on one face bends the "
                    "plate, so that K is higher at that face; growth.method = 'fem' grows by the largest.",
                )
            )
        elif len(through) and self.joint.has_weld and (self.joint.toe_runs_on or through[0] < self.joint.weld_reach):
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
            reason = why_not_jssc(joint_of(case), case.load)
        if reason is None and case.girder and goes_through(case):
            return joined((IN_A_GIRDER, say("[fracture] and any end beyond penetration need one.")), " ")
        return reason or super().why_not(case, loading)


class ReferenceK(FormulaK):
    """What a 3D K is divided by, to leave a ratio that changes slowly. It goes on as far as any crack can."""

    def __init__(self, case: Case, loading: Loading, fg: object = None, progress: Progress = silent) -> None:
        super().__init__(case, loading, fg, progress)
        self._width = self.joint.width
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
    correction: ClassVar[Mapping[str, float]] = dict(zip(("deepest", "surface"), REPORT_CORRECTION, strict=True))
