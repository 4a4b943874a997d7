"""Whether the profiles at hand support a life."""

from dataclasses import replace

from weldk.core.errors import InputError
from weldk.core.messages import caution
from weldk.growth.history import GrowthLimits
from weldk.kextract.fg import FgCurves


def within_profiles(limits: GrowthLimits, curves: FgCurves) -> tuple[GrowthLimits, list[str]]:
    """Fall back on what the user's profiles can support."""
    notes: list[str] = []
    needed = limits.start.fg_sizes
    if "deepest" in needed and curves.deepest is None:
        raise InputError("a surface crack needs the depth profile, and a through crack the averaged one")
    if "through" in needed and curves.through is None:
        raise InputError("a through crack needs the thickness-averaged profile")
    if "surface" in needed and curves.surface is None:
        limits = replace(limits, shape="fixed")
        notes.append(
            caution(
                "shape-fixed",
                "With no surface profile, the crack keeps the shape that it starts with. One that grew flatter would "
                "have a shorter life.",
            )
        )
    if limits.goes_through and curves.through is None:
        limits = replace(limits, goes_through=False)
        notes.append(caution("ends-at-penetration", "With no thickness-averaged profile, growth ends at penetration."))
    return limits, notes
