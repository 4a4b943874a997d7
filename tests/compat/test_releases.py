"""The two promises: programs written against the first release keep working, and what it stored still opens."""

import json
import shutil
from dataclasses import replace

import pytest
import released

import weldk
from weldk.growth.sources import steps as _steps
from weldk.study.cases import build_case
from weldk.study.store import Store, _digest, _inputs

SURFACE = json.loads((released.STORED / "surface.json").read_text())
SECOND = released.ROOT / "tests/data/second_release"  # written by commit 0107843


@pytest.mark.parametrize("name", SURFACE["names"])
def test_names_keep_their_parameters_and_members(name):
    old, new = SURFACE["names"][name], released.names()[name]
    assert set(old["members"]) <= set(new["members"])
    positional = [p[:2] for p in old["parameters"] if p[1] != "KEYWORD_ONLY"]
    assert [p[:2] for p in new["parameters"]][: len(positional)] == positional
    assert {p[0] for p in old["parameters"]} <= {p[0] for p in new["parameters"]}
    assert {p[0] for p in new["parameters"] if p[2]} <= {p[0] for p in old["parameters"] if p[2]}


def copy_of_store(folder):
    return shutil.copytree(released.STORED / "store", folder / "store", copy_function=shutil.copy)


def test_commands_keep_their_flags():
    flags = released.flags()
    assert {name: set(old) - set(flags[name]) for name, old in SURFACE["flags"].items()} == {
        name: set() for name in SURFACE["flags"]
    }


@pytest.mark.parametrize("name", SURFACE["commands"])
def test_documents_keep_their_keys_and_tables_their_columns(name, command, in_this_process, tmp_path):
    old = SURFACE["commands"][name]
    printed = command(*released.COMMANDS[name], "--json", "--no-figures", "--out", "out").json
    assert set(old["keys"]) <= released.key_paths(printed)
    files = released.written(tmp_path / "out")
    assert {file: [c for c in files[file] if c in columns] for file, columns in old["files"].items()} == old["files"]


def test_a_released_store_is_reused(in_this_process, tmp_path, solves):
    store = copy_of_store(tmp_path)
    study = replace(weldk.load_study(released.STORED / "gusset_study.toml"), outputs=["stress", "fg", "k"])
    result = weldk.sweep(study, store=store)
    assert (result.computed, result.reused, solves) == (0, 2, [])
    assert [row["release"] for row in result.rows] == ["0.1.0", "0.1.0"]


@pytest.mark.parametrize(
    ("name", "count", "why"),
    [("gusset", 2, "given a class"), ("through", 1, "a mean for through cracks"), ("tubular", 1, "thickness")],
)
def test_corrected_entries_are_computed_again_and_none_is_deleted(in_this_process, tmp_path, name, count, why):
    store = copy_of_store(tmp_path)
    before = {path: path.read_bytes() for path in store.glob("*/*.json")}
    study = weldk.load_study(released.STORED / f"{name}_study.toml")
    result = weldk.sweep(study, store=store)
    assert result.computed == result.recomputed == count
    assert why in result.warnings[result.warning_codes.index("recomputed")]
    assert weldk.__version__ in result.rows[-1]["release"]
    assert all(path.read_bytes() == content for path, content in before.items())
    assert weldk.sweep(study, store=store).computed == 0


def test_a_later_key_counts_only_when_it_is_not_at_its_default(tmp_path):
    store = Store(copy_of_store(tmp_path))
    case = weldk.preset("T25L4")
    for solver, is_found in (("weldk", True), ("scikit-fem", False)):
        changed = replace(case, mesh=weldk.MeshSettings(quality="draft", solver=solver))
        assert (store.get("stress", changed).result is not None) == is_found


@pytest.mark.parametrize("stored", json.loads((SECOND / "hashes.json").read_text()))
def test_cases_keep_their_names_in_the_store(stored):
    case = build_case(stored["case"])
    assert {output: _digest(_inputs(case, output))[:16] for output in stored["hashes"]} == stored["hashes"]


def test_the_second_releases_store_is_reused_where_it_was_right(in_this_process, tmp_path):
    store = shutil.copytree(SECOND / "store", tmp_path / "store", copy_function=shutil.copy)
    result = weldk.sweep(weldk.load_study(SECOND / "study.toml"), store=store)
    reused = [row["name"] for row in result.rows if row["release"] == "0.2.0"]
    assert (reused, result.recomputed, result.failed) == (["jssc", "instant", "fem"], 3, 0)


def test_growth_steps_of_the_first_format_are_taken(tmp_path, monkeypatch):
    def refuse(*_):
        raise AssertionError("a stored step was solved again")

    steps = shutil.copytree(SECOND / "steps", tmp_path / "steps", copy_function=shutil.copy)
    monkeypatch.setattr(_steps, "solve_crack", refuse)
    found = weldk.life(weldk.load_case(SECOND / "free.toml"), resume=steps, workspace=weldk.Workspace())
    assert found.cycles == pytest.approx(139944.5, rel=1e-6)  # what that release found
