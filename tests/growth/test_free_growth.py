"""Free growth: the marching by itself against closed forms, and then with solved cracks."""

import math
from dataclasses import replace
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest
from pytest import approx

import weldk
from weldk.cracks.surface.surface_state import SurfaceState
from weldk.fatigue.handbook import buried_ellipse
from weldk.geometry.fourier_front import ANGLES, FourierFront, half_sizes
from weldk.growth.free.advance import Rules
from weldk.growth.free.cycles import follow
from weldk.growth.free.front_history import Bounds, FrontHistory
from weldk.growth.history import GrowthLimits
from weldk.growth.sources import steps

CASE = """
[joint]
preset = "T9L4"
[crack]
depth = 1.5
half_length = 4
[growth]
method = "fem-free"
final_depth = 2.6
[mesh]
quality = "draft"
"""


def paris(k, *closure):
    return k**3


def circle(outline, surface):
    """Irwin's K of a buried circle, which goes straight on."""
    return np.array([buried_ellipse(*half_sizes(outline.stations()), ANGLES * 0), 0 * ANGLES, 0 * ANGLES, 0 * ANGLES])


def track_of(solve, step=1.0, deepest=10.0):
    bounds = Bounds(deepest, deepest, 1e6, lambda _: -1.0, np.empty(0))
    return FrontHistory(FourierFront.ellipse(1, 1), 0.0, solve, Rules((paris,)), bounds, step)


def life_along(front_history, rate=paris):
    return follow(front_history, rate, GrowthLimits(start=SurfaceState(1, 1), penetration_depth=10))


def test_a_circle_takes_the_cycles_of_the_paris_integral():
    exact = 2 * (1 - 10**-0.5) / buried_ellipse(1, 1, np.zeros(1))[0] ** 3
    usual, finer = (abs(life_along(track_of(circle, step)).life / exact - 1) for step in (1, 0.5))
    assert usual < 0.01 and finer < usual / 2.5  # half of the 2 % that half the step may change; second order


def test_another_rate_follows_the_same_fronts():
    front_history = track_of(circle)
    assert life_along(front_history, lambda k, *closure: 8 * k**3).life == approx(life_along(front_history).life / 8)
    assert life_along(front_history, lambda k, *closure: 0.0).stopped_by == "arrest"


def test_a_step_that_fails_is_tried_again_shorter():
    sizes = []

    def fails_once(outline, surface):
        sizes.append(half_sizes(outline.stations())[0])
        if len(sizes) == 4:
            raise weldk.AnalysisError("no mesh")
        return circle(outline, surface)

    assert life_along(track_of(fails_once)).stopped_by == "penetration"
    assert sizes[2] < sizes[4] < sizes[3]


@pytest.fixture
def fails_beyond(monkeypatch):
    def install(depth, error):
        solve = steps.solve_crack

        def failing(model, load):
            if model.joint.crack.front_depth > depth:
                raise error
            return solve(model, load)

        monkeypatch.setattr(steps, "solve_crack", failing)

    return install


def test_a_growth_that_cannot_go_on_gives_all_that_it_has(command, saved, fails_beyond, tmp_path):
    fails_beyond(1.55, weldk.AnalysisError("no mesh"))
    finished = command("life", saved(CASE, name="case.toml"), "--out", "out", "--no-figures")
    assert finished.status == 1 and "no further front could be solved (no mesh)" in finished.out
    assert (tmp_path / "out/result.json").exists() and (tmp_path / "out/growth.csv").exists()


def test_an_interrupted_growth_resumes(command, saved, monkeypatch, solves, tmp_path):
    arguments = "life", saved(CASE, name="case.toml"), "--out", "out", "--json"
    with monkeypatch.context() as patch:
        solve, calls = steps.solve_crack, []
        patch.setattr(steps, "solve_crack", lambda *given: interrupt_third(calls, solve, given))
        assert command(*arguments).status == 130
    damaged = sorted((tmp_path / "out/steps").iterdir())
    assert len(damaged) == 2
    damaged[0].write_text(damaged[0].read_text().replace("0.", "1.", 1))
    solves.clear()
    found = command(*arguments, "--lang", "ja").json
    assert len(solves) == found["cracked_solves"] - 1
    assert found["stopped_by"] == "final_depth" and found["history"][-1]["depth_mm"] == approx(2.6)
    assert "no-figure" not in found["warning_codes"]

    x, y, z = np.array(found["fronts"][-1]["points"]).T
    assert 10 < math.degrees(math.atan(x[18] / (z[18] + 1.5))) < 35  # under the gusset, as the real cracks lean
    assert z[[0, -1]] == approx(0) and y == approx(-y[::-1])
    assert x[0] > -7.1 + math.sqrt(7.1**2 - max(y[0] - 4.5, 0) ** 2) - 0.01  # not under the weld
    series = ElementTree.parse(tmp_path / "out/growth.pvd").findall(".//DataSet")
    assert [float(entry.get("timestep")) for entry in series] == [front["cycles"] for front in found["fronts"]]
    assert meshio.read(tmp_path / "out" / series[-1].get("file")).points[-37:] == approx(np.column_stack([x, y, z]))
    for name in ("crack_surface", "path_section", "path_plan"):
        assert (tmp_path / f"out/{name}.png").exists()


def interrupt_third(calls, solve, given):
    calls.append(given)
    if len(calls) == 3:
        raise KeyboardInterrupt
    return solve(*given)


def test_an_assessment_under_a_spectrum_with_closure_is_near_the_ellipses():
    case = weldk.Case(
        joint=weldk.Joint(type="plate", plate_thickness=10, plate_width=120),
        crack=weldk.Crack(depth=6, half_length=9),
        mesh=weldk.MeshSettings(quality="draft"),
        service=weldk.Spectrum(ranges=[30, 90], counts=[1000, 50], days=1),
        law=weldk.GrowthLaw(closure="newman"),
        residual=weldk.Residual(depth=[0, 10], stress=[60, 20]),
        material=weldk.Material(yield_stress=355, tensile_strength=490),
        fracture=weldk.Fracture(max_stress=130, toughness=50),
        risk=weldk.Risk(probability=0.01, samples=20_000, toughness_scatter=0.05, crack_scatter=0.03),
    )
    free, flat = (weldk.assess(replace(case, growth=weldk.Growth(method=method))) for method in ("fem-free", "fem"))
    assert free.critical.through and free.life.fronts and not flat.life.fronts
    assert free.kr == approx(flat.kr, rel=0.02)  # two draft meshes of one crack
    assert free.years == approx(flat.years, rel=0.1)  # what is asked of a plain plate
    assert free.next_inspection_years == approx(flat.next_inspection_years, rel=0.1)


def test_a_ground_toe_is_refused(draft):
    weld = weldk.Weld(leg_plate=9, leg_gusset=9, toe_radius=4, flank_angle=135, groove_depth=0.5)
    with pytest.raises(weldk.InputError, match=r"weld\.groove_depth.*Use growth\.method = 'fem'"):
        weldk.life(draft(weld=weld, growth=weldk.Growth(method="fem-free")))
