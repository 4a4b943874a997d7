"""A case made ready to grow: its K, its plans and its path."""

import math
from dataclasses import dataclass, replace
from os import PathLike

from weldk.analysis.cautions import other_face_warning, other_face_warnings
from weldk.analysis.faces import for_crack
from weldk.case.case import Case, body_of
from weldk.case.given_stress import OwnStress
from weldk.case.loading import Loading
from weldk.core.errors import InputError
from weldk.core.messages import caution, say
from weldk.core.reads import assume, unrecorded
from weldk.core.section import derived
from weldk.core.types import Progress
from weldk.cracks.keys import Crack
from weldk.fatigue.spectrum import Rate, Spectrum, mean_rate
from weldk.growth.assumed_depth import assume_depths
from weldk.growth.checks import within_profiles
from weldk.growth.fracture_check import FractureCheck
from weldk.growth.integration import ARREST_CYCLES, FRACTURE, Path, Plan
from weldk.growth.limits import growth_plan, with_starting_crack
from weldk.growth.loads import loading_of, loadings_by_face
from weldk.growth.sources.fem import SPACING, FemK
from weldk.growth.sources.free import FreeK
from weldk.growth.sources.instant import InstantSource
from weldk.growth.sources.jssc import CorrectedJsscK, JsscK
from weldk.growth.sources.source import KSource, residual_on_faces
from weldk.growth.sources.steps import Steps
from weldk.kextract.fg import Profiles

# By growth.method, in the order in which they are recommended.
SOURCES: dict[str, type[KSource]] = {
    "fem": FemK,
    "fem-free": FreeK,
    "instant": InstantSource,
    "jssc": JsscK,
    "jssc-corrected": CorrectedJsscK,
}
_FRACTURE_STEP = 0.25  # K_r can fall again, as where a crack leaves the toe


@dataclass(frozen=True, eq=False)
class Growing:
    """The first of `plans` gives the life. `solids` is the 3D K, which fracture takes whatever `k` grows the crack.

    The `loading` is as the crack's own face has it.
    """

    case: Case
    loading: Loading
    k: KSource
    solids: FemK | None
    check: FractureCheck | None
    plans: list[Plan]
    notes: list[str]

    def rate(self, spectrum: Spectrum | None = None) -> Rate:
        return mean_rate(self.case.law, spectrum or self.loading.spectrum)

    def path(self, rate: Rate, plan: Plan) -> Path:
        """With cracks solved along it, if the growth or its end needs any that are not yet."""
        if self.solids is not None:
            self.solids.cover(lambda: self.k.grow(rate, plan), (1.3 if self.solids is self.k else 1) * SPACING)
        path = self.k.grow(rate, plan)
        self.k.require_within(path)
        residual = residual_on_faces(self.case)
        if residual is not None:
            for_crack(residual, body_of(self.case), None if math.isnan(path.depth[-1]) else float(path.depth[-1]))
        return path


def _with_own_stress(case: Case, profiles: Profiles) -> Case:
    if profiles.depth is None:
        raise InputError("the 3D K of your own stress needs its profile down the thickness")
    own = OwnStress(depth=profiles.depth.distance.tolist(), stress=profiles.depth.stress.tolist(), nominal=1.0)
    return replace(case, own_stress=own)


def _require_accepted(case: Case, loading: Loading) -> None:
    method = case.growth.method
    if (reason := SOURCES[method].why_not(case, loading)) is None:
        return
    with unrecorded():
        others = [name for name, source in SOURCES.items() if source.why_not(case, loading) is None]
    problem = say("growth.method = {method!r} cannot take this case. {reason}", method=method, reason=reason)
    if not others:
        raise InputError("{problem} No other method can take it either.", problem=problem)
    raise InputError("{problem} Use growth.method = {method!r}.", problem=problem, method=others[0])


