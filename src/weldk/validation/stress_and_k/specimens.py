"""Stress and K of the five gusset specimens."""

import math
from collections.abc import Iterator
from dataclasses import replace

from weldk.analysis.result import CrackResult
from weldk.analysis.run import run
from weldk.case.case import Case, preset
from weldk.core.messages import about, joined, say, with_unit
from weldk.core.types import Progress
from weldk.cracks.keys import Crack
from weldk.display.outcome import Chart, Series
from weldk.fatigue.handbook import REPORT_INCLINATION
from weldk.mesh.settings import MeshSettings
from weldk.validation.check import REPORT, SIDES, Check, Findings, Tolerance
from weldk.validation.published import Row, rows, specimens

_MEASURED_KINK = 30.0  # degrees at 0.5 mm depth, with a deviation of 5.8
# ÷ the report's, on a converged mesh. At normal quality it falls either side of the tolerance.
_CONVERGED_TOE = {"T9L2": 1.040, "T9L4": 1.045}


def stress(progress: Progress) -> Findings:
    at_toe = Tolerance.within(0.04, say("The toe's position is reconstructed, and the stress is steep there."))
    on_average = Tolerance.within(0.02, say("The gusset's height is reconstructed."))
    checks = []
    for name, row in specimens().items():
        ours = run(preset(name), notch=False).stress
        checks.append(
            Check(
                say("{name}: toe factor", name=name),
                ours.toe,
                row["toe_factor"],
                REPORT,
                at_toe,
                _CONVERGED_TOE.get(name),
            )
        )
        average = row["thickness_average_factor"]
        checks.append(
            Check(say("{name}: thickness average", name=name), ours.thickness_average, average, REPORT, on_average)
        )
    return Findings(say("Stress factors"), checks)


def _published_cracks(progress: Progress) -> Iterator[tuple[str, Case, Row, float]]:
    for row in rows("published_k"):
        for sides, column in ((1, "k_fem_one_sided"), (2, "k_fem_two_sided")):
            label = joined((_name(row), SIDES[sides]))
            progress(label)
            crack = Crack(depth=row["depth_mm"], half_length=row["half_length_mm"], sides=sides)
            yield label, preset(row["joint"], crack=crack), row, row[column]


def _name(row: Row) -> str:
    return f"{row['joint']}, a = {row['depth_mm']:g} mm"


def _crack(case: Case, quality: str = "normal") -> CrackResult:
    crack = run(replace(case, mesh=MeshSettings(quality=quality))).crack
    assert crack is not None
    return crack


def published_k(progress: Progress) -> Findings:
    formula = Tolerance.within(0.03, say("The JSSC factors are reconstructed from the report's tables."))
    model = Tolerance(-0.04, 0.08, say("The report's linear bricks and stepped front are likely to give a low K."))
    methods = Tolerance.within(0.02, say("Two independent methods, from 15° to 90°."))
    by_formula = []
    by_model = []
    by_method = []
    overstated = []
    for label, case, row, reference in _published_cracks(progress):
        crack = _crack(case)
        assert crack.k_jssc is not None
        if case.crack and case.crack.sides == 1:
            name = with_unit(say("K by JSSC: {label}", label=_name(row)), "MPa√m")
            by_formula.append(Check(name, crack.k_jssc.deepest, row["k_jssc"], REPORT, formula))
        by_model.append(
            Check(
                with_unit(say("K extrapolated: {label}", label=label), "MPa√m"),
                crack.k_extrapolated.deepest,
                reference,
                REPORT,
                model,
            )
        )
        worst = max((p for p in crack.front if p.angle_deg >= 15), key=lambda p: abs(p.k1_extrapolated / p.k1 - 1))
        name = with_unit(say("Worst point of the two methods: {label}", label=label), "MPa√m")
        by_method.append(Check(name, worst.k1_extrapolated, worst.k1, say("Interaction integral"), methods))
        overstated.append((crack.k_integral.deepest, crack.k_jssc.deepest, reference))
    ours, jssc, theirs = zip(*overstated, strict=True)
    series = [Series("JSSC", ours, jssc, "points"), Series(say("The report's FE"), ours, theirs, "open")]
    series.append(Series("", [min(ours), max(ours)], [min(ours), max(ours)], "guide"))
    chart = Chart(
        "published_k",
        say("K at the deepest point"),
        with_unit(say("K, interaction integral"), "MPa√m"),
        "K [MPa√m]",
        series,
    )
    mean = Check(say("Mean of JSSC K ÷ 3D K"), sum(k / own for own, k, _ in overstated) / len(ours), None, "weldk")
    return Findings(say("K of the published cracks"), [*by_formula, *by_model, *by_method, mean], [chart])


