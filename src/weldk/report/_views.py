"""3D pictures of solved models."""

import pickle
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from weldk._display import Outcome
from weldk._process import child_environment, last_line
from weldk.report._figures import Picture
from weldk.report._render import Scene
from weldk.study._result import Result
from weldk.tubular._run import TubularResult

_SECONDS = 120
_LEGEND = "Largest principal stress (MPa)"


def _weld_scene(result: Result) -> Scene:
    field, joint, weld = result._uncracked, result.case.joint, result.case.weld
    leg = weld.leg_plate if weld else joint.plate_thickness / 2
    return Scene(
        "stress_3d",
        "Stress at the weld, in the half behind the centre line",
        field.mesh.points,
        field.mesh.outer_faces(),
        field.principal_stress(),
        (0, result.stress.peak * result.case.load._nominal),
        _LEGEND,
        focus=(-0.2 * leg, joint.gusset_thickness / 3, -0.1 * leg),
        direction=(1, -1.1, 0.7),
        reach=1.3 * leg + joint.gusset_thickness / 4,
    )


def _crack_scene(result: Result) -> Scene:
    field, crack, joint = result._cracked, result.case.crack, result.case.joint
    assert field and crack and result.crack
    points, depth = field.mesh.points, crack.depth or joint.plate_thickness / 2
    on_crack = field.mesh.nodes("crack")
    moved = field.displacement - field.displacement[on_crack].mean(axis=0)
    magnified = 0.25 * min(depth, crack.half_length) / np.abs(moved[on_crack, 0]).max()
    stress = field.principal_stress()
    return Scene(
        "crack_3d",
        f"The opened crack, with displacements × {magnified:.0f}",
        points + magnified * moved,
        field.mesh.outer_faces(),
        stress,
        (0, float(np.percentile(stress, 85))),  # the stress at the front itself has no limit
        _LEGEND,
        focus=(0, 0.3 * crack.half_length, -0.5 * depth),
        direction=(0.45, -1, 0.65),
        reach=1.1 * depth + 0.35 * crack.half_length,
    )


def _tubular_scene(result: TubularResult) -> Scene:
    field, joint = result._field, result.case.tubular
    assert field and result.fem
    principal = np.linalg.eigvalsh(field.stress)
    return Scene(
        "stress_3d",
        "Stress in half of the joint",
        field.mesh.points,
        field.mesh.outer_faces(),
        np.abs(principal).max(axis=1),
        (0, max(result.fem.chord, result.fem.brace)),
        "Principal stress / nominal, in size",
        focus=(0, 0.1 * joint.chord_diameter, 0.45 * joint.chord_diameter),
        direction=(-0.6, 1, 0.55),
        reach=0.25 * joint.chord_diameter + joint.brace_diameter * (1.4 if joint.type == "K" else 0.7),
    )


def views_of(outcome: Outcome) -> tuple[list[Picture], list[str]]:
    """The pictures that could be made, and a warning about any that could not."""
    if isinstance(outcome, Result):
        scenes = [_weld_scene(outcome)] + ([_crack_scene(outcome)] if outcome.crack else [])
    elif isinstance(outcome, TubularResult) and outcome.fem:
        scenes = [_tubular_scene(outcome)]
    else:
        return [], []
    with TemporaryDirectory() as name:
        folder, command = Path(name), [sys.executable, "-P", "-m", "weldk.report._render"]
        try:
            job = pickle.dumps((folder, scenes))
            child = subprocess.run(
                command, input=job, capture_output=True, timeout=_SECONDS, env=child_environment(), check=False
            )
            reason = last_line(child.stderr)[-150:] or f"status {child.returncode}"
        except subprocess.TimeoutExpired:
            reason = f"no picture in {_SECONDS} s"
        paths = [(scene, folder / f"{scene.name}.png") for scene in scenes]
        pictures = [Picture(scene.name, scene.caption, path.read_bytes()) for scene, path in paths if path.exists()]
    warning = f"The 3D pictures could not be drawn ({reason}). On Linux with no screen, install libosmesa6."
    return pictures, [warning] * (len(pictures) < len(scenes))
