"""The cycles until each of many sampled cracks is critical.

All follow one path, and so share its solves. A crack that is larger than measured is further along it, and a smaller
one has the measured shape. Another load or toughness changes how fast it is travelled, and where it ends.
"""

import math
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from statistics import NormalDist

import numpy as np

from weldk.analysis.faces import own_stress, residual_stress
from weldk.assessment.welds import WELD_LEVELS, log_deviation, weld_factors
from weldk.case.case import Case, joint_of
from weldk.core.messages import say
from weldk.core.reads import assume
from weldk.core.section import derived
from weldk.core.types import Floats
from weldk.cracks.state import CrackState
from weldk.fatigue.fracture import CHARPY_FRACTILE, LEAST_TOUGHNESS
from weldk.fatigue.law import GrowthLaw
from weldk.fatigue.spectrum import Rate, mean_rate
from weldk.growth.history import FRACTURE, GrowthHistory
from weldk.growth.limits import shape_rate
from weldk.growth.problem import GrowthProblem

_FOLLOWED_FRACTILE = 0.95  # of the toughness; a tougher sample fails where that one does
_SMALLEST_DEVIATIONS = 2.0  # a crack that is smaller still is taken as this large
_STEP, _LOAD_STEP = 0.1, 0.25  # in ln a + ln b, and in standard deviations
_CHUNK = 500_000
_THRESHOLD_LEVELS = np.arange(-3.5, 0.1, 0.5)  # standard normal values. A sample takes the next one below its own
_THRESHOLD_SCATTER = 0.1  # it puts the JSSC design threshold, 2.0 MPa√m, about two deviations below the mean 2.4


def toughness_fractile(case: Case) -> float:
    is_charpy = case.fracture is not None and case.fracture.charpy_27j_temperature is not None
    if case.risk.toughness_fractile is not None:
        return case.risk.toughness_fractile
    assume("risk.toughness_fractile", fractile := CHARPY_FRACTILE if is_charpy else 0.5)
    return fractile


def toughness_at(case: Case, given: float, normal: Floats) -> Floats:
    """In MPa√m, at the fractiles of these standard normal values.

    The master curve's distribution is P = 1 − exp(−((K − 20)/(K₀ − 20))⁴).
    """
    from scipy.special import log_ndtr

    fractile = toughness_fractile(case)
    if case.risk.toughness_scatter is not None:
        return given * np.exp(log_deviation(case.risk.toughness_scatter) * (normal - NormalDist().inv_cdf(fractile)))
    assume("risk.toughness_scatter", say("the master curve's"))
    least = min(LEAST_TOUGHNESS, given / 2)
    return np.asarray(least + (given - least) * (log_ndtr(-normal) / math.log(1 - fractile)) ** 0.25)


@dataclass(frozen=True, eq=False)
class MonteCarloLives:
    """`positions` are ln a + ln b along the path, from the crack as measured. The other arrays are (load, place).

    `cycles` count up to each place, leaving out the `arrests`: the steps in which the crack does not grow. `needed` is
    the most toughness that any size so far has needed. The loads are at the standard normal values `levels`.
    """

    case: Case
    toughness: float
    positions: Floats
    levels: Floats
    cycles: Floats
    arrests: Floats
    needed: Floats

    def lives(self, starts: Floats, levels: Floats, toughness: Floats) -> Floats:
        """Between two loads the logarithm is interpolated or, if either has none, the larger load is taken."""
        position = np.interp(levels, self.levels, np.arange(len(self.levels)))
        upper = np.ceil(position).astype(int)
        lives = np.empty(len(starts))
        for row in np.unique(upper):
            chosen = upper == row
            shorter, longer = (self._under(load, starts[chosen], toughness[chosen]) for load in (row, max(row - 1, 0)))
            is_plain = (shorter > 0) & (shorter < longer) & (longer < np.inf)
            ratio = np.divide(longer, shorter, out=np.ones(len(shorter)), where=is_plain)
            lives[chosen] = shorter * ratio ** (row - position[chosen])
        return lives

    def _under(self, load: int, starts: Floats, toughness: Floats) -> Floats:
        positions = self.positions
        needed = self.needed[load].clip(max=1e12)
        ends = np.interp(toughness, needed, positions, left=-np.inf)
        (before, after), (arrests_before, arrests) = (
            np.interp([starts, ends], positions, counts[load]) for counts in (self.cycles, self.arrests)
        )
        return np.where(starts >= ends, 0, np.where(arrests > arrests_before, np.inf, after - before))


def long_history(problem: GrowthProblem) -> tuple[GrowthHistory, Rate]:
    """As far as a tough sample goes, with the rate that it was grown by."""
    case = problem.case
    check = problem.check
    limits = problem.all_limits[0]
    assert check is not None
    tough = toughness_at(case, check.toughness, np.array([NormalDist().inv_cdf(_FOLLOWED_FRACTILE)]))[0]
    # The small excess keeps the crack as measured short of the path's end, if it is acceptable.
    stops = limits.stops | {FRACTURE: partial(check.excess, toughness=1.001 * max(float(tough), check.toughness))}
    for face in filter(None, (residual_stress(case, case.residual), own_stress(case))):
        if face.depth[-1] < 0.999 * joint_of(case).available_thickness:
            end = min(face.depth[-1], 0.999 * limits.penetration_depth)
            stops[face.section] = partial(lambda end, size: (size.front_depth or 0) - end, end)
    history = problem.history(problem.rate(), replace(limits, stops=stops))
    if history.life is not None:
        return history, problem.rate()
    return problem.history(shape_rate(case.law), replace(limits, stops=stops)), shape_rate(case.law)


