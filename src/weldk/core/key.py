"""All that is known of one key of a case. The parser, the page, the reports, the manual and the store read it here."""

from collections.abc import Collection
from dataclasses import MISSING, dataclass, field
from enum import IntEnum
from typing import Any

from weldk.core.errors import require_choice, require_range

_COLUMN_SUFFIXES = {"mm": "_mm", "MPa": "_mpa", "MPa√m": "_mpa_sqrt_m", "°": "_deg", "°C": "_deg_c"}
UNITS_BY_SUFFIX = {suffix: unit for unit, suffix in _COLUMN_SUFFIXES.items()}


class Affects(IntEnum):
    """The first result that a key can change. It is taken to change all later ones too."""

    STRESS = 0
    FG = 1  # at the case's own crack
    K = 2
    LIFE = 3
    RISK = 4


@dataclass(frozen=True, kw_only=True)
class Key:
    """Written with `key`, which says what each part means. Its section fills in `name`, `default` and `hint`."""

    label: str
    unit: str = ""
    symbol: str = ""
    help: str = ""
    range: tuple[float, float] | None = None
    why: str = ""
    choices: Collection[Any] = ()
    otherwise: str = ""
    affects: Affects | None = None
    absent_means: Any = field(default_factory=lambda: MISSING)
    is_basic: bool = False
    has_unit_in_column: bool = True
    see: str = ""
    name: str = ""
    default: Any = field(default_factory=lambda: MISSING)
    hint: Any = float

    @property
    def column(self) -> str:
        """Its heading in a CSV file."""
        return self.name + (_COLUMN_SUFFIXES.get(self.unit, "") if self.has_unit_in_column else "")

    def check(self, value: Any) -> None:
        if value is None and self.default is None:
            return
        if self.choices:
            require_choice(self.name, value, self.choices)
        if self.range is not None:
            require_range(self.name, value, *self.range, self.unit, self.why)


def key(
    label: str,
    unit: str = "",
    symbol: str = "",
    *,
    default: Any = MISSING,
    help: str = "",
    range: tuple[float, float] | None = None,
    why: str = "",
    choices: Collection[Any] = (),
    otherwise: str = "",
    affects: Affects | None = None,
    absent_means: Any = MISSING,
    is_basic: bool = False,
    has_unit_in_column: bool = True,
    see: str = "",
) -> Any:
    """A field of a `Section`. With no `default` it is required.

    range, why, choices  are checked before the section's own `_check`, which holds the limits that depend on other keys
    otherwise            says in words what holds if the key is left out, where its default is None
    affects              is by default that of its section
    absent_means         is the value that releases without this key behaved as, or a function of the section that gives
                         it. Only at that value is the key left out of a result's name in the store, so that their
                         results are still found. Never change it, even if the default changes
    is_basic             keeps it in view on the page
    see                  is the page of the manual that says more
    """
    described = {name: value for name, value in locals().items() if name != "default"}
    return field(default=default, metadata={"key": Key(**described)})
