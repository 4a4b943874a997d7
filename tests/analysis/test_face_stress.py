"""Stress on the crack's faces, the laws, and closure."""

import math
from dataclasses import replace

import numpy as np
import pytest

import weldk
from weldk import Crack, Growth, GrowthLaw, Load, Residual
from weldk.kextract.fg import effective_stresses
from weldk.validation.published import rows
from weldk.validation.stress_and_k import crack_faces

PLATE = weldk.Case(
    joint=weldk.Joint(type="plate", plate_thickness=10, plate_width=100),
    crack=Crack(depth=2, half_length=3),
    mesh=weldk.MeshSettings(quality="draft"),
    material=weldk.Material(yield_stress=355),
)
CLOSING = GrowthLaw(c=1e-11, n=3, threshold=0, rate_unit="m/cycle", k_unit="MPa*m^0.5", closure="newman")
PLATE_FILE = """
[joint]
type = "plate"
plate_thickness = 10
plate_width = 100
[crack]
depth = 2
half_length = 3
[mesh]
quality = "draft"
"""


def uniform(stress):
    return Residual(depth=[0, 10], stress=[stress, stress])


def test_pressure_on_a_buried_ellipse_and_superposition_in_a_gusset():
    checks = crack_faces.buried(0.5) + crack_faces.superposition(
        weldk.preset("T9L4", crack=Crack(depth=1, half_length=3))
    )
    assert [check.passed for check in checks if check.tolerance] == [True] * 11


@pytest.mark.parametrize(
    "crack", [PLATE.crack, Crack(depth=2, half_length=3, sides=2, inclination=20), Crack(half_length=9, through=True)]
)
def test_in_a_plate_a_stress_on_the_faces_is_the_same_as_far_away(crack, solves):
    load, stress = (Load(tension=50), [50, 50]) if crack.sides else (Load(tension=50, bending=30), [80, 20])
    weldk.run(replace(PLATE, crack=None, load=load))
    solves.clear()
    found = weldk.run(replace(PLATE, crack=crack, load=load, residual=Residual(depth=[0, 10], stress=stress))).crack
    # The limits at which weldk warns of its domains and its methods.
    assert found.k_residual.along_front == pytest.approx([point.k1 for point in found.front], rel=0.02)
    assert found.k_residual.extrapolated.deepest == pytest.approx(found.k_residual.deepest, rel=0.03)
    assert len(solves) == 1


def test_a_through_crack_under_tension_takes_an_uneven_residual_stress_whole():
    case = replace(PLATE, crack=Crack(half_length=9, through=True), residual=Residual(depth=[0, 10], stress=[90, -90]))
    k = weldk.run(case).crack.k_residual
    assert k.along_front[-1] == pytest.approx(-k.along_front[0], rel=0.03) and k.surface > 5


def test_the_yield_stress_and_no_stress():
    at_yield, none = (weldk.run(replace(PLATE, residual=one)).crack for one in (Residual(profile="yield"), uniform(0)))
    assert at_yield.k_residual.deepest == pytest.approx(355 / 80 * at_yield.k_integral.deepest, rel=0.01)
    assert none.k_residual.deepest == none.k_residual.surface == 0


def test_profiles_come_from_files_in_any_unit(command, tmp_path):
    (tmp_path / "residual.csv").write_bytes("深さ [m],応力 [GPa]\r\n0,-0.1\r\n0.01,0.1\r\n".encode("cp932"))
    (tmp_path / "own.csv").write_text("Depth [mm],S11 [MPa]\n0,20\n10,20\n")
    (tmp_path / "case.toml").write_text(PLATE_FILE + '[residual]\nfile = "residual.csv"\n')
    found = command("run", "case.toml", "--profile", "own.csv", "--nominal", 10, "--json", "--out", "out").json
    assert found["case"]["residual"] == {"depth": [0, 10], "stress": [-100, 100], "profile": None}
    assert {reading["input"] for reading in found["inputs_read"]} == {"residual", "profile"}
    k = found["crack"]
    assert k["k_own_stress"]["deepest"] == pytest.approx(2 * k["k_integral"]["deepest"], rel=0.01)
    assert k["k_residual"]["surface"] < k["k_residual"]["deepest"] < 0 and "no-figure" not in found["warning_codes"]
    assert "k1_residual_mpa_sqrt_m" in (tmp_path / "out/front.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "text",
    ["depth [mm],stress\n0,1\n10,-0.3\n", "depth [mm],σ/σy\n0,1\n10,0\n", "depth [mm],stress [%]\n0,100\n10,0\n"],
)
def test_a_residual_stress_as_a_share_of_yield_is_refused(command, tmp_path, text):
    (tmp_path / "residual.csv").write_text(text, encoding="utf-8")
    (tmp_path / "case.toml").write_text(PLATE_FILE + '[residual]\nfile = "residual.csv"\n')
    assert command("run", "case.toml").status == 2


