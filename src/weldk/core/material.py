"""The steel."""

from dataclasses import dataclass

from weldk.core.errors import require_range
from weldk.core.key import key
from weldk.core.messages import say
from weldk.core.section import Section
from weldk.core.units import POISSONS_RATIO, YOUNGS_MODULUS


@dataclass(frozen=True, kw_only=True)
class Material(Section, name="material", title=say("Steel")):
    """In MPa. Young's `modulus` turns a strain record into stress; no stress and no K of a model depends on it."""

    modulus: float = key(
        say("Young's modulus"),
        "MPa",
        "E",
        default=YOUNGS_MODULUS,
        range=(5e4, 3e5),
        absent_means=200_000,
        help=say("It turns strain into stress, and scales displacements. No K depends on it."),
    )
    poissons_ratio: float = key(
        say("Poisson's ratio"), "", "ν", default=POISSONS_RATIO, range=(0, 0.45), absent_means=0.3
    )
    yield_stress: float | None = key(
        say("Yield stress"),
        "MPa",
        "σ_Y",
        default=None,
        range=(50, 3000),
        absent_means=None,
        is_basic=True,
        help=say("Fracture needs this and the tensile strength."),
    )
    tensile_strength: float | None = key(
        say("Tensile strength"), "MPa", "σ_U", default=None, absent_means=None, is_basic=True
    )

    def _check(self) -> None:
        if self.tensile_strength is not None:
            least = 1.01 * (self.yield_stress or 50)
            why = say("it must be above the yield stress")
            require_range("material.tensile_strength", self.tensile_strength, least, 3500, "MPa", why)
