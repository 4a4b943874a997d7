"""The files that the user has sent, which are the only ones that the app reads."""

import re
import secrets
import shutil
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from weldk.case.parse import converted
from weldk.core.errors import InputError, require_choice
from weldk.core.reading import Origin
from weldk.core.types import Document
from weldk.fatigue.spectrum import ORIGIN
from weldk.io.case_file import CaseFile, parse_value, read_case_file
from weldk.io.named_files import read_named_files
from weldk.io.tables.columns import Columns, Intake
from weldk.io.tables.headings import read_heading
from weldk.io.tables.roles import COUNT

_MOST_KEPT = 20
_UNFIT = re.compile(r'[\x00-\x1f<>:"|]|[. ]+$|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))', re.IGNORECASE)


def _last_part(name: str) -> str:
    """Without its folders, and fit for every system. It may still be a pattern."""
    return _UNFIT.sub("_", re.split(r"[/\\]", name)[-1][-150:]) or "_"


@dataclass(frozen=True)
class Sent:
    """A folder of uploads. Whatever path a case names, only its last part counts."""

    folder: Path

    def __truediv__(self, name: str, /) -> Path:
        path = self.folder / _last_part(name)
        if not (path.is_file() or {"*", "?"} & set(path.name)):
            raise InputError("the case names {name}; choose that file together with it", name=path.name)
        return path

    @property
    def names(self) -> list[str]:
        return sorted(path.name for path in self.folder.iterdir())

    def case(self, intake: Intake) -> CaseFile:
        cases = [name for name in self.names if name.lower().endswith(".toml")] or self.names
        if len(cases) != 1:
            raise InputError("choose one case file, whose name ends in .toml")
        return read_case_file(self.folder / cases[0], {}, intake, self)

    def record(self, kind: str, options: dict[str, str], mapping: Document, intake: Intake) -> Document:
        """The mapping with these files as its service. `options` are as in a case file: "read.units.stress"."""
        require_choice("kind", kind, ("history", "histogram"))
        service: Document = {}
        for key, text in ((key, text.strip()) for key, text in options.items() if text.strip()):
            *within, last = key.split(".")
            require_choice("option", key.partition(".")[0], ("read", "scale", "days"))
            place = service
            for name in within:
                place = place.setdefault(name, {})
            place[last] = parse_value(text) if last in ("rate", "scale", "days") else text
        mapping = {name: mapping[name] for name in ("material", "load") if name in mapping}
        mapping["service"] = service | {kind: self.names}
        read_named_files(mapping, self, intake)
        return mapping

    def likely_kind(self) -> str:
        """The page shows it, and the user can change it."""
        says_counts = any(COUNT.rank(read_heading(text)) is not None for text in self.headings("history"))
        return "histogram" if says_counts else "history"

    def headings(self, kind: str) -> list[str]:
        """Of the first file's columns, as far as they can be told."""
        try:
            table = Columns(Intake(), "history" if kind == "history" else "histogram", self / self.names[0], ())
            table.find_rows(1)
        except InputError:
            return []
        return [table.heading(column).text for column in range(table.width)]


class Uploads:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._sent = dict[str, Sent]()
        self._origins = dict[str, Origin]()

    def add(self, files: Iterable[Any]) -> str:
        name = secrets.token_hex(8)
        (folder := self._folder / name).mkdir(parents=True)
        for file in files:
            path = folder / re.sub(r"[*?]", "_", _last_part(file.filename or ""))
            if path.exists():
                raise InputError("{key} is given twice", key=path.name)
            file.save(path)
        self._sent[name] = Sent(folder)
        while len(self._sent) > _MOST_KEPT:
            shutil.rmtree(self._sent.pop(next(iter(self._sent))).folder, ignore_errors=True)
        return name

    def __getitem__(self, name: str) -> Sent:
        if name not in self._sent or not self._sent[name].names:
            raise InputError("that file is no longer here; choose it again")
        return self._sent[name]

    def remember(self, mapping: Document) -> str | None:
        """A name for what was read of its service, by which a later result can show that.

        The page outlasts the server, so its ranges must mean the same without it. They take the place of any scale, and
        the name holds the modulus that turned them from strain.
        """
        service = mapping.get("service")
        if not isinstance(service, dict) or not isinstance(origin := service.get(ORIGIN), Origin):
            return None
        service.pop("scale", None)
        self._origins[name := f"{secrets.token_hex(8)}:{origin.modulus or ''}"] = replace(origin, scale=1.0)
        return name

    def origin(self, name: str | None) -> Origin | None:
        if name is None:
            return None
        modulus = name.partition(":")[2]
        return self._origins.get(name) or Origin(
            (), (), modulus=converted("material.modulus", modulus, float) if modulus else None
        )