def inclined(progress: Progress) -> Findings:
    checks = []
    for name in ("T9L4", "T25L4", "T40L4"):
        # The coalescing shape at the depth where the lean was measured.
        kink = _crack(preset(name, crack=Crack(depth=0.5, half_length=5))).kink_deg or 0.0
        checks.append(
            Check(with_unit(say("{name}: kink angle at a = 0.5 mm", name=name), "°"), kink, _MEASURED_KINK, REPORT)
        )
    for depth, half_length in ((1.0, 11.1), (4.0, 18.2)):
        crack = Crack(depth=depth, half_length=half_length)
        straight = _crack(preset("T25L4", crack=crack)).k_integral.deepest
        for lean in (REPORT_INCLINATION, _MEASURED_KINK):
            leaning = _crack(preset("T25L4", crack=replace(crack, inclination=lean))).k_integral.deepest
            name = say("T25L4, a = {depth:g} mm: K_I leaning by {lean:g}° ÷ K_I straight", depth=depth, lean=lean)
            checks.append(
                Check(name, leaning / straight, math.cos(math.radians(lean)) ** 2, say("The report's cos² factor"))
            )
    note = say("The measured lean is 30.0° ± 5.8°. Inclined cracks are compared at the same depth below the surface.")
    return Findings(say("Inclined cracks"), checks, notes=[note])


def convergence(progress: Progress) -> Findings:
    case = preset("T25L4", crack=Crack(depth=4, half_length=18.2))
    qualities = ("draft", "normal", "fine")
    results = [run(replace(case, mesh=MeshSettings(quality=quality))) for quality in qualities]
    cracks = [result.crack for result in results if result.crack]
    curves = {
        say("K, interaction integral"): ([c.unknowns for c in cracks], [c.k_integral.deepest for c in cracks]),
        say("K, displacement extrapolation"): (
            [c.unknowns for c in cracks],
            [c.k_extrapolated.deepest for c in cracks],
        ),
        say("Toe factor"): ([r.stress.unknowns for r in results], [r.stress.toe for r in results]),
    }
    series = [Series(label, x, [value / y[-1] for value in y], "both") for label, (x, y) in curves.items()]
    chart = Chart(
        "convergence",
        say("T25L4, a = 4 mm: draft, normal and fine"),
        say("Unknowns"),
        say("÷ the value at fine quality"),
        series,
        "x",
    )
    checks = [
        Check(about("T25L4", label), y[1], y[2], say("Fine quality"), _CONVERGED) for label, (_, y) in curves.items()
    ]
    return Findings(say("Mesh convergence"), checks, [chart])


_CONVERGED = Tolerance.within(0.01, say("The accuracy asked of normal quality."))


def all_convergence(progress: Progress) -> Findings:
    checks = []
    for label, case, _, _ in _published_cracks(progress):
        normal, fine = (_crack(case, quality).k_integral.deepest for quality in ("normal", "fine"))
        checks.append(
            Check(
                with_unit(say("K, deepest: {label}", label=label), "MPa√m"),
                normal,
                fine,
                say("Fine quality"),
                _CONVERGED,
            )
        )
    return Findings(say("Mesh convergence of the twenty cracks"), checks)
