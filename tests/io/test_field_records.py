"""Files in the forms of real loggers, tests and FE programs, through the commands.

The expected values were worked out apart from weldk, with NumPy, SciPy and the rainflow package, to four digits.
"""

import json
from pathlib import Path

import pytest

import weldk

FIELD = Path(__file__).parents[1] / "data/field"
DIGITS = 6e-4  # half of the fourth digit
PROFILE = ("--nominal", 100, "--depth", 1)


@pytest.fixture
def life(command):
    return lambda *flags: command("life", FIELD / "case.toml", "--json", *flags)


@pytest.fixture
def clean(life):
    return life("--history", FIELD / "history_plain.csv").json


def asks(finished, *words):
    return finished.status == 2 and all(word in finished.err for word in words)


def test_the_clean_history(clean):
    # Closing the residue moves the open count's 54.05 MPa, 2.432e6 cycles and 0.1695 years by about 2 %.
    assert (clean["stress_range"], clean["cycles"], clean["years"]) == pytest.approx((54.05, 2.432e6, 0.1695), rel=0.03)
    assert clean["case"]["service"]["ranges"] == [18, 28, 34, 61, 80] and clean["warnings"] == []
    time, stress = clean["inputs_read"]
    assert (time["role"], time["unit"], time["max"]) == ("time", "s", 11)
    assert [stress[key] for key in ("column", "unit", "rows", "min", "max")] == ["stress [MPa]", "MPa", 12, -6, 74]


@pytest.mark.parametrize(
    "name",
    [
        "history_unit_row_s_ksi.csv",
        "history_unit_row_microstrain.csv",
        "history_unit_row_sec.csv",
        "history_microstrain.csv",
        "toa5_ksi.dat",
        "toa5_microstrain.dat",
        "kyowa.csv",
        "labview.lvm",
        "history_timestamp.csv",
    ],
)
def test_histories_equal_the_clean_one(life, clean, name):
    found = life("--history", FIELD / name).json
    assert (found["cycles"], found["years"]) == pytest.approx((clean["cycles"], clean["years"]), rel=1e-4)


def test_a_rising_first_column_is_the_time_and_gives_years_once_it_has_a_unit(life, clean):
    found = life("--history", FIELD / "history_two_columns.txt").json
    assert (found["cycles"], found["years"]) == (clean["cycles"], None)
    timed = life("--history", FIELD / "history_two_columns.txt", "--unit", "time=s").json
    assert timed["years"] == pytest.approx(clean["years"] / 4)


def test_bare_strain_is_asked_about(life, clean):
    path = FIELD / "history_bare_strain.txt"
    assert asks(life("--history", path), "0.00037", "--unit history.stress=")
    assert life("--history", path, "--unit", "stress=mm/mm").json["cycles"] == pytest.approx(clean["cycles"])


def test_a_normalised_record_needs_its_scale(life, tmp_path):
    path = FIELD / "history_normalised.txt"
    assert asks(life("--history", path), "--scale")
    (tmp_path / "typed.csv").write_text("stress [MPa]\n0\n80\n20\n100\n30\n70\n0\n")
    typed = life("--history", "typed.csv").json["cycles"]
    assert life("--history", path, "--scale", 100).json["cycles"] == pytest.approx(typed)


def test_a_loggers_code_is_asked_about(life):
    path = FIELD / "history_sentinel.csv"
    assert asks(life("--history", path), "line 7", "-999", "--dropouts skip")
    skipped = life("--history", path, "--dropouts", "skip").json
    assert max(skipped["case"]["service"]["ranges"]) == 80 and "samples-left-out" in skipped["warning_codes"]
    assert max(life("--history", path, "--dropouts", "keep").json["case"]["service"]["ranges"]) == 1073


@pytest.mark.parametrize("name", ["history_one_truck.csv", "history_one_truck_x10.csv"])
def test_a_repeated_record_closes_its_residue(life, name):
    assert life("--history", FIELD / name).json["years"] == pytest.approx(0.0707, abs=5e-5)


@pytest.mark.parametrize(
    ("name", "units"),
    [("profile_pa.csv", ["profile.stress=Pa"]), ("profile_si.txt", ["profile.stress=Pa", "distance=m"])],
)
def test_a_unit_for_one_file_leaves_the_other_alone(life, name, units):
    both = ("--history", FIELD / "history_plain.csv", "--nominal", 100, "--profile")
    plain = life(*both, FIELD / "profile_plain.csv").json["cycles"]
    assert plain == pytest.approx(9.3e5, rel=0.03)  # given as "about", before the residue was closed
    assert life(*both, FIELD / name, *(f"--unit={unit}" for unit in units)).json["cycles"] == pytest.approx(plain)
    assert asks(life(*both, FIELD / name, "--unit", "stress=Pa"), "history_plain.csv", "name the file")


def test_an_option_that_fits_no_file_is_refused(life):
    assert asks(life("--history", FIELD / "history_plain.csv", "--unit", "profile.stress=Pa"), "profile.stress")
    assert asks(life("--history", FIELD / "history_plain.csv", "--column", "stres=2"), "did you mean stress")


@pytest.mark.parametrize(
    ("name", "years", "at_upper_edges"),
    [
        ("hist_mid.csv", 18.60, 9.364),
        ("hist_low_high.csv", 18.60, 9.364),
        ("hist_classes.csv", 18.60, 9.364),
        ("hist_numbered_classes.csv", 18.60, 9.364),
        ("hist_exceedance.csv", 18.60, 9.364),
        ("hist_from_to.csv", 6.778, None),
        ("hist_matrix.csv", 38.35, None),
    ],
)
def test_histograms(life, name, years, at_upper_edges):
    found = life("--days", 1, "--histogram", FIELD / name).json
    assert found["years"] == pytest.approx(years, rel=DIGITS)
    if at_upper_edges:
        assert found["upper_edge"]["years"] == pytest.approx(at_upper_edges, rel=DIGITS)


