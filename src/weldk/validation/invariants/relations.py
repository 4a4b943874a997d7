"""Changes to a case whose effect on the result is known without computing it.

Each takes a case's values by "section.key", and gives a `Pair` or, if it does not apply to that case, nothing.

The order has these true exceptions, which are therefore not drawn:
- A lower yield stress also lowers the residual stress that is assumed, so it can improve K_r.
- The FAD curve for a yield plateau lies above the other one below L_r = 1.
- More dead load can close a crack, or unload the section, where a part of it acts against the rest.
- A longer crack can have less K at its ends, as they leave the toe.
- A free front that starts at the threshold grows at a few points only, so a trifle decides its life. It warns of that.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

import numpy as np

from weldk.case.loading import COMPONENTS
from weldk.core.types import Document
from weldk.fatigue.law import LAWS
from weldk.fatigue.spectrum import Spectrum
from weldk.study.cases import unit_of

_LIVE = [f"load.{name}" for name in COMPONENTS]
_DEAD = [f"dead_load.{name}" for name in COMPONENTS]
_PEAKS = ("growth.max_stress", "fracture.max_stress")
_RANGES = ("service.ranges", "service.upper_ranges")


@dataclass(frozen=True)
class Pair:
    """The `second` case is no better than the `first` or, if they are `equal`, no worse either.

    Its cycles are divided by `life_factor` before they are compared. If it has `other_meshes`, or is only nearly the
    same case, its K may differ a little.
    """

    first: Document
    second: Document
    equal: bool = False
    other_meshes: bool = False
    life_factor: float = 1.0
    compares: tuple[str, ...] = ("cycles", "years", "inspection", "sn", "margin")


Relation = Callable[[Document, Random], Pair | None]


def _times(values: Document, keys: list[str] | tuple[str, ...], factor: float) -> Document:
    given = [key for key in keys if key in values]
    return values | {key: (np.array(values[key]) * factor).tolist() for key in given}


def _without(values: Document, *starts: str) -> Document:
    return {key: value for key, value in values.items() if not key.startswith(starts)}


def _with_tension(values: Document) -> Document:
    return {"load.tension": 0.0 if any(key in values for key in _LIVE) else 80.0} | values


def _nominal(values: Document) -> float:
    return float(_with_tension(values)["load.tension"] + values.get("load.bending", 0))


def _dead_stress(values: Document) -> float:
    return float(sum(values.get(key, 0) for key in ("load.minimum", "dead_load.tension", "dead_load.bending")))


def _toes(values: Document) -> int:
    if values.get("joint.type") == "plate":
        return 0
    return int(values.get("joint.gusset_sides") or values.get("joint.stiffener_sides") or 2)


def with_all_loads_times(values: Document, factor: float) -> Document:
    """As if K were off by this factor."""
    return _times(_with_tension(values), [*_LIVE, *_DEAD, *_PEAKS, *_RANGES, "load.minimum", "residual.stress"], factor)


def more_live_load(values: Document, random: Random) -> Pair:
    factor = random.uniform(1.05, 1.6)
    dead = _dead_stress(values)
    peaks = {key: dead + factor * (values[key] - dead) for key in _PEAKS if key in values}
    return Pair(values, _times(_with_tension(values), [*_LIVE, *_RANGES], factor) | peaks)


def higher_peak(values: Document, random: Random) -> Pair | None:
    return Pair(values, _times(values, _PEAKS, random.uniform(1.1, 2))) if values.keys() & _PEAKS else None


def more_dead_load(values: Document, random: Random) -> Pair | None:
    if any(values.get(key, 0) < 0 for key in (*_LIVE, *_DEAD, "load.minimum")):
        return None
    if values.keys() & {"load.bending", "load.in_plane_bending", "dead_load.bending", "dead_load.in_plane_bending"}:
        return None
    key = "dead_load.tension" if "dead_load.tension" in values else "load.minimum"
    more = random.uniform(5, 40)
    raised = {key: values.get(key, 0) + more for key in (key, *(values.keys() & _PEAKS))}
    return Pair(values, values | raised)


def more_cycles(values: Document, random: Random) -> Pair | None:
    if "service.days" not in values:
        return None
    added = dict.fromkeys(_RANGES, random.uniform(3, 100)) | {"service.counts": random.uniform(1, 1e4)}
    longer = {key: [*values[key], value] for key, value in added.items() if key in values}
    return Pair(values, values | longer, compares=("years", "inspection_years", "sn_years", "margin"))


def more_residual_stress(values: Document, random: Random) -> Pair | None:
    if "residual.stress" not in values:
        return None
    more = random.uniform(10, 100)
    return Pair(values, values | {"residual.stress": [stress + more for stress in values["residual.stress"]]})


def less_toughness(values: Document, random: Random) -> Pair | None:
    if "fracture.max_stress" not in values:
        return None
    if "fracture.charpy_27j_temperature" in values:
        return Pair(values, values | {"fracture.temperature": values["fracture.temperature"] - random.uniform(5, 40)})
    keys = ("fracture.toughness", "fracture.ctod", "fracture.specimen_thickness")
    return Pair(values, _times(values, keys, random.uniform(0.4, 0.95)))


def tougher_criterion(values: Document, random: Random) -> Pair | None:
    options = [{"law.threshold_form": "cutoff"}]
    for key, share in (("growth.final_depth", 0.95), ("growth.final_half_length", 0.97), ("risk.probability", 0.5)):
        options += [{key: share * values[key]}] if key in values else []
    if "law.threshold" in values:
        options.append({"law.threshold": 0.7 * values["law.threshold"]})
    return Pair(values, values | random.choice(options))


def single_crack(values: Document, _: Random) -> Pair | None:
    """An assessment relies on this, and so does not try a crack at the other end."""
    if not values["growth.method"].startswith("fem") or not _toes(values):
        return None
    return Pair(values | {"crack.ends": 2}, values | {"crack.ends": 1}, other_meshes=True)


def swapped_faces(values: Document, _: Random) -> Pair | None:
    is_on_both = values.get("crack.through") or values.get("crack.sides", _toes(values)) == 2
    has_bending = values.keys() & {"load.bending", "dead_load.bending"}
    if _toes(values) == 1 or not (is_on_both and has_bending) or "own_stress.depth" in values:
        return None
    swapped = _times(_with_tension(values), ("load.bending", "dead_load.bending"), -1)
    ratio = _nominal(swapped) / _nominal(values)  # by which the nominal stress of the same load changes
    if ratio <= 0:
        return _swapped_faces_and_ends_of_the_cycle(values)
    swapped = _times(swapped, (*_RANGES, "load.minimum"), ratio)
    for key in values.keys() & _PEAKS:
        swapped[key] = _dead_stress(swapped) + ratio * (values[key] - _dead_stress(values))
    return Pair(values, swapped, equal=True, other_meshes=values["growth.method"] != "instant")


def _swapped_faces_and_ends_of_the_cycle(values: Document) -> Pair:
    """Where the other face has the opposite sign, its cycle runs from this one's top down to the dead load."""
    first = _with_tension(_without(values, "service.", "dead_load.", "risk.probability"))
    minimum = first.setdefault("load.minimum", -0.6 * _nominal(values))
    nominal = _nominal(values)
    second = _times(first, [key for key in _LIVE if key != "load.bending"], -1)
    ratio = _nominal(second) / nominal
    second["load.minimum"] = -ratio * (minimum + nominal)
    for key in values.keys() & _PEAKS:
        first[key] = minimum + nominal
        second[key] = -ratio * minimum
    return Pair(first, second, equal=True, other_meshes=values["growth.method"] != "instant")


