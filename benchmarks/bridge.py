"""A girder against its specimen, and the sampling of a risk against the solves that it shares."""

import sys
from dataclasses import replace
from pathlib import Path

from _shared import machine, medians_in_turn, peak_megabytes, seconds

import weldk
from weldk.assessment.monte_carlo import monte_carlo_lives, sampled_lives
from weldk.core.types import silent
from weldk.growth.problem import prepared
from weldk.validation.lives.assessment import EXAMPLE
from weldk.validation.stress_and_k.girder import in_girder

SPECIMEN = weldk.preset("T9L4", crack=weldk.Crack(depth=2, half_length=6))
ONE_GUSSET = replace(SPECIMEN, joint=replace(SPECIMEN.joint, gusset_sides=1))


def afresh(case):
    return lambda: weldk.run(case, workspace=weldk.Workspace())


def sampling(name, case):
    with weldk.Workspace():
        kept = []
        solving = seconds(lambda: kept.extend(prepared(case, None, silent)) or monte_carlo_lives(kept[0]))
        taken = seconds(lambda: sampled_lives(monte_carlo_lives(kept[0])))
    print(f"{name}: {case.risk.samples:,} samples in {taken:.2f} s, {taken / solving:.3f} of the solves' time")


def main():
    print(machine())
    afresh(SPECIMEN)()
    for name, case in (("two gussets", SPECIMEN), ("one gusset", ONE_GUSSET)):
        specimen, girder = medians_in_turn([afresh(case), afresh(in_girder(case))], 3)
        memory = peak_megabytes([sys.executable, __file__, name])
        print(f"The girder with {name}: {girder:.1f} s, {girder / specimen:.1f} × the specimen's, {memory:.0f} MB")
    sampling("The worked example", EXAMPLE)
    sampling("The tutorial", weldk.load_case(Path(__file__).parents[1] / "examples/found_crack.toml"))


if __name__ == "__main__":
    afresh(in_girder(ONE_GUSSET if sys.argv[1] == "one gusset" else SPECIMEN))() if sys.argv[1:] else main()
