"""Hand cases to a cluster's workers, and bring back each result or the reason that there is none."""

from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass
from itertools import islice
from time import monotonic, sleep
from typing import Any

from weldk.core.errors import AnalysisError, require_range
from weldk.core.messages import say
from weldk.core.types import Document, Progress
from weldk.core.version import __version__
from weldk.study.cases import AnyCase
from weldk.study.cluster import connect, expects_workers, worker_count
from weldk.study.outputs import estimated_unknowns, evaluate, needs_no_solve

Task = tuple[AnyCase, list[str]]
Finished = tuple[int, dict[str, Document], str | None]  # the task's index, its results, and why any are missing
WAIT_SECONDS = 30.0
_POLL_SECONDS = 0.01
_CHECK_SECONDS = 1.0
_SIZED_CASES = 30


@dataclass(frozen=True)
class Computers:
    """A `scheduler`'s address and how many seconds to `wait` while it has no workers, or the number of local
    `workers`.
    """

    scheduler: str | None = None
    workers: int | None = None
    wait: float = WAIT_SECONDS

    def __post_init__(self) -> None:
        if self.workers is not None:
            require_range("workers", self.workers, 1, 1024, "")
        require_range("wait", self.wait, 0, 1e7, "s")

    def count_for(self, tasks: Sequence[Task]) -> int:
        sampled = tasks[:: len(tasks) // _SIZED_CASES + 1]
        wanted = self.workers or worker_count(max((estimated_unknowns(case) for case, _ in sampled), default=0))
        return max(min(wanted, len(tasks)), 1)


def evaluate_all(tasks: Sequence[Task], computers: Computers, progress: Progress) -> Generator[Finished, None, None]:
    """As they finish."""
    if all(needs_no_solve(case, output) for case, outputs in tasks for output in outputs) and (
        computers.scheduler is None or not tasks
    ):
        # These take less time than a worker needs to start.
        yield from ((index, *evaluate(*task, __version__)) for index, task in enumerate(tasks))
        return
    with connect(computers.scheduler, 0 if computers.scheduler else computers.count_for(tasks)) as client:
        queue = _Queue(client, tasks, computers, progress)
        suspects = list[int]()
        for index, outcome in queue.run(range(len(tasks)), one_at_a_time=False):
            if outcome is None:
                suspects.append(index)
            else:
                yield index, *outcome
        # Dask blames every case that a dying worker held, also those that were only waiting there.
        for index, outcome in queue.run(suspects, one_at_a_time=True):
            yield (
                index,
                *(outcome or ({}, say("this case ends its worker even when it runs alone; it may need more memory"))),
            )


_Outcome = tuple[dict[str, Document], str | None] | None  # None if the worker died


class _Queue:
    def __init__(self, client: Any, tasks: Sequence[Task], computers: Computers, progress: Progress) -> None:
        self.client = client
        self.tasks = tasks
        self.computers = computers
        self.progress = progress
        self.address = client.scheduler.address
        self.threads = 0
        self.checked = -_CHECK_SECONDS
        self.idle_since: float | None = None

    def run(self, indices: Sequence[int], one_at_a_time: bool) -> Iterator[tuple[int, _Outcome]]:
        waiting = iter(indices)
        running = dict[int, Any]()
        for _ in indices:
            while not (done := [index for index, future in running.items() if future.done()]):
                self._check()
                # A short queue keeps the cases of one joint together, and the scheduler's memory flat.
                room = 1 if one_at_a_time else 2 * self.threads + 2
                for index in islice(waiting, max(room - len(running), 0)):
                    running[index] = self.client.submit(evaluate, *self.tasks[index], __version__, pure=False)
                sleep(_POLL_SECONDS)
            yield done[0], self._outcome(running.pop(done[0]))

    def _outcome(self, future: Any) -> _Outcome:
        from distributed import KilledWorker

        try:
            results, failure = future.result()
        except KilledWorker:
            return None
        except (CancelledError, Exception) as error:
            if future.status != "error":
                raise self._lost() from error
            return {}, f"{type(error).__name__}: {error}"  # a fault of ours
        finally:
            future.release()
        return results, failure

    def _lost(self) -> AnalysisError:
        return AnalysisError("the Dask scheduler at {address} was lost", address=self.address)

    def _check(self) -> None:
        if self.client.status != "running":
            raise self._lost()
        if monotonic() - self.checked < _CHECK_SECONDS:
            return
        try:
            self.threads = sum(self.client.sync(self.client.scheduler.ncores, callback_timeout=60).values())
        except (OSError, AttributeError, RuntimeError, CancelledError) as error:
            raise self._lost() from error
        self.checked = monotonic()
        if self.threads or self.computers.scheduler is None:
            self.idle_since = None
        elif self.idle_since is None:
            self.idle_since = self.checked
            self.progress(say("Waiting for the scheduler at {address} to have workers", address=self.address))
        elif self.checked - self.idle_since > self.computers.wait and not expects_workers(self.address):
            raise AnalysisError(
                "the Dask scheduler at {address} has had no workers for {seconds:g} s; start some, or give a longer "
                "--wait",
                address=self.address,
                seconds=self.computers.wait,
            )
