import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.stats import linregress

import weldk
from weldk import GrowthLaw, Spectrum
from weldk.cracks.surface.surface_state import SurfaceState
from weldk.fatigue.classes import jssc_class
from weldk.fatigue.spectrum import equivalent_range, mean_rate
from weldk.growth.history import GrowthLimits
from weldk.growth.integration import grow
from weldk.growth.limits import constant_rate
from weldk.growth.loads import loading_of
from weldk.growth.runge_kutta import integrate
from weldk.growth.sources.jssc import JsscK
from weldk.kextract.fg import Profiles

SI = {"rate_unit": "m/cycle", "k_unit": "MPa√m"}
PARIS = GrowthLaw(c=1e-11, n=3, threshold=0, **SI)
TWO_STAGE = GrowthLaw(c=2e-14, n=6, c2=1e-11, n2=3, threshold=2, **SI)


class WidePlate:
    def at(self, size):
        return [
            math.sqrt(math.pi * length / 1000) for length in (size.fg_sizes[point.fg] for point in size.control_points)
        ]


def test_life_matches_the_closed_form():
    limits = GrowthLimits(
        start=SurfaceState(0.2, 0.2),
        penetration_depth=5,
        goes_through=True,
        stops={"end": lambda size: size.half_length - 50},
    )
    history = grow(WidePlate(), constant_rate(PARIS, 100), limits)

    def exact(size):
        return 2 * (0.0002**-0.5 - (size / 1000) ** -0.5) / (1e-11 * 100**3 * math.pi**1.5)

    assert history.stopped_by == "end"
    assert history.cycles == pytest.approx(exact(history.half_length), rel=1e-3, abs=1)
    assert history.milestones == pytest.approx({"initiation": exact(0.36), "penetration": exact(5)}, rel=1e-3)


@pytest.mark.parametrize("shape", ["free", "coalescing"])
def test_life_matches_stepping_one_cycle_at_a_time(shape):
    falling = weldk.StressProfile([0, 0.2, 2, 12, 20, 125], [4.5, 3.4, 1.7, 1.1, 1, 1])
    across = weldk.StressProfile([0, 12, 20, 125], [4.5, 4.4, 1.3, 1])
    k = JsscK(weldk.preset("T25L4"), loading_of(weldk.preset("T25L4")), Profiles(falling, across))
    rate, a, b, cycles = constant_rate(GrowthLaw(), 150), 0.1, 1.0, 0
    history = grow(
        k, rate, GrowthLimits(start=SurfaceState(a, b), penetration_depth=12.5, leaving_half_length=16.9, shape=shape)
    )
    while a < 12.5:
        deepening, lengthening = map(rate, k.at(SurfaceState(a, b))[:2])
        a, b = a + deepening, b + (10 * deepening if shape == "coalescing" and b < 16.9 else lengthening)
        cycles += 1
    assert (history.life, history.half_length[-1]) == pytest.approx((cycles, b), rel=1e-3)


def test_a_crack_that_runs_into_low_stress_arrests():
    class Fading(WidePlate):
        def at(self, size):
            return 0.048 / size.depth, 0.0, 0.0

    history = grow(
        Fading(), constant_rate(GrowthLaw(), 100), GrowthLimits(start=SurfaceState(1, 5), penetration_depth=10)
    )
    assert (history.stopped_by, history.life) == ("arrest", None)
    assert history.depth[-1] == pytest.approx(4.8 / 2.4, rel=1e-3)


def test_the_same_law_in_other_units_grows_alike():
    in_mm = GrowthLaw(
        c=1.5e-8 / 1000**1.375, n=2.75, threshold=2.4 * 1000**0.5, rate_unit="mm/cycle", k_unit="N/mm^1.5"
    )
    assert in_mm.rate(10) == pytest.approx(GrowthLaw().rate(10)) == 1.5e-8 * (10**2.75 - 2.4**2.75)


@pytest.mark.parametrize(
    ("constants", "message"),
    [
        ({"c": 1.5e-11, "n": 2.75}, "needs its units"),
        ({"threshold": 63}, "needs law.k_unit"),
        ({"c": 1.5e-8, "n": 2.75, "threshold": 2.4, **SI}, "Check law.rate_unit"),
    ],
)
def test_units_of_c_cannot_be_left_out_or_mistaken(constants, message):
    with pytest.raises(weldk.InputError, match=message):
        GrowthLaw(**constants)


