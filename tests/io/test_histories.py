"""Records as loggers write them."""

import re
from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pytest

import weldk
from weldk.io.readers.history import read_history
from weldk.io.readers.stress_unit import Conversion
from weldk.io.tables.columns import Intake
from weldk.io.tables.options import ReadOptions

STRESS = [0, 42, 8, 61, 15, 33, -6, 74, 20, 48, 3, 0]
RANGES = (18, 28, 34, 61, 80)  # counted by hand, from the peak of 74 round to it again
START = datetime(2024, 2, 29, 23, 59, 55)


def rows(form, step=1.0, stress=STRESS):
    def line(i, value):
        return form.format(
            i=i, t=i * step, at=START + timedelta(seconds=i * step), s=value, e=5 * value, ms=i % 10 * 100
        )

    return "\n".join(line(*pair) for pair in enumerate(stress)) + "\n"


def read(*paths, days=None, scale=None, **options):
    intake = Intake(ReadOptions(**options))
    spectrum, bending, _ = read_history(intake, paths, days, Conversion(200_000, scale))
    return spectrum, bending, [note.code for note in intake.notes]


def seconds(spectrum):
    return spectrum.days and spectrum.days * 86_400


GRAPHTEC = """Vendor,GRAPHTEC Corporation
Model,GL7000
Version,Ver1.03
Sampling interval,100ms
Total data points,12
Trigger Point,0
Start time,2024-02-29,23:59:55
AMP settings
CH,Signal name,Input,Range,Filter,Span
CH1,"CH 1",STRAIN,2000uST,Off,1000.0,-1000.0,uST
CH2,"CH 2",TEMP,TC_K,Off,200,0,degC
Data
Number,Date&Time,ms,CH1,CH2,Alarm1-10,AlarmOut
NO.,Time,ms,uST,degC,A1234567890,A1234
"""
CATMAN = """HBM_CATMAN_DATAFILE_40

01.03.2024
10:00
CHANNELS: 3
SEPARATOR: 9
MAXLINES: 12

Time  1 - default sample rate CH=1\tDMS Steg CH=2\tTemperatur CH=3
s\tµm/m\t°C
01.03.2024 10:00:00\t01.03.2024 10:00:00\t01.03.2024 10:00:00
12\t12\t12
Time channel\tMX1615B\tMX1615B
T0 =01.03.24 10:00:00\tT0 =01.03.24 10:00:00\tT0 =01.03.24 10:00:00
dt =20 ms\tdt =20 ms\tdt =20 ms
Sensor: none\tSensor: DMS 120 Ohm\tSensor: Pt100
Gage factor: 0\tGage factor: 2,05\tGage factor: 0

"""
TOKYO_SOKKI = """Model,TMR-311
Title,桁 G1
Date,2024/03/01,10:00:00
Sampling(ms),5
Data Count,12
CH,1,2
Name,ウェブ,変位計
Coefficient,1,0.002
Unit,μ,mm
"""
LABVIEW = """LabVIEW Measurement\t
Writer_Version\t2
Decimal_Separator\t,
X_Columns\tNo
Date\t2024/03/01
Time\t10:00:00,1234567890123456789
***End_of_Header***\t
\t
Channels\t1\t
Samples\t6\t
Date\t2024/03/01\t
Y_Unit_Label\tStrain\t
X_Dimension\tTime\t
X0\t0,0000000000000000E+0\t
Delta_X\t0,500000\t
***End_of_Header***\t\t
"""
TOA5 = (
    '"TOA5","Site","CR6"\n"TIMESTAMP","RECORD","BattV","Strain(1)","Strain_Max"\n'
    '"TS","RN","Volts","uStrain","uStrain"\n"","","Smp","Smp","Max"\n'
)
FORMS = {
    "Graphtec": (GRAPHTEC + rows("{i},{at:%Y/%m/%d %H:%M:%S},{ms},{e:=+7.1f},+ "
    "21.5,LLLLLLLLLL,LLLL", 0.1).replace("+  ", "+ "), 1.1),
    "catman": (CATMAN + rows("{t:.3f}\t{e:.2f}\t21.5\t", 0.02).replace(".", ","), 0.22),
    "Tokyo Sokki": (TOKYO_SOKKI + rows("{i},{e},0.12"), 0.055),
    "LabVIEW": (LABVIEW + "X_Value\tUntitled\tComment\n" + rows("\t{e}E-6"), 5.5),
    "LabVIEW in segments": (
        LABVIEW + "X_Value\tUntitled\tComment\n" + rows("\t{e}E-6", stress=STRESS[:6]) + "\n"
        + LABVIEW.partition("\t\n\t\n")[2] + rows("\t{e}E-6", stress=STRESS[6:]),
        5.5,
    ),
    "TOA5": (TOA5 + re.sub(r'\.?0+",', '",', rows('"{at:%Y-%m-%d %X.%f}",{i},12.6,{e},999', 0.05)), 0.55),
    "a rate in a comment": ("# Sampling rate: 0.2 kHz\n# Unit: microstrain\n" + rows("{e}"), 0.055),
    "a rate and a unit as settings": ("サンプリング周波数(Hz),50\n単位,με\n" + rows("{e}"), 0.22),
    "a unit in the title": ("Stress at G1, in kgf/mm2\n"
    "time [s],G1\n" + rows("{t},{s}", stress=np.divide(STRESS, 9.80665)), 11),
    "date and time apart": ("Date;Time;Stress [N/mm²]\n" + rows("{at:%d.%m.%Y};{at:%H:%M:%S};{s}"), 11),
    "American dates": ("Time,Stress (MPa)\n" + rows("{at:%m/%d/%Y %I:%M:%S %p},{s}"), 11),
    "ISO with a zone": ("time,stress_mpa\n" + rows("{at:%Y-%m-%dT%H:%M:%S}+09:00,{s}"), 11),
    "Japanese dates": ("日時,ひずみ（×10⁻⁶）\n" + rows("{at:%Y年%m月%d日 %H時%M分%S秒},{e}"), 11),
    "the time of day past midnight": ("time,stress [MPa]\n" + rows("{at:%H:%M:%S},{s}"), 11),
    "stamps between spaces": ("Date Time Stress[MPa]\n" + rows("{at:%Y-%m-%d %H:%M:%S} {s}"), 11),
    "stamps coarser than the samples": ("time,stress [MPa]\n" + rows("{at:%Y-%m-%d %H:%M:%S},{s}", 0.25), 2.75),
    "minutes": ("No.,Elapsed time (min),Strain (%)\n" + rows("{i},{t},{e}e-4"), 660),
    "hours in Japanese": ("経過時間(時間),応力(N/mm2)\n" + rows("{t},{s}"), 39_600),
    "a unit among words": ("time_s,StressMPa_1\n" + rows("{t},{s}"), 11),
    "a unit that counts": ("time [s],stress [0.2 MPa]\n" + rows("{t},{e}"), 11),
    "a footer": ("t [ms],σ [MPa]\n" + rows("{t},{s}") + "Max,74\nMin,-6\n", 0.011),
    "a time with no unit": ("time,stress [MPa]\n" + rows("{t},{s}"), None),
}  # fmt: skip


