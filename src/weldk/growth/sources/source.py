"""What a life asks of a source of K."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import singledispatch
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
from weldk.core.types import Floats, Progress, silent
from weldk.fatigue.spectrum import Rate, Spectrum
from weldk.growth.integration import Path, Plan, PointK, Size, grow, points_of, speeds_at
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
    fg: FgCurves
    effort: Effort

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

    @abstractmethod
    def at(self, size: Size) -> tuple[float, float, float]:
        """At the deepest point, at the +y end and at the -y end. A through crack has its larger K as the first."""

    @abstractmethod
    def closure_at(self, size: Size) -> Sequence[PointK]:
        """At the same points, with the K of the dead load and of the residual stress."""

    @abstractmethod
    def warnings_about(self, path: Path) -> list[str]: ...

    def grow(self, rate: Rate, plan: Plan) -> Path:
        return grow(self, rate, plan)

    def require_within(self, path: Path) -> None:
        """Refuse a path that goes where it has no K."""
        through = np.isnan(path.depth)
        for curve, key, sizes in (
            (self.fg.deepest, say("the crack's depth (limit it with growth.final_depth)"), path.depth[~through]),
            (self.fg.surface, say("the crack's half-length"), path.half_length[~through]),
            (self.fg.through, say("the through crack's half-length"), path.half_length[through]),
        ):
            if curve is not None and len(sizes):
                curve.require(key, float(sizes[0]))
                curve.require(key, float(sizes[-1]))

    def growth_rates(self, size: Size, rates: Sequence[Rate], plan: Plan) -> Floats:
        """The rise of ln a + ln b in a cycle, under each of these. A through crack's length counts for both."""
        points = points_of(self, plan, size)
        deepening, plus, minus = np.array([speeds_at(points, rate, size) for rate in rates]).T
        lengthening = (plus + minus) / 2 / size.b
        return np.asarray(lengthening + (lengthening if size.is_through else deepening / size.a))

    def cover(self, path_of: Callable[[], Path], spacing: float) -> None:  # noqa: B027
        """Solve whatever it needs to give K along this path."""

    def prepare(self, spectrum: Spectrum, plans: list[Plan]) -> None:  # noqa: B027
        """Do any work that growth along these plans needs. The first is the one that gives the life."""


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


@singledispatch
def given_curves(source: object, case: Case) -> FgCurves:
    """The Fg of this case from what the user gave in place of a solve."""
    raise InputError("fg must be Profiles or an FgTable")


@given_curves.register
def _(source: Profiles, case: Case) -> FgCurves:
    return curves_of(source)


def residual_on_faces(case: Case) -> FaceStress | None:
    return residual_stress(case, residual_in_life(case))


@given_curves.register
def _(source: FgCurves, case: Case) -> FgCurves:
    return source


def beyond_solved_warning(depth: float) -> str:
    return caution(
        "k-extrapolated", "Beyond a = {depth:.4g} mm no crack is solved, and K rises as 1/√ligament.", depth=depth
    )
