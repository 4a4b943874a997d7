"""Files whose headers mislead. Each is read rightly, or asked about with advice that works when it is followed."""

import io
import re
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nptdms import ChannelObject, TdmsWriter
from pytest import approx
from scipy.io import savemat

import weldk
from weldk.io.readers.front import read_front
from weldk.io.readers.histogram import read_histogram
from weldk.io.readers.history import read_history
from weldk.io.readers.keyed_tables import read_cases
from weldk.io.readers.profile import read_points
from weldk.io.readers.sn_data import read_tests
from weldk.io.readers.stress_unit import Conversion
from weldk.io.tables.columns import Intake
from weldk.io.tables.options import ReadOptions

FILES = Path(__file__).parents[1] / "data/records"
DIGITS = 6e-4  # half of the fourth digit
LIFE = ("life", "T25L4", "--set", "growth.method=instant")
FG = ("fg", "--nominal", 100, "--depth", 1)
STRAIN = np.loadtxt(FILES / "ref_history.csv", delimiter=",", skiprows=1)[:, 1]
YEARS = 0.008087  # of that strain at 200 Hz


def residual(name):
    return "life", FILES / "residual.toml", "--set", f"residual.file={name}"


def value_at(document, path):
    for key in path.split("."):
        document = document[int(key) if key.isdigit() else key]
    return document


@pytest.mark.parametrize(
    ("arguments", "path", "right"),
    [
        ((*LIFE, "--history", FILES / "catman_rate_in_name.asc"), "years", YEARS),
        ((*LIFE, "--history", FILES / "catman_two_rates.asc"), "years", YEARS),
        ((*LIFE, "--history", FILES / "history_backslash.csv"), "years", YEARS),
        ((*LIFE, "--history", FILES / "history_binary.mat"), "years", YEARS),
        ((*LIFE, "--histogram", FILES / "hist_daily.csv"), "years", 8.355),
        ((*LIFE, "--histogram", FILES / "hist_interval_from_to.csv"), "case.service.ranges", [20, 40, 80]),
        ((*LIFE, "--histogram", FILES / "hist_interval_from_to.csv"), "case.service.counts", [500, 180, 5]),
        (residual("residual_uncertainty.csv"), "cycles", 441_320),
        (residual("residual_first_step.csv"), "cycles", 430_170),
        ((*FG, FILES / "profile_nodes_unsorted.txt"), "fg.0", 1.880),
        ((*FG, FILES / "profile_glued.lis", "--column", "stress=SX"), "fg.0", 1.880),
        (("sn", FILES / "sn_series_once.csv"), "groups.0.strength_2e6", 95.1),
        (("sn", FILES / "sn_series_once.csv"), "groups.1.strength_2e6", 133.4),
    ],
)
def test_what_is_read_with_no_option(command, arguments, path, right):
    assert value_at(command(*arguments, "--json").json, path) == approx(right, rel=DIGITS)


def follow(command, arguments, option, number=""):
    """Run a command that asks, and then again with the first advice of its message that fits the pattern."""
    asked = command(*arguments)
    assert asked.status == 2, asked.out
    flag, value = re.search(option, asked.err)[0].split(" ", 1)
    return command(*arguments, flag, value.replace("'", "").replace("=N", f"={number}"), "--json").json


@pytest.mark.parametrize(
    ("arguments", "option", "path", "right"),
    [
        (("sn", FILES / "sn_censor.csv"), r"--column failure=\d", "slope", 3.177),
        (("sn", FILES / "sn_censor.csv"), r"--column failure=\d", "strength_2e6", 101.9),
        ((*LIFE, "--days", 7, "--histogram", FILES / "hist_daily.csv"), r"--days \d+", "years", 8.355),
        ((*LIFE, "--days", 7, "--histogram", FILES / "hist_daily.csv"), r"--unit \S+", "years", 58.49),
        (residual("residual_normal.csv"), "--column stress=N", "cycles", 454_290),
    ],
)
def test_advice_on_the_samples_works(command, arguments, option, path, right):
    assert value_at(follow(command, arguments, option, 2), path) == approx(right, rel=DIGITS)


def timed(header, step):
    return header + "".join(f"{step * i:g},{value}\n" for i, value in enumerate(STRAIN))


def counted(heading):
    return f"Stress range [MPa],{heading}\n{HISTOGRAM}"


