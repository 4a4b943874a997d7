"""Statistics of calculated ÷ measured growth over the beach marks."""

import numpy as np

from weldk.core.messages import about, joined, say, with_unit
from weldk.core.types import Progress
from weldk.display.outcome import Chart, Series
from weldk.fatigue.handbook import REPORT_INCLINATION
from weldk.fatigue.law import GrowthLaw
from weldk.geometry.weld import FULL_PENETRATION
from weldk.validation.check import REPORT, SIDES, Check, Findings, Tolerance
from weldk.validation.lives.beach_marks import (
    SHAPE,
    TO_DEPTH,
    Ratio,
    fem_ratios,
    free_ratios,
    jssc_ratios,
    measured_rates,
    through_ratios,
)
from weldk.validation.published import rows

_INFERRED = say("The cycles of each beach mark are inferred by this project, not published.")
_AIM = Tolerance.within(0.15, say("The aim is a mean of 1; the band is about the scatter of one joint's marks."))
_LESS_SCATTER = Tolerance(-1, 0, say("The aim is less scatter than the report's fitted correction has."))
_QUANTITIES = {
    "half_length_at_measured_depth": say("half length at measured depth"),
    "cycles_to_measured_depth": say("cycles to measured depth"),
    "cycles_to_measured_length": say("cycles to measured length"),
    "cycles_to_half_thickness": say("cycles to half thickness"),
    "cycles_of_through_crack": say("cycles of through crack"),
}
_KNOWN_MEANS = {2: 0.70, None: 0.76}  # by the number of cracked faces, and for all
_KNOWN_FREE_MEAN = 0.7


def _statistics(ratios: list[Ratio], quantity: str, sides: int | None = None) -> tuple[int, float, float]:
    values = [ratio.value for ratio in ratios if ratio.quantity == quantity and sides in (None, ratio.sides)]
    return len(values), float(np.mean(values)), float(np.std(values, ddof=1))


def _scatter(name: str, title: str, ratios: list[Ratio]) -> Chart:
    series = []
    for sides, label in SIDES.items():
        chosen = [ratio for ratio in ratios if ratio.quantity == TO_DEPTH and ratio.sides == sides]
        series.append(Series(label, [r.measured for r in chosen], [r.calculated for r in chosen], "open"))
    series.append(Series("", [4e4, 2e6], [4e4, 2e6], "guide"))
    return Chart(name, title, say("Measured cycles (inferred)"), say("Calculated cycles"), series, "xy")


def beach_marks(progress: Progress) -> Findings:
    near = Tolerance.within(0.04, say("The report's own cycles and choice of marks are not known."), True)
    checks = []
    for row in rows("published_growth_ratios"):
        method = row["method"]
        quantity = row["quantity"]
        count, mean, deviation = _statistics(jssc_ratios(method) + through_ratios(), quantity)
        label = about(method, _QUANTITIES[quantity])
        tolerance = near if method == "jssc" and quantity in (SHAPE, TO_DEPTH) else None
        checks.append(
            Check(
                say("{label}, mean (n = {count} / {published:g})", label=label, count=count, published=row["count"]),
                mean,
                row["mean"],
                REPORT,
                tolerance,
            )
        )
        checks.append(Check(say("{label}, deviation", label=label), deviation, row["sd"], REPORT, tolerance))
    for sides, published in ((1, 0.73), (2, 0.45)):
        mean = _statistics(jssc_ratios("jssc"), TO_DEPTH, sides)[1]
        checks.append(
            Check(say("jssc: cycles to measured depth, {sides}", sides=SIDES[sides]), mean, published, REPORT)
        )

    law = GrowthLaw()
    rates = measured_rates()
    surface, through = ([rate for rate in rates if rate.through is kind] for kind in (False, True))
    excess = [rate.k_jssc / rate.k_back for rate in surface]
    fitted = (law.c or 0) * np.exp(np.mean([np.log(rate.rate / law.rate(rate.k_jssc)) for rate in through]))
    checks += [
        Check(say("JSSC K ÷ K from the growth rate, least"), min(excess), 1.0, REPORT),
        Check(say("JSSC K ÷ K from the growth rate, greatest"), max(excess), 1.8, REPORT),
        Check(with_unit(say("C fitted to through cracks"), "m/cycle"), fitted, 1.6e-11, REPORT),
    ]
    k = np.geomspace(5, 50, 40)
    series = [
        Series(label, [rate.k_jssc for rate in part], [rate.rate for rate in part], "open")
        for label, part in ((say("Surface cracks"), surface), (say("Through cracks"), through))
    ]
    series.append(Series(say("JSSC law"), k, [law.rate(value) for value in k]))
    charts = [
        _scatter("beach_marks", say("Cycles to each mark's depth, JSSC method"), jssc_ratios("jssc")),
        Chart(
            "growth_rates",
            say("Growth between beach marks"),
            "ΔK, JSSC [MPa√m]",
            "da/dN [mm/cycle]",
            series,
            "xy",
        ),
    ]
    return Findings(say("Beach marks"), checks, charts, [_INFERRED])


