import math
from dataclasses import replace

import numpy as np
import pytest

import weldk
from weldk import TubularCase, TubularFatigue, TubularJoint, run_tubular
from weldk.tubular.curves import CURVES, plasticity_factor

T = TubularJoint(chord_diameter=457, chord_thickness=16, brace_diameter=228.5, brace_thickness=8)
K = replace(T, type="K", angle=45, gap=50)


def test_each_formula_appears_where_it_applies():
    found = {}
    for kind in ("T", "Y", "X", "K", "TK"):
        for load in ("axial", "in-plane", "out-of-plane"):
            result = run_tubular(replace(T, type=kind, load=load, gap=50 if "K" in kind else None))
            found[kind] = found.get(kind, "") + "-K"[bool(result.kuang)] + "-E"[bool(result.efthymiou)]
    assert found == {"T": "KEKEKE", "Y": "KEKEKE", "X": "-E-E--", "K": "KEKE--", "TK": "K-----"}


def test_rows_of_kuang_meet_at_their_limits():
    # A slip in a coefficient or an exponent would open a step between the two rows of a pair.
    below, above = (
        run_tubular(replace(T, load="out-of-plane", brace_diameter=457 * b)).kuang for b in (0.5499, 0.5501)
    )
    assert (below.chord, below.brace) == pytest.approx((above.chord, above.brace), rel=0.01)
    flat, steep = (run_tubular(replace(K, type="TK", angle=angle)).kuang.places for angle in (44.99, 45.01))
    assert flat == pytest.approx(steep, rel=0.005)


def test_outside_the_range_the_value_comes_with_the_parameter_named():
    result = run_tubular(replace(T, brace_thickness=15))
    assert result.kuang.chord > 0
    assert result.warnings == ("Kuang: tau = 0.938 is outside the formula's range 0.2 to 0.8.",)


def test_punching_shear_is_the_force_over_the_sheared_area():
    shear, force = run_tubular(K).punching_shear, math.pi * 8 * 220.5 * math.sin(math.pi / 4)
    assert (shear.plain, shear.with_weld) == pytest.approx([force / (math.pi * d * 16) for d in (220.5, 236.5)])


def test_curves_pass_through_their_known_points():
    # DNV's T curve turns at 52.6 MPa, and the API curves are named by 100 and 79 MPa at 2e6 cycles.
    for name, stress, cycles in (("dnv-t", 52.63, 1e7), ("api-x", 100, 2e6), ("api-x-prime", 79, 2e6)):
        assert CURVES[name].cycles(np.array([stress])) == pytest.approx(cycles, rel=0.01)
    assert CURVES["t-punching-large"].cycles(np.array([68.94757])) == pytest.approx(1.65e7 * 10**-4.0081)
    assert plasticity_factor(np.array([300, 600, 900, 2000]), 100).tolist() == [1, 3, 5, 5]


def test_life_by_miner_with_ke_and_each_kind_of_life_apart():
    fatigue = TubularFatigue(log_c=12, slope=3, design_stress=100)
    spectrum = weldk.Spectrum(ranges=[10, 80], counts=[900, 1], days=365.25)
    result = run_tubular(TubularCase(tubular=T, fatigue=fatigue, service=spectrum))
    low, high = 10 * result.efthymiou.chord, 80 * result.efthymiou.chord
    damage = (900 * low**3 + (high * (1 + (high - 300) / 150)) ** 3) / 1e12
    assert (result.cycles, result.lives[0].years) == pytest.approx((901 / damage, 1 / damage))
    assert {life.curve: life.life for life in result.lives if life.curve.startswith("t-")} == {
        "t-punching-large": "mean, to failure",
        "t-punching-initiation-large": "mean, to initiation",
        "t-punching-weld-large": "mean, to failure",
        "t-hot-spot-large": "mean, to failure",
    }


