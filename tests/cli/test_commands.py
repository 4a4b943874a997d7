import json
import os
import re
import shutil
import subprocess
import sys
from html import unescape
from pathlib import Path

import meshio
import pytest

import weldk

ROOT = Path(__file__).parents[2]
PROFILE = ROOT / "tests/data/profile_clean.csv"
DRAFT = ("--quality", "draft")
CRACK = ("--set", "crack.depth=4", "--set", "crack.half_length=9")


def test_init_then_run_writes_everything(command, tmp_path):
    assert command("init", "--json").json["file"] == "case.toml"
    name = '<script>alert("橋")</script> [bold]$x$'
    printed = command("run", "case.toml", *DRAFT, "--set", f"name={name}", "--out", "out", "--json").json
    assert printed == json.loads((tmp_path / "out/result.json").read_text())
    assert printed["format"] == 1 and printed["case"]["joint"]["plate_length"] == 1600
    assert {"toe", "thickness_average", "peak"} <= printed["stress"].keys()
    assert printed["fg"].keys() == {"depth_mm", "deepest", "half_length_mm", "surface", "through"}
    crack = printed["crack"]
    assert {"fg_deepest", "k_jssc", "k_extrapolated", "k_integral", "unknowns"} <= crack.keys()
    assert crack["seconds"].keys() == {"mesh", "assemble", "solve", "extract"}
    assert {"angle_deg", "k1_extrapolated", "k1", "k2", "k3"} <= crack["front"][0].keys()
    assert 3 * len(meshio.read(tmp_path / "out/cracked.vtu").points) == crack["unknowns"]
    figures = {path.stem for path in tmp_path.glob("out/*.png")}
    assert figures >= {"sketch", "stress", "fg", "k_front", "extrapolation"}
    assert {"stress_3d", "crack_3d"} <= figures
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert "<script" not in page and name in unescape(page)
    assert all(source.startswith("data:") for source in re.findall(r'(?:src|href)="([^"]*)', page))
    assert (tmp_path / "out/model.inp").read_text().splitlines()[0].startswith("** weldk model")


def test_a_failed_picture_keeps_the_numbers(command, monkeypatch, tmp_path):
    monkeypatch.setattr("weldk.report.views._weld_scene", None)
    printed = command("run", "T25L4", *DRAFT, *CRACK, "--out", "out", "--json").json
    assert "3D could not be drawn" in printed["warnings"][-1]
    assert (tmp_path / "out/front.csv").exists() and (tmp_path / "out/k_front.png").exists()


def test_the_terminal_table_has_units(command):
    finished = command("run", "T25L4", *DRAFT, *CRACK)
    assert re.search(r"K, JSSC .*\d +MPa√m", finished.out) and "Meshing" in finished.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("run", "T25L4", "--set", "load.tension=nan"), "load.tension = nan"),
        (("run", "T25L4", "--set", "weld.leg_plate=-3"), "weld.leg_plate = -3"),
        (("run", "T25L4", "--set", "crack.depth=0.004", "--set", "crack.half_length=0.0182"), "mm"),
        (("run", "T25L4", "--set", "crack.half_length=9"), "crack.depth is missing"),
        (("run", "T25L4", "--set", "depth"), "NAME=VALUE"),
        (("run", "T25L4", "--lang", "de"), "--lang"),
        (("run", "T25L5"), "did you mean T25L4"),
        (("run", "missing.toml"), "cannot read"),
        (("run", PROFILE), "not valid TOML"),
        (("run",), "CASE"),
        (("tubular", "T25L4"), "weldk run"),
        (("sweep", "T25L4"), "no [sweep]"),
        (("fg", PROFILE, "--nominal", "100", "--depth", "12"), "within the profile"),
        (("fg", PROFILE, "--nominal", "100", "--depth", "0.004"), "not metres"),
        (("fg", PROFILE, "--nominal", "0", "--depth", "4"), "nominal"),
        (("life", "T25L4", "--profile", PROFILE), "--nominal"),
        (("validate", "--group", "stres"), "did you mean stress"),
        (("init", "result.json"), "already there"),
    ],
)
def test_bad_input_is_one_line_and_damages_nothing(command, tmp_path, arguments, words):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/result.json").write_text("earlier")
    finished = command(*arguments, "--out", "out")
    assert (finished.status, finished.out, len(finished.err.splitlines())) == (2, "", 1)
    assert words in finished.err
    assert {path.name: path.read_text() for path in tmp_path.glob("out/*")} == {"result.json": "earlier"}


def test_an_unwritable_folder_is_refused_before_the_analysis(command, tmp_path):
    (tmp_path / "file").touch()
    finished = command("run", "T25L4", "--out", "file/out")
    assert finished.status == 2 and finished.err.startswith("weldk: error: cannot write")


