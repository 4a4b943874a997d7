"""Write a file, or a folder's worth of them, whole or not at all."""

import os
import shutil
import tempfile
import uuid
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from weldk.core.errors import InputError, reason_of
from weldk.core.messages import say


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a scratch path beside `path`, which takes its place once the block has succeeded."""
    scratch = path.with_name(f".{uuid.uuid4().hex}{path.suffix}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        os.replace(scratch, path)
    except OSError as error:
        raise InputError("cannot write {path}: {reason}", path=path, reason=reason_of(error)) from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_text(path: Path, text: str, encoding: str = "utf-8") -> None:
    with replacing(path) as scratch:
        scratch.write_text(text, encoding=encoding, errors="replace", newline="")


def require_writable(folder: Path) -> None:
    """Find out before a long analysis, not after it."""
    trial = folder / f".{uuid.uuid4().hex}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        trial.touch()
        trial.unlink()
    except OSError as error:
        raise InputError(
            "cannot write to the folder {folder}: {reason}", folder=folder, reason=reason_of(error)
        ) from error


def files_in(folder: Path) -> list[str]:
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """An empty folder for `publish`. It lies within `folder`, and so on the same disk."""
    require_writable(folder)
    scratch = folder / f".{uuid.uuid4().hex[:8]}"
    try:
        (scratch / "new").mkdir(parents=True)
        yield scratch / "new"
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def publish(staged: Path, folder: Path, outdated: Collection[str]) -> None:
    """Move every staged file into the folder and remove the `outdated` ones, or else leave the folder as it was."""
    backup = staged.with_name("old")
    new = files_in(staged)
    changed: list[str] = []
    name = ""
    try:
        for name in (*outdated, *new):
            _keep(folder / name, backup / name)
        for name in outdated:
            (folder / name).unlink(missing_ok=True)
            changed.append(name)
        for name in new:
            (folder / name).parent.mkdir(exist_ok=True)
            os.replace(staged / name, folder / name)
            changed.append(name)
    except BaseException as error:
        _undo(changed, staged, backup, folder)
        if not isinstance(error, OSError):
            raise
        raise InputError(
            "cannot replace {path} ({reason}); close it in any program that has it open, and run again. The folder is "
            "as it was{rescued}",
            path=folder / name,
            reason=reason_of(error),
            rescued=_rescue(staged),
        ) from error


def _keep(path: Path, copy: Path) -> None:
    if path.exists():
        copy.parent.mkdir(parents=True, exist_ok=True)
        try:
            os.link(path, copy)
        except OSError:  # a disk with no links
            shutil.copystat(path, shutil.copy(path, copy))


def _undo(changed: list[str], staged: Path, backup: Path, folder: Path) -> None:
    for name in changed:
        with suppress(OSError):
            os.replace(folder / name, staged / name)
        if (backup / name).exists():
            os.replace(backup / name, folder / name)


def _rescue(staged: Path) -> str:
    """A long analysis should not be lost to an open spreadsheet."""
    try:
        place = shutil.copytree(
            staged, tempfile.mkdtemp(prefix="weldk-"), copy_function=shutil.copy, dirs_exist_ok=True
        )
    except OSError:
        return ""
    return say(", and the new results are in {folder}", folder=place)
