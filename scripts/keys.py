"""Write docs/keys.md from the definitions of the keys."""

import json
from dataclasses import MISSING
from pathlib import Path

from weldk.case.schema import schema_of, sections_of
from weldk.core.section import title_of
from weldk.study.cases import KINDS

PAGE = Path(__file__).parents[1] / "docs/keys.md"
HEAD = """# Keys of a case

This page is made from the program's own definitions. A range is that of the key alone, and other keys can narrow it.
The [reference](reference.md#case-file) describes the file, the keys that name other files, and `[sweep]`.
"""


def default_of(key) -> str:
    if key.otherwise:
        return key.otherwise
    if key.default is MISSING or key.default != key.default:
        return "required"
    if key.default is None:
        return ""
    if isinstance(key.default, bool | str):
        return f"`{json.dumps(key.default).strip(chr(34))}`"
    is_refused = key.range is not None and not key.range[0] <= key.default <= key.range[1]
    return "required" if is_refused else f"{key.default:,g}"


def row_of(key) -> str:
    meaning = " ".join(filter(None, (f"{key.label}.", key.help, key.see and f"[More]({key.see}).")))
    allowed = "{:,g} to {:,g}".format(*key.range) if key.range else ""
    if 0 < len(key.choices) <= 8:
        allowed = ", ".join(f"`{choice}`" for choice in key.choices)
    cells = (f"`{key.name}`", key.symbol, meaning, key.unit, allowed, default_of(key))
    return "| " + " | ".join(cells) + " |"


def page() -> str:
    sections = {name: (kind, section) for kind in KINDS for name, section in sections_of(kind).items()}
    parts = [HEAD]
    for name, (kind, section) in sections.items():
        rows = [row_of(key) for key in schema_of(kind).values() if key.name.startswith(f"{name}.")]
        header = ["| Key | Symbol | Meaning | Unit | Allowed | Default |", "|---|---|---|---|---|---|"]
        parts.append("\n".join([f"## {title_of(section)}", "", *header, *rows, ""]))
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
