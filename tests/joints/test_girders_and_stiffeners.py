"""Girders, real welds, stiffeners and models with no symmetry. `weldk validate` holds their published values."""

import math
from pathlib import Path

import numpy as np
import pytest

import weldk
from weldk.analysis.cautions import load_warnings
from weldk.analysis.model import cracked_model, solved
from weldk.case.case import joint_of
from weldk.case.loading import stresses_of
from weldk.cracks.through.through_state import ThroughState
from weldk.growth.history import GrowthLimits
from weldk.growth.integration import grow
from weldk.growth.limits import net_section_stress
from weldk.solve.assembly import assemble
from weldk.solve.space import element_nodes, is_curved
from weldk.solve.static import nodal_forces, supports
from weldk.validation.published import rows
from weldk.validation.stress_and_k import envelope, no_symmetry

SMALL_GIRDER = {"joint.plate_width": 400, "joint.gusset_length": 100, "girder.flange_width": 120}
SMALL_GIRDER |= {"girder.flange_thickness": 12, "girder.gusset_offset": 80}
STIFFENER = {"joint.type": "stiffener", "joint.stiffener_thickness": 9, "joint.stiffener_height": 50}
CRACK = {"crack.depth": 2, "crack.half_length": 4}


def case(*changes):
    return weldk.load_case("T9L2", {"mesh.quality": "draft"} | {k: v for part in changes for k, v in part.items()})


def flags(*changes):
    return [word for part in changes for key, value in part.items() for word in ("--set", f"{key}={value}")]


@pytest.mark.parametrize(
    ("changes", "width", "length"),
    [
        ({}, False, False),
        ({"load.tension": 80, "load.transverse": 20}, False, False),
        ({"crack.offset": 1}, True, False),
        ({"load.tension": 80, "load.in_plane_bending": 20}, True, False),
        (SMALL_GIRDER, True, False),
        ({"crack.ends": 1}, False, True),
        ({"load.tension": 80, "load.shear": 20}, True, True),
    ],
)
def test_a_symmetry_is_given_up_only_when_the_case_needs_it(changes, width, length):
    model = cracked_model(case(CRACK, changes))
    assert (model.joint.lacks_y_symmetry(model.loads), model.joint.lacks_x_symmetry(model.loads)) == (width, length)


def test_an_off_centre_crack_has_the_plane_solution():
    assert [check.passed for check in no_symmetry.off_centre(rows("off_centre_strip")[2])] == [True, True]


@pytest.mark.parametrize("changes", [{"load.in_plane_bending": 30}, SMALL_GIRDER])
def test_the_loads_balance_so_that_the_single_supports_carry_nothing(changes):
    plate = {"joint.type": "plate", "load.tension": 50, "load.shear": 20, "load.transverse": 10, "load.bending": 5}
    loaded = case(plate, changes)
    model, stresses = cracked_model(loaded), stresses_of(loaded.load)
    field = solved(model).field(stresses)
    mesh, forces = field.mesh, nodal_forces(field.mesh, stresses)
    reactions = assemble(mesh.points, element_nodes(mesh), is_curved(mesh)) @ field.displacement - forces
    # The solver's own limit on the residual.
    assert np.abs(reactions[supports(mesh)]).max() < 1e-4 * np.abs(forces).sum()


def test_k_runs_along_the_whole_front_and_mirrors_with_the_crack(command):
    plus, minus = (
        command("run", "T9L2", "--quality", "draft", *flags(CRACK, {"crack.offset": offset}), "--json").json
        for offset in (4, -4)
    )
    front, mirrored = ([point["k1"] for point in found["crack"]["front"]] for found in (plus, minus))
    assert [point["angle_deg"] for point in plus["crack"]["front"]] == list(range(0, 181, 5))
    assert front == pytest.approx(mirrored[::-1], rel=0.03)  # two draft meshes
    assert plus["crack"]["k_integral"]["surface"] == front[-1] > 1.1 * front[0]  # the +y end has left the toe
    assert plus["crack"]["k_jssc"] is None and "no-jssc" in plus["warning_codes"]


def test_each_end_grows_by_its_own_k():
    class Uneven:
        def at(self, size):
            return 2.0, 1.0

    limits = GrowthLimits(
        start=ThroughState(10, 10), penetration_depth=5, stops={"end": lambda size: size.half_length - 19}
    )
    path = grow(Uneven(), lambda k, *closure: 1e-3 * k**3, limits)
    # 8 and 1 µm in a cycle, so the ends move by 16 and 2 mm in 2000 cycles.
    assert (path.life, path.sizes[-1].offset) == pytest.approx((2000, 7), rel=1e-5)


