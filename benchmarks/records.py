"""A logger's file of ten million rows, plain and with timestamps, against release 0.2."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from _shared import SECOND_RELEASE, WELDK, machine, medians_in_turn, peak_megabytes, release, run

ROWS, PIECE = 10_000_000, 500_000
TOA5 = '"TOA5","Site","CR6"\n"TIMESTAMP","RECORD","SG1","BattV"\n"TS","RN","microstrain","Volts"\n"","","Smp","Smp"\n'


def write(plain: Path, logged: Path) -> None:
    """The same noise at 100 Hz in both. Two samples in three are reversals, which is rainflow's worst case."""
    stress = np.random.default_rng(0).normal(0, 15, ROWS).round(2)
    with plain.open("w") as simple, logged.open("w") as logger:
        simple.write("time [s],stress [MPa]\n")
        logger.write(TOA5)
        for first in range(0, ROWS, PIECE):
            numbers = np.arange(first, first + PIECE)
            stamps = np.datetime_as_string(np.datetime64("2024-03-01T10:00") + numbers * np.timedelta64(10, "ms"))
            for number, stamp, value in zip(numbers.tolist(), stamps.tolist(), stress[numbers].tolist(), strict=True):
                simple.write(f"{number / 100:.2f},{value:.2f}\n")
                logger.write(f'"{stamp[:10]} {stamp[11:].rstrip("0").rstrip(".")}",{number},{5 * value:.2f},12.6\n')


def main():
    print(machine())
    with TemporaryDirectory() as folder, release(SECOND_RELEASE) as released:
        plain, logged = Path(folder) / "plain.csv", Path(folder) / "logged.dat"
        write(plain, logged)
        for name, path in (("Plain", plain), ("TOA5 with timestamps", logged)):
            commands = [[*program, "life", "T25L4", "--history", path] for program in (WELDK, released)]
            now, before = medians_in_turn([lambda command=command: run(command) for command in commands], 3)
            memory, earlier_memory = map(peak_megabytes, commands)
            print(f"{name}, {path.stat().st_size / 2**20:.0f} MB:")
            print(f"  {now:.1f} s, {now / before:.2f} of the release's")
            print(f"  {memory:.0f} MB at the peak, {memory / earlier_memory:.2f} of the release's")


if __name__ == "__main__":
    main()
