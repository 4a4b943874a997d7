"""What weldk says, as identifiers with values.

As in gettext, a message's identifier is its English template, and `locale/LANGUAGE.po` translates that. A plain
string is a user's own text, or a symbol, and is never translated.
"""

import gettext
import io
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from numbers import Integral, Real
from typing import Any

LANGUAGES = ("en", "ja")
UNCODED = "uncoded"  # the code of a warning that was stored before warnings had codes


class Message(str):
    """English text that remembers how it was made. A warning also has a `code`, by which programs know it."""

    template: str
    values: dict[str, Any]
    code: str | None


def _message(template: str, values: dict[str, Any], code: str | None = None) -> Message:
    plain = {name: _storable(value) for name, value in values.items()}
    message = Message(template.format(**plain) if plain else template)
    message.template = template
    message.values = plain
    message.code = code
    return message


def _storable(value: object) -> object:
    if isinstance(value, str | bool) or value is None:
        return value
    if isinstance(value, Integral):
        return int(value)
    return float(value) if isinstance(value, Real) else str(value)


def say(template: str, /, **values: Any) -> Message:
    return _message(template, values)


def caution(code: str, template: str, /, **values: Any) -> Message:
    """A warning."""
    return _message(template, values, code)


def code_of(warning: str) -> str:
    return (warning.code if isinstance(warning, Message) else None) or UNCODED


def about(subject: object, text: str) -> Message:
    """The text with its subject in front. A warning keeps its code."""
    message = say("{subject}: {text}", subject=subject, text=text)
    message.code = text.code if isinstance(text, Message) else None
    return message


def joined(parts: Iterable[str], separator: str = ", ") -> Message:
    named = {f"part{number}": part for number, part in enumerate(parts)}
    return _message(separator.join(f"{{{name}}}" for name in named), named)


def with_unit(label: str, unit: str) -> Message:
    return say("{label} [{unit}]", label=label, unit=unit)


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    """Compiled on first use, so that no binary catalogue can fall behind its source."""
    from babel.messages import mofile, pofile

    compiled = io.BytesIO()
    with (files("weldk") / "locale" / f"{language}.po").open("rb") as source:
        mofile.write_mo(compiled, pofile.read_po(source))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)


def translate(text: str, language: str) -> str:
    if language == "en" or not isinstance(text, Message) or not text.template:
        return str(text)
    template = _catalogue(language).gettext(text.template)
    if not text.values:
        return template
    values = {name: translate(v, language) if isinstance(v, Message) else v for name, v in text.values.items()}
    return template.format(**values)


def to_document(value: Any) -> Any:
    """A message as JSON can hold it."""
    if not isinstance(value, Message):
        return value
    values = {name: to_document(part) for name, part in value.values.items()}
    return {"id": value.template, "code": value.code, "values": values}


def from_document(document: Any) -> Any:
    if not isinstance(document, dict):
        return document
    values = {name: from_document(part) for name, part in document["values"].items()}
    return _message(document["id"], values, document["code"])
