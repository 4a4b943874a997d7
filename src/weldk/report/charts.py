"""The charts of each kind of result."""

import math
from collections import defaultdict
from functools import singledispatch

import numpy as np

from weldk.analysis.profile_k import ProfileFg
from weldk.analysis.result import Result
from weldk.assessment.result import Assessment
from weldk.case.case import joint_of
from weldk.core.messages import joined, say, with_unit
from weldk.core.types import Document
from weldk.display.outcome import Chart, Outcome, Series
from weldk.fatigue.classes import CLASS_SLOPE, JSSC_CLASSES, REFERENCE_CYCLES
from weldk.fatigue.sn import SnFit, tests_of
from weldk.fatigue.spectrum import Spectrum, origin_of, years_of
from weldk.growth.result import Life
from weldk.kextract.fg import fg_at, standard_sizes
from weldk.lowcycle.cumulative import WORDS, CumulativeStrain
from weldk.lowcycle.run import LowCycleResult, beam_of
from weldk.report.decision import decision_charts
from weldk.report.free_growth import front_at, path_charts
from weldk.study.fg_table import FgTable, curves_by_name
from weldk.study.labels import in_words
from weldk.study.sweep import Sweep, main_outputs, setting_of
from weldk.tubular.joint import MEMBERS, is_symmetric
from weldk.tubular.run import TubularResult
from weldk.tubular.toes import toe_in_words
from weldk.validation.result import Validation, findings_of

_TIME_UNITS = (("d", 86_400), ("h", 3600), ("min", 60), ("s", 1))
_K = "K [MPa√m]"
_RELATIVE = say("Axial stress ÷ nominal")


@singledispatch
def charts_of(outcome: Outcome) -> list[Chart]:
    return []


