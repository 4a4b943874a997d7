import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad

import weldk
from weldk.geometry.front import EllipticalFront
from weldk.geometry.weld import height_beyond_toe, profile_points
from weldk.joints.welded.surface import _pressed_by
from weldk.validation.published import specimens


@pytest.mark.parametrize("name", specimens())
def test_presets_have_the_published_dimensions(name):
    document = weldk.preset(name).to_dict()
    ours = document["joint"] | document["weld"]
    shared = ours.keys() & specimens()[name].keys()
    assert len(shared) == 9
    assert {key: ours[key] for key in shared} == {key: specimens()[name][key] for key in shared}


def test_weld_profile_is_arc_flank_and_bulged_face():
    weld = weldk.Weld(leg_plate=8, leg_gusset=9, toe_radius=2, flank_angle=120)
    arc, flank, face = profile_points(weld, 11).reshape(3, 11, 2)
    assert np.hypot(*(arc - [8, 2]).T) == pytest.approx(2)
    assert arc[0] == pytest.approx([8, 0])
    assert flank[-1] - flank[0] == pytest.approx([-0.5, math.sqrt(3) / 2])
    assert face[-1] == pytest.approx([0, 9])
    bulge = face[5] - (face[0] + face[-1]) / 2
    assert np.linalg.norm(bulge) == pytest.approx(0.025 * np.linalg.norm(face[-1] - face[0]))
    assert (bulge > 0).all()


def test_no_toe_radius_gives_a_height_that_is_not_a_number():
    for radius in np.arange(8000, 12000) / 10_000:
        weld = weldk.Weld(leg_plate=8, leg_gusset=8, toe_radius=float(radius), flank_angle=120)
        assert np.isfinite([height_beyond_toe(weld, np.array([20.0])), _pressed_by(weld, np.array([1.0]))]).all()


def test_both_angle_conventions_give_the_same_weld():
    weld = weldk.preset("T25L4").weld
    assert replace(weld, flank_angle=65.2) == weld


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"crack.depth": 13, "crack.half_length": 20}, r"crack.depth = 13 .* 0.02 to 11.875 mm"),
        ({"crack.depth": 4, "crack.half_length": 124}, r"crack.half_length = 124 .* to 118.75 mm"),
        ({"crack.depth": 4, "crack.half_length": 9, "joint.gusset_sides": 1, "crack.sides": 2}, "crack.sides = 2"),
        ({"weld.toe_radius": 12}, r"weld.toe_radius = 12 .* 0.05 to 9.01"),
        ({"joint.plate_width": 40}, r"joint.plate_width = 40 .* 44.6 to"),
        ({"joint.plate_length": 500}, "joint.plate_length = 500"),
        ({"joint.gusset_height": 8}, "joint.gusset_height = 8"),
        ({"joint.plate_thickness": 0.025}, "not metres"),
        ({"joint.plate_thickness": math.nan}, "joint.plate_thickness = nan"),
        ({"load.tension": 8e7}, "not Pa"),
    ],
)
def test_impossible_shapes_name_key_value_and_range(changes, message):
    with pytest.raises(weldk.InputError, match=message):
        weldk.load_case("T25L4", changes)


@pytest.mark.parametrize("half_length", [0.5, 1, 20])
def test_front_frames_and_nearest_points(half_length):
    front = EllipticalFront(1, half_length, 0.4, (50, 50, 50))
    angle = np.linspace(0.01, 1.56, 30)
    axes = front.axes(angle)
    tangent = (front.point(angle + 1e-6) - front.point(angle - 1e-6)) / 2e-6
    assert tangent == pytest.approx(axes[:, 2] * front.speed(angle)[:, None], abs=1e-7)
    behind = front.point(angle) - 0.9 * front.clearance(angle)[:, None] * axes[:, 0] + 3 * axes[:, 1]
    assert front.nearest(behind) == pytest.approx(angle, abs=1e-6)
    turn = quad(lambda at: (front.curvature(np.array([at])) * front.speed(np.array([at])))[0], 0, math.pi / 2)[0]
    assert turn == pytest.approx(math.pi / 2)