def _laws_by_threshold(case: Case) -> list[GrowthLaw]:
    """With the threshold at each of its levels or, if it has no scatter, as it is."""
    law = case.law
    if not law.threshold:
        return [law]
    if (scatter := case.risk.threshold_scatter) is None:
        assume("risk.threshold_scatter", scatter := _THRESHOLD_SCATTER if case.risk.growth_scatter else 0.0)
    factors = np.exp(log_deviation(scatter) * _THRESHOLD_LEVELS).tolist() if scatter else [1.0]
    return [derived(law, threshold=factor * law.threshold) for factor in factors]


def _growth_rates(problem: GrowthProblem, size: CrackState, rates: list[Rate], factors: Floats) -> Floats:
    """The rise of ln a + ln b in a cycle (rate, factor), with the live load multiplied by each factor."""

    def under(rate: Rate, factor: float) -> Rate:
        return lambda k, steady=0.0, opening=1.0: rate(factor * k, steady, opening)

    each = [under(rate, factor) for rate in rates for factor in factors.tolist()]
    return problem.k.growth_rates(size, each, problem.all_limits[0]).reshape(len(rates), -1)


def monte_carlo_lives(problem: GrowthProblem) -> list[list[MonteCarloLives]]:
    """For each level of weld, or for the case's own, one for each level of the threshold."""
    case = problem.case
    check = problem.check
    assert check is not None
    history, own_rate = long_history(problem)
    start = history.sizes[0]
    reach = _SMALLEST_DEVIATIONS * log_deviation(case.risk.crack_scatter)
    scales = np.exp(np.linspace(-reach, 0, math.ceil(2 * reach / _STEP) + 1)[:-1]).tolist()
    sizes = [start.scaled(scale) for scale in scales] + history.sizes
    known = [math.nan] * len(scales) + np.diff(history.cycles).tolist()

    levels = np.arange(-4, 6 + _LOAD_STEP, _LOAD_STEP) if case.risk.load_scatter else np.zeros(1)
    factors = np.exp(log_deviation(case.risk.load_scatter) * levels)
    pairs = list(pairwise(sizes))
    steps = np.array([later.area_growth_from(earlier) for earlier, later in pairs])
    middles = [later.halfway_from(earlier) for earlier, later in pairs]
    # Scaled from the path's own cycles, which the integrator has found exactly.
    works = [
        step if math.isnan(taken) else taken * problem.k.growth_rates(middle, [own_rate], problem.all_limits[0])[0]
        for step, taken, middle in zip(steps, known, middles, strict=True)
    ]
    positions = np.append(0, np.cumsum(steps.clip(0)))
    positions -= positions[len(scales)]
    needed = np.maximum.accumulate(np.column_stack([check.toughness_needed(size, factors) for size in sizes]), axis=1)
    rates = [mean_rate(law, problem.loading.spectrum) for law in _laws_by_threshold(case)]

    def at_rates(growth_rates: Floats) -> MonteCarloLives:
        is_arrested = (growth_rates * problem.all_limits[0].arrest_cycles < 1) & (steps > 0)
        counts = np.where(is_arrested, 0, works / np.maximum(growth_rates, 1e-300)), 1.0 * is_arrested
        cycles, arrests = (np.pad(np.cumsum(count, axis=1), ((0, 0), (1, 0))) for count in counts)
        return MonteCarloLives(case, check.toughness, positions, levels, cycles, arrests, needed)

    by_weld = []
    for on_k in weld_factors(problem, middles, steps.clip(0) * (np.arange(len(steps)) >= len(scales))):
        by_size = [
            _growth_rates(problem, size, rates, more * factors) for size, more in zip(middles, on_k, strict=True)
        ]
        by_threshold = np.reshape(by_size, (len(middles), len(rates), len(levels))).transpose(1, 2, 0)
        by_weld.append([at_rates(growth_rates) for growth_rates in by_threshold])
    return by_weld


def sampled_lives(by_weld: list[list[MonteCarloLives]]) -> Floats:
    """In the order of the samples. They are zero for a crack that is critical now, and infinite for an arrested one."""
    case = by_weld[0][0].case
    given = by_weld[0][0].toughness
    risk = case.risk
    lives = np.empty(case.risk.samples)
    random, of_welds, of_thresholds = (
        np.random.default_rng(seed) for seed in (risk.seed, [risk.seed, 2], [risk.seed, 3])
    )
    between_welds = ((WELD_LEVELS[1:] + WELD_LEVELS[:-1]) / 2)[: len(by_weld) - 1]
    between_thresholds = _THRESHOLD_LEVELS[1 : len(by_weld[0])]
    for first in range(0, risk.samples, _CHUNK):
        chunk = lives[first : first + _CHUNK]
        law, crack, load, steel = random.standard_normal((len(chunk), 4)).T
        starts = 2 * log_deviation(risk.crack_scatter) * np.maximum(crack, -_SMALLEST_DEVIATIONS)
        toughness = toughness_at(case, given, steel)
        welds = np.searchsorted(between_welds, of_welds.standard_normal(len(chunk)))
        thresholds = np.searchsorted(between_thresholds, of_thresholds.standard_normal(len(chunk)))
        for weld, by_threshold in enumerate(by_weld):
            for threshold, own in enumerate(by_threshold):
                chosen = np.flatnonzero((welds == weld) & (thresholds == threshold))
                chunk[chosen] = own.lives(starts[chosen], load[chosen], toughness[chosen])
        chunk /= 10 ** (risk.growth_scatter * law)
    return lives
