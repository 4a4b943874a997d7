"""Features that are each right alone, taken together. The first line of each case file says what it shows."""

from pathlib import Path

import pytest
from pytest import approx

import weldk

CASES = Path(__file__).parents[1] / "data/combinations"
FOUND_CRACK = Path(__file__).parents[2] / "examples/found_crack.toml"
TWO_MESHES = 0.05  # of a life: draft meshes differ by up to 1.5 % in K
ALL_CRACKED = {"crack.sides": 2, "crack.ends": 2}
# These end the growth at once, for a test that needs only the crack as it is now.
SHORT = {"growth.final_depth": 2.2}


def case(name, changes=None):
    return weldk.load_case(CASES / f"{name}.toml", changes)


def life(name, changes=None):
    return weldk.life(case(name, changes))


def assess(name, changes=None):
    return weldk.assess(case(name, changes))


@pytest.mark.parametrize("file", [FOUND_CRACK, CASES / "added_stress_drops_tension.toml"])
@pytest.mark.parametrize("stress", ["transverse", "shear", "in_plane_bending"])
def test_an_added_stress_cannot_take_the_place_of_the_tension(command, file, stress, solves):
    finished = command("assess", file, "--set", f"load.{stress}=5")
    assert finished.status == 2 and "tension = 0" in finished.err and not solves


def test_a_load_with_no_tension_can_be_asked_for():
    assert case("added_stress_drops_tension", {"load.shear": 5, "load.tension": 0}).load.tension == 0


def test_bending_that_took_the_place_of_the_tension_is_warned_about():
    changes = {"load.bending": 5, "growth.method": "instant", "crack.depth": 2}
    assert "no-tension" in life("own_law_named", changes).warning_codes
    assert "no-tension" not in life("own_law_named", changes | {"load.tension": 0}).warning_codes


def test_the_depth_for_a_length_is_that_of_the_3d_k():
    found = life("depth_from_length_b6", ALL_CRACKED | {"growth.final_half_length": 6.1})
    assert found.inspection.depth_mm == approx(3.53, rel=0.03)  # a round flaw of 0.1 mm, grown by the method "fem"


def test_more_load_does_not_make_a_crack_acceptable():
    verdicts = [assess("more_load_acceptable", {"fracture.max_stress": stress}) for stress in (70, 110)]
    assert [found.acceptable for found in verdicts] == [False, False]
    assert verdicts[1].standing.stress < 110


def test_both_ends_of_the_cycle_are_checked_for_fracture():
    short = {"growth.final_half_length": 41}
    found = assess("reversed_bending", short)
    mirrored = assess("reversed_bending", short | {"load.minimum": -20, "fracture.max_stress": 150})
    assert not found.acceptable and (found.kr, found.lr) == approx((mirrored.kr, mirrored.lr), rel=0.01)


def test_closure_is_checked_on_both_faces():
    found = life("closure_reversed_two_sided", SHORT)
    mirrored = life("closure_reversed_two_sided", SHORT | {"load.minimum": 0})
    assert found.cycles == approx(mirrored.cycles, rel=1e-3)


def test_the_net_section_yields_on_the_more_stressed_face():
    found = life("net_section_negative_bending")
    assert found.stopped_by == "net_section_yield"
    assert found.history[-1].half_length_mm == approx(300 * (1 - 210 / 245))


def test_the_sn_life_is_that_of_the_more_stressed_toe():
    assert life("sn_negative_bending").sn_lives[0].cycles == approx(2e6 * (50 / 80) ** 3)


def test_a_rest_that_the_heaviest_traffic_would_end_is_a_reservation():
    found = assess("rests_though_heaviest_traffic", ALL_CRACKED | SHORT)
    assert found.cycles is None and "rest-needs-light-traffic" in found.reservations


def test_a_largest_stress_below_the_dead_load_is_refused():
    with pytest.raises(weldk.InputError, match=r"growth\.max_stress.*dead load"):
        life("growth_max_stress_below_dead_load")


