"""Sweeps on a real scheduler with two worker processes, all on loopback."""

import ipaddress
import json
import os
import subprocess
import sys
import time

import psutil
import pytest

import weldk
from weldk.study._cluster import connect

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


def test_an_address_that_is_no_scheduler_is_bad_input(draft):
    with pytest.raises(weldk.InputError, match="no Dask scheduler answers"):
        weldk.sweep(weldk.Study(draft()), scheduler="nonsense://127.0.0.1:1")
