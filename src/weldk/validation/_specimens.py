"""Stress and K of the five gusset specimens."""

import math
from collections.abc import Iterator
from dataclasses import replace

from weldk._display import Chart, Series
from weldk._types import Progress
from weldk.geometry._crack import Crack
from weldk.kextract._handbook import REPORT_INCLINATION
from weldk.mesh._recipe import MeshSettings
from weldk.study._case import Case, preset
from weldk.study._result import CrackResult
from weldk.study._run import run
from weldk.validation._check import REPORT, Check, Findings, Tolerance
from weldk.validation._data import Row, rows, specimens

_MEASURED_KINK = 30.0  # degrees at 0.5 mm depth, with a deviation of 5.8


def stress(progress: Progress) -> Findings:
    at_toe = Tolerance.within(0.04, "The toe's position is reconstructed, and the stress is steep there.")
    on_average = Tolerance.within(0.02, "The gusset's height is reconstructed.")
    checks = []
    for name, row in specimens().items():
        ours = run(preset(name), notch=False).stress
        checks.append(Check(f"{name}: toe factor", ours.toe, row["toe_factor"], REPORT, at_toe))
        average = row["thickness_average_factor"]
        checks.append(Check(f"{name}: thickness average", ours.thickness_average, average, REPORT, on_average))
    return Findings("Stress factors", checks)


def _published_cracks(progress: Progress) -> Iterator[tuple[str, Case, Row, float]]:
    for row in rows("published_k"):
        for sides, word in ((1, "one"), (2, "two")):
            label = f"{row['joint']}, a = {row['depth_mm']:g} mm, {word}-sided"
            progress(label)
            crack = Crack(depth=row["depth_mm"], half_length=row["half_length_mm"], sides=sides)
            yield label, preset(row["joint"], crack=crack), row, row[f"k_fem_{word}_sided"]


def _crack(case: Case, quality: str = "normal") -> CrackResult:
    crack = run(replace(case, mesh=MeshSettings(quality=quality))).crack
    assert crack is not None
    return crack


def published_k(progress: Progress) -> Findings:
    formula = Tolerance.within(0.03, "The JSSC factors are reconstructed from the report's tables.")
    model = Tolerance(-0.04, 0.08, "The report's linear bricks and stepped front are likely to give a low K.")
    methods = Tolerance.within(0.02, "Two independent methods, from 15° to 90°.")
    by_formula, by_model, by_method, overstated = [], [], [], []
    for label, case, row, reference in _published_cracks(progress):
        crack = _crack(case)
        assert crack.k_jssc is not None
        if label.endswith("one-sided"):
            name = f"K by JSSC: {label.removesuffix(', one-sided')} [MPa√m]"
            by_formula.append(Check(name, crack.k_jssc.deepest, row["k_jssc"], REPORT, formula))
        by_model.append(
            Check(f"K extrapolated: {label} [MPa√m]", crack.k_extrapolated.deepest, reference, REPORT, model)
        )
        worst = max((p for p in crack.front if p.angle_deg >= 15), key=lambda p: abs(p.k1_extrapolated / p.k1 - 1))
        name = f"Worst point of the two methods: {label} [MPa√m]"
        by_method.append(Check(name, worst.k1_extrapolated, worst.k1, "Interaction integral", methods))
        overstated.append((crack.k_integral.deepest, crack.k_jssc.deepest, reference))
    ours, jssc, theirs = zip(*overstated, strict=True)
    series = [Series("JSSC", ours, jssc, "points"), Series("The report's FE", ours, theirs, "open")]
    series.append(Series("", [min(ours), max(ours)], [min(ours), max(ours)], "guide"))
    chart = Chart("published_k", "K at the deepest point", "K, interaction integral [MPa√m]", "K [MPa√m]", series)
    mean = Check("Mean of JSSC K ÷ 3D K", sum(k / own for own, k, _ in overstated) / len(ours), None, "weldk")
    return Findings("K of the published cracks", [*by_formula, *by_model, *by_method, mean], [chart])


def inclined(progress: Progress) -> Findings:
    checks = []
    for name in ("T9L4", "T25L4", "T40L4"):
        # The coalescing shape at the depth where the lean was measured.
        kink = _crack(preset(name, crack=Crack(depth=0.5, half_length=5))).kink_deg or 0.0
        checks.append(Check(f"{name}: kink angle at a = 0.5 mm [°]", kink, _MEASURED_KINK, REPORT))
    for depth, half_length in ((1.0, 11.1), (4.0, 18.2)):
        crack = Crack(depth=depth, half_length=half_length)
        straight = _crack(preset("T25L4", crack=crack)).k_integral.deepest
        for lean in (REPORT_INCLINATION, _MEASURED_KINK):
            leaning = _crack(preset("T25L4", crack=replace(crack, inclination=lean))).k_integral.deepest
            name = f"T25L4, a = {depth:g} mm: K_I leaning by {lean:g}° ÷ K_I straight"
            checks.append(
                Check(name, leaning / straight, math.cos(math.radians(lean)) ** 2, "The report's cos² factor")
            )
    note = "The measured lean is 30.0° ± 5.8°. Inclined cracks are compared at the same depth below the surface."
    return Findings("Inclined cracks", checks, notes=[note])


def convergence(progress: Progress) -> Findings:
    case, qualities = preset("T25L4", crack=Crack(depth=4, half_length=18.2)), ("draft", "normal", "fine")
    results = [run(replace(case, mesh=MeshSettings(quality=quality))) for quality in qualities]
    cracks = [result.crack for result in results if result.crack]
    curves = {
        "K, interaction integral": ([c.unknowns for c in cracks], [c.k_integral.deepest for c in cracks]),
        "K, displacement extrapolation": ([c.unknowns for c in cracks], [c.k_extrapolated.deepest for c in cracks]),
        "Toe factor": ([r.stress.unknowns for r in results], [r.stress.toe for r in results]),
    }
    series = [Series(label, x, [value / y[-1] for value in y], "both") for label, (x, y) in curves.items()]
    chart = Chart(
        "convergence", "T25L4, a = 4 mm: draft, normal and fine", "Unknowns", "÷ the value at fine quality", series, "x"
    )
    checks = [Check(f"T25L4: {label}", y[1], y[2], "Fine quality", _CONVERGED) for label, (_, y) in curves.items()]
    return Findings("Mesh convergence", checks, [chart])


_CONVERGED = Tolerance.within(0.01, "The accuracy asked of normal quality.")


def all_convergence(progress: Progress) -> Findings:
    checks = []
    for label, case, _, _ in _published_cracks(progress):
        normal, fine = (_crack(case, quality).k_integral.deepest for quality in ("normal", "fine"))
        checks.append(Check(f"K, deepest: {label} [MPa√m]", normal, fine, "Fine quality", _CONVERGED))
    return Findings("Mesh convergence of the twenty cracks", checks)
