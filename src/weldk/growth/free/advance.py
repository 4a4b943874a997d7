"""Advance a free front between two solves, each station by its own K and in its own direction. Lengths in mm.

A part of a front that runs ahead loses K to its neighbours, so quickly that plain steps would have to be tiny. Between
solves K therefore follows Rice's (1985) first-order response to an advance δ,

    δK(s) = (1/2π) PV ∫ K(s′) (δ(s′) − δ(s)) / D² ds′,

with D the distance between s and s′. Whatever that leaves out, such as the weld's stress, is a `drift` that the solves
supply. So it decides how long a step can be, and not where the front ends up. The direction is steadied likewise.
"""

import math
from collections.abc import Callable
from dataclasses import astuple, dataclass
from functools import cached_property

import numpy as np

from weldk.core.types import Floats, FrontNodes
from weldk.cracks.state import CrackState
from weldk.cracks.surface.surface_state import COALESCING_RATIO, SurfaceState
from weldk.fatigue.spectrum import Rate
from weldk.geometry.fourier_front import ANGLES, STATIONS, FourierFront, half_sizes

APPLIED, RESIDUAL, DEAD, INCLINATION = range(4)  # rows of `FrontState.fields`
ENDS = np.array([0, STATIONS // 2])
NEXT_TO_ENDS = ENDS + np.array([1, -1])
STEEPEST = math.radians(55)  # from square to the load
_PARTS, _PARTS_KEPT = 24, 4  # of a step, and of those between two kept states
_IMPLICIT = 0.55
_SMOOTHING_LENGTH = 0.2  # in the logarithm of the area, so that it does not depend on the steps
# Too strong a response slows the solves' corrections, and one under 3/4 of the true one would let them swing. A free
# surface weakens that of K.
_RESPONSE = np.array([0.85, 0.85, 0.85, 1.6])
_PULL = np.exp(-((np.minimum(ANGLES, 2 * math.pi - ANGLES) / 0.3) ** 2))  # of the toe on the stations near an end


@dataclass(frozen=True, eq=False)
class FrontState:
    """A front at each station of its outline.

    `fields` are the K of a nominal 1 MPa, the residual K, the K of the dead load, and the angle in radians by which it
    is inclined to the plane x = const. `swept` is the area that it has gained by its own K since the start, as seen
    along the load.
    """

    nodes: FrontNodes
    x: Floats
    fields: Floats
    swept: float = 0.0

    @cached_property
    def tangents(self) -> FrontNodes:
        """Each as long as its station's share of the outline."""
        return np.asarray(FourierFront.of(self.nodes).stations(1) * ANGLES[1])

    @cached_property
    def area(self) -> float:
        return FourierFront.of(self.nodes).area

    @cached_property
    def size(self) -> CrackState:
        half_length, depth = half_sizes(self.nodes)
        return SurfaceState(depth, half_length, round(float(self.nodes.real.max()) - half_length, 9) + 0.0)

    @property
    def points(self) -> Floats:
        return np.column_stack([self.x, self.nodes.real, -self.nodes.imag])

    def area_rate(self, rate: Rate) -> float:
        """The area that it gains in a cycle."""
        return float(speeds(rate, self.fields) @ np.abs(self.tangents))


def speeds(rate: Rate, fields: Floats) -> Floats:
    """As seen along the load. A K below zero has a range as well."""
    applied, residual, dead, inclination = fields
    pairs = applied + 1j * (residual + dead)
    distinct, which = np.unique(pairs.round(11), return_inverse=True)  # symmetry repeats most
    rates = [rate(abs(pair.real), pair.imag, math.copysign(1, pair.real)) for pair in distinct.tolist()]
    return np.asarray(np.array(rates)[which] * np.cos(inclination))


@dataclass(frozen=True)
class Rules:
    """`rates` are tried in turn until one moves the front. `toe` gives the x behind which no mouth can go.

    The coalescing rule holds up to the half-length `coalescing_to`.
    """

    rates: tuple[Rate, ...]
    toe: Callable[[Floats], Floats] | None = None  # None for a buried crack
    coalescing_to: float = 0.0
    is_full_width: bool = False  # if not, the crack is its own mirror image in y = 0


@dataclass(frozen=True, eq=False)
class Step:
    """By `length` in the logarithm of the area, or until `excess` of the size rises to zero.

    `drift` is the fields' change for a length of one, and `inclination` that of the surface behind the front.
    With a `ligament`, which is the depth at which none is left, K also rises as 1/√ligament.
    """

    length: float
    drift: Floats
    inclination: Floats
    excess: Callable[[CrackState], float]
    ligament: float | None = None


def advanced(start: FrontState, step: Step, rules: Rules) -> list[FrontState]:
    """Some states along the way, and the last."""
    state = start
    kept = list[FrontState]()
    for part in range(_PARTS):
        length = max(step.length - math.log(state.area / start.area), 0.1 * step.length) / (_PARTS - part)
        moved = _moved(state, length, step, rules)
        before = step.excess(state.size)
        after = step.excess(moved.size)
        if after >= 0:
            return [*kept, _moved(state, length * max(before / (before - after), 1e-6), step, rules)]
        state = moved
        if (part + 1) % _PARTS_KEPT == 0:
            kept.append(state)
    return kept


def _response(state: FrontState) -> Floats:
    """The matrix that gives (1/2π) PV ∫ f(s′) / D² ds′ of an f that is zero at s."""
    squares = np.abs(state.nodes - state.nodes[:, None]) ** 2
    np.fill_diagonal(squares, np.inf)
    return np.asarray(np.abs(state.tangents) / (2 * math.pi * squares))


def _less_own(matrix: Floats) -> Floats:
    return np.asarray(matrix - np.diag(matrix.sum(axis=1)))


def _own_advance(state: FrontState, halfway: Floats, on_k: Floats, length: float, rules: Rules) -> Floats:
    """Of each station, in the cycles that add `length` to the logarithm of the area. `on_k` is K's response."""
    rate = next((rate for rate in rules.rates[:-1] if speeds(rate, halfway).any()), rules.rates[-1])
    speed = speeds(rate, halfway)
    by_k = (speeds(rate, halfway * [[1.001], [1], [1.001], [1]]) - speed) / np.where(
        speed > 0, 0.001 * halfway[APPLIED], 1
    )
    cycles = length * state.area / (speed @ np.abs(state.tangents))
    return np.linalg.solve(np.eye(STATIONS) - _IMPLICIT * cycles * by_k[:, None] * on_k, cycles * speed).clip(0)


def _coalesced(state: FrontState, length: float, step: Step, rules: Rules) -> FrontState | None:
    """Stretched by the rule, unless its ends are faster. None where the rule does not hold.

    It stands for a row of small cracks along the toe, which all take the path of its deepest point.
    """
    a, b, middle = astuple(state.size)
    deepest = int(state.nodes.imag.argmax())
    toe = rules.toe
    if toe is None or b >= min(rules.coalescing_to, 1.05 * COALESCING_RATIO * a):
        return None
    halfway = state.fields + step.drift * length / 2
    own = _own_advance(state, halfway, np.zeros((STATIONS, STATIONS)), length, rules)
    if not own[deepest]:
        return None
    deepening = own[deepest] / a
    lengthening = max(own[ENDS].mean() / b, own[deepest] / a)
    times = length / (deepening + lengthening)
    across = min(math.exp(times * lengthening), 1.001 * rules.coalescing_to / b)
    down = math.exp(times * deepening)
    nodes = middle + across * (state.nodes.real - middle) + 1j * down * state.nodes.imag
    known = np.linspace(0, a * down, 4 * STATIONS)
    under = (state.x - _finite(toe(state.nodes.real)))[: deepest + 1]
    section = np.interp(known, state.nodes.imag[: deepest + 1], under)
    section += (known - a).clip(0) * math.tan(halfway[INCLINATION, deepest])
    x = _finite(toe(nodes.real)) + np.interp(np.abs(nodes.imag), known, section)
    swept = times * (own @ np.abs(state.tangents)) * math.sqrt(across * down)
    return FrontState(nodes, x, _within_turn(state.fields + step.drift * math.log(across * down)), state.swept + swept)


def _finite(toe: Floats) -> Floats:
    """Where the toe has ended, its last x."""
    return np.asarray(np.maximum(toe, toe[np.isfinite(toe)].min(initial=0)))


def _within_turn(fields: Floats) -> Floats:
    fields[INCLINATION] = fields[INCLINATION].clip(-STEEPEST, STEEPEST)
    return fields


def _moved(state: FrontState, length: float, step: Step, rules: Rules) -> FrontState:
    if (coalesced := _coalesced(state, length, step, rules)) is not None:
        return coalesced
    lengths = np.abs(state.tangents)
    kernel = _response(state)
    halfway = state.fields + step.drift * length / 2
    on_k = [_RESPONSE[row] * _less_own(kernel * halfway[row]) for row in range(INCLINATION)]
    advance = _own_advance(state, halfway, on_k[APPLIED], length, rules)
    nodes = state.nodes - 1j * state.tangents / lengths * advance
    gained = float(advance @ lengths) / state.area
    if rules.toe is not None:
        nodes[ENDS] = _ends(nodes, state.nodes)
        advance[ENDS] = np.abs(nodes - state.nodes)[ENDS]

    on_inclination = _RESPONSE[INCLINATION] * _less_own(kernel) * advance
    turn = np.linalg.solve(
        np.eye(STATIONS) - _IMPLICIT * on_inclination,
        step.drift[INCLINATION] * gained + on_inclination @ (state.fields[INCLINATION] - step.inclination),
    )
    changes = [on_k[row] @ advance + step.drift[row] * gained for row in range(INCLINATION)]
    fields = _within_turn(state.fields + np.array([*changes, turn]))
    slope = (np.roll(state.x, -1) - np.roll(state.x, 1)) / (2 * lengths)  # along the front
    if rules.toe is not None:
        fields[:, ENDS] = fields[:, NEXT_TO_ENDS]
        slope[ENDS] = slope[NEXT_TO_ENDS]
    x = state.x + advance * np.tan((fields[INCLINATION] + state.fields[INCLINATION]) / 2) * np.hypot(1, slope)
    if step.ligament is not None:
        fields[:INCLINATION] *= ligament_factor(step.ligament, state.nodes, nodes)

    outline = FourierFront.of(nodes).smoothed(gained / _SMOOTHING_LENGTH)
    angles = outline.even_angles()
    nodes = outline.at(angles)
    x = _at_angles(x, angles)
    # An end that would go under the weld follows the toe instead, and draws the stations near it along.
    for end, least in zip(ENDS, rules.toe(nodes[ENDS].real), strict=True) if rules.toe else ():
        x += max(least - x[end], 0) * np.roll(_PULL, end)
    # The fields keep their stations, as they do on a front that keeps its shape.
    return FrontState(nodes, x, fields, state.swept + max(outline.area - state.area, 0))


def _ends(nodes: FrontNodes, before: FrontNodes) -> Floats:
    """No K holds at a free surface, so each end is where the three stations next to it lead, square to the face."""
    plus, minus = (nodes[end + np.arange(1, 4)].real @ [1.5, -0.6, 0.1] for end in ENDS)
    return np.array([max(plus, before[0].real), min(minus, before[ENDS[1]].real)])


def ligament_factor(ligament: float, before: FrontNodes, after: FrontNodes) -> Floats:
    """By which K rises if it goes as 1/√ligament, its steepest course."""
    left, now = (np.maximum(ligament - np.abs(nodes.imag), 1e-3 * ligament) for nodes in (before, after))
    return np.asarray(np.sqrt(left / now))


def _at_angles(values: Floats, angles: Floats) -> Floats:
    """By the parabola through the three nearest stations."""
    nearest = np.rint(angles / ANGLES[1]).astype(int)
    share = angles / ANGLES[1] - nearest
    before, at, after = (values[(nearest + i) % STATIONS] for i in (-1, 0, 1))
    return np.asarray(at + share * (after - before) / 2 + share**2 * (after - 2 * at + before) / 2)


def symmetric(state: FrontState, rules: Rules) -> FrontState:
    """Without any departure from its symmetry, which no solve would see and hold back."""
    nodes = state.nodes
    rows = np.vstack([state.x, state.fields])
    stations = np.arange(STATIONS)
    mirrors = []
    if rules.toe is not None:  # in the plate's face
        mirrors.append((-stations, 1))
    if not rules.is_full_width:  # in the centre line
        mirrors.append((ENDS[1] - stations, -1))
    for mirror, sign in mirrors:
        nodes = np.asarray(nodes + sign * nodes[mirror].conj()) / 2
        rows = (rows + rows[:, mirror]) / 2
    return FrontState(nodes, rows[0], rows[1:], state.swept)
