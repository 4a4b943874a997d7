"""The instant K."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import weldk
from weldk.cracks.surface.surface_state import SurfaceState
from weldk.growth.loads import loading_of
from weldk.growth.sources.instant import InstantSource
from weldk.study.training import drawn_case
from weldk.validation.stress_and_k.instant import misses_and_errors

CASE = weldk.preset("T25L4", crack=weldk.Crack(depth=4, half_length=18.2))
INSTANT = weldk.Growth(method="instant")


@pytest.mark.parametrize("crack", [weldk.Crack(depth=2, half_length=5), weldk.Crack(half_length=30, through=True)])
def test_the_shipped_model_has_not_drifted_from_the_solver(crack):
    """Neither crack is among those that it was fitted to. If this fails, solve training/ afresh and refit."""
    misses, errors = misses_and_errors(weldk.preset("T9L4", crack=crack, load=weldk.Load(tension=1, bending=1)))
    # An error is two standard deviations, which one of these eight values would pass by chance in a third of all fits.
    assert np.all(np.abs(misses) <= 1.5 * errors)
    assert errors[0, 0] < 0.02  # the aim for K, so that a vague model cannot pass


def test_its_stress_factors_are_the_solvers():
    case = weldk.preset("T40L4")
    instant, solved = weldk.run(case, instant=True), weldk.run(case).stress
    for name in ("toe", "hot_spot", "peak", "effective_notch"):
        assert getattr(instant.stress, name) == approx(getattr(solved, name), abs=getattr(instant.stress_error, name))


def test_arrays_broadcast_and_equal_single_cases():
    depth, radius = np.array([[1.0], [4.0]]), np.array([0.5, 0.9, 2])
    found = weldk.instant_k(CASE, depth=depth, toe_radius=radius, bending=-20)
    single = weldk.run(replace(CASE, load=weldk.Load(tension=80, bending=-20)), instant=True).crack
    assert found.deepest.shape == found.surface_error.shape == (2, 3)
    assert (found.deepest[1, 1], found.surface[1, 1]) == approx(tuple(vars(single.k_instant).values()), rel=1e-5)
    assert np.all(np.diff(found.surface[0]) < 0)  # a blunter toe
    assert weldk.instant_k(CASE, depth=[]).deepest.shape == (0,)


def test_it_is_smooth_in_both_sizes():
    """Also through a = b, where the handbooks change their formulas, and round the gusset's corner."""
    sizes = np.geomspace(8, 11, 200)
    for given in ({"depth": sizes, "half_length": 9.5}, {"half_length": sizes + 3}):
        found = weldk.instant_k(CASE, **given)
        for k in (found.deepest, found.surface):
            assert np.abs(np.diff(np.log(k), 2)).max() < 1e-4  # a change of slope of 0.06 would exceed it


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"joint.plate_thickness": 90}, "joint.plate_thickness"),
        ({"joint.gusset_height": 400}, "joint.gusset_height"),
        ({"joint.gusset_end_angle": 45}, "joint.gusset_end_angle"),
        ({"joint.plate_length": 800}, "joint.plate_length"),
        ({"joint.type": "plate"}, "joint.type"),
        ({"weld.penetration": 2}, "weld.penetration"),
        ({"weld.toe_radius": 0.1}, "weld.toe_radius"),
        ({"crack.depth": 11.5}, "crack.depth"),
        ({"crack.depth": 0.5}, "crack.half_length"),
        ({"crack.inclination": 10}, "crack.inclination"),
        ({"crack.ends": 1}, "crack.ends"),
        ({"load.tension": 80, "load.shear": 5}, "load.shear"),
        ({"material.poissons_ratio": 0.25}, "material.poissons_ratio"),
    ],
)
def test_outside_its_range_it_names_the_key(changes, key):
    case = weldk.load_case("T25L4", {"crack.depth": 4, "crack.half_length": 18.2} | changes)
    with pytest.raises(weldk.InputError, match=f"^{key}"):
        weldk.run(case, instant=True)


