import math
import subprocess
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
import skfem
from scipy.sparse import bsr_matrix, triu

import weldk
from weldk.analysis.model import cracked_model
from weldk.case.loading import stresses_of
from weldk.core.process import limit_threads
from weldk.core.units import POISSONS_RATIO as NU
from weldk.core.units import YOUNGS_MODULUS as E
from weldk.io.fields import write_inp
from weldk.mesh.generation import at_fineness
from weldk.mesh.mesh import CELL_EDGES, Mesh, renumbered
from weldk.solve.assembly import assemble, shape_gradients
from weldk.solve.field import Field
from weldk.solve.linear.coarse import coarse_levels
from weldk.solve.probe import probe
from weldk.solve.solver import check_equilibrium, solve
from weldk.solve.space import (
    CURVED_ORDER,
    ELEMENT,
    is_curved,
    quadrature_points,
    rule,
    skfem_mesh,
    stiffness_form,
    traction_load,
)
from weldk.solve.static import nodal_forces, supports


@pytest.fixture
def to_rounding(monkeypatch):
    """For tests of the equations, the iteration goes on long after K would have settled."""
    monkeypatch.setattr("weldk.solve.solver._TOLERANCE", 1e-10)


def mapped_cube(divisions, mapping):
    """The unit cube in quadratic elements, with faces named x0 to z1, then mapped."""
    cube = skfem.MeshTet2.from_mesh(skfem.MeshTet.init_tensor(*[np.linspace(0, 1, divisions + 1)] * 3))
    points, cells = cube.doflocs.T, cube.dofs.element_dofs.T.copy()
    inside_out = np.linalg.det(points[cells[:, 1:4]] - points[cells[:, :1]]) < 0
    cells[inside_out] = cells[inside_out][:, [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]]
    outer = Mesh(points, cells, {}).outer_faces()
    faces = {
        f"{name}{side}": outer[np.isclose(points[outer, axis], side).all(axis=1)]
        for (axis, name), side in product(enumerate("xyz"), (0, 1))
    }
    return renumbered(Mesh(mapping(points), cells, faces))


def stock_stiffness(mesh):
    basis = skfem.Basis(skfem_mesh(mesh), skfem.ElementVector(ELEMENT), quadrature=quadrature_points(CURVED_ORDER))
    return stiffness_form().assemble(basis)


def held(mesh, **axes):
    fixed = np.zeros(mesh.points.shape, dtype=bool)
    for face, axis in axes.items():
        fixed[mesh.nodes(face), axis] = True
    return fixed


def distorted(points):
    return points + 0.06 * np.sin(math.pi * points) * np.cos(3 * np.roll(points, 1, axis=1))


def cracked_problem(**changes):
    case = replace(weldk.preset("T25L4", crack=weldk.Crack(depth=6, half_length=9)), **changes)
    model = replace(cracked_model(case), fineness=0.4)
    mesh = at_fineness(model.solid, model.fineness)
    return mesh, supports(mesh), nodal_forces(mesh, stresses_of(case.load))


def test_the_interior_rule_integrates_degree_five():
    points, weights = quadrature_points(CURVED_ORDER)
    for powers in (powers for powers in product(range(6), repeat=3) if sum(powers) <= 5):
        exact = math.prod(map(math.factorial, powers)) / math.factorial(sum(powers) + 3)
        assert np.prod(points.T**powers, axis=1) @ weights == pytest.approx(exact, rel=1e-12)


@pytest.mark.usefixtures("to_rounding")
def test_patch_of_curved_elements_carries_uniform_stress():
    mesh = mapped_cube(3, distorted)
    assert is_curved(mesh).mean() > 0.9
    load = traction_load(mesh, "x1", lambda points: np.tile([100.0, 0, 0], (len(points), 1)))
    field = Field(mesh, solve(mesh, held(mesh, x0=0, y0=1, z0=2), [load]).displacements[0])
    assert field.displacement == pytest.approx(mesh.points * [1, -NU, -NU] * 100 / E, abs=1e-11)
    assert np.abs(field.stress - np.diag([100, 0, 0])).max() < 1e-5


