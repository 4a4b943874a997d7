"""The cycles along a track of fronts."""

import math
from collections.abc import Callable

import numpy as np

from weldk.core.types import Floats
from weldk.cracks.state import PENETRATION, CrackState, Stop
from weldk.cracks.surface.surface_state import INITIATION, INITIATION_DEPTH
from weldk.fatigue.spectrum import Rate
from weldk.growth.free.advance import ENDS, State
from weldk.growth.free.front_history import Track
from weldk.growth.history import ARREST, UNSOLVED, GrowthHistory, GrowthLimits

_HALVINGS = 20


def _between(one: State, other: State, share: float) -> State:
    def blend(name: str) -> Floats:
        return getattr(one, name) + share * (getattr(other, name) - getattr(one, name))  # type: ignore[no-any-return]

    return State(blend("places"), blend("x"), blend("fields"), float(blend("swept")))  # type: ignore[arg-type]


def _first_reached(one: State, other: State, is_reached: Callable[[CrackState], bool]) -> State:
    low, high = 0.0, 1.0
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (low, middle) if is_reached(_between(one, other, middle).size) else (middle, high)
    return _between(one, other, high)


def follow(track: Track, rate: Rate, plan: GrowthLimits) -> GrowthHistory:
    """To the first of the plan's stops, or to penetration.

    Under the rate that the track was grown by, these are its own cycles. Under another, the same fronts are passed in
    the cycles in which their stations would sweep the same area.
    """
    stops: dict[str, Stop] = {**plan.stops, PENETRATION: lambda size: size.depth - plan.penetration_depth}

    def reached(size: CrackState) -> str | None:
        return next((name for name, stop in stops.items() if stop(size) >= -1e-9), None)

    states, cycles, pace, ended = list[State](), list[float](), math.nan, None
    for state in track:
        if states and reached(state.size):
            state = _first_reached(states[-1], state, lambda size: reached(size) is not None)
        before, pace = pace, state.pace(rate)
        # The mean of the paces, and not of the times, which would be endless at the threshold.
        cycles.append(cycles[-1] + 2 * (state.swept - states[-1].swept) / (before + pace) if states else 0.0)
        states.append(state)
        if ended := reached(state.size) or (ARREST if pace * plan.arrest_cycles < state.area else None):
            break
    sizes = [state.size for state in states]
    depth = np.array([size.depth for size in sizes])
    milestones = {PENETRATION: cycles[-1]} if depth[-1] >= plan.penetration_depth - 1e-9 else {}
    if depth[0] < INITIATION_DEPTH <= depth[-1]:
        milestones[INITIATION] = float(np.interp(INITIATION_DEPTH, depth, cycles))
    fronts = [state.points[: ENDS[1] + 1] for state in states]
    return GrowthHistory(np.array(cycles), sizes, milestones, ended or UNSOLVED, fronts)
