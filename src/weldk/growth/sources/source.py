"""What a life asks of a source of K."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from typing import ClassVar

import numpy as np

from weldk.analysis.faces import residual_stress
from weldk.case.accounting import sections_in
from weldk.case.case import Case, yield_stress_of
from weldk.case.given_stress import FaceStress, Residual
from weldk.case.loading import Loading
from weldk.core.errors import InputError
from weldk.core.messages import caution, say
from weldk.core.reads import assume, unrecorded
from weldk.core.scope import Scope, keys
from weldk.core.types import Document, Floats, Progress, silent
from weldk.cracks.state import CrackState
from weldk.fatigue.spectrum import Rate, Spectrum
from weldk.growth.history import GrowthHistory, GrowthLimits, PointK
from weldk.growth.integration import grow, points_of, speeds_at
from weldk.kextract.fg import FgCurves, Profiles, curves_of


@dataclass(frozen=True)
class Effort:
    """`unknowns` are those of the uncracked model, if one was solved."""

    unknowns: int | None = None
    interpolation_error: float | None = None


# The keys that have been checked with every source of K. They say how the crack grows and ends, not what its K is.
OF_GROWTH = keys(
    mesh="quality tolerance solver",
    growth="method shape final_depth final_half_length yield_stress max_stress step",
    law="c n threshold rate_unit k_unit c2 n2 name closure threshold_form",
    service="ranges counts days upper_ranges",
    sn="damage_sum",
    residual="depth stress profile",
    dead_load="tension bending in_plane_bending shear transverse",
    fracture="max_stress toughness charpy_27j_temperature temperature ctod yield_plateau specimen_thickness",
    risk="probability growth_scatter threshold_scatter crack_scatter load_scatter toughness_scatter "
    "toughness_fractile traffic_growth samples seed",
)
WELD_SCATTER = keys(risk="toe_radius_scatter leg_scatter flank_angle_deviation")


_FG_SIZES = {
    "deepest": say("the crack's depth (limit it with growth.final_depth)"),
    "surface": say("the crack's half-length"),
    "through": say("the through crack's half-length"),
}


def not_checked_for(key: str) -> str:
    section = key.partition(".")[0]
    if key == "joint.type":
        return say("It has not been checked for this joint.type.")
    if section in ("girder", "own_stress"):  # which are there whole, or not at all
        return say("It has not been checked with [{section}].", section=section)
    return say("It has been checked only with the default of {key}.", key=key)


class KSource(ABC):
    """K in MPa√m for a nominal stress of 1 MPa. `fg` are the curves that bound the sizes it can give K for.

    It takes only the cases that it `accepts`. One that `sees_other_cracks` has them in its model, by symmetry.
    """

    accepts: ClassVar[Scope]
    sees_other_cracks: ClassVar[bool] = True
    solves_the_joint: ClassVar[bool] = True  # uncracked, unless Fg is given
    solves_cracks: ClassVar[bool] = False
    assumptions: ClassVar[tuple[str, ...]] = ()  # which its reports state
    fg: FgCurves = FgCurves(None)
    effort: Effort = Effort()

    @abstractmethod
    def __init__(self, case: Case, loading: Loading, fg: object = None, progress: Progress = silent) -> None: ...

    @classmethod
    def why_not(cls, case: Case, loading: Loading) -> str | None:
        """Why it refuses this case, if it does."""
        sections = [section for section in sections_in(case) if section is not case.risk]
        with unrecorded():  # a life takes nothing of the risk
            key = cls.accepts.and_also(WELD_SCATTER).first_outside([case.risk])
        if key := key or cls.accepts.first_outside(sections):
            return not_checked_for(key)
        # Closure needs the K of the dead load as well.
        for name in loading.unit_loads if case.law.closure != "none" else ():
            if f"load.{name}" not in cls.accepts.keys:
                return say("With closure, it has not been checked for {key}.", key="dead_load." + name)
        return None

    @classmethod
    def identity(cls) -> Document:
        """What decides its results besides the case, such as fitted weights. It goes into their names in the store."""
        return {}

    @abstractmethod
    def at(self, size: CrackState) -> Sequence[float]:
        """At each control point of the crack."""

    @abstractmethod
    def closure_at(self, size: CrackState) -> Sequence[PointK]:
        """At the same points, with the K of the dead load and of the residual stress."""

    def by_weld(self, sizes: list[CrackState], welds: Mapping[str, Floats]) -> list[Floats]:
        """For each size, ΔK (control point, weld) with these dimensions in the place of the case's.

        A source that accepts `WELD_SCATTER` must give it.
        """
        raise NotImplementedError

    def warnings_about(self, history: GrowthHistory) -> list[str]:
        return []

    def step_error(self, history: GrowthHistory) -> float | None:
        """Of the cycles, as a fraction, if it grows the crack in steps of its own."""
        return None

    def resume_from(self, folder: "str | PathLike[str]") -> None:  # noqa: B027
        """Keep its steps in this folder, and take those that are there."""

    def within_its_curves(self, limits: GrowthLimits) -> tuple[GrowthLimits, list[str]]:
        """These limits or, with warnings, the nearest ones that it has K for."""
        return limits, []

    def grow(self, rate: Rate, limits: GrowthLimits) -> GrowthHistory:
        return grow(self, rate, limits)

    def require_within(self, history: GrowthHistory) -> None:
        """Refuse a path that goes where it has no K."""
        for name, key in _FG_SIZES.items():
            curve = getattr(self.fg, name)
            sizes = history.on_fg_curve(name).sizes
            if curve is not None and sizes:
                curve.require(key, sizes[0].fg_sizes[name])
                curve.require(key, sizes[-1].fg_sizes[name])

    def growth_rates(self, size: CrackState, rates: Sequence[Rate], limits: GrowthLimits) -> Floats:
        """The rise of ln a + ln b in a cycle, under each of these."""
        points = points_of(self, limits, size)
        return np.array([size.area_rate(speeds_at(points, rate)) for rate in rates])

    def cover(self, history_of: Callable[[], GrowthHistory], spacing: float) -> None:  # noqa: B027
        """Solve whatever it needs to give K along this path."""

    def prepare(self, spectrum: Spectrum, all_limits: list[GrowthLimits]) -> None:  # noqa: B027
        """Do any work that growth within these limits needs. The first of them give the life."""


def residual_in_life(case: Case) -> Residual | None:
    """Only closure and fracture need one. With nothing known, a weld has the yield stress throughout."""
    if case.law.closure == "none" and case.fracture is None:
        return None
    if case.residual or not (case.weld or case.fracture):
        return case.residual
    if yield_stress_of(case) is None:
        raise InputError(
            "law.closure at a weld needs [residual] (with stress = [0, 0] if it is relieved), or material.yield_stress"
        )
    assume("residual.profile", "yield")
    return Residual(profile="yield")


class FgSource(ABC):
    """Such as an Fg table."""

    @abstractmethod
    def _curves_for(self, case: Case) -> FgCurves: ...


def given_curves(source: object, case: Case) -> FgCurves:
    """The Fg of this case from what the user gave in place of a solve."""
    if isinstance(source, FgCurves):
        return source
    if isinstance(source, Profiles):
        return curves_of(source)
    if isinstance(source, FgSource):
        return source._curves_for(case)
    raise InputError("fg must be Profiles or an FgTable")


def residual_on_faces(case: Case) -> FaceStress | None:
    return residual_stress(case, residual_in_life(case))


def beyond_solved_warning(depth: float) -> str:
    return caution(
        "k-extrapolated", "Beyond a = {depth:.4g} mm no crack is solved, and K rises as 1/√ligament.", depth=depth
    )
