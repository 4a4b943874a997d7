"""3D pictures of solved models."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.image import imread

from weldk.analysis.result import Result
from weldk.case.case import crack_of, joint_of
from weldk.case.loading import nominal_stress
from weldk.core.messages import say, translate
from weldk.core.types import Floats, Ints
from weldk.display.drawing import View
from weldk.display.figures import DPI, Picture, new_figure, png_of
from weldk.display.outcome import Outcome
from weldk.display.render import SIZE, Scene, render_in_child
from weldk.mesh.mesh import Mesh
from weldk.tubular.model import Tubular
from weldk.tubular.run import TubularResult

_LEGEND = say("Largest principal stress [MPa]")


def _skin_beyond(mesh: Mesh, y: float) -> Ints:
    """Of the elements beyond this y, so that a model of the whole width is seen cut open as a half is."""
    return replace(mesh, cells=mesh.cells[mesh.points[mesh.cells[:, :4], 1].mean(axis=1) > y]).outer_faces()


def _weld_scene(result: Result) -> Scene:
    field = result.field
    return Scene(
        "stress_3d",
        say("Stress at the weld, in the half behind the centre line"),
        field.mesh.points,
        _skin_beyond(field.mesh, 0),
        field.principal_stress(),
        (0, result.stress.peak * nominal_stress(result.case.load)),
        _LEGEND,
        joint_of(result.case).view(),
    )


def _crack_scene(result: Result) -> Scene:
    field = result.cracked_field
    crack = crack_of(result.case)
    assert field and result.crack
    points = field.mesh.points
    depth = crack.front_depth or joint_of(result.case).thickness / 2
    on_crack = field.mesh.nodes("crack")
    on_crack = on_crack[points[on_crack, 0] > -joint_of(result.case).toe_to_centre]  # not the one at the other end
    moved = field.displacement - field.displacement[on_crack].mean(axis=0)
    magnified = (
        0.25 * min(depth, crack.half_length) / np.abs(moved[on_crack, :2] * [1, bool(result.case.load.shear)]).max()
    )
    stress = field.principal_stress()
    return Scene(
        "crack_3d",
        say("The opened crack, with displacements × {magnified:.0f}", magnified=magnified),
        points + magnified * moved,
        _skin_beyond(field.mesh, crack.middle),
        stress,
        (0, float(np.percentile(stress, 85))),  # the stress at the front itself has no limit
        _LEGEND,
        View(
            (0, crack.middle + 0.3 * crack.half_length, -0.5 * depth),
            (0.45, -1, 0.65),
            1.1 * depth + 0.35 * crack.half_length,
        ),
    )


def _tubular_scene(result: TubularResult) -> Scene:
    field = result.field
    assert field and result.fem
    principal = np.linalg.eigvalsh(field.stress)
    return Scene(
        "stress_3d",
        say("Stress in half of the joint"),
        field.mesh.points,
        field.mesh.outer_faces(),
        np.abs(principal).max(axis=1),
        (0, max(result.fem.chord, result.fem.brace)),
        say("Principal stress ÷ nominal, in size"),
        Tubular(result.case.tubular).view(),
    )


def scenes_of(outcome: Outcome) -> list[Scene]:
    if isinstance(outcome, Result):
        return [_weld_scene(outcome)] + ([_crack_scene(outcome)] if outcome.crack else [])
    return [_tubular_scene(outcome)] if isinstance(outcome, TubularResult) and outcome.fem else []


def views_of(outcome: Outcome, language: str) -> list[Picture]:
    """By VTK or, where that cannot draw, by a plain renderer."""
    if not (scenes := scenes_of(outcome)):
        return []
    from weldk.display.plain_render import render_plainly  # late, since it needs Numba

    images = _by_vtk(scenes)
    return [
        _with_scale(scene, images[scene.name] if scene.name in images else render_plainly(scene), language)
        for scene in scenes
    ]


def _by_vtk(scenes: list[Scene]) -> dict[str, Floats]:
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        drawn = scenes if render_in_child(scenes, Path(folder)) else []
        images = {scene.name: imread(Path(folder) / f"{scene.name}.png") for scene in drawn}
    return {name: image for name, image in images.items() if np.ptp(image[..., :3]) > 0}  # old drivers draw nothing


def _with_scale(scene: Scene, image: Floats, language: str) -> Picture:
    width, height = SIZE
    strip = 110
    with new_figure(width / DPI, (height + strip) / DPI) as figure:
        figure.set_layout_engine("none")
        figure.figimage(image, yo=strip)
        colours = ScalarMappable(Normalize(*scene.limits), "turbo")
        figure.colorbar(colours, figure.add_axes((0.45, 0.06, 0.5, 0.04)), orientation="horizontal")
        figure.text(0.02, 0.07, translate(scene.legend, language), size=10)
        return Picture(scene.name, scene.caption, png_of(figure))
