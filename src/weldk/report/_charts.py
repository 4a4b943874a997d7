"""The charts of each kind of result."""

import math
from collections import defaultdict
from functools import singledispatch

import numpy as np

from weldk._display import Chart, Outcome, Series
from weldk._messages import joined as joined_words
from weldk._messages import say, with_unit
from weldk.fatigue._classes import CLASS_SLOPE, JSSC_CLASSES, REFERENCE_CYCLES
from weldk.fatigue._sn import SnFit
from weldk.fatigue._spectrum import Spectrum, origin_of, years_of
from weldk.kextract._fg import standard_sizes
from weldk.lowcycle._cumulative import CumulativeStrain
from weldk.lowcycle._run import LowCycleResult
from weldk.report._labels import in_words
from weldk.report._language import Verbatim
from weldk.study._life_result import Life
from weldk.study._profile_k import ProfileFg
from weldk.study._result import Result
from weldk.study._sweep import Sweep
from weldk.study._table import FgTable
from weldk.tubular._run import TubularResult
from weldk.validation._result import Validation

_TIME_UNITS = (("d", 86_400), ("h", 3600), ("min", 60), ("s", 1))
_K, _RELATIVE = "K [MPa√m]", "Axial stress ÷ nominal"


@singledispatch
def charts_of(outcome: Outcome) -> list[Chart]:
    return []


