"""What a life asks of a source of K."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import singledispatch

from weldk._errors import InputError
from weldk.analysis._case import Case
from weldk.fatigue._growth import Path, Plan, Size
from weldk.fatigue._spectrum import Spectrum
from weldk.kextract._fg import FgCurves, Profiles, curves_of


@dataclass(frozen=True)
class Effort:
    """`unknowns` are those of the uncracked model, if one was solved."""

    unknowns: int | None = None
    cracked_solves: int = 0
    interpolation_error: float | None = None


class KSource(ABC):
    """K in MPa√m for a nominal stress of 1 MPa. `fg` are the curves that bound the sizes it can give K for."""

    fg: FgCurves
    effort: Effort

    @abstractmethod
    def at(self, size: Size) -> tuple[float, float, float]:
        """At the deepest point, at the +y end and at the -y end. A through crack has its larger K as the first."""

    @abstractmethod
    def warnings_about(self, path: Path) -> list[str]: ...

    def prepare(self, spectrum: Spectrum, plans: list[Plan]) -> None:  # noqa: B027
        """Do any work that growth along these plans needs. The first is the one that gives the life."""


@singledispatch
def given_curves(source: object, case: Case) -> FgCurves:
    """The Fg of this case from what the user gave in place of a solve."""
    raise InputError("fg must be Profiles or an FgTable")


@given_curves.register
def _(source: Profiles, case: Case) -> FgCurves:
    return curves_of(source)
