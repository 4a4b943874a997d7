"""Random cases, drawn key by key from the schema.

A key with choices, or a flag, is drawn unasked. Any other key needs a rule in `_RULES`, and no case is drawn until it
has one. A key that the method does not accept is drawn now and then too, to be refused.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any, TypeVar

from weldk.case.case import Case
from weldk.case.schema import known_keys
from weldk.core.types import Document
from weldk.fatigue.law import LAWS
from weldk.growth.sources.choice import SOURCES
from weldk.study.cases import definition_of

Value = TypeVar("Value")
_NO_FIELDS = ("name", "joint.type", "joint.preset", "service.scale")  # which no scope lists
_UNASKED = 0.25  # how often a key with no rule is given
_OUTSIDE_SCOPE = 0.03  # and what is left of any key's chance, if the method does not accept it


@dataclass
class Draw:
    """A case that is being drawn. One that `is_solved` needs the 3D K, and is grown only a little way."""

    random: Random
    method: str
    has_fracture: bool
    values: Document = field(default_factory=dict)

    @property
    def is_solved(self) -> bool:
        return self.has_fracture or self.method.startswith("fem")

    def __getitem__(self, key: str) -> Any:
        return self.values.get(key)

    def between(self, low: float, high: float) -> float:
        return float(f"{self.random.uniform(low, high):.4g}")

    def sometimes(self, chance: float, value: Value) -> Value | None:
        return value if self.random.random() < chance else None

    def one_of(self, choices: Sequence[Value]) -> Value:
        return self.random.choice(choices)

    def is_a(self, *types: str) -> bool:
        return (self["joint.type"] or "gusset") in types

    @property
    def thickness(self) -> float:
        return float(self["joint.plate_thickness"])

    @property
    def toes(self) -> int:
        return 0 if self.is_a("plate") else self["joint.gusset_sides"] or self["joint.stiffener_sides"] or 2

    @property
    def nominal(self) -> float:
        """The live load's, in MPa."""
        tension = 80.0 if self["load.tension"] is None else self["load.tension"]
        return float(tension + (self["load.bending"] or 0))

    @property
    def dead(self) -> float:
        return float(sum(self[key] or 0 for key in ("load.minimum", "dead_load.tension", "dead_load.bending")))


Rule = Callable[[Draw], Any]  # None leaves the key out


def _only(is_wanted: Callable[[Draw], object], low: float, high: float, chance: float = 1.0) -> Rule:
    return lambda draw: draw.sometimes(chance, draw.between(low, high)) if is_wanted(draw) else None


def _maybe(chance: float, low: float, high: float) -> Rule:
    return _only(lambda _: True, low, high, chance)


def _with(key: str, low: float, high: float, chance: float = 1.0) -> Rule:
    return _only(lambda draw: draw[key] is not None, low, high, chance)


def _of_gusset(low: float, high: float, chance: float = 1.0) -> Rule:
    return _only(lambda draw: draw.is_a("gusset"), low, high, chance)


def _of_weld(low: float, high: float, chance: float = 1.0) -> Rule:
    return _only(lambda draw: not draw.is_a("plate"), low, high, chance)


def _of_risk(low: float, high: float) -> Rule:
    return lambda draw: draw.sometimes(0.3 if draw.has_fracture else 0.03, draw.between(low, high))


def _of_weld_scatter(low: float, high: float) -> Rule:
    return _only(lambda draw: draw.has_fracture and draw.method == "instant", low, high, 0.15)


def _joint_type(draw: Draw) -> str | None:
    accepted = SOURCES[draw.method].accepts.joints
    if draw.random.random() < _OUTSIDE_SCOPE:
        return str(draw.one_of(["plate", "stiffener"]))
    return draw.sometimes(0.7, draw.one_of(accepted))


def _depth(draw: Draw) -> float | None:
    if draw["crack.through"] or draw["crack.front"]:
        return None
    room = draw.thickness / (draw["crack.sides"] or max(draw.toes, 1))
    is_left_open = draw.random.random() < (0.02 if draw.is_solved else 0.08)
    return None if is_left_open else draw.between(0.15 * room if draw.is_solved else 0.2, 0.6 * room)


def _half_length(draw: Draw) -> float | None:
    if draw["crack.front"]:
        return None
    if draw["crack.through"]:
        return draw.between(draw.thickness, 0.2 * draw["joint.plate_width"])
    return draw.between(1.2, 4) * (draw["crack.depth"] or 1)


