"""Dask clusters: one of our own on loopback, or one that is already there."""

import logging
import os
import signal
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from weldk.core.errors import InputError
from weldk.core.process import usable_cores

_LOOPBACK = "127.0.0.1"
_CONNECT_SECONDS = 15
_SETTINGS = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.limit": "1h",  # a factorisation holds the interpreter, and that is no fault
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    # Dask has glibc give every freed array back at once, which makes a solve half as slow again.
    "distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": None,
    "distributed.worker.preload": [
        # Ctrl-C reaches every process of the terminal. The sweep's own then closes the workers in good order.
        "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\n",
        "from weldk.core.process import collect_seldom\ncollect_seldom()\n",
    ],
}
_BYTES_PER_WORKER = 600e6
_BYTES_PER_UNKNOWN = 2000


def worker_count(unknowns: float) -> int:
    """One for each core, or as many as have room for a model of this size."""
    import psutil
    from distributed.system import MEMORY_LIMIT  # which knows a container's or a batch job's limit

    room = min(psutil.virtual_memory().available, MEMORY_LIMIT)
    return max(1, min(usable_cores(), int(room / (_BYTES_PER_WORKER + _BYTES_PER_UNKNOWN * unknowns))))


@contextmanager
def connect(scheduler: str | None, workers: int) -> Iterator[Any]:
    import dask
    from distributed import Client, LocalCluster

    with ExitStack() as stack:
        stack.enter_context(_quiet("distributed", "tornado", "asyncio"))
        if scheduler is not None:
            # A client that fails to start is left open. If the collector closes it while another starts, both hang.
            client = Client.__new__(Client)
            try:
                Client.__init__(client, scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
            except (OSError, ValueError) as error:
                client.close()
                raise InputError(
                    "no Dask scheduler answers at {address}: {reason}", address=scheduler, reason=error
                ) from error
            yield stack.enter_context(client)
            return
        stack.enter_context(dask.config.set(_SETTINGS))
        stack.enter_context(_environment_restored(list(dask.config.get("distributed.nanny.pre-spawn-environ"))))
        with _interrupt_deferred():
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
            client = stack.enter_context(Client(stack.enter_context(cluster), set_as_default=False))
        yield client


def expects_workers(address: str) -> bool:
    """Whether this program runs that scheduler and has asked for workers, as of a batch queue, which may take hours."""
    from distributed import SpecCluster

    clusters = [cluster for cluster in SpecCluster._instances if cluster.scheduler_address == address]
    return any(cluster.worker_spec or getattr(cluster, "_adaptive", None) for cluster in clusters)


@contextmanager
def _environment_restored(names: list[str]) -> Iterator[None]:
    """Dask sets such as OMP_NUM_THREADS for its workers in the caller's own environment."""
    before = {name: os.environ.get(name) for name in (*names, "PYTHONHASHSEED", "__DASK_PARENT_PID")}
    try:
        yield
    finally:
        for name, value in before.items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value


@contextmanager
def _interrupt_deferred() -> Iterator[None]:
    """Workers inherit the blocked signal, and so are safe from Ctrl-C while they start."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # starting it later would lift the block
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def _quiet(*names: str) -> Iterator[None]:
    """What goes wrong is told in one line of our own, not in Dask's tracebacks."""
    loggers = [logging.getLogger(name) for name in (*names, "distributed.client")]
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)
