"""Fatigue lives and S-N lines against the report's."""

from dataclasses import replace

import numpy as np

from weldk.case.case import Case, preset
from weldk.case.growth_settings import Growth
from weldk.case.loading import Load
from weldk.core.messages import about, say, with_unit
from weldk.core.types import Progress
from weldk.cracks.keys import Crack
from weldk.cracks.surface.surface_state import INITIATION_DEPTH
from weldk.display.outcome import Chart, Series
from weldk.fatigue.classes import strength_at
from weldk.fatigue.sn import fit_sn
from weldk.fatigue.spectrum import Spectrum
from weldk.growth.integration import grow
from weldk.growth.life import life
from weldk.growth.limits import constant_rate, growth_limits
from weldk.growth.loads import loading_of
from weldk.growth.sources.fem import SPACING, FemK
from weldk.validation.check import REPORT, SIDES, Check, Findings, Tolerance
from weldk.validation.published import Row, rows, specimens

_COALESCING = Growth(shape="coalescing")
_ASPECTS = (0.1, 0.25, 0.5, 0.75, 1.0)
_STARTING_RATIOS = {0.15: (0.59, 0.80, 0.94, 1.04, 1.12), 0.2: (0.58, 0.74, 0.86, 0.93, 0.98)}
_INITIATION_STRENGTHS = {"T9L2": 73.9, "T9L4": 67.9, "T9L8": 65.6, "T25L4": 52.0, "T40L4": 50.6}  # MPa at 2e5 cycles
_SIZE_EFFECT = {250: (0.93, 0.94), 500: (0.81, 0.83), 1000: (0.74, 0.77)}


def _cycles(test: Row, growth: Growth, crack: Crack | None = None) -> float:
    case = preset(test["joint"], crack=crack, load=Load(tension=test["stress_range_mpa"]))
    return life(replace(case, growth=growth)).cycles or np.inf


def through_cracks(progress: Progress) -> Findings:
    tolerance = Tolerance.within(0.03, say("1 % in the averaged Fg is 3 % in life."))
    checks = {}
    for test in rows("fatigue_tests"):
        lengths = specimens()[test["joint"]]
        crack = Crack(half_length=lengths["length_at_through_mm"] / 2, through=True)
        cycles = _cycles(test, Growth(final_half_length=lengths["length_at_yield_mm"] / 2), crack)
        name = with_unit(
            say("{joint} at {stress:g} MPa", joint=test["joint"], stress=test["stress_range_mpa"]),
            say("cycles"),
        )
        checks[name] = Check(name, cycles, test["n_f"] - test["n_te"], REPORT, tolerance)
    return Findings(say("Through-crack lives"), list(checks.values()))


def sn_lines(progress: Progress) -> Findings:
    checks = []
    series = list[Series]()
    for line in rows("published_sn"):
        tests = [test for test in rows("fatigue_tests") if test["joint"] == line["joint"]]
        ranges = [test["stress_range_mpa"] for test in tests]
        cycles = [test[line["life"]] for test in tests]
        ours = fit_sn(ranges, cycles).pooled
        label = f"{line['joint']}, {line['life']}"
        for name, value, key, digit in (
            (say("slope"), ours.slope, "slope_m", 0.01),
            (say("intercept"), ours.intercept, "intercept_c", 0.01),
            (with_unit(say("strength at 2e6"), "MPa"), ours.strength_2e6, "strength_2e6_mpa", 0.1),
        ):
            printed = Tolerance.within(digit / 2, say("Half of the last printed digit."), True)
            checks.append(Check(about(label, name), value, line[key], REPORT, printed))
        if line["life"] == "n_f":
            ends = [min(cycles), max(cycles)]
            colour = len(series) // 2
            series.append(Series(line["joint"], cycles, ranges, "open", colour))
            series.append(Series("", ends, [ours.strength(end) for end in ends], "line", colour))
    return Findings(
        say("S-N lines"),
        checks,
        [Chart("sn_lines", say("The 45 tests"), say("Cycles"), with_unit(say("Stress range"), "MPa"), series, "xy")],
    )


