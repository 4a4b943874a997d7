"""Bring locale/ja.po up to date with the source, and list the messages that still need a translation."""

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


if __name__ == "__main__":
    write(translations())
    print(*(identifier for identifier, japanese in translations().items() if not japanese), sep="\n")
