"""Bring locale/ja.po and docs/warnings.md up to date, and list the messages that still need a translation."""

import ast
import re
from pathlib import Path

from babel.messages import Catalog, extract, pofile

PACKAGE = Path(__file__).parents[1] / "src/weldk"
CATALOGUE = PACKAGE / "locale/ja.po"
# Which argument of each call is the identifier.
CALLS = {"say": (1,), "caution": (2,), "InputError": (1,), "AnalysisError": (1,)}


def identifiers() -> list[str]:
    found = extract.extract_from_dir(PACKAGE, keywords=CALLS)
    return list(dict.fromkeys(identifier for _, _, identifier, _, _ in found))


def translations() -> dict[str, str]:
    with CATALOGUE.open("rb") as file:
        return {entry.id: entry.string for entry in pofile.read_po(file) if entry.id}


def write(known: dict[str, str]) -> None:
    catalogue = Catalog(locale="ja")
    for identifier in identifiers():
        catalogue.add(identifier, known.get(identifier, "")).flags.clear()
    with CATALOGUE.open("wb") as file:
        file.write(
            b'# Model-written.\nmsgid ""\nmsgstr "Language: ja\\nContent-Type: text/plain; charset=UTF-8\\n"\n\n'
        )
        pofile.write_po(file, catalogue, width=120, omit_header=True)


def write_warnings() -> None:
    rows = set()
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "caution":
                code, text = (ast.literal_eval(argument) for argument in node.args)
                rows.add(f"| `{code}` | {re.sub(r'{[^}]*}', '…', text)} |\n")
    head = (
        "# Warnings\n\nEach warning has a code, which stays when its wording changes. Programs find it in "
        "`warning_codes`.\nA warning from a store of release 0.1 has the code `uncoded`.\n\n"
        "| Code | Text |\n|---|---|\n"
    )
    (PACKAGE.parents[1] / "docs/warnings.md").write_text(head + "".join(sorted(rows)), encoding="utf-8")


if __name__ == "__main__":
    write_warnings()
    write(translations())
    print(*(identifier for identifier, japanese in translations().items() if not japanese), sep="\n")
