"""Known data, written in random mixes of forms, units and languages, is read rightly or refused for a named cause."""

import math
import random
from datetime import datetime, timedelta

import numpy as np
import pytest

import weldk
from weldk.io.readers.histogram import read_histogram
from weldk.io.readers.history import read_history
from weldk.io.readers.profile import read_profile
from weldk.io.readers.sn_data import read_tests
from weldk.io.readers.stress_unit import Conversion
from weldk.io.tables.columns import Intake

DRAWS, MOST_REFUSED = 300, 0.05
STEEL = Conversion(200_000)
# In MPa, mm and s. The last of each is one that weldk does not know, and is drawn rarely.
STRESSES = {
    "MPa": 1,
    "N/mm2": 1,
    "N/mm²": 1,
    "N/㎜2": 1,
    "ksi": 6.894757,
    "kPa": 1e-3,
    "kgf/cm2": 0.0980665,
    "tsi": 15.44,
}
STRAINS = {"με": 0.2, "µm/m": 0.2, "microstrain": 0.2, "ue": 0.2, "×10^-6": 0.2, "mm/m": 200, "%": 2000, "nε": 2e-4}
TIMES = {"s": 1, "sec": 1, "ms": 1e-3, "min": 60, "h": 3600, "秒": 1, "days": 86_400, "jiffy": 0.01}
LENGTHS = {"mm": 1, "m": 1000, "cm": 10, "in": 25.4, "µm": 1e-3, "mil": 0.0254}
STAMPS = [
    "%Y-%m-%d %H:%M:%S.%f",
    "%Y/%m/%d %H:%M:%S.%f",
    "%d.%m.%Y %H:%M:%S.%f",
    "%Y-%m-%dT%H:%M:%S.%fZ",
    "%H:%M:%S.%f",
]


def some_unit(draw, units):
    *known, unknown = units
    name = unknown if draw.random() < 0.01 else draw.choice(known)
    return name, units[name]


def write(draw, path, columns, above=()):
    """`columns` are (name, unit, cells)."""
    delimiter, decimal = draw.choice([(",", "."), (",", "."), (";", ","), ("\t", "."), ("\t", ","), ("   ", ".")])
    if draw.random() < 0.3:
        columns = [(draw.choice(["No.", "番号", "Index"]), "", range(1, len(columns[0][2]) + 1)), *columns]
    style = draw.choice(["{} [{}]", "{}({})", "{} ({})", "{}（{}）", "row", "row"])
    if style == "row" and delimiter != "   ":
        header = [[name for name, _, _ in columns], [unit for _, unit, _ in columns]]
    else:
        header = [[style.replace("row", "{} [{}]").format(name, unit) if unit else name for name, unit, _ in columns]]

    def text(cell):
        written = f"{cell:.9g}" if isinstance(cell, float) else str(cell)
        return written if ":" in written else written.replace(".", decimal)

    quote = draw.choice(["{}", "{}", '"{}"']) if delimiter != "   " else "{}"
    lines = [delimiter.join(map(quote.format, row)) for row in header]
    lines += [delimiter.join(map(text, row)) for row in zip(*(cells for _, _, cells in columns), strict=True)]
    title = draw.choice([[], [], ["Bridge 12 north girder", ""], ["# exported 2026-01-05"], ["第3径間 計測結果"]])
    whole = draw.choice(["\n", "\r\n"]).join([*title, *(line.replace("|", delimiter) for line in above), *lines, ""])
    try:
        path.write_bytes(whole.encode(draw.choice(["utf-8", "utf-8-sig", "utf-16", "cp932", "cp1252"])))
    except UnicodeError:
        path.write_bytes(whole.encode())


def signal(draw, values, stress_names, strain_names):
    is_strain = bool(strain_names) and draw.random() < 0.5
    unit, factor = some_unit(draw, STRAINS if is_strain else STRESSES)
    return draw.choice(strain_names if is_strain else stress_names), unit, [value / factor for value in values]


def history(draw, path):
    stress, step = [draw.uniform(-60, 90) for _ in range(draw.randint(8, 40))], draw.choice([0.01, 0.25, 2.0])
    times, above = [i * step for i in range(len(stress))], []
    columns = [signal(draw, stress, ["Stress", "応力", "Spannung", "σ", "CH1"], ["Strain", "ひずみ", "Dehnung", "ε"])]
    if draw.random() < 0.3:
        columns.insert(draw.randint(0, 1), (draw.choice(["Temp", "温度"]), "°C", [20 + draw.random() for _ in times]))
    if (clock := draw.random()) < 0.4:
        unit, factor = some_unit(draw, TIMES)
        columns.insert(0, (draw.choice(["Time", "時間", "Zeit", "t"]), unit, [time / factor for time in times]))
    elif clock < 0.8:
        start, form = datetime(2024, draw.randint(1, 12), draw.randint(1, 28), 23, 59, 50), draw.choice(STAMPS)
        columns.insert(
            0, (draw.choice(["Timestamp", "日時"]), "", [f"{start + timedelta(seconds=t):{form}}" for t in times])
        )
    else:
        above = [
            draw.choice(
                [f"Sampling rate|{1 / step:g} Hz", f"サンプリング周波数(Hz)|{1 / step:g}", f"# dt = {step * 1000:g} ms"]
            )
        ]
    write(draw, path, columns, above)
    found, clean = read_history(Intake(), [path], None, STEEL)[0], weldk.Spectrum.from_history(stress)
    return [*found.ranges, *found.counts, found.days], [*clean.ranges, *clean.counts, times[-1] / 86_400]


