"""What a program or a stored file can depend on, as plain data. `data/released/surface.json` is commit aacbba6's."""

import dataclasses
import inspect
from pathlib import Path

import typer

import weldk

ROOT = Path(__file__).parents[1]
DRAFT = ["--set", "mesh.quality=draft"]
CRACK = ["--set", "crack.depth=4", "--set", "crack.half_length=9"]
STORED = ROOT / "tests/data/released"
COMMANDS = {
    "run": ["run", "T25L4", *DRAFT, *CRACK, "--tolerance", "0.2"],
    "life": ["life", ROOT / "examples/inspected_crack.toml", *DRAFT],
    "fg": ["fg", ROOT / "tests/data/profile_clean.csv", "--nominal", "100", "--case", "T25L4", *CRACK],
    "sn": ["sn", ROOT / "src/weldk/validation/data/fatigue_tests.csv", "--column", "cycles=n_f"],
    "sweep": ["sweep", STORED / "gusset_study.toml", "--workers", "1"],
    "tubular sweep": ["sweep", STORED / "tubular_study.toml"],
    "table": ["table", "T25L4", *DRAFT, "--workers", "1"],
    "validate": ["validate", "--group", "sn", "--group", "tubular"],
    "tubular": ["tubular", ROOT / "examples/k_joint.toml", *DRAFT, "--fem"],
    "lowcycle": ["lowcycle", ROOT / "examples/buckling_bar.toml", "--set", "history.cycles=2", "--fem"],
}


def parameters(function):
    """Each parameter's name, its kind, and whether it must be given."""
    listed = inspect.signature(function).parameters.values()
    return [[p.name, p.kind.name, p.default is p.empty] for p in listed if not p.name.startswith("_")]


def members(kind):
    own = {part.name for part in dataclasses.fields(kind)} if dataclasses.is_dataclass(kind) else set()
    return sorted(name for name in own | set(dir(kind)) if not name.startswith("_"))


def names():
    found = {}
    for name in weldk.__all__:
        value = getattr(weldk, name)
        if inspect.ismodule(value):
            continue
        if inspect.isclass(value) and issubclass(value, Exception):
            found[name] = {"parameters": [], "members": [base.__name__ for base in value.__mro__[-4:]]}
        else:
            found[name] = {"parameters": parameters(value), "members": members(value) if inspect.isclass(value) else []}
    return found


def flags():
    from weldk.cli.main import app

    commands = typer.main.get_command(app).commands
    return {name: sorted(o for p in c.params for o in p.opts if o.startswith("--")) for name, c in commands.items()}


def key_paths(value, path=""):
    if isinstance(value, dict):
        return {found for key, item in value.items() for found in (f"{path}.{key}", *key_paths(item, f"{path}.{key}"))}
    return {found for item in value for found in key_paths(item, f"{path}[]")} if isinstance(value, list) else set()


def written(folder):
    """The files of a result, each table with its columns."""
    files = (path for path in folder.iterdir() if path.is_file())
    return {p.name: p.read_text("utf-8-sig").splitlines()[0].split(",") if p.suffix == ".csv" else [] for p in files}
