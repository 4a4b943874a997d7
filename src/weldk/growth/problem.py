"""A case made ready to grow: its K, its plans and its path."""

from dataclasses import dataclass, replace
from os import PathLike

from weldk.analysis.cautions import other_face_warning, other_face_warnings
from weldk.analysis.faces import for_crack
from weldk.case.case import Case, body_of, crack_of
from weldk.case.given_stress import OwnStress
from weldk.case.loading import Loading
from weldk.core.errors import InputError
from weldk.core.messages import caution, say
from weldk.core.reads import assume
from weldk.core.types import Progress
from weldk.cracks.keys import Crack
from weldk.fatigue.spectrum import Rate, Spectrum, mean_rate
from weldk.growth.assumed_depth import assume_depths
from weldk.growth.fracture_check import FractureCheck
from weldk.growth.history import ARREST_CYCLES, FRACTURE, GrowthHistory, GrowthLimits
from weldk.growth.limits import growth_plan, with_starting_crack
from weldk.growth.loads import loading_of, loadings_by_face
from weldk.growth.sources.choice import require_accepted, solid_k, source_for, source_of, sources_for_depth
from weldk.growth.sources.fem import SPACING, FemK
from weldk.growth.sources.source import KSource, residual_on_faces
from weldk.kextract.fg import Profiles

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
    plans: list[GrowthLimits]
    notes: list[str]

    def rate(self, spectrum: Spectrum | None = None) -> Rate:
        return mean_rate(self.case.law, spectrum or self.loading.spectrum)

    def path(self, rate: Rate, plan: GrowthLimits) -> GrowthHistory:
        """With cracks solved along it, if the growth or its end needs any that are not yet."""
        if self.solids is not None:
            self.solids.cover(lambda: self.k.grow(rate, plan), (1.3 if self.solids is self.k else 1) * SPACING)
        path = self.k.grow(rate, plan)
        self.k.require_within(path)
        residual = residual_on_faces(self.case)
        if residual is not None:
            for_crack(residual, body_of(self.case), path.sizes[-1].front_depth)
        return path


def _with_own_stress(case: Case, profiles: Profiles) -> Case:
    if profiles.depth is None:
        raise InputError("the 3D K of your own stress needs its profile down the thickness")
    own = OwnStress(depth=profiles.depth.distance.tolist(), stress=profiles.depth.stress.tolist(), nominal=1.0)
    return replace(case, own_stress=own)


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
    is_solved = source_of(case).solves_cracks
    if isinstance(fg, Profiles) and (is_solved or case.fracture):
        case, fg = _with_own_stress(case, fg), None if is_solved else fg
    loading = loading_of(case)
    require_accepted(case, loading)
    whole = replace(case, crack=cracks or case.crack)
    faces = loadings_by_face(whole, loading, on_either_face=body_of(case).crack_sides == 2)
    found = [_on_face(whole, face, fg, progress, resume) for face in faces]
    return [replace(one, notes=one.notes + _face_warnings(one, loading, len(faces))) for one in found]


def _on_face(
    case: Case, loading: Loading, fg: object, progress: Progress, resume: "str | PathLike[str] | None"
) -> Growing:
    spectrum = loading.spectrum
    # Small cycles add to the count but not to the growth, and must not make a slow crack pass for one at rest.
    plan = replace(growth_plan(case, loading), arrest_cycles=ARREST_CYCLES * sum(spectrum.counts) / spectrum.counts[-1])
    k, notes = source_for(case, loading, fg, progress)
    if resume is not None:
        k.resume_from(resume)
    solids = solid_k(case, loading, k, progress)
    check = None
    if case.law.closure != "none":
        plan = replace(plan, closure=k.closure_at)
    if case.fracture and solids:
        check = FractureCheck(case, loading, solids.along_front)
        plan = replace(plan, stops={FRACTURE: check.excess, **plan.stops}, longest_step=_FRACTURE_STEP)
    plan, limits = k.within_its_curves(plan)
    plans = [plan]
    if not crack_of(case).has_known_size:
        assume("crack.depth", say("from the length"))
        plans = assume_depths(plan, sources_for_depth(case, loading, k, progress), case.law)
    k.prepare(spectrum, plans)
    return Growing(case, loading, k, solids, check, plans, notes + limits)


def _face_warnings(growing: Growing, given: Loading, faces: int) -> list[str]:
    """`given` is the loading of the face that the case describes, and `faces` how many are grown."""
    if growing.loading != given:
        return [
            caution("other-face-grown", "The other face has the larger stress, so its crack is the one that was grown.")
        ]
    if faces > 1 or crack_of(growing.case).breaks_both_faces:
        return []
    peak = given.under(given.peak or max(given.spectrum.ranges))
    of_range = other_face_warnings(body_of(growing.case), growing.case.load)
    return of_range or ([other_face_warning(peak["tension"] - peak["bending"])] if peak.get("bending", 0) < 0 else [])
