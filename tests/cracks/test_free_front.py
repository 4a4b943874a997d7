"""Fronts of any outline, and K on curved cracks."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import weldk
from weldk.analysis.cautions import shape_warnings
from weldk.analysis.model import cracked_model
from weldk.case.mapping import to_mapping
from weldk.cracks.model import model_of
from weldk.geometry.fourier_front import FourierFront
from weldk.geometry.front import EllipticalFront
from weldk.kextract.along_front import k_along_front
from weldk.mesh.generation import mesh_of
from weldk.study.cases import build_case
from weldk.validation.stress_and_k.curved_cracks import round_crack, spherical_cap

FRONT = [[0, 4], [6, 3.6], [10, 0]]
LOPSIDED = [[-8, 0], [-5, 2], [0, 2.5], [6, 4.6], [10, 0]]


def test_the_spherical_cap():
    assert [check.name for check in spherical_cap() if not check.passed] == []


def test_k_on_a_twisted_crack_is_the_same_in_every_domain():
    """The integral is independent of its domain only with all the terms of a front that bends and twists."""
    found = k_along_front(*round_crack(lambda y, z: 0.3 * (y * y - z * z), [1, 0, 0]), 1.0)
    assert found.domain_spread < 0.005  # a flat crack's scatter
    assert np.abs(found.k[:, 2]).max() > 0.1 * found.k[:, 0].max()
    assert found.method_spread < 0.03  # at which weldk would warn


def test_points_on_an_ellipse_give_that_ellipse(draft):
    turn = np.linspace(0, math.pi / 2, 10)
    crack = weldk.Crack(front=np.column_stack([9 * np.cos(turn), 2 * np.sin(turn)]))
    (front,), angles = cracked_model(draft(crack=crack)).joint.fronts(), np.linspace(0, math.pi / 2, 19)
    ellipse = EllipticalFront(2, 9, 0, (200, 125, 12.5))
    assert front.point(angles) == approx(ellipse.point(angles), abs=2e-3)  # a cubic spline's error at 10°
    for name in ("speed", "curvature", "clearance"):
        assert getattr(front, name)(angles) == approx(getattr(ellipse, name)(angles), rel=0.02)


def test_smoothing_leaves_an_ellipse_and_takes_out_ripples():
    ellipse = FourierFront.ellipse(1, 5, 2)
    rippled = FourierFront.of(ellipse.stations() + 0.01 * np.cos(np.arange(72) * 2 * math.pi * 32 / 72))
    assert rippled.smoothed(3).stations() == approx(ellipse.stations(), abs=1e-8)
    assert ellipse.area == approx(5 * math.pi)


def test_a_front_sets_the_sizes_and_survives_a_mapping(draft):
    crack = weldk.Crack(front=FRONT)
    assert (crack.depth, crack.half_length) == (4, 10)
    assert replace(crack, front=LOPSIDED).half_length == 9
    assert model_of(weldk.Crack(front=FRONT[::-1])).outline().terms == approx(model_of(crack).outline().terms)
    case = draft(crack=crack)
    assert build_case(to_mapping(case)) == case
    assert build_case(json.loads(json.dumps(case.to_dict()))).crack.front == crack.front


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"front": FRONT, "depth": 5}, "sets crack.depth"),
        ({"front": FRONT, "through": True}, "surface crack"),
        ({"front": [[0, 4], [6, 3]]}, "one crack"),
        ({"front": [[100, 0], [110, 3], [120, 0]]}, "measured from its middle"),
        ({"front": [[-9, 0], [-5, 3], [0, 0], [5, 3], [9, 0]]}, "one crack"),
        ({"front": [[-9, 0], [5, 3], [0, 4], [-5, 3], [9, 0]]}, "crosses itself"),
        ({"front": [[0, -4], [6, 0]]}, "a depth of crack.front"),
        ({"front": [[0, math.nan], [6, 0]]}, "a depth of crack.front"),
        ({"front": [1, 2, 3]}, "each as"),
        ({}, "crack.half_length is missing"),
    ],
)
def test_a_bad_front_is_refused(given, words):
    with pytest.raises(weldk.InputError, match=words):
        weldk.Crack(**given)


def test_a_lopsided_front_and_its_mirror_image_have_mirrored_k():
    one, other = (
        weldk.run(weldk.preset("T25L4", crack=weldk.Crack(front=np.array(LOPSIDED) * [sign, 1]))) for sign in (1, -1)
    )
    k, mirrored = ([point.k1 for point in result.crack.front] for result in (one, other))
    assert len(k) == 37 and k == approx(mirrored[::-1], rel=0.02)  # the accuracy stated for the surface
    assert one.crack.k_integral.deepest in k[8:14]  # its deepest point is toward +y
    assert one.crack.k_jssc is one.crack.mk is None


def test_a_notch_that_was_smoothed_away_is_told(draft):
    across = np.linspace(-10, 10, 81)
    depth = 3 * np.sqrt((1 - (across / 10) ** 2).clip(0)) - 0.6 * (across == 0)

    joint = cracked_model(draft(crack=weldk.Crack(front=np.column_stack([across, depth])))).joint
    assert "front-smoothed" in [warning.code for warning in shape_warnings(joint)]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("across [mm],depth [mm]\n0,4\n6,3.6\n10,0\n", "utf-8"),
        ("深さ(mm),位置(mm)\n4,0\n3.6,6\n0,10\n0,12\n0,14\n", "cp932"),
        ("y [m];z [m]\n0;-0,004\n0,006;-0,0036\n0,01;0\n", "utf-16"),
    ],
)
def test_a_front_from_a_file(saved, text, encoding, recwarn):
    saved(text, encoding, "scan.csv")
    case = weldk.load_case(saved('[joint]\npreset = "T25L4"\n[crack]\nfront = "scan.csv"\n', name="case.toml"))
    assert np.array(case.crack.front) == approx(np.array(FRONT))


def test_the_flag_takes_the_place_of_the_sizes(command, saved):
    scan = saved("across,depth\n0,4\n6,3.6\n10,0\n", name="scan.csv")
    case = saved('[joint]\npreset = "T25L4"\n[crack]\ndepth = 1\nhalf_length = 2\n', name="case.toml")
    document = command("run", case, "--front", scan, "--quality", "draft", "--json").json
    assert document["case"]["crack"]["depth"] == 4
    assert [reading["role"] for reading in document["inputs_read"]] == ["across", "depth"]
    assert "fem-free" in command("life", case, "--front", scan).err


def test_a_leaning_crack_under_the_other_weld_stays_flat(draft):
    """Draw 439 of the envelope, whose crack was bent with the far weld's surface."""
    joint = weldk.Joint(plate_thickness=6.329, plate_width=200, gusset_thickness=8.106, gusset_length=171.4)
    weld = weldk.Weld(leg_plate=12.9, leg_gusset=11.54, toe_radius=2.781, flank_angle=105.3)
    crack = weldk.Crack(depth=4.442, half_length=12, sides=1, inclination=36.3)
    mesh = mesh_of(cracked_model(draft(joint=joint, weld=weld, crack=crack)).specification)
    x, _, z = mesh.points[mesh.nodes("crack")].T
    assert x == approx(z * math.tan(math.radians(36.3)), abs=1e-6)