HISTOGRAM = (FILES / "ref_hist.csv").read_text().partition("\n")[2]
PROFILE = (FILES / "ref_profile.csv").read_text().partition("\n")[2]
TESTS = (FILES / "sn_censor.csv").read_text().partition("\n")[2]
HISTORY = (*LIFE, "--history")
IN_PASCALS = "depth [mm],stress [Pa]\n0,310\n13,310\n"
DEEP_START = "depth [mm],stress [MPa]\n1,300\n2,200\n13,0\n"
SHUFFLED = "x [mm],z [mm],stress [MPa]\n3,4,0\n0,0,300\n9,12,0\n"


@pytest.mark.parametrize(
    ("text", "arguments", "option", "path", "right"),
    [
        (timed("Sampling rate,200 Hz\ntime,strain [με]\n", 7), HISTORY, None, "years", YEARS),
        (timed("Sampling rate,50 Hz\ntime,strain [με]\n", 0.005), HISTORY, "--unit time=s", "years", YEARS),
        (counted("Cycles per lane"), (*LIFE, "--days", 1, "--histogram"), "--unit .*?'.*?'", "years", 8.355),
        (counted("Daily cycles per lane"), (*LIFE, "--histogram"), "--unit .*?'.*?'", "years", 8.355),
        ("Cycles per day\n" + counted("Cycles"), (*LIFE, "--days", 7, "--histogram"), r"--days \d+", "years", 8.355),
        ("stress range [MPa],cycles,flag\n" + TESTS, ("sn",), r"--column failure=\d", "slope", 3.177),
        ("stress range [MPa],cycles,status\n" + TESTS, ("sn",), r"--column failure=\d", "slope", 3.177),
        ("depth [m],stress [MPa]\n" + PROFILE, FG, r"--unit \S+?=mm", "fg.0", 1.880),
        (IN_PASCALS, residual("table.txt"), r"--unit \S+?=MPa", "case.residual.stress.0", 310),
        (DEEP_START, residual("table.txt"), "--origin residual=0", "case.residual.depth", [0, 1, 2, 13]),
        (DEEP_START, residual("table.txt"), "--origin residual=1", "case.residual.depth", [0, 1, 12]),
        (SHUFFLED, residual("table.txt"), "--origin residual=0", "case.residual.stress", [300, 0, 0]),
    ],
)  # fmt: skip
def test_advice_on_other_files_of_those_kinds_works(command, saved, text, arguments, option, path, right):
    file = saved(text)
    arguments = [str(part).replace("table.txt", str(file)) for part in arguments]
    arguments += [] if str(file) in arguments[-1] else [file]
    if option is None:  # the advice has a blank for the user to fill
        assert "--rate HZ" in command(*arguments).err
        found = command(*arguments, "--rate", 200, "--json").json
    else:
        asked = command(*arguments)
        flag, value = re.search(option, asked.err)[0].split(" ", 1)
        found = command(*arguments, flag, value.replace("'", ""), "--json").json
    assert value_at(found, path) == approx(right, rel=DIGITS)


def test_every_option_that_a_reader_advises_is_one_of_each_command_that_reads_such_a_file():
    import released

    flags, source = released.flags(), Path(weldk.__file__).parent / "io"
    of_cases = ("run", "life", "assess", "sweep", "table")
    for modules, commands in (
        ("history timeline faults histogram classes matrix stress_unit columns table", (*of_cases, "tubular")),
        ("profile front columns table", of_cases),
        ("sn_data columns table", ("sn",)),
    ):
        texts = " ".join(next(source.glob(f"*/{name}.py")).read_text(encoding="utf-8") for name in modules.split())
        advised = set(re.findall(r"--[a-z][a-z-]+", texts)) - {"--nominal"}  # which a case file gives as a key
        assert {name: advised - set(flags[name]) for name in commands} == {name: set() for name in commands}


def test_a_case_file_can_give_a_profiles_origin(saved):
    changes = {"residual.file": saved(DEEP_START), "residual.read": {"origin": 1}}
    assert weldk.load_case(FILES / "residual.toml", changes).residual.depth == (0, 1, 12)


@pytest.mark.parametrize("flags", [("--json",), ("--out", "out"), ("--dependent", "cycles")])
def test_lives_that_do_not_follow_the_stress_give_no_line(command, flags):
    finished = command("sn", FILES / "sn_flat.csv", *flags)
    assert finished.status == 2 and "--runout-at" in finished.err