def prepared(
    case: Case,
    fg: object,
    progress: Progress,
    resume: "str | PathLike[str] | None" = None,
    cracks: Crack | None = None,
) -> list[Growing]:
    """One for each face whose crack may fail first.

    `cracks` is the case's crack with the number of its faces and ends filled in, where the case leaves those open.
    """
    case = with_starting_crack(case)
    if fg is not None and case.own_stress:
        raise InputError("[own_stress] takes the place of an Fg table or of profiles; give only one of them")
    is_solved = issubclass(SOURCES[case.growth.method], FemK)
    if isinstance(fg, Profiles) and (is_solved or case.fracture):
        case, fg = _with_own_stress(case, fg), None if is_solved else fg
    loading = loading_of(case)
    _require_accepted(case, loading)
    whole = replace(case, crack=cracks or case.crack)
    faces = loadings_by_face(whole, loading, on_either_face=body_of(case).crack_sides == 2)
    found = [_on_face(whole, face, fg, progress, resume) for face in faces]
    return [replace(one, notes=one.notes + _face_warnings(one, loading, len(faces))) for one in found]


def _on_face(
    case: Case, loading: Loading, fg: object, progress: Progress, resume: "str | PathLike[str] | None"
) -> Growing:
    assert case.crack is not None
    spectrum, source = loading.spectrum, SOURCES[case.growth.method]
    # Small cycles add to the count but not to the growth, and must not make a slow crack pass for one at rest.
    plan = replace(growth_plan(case, loading), arrest_cycles=ARREST_CYCLES * sum(spectrum.counts) / spectrum.counts[-1])
    k, notes = _source_for(source, case, loading, fg, progress)
    if isinstance(k, FreeK) and resume is not None:
        k.steps = Steps(resume)
    solids = k if isinstance(k, FemK) else None
    check = None
    if case.law.closure != "none":
        plan = replace(plan, closure=k.closure_at)
    if case.fracture:
        solids = solids or _solids_for_fracture(case, loading, progress)
        check = FractureCheck(case, loading, solids.along_front)
        plan = replace(plan, stops={FRACTURE: check.excess, **plan.stops}, longest_step=_FRACTURE_STEP)
    plan, limits = within_profiles(plan, k.fg)
    plans = [plan]
    if case.crack.depth is None and not case.crack.through:
        assume("crack.depth", say("from the length"))
        plans = assume_depths(plan, _sources_for_depth(case, loading, k, progress), case.law)
    k.prepare(spectrum, plans)
    return Growing(case, loading, k, solids, check, plans, notes + limits)


def _source_for(
    source: type[KSource], case: Case, loading: Loading, fg: object, progress: Progress
) -> tuple[KSource, list[str]]:
    """With a warning if it cannot leave out the crack at the other end, as the case would have it."""
    if case.crack is None or source.why_not(case, loading) is None:
        return source(case, loading, fg, progress), []
    warning = caution(
        "equal-cracks-assumed",
        "This growth.method always grows an equal crack at the other end too, which shields this one. A single crack "
        "may have a shorter life. Use growth.method = 'fem', or give crack.ends = 2 if both ends are cracked.",
    )
    return source(replace(case, crack=derived(case.crack, ends=None)), loading, fg, progress), [warning]


def _solids_for_fracture(case: Case, loading: Loading, progress: Progress) -> FemK:
    if reason := FemK.why_not(case, loading):
        raise InputError("[fracture] needs the 3D K, which cannot take this case. {reason}", reason=reason)
    return FemK(case, loading, None, progress)


def _sources_for_depth(case: Case, loading: Loading, k: KSource, progress: Progress) -> list[KSource]:
    """The 3D K gives deeper cracks than the JSSC K, so it has a say wherever it is solved at all."""
    if not isinstance(k, FemK) and (k.sees_other_cracks or not case.fracture):
        return [k]
    # Its solves are of smaller cracks than the life's, and need neither the dead load nor the residual stress.
    plain = replace(case, fracture=None, law=derived(case.law, closure="none"))
    solids = FemK(plain, Loading({}, loading.live, loading.spectrum), None, progress)
    return [solids] if isinstance(k, FemK) else [solids, k]


def _face_warnings(growing: Growing, given: Loading, faces: int) -> list[str]:
    """`given` is the loading of the face that the case describes, and `faces` how many are grown."""
    if growing.loading != given:
        return [
            caution("other-face-grown", "The other face has the larger stress, so its crack is the one that was grown.")
        ]
    if faces > 1 or (growing.case.crack and growing.case.crack.through):
        return []
    peak = given.under(given.peak or max(given.spectrum.ranges))
    of_range = other_face_warnings(body_of(growing.case), growing.case.load)
    return of_range or ([other_face_warning(peak["tension"] - peak["bending"])] if peak.get("bending", 0) < 0 else [])
