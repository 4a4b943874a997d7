"""The [joint] of a case, and the families that its type chooses from."""

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

from weldk.core.errors import require_choice
from weldk.core.keys import Section, overrule
from weldk.core.types import one_of
from weldk.cracks.keys import ONE_OR_TWO

if TYPE_CHECKING:
    from weldk.joints.cracked_joint import Body

FAMILIES: dict[str, type["Body"]] = {}


def register(name: str, family: type["Body"]) -> None:
    FAMILIES[name] = family


@dataclass(frozen=True, kw_only=True)
class Joint(Section, name="joint"):
    """A plate with an out-of-plane gusset on one or both faces, or a plain plate. Lengths in mm.

    `plate_length` defaults to the gusset's length plus the larger of 1200 mm and three widths.
    Below 90°, `gusset_end_angle` cuts the gusset's ends back from the top of the weld.
    With another `type` than "gusset", the gusset's dimensions are set to zero. A "stiffener" runs across the whole
    width, and has `stiffener_thickness`, `stiffener_height` (150) and `stiffener_sides` (2).
    """

    type: str = one_of(FAMILIES, "gusset")
    plate_thickness: float
    plate_width: float
    plate_length: float | None = None
    gusset_thickness: float = 0.0
    gusset_length: float = 0.0
    gusset_height: float = 150.0
    gusset_sides: int = one_of(ONE_OR_TWO, 2)
    gusset_end_angle: float = 90.0

    def __new__(cls, **given: Any) -> Any:
        """A family with further keys has a subclass, which its type chooses."""
        family = FAMILIES.get(str(given.get("type")))
        if family is None or family.dimensions is cls:
            return super().__new__(cls, **given)
        if issubclass(family.dimensions, cls):
            return super().__new__(family.dimensions, **given)
        return family.dimensions(**{key: value for key, value in given.items() if key not in own_keys(cls)})

    def _check(self) -> None:
        require_choice("joint.type", self.type, FAMILIES)
        family = FAMILIES[self.type]
        for key in family.unused_keys:
            object.__setattr__(self, key, Joint.gusset_end_angle if key == "gusset_end_angle" else 0)
        overrule(self, family.unused_keys)
        family.check_dimensions(self)


Joint.__new__.__wrapped__ = Joint.__init__  # type: ignore[attr-defined]  # so that help() shows the keys


def own_keys(dimensions: type[Joint]) -> list[str]:
    """Those that a family's subclass adds."""
    return [part.name for part in fields(dimensions)[len(fields(Joint)) :]]