@pytest.mark.parametrize("form", FORMS)
def test_forms_of_a_history(saved, form):
    text, duration = FORMS[form]
    spectrum, _, _ = read(saved(text))
    assert spectrum.ranges == pytest.approx(RANGES) and spectrum.counts == (1,) * 5
    assert seconds(spectrum) == (duration and pytest.approx(duration, rel=1e-5))


def test_stamps_in_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [("日時", "ひずみ(με)"), *((START + timedelta(seconds=i / 2), 5 * s) for i, s in enumerate(STRESS))]:
        book.active.append(row)
    book.save(tmp_path / "log.xlsx")
    spectrum, _, _ = read(tmp_path / "log.xlsx")
    assert spectrum.ranges == pytest.approx(RANGES) and seconds(spectrum) == pytest.approx(5.5)


@pytest.mark.parametrize(
    ("text", "question", "answer"),
    [
        ("time [s],G1 [µε],G2 [µε]\n" + rows("{t},{e},1"), "--column stress=N", {"columns": {"stress": "g1"}}),
        ("time [s],Gauge 1\n" + rows("{t},{e}"), "may be strain", {"units": {"stress": "microstrain"}}),
        ("time [s],load [kN]\n" + rows("{t},{e}"), "--scale in MPa per kN", {"scale": 0.2}),
        ("time [s],CH1 [mV/V]\n" + rows("{t},{e}"), "--scale in MPa per mV/V", {"scale": 0.2}),
        ("time [s],stress [tsi]\n" + rows("{t},{s}"), "'tsi'", {"units": {"stress": "MPa"}}),
        ("time [s],stress [MPa x10]\n" + rows("{t},{s}"), "MPa x10", {"units": {"stress": "MPa"}}),
        ("Stress\nbar\n" + rows("{s}"), "'bar'", {"units": {"stress": "MPa"}}),
        ("time [s],stress/10 [MPa]\n" + rows("{t},{s}"), "×10", {"units": {"stress": "MPa"}}),
        ("time [ticks],stress [MPa]\n" + rows("{t},{s}"), "'ticks'", {"days": 1}),
        ("time [s],stress [ksi]\n" + rows("{t},{s}000"), "would peak", {"units": {"history.stress": "kPa"}}),
        ("Scale factor: 0.2\ntime [s],stress [MPa]\n" + rows("{t},{e}"), "--scale", {"scale": 0.2}),
        ("time,stress [MPa]\n" + rows("{at:%M:%S},{s}", 0.0), "minutes and seconds", {"days": 1}),
        ("time [s],temperature [°C]\n" + rows("{t},{s}"), "--column stress=N", None),
        ("time [s],acceleration\n" + rows("{t},{s}"), "--column stress=N", None),
        ("time [s],channel,stress [MPa]\n" + rows("{t},A,{s}\n{t},B,0"), "several channels", None),
        (rows("{t}", 7), "never turns back", None),
        ("time [s],stress [MPa]\n" + rows("{t},{s}") + rows("{t},{s}"), "runs backwards at line 14", None),
        ("time [s],stress [MPa]\n" + rows("{t},{s}") + "later,90\n", "line 14", None),
    ],
)
def test_doubt_is_a_question_that_an_option_settles(saved, text, question, answer):
    with pytest.raises(weldk.InputError, match=question):
        read(saved(text))
    if answer:
        assert read(saved(text), **answer)[0].ranges == pytest.approx(RANGES)