@pytest.mark.parametrize(
    "joint", [T, replace(T, type="X", load="in-plane"), replace(T, type="Y", angle=50, load="out-of-plane"), K]
)
def test_fe_factors_are_near_efthymiou(joint, tmp_path):
    result = run_tubular(TubularCase(tubular=joint, mesh=weldk.MeshSettings(quality="draft")), fem=True)
    # The governing factor, to the 20 % that is aimed at.
    assert max(result.fem.chord, result.fem.brace) == pytest.approx(
        max(result.efthymiou.chord, result.efthymiou.brace), rel=0.2
    )
    assert result.fem.chord_strain < result.fem.chord
    if joint is T:
        chord = result.fem.around["chord"]
        assert chord == pytest.approx(chord[::-1], rel=0.08) and abs(np.argmax(chord) - 18) <= 3
        assert weldk.save(result, tmp_path).warnings == result.warnings
        assert {"around.csv", "around.png", "stress_3d.png", "joint.vtu"} <= {path.name for path in tmp_path.iterdir()}


@pytest.mark.parametrize(
    ("joint", "key"),
    [
        (replace(K, gap=10), "gap"),
        (replace(T, brace_diameter=450), "brace_diameter"),
        (replace(K, gap=-10), "gap"),
        (replace(K, gap=-250), "gap"),
        (replace(K, type="TK", gap=30), "gap"),
        (replace(K, angle=90, gap=-80), "angle"),
        (replace(K, angle=90, second_angle=70, gap=-80), "second_angle"),
        (replace(K, second_diameter=450), "second_diameter"),
    ],
)
def test_joints_that_the_fe_model_cannot_take_are_refused(joint, key):
    with pytest.raises(weldk.InputError, match=f"tubular.{key} = .*FE model"):
        run_tubular(joint, fem=True)


def thick_life(wall=40, stress=20, **curve):
    joint = weldk.TubularJoint(
        chord_diameter=20 * wall, chord_thickness=wall, brace_diameter=10 * wall, brace_thickness=wall
    )
    fatigue = weldk.TubularFatigue(stress_range=stress, **curve)
    return weldk.run_tubular(weldk.TubularCase(tubular=joint, fatigue=fatigue)).lives[0]


@pytest.mark.parametrize(("curve", "reference", "slope"), [("api-x", 25, 4.38), ("api-x-prime", 16, 3.74)])
def test_the_api_curves_are_corrected_for_thickness(curve, reference, slope):
    thin, thick = thick_life(16, curve=curve), thick_life(40, curve=curve)
    assert (thin.thickness_factor, thick.thickness_factor) == pytest.approx((1, (40 / reference) ** 0.25))
    assert thick.cycles / thin.cycles == pytest.approx((reference / 40) ** (slope / 4))


def test_the_correction_does_not_take_x_below_x_prime():
    thin, thick, lower = (
        thick_life(16, 100, curve="api-x"),
        *(thick_life(40, 100, curve=name) for name in ("api-x", "api-x-prime")),
    )
    assert thin.cycles * (25 / 40) ** (4.38 / 4) < thick.cycles == lower.cycles < thin.cycles


@pytest.mark.parametrize("stress", [3, 20])  # either side of the knee
def test_a_typed_curve_can_be_a_published_one(stress):
    typed = {"log_c": 12.48, "slope": 3, "second_slope": 5, "knee_cycles": 1e7, "reference_thickness": 16}
    own, named = (
        thick_life(stress=stress, **typed, thickness_exponent=0.25),
        thick_life(stress=stress, curve="dnv-t-2016"),
    )
    assert own.cycles == pytest.approx(named.cycles, rel=0.012)  # DNV rounds its second log C to 16.13
    with pytest.raises(weldk.InputError, match="thickness_exponent is missing"):
        thick_life(**typed)


def test_a_typed_curve_far_above_the_design_curves_is_doubted():
    joint = weldk.TubularJoint(chord_diameter=400, chord_thickness=16, brace_diameter=200, brace_thickness=10)
    for log_c, is_doubted in ((12.164, False), (15.606, True)):  # the intercepts of DNV's two slopes
        fatigue = weldk.TubularFatigue(stress_range=20, log_c=log_c, slope=3)
        found = weldk.run_tubular(weldk.TubularCase(tubular=joint, fatigue=fatigue))
        assert ("curve-doubtful" in found.warning_codes) == is_doubted
