import json
from dataclasses import dataclass, replace

import pytest
from hypothesis import HealthCheck, settings

import weldk
from weldk.cli.main import exit_status
from weldk.solve import routes
from weldk.study import batch, outputs

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=120,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


@dataclass
class Finished:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Run a weldk command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = exit_status([str(argument) for argument in arguments])
        return Finished(status, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def draft():
    def make(name="T25L4", **changes):
        return replace(weldk.preset(name), mesh=weldk.MeshSettings(quality="draft"), **changes)

    return make


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8", name="table.txt"):
        path = tmp_path / name
        path.write_bytes(text.encode(encoding))
        return path

    return save


@pytest.fixture
def in_this_process(monkeypatch):
    """The cluster has its own tests. Here the tasks run directly, and share this process's solves."""

    def evaluate_all(tasks, *_):
        return ((index, *outputs.evaluate(*task, weldk.__version__)) for index, task in enumerate(tasks))

    monkeypatch.setattr(batch, "evaluate_all", evaluate_all)


@pytest.fixture
def solves(monkeypatch):
    """The unknowns of each model that is solved from now on."""
    sizes, solve = [], routes.ROUTES["weldk"]

    def counted(mesh, *problem):
        sizes.append(mesh.unknowns)
        return solve(mesh, *problem)

    monkeypatch.setitem(routes.ROUTES, "weldk", counted)
    return sizes
