"""One case: everything that decides a result."""

from dataclasses import asdict, dataclass, field, replace

from weldk.case.accounting import typed_keys
from weldk.case.given_stress import OwnStress, Residual
from weldk.case.growth_settings import Growth, require_below_yield
from weldk.case.loading import USUAL_LOAD, DeadLoad, Load, stresses_of
from weldk.core.errors import InputError, require_choice, require_range
from weldk.core.material import Material
from weldk.core.messages import say
from weldk.core.reads import unrecorded
from weldk.core.section import Section, given_in, overruling
from weldk.core.types import Document
from weldk.core.units import Elastic
from weldk.cracks.keys import Crack
from weldk.cracks.model import CrackModel, model_of
from weldk.fatigue.codes import SnCheck
from weldk.fatigue.fracture import Fracture
from weldk.fatigue.law import GrowthLaw, threshold_form_of
from weldk.fatigue.risk import Risk
from weldk.fatigue.spectrum import Spectrum, at_modulus, spectrum_document
from weldk.geometry.solid import Solid, fronts_of
from weldk.geometry.weld import Weld
from weldk.joints.cracked_joint import FAMILIES, CrackedJoint
from weldk.joints.girder import Girder
from weldk.joints.gusset.presets import PRESETS
from weldk.joints.keys import Joint
from weldk.mesh.settings import MeshSettings

CASE_FORMAT = 1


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
        joint_of(self)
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
            require_below_yield(self.growth.max_stress, yield_stress_of(self) or 0)
        if self.fracture or (self.residual and self.residual.profile):
            require_range("material.yield_stress", yield_stress_of(self), 50, 3000, "MPa")
        if self.fracture:
            least = 1.01 * (yield_stress_of(self) or 0)
            why = say("it must be above the yield stress")
            require_range("material.tensile_strength", self.material.tensile_strength, least, 3500, "MPa", why)
            why = say("it includes the dead load, load.minimum")
            require_range("fracture.max_stress", self.fracture.max_stress, self.load.minimum, 3000, "MPa", why)

    @property
    def given(self) -> frozenset[str]:
        """The keys that were given, each as "section.key". All others are defaults, or come from a preset or a file."""
        return typed_keys(self)

    def _solid(self) -> Solid:
        stresses = stresses_of(self.load)
        steel = Elastic(self.material.poissons_ratio, self.material.modulus)
        solid = Solid(joint_of(self), tuple(stresses), steel, stresses)
        fronts_of(solid)  # which refuses a crack with no depth
        return solid

    @unrecorded()
    def to_dict(self) -> Document:
        """Every input by section, with the defaults filled in."""
        cracked_joint = joint_of(self)
        crack = self.crack and replace(self.crack, sides=cracked_joint.crack_sides, ends=cracked_joint.crack_ends)
        joint = replace(self.joint, plate_length=cracked_joint.length)
        law = replace(self.law, threshold_form=threshold_form_of(self.law))
        filled = replace(self, joint=joint, crack=crack, law=law, service=None)
        return {"format": CASE_FORMAT} | asdict(filled) | {"service": self.service and spectrum_document(self.service)}


@unrecorded()
def joint_of(case: Case) -> CrackedJoint:
    return FAMILIES[case.joint.type](
        case.joint,
        case.weld,
        model_of(case.crack) if case.crack else None,
        case.girder,
        Elastic(case.material.poissons_ratio),
    )


def crack_of(case: Case) -> CrackModel:
    if case.crack is None:
        raise InputError("the case has no [crack]")
    return model_of(case.crack)


def crack_in(joint: CrackedJoint) -> CrackModel | None:
    """A joint knows only the shape of its crack."""
    assert joint.crack is None or isinstance(joint.crack, CrackModel)
    return joint.crack


def yield_stress_of(case: Case) -> float | None:
    """The two keys are equal if both are given."""
    return max(case.material.yield_stress or 0, case.growth.yield_stress or 0) or None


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
