import math
import os
import time
from dataclasses import dataclass, replace

import numpy as np
import pytest

import weldk
from weldk.analysis._case import body_of
from weldk.geometry._weld import profile_points
from weldk.joints.gusset._attachment import distance_from_gusset
from weldk.joints.gusset._recipe import GussetRecipe
from weldk.mesh._generate import generate
from weldk.mesh._quadratic import jacobians
from weldk.solve._assembly import shape_gradients
from weldk.solve._space import CURVED_ORDER, rule, traction_load

BODY = body_of(weldk.preset("T25L4", crack=weldk.Crack(depth=4, half_length=18.2, inclination=20)))


@pytest.fixture(scope="module")
def mesh():
    return generate(GussetRecipe(BODY, 0.65, False))


def area(mesh, face):
    return traction_load(mesh, face, np.ones_like)[:, 0].sum()


def test_front_is_on_the_true_ellipse(mesh):
    x, y, z = mesh.points[np.unique(mesh.front)].T
    assert (y / 18.2) ** 2 + (z / 4) ** 2 == pytest.approx(1, abs=1e-7)
    assert x == pytest.approx(z * math.tan(math.radians(20)), abs=1e-7)


def test_toe_nodes_are_on_the_true_arc(mesh):
    points = mesh.points[np.setdiff1d(mesh.nodes("surface"), mesh.straightened)]
    behind = 8.8 - distance_from_gusset(BODY.joint, BODY.weld, points)
    on_arc = (behind > 0) & (behind < 0.8) & (points[:, 1] < 18)
    assert on_arc.sum() > 50
    assert np.hypot(behind, points[:, 2] - 0.9)[on_arc] == pytest.approx(0.9, abs=1e-6)


def test_crack_and_root_are_open_on_both_sides(mesh):
    ellipse = math.pi * 18.2 * 4 / math.cos(math.radians(20)) / 4
    assert area(mesh, "crack") == pytest.approx(2 * ellipse, rel=1e-5)
    assert area(mesh, "root") == pytest.approx(2 * 12.5 * 200)
    assert len(mesh.outer_faces()) == sum(map(len, mesh.faces.values()))


def test_volume_is_that_of_the_solid(mesh):
    distance, height = profile_points(BODY.weld, 400)[::-1].T
    weld = np.trapezoid(height * (212.5 + math.pi / 2 * distance), distance)
    volume = shape_gradients(mesh.points, mesh.cells, rule(CURVED_ORDER))[1].sum()
    # Along the gusset one element spans the weld's whole profile.
    assert volume - 800 * 125 * 12.5 - 200 * 12.5 * 150 == pytest.approx(weld, rel=0.02)
    assert jacobians(mesh.points[mesh.cells]).min() > 0


def test_sizes_follow_the_geometry():
    def smallest_at_front(depth):
        mesh = generate(GussetRecipe(replace(BODY, crack=weldk.Crack(depth=depth, half_length=depth)), 0.65, False))
        return np.median(np.linalg.norm(np.diff(mesh.points[mesh.front[:, :2]], axis=1), axis=2))

    assert smallest_at_front(0.05) / smallest_at_front(2) == pytest.approx(0.025, rel=0.1)


@dataclass(frozen=True)
class Crashing(GussetRecipe):
    def build(self, gmsh):
        os._exit(139)


@dataclass(frozen=True)
class Hanging(GussetRecipe):
    def build(self, gmsh):
        time.sleep(600)


def test_a_crash_becomes_an_error():
    with pytest.raises(weldk.AnalysisError, match=r"Gmsh could not mesh.*crashed with status 139"):
        generate(Crashing(BODY, 1, False))


def test_a_hang_becomes_an_error():
    with pytest.raises(weldk.AnalysisError, match="did not finish in 1 s"):
        generate(Hanging(BODY, 1, False), seconds=1)


def test_too_many_unknowns_are_refused_before_meshing():
    with pytest.raises(weldk.InputError, match="the limit is 4,000,000"):
        generate(Hanging(BODY, 30, False))
