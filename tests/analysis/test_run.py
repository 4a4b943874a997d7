"""Physical trends, and the kinds of joint and crack."""

import math
from dataclasses import replace

import numpy as np
import pytest

import weldk
from weldk import Crack, Load
from weldk.analysis.cracked import accuracy_warnings, fronts_k
from weldk.analysis.model import Model, solved
from weldk.case.case import joint_of
from weldk.case.loading import stresses_of

CRACK = Crack(depth=4, half_length=9)
PLATE = weldk.Joint(type="plate", plate_thickness=20, plate_width=400)
# Two draft meshes of one shape give K within about this of each other.
DRAFT = 0.015


def k(case):
    found = weldk.run(case).crack.k_integral
    return np.array([found.deepest, found.surface])


def test_k_scales_with_load_and_loads_share_one_solve(draft, solves):
    def at(tension, bending):
        return k(draft(crack=CRACK, load=Load(tension=tension, bending=bending)))

    mixed = at(50, 30)
    solves.clear()
    assert at(100, 60) == pytest.approx(2 * mixed)
    assert at(0, 30) + at(50, 1e-9) == pytest.approx(mixed)
    assert not solves


def test_cracks_share_the_uncracked_solve(draft, solves):
    k(draft(crack=CRACK))
    solves.clear()
    k(draft(crack=replace(CRACK, depth=5.01)))
    assert len(solves) == 1


def test_k_scales_with_the_root_of_size(draft):
    def scaled(size):
        joint = replace(PLATE, plate_thickness=6 * size, plate_width=100 * size, plate_length=400 * size)
        return k(draft(joint=joint, crack=Crack(depth=2 * size, half_length=4 * size)))

    assert scaled(9) == pytest.approx(3 * scaled(1), rel=DRAFT)


@pytest.mark.parametrize(
    "cracks",
    [
        [Crack(depth=depth, half_length=9) for depth in (3, 3.5, 4, 4.5)],
        [Crack(depth=5, half_length=length) for length in (12, 12.499, 13, 13.5)],  # past the gusset's corner
    ],
)
def test_k_is_smooth_in_size(draft, cracks):
    deepest = np.array([k(draft(crack=crack))[0] for crack in cracks])
    assert np.abs(np.diff(deepest, 2)).max() < DRAFT * deepest.mean()


def test_quarter_and_eighth_models_agree(draft):
    # Cracks this small do not feel each other across 25 mm.
    one, two = (k(draft(crack=Crack(depth=0.5, half_length=1, sides=sides))) for sides in (1, 2))
    assert one[0] == pytest.approx(two[0], rel=DRAFT)
    assert one[1] == pytest.approx(two[1], rel=0.02)  # the accuracy that is stated for the surface
    through = Crack(half_length=30, through=True)
    whole = k(draft(crack=through, load=Load(tension=80, bending=1e-6)))
    assert whole == pytest.approx(k(draft(crack=through)), rel=DRAFT)


def test_through_crack_in_a_plate_has_the_plane_energy_release(draft):
    crack = weldk.run(draft(joint=PLATE, crack=Crack(half_length=60, through=True))).crack
    feddersen = 80 * math.sqrt(math.pi * 0.06 / math.cos(math.pi * 60 / 400))
    mean = math.sqrt(np.trapezoid([point.k1**2 for point in crack.front]) / (len(crack.front) - 1))
    # The plate is in plane stress, and the front in plane strain.
    assert mean * math.sqrt(1 - 0.3**2) == pytest.approx(feddersen, rel=DRAFT)
    assert crack.k_jssc.deepest == pytest.approx(feddersen, rel=0.005)


def test_plain_plate_has_no_concentration_and_an_mk_of_one(draft):
    result = weldk.run(draft(joint=PLATE, crack=CRACK, load=Load(tension=60, bending=40)))
    stress = result.stress
    assert (stress.peak, stress.hot_spot, stress.thickness_average) == pytest.approx((1, 1, 0.6), abs=1e-4)
    assert stress.below_toe_1mm == pytest.approx(0.96, abs=1e-4)
    assert result.crack.mk.deepest == pytest.approx(1, abs=0.05)  # the accuracy of Newman and Raju's fit


def test_fg_needed_turns_the_jssc_k_into_the_true_one(draft):
    crack = weldk.run(draft(crack=CRACK)).crack
    assert crack.k_jssc.deepest * crack.fg_needed.deepest / crack.fg_deepest == pytest.approx(crack.k_integral.deepest)
    assert 10 < crack.kink_deg < 30  # under the gusset, as the real cracks lean


def test_effective_notch_stress_is_the_peak_at_a_radius_of_one(draft):
    case = draft()
    stress = weldk.run(case).stress
    assert stress.effective_notch == weldk.run(replace(case, weld=replace(case.weld, toe_radius=1))).stress.peak
    assert stress.hot_spot < stress.below_toe_1mm < stress.toe < stress.peak


def test_one_gusset_draws_less_load_than_two(draft):
    case = draft()
    one = replace(case, joint=replace(case.joint, gusset_sides=1))
    assert 1 < weldk.run(one, notch=False).stress.toe < weldk.run(case, notch=False).stress.toe


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"crack": Crack(depth=6, half_length=4)}, "deeper than its half-length"),
        ({"crack": replace(CRACK, inclination=30)}, "inclined"),
        ({"crack": CRACK, "load": Load(bending=80)}, "under bending"),
    ],
)
def test_jssc_is_withheld_where_it_does_not_apply(draft, changes, words):
    result = weldk.run(draft(**changes))
    assert result.crack.k_jssc is None and result.crack.fg_needed is None
    assert any(words in warning for warning in result.warnings)
    # Pure bending closes the crack on the other face.
    assert any("would close" in warning for warning in result.warnings) == ("load" in changes)


def test_a_coarse_mesh_warns_of_its_spreads():
    case = weldk.preset("T25L4", crack=CRACK)
    model = Model(joint_of(case), 0.3)
    warnings = accuracy_warnings(fronts_k(solved(model), stresses_of(case.load)))
    assert [warning.code for warning in warnings] == ["domain-spread", "method-spread"]


@pytest.mark.parametrize("crack", [None, CRACK])
def test_tolerance_refines_until_the_change_is_small(draft, crack):
    result = weldk.run(
        replace(
            draft("T9L4", crack=crack and Crack(depth=2, half_length=3)),
            mesh=weldk.MeshSettings(quality="draft", tolerance=0.008),
        ),
        notch=False,
    )
    steps = result.convergence
    assert steps.reached and steps.estimate < 0.008 and steps.unknowns == sorted(steps.unknowns)
    assert steps.values[-1] == (result.crack.k_integral.deepest if crack else result.stress.toe)
    assert abs(steps.values[-2] / steps.values[-1] - 1) <= steps.estimate * 1.5


def test_a_tolerance_out_of_reach_says_so(draft, monkeypatch):
    monkeypatch.setattr("weldk.mesh.generation.MOST_UNKNOWNS", 30_000)
    case = replace(draft("T9L8", load=Load(tension=1)), mesh=weldk.MeshSettings(quality="draft", tolerance=5e-4))
    result = weldk.run(case, notch=False)
    assert not result.convergence.reached and "was not reached" in result.warnings[0]


def test_the_surface_profile_is_smooth():
    surface = weldk.run(weldk.preset("T25L4"), notch=False).profiles.surface
    along_gusset = surface.stress[surface.distance < 12.5]
    # The true stress falls steadily by about 5 % here. Unsmoothed elements once made it rise and fall by 100 % in all.
    assert np.abs(np.diff(along_gusset)).sum() < 0.15 * along_gusset[0]
