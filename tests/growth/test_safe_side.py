"""Where a mean, a held value or an arrest could hide growth, and where a formula leaves its range."""

import math
from dataclasses import replace

import numpy as np
import pytest

import weldk
from weldk import Crack, Growth, GrowthLaw, Load, Spectrum
from weldk.cracks.surface.surface_state import SurfaceState
from weldk.growth.front_k import in_first_mode
from weldk.growth.history import GrowthLimits
from weldk.growth.integration import grow
from weldk.growth.limits import constant_rate
from weldk.growth.loads import loading_of
from weldk.growth.sources import steps
from weldk.growth.sources.fem import FemK
from weldk.growth.sources.solved_crack import SolvedCrack
from weldk.report.charts import charts_of
from weldk.report.sketch import sketch_of

START = Crack(depth=0.2, half_length=0.8)
TUBE = weldk.TubularJoint(chord_diameter=1600, chord_thickness=16, brace_diameter=800, brace_thickness=8)


@pytest.mark.parametrize("load", [Load(bending=100), Load(tension=50, bending=50), Load(tension=80, bending=-40)])
def test_a_through_crack_grows_by_the_largest_k_of_its_front(draft, load):
    case = draft(
        "T9L4", crack=Crack(half_length=30, through=True), load=load, growth=Growth(method="fem", final_half_length=31)
    )
    largest = max(abs(point.k1) for point in weldk.run(case).crack.front)
    # Over 1 mm of 30, K rises by under 2 %, and the rate by under 5 %.
    assert weldk.life(case).cycles == pytest.approx(1 / GrowthLaw().rate(largest), rel=0.05)


def test_of_two_equal_cracks_the_one_with_more_stress_is_grown(draft):
    case = draft(crack=Crack(depth=4, half_length=9), growth=Growth(method="fem", final_depth=4.2))
    near, far = (weldk.life(replace(case, load=Load(tension=80, bending=bending))) for bending in (30, -30))
    assert far.cycles == pytest.approx(near.cycles, rel=1e-3) and "other-face-grown" in far.warning_codes
    assert "other-face-governs" in weldk.run(replace(case, load=Load(tension=80, bending=-30))).warning_codes


def test_k_keeps_rising_where_no_crack_is_solved(draft):
    case = draft(crack=Crack(depth=6, half_length=20), growth=Growth(method="fem"))
    k = FemK(case, loading_of(case))
    last, beyond = (
        k.at(SurfaceState(depth, 20)) for depth in (11.25, 11.875)
    )  # 1.25 mm of ligament, then half of that
    assert beyond[0] == pytest.approx(math.sqrt(2) * last[0]) and beyond[1] > last[1]


def test_a_front_that_is_above_the_threshold_anywhere_is_not_at_rest(draft, monkeypatch):
    k = np.where(np.arange(37) % 18 == 9, 0.04, 0.02)  # at 80 MPa: 1.6 MPa√m at the three points, and 3.2 between
    monkeypatch.setattr(steps, "solve_crack", lambda *_: SolvedCrack(in_first_mode(k), np.zeros(37)))
    case = draft(crack=Crack(depth=4, half_length=9), growth=Growth(method="fem", final_depth=4.1))
    result = weldk.life(case, workspace=weldk.Workspace())
    assert result.cycles == pytest.approx(0.1 / GrowthLaw().rate(3.2), rel=0.05)
    assert "grown-by-largest-k" in result.warning_codes


@pytest.mark.parametrize("half_length", [1, 3])
def test_coalescing_ends_grow_when_the_deepest_point_rests(half_length):
    class OnlyTheEnds:
        def at(self, size):
            return 0.0, 0.1, 0.1

    limits = GrowthLimits(
        start=SurfaceState(0.1, half_length), penetration_depth=9, leaving_half_length=8, shape="coalescing"
    )
    path = grow(
        OnlyTheEnds(),
        constant_rate(GrowthLaw(), 100),
        replace(limits, stops={"end": lambda size: size.half_length - 20}),
    )
    assert path.life == pytest.approx((20 - half_length) / GrowthLaw().rate(10), rel=1e-4)


def test_a_point_may_slide_along_a_threshold_that_is_cut_off():
    """The deepest point starts and stops at every step, as under bending, while the ends run on at a steady rate."""
    law = GrowthLaw(threshold_form="cutoff")

    class Sliding:
        def at(self, size):
            return 0.024 * size.half_length**0.2 / size.depth, 0.03, 0.03

    limits = GrowthLimits(
        start=SurfaceState(1, 1), penetration_depth=9, stops={"end": lambda size: size.half_length - 500}
    )
    path = grow(Sliding(), constant_rate(law, 100), limits)
    assert (path.life, path.depth[-1]) == pytest.approx((499 / law.rate(3), 500**0.2), rel=2e-3)  # the forced steps


def test_an_arrest_of_the_deepest_point_alone_is_refused(draft):
    steep = weldk.Profiles(depth=weldk.StressProfile([0, 0.3, 25], [5, 1, 1]))
    with pytest.raises(weldk.InputError, match="surface profile"):
        weldk.life(draft(crack=Crack(depth=3, half_length=3), load=Load(tension=25)), fg=steep)


def test_a_narrow_arrest_is_warned_about(draft):
    assert weldk.life(draft(crack=START, load=Load(tension=10))).warning_codes == ("arrest",)
    limit = 80 * 2.4 / min(max(p.k_deepest, p.k_surface) for p in weldk.life(draft(crack=START)).history)
    narrow = weldk.life(draft(crack=START, load=Load(tension=0.98 * limit)))
    assert narrow.cycles is None and "arrest-narrow" in narrow.warning_codes


