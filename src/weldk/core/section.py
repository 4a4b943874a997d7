"""A section of a case: it knows which of its keys were given, and notes each one that is read."""

from collections.abc import Iterable, Mapping
from dataclasses import MISSING, InitVar, dataclass, fields, replace
from functools import cache
from typing import Any, ClassVar, Self, TypeAlias, TypeVar, get_type_hints

from weldk.core.key import Affects, Key
from weldk.core.reads import note_read, unrecorded


@dataclass(frozen=True)
class Given:
    """Keys, each written as "section.key".

    `typed` are those that the user gave. One that is no field, such as joint.preset, stands for the keys that it has
    `filled`. Those that are `overruled` were typed and then set aside, as a depth is by crack.through.
    """

    typed: frozenset[str] = frozenset()
    filled: frozenset[str] = frozenset()
    overruled: frozenset[str] = frozenset()


@dataclass(frozen=True, kw_only=True)
class Section:
    """A subclass is a frozen dataclass that names its section, and has a `key` for each field."""

    # dataclasses.replace passes every field, and through this also the section that it copies.
    _original: InitVar[Any] = None
    _name: ClassVar[str]
    _title: ClassVar[str]
    _affects: ClassVar[Affects]
    # Keys that the parser applies while it builds the section, and that are no attribute of it.
    _applied: ClassVar[Mapping[str, Key]] = {}

    def __init_subclass__(cls, name: str | None = None, title: str = "", affects: Affects = Affects.STRESS) -> None:
        if name is not None:
            cls._name = name
            cls._title = title or name
            cls._affects = affects

    @classmethod
    def _variants(cls) -> list[type["Section"]]:
        """The classes that can stand for it, each with further keys of its own."""
        return [cls]

    @classmethod
    def _variant_for(cls, values: Mapping[str, Any]) -> type["Section"]:
        """The one that takes these values, as they were typed."""
        return cls

    def __new__(cls, **values: Any) -> Self:
        section = super().__new__(cls)
        vars(section)["_passed"] = values
        return section

    def __post_init__(self, original: "Section | None") -> None:
        with unrecorded():
            vars(self)["_given"] = _given_from(self, vars(self).pop("_passed"), original)
            self._prepare()
            for name, definition in definitions_of(type(self)).items():
                if definition.name not in given_in(self).overruled:
                    definition.check(getattr(self, name))
            self._check()

    def _prepare(self) -> None:
        """Before each key is checked: mend spellings, and set aside the keys that have no meaning."""

    def _check(self) -> None:
        """Refuse keys that do not fit each other, and fill in what follows from the rest."""

    def __getattribute__(self, name: str) -> Any:
        if name == "_original":
            return self
        if (key := _keys_by_field(type(self)).get(name)) is not None:
            note_read(key)
        return object.__getattribute__(self, name)


SectionClass: TypeAlias = type[Section]
AnySection = TypeVar("AnySection", bound=Section)


_KEYS: dict[type, dict[str, str]] = {}


def _keys_by_field(kind: type[Section]) -> dict[str, str]:
    if kind not in _KEYS:
        names = [part.name for part in fields(kind) if not part.name.startswith("_")]
        _KEYS[kind] = {name: f"{kind._name}.{name}" for name in names}
    return _KEYS[kind]


def definitions_of(kind: type) -> dict[str, Key]:
    """Of a section's class, by the names of its fields."""
    return _definitions(kind)


@cache
def _definitions(kind: type) -> dict[str, Key]:
    hints = get_type_hints(kind)
    for part in fields(kind):
        if not part.name.startswith("_") and "key" not in part.metadata:
            raise TypeError(f"{kind.__name__}.{part.name} must be defined by weldk.core.key.key(...)")
    return {
        part.name: _completed(kind, part.name, part.metadata["key"], default=part.default, hint=hints[part.name])
        for part in fields(kind)
        if not part.name.startswith("_")
    }