def fem_beach_marks(progress: Progress) -> Findings:
    checks = []
    charts = []
    corrected = {row["quantity"]: row for row in rows("published_growth_ratios") if row["method"] != "jssc"}
    for lean in (0.0, REPORT_INCLINATION):
        ratios = fem_ratios(lean, progress)
        for quantity in (TO_DEPTH, SHAPE):
            for sides, word in (*SIDES.items(), (None, say("all"))):
                count, mean, deviation = _statistics(ratios, quantity, sides)
                label = say("fem, {lean:g}°: {quantity}, {word}", lean=lean, quantity=_QUANTITIES[quantity], word=word)
                theirs = {} if sides else corrected[quantity]
                source = say("The report's fitted correction") if theirs else "weldk"
                checks.append(
                    Check(
                        say("{label}, mean (n = {count})", label=label, count=count), mean, theirs.get("mean"), source
                    )
                )
                is_aim = quantity == TO_DEPTH and not lean
                less = _LESS_SCATTER if is_aim and theirs else None
                checks.append(Check(say("{label}, deviation", label=label), deviation, theirs.get("sd"), source, less))
                if is_aim:
                    checks.append(
                        Check(about(label, say("the aim")), mean, 1.0, say("Measured"), _AIM, _KNOWN_MEANS.get(sides))
                    )
        charts.append(
            _scatter(
                f"beach_marks_fem_{lean:.0f}", say("Cycles to each mark's depth, 3D K at {lean:g}°", lean=lean), ratios
            )
        )
    return Findings(say("Beach marks with the 3D K"), checks, charts, [_INFERRED])


def root_beach_marks(progress: Progress) -> Findings:
    """How the root, which the tests did not measure, would move the cycles. The presets keep it unfused."""
    checks = []
    series = []
    roots = ((0.0, say("root unfused")), (2.0, say("2 mm fused")), (FULL_PENETRATION, say("fully fused")))
    for penetration, root in roots:
        ratios = fem_ratios(0.0, progress, penetration)
        means = {}
        for thickness, sides in sorted({(ratio.thickness or 0, ratio.sides) for ratio in ratios}):
            count, mean, deviation = _statistics([r for r in ratios if r.thickness == thickness], TO_DEPTH, sides)
            label = joined((root, f"t = {thickness:g}", SIDES[sides]))
            checks.append(
                Check(say("{label}, mean (n = {count})", label=label, count=count), mean, 1.0, say("Measured"))
            )
            checks.append(Check(say("{label}, deviation", label=label), deviation, None, "weldk"))
            means[thickness] = mean
        series.append(Series(root, list(means), list(means.values()), "both"))
    title = say("Cycles to each mark's depth, for two-sided cracks")
    x_label = with_unit(say("Plate thickness"), "mm")
    chart = Chart("root_beach_marks", title, x_label, say("Calculated ÷ measured"), series)
    return Findings(say("Beach marks and the root"), checks, [chart], [_INFERRED])


def free_beach_marks(progress: Progress) -> Findings:
    free = free_ratios(progress)
    flat = fem_ratios(0.0, progress)
    checks = []
    for thickness, sides in (*sorted({(ratio.thickness or 0, ratio.sides) for ratio in free}), (None, None)):
        group = joined((f"t = {thickness:g}", SIDES[sides])) if sides else say("all")
        for quantity in (TO_DEPTH, SHAPE):
            (count, *ours), (_, *theirs) = (
                _statistics([ratio for ratio in ratios if thickness in (None, ratio.thickness)], quantity, sides)
                for ratios in (free, flat)
            )
            label = joined((group, _QUANTITIES[quantity]))
            source = say("The flat ellipse")
            checks.append(
                Check(say("{label}, mean (n = {count})", label=label, count=count), ours[0], theirs[0], source)
            )
            checks.append(Check(say("{label}, deviation", label=label), ours[1], theirs[1], source))
            if quantity == TO_DEPTH and not sides:
                checks.append(
                    Check(about(label, say("the aim")), ours[0], 1.0, say("Measured"), _AIM, _KNOWN_FREE_MEAN)
                )
    chart = _scatter("beach_marks_free", say("Cycles to each mark's depth, by free growth"), free)
    return Findings(say("Beach marks with free growth"), checks, [chart], [_INFERRED])
