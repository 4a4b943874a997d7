import ast
import importlib.util
import pickle
import re
from pathlib import Path
from string import Formatter

import pytest

import weldk
from weldk.core.messages import about, caution, code_of, from_document, say, to_document, translate

SPECIFICATION = importlib.util.spec_from_file_location("messages", Path(__file__).parents[2] / "scripts/messages.py")
SCRIPT = importlib.util.module_from_spec(SPECIFICATION)
SPECIFICATION.loader.exec_module(SCRIPT)
CALLS = [
    node
    for path in SCRIPT.PACKAGE.rglob("*.py")
    for node in ast.walk(ast.parse(path.read_bytes()))
    if isinstance(node, ast.Call) and getattr(node.func, "id", "") in SCRIPT.CALLS
]


def places(template):
    return {(name, form, conversion) for _, name, form, conversion in Formatter().parse(template) if name}


@pytest.mark.filterwarnings("ignore")
def test_every_message_has_a_translation_with_the_same_values():
    japanese = SCRIPT.translations()
    assert set(japanese) == set(SCRIPT.identifiers()), "run make messages"
    assert [english for english, text in japanese.items() if not text or places(text) != places(english)] == []


def test_every_message_is_a_template_with_its_values():
    for call in CALLS:
        template = call.args[SCRIPT.CALLS[call.func.id][0] - 1]
        assert not isinstance(template, ast.JoinedStr | ast.BinOp), ast.unparse(call)
        given = {keyword.arg for keyword in call.keywords}
        if isinstance(template, ast.Constant) and None not in given:
            assert given == {name for name, _, _ in places(template.value)}, ast.unparse(call)


def test_every_warning_code_is_in_the_manual():
    codes = {call.args[0].value for call in CALLS if call.func.id == "caution"}
    manual = (SCRIPT.PACKAGE.parents[1] / "docs/warnings.md").read_text(encoding="utf-8")
    assert codes == set(re.findall(r"^\| `([\w-]+)`", manual, re.MULTILINE))


def test_users_text_is_never_translated_or_formatted():
    assert translate("Stress range", "ja") == "Stress range" != translate(say("Stress range"), "ja")
    assert translate(about("Life {0}", say("Stress range")), "ja").startswith("Life {0}")


def test_a_warning_survives_a_store_and_a_process():
    warning = about("a.csv", caution("groups-not-run", "Groups not run: {names}.", names="k"))
    for copy in (from_document(to_document(warning)), pickle.loads(pickle.dumps(warning))):
        assert (copy, code_of(copy)) == ("a.csv: Groups not run: k.", "groups-not-run")
        assert translate(copy, "ja") == translate(warning, "ja") != warning


@pytest.mark.parametrize(
    "arguments",
    [
        ("run", "T25L4", "--set", "weld.toe_radius=90"),
        ("run", "T25L4", "--set", "joint.plate_thicknes=9"),
        ("run", "nothing.toml"),
        ("fg", Path(__file__).parents[1] / "data/field/sn_x1000.csv", "--nominal", "1"),
    ],
)
def test_errors_speak_japanese(command, arguments):
    english, japanese = command(*arguments), command(*arguments, "--lang", "ja")
    assert english.status == japanese.status == 2
    assert not re.search("[ぁ-ん]", english.err) and re.search("[ぁ-ん]", japanese.err)
    assert not re.search(r"\b(the|is|not|of|must)\b", japanese.err)


def test_the_terminal_speaks_japanese_and_json_does_not(command):
    arguments = "validate", "--group", "sn", "--lang", "ja"
    assert "警告" in command(*arguments).out
    document = command(*arguments, "--json").json
    assert document["warning_codes"] == ["groups-not-run"] and document["warnings"][0].startswith("Groups not run")
    assert weldk.validate(["sn"]).warning_codes == ("groups-not-run",)
