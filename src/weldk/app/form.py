"""The form, made from the case's own definitions, and the way from its texts to a case and back."""

import re
from collections.abc import Mapping
from dataclasses import MISSING, asdict, replace
from typing import Any, get_args

from weldk.case.case import CASE_FORMAT, Case, preset
from weldk.case.mapping import GIVEN, with_values
from weldk.case.parse import converted, list_depth, parsed, require_known_format
from weldk.case.schema import known_keys, require_key, schema_of, sections_of
from weldk.core.errors import InputError, reason_of
from weldk.core.key import Key
from weldk.core.messages import translate
from weldk.core.reading import Origin
from weldk.core.section import definitions_of, title_of
from weldk.core.types import Document
from weldk.fatigue.spectrum import ORIGIN, spectrum_document
from weldk.io.case_file import parse_value
from weldk.joints.cracked_joint import FAMILIES
from weldk.joints.gusset.presets import PRESETS
from weldk.study.cases import build_case, kind_of

Texts = Mapping[str, str]  # what is typed, by key
_KEY = re.compile(r"\b[a-z_]+\.[a-z_0-9]+\b")


def _kind_of(definition: Key) -> str:
    if list_depth(definition.hint):
        return "list"
    kinds = (definition.hint, *get_args(definition.hint))
    return "flag" if bool in kinds else "text" if str in kinds else "number"


def _is_used_by(name: str, key: str) -> bool:
    family = FAMILIES[name]
    section, _, own = key.partition(".")
    if section == "joint":
        return own in definitions_of(family.keys_class) and own not in family.unused_keys
    return section != "weld" or family.has_weld


def fields_in(language: str) -> list[Document]:
    return [_field(definition, language) for name, definition in schema_of(Case).items() if name != "joint.preset"]


def _field(definition: Key, language: str) -> Document:
    has_default = definition.default is not MISSING and definition.default == definition.default  # and is no NaN
    section = sections_of(Case)[definition.name.partition(".")[0]]
    return {
        "key": definition.name,
        "section": translate(title_of(section), language),
        "label": translate(definition.label, language),
        "symbol": definition.symbol,
        "help": translate(definition.help, language),
        "unit": definition.unit,
        "kind": _kind_of(definition),
        "choices": [str(choice) for choice in definition.choices],
        "default": _text_of(definition.default if has_default else None),
        "isInView": definition.is_basic,
        "families": [name for name in FAMILIES if _is_used_by(name, definition.name)],
    }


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
    require_known_format(mapping.get("format", CASE_FORMAT))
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
    definition = schema_of(Case)[key]
    if _kind_of(definition) == "flag":
        return str(converted(key, text, str)).lower()
    return str(parsed(definition, text)) if _kind_of(definition) == "text" else text


def _value_of(definition: Key, text: str) -> Any:
    """A list may be typed without its outer brackets."""
    is_bare = not text.strip().startswith("[" * list_depth(definition.hint))
    return parse_value(f"[{text}]" if is_bare else text)


def mapping_of(texts: Texts, origin: Origin | None = None) -> Document:
    values: Document = {}
    for key, text in texts.items():
        require_key(Case, key)
        if text.strip():
            values[key] = text if key == "name" else _value_of(schema_of(Case)[key], text)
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
