import json
import math
import warnings
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import weldk
from weldk.case.case import joint_of
from weldk.case.mapping import to_mapping
from weldk.case.schema import known_keys
from weldk.study.cases import build_case

EXAMPLES = sorted((Path(__file__).parents[2] / "examples").glob("*.toml"))
STORED = Path(__file__).parents[1] / "data/format1"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932"])
def test_encodings_letter_case_and_full_width_forms(tmp_path, encoding):
    text = 'Name = "試験体Ａ"\r\n[Joint]\r\nPreset = "t25l4"\r\n[CRACK]\r\nHalf-Length　＝　２０\r\nthrough = True\r\n'
    (tmp_path / "case.toml").write_bytes(text.encode(encoding))
    with pytest.warns(UserWarning, match="CP932") if encoding == "cp932" else warnings.catch_warnings(action="error"):
        case = weldk.load_case(tmp_path / "case.toml")
    assert (case.name, case.joint, case.crack) == (
        "試験体Ａ",
        weldk.preset("T25L4").joint,
        weldk.Crack(half_length=20, through=True),
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"weld.toe_raduis": 1}, "did you mean toe_radius"),
        ({"joint.toe_radius": 1}, "did you mean weld.toe_radius"),
        ({"crak.depth": 1}, "did you mean crack"),
        ({"mesh.quality": "fien"}, "did you mean fine"),
        ({"crack.depth": 1}, "crack.half_length is missing"),
        ({"load.tension": "eighty"}, "expected a number"),
        ({"load.tension": True}, "cannot be true or false"),
        ({"format": 2}, "format = 2"),
    ],
)
def test_mistakes_are_named(changes, message):
    with pytest.raises(weldk.InputError, match=message):
        weldk.load_case("T25L4", changes)


def test_given_keys_win_and_the_plate_follows_a_longer_gusset():
    assert weldk.load_case("T9L2").to_dict()["joint"]["plate_length"] == 1200
    assert weldk.load_case("T9L2", {"joint.gusset_length": 2000}).to_dict()["joint"]["plate_length"] == 3200
    assert weldk.load_case("T9L2", {"joint.type": "plate"}).weld is None


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_examples_load_and_their_documents_give_the_same_case(path):
    case = weldk.load_case(path)
    assert build_case(to_mapping(case)) == case
    assert build_case(json.loads(json.dumps(case.to_dict()))).to_dict() == case.to_dict()


VALUES = st.one_of(
    st.floats(), st.floats(0, 60), st.integers(-3, 500), st.booleans(), st.text(max_size=4), st.just([1])
)


@given(st.dictionaries(st.sampled_from(known_keys(weldk.Case)), VALUES, max_size=3))
def test_any_values_give_a_sound_case_or_an_input_error(changes):
    try:
        case = weldk.load_case("T25L4", {"crack.depth": 2, "crack.half_length": 8} | changes)
    except weldk.InputError as error:
        assert str(error)
    else:
        json.dumps(case.to_dict(), allow_nan=False)
        assert math.isfinite(joint_of(case).fronts()[0].clearance(np.array([1.0]))[0])


def test_files_of_format_one_still_open():
    case = weldk.load_case(STORED / "case.toml")
    stored = json.loads((STORED / "result.json").read_text())
    rebuilt = json.loads(json.dumps(build_case(stored["case"]).to_dict()))
    for section, values in stored["case"].items():
        assert rebuilt[section] == (rebuilt[section] | values if isinstance(values, dict) else values)
    assert case.crack.depth == 4
    table = weldk.load_fg_table(STORED / "fg_table.csv")
    assert table.fg(case, 4) == pytest.approx(stored["crack"]["fg_deepest"], rel=1e-7)
