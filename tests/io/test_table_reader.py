import math
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import weldk
from weldk.io.readers.histogram import read_histogram
from weldk.io.readers.history import read_history
from weldk.io.readers.keyed_tables import read_cases
from weldk.io.readers.profile import read_profile
from weldk.io.readers.sn_data import read_tests
from weldk.io.readers.stress_unit import Conversion
from weldk.io.tables import grid
from weldk.io.tables.columns import Intake
from weldk.io.tables.options import ReadOptions

SAMPLES = sorted((Path(__file__).parents[1] / "data").glob("profile_*"))
FG = 2 - 1.6 / math.pi


def profile_and_notes(path, nominal, **options):
    intake = Intake(ReadOptions(**options))
    return read_profile(intake, path, nominal), intake.notes


def fg(path, **options):
    return profile_and_notes(path, 100, **options)[0].fg(4)


def history(path, days=None):
    return read_history(Intake(), [path], days, Conversion(200_000))[0]


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_sample_profiles(path):
    assert len(SAMPLES) == 5
    assert fg(path) == pytest.approx(1.490704, abs=5e-7)


@pytest.mark.parametrize(
    "text",
    [
        "Run 7, 2026-01-05\n\nstress (kPa),depth (cm)\n200000,0\n0,1\nTotal,1\nPrinted on 2026-01-06",
        'depth,stress\nm,Pa\n0,"200,000,000"\n0.01,0\n',
        "sep=;\nTiefe [mm];Spannung [kPa]\n0;200.000,0\n10;0\n",
        "Tiefe Spannung\n0,0 200,0\n10,0 0,0\n",
        "No,深さmm,応力MPa,備考\n1,0,200,止端\n2,１０,－0,\n",
        '"depth\n(mm)","stress\n(MPa)"\n0,200\n# checked\n10,0\n',
        " PRINT ALONG PATH 1\n ***** PATH VARIABLE SUMMARY *****\n   S    SX\n 0.0  200.0\n 5.0  100.0\n"
        " ***** PATH VARIABLE SUMMARY *****\n   S    SX\n 8.0  40.0\n 10.0  0.0\n",
        "   X   S22\n ------\n 0.  200.\n 10.  0.\n\n Minimum  0.  0.\n At Node  4  9\n Total  10.  200.\n",
        "% Length unit: m\n% x   y   Arc length   solid.sx (N/m^2)\n0.1 0.2 0 2E8\n0.1 0.21 0.01 0\n",
        "depth_mm\tstress_mpa\r0\t200\r-10\t0\r",
    ],
)
def test_files_as_programs_and_people_write_them(saved, text):
    assert fg(saved(text)) == pytest.approx(FG)


@pytest.mark.parametrize(
    ("text", "message", "remedy"),
    [
        ("X S11\n0 1\n5 1\n\nX S22\n0 200\n10 0\n", "--table N", {"table": 2}),
        ("depth,S11,S22\n0,1,200\n10,1,0\n", "--column stress=N", {"columns": {"stress": "s22"}}),
        ("0 7 200\n10 7 0\n", "--column distance=N", {"columns": {"distance": 1, "stress": 3}}),
        ("x,stress\n0,200\n0.01,0\n", "--unit profile.distance=", {"units": {"distance": "m"}}),
        ("x,stress\n0,2e8\n10,0\n", "--unit profile.stress=", {"units": {"stress": "Pa"}}),
        ("x,stress [bar]\n0,200\n10,0\n", "'bar' of the stress is not known", {"units": {"stress": "MPa"}}),
        ("x;stress\n0;200,000\n10,000;0\n", "--decimal", {"decimal": ","}),
    ],
)
def test_ambiguity_names_the_option_that_settles_it(saved, text, message, remedy):
    with pytest.raises(weldk.InputError, match=message):
        fg(saved(text))
    assert fg(saved(text), **remedy) == pytest.approx(FG)


@pytest.mark.parametrize("row", ["5,NaN", "5,", ",100", "5,#DIV/0!", "5,1OO", "5,1,000", "abc,100"])
@pytest.mark.parametrize("last", ["\n10,0", ""])
def test_a_damaged_row_is_never_dropped_silently(saved, row, last):
    try:
        _, notes = profile_and_notes(saved(f"depth_mm,stress_mpa\n0,200\n2,160\n4,120\n{row}{last}\n"), 100)
    except weldk.InputError as error:
        notes = [str(error)]
    assert "line 5" in notes[0]


@pytest.mark.parametrize("row", ["n/a,900", "about 10,900", "(10),(900)", "10-,900-"])
def test_a_damaged_first_row_is_not_taken_for_a_title(saved, row):
    with pytest.raises(weldk.InputError, match="line 2"):
        read_histogram(Intake(), [saved(f"range,count\n{row}\n20,90\n30,9\n")], None, Conversion(200_000))


