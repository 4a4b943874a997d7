"""Change each number of the formula modules in turn, with Cosmic Ray, and list the changes that no test notices.

It works on a copy of the checkout, and takes about half an hour.
"""

import ast
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from cosmic_ray.work_db import use_db
from cosmic_ray.work_item import WorkerOutcome, WorkResult

ROOT, TOOLS = Path(__file__).parents[1], Path(sys.executable).parent
# Each module whole, or else those of its definitions that hold published numbers.
MODULES = {
    "core/units.py": None,
    "fatigue/handbook.py": None,
    "kextract/stress_rules.py": None,
    "fatigue/classes.py": ["REFERENCE_CYCLES", "CLASS_SLOPE", "JSSC_CLASSES"],
    "fatigue/law.py": ["LAWS"],
    "fatigue/closure.py": None,
    "fatigue/codes.py": None,
    "fatigue/fracture.py": [
        *("LEAST_TOUGHNESS", "LARGEST_CHI", "toughness_by_charpy", "Strength"),
        *("surface_reference_stress", "through_reference_stress", "plasticity_correction"),
    ],
    "cracks/surface/surface_state.py": ["INITIATION_DEPTH", "COALESCING_RATIO"],
    "geometry/weld.py": ["FLANK_LENGTH", "BULGE"],
    "joints/gusset/presets.py": None,
    "tubular/formulas.py": None,
    "tubular/curves.py": ["Curve", "_rodabaugh", "CURVES", "LEAST_SCF", "LARGE_FROM", "plasticity_factor"],
    "tubular/toes.py": ["ecsc_distances"],
    "tubular/seams.py": ["dihedral_legs"],
    "lowcycle/cumulative.py": ["CRACKING_RANGES"],
}
PINNING = "tests/fatigue/test_published_constants.py"
TESTS = f"{Path(sys.executable).as_posix()} -m pytest -xq --noconftest -p no:cacheprovider {PINNING}"
SETTINGS = f"""
[cosmic-ray]
module-path = {json.dumps([f"src/weldk/{name}" for name in MODULES])}
timeout = 60
test-command = "{TESTS}"
distributor.name = "local"
"""


def is_wanted(mutation) -> bool:
    names = MODULES[mutation.module_path.relative_to("src/weldk").as_posix()]
    if mutation.operator_name != "core/NumberReplacer" or names is None:
        return mutation.operator_name == "core/NumberReplacer"
    definitions = ast.parse((ROOT / mutation.module_path).read_text(encoding="utf-8")).body
    holder = next(node for node in definitions if mutation.start_pos[0] <= node.end_lineno)
    return (getattr(holder, "name", None) or re.match(r"\(?(\w+)", ast.unparse(holder))[1]) in names


def main() -> None:
    with TemporaryDirectory() as name:
        copy = Path(name)
        for folder in ("src", "tests"):
            shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
        (copy / "settings.toml").write_text(SETTINGS)
        environment = os.environ | {"PYTHONPATH": str(copy / "src"), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}

        def run(tool: str, *arguments: str) -> str:
            return subprocess.check_output([TOOLS / tool, *arguments], cwd=copy, env=environment, text=True)

        run("cosmic-ray", "baseline", "settings.toml")
        run("cosmic-ray", "init", "settings.toml", "session")
        with use_db(copy / "session") as session:
            others = [item.job_id for item in session.work_items if not is_wanted(item.mutations[0])]
            session.set_multiple_results(others, WorkResult(worker_outcome=WorkerOutcome.SKIPPED))
        run("cosmic-ray", "exec", "settings.toml", "session")
        results = [json.loads(line)[1] for line in run("cosmic-ray", "dump", "session").splitlines()]
    tried = [result for result in results if result["worker_outcome"] == "normal"]
    survivors = [result["diff"].splitlines() for result in tried if result["test_outcome"] == "survived"]
    for diff in survivors:
        print(*(line for line in diff if line.startswith("+")))
    print(f"{len(tried) - len(survivors)} of {len(tried)} changes were noticed")


if __name__ == "__main__":
    main()