@pytest.mark.parametrize("method", ["jssc", "fem"])
def test_your_own_stress_drives_a_life(method):
    case = replace(PLATE, law=replace(CLOSING, closure="none"), growth=Growth(method=method, final_depth=2.2))
    doubled = weldk.Profiles(weldk.StressProfile([0, 10], [2, 2]))
    own = replace(case, own_stress=weldk.OwnStress(depth=[0, 10], stress=[20, 20], nominal=10))
    assert weldk.life(own).cycles == pytest.approx(weldk.life(case, fg=doubled).cycles)
    single = replace(own, own_stress=replace(own.own_stress, nominal=20)) if method == "jssc" else case
    assert weldk.life(own).cycles == pytest.approx(weldk.life(single).cycles / 8, rel=0.03)  # 1 % in K


def test_the_weights_of_the_jssc_residual_k_against_shiratori():
    depths = np.linspace(0, 1, 201)
    for row in (row for row in rows("flat_plate_shiratori") if row["point"] == "surface"):
        found = [effective_stresses(depths, (1 - depths) ** n, 1)[1] for n in (1, 2, 3)]
        assert found == pytest.approx([row[f"f{n}"] / row["f0"] for n in (1, 2, 3)], rel=0.1)
    assert effective_stresses([0, 1], [1, 0], 1)[0] == pytest.approx(1 - 2 / math.pi, rel=1e-4)


@pytest.mark.parametrize("method", ["jssc", "fem"])
@pytest.mark.parametrize(
    ("minimum", "residual", "share"), [(0, None, 0.725), (-40, None, 0.398), (0, 80, 0.958), (120, -40, 0.958)]
)
def test_closure_lengthens_a_paris_life_by_the_cube_of_the_open_share(method, minimum, residual, share):
    case = replace(
        PLATE, law=CLOSING, growth=Growth(method=method, final_depth=2.2), load=Load(tension=80, minimum=minimum)
    )
    closing = weldk.life(replace(case, residual=residual and uniform(residual)))
    plain = weldk.life(replace(case, law=replace(CLOSING, closure="none")))
    # Newman's U to three digits, and 1 % between the K of the load and of the residual stress.
    assert (plain.cycles / closing.cycles) ** (1 / 3) == pytest.approx(share, rel=0.005)
    assert "closure" in closing.warning_codes


def test_relief_and_peening_show_and_a_weld_is_not_taken_as_relieved(draft):
    case = draft(law=GrowthLaw(closure="newman"), material=PLATE.material)
    as_welded = weldk.life(case)
    assert as_welded.cycles == pytest.approx(weldk.life(draft()).cycles, rel=0.15)
    assert "residual-assumed" in as_welded.warning_codes
    assert weldk.life(replace(case, residual=Residual(depth=[0, 25], stress=[0, 0]))).cycles > 2 * as_welded.cycles
    peened = replace(case, residual=Residual(depth=[0, 1, 2, 12.5], stress=[-380, -380, 100, 100]))
    at_rest = weldk.life(peened)
    assert at_rest.cycles is None and at_rest.arrest.k_range < at_rest.arrest.threshold
    assert weldk.life(replace(peened, load=Load(tension=80, minimum=150))).cycles < 2 * as_welded.cycles
    with pytest.raises(weldk.InputError, match=r"needs \[residual\]"):
        weldk.life(draft(law=GrowthLaw(closure="newman")))


def test_ends_that_are_held_shut_do_not_stop_the_crack():
    peened = Residual(depth=[0, 0.5, 0.6, 10], stress=[-900, -900, 200, 200])
    found = weldk.life(replace(PLATE, law=CLOSING, residual=peened))
    assert "grown-round" in found.warning_codes
    assert max(point.depth_mm / point.half_length_mm for point in found.history) == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("work", [weldk.run, weldk.life])
def test_a_residual_stress_is_not_extrapolated(work):
    with pytest.raises(weldk.InputError, match="ends at a depth of 1 mm"):
        work(replace(PLATE, law=CLOSING, residual=Residual(depth=[0, 1], stress=[-10, -10])))


def test_a_residual_stress_alone_changes_no_life_and_says_so():
    found = weldk.life(replace(PLATE, residual=uniform(-300)))
    assert found.cycles == weldk.life(PLATE).cycles and "residual-unused" in found.warning_codes


def test_a_law_can_be_renamed_but_not_overwritten():
    for first in (GrowthLaw(), GrowthLaw(name="iiw"), GrowthLaw(name="bs7910-design")):
        for name in ("jssc", "bs7910-mean"):
            rates = [[law.rate(k) for k in (2.2, 5, 30)] for law in (replace(first, name=name), GrowthLaw(name=name))]
            assert rates[0] == pytest.approx(rates[1], rel=1e-9)
    assert replace(GrowthLaw(), c=3e-11).rate(20) == pytest.approx(2 * GrowthLaw().rate(20))
    with pytest.raises(weldk.InputError, match="or your own constants"):
        replace(GrowthLaw(name="iiw"), c=4e-13)
