"""Can the crack break now, how long can we wait, and when must we look again?"""

import math
from dataclasses import dataclass, replace
from os import PathLike
from typing import TYPE_CHECKING

import numpy as np

from weldk._errors import InputError
from weldk._messages import caution, say
from weldk._types import Floats, Progress, silent
from weldk.analysis._case import Case, require_case
from weldk.analysis._workspace import Workspace, using
from weldk.assess._futures import futures_of, long_path, sampled_lives
from weldk.assess._result import Assessment, Diagram, Inspect, RiskCurve
from weldk.assess._welds import has_weld_scatter
from weldk.assess.other_cracks import explaining_single_crack, possible_cracks, single_crack_warnings
from weldk.core.accounting import accounted
from weldk.core.reads import unrecorded
from weldk.fatigue._growth import Path
from weldk.fatigue._law import DESIGN_LAWS
from weldk.fatigue._spectrum import Spectrum, at_upper_edges, years_of
from weldk.life._fracture_check import Standing
from weldk.life._growing import Growing, prepared
from weldk.life._life import crack_size, critical_size, life_of
from weldk.life._plan import shape_rate
from weldk.life._result import Life
from weldk.life.cautions import open_counts

if TYPE_CHECKING:
    from weldk import FgTable, Profiles

_CURVE_POINTS = 100
_SHOWN_PROBABILITIES = (0.001, 0.01, 0.1)
_LEAST_DAYS = 7  # of a record, so that it has each day of the week
_TELLING_RATIO = 1.5  # of two lives
_FEW_FAILURES = 100  # which leave a probability a sampling error of a tenth of itself


def assess(
    case: Case,
    *,
    fg: "Profiles | FgTable | None" = None,
    progress: Progress = silent,
    workspace: Workspace | None = None,
    resume: "str | PathLike[str] | None" = None,
) -> Assessment:
    """Judge the case's crack by the failure assessment diagram, grow it to its critical size, and sample the risk.

    The case needs `crack`, `fracture`, and the material's yield stress and tensile strength. Times are in years if its
    `service` has `days`. If the case does not say whether other toes are cracked, the worse is taken. `fg` and `resume`
    are as for `life`.
    """
    require_case(case)
    if case.crack is None:
        raise InputError("an assessment needs the [crack] as it was found")
    if case.fracture is None:
        raise InputError(
            "an assessment needs [fracture], with max_stress and a toughness, and [material], with yield_stress and "
            "tensile_strength; none of them is assumed"
        )
    with using(workspace):
        return accounted(case, lambda: _assess(case, fg, progress, resume))


@dataclass(frozen=True, eq=False)
class _Judged:
    """One way in which the joint may be cracked.

    `life` is at the middles of a histogram's classes, and `path` and the Monte Carlo `lives` at their upper edges.
    `onward` is that path or, if the crack arrests, the one that more load would take.
    """

    growing: Growing
    life: Life
    path: Path
    onward: Path
    trace: list[Standing]
    lives: Floats

    @property
    def now(self) -> int:
        """Its index in the trace. A crack in the last of its ligament is judged as a through crack too."""
        return max(range(np.count_nonzero(self.onward.cycles == 0)), key=lambda index: self.trace[index].excess)

    @property
    def severity(self) -> tuple[float, float]:
        return math.inf if self.path.life is None else self.path.life, -self.trace[self.now].excess


def _judged(growing: Growing, progress: Progress) -> _Judged:
    check, plan, spectrum = growing.check, growing.plans[0], growing.loading.spectrum
    assert check is not None
    upper = replace(growing, loading=replace(growing.loading, spectrum=at_upper_edges(spectrum)))
    if spectrum.upper_ranges:
        growing.k.prepare(upper.loading.spectrum, growing.plans)
    # Every solve comes before any result, so that all of them rest on the same K.
    for one in (growing, upper):
        one.path(one.rate(), plan)
    long_path(upper)
    life, path = life_of(growing), upper.path(upper.rate(), plan)
    onward = path if path.life is not None else upper.path(shape_rate(growing.case.law), plan)
    progress(say("Sampling the risk"))
    lives = sampled_lives(futures_of(upper))
    return _Judged(growing, life, path, onward, [check.standing(size) for size in onward.sizes], lives)


