"""Sweeps on a real scheduler with two worker processes, all on loopback."""

import ipaddress
import json
import os
import signal
import subprocess
import sys
import threading
import time
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import dask
import psutil
import pytest

import weldk
from weldk.study import dispatch
from weldk.study.cluster import connect, worker_count

STUDY = """
[joint]
preset = "T9L4"
[mesh]
quality = "draft"
[sweep]
"joint.gusset_length" = [200, 250, 300, 350, 400, 450, 500, 550, 600, 650]
"""


@pytest.fixture(scope="module")
def client():
    with connect(None, 2) as client:
        yield client


@pytest.fixture(scope="module")
def start(client, tmp_path_factory):
    study = tmp_path_factory.mktemp("study") / "study.toml"
    study.write_text(STUDY)

    def start(out, *flags):
        command = [sys.executable, "-m", "weldk", "sweep", study, "--out", out, "--json", "--no-figures", *flags]
        return subprocess.Popen([*command, "--scheduler", client.scheduler.address], stdout=subprocess.PIPE)

    return start


def finish(process):
    output, _ = process.communicate(timeout=240)
    assert process.returncode == 0
    return json.loads(output)


def wait_for_a_result(out, process):
    while not list(out.glob("store/*/[!.]*.json")):
        assert process.poll() is None
        time.sleep(0.02)


@pytest.fixture(scope="module")
def undisturbed(start, tmp_path_factory):
    out = tmp_path_factory.mktemp("undisturbed")
    assert finish(start(out))["computed"] == 10
    return (out / "results.csv").read_bytes()


def test_our_own_cluster_listens_on_loopback_only(client):
    processes = [psutil.Process(), *(psutil.Process(pid) for pid in client.run(os.getpid).values())]
    listening = [c.laddr.ip for process in processes for c in process.net_connections() if c.status == "LISTEN"]
    assert len(listening) >= 3 and all(ipaddress.ip_address(address).is_loopback for address in listening)


def test_our_workers_keep_their_freed_memory(client):
    ours = os.environ.get("MALLOC_TRIM_THRESHOLD_")
    assert set(client.run(os.getenv, "MALLOC_TRIM_THRESHOLD_").values()) == {ours}


def test_a_worker_killed_part_way(client, start, undisturbed, tmp_path):
    process = start(tmp_path)
    worker = psutil.Process(min(client.run(os.getpid).values()))
    wait_for_a_result(tmp_path, process)
    worker.kill()
    assert process.poll() is None
    assert finish(process)["failed"] == 0
    assert (tmp_path / "results.csv").read_bytes() == undisturbed


def test_a_sweep_killed_and_resumed(start, undisturbed, tmp_path):
    process = start(tmp_path)
    wait_for_a_result(tmp_path, process)
    process.kill()
    process.communicate()
    resumed = finish(start(tmp_path))
    assert resumed["reused"] >= 1 and resumed["computed"] >= 1
    assert (tmp_path / "results.csv").read_bytes() == undisturbed


def test_two_sweeps_on_one_store(start, undisturbed, tmp_path):
    processes = [start(tmp_path / name, "--store", tmp_path / "store") for name in "ab"]
    assert [finish(process)["failed"] for process in processes] == [0, 0]
    assert [(tmp_path / name / "results.csv").read_bytes() for name in "ab"] == [undisturbed] * 2
    assert len(list(tmp_path.glob("store/*/*"))) == 10


def test_an_address_that_is_no_scheduler_is_bad_input_and_leaves_nothing_running(draft):
    before = set(threading.enumerate())
    with pytest.raises(weldk.InputError, match="no Dask scheduler answers"):
        weldk.sweep(weldk.Study(draft()), scheduler="nonsense://127.0.0.1:1")
    assert "IO loop" not in [thread.name for thread in set(threading.enumerate()) - before]


def deadly(case, outputs, release):
    """In place of the analysis: one case ends its worker."""
    time.sleep(0.05)
    if case.joint.gusset_length == 300:
        os._exit(1)
    return {
        "stress": {"values": {"stress_toe": 1.0}, "unknowns": 1, "warnings": [], "versions": {"weldk": release}}
    }, None


