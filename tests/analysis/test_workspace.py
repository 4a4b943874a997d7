import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import weldk
from weldk import Workspace
from weldk.analysis.workspace import cached, is_cached, using

PLATE = weldk.Case(
    joint=weldk.Joint(type="plate", plate_thickness=10, plate_width=100), mesh=weldk.MeshSettings(quality="draft")
)


def megabyte():
    return np.zeros(2**17)


def test_it_keeps_solves_until_it_is_cleared(solves):
    workspace, held = Workspace(), Workspace.current().memory_mb
    first, second = (weldk.run(PLATE, workspace=workspace) for _ in range(2))
    assert len(solves) == 1 and first.stress == second.stress
    assert workspace.memory_mb > 0 and Workspace.current().memory_mb == held
    workspace.clear()
    assert workspace.memory_mb == 0
    weldk.run(PLATE, workspace=workspace)
    assert len(solves) == 2


def test_with_makes_it_current_and_then_clears_it():
    default = Workspace.current()
    with Workspace() as outer:
        with Workspace() as inner:
            cached("one", megabyte)
            assert Workspace.current() is inner and inner.memory_mb >= 1
        assert Workspace.current() is outer and inner.memory_mb == outer.memory_mb == 0
    assert Workspace.current() is default


def test_past_its_limit_it_forgets_what_was_used_longest_ago():
    with Workspace(memory_limit_mb=2.5) as workspace:
        for key in "abac":
            cached(key, megabyte)
        assert [is_cached(key) for key in "abc"] == [True, False, True] and workspace.memory_mb <= 2.5
        assert len(cached("large", lambda: np.zeros(2**20))) == 2**20 and not is_cached("large") and is_cached("a")


def test_threads_share_one_solve(solves):
    workspace = Workspace()
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda _: weldk.run(PLATE, workspace=workspace).stress, range(4)))
    assert len(solves) == 1 and all(result == results[0] for result in results)
    assert results[0].toe == pytest.approx(1, abs=1e-4)


def test_a_failure_in_one_thread_is_not_that_of_another():
    workspace, started, may_fail = Workspace(), threading.Event(), threading.Event()

    def fail():
        started.set()
        may_fail.wait(10)
        raise KeyboardInterrupt

    def get(compute):
        with using(workspace):
            return cached("key", compute)

    with ThreadPoolExecutor(2) as pool:
        failing = pool.submit(get, fail)
        started.wait(10)
        waiting = pool.submit(get, lambda: 7)
        may_fail.set()
        assert waiting.result() == 7 and isinstance(failing.exception(), KeyboardInterrupt)