def test_one_bad_element_refuses_the_array():
    for depth in ([1, 2, 20], [1, np.nan]):
        with pytest.raises(weldk.InputError, match=r"^crack\.depth"):
            weldk.instant_k(CASE, depth=depth)
    with pytest.raises(weldk.InputError, match="did you mean depth"):
        weldk.instant_k(CASE, dept=1)


def test_every_drawn_case_is_within_the_range():
    for number in range(200):
        assert weldk.instant_k(drawn_case(0, number, with_bending=False)).deepest > 0


def test_a_life_reads_the_models_own_k_and_refuses_a_path_beyond_it():
    grown = weldk.life(replace(CASE, crack=None, growth=INSTANT))
    depth, length = np.array([(point.depth_mm, point.half_length_mm) for point in grown.history[:-5]]).T
    source, model = (
        InstantSource(grown.case, loading_of(grown.case)),
        weldk.instant_k(CASE, depth=depth, half_length=length, tension=1),
    )
    read = np.array([source.at(SurfaceState(a, b))[:2] for a, b in zip(depth, length, strict=True)])
    assert approx(np.array([model.deepest, model.surface]), rel=0.004) == read.T  # a fifth of the model's aim
    with pytest.raises(weldk.InputError, match=r"crack\.half_length .* not extrapolated"):
        weldk.life(replace(CASE, crack=weldk.Crack(depth=0.2, half_length=8), growth=INSTANT))


def test_its_commands_load_no_solver():
    check = "assert not {'gmsh', 'numba', 'scipy', 'skfem'} & set(sys.modules)"
    commands = [["life", "T25L4", "--set", "growth.method=instant"], ["run", "T25L4", "--instant"]]
    code = f"import sys; from weldk.cli.main import exit_status; assert not any(map(exit_status, {commands})); {check}"
    subprocess.run([sys.executable, "-X", "utf8", "-c", code], check=True, capture_output=True)


def test_a_run_a_sweep_and_a_table_give_the_same(command, saved, in_this_process, solves):
    text = '[joint]\npreset = "T25L4"\n[crack]\ndepth = 2.5\nhalf_length = 10\n[mesh]\nquality = "draft"\n'
    case = saved(text + '[sweep]\noutputs = ["instant"]\n"joint.gusset_length" = [400, 800]\n', name="case.toml")
    crack = command("run", case, "--instant", "--json", "--out", "run", "--lang", "ja").json["crack"]
    rows = command("sweep", case, "--out", "sweep", "--no-figures", "--json").json["rows"]
    assert rows[0]["k_instant_surface_mpa_sqrt_m"] == crack["k_instant"]["surface"] and solves == []
    table = command("table", "T25L4", "--set", "mesh.quality=draft", "--aspect", "0.25", "--instant", "--json").json
    assert next(row for row in table["true_k"] if row["depth_mm"] == 2.5)["mk_deepest"] == crack["mk"]["deepest"]
    assert len(solves) <= 1


def test_the_welds_scatter_is_that_of_its_own_lives():
    """With nothing else uncertain, the life at 10 % is that of the toe radius at its 10 % fractile."""
    case = replace(
        weldk.preset("T9L4", crack=weldk.Crack(depth=0.1, half_length=0.2, sides=2, ends=2)),
        growth=replace(INSTANT, final_depth=0.25),
        mesh=weldk.MeshSettings(quality="draft"),
        material=weldk.Material(yield_stress=355, tensile_strength=490),
        fracture=weldk.Fracture(max_stress=100, toughness=300),
        risk=weldk.Risk(probability=0.1, growth_scatter=0, crack_scatter=0, load_scatter=0, toe_radius_scatter=0.4),
    )
    sharp = replace(case.weld, toe_radius=0.7 * np.exp(-1.2816 * np.sqrt(np.log1p(0.4**2))))
    found, own = weldk.assess(case), weldk.life(replace(case, weld=sharp, fracture=None)).cycles
    assert own < 0.93 * found.cycles
    assert found.next_inspection.cycles == approx(own, rel=0.03)  # an eighth of a deviation, and the shared path
    with pytest.raises(weldk.InputError, match=r"needs growth\.method = 'instant'"):
        weldk.assess(replace(case, growth=weldk.Growth()))