def test_two_stage_law_changes_where_its_lines_cross():
    assert [TWO_STAGE.rate(k) for k in (1.9, 5, 20)] == pytest.approx([0, 2e-11 * 5**6, 1e-8 * 20**3])


@pytest.mark.parametrize("law", [GrowthLaw(), TWO_STAGE])
@pytest.mark.parametrize("k", [0.01, 0.06, 0.3])
def test_spectrum_rate_is_the_mean_over_its_cycles(law, k):
    ranges, counts = [80, 10, 45, 10, 20], [1, 50, 7, 30, 0]
    expected = np.average([law.rate(k * stress) for stress in ranges], weights=counts)
    assert mean_rate(law, Spectrum(ranges=ranges, counts=counts))(k) == pytest.approx(expected, abs=1e-18)


def test_rainflow_gives_the_example_of_astm_e1049_for_a_repeating_history():
    spectrum = Spectrum.from_history([-2, 0, 1, 1, -3, 5, -1, 3, -4, 4, -2])
    assert dict(zip(spectrum.ranges, spectrum.counts, strict=True)) == {3: 1, 4: 1, 7: 1, 9: 1}
    assert Spectrum.from_history([0, 7]) == Spectrum(ranges=[7], counts=[1])


def test_gathering_many_ranges_keeps_their_damage():
    peaks = np.random.default_rng(0).uniform(1, 90, 5000)
    spectrum = Spectrum.from_history(np.append(np.column_stack([0 * peaks, peaks]).ravel(), 0))
    assert len(spectrum.ranges) <= 2000 and sum(spectrum.counts) == 5000
    assert equivalent_range(spectrum) == pytest.approx(np.cbrt(np.mean(peaks**3)))


def test_sn_fit_in_both_directions_matches_scipy_and_leaves_out_runouts():
    ranges, cycles = [120, 120, 90, 90, 60, 60, 40], [3e5, 5e5, 7e5, 1.3e6, 2.4e6, 4e6, 1e7]
    flags, x, y = [False] * 6 + [True], np.log10(ranges[:6]), np.log10(cycles[:6])
    on_stress = weldk.fit_sn(ranges, cycles, runouts=flags).pooled
    on_cycles = weldk.fit_sn(ranges, cycles, runouts=flags, dependent="cycles").pooled
    assert on_stress.slope == pytest.approx(-1 / linregress(y, x).slope)
    assert on_cycles.slope == pytest.approx(-linregress(x, y).slope)
    assert on_cycles.deviation_log_cycles == pytest.approx(linregress(x, y).stderr * np.std(x) * math.sqrt(6))
    assert (on_stress.failures, on_stress.runouts) == (6, 1)


def test_a_group_at_one_stress_gets_a_warning_and_no_line():
    fit = weldk.fit_sn([100, 50, 80, 80], [1e5, 8e5, 2e5, 3e5], groups=["A", "A", "B", "B"])
    assert [(line.group, round(line.slope, 9)) for line in fit.groups] == [("A", 3)]
    assert "group B" in fit.warnings[0]


def test_classes():
    assert [jssc_class(strength) for strength in (200, 65, 64.9, 39)] == ["A", "F", "G", "below H"]


def test_the_integrator_agrees_with_scipy_and_finds_its_events():
    def slope(state):
        return state[1], -math.sin(state[0])

    events = [lambda state: -state[0] - 1, lambda state: -state[1]]
    course = integrate(slope, np.array([0.0, 1.5]), events, 1, lambda _: 1e-9, 1.0)
    theirs = solve_ivp(
        lambda _, state: slope(state),
        (0, 6),
        [0, 1.5],
        rtol=1e-12,
        atol=1e-12,
        dense_output=True,
        events=[lambda _, state, event=event: event(state) for event in events],
    )
    assert [course.reached[0], course.reached[1]] == pytest.approx([times[0] for times in theirs.t_events], abs=1e-7)
    for time in np.linspace(0, course.reached[0], 50):
        assert course.at(time) == pytest.approx(theirs.sol(time), abs=1e-7)  # a hundred steps' tolerance