def growth_studies(progress: Progress) -> Findings:
    tests = rows("fatigue_tests")
    shares = [_cycles(test, _COALESCING) / test["n_te"] for test in tests]
    near = Tolerance.within(0.03, say("The weld's dimensions and the Fg factors are reconstructed."), True)
    checks = [
        Check(say("Coalescing rule ÷ n_te, least"), min(shares), 0.27, REPORT, near),
        Check(say("Coalescing rule ÷ n_te, greatest"), max(shares), 0.69, REPORT, near),
    ]
    series = []
    for colour, (depth, published) in enumerate(_STARTING_RATIOS.items()):
        starts = [Crack(depth=depth, half_length=depth / aspect) for aspect in _ASPECTS]
        means = [float(np.mean([_cycles(t, Growth(), start) / t["n_te"] for t in tests])) for start in starts]
        for aspect, mean, theirs in zip(_ASPECTS, means, published, strict=True):
            name = say("Life from a = {depth:g} mm, a/b = {aspect:g}, ÷ that for a/b = 1", depth=depth, aspect=aspect)
            if aspect < 1:
                checks.append(Check(name, mean / means[-1], theirs / published[-1], REPORT))
        series.append(Series(say("weldk ÷ n_te, {depth:g} mm", depth=depth), _ASPECTS, means, "both", colour))
        series.append(Series(say("The report, {depth:g} mm", depth=depth), _ASPECTS, published, "dashed", colour))
    for joint, measured in _INITIATION_STRENGTHS.items():
        checks.append(
            Check(
                with_unit(say("{name}: initiation strength at 2e5 cycles", name=joint), "MPa"),
                _initiation(joint),
                measured,
                REPORT,
            )
        )
    chart = Chart(
        "starting_cracks",
        say("Starting cracks"),
        say("a/b at the start"),
        say("Mean calculated ÷ measured life"),
        series,
    )
    note = say(
        "The lives behind the report's study of starting cracks are not available, so only the trend compares. "
        "Initiation is calculated by the coalescing rule, from 0.1 to 0.36 mm."
    )
    return Findings(say("The report's growth studies"), checks, [chart], [note])


def _initiation(name: str) -> float:
    case = replace(preset(name), growth=replace(_COALESCING, final_depth=INITIATION_DEPTH))
    return strength_at(lambda stress: life(replace(case, load=Load(tension=stress))).cycles, 2e5) or np.nan


def _strength(case: Case) -> float:
    return life(replace(case, growth=_COALESCING), strength=True).strength_2e6 or np.nan


def size_effect(progress: Progress) -> Findings:
    baseline = _strength(preset("T25L4"))
    checks = []
    for width, (low, high) in _SIZE_EFFECT.items():
        tolerance = Tolerance.within((high - low) / 2 + 0.03, say("The report's range, widened by 0.03."), True)
        for name in ("T9L4", "T25L4", "T40L4"):
            for length in (1200, 2000):
                case = preset(name)
                case = replace(case, joint=replace(case.joint, plate_width=width, gusset_length=length))
                label = say(
                    "t = {thickness:g}, W = {width}, gusset {length} mm: strength ÷ T25L4's",
                    thickness=case.joint.plate_thickness,
                    width=width,
                    length=length,
                )
                progress(label)
                reference = (None, "weldk") if name == "T40L4" else ((low + high) / 2, REPORT, tolerance)
                checks.append(Check(label, _strength(case) / baseline, *reference))
    return Findings(say("Size effect"), checks)


def fem_life(progress: Progress) -> Findings:
    checks = []
    tolerance = Tolerance.within(0.03, say("The accuracy asked of the interpolation."))
    for name, sides in (("T25L4", 2), ("T25L4", 1), ("T9L4", 1)):
        case = replace(preset(name, crack=Crack(depth=0.2, half_length=0.8, sides=sides)), growth=Growth(method="fem"))
        rate = constant_rate(case.law, case.load.tension)
        limits = growth_limits(case, loading_of(case))
        found = []
        for spacing in (SPACING, SPACING / 2.4):
            k = FemK(case, loading_of(case), None, progress)
            k.prepare(Spectrum(ranges=[case.load.tension], counts=[1]), [limits], spacing)
            found.append((k.solves, grow(k, rate, limits).life or np.inf))
        (few, ours), (many, finer) = found
        label = with_unit(
            say(
                "{name}, {sides}: life by {few} solves against {many}",
                name=name,
                sides=SIDES[sides],
                few=few,
                many=many,
            ),
            say("cycles"),
        )
        checks.append(Check(label, ours, finer, "weldk", tolerance))
    return Findings(say("Interpolation of the 3D K"), checks)
