"""Paint the sketch that a family of joints describes."""

from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np

from weldk.assessment.result import Assessment
from weldk.case.case import Case, crack_of, joint_of
from weldk.core.messages import say, translate, with_unit
from weldk.display.drawing import Area, Callout, Dimension, Mark, Panel, Slit
from weldk.display.figures import COLOURS, Picture, new_figure, picture_of
from weldk.display.outcome import Outcome
from weldk.growth.result import Life
from weldk.report.subject import case_of
from weldk.tubular.model import Tubular
from weldk.tubular.run import TubularCase

_FILLS = {"plate": "0.86", "attachment": "0.6", "weld": "#f0d9a8", "crack": COLOURS[1], "air": "w"}


def sketch_of(outcome: Outcome, language: str) -> list[Picture]:
    case = case_of(outcome)
    outcome = outcome.life if isinstance(outcome, Assessment) else outcome
    if isinstance(outcome, Life):
        return [_paint(_from_its_start(outcome), language)]
    if isinstance(case, Case):
        return [_paint(joint_of(case).sketch(), language)]
    return [_paint(Tubular(case.tubular).sketch(), language)] if isinstance(case, TubularCase) else []


def _from_its_start(life: Life) -> list[Panel]:
    """With the crack that the life starts from, even where the case leaves its depth open."""
    start = life.history[0]
    depth = start.depth_mm and float(f"{start.depth_mm:.3g}")
    crack = crack_of(life.case).with_size(depth, float(f"{start.half_length_mm:.4g}"))
    joint = copy(joint_of(life.case))
    object.__setattr__(joint, "crack", crack)  # it is only drawn, so the limits of meshing do not hold
    *others, plane = joint.sketch()
    if life.inspection is not None:
        plane = replace(plane, title=with_unit(say("The crack's plane, with its depth assumed"), "mm"))
    return [*others, plane]


def _paint(panels: list[Panel], language: str) -> Picture:
    with new_figure(10, 3.1) as figure:
        (row,) = figure.subplots(1, len(panels), width_ratios=[panel.width for panel in panels], squeeze=False)
        for axes, panel in zip(row, panels, strict=True):
            for mark in panel.marks:
                _paint_mark(axes, mark)
            axes.update_datalim(np.reshape(panel.room, (-1, 2)))
            axes.set_title(translate(panel.title, language), size=10)
            axes.set_aspect("equal", adjustable="datalim")
            axes.set_axis_off()
        return picture_of(figure, "sketch", say("Joint, weld and crack"), wide=True)


def _paint_mark(axes: Any, mark: Mark) -> None:
    match mark:
        case Area(x, y, fill):
            axes.fill(x, y, fc=_FILLS[fill], ec="w" if fill == "air" else "k", lw=1 if fill == "air" else 0.6)
            if fill == "air":  # a cut has no line across its opening
                axes.plot(x, y, color="k", lw=0.6)
        case Slit(x, y, is_crack):
            axes.plot(x, y, color=_FILLS["crack"] if is_crack else "k", lw=2 if is_crack else 1.8)
        case Callout(target, place, label):
            line = {"arrowstyle": "-", "lw": 0.6} if label else {"arrowstyle": "-|>", "color": "k"}
            axes.annotate(label, target, place, size=8, arrowprops=line)
        case Dimension(start, end, label, side):
            arrow = {"arrowstyle": "<->", "lw": 0.6, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 6}
            axes.annotate("", start, end, arrowprops=arrow)
            if start[0] == end[0]:
                offset = (3 * side, 0)
                style = {"ha": "left" if side > 0 else "right", "va": "center"}
            else:
                offset = (0, 2 * side)
                style = {"ha": "center", "va": "bottom" if side > 0 else "top"}
            axes.annotate(label, np.mean([start, end], axis=0), offset, textcoords="offset points", size=8, **style)
            axes.update_datalim([start, end])
