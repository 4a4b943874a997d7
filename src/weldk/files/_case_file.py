"""Case and study files."""

import re
import tomllib
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

from weldk._errors import InputError, did_you_mean
from weldk._types import Document
from weldk.files import _roles as roles
from weldk.files._reader import ReadOptions
from weldk.files._tables import read_histogram, read_history, read_record
from weldk.files._text import MEGABYTE, decode, plain, read_bytes
from weldk.geometry._presets import PRESETS
from weldk.study._parse import AnyCase, build_case, plain_key, with_values

_MOST_BYTES = 5 * MEGABYTE
_STRING_OR_CODE = re.compile(r'("(?:[^"\\\n]|\\.)*"|\'[^\'\n]*\'|#.*)|([^"\'#]+)')
_SERVICE_READERS = {"histogram": read_histogram, "history": read_history}


@dataclass(frozen=True)
class Source:
    """A case file's content, with the tables that it names read in. `sweep` is its [sweep] as written."""

    mapping: Document
    sweep: Document | None
    folder: Path
    notes: list[str]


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
        raise InputError(f"{path} is nested too deeply") from None
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1].strip()[:80] if place else ""
        hint = (
            "write paths with / or in 'single quotes'" if "\\" in line else 'write text in "quotes", and numbers as 1.5'
        )
        raise InputError(f"{path} is not valid TOML: {error}{f' in {line!r}; {hint}' if line else ''}") from None


def _plain_keys(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain_keys(item) for item in value]
    if not isinstance(value, dict):
        return value
    tidy: Document = {}
    for key, item in value.items():
        if plain_key(key) in tidy:
            raise InputError(f"{key} is given twice")
        tidy[plain_key(key)] = _plain_keys(item)
    return tidy


def read_options(section: Document, given: ReadOptions) -> ReadOptions:
    """Take a section's `read` table out of it. Options from the command line win."""
    own, names = section.pop("read", {}), [part.name for part in fields(ReadOptions)]
    for key, value in own.items() if isinstance(own, dict) else [("", None)]:
        if key not in names or isinstance(value, dict) != (key in ("columns", "units")):
            raise InputError(f"read.{key} is not a reading option of that form; {did_you_mean(key, names)}")
    return replace(ReadOptions(**own), **{name: getattr(given, name) for name in names if getattr(given, name)})


def read_source(source: str | Path, overrides: Mapping[str, Any], options: ReadOptions) -> Source:
    path, notes = Path(source), list[str]()
    if str(source).upper() in PRESETS and not path.is_file():
        mapping: Document = {"joint": {"preset": str(source)}}
    elif not path.suffix and not path.exists() and len(path.parts) == 1:
        raise InputError(f"{source} is neither a file nor a preset; {did_you_mean(str(source), PRESETS)}")
    else:
        text, notes = decode(read_bytes(path, _MOST_BYTES), path, options.encoding)
        mapping = _plain_keys(_parse(text, path))
    mapping = with_values(mapping, {plain_key(key): value for key, value in overrides.items()})
    sweep, service, history = mapping.pop("sweep", None), mapping.get("service"), mapping.get("history")
    if sweep is not None and not isinstance(sweep, dict):
        raise InputError("sweep must be a section, written [sweep]")
    if isinstance(service, dict) and (kinds := [kind for kind in _SERVICE_READERS if kind in service]):
        if len(kinds) > 1 or "ranges" in service:
            raise InputError("[service] takes one of histogram, history, or ranges with counts")
        file, own = path.parent / str(service.pop(kinds[0])), read_options(service, options)
        spectrum, read_notes = _SERVICE_READERS[kinds[0]](file, service.get("days"), own)
        service |= spectrum._document()
        notes += read_notes
    if isinstance(history, dict) and "file" in history:
        file, own = path.parent / str(history.pop("file")), read_options(history, options)
        if "shortening" in history:
            raise InputError("give either history.file or history.shortening")
        (shortening,), _, read_notes = read_record(file, [roles.SHORTENING], own)
        history["shortening"] = shortening.tolist()
        notes += read_notes
    return Source(mapping, sweep, path.parent, notes)


def warn_of(notes: list[str]) -> None:
    """In a program, what a reader had to assume becomes a Python warning."""
    for note in notes:
        warnings.warn(note, stacklevel=3)


def load_case(source: str | Path, overrides: Mapping[str, Any] | None = None) -> AnyCase:
    """A case from a TOML file or a preset's name. `overrides` sets keys such as "crack.depth"."""
    read = read_source(source, overrides or {}, ReadOptions())
    warn_of(read.notes)
    return build_case(read.mapping)
