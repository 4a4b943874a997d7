import csv
import json
import math
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

import weldk
from weldk import Scatter, Study
from weldk.case.mapping import to_mapping
from weldk.study import outputs as _outputs

TUBE = weldk.TubularCase(
    tubular=weldk.TubularJoint(chord_diameter=500, chord_thickness=20, brace_diameter=250, brace_thickness=10)
)
DIAMETER = "tubular.brace_diameter"


def counts(result):
    return result.computed, result.reused, result.failed


def test_store_resumes_extends_and_mends(tmp_path):
    def sweep(*diameters):
        return weldk.sweep(Study(TUBE, grid={DIAMETER: diameters}), store=tmp_path)

    first = sweep(200, 250, 300)
    assert counts(first) == (3, 0, 0)
    assert counts(sweep(200.0, 250, 300, 350)) == (1, 3, 0)
    cut, altered, *_ = sorted(tmp_path.glob("*/*.json"))
    assert {"inputs", "numerics", "format"} <= json.loads(cut.read_text()).keys()
    cut.write_text(cut.read_text()[:100])
    altered.write_text(altered.read_text().replace('"punching_shear": 0.5', '"punching_shear": 0.6'))
    mended = sweep(200, 250, 300, 350)
    assert counts(mended) == (2, 2, 0) and mended.rows[:3] == first.rows


def test_a_failing_case_is_a_row():
    result = weldk.sweep(Study(TUBE, grid={DIAMETER: [200, 900, 300]}))
    assert [row["status"] for row in result.rows] == ["ok", "failed", "ok"]
    assert "brace_diameter = 900" in result.rows[1]["error"] and counts(result) == (2, 0, 1)


def test_a_worker_of_another_release_is_refused():
    assert "another release" in _outputs.evaluate(TUBE, ["formulas"], "0.1.0")[1]


def test_dry_run_counts_and_computes_nothing(tmp_path, draft):
    study = Study(draft(), grid={"joint.gusset_length": [200, 400], "joint.plate_width": [250, 500, 10]})
    result = weldk.sweep(study, store=tmp_path / "store", dry_run=True)
    assert counts(result) == (4, 0, 2) and result.estimated_seconds > 0 and not (tmp_path / "store").exists()


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"grid": {"joint.guset_length": [1]}}, "did you mean gusset_length"),
        ({"grid": dict.fromkeys(("crack.depth", "crack.half_length", "load.tension"), range(1000))}, "1 to 100000"),
        ({"scatter": {"weld.toe_radius": Scatter(distribution="normal", mean=1)}}, "sd of weld.toe_radius is missing"),
        ({"outputs": ["lives"]}, "did you mean life"),
    ],
)
def test_bad_studies_are_refused_at_once(draft, settings, message):
    with pytest.raises(weldk.InputError, match=message):
        Study(draft(), **settings)


def test_draws_are_seeded_bounded_and_extendable():
    radius = Scatter(distribution="lognormal", mean=0.88, sd=0.35)
    draws = radius._draw("weld.toe_radius", 20_000, 1)
    assert (np.mean(draws), np.std(draws)) == pytest.approx((0.88, 0.35), abs=0.01)  # four standard errors
    assert draws[:50] == radius._draw("weld.toe_radius", 50, 1) != radius._draw("weld.toe_radius", 50, 2)
    for mean, bounds in ((105, (100, 155)), (75, (25, 80))):
        angles = Scatter(distribution="normal", mean=mean, sd=20)._draw("weld.flank_angle", 2000, 0)
        assert bounds[0] <= min(angles) < max(angles) <= bounds[1]


def test_band_of_a_uniform_sample():
    scatter = {"tubular.brace_thickness": Scatter(distribution="uniform", min=4, max=14)}
    band = weldk.sweep(Study(TUBE, scatter=scatter, samples=1500)).bands[-1]
    assert band["output"] == "punching_shear"
    assert (band["p2.5"], band["p97.5"]) == pytest.approx((4.25 / 20, 13.75 / 20), abs=0.008)


