"""An independent check: the whole stepped bar in corotational beam elements with layered sections."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh
from scipy.optimize import brentq

from weldk.core.errors import AnalysisError
from weldk.core.types import Floats
from weldk.lowcycle.member import Member, arm_length, arm_thickness, bilinear_stress, layer_heights, squash_load

_ARM_ELEMENTS = 16
_MIDDLE_ELEMENTS = 6
_LAYERS = 24
_BOW = 1e-3  # of the length
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)


@dataclass(frozen=True, eq=False)
class BeamCurve:
    """In mm and N, tension positive."""

    shortening: Floats
    deflection: Floats
    load: Floats


class _Bar:
    """Three unknowns at each node: along the bar, across it, and the rotation."""

    def __init__(self, member: Member, bow: float) -> None:
        arm = np.linspace(0, arm_length(member), _ARM_ELEMENTS + 1)
        middle = arm_length(member) + np.linspace(0, member.thin_length, _MIDDLE_ELEMENTS + 1)
        x = np.concatenate([arm[:-1], middle, member.length - arm[-2::-1]])
        self.member = member
        self.size = 3 * len(x)
        self.spans = np.diff(np.column_stack([x, bow * np.sin(math.pi * x / member.length)]), axis=0)
        self.lengths = np.linalg.norm(self.spans, axis=1)
        thickness = np.full(len(self.lengths), arm_thickness(member))
        thickness[_ARM_ELEMENTS:-_ARM_ELEMENTS] = member.thickness
        # Strain (element, Gauss point, layer) for a unit stretch and unit rotations of the two ends.
        heights = np.outer(thickness, layer_heights(_LAYERS))[:, None, :]
        parts = [np.ones((1, 2, 1)), -heights * (6 * _GAUSS - 4)[:, None], -heights * (6 * _GAUSS - 2)[:, None]]
        self.strain_of = np.stack(np.broadcast_arrays(*parts), axis=-1) / self.lengths[:, None, None, None]
        self.volumes = thickness * member.width * self.lengths / (2 * _LAYERS)
        self.unknowns = 3 * np.arange(len(self.lengths))[:, None] + np.arange(6)
        self.free = np.setdiff1d(np.arange(self.size), [0, 1, self.size - 2])
        self.end = self.size - 3
        self.middle = 3 * (len(x) // 2) + 1
        self.strain = self.stress = np.zeros(self.strain_of.shape[:-1])

    def respond(self, displacement: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Nodal forces, their tangent, and the layers' strain and stress."""
        nodal = displacement.reshape(-1, 3)
        member = self.member
        spans = self.spans + np.diff(nodal[:, :2], axis=0)
        lengths = np.linalg.norm(spans, axis=1)
        turn = np.arctan2(spans[:, 1], spans[:, 0]) - np.arctan2(self.spans[:, 1], self.spans[:, 0])
        local = np.column_stack([lengths - self.lengths, nodal[:-1, 2] - turn, nodal[1:, 2] - turn])
        strain = np.einsum("eglk,ek->egl", self.strain_of, local)
        stress = bilinear_stress(member, strain, self.strain, self.stress)
        elastic = np.isclose(stress, self.stress + member.modulus * (strain - self.strain), rtol=0, atol=1e-7)
        slope = member.modulus * np.where(elastic, 1, max(member.hardening, 1e-6))
        forces = np.einsum("e,egl,eglk->ek", self.volumes, stress, self.strain_of)
        weighted = (self.volumes[:, None, None] * slope)[..., None] * self.strain_of
        stiffness = np.einsum("eglk,eglm->ekm", weighted, self.strain_of)

        along, across = self._directions(spans)
        to_local = np.stack([along, np.eye(6)[2] - across, np.eye(6)[5] - across], axis=1)
        coupling = ((forces[:, 1] + forces[:, 2]) / lengths)[:, None, None] * along[:, :, None] * across[:, None]
        tangent = to_local.swapaxes(1, 2) @ stiffness @ to_local + coupling + coupling.swapaxes(1, 2)
        tangent += self.geometric(spans, forces[:, 0])
        nodal_forces = np.bincount(self.unknowns.ravel(), np.einsum("ek,eki->ei", forces, to_local).ravel())
        return np.asarray(nodal_forces, dtype=float), self.assembled(tangent), strain, stress

    @staticmethod
    def _directions(spans: Floats) -> tuple[Floats, Floats]:
        """The derivatives of each element's length and of its angle."""
        lengths = np.linalg.norm(spans, axis=1, keepdims=True)
        c, s = (spans / lengths).T
        zero = np.zeros(len(spans))
        return np.column_stack([-c, -s, zero, c, s, zero]), np.column_stack([s, -c, zero, -s, c, zero]) / lengths

    def geometric(self, spans: Floats, axial: Floats | float) -> Floats:
        _, across = self._directions(spans)
        return np.asarray((axial * np.linalg.norm(spans, axis=1))[:, None, None] * across[:, :, None] * across[:, None])

    def assembled(self, matrices: Floats) -> Floats:
        whole = np.zeros((self.size, self.size))
        np.add.at(whole, (self.unknowns[:, :, None], self.unknowns[:, None]), matrices)
        return whole


