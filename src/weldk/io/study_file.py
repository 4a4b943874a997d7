"""The [sweep] section of a study file."""

from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from weldk.case.schema import require_key
from weldk.core.errors import InputError, did_you_mean
from weldk.core.types import Document
from weldk.io.case_file import CaseFile, read_case_file, warn_of
from weldk.io.named_files import own_options
from weldk.io.readers.keyed_tables import read_cases
from weldk.io.tables.columns import Intake
from weldk.study.cases import kind_of
from weldk.study.study import Scatter, Study

_SETTINGS = ("samples", "seed", "outputs", "baseline", "cases")


def _dotted(values: Mapping[str, Any]) -> Document:
    """TOML nests joint.gusset_length unless it is quoted; both mean the same here."""
    flat: Document = {}
    for key, value in values.items():
        nested = isinstance(value, dict) and "." not in key
        flat |= {f"{key}.{name}": item for name, item in value.items()} if nested else {key: value}
    return flat


def build_study(source: CaseFile, intake: Intake) -> Study:
    section = dict(source.sweep or {})
    kind = kind_of(source.mapping)
    settings = {name: section.pop(name) for name in _SETTINGS if name in section}
    rows = settings.get("cases", [])
    outputs = settings.get("outputs", [])
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        raise InputError("sweep.cases must be a list of tables; name a file with sweep.table")
    if not isinstance(settings.get("baseline", False), bool):
        raise InputError("sweep.baseline must be true or false")
    settings["cases"] = [_dotted(row) for row in rows]
    settings["outputs"] = [str(name).lower() for name in (outputs if isinstance(outputs, list) else [outputs])]
    options = own_options(section, "cases", intake.options)
    if "table" in section:
        settings["cases"] += read_cases(intake, source.folder / str(section.pop("table")), kind, options)
    for key in _dotted(source.mapping):
        if "." in key:
            require_key(kind, key)  # a misspelt key would otherwise fail every row
    grid = {}
    scatter = {}
    allowed = [part.name for part in fields(Scatter)]
    for key, value in _dotted(section).items():
        if "." not in key and key != "name" and not isinstance(value, list):
            raise InputError(
                "sweep.{key} is not a known key; {hint}", key=key, hint=did_you_mean(key, [*_SETTINGS, "table"])
            )
        if not isinstance(value, dict):
            grid[key] = value
        elif odd := next((name for name in value if name not in allowed), None):
            raise InputError("{odd} is not a key of a distribution; {hint}", odd=odd, hint=did_you_mean(odd, allowed))
        else:
            numbers = {name: number for name, number in value.items() if name != "distribution"}
            scatter[key] = Scatter(distribution=str(value.get("distribution", "")).lower(), **numbers)
    return Study(source.mapping, grid=grid, scatter=scatter, **settings)


def load_study(source: str | Path, overrides: Mapping[str, Any] | None = None) -> Study:
    """A study from a case file with a [sweep] section."""
    intake = Intake()
    study = build_study(read_case_file(source, overrides or {}, intake), intake)
    warn_of(intake.notes)
    return study
