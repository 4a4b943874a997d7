"""Times as ratios to the first release, taken in turn in one run: cracks, commands, a sweep and the first run."""

import argparse
import csv
import os
import subprocess
import sys
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory

from _shared import CRACK_FLAGS, FIRST_RELEASE, WELDK, machine, medians_in_turn, release, run, seconds

import weldk

# Either release runs this. It solves the uncracked joint first, and then answers with the time of the crack.
CRACKS = """
import sys, time, dataclasses, weldk
from weldk.validation.stress_and_k.envelope import draw_cases
drawn = list(draw_cases(20))
for line in sys.stdin:
    name, *sizes = line.split()
    if sizes:
        crack = weldk.Crack(depth=float(sizes[0]), half_length=float(sizes[1]), sides=int(sizes[2]))
    case = weldk.preset(name, crack=crack) if sizes else drawn[int(name)]
    weldk.run(dataclasses.replace(case, crack=None), notch=False)
    started = time.perf_counter()
    weldk.run(case)
    print(time.perf_counter() - started, flush=True)
"""
STUDY = """
[joint]
preset = "T25L4"
[sweep]
outputs = ["k"]
"crack.depth" = [1, 2, 3, 4, 5, 6, 7, 8]
"crack.half_length" = [9, 12, 15, 18, 21]
"""


def cracks(old):
    with (Path(weldk.__file__).parent / "validation/data/published_k.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    published = [
        f"{row['joint']} {row['depth_mm']} {row['half_length_mm']} {sides}" for row in rows for sides in (1, 2)
    ]
    path_of_old = old[2].partition("from weldk")[0]
    children = [
        subprocess.Popen(
            [sys.executable, "-c", start + CRACKS], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )
        for start in (path_of_old, "")
    ]

    def gain(line):
        times = []
        for child in children:
            print(line, file=child.stdin, flush=True)
            times.append(float(child.stdout.readline()))
        return times[0] / times[1]

    gain("T9L2 1 2 2")
    gains = {"published": [gain(line) for line in published], "drawn": [gain(number) for number in range(20)]}
    for name, values in (gains | {"all": gains["published"] + gains["drawn"]}).items():
        print(f"One more crack, {name}: {geometric_mean(values):.2f} ×, from {min(values):.2f} to {max(values):.2f}")
    for child in children:
        child.communicate()


def compare(name, old, arguments, repeats):
    def work(command):
        with TemporaryDirectory() as folder:
            (Path(folder) / "study.toml").write_text(STUDY)
            subprocess.run([*command, *arguments], cwd=folder, check=True, capture_output=True)

    before, now = medians_in_turn([lambda: work(old), lambda: work(WELDK)], repeats)
    print(f"{name}: {before:.1f} s, now {now:.1f} s, {before / now:.2f} ×", flush=True)


def first_run(old):
    times = []
    for command in (old, WELDK):
        with TemporaryDirectory() as empty:
            os.environ["NUMBA_CACHE_DIR"] = empty
            times.append(seconds(lambda command=command: run([*command, "run", "T25L4", *CRACK_FLAGS])))
    del os.environ["NUMBA_CACHE_DIR"]
    print(f"The first run after installing: {times[0]:.1f} s, now {times[1]:.1f} s, {times[0] / times[1]:.2f} ×")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args().repeats
    print(machine())
    run([*WELDK, "run", "T25L4", *CRACK_FLAGS])
    with release(FIRST_RELEASE) as old:
        cracks(old)
        compare("life by the 3D K", old, ["life", "T25L4", "--set", "growth.method=fem"], repeats)
        compare("run --out", old, ["run", "T25L4", *CRACK_FLAGS, "--out", "out"], repeats)
        compare("A sweep of 40 cracks", old, ["sweep", "study.toml", "--out", "out"], repeats)
        first_run(old)


if __name__ == "__main__":
    main()
