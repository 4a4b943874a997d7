import math
import os
import time
from dataclasses import dataclass, replace

import numpy as np
import psutil
import pytest

import weldk
from weldk.case.case import joint_of
from weldk.cracks.model import model_of
from weldk.geometry import gmsh_process
from weldk.geometry.specification import rim_of
from weldk.geometry.weld import profile_points
from weldk.joints.gusset.specification import GussetSpecification
from weldk.mesh import generation
from weldk.mesh.adapt import adapted
from weldk.mesh.by_gmsh import coarse_mesh
from weldk.mesh.generation import mesh_of
from weldk.mesh.quadratic import jacobians, quadratic_mesh
from weldk.solve.assembly import shape_gradients
from weldk.solve.space import CURVED_ORDER, rule, traction_load

JOINT = joint_of(weldk.preset("T25L4", crack=weldk.Crack(depth=4, half_length=18.2, inclination=20)))


@pytest.fixture(scope="module")
def mesh():
    return mesh_of(GussetSpecification(JOINT, 0.65, False))


def area(mesh, face):
    return traction_load(mesh, face, np.ones_like)[:, 0].sum()


def test_front_is_on_the_true_ellipse(mesh):
    x, y, z = mesh.points[np.unique(mesh.front)].T
    assert (y / 18.2) ** 2 + (z / 4) ** 2 == pytest.approx(1, abs=1e-7)
    assert x == pytest.approx(z * math.tan(math.radians(20)), abs=1e-7)


def test_toe_nodes_are_on_the_true_arc(mesh):
    points = mesh.points[np.setdiff1d(mesh.nodes("surface"), mesh.straightened)]
    behind = 8.8 - JOINT.footprint.distance(points)
    on_arc = (behind > 0) & (behind < 0.8) & (points[:, 1] < 18)
    assert on_arc.sum() > 15
    assert np.hypot(behind, points[:, 2] - 0.9)[on_arc] == pytest.approx(0.9, abs=1e-6)


def test_crack_and_root_are_open_on_both_sides(mesh):
    ellipse = math.pi * 18.2 * 4 / math.cos(math.radians(20)) / 4
    assert area(mesh, "crack") == pytest.approx(2 * ellipse, rel=1e-5)
    assert area(mesh, "root") == pytest.approx(2 * 12.5 * 200)
    assert len(mesh.outer_faces()) == sum(map(len, mesh.faces.values()))


def test_volume_is_that_of_the_solid(mesh):
    distance, height = profile_points(JOINT.weld, 400)[::-1].T
    weld = np.trapezoid(height * (212.5 + math.pi / 2 * distance), distance)
    volume = shape_gradients(mesh.points, mesh.cells, rule(CURVED_ORDER))[1].sum()
    # Along the gusset one element spans the weld's whole profile.
    assert volume - 800 * 125 * 12.5 - 200 * 12.5 * 150 == pytest.approx(weld, rel=0.02)
    assert jacobians(mesh.points[mesh.cells]).min() > 0


def test_sizes_follow_the_geometry():
    def smallest_at_front(depth):
        mesh = mesh_of(
            GussetSpecification(
                replace(JOINT, crack=model_of(weldk.Crack(depth=depth, half_length=depth))), 0.65, False
            )
        )
        return np.median(np.linalg.norm(np.diff(mesh.points[mesh.front[:, :2]], axis=1), axis=2))

    assert smallest_at_front(0.05) / smallest_at_front(2) == pytest.approx(0.025, rel=0.1)


@dataclass(frozen=True)
class Crashing(GussetSpecification):
    def build(self, gmsh):
        os._exit(139)


@dataclass(frozen=True)
class Hanging(GussetSpecification):
    def build(self, gmsh):
        time.sleep(600)


def test_a_crash_becomes_an_error():
    with pytest.raises(weldk.AnalysisError, match=r"Gmsh could not mesh.*crashed with status 139"):
        mesh_of(Crashing(JOINT, 1, False))


def test_a_hang_becomes_an_error():
    with pytest.raises(weldk.AnalysisError, match="did not finish in 1 s"):
        mesh_of(Hanging(JOINT, 1, False), seconds=1)


