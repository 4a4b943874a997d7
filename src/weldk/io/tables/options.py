"""What the user can say to settle a table that is open to doubt."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from weldk.core.errors import require_choice, require_range
from weldk.io.tables.text import plain


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """`columns` (names, or numbers from 1) and `units` are keyed by role, as "stress".

    "profile.stress" or "day2.csv.stress" applies to one input or one file alone. `origins` are keyed by input.
    """

    columns: Mapping[str, str | int] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    table: str | int | None = None
    decimal: str | None = None
    encoding: str | None = None
    rate: float | None = None
    dropouts: str | None = None
    origins: Mapping[str, float] = field(default_factory=dict)
    thickness: float | None = None
    stress_ratio: float | None = None
    runout_at: float | None = None

    def __post_init__(self) -> None:
        if self.decimal is not None:
            require_choice("decimal", self.decimal, (".", ","))
        if self.dropouts is not None:
            require_choice("dropouts", self.dropouts, ("skip", "keep"))
        for key, value, low, high, unit in (
            ("rate", self.rate, 1e-6, 1e7, "Hz"),
            ("thickness", self.thickness, 0.5, 1e4, "mm"),
            ("stress-ratio", self.stress_ratio, -100, 0.999, ""),
            ("runout-at", self.runout_at, 1, 1e13, ""),
        ):
            if value is not None:
                require_range(key, value, low, high, unit)


@dataclass(frozen=True)
class Given:
    """One --column or --unit."""

    value: str
    names_the_file: bool


def given_for(options: Mapping[str, str | int], kind: str, path: Path, roles: Collection[str]) -> dict[str, Given]:
    """By role, the options that apply to this file. One that names the file wins."""
    found = {}
    prefixes = ["", kind, plain(path.stem).lower(), plain(path.name).lower()]
    for wanted in prefixes:
        for key, value in options.items():
            prefix, _, role = plain(key).lower().rpartition(".")
            if prefix == wanted and role in roles:
                found[role] = Given(plain(str(value)), bool(prefix))
    return found
