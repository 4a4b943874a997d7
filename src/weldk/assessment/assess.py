"""Can the crack break now, how long can we wait, and when must we look again?"""

import math
from dataclasses import dataclass, replace
from os import PathLike

import numpy as np

from weldk.analysis.workspace import Workspace, using
from weldk.assessment.cautions import (
    class_edge_warnings,
    light_traffic_warnings,
    overdue_warnings,
    risk_warnings,
    short_record_warnings,
)
from weldk.assessment.monte_carlo import long_history, monte_carlo_lives, sampled_lives
from weldk.assessment.other_cracks import explaining_single_crack, possible_cracks, single_crack_warnings
from weldk.assessment.result import Assessment
from weldk.assessment.verdict import Diagram, Inspect, RiskCurve
from weldk.assessment.welds import has_weld_scatter
from weldk.case.accounting import accounted
from weldk.case.case import Case, require_case
from weldk.core.errors import InputError
from weldk.core.messages import say
from weldk.core.types import Floats, Progress, silent
from weldk.fatigue.spectrum import at_upper_edges, origin_of, years_of
from weldk.growth.cautions import open_counts
from weldk.growth.fracture_check import FadPoint
from weldk.growth.history import GrowthHistory
from weldk.growth.life import crack_size, critical_size, life_of
from weldk.growth.limits import shape_rate
from weldk.growth.problem import GrowthProblem, prepared
from weldk.growth.result import Life
from weldk.growth.sources.source import FgSource
from weldk.kextract.fg import Profiles

_CURVE_POINTS = 100
_SHOWN_PROBABILITIES = (0.001, 0.01, 0.1)


def assess(
    case: Case,
    *,
    fg: Profiles | FgSource | None = None,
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

    `life` is at the middles of a histogram's classes, and all the rest at their upper edges.
    `onward` is that path or, if the crack arrests, the one that more load would take.
    """

    problem: GrowthProblem
    life: Life
    history: GrowthHistory
    onward: GrowthHistory
    trace: list[FadPoint]
    lives: Floats
    warnings: list[str]

    @property
    def now(self) -> int:
        """Its index in the trace. A crack in the last of its ligament is judged as a through crack too."""
        return max(range(np.count_nonzero(self.onward.cycles == 0)), key=lambda index: self.trace[index].excess)

    @property
    def severity(self) -> tuple[float, float]:
        return math.inf if self.history.life is None else self.history.life, -self.trace[self.now].excess


def _judged(problem: GrowthProblem, progress: Progress) -> _Judged:
    check = problem.check
    limits = problem.all_limits[0]
    spectrum = problem.loading.spectrum
    assert check is not None
    upper = replace(problem, loading=replace(problem.loading, spectrum=at_upper_edges(spectrum)))
    if spectrum.upper_ranges:
        problem.k.prepare(upper.loading.spectrum, problem.all_limits)
    # Every solve comes before any result, so that all of them rest on the same K.
    for one in (problem, upper):
        one.history(one.rate(), limits)
    long_history(upper)
    life = life_of(problem)
    history = upper.history(upper.rate(), limits)
    onward = history if history.life is not None else upper.history(shape_rate(problem.case.law), limits)
    progress(say("Sampling the risk"))
    lives = sampled_lives(monte_carlo_lives(upper))
    warnings = list(life.warnings)
    if spectrum.upper_ranges:  # what is said of an arrest must be of the loading that gives the time left
        origin = origin_of(spectrum)
        warnings = [*life_of(upper).warnings, *(origin.notes if origin else ())]
    return _Judged(upper, life, history, onward, [check.fad_point(size) for size in onward.sizes], lives, warnings)


def _assess(given: Case, fg: object, progress: Progress, resume: "str | PathLike[str] | None") -> Assessment:
    has_weld_scatter(given)  # which refuses it before any solve
    judged: list[_Judged] = []
    for cracks in possible_cracks(given):
        with explaining_single_crack(is_extra=bool(judged)):
            judged += [_judged(problem, progress) for problem in prepared(given, fg, progress, resume, cracks)]
    worst = min(judged, key=lambda one: one.severity)
    case = worst.problem.case
    check = worst.problem.check
    life = worst.life
    cycles = worst.history.life
    assert check and worst.problem.solids and case.crack
    standing = max((one.trace[one.now] for one in judged), key=lambda standing: standing.excess)
    lives = np.sort(np.min([one.lives for one in judged], axis=0))
    warnings = [
        *worst.warnings,
        *worst.problem.solids.accuracy_warnings,
        *single_crack_warnings(given, case.crack),
        *short_record_warnings(worst.problem.loading.spectrum),
        *class_edge_warnings(life, cycles),
        *light_traffic_warnings(worst.problem, cycles),
        *risk_warnings(case),
    ]
    due = None if case.risk.probability is None else _inspection(case, lives, case.risk.probability)
    if due is not None and cycles is not None and (due.cycles is None or due.cycles > cycles):
        due = Inspect(due.probability, cycles, _years(case, cycles), None)
    warnings += overdue_warnings(due, standing.acceptable)
    lr = np.sort(
        np.append(np.linspace(0, check.strength.largest_lr, 200), [1 - 1e-9, 1, check.strength.largest_lr - 1e-9])
    )
    wanted = [share for share in _SHOWN_PROBABILITIES if share * len(lives) >= 10]
    now = worst.onward.sizes[worst.now]
    return Assessment(
        case=replace(given, crack=case.crack) if open_counts(given) else given,
        crack=crack_size(now),
        standing=standing,
        toughness=check.toughness_for(now),
        critical=critical_size(worst.onward),
        cycles=cycles,
        years=_years(case, cycles),
        stopped_by=worst.history.stopped_by,
        risk=_curve(case, lives),
        next_inspection=due,
        by_probability=[_inspection(case, lives, share) for share in wanted],
        life=life,
        warnings=tuple(dict.fromkeys(warnings)),
        inputs_read=life.inputs_read,
        _diagram=Diagram(lr, check.strength.fad_curve(lr), worst.trace),
    )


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
