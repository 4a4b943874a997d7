"""A digest of all the source that a compiled kernel can depend on."""

import hashlib
import re
import sys
from functools import cache
from pathlib import Path

# Imports that are indented are late ones, or for type checks, and no kernel can use their names.
_IMPORT = re.compile(r"^(?:from ([\w.]+) import (\([^)]*\)|.*)|import ([\w.]+))", re.MULTILINE)


def _file_of(module: str) -> Path | None:
    name = getattr(sys.modules.get(module), "__file__", None)
    return Path(name) if name and name.endswith(".py") else None


@cache
def _source_and_imports(path: Path) -> tuple[bytes, list[str]]:
    source = path.read_bytes()
    modules = []
    for package, names, module in _IMPORT.findall(source.decode()):
        modules += [module] if module else [package, *(f"{package}.{name}" for name in re.findall(r"\w+", names))]
    return source, modules


@cache
def source_stamp(module: str) -> str:
    """Of a module and of all that it imports, directly or not, from its own package or folder.

    Numba compiles the helpers and constants of other files into a kernel, but looks only at the kernel's own file.
    """
    own = _file_of(module)
    package = module.partition(".")[0]
    sources = dict[str, bytes]()
    waiting = [module]
    while waiting:
        name = waiting.pop()
        if name in sources or (path := _file_of(name)) is None:
            continue
        if name.partition(".")[0] == package or (own is not None and path.parent == own.parent):
            sources[name], imported = _source_and_imports(path)
            waiting += imported
    return hashlib.sha256(b"\0".join(source for _, source in sorted(sources.items()))).hexdigest()
