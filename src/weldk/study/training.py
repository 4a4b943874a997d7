"""The solves that the instant K is fitted to, as private outputs of a sweep, and the cases that they are made for."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from weldk.analysis.cracked import fronts_k, spreads
from weldk.analysis.model import cracked_model, solved, uncracked_model
from weldk.analysis.uncracked import uncracked
from weldk.case.case import Case, joint_of
from weldk.case.loading import Load
from weldk.core.errors import InputError
from weldk.core.types import Document, Floats
from weldk.cracks.keys import Crack
from weldk.cracks.limits import DEEPEST_SHARE, LONGEST_FRACTION, SMALLEST_DEPTH, TESTED_ASPECTS
from weldk.geometry.weld import FULL_PENETRATION, Weld
from weldk.joints.cracked_joint import CrackedJoint
from weldk.joints.keys import Joint
from weldk.surrogate.terms import JOINT_RANGE, SHORTEST_THROUGH

LOADS = {"tension": Load(tension=1), "bending": Load(bending=1)}
_SMEARED_SURFACE, _SMEARED_THROUGH = 28, 6  # cracks for each uncracked joint
_SURFACE_ANGLE = math.radians(5)


def _between(random: np.random.Generator, low: float, high: float) -> float:
    return float(f"{math.exp(random.uniform(math.log(low), math.log(high))):.4g}")


def _sizes(
    random: np.random.Generator, joint: CrackedJoint, sides: int, is_through: bool
) -> tuple[float | None, float]:
    longest = 0.999 * LONGEST_FRACTION * joint.width / 2
    if is_through:
        return None, _between(random, SHORTEST_THROUGH * joint.thickness, longest)
    deepest = 0.999 * DEEPEST_SHARE * joint.thickness / sides
    while True:
        # A logarithmic draw alone would seldom come near the far face.
        depth = _between(random, 0.3 * deepest if random.random() < 0.3 else SMALLEST_DEPTH, deepest)
        if (half_length := float(f"{depth / _between(random, *TESTED_ASPECTS):.5g}")) <= longest:
            return depth, half_length


def drawn_case(seed: int, number: int, with_bending: bool = True) -> Case:
    """One of an endless series over the instant K's range. Sizes are uniform in their logarithm."""
    random = np.random.default_rng([seed, number])
    gussets, sides = ((1, 1), (2, 1), (2, 2))[random.integers(3)]
    is_through = random.random() < 0.17
    penetration = FULL_PENETRATION * float(random.integers(2))
    while True:
        values = {key: _between(random, *bounds) for key, bounds in JOINT_RANGE.items()}
        joint, weld = ({key.split(".")[1]: v for key, v in values.items() if key[0] == first} for first in "jw")
        try:
            case = Case(
                joint=Joint(**joint, gusset_sides=gussets),  # type: ignore[arg-type]
                weld=Weld(**weld, penetration=penetration),
                load=Load(tension=1, bending=float(with_bending)),
            )
            depth, half_length = _sizes(random, joint_of(case), sides, is_through)
            return replace(case, crack=Crack(depth=depth, half_length=half_length, sides=sides, through=is_through))
        except InputError:  # a shape that cannot exist
            continue


def unit_k(case: Case) -> tuple[Document, int, tuple[str, ...]]:
    """K at every 15° for each unit load of the case, from one model."""
    model = cracked_model(case)
    solution = solved(model)
    values = dict[str, Any]()
    for load in model.loads:
        (front,) = fronts_k(solution, {load: 1.0})
        values[load] = front.k[::3, 0].tolist()
        values.setdefault("spread", max(spreads([front])))
    return values, solution.mesh.unknowns, ()


def _smeared(stress: Callable[[Floats], Floats], a: float, b: float, angle: float) -> float:
    """The stress over an ellipse, weighted by √(1 − r²) / l² as for the K at this angle of a circle (Galin).

    It is summed along rays from that point, in which the weight has no singularity.
    """
    turn, spread = ((np.arange(count) + 0.5) / count for count in (96, 40))
    turn = math.pi * (turn[:, None] - 0.5)
    spread = math.pi / 2 * spread
    ray = -np.exp(1j * (angle + turn))
    places = np.exp(1j * angle) + ray * 2 * np.cos(turn) * np.sin(spread) ** 2
    weights = np.cos(turn) * np.cos(spread) ** 2 / ((b * ray.real) ** 2 + (a * ray.imag) ** 2)
    return float(np.average(stress(np.abs(np.stack([b * places.real, a * places.imag], axis=-1))), weights=weights))


def unit_stress(case: Case) -> tuple[Document, int, tuple[str, ...]]:
    """For each unit load, the stress factors, and the stress that some cracks would feel at two points.

    The second is no K. It shows cheaply, for many cracks from one solve, how K follows the joint's dimensions.
    """
    from scipy.interpolate import RegularGridInterpolator

    from weldk.kextract.profiles import axial_stress  # late, as the solver is

    model = uncracked_model(case, tuple(LOADS))
    cracked_joint = model.joint
    random = np.random.default_rng(round(1000 * model.joint.thickness * model.joint.width))
    cracks = [
        _sizes(random, cracked_joint, 1, index >= _SMEARED_SURFACE)
        for index in range(_SMEARED_SURFACE + _SMEARED_THROUGH)
    ]
    across = np.union1d(
        np.linspace(0, cracked_joint.weld_reach, 60),
        np.geomspace(cracked_joint.weld_reach, 0.49 * cracked_joint.width, 20)[1:],
    )
    depths = np.append(0, np.geomspace(0.005, cracked_joint.thickness, 50))
    grid = np.array([[0, y, -depth] for y in across for depth in depths])
    values: Document = {"depth": [a for a, _ in cracks], "half_length": [b for _, b in cracks]}
    for name, load in LOADS.items():
        joint = uncracked(model, load)
        on_grid = axial_stress(joint.solved.field({name: 1.0}), grid).reshape(len(across), -1)
        stress = RegularGridInterpolator((across, depths), on_grid)
        _, surface, averaged = vars(joint.profiles).values()
        values[name] = [
            [_smeared(stress, a, b, angle) for angle in (math.pi / 2, _SURFACE_ANGLE)]
            if a
            else [averaged.fg(b), surface.fg(b)]
            for a, b in cracks
        ]
        values[f"{name}_factors"] = [joint.stress.toe, joint.stress.hot_spot, joint.stress.peak]
    return values, joint.stress.unknowns, ()
