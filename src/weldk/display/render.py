"""The child process that holds VTK, which can crash where there is no OpenGL.

It reads a folder and a list of scenes, pickled, from standard input, and writes a PNG file for each.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from weldk.core.process import child_environment, collect_seldom, thread_count
from weldk.core.types import Floats, Ints
from weldk.display.drawing import View

QUARTERS = [0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5]
SIZE = (1100, 750)  # pixels
_SECONDS = 60
_EDGES = [0, 3, 1, 1, 4, 2, 2, 5, 0]


@dataclass(frozen=True, eq=False)
class Scene:
    """Six-node triangles coloured by `values`."""

    name: str
    caption: str
    points: Floats
    triangles: Ints
    values: Floats
    limits: tuple[float, float]
    legend: str
    view: View


def render(scene: Scene, path: Path) -> None:
    import pyvista

    surface = pyvista.PolyData.from_regular_faces(scene.points, scene.triangles[:, QUARTERS].reshape(-1, 3))
    edges = scene.triangles[:, _EDGES].reshape(-1, 3)
    direction = np.array(scene.view.direction) / np.linalg.norm(scene.view.direction)
    # Drawn a little nearer, so that the faces do not hide them.
    lines = pyvista.PolyData(scene.points + 0.002 * scene.view.reach * direction, lines=np.insert(edges, 0, 3, axis=1))
    plotter = pyvista.Plotter(off_screen=True, window_size=list(SIZE))
    colours = {"scalars": scene.values, "cmap": "turbo", "clim": scene.limits, "show_scalar_bar": False}
    plotter.add_mesh(surface, ambient=0.35, diffuse=0.7, **colours)
    plotter.add_mesh(lines, color="black", opacity=0.3, line_width=1)
    plotter.enable_parallel_projection()
    plotter.camera_position = [
        np.array(scene.view.focus) + 12 * scene.view.reach * direction,
        scene.view.focus,
        (0, 0, 1),
    ]
    plotter.camera.parallel_scale = scene.view.reach
    plotter.camera.clipping_range = (0.1 * scene.view.reach, 60 * scene.view.reach)
    plotter.screenshot(path)
    plotter.close()


_waiting: list[subprocess.Popen[bytes]] = []


def _start() -> subprocess.Popen[bytes]:
    command = [sys.executable, "-P", "-m", __name__]
    silent = subprocess.DEVNULL
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=silent, stderr=silent, env=child_environment())


@contextmanager
def loading_meanwhile() -> Iterator[None]:
    """VTK takes longer to load than to draw, so a command starts its process while the model is solved."""
    if thread_count() > 1:
        _waiting.append(_start())
    try:
        yield
    finally:
        while _waiting:
            with _waiting.pop() as unused:
                unused.kill()


def render_in_child(scenes: list[Scene], folder: Path) -> bool:
    """Whether it wrote a PNG file for each."""
    with _waiting.pop() if _waiting else _start() as child:
        try:
            child.communicate(pickle.dumps((folder, scenes)), timeout=_SECONDS)
        except subprocess.TimeoutExpired:
            child.kill()
    return child.returncode == 0


def main() -> None:
    collect_seldom()
    import pyvista.plotting  # noqa: F401

    folder, scenes = pickle.load(sys.stdin.buffer)
    for scene in scenes:
        render(scene, folder / f"{scene.name}.png")
    os._exit(0)  # tearing VTK down takes time and serves nothing


if __name__ == "__main__":
    main()
