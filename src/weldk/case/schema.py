"""The keys of a kind of case, gathered from its sections."""

from collections.abc import Mapping
from functools import cache
from typing import get_args, get_type_hints

from weldk.core.errors import InputError, did_you_mean
from weldk.core.key import Key
from weldk.core.messages import say
from weldk.core.section import Section, applied_keys, definitions_of, variants_of


def sections_of(kind: type) -> Mapping[str, type[Section]]:
    """By the names of the case's fields."""
    return _sections(kind)


@cache
def _sections(kind: type) -> dict[str, type[Section]]:
    options = ((name, option) for name, hint in get_type_hints(kind).items() for option in (hint, *get_args(hint)))
    return {name: option for name, option in options if isinstance(option, type) and issubclass(option, Section)}


def schema_of(kind: type) -> Mapping[str, Key]:
    """By "section.key". It has the keys of every family of joints and every crack model."""
    sections: tuple[type, ...] = tuple(sections_of(kind).values())
    variants: tuple[type, ...] = tuple(variant for section in sections for variant in variants_of(section))
    return _gathered(sections, variants)


@cache
def _gathered(sections: tuple[type[Section], ...], variants: tuple[type[Section], ...]) -> dict[str, Key]:
    definitions = [one for section in (*sections, *variants) for one in definitions_of(section).values()]
    definitions += [one for section in sections for one in applied_keys(section)]
    schema: dict[str, Key] = {}
    for definition in definitions:
        schema.setdefault(definition.name, definition)
    return schema


def known_keys(kind: type) -> list[str]:
    return ["name", *schema_of(kind)]


def require_key(kind: type, key: str) -> None:
    known = known_keys(kind)
    if key in known:
        return
    section, _, name = key.rpartition(".")
    elsewhere = [other for other in known if other.endswith(f".{name}")]
    siblings = [other for other in known if other.startswith(f"{section}.")]
    if elsewhere:
        hint = say("did you mean {word}?", word=elsewhere[0])
    else:
        hint = did_you_mean(name, [other.rpartition(".")[2] for other in siblings or known])
    raise InputError("{key} is not a known key; {hint}", key=key, hint=hint)
