"""The published tables that ship with weldk. `data/README.md` credits each."""

import csv
from functools import cache
from importlib.resources import files
from typing import Any

Row = dict[str, Any]


def _value(text: str) -> float | str | None:
    try:
        return float(text)
    except ValueError:
        return text or None


@cache
def rows(name: str) -> list[Row]:
    lines = (files("weldk.validation") / "data" / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    return [{key: _value(text) for key, text in row.items()} for row in csv.DictReader(lines)]


def specimens() -> dict[str, Row]:
    return {row["joint"]: row for row in rows("specimens")}
