"""A dimensioned sketch of the joint, the weld and the crack."""

import math
from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np

from weldk._display import Outcome
from weldk._messages import say, with_unit
from weldk.geometry._body import Body
from weldk.geometry._weld import profile_points
from weldk.report._figures import COLOURS, Picture, new_figure, picture_of
from weldk.report._language import translate
from weldk.study._case import Case
from weldk.study._life_result import Life

_STEEL, _WELD, _CRACK = "0.86", "#f0d9a8", COLOURS[1]
_Point = tuple[float, float]


def _dimension(axes: Any, start: _Point, end: _Point, label: str, side: int = 1) -> None:
    """An arrow with its label above or to the right, or with `side` -1 below or to the left."""
    axes.annotate(
        "", start, end, arrowprops={"arrowstyle": "<->", "lw": 0.6, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 6}
    )
    upright = start[0] == end[0]
    style = (
        {"ha": "left" if side > 0 else "right", "va": "center"}
        if upright
        else {"ha": "center", "va": "bottom" if side > 0 else "top"}
    )
    offset = (3 * side, 0) if upright else (0, 2 * side)
    axes.annotate(label, np.mean([start, end], axis=0), offset, textcoords="offset points", size=8, **style)
    axes.update_datalim([start, end])


def _box(axes: Any, x: _Point, y: _Point, colour: str = _STEEL) -> None:
    axes.fill([x[0], x[1], x[1], x[0]], [y[0], y[0], y[1], y[1]], fc=colour, ec="k", lw=0.6)


def _plan(axes: Any, body: Body) -> None:
    joint, length, width = body.joint, body.joint._length, body.joint.plate_width
    gap, toe = 0.03 * length, body.toe_to_centre if body.weld else 0.0
    _box(axes, (-length / 2, length / 2), (-width / 2, width / 2))
    _dimension(axes, (-length / 2, -width / 2 - gap), (length / 2, -width / 2 - gap), f"{length:g}", -1)
    _dimension(axes, (-0.42 * length, -width / 2), (-0.42 * length, width / 2), f"W = {width:g}")
    if body.weld:
        half, side = joint.gusset_length / 2, joint.gusset_thickness / 2
        _box(axes, (-toe, toe), (-side - body.weld.leg_plate, side + body.weld.leg_plate), _WELD)
        _box(axes, (-half, half), (-side, side), "0.6")
        label = f"{joint.gusset_length:g} × {joint.gusset_thickness:g} × {joint.gusset_height:g}"
        _dimension(axes, (-half, width / 2 + gap), (half, width / 2 + gap), label)
    if body.crack:
        for x in {toe, -toe}:
            axes.plot([x, x], [-body.crack.half_length, body.crack.half_length], color=_CRACK, lw=2)
    for sign in (1, -1):
        axes.annotate(
            "", (sign * 0.6 * length, 0), (sign * 0.51 * length, 0), arrowprops={"arrowstyle": "-|>", "color": "k"}
        )
    axes.update_datalim([(-0.6 * length, width / 2 + 3 * gap), (0.6 * length, -width / 2 - 3 * gap)])