def buckling_load(member: Member) -> float:
    """The FE model's lowest elastic buckling load in N."""
    bar = _Bar(member, bow=0)
    free = np.ix_(bar.free, bar.free)
    geometric = bar.assembled(bar.geometric(bar.spans, 1.0))
    elastic = bar.respond(np.zeros(bar.size))[1]
    return float(1 / eigh(geometric[free], elastic[free], eigvals_only=True)[-1])


def exact_buckling_load(member: Member) -> float:
    """The lowest root P in N of tan(k₁ g) tan(k₂ L₀/2) = k₁/k₂, with k² = P/EI in the arm and the middle.

    Euler's equation on each part, with the deflection and its slope continuous at the step.
    """
    arm, middle = (member.modulus * member.width * h**3 / 12 for h in (arm_thickness(member), member.thickness))

    def mismatch(load: float) -> float:
        k1 = math.sqrt(load / arm)
        k2 = math.sqrt(load / middle)
        one = k1 * arm_length(member)
        other = k2 * member.thin_length / 2
        return k2 * math.sin(one) * math.sin(other) - k1 * math.cos(one) * math.cos(other)

    highest = (math.pi / 2) ** 2 * min(arm / arm_length(member) ** 2, middle / (member.thin_length / 2) ** 2)
    return float(brentq(mismatch, 1e-6 * highest, highest))


def beam_curve(member: Member, final_shortening: float) -> BeamCurve:
    """Push a bar with a bow of L/1000. The deflection is what is stepped, since the shortening can snap back."""
    bow = _BOW * member.length
    bar = _Bar(member, bow)
    state: Floats
    change: Floats
    state, change = np.zeros(bar.size + 1), np.zeros(bar.size + 1)  # the displacements, then the load
    rows = [(0.0, bow, 0.0)]
    step = bow / 200
    while rows[-1][0] < final_shortening:
        guess = state + change * step
        guess[bar.middle] = state[bar.middle] + step
        found = _equilibrium(bar, guess)
        if found is None:
            step /= 3
            if step < 1e-7 * bow:
                raise AnalysisError(
                    "the beam model does not converge at a shortening of {shortening:.4g} mm", shortening=rows[-1][0]
                )
            continue
        change = (found - state) / step
        state = found
        bar.strain, bar.stress = bar.respond(state[:-1])[2:]
        rows.append((-state[bar.end], bow + state[bar.middle], state[-1]))
        step = min(1.3 * step, 0.05 * rows[-1][1])
    return BeamCurve(*np.array(rows).T)


def _equilibrium(bar: _Bar, state: Floats) -> Floats | None:
    """Newton's method, with the end load unknown in place of the middle's deflection."""
    unknown = np.append(bar.free[bar.free != bar.middle], bar.size)
    pull = np.eye(bar.size)[bar.end]
    for _ in range(20):
        forces, tangent, _, _ = bar.respond(state[:-1])
        residual = (forces - state[-1] * pull)[bar.free]
        if np.abs(residual).max() < 1e-7 * squash_load(bar.member):
            return state
        state[unknown] -= np.linalg.solve(np.column_stack([tangent, -pull])[np.ix_(bar.free, unknown)], residual)
    return None
