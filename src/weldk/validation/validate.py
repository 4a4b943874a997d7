"""Recompute the comparisons, group by group."""

from collections.abc import Callable, Sequence
from functools import partial

from weldk.core.errors import AnalysisError, reason_of, require_choice
from weldk.core.messages import caution, say
from weldk.core.types import Progress, silent
from weldk.validation import lowcycle, tubular, tubular_braces
from weldk.validation.check import Check, Findings, Tolerance
from weldk.validation.invariants.group import invariants
from weldk.validation.lives import assessment, attachments, free_growth, growth_ratios, specimen_lives
from weldk.validation.result import Validation
from weldk.validation.stress_and_k import (
    crack_faces,
    curved_cracks,
    envelope,
    exact,
    flat_plate,
    girder,
    instant,
    jssc_range,
    no_symmetry,
    specimens,
    stiffener,
)

QUICK, USUAL, SLOW = range(3)
GROUPS: dict[str, tuple[int, Callable[[Progress], Findings]]] = {
    "exact": (QUICK, exact.exact),
    "flat-plate": (USUAL, flat_plate.flat_plate),
    "stress": (QUICK, specimens.stress),
    "k": (USUAL, specimens.published_k),
    "convergence": (QUICK, specimens.convergence),
    "inclined": (USUAL, specimens.inclined),
    "no-symmetry": (USUAL, no_symmetry.no_symmetry),
    "girder": (USUAL, girder.girder),
    "stiffener": (USUAL, stiffener.stiffener),
    "crack-faces": (USUAL, crack_faces.crack_faces),
    "curved-cracks": (USUAL, curved_cracks.curved_cracks),
    "assessment": (USUAL, assessment.assessment),
    "through-crack": (QUICK, specimen_lives.through_cracks),
    "beach-marks": (QUICK, growth_ratios.beach_marks),
    "growth-studies": (USUAL, specimen_lives.growth_studies),
    "size-effect": (USUAL, specimen_lives.size_effect),
    "sn": (QUICK, specimen_lives.sn_lines),
    "tubular": (QUICK, tubular.tubular),
    "lowcycle": (QUICK, lowcycle.lowcycle),
    "tubular-fem": (SLOW, tubular.tubular_fem),
    "tubular-profile": (SLOW, tubular.tubular_profile),
    "tubular-braces": (SLOW, tubular_braces.tubular_braces),
    "tubular-overlap": (SLOW, tubular_braces.tubular_overlap),
    "tubular-envelope": (SLOW, tubular_braces.tubular_envelope),
    "all-convergence": (SLOW, specimens.all_convergence),
    "jssc-range": (SLOW, jssc_range.jssc_range),
    "fem-life": (SLOW, specimen_lives.fem_life),
    "fem-beach-marks": (SLOW, growth_ratios.fem_beach_marks),
    "root-beach-marks": (SLOW, growth_ratios.root_beach_marks),
    "buried-growth": (SLOW, curved_cracks.buried_growth),
    "free-steps": (SLOW, free_growth.free_steps),
    "free-specimens": (SLOW, free_growth.free_specimens),
    "free-beach-marks": (SLOW, growth_ratios.free_beach_marks),
    "free-envelope": (SLOW, free_growth.free_envelope),
    "instant-k": (SLOW, instant.instant_k),
    "instant-lives": (SLOW, instant.instant_lives),
    "sampled-paths": (SLOW, assessment.sampled_paths),
    "attachments": (SLOW, attachments.attachments),
    "invariants": (SLOW, invariants),
    "envelope": (SLOW, envelope.envelope),
    "bridge-envelope": (SLOW, partial(envelope.envelope, count=300, in_bridge=True)),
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
