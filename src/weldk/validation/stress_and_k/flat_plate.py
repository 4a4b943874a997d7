"""A surface crack in a flat plate against two handbooks, at the deepest point and at the surface."""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np

from weldk.analysis.cracked import fronts_k
from weldk.analysis.model import Model, solved
from weldk.core.messages import about, say
from weldk.core.types import Progress
from weldk.core.units import TO_MPA_ROOT_M
from weldk.cracks.keys import Crack
from weldk.cracks.model import model_of
from weldk.display.outcome import Chart, Series
from weldk.fatigue.handbook import shape_factor
from weldk.joints.keys import Joint
from weldk.joints.plate.plate import Plate
from weldk.validation.check import Check, Findings, Tolerance
from weldk.validation.published import Row, rows

_STRESS = 100.0
_THICKNESS = 20.0
_RAJU_NEWMAN = "Raju and Newman (1979)"
_SHIRATORI = "Shiratori (1990)"
_DEEPEST = Tolerance.within(0.04, say("Published solutions differ from each other by about 3 %."))
_SURFACE = Tolerance.within(0.05, say("At the surface, published solutions differ from each other by about 5 %."))
_LOADS = {"tension": say("tension"), "bending": say("bending")}
# Ours ÷ Raju and Newman's, where that is a miss, by load, a/b, a/t and point.
_KNOWN_MISSES = {("bending", 1, 0.6, "deepest"): 0.897, ("tension", 0.2, 0.2, "surface"): 0.946}


@dataclass(frozen=True)
class Factors:
    """F = K / (σ √(πa/Q)). `at_zero` carries the integral from 5° to 20° on to the surface, by a parabola."""

    deepest: float
    surface: float
    at_zero: float
    extrapolated: float
    unknowns: int


def factors(load: str, a_over_b: float, a_over_t: float, fineness: float = 1.0) -> Factors:
    """In a plate twenty cracks wide."""
    depth = _THICKNESS * a_over_t
    crack = Crack(depth=depth, half_length=depth / a_over_b)
    joint = Joint(type="plate", plate_thickness=_THICKNESS, plate_width=max(40 * crack.half_length, 400))
    model = Model(Plate(joint, None, model_of(crack)), fineness, ("tension", "bending"))
    solution = solved(model)
    (front,) = fronts_k(solution, {load: _STRESS})
    unit = _STRESS * math.sqrt(math.pi * depth / shape_factor(a_over_b)) * TO_MPA_ROOT_M
    k = front.k[:, 0] / unit
    at_zero = np.polyfit(front.degrees[1:5], k[1:5], 2)[-1]
    return Factors(k[-1], k[0], at_zero, front.extrapolation.k[-1] / unit, solution.mesh.unknowns)


def _label(load: str, row: Row) -> str:
    return say(
        "{load}, a/b = {aspect:g}, a/t = {depth:g}", load=_LOADS[load], aspect=row["a_over_b"], depth=row["a_over_t"]
    )


def _at_both_points(load: str, row: Row, ours: Factors, published: tuple[float, float], source: str) -> list[Check]:
    label = _label(load, row)
    crack = (load, row["a_over_b"], row["a_over_t"])
    known = _KNOWN_MISSES if source == _RAJU_NEWMAN else {}
    return [
        Check(
            about(say("F, deepest"), label),
            ours.deepest,
            published[0],
            source,
            _DEEPEST,
            known.get((*crack, "deepest")),
        ),
        Check(
            about(say("F, surface"), label),
            ours.surface,
            published[1],
            source,
            _SURFACE,
            known.get((*crack, "surface")),
        ),
    ]


def _by_shiratori(row: Row, load: str) -> float:
    """His factors are for a stress (1 − x/a)ⁿ on the faces. Bending is f0 − 2 (a/t)(f0 − f1)."""
    return float(row["f0"] if load == "tension" else row["f0"] - 2 * row["a_over_t"] * (row["f0"] - row["f1"]))


def flat_plate(progress: Progress) -> Findings:
    checks = []
    beside = []
    deepest, surface = (
        [row for row in rows("flat_plate_shiratori") if row["point"] == at] for at in ("deepest", "surface")
    )
    for (below, above), load in product(zip(deepest, surface, strict=True), _LOADS):
        progress(about(say("Flat plate"), _label(load, below)))
        ours = factors(load, below["a_over_b"], below["a_over_t"])
        published = (_by_shiratori(below, load), _by_shiratori(above, load))
        checks += _at_both_points(load, below, ours, published, _SHIRATORI)
        beside.append(
            Check(
                about(say("F, carried on from 5° to 0°"), _label(load, below)), ours.at_zero, published[1], _SHIRATORI
            )
        )
    for row in rows("flat_plate_raju_newman"):
        progress(about(say("Flat plate"), _label(row["load"], row)))
        ours = factors(row["load"], row["a_over_b"], row["a_over_t"])
        checks += _at_both_points(row["load"], row, ours, (row["f_deepest"], row["f_surface"]), _RAJU_NEWMAN)
    note = say(
        "Where Raju and Newman are missed, later sources side with weldk: for their 0.207, Shiratori has 0.189 and "
        "API 579 has 0.185; for their 0.617, Shiratori has 0.582."
    )
    return Findings(say("Flat plate"), checks + beside, [_convergence()], [note])


def _convergence() -> Chart:
    """Of the row that is missed."""
    row = rows("flat_plate_raju_newman")[-1]
    steps = [factors(row["load"], row["a_over_b"], row["a_over_t"], fineness) for fineness in (1.0, 1.5, 2.5)]
    unknowns = [step.unknowns for step in steps]
    series = [
        Series(say("Interaction integral"), unknowns, [step.deepest for step in steps], "both"),
        Series(say("Displacement extrapolation"), unknowns, [step.extrapolated for step in steps], "both"),
        Series(_RAJU_NEWMAN, unknowns, [row["f_deepest"]] * 3, "dashed"),
    ]
    return Chart("flat_plate", about(say("F, deepest"), _label(row["load"], row)), say("Unknowns"), "F", series, "x")