@pytest.mark.parametrize("repeats", [1, 2000])
@pytest.mark.parametrize(
    "fault", ["NAN", '"NAN"', "", "INF", "OVER", "+++++++", "-7999", "9999.9", "-1000000", "1e+38"]
)
def test_drop_outs_and_overloads(saved, fault, repeats):
    stress = [*STRESS * repeats, fault, *STRESS]
    path = saved("time [s],stress [MPa]\n" + "".join(f"{i},{value}\n" for i, value in enumerate(stress)))
    with pytest.raises(weldk.InputError, match=f"line {12 * repeats + 2} .*--dropouts skip"):
        read(path)
    spectrum, _, codes = read(path, dropouts="skip")
    assert (spectrum.ranges, codes) == (RANGES, ["samples-left-out"])
    assert seconds(spectrum) == pytest.approx(len(stress) - 2)


def test_a_measured_999_is_no_code_and_a_full_scale_reading_is(saved):
    assert read(saved("strain [µε]\n0\n950\n10\n999\n0\n"))[0].ranges == pytest.approx((188, 199.8))
    with pytest.raises(weldk.InputError, match="line 11 has 370"):
        read(saved("CH名称,G1\nレンジ,370\n単位,με\n" + rows("{t},{e}")))


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("stress [MPa]\n" + rows("{s}") + "800\n0\n", "spike"),
        ("stress [MPa]\n" + rows("{s}") + "90\n90\n90\n1\n", "clipped"),
        (TOA5.replace('"Smp","Max', '"Avg","Max') + rows('"{at}",{i},12,{e},0'), "averaged-record"),
        ("Sampling rate,100 Hz\ntime [s],stress [MPa]\n" + rows("{t},{s}"), "rate-differs"),
        ("ID番号,EDX\n校正係数,0.95\n単位,με\n" + rows("{t},{e}"), "coefficient-applied"),
    ],
)
def test_what_may_matter_is_warned_about(saved, text, code):
    assert read(saved(text))[2] == [code]


def test_a_gap_is_not_time_without_traffic(saved):
    times = [*range(6), *range(3600, 3606)]
    spectrum, _, codes = read(
        saved("time [s],stress [MPa]\n" + "".join(f"{t},{s}\n" for t, s in zip(times, STRESS, strict=True)))
    )
    assert (seconds(spectrum), codes) == (pytest.approx(11), ["gaps-left-out"])


