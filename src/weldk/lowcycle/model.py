"""Take the member through a history of shortening."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq

from weldk.core.errors import AnalysisError
from weldk.core.types import Floats
from weldk.lowcycle.member import (
    LARGEST_ROTATION,
    Member,
    bilinear_stress,
    deflection,
    layer_heights,
    plastic_moment,
    shortening,
)

STEP = 0.005  # radians: the largest step of rotation
_STRAIGHT = 1e-7  # radians. At exactly 0 the moment balance no longer decides the mean strain.
_MOMENT_TOLERANCE = 1e-5  # of the plastic moment
_LOAD_STEP = 0.03  # of the squash load
_SMALLEST_STEP = 1e-9


@dataclass(frozen=True, eq=False)
class State:
    rotation: float
    mean_strain: float
    strain: Floats
    stress: Floats


@dataclass(frozen=True, eq=False)
class Trace:
    """Every state passed. `strain` and `stress` are (step, layer); the load is in N, tension positive."""

    shortening: Floats
    deflection: Floats
    load: Floats
    mean_strain: Floats
    strain: Floats
    stress: Floats


def simulate(member: Member, history: Sequence[float], step: float = STEP) -> Trace:
    section = _Section(member)
    states = [State(_STRAIGHT, 0.0, np.zeros(member.layers), np.zeros(member.layers))]
    for number, target in enumerate(history, start=1):
        start = states[-1].rotation
        end = _rotation(member, target)
        for rotation in np.linspace(start, end, math.ceil(abs(end - start) / step) + 1)[1:].tolist():
            if not _advance(section, states, rotation):
                raise AnalysisError(
                    "step {number} of the history (to {target:g} mm) does not converge at a shortening of "
                    "{shortening:.4g} mm",
                    number=number,
                    target=target,
                    shortening=shortening(member, states[-1].rotation),
                )
    stress = np.array([state.stress for state in states])
    return Trace(
        shortening=np.array([round(shortening(member, state.rotation), 9) for state in states]),
        deflection=np.array([deflection(member, state.rotation) for state in states]),
        load=stress.mean(axis=1) * member.width * member.thickness,
        mean_strain=np.array([state.mean_strain for state in states]),
        strain=np.array([state.strain for state in states]),
        stress=stress,
    )


def _rotation(member: Member, target: float) -> float:
    if target <= shortening(member, _STRAIGHT):
        return _STRAIGHT
    return float(brentq(lambda rotation: shortening(member, rotation) - target, _STRAIGHT, 1.01 * LARGEST_ROTATION))


class _Section:
    def __init__(self, member: Member) -> None:
        self.member = member
        self.heights = layer_heights(member.layers) * member.thickness

    def strained(self, old: State, rotation: float, mean_strain: float) -> State:
        strain = mean_strain + 2 * rotation / self.member.thin_length * self.heights
        return State(rotation, mean_strain, strain, bilinear_stress(self.member, strain, old.strain, old.stress))

    def balanced(self, old: State, rotation: float) -> State | None:
        """The state in which M + P V = 0. Of several, the nearest to the last that is stable."""
        member = self.member
        area = member.width * member.thickness / member.layers
        levers = (self.heights + deflection(member, rotation)) * area / plastic_moment(member)

        def excess(mean_strain: float) -> float:
            return float(self.strained(old, rotation, mean_strain).stress @ levers)

        near = old.mean_strain
        sign = math.copysign(1, excess(near))
        reach = 0.05 * member.yield_stress / member.modulus
        while sign * excess(far := old.mean_strain - sign * reach) > 0:
            near = far
            reach = 1.5 * reach
            if reach > 10:
                return None
        root, report = brentq(excess, near, far, xtol=1e-15, full_output=True, disp=False)
        converged = report.converged and abs(excess(root)) <= _MOMENT_TOLERANCE
        return self.strained(old, rotation, root) if converged else None


def _advance(section: _Section, states: list[State], rotation: float) -> bool:
    """Append the states up to `rotation`, halving any step that fails or changes the load much."""
    old = states[-1]
    limit = _LOAD_STEP * section.member.yield_stress
    new = section.balanced(old, rotation)
    if new is not None and abs(new.stress.mean() - old.stress.mean()) <= limit:
        states.append(new)
        return True
    if abs(rotation - old.rotation) > _SMALLEST_STEP:
        return _advance(section, states, (old.rotation + rotation) / 2) and _advance(section, states, rotation)
    if new is None:
        return False
    # A straight bar goes from tension to buckling with no shortening at all: trace that in mean strain.
    strains = np.linspace(old.mean_strain, new.mean_strain, math.ceil(2 / _LOAD_STEP))[1:]
    states += [section.strained(old, rotation, strain) for strain in strains.tolist()]
    return True


def energy_balance(member: Member, trace: Trace) -> tuple[float, float]:
    """In N mm: the work done, ∫ P (L₀ dε − dU), and the energy that the layers store and dissipate."""
    work = np.trapezoid(trace.load, member.thin_length * trace.mean_strain - trace.shortening)
    plastic = trace.strain - trace.stress / member.modulus
    plastic_modulus = member.modulus * member.hardening / (1 - member.hardening)
    stored = trace.stress[-1] ** 2 / (2 * member.modulus) + plastic_modulus * plastic[-1] ** 2 / 2
    dissipated = member.yield_stress * sum(np.abs(after - before) for before, after in pairwise(plastic))
    return float(work), float(np.mean(stored + dissipated) * member.width * member.thickness * member.thin_length)
