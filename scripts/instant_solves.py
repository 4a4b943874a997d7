"""Add the solves that the instant K is fitted to, made by a sweep, to training/. Run it again to resume.

    python scripts/instant_solves.py --joints 2000 --cracks 5200   # adds to training/ up to these counts
    python scripts/instant_fit.py                                  # writes the model, and prints its held-out errors
    weldk validate --group instant-k --group instant-lives

Each line of training/ is one solve, with its keys in the order of `KEPT`. If the solver's results move, delete those
files and build/training-store, and start again. Later cracks are chosen where the shipped model is least sure, so fit
again after every thousand or so. Take a new seed in validation/stress_and_k/instant.py once its cases have guided a
change to the model.
"""

import argparse
import itertools
import json
from dataclasses import replace
from pathlib import Path

import numpy as np

import weldk
from weldk.case.case import joint_of
from weldk.case.mapping import to_mapping
from weldk.study.training import drawn_case
from weldk.surrogate.model import scale_of, shape_of, shipped_model

FOLDER = Path(__file__).parents[1] / "training"
# The sweep's output and the seed of each series.
SERIES = {"joints": ("_unit_stress", 1901), "cracks": ("_unit_k", 1902)}
KEPT = {
    "joint": "plate_thickness plate_width gusset_thickness gusset_length gusset_height gusset_sides",
    "weld": "leg_plate leg_gusset toe_radius flank_angle penetration",
    "crack": "depth half_length sides through",
    "load": "tension bending",
}
VALUES = ("depth", "half_length", "tension", "bending", "tension_factors", "bending_factors", "spread")
BATCH = 250
# Even draws seldom reach the range's corners. So each later crack is the one of several that the model doubts most.
EVENLY_DRAWN, CANDIDATES = 1450, 12


def read(series: str) -> list[dict]:
    path = FOLDER / f"{series}.jsonl"
    return [json.loads(line) for line in path.read_text().splitlines()] if path.exists() else []


def short(value):
    if isinstance(value, list):
        return [short(item) for item in value]
    return float(f"{value:.5g}") if isinstance(value, float) else value


def doubt_about(case) -> float:
    estimate = shipped_model().k(shape_of(joint_of(case)))
    return float(np.mean(estimate.errors / scale_of(estimate.values)))


def case_of(series: str, number: int):
    candidates = (drawn_case(SERIES[series][1], number + 10**6 * attempt) for attempt in itertools.count())
    case = next(candidates)
    if series == "cracks" and number >= EVENLY_DRAWN:
        alike = (other for other in candidates if other.crack.through == case.crack.through)
        return max(itertools.islice(alike, CANDIDATES), key=doubt_about)
    # With two cracks, bending doubles the model, and K under it follows that under tension closely.
    if series == "cracks" and case.crack.sides == 2 and number % 2 == 0:
        return replace(case, load=weldk.Load(tension=1))
    return case


def keys_of(series: str, number: int) -> dict:
    mapping = to_mapping(case_of(series, number))
    sections = ("joint", "weld") if series == "joints" else KEPT
    return {f"{section}.{key}": mapping[section][key] for section in sections for key in KEPT[section].split()}


def extend(series: str, count: int, store: Path, **computers) -> None:
    rows = read(series)
    wanted = [number for number, row in enumerate(rows) if "error" in row] + list(range(len(rows), count))
    for numbers in (wanted[first : first + BATCH] for first in range(0, len(wanted), BATCH)):
        cases = [keys_of(series, number) for number in numbers]
        found = weldk.sweep(weldk.Study({}, cases=cases, outputs=[SERIES[series][0]]), store=store, **computers)
        for number, case, row in zip(numbers, cases, found.rows, strict=True):
            values = {name: short(row[name]) for name in VALUES if row.get(name) is not None}
            rows[number : number + 1] = [
                {"format": 1, "case": list(case.values()), **(values or {"error": row["error"]})}
            ]
        scratch = FOLDER / f"{series}.new"
        scratch.write_text("".join(json.dumps(row, separators=(",", ":")) + "\n" for row in rows), newline="\n")
        scratch.replace(FOLDER / f"{series}.jsonl")
        print(f"{series}: {len(rows)} of {count}, {sum('error' in row for row in rows)} failed", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for series in SERIES:
        parser.add_argument(f"--{series}", type=int, default=0, help="how many there should be in all")
    parser.add_argument("--workers", type=int)
    parser.add_argument("--scheduler")
    options = parser.parse_args()
    FOLDER.mkdir(exist_ok=True)
    for series in SERIES:
        store = FOLDER.parent / "build/training-store"
        extend(series, getattr(options, series), store, workers=options.workers, scheduler=options.scheduler)


if __name__ == "__main__":
    main()