def test_no_result_that_is_not_finite_leaves(command):
    flags = "--set", "service.ranges=[80]", "--set", "service.counts=[1e-310]", "--days", 1e6
    finished = command(*LIFE, *flags)
    assert finished.status == 1 and "years is not a finite number" in finished.err and not finished.out


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ((FILES / "hist_blank_range.csv").read_text(), 4),
        ("from [MPa],to [MPa],cycles\n-10,30,5\n40,,7\n20,-30,1\n", 3),
        ("range\\mean [MPa],0,10,20\n10,5,0,1\n20,3,2,\n30,1,0,0\n", 3),
    ],
)
def test_a_blank_is_not_a_zero(command, saved, text, line):
    finished = command(*LIFE, "--days", 1, "--histogram", saved(text))
    assert finished.status == 2 and f"line {line}" in finished.err


@pytest.mark.parametrize(("name", "sizes"), [("front_xy.csv", (4, 10)), ("front_from_datum.csv", (4.2, 10))])
def test_a_fronts_axes_and_datum_come_from_its_shape(name, sizes):
    crack = weldk.Crack(front=read_front(Intake(), FILES / name, ReadOptions()))
    assert (crack.depth, crack.half_length) == approx(sizes)


def test_a_front_that_could_lie_either_way_is_asked_about(saved):
    path = saved("x (mm),y (mm)\n4,0\n3.8,3\n3.2,6\n2.1,8.5\n0,10\n")
    with pytest.raises(weldk.InputError, match="--column depth=1"):
        read_front(Intake(), path, ReadOptions())
    assert weldk.Crack(front=read_front(Intake(), path, ReadOptions(columns={"depth": 1}))).depth == 4


@pytest.mark.parametrize(("name", "count"), [("cases_hash_names.csv", 3), ("cases_units_in_cells.csv", 2)])
def test_tables_of_cases(name, count):
    cases = read_cases(Intake(), FILES / name, weldk.Case, ReadOptions())
    assert len(cases) == count and [case["joint.plate_thickness"] for case in cases[:2]] == [12, 16]


def test_units_in_the_cells_of_cases_are_converted_and_must_agree(saved):
    found = read_cases(Intake(), saved("gusset_length,probability\n0.2 m,1 %\n0.4 m,2 %\n"), weldk.Case, ReadOptions())
    assert found[1] == {"joint.gusset_length": 400, "risk.probability": 0.02}
    for text in ("name,gusset_length\nA,0.2 m\nB,400\n", "name,gusset_length [m]\nA,200 mm\n"):
        with pytest.raises(weldk.InputError, match="one unit"):
            read_cases(Intake(), saved(text), weldk.Case, ReadOptions())


def test_a_row_that_starts_like_a_comment_is_not_lost_in_silence(saved):
    intake = Intake()
    read_tests(intake, saved("specimen,stress range [MPa],cycles\nA1,200,2e5\n*A2,150,5e5\nA3,100,1.7e6\n"))
    assert [note.code for note in intake.notes] == ["rows-commented"]


def test_a_damaged_first_row_of_a_group_is_not_taken_for_the_header(saved):
    with pytest.raises(weldk.InputError, match="line 2"):
        read_tests(Intake(), saved("series,stress range [MPa],cycles\nA,,2e5\n,150,5e5\n,100,1.7e6\n,90,2.3e6\n"))


def test_times_may_have_their_unit_in_the_cells(command, saved):
    text = "time,strain [με]\n" + "".join(f"{i / 200} s,{value}\n" for i, value in enumerate(STRAIN))
    assert command(*HISTORY, saved(text), "--json").json["years"] == approx(YEARS, rel=DIGITS)


def test_a_literal_percent_sign_does_not_multiply(command):
    literal, plain = (
        command(*LIFE, "--history", FILES / name, "--json").json["cycles"]
        for name in ("strain_literal_percent.xlsx", "ref_strain_percent.xlsx")
    )
    assert literal == plain


