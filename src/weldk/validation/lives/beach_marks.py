"""Growth from each crack's first single beach mark, set against its later marks."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from weldk.case.case import Case, preset
from weldk.case.growth_settings import Growth
from weldk.case.loading import Load
from weldk.core.types import Progress, silent
from weldk.cracks.keys import Crack
from weldk.cracks.surface.surface_state import SurfaceState
from weldk.cracks.through.through_state import ThroughState
from weldk.fatigue.law import pieces_of
from weldk.growth.history import GrowthHistory
from weldk.growth.life import life
from weldk.growth.limits import constant_rate, growth_limits
from weldk.growth.loads import loading_of
from weldk.growth.problem import prepared
from weldk.growth.sources.choice import SOURCES
from weldk.growth.sources.fem import SPACING, FemK
from weldk.growth.sources.jssc import JsscK
from weldk.growth.sources.source import KSource
from weldk.validation.published import Row, rows

SHAPE = "half_length_at_measured_depth"
TO_DEPTH = "cycles_to_measured_depth"
TO_LENGTH = "cycles_to_measured_length"
TO_HALF = "cycles_to_half_thickness"
THROUGH = "cycles_of_through_crack"


@dataclass(frozen=True)
class MarkedCrack:
    """`marks` are those after the first single one, which is the case's crack."""

    case: Case
    first: Row
    marks: list[Row]


@dataclass(frozen=True)
class Ratio:
    quantity: str
    sides: int
    calculated: float
    measured: float
    thickness: float | None = None

    @property
    def value(self) -> float:
        return self.calculated / self.measured


def marked_cracks() -> list[MarkedCrack]:
    by_site = defaultdict(list)
    for row in rows("beach_marks"):
        by_site[row["specimen"], row["site"]].append(row)
    cracks = []
    for (specimen, _), marks in by_site.items():
        start = next((index for index, mark in enumerate(marks) if mark["first_single"]), None)
        if start is not None:
            first = marks[start]
            joint, stress, _ = specimen.split("-")
            crack = Crack(depth=first["a_mm"], half_length=first["b_mm"], sides=int(first["sides"]))
            cracks.append(
                MarkedCrack(preset(joint, crack=crack, load=Load(tension=float(stress))), first, marks[start + 1 :])
            )
    return cracks


def _to_half_thickness(case: Case, k: KSource) -> Callable[[], GrowthHistory]:
    limits = growth_limits(replace(case, growth=Growth(final_depth=case.joint.plate_thickness / 2)), loading_of(case))
    return lambda: k.grow(constant_rate(case.law, case.load.tension), limits)


def _ratios(crack: MarkedCrack, history: GrowthHistory) -> list[Ratio]:
    half = crack.case.joint.plate_thickness / 2
    sides = int(crack.first["sides"])
    found = []
    for mark in crack.marks:
        a = mark["a_mm"]
        b = mark["b_mm"]
        cycles = mark["cycles_inferred"]
        if a and a <= half:
            if b:
                found.append(Ratio(SHAPE, sides, float(np.interp(a, history.depth, history.half_length)), b))
            if cycles:
                found.append(Ratio(TO_DEPTH, sides, float(np.interp(a, history.depth, history.cycles)), cycles))
        if b and cycles and b <= history.half_length[-1]:
            found.append(Ratio(TO_LENGTH, sides, float(np.interp(b, history.half_length, history.cycles)), cycles))
    timed = [(mark["a_mm"], mark["cycles_inferred"]) for mark in (crack.first, *crack.marks)]
    depths, cycles_at = zip(*(pair for pair in timed if None not in pair), strict=True)
    # A crack counts if one more interval like its last would take it to half the thickness.
    if len(depths) > 1 and depths[-1] + (depths[-1] - depths[-2]) >= half:
        after = min(max(int(np.searchsorted(depths, half)), 1), len(depths) - 1)
        line = np.polyfit(depths[after - 1 : after + 1], cycles_at[after - 1 : after + 1], 1)
        found.append(Ratio(TO_HALF, sides, float(history.cycles[-1]), float(np.polyval(line, half))))
    return [replace(ratio, thickness=2 * half) for ratio in found]