def histogram(draw, path):
    width, counts = draw.choice([4.0, 5.0, 10.0]), [draw.randint(1, 900) for _ in range(draw.randint(4, 9))]
    edges = width * np.arange(len(counts) + 1)
    name, unit, scaled = signal(
        draw, edges.tolist(), ["Stress range", "応力範囲", "Δσ"], ["Strain range", "ひずみ範囲"]
    )
    lows, highs = scaled[:-1], scaled[1:]
    middles, dash = (
        [(low + high) / 2 for low, high in zip(lows, highs, strict=True)],
        draw.choice(["-", "~", "～", " to "]),
    )
    ranges = draw.choice(
        [
            [(name, unit, middles)],
            [
                (
                    name.replace("range", "amplitude").replace("範囲", "振幅").replace("Δσ", "σa"),
                    unit,
                    [m / 2 for m in middles],
                )
            ],
            [(f"{name} from", unit, lows), ("to", unit, highs)],
            [("下限", unit if unit != "%" else "%strain", lows), ("上限", unit if unit != "%" else "%strain", highs)],
            [(name, unit, [f"{low:.9g}{dash}{high:.9g}" for low, high in zip(lows, highs, strict=True)])],
        ]
    )
    counted = draw.choice(
        [
            (draw.choice(["Count", "頻度", "Anzahl", "n", "Cycles"]), "", counts),
            (draw.choice(["Half cycles", "半サイクル数"]), "", [2 * count for count in counts]),
            (draw.choice(["Cumulative cycles", "累積頻度"]), "", np.cumsum(counts[::-1])[::-1].tolist()),
            ("Cumulative count", "", np.cumsum(counts).tolist()),
            ("Count", "x10^3", [count / 1000 for count in counts]),
        ]
    )
    write(draw, path, [*ranges, counted])
    found = read_histogram(Intake(), [path], 1, STEEL)[0]
    return [*found.ranges, *found.counts, *found.upper_ranges], [*(edges[1:] - width / 2), *counts, *edges[1:]]


def sn_data(draw, path):
    ranges = [float(draw.randint(50, 250)) for _ in range(draw.randint(4, 9))]
    runouts = [stress < 80 for stress in ranges]
    lives = [1e7 if stress < 80 else float(round(2e12 / stress**3 * draw.uniform(0.5, 1.2))) for stress in ranges]
    stresses = draw.choice(
        [
            [signal(draw, ranges, ["Stress range", "応力範囲", "Δσ", "Schwingbreite", "S"], [])],
            [signal(draw, [s / 2 for s in ranges], ["Stress amplitude", "応力振幅", "σa", "Sa"], [])],
            [
                signal(draw, [s / 0.9 for s in ranges], ["Max stress", "最大応力", "σmax"], []),
                ("R", "", [0.1] * len(lives)),
            ],
            [
                signal(draw, [s + 20 for s in ranges], ["σmax"], []),
                signal(draw, [20.0] * len(lives), ["σmin", "最小応力"], []),
            ],
        ]
    )
    name, unit, write_life = draw.choice(
        [
            (draw.choice(["Cycles", "N", "Nf", "繰返し回数", "Lastspiele"]), "", lambda n: n),
            ("N", draw.choice(["x10^3", "×10³", "1e3", "kcycles", "千回"]), lambda n: n / 1e3),
            ("繰返し数", draw.choice(["万回", "×10⁴"]), lambda n: n / 1e4),
            (draw.choice(["log N", "log10 cycles"]), "", math.log10),
        ]
    )
    cells, marks = [write_life(life) for life in lives], []
    if draw.random() < 0.3:
        cells = [f">{cell:.0f}" if is_runout else cell for cell, is_runout in zip(cells, runouts, strict=True)]
    else:
        heading, *words = draw.choice(
            [("Result", "Failure", "RunOut"), ("備考", "破断", "未破断"), ("runout", "0", "1"), ("Failed", "yes", "no")]
        )
        marks = [(heading, "", [words[is_runout] for is_runout in runouts])]
    write(draw, path, [*stresses, (name, unit, cells), *marks])
    found = read_tests(Intake(), path)
    return [*found.stress_range, *found.cycles, *found.runouts], [*ranges, *lives, *runouts]


def profile(draw, path):
    depths = [0.0, *sorted(draw.uniform(0.1, 20) for _ in range(draw.randint(3, 9)))]
    stress = [90 + 200 * math.exp(-depth) for depth in depths]
    unit, factor = some_unit(draw, LENGTHS)
    sign = draw.choice([1, 1, -1])
    columns = [
        (draw.choice(["Depth", "深さ", "Tiefe", "Distance", "z"]), unit, [sign * depth / factor for depth in depths])
    ]
    columns.append(signal(draw, stress, ["Stress", "応力", "S11", "σxx", "Normal Stress"], []))
    if draw.random() < 0.5:
        columns.append(
            signal(draw, [0.85 * s for s in stress], ["Mises stress", "ミーゼス応力", "S12", "Equivalent Stress"], [])
        )
    draw.shuffle(columns)
    write(draw, path, columns)
    found = read_profile(Intake(), path, 100)
    return [*found.distance, *(100 * found.stress)], [*depths, *stress]


@pytest.mark.parametrize("kind", [history, histogram, sn_data, profile])
def test_the_result_is_the_clean_one_or_a_refusal_that_names_its_remedy(kind, tmp_path):
    path, refusals = tmp_path / "mix.txt", []
    for seed in range(DRAWS):
        try:
            found, clean = kind(random.Random(seed), path)
        except weldk.InputError as error:
            refusals.append(f"{seed}: {error}")
        else:
            assert found == pytest.approx(clean, rel=1e-5), seed  # nine digits were written, and stamps hold a µs
    print(f"{kind.__name__}: {len(refusals)} of {DRAWS} refused", *refusals, sep="\n")
    assert [refusal for refusal in refusals if "--" not in refusal] == []
    assert len(refusals) <= MOST_REFUSED * DRAWS