def workbook(path, rows, merged=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(path)
    return path


def test_merged_cells_hold_for_all_their_rows(tmp_path):
    rows = [
        ["series", "stress range [MPa]", "cycles"],
        ["A", 200, 2e5],
        [None, None, 3e5],
        ["B", 100, 2e6],
        [None, 90, 3e6],
    ]
    tests = read_tests(Intake(), workbook(tmp_path / "a.xlsx", rows, ("A2:A3", "B2:B3", "A4:A5")))
    assert (tests.groups, tests.stress_range.tolist()) == (list("AABB"), [200, 200, 100, 90])


def test_a_formula_with_no_stored_value_says_what_to_do(tmp_path):
    path = workbook(tmp_path / "a.xlsx", [["name", "plate_thickness", "gusset_length"], ["A", 12, "=B2*20"]])
    with pytest.raises(weldk.InputError, match=r"C2.*save it once"):
        read_cases(Intake(), path, weldk.Case, ReadOptions())


def tdms(channels):
    data = io.BytesIO()
    with TdmsWriter(data) as writer:
        writer.write_segment([ChannelObject(*channel) for channel in channels])
    return data.getvalue()


def mat(variables, **options):
    savemat(data := io.BytesIO(), variables, **options)
    return data.getvalue()


GAUGE = {"unit_string": "µm/m", "wf_increment": 0.005}
BINARY = {
    "one.tdms": tdms([("Bridge", "SG1", STRAIN, GAUGE), ("Bridge", "Temp", STRAIN, GAUGE | {"unit_string": "°C"})]),
    "strain.tdms": tdms([("DAQ", "ai0", 1e-6 * STRAIN, GAUGE | {"unit_string": "Strain"})]),
    "stamps.tdms": tdms(
        [
            ("Log", "Time", np.datetime64("2025-04-02") + np.arange(41) * np.timedelta64(5000, "us")),
            ("Log", "SG1", STRAIN, {"unit_string": "µm/m"}),
        ]
    ),
    "rate.mat": mat({"strain": STRAIN, "Fs": 200}, do_compression=True),
    "fourth.mat": mat({"strain": STRAIN, "fs": 200.0}, format="4"),
    "struct.mat": mat({"log": {"sample_rate": 200, "web": {"data": STRAIN, "unit": "um/m"}}}),
}


@pytest.mark.parametrize("name", BINARY)
def test_matlab_and_tdms_records(command, tmp_path, name):
    (tmp_path / name).write_bytes(BINARY[name])
    assert command(*LIFE, "--history", name, "--json").json["years"] == approx(YEARS, rel=DIGITS)
    (tmp_path / name).write_bytes(BINARY[name][:150])
    assert command(*LIFE, "--history", name).status == 2


def test_a_long_binary_record_is_read_whole_and_its_groups_are_tables(tmp_path):
    (path := tmp_path / "long.tdms").write_bytes(
        tdms([("Fast", "SG1", np.tile(STRAIN, 200), GAUGE), ("Slow", "SG2", STRAIN, GAUGE)])
    )
    with pytest.raises(weldk.InputError, match=r"--table N.*Fast.*Slow"):
        read_history(Intake(), [path], None, Conversion(200_000))
    spectrum, _, _ = read_history(Intake(ReadOptions(table="Fast")), [path], None, Conversion(200_000))
    assert spectrum.days * 86_400 == approx(0.005 * (41 * 200 - 1))


def zipped():
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("a.csv", "1\n2\n")
    return data.getvalue()


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("a.dat", b"FORMAT".ljust(32, b"\0") + b"BINARY".ljust(96, b"\0"), "RPC III.*export"),
        ("a.mat", b"MATLAB 7.3 MAT-file".ljust(512) + b"\x89HDF", "-v7"),
        ("a.h5", b"\x89HDF\r\n\x1a\n\0\0", "HDF5.*export"),
        ("a.KS2", b"\x01\x02\0\0" * 9, "Kyowa.*export"),
        ("a.dat", b'"TOB1","Site"\r\n\0\1', "CardConvert"),
        ("a.zip", zipped(), "unpack"),
        ("a.dat", bytes(range(256)) * 4, "binary file.*export"),
    ],
)
def test_other_binary_formats_are_named(tmp_path, name, data, words):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(weldk.InputError, match=words):
        read_history(Intake(), [tmp_path / name], None, Conversion(200_000))


def right_or_asked(read):
    """What it reads, or None if it asks a question that names an option or a line."""
    try:
        return read()
    except weldk.InputError as error:
        assert re.search(r"--[a-z]+ |line \d", str(error))
        return None


