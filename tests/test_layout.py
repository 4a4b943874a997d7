"""What keeps the packages apart."""

import ast
import re
from pathlib import Path

import pytest

import weldk

SOURCE = Path(weldk.__file__).parent
MODULES = {path.relative_to(SOURCE).as_posix(): ast.parse(path.read_bytes()) for path in SOURCE.rglob("*.py")}
FOREIGN = ("self", "super()", "os", "SpecCluster")
# What a public class gives a package below it, which cannot import it.
HOOKS = {"_solid"}


def is_private(name):
    return name.startswith("_") and not name.endswith("__")


def defined_in(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            yield node.name
        elif isinstance(node, ast.Attribute | ast.Name) and isinstance(node.ctx, ast.Store):
            yield getattr(node, "attr", None) or node.id


def test_no_module_reads_an_underscore_name_of_another():
    modules, reads = {Path(name).stem for name in MODULES}, []
    for module, tree in MODULES.items():
        own = set(defined_in(tree)) | modules
        for node in ast.walk(tree):
            if isinstance(node, ast.Attribute) and not ast.unparse(node.value).startswith(FOREIGN):
                names = [node.attr]
            else:
                names = [alias.name for alias in node.names] if isinstance(node, ast.ImportFrom) else []
            reads += [f"{module}: {name}" for name in names if is_private(name) and name not in own | HOOKS]
    assert reads == []


@pytest.mark.parametrize("stage", ["geometry", "mesh", "solve", "kextract"])
def test_the_stages_know_no_family(stage):
    for module, tree in MODULES.items():
        if module.startswith(stage):
            read = {node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)}
            assert not {name for name in read if name.startswith(("gusset_", "chord_", "brace_"))}, module
            tested = [ast.unparse(node) for node in ast.walk(tree) if isinstance(node, ast.Call)]
            assert not [call for call in tested if call.startswith("isinstance") and "Front" in call], module


def test_the_folders_are_small():
    assert {path.name for path in SOURCE.glob("*.py")} == {"__init__.py", "__main__.py"}
    for folder in (path for path in SOURCE.rglob("*") if path.is_dir() and path.name != "__pycache__"):
        assert sum(path.is_file() for path in folder.iterdir()) <= 18, folder


def test_only_their_own_folders_ask_which_crack_model_or_source_of_k_it_is():
    # The corrections describe stored cases, and the validation draws cases, both by the values of their keys.
    allowed = ("cracks/", "growth/sources/", "study/corrections.py", "validation/")
    asking = re.compile(
        r"crack\.through\b(?![ '\"])|if \S*crack\.through|growth\.method(\.starts| ==| !=| in )|\(k, \w+K\)"
    )
    found = [
        f"{module}: {ast.unparse(node.test)}"
        for module, tree in MODULES.items()
        for node in ast.walk(tree)
        if not module.startswith(allowed) and hasattr(node, "test") and asking.search(f"if {ast.unparse(node.test)}")
    ]
    assert found == []
