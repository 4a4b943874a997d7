"""Free growth and the instant K, as ratios to the first release in one run."""

import argparse
import subprocess
from tempfile import TemporaryDirectory

import numpy as np
from _shared import CASE, CRACK_FLAGS, FIRST_RELEASE, WELDK, machine, medians_in_turn, release, run

import weldk


def life(command, method):
    with TemporaryDirectory() as folder:
        subprocess.run(
            [*command, "life", "T25L4", "--set", f"growth.method={method}"], cwd=folder, check=True, capture_output=True
        )


def a_million_k():
    random = np.random.default_rng(0)
    depth, radius = random.uniform(0.2, 10, 10**6), random.uniform(0.3, 2, 10**6)
    weldk.instant_k(CASE, depth=depth, half_length=3 * depth, toe_radius=radius)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args().repeats
    print(machine())
    run([*WELDK, "run", "T25L4", *CRACK_FLAGS])
    with release(FIRST_RELEASE) as old:
        for name, before, now, turns in (
            ("Free growth ÷ its 3D life", lambda: life(old, "fem"), lambda: life(WELDK, "fem-free"), repeats),
            ("An instant life ÷ its JSSC life", lambda: life(old, "jssc"), lambda: life(WELDK, "instant"), 3 * repeats),
            (
                "A million instant K ÷ its cracked run",
                lambda: run([*old, "run", "T25L4", *CRACK_FLAGS]),
                a_million_k,
                repeats,
            ),
        ):
            theirs, ours = medians_in_turn([before, now], turns)
            print(f"{name}: {ours:.2f} s ÷ {theirs:.2f} s = {ours / theirs:.2f}", flush=True)


if __name__ == "__main__":
    main()
