from dataclasses import replace

import numpy as np
import pytest

import weldk
from weldk import Crack, Growth, Load, Spectrum

START = Crack(depth=0.2, half_length=0.8)
TO_YIELD = Growth(yield_stress=390, max_stress=160)


def test_growth_passes_its_milestones_and_ends_at_net_section_yield(draft):
    result = weldk.life(draft(crack=START, growth=TO_YIELD))
    marks, last = result.milestones, result.history[-1]
    assert 0 < marks.initiation < marks.leaving_toe < marks.penetration < result.cycles
    assert (result.stopped_by, last.depth_mm) == ("net_section_yield", None)
    assert 2 * last.half_length_mm == pytest.approx(147, abs=0.5)  # the report's length at yield


@pytest.mark.parametrize(("sides", "depth"), [(2, 12.5), (1, 22.5)])
def test_with_no_end_given_growth_stops_at_penetration(draft, sides, depth):
    result = weldk.life(draft(crack=replace(START, sides=sides)))
    assert (result.stopped_by, result.history[-1].depth_mm) == ("penetration", pytest.approx(depth))


def test_the_first_k_is_that_of_run_and_the_correction_lowers_it(draft):
    case = draft(crack=Crack(depth=4, half_length=9), growth=Growth(final_depth=5))
    plain = weldk.life(case).history[0]
    corrected = weldk.life(replace(case, growth=Growth(method="jssc-corrected"))).history[0]
    assert plain.k_deepest == pytest.approx(weldk.run(case).crack.k_jssc.deepest, rel=5e-4)
    assert corrected.k_deepest / plain.k_deepest == pytest.approx(0.7977, abs=1e-4)
    assert corrected.k_surface / plain.k_surface == pytest.approx(1 / 1.13)


def test_arrest_is_a_result(draft):
    result = weldk.life(draft(crack=START, load=Load(tension=10)))
    assert (result.cycles, result.stopped_by) == (None, "arrest")


def test_the_strength_gives_two_million_cycles(draft):
    strength = weldk.life(draft(crack=START), strength=True).strength_2e6
    assert weldk.life(draft(crack=START, load=Load(tension=strength))).cycles == pytest.approx(2e6, rel=1e-3)


def test_cycles_below_the_threshold_add_cycles_but_no_years(draft):
    alone, among_small = (
        weldk.life(draft(crack=START, service=Spectrum(ranges=[80, 1], counts=[10, small], days=1)))
        for small in (0, 90)
    )
    assert alone.years == pytest.approx(weldk.life(draft(crack=START)).cycles / 3652.5, rel=1e-3)
    assert (among_small.years, among_small.cycles) == pytest.approx((alone.years, 10 * alone.cycles), rel=1e-3)


def test_a_crack_known_by_its_length_alone_takes_the_deeper_shape(draft):
    found = weldk.life(draft(crack=Crack(half_length=10)))
    grown = weldk.life(draft(crack=Crack(depth=0.1, half_length=0.1), growth=Growth(final_half_length=10)))
    assert found.inspection.depth_mm == pytest.approx(grown.history[-1].depth_mm, rel=0.01)
    assert found.inspection.shallow_depth_mm == pytest.approx(1)
    assert found.cycles < found.inspection.shallow_cycles


def test_own_profiles_stand_in_for_the_solve(draft):
    case = draft(crack=START, growth=TO_YIELD)
    profiles = weldk.run(draft(), notch=False).profiles
    assert weldk.life(case, fg=profiles).cycles == weldk.life(case).cycles
    fixed = weldk.life(case, fg=weldk.Profiles(depth=profiles.depth))
    assert [point.half_length_mm / point.depth_mm for point in fixed.history] == pytest.approx([4] * len(fixed.history))
    assert "keeps the shape" in fixed.warnings[0] and "ends at penetration" in fixed.warnings[1]
    with pytest.raises(weldk.InputError, match="not extrapolated"):
        weldk.life(case, fg=weldk.Profiles(depth=weldk.StressProfile([0, 10], [2, 1])))


def test_jssc_growth_refuses_bending(draft):
    with pytest.raises(weldk.InputError, match=r"growth\.method = 'fem'"):
        weldk.life(draft(crack=START, load=Load(bending=80)))


def test_fem_growth_follows_the_cracked_models_and_reuses_them(draft, solves):
    case = draft(crack=Crack(depth=6, half_length=11), growth=Growth(method="fem", final_half_length=30))
    result = weldk.life(case)
    assert result.stopped_by == "final_half_length" and result.cracked_solves <= 12
    assert "k-extrapolated" in result.warning_codes
    solves.clear()
    assert weldk.life(replace(case, load=Load(tension=120))).cycles < result.cycles / 3
    assert not solves
    point = result.history[int(np.argmax([(p.depth_mm or 0) > 8.4 for p in result.history]))]
    direct = weldk.run(replace(case, crack=Crack(depth=point.depth_mm, half_length=point.half_length_mm))).crack
    # 1 % in K is 3 % in life; two draft meshes differ by about as much again.
    assert point.k_deepest == pytest.approx(direct.k_integral.deepest, rel=0.02)