def _front(draw: Draw) -> list[list[float]] | None:
    a = draw.between(1.5, 2.2)
    b = draw.between(3, 5)
    points = [[b * math.cos(turn), a * math.sin(turn) ** 0.8] for turn in (math.pi * i / 12 for i in range(7))]
    return None if draw["crack.through"] else draw.sometimes(0.25, [[round(y, 3), round(z, 3)] for y, z in points])


def _bending(draw: Draw) -> float | None:
    tension = draw["load.tension"]
    if tension is None:
        return None
    return draw.sometimes(0.6, draw.between(-0.8 * tension, 80)) if tension > 0 else draw.between(40, 120)


def _tension(draw: Draw) -> float | None:
    if "load.bending" in SOURCES[draw.method].accepts.keys and draw.random.random() < 0.2:
        return float(draw.one_of([0, draw.between(-30, -1)]))
    return draw.sometimes(0.9, draw.between(25, 100))


def _ranges(draw: Draw) -> list[float] | None:
    return draw.sometimes(0.45, sorted(draw.between(8, 90) for _ in range(draw.random.randint(1, 4))))


def _for_each(key: str, value: Callable[[Draw, float], float], chance: float = 1.0) -> Rule:
    return lambda draw: draw[key] and draw.sometimes(chance, [value(draw, item) for item in draw[key]])


def _own_law(key: str) -> Rule:
    """The constants of a named law, as a user would type them."""

    def rule(draw: Draw) -> Any:
        if key == "c":
            is_own = draw["law.name"] is None and draw.random.random() < 0.3
            return LAWS[draw.one_of(["iiw", "bs7910-mean"])].stages[0][0] if is_own else None
        law = next((law for law in LAWS.values() if law.stages[0][0] == draw["law.c"]), None)
        if law is None:
            return None
        second = law.stages[1] if law.stages[1:] else (None, None)
        threshold = draw.one_of([0, draw.between(40, 90), draw.between(40, 90)])
        values = {"n": law.stages[0][1], "c2": second[0], "n2": second[1], "threshold": threshold}
        return (values | {"rate_unit": law.rate_unit, "k_unit": law.k_unit})[key]

    return rule


def _largest_stress(draw: Draw) -> float:
    largest_range = max(draw["service.upper_ranges"] or draw["service.ranges"] or [draw.nominal])
    return max(draw.dead + draw.between(0.9, 1.6) * largest_range * (draw["service.scale"] or 1), 5)


def _final_depth(draw: Draw) -> float | None:
    depth = draw["crack.depth"] or (draw["crack.front"] and max(z for _, z in draw["crack.front"]))
    if not depth:
        return None
    return depth * draw.between(1.1, 1.3) if draw.is_solved else draw.sometimes(0.45, depth * draw.between(1.2, 1.6))


def _final_half_length(draw: Draw) -> float | None:
    length = draw["crack.half_length"]
    if length is None or draw["growth.final_depth"]:
        return None
    if draw.is_solved:
        return float(length * draw.between(1.05, 1.2))
    chance = 1 if draw["crack.through"] else 0.3
    return draw.sometimes(chance, draw.between(0.3, 0.4) * draw["joint.plate_width"])


def _net_section_stress(draw: Draw) -> float | None:
    stress = draw["fracture.max_stress"] or _largest_stress(draw)
    return draw.sometimes(0.35, stress) if stress < 0.95 * draw["material.yield_stress"] else None


def _toughness(draw: Draw) -> float | None:
    has_other = draw["fracture.ctod"] or draw["fracture.charpy_27j_temperature"] is not None
    return draw.between(40, 200) if draw.has_fracture and not has_other else None


def _has_fracture(draw: Draw) -> bool:
    return draw.has_fracture


def _has_dead_load(draw: Draw) -> bool:
    return draw["load.minimum"] is None and draw["own_stress.depth"] is None