def swapped_edges(values: Document, _: Random) -> Pair | None:
    """For a crack on the centre line, turning the shear round also swaps the ends of the attachment."""
    keys = ("crack.offset", "load.in_plane_bending", "load.shear", "dead_load.in_plane_bending", "dead_load.shear")
    if "girder.flange_width" in values or not values.keys() & keys:
        return None
    return Pair(values, _times(values, keys, -1), equal=True, other_meshes=True)


def similar_joint(values: Document, random: Random) -> Pair | None:
    """With lengths × λ and stresses ÷ √λ every K is the same, so the crack needs λ times the cycles."""
    has_own_length = values.keys() & {"fracture.ctod", "fracture.temperature", "fracture.yield_plateau", "joint.preset"}
    if has_own_length or not values.keys() & {"crack.depth", "crack.through"}:
        return None
    scale = random.choice([0.85, 1.2])
    filled = {"material.modulus": 206_000, "joint.plate_length": 1500} | _with_tension(values)
    filled = {"joint.gusset_height": 150, "joint.stiffener_height": 150} | filled
    lengths = [key for key in filled if unit_of(key) == "mm"]
    stresses = [key for key in filled if unit_of(key) == "MPa"]
    similar = _times(_times(filled, lengths, scale), stresses, 1 / math.sqrt(scale))
    return Pair(filled, similar, equal=True, other_meshes=True, life_factor=scale, compares=("cycles", "margin"))


