"""A case made ready to grow: its K, its limits and its history."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from os import PathLike

from weldk.analysis.cautions import other_face_warning, other_face_warnings
from weldk.analysis.faces import for_crack
from weldk.case.case import Case, crack_of, joint_of
from weldk.case.given_stress import OwnStress
from weldk.case.loading import Loading
from weldk.core.errors import InputError
from weldk.core.messages import caution, say
from weldk.core.reads import assume
from weldk.core.types import Progress
from weldk.cracks.keys import Crack
from weldk.cracks.state import CrackState
from weldk.fatigue.spectrum import Rate, Spectrum, mean_rate
from weldk.growth.assumed_depth import assume_depths
from weldk.growth.fracture_check import FractureCheck
from weldk.growth.history import ARREST_CYCLES, FRACTURE, GrowthHistory, GrowthLimits
from weldk.growth.limits import growth_limits, with_starting_crack
from weldk.growth.loads import loading_of, loadings_by_face
from weldk.growth.sources.choice import require_accepted, solid_k, source_for, source_of, sources_for_depth
from weldk.growth.sources.fem import OFF_THE_COMMON_PATH, SPACING, FemK
from weldk.growth.sources.source import KSource, residual_on_faces
from weldk.kextract.fg import Profiles

_FRACTURE_STEP = 0.25  # K_r can fall again, as where a crack leaves the toe


@dataclass(frozen=True, eq=False)
class GrowthProblem:
    """The first of `all_limits` gives the life. A second has a shallower start, where the depth is assumed.

    `solids` is the 3D K, which fracture takes whatever `k` grows the crack. The `loading` is as the crack's own face
    has it.
    """

    case: Case
    loading: Loading
    k: KSource
    solids: FemK | None
    check: FractureCheck | None
    all_limits: list[GrowthLimits]
    notes: list[str]

    def rate(self, spectrum: Spectrum | None = None) -> Rate:
        return mean_rate(self.case.law, spectrum or self.loading.spectrum)

    def history(self, rate: Rate, limits: GrowthLimits) -> GrowthHistory:
        """With cracks solved along it, if the growth or its end needs any that are not yet."""
        if self.solids is not None:
            spacing = OFF_THE_COMMON_PATH * SPACING if self.solids is self.k else SPACING
            self.solids.cover(lambda: self.k.grow(rate, limits), spacing)
        history = self.k.grow(rate, limits)
        self.k.require_within(history)
        residual = residual_on_faces(self.case)
        if residual is not None:
            for_crack(residual, joint_of(self.case), history.sizes[-1].front_depth)
        return history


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
) -> list[GrowthProblem]:
    """One for each face whose crack may fail first.

    `cracks` is the case's crack with the number of its faces and ends filled in, where the case leaves those open.
    """
    case = with_starting_crack(case)
    if fg is not None and case.own_stress:
        raise InputError("[own_stress] takes the place of an Fg table or of profiles; give only one of them")
    is_solved = source_of(case).solves_cracks
    if isinstance(fg, Profiles) and (is_solved or case.fracture):
        case = _with_own_stress(case, fg)
        fg = None if is_solved else fg
    loading = loading_of(case)
    require_accepted(case, loading)
    whole = replace(case, crack=cracks or case.crack)
    faces = loadings_by_face(whole, loading, on_either_face=joint_of(case).crack_sides == 2)
    # Equal cracks have one depth. Where that is assumed, it is the one to which the larger range has grown them.
    first, *others = sorted(faces, key=lambda face: -abs(face.live.get("tension", 0) + face.live.get("bending", 0)))
    found = [_on_face(whole, first, fg, progress, resume)]
    starts = [limits.start for limits in found[0].all_limits]
    found += [_on_face(whole, face, fg, progress, resume, starts) for face in others]
    return [replace(one, notes=one.notes + _face_warnings(one, loading, len(faces))) for one in found]


def _on_face(
    case: Case,
    loading: Loading,
    fg: object,
    progress: Progress,
    resume: "str | PathLike[str] | None",
    starts: Sequence[CrackState] = (),
) -> GrowthProblem:
    spectrum = loading.spectrum
    # Small cycles add to the count but not to the growth, and must not make a slow crack pass for an arrested one.
    limits = replace(
        growth_limits(case, loading), arrest_cycles=ARREST_CYCLES * sum(spectrum.counts) / spectrum.counts[-1]
    )
    k, notes = source_for(case, loading, fg, progress)
    if resume is not None:
        k.resume_from(resume)
    solids = solid_k(case, loading, k, progress)
    check = None
    if case.law.closure != "none":
        limits = replace(limits, closure=k.closure_at)
    if case.fracture and solids:
        check = FractureCheck(case, loading, solids.along_front)
        limits = replace(limits, stops={FRACTURE: check.excess, **limits.stops}, longest_step=_FRACTURE_STEP)
    limits, shortfalls = k.within_its_curves(limits)
    all_limits = [limits]
    if starts:
        all_limits = [replace(limits, start=start) for start in starts]
    elif not crack_of(case).has_known_size:
        assume("crack.depth", say("from the length"))
        all_limits = assume_depths(limits, sources_for_depth(case, loading, k, progress), case.law)
    k.prepare(spectrum, all_limits)
    return GrowthProblem(case, loading, k, solids, check, all_limits, notes + shortfalls)


def _face_warnings(problem: GrowthProblem, given: Loading, faces: int) -> list[str]:
    """`given` is the loading of the face that the case describes, and `faces` how many are grown."""
    if problem.loading != given:
        return [
            caution("other-face-grown", "The other face has the larger stress, so its crack is the one that was grown.")
        ]
    if faces > 1 or crack_of(problem.case).breaks_both_faces:
        return []
    peak = given.under(given.peak or max(given.spectrum.ranges))
    of_range = other_face_warnings(joint_of(problem.case), problem.case.load)
    return of_range or ([other_face_warning(peak["tension"] - peak["bending"])] if peak.get("bending", 0) < 0 else [])
