"""What was read from a user's table, kept so that every result can show it."""

from dataclasses import dataclass

from weldk.core.types import Floats


@dataclass(frozen=True)
class Reading:
    """One quantity of one file. `min` and `max` are in `unit`, as the file has them.

    `input` is what the file is for, such as "history". `factor` turns the file's numbers into `used_as`.
    """

    input: str
    file: str
    role: str
    column: str
    unit: str | None
    rows: int
    min: float | str | None
    max: float | str | None
    factor: float | None = None
    used_as: str | None = None


@dataclass(frozen=True, eq=False)
class Origin:
    """Where a spectrum came from.

    `scale` has multiplied it, and `modulus` has turned it into stress if it was strain. `outline` (point, 2) is a
    history thinned for drawing, as position and stress in MPa. The position is in seconds if `is_timed`, else in
    samples.
    """

    readings: tuple[Reading, ...]
    notes: tuple[str, ...]
    scale: float = 1.0
    modulus: float | None = None
    outline: Floats | None = None
    is_timed: bool = False