@charts_of.register
def _run(result: Result) -> list[Chart]:
    fg = result.fg
    profiles = result.profiles
    named = {
        say("Down the thickness"): profiles.depth,
        say("Across, on the surface"): profiles.surface,
        say("Across, averaged"): profiles.averaged,
    }
    stresses = [Series(name, profile.distance, profile.stress) for name, profile in named.items() if profile]
    factors = [
        Series(say("Deepest point, against a"), fg.depth_mm, fg.deepest),
        Series(say("Surface point, against b"), fg.half_length_mm, fg.surface),
        Series(say("Through crack, against b"), fg.half_length_mm, fg.through),
    ]
    charts = [
        Chart(
            "stress",
            say("Stress in the crack's plane"),
            with_unit(say("Distance from the toe's centre"), "mm"),
            _RELATIVE,
            stresses,
        ),
        Chart("fg", say("Stress-gradient factor"), with_unit(say("Crack size"), "mm"), "Fg", factors, "x"),
    ]
    crack = result.crack
    front = result.front_k
    if crack is None or front is None:
        return charts
    angles = front.degrees
    fit = front.extrapolation
    along = [Series(name, angles, front.k[:, mode]) for mode, name in enumerate(("K_I", "K_II", "K_III"))]
    along.append(Series(say("K_I, extrapolated"), angles, fit.k, "open", 0))
    if other := crack.other_front:
        along.append(Series(say("K_I at the other tip"), angles, [point.k1 for point in other], "dashed", 0))
    for name, pair, colour in (("JSSC", crack.k_jssc, 3), (say("Newman-Raju, flat plate"), crack.k_newman_raju, 4)):
        along += [Series(name, [0, 90], [pair.surface, pair.deepest], "points", colour)] if pair else []
    for name, k, colour in (
        (say("K of the residual stress"), crack.k_residual, 5),
        (say("K of your own stress"), crack.k_own_stress, 6),
    ):
        along += [Series(name, angles, k.along_front, "dashed", colour)] if k else []
    paths = []
    for colour, station in enumerate((front.deepest, front.deepest // 2, 0)):
        distance = fit.distance[station]
        k = fit.k[station]
        paths.append(Series(f"{angles[station]:g}°", distance, fit.apparent[station], "open", colour))
        paths.append(Series("", distance, fit.fitted[station], "line", colour))
        paths.append(Series("", [0, distance[-1]], [k, k + fit.slope[station] * distance[-1]], "dashed", colour))
    return [
        *charts,
        Chart("k_front", say("K along the front"), say("Parametric angle [°], 0 at the surface"), _K, along),
        Chart(
            "extrapolation",
            say("Extrapolation: the fit, and its limit (dashed)"),
            with_unit(say("Distance behind the front"), "mm"),
            with_unit(say("Apparent K"), "MPa√m"),
            paths,
        ),
    ]


@charts_of.register
def _life(result: Life) -> list[Chart]:
    history = result.history
    thickness = joint_of(result.case).thickness
    cycles = [point.cycles for point in history]
    along = say("Cycles")
    if (service := result.case.service) and service.days:
        cycles = [years_of(service, count) or 0.0 for count in cycles]
        along = say("Years")

    def against_cycles(**named: str) -> list[Series]:
        return [
            Series(label, cycles, [getattr(p, key) for p in history], "line" if cycles[-1] else "points")
            for key, label in named.items()
        ]

    ends = {"k_surface": say("Surface")}
    if history[-1].offset_mm:
        ends = {"k_plus_end": say("+y end"), "k_minus_end": say("−y end")}
    turn = np.linspace(0, math.pi, 91)
    fronts = []
    for index in np.unique(np.searchsorted(cycles, np.linspace(0, cycles[-1], 11)).clip(max=len(cycles) - 1)):
        a = history[index].depth_mm
        b = history[index].half_length_mm
        x, y = ([-b, -b, b, b], [0, -thickness, -thickness, 0]) if a is None else (b * np.cos(turn), -a * np.sin(turn))
        x = history[index].offset_mm + np.array(x)
        if result.fronts and a is not None:
            _, x, y = front_at(result, history[index].cycles).T
        fronts.append(Series("", x, y, "line", int(a is None)))
    reach = history[-1].offset_mm + history[-1].half_length_mm * np.array([-1.1, 1.1])
    fronts += [Series("", reach, [level, level], "guide") for level in (0, -thickness)]
    return [
        Chart(
            "growth",
            say("Crack size"),
            along,
            with_unit(say("Size"), "mm"),
            against_cycles(depth_mm=say("Depth a"), half_length_mm=say("Half-length b")),
        ),
        Chart(
            "growth_k",
            say("Range of K"),
            along,
            "ΔK [MPa√m]",
            against_cycles(k_deepest=say("Deepest"), **ends),
        ),
        Chart(
            "fronts",
            say("Fronts at about each tenth of the life"),
            with_unit(say("Across the width"), "mm"),
            with_unit(say("Height"), "mm"),
            fronts,
            equal_axes=True,
        ),
        *path_charts(result),
        *_service(result.case.service),
    ]


@charts_of.register
def _assessment(found: Assessment) -> list[Chart]:
    return [*decision_charts(found), *_life(found.life)]


def _service(spectrum: Spectrum | None) -> list[Chart]:
    """The record as it was read, and its counted cycles."""
    if spectrum is None:
        return []
    charts = []
    origin = origin_of(spectrum)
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
    x_label = say("Cycles of at least this range")
    y_label = with_unit(say("Stress range"), "MPa")
    return [*charts, Chart("spectrum", say("The counted spectrum"), x_label, y_label, series, "x")]


@charts_of.register
def _sn(fit: SnFit) -> list[Chart]:
    groups, ranges, cycles, runouts = (np.array(column) for column in zip(*tests_of(fit).rows, strict=True))
    ends = np.array([cycles.min() / 2, cycles.max() * 2])
    series = []
    for name, strength in JSSC_CLASSES.items():
        series.append(Series(name, ends, strength * (REFERENCE_CYCLES / ends) ** (1 / CLASS_SLOPE), "guide"))
    lines = {line.group: line for line in fit.groups or (fit.pooled,)}
    for colour, group in enumerate(dict.fromkeys(groups.tolist())):
        failed = (groups == group) & ~runouts
        survived = (groups == group) & runouts
        series.append(Series(group if fit.groups else say("all"), cycles[failed], ranges[failed], "points", colour))
        series.append(Series("", cycles[survived], ranges[survived], "open", colour))
        if line := lines.get(group):
            series.append(Series("", ends, [line.strength(end) for end in ends], "line", colour))
    pooled = fit.pooled
    for label, edge in ((say("Band of all tests"), pooled.lower_strength_2e6), ("", pooled.upper_strength_2e6)):
        band = [pooled.strength(end) * (edge or math.nan) / pooled.strength_2e6 for end in ends]
        series.append(Series(label, ends, band, "dashed", 6))
    return [
        Chart(
            "sn",
            say("Tests (open: run-outs) and JSSC classes"),
            say("Cycles"),
            with_unit(say("Stress range"), "MPa"),
            series,
            "xy",
        )
    ]


@charts_of.register
def _validation(result: Validation) -> list[Chart]:
    return [chart for findings in findings_of(result) for chart in findings.charts]


@charts_of.register
def _profile(result: ProfileFg) -> list[Chart]:
    profile = result.profiles.depth
    assert profile is not None
    sizes = standard_sizes(profile.distance[-1] * (1 - 1e-5))
    series = [
        Series(say("Stress ÷ nominal"), profile.distance, profile.stress, "both"),
        Series("Fg", sizes, fg_at(profile, sizes)),
    ]
    return [Chart("fg", say("Stress-gradient factor"), with_unit(say("Depth"), "mm"), say("÷ nominal"), series)]


@charts_of.register
def _sweep(result: Sweep) -> list[Chart]:
    rows = [row for row in result.rows[setting_of(result).study.baseline :] if row["status"] == "ok"]
    charts = []
    varying = [name for name in result.parameters if name != "name" and len({str(row[name]) for row in rows}) > 1]
    for parameter in varying:
        others = [name for name in varying if name != parameter]
        groups: dict[str, list[Document]] = defaultdict(list)
        for row in rows:
            settings = joined(say("{name} = {value}", name=in_words(name), value=row[name]) for name in others)
            groups[settings].append(row)
        numeric = all(isinstance(row[parameter], int | float) for row in rows)
        as_lines = numeric and not setting_of(result).study.scatter and len(groups) <= min(12, len(rows) / 2)
        for output in result.outputs:
            series = []
            for label, members in groups.items() if as_lines else [("", rows)]:
                members = sorted(members, key=lambda row: row[parameter]) if as_lines else members
                x = [row[parameter] if numeric else str(row[parameter]) for row in members]
                series.append(Series(label, x, [row[output] for row in members], "both" if as_lines else "open"))
            in_report = output in main_outputs(result)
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
        ("deepest", say("Deepest point"), "a"),
        ("surface", say("Surface point"), "b"),
        ("through", say("Through crack"), "b"),
    ):
        series = [Series(name, curves[point].sizes, curves[point].values) for name, curves in curves_by_name(table)]
        charts.append(Chart(f"fg_{point}", title, f"{size} [mm]", "Fg", series, "x"))
    groups = defaultdict(list)
    for row in table.true_k:
        groups[f"{row['name']}, a/b = {row['depth_mm'] / row['half_length_mm']:.2g}"].append(row)
    for key, label in (("fg_needed_deepest", say("Fg that gives the 3D K")), ("mk_deepest", "Mk")) if groups else ():
        series = [
            Series(name, [r["depth_mm"] for r in rows], [r[key] for r in rows], "both") for name, rows in groups.items()
        ]
        charts.append(Chart(key, say("Deepest point"), "a [mm]", label, series, "x"))
    return charts


@charts_of.register
def _tubular(result: TubularResult) -> list[Chart]:
    if result.fem is None:
        return _service(result.case.service)
    series = []
    angles = result.fem.angle_deg
    axes = say("Angle [°]: 0 crown toe, 90 saddle, 180 heel"), say("÷ nominal")
    if not is_symmetric(result.case.tubular):
        toes = {name: values for name, values in result.fem.around.items() if not name.endswith("_strain")}
        groups = {
            "around": (say("Toes on the chord"), [name for name in toes if name.endswith("chord")]),
            "around_braces": (say("Toes on the braces"), [name for name in toes if name.endswith("brace")]),
            "around_overlap": (say("Toes between the braces"), [name for name in toes if "_at_" in name]),
        }
        return [
            Chart(
                key,
                title,
                axes[0],
                say("Stress ÷ the first brace's nominal stress"),
                [Series(toe_in_words(name), angles, np.array(toes[name], dtype=float)) for name in names],
            )
            for key, (title, names) in groups.items()
            if names
        ] + _service(result.case.service)
    for colour, (member, word) in enumerate(MEMBERS.items()):
        series.append(Series(joined((word, say("stress"))), angles, result.fem.around[member], "line", colour))
        series.append(
            Series(joined((word, say("strain"))), angles, result.fem.around[f"{member}_strain"], "dashed", colour)
        )
        places = result.efthymiou.places if result.efthymiou else {}
        marks = [
            (at, places[key]) for at, place in ((0, "crown"), (90, "saddle")) if (key := f"{member}_{place}") in places
        ]
        if marks:
            series.append(
                Series(joined((word, "Efthymiou")), [x for x, _ in marks], [y for _, y in marks], "points", colour)
            )
    return [Chart("around", say("Round the intersection"), *axes, series), *_service(result.case.service)]


@charts_of.register
def _cumulative(result: CumulativeStrain) -> list[Chart]:
    total = 100 * np.cumsum([0, *result.strain_per_cycle])
    series = [Series("", range(len(total)), total, "both", 6)]
    for colour, entry in enumerate(result.cracking):
        for label, level in ((joined((WORDS[entry.member], WORDS[entry.loading])), entry.low), ("", entry.high)):
            series.append(Series(label, [0, len(total) - 1], [100 * level] * 2, "dashed", colour))
    return [
        Chart(
            "cumulative",
            say("Published ranges at the first crack"),
            say("Cycles"),
            with_unit(say("Cumulative plastic strain"), "%"),
            series,
        )
    ]


@charts_of.register
def _member(result: LowCycleResult) -> list[Chart]:
    charts = []
    load = np.array(result.load_n) / 1000
    beam = beam_of(result)
    for name, word in (("shortening", say("Shortening")), ("deflection", say("Deflection"))):
        series = [Series(say("Member model"), getattr(result, f"{name}_mm"), load)]
        series += [Series(say("Beam FE model"), getattr(beam, name), beam.load / 1000, "dashed")] if beam else []
        charts.append(
            Chart(
                f"load_{name}",
                say("Load, tension positive"),
                with_unit(word, "mm"),
                with_unit(say("Load"), "kN"),
                series,
            )
        )
    loops = [
        Series(word, 100 * np.array(result.layers[f"{side}_strain"]), result.layers[f"{side}_stress_mpa"])
        for side, word in (("concave", say("concave side")), ("convex", say("convex side")))
    ]
    return [
        *charts,
        Chart("loops", say("The outer layers"), with_unit(say("Strain"), "%"), with_unit(say("Stress"), "MPa"), loops),
        *_cumulative(result),
    ]
