"""A family whose joints are a plate with a crack at a toe: what K, Fg and a life need to know of them.

Axes: x along the load, from the toe away from the attachment; y across the width from the centre line;
z out of the plate, from the toe of the cracked face.
"""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from weldk.core.types import Floats
from weldk.core.units import STEEL, Elastic
from weldk.fatigue.codes import Classes
from weldk.geometry.part import CrackPlane, Loads
from weldk.geometry.weld import Weld
from weldk.joints.crack_site import CrackShape
from weldk.joints.family import Family
from weldk.joints.girder import Girder
from weldk.joints.keys import JOINT_RULES, Joint


@dataclass(frozen=True)
class CrackedJoint(Family):
    """A joint, its weld and its crack, checked against each other.

    `keys_class` is the class of its [joint], in which `unused_keys` are set to zero. `tested_range` has the bounds,
    by key, over which meshing and accuracy are tested, and `assumptions` go into every report.
    """

    dimensions: Joint
    weld: Weld | None = None
    crack: CrackShape | None = None
    girder: Girder | None = None
    steel: Elastic = STEEL

    keys_class: ClassVar[type[Joint]] = Joint
    unused_keys: ClassVar[tuple[str, ...]] = ()
    has_weld: ClassVar[bool] = False
    usual_ends: ClassVar[int] = 2
    tested_range: ClassVar[Mapping[str, tuple[float, float]]] = {}
    assumptions: ClassVar[tuple[str, ...]] = ()

    def __post_init__(self) -> None:
        self.check_fit()
        if self.crack is not None:
            self.crack.check_fit(self)

    @classmethod
    def check_dimensions(cls, joint: Joint) -> None:
        """Refuse a [joint] whose keys are each in range, but do not fit each other."""

    @abstractmethod
    def check_fit(self) -> None:
        """Refuse a joint and a weld that do not fit each other."""

    @property
    @abstractmethod
    def length(self) -> float:
        """Of the plate, in mm, with its default filled in."""

    @property
    @abstractmethod
    def toe_to_centre(self) -> float:
        """From the crack plane back to the model's plane of symmetry, in mm."""

    @property
    @abstractmethod
    def toes(self) -> int:
        """How many faces have a toe."""

    @property
    @abstractmethod
    def leaving_half_length(self) -> float | None:
        """The half-length in mm at which a crack's mouth leaves the toe, if it does."""

    @abstractmethod
    def lacks_y_symmetry(self, loads: Loads) -> bool:
        """Whether the model has no symmetry across the width."""

    @abstractmethod
    def net_section_stress(
        self, stresses: Mapping[str, float], lost_area: float, half_length: float, offset: float
    ) -> float:
        """The largest stress in MPa of the section, once a crack has taken this area in mm² from it."""

    @abstractmethod
    def membrane_stress(self, stresses: Mapping[str, float], y: Floats) -> Floats:
        """The nominal σ_xx in MPa at these y of the crack's plane, as a mean through the thickness."""

    @abstractmethod
    def notches(self, loads: Loads = ()) -> list[Floats]:
        """Patches of points (round the toe's arc, along the toe, axis) among which the stress peaks."""

    def face_height(self, x: Floats | float, y: Floats) -> Floats:
        """The z of the cracked face, at and ahead of the toe."""
        return np.zeros(len(y))

    @property
    def crack_plane(self) -> CrackPlane:
        return CrackPlane(self.thickness, self.toes, self.face_height, self.edges[1], self.weld_reach, self.toe_runs_on)

    def value_of(self, key: str) -> float:
        """Of a key of [joint] or [weld]."""
        section, _, name = key.partition(".")
        value: float = getattr(self.dimensions if section == "joint" else self.weld, name)
        return value

    def toe_at(self, y: Floats) -> Floats:
        """The x of the toe, or minus infinity where there is none."""
        if not self.has_weld or self.toe_runs_on:
            return np.full(len(y), 0.0 if self.has_weld else -np.inf)
        along, across, _ = self.toe_line().T
        return np.asarray(np.interp(np.abs(y), across, along, right=-np.inf))

    @property
    def toe_runs_on(self) -> bool:
        """Whether the toe stays in the crack's plane beyond `toe_line`, as far as the plate's edges."""
        return False

    @property
    def weld_reach(self) -> float:
        """How far across the width, in mm, the weld shapes the stress."""
        return float(self.toe_line()[:, 1].max())

    @property
    def toe_span(self) -> tuple[float, float]:
        """The y between which the nominal stress acts on the detail. A girder's is given at the gusset."""
        if self.toe_runs_on:
            return self.edges
        return (0.0, 0.0) if self.girder else (-self.weld_reach, self.weld_reach)

    @property
    def detail_classes(self) -> Classes:
        """Its S-N class in each code that has one for it."""
        return {}

    @property
    def thickness(self) -> float:
        """At the toe, where grooves make it less than the plate's."""
        return self.dimensions.plate_thickness - self.toes * self.groove_depth

    @property
    def plate_thickness(self) -> float:
        return self.dimensions.plate_thickness

    @property
    def has_flanges(self) -> bool:
        return self.girder is not None

    @property
    def room_behind(self) -> float:
        """From the crack's plane to the plane of symmetry between two cracks, or else to the plate's end, in mm."""
        return self.toe_to_centre if self.crack_ends == 2 else self.length / 2

    @property
    def groove_depth(self) -> float:
        return self.weld.groove_depth if self.weld else 0.0

    @property
    def width(self) -> float:
        return self.dimensions.plate_width

    @property
    def edges(self) -> tuple[float, float]:
        """The y of the plate's edges, or of the flanges' inner faces."""
        high = self.girder.gusset_offset if self.girder else self.width / 2
        return high - self.width, high

    def room_across(self, offset: float = 0.0) -> float:
        """From this y to the nearer edge, in mm."""
        low, high = self.edges
        return min(offset - low, high - offset)

    @property
    def centred_width(self) -> float:
        """Of the widest strip about the centre line, which is what the handbooks' K take as the width."""
        return 2 * self.room_across()

    @property
    def crack_ends(self) -> int:
        return (self.crack and self.crack.ends) or self.usual_ends

    @property
    def has_equal_faces(self) -> bool:
        return self.toes != 1

    @property
    def crack_sides(self) -> int:
        if self.crack is not None and self.crack.sides is not None:
            return self.crack.sides
        return max(self.toes, 1)

    @property
    def available_thickness(self) -> float:
        """How deep a crack can grow before it meets the far face or the crack on that, in mm."""
        return self.thickness / self.crack_sides


FAMILIES: dict[str, type[CrackedJoint]] = {}  # by joint.type


def register(name: str, family: type[CrackedJoint]) -> None:
    FAMILIES[name] = family
    JOINT_RULES[name] = family
