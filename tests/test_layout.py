"""What keeps the packages apart."""

import ast
from pathlib import Path
from typing import ClassVar

import numpy as np
import pytest

import weldk
from weldk.core.messages import say
from weldk.joints.cracked_joint import FAMILIES
from weldk.joints.plate.plate import Plate

SOURCE = Path(weldk.__file__).parent
MODULES = {path.relative_to(SOURCE).as_posix(): ast.parse(path.read_bytes()) for path in SOURCE.rglob("*.py")}
FOREIGN = ("self", "super()", "os", "SpecCluster")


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
            reads += [f"{module}: {name}" for name in names if is_private(name) and name not in own]
    assert reads == []


@pytest.mark.parametrize("stage", ["geometry", "mesh", "solve", "kextract"])
def test_the_stages_know_no_family(stage):
    for module, tree in MODULES.items():
        if module.startswith(stage):
            read = {node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)}
            assert not {name for name in read if name.startswith(("gusset_", "chord_", "brace_"))}, module
            tested = [ast.unparse(node) for node in ast.walk(tree) if isinstance(node, ast.Call)]
            assert not [call for call in tested if call.startswith("isinstance") and "Front" in call], module


class Strip(Plate):
    """A family with limits and a load of its own: its tension rises by half towards the edge."""

    assumptions: ClassVar = (say("The stress rises towards the edge."),)

    @classmethod
    def check_dimensions(cls, joint):
        if joint.plate_width > 100:
            raise weldk.InputError("a strip is at most 100 mm wide")

    def tractions(self, load):
        return {"end": lambda points: np.outer(1 + points[:, 1] / self.width, [1, 0, 0])}


def test_a_new_family_needs_only_its_class_and_one_line(monkeypatch, command, tmp_path):
    monkeypatch.setitem(FAMILIES, "strip", Strip)
    text = '[joint]\ntype = "{}"\nplate_thickness = 10\nplate_width = 100\n[crack]\ndepth = 2\nhalf_length = 3\n'
    k = {}
    for family in ("plate", "strip"):
        (tmp_path / "case.toml").write_text(text.format(family) + '[mesh]\nquality = "draft"\n')
        k[family] = command("run", "case.toml", "--json").json["crack"]["k_integral"]["deepest"]
    # Six widths from the end, only the mean of the traction is left (Saint-Venant).
    assert k["strip"] == pytest.approx(1.25 * k["plate"], rel=1e-3)
    assert command("run", "case.toml", "--out", "out").status == 0
    assert "rises towards the edge" in (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert "No other method" in command("life", "case.toml").err  # until a source of K is declared to accept it
    assert "at most 100 mm" in command("run", "case.toml", "--set", "joint.plate_width=200").err