def _completed(kind: Any, name: str, definition: Key, **known: Any) -> Key:
    affects = kind._affects if definition.affects is None else definition.affects
    return replace(definition, name=f"{kind._name}.{name}", affects=affects, **known)


def applied_keys(kind: type[Section]) -> list[Key]:
    return [_completed(kind, name, definition) for name, definition in kind._applied.items()]


def variants_of(kind: type[Section]) -> list[type[Section]]:
    return kind._variants()


def variant_for(kind: type[Section], values: Mapping[str, Any]) -> type[Section]:
    return kind._variant_for(values)


def absent_value(definition: Key, section: Section) -> Any:
    """The value that releases without this key behaved as, or else MISSING."""
    means = definition.absent_means
    return means(section) if callable(means) else means


def title_of(kind: type[Section]) -> str:
    return kind._title


def keys_of(kind: type[Section]) -> list[str]:
    return list(_keys_by_field(kind).values())


def _given_from(section: Section, passed: dict[str, Any], original: Section | None) -> Given:
    values = {name: value for name, value in passed.items() if name in _keys_by_field(type(section))}
    if original is not None:
        values = {name: value for name, value in values.items() if value is not getattr(original, name, MISSING)}
    earlier = Given() if original is None else given_in(original)
    changed = frozenset(f"{section._name}.{name}" for name in values)
    typed = frozenset(f"{section._name}.{name}" for name, value in values.items() if value is not None)
    return Given((earlier.typed - changed) | typed, earlier.filled - changed, earlier.overruled - changed)


def given_in(section: Section) -> Given:
    given: Given = vars(section)["_given"]
    return given


def require_given(section: Section, *names: str) -> None:
    """For `_check`: these keys may otherwise be left out, but the others that were given need them."""
    for name in names:
        replace(definitions_of(type(section))[name], default=MISSING).check(getattr(section, name))


def is_typed(section: Section, name: str) -> bool:
    return f"{section._name}.{name}" in given_in(section).typed


def set_given(section: Section, given: Given) -> None:
    """For whoever has just built the section, and knows better than its arguments what the user typed."""
    vars(section)["_given"] = given


def overrule(section: Section, names: Iterable[str]) -> None:
    """For `_prepare`: these keys have no meaning beside the others."""
    given = given_in(section)
    keys = {f"{section._name}.{name}" for name in names}
    set_given(section, replace(given, overruled=given.overruled | keys))


def mark_filled(section: Section, names: Iterable[str]) -> None:
    """For `_check`: these keys have taken their values from another that was typed."""
    given = given_in(section)
    keys = {f"{section._name}.{name}" for name in names}
    set_given(section, replace(given, filled=given.filled | keys))


def derived(section: AnySection, **changes: Any) -> AnySection:
    """A copy that weldk makes for itself. It neither reads the section's keys nor adds to those that were typed."""
    with unrecorded():
        copy = replace(section, **changes)
    set_given(copy, given_in(section))
    return copy


def overruling(section: AnySection, keys: Iterable[str]) -> AnySection:
    """A copy that also answers for these typed keys of other sections or families, which have no meaning beside it."""
    copy = derived(section)
    given = given_in(section)
    set_given(copy, replace(given, typed=given.typed.union(keys), overruled=given.overruled.union(keys)))
    return copy


def read_whole(*sections: Section | None) -> None:
    """For a solid model, which is built from all of these in another process, or is taken from a cache."""
    for section in filter(None, sections):
        note_read(*_keys_by_field(type(section)).values())


def changed_keys(section: Section) -> list[str]:
    """Those that have no default, or are not at it. Keys that are overruled do not count."""
    with unrecorded():
        values = [(part, getattr(section, part.name)) for part in fields(section)]
    keys = _keys_by_field(type(section))
    changed = [keys[part.name] for part, value in values if part.name in keys and value != part.default]
    return [key for key in changed if key not in given_in(section).overruled]
