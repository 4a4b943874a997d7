"""The result store: one JSON file for each output of each case, named by a hash of all that decides it."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path

from weldk.case.case import Case
from weldk.case.schema import sections_of
from weldk.core.atomic import write_text
from weldk.core.messages import from_document, to_document
from weldk.core.section import absent_value
from weldk.core.types import Document
from weldk.fatigue.law import has_open_threshold_form
from weldk.growth.cautions import open_counts
from weldk.growth.loads import has_lost_tension
from weldk.growth.sources.choice import source_of
from weldk.growth.sources.instant import InstantSource
from weldk.study.cases import AnyCase
from weldk.study.corrections import revision_of, why_outdated
from weldk.study.outputs import deciding_keys

STORE_FORMAT = 1
_FIRST_WITH_OPEN_KEYS = 3  # revision
_NAMED_EVEN_IF_ABSENT = ("weld", "crack", "service")  # sections, as the first release named its entries


def _inputs(case: AnyCase, output: str) -> Document:
    """Every key that can decide the output, but for those at the value that their absence from a name stands for."""
    document = case.to_dict()
    inputs: Document = {}
    for name, kind in sections_of(type(case)).items():
        section = getattr(case, name)
        keys = deciding_keys(kind if section is None else type(section), output)
        if section is None and keys and name in _NAMED_EVEN_IF_ABSENT:
            inputs[name] = None
        elif section is not None:
            values = {field: document[name].get(field) for field in keys}
            values = {field: value for field, value in values.items() if value != absent_value(keys[field], section)}
            inputs |= {name: values} if values else {}
    if output == "instant":
        inputs |= InstantSource.identity()
    if "growth" in inputs and isinstance(case, Case):
        inputs |= source_of(case).identity()
    if output == "k" and inputs.get("residual", {}).get("profile"):  # the yield stress may be in [growth]
        inputs["yield_stress"] = document["growth"]["yield_stress"]
    return inputs


def _left_open(case: AnyCase, output: str, revision: int) -> Document:
    """The keys whose absence adds a warning, or makes an assessment take the worse of their values."""
    if output not in ("life", "assess") or revision < _FIRST_WITH_OPEN_KEYS or not isinstance(case, Case):
        return {}
    keys = open_counts(case) if case.crack else []
    keys += ["load.tension"] if has_lost_tension(case) else []
    keys += ["law.threshold_form"] if has_open_threshold_form(case.law) else []
    return {"left_open": keys} if keys else {}


def _digest(content: Document) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


@dataclass(frozen=True)
class Found:
    """A stored `result`, or else why the one that is there was passed over, or neither."""

    result: Document | None = None
    outdated: str | None = None


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def get(self, output: str, case: AnyCase) -> Found:
        inputs = _inputs(case, output)
        for revision in range(revision_of(output), 0, -1):
            if (
                result := self._read(_identity(output, inputs | _left_open(case, output, revision), revision))
            ) is not None:
                reason = why_outdated(output, revision, case, result["values"])
                return Found(outdated=reason) if reason else Found(result)
        return Found()

    def put(self, output: str, case: AnyCase, result: Document) -> None:
        """A corrected result goes beside the earlier one, which stays."""
        revision = revision_of(output)
        identity = _identity(output, _inputs(case, output) | _left_open(case, output, revision), revision)
        entry = identity | {"result": result | {"messages": [to_document(text) for text in result["warnings"]]}}
        write_text(self._path(identity), json.dumps(entry | {"checksum": _digest(entry)}, indent=1))

    def _path(self, identity: Document) -> Path:
        key = _digest(identity)
        return self.folder / key[:2] / f"{key}.json"

    def _read(self, identity: Document) -> Document | None:
        """None if there is no such entry, or it is damaged."""
        try:
            entry = json.loads(self._path(identity).read_bytes())
            result: Document = entry["result"]
            if entry["checksum"] != _digest(identity | {"result": result}):
                return None
            messages = result.pop("messages", result["warnings"])
            return result | {"warnings": [from_document(message) for message in messages]}
        except (OSError, ValueError, KeyError, TypeError):
            return None


def _identity(output: str, inputs: Document, revision: int) -> Document:
    return {"format": STORE_FORMAT, "numerics": revision, "output": output, "inputs": inputs}
