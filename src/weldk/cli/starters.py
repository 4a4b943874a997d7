"""The case files that `weldk init` writes. Only the values are here: each key's comment is from its definition."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from weldk.case.case import CASE_FORMAT, Case
from weldk.core.key import Key
from weldk.core.messages import joined, say, translate, with_unit
from weldk.core.types import Document
from weldk.study.cases import definition_of

_COMMENT_COLUMN = 26


class _Off(NamedTuple):
    """A value that is written as a comment."""

    value: Any


@dataclass(frozen=True)
class Starter:
    """`sections` has the values by section and key. `closing` are further lines."""

    commands: tuple[str, ...]
    sections: dict[str, Document]
    name: str = ""
    closing: tuple[str, ...] = ()


def gusset(case: Case) -> Starter:
    joint = ("type", "plate_thickness", "plate_width", "gusset_thickness", "gusset_length", "gusset_height")
    weld = ("leg_plate", "leg_gusset", "toe_radius", "flank_angle")
    sections: dict[str, Document] = {
        "joint": {name: getattr(case.joint, name) for name in (*joint, "gusset_sides")},
        "weld": {name: getattr(case.weld, name) for name in weld},
        "load": {"tension": 80, "bending": 0},
        "crack": {"depth": 4, "half_length": 18.2, "sides": _Off(2), "inclination": 0, "through": False},
        "mesh": {"quality": "normal", "tolerance": _Off(0.005)},
        "growth": {"method": _Off("jssc"), "shape": _Off("free"), "yield_stress": _Off(390), "max_stress": _Off(160)},
    }
    commands = ("weldk run case.toml --out results", "weldk life case.toml --out life")
    return Starter(commands, sections, case.name, ("", "# [sweep]", '# "joint.gusset_length" = [200, 400, 800]'))


def tubular(_: Case) -> Starter:
    chord = {"chord_diameter": 457, "chord_thickness": 16, "chord_length": 2285}
    brace = {"brace_diameter": 228.5, "brace_thickness": 8, "angle": 90}
    sections: dict[str, Document] = {
        "tubular": {"type": "T", **chord, **brace, "gap": _Off(50), "load": "axial", "weld_leg": _Off(4)},
        "fatigue": {"stress_range": 20, "curve": "dnv-t", "design_stress": _Off(160)},
    }
    return Starter(("weldk tubular case.toml --fem --out results",), sections)


def lowcycle(_: Case) -> Starter:
    bar = {"length": 300, "thin_length": 9, "thickness": 6, "width": 30}
    sections: dict[str, Document] = {
        "member": {**bar, "yield_stress": 284, "hardening": 0.001, "layers": 6},
        "history": {"amplitude": 10, "cycles": 10, "increment": 0},
    }
    return Starter(("weldk lowcycle case.toml --out results",), sections)


STARTERS = {"gusset": gusset, "tubular": tubular, "lowcycle": lowcycle}
_MOST_CHOICES = 5


def text_of(starter: Starter, language: str) -> str:
    lines = ["# " + translate(say("A case for weldk. Run it with:"), language)]
    lines += [f"#   {command}" for command in starter.commands]
    lines.append(f"format = {CASE_FORMAT}")
    if starter.name:
        lines.append(f"name = {_in_toml(starter.name)}")
    for section, values in starter.sections.items():
        lines += ["", *_section(section, values, language)]
    return "\n".join([*lines, *starter.closing, ""])


def _section(section: str, values: Document, language: str) -> Iterator[str]:
    is_off = all(isinstance(value, _Off) for value in values.values())
    yield f"# [{section}]" if is_off else f"[{section}]"
    for name, value in values.items():
        definition = definition_of(f"{section}.{name}")
        assert definition is not None
        line = f"# {name} = {_in_toml(value.value)}" if isinstance(value, _Off) else f"{name} = {_in_toml(value)}"
        yield f"{line:{_COMMENT_COLUMN}} # {translate(_comment(definition), language)}"


def _comment(definition: Key) -> str:
    label = joined((definition.label, definition.symbol), " ") if definition.symbol else definition.label
    label = with_unit(label, definition.unit) if definition.unit else label
    if 0 < len(definition.choices) <= _MOST_CHOICES:
        return joined((label, " | ".join(map(_in_toml, definition.choices))), ": ")
    return joined((label, definition.help), ": ") if definition.help else label


def _in_toml(value: Any) -> str:
    return f"{value:g}" if isinstance(value, float) else json.dumps(value)
