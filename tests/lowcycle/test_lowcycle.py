import math

import numpy as np
import pytest

import weldk
from weldk import History, LowCycleCase, Member
from weldk.lowcycle import model
from weldk.lowcycle.beam import exact_buckling_load
from weldk.lowcycle.run import beam_of

BAR = Member(thin_length=9, width=30)


def run(fem=False, **history):
    return weldk.run_lowcycle(LowCycleCase(member=BAR, history=History(**history)), fem=fem)


def test_one_cycle_buckles_unloads_and_straightens():
    result = run(shortening=[0, 20, 0])
    load, peak = np.array(result.load_n), np.argmax(result.shortening_mm)
    assert load.min() == pytest.approx(-284 * 180, rel=0.01)
    assert load[peak] < 0 < load[-1] and result.shortening_mm[peak] == pytest.approx(20)
    rotation = math.asin(result.deflection_mm[peak] / 147.8)
    bending = (result.layers["convex_strain"][peak] - result.layers["concave_strain"][peak]) / 2
    assert bending == pytest.approx(rotation * 6 / 9 * 5 / 6, rel=1e-3)  # at the outer layers' middles


def test_the_range_follows_the_kind_of_loading():
    constant, rising = run(amplitude=12, cycles=8), run(amplitude=6, increment=2, cycles=3)
    (entry,) = constant.cracking
    totals = np.cumsum(constant.strain_per_cycle)
    assert totals[entry.enters_in_cycle - 2] < 1.1 <= totals[entry.enters_in_cycle - 1]
    assert [(entry.loading, entry.enters_in_cycle) for entry in rising.cracking] == [("increasing", None)]
    assert len(run(shortening=[10, 0, 4, 0]).cracking) == 2


def test_a_sampled_history_is_its_turning_points():
    assert run(shortening=[0, 2, 5, 5, 8, 3, 0]).load_n == run(shortening=[8, 0]).load_n


def test_a_failing_step_is_subdivided_and_otherwise_named(monkeypatch):
    expected, balanced = run(shortening=[5, 0]).cumulative_strain, model._Section.balanced

    def short_steps_only(self, old, rotation):
        return balanced(self, old, rotation) if abs(rotation - old.rotation) < 1e-3 else None

    monkeypatch.setattr(model._Section, "balanced", short_steps_only)
    assert run(shortening=[5, 0]).cumulative_strain == pytest.approx(expected, rel=0.005)
    monkeypatch.setattr(model._Section, "balanced", lambda *state: balanced(*state) if state[2] < 0.2 else None)
    with pytest.raises(weldk.AnalysisError, match=r"step 3 of the history \(to 20 mm\)"):
        run(shortening=[2, 0, 20])


def test_a_uniform_bar_has_eulers_load():
    euler = math.pi**2 * 205_900 * 30 * 6**3 / 12 / 300**2
    assert exact_buckling_load(Member(thin_length=9, width=30, arm_thickness=6)) == pytest.approx(euler)


def test_beam_model_follows_the_member_model_after_buckling():
    result = run(fem=True, shortening=[10])
    # Its arms bend and yield a little, which the member model leaves out.
    assert np.interp(10, beam_of(result).shortening, beam_of(result).load) == pytest.approx(result.load_n[-1], rel=0.05)


def test_a_measured_record_is_read_at_zero_load_through_noise(command, tmp_path):
    load = [0, -100, -50, 50, 100, 1, -1, 1, -100, -20, 60]
    strain = [0, -10, -9.5, -8.5, -1, 2, 2, 2, -12, -11, -7]
    rows = "".join(f"{p},{e}\n" for p, e in zip(load, strain, strict=True))
    (tmp_path / "record.csv").write_text("荷重(kN),ひずみ(%)\n" + rows, encoding="cp932")
    found = command("lowcycle", "--record", "record.csv", "--member", "h-section", "--json").json
    assert found["strain_per_cycle"] == pytest.approx([0.09 + (2 - 14 / 101) / 100, 0.10])
    assert [entry["member"] for entry in found["cracking"]] == ["H section"]
