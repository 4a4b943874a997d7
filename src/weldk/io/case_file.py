"""Case and study files."""

import re
import tomllib
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from weldk.case.mapping import GIVEN, dotted_values, plain_key, with_values
from weldk.core.errors import InputError, did_you_mean
from weldk.core.messages import say
from weldk.core.section import Given
from weldk.core.types import Document
from weldk.io.named_files import Folder, read_named_files
from weldk.io.tables.columns import Intake
from weldk.io.tables.text import MEGABYTE, decode, plain, read_bytes
from weldk.joints.gusset.presets import PRESETS
from weldk.study.cases import AnyCase, build_case

_MOST_BYTES = 5 * MEGABYTE
_STRING_OR_CODE = re.compile(r'("(?:[^"\\\n]|\\.)*"|\'[^\'\n]*\'|#.*)|([^"\'#]+)')


@dataclass(frozen=True)
class CaseFile:
    """A case file's content, with the tables that it names read in. `sweep` is its [sweep] as written."""

    mapping: Document
    sweep: Document | None
    folder: Path


def parse_value(text: str) -> Any:
    """The right-hand side of --set: a TOML value, or else the text itself."""
    try:
        return tomllib.loads(f"value = {plain(text)}")["value"]
    except (tomllib.TOMLDecodeError, RecursionError):
        return text.strip()


def _tidy(match: re.Match[str]) -> str:
    """Outside strings and comments, full-width forms and True or FALSE mean what they seem to."""
    if match[1]:
        return match[1]
    code = plain(f"|{match[2]}|")[1:-1].replace("“", '"').replace("”", '"')
    return re.sub(r"\b(true|false)\b", lambda word: word[0].lower(), code, flags=re.IGNORECASE)


def _parse(text: str, path: Path) -> Document:
    try:
        try:
            return tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            return tomllib.loads(_STRING_OR_CODE.sub(_tidy, text))
    except RecursionError:
        raise InputError("{path} is nested too deeply", path=path) from None
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"line (\d+)", str(error))
        problem = say("{path} is not valid TOML: {reason}", path=path, reason=error)
        line = text.split("\n")[int(place[1]) - 1].strip()[:80] if place else ""
        if "\\" in line:
            problem = say("{problem} in {line!r}; write paths with / or in 'single quotes'", problem=problem, line=line)
        elif line:
            problem = say(
                '{problem} in {line!r}; write text in "quotes", and numbers as 1.5', problem=problem, line=line
            )
        raise InputError(problem) from None


def _plain_keys(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain_keys(item) for item in value]
    if not isinstance(value, dict):
        return value
    tidy: Document = {}
    for key, item in value.items():
        if plain_key(key) in tidy:
            raise InputError("{key} is given twice", key=key)
        tidy[plain_key(key)] = _plain_keys(item)
    return tidy


def read_case_file(
    source: str | Path, overrides: Mapping[str, Any], intake: Intake, folder: Folder | None = None
) -> CaseFile:
    """The files that it names are in `folder`, by default its own."""
    path = Path(source)
    if str(source).upper() in PRESETS and not path.is_file():
        mapping: Document = {"joint": {"preset": str(source)}}
    elif not path.suffix and not path.exists() and len(path.parts) == 1:
        hint = did_you_mean(str(source), PRESETS)
        raise InputError("{source} is neither a file nor a preset; {hint}", source=source, hint=hint)
    else:
        text, notes = decode(read_bytes(path, _MOST_BYTES), path, intake.options.encoding)
        intake.notes += notes
        mapping = _plain_keys(_parse(text, path))
    mapping = with_values(mapping, {plain_key(key): value for key, value in overrides.items()})
    sweep = mapping.pop("sweep", None)
    if sweep is not None and not isinstance(sweep, dict):
        raise InputError("sweep must be a section, written [sweep]")
    typed = dotted_values(mapping)
    read_named_files(mapping, folder or path.parent, intake)
    return CaseFile(mapping | {GIVEN: _given_by_files(typed, dotted_values(mapping))}, sweep, path.parent)


def _given_by_files(before: Document, after: Document) -> Given:
    """From the values of a case before and after its files were read."""
    # Gauges on both faces set the load's mix, whatever was typed for it.
    replaced = {key for key in before if key.startswith("load.") and key != "load.minimum"}
    overruled = {key for key in replaced if after.get(key) is not before[key]}
    return Given(frozenset(before.keys() - after.keys()), frozenset(after.keys() - before.keys()), frozenset(overruled))


def warn_of(notes: list[str]) -> None:
    """In a program, what a reader had to assume becomes a Python warning."""
    for note in notes:
        warnings.warn(note, stacklevel=3)


def load_case(source: str | Path, overrides: Mapping[str, Any] | None = None) -> AnyCase:
    """A case from a TOML file or a preset's name. `overrides` sets keys such as "crack.depth"."""
    intake = Intake()
    read = read_case_file(source, overrides or {}, intake)
    warn_of(intake.notes)
    return build_case(read.mapping)