def test_no_life_at_the_upper_edges_is_not_called_no_failure(command):
    weak = ("fracture.max_stress=300", "fracture.toughness=20", "material.yield_stress=355")
    flags = [word for key in (*weak, "material.tensile_strength=490") for word in ("--set", key)]
    shown = command("life", FIELD / "case.toml", "--days", 1, "--histogram", FIELD / "hist_mid.csv", *flags)
    (line,) = [line for line in shown.out.splitlines() if "upper edges" in line and "cycles" in line]
    assert line.split()[-2] == "0"


def test_an_open_top_class_counts(life):
    found = life("--days", 1, "--histogram", FIELD / "hist_open_top.csv").json
    assert found["years"] <= 7.103 and found["warning_codes"] == ["open-top-class"]
    assert found["case"]["service"]["ranges"][-1] == 65


@pytest.mark.parametrize(
    ("name", "runouts", "code"),
    [
        ("sn_status_column.csv", 3, "runouts-left-out"),
        ("sn_greater_than.csv", 3, "runouts-left-out"),
        ("sn_kilocycles.csv", 0, None),
        ("sn_x1000.csv", 0, None),
        ("sn_log_cycles.csv", 0, None),
        ("sn_sigma_a.csv", 0, "amplitudes-doubled"),
        ("sn_level_number.csv", 0, "range-from-ratio"),
        ("sn_greek_cp932.csv", 0, "encoding-guessed"),
    ],
)
def test_sn_data(command, name, runouts, code):
    found = command("sn", FIELD / name, "--json").json
    assert (found["slope"], found["strength_2e6"]) == pytest.approx((3.142, 84.76), rel=DIGITS)
    assert found["runouts"] == runouts and (code in found["warning_codes"] if code else not found["warnings"])


def test_unmarked_runouts_are_warned_about(command):
    (warning,) = command("sn", FIELD / "sn_unmarked_runouts.csv", "--json").json["warnings"]
    assert "3 lives are exactly 10000000" in warning and "--runout-at 10000000" in warning
    settled = command("sn", FIELD / "sn_unmarked_runouts.csv", "--runout-at", "1e7", "--json").json
    assert settled["strength_2e6"] == pytest.approx(84.76, rel=DIGITS)


def test_a_largest_stress_is_no_range(command):
    assert asks(command("sn", FIELD / "sn_stress_max.csv"), "range", "--stress-ratio")
    settled = command("sn", FIELD / "sn_stress_max.csv", "--stress-ratio", 0.5, "--json").json
    assert settled["strength_2e6"] == pytest.approx(84.76, rel=DIGITS)


@pytest.mark.parametrize(
    ("name", "question", "answer"),
    [
        ("profile_plain.csv", None, ()),
        ("profile_mises_units.csv", None, ()),
        ("profile_coordinate_up.csv", "--origin profile=10", ("--origin", "profile=10")),
        ("profile_normalised.csv", "--thickness", ("--thickness", 10)),
    ],
)
def test_profiles(command, name, question, answer):
    assert question is None or asks(command("fg", FIELD / name, *PROFILE), question)
    assert command("fg", FIELD / name, *PROFILE, *answer, "--json").json["fg"] == [pytest.approx(1.954, abs=5e-4)]


def test_doubled_points_are_averaged(command):
    found = command("fg", FIELD / "profile_abaqus_dup.rpt", *PROFILE, "--json").json
    assert found["fg"] == [pytest.approx(1.95, abs=5e-3)] and "points-averaged" in found["warning_codes"]


def test_no_failure_comes_with_its_reason(command):
    flags = ("life", FIELD / "case.toml", "--history", FIELD / "history_plain.csv", "--scale", 0.1)
    found = command(*flags, "--json").json
    full = command("life", FIELD / "case.toml", "--set", "load.tension=8", "--json").json["history"][0]["k_deepest"]
    assert found["cycles"] is None
    assert found["arrest"] == pytest.approx({"largest_range": 8, "k_range": full, "threshold": 2.4})
    assert all(words in command(*flags).out for words in ("no failure", "Largest stress range", "Its ΔK", "Threshold"))


def test_what_was_read_is_in_the_terminal_and_the_report(command, tmp_path):
    printed = command("life", FIELD / "case.toml", "--history", FIELD / "kyowa.csv", "--out", "out").out
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert all(words in text for text in (printed, page) for words in ("What was read", "G1", "με", "370", "× 0.2 MPa"))
    assert {"record.png", "spectrum.png"} <= {path.name for path in (tmp_path / "out").iterdir()}
    assert json.loads((tmp_path / "out/result.json").read_text())["inputs_read"][1]["rows"] == 12


def test_modulus_and_scale_work_from_python_and_in_sweeps(in_this_process):
    case = weldk.load_case(FIELD / "case.toml", {"service.history": "history_microstrain.csv", "service.scale": 2})
    assert max(case.service.ranges) == pytest.approx(160)
    assert weldk.life(case).inputs_read[1].factor == pytest.approx(0.4)
    grid = {"material.modulus": [100_000, 200_000], "service.scale": [1, 2]}
    rows = weldk.sweep(weldk.Study(case, grid=grid, outputs=["life"])).rows
    assert rows[0]["cycles"] > rows[1]["cycles"] == pytest.approx(rows[2]["cycles"])
    assert rows[3]["cycles"] == pytest.approx(weldk.life(case).cycles)