def lame_errors(divisions):
    """A quarter of a thick cylinder in plane strain, radii 1 and 2, under a unit pressure."""

    def quarter(points):
        radius, angle = 1 + points[:, 0], math.pi / 2 * points[:, 1]
        return np.column_stack([radius * np.cos(angle), radius * np.sin(angle), points[:, 2]])

    mesh = mapped_cube(divisions, quarter)
    load = traction_load(mesh, "x0", lambda points: points * [1, 1, 0] / np.hypot(*points.T[:2])[:, None])
    ours = solve(mesh, held(mesh, y0=1, y1=0, z0=2, z1=2), [load]).displacements[0][mesh.cells]
    quadrature = rule(CURVED_ORDER)
    gradients, volumes = shape_gradients(mesh.points, mesh.cells, quadrature)
    radial = (quadrature.values @ mesh.points[mesh.cells]) * [1, 1, 0]
    square = np.sum(radial**2, axis=-1, keepdims=True)
    factor = (1 + NU) / (3 * E)
    exact = factor * (1 - 2 * NU + 4 / square) * radial
    slope = factor * (1 - 2 * NU + 4 / square)[..., None] * np.diag([1, 1, 0])
    slope -= factor * (8 / square**2)[..., None] * radial[..., :, None] * radial[..., None, :]
    in_value = np.sum((quadrature.values @ ours - exact) ** 2, axis=-1)
    in_slope = np.sum((ours.swapaxes(1, 2)[:, None] @ gradients - slope) ** 2, axis=(-1, -2))
    return np.sqrt([np.sum(in_value * volumes), np.sum(in_slope * volumes)])


def test_curved_elements_converge_at_the_quadratic_rate():
    # Theory gives 3 for the displacement and 2 for its gradient; straight-sided elements would give 2 and 1.5.
    assert (np.log2(lame_errors(5) / lame_errors(10)) > [2.9, 1.9]).all()


@pytest.mark.usefixtures("to_rounding")
@pytest.mark.parametrize(("thinned_from", "levels"), [(10**9, 1), (0, 2)])
def test_kernel_and_solver_match_scikit_fem(monkeypatch, thinned_from, levels):
    monkeypatch.setattr("weldk.solve.linear.coarse._THINNED_FROM", thinned_from)
    monkeypatch.setattr("weldk.core.process.usable_cores", lambda: 8)
    mesh, fixed, forces = cracked_problem()
    assert len(coarse_levels(mesh)[1]) == levels
    with limit_threads(1):  # whose rows hold just the upper half
        stock, ours = stock_stiffness(mesh), assemble(mesh.points, mesh.cells.astype(np.int32), is_curved(mesh))
    upper = bsr_matrix((ours.blocks.reshape(-1, 3, 3), ours.columns, np.append(ours.marks[:, 0], len(ours.columns))))
    matrix, scale = triu(upper) + triu(upper, 1).T, 1 / np.sqrt(stock.diagonal())
    # An edge bowed by under 1e-8 of its length is integrated as a straight one.
    assert abs((matrix - stock).multiply(scale).multiply(scale[:, None])).max() < 1e-8
    expected = skfem.solve(*skfem.condense(stock, forces.ravel(), D=np.flatnonzero(fixed))).reshape(-1, 3)
    for threads in (1, 2, 3, 8):
        with limit_threads(threads):
            found = solve(mesh, fixed, [forces]).displacements[0]
        assert np.abs(found - expected).max() < 1e-7 * np.abs(expected).max()


def test_the_third_level_passes_rigid_motions_and_uniform_strains(monkeypatch):
    monkeypatch.setattr("weldk.solve.linear.coarse._THINNED_FROM", 0)
    mesh = mapped_cube(8, distorted)
    order, (corners, thinned) = coarse_levels(mesh)
    points = mesh.points[order][corners.nodes]
    assert len(points) - len(thinned.nodes) > 9**3 / 2  # most corners go; the elements on the cube's edges stay
    linear, passed = points @ np.random.default_rng(0).random((3, 3)) + [1, 2, 3], np.zeros_like(points)
    thinned.add_prolonged(linear[thinned.nodes], np.ones_like(points), passed)
    assert passed == pytest.approx(linear, abs=1e-9)


@pytest.mark.parametrize("thinned_from", [10**9, 0])
def test_steps_stay_bounded_on_a_thin_wide_plate_in_bending(monkeypatch, thinned_from):
    monkeypatch.setattr("weldk.solve.linear.coarse._THINNED_FROM", thinned_from)
    joint = replace(weldk.preset("T25L4").joint, plate_thickness=6, plate_width=2000)
    crack = weldk.Crack(depth=3, half_length=6, sides=1)
    mesh, fixed, forces = cracked_problem(joint=joint, crack=crack, load=weldk.Load(bending=80))
    # With corner nodes alone in the coarse space this takes hundreds.
    assert solve(mesh, fixed, [forces]).steps < 30


