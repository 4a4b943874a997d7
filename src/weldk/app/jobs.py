"""The app's jobs: start one, ask how it is going, and end it."""

import json
import pickle
import secrets
import shutil
import subprocess
import sys
import threading
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import psutil

from weldk.app.work import ORDER, OUTCOME, PROGRESS, SAVED, SHOWN, Order
from weldk.core.errors import AnalysisError, InputError
from weldk.core.process import child_environment, last_line
from weldk.core.types import Document

_MOST_RUNNING = 4
_MOST_KEPT = 40
_LOG = "log.txt"


class Jobs:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._lock = threading.RLock()
        self._jobs: dict[str, tuple[Order, subprocess.Popen[bytes]]] = {}

    def start(self, order: Order, outcome: Path | None = None) -> str:
        with self._lock:
            finished = [name for name, (_, child) in self._jobs.items() if child.poll() is not None]
            if len(self._jobs) - len(finished) >= _MOST_RUNNING:
                raise InputError("{count} analyses are running; wait for one, or cancel it", count=_MOST_RUNNING)
            (folder := self._folder / secrets.token_hex(8)).mkdir(parents=True)
            (folder / ORDER).write_bytes(pickle.dumps(order))
            if outcome is not None:
                shutil.copy(outcome, folder)
            command = [sys.executable, "-P", "-m", "weldk.app.work", str(folder)]
            with (folder / _LOG).open("wb") as log:
                child = subprocess.Popen(
                    command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=child_environment()
                )
            self._jobs[folder.name] = order, child
            for name in finished[:-_MOST_KEPT]:
                self.end(name)
            return folder.name

    def _job(self, name: str) -> tuple[Order, subprocess.Popen[bytes]]:
        if (job := self._jobs.get(name)) is None:
            raise InputError("that result is no longer here; compute it again")
        return job

    def in_language(self, name: str, language: str) -> str:
        """The job that shows this one's result in that language. One that has none stays as it is."""
        order, child = self._job(name)
        outcome = self._folder / name / OUTCOME
        if order.language == language or child.poll() != 0 or not outcome.exists():
            return name
        return self.start(replace(order, language=language), outcome)

    def state(self, name: str) -> Document:
        child = self._job(name)[1]
        folder = self._folder / name
        if child.poll() is None:
            with suppress(OSError):
                return {"progress": (folder / PROGRESS).read_text(encoding="utf-8")}
            return {"progress": ""}
        if not (folder / SHOWN).exists():
            raise AnalysisError(
                "the analysis ended without a result: {reason}", reason=last_line((folder / _LOG).read_bytes())
            )
        return dict(json.loads((folder / SHOWN).read_bytes()))

    def saved(self, name: str) -> Path:
        self._job(name)
        return self._folder / name / SAVED

    def end(self, name: str) -> None:
        """With the meshers and workers that it has started."""
        with self._lock:
            if (job := self._jobs.pop(name, None)) is None:
                return
        if job[1].poll() is None:
            with suppress(psutil.Error):
                (process := psutil.Process(job[1].pid)).suspend()  # so that it starts no more
                for descendant in process.children(recursive=True):
                    with suppress(psutil.Error):
                        descendant.kill()
            job[1].kill()
            job[1].wait()
        shutil.rmtree(self._folder / name, ignore_errors=True)

    def end_all(self) -> None:
        for name in list(self._jobs):
            self.end(name)
