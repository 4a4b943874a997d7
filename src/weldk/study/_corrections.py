"""The results of earlier releases that were wrong, and so are not taken from a store.

A change that moves a result only within its stated accuracy is not listed, and costs nobody a solve.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from weldk._messages import say
from weldk._types import Document
from weldk.analysis._case import Case, body_of
from weldk.analysis._limits import jssc_trusted_depth, jssc_warnings, other_face_warnings
from weldk.fatigue._growth import INITIATION_DEPTH
from weldk.joints.tubular._formulas import range_warnings
from weldk.life._tubular import TubularCase, run_tubular


@dataclass(frozen=True)
class Correction:
    """Entries of these `outputs` from before this `revision` are wrong where `applies` to their case and values."""

    revision: int
    outputs: tuple[str, ...]
    applies: Callable[[Any, Document], bool]
    reason: str


def _has_a_class_it_should_not(case: Case, values: Document) -> bool:
    is_found = case.crack is not None and (case.crack.depth is None or case.crack.depth > INITIATION_DEPTH)
    return is_found and values["jssc_class"] is not None


def _may_lack_a_jssc_warning(case: Case, _: Document) -> bool:
    body, crack = body_of(case), case.crack
    if crack is not None and crack.through:
        return body.has_weld and crack.half_length < body.weld_reach
    is_shallow = (case.growth.final_depth or body.thickness) <= jssc_trusted_depth(body)
    return not is_shallow and (body.crack_sides == 1 or (crack is not None and (crack.depth or 1) > INITIATION_DEPTH))


def _tubular_has_changed(case: TubularCase, values: Document) -> bool:
    joint = case.tubular
    is_newly_outside = (joint.angle < 20 or (joint.gap or 0) > joint.chord_diameter) and bool(range_warnings(joint))
    if "cycles" not in values or is_newly_outside:
        return is_newly_outside
    if "fem_chord" in values:
        return (
            max(joint.chord_thickness, joint.brace_thickness) > 16
            or max(values["fem_chord"], values["fem_brace"]) < 1.5
        )
    return case.fatigue.scf == "fem" or abs((run_tubular(case).cycles or 0) / values["cycles"] - 1) > 1e-6


CORRECTIONS = (
    Correction(
        2,
        ("life",),
        lambda case, _: case.growth.method == "fem",
        say("the 3D K was a mean for through cracks, and was held in the last ligament"),
    ),
    Correction(
        2, ("life",), lambda _, values: values["cycles"] is None, say("an arrest was not checked along the whole front")
    ),
    Correction(2, ("life",), _has_a_class_it_should_not, say("a crack found in service was given a class")),
    Correction(2, ("life",), _may_lack_a_jssc_warning, say("the JSSC K was used beyond its range with no warning")),
    Correction(
        2,
        ("k",),
        lambda case, values: values["k_jssc_deepest_mpa_sqrt_m"] is not None and bool(jssc_warnings(body_of(case))),
        say("the JSSC K was used beyond its range with no warning"),
    ),
    Correction(
        2,
        ("stress", "fg", "k"),
        lambda case, _: bool(other_face_warnings(body_of(case), case.load)),
        say("nothing said that the other face has the larger stress"),
    ),
    Correction(
        2,
        ("formulas", "fem"),
        _tubular_has_changed,
        say("tubular lives lacked the thickness correction, the least factor or a check of range"),
    ),
)


def revision_of(output: str) -> int:
    return max((correction.revision for correction in CORRECTIONS if output in correction.outputs), default=1)


def why_outdated(output: str, revision: int, case: object, values: Document) -> str | None:
    later = (c for c in CORRECTIONS if output in c.outputs and c.revision > revision)
    return next((correction.reason for correction in later if correction.applies(case, values)), None)