def _assess(given: Case, fg: object, progress: Progress, resume: "str | PathLike[str] | None") -> Assessment:
    has_weld_scatter(given)  # which refuses it before any solve
    judged: list[_Judged] = []
    for cracks in possible_cracks(given):
        with explaining_single_crack(is_extra=bool(judged)):
            judged += [_judged(growing, progress) for growing in prepared(given, fg, progress, resume, cracks)]
    worst = min(judged, key=lambda one: one.severity)
    case, check, life, cycles = worst.growing.case, worst.growing.check, worst.life, worst.path.life
    assert check and worst.growing.solids and case.crack
    standing = max((one.trace[one.now] for one in judged), key=lambda standing: standing.excess)
    lives = np.sort(np.min([one.lives for one in judged], axis=0))
    warnings = [
        *life.warnings,
        *worst.growing.solids.accuracy_warnings,
        *single_crack_warnings(given, case.crack),
        *_short_record_warnings(worst.growing.loading.spectrum),
        *_class_edge_warnings(life, cycles),
        *_risk_warnings(case),
    ]
    due = None if case.risk.probability is None else _inspection(case, lives, case.risk.probability)
    if due is not None and cycles is not None and (due.cycles is None or due.cycles > cycles):
        due = Inspect(due.probability, cycles, _years(case, cycles), None)
    lr = np.sort(
        np.append(np.linspace(0, check.strength.largest_lr, 200), [1 - 1e-9, 1, check.strength.largest_lr - 1e-9])
    )
    wanted = [share for share in _SHOWN_PROBABILITIES if share * len(lives) >= 10]
    now = worst.onward.sizes[worst.now]
    return Assessment(
        case=replace(given, crack=case.crack) if open_counts(given) else given,
        crack=crack_size(case, now),
        standing=standing,
        toughness=check.toughness_for(now),
        critical=critical_size(case, worst.onward),
        cycles=cycles,
        years=_years(case, cycles),
        stopped_by=worst.path.stopped_by,
        risk=_curve(case, lives),
        next_inspection=due,
        by_probability=[_inspection(case, lives, share) for share in wanted],
        life=life,
        warnings=tuple(dict.fromkeys(warnings)),
        inputs_read=life.inputs_read,
        _diagram=Diagram(lr, check.strength.line(lr), worst.trace),
    )


def _short_record_warnings(spectrum: Spectrum) -> list[str]:
    if spectrum.days is None or spectrum.days > 0.99 * _LEAST_DAYS:
        return []
    return [
        caution(
            "short-record",
            "The loading stands for only {hours:.3g} hours. It may lack the heaviest vehicles, and the times in years "
            "may be too long. Use a record of a week or more.",
            hours=24 * spectrum.days,
        )
    ]


def _class_edge_warnings(life: Life, cycles: float | None) -> list[str]:
    """`cycles` are those at the upper edges."""
    if life.upper_edge is None or cycles is None or (life.cycles or math.inf) <= _TELLING_RATIO * cycles or not cycles:
        return []
    return [
        caution(
            "class-edge",
            "The histogram's classes are so wide that the life depends on where the cycles lie within them. The time "
            "left and the risk take every cycle at its class's upper edge. Narrower classes may give more time.",
        )
    ]


def _years(case: Case, cycles: float | None) -> float | None:
    """t = ln(1 + γ t₀) / γ, with γ = ln(1 + traffic_growth) and t₀ the years at today's traffic."""
    steady = years_of(case.service, cycles) if case.service else None
    if not (case.service and case.service.days and (growth := math.log1p(case.risk.traffic_growth))):
        return steady
    return steady and math.log1p(growth * steady) / growth


def _inspection(case: Case, lives: Floats, probability: float) -> Inspect:
    """The error is half the span of the order statistics one binomial deviation either side."""
    rank = probability * len(lives)
    deviation = math.sqrt(rank * (1 - probability))
    early, due, late = (float(lives[int(rank + side * deviation) - 1]) for side in (-1, 0, 1))
    if due == math.inf:
        return Inspect(probability, None, None, None)
    error = ((late - early) / 2 if late < math.inf else due - early) / due if due else 0.0
    return Inspect(probability, due, _years(case, due), error)


def _curve(case: Case, lives: Floats) -> RiskCurve:
    """From now, and then in even steps of the logarithm over nearly all lives."""
    ahead = lives[(lives > 0) & (lives < np.inf)]
    first, last = (ahead[0], ahead[int(0.99 * len(ahead))]) if len(ahead) else (1e4, 1e9)
    cycles = np.append(0, np.geomspace(0.99 * first, 1.01 * last, _CURVE_POINTS))
    probability = np.searchsorted(lives, cycles, side="right") / len(lives)
    years = [_years(case, count) or 0.0 for count in cycles.tolist()] if case.service and case.service.days else None
    error = np.sqrt(probability * (1 - probability) / len(lives))
    return RiskCurve(cycles.tolist(), years, probability.tolist(), error.tolist())


@unrecorded()
def _risk_warnings(case: Case) -> list[str]:
    risk, warnings = case.risk, list[str]()
    if risk.probability is None:
        warnings.append(
            caution(
                "no-probability", "For the next inspection, state the probability that you accept: risk.probability."
            )
        )
    elif risk.probability * risk.samples < _FEW_FAILURES:
        warnings.append(
            caution("few-samples", "Fewer than 100 samples fail by the next inspection. Raise risk.samples.")
        )
    if case.service is None:
        warnings.append(caution("no-service", "With no [service], times are in cycles of the load's range."))
    if risk.traffic_growth and not (case.service and case.service.days):
        warnings.append(caution("no-traffic-growth", "risk.traffic_growth needs service.days, and was not applied."))
    if case.law.name in DESIGN_LAWS and risk.growth_scatter:
        warnings.append(
            caution(
                "design-law-scattered",
                "The scatter is laid about a design law, which has its own margin, so the risk is overstated.",
            )
        )
    return warnings