def test_too_many_unknowns_are_refused_before_meshing():
    with pytest.raises(weldk.InputError, match="the limit is 4,000,000"):
        mesh_of(Hanging(JOINT, 30, False))


def test_elements_are_long_along_a_flat_front():
    mesh = mesh_of(
        GussetSpecification(replace(JOINT, crack=model_of(weldk.Crack(depth=1, half_length=11))), 0.65, False)
    )
    ends, on_front = mesh.points[mesh.edges], np.isin(mesh.edges, mesh.front).sum(axis=1)
    spans, is_central = ends[:, 1] - ends[:, 0], ends[:, 0, 1] < 6
    along, across = (
        np.abs(spans[is_central & (on_front == 2), 1]),
        np.hypot(*spans[is_central & (on_front == 1), ::2].T),
    )
    assert np.median(along) > 3 * np.median(across)


def test_adapting_keeps_the_solid_and_follows_any_smooth_front():
    """A front that is no ellipse, in a plain plate whose volume is known."""

    def wavy(points):
        angle = np.arctan2(-points[:, 2], points[:, 1])
        radius = 4 + 0.2 * np.sin(2 * angle) * np.sin(4 * angle)
        return np.column_stack([0 * angle, radius * np.cos(angle), -radius * np.sin(angle)])

    joint = weldk.Joint(type="plate", plate_thickness=20, plate_width=100, plate_length=200)
    specification = joint_of(weldk.Case(joint=joint, crack=weldk.Crack(depth=4, half_length=4))).specification(
        0.65, ("tension",)
    )
    coarse = gmsh_process.run_in_gmsh(coarse_mesh, (specification, generation._ADAPTED[0]), 60)
    mesh = quadratic_mesh(adapted(coarse, specification.sizes, {rim_of("crack"): wavy}))
    front = mesh.points[np.setdiff1d(mesh.front, mesh.straightened)]
    assert len(front) > 30 and np.abs(front - wavy(front)).max() < 1e-6
    assert shape_gradients(mesh.points, mesh.cells, rule(CURVED_ORDER))[1].sum() == pytest.approx(200 * 50 * 20)
    assert len(mesh.outer_faces()) == sum(map(len, mesh.faces.values()))


def test_a_sliver_from_the_last_split_is_mended_without_a_second_attempt():
    specification = joint_of(weldk.preset("T25L4", crack=weldk.Crack(depth=1, half_length=11.1))).specification(
        1.0, ("tension",)
    )
    mesh = generation._mesh(specification, generation._ADAPTED[0], 60)
    assert shape_gradients(mesh.points, mesh.cells, rule(CURVED_ORDER))[1].min() > 0


def test_a_mesher_lives_on_and_remembers_nothing(mesh):
    mesh_of(GussetSpecification(replace(JOINT, crack=None), 0.65, False))
    children = set(psutil.Process().children())
    again = mesh_of(GussetSpecification(JOINT, 0.65, False))
    assert np.array_equal(again.points, mesh.points) and set(psutil.Process().children()) == children
    gmsh_process._idle[os.getpid()][-1]._child.kill()
    gmsh_process._idle[os.getpid()][-1]._child.wait()
    assert np.array_equal(mesh_of(GussetSpecification(JOINT, 0.65, False)).cells, mesh.cells)


def test_gmsh_alone_is_the_last_resort_and_agrees(monkeypatch, draft):
    case = draft(crack=weldk.Crack(depth=6, half_length=9))
    usual = weldk.run(case)
    monkeypatch.setattr("weldk.mesh.adapt._WORST", 2)
    result = weldk.run(case, workspace=weldk.Workspace())
    assert "fallback-mesh" in result.warning_codes and "fallback-mesh" not in usual.warning_codes
    assert "attempt 4" in result.warnings[result.warning_codes.index("fallback-mesh")]
    # Each is a draft mesh, within 1 % of the converged K.
    assert result.crack.k_integral.deepest == pytest.approx(usual.crack.k_integral.deepest, rel=0.02)