def test_every_guess_is_reported(saved):
    _, notes = profile_and_notes(saved("Prüfung\n0 200\n10 0\n", "cp1252"), 100)
    assert [word in " ".join(notes) for word in ("CP1252", "column 1", "taken in mm", "taken in MPa")] == [True] * 4


def test_workbook_with_a_title_and_a_sheet_of_notes(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("応力")
    for row in (["結果"], [], [None, "深さ(mm)", "応力(MPa)"], [None, 0, 200], [None, "10", 0]):
        sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    assert fg(tmp_path / "book.xlsx") == pytest.approx(FG)


@given(
    stresses=st.lists(st.integers(-90_000, 90_000), min_size=2, max_size=9),
    dialect=st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", "."), ("   ", "."), ("  ", ",")]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp932"]),
    header=st.sampled_from([("depth_mm", "stress_mpa"), ("深さ(mm)", "応力(N/mm2)"), ("Depth [mm]", "Stress [MPa]")]),
    title=st.sampled_from(["", "Joint 12\n\n", "# exported 2026-01-05\n"]),
    newline=st.sampled_from(["\n", "\r\n", "\n\n"]),
    random=st.randoms(use_true_random=False),
)
def test_any_way_of_saving_gives_the_same_numbers(saved, stresses, dialect, encoding, header, title, newline, random):
    delimiter, decimal = dialect
    rows = [(f"{1.5 * i:.1f}", f"{stress / 100:.2f}") for i, stress in enumerate(stresses)]
    random.shuffle(rows)
    settled = {"origins": {"profile": 0}, "units": {"stress": "MPa"}}  # these stresses follow no pattern
    lines = [delimiter.join(header), *(delimiter.join(cell.replace(".", decimal) for cell in row) for row in rows)]
    profile, _ = profile_and_notes(saved(title + newline.join(lines), encoding), 1, **settled)
    assert profile.stress.tolist() == [stress / 100 for stress in stresses]


@given(st.one_of(st.binary(max_size=60), st.text('0123456789.,;\t\n "%#-exstress', max_size=70).map(str.encode)))
def test_any_bytes_are_read_or_refused_cleanly(tmp_path, data):
    path = tmp_path / "any"
    path.write_bytes(data)
    try:
        profile, _ = profile_and_notes(path, 100)
    except weldk.InputError as error:
        assert "any" in str(error)
    else:
        assert np.isfinite(profile.stress).all()


def test_sn_data_with_thousands_groups_and_runouts(saved):
    text = '試験体,継手,応力範囲(MPa),繰返し回数,未破断\n#1,A,80,"697,900",\n#2,1,50,"10,000,000",○\n'
    tests = read_tests(Intake(), saved(text, "cp932"))
    assert (tests.cycles.tolist(), tests.groups, tests.runouts) == ([697_900, 1e7], ["A", "1"], [False, True])


@pytest.mark.parametrize("points", [41, 40_001])
@pytest.mark.parametrize(("delimiter", "decimal"), [(",", "."), (";", ","), (" ", ".")])
def test_short_and_long_histories_read_alike(saved, points, delimiter, decimal):
    rows = [f"{second}{delimiter}{second % 2 * 30}{decimal}5" for second in range(points)]
    text = "\n".join(["Gauge 3", f"time(s){delimiter}stress(MPa)", *rows, "End of record", ""])
    spectrum = history(saved(text))
    assert (spectrum.ranges, spectrum.counts) == ((30,), (points // 2,))
    assert spectrum.days == pytest.approx((points - 1) / 86_400)


def test_one_column_with_decimal_commas_is_one_column(saved):
    assert history(saved("Spannung\n0,5\n30,5\n0,5\n"), 1).ranges == (30,)


def test_a_bad_value_deep_in_a_long_history_is_refused(saved):
    with pytest.raises(weldk.InputError, match="not finite"):
        history(saved("stress\n" + "1\n2\n" * 9000 + "nan\n" + "1\n2\n" * 9000), 1)


def test_case_table_takes_short_keys_units_and_empty_cells(saved):
    text = "Cases\nName;板厚;Gusset Length;crack.depth_mm;through;備考\n;;m\n007;25;0,4;;false;new\nB;9;0,8;1,5;\n"
    assert read_cases(Intake(), saved(text), weldk.Case, ReadOptions()) == [
        {"name": "007", "joint.plate_thickness": 25, "joint.gusset_length": 400, "crack.through": "false"},
        {"name": "B", "joint.plate_thickness": 9, "joint.gusset_length": 800, "crack.depth": 1.5},
    ]


def test_limits_are_refused_before_parsing(saved, tmp_path, monkeypatch):
    monkeypatch.setattr(grid, "split_line", None)
    with pytest.raises(weldk.InputError, match="200,000 rows"):
        fg(saved("0,1\n" * 200_001))
    with (tmp_path / "large").open("wb") as file:
        file.truncate(51 * 2**20)
    with pytest.raises(weldk.InputError, match="50 MB"):
        fg(tmp_path / "large")
