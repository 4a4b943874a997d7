"""The solves of a growth, kept in a folder so that an interrupted one resumes.

Growth is the same each time, so it asks for the same cracks in turn, and finds those that were solved.
"""

import hashlib
import json
from contextlib import suppress
from functools import partial
from os import PathLike
from pathlib import Path

import numpy as np

from weldk._atomic import require_writable, write_text
from weldk._errors import InputError
from weldk._messages import from_document, to_document
from weldk._version import __version__
from weldk.analysis._case import Load
from weldk.analysis._model import Model
from weldk.analysis._workspace import kept
from weldk.joints._body import Body
from weldk.life._solved_crack import SolvedCrack, solve_crack

STEP_FORMAT = 1
_ARRAYS = ("applied", "residual", "kink")


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


class Steps:
    """With no folder, only the workspace keeps them."""

    def __init__(self, folder: "str | PathLike[str] | None") -> None:
        self._folder = None if folder is None else Path(folder)
        if self._folder is not None:
            require_writable(self._folder)

    def solved(self, model: Model[Body], load: Load) -> SolvedCrack:
        solve = partial(kept, ("growth", model, load), partial(solve_crack, model, load))
        if self._folder is None:
            return solve()
        with np.printoptions(precision=7, suppress=True, threshold=10**6):
            path = self._folder / f"{_digest(repr((STEP_FORMAT, __version__, model, load)))[:32]}.json"
        with suppress(OSError, ValueError, KeyError, TypeError):  # one that is missing or damaged is solved again
            entry = json.loads(path.read_bytes())
            if entry["checksum"] == _digest(json.dumps(stored := entry["step"])):
                warnings = tuple(map(from_document, stored["warnings"]))
                return SolvedCrack(
                    stored["ranges"], warnings=warnings, **{name: np.array(stored[name]) for name in _ARRAYS}
                )
        found = solve()
        stored = {name: getattr(found, name).tolist() for name in _ARRAYS}
        stored |= {"ranges": found.ranges, "warnings": [to_document(warning) for warning in found.warnings]}
        with suppress(InputError):  # a full disk must not cost the growth
            write_text(
                path, json.dumps({"format": STEP_FORMAT, "step": stored, "checksum": _digest(json.dumps(stored))})
            )
        return found