def test_a_model_that_can_move_is_an_error():
    mesh = mapped_cube(2, distorted)
    with pytest.raises(weldk.AnalysisError):
        solve(mesh, held(mesh, y0=1, z0=2), [traction_load(mesh, "x1", np.ones_like)])


def test_an_inverted_element_is_an_error():
    mesh = mapped_cube(2, lambda points: points * [1, 1, -1])
    with pytest.raises(weldk.AnalysisError, match="inverted"):
        assemble(mesh.points, mesh.cells.astype(np.int32), is_curved(mesh))


@pytest.mark.parametrize("internal", [[[-1, 0, 0], [1.01, 0, 0]], [[-0.99, 0, 0], [1, 0, 0]], [[np.nan] * 3] * 2])
def test_equilibrium_check_catches_a_residual_and_an_imbalance(internal):
    free, load = np.array([[0.0] * 3, [1.0] * 3]), np.array([[0.0] * 3, [1.0, 0, 0]])
    assert check_equilibrium(np.array([[-1.0, 0, 0], [1, 0, 0]]), free, load) == (0, 0)
    with pytest.raises(weldk.AnalysisError, match="not in equilibrium"):
        check_equilibrium(np.array(internal), free, load)


def test_probe_finds_points_in_curved_elements_and_refuses_others():
    mesh, targets = mapped_cube(3, distorted), np.random.default_rng(0).random((200, 3))
    assert probe(mesh.points, mesh.cells, targets)(mesh.points) == pytest.approx(targets, abs=1e-9)
    with pytest.raises(weldk.AnalysisError, match="outside the mesh"):
        probe(mesh.points, mesh.cells, np.array([[0.5, 0.5, 1.09]]))


def calculix_displacements(folder):
    subprocess.run(["ccx", "model"], cwd=folder, check=True, capture_output=True)
    return np.loadtxt(folder / "model.dat", skiprows=3)[:, 1:]


@pytest.mark.peer
def test_displacements_match_calculix_on_straight_sided_elements(tmp_path):
    case = weldk.preset("T25L4", crack=weldk.Crack(depth=4, half_length=18.2))
    model = cracked_model(case)
    mesh = at_fineness(model.solid, model.fineness)
    points = mesh.points.copy()
    points[mesh.cells[:, 4:]] = points[mesh.cells[:, CELL_EDGES]].mean(axis=2)
    mesh = replace(mesh, points=points)
    fixed, forces = supports(mesh), nodal_forces(mesh, {"tension": 80})
    write_inp(tmp_path / "model.inp", "straight", mesh, fixed, forces, case.material)
    ours = solve(mesh, fixed, [forces]).displacements[0]
    assert np.abs(calculix_displacements(tmp_path) - ours).max() < 1e-5 * np.abs(ours).max()


@pytest.mark.peer
@pytest.mark.parametrize(
    "keys",
    [
        {"crack.sides": 1, "load.bending": 9},
        {"joint.type": "stiffener", "joint.stiffener_thickness": 9, "joint.stiffener_height": 40, "crack.offset": 5}
        | {"girder.flange_width": 120, "girder.flange_thickness": 12, "girder.gusset_offset": 60}
        | {"material.poissons_ratio": 0.25},
    ],
    ids=["gusset", "stiffened girder"],
)
def test_calculix_runs_the_exported_model_as_it_is(tmp_path, keys):
    usual = {"mesh.quality": "draft", "crack.depth": 3, "crack.half_length": 7, "load.tension": 80}
    case = weldk.load_case("T9L4", usual | keys)
    result = weldk.save(weldk.run(replace(case, name="x\n*END STEP")), tmp_path, figures=False)
    ours = result.cracked_field.displacement
    # CalculiX integrates curved elements at 4 points, and we at 14.
    assert np.abs(calculix_displacements(tmp_path) - ours).max() < 0.01 * np.abs(ours).max()


def test_the_scikit_fem_route_gives_the_same_k(command, solves):
    crack = "--set", "crack.depth=6", "--set", "crack.half_length=7", "--quality", "draft", "--json"
    theirs = command("run", "T25L4", *crack, "--solver", "scikit-fem").json
    assert theirs["case"]["mesh"]["solver"] == "scikit-fem" and not solves
    ours = command("run", "T25L4", *crack).json
    # The same mesh; our iteration stops at a residual that leaves K within this.
    assert ours["crack"]["k_integral"] == pytest.approx(theirs["crack"]["k_integral"], rel=1e-4)
    assert ours["stress"]["toe"] == pytest.approx(theirs["stress"]["toe"], rel=1e-4)
