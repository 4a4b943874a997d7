"""A joint, a crack model and a source of K that are defined outside the package. They are in toys.py."""

import math

import pytest
import toys
from pytest import approx

import weldk
from weldk.case.growth_settings import METHODS
from weldk.cracks import model as cracks
from weldk.cracks.keys import FURTHER_KEYS
from weldk.growth.sources import choice as sources
from weldk.joints import cracked_joint as joints
from weldk.joints.keys import JOINT_RULES

CASE = """
[joint]
type = "strip"
plate_thickness = 10
plate_width = 100
[crack]
radius = 1
[mesh]
quality = "draft"
[growth]
method = "handbook"
final_depth = 2
[law]
c = 1e-11
n = 3
threshold = 0
rate_unit = "m/cycle"
k_unit = "MPa*m^0.5"
"""
MEAN_TRACTION = 1.25  # six widths from the strip's end, nothing else is left of it (Saint-Venant)


@pytest.fixture(autouse=True)
def registered(tmp_path):
    (tmp_path / "case.toml").write_text(CASE)
    joints.register("strip", toys.Strip)
    cracks.register(toys.RoundCrack)
    sources.register("handbook", toys.HandbookK)
    sources.register("solved", toys.SolvedK)
    yield
    del joints.FAMILIES["strip"], JOINT_RULES["strip"], cracks.MODELS[-1], FURTHER_KEYS[-1]
    del sources.SOURCES["handbook"], sources.SOURCES["solved"], METHODS[-2:]


def paris_life(factor):
    """From 1 to 2 mm, for K = factor × 80 √(πa)."""
    return 2 * (0.001**-0.5 - 0.002**-0.5) / (1e-11 * (factor * 80 * math.sqrt(math.pi)) ** 3)


def test_run_solves_the_new_crack_in_the_new_joint(command, tmp_path):
    found = command("run", "case.toml", "--out", "out", "--json").json
    joint = weldk.Joint(type="plate", plate_thickness=10, plate_width=100)
    flat = weldk.run(weldk.Case(joint=joint, crack=weldk.Crack(depth=1, half_length=1))).crack.k_newman_raju
    assert found["crack"]["k_integral"]["deepest"] == approx(MEAN_TRACTION * flat.deepest, rel=0.05)  # their accuracy
    assert "rises towards the edge" in (tmp_path / "out/report.html").read_text(encoding="utf-8")


def test_life_grows_it_by_the_new_source(command):
    found = command("life", "case.toml", "--out", "out", "--json").json
    assert found["cycles"] == approx(paris_life(toys.ROUND_FACTOR), rel=1e-5)  # ten times the integrator's tolerance
    assert "crack.radius" not in found["unused_inputs"]


def test_the_3d_k_grows_it_once_that_is_declared(command):
    found = command("life", "case.toml", "--set", "growth.method=solved", "--json").json
    # Newman and Raju give 0.73 at the surface of a shallow half circle, within 5 %.
    assert paris_life(1.05 * 0.73 * MEAN_TRACTION) < found["cycles"] < paris_life(0.95 * 0.73 * MEAN_TRACTION)


def test_the_other_sources_refuse_them_and_their_own_limits_hold(command):
    assert "Use growth.method = 'handbook'" in command("life", "case.toml", "--set", "growth.method=fem").err
    assert "at most 100 mm" in command("run", "case.toml", "--set", "joint.plate_width=200").err
    assert "0.1 to 50 mm" in command("run", "case.toml", "--set", "crack.radius=60").err
