"""From nested mappings to a checked case."""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import MISSING, fields
from functools import cache
from typing import Any, get_args, get_origin

from pydantic import TypeAdapter, ValidationError

from weldk.case.case import CASE_FORMAT, Case, preset_name
from weldk.case.loading import COMPONENTS, USUAL_LOAD
from weldk.case.mapping import GIVEN, dotted_values, stated_values, typed_in
from weldk.case.schema import require_key, sections_of
from weldk.core.errors import InputError, did_you_mean, require_range
from weldk.core.key import Key
from weldk.core.messages import say
from weldk.core.reading import Origin
from weldk.core.section import Given, Section, definitions_of, given_in, keys_of, overruling, set_given, variant_for
from weldk.core.types import Document
from weldk.fatigue.spectrum import ORIGIN, SCALES, Spectrum, scaled, with_origin
from weldk.geometry.weld import Weld
from weldk.joints.cracked_joint import FAMILIES
from weldk.joints.gusset.presets import PRESETS
from weldk.joints.keys import type_in

_KINDS = {float: say("a number"), int: say("a whole number"), bool: say("true or false"), str: say("text")}


def parse_case(kind: type, mapping: Mapping[str, Any]) -> Any:
    given = {name: part for name, part in mapping.items() if part is not None}
    require_known_format(given.pop("format", CASE_FORMAT))
    name = str(given.pop("name", ""))
    known = given.pop(GIVEN, Given())
    _require_known_keys(kind, given)
    typed = typed_in(mapping)
    if kind is Case:
        name = _apply_preset(given, name)
    filled = dotted_values(given).keys() - typed
    if kind is Case:
        given["load"] = _with_usual_tension(given.get("load", {}), has_service="service" in given)
    _require_given(kind, given, "[{}]")
    service = given.pop("service", None)
    built: Document = {section: _build(sections_of(kind)[section], section, part) for section, part in given.items()}
    if service is not None:
        built["service"] = _build_service(dict(service))
    _state_given(built, Given(typed, frozenset(filled), known.overruled))
    return kind(name=name, **built)


def require_known_format(number: object) -> None:
    if number not in (CASE_FORMAT, str(CASE_FORMAT)):
        raise InputError(
            "format = {format!r} is not known to this release; allowed: {case_format}",
            format=number,
            case_format=CASE_FORMAT,
        )


def _require_known_keys(kind: type, given: Mapping[str, Any]) -> None:
    sections = sections_of(kind)
    for section, values in given.items():
        if section not in sections and isinstance(values, Mapping):
            raise InputError(
                "[{section}] is not a section of this kind of case; {hint}",
                section=section,
                hint=did_you_mean(section, sections),
            )
        if section not in sections:
            require_key(kind, section)
        if not isinstance(values, Mapping):
            raise InputError("{section} must be a section, written [{section}]", section=section)
        for name, value in values.items():
            if not isinstance(value, Origin):
                require_key(kind, f"{section}.{name}")


def _with_usual_tension(load: Mapping[str, Any], has_service: bool) -> Mapping[str, Any]:
    """The default stays unless another stress is given. A spectrum would silently become all of that stress."""
    stresses = [name for name in COMPONENTS if load.get(name) is not None]
    if "tension" in stresses:
        return load
    stresses = [name for name in stresses if converted(f"load.{name}", load[name], float)]
    if not stresses:
        return {**load, "tension": USUAL_LOAD.tension}
    if has_service and "bending" not in stresses:
        raise InputError(
            "load.{name} is given without load.tension, so all of [service] would be taken as that stress. Give "
            "load.tension beside it, in their true ratio, or write tension = 0 if there is none",
            name=stresses[0],
        )
    return load


