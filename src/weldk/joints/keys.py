"""The [joint] of a case, and the families that its type chooses from."""

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, ClassVar, Protocol

from weldk.core.errors import require_choice
from weldk.core.key import Key, key
from weldk.core.messages import say
from weldk.core.section import Section, SectionClass, overrule

ONE_OR_TWO = (1, 2)


class JointRules(Protocol):
    """What [joint] needs to know of a family: the class that has its keys, and those that it has no use for."""

    @property
    def keys_class(self) -> "type[Joint]": ...

    @property
    def unused_keys(self) -> tuple[str, ...]: ...

    def check_dimensions(self, joint: "Joint") -> None: ...


JOINT_RULES: dict[str, JointRules] = {}  # by joint.type


@dataclass(frozen=True, kw_only=True)
class Joint(Section, name="joint", title=say("Joint")):
    """A plate with an out-of-plane gusset on one or both faces, or a plain plate. Lengths in mm.

    `plate_length` defaults to the gusset's length plus the larger of 1200 mm and three widths.
    Below 90°, `gusset_end_angle` cuts the gusset's ends back from the top of the weld.
    With another `type` than "gusset", the gusset's dimensions are set to zero. A "stiffener" runs across the whole
    width, and has `stiffener_thickness`, `stiffener_height` (150) and `stiffener_sides` (2).
    """

    type: str = key(
        say("Type of joint"),
        default="gusset",
        choices=JOINT_RULES,
        help=say("Each type ignores the keys of the others."),
    )
    plate_thickness: float = key(say("Plate thickness"), "mm", "t", range=(2, 300), is_basic=True)
    plate_width: float = key(say("Plate width"), "mm", "W", range=(10, 10_000), is_basic=True)
    plate_length: float | None = key(
        say("Plate length"),
        "mm",
        default=None,
        range=(10, 50_000),
        otherwise=say("the attachment's length, plus the larger of 1200 mm and 3 W"),
    )
    gusset_thickness: float = key(say("Gusset thickness"), "mm", "t_g", default=0.0, range=(2, 200), is_basic=True)
    gusset_length: float = key(say("Gusset length"), "mm", "L", default=0.0, range=(10, 10_000), is_basic=True)
    gusset_height: float = key(say("Gusset height"), "mm", "h", default=150.0, range=(5, 2000))
    gusset_sides: int = key(say("Faces with a gusset"), default=2, choices=ONE_OR_TWO, is_basic=True)
    gusset_end_angle: float = key(
        say("Angle of the gusset's ends"),
        "°",
        default=90.0,
        range=(5, 90),
        absent_means=90,
        help=say("Below 90°, the ends are cut back from the top of the weld."),
    )

    _applied: ClassVar = {
        "preset": Key(
            label=say("Specimen"),
            help=say("T9L2, T9L4, T9L8, T25L4 or T40L4. It fills [joint] and [weld], and keys that you give win."),
            default=None,
            hint=str,
        )
    }

    def __new__(cls, **given: Any) -> Any:
        """A family with further keys has a subclass, which its type chooses."""
        family = JOINT_RULES.get(str(given.get("type")))
        if family is None or family.keys_class is cls:
            return super().__new__(cls, **given)
        if issubclass(family.keys_class, cls):
            return super().__new__(family.keys_class, **given)
        return family.keys_class(**{name: value for name, value in given.items() if name not in own_keys(cls)})

    @classmethod
    def _variants(cls) -> list[SectionClass]:
        return list(dict.fromkeys([Joint, *(family.keys_class for family in JOINT_RULES.values())]))

    @classmethod
    def _variant_for(cls, values: Mapping[str, Any]) -> SectionClass:
        return JOINT_RULES[type_in(values)].keys_class

    def _prepare(self) -> None:
        require_choice("joint.type", self.type, JOINT_RULES)
        unused = JOINT_RULES[self.type].unused_keys
        for name in unused:
            object.__setattr__(self, name, Joint.gusset_end_angle if name == "gusset_end_angle" else 0)
        overrule(self, unused)

    def _check(self) -> None:
        JOINT_RULES[self.type].check_dimensions(self)


def type_in(values: Mapping[str, Any]) -> str:
    """The joint.type of a section as it was typed."""
    name = unicodedata.normalize("NFKC", str(values.get("type") or Joint.type)).strip().lower()
    require_choice("joint.type", name, JOINT_RULES)
    return name


Joint.__new__.__wrapped__ = Joint.__init__  # type: ignore[attr-defined]  # so that help() shows the keys


def own_keys(keys_class: type[Joint]) -> list[str]:
    """Those that a family's subclass adds."""
    return [part.name for part in fields(keys_class)[len(fields(Joint)) :]]
