"""One case: everything that decides a result."""

from dataclasses import asdict, dataclass, field, replace

from weldk._errors import InputError, require_choice, require_range
from weldk._material import Material
from weldk._types import Document
from weldk.fatigue._law import GrowthLaw
from weldk.fatigue._spectrum import Spectrum, at_modulus, spectrum_document
from weldk.geometry._body import Body
from weldk.geometry._crack import SMALLEST_CRACK, Crack
from weldk.geometry._joint import Joint
from weldk.geometry._presets import PRESETS
from weldk.geometry._weld import Weld
from weldk.mesh._recipe import MeshSettings

CASE_FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Load:
    """Nominal stresses in MPa, or their ranges for a life. Positive bending opens the cracked face."""

    tension: float = 0.0
    bending: float = 0.0

    def __post_init__(self) -> None:
        require_range("load.tension", self.tension, -5000, 5000, "MPa")
        require_range("load.bending", self.bending, -5000, 5000, "MPa")
        why = "the cracked face must be in tension"
        require_range("load.tension + load.bending", self._nominal, 1e-3, 5000, "MPa", why)

    @property
    def _nominal(self) -> float:
        return self.tension + self.bending


@dataclass(frozen=True, kw_only=True)
class Growth:
    """How a crack is grown, and to where. With no end given, growth ends at penetration.

    `yield_stress` and `max_stress` (the largest nominal stress), in MPa, end it at net-section yield.
    """

    method: str = "jssc"
    shape: str = "free"
    final_depth: float | None = None
    final_half_length: float | None = None
    yield_stress: float | None = None
    max_stress: float | None = None

    def __post_init__(self) -> None:
        require_choice("growth.method", self.method, ("jssc", "jssc-corrected", "fem"))
        require_choice("growth.shape", self.shape, ("free", "coalescing"))
        for key in ("final_depth", "final_half_length"):
            if getattr(self, key) is not None:
                require_range(f"growth.{key}", getattr(self, key), SMALLEST_CRACK, 5000)
        if self.yield_stress is not None or self.max_stress is not None:
            require_range("growth.yield_stress", self.yield_stress, 50, 3000, "MPa")
            why = "the uncracked plate must not yield"
            require_range("growth.max_stress", self.max_stress, 1, 0.999 * (self.yield_stress or 0), "MPa", why)


@dataclass(frozen=True, kw_only=True)
class Case:
    """A joint with its weld, load and crack. Change one with `dataclasses.replace`.

    Under a `service` spectrum, `load` gives only the ratio of bending to tension.
    """

    name: str = ""
    joint: Joint
    weld: Weld | None = None
    load: Load = field(default_factory=lambda: Load(tension=80.0))
    crack: Crack | None = None
    mesh: MeshSettings = field(default_factory=MeshSettings)
    growth: Growth = field(default_factory=Growth)
    law: GrowthLaw = field(default_factory=GrowthLaw)
    service: Spectrum | None = None
    material: Material = field(default_factory=Material)

    def __post_init__(self) -> None:
        object.__setattr__(self, "service", at_modulus(self.service, self.material.modulus))
        if self.joint.type == "plate":
            object.__setattr__(self, "weld", None)
        Body(self.joint, self.weld, self.crack)

    @property
    def _body(self) -> Body:
        return Body(self.joint, self.weld, self.crack)

    def to_dict(self) -> Document:
        """Every input by section, with the defaults filled in."""
        crack = self.crack and replace(self.crack, sides=self._body.crack_sides)
        filled = replace(self, joint=replace(self.joint, plate_length=self.joint._length), crack=crack, service=None)
        return {"format": CASE_FORMAT} | asdict(filled) | {"service": self.service and spectrum_document(self.service)}


def preset_name(name: object) -> str:
    spelled = str(name).strip().upper()
    require_choice("joint.preset", spelled, PRESETS)
    return spelled


def preset(name: str, *, crack: Crack | None = None, load: Load | None = None) -> Case:
    """A specimen of PWRI report No. 597: T9L2, T9L4, T9L8, T25L4 or T40L4. The default load is 80 MPa."""
    joint, weld = PRESETS[preset_name(name)]
    case = Case(name=preset_name(name), joint=joint, weld=weld, crack=crack)
    return case if load is None else replace(case, load=load)


def require_case(case: object) -> None:
    if not isinstance(case, Case):
        raise InputError("this needs a gusset or plate case, with a [joint]")