@pytest.mark.parametrize(("later", "duration", "codes"), [(0, 11, []), (86_400, 10, ["gaps-left-out"])])
def test_files_of_a_campaign_join_in_the_order_of_time(saved, later, duration, codes):
    lines = [f"{START + timedelta(seconds=i + later * (i > 5))},{s}\n" for i, s in enumerate(STRESS)]
    first, second = (
        saved("time,stress [MPa]\n" + "".join(part), name=name) for name, part in (("b", lines[:6]), ("a", lines[6:]))
    )
    spectrum, _, found = read(second, first)
    assert (spectrum.ranges, seconds(spectrum), found) == (RANGES, pytest.approx(duration), codes)
    with pytest.raises(weldk.InputError, match="overlap"):
        read(first, saved("time,stress [MPa]\n" + "".join(lines[3:9])))


def test_a_pattern_names_a_campaign_and_an_option_one_of_its_files(saved, command, tmp_path):
    saved("time [s],stress [MPa]\n" + rows("{t},{s}"), name="day1.csv")
    saved("time [s],stress\n" + rows("{t},{s}e6"), name="day2.csv")
    flags = ("life", "T25L4", "--quality", "draft", "--history", "day*.csv", "--json", "--unit")
    assert command(*flags, "stress=Pa").status == 2
    service = command(*flags, "day2.csv.stress=Pa").json["case"]["service"]
    assert service == {"ranges": pytest.approx(RANGES), "counts": [2] * 5, "days": pytest.approx(22 / 86_400)}


@pytest.mark.parametrize(("back", "bending"), [(1, 0), (0.5, 0.25), (-1, 1), (-1.4, 1.2), (2, -0.5)])
def test_gauges_on_both_faces_give_tension_and_bending(saved, back, bending):
    path = saved(
        "time [s],表 [µε],裏 [µε]\n" + "".join(f"{i},{5 * s},{5 * s * back + 40}\n" for i, s in enumerate(STRESS))
    )
    with pytest.raises(weldk.InputError, match="--column back=N"):
        read(path)
    (path.parent / "case.toml").write_text(
        f'[joint]\npreset = "T9L4"\n[service]\nhistory = "{path.name}"\nread.columns = {{ stress = 2, back = 3 }}\n'
    )
    with pytest.warns(UserWarning, match="both faces"):
        case = weldk.load_case(path.parent / "case.toml")
    assert case.service.ranges == pytest.approx(RANGES)
    assert case.load.bending / (case.load.tension + case.load.bending) == pytest.approx(bending)


def test_faces_out_of_step_count_all_their_tension(saved):
    tension, bending = np.tile([0, 30, 0, 0], 5), np.tile([0, 0, 0, 30], 5)
    lines = (f"{t + b},{t - b}\n" for t, b in zip(tension, bending, strict=True))
    _, share, codes = read(saved("A [MPa],B [MPa]\n" + "".join(lines)), columns={"stress": "a", "back": "b"})
    assert (1 - share, codes) == (pytest.approx(0.5 ** (1 / 3), abs=1e-4), ["faces-out-of-step"])


@pytest.mark.parametrize("form", ["Graphtec", "catman", "TOA5", "LabVIEW", "stamps between spaces", "Japanese dates"])
def test_long_records_read_like_short_ones(saved, form, monkeypatch):
    monkeypatch.setattr("weldk.io.tables.table._LONG", 1)
    text, duration = FORMS[form]
    monkeypatch.setattr("weldk.io.tables.table._HEAD", text.count("\n") - 7)
    spectrum, _, _ = read(saved(text + "End of record\n"))
    assert spectrum.ranges == pytest.approx(RANGES) and seconds(spectrum) == pytest.approx(duration, rel=1e-5)


@pytest.mark.parametrize("line", ["Gain changed", "# now in ksi", "12,3x", "12,3,5"])
def test_a_line_deep_in_a_long_record_is_not_passed_over(saved, line):
    body = rows("{t},{s}", stress=STRESS * 1000)
    with pytest.raises(weldk.InputError, match="line 12002"):
        read(saved(f"time [s],stress [MPa]\n{body}{line}\n{body}"), days=1)
