"""Run cases on Dask: a cluster of our own on loopback, or one that is already there."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import islice
from typing import Any

from weldk import _version
from weldk._errors import InputError
from weldk._process import usable_cores
from weldk._types import Document
from weldk.study._outputs import evaluate
from weldk.study._parse import AnyCase

_LOOPBACK = "127.0.0.1"
_CONNECT_SECONDS = 15
_SETTINGS = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.limit": "1h",  # a factorisation holds the interpreter, and that is no fault
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
}


@contextmanager
def connect(scheduler: str | None, workers: int) -> Iterator[Any]:
    import dask
    from distributed import Client, LocalCluster

    with ExitStack() as stack:
        if scheduler is None:
            stack.enter_context(dask.config.set(_SETTINGS))
            # Dask opens web ports even with no dashboard, by default on every interface.
            cluster = LocalCluster(
                n_workers=workers,
                threads_per_worker=1,
                host=_LOOPBACK,
                dashboard_address=f"{_LOOPBACK}:0",
                worker_dashboard_address=f"{_LOOPBACK}:0",
                scheduler_kwargs={"dashboard": False},
                memory_limit=0,
                silence_logs=logging.CRITICAL,
            )
            yield stack.enter_context(Client(stack.enter_context(cluster), set_as_default=False))
            return
        try:
            client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {scheduler}: {error}") from error
        yield stack.enter_context(client)


def evaluate_all(
    tasks: Sequence[tuple[AnyCase, list[str]]], scheduler: str | None, workers: int | None
) -> Iterator[tuple[int, dict[str, Document], str | None]]:
    """Each task's index, results and reason for failing, as they finish."""
    if not tasks:
        return
    if all(outputs == ["formulas"] for _, outputs in tasks) and scheduler is None:
        # These take less time than a worker needs to start.
        yield from ((index, *evaluate(*task, _version.NUMERICS_VERSION)) for index, task in enumerate(tasks))
        return
    from distributed import as_completed

    with connect(scheduler, min(workers or usable_cores(), len(tasks))) as client:
        waiting, running, finished = iter(enumerate(tasks)), dict[str, int](), as_completed(loop=client.loop)

        def top_up() -> None:
            # A short queue keeps the cases of one joint together, and the scheduler's memory flat.
            room = 2 * sum(client.nthreads().values()) + 2 - len(running)
            for index, task in islice(waiting, max(room, 0)):
                future = client.submit(evaluate, *task, _version.NUMERICS_VERSION, pure=False)
                running[future.key] = index
                finished.add(future)

        top_up()
        for future in finished:
            try:
                results, failure = future.result()
            except Exception as error:  # a worker that died on this case again and again, or a fault of ours
                results, failure = {}, f"{type(error).__name__}: {error}"
            index = running.pop(future.key)
            future.release()
            top_up()
            yield index, results, failure
