"""What becomes of each key: it is used, named as unused, or refused. Each default that is taken is stated."""

import pickle
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import pytest
from pytest import approx

import weldk
from weldk import Crack, DeadLoad, Fracture, Growth, GrowthLaw, Load, Material, Risk, Spectrum
from weldk.core.key import key

EXAMPLES = Path(__file__).parents[2] / "examples"
INSTANT = replace(weldk.preset("T25L4", crack=Crack(depth=2, half_length=6)), growth=Growth(method="instant"))
PLATE = weldk.Case(
    joint=weldk.Joint(type="plate", plate_thickness=10, plate_width=200),
    crack=Crack(through=True, half_length=20),
    load=Load(tension=30),
    growth=Growth(method="fem", final_half_length=21),
    mesh=weldk.MeshSettings(quality="draft"),
    material=Material(yield_stress=355, tensile_strength=490),
    fracture=Fracture(max_stress=100, toughness=100),
)


def test_a_case_knows_what_was_given_through_copies():
    case = weldk.preset("T25L4", load=Load(tension=80, shear=0))
    assert weldk.preset("T25L4").given == set() and case.given == {"load.tension", "load.shear"}
    changed = replace(case, load=replace(case.load, bending=5), law=replace(case.law, closure="newman"))
    assert changed.given - case.given == {"load.bending", "law.closure"}
    assert pickle.loads(pickle.dumps(changed)).given == changed.given
    assert list(asdict(case.load)) == ["tension", "bending", "in_plane_bending", "shear", "transverse", "minimum"]


def test_files_and_presets_are_named_by_the_keys_that_were_typed():
    case = weldk.load_case("T25L4", {"service.history": EXAMPLES / "web_strain.csv", "material.modulus": 205_000})
    assert case.given == {"joint.preset", "service.history", "material.modulus"}
    assert weldk.run(case, instant=True).unused_inputs == ("service.history", "material.modulus")
    assert weldk.life(replace(case, growth=Growth(method="instant"))).unused_inputs == ()


def test_keys_that_another_key_overrules_are_unused(command):
    overruled = ["joint.gusset_length", "joint.stiffener_height", "weld.toe_radius", "crack.depth", "crack.sides"]
    settings = ["joint.type=plate", "crack.through=true", "crack.half_length=20", *(f"{key}=1" for key in overruled)]
    flags = [part for setting in settings for part in ("--set", setting)]
    assert command("run", "T9L4", "--quality", "draft", *flags, "--json").json["unused_inputs"] == overruled


def test_a_cached_solve_uses_the_same_keys(draft):
    case = draft(crack=Crack(depth=4, half_length=9, ends=2), growth=Growth(step=0.5), risk=Risk(seed=1))
    first, again = (weldk.life(case) for _ in range(2))
    assert first.unused_inputs == again.unused_inputs == ("crack.ends", "growth.step", "risk.seed")
    assert first.assumed == again.assumed


def test_a_default_is_stated_unless_it_was_typed():
    found = weldk.life(replace(INSTANT, crack=None))
    stated = {"load.tension": 80, "crack.depth": 0.2, "law.name": "jssc", "law.threshold_form": "subtracted"}
    assert stated.items() <= found.assumed.items() and "mesh.quality" not in found.assumed
    typed = weldk.life(replace(INSTANT, crack=None, load=Load(tension=80), law=GrowthLaw(name="jssc")))
    assert typed.cycles == found.cycles and not {"load.tension", "law.name"} & typed.assumed.keys()


def test_every_output_shows_both_lists(command, tmp_path):
    printed = command("life", "T25L4", "--set", "growth.method=instant", "--set", "mesh.tolerance=0.01", "--out", "out")
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert "no effect here: mesh.tolerance" in printed.out and "no effect here: mesh.tolerance" in page
    assert "load.tension = 80" in " ".join(printed.out.split()) and "Defaults that were assumed" in page


def test_other_kinds_of_case_name_their_unused_keys():
    joint = weldk.load_case(EXAMPLES / "k_joint.toml", {"mesh.quality": "fine"})
    assert "mesh.quality" in weldk.run_tubular(joint).unused_inputs
    bar = weldk.load_case(EXAMPLES / "buckling_bar.toml", {"member.arm_thickness": 20, "history.cycles": 1})
    assert weldk.run_lowcycle(bar).unused_inputs == ("member.arm_thickness",)


