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

from weldk._types import Floats
from weldk.analysis._case import Case, body_of
from weldk.analysis._faces import own_stress, residual_stress
from weldk.assess._welds import WELD_LEVELS, log_deviation, weld_factors
from weldk.fatigue._fracture import CHARPY_FRACTILE, LEAST_TOUGHNESS
from weldk.fatigue._growth import FRACTURE, Path, Size
from weldk.fatigue._spectrum import Rate
from weldk.life._growing import Growing
from weldk.life._plan import shape_rate

_FOLLOWED_FRACTILE = 0.95  # of the toughness; a tougher sample fails where that one does
_SMALLEST_DEVIATIONS = 2.0  # a crack that is smaller still is taken as this large
_STEP, _LOAD_STEP = 0.1, 0.25  # in ln a + ln b, and in standard deviations
_CHUNK = 500_000


def toughness_fractile(case: Case) -> float:
    is_charpy = case.fracture is not None and case.fracture.charpy_27j_temperature is not None
    return case.risk.toughness_fractile or (CHARPY_FRACTILE if is_charpy else 0.5)


def toughness_at(case: Case, given: float, normal: Floats) -> Floats:
    """In MPa√m, at the fractiles of these standard normal values.

    The master curve's distribution is P = 1 − exp(−((K − 20)/(K₀ − 20))⁴).
    """
    from scipy.special import log_ndtr

    fractile = toughness_fractile(case)
    if case.risk.toughness_scatter is not None:
        return given * np.exp(log_deviation(case.risk.toughness_scatter) * (normal - NormalDist().inv_cdf(fractile)))
    least = min(LEAST_TOUGHNESS, given / 2)
    return np.asarray(least + (given - least) * (log_ndtr(-normal) / math.log(1 - fractile)) ** 0.25)


@dataclass(frozen=True, eq=False)
class Futures:
    """`places` are ln a + ln b along the path, from the crack as measured. The other arrays are (load, place).

    `cycles` count up to each place, leaving out the `rests`: the steps in which the crack does not grow. `needed` is
    the most toughness that any size so far has needed. The loads are at the standard normal values `levels`.
    """

    case: Case
    toughness: float
    places: Floats
    levels: Floats
    cycles: Floats
    rests: Floats
    needed: Floats

    def lives(self, starts: Floats, levels: Floats, toughness: Floats) -> Floats:
        """Between two loads the logarithm is interpolated or, if either has none, the larger load is taken."""
        position = np.interp(levels, self.levels, np.arange(len(self.levels)))
        upper, lives = np.ceil(position).astype(int), np.empty(len(starts))
        for row in np.unique(upper):
            chosen = upper == row
            shorter, longer = (self._under(load, starts[chosen], toughness[chosen]) for load in (row, max(row - 1, 0)))
            is_plain = (shorter > 0) & (shorter < longer) & (longer < np.inf)
            ratio = np.divide(longer, shorter, out=np.ones(len(shorter)), where=is_plain)
            lives[chosen] = shorter * ratio ** (row - position[chosen])
        return lives

    def _under(self, load: int, starts: Floats, toughness: Floats) -> Floats:
        places, needed = self.places, self.needed[load].clip(max=1e12)
        ends = np.interp(toughness, needed, places, left=-np.inf)
        (before, after), (rested, rests) = (
            np.interp([starts, ends], places, counts[load]) for counts in (self.cycles, self.rests)
        )
        return np.where(starts >= ends, 0, np.where(rests > rested, np.inf, after - before))


def long_path(growing: Growing) -> tuple[Path, Rate]:
    """As far as a tough sample goes, with the rate that it was grown by."""
    case, check, plan = growing.case, growing.check, growing.plans[0]
    assert check is not None
    tough = toughness_at(case, check.toughness, np.array([NormalDist().inv_cdf(_FOLLOWED_FRACTILE)]))[0]
    # The small excess keeps the crack as measured short of the path's end, if it is acceptable.
    stops = plan.stops | {FRACTURE: partial(check.excess, toughness=1.001 * max(float(tough), check.toughness))}
    for face in filter(None, (residual_stress(case, case.residual), own_stress(case))):
        if face.depth[-1] < 0.999 * body_of(case).available_thickness:
            end = min(face.depth[-1], 0.999 * plan.penetration_depth)
            stops[face.section] = partial(lambda end, size: size.a - end, end)
    path = growing.path(growing.rate(), replace(plan, stops=stops))
    if path.life is not None:
        return path, growing.rate()
    return growing.path(shape_rate(case.law), replace(plan, stops=stops)), shape_rate(case.law)