@settings(max_examples=60)
@given(
    step=st.sampled_from([0.002, 0.005, 0.01, 0.05]),
    digits=st.integers(2, 4),
    name=st.sampled_from(["Time", "Time 1 - default sample rate", "Time (Sample rate 2) CH=1"]),
    stated=st.sampled_from([None, 1, 20]),
    slow_channel=st.booleans(),
    unit=st.sampled_from(["µm/m", "um\\m", "microstrain"]),
)
def test_any_rate_in_a_header_is_held_against_the_times(saved, step, digits, name, stated, slow_channel, unit):
    lines = [[name, "Web"], ["s", unit], *([[f"dt ={1000 * step * stated:g} ms"] * 2] if stated else [])]
    slow = [["Time 2", "Temp"], ["s", "°C"], ["dt =1000 ms"] * 2][: len(lines)]
    lines += [[f"{step * i:.{digits}f}", str(value)] for i, value in enumerate(np.tile(STRAIN, 5))]
    if slow_channel:
        slow += [["0", "12"], ["1", "12"]] + [["", ""]] * len(lines)
        lines = [one + other for one, other in zip(slow, lines, strict=False)]
    path = saved("HBM_CATMAN_DATAFILE_40\n\n" + "\n".join("\t".join(line) for line in lines))
    found = right_or_asked(lambda: read_history(Intake(), [path], None, Conversion(200_000))[0])
    assert found is None or found.days * 86_400 == approx(204 * step, rel=0.03)  # a tick of the rounded clock


@settings(max_examples=60)
@given(
    name=st.sampled_from(["censor", "censored", "status", "runout", "failed", "event", "delta", "flag", "打切り"]),
    one_is_runout=st.booleans(),
    group_once=st.booleans(),
)
def test_any_flag_is_held_against_the_lives(saved, name, one_is_runout, group_once):
    rows = [line.split(",") for line in TESTS.split()]
    text = "".join(
        f"{'' if group_once and i % 5 else 'AB'[i // 5]},{stress},{life},{int((flag == '0') == one_is_runout)}\n"
        for i, (stress, life, flag) in enumerate(rows)
    )
    found = right_or_asked(lambda: read_tests(Intake(), saved(f"series,stress range [MPa],cycles,{name}\n{text}")))
    assert found is None or (found.runouts, found.groups) == ([False] * 7 + [True] * 3, list("AAAAABBBBB"))


PERIODS = {
    "Daily cycles": 1, "Cycles per week": 7, "Annual count": 365.25, "年間繰返し回数": 365.25, "1日あたりの頻度": 1,
    "Cycles (72 h)": 3, "Cycles in 3 days": 3, "頻度(3日間)": 3, "cycles_per_day": 1, "Hourly cycles": 1 / 24,
    "Cycles per truck": None, "Count per lane": None,
}  # fmt: skip


@given(heading=st.sampled_from(list(PERIODS)), days=st.sampled_from([None, 1, 3, 7]))
def test_any_qualifier_of_counts_is_understood_or_asked_about(saved, heading, days):
    path = saved(f"Stress range [MPa],{heading}\n{HISTOGRAM}")
    found = right_or_asked(lambda: read_histogram(Intake(), [path], days, Conversion(200_000))[0])
    assert (found is None and days) or found.days == approx(PERIODS[heading])


@settings(max_examples=60)
@given(
    own=st.sampled_from(["RS (MPa)", "Stress (MPa)", "Transverse stress (MPa)", "残留応力(MPa)"]),
    other=st.sampled_from(
        ["Stress uncertainty (MPa)", "Normal stress (MPa)", "Stress error (MPa)", "± (MPa)", "Stress SD (MPa)", "S33"]
    ),
    is_first=st.booleans(),
    slant=st.sampled_from([0, 1e-15, 0.75]),
    nominal=st.sampled_from([None, 100]),
    random=st.randoms(use_true_random=False),
)
def test_any_order_of_rows_and_columns_gives_the_profile(saved, own, other, is_first, slant, nominal, random):
    points = np.loadtxt(io.StringIO(PROFILE), delimiter=",")
    rows = [(50 + slant * depth / 1.25, -depth / np.hypot(1, slant), stress, 9) for depth, stress in points]
    random.shuffle(rows)
    order = [0, 1, 2, 3] if is_first else [0, 1, 3, 2]
    lines = [["X Location (mm)", "Z Location (mm)", own, other], *rows]
    path = saved("\n".join(",".join(str(line[i]) for i in order) for line in lines))
    kind = "profile" if nominal else "residual"
    found = right_or_asked(lambda: read_points(Intake(), path, nominal, kind, None, ReadOptions()))
    assert found is None or np.column_stack(found) == approx(points)


