"""Throughput, growth with the number of cases, and the cost of repeating a finished sweep.

Each figure is for the whole `weldk sweep` process, with a different joint in every case.
It takes about ten minutes, or four with --throughput-only.
"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import psutil  # comes with Dask
from _shared import WELDK, machine

STUDY = """
[joint]
preset = "T25L4"
[crack]
depth = 4
half_length = 18.2
[sweep]
samples = {}
"joint.gusset_length" = {{ distribution = "uniform", min = 300, max = 500 }}
"""


def _resident(process):
    try:
        return sum(member.memory_info().rss for member in (process, *process.children(recursive=True)))
    except psutil.NoSuchProcess:
        return 0


def sweep(folder, cases, workers, *flags):
    """Seconds, and the peak of the memory of all its processes together in MB."""
    study, out = folder / "study.toml", folder / f"{cases}-{workers}"
    study.write_text(STUDY.format(cases))
    command = [*WELDK, "sweep", str(study), "--out", str(out), "--workers", str(workers), *flags]
    started, peak = perf_counter(), 0
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while True:
        try:
            status = process.wait(0.25)
            break
        except psutil.TimeoutExpired:
            peak = max(peak, _resident(process))
    if status:
        sys.exit(f"the sweep failed with status {status}")
    return perf_counter() - started, peak / 2**20


def main():
    print(machine())
    with TemporaryDirectory() as name:
        folder = Path(name)
        one, two = (sweep(folder, 60, workers, "--no-figures")[0] for workers in (1, 2))
        print(f"60 cases: one worker {one:.0f} s, two {two:.0f} s, {one / two:.2f} × the throughput")
        if sys.argv[1:] == ["--throughput-only"]:
            return
        for cases in (20, 200):
            first, memory = sweep(folder, cases, 2, "--no-figures")
            print(f"{cases} cases: {first / cases:.2f} s a case, {memory:.0f} MB at the peak")
        for label, flags in (("without figures", ["--no-figures"]), ("drawing every plot and the report", [])):
            again, _ = sweep(folder, 200, 2, *flags)
            print(f"Repeated, {label}: {again:.1f} s, {again / first:.1%} of the first time")


if __name__ == "__main__":
    main()