def test_a_through_crack_in_a_web_runs_to_the_flange(command, tmp_path):
    through = {"joint.type": "plate", "crack.through": "true", "crack.half_length": 40, "growth.method": "fem"}
    arguments = "--quality", "draft", *flags(SMALL_GIRDER, through), "--json", "--out", "out", "--lang", "ja"
    found = command("life", "T9L2", *arguments).json
    last = found["history"][-1]
    assert found["stopped_by"] == "flange" and last["offset_mm"] > 0
    assert last["half_length_mm"] == pytest.approx(0.95 * (80 - last["offset_mm"]))
    assert "フランジ" in (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert "no-figure" not in found["warning_codes"]


def test_net_section_stress_of_a_strip_and_a_girder():
    strip = joint_of(case({"joint.type": "plate"}))
    assert net_section_stress(strip, {"tension": 100}, ThroughState(10, 25)) == pytest.approx(125)
    sheared = net_section_stress(strip, {"tension": 100, "shear": 40}, ThroughState(10, 25))
    assert sheared == pytest.approx(1.25 * math.hypot(100, 40 * math.sqrt(3)))
    # With next to no crack, the outer fibre is 212 mm from the neutral axis and the gusset 120 mm.
    assert net_section_stress(joint_of(case(SMALL_GIRDER)), {"tension": 120}, ThroughState(10, 1e-7)) == pytest.approx(
        212
    )


def test_the_root_is_reported_and_fusing_it_is_the_same_as_full_penetration():
    unfused, fused = weldk.run(case(CRACK), fused=True), weldk.run(case(CRACK, {"weld.penetration": 4.5}))
    assert 0.5 < unfused.root.pressed_share <= 1 and fused.root is None
    assert vars(unfused.root.k_fused) == pytest.approx(vars(fused.crack.k_integral))


def test_grinding_the_toe_and_cutting_the_ends_back_lower_the_stress():
    def stress(changes):
        return weldk.run(case(changes), notch=False).stress

    assert stress({"weld.toe_radius": 4, "weld.groove_depth": 0.5}).peak < 0.75 * stress({}).peak
    low = {"joint.gusset_height": 50}
    assert stress(low | {"joint.gusset_end_angle": 30}).thickness_average < 0.98 * stress(low).thickness_average


def test_a_groove_does_not_hide_the_hot_spot_stress():
    # Its outer edge lies 0.4 t from the toe, where the surface has next to no stress.
    ground = {"weld.toe_radius": 5, "weld.groove_depth": 1.5}
    assert weldk.run(case(ground), notch=False).stress.hot_spot > weldk.run(case(), notch=False).stress.hot_spot


def test_a_table_of_cases_keeps_the_meaning_of_keys_without_a_section(saved):
    saved("name,depth,yield_stress,max_stress\nfirst,2,355,150\n", name="cases.csv")
    with pytest.warns(UserWarning, match="fracture.max_stress"):
        study = weldk.load_study(saved('[joint]\npreset = "T9L2"\n[sweep]\ntable = "cases.csv"\n', name="study.toml"))
    assert list(study.cases[0]) == ["name", "crack.depth", "growth.yield_stress", "growth.max_stress"]


def test_a_stiffener_works_in_every_command(command, in_this_process, tmp_path):
    settings = flags(STIFFENER, {"mesh.quality": "draft"})
    ran = command("run", "T9L2", *settings, *flags(CRACK), "--json", "--out", "run").json
    assert ran["case"]["crack"]["ends"] == 1 and "no-figure" not in ran["warning_codes"]
    assert (tmp_path / "run/model.inp").stat().st_size and 1 < ran["stress"]["toe"] < 3
    averaged = weldk.run(case(STIFFENER), notch=False).profiles.averaged
    assert np.trapezoid(averaged.stress, averaged.distance) == pytest.approx(125, rel=0.02)  # equilibrium, in a draft
    solved_life = command("life", "T9L2", *settings, "--json").json["cycles"]
    assert command("table", "T9L2", *settings, "--out", "table", "--no-figures").status == 0
    for table in ("table/fg_table.csv", "table/fg_table.xlsx"):
        from_table = command("life", "T9L2", *settings, "--fg-table", table, "--json").json["cycles"]
        assert from_table == pytest.approx(solved_life, rel=0.01)  # twenty sizes to a decade
        assert command("life", "T9L2", "--fg-table", table).status == 2  # it is no table of gussets
    (tmp_path / "study.toml").write_text('[joint]\npreset = "T9L2"\n[sweep]\n"weld.penetration" = [0, 5]\n')
    swept = command("sweep", "study.toml", *settings, "--out", "sweep", "--no-figures", "--json").json
    assert [row["weld.penetration_mm"] for row in swept["rows"]] == [0, 5] and swept["computed"] == 2
    assert swept["rows"][1]["stress_toe"] != swept["rows"][0]["stress_toe"]


def test_a_table_without_a_groove_does_not_serve_a_ground_toe(in_this_process):
    table = weldk.fg_table([case()])
    with pytest.raises(weldk.InputError):
        weldk.life(case({"weld.groove_depth": 0.1}), fg=table)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (SMALL_GIRDER | {"girder.gusset_offset": 300}, "girder.gusset_offset = 300 is outside the allowed range"),
        (SMALL_GIRDER | {"load.tension": 80, "load.in_plane_bending": 5}, "finds its own bending"),
        (SMALL_GIRDER | STIFFENER | {"joint.stiffener_height": 100}, "girder.flange_width = 120 is outside"),
        ({"weld.groove_depth": 0.5}, "allowed range 0 to 0.21 mm"),
        ({"joint.gusset_end_angle": 20}, "must not meet"),
        (CRACK | {"crack.offset": 123}, "crack.half_length = 4 is outside"),
        ({"joint.type": "stiffener"}, "joint.stiffener_thickness is missing"),
        ({"material.yield_stress": 355, "material.tensile_strength": 300}, "above the yield stress"),
        ({"material.yield_stress": 355, "growth.yield_stress": 390, "growth.max_stress": 100}, "differ"),
    ],
)
def test_an_impossible_shape_is_refused_with_its_range(changes, words):
    with pytest.raises(weldk.InputError, match=words):
        case(changes)


def test_a_very_slender_plate_in_bending_is_warned_of():
    slender, usual = list(envelope.draw_cases(233, in_bridge=True))[-1], case({"load.bending": 40})  # K was 3.3 % high
    found = [[note.code for note in load_warnings(joint_of(one), one.load)] for one in (slender, usual)]
    assert found == [["slender-in-bending"], []]


def test_the_examples_are_sound():
    for path in (Path(__file__).parents[2] / "examples").glob("*.toml"):
        assert weldk.load_case(path).to_dict()["format"] == 1