def _pace(growing: Growing, size: Size, rate: Rate, factors: Floats) -> Floats:
    """The rise of ln a + ln b in a cycle, with the live load multiplied by each of these."""
    dead = growing.case.load.minimum

    def under(factor: float) -> Rate:  # the dead load keeps its K
        return lambda k, residual=0.0: rate(factor * k, residual + (1 - factor) * k * dead)

    return np.array([growing.k.pace(size, under(factor), growing.plans[0]) for factor in factors.tolist()])


def futures_of(growing: Growing) -> list[Futures]:
    """One for each level of weld, or for the case's own."""
    case, check, rate = growing.case, growing.check, growing.rate()
    assert check is not None
    path, own_rate = long_path(growing)
    start, reach = path.sizes[0], _SMALLEST_DEVIATIONS * log_deviation(case.risk.crack_scatter)
    scales = np.exp(np.linspace(-reach, 0, math.ceil(2 * reach / _STEP) + 1)[:-1]).tolist()
    sizes = [Size(scale * start.a, scale * start.b, start.offset) for scale in scales] + path.sizes
    known = [math.nan] * len(scales) + np.diff(path.cycles).tolist()

    levels = np.arange(-4, 6 + _LOAD_STEP, _LOAD_STEP) if case.risk.load_scatter else np.zeros(1)
    factors = np.exp(log_deviation(case.risk.load_scatter) * levels)
    pairs = list(pairwise(sizes))
    steps = np.array(
        [math.log(to.b / of.b) + math.log(to.b / of.b if to.is_through else to.a / of.a) for of, to in pairs]
    )
    middles = [Size(math.sqrt(of.a * to.a), math.sqrt(of.b * to.b), (of.offset + to.offset) / 2) for of, to in pairs]
    # Scaled from the path's own cycles, which the integrator has found exactly.
    works = [
        step if math.isnan(taken) else taken * _pace(growing, middle, own_rate, np.ones(1))[0]
        for step, taken, middle in zip(steps, known, middles, strict=True)
    ]
    places, dead = np.append(0, np.cumsum(steps.clip(0))), max(case.load.minimum, 0)
    needed = np.column_stack([check.toughness_needed(size, dead + factors * (check.peak - dead)) for size in sizes])
    futures = []
    for on_k in weld_factors(growing, middles, steps.clip(0) * (np.arange(len(steps)) >= len(scales))):
        paces = np.reshape(
            [_pace(growing, size, rate, more * factors) for size, more in zip(middles, on_k, strict=True)],
            (-1, len(levels)),
        ).T
        is_at_rest = (paces * growing.plans[0].arrest_cycles < 1) & (steps > 0)
        counts = np.where(is_at_rest, 0, works / np.maximum(paces, 1e-300)), 1.0 * is_at_rest
        cycles, rests = (np.pad(np.cumsum(count, axis=1), ((0, 0), (1, 0))) for count in counts)
        most_needed = np.maximum.accumulate(needed, axis=1)
        futures.append(Futures(case, check.toughness, places - places[len(scales)], levels, cycles, rests, most_needed))
    return futures


def sampled_lives(futures: list[Futures]) -> Floats:
    """Sorted. They are zero for a crack that is critical now, and infinite for one that comes to rest."""
    case, lives = futures[0].case, []
    risk, random, of_welds = (
        case.risk,
        np.random.default_rng(case.risk.seed),
        np.random.default_rng([case.risk.seed, 2]),
    )
    between_welds = ((WELD_LEVELS[1:] + WELD_LEVELS[:-1]) / 2)[: len(futures) - 1]
    for first in range(0, risk.samples, _CHUNK):
        law, crack, load, steel = random.standard_normal((min(_CHUNK, risk.samples - first), 4)).T
        starts = 2 * log_deviation(risk.crack_scatter) * np.maximum(crack, -_SMALLEST_DEVIATIONS)
        toughness = toughness_at(case, futures[0].toughness, steel)
        welds = np.searchsorted(between_welds, of_welds.standard_normal(len(law)))
        for weld, own in enumerate(futures):
            chosen = welds == weld
            lives.append(
                own.lives(starts[chosen], load[chosen], toughness[chosen]) / 10 ** (risk.growth_scatter * law[chosen])
            )
    return np.sort(np.concatenate(lives))
