"""How a weld that differs from the case's moves K along the crack's path."""

import math
from statistics import NormalDist

import numpy as np

from weldk.case.case import Case
from weldk.core.errors import InputError
from weldk.core.types import Floats
from weldk.cracks.state import CrackState
from weldk.fatigue.law import pieces_of
from weldk.growth.problem import GrowthProblem
from weldk.growth.sources.choice import source_of
from weldk.growth.sources.source import WELD_SCATTER
from weldk.surrogate.terms import JOINT_RANGE, widest_radius

WELD_LEVELS = np.arange(-3, 3.1, 0.25)  # standard normal values, from the mildest weld to the harshest
_WELDS = 2000


def log_deviation(variation: float) -> float:
    """√ln(1 + V²): the standard deviation of the logarithm of a lognormal value."""
    return math.sqrt(math.log1p(variation**2))


def has_weld_scatter(case: Case) -> bool:
    risk = case.risk
    if not (risk.toe_radius_scatter or risk.leg_scatter or risk.flank_angle_deviation):
        return False
    if not source_of(case).accepts.keys >= WELD_SCATTER:
        raise InputError("the weld's scatter in [risk] needs growth.method = 'instant'")
    return True


def _drawn_welds(case: Case) -> dict[str, Floats]:
    """The case's own comes first. Each value is held within the instant K's range."""
    weld = case.weld
    risk = case.risk
    assert weld is not None
    radius, plate, gusset, angle = np.random.default_rng([risk.seed, 1]).standard_normal((4, _WELDS)) * (
        np.arange(_WELDS) > 0
    )
    drawn = {
        "toe_radius": weld.toe_radius * np.exp(log_deviation(risk.toe_radius_scatter) * radius),
        "leg_plate": weld.leg_plate * np.exp(log_deviation(risk.leg_scatter) * plate),
        "leg_gusset": weld.leg_gusset * np.exp(log_deviation(risk.leg_scatter) * gusset),
        "flank_angle": weld.flank_angle + risk.flank_angle_deviation * angle,
    }
    drawn = {name: values.clip(*JOINT_RANGE[f"weld.{name}"]) for name, values in drawn.items()}
    return drawn | {"toe_radius": np.minimum(drawn["toe_radius"], widest_radius(drawn))}


def weld_factors(problem: GrowthProblem, sizes: list[CrackState], steps: Floats) -> Floats:
    """On K (level, size), for the welds at `WELD_LEVELS` when they are ranked by the life over these steps."""
    if not has_weld_scatter(problem.case) or not sizes:
        return np.ones((1, len(sizes)))
    exponent = pieces_of(problem.case.law)[-1].exponent
    by_size = zip(sizes, problem.k.by_weld(sizes, _drawn_welds(problem.case)), strict=True)
    growth_rates = np.column_stack([size.area_rate(list(k**exponent)) for size, k in by_size])
    ranks = [int(NormalDist().cdf(level) * _WELDS) for level in WELD_LEVELS]
    chosen = np.argsort(-(1 / growth_rates) @ steps)[ranks]
    return np.asarray((growth_rates[chosen] / growth_rates[0]) ** (1 / exponent))
