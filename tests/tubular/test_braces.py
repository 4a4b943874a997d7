"""Unlike braces, overlaps, a load in the chord and the weld's profile."""

import math
from dataclasses import replace

import numpy as np
import pytest

import weldk
from weldk import TubularCase, TubularFatigue, TubularJoint, run_tubular
from weldk.solve.probe import probe
from weldk.tubular.hot_spots import principal_across
from weldk.tubular.seams import seams_of
from weldk.tubular.toes import toes_of
from weldk.validation.tubular_braces import drawn_joint

T = TubularJoint(chord_diameter=300, chord_thickness=18, brace_diameter=120, brace_thickness=10)
K = replace(T, type="K", angle=45, gap=50)
UNLIKE = replace(K, angle=90, second_angle=40, second_diameter=100, second_thickness=8)
DRAFT = weldk.MeshSettings(quality="draft")


def test_efthymiou_for_unlike_braces():
    braces, unlike = run_tubular(UNLIKE).efthymiou.braces, (1.2 / math.sin(math.radians(40))) ** 0.3
    for name, beta, tau, angle in (("first", 0.4, 10 / 18, 90), ("second", 1 / 3, 8 / 18, 40)):
        s = math.sin(math.radians(angle))
        chord = tau**0.9 * (25 / 3) ** 0.5 * (0.67 - beta**2 + 1.16 * beta) * s * unlike
        chord *= 1.64 + 0.29 * beta**-0.38 * math.atan(8 / 6)
        brace = 1 + (1.97 - 1.57 * beta**0.25) * tau**-0.14 * s**0.7 * chord
        assert (braces[name].chord, braces[name].brace) == pytest.approx((chord, brace))
    assert braces["second"].nominal == pytest.approx(110 * 10 / (92 * 8) / math.sin(math.radians(40)))


def test_the_worst_brace_governs_whichever_is_named_first():
    swapped = replace(
        K, angle=40, brace_diameter=100, brace_thickness=8, second_angle=90, second_diameter=120, second_thickness=10
    )
    one = run_tubular(TubularCase(tubular=UNLIKE, fatigue=TubularFatigue(stress_range=20)))
    second = one.efthymiou.braces["second"]
    other = run_tubular(TubularCase(tubular=swapped, fatigue=TubularFatigue(stress_range=20 * second.nominal)))
    assert one.lives[0].stress_range == pytest.approx(20 * second.nominal * second.brace)
    assert [life.cycles for life in one.lives] == pytest.approx([life.cycles for life in other.lives])
    assert "kuang-unlike-braces" in [warning.code for warning in one.warnings]


def test_a_second_brace_that_is_like_the_first_changes_nothing():
    spelt_out = run_tubular(replace(K, second_angle=45, second_diameter=120, second_thickness=10))
    assert (spelt_out.efthymiou, spelt_out.kuang) == (run_tubular(K).efthymiou, run_tubular(K).kuang)


def test_the_second_brace_is_named_where_it_leaves_a_formulas_range():
    warnings = run_tubular(replace(K, second_thickness=16)).warnings
    assert "Kuang: second brace: tau = 0.889 is outside the formula's range 0.2 to 0.8." in warnings


def test_no_formula_gives_a_life_that_leaves_the_chords_load_out():
    case = TubularCase(tubular=replace(K, chord_stress_ratio=0.5), fatigue=TubularFatigue(stress_range=20))
    with pytest.raises(weldk.InputError, match="use the FE model"):
        run_tubular(case)


@pytest.mark.parametrize(
    ("joint", "key", "value"),
    [
        (T, "second_angle", 45),
        (K, "middle_stress_ratio", 1),
        (K, "second_diameter", 400),
        (K, "second_thickness", 0),
        (K, "chord_stress_ratio", 80),
        (K, "weld_profile", "aws"),
    ],
)
def test_bad_keys_are_named(joint, key, value):
    with pytest.raises(weldk.InputError, match=f"tubular.{key}"):
        replace(joint, **{key: value})


