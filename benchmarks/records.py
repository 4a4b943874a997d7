"""A logger's file of ten million rows with timestamps, against a plain one read by the first release."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from _shared import WELDK, first_release, machine, medians_in_turn, peak_megabytes, run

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
    with TemporaryDirectory() as folder, first_release() as released:
        plain, logged = Path(folder) / "plain.csv", Path(folder) / "logged.dat"
        write(plain, logged)
        commands = {
            "first release, plain": [*released, "life", "T25L4", "--history", plain],
            "plain": [*WELDK, "life", "T25L4", "--history", plain],
            f"TOA5 with timestamps, {logged.stat().st_size / 2**20:.0f} MB": [
                *WELDK,
                "life",
                "T25L4",
                "--history",
                logged,
            ],
        }
        times = medians_in_turn([lambda command=command: run(command) for command in commands.values()], 3)
        for name, taken in zip(commands, times, strict=True):
            print(f"{name}: {taken:.1f} s, {taken / times[0]:.2f} of the first")
        print(f"Peak memory with timestamps: {peak_megabytes(list(commands.values())[-1]):.0f} MB")


if __name__ == "__main__":
    main()