@pytest.mark.parametrize(
    "variables",
    [
        {"strain": STRAIN, "units": "microstrain", "sample_rate": 0.2, "sample_rate_unit": "kHz"},
        {"strain": STRAIN, "strain_unit": "microstrain", "dt": 0.005},
        {"web": {"strain": STRAIN, "strain_unit": "microstrain", "fs": 200}, "air": {"temp": STRAIN[:9], "fs": 1}},
    ],
)
def test_matlab_rates_have_units_and_structs_of_their_own(command, tmp_path, variables):
    (path := tmp_path / "a.mat").write_bytes(mat(variables))
    found = command(*HISTORY, path, "--table", 1, "--json").json
    assert found["years"] == approx(YEARS, rel=DIGITS) and found["inputs_read"][-1]["column"] == "200 Hz"


@pytest.mark.parametrize(
    ("heading", "days"),
    [("Half-hourly count", 1 / 48), ("Quarter-hourly count", 1 / 96), ("Semi-annual cycles", 365.25 / 2),
     ("Cycles per 10 min", 1 / 144), ("頻度(回/日)", 1)],
)  # fmt: skip
def test_shares_of_a_period(command, saved, heading, days):
    assert command(*LIFE, "--histogram", saved(counted(heading)), "--json").json["years"] == approx(
        8.355 * days, rel=DIGITS
    )


@pytest.mark.parametrize(
    ("text", "times"),
    [
        (counted("Daily cycles (x1000) per lane"), 1e-3),
        (counted("Annual cycles per lane"), 365.25),
        (counted("頻度(回/日/車線)"), 1),
        ("Counts per lane\n" + counted("Cycles/day"), 1),
    ],
)
def test_the_advice_on_a_lane_keeps_the_multiplier_and_the_period(command, saved, text, times):
    found = follow(command, (*LIFE, "--histogram", saved(text)), "--unit .*?'.*?'")
    assert found["years"] == approx(8.355 * times, rel=DIGITS)


@pytest.mark.parametrize("heading", ["Cycles/1000 trucks", "Biweekly cycles"])
def test_other_bases_are_asked_about(command, saved, heading):
    assert "multiplied" in command(*LIFE, "--days", 1, "--histogram", saved(counted(heading))).err


@pytest.mark.parametrize(("days", "years"), [(1, 8.355 / 2), (2, 8.355)])
def test_daily_files_may_be_of_two_lanes_or_of_two_days(command, tmp_path, days, years):
    arguments = [*LIFE]
    for name in "ab":
        (tmp_path / name).write_text(counted("Daily cycles"))
        arguments += ["--histogram", tmp_path / name]
    assert f"--days {days}" in command(*arguments).err
    assert command(*arguments, "--days", days, "--json").json["years"] == approx(years, rel=DIGITS)


def test_a_component_far_below_the_principal_stress_is_asked_about(command, saved):
    text = "Depth [mm],Max principal [MPa],Szz [MPa]\n0,300,60\n1,150,30\n12,90,18\n"
    assert "--column stress=N" in command(*FG, saved(text)).err


def test_flags_in_words_and_a_censor_that_marks_most_tests(saved):
    rows = "200,1e5,{0}\n160,2e5,{0}\n100,1.1e6,{0}\n80,2.1e6,{0}\n60,{2},{1}\n"
    found = read_tests(Intake(), saved("range [MPa],cycles,Crack found\n" + rows.format("Y", "N", 5123400)))
    assert found.runouts == [False] * 4 + [True]
    for heading, flags in (("Censor", (1, 0, 3e5)), ("Checked", ("Y", "N", 5123400))):
        with pytest.raises(weldk.InputError, match="--column failure=3"):
            read_tests(Intake(), saved(f"range [MPa],cycles,{heading}\n" + rows.format(*flags)))


def test_a_whole_front_that_is_taken_for_a_half_is_warned_of(saved):
    read_front(intake := Intake(), saved("across [mm],depth [mm]\n0,1.5\n3,3\n10,4\n17,3\n20,0\n"), ReadOptions())
    assert [note.code for note in intake.notes] == ["front-mirrored"]
