"""The three kinds of case, for all that takes any of them."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from weldk.case.case import Case
from weldk.case.parse import parse_case
from weldk.case.schema import schema_of
from weldk.core.key import Key
from weldk.lowcycle.run import LowCycleCase
from weldk.tubular.run import TubularCase

AnyCase: TypeAlias = Case | TubularCase | LowCycleCase
KINDS: tuple[type[AnyCase], ...] = (Case, TubularCase, LowCycleCase)
_KIND_BY_SECTION: dict[str, type[AnyCase]] = {"tubular": TubularCase, "member": LowCycleCase, "history": LowCycleCase}


def kind_of(mapping: Mapping[str, Any]) -> type[AnyCase]:
    return next((kind for section, kind in _KIND_BY_SECTION.items() if section in mapping), Case)


def build_case(mapping: Mapping[str, Any]) -> AnyCase:
    case: AnyCase = parse_case(kind_of(mapping), mapping)
    return case


def definition_of(name: str) -> Key | None:
    """Of a "section.key" in any kind of case."""
    return next((schema[name] for kind in KINDS if name in (schema := schema_of(kind))), None)


def unit_of(name: str) -> str:
    return definition.unit if (definition := definition_of(name)) else ""


def column_name(name: str) -> str:
    return definition.column if (definition := definition_of(name)) else name
