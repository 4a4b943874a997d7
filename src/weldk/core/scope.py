"""What a method accepts. It is a list of what has been checked, so that anything new is refused until it has been."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from weldk.core.reads import note_read, unrecorded
from weldk.core.section import Section, changed_keys, keys_of

_JOINT_TYPE = "joint.type"


def keys(**by_section: str) -> frozenset[str]:
    """From the names in each section, separated by spaces."""
    return frozenset(f"{section}.{name}" for section, names in by_section.items() for name in names.split())


@dataclass(frozen=True)
class Scope:
    """The types of `joints` that a method takes, and the `keys` that may differ from their defaults."""

    joints: tuple[str, ...]
    keys: frozenset[str]

    def and_also(self, more: frozenset[str]) -> "Scope":
        return replace(self, keys=self.keys | more)

    def without(self, fewer: frozenset[str]) -> "Scope":
        return replace(self, keys=self.keys - fewer)

    def first_outside(self, sections: Iterable[Section | None]) -> str | None:
        """The first key of these sections whose value is not accepted."""
        for section in filter(None, sections):
            own = keys_of(type(section))
            with unrecorded():
                if _JOINT_TYPE in own and getattr(section, "type", None) not in self.joints:
                    return _JOINT_TYPE
            held = [key for key in own if key not in self.keys and key != _JOINT_TYPE]
            note_read(*held)  # another value would be refused, so these do decide the result
            if outside := [key for key in changed_keys(section) if key in held]:
                return outside[0]
        return None
