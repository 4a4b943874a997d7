"""What a life asks of a source of K."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import singledispatch

import numpy as np

from weldk._errors import InputError
from weldk._messages import caution, say
from weldk.analysis._case import Case, yield_stress_of
from weldk.analysis._faces import residual_stress
from weldk.analysis._given_stress import FaceStress, Residual
from weldk.fatigue._growth import Path, Plan, Size, grow, own_speeds
from weldk.fatigue._spectrum import Rate, Spectrum
from weldk.kextract._fg import FgCurves, Profiles, curves_of


@dataclass(frozen=True)
class Effort:
    """`unknowns` are those of the uncracked model, if one was solved."""

    unknowns: int | None = None
    interpolation_error: float | None = None


class KSource(ABC):
    """K in MPa√m for a nominal stress of 1 MPa. `fg` are the curves that bound the sizes it can give K for."""

    fg: FgCurves
    effort: Effort

    @abstractmethod
    def at(self, size: Size) -> tuple[float, float, float]:
        """At the deepest point, at the +y end and at the -y end. A through crack has its larger K as the first."""

    @abstractmethod
    def residual_at(self, size: Size) -> tuple[float, float, float]:
        """The K of the case's residual stress, at the same points."""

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

    def pace(self, size: Size, rate: Rate, plan: Plan) -> float:
        """The rise of ln a + ln b in a cycle. A through crack's length counts for both."""
        deepening, plus, minus = own_speeds(self, rate, plan, size)
        lengthening = (plus + minus) / 2 / size.b
        return lengthening + (lengthening if size.is_through else deepening / size.a)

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


def other_face_grown_warning() -> str:
    return caution("other-face-grown", "The other face has the larger stress, so its crack is the one that was grown.")
