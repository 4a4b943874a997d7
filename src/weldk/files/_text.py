"""Bytes to text, in whichever encoding the file was saved."""

import codecs
import re
import unicodedata
from pathlib import Path

from weldk._errors import InputError

MEGABYTE = 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western text read as CP932 gives lone kanji and half-width kana. Japanese text has runs, or full-width forms.
_JAPANESE = re.compile("[\u3000-\u30ff\uff01-\uff5e]|[\u4e00-\u9fff]{2}|[\uff66-\uff9f]{3}")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"))


def read_bytes(path: Path, most_bytes: int) -> bytes:
    try:
        size = path.stat().st_size
        if size <= most_bytes:
            with path.open("rb") as file:
                data = file.read(size or most_bytes + 1)  # a pipe has no size
            if len(data) <= most_bytes:
                return data
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from error
    raise InputError(f"{path} is larger than the limit of {most_bytes // MEGABYTE} MB for this kind of file")


def decode(data: bytes, path: Path, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text with plain line ends, and a note if its encoding had to be guessed."""
    marked = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:2000]
    if marked is None and head.count(0) > len(head) / 4:
        marked = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    for name in [marked] if marked else ["utf-8", "cp932", "cp1252"]:
        try:
            text = data.decode(name)
        except UnicodeError:
            continue
        except LookupError as error:
            raise InputError(f"the encoding {name!r} is not known") from error
        guessed = marked is None and name != "utf-8"
        if guessed and name == "cp932" and not _JAPANESE.search(text):
            continue
        if "\0" in text:
            break
        text = text if text.isascii() else text.translate(_INVISIBLE)
        note = f"{path.name} was read as {name.upper()}; --encoding overrides that."
        return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a"), [note] * guessed
    raise InputError(f"{path} is not text in {marked or 'UTF-8, UTF-16, CP932 or CP1252'}; name its --encoding")


def plain(text: str) -> str:
    """With full-width forms, odd spaces and typographic minus signs made ordinary."""
    if text.isascii():
        return text.strip()
    return re.sub("[−‐‑‒–]", "-", unicodedata.normalize("NFKC", text)).strip()
