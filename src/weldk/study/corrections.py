"""The results of earlier releases that were wrong, and so are not taken from a store.

A change that moves a result only within its stated accuracy is not listed, and costs nobody a solve.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from weldk.analysis.cautions import jssc_trusted_depth, jssc_warnings, other_face_warnings
from weldk.case.case import Case, joint_of
from weldk.case.loading import nominal_stress, stresses_of
from weldk.core.messages import say
from weldk.core.types import Document
from weldk.cracks.surface.surface_state import INITIATION_DEPTH
from weldk.fatigue.law import has_open_threshold_form
from weldk.fatigue.spectrum import at_upper_edges
from weldk.growth.cautions import open_counts
from weldk.growth.limits import goes_through
from weldk.growth.loads import has_lost_tension
from weldk.tubular.formulas import range_warnings
from weldk.tubular.joint import brace_sizes
from weldk.tubular.run import TubularCase, run_tubular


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
    joint = joint_of(case)
    crack = case.crack
    if crack is not None and crack.through:
        return joint.has_weld and crack.half_length < joint.weld_reach
    is_shallow = (case.growth.final_depth or joint.thickness) <= jssc_trusted_depth(joint)
    return not is_shallow and (joint.crack_sides == 1 or (crack is not None and (crack.depth or 1) > INITIATION_DEPTH))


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


def _took_one_face_or_one_end(case: Case, _: Document) -> bool:
    load = case.load
    if case.law.closure != "none" and (len(stresses_of(load)) > 1):
        return True
    if load.bending and (load.tension < 0 or load.in_plane_bending) and joint_of(case).crack_sides == 2:
        return True
    if case.growth.max_stress is None:
        return case.fracture is not None
    largest_range = max(at_upper_edges(case.service).ranges) if case.service else nominal_stress(load)
    is_plain = not (load.bending or load.minimum or case.own_stress or case.fracture)
    return not is_plain or largest_range > case.growth.max_stress


def _took_the_wrong_k(case: Case, _: Document) -> bool:
    crack = case.crack
    method = case.growth.method
    if method == "jssc-corrected":
        return case.joint.type != "gusset" or joint_of(case).groove_depth > 0
    if crack is None or not method.startswith("fem"):
        return False
    return (crack.depth is None and not crack.through) or (method == "fem" and crack.inclination > 0)


def _may_lack_a_word_on_its_assumptions(case: Case, _: Document) -> bool:
    crack = case.crack
    is_jssc = case.growth.method.startswith("jssc")
    is_found = crack is not None and (crack.depth or math.inf) > INITIATION_DEPTH
    return (
        has_lost_tension(case)
        or has_open_threshold_form(case.law)
        or (is_jssc and joint_of(case).toes == 1 and goes_through(case))
        or (is_found and not is_jssc and bool(open_counts(case)))
    )


def _lacked_apis_correction(case: TubularCase, values: Document) -> bool:
    walls = [case.tubular.chord_thickness, *(size.thickness for size in brace_sizes(case.tubular).values())]
    return "cycles" in values and case.fatigue.curve in ("api-x", "api-x-prime") and max(walls) > 16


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
        lambda case, values: values["k_jssc_deepest_mpa_sqrt_m"] is not None and bool(jssc_warnings(joint_of(case))),
        say("the JSSC K was used beyond its range with no warning"),
    ),
    Correction(
        2,
        ("stress", "fg", "k"),
        lambda case, _: bool(other_face_warnings(joint_of(case), case.load)),
        say("nothing said that the other face has the larger stress"),
    ),
    Correction(
        2,
        ("formulas", "fem"),
        _tubular_has_changed,
        say("tubular lives lacked the thickness correction, the least factor or a check of range"),
    ),
    Correction(
        3, ("life",), _took_one_face_or_one_end, say("a check took only one face, or only one end of the load's cycle")
    ),
    Correction(3, ("life",), _took_the_wrong_k, say("the crack was grown by a K that does not hold for it")),
    Correction(
        3,
        ("life",),
        _may_lack_a_word_on_its_assumptions,
        say("an assumption that can lengthen the life was not stated"),
    ),
    Correction(3, ("formulas", "fem"), _lacked_apis_correction, say("the API curves had no thickness correction")),
    Correction(
        3,
        ("assess",),
        lambda case, _: True,
        say("the verdict took only the peak load, and the risk had no scatter of the threshold"),
    ),
)


def revision_of(output: str) -> int:
    return max((correction.revision for correction in CORRECTIONS if output in correction.outputs), default=1)


def why_outdated(output: str, revision: int, case: object, values: Document) -> str | None:
    later = (c for c in CORRECTIONS if output in c.outputs and c.revision > revision)
    return next((correction.reason for correction in later if correction.applies(case, values)), None)