def _section(axes: Any, body: Body) -> None:
    weld, crack, thickness = body.weld, body.crack, body.joint.plate_thickness
    leg = weld.leg_plate if weld else thickness / 3
    left, right = -2 * leg - 0.3 * thickness, max(leg, 0.6 * thickness)
    _box(axes, (left, right), (-thickness, 0))
    _dimension(axes, (1.15 * right, -thickness), (1.15 * right, 0), f"t = {thickness:g}")
    axes.update_datalim([(1.9 * right, 0)])
    faces = ((0.0, 1), (-thickness, -1))
    if weld:
        profile, top = profile_points(weld), 1.5 * weld.leg_gusset
        for level, up in faces[: body.joint.gusset_sides]:
            _box(axes, (left, -leg), (level, level + up * top), "0.6")
            axes.fill(
                [*(profile[:, 0] - leg), -leg], level + up * np.append(profile[:, 1], 0), fc=_WELD, ec="k", lw=0.6
            )
            axes.plot([left, -leg], [level, level], color="k", lw=1.8)
        _dimension(axes, (-leg, 1.15 * weld.leg_gusset), (0, 1.15 * weld.leg_gusset), f"{leg:g}")
        _dimension(axes, (-1.2 * leg, 0), (-1.2 * leg, weld.leg_gusset), f"{weld.leg_gusset:g}", -1)
        label = f"ρ = {weld.toe_radius:g}\nθ = {weld.flank_angle:g}°"
        axes.annotate(
            label, (0, 0), (0.4 * right, 0.6 * weld.leg_gusset), size=8, arrowprops={"arrowstyle": "-", "lw": 0.6}
        )
    if crack:
        depth = crack.depth or thickness * crack.through
        for level, up in faces[: 1 if crack.through else body.crack_sides]:
            axes.plot(
                [0, -depth * math.tan(math.radians(crack.inclination))], [level, level - up * depth], color=_CRACK, lw=2
            )
        if crack.inclination:
            axes.annotate(
                f"{crack.inclination:g}°", (0, -depth), (3, 0), textcoords="offset points", size=8, color=_CRACK
            )


def _crack_plane(axes: Any, body: Body) -> None:
    crack, thickness = body.crack, body.joint.plate_thickness
    assert crack is not None
    a, b = crack.depth, crack.half_length
    reach = min(body.joint.plate_width / 2, 1.9 * max(b, a or 0))
    shown = min(thickness, 2 * reach)  # a small crack is drawn without the far face
    _box(axes, (-reach, reach), (-shown, 0))
    _dimension(axes, (0, 0.08 * reach), (b, 0.08 * reach), f"b = {b:g}")
    axes.update_datalim([(0, 0.35 * reach)])
    if crack.through:
        _box(axes, (-b, b), (-shown, 0), _CRACK)
    elif a:
        turn = np.linspace(0, math.pi, 91)
        for level, up in ((0.0, 1), (-thickness, -1))[: body.crack_sides if shown == thickness else 1]:
            axes.fill(b * np.cos(turn), level - up * a * np.sin(turn), fc=_CRACK, ec="k", lw=0.6)
        _dimension(axes, (1.08 * b, -a), (1.08 * b, 0), f"a = {a:g}")


def sketch_of(outcome: Outcome, language: str) -> list[Picture]:
    """A life's has the crack that it starts from, even where the case leaves its depth open."""
    case = getattr(outcome, "case", None) or getattr(outcome, "_base_case", None)
    if not isinstance(case, Case):
        return []
    body, is_assumed = case._body, isinstance(outcome, Life) and outcome.inspection is not None
    if isinstance(outcome, Life) and case.crack:
        start = outcome.history[0]
        depth = start.depth_mm and float(f"{start.depth_mm:.3g}")
        crack = replace(case.crack, depth=depth, half_length=float(f"{start.half_length_mm:.4g}"), through=not depth)
        body = copy(body)
        object.__setattr__(body, "crack", crack if depth else replace(crack, inclination=0))  # drawn, never meshed
    return [sketch(body, language, is_assumed)]


def sketch(body: Body, language: str, is_assumed: bool = False) -> Picture:
    plane = say("The crack's plane, with its depth assumed") if is_assumed else say("The crack's plane")
    panels = [("Plan [mm]", _plan), ("On the centre line [mm]", _section), (with_unit(plane, "mm"), _crack_plane)]
    panels = panels[: 3 if body.crack else 2]
    with new_figure(10, 3.1) as figure:
        row = figure.subplots(1, len(panels), width_ratios=(1.5, 1, 1)[: len(panels)])
        for axes, (title, paint) in zip(row, panels, strict=True):
            paint(axes, body)
            axes.set_title(translate(title, language), size=10)
            axes.set_aspect("equal", adjustable="datalim")
            axes.set_axis_off()
        return picture_of(figure, "sketch", "Joint, weld and crack", wide=True)
