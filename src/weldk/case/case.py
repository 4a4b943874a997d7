"""One case: everything that decides a result."""

from dataclasses import asdict, dataclass, field, replace

from weldk.analysis.model import Model
from weldk.case.accounting import typed_keys
from weldk.case.given_stress import OwnStress, Residual
from weldk.case.loading import COMPONENTS, DeadLoad, stresses_of
from weldk.core.errors import InputError, require_choice, require_range
from weldk.core.keys import Given, Section, given_in, overruling, read_whole, set_given
from weldk.core.material import Material
from weldk.core.messages import say
from weldk.core.reads import note_read, unrecorded
from weldk.core.types import Document, one_of
from weldk.core.units import Elastic
from weldk.cracks.keys import SMALLEST_CRACK, Crack
from weldk.fatigue.codes import SnCheck
from weldk.fatigue.fracture import Fracture
from weldk.fatigue.law import GrowthLaw, threshold_form_of
from weldk.fatigue.risk import Risk
from weldk.fatigue.spectrum import Spectrum, at_modulus, spectrum_document
from weldk.geometry.solid import Loads
from weldk.geometry.specification import FINENESS, MeshSettings
from weldk.geometry.weld import Weld
from weldk.joints.cracked_joint import Body
from weldk.joints.girder import Girder
from weldk.joints.gusset.presets import PRESETS
from weldk.joints.keys import FAMILIES, Joint

CASE_FORMAT = 1
_METHODS, _SHAPES = ("jssc", "jssc-corrected", "fem", "fem-free", "instant"), ("free", "coalescing")


@dataclass(frozen=True, kw_only=True)
class Load(Section, name="load"):
    """Nominal stresses in MPa, or their ranges for a life. Positive bending opens the cracked face.

    `tension` is on the centre line. `in_plane_bending` is at the edge y = +W/2, `shear` is τ_xy on the centre line,
    and `transverse` acts across the plate. `minimum` is the nominal stress at which each cycle starts: the dead load.
    """

    tension: float = 0.0
    bending: float = 0.0
    in_plane_bending: float = 0.0
    shear: float = 0.0
    transverse: float = 0.0
    minimum: float = 0.0

    def _check(self) -> None:
        for name in (*COMPONENTS, "minimum"):
            require_range(f"load.{name}", getattr(self, name), -5000, 5000, "MPa")
        why = say("the cracked face must be in tension")
        require_range("load.tension + load.bending", nominal_stress(self), 1e-3, 5000, "MPa", why)


def nominal_stress(load: Load) -> float:
    """On the cracked face at the centre line, in MPa. If there is none, the size of the largest other stress."""
    return load.tension + load.bending or max(abs(load.in_plane_bending), abs(load.shear), abs(load.transverse))


USUAL_LOAD = Load(tension=80.0)
set_given(USUAL_LOAD, Given())  # it is a default


def unit_load(load: Load) -> Load:
    """The same mix, with a nominal stress of 1 MPa."""
    return Load(**{name: round(stress / nominal_stress(load), 12) for name, stress in stresses_of(load).items()})


@dataclass(frozen=True, kw_only=True)
class Growth(Section, name="growth"):
    """How a crack is grown, and to where. With no end given, growth ends at penetration.

    `yield_stress` and `max_stress` (the largest nominal stress), in MPa, end it at net-section yield. The
    yield stress can be the material's instead. `step` multiplies the steps of the method "fem-free".
    """

    method: str = one_of(_METHODS, "jssc")
    shape: str = one_of(_SHAPES, "free")
    final_depth: float | None = None
    final_half_length: float | None = None
    yield_stress: float | None = None
    max_stress: float | None = None
    step: float = 1.0

    def _check(self) -> None:
        require_choice("growth.method", self.method, _METHODS)
        require_range("growth.step", self.step, 0.2, 2, "")
        require_choice("growth.shape", self.shape, _SHAPES)
        for key in ("final_depth", "final_half_length"):
            if getattr(self, key) is not None:
                require_range(f"growth.{key}", getattr(self, key), SMALLEST_CRACK, 5000)
        if self.yield_stress is not None:
            require_range("growth.yield_stress", self.yield_stress, 50, 3000, "MPa")
        if self.yield_stress is not None or self.max_stress is not None:
            _require_below_yield(self.max_stress, self.yield_stress or 3000)


def _require_below_yield(max_stress: float | None, yield_stress: float) -> None:
    why = say("the uncracked plate must not yield")
    require_range("growth.max_stress", max_stress, 1, 0.999 * yield_stress, "MPa", why)


