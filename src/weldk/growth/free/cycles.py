"""The cycles along a history of fronts."""

import math
from collections.abc import Callable

import numpy as np

from weldk.core.types import Floats
from weldk.cracks.state import PENETRATION, CrackState, Stop
from weldk.cracks.surface.surface_state import INITIATION, INITIATION_DEPTH
from weldk.fatigue.spectrum import Rate
from weldk.growth.free.advance import ENDS, FrontState
from weldk.growth.free.front_history import FrontHistory
from weldk.growth.history import ARREST, UNSOLVED, GrowthHistory, GrowthLimits

_HALVINGS = 20


def _between(one: FrontState, other: FrontState, share: float) -> FrontState:
    def blend(name: str) -> Floats:
        return getattr(one, name) + share * (getattr(other, name) - getattr(one, name))  # type: ignore[no-any-return]

    return FrontState(blend("nodes"), blend("x"), blend("fields"), float(blend("swept")))  # type: ignore[arg-type]


def _first_reached(one: FrontState, other: FrontState, is_reached: Callable[[CrackState], bool]) -> FrontState:
    low = 0.0
    high = 1.0
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (low, middle) if is_reached(_between(one, other, middle).size) else (middle, high)
    return _between(one, other, high)


def follow(front_history: FrontHistory, rate: Rate, limits: GrowthLimits) -> GrowthHistory:
    """To the first of the limits' stops, or to penetration.

    Under the rate that the fronts were grown by, these are its own cycles. Under another, the same fronts are passed in
    the cycles in which their stations would sweep the same area.
    """
    stops: dict[str, Stop] = {**limits.stops, PENETRATION: lambda size: size.depth - limits.penetration_depth}

    def reached(size: CrackState) -> str | None:
        return next((name for name, stop in stops.items() if stop(size) >= -1e-9), None)

    states = list[FrontState]()
    cycles = list[float]()
    area_rate = math.nan
    ended = None
    for state in front_history:
        if states and reached(state.size):
            state = _first_reached(states[-1], state, lambda size: reached(size) is not None)
        before = area_rate
        area_rate = state.area_rate(rate)
        # The mean of the rates, and not of the times, which would be endless at the threshold.
        cycles.append(cycles[-1] + 2 * (state.swept - states[-1].swept) / (before + area_rate) if states else 0.0)
        states.append(state)
        if ended := reached(state.size) or (ARREST if area_rate * limits.arrest_cycles < state.area else None):
            break
    sizes = [state.size for state in states]
    depth = np.array([size.depth for size in sizes])
    milestones = {PENETRATION: cycles[-1]} if depth[-1] >= limits.penetration_depth - 1e-9 else {}
    if depth[0] < INITIATION_DEPTH <= depth[-1]:
        milestones[INITIATION] = float(np.interp(INITIATION_DEPTH, depth, cycles))
    fronts = [state.points[: ENDS[1] + 1] for state in states]
    return GrowthHistory(np.array(cycles), sizes, milestones, ended or UNSOLVED, fronts)