def test_a_sweep_names_what_no_case_used_even_from_its_store(in_this_process, tmp_path):
    grid = {"load.minimum": [10, 50], "law.closure": ["none", "newman"], "risk.seed": [1]}
    study = weldk.Study(replace(INSTANT, material=Material(yield_stress=355)), grid=grid, outputs=["life"])
    for reused in (0, 4):
        found = weldk.sweep(study, store=tmp_path)
        assert (found.reused, found.unused_inputs) == (reused, ("risk.seed",))
        assert ["load.minimum" in row["unused_inputs"] for row in found.rows] == [True, False, True, False]


def test_a_store_tells_an_open_key_from_its_default(in_this_process, tmp_path):
    study = weldk.Study(INSTANT, cases=[{}, {"crack.sides": 2, "crack.ends": 2}], outputs=["life"])
    weldk.sweep(study, store=tmp_path)
    rows = weldk.sweep(study, store=tmp_path).rows
    assert ["equal-cracks-assumed" in row["warning_codes"] for row in rows] == [True, False]


def test_a_dead_load_is_part_of_a_stored_results_name(in_this_process, tmp_path):
    case = replace(INSTANT, law=GrowthLaw(closure="newman"), residual=weldk.Residual(depth=[0, 25], stress=[0, 0]))
    for stress in (0, 100):
        found = weldk.sweep(
            weldk.Study(replace(case, dead_load=DeadLoad(tension=stress)), outputs=["life"]), store=tmp_path
        )
        assert found.computed == 1


@pytest.mark.parametrize("method", ["jssc", "jssc-corrected", "instant", "fem", "fem-free"])
def test_a_new_key_is_refused_until_a_method_accepts_it(method, solves):
    @dataclass(frozen=True, kw_only=True)
    class TwistingLoad(Load):
        torsion: float = key("Torsion", "MPa", default=0.0)

    with pytest.raises(weldk.InputError, match=r"load\.torsion.*No other method"):
        weldk.life(replace(INSTANT, load=TwistingLoad(tension=80, torsion=5), growth=Growth(method=method)))
    assert not solves


@pytest.mark.parametrize(
    ("changes", "method"),
    [
        ({"load": Load(tension=50, shear=5)}, "fem"),
        ({"crack": Crack(depth=2, half_length=6, ends=1)}, "fem"),
        ({"crack": Crack(front=[[0, 2], [2, 1.7], [3.5, 0.9], [4, 0]])}, "fem-free"),
        ({"dead_load": DeadLoad(shear=9), "law": GrowthLaw(closure="newman")}, "fem"),
    ],
)
def test_a_refusal_names_the_method_that_would_work(changes, method):
    with pytest.raises(weldk.InputError, match=f"Use growth.method = '{method}'"):
        weldk.life(replace(INSTANT, **changes))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"growth": replace(PLATE.growth, max_stress=120)}, "differ"),
        ({"dead_load": DeadLoad(tension=120)}, "includes the dead load"),
        ({"dead_load": DeadLoad(tension=20), "load": Load(tension=30, minimum=10)}, "load.minimum = 10"),
        (
            {"dead_load": DeadLoad(), "own_stress": weldk.OwnStress(depth=[0, 10], stress=[1, 1], nominal=1)},
            "one mix",
        ),
    ],
)
def test_contradictions_are_refused(changes, words, solves):
    with pytest.raises(weldk.InputError, match=words):
        weldk.assess(replace(PLATE, **changes))
    assert not solves


def test_a_peak_below_the_top_of_the_cycle_is_raised_to_it():
    low = weldk.assess(replace(PLATE, load=Load(tension=30, minimum=90)))
    assert low.standing.stress == approx(120) and "peak-too-low" in low.reservations


def test_a_long_front_has_less_toughness_than_its_specimens():
    thin, thick = (
        weldk.assess(replace(PLATE, fracture=replace(PLATE.fracture, specimen_thickness=b))) for b in (5, 40)
    )
    assert (thin.toughness, thick.toughness) == approx((20 + 80 * (5 / 20) ** 0.25, 100))
    assert thin.kr > thick.kr and thin.risk.probability[0] > thick.risk.probability[0]
    assert "fracture.specimen_thickness" in weldk.assess(PLATE).assumed


def test_a_missing_size_correction_that_matters_is_a_reservation():
    thick = replace(PLATE, joint=replace(PLATE.joint, plate_thickness=50))
    found = weldk.assess(replace(thick, fracture=Fracture(max_stress=100, toughness=150)))
    assert found.acceptable and "toughness-size" in found.reservations
    assert not weldk.assess(replace(thick, fracture=replace(found.case.fracture, specimen_thickness=25))).acceptable


def test_steel_below_the_master_curves_range_is_a_reservation():
    cold = Fracture(max_stress=40, charpy_27j_temperature=60, temperature=-20)
    assert "lower-shelf" in weldk.assess(replace(PLATE, fracture=cold)).reservations


