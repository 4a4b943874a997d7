"""Mesh a recipe in a child process, so that a crash or a hang of Gmsh becomes an error."""

import os
import pickle
import signal
import subprocess
import sys

from weldk._errors import AnalysisError, InputError
from weldk._process import child_environment, last_line
from weldk.mesh._gmsh import Attempt
from weldk.mesh._mesh import Mesh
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
    failures = []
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
            failures.append(f"it did not finish in {seconds:.0f} s")
            continue
        if child.returncode == 0:
            mesh: Mesh = pickle.loads(child.stdout)
            _require_unknowns(mesh.unknowns)
            return mesh
        if child.returncode == -signal.SIGINT:
            raise AnalysisError("meshing was interrupted")
        if child.returncode == CANNOT_LOAD_GMSH:
            remedy = f"; on Debian or Ubuntu run: sudo apt-get install {_LIBRARIES}" * (os.name != "nt")
            raise AnalysisError(f"Gmsh could not be loaded ({last_line(child.stderr)}){remedy}")
        failures.append(last_line(child.stderr) or f"it crashed with status {child.returncode}")
    raise AnalysisError(f"Gmsh could not mesh this shape: {'; '.join(dict.fromkeys(failures))}")


def require_within_limit(recipe: Recipe) -> float:
    """Refuse a model that is too large before any memory is taken. Returns the estimate of its unknowns."""
    estimate = recipe.sizing().estimated_unknowns()
    _require_unknowns(estimate)
    return estimate


def _require_unknowns(unknowns: float) -> None:
    if unknowns > MOST_UNKNOWNS:
        raise InputError(
            f"this model needs about {unknowns:,.0f} unknowns, and the limit is {MOST_UNKNOWNS:,}; "
            "use a lower mesh.quality, a larger toe radius or a rounder crack"
        )
