"""The form, made from the case's own definitions, and the way from its texts to a case and back."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import MISSING, asdict, replace
from typing import Any, get_args, get_origin

from weldk.app.words import SECTIONS
from weldk.case.case import CASE_FORMAT, Case, preset
from weldk.core.errors import InputError, reason_of
from weldk.core.messages import translate
from weldk.core.reading import Origin
from weldk.core.types import Document
from weldk.fatigue.spectrum import ORIGIN, spectrum_document
from weldk.io.case_file import parse_value
from weldk.joints.gusset.presets import PRESETS
from weldk.joints.keys import FAMILIES, own_keys
from weldk.study.cases import (
    GIVEN,
    build_case,
    converted,
    definition_of,
    kind_of,
    known_keys,
    require_key,
    unit_of,
    with_values,
)
from weldk.study.labels import UNIT_SUFFIXES, in_words

Texts = Mapping[str, str]  # what is typed, by key
# These are in view from the start, with every key that has a tested range. The others are under "More".
_FIRST_IN_VIEW = {
    *("joint.gusset_sides", "crack.depth", "crack.half_length", "crack.sides", "load.tension", "load.bending"),
    *("service.days", "growth.method", "law.name", "material.yield_stress", "material.tensile_strength"),
    *("fracture.max_stress", "fracture.toughness", "risk.probability"),
}
_KEY = re.compile(r"\b[a-z_]+\.[a-z_0-9]+\b")


def _kind_of(key: str) -> str:
    hint = (definition_of(key) or (None, str if key == "name" else float))[1]
    kinds = (hint, *get_args(hint))
    if any(get_origin(kind) is Sequence for kind in kinds):
        return "list"
    return "flag" if bool in kinds else "text" if str in kinds else "number"


def _is_used_by(name: str, key: str) -> bool:
    family, (section, _, own) = FAMILIES[name], key.partition(".")
    others = {key for other in FAMILIES.values() for key in own_keys(other.dimensions)} - {*own_keys(family.dimensions)}
    return family.has_weld if section == "weld" else section != "joint" or own not in {*family.unused_keys, *others}


def fields_in(language: str) -> list[Document]:
    found, in_view = [], _FIRST_IN_VIEW.union(*(family.tested_range for family in FAMILIES.values()))
    for key in (key for key in known_keys(Case) if "." in key and key != "joint.preset"):
        part = (definition_of(key) or (None,))[0]
        default = None if part is None or part.default is MISSING or part.default != part.default else part.default
        found.append(
            {
                "key": key,
                "section": translate(SECTIONS.get(key.partition(".")[0], key.partition(".")[0]), language),
                "label": translate(in_words(key), language),
                "unit": UNIT_SUFFIXES.get(unit_of(key), ""),
                "kind": _kind_of(key),
                "choices": [str(choice) for choice in part.metadata.get("choices", ())] if part else [],
                "default": _text_of(default),
                "isInView": key in in_view,
                "families": [name for name in FAMILIES if _is_used_by(name, key)],
            }
        )
    return found


def _text_of(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(f"[{_text_of(item)}]" if isinstance(item, list | tuple) else _text_of(item) for item in value)
    if isinstance(value, bool):
        return "true" if value else ""
    return "" if value is None else repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


def preset_texts() -> dict[str, Texts]:
    return {name: texts_of({"joint": {"preset": name}}) for name in PRESETS}


def texts_of(mapping: Mapping[str, Any]) -> Texts:
    """With any preset spelled out. Values are not checked, so that a wrong one can be mended in its field."""
    if kind_of(mapping) is not Case:
        raise InputError("this needs a gusset, stiffener or plate case, with a [joint]")
    if mapping.get("format", CASE_FORMAT) not in (CASE_FORMAT, str(CASE_FORMAT)):
        build_case(mapping)  # which refuses it
    values: Document = {}
    for section, part in mapping.items():
        values |= (
            {f"{section}.{key}": value for key, value in part.items()} if isinstance(part, Mapping) else {section: part}
        )
    values = {
        key: value for key, value in values.items() if key not in ("format", GIVEN) and not isinstance(value, Origin)
    }
    for key in values:
        require_key(Case, key)
    if (name := values.pop("joint.preset", None)) is not None:
        specimen = preset(name)
        filled = {
            f"{section}.{key}": value
            for section in ("joint", "weld")
            for key, value in asdict(getattr(specimen, section)).items()
        }
        if any(values.get(key, filled[key]) != filled[key] for key in ("joint.gusset_length", "joint.plate_width")):
            filled["joint.plate_length"] = None  # the specimen's own length suits only its own gusset and width
        values = {"name": specimen.name} | filled | values
    texts = {key: _text_of(value) for key, value in values.items()}
    return {key: text if key == "name" else _spelled(key, text) for key, text in texts.items() if text}


def _spelled(key: str, text: str) -> str:
    return str(converted(key, text, str)) if _kind_of(key) in ("text", "flag") else text


def mapping_of(texts: Texts, origin: Origin | None = None) -> Document:
    values: Document = {}
    for key, text in texts.items():
        require_key(Case, key)
        if text.strip():
            is_bare_list = _kind_of(key) == "list" and not text.strip().startswith(
                "[[" if key == "crack.front" else "["
            )
            values[key] = text if key == "name" else parse_value(f"[{text}]" if is_bare_list else text)
    mapping = with_values({}, values)
    if origin is not None and "ranges" in mapping.get("service", {}):
        mapping["service"][ORIGIN] = origin
    return mapping


def case_of(texts: Texts, origin: Origin | None) -> Case:
    case = build_case(mapping_of(texts, origin))
    assert isinstance(case, Case)
    return case


def case_file(texts: Texts, origin: Origin | None, sweep: Document | None) -> str:
    """A record goes in as its counted cycles, so that the file stands alone."""
    import tomli_w

    mapping = {"format": CASE_FORMAT} | mapping_of(texts)
    if origin is not None and "service" in mapping:  # they follow the modulus and the scale
        plain = {key: text for key, text in texts.items() if key.startswith("service.") or key == "material.modulus"}
        spectrum = case_of({**preset_texts()["T25L4"], **plain}, origin).service
        assert spectrum is not None
        mapping["service"] = {key: value for key, value in spectrum_document(spectrum).items() if value is not None}
    return tomli_w.dumps(mapping | ({"sweep": sweep} if sweep else {}))


def key_in(error: Exception) -> str | None:
    """The field that an error is about."""
    known = known_keys(Case)
    return next((word for word in _KEY.findall(reason_of(error)) if word in known), None)


def for_instant_life(case: Case) -> Case:
    return replace(case, growth=replace(case.growth, method="instant"), fracture=None)
