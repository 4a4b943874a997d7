"""What a life must warn of."""

from collections.abc import Callable

import numpy as np

from weldk._errors import InputError
from weldk._messages import caution
from weldk.fatigue._growth import PENETRATION, Path
from weldk.kextract._fg import FgCurves
from weldk.study._case import Case
from weldk.study._life_result import Arrest
from weldk.study._limits import jssc_depth_warning, jssc_trusted_depth

NEAR_THRESHOLD = 1.1  # K is good to a few per cent, and a measured load to less
_TELLING_SHARE = 0.1  # of a life


def path_warnings(case: Case, path: Path) -> list[str]:
    warnings: list[str] = []
    if path.stopped_by == PENETRATION and case.growth.final_depth:
        warnings.append(caution("penetrates-first", "The crack penetrates before it reaches growth.final_depth."))
    if case.growth.method != "fem":
        warnings += _jssc_warnings(case, path)
    return warnings


def _jssc_warnings(case: Case, path: Path) -> list[str]:
    warnings: list[str] = []
    if np.any(path.depth > 1.01 * path.half_length):
        warnings.append(
            caution(
                "jssc-tall-crack", "The crack grows deeper than its half-length, where the JSSC K for a = b is used."
            )
        )
    in_surface, trusted = ~np.isnan(path.depth), jssc_trusted_depth(case._body)
    depths, cycles = path.depth[in_surface], path.cycles[in_surface]
    if len(depths) and depths[-1] > 1.001 * trusted:
        beyond = cycles[-1] - np.interp(trusted, depths, cycles)
        if beyond >= _TELLING_SHARE * cycles[-1]:
            warnings.append(jssc_depth_warning(case._body))
    through = path.half_length[~in_surface]
    if len(through) and case.weld and through[0] < case.joint.gusset_thickness / 2 + case.weld.leg_plate:
        warnings.append(
            caution(
                "jssc-through-mean",
                "The JSSC K of a through crack is a mean over the thickness. While its tips are beside the weld, K at "
                "the face is up to 1.3 times that; growth.method = 'fem' grows by the largest.",
            )
        )
    return warnings


def arrest_warnings(arrest: Arrest, life_at_more_load: Callable[[float], float | None]) -> list[str]:
    warnings: list[str] = [
        caution(
            "arrest",
            "No failure: the largest range is {largest_range:.4g} MPa, which gives ΔK = {k_range:.3g} MPa√m against "
            "a threshold of {threshold:.3g} MPa√m.",
            **vars(arrest),
        )
    ]
    if (cycles := life_at_more_load(NEAR_THRESHOLD)) is not None:
        warnings.append(
            caution(
                "arrest-narrow",
                "Do not rely on the arrest: with {more:.0%} more stress the crack fails in {cycles:.2g} cycles.",
                more=NEAR_THRESHOLD - 1,
                cycles=cycles,
            )
        )
    return warnings


def require_surface_at_rest(curves: FgCurves, unit_k_surface: float, arrest: Arrest) -> None:
    """With no surface profile, the stress at the toe's middle bounds the K of the crack's ends."""
    assert curves.deepest is not None
    if unit_k_surface * curves.deepest.values.max() * arrest.largest_range > arrest.threshold:
        raise InputError(
            "the deepest point rests below the threshold, but the crack's ends may not; give the surface profile too"
        )
