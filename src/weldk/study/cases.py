"""From nested mappings, as a case file gives them, to checked cases and back."""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import MISSING, Field, asdict, fields, is_dataclass, replace
from functools import cache
from typing import Any, TypeAlias, cast, get_args, get_origin, get_type_hints

from pydantic import TypeAdapter, ValidationError

from weldk.case.accounting import typed_keys
from weldk.case.case import CASE_FORMAT, USUAL_LOAD, Case, preset_name
from weldk.case.loading import COMPONENTS
from weldk.core.errors import InputError, did_you_mean, require_choice, require_range
from weldk.core.keys import Given, Section, changed_keys, given_in, keys_of, overruling, set_given
from weldk.core.messages import say
from weldk.core.reading import Origin
from weldk.core.types import Document
from weldk.fatigue.spectrum import ORIGIN, SCALES, Spectrum, origin_of, scaled, spectrum_document, with_origin
from weldk.geometry.weld import Weld
from weldk.joints.cracked_joint import Body
from weldk.joints.gusset.presets import PRESETS
from weldk.joints.keys import FAMILIES, Joint, own_keys
from weldk.lowcycle.run import LowCycleCase
from weldk.tubular.run import TubularCase

AnyCase: TypeAlias = Case | TubularCase | LowCycleCase
_KIND_BY_SECTION: dict[str, type[AnyCase]] = {"tubular": TubularCase, "member": LowCycleCase, "history": LowCycleCase}
_KINDS = {float: say("a number"), int: say("a whole number"), bool: say("true or false"), str: say("text")}
# Under this key a mapping has a `Given`: which keys named the files that were read, and which values were not typed.
GIVEN = "_given"
_UNIT_SPELLINGS = ("rate_unit", "k_unit")


def plain_key(key: object) -> str:
    """Letter case, full-width letters, hyphens and spaces make no difference to a key."""
    return "_".join(unicodedata.normalize("NFKC", str(key)).lower().replace("-", " ").split())


def kind_of(mapping: Mapping[str, Any]) -> type[AnyCase]:
    return next((kind for section, kind in _KIND_BY_SECTION.items() if section in mapping), Case)


@cache
def _hints(kind: type) -> dict[str, Any]:
    return {name: hint for name, hint in get_type_hints(kind).items() if not name.startswith("_")}


def _sections(kind: type) -> dict[str, type]:
    options = ((name, option) for name, hint in _hints(kind).items() for option in (hint, *get_args(hint)))
    return {name: option for name, option in options if isinstance(option, type) and is_dataclass(option)}


def known_keys(kind: type[AnyCase]) -> list[str]:
    keys = [f"{section}.{key}" for section, values in _sections(kind).items() for key in _hints(values)]
    if kind is Case:
        keys += [f"joint.{key}" for family in FAMILIES.values() for key in own_keys(family.dimensions)]
    # These two are applied while the case is built, and are no attribute of it.
    applied = [key for key in ("joint.preset", "service.scale") if key.partition(".")[0] in _sections(kind)]
    return ["name", *keys, *applied]


def definition_of(key: str) -> tuple[Field[Any], Any] | None:
    """The field behind a key of a `Case`, and its type."""
    section, _, name = key.partition(".")
    owners = (
        [family.dimensions for family in FAMILIES.values()] if section == "joint" else [_sections(Case).get(section)]
    )
    found = (
        (part, _hints(owner)[name]) for owner in filter(None, owners) for part in fields(owner) if part.name == name
    )
    return next(found, None)


def require_key(kind: type[AnyCase], key: str) -> None:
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


def build_case(mapping: Mapping[str, Any]) -> AnyCase:
    kind, given = kind_of(mapping), {name: part for name, part in mapping.items() if part is not None}
    if given.pop("format", CASE_FORMAT) not in (CASE_FORMAT, str(CASE_FORMAT)):
        raise InputError(
            "format = {format!r} is not known to this release; allowed: {case_format}",
            format=mapping["format"],
            case_format=CASE_FORMAT,
        )
    name, sections = str(given.pop("name", "")), _sections(kind)
    known = given.pop(GIVEN, Given())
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
        for key, value in values.items():
            if not isinstance(value, Origin):
                require_key(kind, f"{section}.{key}")
    typed = typed_in(mapping)
    if kind is Case:
        name = _apply_preset(given, name)
    filled = dotted_values(given).keys() - typed
    if kind is Case:
        given["load"] = _with_usual_tension(given.get("load", {}), has_service="service" in given)
    _require_given(kind, given, "[{}]")
    service = given.pop("service", None)
    built: Document = {section: _build(sections[section], section, values) for section, values in given.items()}
    if service is not None:
        built["service"] = _build_service(dict(service))
    _state_given(built, Given(typed, frozenset(filled), known.overruled))
    return kind(name=name, **built)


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
    origin, scale = values.pop(ORIGIN, None), values.pop("scale", None)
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
        base, weld = (_stated_values(part) for part in PRESETS[chosen])
        if any(joint.get(key, base[key]) != base[key] for key in ("gusset_length", "plate_width")):
            base["plate_length"] = None  # the specimen's own length suits only its own gusset and width
        given |= {"joint": base | joint, "weld": weld | dict(given.get("weld", {}))}
    if not _family(joint).has_weld:
        given.pop("weld", None)
    return name or chosen or ""