def test_rows_are_what_run_and_life_give(in_this_process, draft):
    case = draft(crack=weldk.Crack(depth=4, half_length=9))
    study = Study(case, grid={"load.tension": [160]}, outputs=["stress", "fg", "k", "life"], baseline=True)
    base, doubled = weldk.sweep(study).rows
    assert base["k_integral_deepest_mpa_sqrt_m"] == pytest.approx(weldk.run(case).crack.k_integral.deepest)
    assert base["cycles"] == pytest.approx(weldk.life(case).cycles, rel=1e-4)
    assert (base["load.tension_mpa"], doubled["k_jssc_deepest_ratio"]) == (80, pytest.approx(2))
    assert "preset" in to_mapping(case)["joint"]


def test_results_csv_suits_japanese_excel_and_keeps_text_as_text(command, tmp_path):
    command("init", "study.toml", "--kind", "tubular")
    with (tmp_path / "study.toml").open("a", encoding="utf-8") as file:
        file.write('[sweep]\ntable = "cases.csv"\n')
    (tmp_path / "cases.csv").write_text("名前,brace_diameter\n継手①,200\n=1+1,250\n<b>x,900\n", encoding="cp932")
    assert command("sweep", "study.toml", "--out", "out", "--json").json["failed"] == 1
    assert (tmp_path / "out/results.csv").read_bytes().startswith(b"\xef\xbb\xbfcase,name,")
    with (tmp_path / "out/results.csv").open(encoding="utf-8-sig") as file:
        assert [row["name"] for row in csv.DictReader(file)] == ["継手①", "'=1+1", "<b>x"]
    assert "<b>" not in (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert (tmp_path / "out/plots/kuang_chord__tubular.brace_diameter_mm.png").exists()


def test_a_saved_table_interpolates_and_refuses_to_extrapolate(in_this_process, draft, tmp_path):
    def with_gusset(length):
        case = draft("T9L4")
        return replace(case, joint=replace(case.joint, gusset_length=length))

    family = Study(replace(with_gusset(400), name="=A1"), grid={"joint.gusset_length": [300, 400]})
    weldk.save(weldk.fg_table(family), tmp_path)
    assert openpyxl.load_workbook(tmp_path / "fg_table.xlsx").active["B2"].data_type == "s"
    for name in ("fg_table.csv", "fg_table.xlsx"):
        table = weldk.load_fg_table(tmp_path / name)
        assert table._rows()[0]["name"].startswith("=A1")
        assert weldk.life(with_gusset(400), fg=table).cycles == pytest.approx(
            weldk.life(with_gusset(400)).cycles, rel=2e-3
        )
    between = weldk.run(with_gusset(350), notch=False).profiles.depth.fg(2)
    assert table.fg(with_gusset(350), 2) == pytest.approx(between, rel=0.01)  # the scatter of draft meshes
    assert "interpolated" in weldk.life(with_gusset(350), fg=table).warnings[0]
    for case, size in ((with_gusset(450), 2), (with_gusset(400), 8.9), (draft(), 2), (with_gusset(400), math.nan)):
        with pytest.raises(weldk.InputError, match="not extrapolated"):
            table.fg(case, size)


def test_tubular_fe_results_go_through_the_store(in_this_process, tmp_path):
    study = Study(replace(TUBE, mesh=weldk.MeshSettings(quality="draft")), outputs=["fem"])
    first, again = (weldk.sweep(study, store=tmp_path) for _ in range(2))
    assert counts(again) == (0, 1, 0) and again.rows == first.rows
    assert first.rows[0]["fem_chord"] == pytest.approx(first.rows[0]["efthymiou_chord"], rel=0.2)


def test_table_of_the_true_k(in_this_process, draft, monkeypatch):
    monkeypatch.setattr("weldk.study.fg_table._TRUE_K_DEPTHS", (0.32,))
    (row,) = weldk.fg_table(draft(), aspects=[0.5]).true_k
    direct = weldk.run(draft(crack=weldk.Crack(depth=4, half_length=8))).crack
    assert (row["mk_deepest"], row["fg_needed_deepest"]) == pytest.approx(
        (direct.mk.deepest, direct.fg_needed.deepest), rel=1e-4
    )  # on another count of threads


def test_a_store_that_cannot_be_written_costs_no_result(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.replace", full)
    result = weldk.sweep(Study(TUBE, grid={DIAMETER: [200, 300]}), store=tmp_path)
    assert counts(result) == (2, 0, 0) and result.warning_codes == ("store-failed",)