def jssc_ratios(method: str) -> list[Ratio]:
    found = []
    for crack in marked_cracks():
        k = SOURCES[method](crack.case, loading_of(crack.case), None, silent)
        found += _ratios(crack, _to_half_thickness(crack.case, k)())
    return found


def through_ratios() -> list[Ratio]:
    """From each crack's first mark with no depth short of the thickness, to each later one (reconstructed)."""
    found = []
    for crack in marked_cracks():
        thickness = crack.case.joint.plate_thickness
        marks = [mark for mark in crack.marks if (mark["a_mm"] or thickness) >= thickness and mark["cycles_inferred"]]
        for mark in marks[1:]:
            start = Crack(half_length=marks[0]["b_mm"], through=True)
            case = replace(crack.case, crack=start, growth=Growth(final_half_length=mark["b_mm"]))
            measured = mark["cycles_inferred"] - marks[0]["cycles_inferred"]
            found.append(Ratio(THROUGH, int(crack.first["sides"]), life(case).cycles or math.inf, measured))
    return found


def fem_ratios(inclination: float, progress: Progress = silent, penetration: float = 0.0) -> list[Ratio]:
    """Cracks of one joint and one number of sides share their solves."""
    shared: dict[tuple[str, int | None], FemK] = {}
    grown = []
    for crack in marked_cracks():
        assert crack.case.crack and crack.case.weld
        leaning = replace(crack.case.crack, inclination=inclination)
        weld = replace(crack.case.weld, penetration=penetration)
        case = replace(crack.case, weld=weld, crack=leaning, growth=Growth(method="fem"))
        key = case.name, leaning.sides
        if key not in shared:
            shared[key] = FemK(case, loading_of(case), None, progress)
        history_of = _to_half_thickness(case, shared[key])
        shared[key].cover(history_of, 0.7 * SPACING)
        grown.append((crack, history_of))
    return [ratio for crack, history_of in grown for ratio in _ratios(crack, history_of())]


def free_ratios(progress: Progress = silent) -> list[Ratio]:
    """Each starts upright and elliptical, since its lean and outline at that mark are not published."""
    found = []
    for crack in marked_cracks():
        growth = Growth(method="fem-free", final_depth=crack.case.joint.plate_thickness / 2)
        (problem,) = prepared(replace(crack.case, growth=growth), None, progress)
        found += _ratios(crack, problem.history(problem.rate(), problem.all_limits[0]))
    return found


@dataclass(frozen=True)
class MeasuredRate:
    """Between two marks: da/dN in mm/cycle, the JSSC ΔK at their middle, and the ΔK that the law needs."""

    through: bool
    rate: float
    k_jssc: float
    k_back: float


def measured_rates() -> list[MeasuredRate]:
    found = []
    for crack in marked_cracks():
        case = crack.case
        marks = [crack.first, *crack.marks]
        k = JsscK(case, loading_of(case))
        thickness = case.joint.plate_thickness
        (piece,) = pieces_of(case.law)
        for one, other in pairwise(marks):
            if None in (one["cycles_inferred"], other["cycles_inferred"], one["b_mm"], other["b_mm"]):
                continue
            cycles = other["cycles_inferred"] - one["cycles_inferred"]
            b = (one["b_mm"] + other["b_mm"]) / 2
            through = (one["a_mm"] or thickness) >= thickness
            if through:
                rate = (other["b_mm"] - one["b_mm"]) / cycles
                unit_k = k.at(ThroughState(thickness, b))[0]
            elif (other["a_mm"] or math.inf) <= thickness / 2:
                rate = (other["a_mm"] - one["a_mm"]) / cycles
                unit_k = k.at(SurfaceState((one["a_mm"] + other["a_mm"]) / 2, b))[0]
            else:
                continue
            back = ((rate + piece.offset) / piece.coefficient) ** (1 / piece.exponent)
            found.append(MeasuredRate(through, rate, unit_k * case.load.tension, back))
    return found
