"""The solves of a growth, kept in a folder so that an interrupted one resumes.

Growth is the same each time, so it asks for the same cracks in turn, and finds those that were solved.
"""

import hashlib
import json
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from functools import partial
from os import PathLike
from pathlib import Path

import numpy as np

from weldk.analysis.model import Model
from weldk.analysis.workspace import cached
from weldk.case.case import crack_in
from weldk.case.loading import COMPONENTS, Stresses
from weldk.core.atomic import require_writable, write_text
from weldk.core.errors import InputError
from weldk.core.messages import from_document, to_document
from weldk.core.scope import keys
from weldk.core.section import Section, absent_value, definitions_of
from weldk.core.types import Document
from weldk.cracks.model import CrackModel
from weldk.growth.front_k import in_first_mode
from weldk.growth.sources.solved_crack import SolvedCrack, solve_crack
from weldk.joints.cracked_joint import CrackedJoint

STEP_FORMAT = 2
# A step's file is named by its model, in the words of release 0.2. These two keep those words.
_STORED_NAMES = {
    "joint": "body",
    "dimensions": "joint",
    "FourierFront": "Loop",
    "grown_outline": "loop",
    "is_full_width": "is_whole",
}
_KEYS_OF_RELEASE = keys(
    joint="gusset_end_angle stiffener_height stiffener_sides",
    weld="penetration groove_depth",
    crack="offset ends front",
)
_ARRAYS = ("applied", "residual", "kink")


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


class Steps:
    """With no folder, only the workspace keeps them."""

    def __init__(self, folder: "str | PathLike[str] | None") -> None:
        self._folder = None if folder is None else Path(folder)
        if self._folder is not None:
            require_writable(self._folder)

    def solved(self, model: Model[CrackedJoint], stresses: Stresses) -> SolvedCrack:
        load = tuple(stresses.items())
        solve = partial(cached, ("growth", model, load), partial(solve_crack, model, stresses))
        if self._folder is None:
            return solve()
        described = _described(model)
        path = self._folder / _file_name(f"({STEP_FORMAT}, {described}, {load})")
        if found := _read(path) or _read_first_format(self._folder, model, stresses):
            return found
        found = solve()
        stored = {name: getattr(found, name).tolist() for name in _ARRAYS}
        stored["warnings"] = [to_document(warning) for warning in found.warnings]
        with suppress(InputError):  # a full disk must not cost the growth
            write_text(
                path, json.dumps({"format": STEP_FORMAT, "step": stored, "checksum": _digest(json.dumps(stored))})
            )
        return found


def _described(value: object) -> str:
    """As release 0.2 printed a model. A key that it did not have is added only where it makes a difference."""
    if isinstance(value, CrackModel):
        own = {part.name: getattr(value, part.name) for part in fields(value) if part.name != "keys"}
        return _as_a_call(type(value).__name__ if own else "Crack", _values_of(value.keys) | own)
    if isinstance(value, Section):
        return _as_a_call(type(value).__name__, _values_of(value))
    if is_dataclass(value):
        return _as_a_call(
            type(value).__name__, {part.name: getattr(value, part.name) for part in fields(value) if part.repr}
        )
    with np.printoptions(precision=7, suppress=True, threshold=10**6):
        return repr(value)


def _values_of(section: Section) -> Document:
    definitions = definitions_of(type(section))
    values = {name: getattr(section, name) for name in definitions}
    return {
        name: value
        for name, value in values.items()
        if definitions[name].name in _KEYS_OF_RELEASE or value != absent_value(definitions[name], section)
    }


def _as_a_call(name: str, values: Document) -> str:
    arguments = (f"{_STORED_NAMES.get(key, key)}={_described(value)}" for key, value in values.items())
    return f"{_STORED_NAMES.get(name, name)}({', '.join(arguments)})"


def _file_name(identity: str) -> str:
    return f"{_digest(identity)[:32]}.json"


def _read(path: Path) -> SolvedCrack | None:
    """None for one that is missing or damaged, which is then solved again."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        entry = json.loads(path.read_bytes())
        if entry["checksum"] == _digest(json.dumps(stored := entry["step"])):
            warnings = tuple(map(from_document, stored["warnings"]))
            return SolvedCrack(warnings=warnings, **{name: np.array(stored[name]) for name in _ARRAYS})
    return None


def _read_first_format(folder: Path, model: Model[CrackedJoint], stresses: Stresses) -> SolvedCrack | None:
    """Format 1 has one mode. That is all of a step, unless it is of a through crack in shear."""
    crack = crack_in(model.joint)
    if stresses.get("shear") and not (crack and crack.turns_freely):
        return None
    load = ", ".join(f"{name}={float(stresses.get(name, 0))}" for name in (*COMPONENTS, "minimum"))
    found = _read(folder / _file_name(f"(1, '0.2.0', {_described(model)}, Load({load}))"))
    return found and replace(found, applied=in_first_mode(found.applied))
