"""The four stages, each by its public names."""

from dataclasses import replace

import numpy as np
import pytest
import skfem
from pytest import approx
from skfem.models.elasticity import linear_elasticity

import weldk

CRACK = weldk.Crack(depth=4, half_length=9)
SOLVER = 1e-4  # it leaves K within about 1e-5


def field_of(case):
    return weldk.solve.solve(weldk.mesh.generate(weldk.geometry.build(case), "draft"))


@pytest.fixture(scope="module")
def result(draft):
    return weldk.run(draft(crack=CRACK))


def test_the_stages_give_what_run_gives(result):
    (front,) = weldk.kextract.k_along_fronts(field_of(result.case))
    assert front.k[front.deepest, 0] == approx(result.crack.k_integral.deepest, rel=SOLVER)
    profiles = weldk.kextract.stress_profiles(field_of(replace(result.case, crack=None)), nominal=80)
    assert profiles.depth.fg(4) == approx(result.crack.fg_deepest, rel=SOLVER)


@pytest.mark.parametrize(
    ("crack", "planes"), [(CRACK, ("middle", "centre", "back")), (replace(CRACK, sides=1), ("middle", "centre"))]
)
def test_a_solid_is_an_eighth_or_a_quarter(crack, planes):
    solid = weldk.geometry.build(weldk.preset("T25L4", crack=crack))
    assert solid.symmetry_planes == planes
    assert solid.to_pyvista()["crack"].area == approx(np.pi * 4 * 9 / 4, rel=0.02)  # a polygon within the ellipse


def test_a_plain_plate_has_hookes_stress_and_displacement_on_both_sides_of_its_symmetry():
    joint = weldk.Joint(type="plate", plate_thickness=10, plate_width=100)
    case = weldk.Case(joint=joint, material=weldk.Material(modulus=70_000, poissons_ratio=0.25))
    points = np.array([[5, 20, -1], [105, -30, -9]])
    strain = 80 / 70_000 * np.array([1, -0.25, -0.25])
    for field in (weldk.run(case).field, field_of(case)):
        assert field.stress_at(points) == approx(np.tile(np.diag([80, 0, 0]), (2, 1, 1)), abs=80 * SOLVER)
        first, second = field.displacement_at(points)
        assert second - first == approx(strain * (points[1] - points[0]), rel=1e-3)


def test_mirror_images_agree_with_a_model_that_has_no_symmetry(draft):
    point = [[-425, -22, -23]]  # beyond all three planes, beside the far weld
    eighth = weldk.run(draft(), notch=False).field.stress_at(point)
    whole = weldk.run(draft(load=weldk.Load(tension=80, bending=1e-3, shear=1e-3)), notch=False).field.stress_at(point)
    assert eighth == approx(whole, abs=4) and abs(eighth[0, 0, 1]) > 10  # two draft meshes: 5 % of the load


def test_the_fit_of_the_extrapolation_ends_at_its_k(result):
    fit = result.front_k.fit(90)
    assert fit.intercept == result.crack.k_extrapolated.deepest
    assert np.polyfit(fit.distance, fit.line, 1)[1] == approx(fit.intercept)
    assert fit.fitted == approx(fit.apparent, rel=0.02)  # the scatter between elements


def test_a_field_goes_to_other_libraries(result):
    field = result.cracked_field
    assert field.to_pyvista()["stress_mpa"] == approx(field.to_meshio().point_data["stress_mpa"])
    basis, values = field.to_skfem()
    assert approx(field.mesh.points) == basis.doflocs[:, ::3].T and len(values) == basis.N


def test_plain_scikit_fem_solves_the_same_mesh():
    joint = weldk.Joint(type="plate", plate_thickness=10, plate_width=40, plate_length=80)
    mesh = weldk.mesh.generate(weldk.geometry.build(weldk.Case(joint=joint)), "draft")
    grid = mesh.to_skfem()
    basis = skfem.Basis(grid, skfem.ElementVector(skfem.ElementTetP2()))
    forces = skfem.LinearForm(lambda v, _: 80 * v[0]).assemble(basis.boundary("end"))
    stiffness = linear_elasticity(mesh.solid.steel.lame, mesh.solid.steel.shear).assemble(basis)
    moved = skfem.solve(*skfem.condense(stiffness, forces, D=np.flatnonzero(weldk.solve.supports(mesh))))
    assert weldk.solve.Field(mesh, moved.reshape(-1, 3)).stress_at([0, 5, -2])[0, 0, 0] == approx(80)


def test_each_stage_refuses_what_it_cannot_take(result):
    for misuse, words in (
        (lambda: weldk.mesh.generate(result.case), "geometry.build"),
        (lambda: weldk.geometry.build(weldk.preset("T25L4", crack=weldk.Crack(half_length=5))), "crack.depth"),
        (lambda: weldk.solve.solve(result.field.mesh, {"bending": 10}), "takes only tension"),
        (lambda: weldk.kextract.k_along_fronts(result.field), "with a crack"),
        (lambda: weldk.kextract.stress_profiles(result.cracked_field, 80), "with no crack"),
        (lambda: result.field.stress_at([[100, 0, 50]]), "in no steel"),
        (lambda: result.field.stress_at([[300, -145, -5]]), r"-145.0, -5.0\] mm lies in no steel"),
        (lambda: result.field.stress_at([[5, 0, 0.5]]), "in no steel"),
        (lambda: weldk.kextract.k_along_fronts(result), "needs a Field"),
        (lambda: weldk.solve.Field(result.field.mesh, np.nan * result.field.displacement), "finite"),
        (lambda: result.front_k.fit(135), "from 0° to 90°"),
        (lambda: result.field.stress_at([[1, 2]]), "three finite numbers"),
    ):
        with pytest.raises(weldk.InputError, match=words):
            misuse()


@pytest.mark.filterwarnings("error:The crack on the opposite face")
def test_the_face_with_the_higher_k_is_never_passed_over_in_silence(draft):
    case = draft(crack=weldk.Crack(depth=4, half_length=9), load=weldk.Load(tension=80, bending=-60))
    mesh = weldk.mesh.generate(weldk.geometry.build(case), "draft")
    with pytest.warns(UserWarning, match="opposite face"):
        weldk.kextract.k_along_fronts(weldk.solve.solve(mesh))
    for stresses in ({"tension": 80}, {"tension": 80, "bending": 60}):
        assert len(weldk.kextract.k_along_fronts(weldk.solve.solve(mesh, stresses))) == 1
    through = draft(crack=weldk.Crack(through=True, half_length=40), load=case.load)
    assert "other-face-governs" in weldk.run(through, instant=True).warning_codes
