"""Recompute the comparisons, group by group."""

from collections.abc import Callable, Sequence
from functools import partial

from weldk._errors import AnalysisError, reason_of, require_choice
from weldk._messages import caution, say
from weldk._types import Progress, silent
from weldk.validation import (
    _assessment,
    _attachments,
    _crack_faces,
    _curved_cracks,
    _envelope,
    _exact,
    _flat_plate,
    _free_growth,
    _girder,
    _growth_ratios,
    _instant,
    _jssc_range,
    _lives,
    _lowcycle,
    _no_symmetry,
    _specimens,
    _stiffener,
    _tubular,
    _tubular_braces,
)
from weldk.validation._check import Check, Findings, Tolerance
from weldk.validation._result import Validation
from weldk.validation.invariants.group import invariants

QUICK, USUAL, SLOW = range(3)
GROUPS: dict[str, tuple[int, Callable[[Progress], Findings]]] = {
    "exact": (QUICK, _exact.exact),
    "flat-plate": (USUAL, _flat_plate.flat_plate),
    "stress": (QUICK, _specimens.stress),
    "k": (USUAL, _specimens.published_k),
    "convergence": (QUICK, _specimens.convergence),
    "inclined": (USUAL, _specimens.inclined),
    "no-symmetry": (USUAL, _no_symmetry.no_symmetry),
    "girder": (USUAL, _girder.girder),
    "stiffener": (USUAL, _stiffener.stiffener),
    "crack-faces": (USUAL, _crack_faces.crack_faces),
    "curved-cracks": (USUAL, _curved_cracks.curved_cracks),
    "assessment": (USUAL, _assessment.assessment),
    "through-crack": (QUICK, _lives.through_cracks),
    "beach-marks": (QUICK, _growth_ratios.beach_marks),
    "growth-studies": (USUAL, _lives.growth_studies),
    "size-effect": (USUAL, _lives.size_effect),
    "sn": (QUICK, _lives.sn_lines),
    "tubular": (QUICK, _tubular.tubular),
    "lowcycle": (QUICK, _lowcycle.lowcycle),
    "tubular-fem": (SLOW, _tubular.tubular_fem),
    "tubular-profile": (SLOW, _tubular.tubular_profile),
    "tubular-braces": (SLOW, _tubular_braces.tubular_braces),
    "tubular-overlap": (SLOW, _tubular_braces.tubular_overlap),
    "tubular-envelope": (SLOW, _tubular_braces.tubular_envelope),
    "all-convergence": (SLOW, _specimens.all_convergence),
    "jssc-range": (SLOW, _jssc_range.jssc_range),
    "fem-life": (SLOW, _lives.fem_life),
    "fem-beach-marks": (SLOW, _growth_ratios.fem_beach_marks),
    "root-beach-marks": (SLOW, _growth_ratios.root_beach_marks),
    "buried-growth": (SLOW, _curved_cracks.buried_growth),
    "free-steps": (SLOW, _free_growth.free_steps),
    "free-specimens": (SLOW, _free_growth.free_specimens),
    "free-beach-marks": (SLOW, _growth_ratios.free_beach_marks),
    "free-envelope": (SLOW, _free_growth.free_envelope),
    "instant-k": (SLOW, _instant.instant_k),
    "instant-lives": (SLOW, _instant.instant_lives),
    "sampled-paths": (SLOW, _assessment.sampled_paths),
    "attachments": (SLOW, _attachments.attachments),
    "invariants": (SLOW, invariants),
    "envelope": (SLOW, _envelope.envelope),
    "bridge-envelope": (SLOW, partial(_envelope.envelope, count=300, in_bridge=True)),
}


def validate(
    groups: Sequence[str] = (), *, quick: bool = False, slow: bool = False, progress: Progress = silent
) -> Validation:
    """Recompute the named groups. By default that is all but the slow ones; `quick` runs a subset."""
    for group in groups:
        require_choice(say("the group"), group, GROUPS)
    level = SLOW if slow else QUICK if quick else USUAL
    findings = {}
    for group in groups or [name for name, (cost, _) in GROUPS.items() if cost <= level]:
        progress(say("Validating: {group}", group=group))
        try:
            findings[group] = GROUPS[group][1](progress)
        except AnalysisError as error:
            finished = Check(
                say("Analyses finished"), 0, 1, "weldk", Tolerance.within(0, say("Every analysis must finish."))
            )
            findings[group] = Findings(group, [finished], notes=[reason_of(error)])
    left_out = [name for name in GROUPS if name not in findings]
    warnings: list[str] = []
    if left_out:
        warnings.append(caution("groups-not-run", "Groups not run: {names}.", names=", ".join(left_out)))
    return Validation(findings, tuple(warnings))