# In the order in which they are drawn, since a rule may look at the keys above it.
_RULES: dict[str, Rule] = {
    "name": lambda draw: draw.sometimes(0.1, "drawn"),
    "joint.type": _joint_type,
    "joint.preset": lambda draw: draw.sometimes(0.05, "T9L2") if draw.is_a("gusset") else None,
    "joint.plate_thickness": _maybe(1, 9, 22),
    "joint.plate_width": _maybe(1, 140, 260),
    "joint.plate_length": _maybe(0.15, 1000, 1500),
    "joint.gusset_thickness": _of_gusset(8, 16),
    "joint.gusset_length": _of_gusset(80, 300),
    "joint.gusset_height": _of_gusset(80, 200, 0.3),
    "joint.gusset_sides": lambda draw: draw.sometimes(0.6, draw.one_of([1, 2])) if draw.is_a("gusset") else None,
    "joint.gusset_end_angle": _of_gusset(80, 89, 0.1),
    "joint.stiffener_thickness": _only(lambda draw: draw.is_a("stiffener"), 8, 16),
    "joint.stiffener_height": _only(lambda draw: draw.is_a("stiffener"), 60, 100, 0.5),
    "joint.stiffener_sides": lambda draw: draw.sometimes(0.6, draw.one_of([1, 2])) if draw.is_a("stiffener") else None,
    "weld.leg_plate": _of_weld(6, 9),
    "weld.leg_gusset": _of_weld(6, 9),
    "weld.groove_depth": _of_weld(0.2, 0.5, 0.04),
    "weld.toe_radius": lambda draw: (_of_weld(3, 4) if draw["weld.groove_depth"] else _of_weld(0.7, 2))(draw),
    "weld.flank_angle": _of_weld(115, 140),
    "weld.penetration": _of_weld(9, 12, 0.15),
    "girder.flange_width": _only(lambda draw: draw.is_a("gusset", "plate"), 100, 200, 0.08),
    "girder.flange_thickness": _with("girder.flange_width", 10, 20),
    "girder.gusset_offset": _with("girder.flange_width", 58, 66),
    "mesh.quality": lambda _: "draft",
    "mesh.solver": lambda draw: draw.sometimes(0.05, "weldk"),  # the other one is too slow
    "mesh.tolerance": _maybe(0.05, 0.01, 0.05),
    "crack.through": lambda draw: draw.sometimes(0.25, True),
    "crack.sides": lambda draw: draw.sometimes(0.6, 1 if draw.toes == 1 else draw.one_of([1, 2])),
    "crack.ends": lambda draw: draw.sometimes(0.6, 2 if draw.method == "instant" else draw.one_of([1, 2, 2])),
    "crack.front": _front,
    "crack.depth": _depth,
    "crack.half_length": _half_length,
    "crack.inclination": _only(lambda draw: not (draw["crack.through"] or draw["weld.groove_depth"]), 5, 35, 0.15),
    "crack.offset": _maybe(0.2, -4, 4),
    "material.yield_stress": _maybe(1, 235, 450),
    "material.tensile_strength": _only(_has_fracture, 480, 600),
    "material.modulus": _maybe(0.1, 200_000, 210_000),
    "material.poissons_ratio": _maybe(0.05, 0.27, 0.32),
    "own_stress.depth": lambda draw: draw.sometimes(0.08, [0, 1, draw.thickness]),
    "own_stress.stress": _for_each("own_stress.depth", lambda draw, depth: draw.between(90, 130) * (1 + (depth == 0))),
    "own_stress.nominal": _with("own_stress.depth", 80, 120),
    "load.tension": _tension,
    "load.bending": _bending,
    "load.in_plane_bending": _only(lambda draw: draw["load.tension"] and not draw["girder.flange_width"], -40, 40, 0.2),
    "load.shear": _with("load.tension", -30, 30, 0.15),
    "load.transverse": _with("load.tension", -30, 30, 0.15),
    "load.minimum": _maybe(0.45, -80, 100),
    "dead_load.tension": _only(_has_dead_load, -20, 100, 0.4),
    "dead_load.bending": _with("dead_load.tension", -40, 40, 0.5),
    "dead_load.in_plane_bending": _only(
        lambda draw: draw.is_solved and draw["dead_load.tension"] and not draw["girder.flange_width"], -30, 30, 0.2
    ),
    "dead_load.shear": _only(lambda draw: draw.is_solved and draw["dead_load.tension"], -20, 20, 0.15),
    "dead_load.transverse": _only(lambda draw: draw.is_solved and draw["dead_load.tension"], -20, 20, 0.2),
    "service.ranges": _ranges,
    "service.counts": _for_each("service.ranges", lambda draw, stress: draw.between(1e4, 1e5) / stress),
    "service.upper_ranges": _for_each("service.ranges", lambda _, stress: stress + 2.5, 0.3),
    "service.days": _with("service.ranges", 0.5, 30, 0.85),
    "service.scale": _with("service.ranges", 0.8, 1.2, 0.15),
    "residual.depth": lambda draw: draw.sometimes(0.3, [0, draw.thickness / 2, draw.thickness]),
    "residual.stress": lambda draw: (
        draw["residual.depth"] and [at_faces := draw.between(-40, 200), draw.between(-60, 60), at_faces]
    ),
    "residual.profile": lambda draw: None if draw["residual.depth"] else draw.sometimes(0.1, "yield"),
    "law.name": lambda draw: draw.sometimes(0.4, draw.one_of(list(LAWS))),
    **{f"law.{key}": _own_law(key) for key in ("c", "n", "c2", "n2", "threshold", "rate_unit", "k_unit")},
    "law.closure": lambda draw: draw.sometimes(0.35, "newman"),
    "fracture.max_stress": lambda draw: _largest_stress(draw) if draw.has_fracture else None,
    "fracture.ctod": _only(_has_fracture, 0.02, 0.3, 0.2),
    "fracture.charpy_27j_temperature": _only(
        lambda draw: draw.has_fracture and not draw["fracture.ctod"], -50, 10, 0.25
    ),
    "fracture.toughness": _toughness,
    "fracture.temperature": lambda draw: _only(
        _has_fracture, -30, 10, 0.1 + bool(draw["fracture.charpy_27j_temperature"])
    )(draw),
    "fracture.specimen_thickness": _only(_has_fracture, 8, 25, 0.3),
    "fracture.yield_plateau": lambda draw: draw.sometimes(0.4 * draw.has_fracture, True),
    "growth.method": lambda draw: draw.method,
    "growth.shape": lambda draw: draw.sometimes(0.15, "free" if draw.is_a("plate") else "coalescing"),
    "growth.final_depth": _final_depth,
    "growth.final_half_length": _final_half_length,
    "growth.max_stress": _net_section_stress,
    "growth.yield_stress": lambda draw: (
        draw["growth.max_stress"] and draw.sometimes(0.2, draw["material.yield_stress"])
    ),
    "growth.step": _maybe(0.1, 0.8, 1.3),
    "sn.damage_sum": _maybe(0.1, 0.3, 1),
    "risk.probability": _only(_has_fracture, 0.02, 0.4, 0.8),
    "risk.samples": lambda draw: 4000 if draw.has_fracture else None,
    "risk.seed": lambda draw: draw.sometimes(0.2 * draw.has_fracture, draw.random.randint(1, 99)),
    "risk.growth_scatter": _of_risk(0.1, 0.4),
    "risk.threshold_scatter": _of_risk(0.05, 0.3),
    "risk.crack_scatter": _of_risk(0.05, 0.3),
    "risk.load_scatter": _of_risk(0.05, 0.2),
    "risk.toughness_scatter": _of_risk(0.05, 0.3),
    "risk.toughness_fractile": _of_risk(0.05, 0.5),
    "risk.traffic_growth": _of_risk(0.01, 0.05),
    "risk.toe_radius_scatter": _of_weld_scatter(0.1, 0.4),
    "risk.leg_scatter": _of_weld_scatter(0.05, 0.2),
    "risk.flank_angle_deviation": _of_weld_scatter(3, 10),
}


def choices_of(key: str) -> Sequence[Any]:
    """Empty for a key that is neither a flag nor a choice."""
    if (definition := definition_of(key)) is None:
        return []
    return [False, True] if definition.hint is bool else list(definition.choices)


def _rule_for(key: str) -> Rule:
    if not (choices := choices_of(key)):
        raise LookupError(f"{key} has no rule by which the safety invariants can draw it")
    return lambda draw: draw.sometimes(_UNASKED, draw.one_of(choices))


def drawn_case(random: Random, method: str, has_fracture: bool) -> Document:
    """Its values, by "section.key"."""
    draw = Draw(random, method, has_fracture)
    accepted = SOURCES[method].accepts.keys
    rules = _RULES | {key: _rule_for(key) for key in known_keys(Case) if key not in _RULES}
    for key, rule in rules.items():
        value = rule(draw)
        is_held = key not in accepted and key not in _NO_FIELDS
        is_first_of_section = not any(other.startswith(key.partition(".")[0] + ".") for other in draw.values)
        is_optional = is_first_of_section or not key.startswith(("girder.", "own_stress."))
        if is_held and is_optional and random.random() > _OUTSIDE_SCOPE:
            continue
        if value is not None:
            draw.values[key] = value
    return draw.values
