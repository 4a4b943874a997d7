"""Warnings about what a life assumes."""

from weldk.analysis.faces import face_warnings, residual_stress
from weldk.case.case import Case, crack_of, joint_of
from weldk.case.loading import Loading
from weldk.core.messages import caution
from weldk.core.reads import unrecorded
from weldk.core.section import derived
from weldk.cracks.state import PENETRATION
from weldk.fatigue.law import CUTOFF, has_open_threshold_form, pieces_of, unit_doubt
from weldk.fatigue.spectrum import equivalent_range, mean_rate, scaled
from weldk.growth.history import GrowthHistory, GrowthLimits
from weldk.growth.limits import constant_rate
from weldk.growth.problem import GrowthProblem
from weldk.growth.sources.source import residual_in_life

_TELLING_RATIO = 1.1  # of two lives
_ERROR_OF_K = 0.03
_SENSITIVE_RATIO = 1.4  # far from the threshold, that error changes a life by a ratio of 1.08 to 1.16
_CLEAR_OF_THRESHOLD = 2.0  # times it


def residual_warnings(case: Case, loading: Loading, history: GrowthHistory) -> list[str]:
    residual = residual_in_life(case)
    warnings = face_warnings(case, residual_stress(case, residual))
    if residual and not case.residual:
        warnings.append(caution("residual-assumed", "With no [residual], the yield stress is assumed throughout."))
    if case.law.closure == "none":
        if case.residual and not residual:
            warnings.append(caution("residual-unused", "[residual] changes no life without law.closure or [fracture]."))
        return warnings
    warnings.append(
        caution(
            "closure",
            "With closure, every cycle is taken to start from [dead_load]. More dead load, or cycles that ride on "
            "others, would shorten the life.",
        )
        if case.dead_load
        else caution(
            "closure",
            "With closure, every cycle is taken to rise from load.minimum = {minimum:g} MPa. More dead load, or cycles "
            "that ride on others, would shorten the life.",
            minimum=loading.minimum,
        )
    )
    if case.weld and case.residual and case.residual.stress:
        warnings.append(
            caution(
                "relief-overstated",
                "In tests, stress relief gained much less strength than closure gives it here. Do not rely on a gain "
                "from low residual stress without tests of your own.",
            )
        )
    if any((size.front_depth or 0) > 0.999 * size.half_length for size in history.sizes[1:]):
        warnings.append(
            caution(
                "grown-round",
                "The crack's ends lag, and were grown so that it stays round. A real front would bulge below the "
                "surface, and show less than its size.",
            )
        )
    return warnings


def input_warnings(case: Case, all_limits: list[GrowthLimits], history: GrowthHistory) -> list[str]:
    warnings = unit_doubt(case.law)
    if case.service and case.service.days is None:
        warnings.append(
            caution("no-days", "For a life in years, give service.days: the time that the spectrum stands for.")
        )
    if len(all_limits) > 1:
        warnings.append(
            caution(
                "depth-assumed",
                "The depth is assumed from the length: the deeper of a single flaw and coalescing flaws.",
            )
        )
    if history.stopped_by == PENETRATION and case.growth.final_depth:
        warnings.append(caution("penetrates-first", "The crack penetrates before it reaches growth.final_depth."))
    return warnings


def threshold_form_warnings(problem: GrowthProblem, history: GrowthHistory) -> list[str]:
    """Codes give the same constants for either form, and the one that was assumed has the longer life."""
    law = problem.case.law
    if not (has_open_threshold_form(law) and history.life):
        return []
    rate = mean_rate(derived(law, threshold_form=CUTOFF), problem.loading.spectrum)
    shorter = problem.k.grow(rate, problem.all_limits[0]).life
    if not shorter or history.life < _TELLING_RATIO * shorter:
        return []
    return [
        caution(
            "threshold-form-assumed",
            "Your law is taken as c (ΔKⁿ − thresholdⁿ). If it is c ΔKⁿ above the threshold, the life is {share:.0%} of "
            "this one. Set law.threshold_form to 'subtracted' or 'cutoff'.",
            share=shorter / history.life,
        )
    ]


def near_threshold_warnings(problem: GrowthProblem, history: GrowthHistory) -> list[str]:
    """Where ΔK is barely above the threshold, the error of K itself decides the life."""
    spectrum = problem.loading.spectrum
    limits = problem.all_limits[0]
    threshold = pieces_of(problem.case.law)[0].low
    if not (history.life and threshold):
        return []
    least = equivalent_range(spectrum) * min(max(problem.k.at(size)) for size in history.sizes)
    if least > _CLEAR_OF_THRESHOLD * threshold and not limits.has_closure:
        return []
    shorter = problem.k.grow(problem.rate(scaled(spectrum, 1 + _ERROR_OF_K)), limits).life
    if not shorter or history.life < _SENSITIVE_RATIO * shorter:
        return []
    return [
        caution(
            "near-threshold",
            "ΔK is so near the threshold that {more:.0%} more, which is within its error, would leave {share:.0%} of "
            "this life. Do not rely on it. Check the life with a lower law.threshold.",
            more=_ERROR_OF_K,
            share=shorter / history.life,
        )
    ]


def unseen_traffic_warnings(problem: GrowthProblem) -> list[str]:
    """For an arrested crack: whether the largest stress, which the case itself says occurs, would start it again."""
    peak = problem.loading.peak
    largest = max(problem.loading.spectrum.ranges)
    if peak is None or problem.k.grow(constant_rate(problem.case.law, peak), problem.all_limits[0]).life is None:
        return []
    return [
        caution(
            "rest-needs-light-traffic",
            "The crack rests only because no range of the loading is above {largest:.3g} MPa. But the largest stress "
            "lies {peak:.3g} MPa above the dead load, and cycles of that range would make it grow. Add the heaviest "
            "traffic to the loading.",
            largest=largest,
            peak=peak,
        )
    ]


@unrecorded()
def open_counts(case: Case) -> list[str]:
    """The keys that the case leaves out, and whose defaults put equal cracks at further toes."""
    joint = joint_of(case)
    crack = case.crack
    assert crack is not None
    has_other_end = joint.has_weld and crack.ends is None and joint.crack_ends == 2
    has_other_face = not crack_of(case).breaks_both_faces and crack.sides is None and joint.crack_sides == 2
    return [key for key, is_open in (("crack.ends", has_other_end), ("crack.sides", has_other_face)) if is_open]


def equal_crack_warnings(case: Case) -> list[str]:
    if not (keys := open_counts(case)):
        return []
    return [
        caution(
            "equal-cracks-assumed",
            "Equal cracks at the other toes are assumed. They take load from this one, so a single crack can have a "
            "shorter life. Say how many there are: {keys}.",
            keys=", ".join(keys),
        )
    ]
