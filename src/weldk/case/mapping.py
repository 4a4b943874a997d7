"""A case as nested mappings, which is how a file gives it and a sweep varies it."""

import unicodedata
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from weldk.case.accounting import typed_keys
from weldk.case.case import Case
from weldk.core.reading import Origin
from weldk.core.section import Given, Section, changed_keys, given_in
from weldk.core.types import Document
from weldk.fatigue.spectrum import ORIGIN, origin_of, spectrum_document
from weldk.joints.gusset.presets import PRESETS

# Under this key a mapping has a `Given`: which keys named the files that were read, and which values were not typed.
GIVEN = "_given"


def plain_key(key: object) -> str:
    """Letter case, full-width letters, hyphens and spaces make no difference to a key."""
    return "_".join(unicodedata.normalize("NFKC", str(key)).lower().replace("-", " ").split())


def with_values(mapping: Mapping[str, Any], values: Mapping[str, Any]) -> Document:
    """A copy with dotted keys such as "crack.depth" set."""
    changed = {name: dict(part) if isinstance(part, Mapping) else part for name, part in mapping.items()}
    for key, value in values.items():
        section, dot, name = key.partition(".")
        if not dot:
            changed[key] = value
        elif isinstance(changed.setdefault(section, {}), dict):
            changed[section][name] = value
    if known := mapping.get(GIVEN):
        changed[GIVEN] = replace(known, filled=known.filled - {*values}, overruled=known.overruled - {*values})
    return changed


def dotted_values(mapping: Mapping[str, Any]) -> Document:
    """The values of all sections, by "section.key"."""
    sections = {section: part for section, part in mapping.items() if isinstance(part, Mapping)}
    values = {f"{section}.{key}": value for section, part in sections.items() for key, value in part.items()}
    return {key: value for key, value in values.items() if value is not None and not isinstance(value, Origin)}


def typed_in(mapping: Mapping[str, Any]) -> frozenset[str]:
    """The keys as the user gave them, before any file was read in."""
    known: Given = mapping.get(GIVEN) or Given()
    return (frozenset(dotted_values(mapping)) - known.filled) | known.typed


def stated_values(section: Section) -> Document:
    """Without the keys that were left to their defaults."""
    given = given_in(section)
    stated = {key.partition(".")[2] for key in (*given.typed, *given.filled, *changed_keys(section))}
    return {name: value for name, value in asdict(section).items() if name in stated}


def to_mapping(case: Any) -> Document:
    """What `parse_case` takes. Defaults stay open, so that they follow the keys that a sweep varies."""
    sections = {name: part for name, part in vars(case).items() if isinstance(part, Section)}
    mapping: Document = {"name": case.name} | {name: stated_values(part) for name, part in sections.items()}
    if service := getattr(case, "service", None):
        origin = origin_of(service)
        mapping["service"] = spectrum_document(service) | ({ORIGIN: origin} if origin else {})
    if isinstance(case, Case):
        mapping["load"]["tension"] = case.load.tension  # in Python, no tension is no oversight
        mapping["joint"]["type"] = case.joint.type
    if isinstance(case, Case) and case.crack and case.crack.front:
        mapping["crack"] |= {"depth": None, "half_length": None}
    if isinstance(case, Case) and case.name in PRESETS and case.joint.type == PRESETS[case.name][0].type:
        for section, original in zip(("joint", "weld"), PRESETS[case.name], strict=True):
            values = asdict(sections[section])
            mapping[section] = {key: value for key, value in values.items() if value != getattr(original, key)}
        mapping["joint"]["preset"] = case.name
        mapping["name"] = ""
    untyped = frozenset(dotted_values(mapping)) - typed_keys(case)
    return mapping | {GIVEN: Given(filled=untyped)}