def test_countless_small_cycles_do_not_make_a_growing_crack_rest(draft):
    alone, among_noise = (
        weldk.life(draft(crack=START, service=Spectrum(ranges=[80, 0.1], counts=[1, small], days=1)))
        for small in (0, 1e10)
    )
    assert among_noise.years == pytest.approx(alone.years, rel=1e-3)


@pytest.mark.parametrize(
    ("depth", "sides", "is_far"), [(12, 1, False), (17.5, 1, True), (9, 2, False), (11.5, 2, True)]
)
def test_the_jssc_k_of_a_deep_crack_is_warned_about(draft, depth, sides, is_far):
    case = draft(crack=Crack(depth=depth, half_length=25, sides=sides))
    assert ("jssc-too-deep" in weldk.run(case).warning_codes) == is_far
    assert (
        "jssc-too-deep" in weldk.life(replace(case, growth=Growth(final_depth=depth + 0.4))).warning_codes
    ) == is_far


def test_a_short_through_crack_is_warned_that_its_jssc_k_is_a_mean(draft):
    short, long = (
        weldk.life(draft(crack=Crack(half_length=b, through=True), growth=Growth(final_half_length=60)))
        for b in (15, 30)
    )
    assert (short.warning_codes, long.warning_codes) == (("jssc-through-mean",), ())


def test_only_a_joint_as_built_has_a_class(draft):
    classes = [
        weldk.life(draft(crack=crack), strength=True).jssc_class
        for crack in (None, START, Crack(depth=2, half_length=6), Crack(half_length=10))
    ]
    assert classes == ["H", "H", None, None]


def test_lives_are_shown_to_three_digits_and_plotted_in_years(command, draft):
    flags = ("life", "T25L4", "--quality", "draft")
    assert f" {round(command(*flags, '--json').json['cycles'], -3):,.0f} " in command(*flags).out
    result = weldk.life(draft(service=Spectrum(ranges=[80], counts=[100], days=1)))
    growth = charts_of(result)[0]
    assert (growth.x_label, growth.series[0].x[-1]) == ("Years", pytest.approx(result.years))


def test_the_sketch_has_the_assumed_crack_and_sweep_plots_have_words(draft, tmp_path):
    found = weldk.life(draft(crack=Crack(half_length=10)))
    assert f"a = {found.inspection.depth_mm:.3g}".encode() in sketch_of(found, "en")[0].svg
    charts = charts_of(
        weldk.sweep(weldk.Study(weldk.TubularCase(tubular=TUBE), grid={"tubular.brace_diameter": [700, 800]}))
    )
    assert (charts[0].x_label, charts[0].y_label) == ("Brace diameter [mm]", "Hot-spot factor by Kuang, chord")


@pytest.mark.parametrize(("curve", "reference"), [("dnv-t", 32), ("dnv-t-2016", 16)])
def test_a_thick_wall_shortens_the_dnv_life(curve, reference):
    def life(wall):
        joint = weldk.TubularJoint(
            chord_diameter=20 * wall, chord_thickness=wall, brace_diameter=10 * wall, brace_thickness=0.8 * wall
        )
        return weldk.run_tubular(
            weldk.TubularCase(tubular=joint, fatigue=weldk.TubularFatigue(stress_range=20, curve=curve))
        ).lives[0]

    assert life(80).cycles / life(16).cycles == pytest.approx((reference / 80) ** 0.75)
    assert "DNV-RP-C203 (20" in life(80).edition


def test_no_life_comes_from_a_factor_below_one_and_a_half():
    joint = replace(TUBE, type="Y", angle=25, chord_thickness=100, brace_thickness=20, load="out-of-plane")
    result = weldk.run_tubular(
        weldk.TubularCase(tubular=joint, fatigue=weldk.TubularFatigue(stress_range=100, curve="api-x"))
    )
    assert max(result.efthymiou.chord, result.efthymiou.brace) < 1
    life = result.lives[0]
    assert life.stress_range / life.thickness_factor == pytest.approx(150) and "scf-raised" in result.warning_codes


def arrays_in(value, seen):
    if id(value) in seen or isinstance(value, str | float | int | type):
        return []
    seen.add(id(value))
    if isinstance(value, np.ndarray | list | dict) and len(value):
        inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
        return [value, *(found for item in inner for found in arrays_in(item, seen))]
    parts = value if isinstance(value, tuple) else getattr(value, "__dict__", {}).values()
    return [found for part in parts for found in arrays_in(part, seen)]


def test_results_share_nothing_writable(draft):
    case = draft(crack=Crack(depth=4, half_length=9))
    first, before = weldk.run(case), weldk.life(case).cycles
    second = weldk.run(case)
    ours, theirs = (arrays_in(result, set()) for result in (first, second))
    assert len(ours) > 20 and not {id(part) for part in ours} & {id(part) for part in theirs}
    first.profiles.depth.stress *= 80
    first.to_dict()["fg"]["deepest"].clear()
    assert weldk.run(case).crack.k_jssc == second.crack.k_jssc and weldk.life(case).cycles == before
    assert first.fg == second.fg


def test_a_profile_that_the_caller_changes_is_used_as_changed(draft):
    case, profiles = draft(crack=START), weldk.run(draft(), notch=False).profiles
    before = weldk.life(case, fg=profiles).history[0].k_deepest
    profiles.depth.stress *= 2
    assert weldk.life(case, fg=profiles).history[0].k_deepest == pytest.approx(2 * before)
