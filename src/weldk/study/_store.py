"""The result store: one JSON file for each output of each case, named by a hash of all that decides it."""

import hashlib
import json
import platform
from functools import cache
from importlib.metadata import version
from pathlib import Path

from weldk import _version
from weldk._atomic import write_text
from weldk._types import Document

STORE_FORMAT = 1


@cache
def library_versions() -> dict[str, str]:
    libraries = {name: version(name) for name in ("gmsh", "scikit-fem", "numpy", "scipy", "numba")}
    return {"weldk": _version.__version__, "python": platform.python_version(), **libraries}


def _digest(content: Document) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    @staticmethod
    def _identity(output: str, inputs: Document) -> Document:
        return {"format": STORE_FORMAT, "numerics": _version.NUMERICS_VERSION, "output": output, "inputs": inputs}

    def _path(self, identity: Document) -> Path:
        key = _digest(identity)
        return self.folder / key[:2] / f"{key}.json"

    def get(self, output: str, inputs: Document) -> Document | None:
        """The stored result, or None if there is none or it is damaged."""
        identity = self._identity(output, inputs)
        try:
            entry = json.loads(self._path(identity).read_bytes())
            whole = entry["checksum"] == _digest(identity | {"result": entry["result"]})
        except (OSError, ValueError, KeyError, TypeError):
            return None
        return dict(entry["result"]) if whole else None

    def put(self, output: str, inputs: Document, result: Document) -> None:
        identity = self._identity(output, inputs)
        entry = identity | {"result": result}
        write_text(self._path(identity), json.dumps(entry | {"checksum": _digest(entry)}, indent=1))