def slow(case, outputs, release):
    time.sleep(0.3)
    return {
        "stress": {"values": {"stress_toe": 1.0}, "unknowns": 1, "warnings": [], "versions": {"weldk": release}}
    }, None


@pytest.fixture
def study(draft):
    return weldk.Study(draft(), grid={"joint.gusset_length": [300, 400, 500, 600]})


def test_a_deadly_case_fails_alone_and_the_callers_settings_stay(study, monkeypatch):
    monkeypatch.setattr(dispatch, "evaluate", deadly)
    monkeypatch.setenv("OMP_NUM_THREADS", "7")
    before = dict(os.environ)
    with dask.config.set({"distributed.scheduler.allowed-failures": 0}):
        rows = weldk.sweep(study, workers=1).rows
    assert [row["status"] for row in rows] == ["failed", "ok", "ok", "ok"] and "alone" in rows[0]["error"]
    assert dict(os.environ) == before


@pytest.fixture
def bare_scheduler():
    """With no workers, in a process of its own."""
    start = (
        "import time, distributed; c = distributed.LocalCluster(n_workers=int(input()), processes=False, "
        "protocol='tcp',"
        " threads_per_worker=1, host='127.0.0.1', dashboard_address='127.0.0.1:0', silence_logs=50);"
        "print(c.scheduler_address, flush=True); time.sleep(120)"
    )
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parent)}
    with subprocess.Popen(
        [sys.executable, "-c", start], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment
    ) as process:

        def with_workers(count):
            print(count, file=process.stdin, flush=True)
            return process, process.stdout.readline().strip()

        yield with_workers
        process.kill()


def test_a_scheduler_with_no_workers(study, bare_scheduler):
    with pytest.raises(weldk.AnalysisError, match="no workers for 1 s"):
        weldk.sweep(study, scheduler=bare_scheduler(0)[1], wait=1)


def test_a_lost_scheduler_is_one_line_and_loses_nothing(study, bare_scheduler, monkeypatch, tmp_path, capfd):
    monkeypatch.setattr(dispatch, "evaluate", slow)
    monkeypatch.setattr("weldk.study.cluster._CONNECT_SECONDS", 3)
    process, address = bare_scheduler(1)
    with pytest.raises(weldk.AnalysisError, match="was lost; 1 finished cases are in the store"):
        weldk.sweep(study, scheduler=address, store=tmp_path, progress=lambda text: "done" in text and process.kill())
    assert weldk.sweep(study, store=tmp_path, dry_run=True).reused == 1 and capfd.readouterr().err == ""


@pytest.mark.skipif(os.name == "nt", reason="needs a process group")
def test_ctrl_c_is_one_line_and_loses_nothing(tmp_path):
    (tmp_path / "study.toml").write_text(STUDY)
    command = [sys.executable, "-m", "weldk", "sweep", "study.toml", "--out", ".", "--workers", "2"]
    restored = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a test run in the background ignores it
    process = subprocess.Popen(
        command, cwd=tmp_path, stderr=subprocess.PIPE, text=True, start_new_session=True, preexec_fn=restored
    )
    while "done" not in process.stderr.readline():
        assert process.poll() is None
    os.killpg(process.pid, signal.SIGINT)
    (line,) = [line for line in process.communicate(timeout=60)[1].splitlines() if "cases done" not in line]
    assert process.returncode == 130 and "interrupted" in line and "run again to resume" in line
    assert list(tmp_path.glob("store/*/*.json"))


def test_workers_are_as_many_as_memory_allows(monkeypatch):
    monkeypatch.setattr("weldk.study.cluster.usable_cores", lambda: 16)
    monkeypatch.setattr("distributed.system.MEMORY_LIMIT", 64e9)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=8e9))
    assert [worker_count(unknowns) for unknowns in (5e4, 1e6, 4e6)] == [11, 3, 1]
