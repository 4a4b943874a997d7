"""The group `envelope` of `weldk validate` over any run of its draws, a line for each."""

import argparse
from itertools import islice

from weldk.core.process import limit_threads
from weldk.validation.stress_and_k.envelope import draw_cases, judge


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=int, nargs="?", default=1)
    parser.add_argument("last", type=int, nargs="?", default=1000)
    parser.add_argument("--in-bridge", action="store_true", help="the draws of the group bridge-envelope")
    options = parser.parse_args()
    with limit_threads(1):  # so that one run of draws can go on each core
        for case in islice(draw_cases(options.last, in_bridge=options.in_bridge), options.first - 1, None):
            verdict = judge(case)
            word = "FAILED" if verdict.failure else "WRONG" if verdict.silently_wrong else "right"
            figures = f"{verdict.change:.4f}", int(verdict.warned), verdict.unknowns, verdict.steps
            print(case.name, word, *figures, verdict.failure or "", flush=True)


if __name__ == "__main__":
    main()
