"""What goes wrong round an analysis: locked files, damaged caches, missing fonts and graphics, and Windows' ways."""

import io
import json
import os
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread

import weldk
from weldk.analysis.model import Model
from weldk.case.case import joint_of
from weldk.core.messages import say
from weldk.core.process import last_line, was_interrupted
from weldk.display import figures as _figures
from weldk.display import render
from weldk.display.plain_render import render_plainly
from weldk.geometry import gmsh_process
from weldk.kextract.fg import FgCurve, standard_sizes
from weldk.mesh import generation
from weldk.report import views
from weldk.study.fg_table import POINTS, FgTable, later_parameters

CRACK = weldk.Crack(depth=4, half_length=9)


def contents(folder):
    return {path.relative_to(folder): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.mark.parametrize("locked", ["fg_depth.csv", "result.json", "front.csv"])
def test_a_file_that_is_open_leaves_the_whole_folder_as_it_was(draft, tmp_path, monkeypatch, locked):
    folder = tmp_path / "out"
    weldk.save(weldk.run(draft(crack=CRACK)), folder, figures=False)
    before = contents(folder)

    def refusing(original):
        def call(*paths, **options):
            if folder / locked in map(Path, paths):
                raise PermissionError(13, "The process cannot access the file")
            return original(*paths, **options)

        return call

    monkeypatch.setattr(os, "replace", refusing(os.replace))
    monkeypatch.setattr(os, "unlink", refusing(os.unlink))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with pytest.raises(weldk.InputError, match=f"{locked}.*close it"):
        weldk.save(weldk.run(draft(load=weldk.Load(tension=10)), notch=False), folder, figures=False)
    assert contents(folder) == before
    (rescued,) = tmp_path.glob("weldk-*/result.json")
    assert json.loads(rescued.read_text())["case"]["load"]["tension"] == 10


def test_a_run_replaces_its_own_kind_and_nothing_else(draft, tmp_path):
    weldk.save(weldk.run(draft(crack=CRACK)), tmp_path, figures=False)
    (tmp_path / "notes.csv").write_text("mine")
    assert weldk.save(weldk.run(draft(), notch=False), tmp_path, figures=False).warnings == ()
    assert not (tmp_path / "front.csv").exists() and (tmp_path / "notes.csv").exists()
    assert weldk.save(weldk.life(draft()), tmp_path, figures=False).warning_codes == ("other-files",)
    assert (tmp_path / "fg_depth.csv").exists()


@pytest.mark.parametrize(("pattern", "kept"), [("*.nbi", 0), ("*.nbi", 40), ("*.nbc", 0), ("*.nbc", 900)])
def test_a_damaged_kernel_cache_heals(tmp_path, monkeypatch, pattern, kept):
    def compiled_afresh():
        scope = {"__name__": __name__}
        exec(compile(source.read_text(), str(source), "exec"), scope)
        assert scope["twice"](21) == 42
        return sum(scope["twice"].stats.cache_hits.values())

    source = tmp_path / "kernels.py"
    source.write_text("from weldk.core.kernel import kernel\n@kernel\ndef twice(x):\n    return 2 * x\n")
    assert (compiled_afresh(), compiled_afresh()) == (0, 1)
    (cached,) = tmp_path.rglob(pattern)
    cached.write_bytes(cached.read_bytes()[:kept])
    assert (compiled_afresh(), compiled_afresh()) == (0, 1)


def test_the_end_of_a_file_is_not_taken_for_ctrl_c(command, monkeypatch):
    def cut_short(*_, **__):
        raise EOFError

    monkeypatch.setattr("weldk.fatigue.sn.fit_sn", cut_short)
    with pytest.raises(EOFError):
        command("sn", Path(__file__).parents[1] / "data/field/sn_x1000.csv")


def test_the_limit_on_unknowns_counts_the_mirror_image(monkeypatch):
    specification = joint_of(weldk.preset("T25L4")).specification(1.0, ("tension", "bending"))
    monkeypatch.setattr(generation, "MOST_UNKNOWNS", 1.5 * specification.sizes.estimated_unknowns())
    with pytest.raises(weldk.InputError, match="unknowns"):
        generation.require_within_limit(specification)


def test_a_table_of_a_thousand_joints_opens(tmp_path, monkeypatch):
    monkeypatch.setattr("weldk.report.save._MOST_WORKBOOK_ROWS", 1000)
    monkeypatch.setattr("weldk.report.save.json_text", lambda _: "")  # which would only slow the test
    sizes = standard_sizes(118.75)
    curves = dict.fromkeys(POINTS, FgCurve(sizes, 1 + 1 / sizes, "the Fg table"))
    later = later_parameters().values()
    joints = {
        (25, 250, 25, 100 + n, 150, 2, 8.8, 9.1, 0.9, 114.8, 0, *later): (f"joint {n}", curves) for n in range(1000)
    }
    assert weldk.save(FgTable(joints), tmp_path, figures=False).warning_codes == ("no-workbook",)
    table = weldk.load_fg_table(tmp_path / "fg_table.csv")
    assert table.inputs_read[0].rows > 200_000 and table.fg(weldk.preset("T25L4"), 4) == pytest.approx(1.25)


def test_japanese_is_drawn_with_a_font_that_weldk_brings():
    with _figures.new_figure(2, 1) as figure, warnings.catch_warnings(action="error"):  # of a missing glyph
        figure.subplots().set_title(_figures.translate(say("Stress range"), "ja") + " き裂 √ ÷ Δσ")
        _figures.png_of(figure)


def test_with_no_opengl_the_3d_pictures_are_drawn_all_the_same(draft, monkeypatch):
    result = weldk.run(draft(crack=CRACK))
    scene = views._crack_scene(result)
    plain, by_vtk = render_plainly(scene), views._by_vtk([scene]).get(scene.name)
    if by_vtk is not None:
        # Light and edges differ, but not the outline nor, in most pixels, the strongest colour.
        assert np.mean((plain.min(axis=2) > 0.99) == (by_vtk[..., :3].min(axis=2) > 0.99)) > 0.98
        assert np.mean(plain.argmax(axis=2) == by_vtk[..., :3].argmax(axis=2)) > 0.95
    monkeypatch.setattr(render, "_SECONDS", 0.01)
    pictures = views.views_of(result, "ja")
    assert [picture.name for picture in pictures] == ["stress_3d", "crack_3d"]
    assert all(np.mean(imread(io.BytesIO(picture.png))[..., :3] < 0.9) > 0.3 for picture in pictures)


def test_redirected_output_keeps_its_signs():
    narrow = {key: value for key, value in os.environ.items() if key != "PYTHONIOENCODING"}
    narrow |= {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = subprocess.run(
        [sys.executable, "-m", "weldk", "run", "T25L5", "--lang", "ja"], capture_output=True, env=narrow
    )
    assert "プリセット" in done.stderr.decode("utf-8")


def test_how_a_child_ends_on_windows(monkeypatch):
    assert [was_interrupted(status) for status in (0xC000013A, -1073741510, -2, 3, 1)] == [
        True,
        True,
        True,
        False,
        False,
    ]
    assert last_line(b"Traceback\nOSError: " + b"library " * 40).endswith("library [...]")
    gmsh_process.end_idle_meshers()
    monkeypatch.setattr(gmsh_process, "_COMMAND", [sys.executable, "-c", "raise SystemExit(3)"])
    with pytest.raises(weldk.AnalysisError, match="crashed with status 3"):
        generation.mesh_of(Model(joint_of(weldk.preset("T25L4"))).specification)