def test_a_crack_just_below_the_threshold_has_a_risk():
    """With nothing else uncertain, it grows in the samples whose threshold is below its ΔK."""
    fixed = {"crack_scatter": 0, "load_scatter": 0, "toughness_scatter": 0}
    case = replace(PLATE, fracture=Fracture(max_stress=100, toughness=300), law=GrowthLaw(threshold_form="cutoff"))
    k = weldk.life(case).history[0].k_deepest / 30
    service = Spectrum(ranges=[2.4 / k * 0.885], counts=[1e4], days=7)  # between 1 and 1.5 deviations below
    scattered, sharp = (
        weldk.assess(replace(case, service=service, risk=Risk(threshold_scatter=scatter, **fixed)))
        for scatter in (None, 0)
    )
    assert scattered.cycles is None and sharp.risk.probability[-1] == 0
    assert scattered.risk.probability[-1] == approx(0.1587, rel=0.04)  # Φ(−1), since thresholds are rounded down


def test_shear_shortens_the_sn_life(draft):
    end = Growth(method="fem", final_depth=2.05)
    found = weldk.life(draft("T9L2", crack=Crack(depth=2, half_length=4), load=Load(tension=60, shear=40), growth=end))
    assert found.sn_lives[0].cycles == approx(2e6 * (50 / 80) ** 3)  # Mohr's circle: 30 + √(30² + 40²)


def test_an_inspection_that_is_overdue_says_so_beside_the_verdict():
    found = weldk.assess(replace(PLATE, fracture=Fracture(max_stress=100, toughness=150), risk=Risk(probability=0.001)))
    assert found.acceptable and found.reservations[0] == "act-now" and "due now" in found._repr_html_()


def test_a_peak_that_hides_a_dead_load_is_a_reservation():
    assert "dead-load-mix-assumed" in weldk.assess(replace(PLATE, load=Load(tension=5, bending=20))).reservations


def test_a_life_that_one_heavy_vehicle_a_day_would_cut_is_a_reservation():
    for count, is_doubted in ((100, True), (1e6, False)):
        tough = replace(PLATE, fracture=Fracture(max_stress=100, toughness=300))
        found = weldk.assess(replace(tough, service=Spectrum(ranges=[15], counts=[count], days=7)))
        assert found.cycles and ("life-needs-light-traffic" in found.reservations) == is_doubted


def test_a_dead_load_can_make_the_other_face_govern():
    case = replace(INSTANT, crack=Crack(depth=2, half_length=6, sides=1), dead_load=DeadLoad(tension=50, bending=-30))
    case = replace(case, growth=Growth(method="instant", max_stress=110), material=Material(yield_stress=355))
    assert "other-face-governs" in weldk.life(case).warning_codes


def test_a_section_of_the_wrong_kind_is_refused():
    with pytest.raises(weldk.InputError, match="dead_load must be"):
        replace(PLATE, dead_load={"tension": 100})


def test_the_damage_sum_is_each_codes_own_unless_it_is_given():
    case = replace(INSTANT, service=Spectrum(ranges=[60, 80], counts=[1, 1]))
    usual, given = weldk.life(case).sn_lives, weldk.life(replace(case, sn=weldk.SnCheck(damage_sum=0.25))).sn_lives
    assert [one.damage_sum for one in usual] == [1, 1, 0.5] and weldk.life(INSTANT).sn_lives[2].damage_sum == 1
    assert [one.cycles / other.cycles for one, other in zip(usual, given, strict=True)] == approx([4, 4, 2])


def test_a_trifle_of_dead_load_does_not_change_the_depth_that_is_assumed():
    case = replace(INSTANT, crack=Crack(half_length=1.7), material=Material(yield_stress=440))
    case = replace(case, law=weldk.GrowthLaw(closure="newman"))
    none, trifle = (weldk.life(replace(case, load=Load(tension=58, bending=43, minimum=low))) for low in (0, -0.01))
    assert trifle.cycles == approx(none.cycles, rel=1e-3)


def test_a_life_that_hangs_on_the_threshold_says_so():
    case = replace(INSTANT, crack=Crack(depth=2, half_length=6))
    at_threshold = 80 * 2.4 / min(max(point.k_deepest, point.k_surface) for point in weldk.life(case).history)
    for factor, is_doubted in ((1.02, True), (2, False)):
        found = weldk.life(replace(case, load=Load(tension=factor * at_threshold)))
        assert found.cycles and ("near-threshold" in found.warning_codes) == is_doubted