def test_own_stress_is_not_dropped_for_an_fg_table(in_this_process):
    given = case("own_stress_and_fg_table")
    with pytest.raises(weldk.InputError, match="own_stress"):
        weldk.life(given, fg=weldk.fg_table(given))


def test_keys_that_change_nothing_are_named():
    found = assess("more_load_acceptable", {"fracture.temperature": -30, "mesh.tolerance": 0.01})
    assert found.unused_inputs == ("mesh.tolerance", "fracture.temperature")


def test_an_inclined_crack_grows_by_all_three_modes():
    end = {"growth.final_depth": 3.6}
    flat, free = life("inclined", end), life("inclined", end | {"growth.method": "fem-free"})
    # A free front turns back toward the load's plane, where a flat one cannot. K_I alone gives three times the life.
    assert 0.7 < flat.cycles / free.cycles < 1.3


def test_the_correction_for_gussets_is_refused_on_a_plain_plate():
    with pytest.raises(weldk.InputError, match=r"joint\.type.*growth\.method = 'fem'"):
        life("corrected_on_plain_plate")


def test_the_jssc_k_of_a_through_crack_at_one_gusset_is_warned_about():
    assert "jssc-through-mean" in life("jssc_through_one_gusset").warning_codes


def test_the_form_of_the_threshold_is_stated():
    typed, named = life("own_law_fades"), life("own_law_named")
    assert (typed.threshold_form, named.threshold_form) == ("subtracted", "cutoff")
    assert "threshold-form-assumed" in typed.warning_codes
    stated = life("own_law_fades", {"law.threshold_form": "cutoff"})
    assert stated.years == approx(named.years) and "threshold-form-assumed" not in stated.warning_codes


@pytest.mark.parametrize("temperature", [-40, -45])
def test_no_inspection_comes_after_the_critical_time(temperature):
    found = assess("inspection_after_critical", ALL_CRACKED | {"fracture.temperature": temperature})
    assert found.acceptable == (temperature == -40)
    assert found.next_inspection_years == found.years


def test_the_headline_takes_the_upper_edges_of_the_classes():
    found = assess("upper_edges_ignored", ALL_CRACKED | SHORT)
    assert found.life.cycles is None and found.years == approx(found.life.upper_edge.years)
    assert "class-edge" in found.reservations


def test_the_dead_load_has_its_own_mix():
    short = {"crack.ends": 2, "growth.final_half_length": 61}
    assumed = assess("dead_load_as_bending", short)
    assert "dead-load-mix-assumed" in assumed.reservations
    found = assess("dead_load_as_bending", short | {"dead_load.tension": 130})
    whole = assess("dead_load_as_bending", short | {"load.tension": 138})  # the same peak, as one mix
    assert not found.acceptable and (found.kr, found.lr) == approx((whole.kr, whole.lr), rel=1e-3)


def test_own_stress_raises_the_load_ratio():
    found = assess("own_stress_lr", {"growth.final_depth": 3.1})
    assert found.lr == approx(260 / 245 / (1 - 3 / 12 * 9 / 21))


@pytest.mark.parametrize(
    ("name", "key", "end"),
    [("ends_default", "crack.ends", {"growth.final_half_length": 16}), ("sides_default", "crack.sides", SHORT)],
)
def test_equal_cracks_are_not_assumed_in_silence(name, key, end):
    steel = {"material.yield_stress": 245, "material.tensile_strength": 400}
    judged = end | steel | {"fracture.max_stress": 60, "fracture.toughness": 200}
    judged |= {"crack.ends": 2} if key == "crack.sides" else {}
    assert "equal-cracks-assumed" in life(name, end).warning_codes
    found = assess(name, judged)
    stated = [assess(name, judged | {key: count}).cycles for count in (1, 2)]
    assert found.cycles == approx(min(stated)) and key in found.assumed