@charts_of.register
def _run(result: Result) -> list[Chart]:
    fg, profiles = result.fg, result.profiles
    named = {
        "Down the thickness": profiles.depth,
        "Across, on the surface": profiles.surface,
        "Across, averaged": profiles.averaged,
    }
    stresses = [Series(name, profile.distance, profile.stress) for name, profile in named.items() if profile]
    factors = [
        Series("Deepest point, against a", fg.depth_mm, fg.deepest),
        Series("Surface point, against b", fg.half_length_mm, fg.surface),
        Series("Through crack, against b", fg.half_length_mm, fg.through),
    ]
    charts = [
        Chart("stress", "Stress in the crack's plane", "Distance from the toe's centre [mm]", _RELATIVE, stresses),
        Chart("fg", "Stress-gradient factor", "Crack size [mm]", "Fg", factors, "x"),
    ]
    crack, front = result.crack, result._front_k
    if crack is None or front is None:
        return charts
    angles, fit = front.degrees, front.extrapolation
    along = [Series(name, angles, front.k[:, mode]) for mode, name in enumerate(("K_I", "K_II", "K_III"))]
    along.append(Series("K_I, extrapolated", angles, fit.k, "open", 0))
    for name, pair, colour in (("JSSC", crack.k_jssc, 3), ("Newman-Raju, flat plate", crack.k_newman_raju, 4)):
        along += [Series(name, [0, 90], [pair.surface, pair.deepest], "points", colour)] if pair else []
    paths = []
    for colour, station in enumerate((front.deepest, front.deepest // 2, 0)):
        distance, k = fit.distance[station], fit.k[station]
        paths.append(Series(f"{angles[station]:g}°", distance, fit.apparent[station], "open", colour))
        paths.append(Series("", distance, fit.fitted[station], "line", colour))
        paths.append(Series("", [0, distance[-1]], [k, k + fit.slope[station] * distance[-1]], "dashed", colour))
    return [
        *charts,
        Chart("k_front", "K along the front", "Parametric angle [°], 0 at the surface", _K, along),
        Chart(
            "extrapolation",
            "Extrapolation: the fit, and its limit (dashed)",
            "Distance behind the front [mm]",
            "Apparent K [MPa√m]",
            paths,
        ),
    ]


@charts_of.register
def _life(result: Life) -> list[Chart]:
    history, thickness = result.history, result.case.joint.plate_thickness
    cycles, along = [point.cycles for point in history], say("Cycles")
    if (service := result.case.service) and service.days:
        cycles, along = [years_of(service, count) or 0.0 for count in cycles], say("Years")

    def against_cycles(**named: str) -> list[Series]:
        return [
            Series(label, cycles, [getattr(p, key) for p in history], "line" if cycles[-1] else "points")
            for key, label in named.items()
        ]

    turn, fronts = np.linspace(0, math.pi, 91), []
    for index in np.unique(np.searchsorted(cycles, np.linspace(0, cycles[-1], 11)).clip(max=len(cycles) - 1)):
        a, b = history[index].depth_mm, history[index].half_length_mm
        x, y = ([-b, -b, b, b], [0, -thickness, -thickness, 0]) if a is None else (b * np.cos(turn), -a * np.sin(turn))
        fronts.append(Series("", x, y, "line", int(a is None)))
    reach = 1.1 * history[-1].half_length_mm
    fronts += [Series("", [-reach, reach], [level, level], "guide") for level in (0, -thickness)]
    return [
        Chart(
            "growth",
            "Crack size",
            along,
            "Size [mm]",
            against_cycles(depth_mm="Depth a", half_length_mm="Half-length b"),
        ),
        Chart("growth_k", "Range of K", along, "ΔK [MPa√m]", against_cycles(k_deepest="Deepest", k_surface="Surface")),
        Chart(
            "fronts",
            "Fronts at about each tenth of the life",
            "Across the width [mm]",
            "Height [mm]",
            fronts,
            equal_axes=True,
        ),
        *_service(result.case.service),
    ]


def _service(spectrum: Spectrum | None) -> list[Chart]:
    """The record as it was read, and its counted cycles."""
    if spectrum is None:
        return []
    charts, origin = [], origin_of(spectrum)
    if origin is not None and origin.outline is not None:
        place, stress = origin.outline.T
        unit, seconds = next((pair for pair in _TIME_UNITS if place[-1] > 3 * pair[1]), _TIME_UNITS[-1])
        along = with_unit(say("Measured time"), unit) if origin.is_timed else say("Sample")
        record = Series("", place / seconds if origin.is_timed else place, stress)
        charts.append(Chart("record", say("The record, as read"), along, with_unit(say("Stress"), "MPa"), [record]))
    exceeding = np.cumsum(spectrum.counts[::-1])
    # Each range holds from the count of the larger ones up to its own.
    steps = np.column_stack([np.append(min(exceeding[0], 1) / 2, exceeding[:-1]), exceeding]).ravel()
    series = [Series(say("As used"), steps, np.repeat(spectrum.ranges[::-1], 2))]
    if spectrum.upper_ranges:
        series.append(Series(say("Upper edges"), steps, np.repeat(spectrum.upper_ranges[::-1], 2), "dashed"))
    x_label, y_label = say("Cycles of at least this range"), with_unit(say("Stress range"), "MPa")
    return [*charts, Chart("spectrum", say("The counted spectrum"), x_label, y_label, series, "x")]


@charts_of.register
def _sn(fit: SnFit) -> list[Chart]:
    groups, ranges, cycles, runouts = (np.array(column) for column in zip(*fit._tests.rows, strict=True))
    ends, series = np.array([cycles.min() / 2, cycles.max() * 2]), []
    for name, strength in JSSC_CLASSES.items():
        series.append(Series(name, ends, strength * (REFERENCE_CYCLES / ends) ** (1 / CLASS_SLOPE), "guide"))
    lines = {line.group: line for line in fit.groups or (fit.pooled,)}
    for colour, group in enumerate(dict.fromkeys(groups.tolist())):
        failed, survived = (groups == group) & ~runouts, (groups == group) & runouts
        series.append(Series(Verbatim(group), cycles[failed], ranges[failed], "points", colour))
        series.append(Series("", cycles[survived], ranges[survived], "open", colour))
        if line := lines.get(group):
            series.append(Series("", ends, [line.strength(end) for end in ends], "line", colour))
    pooled = fit.pooled
    for label, edge in (("Band of all tests", pooled.lower_strength_2e6), ("", pooled.upper_strength_2e6)):
        band = [pooled.strength(end) * (edge or math.nan) / pooled.strength_2e6 for end in ends]
        series.append(Series(label, ends, band, "dashed", 6))
    return [Chart("sn", "Tests (open: run-outs) and JSSC classes", "Cycles", "Stress range [MPa]", series, "xy")]


@charts_of.register
def _validation(result: Validation) -> list[Chart]:
    return [chart for findings in result._findings.values() for chart in findings.charts]


@charts_of.register
def _profile(result: ProfileFg) -> list[Chart]:
    profile = result.profiles.depth
    assert profile is not None
    sizes = standard_sizes(profile.distance[-1] * (1 - 1e-5))
    series = [
        Series("Stress ÷ nominal", profile.distance, profile.stress, "both"),
        Series("Fg", sizes, profile._fg(sizes)),
    ]
    return [Chart("fg", "Stress-gradient factor", "Depth [mm]", "÷ nominal", series)]


@charts_of.register
def _sweep(result: Sweep) -> list[Chart]:
    rows, charts = [row for row in result.rows[result._study.baseline :] if row["status"] == "ok"], []
    varying = [name for name in result.parameters if name != "name" and len({str(row[name]) for row in rows}) > 1]
    for parameter in varying:
        others = [name for name in varying if name != parameter]
        groups = defaultdict(list)
        for row in rows:
            groups[
                joined_words(say("{name} = {value}", name=in_words(name), value=row[name]) for name in others)
            ].append(row)
        numeric = all(isinstance(row[parameter], int | float) for row in rows)
        joined = numeric and not result._study.scatter and len(groups) <= min(12, len(rows) / 2)
        for output in result.outputs:
            series = []
            for label, members in groups.items() if joined else [("", rows)]:
                members = sorted(members, key=lambda row: row[parameter]) if joined else members
                x = [row[parameter] if numeric else str(row[parameter]) for row in members]
                series.append(Series(label, x, [row[output] for row in members], "both" if joined else "open"))
            in_report = output in result._main_outputs()
            charts.append(
                Chart(
                    f"plots/{output}__{parameter}",
                    "",
                    in_words(parameter),
                    in_words(output),
                    series,
                    in_report=in_report,
                )
            )
    return charts


@charts_of.register
def _table(table: FgTable) -> list[Chart]:
    charts = []
    for point, title, size in (
        ("deepest", "Deepest point", "a"),
        ("surface", "Surface point", "b"),
        ("through", "Through crack", "b"),
    ):
        series = [
            Series(Verbatim(name), curves[point].sizes, curves[point].values) for name, curves in table._joints.values()
        ]
        charts.append(Chart(f"fg_{point}", title, f"{size} [mm]", "Fg", series, "x"))
    groups = defaultdict(list)
    for row in table.true_k:
        groups[f"{row['name']}, a/b = {row['depth_mm'] / row['half_length_mm']:.2g}"].append(row)
    for key, label in (("fg_needed_deepest", "Fg that gives the 3D K"), ("mk_deepest", "Mk")) if groups else ():
        series = [
            Series(Verbatim(name), [r["depth_mm"] for r in rows], [r[key] for r in rows], "both")
            for name, rows in groups.items()
        ]
        charts.append(Chart(key, "Deepest point", "a [mm]", label, series, "x"))
    return charts


@charts_of.register
def _tubular(result: TubularResult) -> list[Chart]:
    if result.fem is None:
        return _service(result.case.service)
    series, angles = [], result.fem.angle_deg
    for colour, member in enumerate(("chord", "brace")):
        series.append(Series(f"{member}, stress", angles, result.fem.around[member], "line", colour))
        series.append(Series(f"{member}, strain", angles, result.fem.around[f"{member}_strain"], "dashed", colour))
        places = result.efthymiou.places if result.efthymiou else {}
        marks = [
            (at, places[key]) for at, place in ((0, "crown"), (90, "saddle")) if (key := f"{member}_{place}") in places
        ]
        series += (
            [Series(f"{member}, Efthymiou", [x for x, _ in marks], [y for _, y in marks], "points", colour)]
            if marks
            else []
        )
    return [
        Chart("around", "Round the intersection", "Angle [°]: 0 crown toe, 90 saddle, 180 heel", "÷ nominal", series),
        *_service(result.case.service),
    ]


@charts_of.register
def _cumulative(result: CumulativeStrain) -> list[Chart]:
    total = 100 * np.cumsum([0, *result.strain_per_cycle])
    series = [Series("", range(len(total)), total, "both", 6)]
    for colour, entry in enumerate(result.cracking):
        for label, level in ((f"{entry.member}, {entry.loading}", entry.low), ("", entry.high)):
            series.append(Series(label, [0, len(total) - 1], [100 * level] * 2, "dashed", colour))
    return [
        Chart("cumulative", "Published ranges at the first crack", "Cycles", "Cumulative plastic strain [%]", series)
    ]


@charts_of.register
def _member(result: LowCycleResult) -> list[Chart]:
    charts, load, beam = [], np.array(result.load_n) / 1000, result._beam
    for name in ("shortening", "deflection"):
        series = [Series("Member model", getattr(result, f"{name}_mm"), load)]
        series += [Series("Beam FE model", getattr(beam, name), beam.load / 1000, "dashed")] if beam else []
        charts.append(Chart(f"load_{name}", "Load, tension positive", f"{name.title()} [mm]", "Load [kN]", series))
    loops = [
        Series(f"{side} side", 100 * np.array(result.layers[f"{side}_strain"]), result.layers[f"{side}_stress_mpa"])
        for side in ("concave", "convex")
    ]
    return [*charts, Chart("loops", "The outer layers", "Strain [%]", "Stress [MPa]", loops), *_cumulative(result)]