def added_zeros(values: Document, _: Random) -> Pair:
    zeros = dict.fromkeys([*_LIVE, "crack.offset", "crack.inclination"], 0)
    if "load.minimum" not in values and "own_stress.depth" not in values:
        zeros |= dict.fromkeys(_DEAD, 0)
    if "service.ranges" in values:
        values = _without(values, "service.upper_ranges")
        empty = {"service.ranges": [*values["service.ranges"], 200], "service.counts": [*values["service.counts"], 0]}
        return Pair(values, zeros | _with_tension(values) | empty, equal=True)
    return Pair(values, zeros | _with_tension(values), equal=True)


def small_added_load(values: Document, random: Random) -> Pair:
    """With a spectrum the tension may be left out, and must then not give way to the added stress."""
    kinds = ["load.bending", "load.minimum"] if values["growth.method"] == "instant" else [*_LIVE[1:], "load.minimum"]
    key = random.choice(kinds)
    first = values if "service.ranges" in values and key != "load.bending" else _with_tension(values)
    return Pair(first, first | {key: first.get(key, 0) + random.choice([-0.02, 0.02])}, equal=True, other_meshes=True)


def range_as_histogram_or_record(values: Document, random: Random) -> Pair:
    first = _with_tension(_without(values, "service."))
    stress = _nominal(first)
    spectrum = Spectrum(ranges=[stress], counts=[500])
    if random.random() < 0.5:
        spectrum = Spectrum.from_history([10, 10 + stress] * 50)
    service = {"service.ranges": list(spectrum.ranges), "service.counts": list(spectrum.counts)}
    return Pair(first, first | service, equal=True)


def law_by_its_constants(values: Document, _: Random) -> Pair | None:
    if "law.c" in values:
        return None
    law = LAWS[values.get("law.name", "jssc")]
    typed = {"law.threshold": law.threshold, "law.rate_unit": law.rate_unit, "law.k_unit": law.k_unit}
    for suffix, (c, n) in zip(("", "2"), law.stages, strict=False):
        typed |= {f"law.c{suffix}": c, f"law.n{suffix}": n}
    return Pair(values, {"law.threshold_form": law.threshold_form} | _without(values, "law.name") | typed, equal=True)


def minimum_as_dead_load(values: Document, _: Random) -> Pair | None:
    if "load.minimum" not in values or "own_stress.depth" in values:
        return None
    live = _with_tension(values)
    share = values["load.minimum"] / _nominal(values)
    dead = {f"dead_{key}": share * live[key] for key in _LIVE if key in live}
    return Pair(values, _without(live, "load.minimum") | dead, equal=True, other_meshes=True)


ORDER = (
    more_live_load,
    higher_peak,
    more_dead_load,
    more_cycles,
    more_residual_stress,
    less_toughness,
    tougher_criterion,
    single_crack,
)
RELATIONS: dict[str, tuple[Relation, ...]] = {
    "order": ORDER,
    "mirror": (swapped_faces, swapped_edges),
    "scale": (similar_joint,),
    "defaults": (added_zeros, small_added_load),
    "descriptions": (range_as_histogram_or_record, law_by_its_constants, minimum_as_dead_load),
}
