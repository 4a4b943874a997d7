"""The two promises: programs written against the first release keep working, and what it stored still opens."""

import csv
import json
import shutil

import pytest
import released

import weldk

SURFACE = json.loads((released.STORED / "surface.json").read_text())


@pytest.mark.parametrize("name", SURFACE["names"])
def test_names_keep_their_parameters_and_members(name):
    old, new = SURFACE["names"][name], released.names()[name]
    assert set(old["members"]) <= set(new["members"])
    positional = [p[:2] for p in old["parameters"] if p[1] != "KEYWORD_ONLY"]
    assert [p[:2] for p in new["parameters"]][: len(positional)] == positional
    assert {p[0] for p in old["parameters"]} <= {p[0] for p in new["parameters"]}
    assert {p[0] for p in new["parameters"] if p[2]} <= {p[0] for p in old["parameters"] if p[2]}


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


def test_a_released_store_is_reused(in_this_process, tmp_path):
    store = shutil.copytree(released.STORED / "store", tmp_path / "store")
    result = weldk.sweep(weldk.load_study(released.STORED / "gusset_study.toml"), store=store)
    assert (result.computed, result.reused) == (0, 2)


def test_the_twenty_published_k_are_unchanged():
    with (released.STORED / "twenty_k.csv").open() as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        crack = weldk.Crack(depth=float(row["depth"]), half_length=float(row["half_length"]), sides=int(row["sides"]))
        found = weldk.run(weldk.preset(row["joint"], crack=crack)).crack
        ours = found.k_integral.deepest, found.k_integral.surface, found.k_jssc.deepest
        # Gmsh may place its nodes otherwise on another machine. Two normal meshes agree within this.
        assert ours == pytest.approx([float(row[key]) for key in ("k_deepest", "k_surface", "k_jssc")], rel=0.01)
    assert len(rows) == 20