@dataclass(frozen=True, kw_only=True)
class Case:
    """A joint with its weld, load and crack. Change one with `dataclasses.replace`.

    Under a `service` spectrum, `load` gives only the ratios of its stresses.
    """

    name: str = ""
    joint: Joint
    weld: Weld | None = None
    load: Load = USUAL_LOAD
    crack: Crack | None = None
    mesh: MeshSettings = field(default_factory=MeshSettings)
    growth: Growth = field(default_factory=Growth)
    law: GrowthLaw = field(default_factory=GrowthLaw)
    service: Spectrum | None = None
    material: Material = field(default_factory=Material)
    girder: Girder | None = None
    residual: Residual | None = None
    own_stress: OwnStress | None = None
    fracture: Fracture | None = None
    risk: Risk = field(default_factory=Risk)
    dead_load: DeadLoad | None = None
    sn: SnCheck = field(default_factory=SnCheck)

    @unrecorded()
    def __post_init__(self) -> None:
        for name, part in vars(self).items():
            if name != "name" and part is not None and not isinstance(part, Section):
                raise InputError(
                    "the case's {name} must be one of weldk's classes, and not {kind}",
                    name=name,
                    kind=type(part).__name__,
                )
        object.__setattr__(self, "service", at_modulus(self.service, self.material.modulus))
        if self.weld and not FAMILIES[self.joint.type].has_weld:
            object.__setattr__(self, "joint", overruling(self.joint, given_in(self.weld).typed))
            object.__setattr__(self, "weld", None)
        body_of(self)
        if self.girder and self.load.in_plane_bending:
            raise InputError("a girder finds its own bending from load.tension; leave out load.in_plane_bending")
        if self.girder and self.dead_load and self.dead_load.in_plane_bending:
            raise InputError(
                "a girder finds its own bending from dead_load.tension; leave out dead_load.in_plane_bending"
            )
        if len({self.growth.yield_stress, self.material.yield_stress} - {None}) > 1:
            raise InputError("growth.yield_stress and material.yield_stress differ; give only the second")
        if self.growth.max_stress is not None:
            require_range("material.yield_stress", yield_stress_of(self), 50, 3000, "MPa")
            _require_below_yield(self.growth.max_stress, yield_stress_of(self) or 0)
        if self.fracture or (self.residual and self.residual.profile):
            require_range("material.yield_stress", yield_stress_of(self), 50, 3000, "MPa")
        if self.fracture:
            least, why = 1.01 * (yield_stress_of(self) or 0), say("it must be above the yield stress")
            require_range("material.tensile_strength", self.material.tensile_strength, least, 3500, "MPa", why)
            why = say("it includes the dead load, load.minimum")
            require_range("fracture.max_stress", self.fracture.max_stress, self.load.minimum, 3000, "MPa", why)

    @property
    def given(self) -> frozenset[str]:
        """The keys that were given, each as "section.key". All others are defaults, or come from a preset or a file."""
        return typed_keys(self)

    @unrecorded()
    def to_dict(self) -> Document:
        """Every input by section, with the defaults filled in."""
        body = body_of(self)
        crack = self.crack and replace(self.crack, sides=body.crack_sides, ends=body.crack_ends)
        joint = replace(self.joint, plate_length=body.length)
        law = replace(self.law, threshold_form=threshold_form_of(self.law))
        filled = replace(self, joint=joint, crack=crack, law=law, service=None)
        return {"format": CASE_FORMAT} | asdict(filled) | {"service": self.service and spectrum_document(self.service)}


@unrecorded()
def body_of(case: Case) -> Body:
    return FAMILIES[case.joint.type](
        case.joint, case.weld, case.crack, case.girder, Elastic(case.material.poissons_ratio)
    )


def yield_stress_of(case: Case) -> float | None:
    """The two keys are equal if both are given."""
    return max(case.material.yield_stress or 0, case.growth.yield_stress or 0) or None


def cracked_model(case: Case, loads: Loads | None = None) -> Model[Body]:
    """With these unit load cases, or else those of the case's load."""
    read_whole(case.joint, case.weld, case.crack, case.girder)
    note_read("material.poissons_ratio")
    return Model(body_of(case), FINENESS[case.mesh.quality], loads or tuple(stresses_of(case.load)), case.mesh.solver)


def uncracked_model(case: Case, loads: Loads | None = None) -> Model[Body]:
    return cracked_model(replace(case, crack=None), loads)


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
        raise InputError("this needs a gusset, stiffener or plate case, with a [joint]")
