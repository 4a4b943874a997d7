import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import ellipe

import weldk
from weldk.core.units import STEEL, TO_MPA_ROOT_M
from weldk.fatigue.handbook import elliptic_integral, jssc_surface_crack, kink_angle, newman_raju, shape_factor
from weldk.kextract.interaction import near_tip_fields
from weldk.validation.published import rows


def test_fg_in_closed_form():
    x = np.linspace(0, 10, 2001)
    assert weldk.StressProfile([0, 10], [150, 150], 100).fg(7) == pytest.approx(1.5)
    assert weldk.StressProfile([10, 0], [0, 200], 100).fg(4) == pytest.approx(2 - 1.6 / math.pi)
    assert weldk.StressProfile(x, x**2).fg(6) == pytest.approx(18, rel=1e-6)


def test_fg_of_a_jagged_profile_matches_quadrature():
    x, stress = [0, 0.1, 0.7, 2, 5], [4, 2.5, 3, -1, 1]
    expected = quad(lambda angle: np.interp(3 * math.sin(angle), x, stress), 0, math.pi / 2, limit=200)[0]
    assert weldk.StressProfile(x, stress).fg(3) == pytest.approx(expected * 2 / math.pi, rel=1e-7)


@pytest.mark.parametrize(
    ("x", "stress", "message"),
    [([1, 2], [1, 1], "must start at 0"), ([0, 1, 1], [1, 2, 3], "two different"), ([0, 1], [1, math.nan], "finite")],
)
def test_bad_profiles_are_refused(x, stress, message):
    with pytest.raises(weldk.InputError, match=message):
        weldk.StressProfile(x, stress)


@pytest.mark.parametrize("ratio", [0.01, 0.2, 0.7, 1])
def test_elliptic_integral_matches_scipy(ratio):
    assert elliptic_integral(ratio) == pytest.approx(ellipe(1 - ratio**2), rel=1e-12)


def test_jssc_has_the_known_limits():
    edge = 1.12 * math.sqrt(math.pi) * TO_MPA_ROOT_M
    assert jssc_surface_crack(1, 1e4, 1e4, 1e8)[0] == pytest.approx(edge, rel=1e-4)
    assert jssc_surface_crack(1, 1, 1e4, 1e8) == pytest.approx([2 / math.sqrt(math.pi) * TO_MPA_ROOT_M] * 2)


@pytest.mark.parametrize("row", rows("flat_plate_raju_newman"))
def test_newman_raju_follows_the_values_that_it_was_fitted_to(row):
    a, load = row["a_over_t"], (1, 0) if row["load"] == "tension" else (0, 1)
    k = newman_raju(a, a / row["a_over_b"], 1, 1e6, *load, np.array([0, math.pi / 2]))
    factors = k / (math.sqrt(math.pi * a / shape_factor(row["a_over_b"])) * TO_MPA_ROOT_M)
    # Its authors give 5 % of the largest value.
    published = [row["f_surface"], row["f_deepest"]]
    assert factors == pytest.approx(published, abs=0.05 * max(published))


def test_kink_angle_is_zero_in_mode_one_and_70_degrees_in_mode_two():
    angles = kink_angle(np.array([1.0, 0, 0]), np.array([0.0, 1, -1]))
    assert angles == pytest.approx(math.degrees(math.acos(1 / 3)) * np.array([0, 1, -1]))


def test_near_tip_fields_have_free_faces_and_obey_hooke():
    for stress, _ in near_tip_fields(np.ones(2), np.array([-math.pi, math.pi])):
        assert np.abs(stress[:, 1]).max() < 1e-15
    for stress, slope in near_tip_fields(np.full(9, 0.3), np.linspace(-3, 3, 9)):
        volume = np.trace(stress) / (3 * STEEL.lame + 2 * STEEL.shear)
        assert stress[0, 0] == pytest.approx(STEEL.lame * volume + 2 * STEEL.shear * slope[0])
        assert stress[0, 2] == pytest.approx(STEEL.shear * slope[2])
