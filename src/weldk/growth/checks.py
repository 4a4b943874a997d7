"""Whether an arrest can be believed."""

from collections.abc import Callable

from weldk.core.errors import InputError
from weldk.core.messages import caution
from weldk.fatigue.handbook import jssc_surface_crack
from weldk.fatigue.spectrum import LARGEST_RANGE
from weldk.growth.history import GrowthHistory
from weldk.growth.result import Arrest, GrowthPoint
from weldk.growth.sources.source import KSource
from weldk.joints.cracked_joint import CrackedJoint
from weldk.kextract.fg import FgCurves

_NEAR_THRESHOLD = 1.1  # K is good to a few per cent, and a measured load to less


def is_within(k: KSource, history: GrowthHistory) -> bool:
    try:
        k.require_within(history)
    except InputError:
        return False
    return True


def arrest_warnings(arrest: Arrest, life_at_more_load: Callable[[float], float | None]) -> list[str]:
    warnings: list[str] = [
        caution(
            "arrest",
            "No failure: the largest range is {largest_range:.4g} MPa, which gives ΔK = {k_range:.3g} MPa√m against a "
            "threshold of {threshold:.3g} MPa√m.",
            **vars(arrest),
        )
    ]
    if arrest.largest_range < LARGEST_RANGE / 2 and (cycles := life_at_more_load(_NEAR_THRESHOLD)) is not None:
        warnings.append(
            caution(
                "arrest-narrow",
                "Do not rely on the arrest: with {more:.0%} more stress the crack fails in {cycles:.2g} cycles.",
                more=_NEAR_THRESHOLD - 1,
                cycles=cycles,
            )
        )
    return warnings


def require_surface_arrested(joint: CrackedJoint, curves: FgCurves, resting: GrowthPoint, arrest: Arrest) -> None:
    """With no surface profile, the stress at the toe's middle bounds the K of the crack's ends."""
    assert curves.deepest is not None and resting.depth_mm is not None
    a = resting.depth_mm
    b = max(resting.depth_mm, resting.half_length_mm)
    _, at_surface = jssc_surface_crack(a, b, joint.thickness, joint.centred_width)
    if at_surface * curves.deepest.values.max() * arrest.largest_range > arrest.threshold:
        raise InputError(
            "the deepest point rests below the threshold, but the crack's ends may not; give the surface profile too"
        )