@pytest.mark.parametrize("number", range(10))
def test_toes_lie_on_their_tubes_and_a_covered_one_is_not_read(number):
    joint = drawn_joint(number)
    for toe in toes_of(joint):
        azimuth = np.radians(toe.seam.degrees)
        assert toe.tube.distance(toe.seam.toes(azimuth)[toe.member]) == pytest.approx(toe.tube.radius)
        azimuth = azimuth[toe.has_room(azimuth)]
        for other in {seam.brace for seam in toe.seams} - {toe.tube} if joint.type != "X" else ():
            depth = other.radius - other.distance(toe.path(azimuth, toe.distances(azimuth)[1]))
            assert not np.any((depth > 0) & (depth < other.wall))


def test_the_angle_between_the_walls():
    on_chord, _, between = seams_of(replace(K, angle=40, second_angle=75, gap=-50))
    assert on_chord.dihedral(np.array([0, math.pi])) == pytest.approx([140, 40])
    assert seams_of(T)[0].dihedral(np.array([math.pi / 2])) == pytest.approx(90 + math.degrees(math.asin(0.4)))
    assert between.dihedral(np.zeros(1)) == pytest.approx(65)


def test_the_principal_stress_counts_within_60_degrees_of_square():
    angles = np.radians([0, 45, 59, 61, 90])  # of a principal stress of -3, with 1 across it
    cos, sin = np.cos(angles), np.sin(angles)
    values = np.array([-3 * cos**2 + sin**2, 0 * cos, -3 * sin**2 + cos**2, -4 * sin * cos])
    assert principal_across(values) == pytest.approx([3, 3, 3, 1, 1])


def test_an_overlapped_joint_from_the_case_to_its_files(tmp_path):
    joint = replace(UNLIKE, gap=-60, weld_profile="dihedral")
    result = run_tubular(TubularCase(tubular=joint, mesh=DRAFT, fatigue=TubularFatigue(stress_range=20)), fem=True)
    fem, field = result.fem, result.field
    upward = weldk.solve.nodal_forces(field.mesh)[:, 2]
    assert [upward[field.mesh.nodes(end)].sum() for end in ("first", "second")] == pytest.approx(
        np.array([1, -1]) * math.pi * 110 * 10 / 2
    )

    at_crown = {toe for toe, values in fem.around.items() if values[0] is not None and "strain" not in toe}
    assert at_crown == {"chord", "brace", "first_at_second", "second_at_first"}
    largest = max(abs(value or 0) for toe, values in fem.around.items() if "strain" not in toe for value in values)
    assert largest == max(fem.chord, fem.brace) and result.lives[0].stress_range >= 20 * largest - 1e-9

    assert weldk.save(result, tmp_path).warnings == result.warnings
    assert {"braces.csv", "around.csv", "around_overlap.png"} <= {path.name for path in tmp_path.iterdir()}
    assert "nan" not in (tmp_path / "around.csv").read_text().lower()


def test_a_load_in_the_chord_adds_its_own_stress():
    with weldk.Workspace():
        plain, loaded = (
            run_tubular(TubularCase(tubular=replace(T, chord_stress_ratio=ratio), mesh=DRAFT), fem=True)
            for ratio in (0, 2)
        )
    # Far from the brace it is uniform, and at the crown the toe lies square to it.
    places = np.array([[550, 100, 100], [-550, 100, -100]], dtype=float)
    before, after = (probe(f.mesh.points, f.mesh.cells, places)(f.stress[:, 0, 0]) for f in (plain.field, loaded.field))
    assert after - before == pytest.approx([2, 2], rel=0.02)
    added = np.subtract(loaded.fem.around["chord"], plain.fem.around["chord"])
    assert added[0] > 2 and abs(added[18]) < 1


def test_a_sweep_over_the_second_brace():
    rows = weldk.sweep(weldk.Study(TubularCase(tubular=K), grid={"tubular.second_angle": [45, 90]})).rows
    factors = run_tubular(replace(K, second_angle=90)).efthymiou
    assert rows[1]["efthymiou_chord_at_second"] == pytest.approx(factors.braces["second"].chord)
    assert rows[0]["efthymiou_chord"] == pytest.approx(run_tubular(K).efthymiou.chord)
