"""Japanese for the reports.

`ja.tsv` pairs each English text with its translation. {} stands for a part that varies, which is
translated in its turn; {0}, {1} put the parts in another order. A text that is not listed stays as it is.
"""

import re
from functools import cache
from importlib.resources import files

from weldk import _messages

LANGUAGES = ("en", "ja")


class Verbatim(str):
    """A user's own text, which is never translated."""


@cache
def _catalogue() -> tuple[dict[str, str], list[tuple[re.Pattern[str], str]]]:
    lines = (files("weldk.report") / "ja.tsv").read_text(encoding="utf-8").splitlines()
    pairs = dict(line.split("\t") for line in lines if line)
    # The template with the most fixed text is tried first.
    templates = sorted((english for english in pairs if "{}" in english), key=lambda text: -len(text.replace("{}", "")))
    return pairs, [(re.compile("(.+?)".join(map(re.escape, text.split("{}")))), pairs[text]) for text in templates]


def translate(text: str, language: str) -> str:
    if language == "en" or isinstance(text, Verbatim) or len(text) > 500:
        return text
    if isinstance(text, _messages.Message) and (found := _messages.translate(text, language)) != text:
        return found
    exact, templates = _catalogue()
    if text in exact:
        return exact[text]
    for pattern, japanese in templates:
        if match := pattern.fullmatch(text):
            return japanese.format(*(translate(part, language) for part in match.groups()))
    # Labels are built from listed parts: "[1] a reason", "a quantity [unit]", "a case: a quantity".
    if match := re.fullmatch(r"(\[\d+\] )(.+)", text):
        return match[1] + translate(match[2], language)
    if match := re.fullmatch(r"(.+)( \[[^\]\[]+\])", text):
        return translate(match[1], language) + match[2]
    for separator, japanese in ((": ", "："), (", ", "、")):
        parts = text.split(separator)
        translated = [translate(part, language) for part in parts] if len(parts) > 1 else parts
        if translated != parts:
            return japanese.join(translated)
    return text
