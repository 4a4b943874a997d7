"""Pictures of a crack that grew freely."""

from typing import Any

import numpy as np

from weldk.assessment.result import Assessment
from weldk.case.case import joint_of
from weldk.core.messages import say, translate, with_unit
from weldk.core.types import Floats
from weldk.display.figures import COLOURS, Picture, new_figure, picture_of
from weldk.display.outcome import Chart, Outcome, Series
from weldk.geometry.weld import profile_points
from weldk.growth.free.shape import section_of
from weldk.growth.result import Life
from weldk.joints.cracked_joint import CrackedJoint

_ALONG, _ACROSS, _HEIGHT = (
    with_unit(name, "mm") for name in (say("Along the load"), say("Across the width"), say("Height"))
)


def _fronts(life: Life) -> Floats:
    return np.array([front.points for front in life.fronts])


def front_at(life: Life, cycles: float) -> Floats:
    fronts = _fronts(life)
    index = float(np.interp(cycles, [front.cycles for front in life.fronts], np.arange(len(fronts))))
    return np.asarray(fronts[int(index)] + index % 1 * (fronts[int(np.ceil(index))] - fronts[int(index)]))


def _toe(joint: CrackedJoint, low: float, high: float) -> Floats:
    """(x, y), round both corners and a little along the sides."""
    if joint.toe_runs_on:
        return np.array([[0, low], [0, high]])
    half = joint.toe_line()[:, :2]
    half = np.vstack([half, half[-1] * [1.3, 1]])
    return np.vstack([half[::-1] * [1, -1], half])


def path_charts(life: Life) -> list[Chart]:
    if not life.fronts:
        return []
    joint = joint_of(life.case)
    fronts = _fronts(life)
    x, _, z = np.vstack([fronts[0, 0] * [0, 1, 0], section_of(list(fronts))]).T
    reach = 0.6 * max(-z.min(), joint.weld.leg_plate if joint.weld else 0)
    face = np.array([[reach, 0], [-reach, 0]])
    if joint.weld:
        face = np.vstack([face[0], profile_points(joint.weld) - [joint.weld.leg_plate, 0]])
    section = [Series(say("Crack"), x, z, "line", 1), Series(say("Plate and weld"), face[:, 0], face[:, 1], "line", 6)]
    section.append(Series("", face[[0, -1], 0], [-joint.available_thickness] * 2, "guide"))
    mouth = np.vstack([fronts[::-1, -1], fronts[:, 0]])
    plan = [Series(say("Mouth"), mouth[:, 1], mouth[:, 0], "line", 1)]
    plan.append(Series(say("Last front"), fronts[-1, :, 1], fronts[-1, :, 0], "dashed", 0))
    if joint.has_weld:
        x, y = _toe(joint, *(1.2 * mouth[[0, -1], 1])).T
        plan.insert(0, Series(say("Toe"), y, x, "line", 6))
    return [
        Chart("path_section", say("The path in section"), _ALONG, _HEIGHT, section, equal_axes=True),
        Chart("path_plan", say("The path in plan"), _ACROSS, _ALONG, plan, equal_axes=True),
    ]


def surface_picture(outcome: Outcome, language: str) -> list[Picture]:
    life = outcome.life if isinstance(outcome, Assessment) else outcome
    if not isinstance(life, Life) or len(life.fronts) < 2:
        return []
    joint = joint_of(life.case)
    fronts = _fronts(life)
    sheet = np.concatenate([fronts[:1] * [0, 1, 0], fronts])
    title = say("The crack's surface, with a beach mark at each tenth of its growth")
    with new_figure(10, 4.6) as figure:
        figure.set_layout_engine("none")
        axes: Any = figure.add_axes((0.05, 0.02, 0.9, 0.9), projection="3d", computed_zorder=False, proj_type="ortho")
        axes.plot_surface(
            *sheet.T[[1, 0, 2]], color="#f6d9c2", shade=False, antialiased=False, linewidth=0, rasterized=True
        )
        for cycles in np.linspace(0, life.fronts[-1].cycles, 11):
            axes.plot(*front_at(life, cycles).T[[1, 0, 2]], color=COLOURS[0], linewidth=0.9)
        mouth = np.vstack([fronts[::-1, -1], fronts[:, 0]])
        if joint.has_weld:
            toe = _toe(joint, *(1.2 * mouth[[0, -1], 1]))
            axes.plot(*toe.T[::-1], 0, color="k", linewidth=1.2, label=translate(say("Toe"), language))
        axes.plot(*mouth.T[[1, 0, 2]], color=COLOURS[1], linewidth=1.8, label=translate(say("Mouth"), language))
        axes.set(xlabel=translate(_ACROSS, language), ylabel=translate(_ALONG, language))
        axes.set(zlabel=translate(_HEIGHT, language), title=translate(title, language))
        axes.set_box_aspect(np.ptp([axes.get_xlim(), axes.get_ylim(), axes.get_zlim()], axis=1), zoom=1.45)
        for axis, ticks, pad in ((axes.xaxis, 7, 22), (axes.yaxis, 3, 4), (axes.zaxis, 3, 4)):
            axis.get_major_locator().set_params(nbins=ticks)
            axis.labelpad = pad
        axes.view_init(elev=20, azim=62)
        for artist in axes.get_children():
            artist.set_clip_on(False)
        figure.legend(loc="lower left", frameon=False)
        return [picture_of(figure, "crack_surface", title, wide=True)]
