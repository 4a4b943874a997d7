"""Gmsh in child processes, so that its crash or hang becomes an error. They stay alive between meshes."""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from tempfile import TemporaryFile
from typing import Any

from weldk.core.errors import AnalysisError
from weldk.core.messages import say
from weldk.core.process import child_environment, last_line, thread_count, was_interrupted
from weldk.geometry.gmsh_worker import CANNOT_LOAD_GMSH

_LIBRARIES = "libglu1-mesa libgl1 libgomp1 libxrender1 libxcursor1 libxft2 libxinerama1"
_MOST_IDLE = 2
_COMMAND = [sys.executable, "-P", "-m", "weldk.geometry.gmsh_worker"]


class AttemptFailed(AnalysisError):
    """Another attempt may succeed."""


class _Mesher:
    def __init__(self) -> None:
        self.environment, self._errors = child_environment(), TemporaryFile()  # noqa: SIM115
        self._child = subprocess.Popen(
            _COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._errors, env=self.environment
        )

    @property
    def is_fit(self) -> bool:
        """Not if Ctrl-C has reached it, or if a job might now come from a module that it cannot find."""
        return self._child.poll() is None and self.environment["PYTHONPATH"] == child_environment()["PYTHONPATH"]

    def ask(self, job: Callable[..., Any], arguments: tuple[Any, ...], seconds: float) -> Any:
        assert self._child.stdin and self._child.stdout
        is_late = threading.Event()

        def give_up() -> None:
            is_late.set()
            self._child.kill()

        timer = threading.Timer(seconds, give_up)
        timer.daemon = True
        timer.start()
        try:
            pickle.dump((job, arguments, seconds), self._child.stdin)
            self._child.stdin.flush()
            return pickle.load(self._child.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            status = self._child.wait()
            if is_late.is_set():
                raise AttemptFailed(say("it did not finish in {seconds:.0f} s", seconds=seconds)) from None
            self._errors.seek(0)
            raise _error(status, last_line(self._errors.read())) from None
        finally:
            timer.cancel()

    def end(self) -> None:
        self._child.kill()
        with suppress(OSError), self._child, self._errors:  # which closes the pipes, and waits
            pass


def _error(status: int, last_words: str) -> AnalysisError:
    if was_interrupted(status):
        return AnalysisError("meshing was interrupted")
    if status != CANNOT_LOAD_GMSH:
        return AttemptFailed(last_words or say("it crashed with status {status}", status=status))
    problem = say("Gmsh could not be loaded ({reason})", reason=last_words)
    if sys.platform == "linux":
        problem = say(
            "{problem}; on Debian or Ubuntu run: sudo apt-get install {names}", problem=problem, names=_LIBRARIES
        )
    return AnalysisError(problem)


_idle: defaultdict[int, list[_Mesher]] = defaultdict(list)  # by process, since a fork must not use its parent's
_lock = threading.Lock()


def _take() -> _Mesher:
    with _lock:
        while own := _idle[os.getpid()]:
            if (mesher := own.pop()).is_fit:
                return mesher
            mesher.end()
    return _Mesher()


def start_meshers(count: int) -> None:
    """Have so many load Gmsh meanwhile, for meshes that will be wanted at once."""
    with _lock:
        own = _idle[os.getpid()]
        own += [_Mesher() for _ in range(min(count, _MOST_IDLE, thread_count()) - len(own))]


def run_in_gmsh(job: Callable[..., Any], arguments: tuple[Any, ...], seconds: float) -> Any:
    """What job(gmsh, *arguments) returns in a child process."""
    mesher = _take()
    try:
        answer = mesher.ask(job, arguments, seconds)
    except BaseException:
        mesher.end()
        raise
    with _lock:
        own = _idle[os.getpid()]
        own.append(mesher)
        if len(own) > _MOST_IDLE:
            own.pop(0).end()
    return answer


@atexit.register
def end_idle_meshers() -> None:
    with _lock:
        for mesher in _idle.pop(os.getpid(), []):
            mesher.end()
