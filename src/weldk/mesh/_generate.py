"""Mesh a recipe in a child process, so that a crash or a hang of Gmsh becomes an error."""

import pickle
import subprocess
import sys
from dataclasses import replace

from weldk._errors import AnalysisError, InputError
from weldk._messages import caution, joined, say
from weldk._process import child_environment, last_line, was_interrupted
from weldk.mesh._gmsh import Attempt
from weldk.mesh._mesh import Mesh, mirrored
from weldk.mesh._recipe import Recipe
from weldk.mesh._worker import CANNOT_LOAD_GMSH

MOST_UNKNOWNS = 4_000_000

_FRONTAL, _MESH_ADAPT, _DELAUNAY_2D = 6, 1, 5
_HXT, _DELAUNAY_3D = 10, 1
_ATTEMPTS = (
    Attempt(_FRONTAL, _DELAUNAY_3D, 1.0),
    Attempt(_MESH_ADAPT, _DELAUNAY_3D, 0.96),
    Attempt(_FRONTAL, _HXT, 0.9),
    Attempt(_DELAUNAY_2D, _DELAUNAY_3D, 0.87),
)
_LIBRARIES = "libglu1-mesa libgl1 libgomp1 libxrender1 libxcursor1 libxft2 libxinerama1"


def generate(recipe: Recipe, seconds: float | None = None) -> Mesh:
    """The mesh from the first of Gmsh's algorithms that gives a valid one within `seconds`."""
    estimate = require_within_limit(recipe)
    seconds = seconds or 60 + estimate / 4000
    failures: list[str] = []
    for attempt in _ATTEMPTS:
        try:
            child = subprocess.run(
                [sys.executable, "-P", "-m", "weldk.mesh._worker"],
                input=pickle.dumps((recipe, attempt, seconds)),
                capture_output=True,
                timeout=seconds,
                env=child_environment(),
                check=False,
            )
        except subprocess.TimeoutExpired:
            failures.append(say("it did not finish in {seconds:.0f} s", seconds=seconds))
            continue
        if child.returncode == 0:
            mesh: Mesh = pickle.loads(child.stdout)
            mesh = mirrored(mesh, *recipe.mirror) if recipe.mirror else mesh
            _require_unknowns(mesh.unknowns)
            return replace(mesh, failed_attempts=tuple(failures))
        if was_interrupted(child.returncode):
            raise AnalysisError("meshing was interrupted")
        if child.returncode == CANNOT_LOAD_GMSH:
            problem = say("Gmsh could not be loaded ({reason})", reason=last_line(child.stderr))
            if sys.platform == "linux":
                problem = say(
                    "{problem}; on Debian or Ubuntu run: sudo apt-get install {names}",
                    problem=problem,
                    names=_LIBRARIES,
                )
            raise AnalysisError(problem)
        failures.append(last_line(child.stderr) or say("it crashed with status {status}", status=child.returncode))
    raise AnalysisError("Gmsh could not mesh this shape: {reasons}", reasons=joined(dict.fromkeys(failures), "; "))


def fallback_warnings(mesh: Mesh) -> list[str]:
    if not mesh.failed_attempts:
        return []
    return [
        caution(
            "fallback-mesh",
            "Gmsh's usual algorithm failed ({reason}), so the mesh is that of attempt {attempt}. It passed the same "
            "checks.",
            reason=mesh.failed_attempts[0],
            attempt=len(mesh.failed_attempts) + 1,
        )
    ]


def require_within_limit(recipe: Recipe) -> float:
    """Refuse a model that is too large before any memory is taken. Returns the estimate of its unknowns."""
    estimate = recipe.estimated_unknowns()
    _require_unknowns(estimate)
    return estimate


def _require_unknowns(unknowns: float) -> None:
    if unknowns > MOST_UNKNOWNS:
        raise InputError(
            "this model needs about {unknowns:,.0f} unknowns, and the limit is {limit:,}; use a lower mesh.quality, a "
            "larger toe radius or a rounder crack",
            unknowns=unknowns,
            limit=MOST_UNKNOWNS,
        )
