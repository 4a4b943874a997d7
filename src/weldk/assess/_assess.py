"""Can the crack break now, how long can we wait, and when must we look again?"""

import math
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
from weldk.fatigue._law import DESIGN_LAWS
from weldk.fatigue._spectrum import years_of
from weldk.life._growing import Growing, prepared
from weldk.life._life import crack_size, critical_size, life_of
from weldk.life._plan import shape_rate

if TYPE_CHECKING:
    from weldk import FgTable, Profiles

_CURVE_POINTS = 100
_SHOWN_PROBABILITIES = (0.001, 0.01, 0.1)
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
    `service` has `days`. `fg` and `resume` are as for `life`.
    """
    require_case(case)
    if case.crack is None:
        raise InputError("an assessment needs the [crack] as it was found")
    if case.fracture is None:
        raise InputError(
            "an assessment needs [fracture], with max_stress and a toughness, and [material], with yield_stress and "
            "tensile_strength; none of them is assumed"
        )
    has_weld_scatter(case)  # which refuses it before any solve
    with using(workspace):
        return _assess(case, prepared(case, fg, progress, resume), progress)


def _assess(given: Case, growing: Growing, progress: Progress) -> Assessment:
    case, check, plan = growing.case, growing.check, growing.plans[0]
    assert check and growing.solids
    growing.path(growing.rate(), plan)
    # Every solve comes before any result, so that all of them rest on the same K.
    long_path(growing)
    life, path = life_of(growing), growing.path(growing.rate(), plan)
    onward = path if path.life is not None else growing.path(shape_rate(case.law), plan)
    progress(say("Sampling the risk"))
    lives = sampled_lives(futures_of(growing))

    trace = [check.standing(size) for size in onward.sizes]
    # A crack in the last of its ligament is judged as a through crack too.
    now = max(range(np.count_nonzero(onward.cycles == 0)), key=lambda index: trace[index].kr - trace[index].limit)
    lr = np.sort(
        np.append(np.linspace(0, check.strength.largest_lr, 200), [1 - 1e-9, 1, check.strength.largest_lr - 1e-9])
    )
    wanted = [share for share in _SHOWN_PROBABILITIES if share * len(lives) >= 10]
    due = None if case.risk.probability is None else _inspection(case, lives, case.risk.probability)
    return Assessment(
        case=given,
        crack=crack_size(case, onward.sizes[now]),
        standing=trace[now],
        toughness=check.toughness,
        critical=critical_size(case, onward),
        cycles=life.cycles,
        years=_years(case, life.cycles),
        risk=_curve(case, lives),
        next_inspection=due,
        by_probability=[_inspection(case, lives, share) for share in wanted],
        life=life,
        warnings=tuple(dict.fromkeys([*life.warnings, *growing.solids.accuracy_warnings, *_risk_warnings(case)])),
        inputs_read=life.inputs_read,
        _diagram=Diagram(lr, check.strength.line(lr), trace),
    )


def _years(case: Case, cycles: float | None) -> float | None:
    """t = ln(1 + γ t₀) / γ, with γ = ln(1 + traffic_growth) and t₀ the years at today's traffic."""
    steady, growth = years_of(case.service, cycles) if case.service else None, math.log1p(case.risk.traffic_growth)
    return math.log1p(growth * steady) / growth if steady and growth else steady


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
