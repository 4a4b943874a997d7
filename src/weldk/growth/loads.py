"""From a case to its loading, and to the faces of the plate on which that must be followed."""

from dataclasses import replace

import numpy as np

from weldk.analysis.faces import own_stress
from weldk.case.case import Case, crack_of, joint_of
from weldk.case.loading import COMPONENTS, Loading, Stresses, nominal_of, nominal_stress, stresses_of, unit_load
from weldk.core.errors import InputError, require_range
from weldk.core.messages import caution, say
from weldk.core.reads import note_read, unrecorded
from weldk.core.section import is_typed
from weldk.fatigue.spectrum import Spectrum, at_upper_edges, note_conversion

_ROUNDING = 1.001
_FAR_ABOVE = 1.5


def loading_of(case: Case) -> Loading:
    """The dead load is left out unless closure or a check under the largest stress needs it."""
    spectrum = case.service or Spectrum(ranges=[nominal_stress(case.load)], counts=[1])
    note_conversion(spectrum)
    live = _live_load(case)
    largest = _given_peak(case)
    if largest is None and case.law.closure == "none":
        return Loading({}, live, spectrum)
    dead, minimum = _dead_load(case, live)
    if largest is None:
        return Loading(dead, live, spectrum, minimum)
    key, stress = largest
    require_range(key, stress, minimum, 3000, "MPa", say("it includes the dead load"))
    return Loading(dead, live, spectrum, minimum, peak=max(stress - minimum, _largest_range(spectrum)))


def largest_stress(case: Case) -> float:
    """The nominal stress in MPa up to which fracture and yield are checked."""
    loading = loading_of(case)
    return loading.minimum + (loading.peak or 0)


def _largest_range(spectrum: Spectrum) -> float:
    return max(at_upper_edges(spectrum).ranges)


def _live_load(case: Case) -> Stresses:
    with unrecorded():
        live = stresses_of(unit_load(case.load))
    # A spectrum takes only the ratios of the stresses, and tension alone has none.
    is_ratio_alone = case.service is not None and len(live) == 1
    note_read(*(f"load.{name}" for name in COMPONENTS if name != "tension" or not is_ratio_alone))
    return live


def _given_peak(case: Case) -> tuple[str, float] | None:
    """With the key that gives it."""
    for_yield = case.growth.max_stress
    if case.fracture is None:
        return None if for_yield is None else ("growth.max_stress", for_yield)
    if for_yield not in (None, case.fracture.max_stress):
        raise InputError("growth.max_stress and fracture.max_stress differ, but both are the largest stress in service")
    return "fracture.max_stress", case.fracture.max_stress


def _dead_load(case: Case, live: Stresses) -> tuple[Stresses, float]:
    """Its stresses, and its nominal stress."""
    if case.dead_load is None:
        return {name: case.load.minimum * share for name, share in live.items()}, case.load.minimum
    if case.own_stress:
        raise InputError("[own_stress] is the stress of one mix of loads; give its dead load as load.minimum")
    dead = stresses_of(case.dead_load)
    nominal = nominal_of(dead, live)
    with unrecorded():
        if case.load.minimum and not np.isclose(case.load.minimum, nominal):
            raise InputError(
                "[dead_load] takes the place of load.minimum = {minimum:g}, but has a nominal stress of {nominal:g} "
                "MPa. Put all of the dead load into [dead_load], and leave out load.minimum",
                nominal=nominal,
                minimum=case.load.minimum,
            )
    return dead, nominal


def loadings_by_face(case: Case, loading: Loading, on_either_face: bool = False) -> list[Loading]:
    """The loading of each face whose crack may be the first to fail. A through crack has both faces in its front."""
    if crack_of(case).breaks_both_faces or case.own_stress or not (on_either_face or joint_of(case).crack_sides == 2):
        return [loading]
    faces = [loading, loading.on_other_face()]
    return next(([face] for face in faces if face.is_worst_on_this_face()), faces)


def section_loadings(case: Case, loading: Loading) -> list[Loading]:
    """The nominal stresses that the whole section must carry: the load's, and those that any own stress adds up to."""
    if (own := own_stress(case)) is None:
        return [loading]
    thickness = joint_of(case).thickness
    depth = (np.arange(200) + 0.5) / 200 * thickness
    below_face = np.minimum(depth, thickness - depth) if own.is_mirrored else depth
    stress = np.interp(below_face, own.depth, own.stress)
    membrane = float(stress.mean())
    bending = float(6 * np.mean(stress * (0.5 - depth / thickness)))
    live = {**loading.live, "tension": membrane, "bending": bending}
    dead = {name: loading.minimum * share for name, share in live.items()}
    return [loading, replace(loading, dead=dead, live=live)]


def detail_stress(case: Case, loading: Loading) -> float:
    """The range of the largest principal stress at the most stressed toe, for a nominal range of 1 MPa.

    σ₁ = (σ_x + σ_y)/2 + √((σ_x − σ_y)²/4 + τ²), from the nominal stresses. Transverse stress never lowers it.
    """
    joint = joint_of(case)
    live = loading.live
    faces = np.array([1, -1][: max(joint.toes, 1)])
    axial = np.add.outer(joint.membrane_stress(live, np.array(joint.toe_span)), live.get("bending", 0) * faces)
    across = np.array([0, live.get("transverse", 0)])[:, None, None]
    radius = np.hypot((axial - across) / 2, live.get("shear", 0))
    return float(np.max(np.abs(axial + across) / 2 + radius))


@unrecorded()
def has_lost_tension(case: Case) -> bool:
    """Whether giving another stress has taken away the default tension, where a user would not expect that."""
    is_surprising = case.service is not None or not case.load.bending
    return is_surprising and not case.load.tension and not is_typed(case.load, "tension")


@unrecorded()
def loading_warnings(case: Case, loading: Loading) -> list[str]:
    warnings: list[str] = []
    largest = _given_peak(case)
    if has_lost_tension(case):
        warnings.append(
            caution(
                "no-tension",
                "[load] gives other stresses and no tension, so the live load is taken to have none. Give "
                "load.tension, or write tension = 0 if that is meant.",
            )
        )
    top = loading.minimum + _largest_range(loading.spectrum)
    if largest is not None and top > _ROUNDING * largest[1]:
        warnings.append(
            caution(
                "peak-too-low",
                "The dead load and the largest range add up to {stress:.4g} MPa, which is more than {key}. The checks "
                "take that sum as the largest stress.",
                stress=top,
                key=largest[0],
            )
        )
    # A peak far above the largest cycle has dead load in it, whether the case says so or not.
    has_dead_load = loading.minimum or (loading.peak or 0) > _FAR_ABOVE * _largest_range(loading.spectrum)
    if has_dead_load and case.dead_load is None and len(loading.live) > 1 and not case.own_stress:
        warnings.append(
            caution(
                "dead-load-mix-assumed",
                "Any dead load is taken to have the live load's mix of stresses. If more of it is tension, the crack "
                "may be critical sooner. Give its own stresses in [dead_load].",
            )
        )
    return warnings