def _state_given(built: Document, given: Given) -> None:
    """Tell each section which of its keys were typed, since presets and files have added others."""
    for name, section in built.items():
        parts = (given.typed, given.filled, given.overruled)
        typed, filled, overruled = (frozenset(key for key in keys if key.startswith(f"{name}.")) for keys in parts)
        own = given_in(section)
        set_given(section, Given(typed, filled | own.filled, overruled | own.overruled))
    if joint := built.get("joint"):
        # The type of the joint can leave the weld, and the keys of other families, with no meaning.
        known = [*keys_of(type(joint)), "joint.preset", *(keys_of(Weld) if "weld" in built else ())]
        dropped = [key for key in given.typed if key.startswith(("joint.", "weld.")) and key not in known]
        built["joint"] = overruling(joint, dropped)


def _build_service(values: Document) -> Spectrum:
    origin = values.pop(ORIGIN, None)
    scale = values.pop("scale", None)
    spectrum = with_origin(_build(Spectrum, "service", values), origin)
    if scale is None:
        return spectrum
    scale = converted("service.scale", scale, float)
    require_range("service.scale", scale, *SCALES, "")
    # A record was read with the file's own scale, which a sweep may since have changed.
    return scaled(spectrum, scale / (origin.scale if origin else 1), scale=scale)


def _apply_preset(given: Document, name: str) -> str:
    joint = dict(given.get("joint", {}))
    if (chosen := joint.pop("preset", None)) is not None:
        chosen = preset_name(chosen)
        base, weld = (stated_values(part) for part in PRESETS[chosen])
        if any(joint.get(key, base[key]) != base[key] for key in ("gusset_length", "plate_width")):
            base["plate_length"] = None  # the specimen's own length suits only its own gusset and width
        given |= {"joint": base | joint, "weld": weld | dict(given.get("weld", {}))}
    if not FAMILIES[type_in(joint)].has_weld:
        given.pop("weld", None)
    return name or chosen or ""


def _require_given(kind: type, given: Mapping[str, Any], form: str) -> None:
    for part in fields(kind):
        if part.name not in given and part.default is MISSING and part.default_factory is MISSING:
            raise InputError("{key} is missing", key=form.format(part.name))


def _build(base: type[Section], section: str, values: Mapping[str, Any]) -> Any:
    given = {name: value for name, value in values.items() if value is not None}
    kind = variant_for(base, given)
    _require_given(kind, given, section + ".{}")
    # As a plate ignores the gusset's keys, every family ignores those of the others.
    definitions = {name: one for name, one in definitions_of(kind).items() if name in given}
    return kind(**{name: parsed(definition, given[name]) for name, definition in definitions.items()})


def parsed(definition: Key, value: Any) -> Any:
    """Letter case makes no difference to a choice. Other text, such as a file's name, is kept as it is."""
    value = converted(definition.name, value, definition.hint)
    if not isinstance(value, str):
        return value
    return next((choice for choice in definition.choices if str(choice).lower() == value.lower()), value)


@cache
def _adapter(hint: Any) -> TypeAdapter[Any]:
    return TypeAdapter(hint)


def list_depth(hint: Any) -> int:
    """0 for a single value, 1 for a list, and 2 for a list of points."""
    inner = max(map(list_depth, get_args(hint)), default=0)
    return inner + (get_origin(hint) is Sequence)


def _in_words(hint: Any) -> str:
    if depth := list_depth(hint):
        return say("a list of numbers") if depth == 1 else say("a list of points")
    return next(_KINDS[kind] for kind in (hint, *get_args(hint)) if kind in _KINDS)


def converted(key: str, value: Any, hint: Any) -> Any:
    if isinstance(value, str):
        value = unicodedata.normalize("NFKC", value).strip()
    if isinstance(value, bool) and hint is not bool:
        raise InputError("{key} = {value} cannot be true or false", key=key, value=str(value).lower())
    try:
        return _adapter(hint).validate_python(value)
    except ValidationError:
        raise InputError(
            "{key} = {value!r} is of the wrong kind: expected {wanted}",
            key=key,
            value=str(value)[:60],
            wanted=_in_words(hint),
        ) from None
