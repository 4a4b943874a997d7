"""The solves of a growth, kept in a folder so that an interrupted one resumes.

Growth is the same each time, so it asks for the same cracks in turn, and finds those that were solved.
"""

import hashlib
import json
from contextlib import suppress
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path

import numpy as np

from weldk.analysis.model import Model
from weldk.analysis.workspace import kept
from weldk.case.loading import COMPONENTS, Stresses
from weldk.core.atomic import require_writable, write_text
from weldk.core.errors import InputError
from weldk.core.messages import from_document, to_document
from weldk.cracks.keys import GrownCrack
from weldk.growth.front_k import in_first_mode
from weldk.growth.sources.solved_crack import SolvedCrack, solve_crack
from weldk.joints.cracked_joint import Body

STEP_FORMAT = 2
_ARRAYS = ("applied", "residual", "kink")


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


class Steps:
    """With no folder, only the workspace keeps them."""

    def __init__(self, folder: "str | PathLike[str] | None") -> None:
        self._folder = None if folder is None else Path(folder)
        if self._folder is not None:
            require_writable(self._folder)

    def solved(self, model: Model[Body], stresses: Stresses) -> SolvedCrack:
        load = tuple(stresses.items())
        solve = partial(kept, ("growth", model, load), partial(solve_crack, model, stresses))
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


def _described(model: Model[Body]) -> str:
    with np.printoptions(precision=7, suppress=True, threshold=10**6):
        return repr(model)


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


def _read_first_format(folder: Path, model: Model[Body], stresses: Stresses) -> SolvedCrack | None:
    """Format 1 has one mode. That is all of a step, unless it is of a through crack in shear."""
    if stresses.get("shear") and not isinstance(model.body.crack, GrownCrack):
        return None
    load = ", ".join(f"{name}={float(stresses.get(name, 0))}" for name in (*COMPONENTS, "minimum"))
    found = _read(folder / _file_name(f"(1, '0.2.0', {_described(model)}, Load({load}))"))
    return found and replace(found, applied=in_first_mode(found.applied))
