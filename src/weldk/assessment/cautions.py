"""Warnings about what an assessment rests on."""

import math

from weldk.assessment.verdict import Inspect
from weldk.case.case import Case
from weldk.core.messages import caution
from weldk.core.reads import unrecorded
from weldk.fatigue.law import DESIGN_LAWS
from weldk.fatigue.spectrum import Spectrum, years_of
from weldk.growth.problem import GrowthProblem
from weldk.growth.result import Life

_LEAST_DAYS = 7  # of a record, so that it has each day of the week
_TELLING_RATIO = 1.5  # of two lives
_FEW_FAILURES = 100  # which leave a probability a sampling error of a tenth of itself


def short_record_warnings(spectrum: Spectrum) -> list[str]:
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


def class_edge_warnings(life: Life, cycles: float | None) -> list[str]:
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


@unrecorded()
def risk_warnings(case: Case) -> list[str]:
    risk = case.risk
    warnings = list[str]()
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


def light_traffic_warnings(problem: GrowthProblem, cycles: float | None) -> list[str]:
    """Whether the peak, which the case itself says occurs, would matter to the life if it came once a day."""
    spectrum = problem.loading.spectrum
    peak = problem.loading.peak
    if not (cycles and peak and spectrum.days) or peak <= max(spectrum.ranges):
        return []
    heavier = Spectrum(ranges=[*spectrum.ranges, peak], counts=[*spectrum.counts, spectrum.days], days=spectrum.days)
    shorter = years_of(heavier, problem.k.grow(problem.rate(heavier), problem.all_limits[0]).life)
    years = years_of(spectrum, cycles)
    if not (shorter and years) or years <= _TELLING_RATIO * shorter:
        return []
    return [
        caution(
            "life-needs-light-traffic",
            "No range of the loading is above {largest:.3g} MPa, but the largest stress lies {peak:.3g} MPa above the "
            "dead load. One such cycle a day would leave {share:.0%} of the time. Add the heaviest traffic to the "
            "loading.",
            largest=max(spectrum.ranges),
            peak=peak,
            share=shorter / years,
        )
    ]


def overdue_warnings(due: Inspect | None, is_acceptable: bool) -> list[str]:
    if due is None or due.cycles != 0 or not is_acceptable:
        return []
    return [
        caution(
            "act-now",
            "No waiting time can be given at the accepted probability of {share:g} %. Act now.",
            share=100 * due.probability,
        )
    ]
