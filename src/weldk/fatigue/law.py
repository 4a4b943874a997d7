"""Crack growth laws."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from weldk.core.errors import InputError, require_range
from weldk.core.key import Affects, key
from weldk.core.messages import about, caution, say
from weldk.core.reads import assume
from weldk.core.section import Section, is_typed, mark_filled, read_whole
from weldk.core.units import MM_PER_M, TO_MPA_ROOT_M

_TO_MM_PER_CYCLE = {"m/cycle": MM_PER_M, "mm/cycle": 1.0}
_TO_MPA_ROOT_M = {"MPa*m^0.5": 1.0, "MPa*mm^0.5": TO_MPA_ROOT_M}
_SPELLINGS = {"MPa√m": "MPa*m^0.5", "MPa√mm": "MPa*mm^0.5", "N/mm^1.5": "MPa*mm^0.5"}
_CLOSURES = ("none", "newman")
SUBTRACTED = "subtracted"
CUTOFF = "cutoff"
_REFERENCE_K = 20.0  # MPa√m, where all structural steels grow at much the same rate


class _Named(NamedTuple):
    """`stages` are each c and n."""

    stages: tuple[tuple[float, float], ...]
    threshold: float
    rate_unit: str
    k_unit: str
    threshold_form: str = CUTOFF


# All second-hand; BS 7910's are those for R ≥ 0.5, which welds take. JSSC's design curve is from memory.
LAWS = {
    "jssc": _Named(((1.5e-11, 2.75),), 2.4, "m/cycle", "MPa*m^0.5", SUBTRACTED),
    "jssc-design": _Named(((2.7e-11, 2.75),), 2.0, "m/cycle", "MPa*m^0.5", SUBTRACTED),
    "bs7910-mean": _Named(((4.8e-18, 5.1), (5.86e-13, 2.88)), 63, "mm/cycle", "MPa*mm^0.5"),
    "bs7910-design": _Named(((2.1e-17, 5.1), (1.29e-12, 2.88)), 63, "mm/cycle", "MPa*mm^0.5"),
    "iiw": _Named(((5.21e-13, 3.0),), 63, "mm/cycle", "MPa*mm^0.5"),
}
DESIGN_LAWS = ("jssc-design", "bs7910-design", "iiw")


def _constants(name: str, k_unit: str) -> dict[str, Any]:
    """The keys of a named law, for ΔK in this unit."""
    law = LAWS[name]
    scale = _TO_MPA_ROOT_M[k_unit] / _TO_MPA_ROOT_M[law.k_unit]
    keys: dict[str, Any] = {"c2": None, "n2": None, "rate_unit": law.rate_unit, "k_unit": k_unit}
    for suffix, (c, n) in zip(("", "2"), law.stages, strict=False):
        keys |= {f"c{suffix}": c * scale**n, f"n{suffix}": n}
    return keys | {"threshold": law.threshold / scale}


def _form_without_the_key(law: "GrowthLaw") -> str:
    """That of the releases which had no law.threshold_form."""
    is_subtracted = law.c2 is None if law.name is None else law.name in ("jssc", "jssc-design")
    return SUBTRACTED if is_subtracted else CUTOFF


class Piece(NamedTuple):
    """da/dN = coefficient × ΔK^exponent − offset in mm/cycle, for `low` < ΔK ≤ `high` in MPa√m."""

    low: float
    high: float
    coefficient: float
    exponent: float
    offset: float


@dataclass(frozen=True, kw_only=True)
class GrowthLaw(Section, name="law", title=say("Growth law"), affects=Affects.LIFE):
    """da/dN = c (ΔKⁿ − thresholdⁿ), and no growth below the threshold.

    With no arguments it is the JSSC mean law: c = 1.5e-11, n = 2.75 and a threshold of 2.4, in m/cycle and
    MPa√m. Your own constants need both `rate_unit` ("m/cycle", "mm/cycle") and `k_unit` ("MPa*m^0.5",
    "MPa*mm^0.5"). With `c2` and `n2` the law has two stages: c ΔKⁿ from the threshold up to where the
    lines cross, and c2 ΔK^n2 beyond.

    `name` gives the constants instead: "jssc", "jssc-design", "bs7910-mean", "bs7910-design" or "iiw", which is
    c ΔKⁿ above its threshold. With `closure = "newman"` only the part of ΔK for which the crack is open drives it.

    `threshold_form` is "subtracted" for c (ΔKⁿ − thresholdⁿ), or "cutoff" for c ΔKⁿ above the threshold. By default a
    named law has its own form. Your own constants are "subtracted" with one stage, and "cutoff" with two.
    """

    c: float | None = key(
        say("Growth coefficient"),
        "",
        "c",
        default=None,
        see="how-to.md#use-your-own-growth-law",
        help=say("Your own constants need both of their units."),
        otherwise=say("that of the named law"),
    )
    n: float | None = key(say("Growth exponent"), "", "n", default=None, range=(1, 12))
    threshold: float | None = key(say("Threshold"), "", "ΔK_th", default=None, help=say("It is in the unit of K."))
    rate_unit: str | None = key(say("Unit of the rate"), default=None, choices=_TO_MM_PER_CYCLE)
    k_unit: str | None = key(say("Unit of K"), default=None, choices=_TO_MPA_ROOT_M)
    c2: float | None = key(
        say("Second coefficient"),
        "",
        "c₂",
        default=None,
        help=say("Of a second stage, beyond the point where the two lines cross."),
    )
    n2: float | None = key(say("Second exponent"), "", "n₂", default=None, range=(1, 12))
    name: str | None = key(
        say("Growth law"),
        default=None,
        choices=LAWS,
        absent_means=None,
        is_basic=True,
        see="theory.md#laws-and-closure",
        otherwise=say("the JSSC mean law"),
    )
    closure: str = key(say("Crack closure"), default="none", choices=_CLOSURES, absent_means="none")
    threshold_form: str | None = key(
        say("Form of the threshold"),
        default=None,
        choices=(SUBTRACTED, CUTOFF),
        absent_means=_form_without_the_key,
        help=say("Either c (ΔKⁿ − ΔK_thⁿ), or c ΔKⁿ above the threshold."),
        otherwise=say("that of the named law; for your own law, subtracted with one stage and cutoff with two"),
    )

    def _prepare(self) -> None:
        if self.k_unit in _SPELLINGS:
            object.__setattr__(self, "k_unit", _SPELLINGS[self.k_unit])

    def _check(self) -> None:
        if self.name is not None or not self._has_constants:
            self._fill(self.name or "jssc")
        if self.rate_unit is None or self.k_unit is None:
            raise InputError(
                "law.c needs its units: law.rate_unit ({rates}) and law.k_unit ({units})",
                rates=" | ".join(_TO_MM_PER_CYCLE),
                units=" | ".join(_TO_MPA_ROOT_M),
            )
        for suffix in ("", "2") if self.c2 is not None or self.n2 is not None else ("",):
            require_range(f"law.c{suffix}", getattr(self, f"c{suffix}"), 1e-40, 1e-3, self.rate_unit)
            require_range(f"law.n{suffix}", getattr(self, f"n{suffix}"), 1, 12, "")
        if self.n is not None and self.n2 is not None:
            require_range("law.n2", self.n2, 1, self.n - 0.01, "", say("the second stage is the flatter one"))
        require_range("law.threshold", self.threshold, 0, 15 / _TO_MPA_ROOT_M[self.k_unit], self.k_unit)
        if not 1 / 100 < _against_jssc(self) < 100:
            raise InputError(about("law.c", unit_doubt(self)[0]))

    @property
    def _has_constants(self) -> bool:
        return any(value is not None for value in (self.c, self.n, self.c2, self.n2, self.rate_unit))

    def _fill(self, name: str) -> None:
        if self.threshold and self.k_unit is None:
            raise InputError("law.threshold needs law.k_unit ({units})", units=" | ".join(_TO_MPA_ROOT_M))
        k_unit = self.k_unit or LAWS[name].k_unit
        threshold = self.threshold
        if self._has_constants:  # they may have been filled in for the law that this one replaces
            if (earlier := _law_with_constants_of(self)) is None:
                raise InputError("give either law.name or your own constants")
            if threshold == _constants(earlier, k_unit)["threshold"]:
                threshold = None
        for constant, value in (
            _constants(name, k_unit) | ({} if threshold is None else {"threshold": threshold})
        ).items():
            object.__setattr__(self, constant, value)
            if self.name is not None:
                mark_filled(self, [constant])

    @cached_property
    def _pieces(self) -> tuple[Piece, ...]:
        assert self.rate_unit and self.k_unit and self.c and self.n and self.threshold is not None
        to_rate = _TO_MM_PER_CYCLE[self.rate_unit]
        to_k = _TO_MPA_ROOT_M[self.k_unit]
        first = self.c * to_rate / to_k**self.n
        threshold = self.threshold * to_k
        offset = first * threshold**self.n if threshold_form_of(self) == SUBTRACTED else 0
        if self.c2 is None or self.n2 is None:
            return (Piece(threshold, math.inf, first, self.n, offset),)
        second = self.c2 * to_rate / to_k**self.n2
        knee = max(threshold, math.exp(min(math.log(second / first) / (self.n - self.n2), 20)))
        offset = min(offset, second * threshold**self.n2)  # the threshold may lie in the second stage
        return Piece(threshold, knee, first, self.n, offset), Piece(knee, math.inf, second, self.n2, offset)

    def rate(self, k_range: float) -> float:
        """da/dN in mm/cycle for ΔK in MPa√m, whatever units the constants were given in."""
        for low, high, coefficient, exponent, offset in self._pieces:
            if low < k_range <= high:
                return float(coefficient * k_range**exponent - offset)
        return 0.0


def pieces_of(law: GrowthLaw) -> tuple[Piece, ...]:
    read_whole(law)  # the pieces are cached
    if law.name is None and not is_typed(law, "c"):
        assume("law.name", "jssc")
    return law._pieces


def usual_threshold_form(law: GrowthLaw) -> str:
    """The one that the law has if none is given."""
    if law.name is not None:
        return LAWS[law.name].threshold_form
    return SUBTRACTED if law.c2 is None else CUTOFF


def threshold_form_of(law: GrowthLaw) -> str:
    return law.threshold_form or usual_threshold_form(law)


def has_open_threshold_form(law: GrowthLaw) -> bool:
    """Whether it is of the user's own constants, and is taken in the form with the longer life without being told."""
    is_jssc = name_of(law) == "jssc" and (
        not is_typed(law, "c") or law.threshold == _constants("jssc", law.k_unit or "")["threshold"]
    )
    return law.threshold_form is None and law.name is None and not is_jssc and usual_threshold_form(law) == SUBTRACTED


def _law_with_constants_of(law: GrowthLaw) -> str | None:
    for name in LAWS if law.k_unit else ():
        keys = _constants(name, law.k_unit or "")
        if all(getattr(law, key) == keys[key] for key in ("c", "n", "c2", "n2", "rate_unit")):
            return name
    return None


def name_of(law: GrowthLaw) -> str | None:
    """None for the user's own constants."""
    return law.name or ("jssc" if _law_with_constants_of(law) == "jssc" else None)


def _against_jssc(law: GrowthLaw) -> float:
    ((c, n),) = LAWS["jssc"].stages
    return float(law.rate(_REFERENCE_K) / (c * MM_PER_M * _REFERENCE_K**n))


def unit_doubt(law: GrowthLaw) -> list[str]:
    if 1 / 5 < _against_jssc(law) < 5:
        return []
    return [
        caution(
            "law-doubtful",
            "At 20 MPa√m this law grows {times:.2g} times as fast as the JSSC law. Check law.rate_unit and law.k_unit.",
            times=_against_jssc(law),
        )
    ]
