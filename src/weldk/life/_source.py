"""What a life asks of a source of K."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import singledispatch

from weldk._errors import InputError
from weldk.analysis._case import Case, yield_stress_of
from weldk.analysis._given_stress import Residual
from weldk.fatigue._growth import Path, Plan, Size
from weldk.fatigue._spectrum import Spectrum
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