def _family(joint: Mapping[str, Any]) -> type[Body]:
    name = converted("joint.type", joint.get("type") or Joint.type, str)
    require_choice("joint.type", name, FAMILIES)
    return FAMILIES[name]


def _require_given(kind: type, given: Mapping[str, Any], form: str) -> None:
    for part in fields(kind):
        if part.name not in given and part.default is MISSING and part.default_factory is MISSING:
            raise InputError("{key} is missing", key=form.format(part.name))


def _build(kind: type, section: str, values: Mapping[str, Any]) -> Any:
    given = {key: value for key, value in values.items() if value is not None}
    if kind is Joint:
        # As a plate ignores the gusset's keys, every family ignores those of the others.
        kind = cast(type, _family(given).dimensions)
        given = {key: value for key, value in given.items() if key in _hints(kind)}
    _require_given(kind, given, section + ".{}")
    return kind(**{key: converted(f"{section}.{key}", value, _hints(kind)[key]) for key, value in given.items()})


@cache
def _adapter(hint: Any) -> TypeAdapter[Any]:
    return TypeAdapter(hint)


def converted(key: str, value: Any, hint: Any) -> Any:
    if isinstance(value, str):
        value = unicodedata.normalize("NFKC", value).strip()
        value = value if key.endswith(_UNIT_SPELLINGS) else value.lower()
    if isinstance(value, bool) and hint is not bool:
        raise InputError("{key} = {value} cannot be true or false", key=key, value=str(value).lower())
    try:
        return _adapter(hint).validate_python(value)
    except ValidationError:
        wanted = next((_KINDS[kind] for kind in (hint, *get_args(hint)) if kind in _KINDS), say("a list of numbers"))
        wanted = say("a list of numbers") if get_origin(hint) is Sequence else wanted
        wanted = say("a list of points") if key == "crack.front" else wanted
        raise InputError(
            "{key} = {value!r} is of the wrong kind: expected {wanted}", key=key, value=str(value)[:60], wanted=wanted
        ) from None


def _stated_values(section: Section) -> Document:
    """Without the keys that were left to their defaults."""
    given = given_in(section)
    stated = {key.partition(".")[2] for key in (*given.typed, *given.filled, *changed_keys(section))}
    return {name: value for name, value in asdict(section).items() if name in stated}


def to_mapping(case: AnyCase) -> Document:
    """What `build_case` takes. Defaults stay open, so that they follow the keys that a sweep varies."""
    sections = {name: part for name, part in vars(case).items() if isinstance(part, Section)}
    mapping: Document = {"name": case.name} | {name: _stated_values(part) for name, part in sections.items()}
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
        mapping["joint"]["preset"], mapping["name"] = case.name, ""
    untyped = frozenset(dotted_values(mapping)) - typed_keys(case)
    return mapping | {GIVEN: Given(filled=untyped)}


_UNITS = {
    "mpa_sqrt_m": ("toughness",),
    "deg_c": ("temperature",),
    "deg": ("angle", "inclination", "angle_deviation"),
    "mpa": (
        "tension",
        "bending",
        "stress",
        "stress_range",
        "modulus",
        "shear",
        "transverse",
        "strength",
        "minimum",
        "nominal",
    ),
    "mm": (
        "thickness",
        "width",
        "length",
        "height",
        "leg",
        "leg_plate",
        "leg_gusset",
        "radius",
        "depth",
        "diameter",
        "gap",
        "offset",
        "penetration",
        "ctod",
        "front",
    ),
}


def unit_of(key: str) -> str:
    """The unit of a case key as a column's suffix, or nothing."""
    return next((unit for unit, endings in _UNITS.items() if key.endswith(endings)), "")


def column_name(key: str) -> str:
    return f"{key}_{unit_of(key)}".rstrip("_")
