"""One definition of each key, from which the parser, the starter files, the manual and the store all come."""

import runpy
import tomllib
from dataclasses import dataclass, replace

import pytest
import released

import weldk
from weldk.case.parse import parse_case
from weldk.case.schema import schema_of
from weldk.core.key import Affects, key
from weldk.core.section import Section
from weldk.study.store import Store

RESULT = {"values": {"cycles": 1.0, "jssc_class": None}, "warnings": []}


@dataclass(frozen=True, kw_only=True)
class Coating(Section, name="coating", affects=Affects.LIFE):
    thickness: float = key("Thickness", "mm", default=0.1, range=(0, 1))
    file: str = key("File", default="")


@dataclass(frozen=True, kw_only=True)
class CoatedCase(weldk.Case):
    coating: Coating | None = None


def test_the_manual_has_the_present_keys():
    script = runpy.run_path(released.ROOT / "scripts/keys.py")
    assert script["PAGE"].read_text(encoding="utf-8") == script["page"](), "run make messages"


@pytest.mark.parametrize("language", ["en", "ja"])
@pytest.mark.parametrize("kind", ["gusset", "tubular", "lowcycle"])
def test_a_starter_file_is_a_case(command, tmp_path, kind, language):
    assert command("init", "--kind", kind, "--lang", language).status == 0
    text = (tmp_path / "case.toml").read_text(encoding="utf-8")
    assert text.isascii() == (language == "en") or "σ" in text
    assert weldk.load_case(tmp_path / "case.toml").to_dict()["format"] == tomllib.loads(text)["format"]


def test_a_new_section_is_parsed_and_checked_by_its_keys_alone():
    plate = {"joint": {"type": "PLATE", "plate_thickness": 10, "plate_width": 200}}
    case = parse_case(CoatedCase, plate | {"coating": {"file": "Zinc.CSV"}})
    assert (case.joint.type, case.coating.file) == ("plate", "Zinc.CSV")
    assert schema_of(CoatedCase)["coating.thickness"].column == "coating.thickness_mm"
    with pytest.raises(weldk.InputError, match=r"coating.thickness = 2 is outside the allowed range 0 to 1 mm"):
        parse_case(CoatedCase, plate | {"coating": {"thickness": 2}})


def test_a_new_section_names_the_results_that_it_affects_and_no_others(tmp_path):
    store, specimen = Store(tmp_path), weldk.preset("T25L4")
    for output in ("stress", "life"):
        store.put(output, specimen, RESULT)
    bare = CoatedCase(name=specimen.name, joint=specimen.joint, weld=specimen.weld)
    coated = replace(bare, coating=Coating())
    found = [[bool(store.get(output, case).result) for output in ("stress", "life")] for case in (bare, coated)]
    assert found == [[True, True], [True, False]]


def test_a_changed_default_does_not_find_the_results_of_the_old_one(tmp_path):
    @dataclass(frozen=True, kw_only=True)
    class Revised(weldk.Material):
        poissons_ratio: float = key("Poisson's ratio", default=0.29, absent_means=0.3)

    store, case = Store(tmp_path), weldk.preset("T25L4")
    store.put("stress", case, RESULT)
    assert store.get("stress", replace(case, material=Revised())).result is None
    assert store.get("stress", replace(case, material=Revised(poissons_ratio=0.3))).result is not None
