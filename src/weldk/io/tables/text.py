"""Bytes to text, in whichever encoding the file was saved."""

import codecs
import io
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from weldk.core.errors import InputError, reason_of
from weldk.core.messages import caution
from weldk.io.tables.signatures import has_control_bytes

MEGABYTE = 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western text read as CP932 gives rare lone kanji and half-width kana. Japanese text has runs of them, full-width
# forms, Greek letters, signs such as ㎜, ℃ and →, or a unit of one kanji.
_JAPANESE = re.compile(
    "[\u3000-\u30ff\uff01-\uff5e\u0391-\u03c9\u2103-\u2267\u25cb\u3300-\u33ff×°±秒分回日歪]"
    "|[\u4e00-\u9fff]{2}|[\uff66-\uff9f]{3}"
)
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\x1a]")
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_PIECE = 4 * MEGABYTE


def read_bytes(path: Path, most_bytes: int) -> bytes:
    try:
        size = path.stat().st_size
        if size <= most_bytes:
            with path.open("rb") as file:
                data = file.read(size or most_bytes + 1)  # a pipe has no size
            if len(data) <= most_bytes:
                return data
    except (OSError, ValueError) as error:
        raise InputError("cannot read {path}: {reason}", path=path, reason=reason_of(error)) from error
    raise InputError(
        "{path} is larger than the limit of {limit} MB for this kind of file", path=path, limit=most_bytes // MEGABYTE
    )


def pieces(data: bytes, encoding: str) -> Iterator[str]:
    """The text in runs of whole lines with plain line ends, so that a long record is never decoded at once."""
    stream = io.TextIOWrapper(io.BytesIO(data), encoding)
    while piece := stream.read(_PIECE):
        piece += stream.readline()
        yield piece.replace("\x1a", "") if piece.isascii() else _INVISIBLE.sub("", piece)


def find_encoding(data: bytes, path: Path, given: str | None) -> tuple[str, list[str]]:
    """The encoding, and a note if it had to be guessed."""
    marked = given or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:2000]
    if marked is None and head.count(0) > len(head) / 4:
        marked = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if marked is None and data.isascii() and b"\0" not in data:
        return "ascii", []
    for name in [marked] if marked else ["utf-8", "cp932", "cp1252"]:
        if not _is_text(data, name, must_be_japanese=marked is None and name == "cp932"):
            continue
        if marked or name == "utf-8":
            return name, []
        note = caution(
            "encoding-guessed",
            "{file} was read as {name}; --encoding overrides that.",
            file=path.name,
            name=name.upper(),
        )
        return name, [note]
    if given is None and has_control_bytes(data) and not data.startswith(tuple(mark for mark, _ in _MARKS)):
        raise InputError(
            "{path} is a binary file of a kind that weldk does not know; export it as CSV or text from the program "
            "that made it",
            path=path,
        )
    tried = marked or "UTF-8, UTF-16, CP932, CP1252"
    raise InputError("{path} is not text in {tried}; name its --encoding", path=path, tried=tried)


def _is_text(data: bytes, encoding: str, must_be_japanese: bool) -> bool:
    convincing = not must_be_japanese
    try:
        for piece in pieces(data, encoding):
            if "\0" in piece:
                return False
            convincing = convincing or bool(_JAPANESE.search(piece))
    except UnicodeError:
        return False
    except LookupError as error:
        raise InputError("the encoding {name!r} is not known", name=encoding) from error
    return convincing


def decode(data: bytes, path: Path, encoding: str | None = None) -> tuple[str, list[str]]:
    name, notes = find_encoding(data, path, encoding)
    return "".join(pieces(data, name)), notes


def plain(text: str) -> str:
    """With full-width forms, odd spaces and typographic minus signs made ordinary. 10⁶ becomes 10^6, not 106."""
    if text.isascii():
        return text.strip()
    text = re.sub("(?<=10)[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: "^" + power[0].translate(_SUPERSCRIPTS), text)
    return re.sub("[−‐‑‒–]", "-", unicodedata.normalize("NFKC", text)).strip()