def test_a_failed_analysis_exits_with_one(command, monkeypatch):
    monkeypatch.setattr("weldk.solve.solver._MOST_STEPS", 2)
    finished = command("run", "T9L8", *DRAFT, "--set", "joint.gusset_height=77")
    assert finished.status == 1 and "did not converge" in finished.err.splitlines()[-1]


def test_fg_feeds_the_jssc_k_and_life(command):
    own = command("fg", PROFILE, "--nominal", 100, "--depth", 4, "--depth", 1, "--case", "T25L4", *CRACK, "--json").json
    assert own["depth_mm"] == [4, 1] and own["fg"][0] == pytest.approx(1.490704, abs=1e-6)
    life = command(
        "life", "T25L4", *CRACK, "--set", "growth.final_depth=8", "--profile", PROFILE, "--nominal", 100, "--json"
    ).json
    assert life["history"][0]["k_deepest"] == pytest.approx(own["k_jssc"]["deepest"], rel=1e-4)
    assert life["stopped_by"] == "final_depth" and own["k_jssc"]["surface"] is None


def english_left(page):
    """Pieces of the page with two English words in a row, keys and versions aside."""
    joint = page.partition("<body>")[2]
    texts = [unescape(text).strip() for text in re.findall(r">([^<]+)<", joint)]
    return [
        text
        for text in texts
        if re.search(r"[A-Za-z]{3,} [a-z]{2,}\b(?<! and)(?<! et)(?<! mm)", text) and text.isascii()
    ]


@pytest.mark.parametrize(
    "arguments",
    [
        ("life", ROOT / "examples/inspected_crack.toml", *DRAFT),
        ("tubular", ROOT / "examples/k_joint.toml", "--set", "tubular.brace_thickness=15"),
        ("lowcycle", ROOT / "examples/buckling_bar.toml", "--set", "history.cycles=2"),
        ("sn", ROOT / "src/weldk/validation/data/fatigue_tests.csv", "--column", "cycles=n_f"),
        ("fg", ROOT / "tests/data/profile_abaqus_xy.rpt", "--nominal", "100"),
        ("run", "T25L4", *DRAFT, *CRACK, "--set", "load.bending=200"),
        ("validate", "--group", "sn", "--group", "tubular"),
    ],
    ids=lambda arguments: arguments[0],
)
def test_reports_in_japanese(command, tmp_path, arguments):
    assert command(*arguments, "--out", "out", "--lang", "ja").status == 0
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert '<html lang="ja">' in page and english_left(page) == []


@pytest.mark.parametrize("arguments", [["--help"], ["fg", str(PROFILE), "--nominal", "100", "--out", "out"]])
def test_light_commands_load_no_heavy_library(arguments, tmp_path):
    # Through `main`, which makes redirected output UTF-8: Windows' own code page has no √.
    check = (
        "import sys; from weldk.cli.main import main\n"
        "try: main()\n"
        "finally: assert not (loaded := {'gmsh', 'vtk', 'vtkmodules', 'pyvista', 'numba'} & sys.modules.keys()), loaded"
    )
    done = subprocess.run([sys.executable, "-c", check, *arguments], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stderr


def test_kernels_run_where_no_cache_can_be_written(tmp_path):
    # A file in the folder's place stops even root from writing there.
    shutil.copytree(
        Path(weldk.__file__).parent,
        tmp_path / "weldk",
        ignore=shutil.ignore_patterns("__pycache__"),
        copy_function=shutil.copy,
    )
    (tmp_path / "weldk/solve/__pycache__").touch()
    (tmp_path / "home").touch()
    blocked = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "LOCALAPPDATA"), str(tmp_path / "home"))
    code = (
        "import numpy as np; from weldk.solve.linear.blocks import Pattern, __file__ as where;"
        "print(Pattern.of(np.array([[0, 1]]), 2).starts[1], where)"
    )
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, env=os.environ | blocked, capture_output=True, text=True
    )
    assert done.stdout.startswith(f"2 {tmp_path}"), done.stderr


def test_every_public_name_loads_and_is_documented():
    reference = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    for package in (weldk, weldk.geometry, weldk.mesh, weldk.solve, weldk.kextract):
        names = package.__all__
        assert [name for name in names if not getattr(package, name).__doc__ or f"`{name}" not in reference] == []


def test_the_readme_example_runs(tmp_path, monkeypatch, capsys):
    example = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"), re.DOTALL)[1]
    monkeypatch.chdir(tmp_path)
    exec(example, {})
    assert len(example.splitlines()) <= 12 and "15.3" in capsys.readouterr().out
