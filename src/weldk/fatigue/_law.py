"""Crack growth laws."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from weldk._errors import InputError, require_choice, require_range
from weldk._messages import about, caution, say
from weldk._units import MM_PER_M, TO_MPA_ROOT_M

_JSSC_C, _JSSC_N, _JSSC_THRESHOLD = 1.5e-11, 2.75, 2.4
_TO_MM_PER_CYCLE = {"m/cycle": MM_PER_M, "mm/cycle": 1.0}
_TO_MPA_ROOT_M = {"MPa*m^0.5": 1.0, "MPa*mm^0.5": TO_MPA_ROOT_M}
_SPELLINGS = {"MPa√m": "MPa*m^0.5", "MPa√mm": "MPa*mm^0.5", "N/mm^1.5": "MPa*mm^0.5"}
_REFERENCE_K = 20.0  # MPa√m, where all structural steels grow at much the same rate


class Piece(NamedTuple):
    """da/dN = coefficient × ΔK^exponent − offset in mm/cycle, for `low` < ΔK ≤ `high` in MPa√m."""

    low: float
    high: float
    coefficient: float
    exponent: float
    offset: float


@dataclass(frozen=True, kw_only=True)
class GrowthLaw:
    """da/dN = c (ΔKⁿ − thresholdⁿ), and no growth below the threshold.

    With no arguments it is the JSSC mean law: c = 1.5e-11, n = 2.75 and a threshold of 2.4, in m/cycle and
    MPa√m. Your own constants need both `rate_unit` ("m/cycle", "mm/cycle") and `k_unit` ("MPa*m^0.5",
    "MPa*mm^0.5"). With `c2` and `n2` the law has two stages: c ΔKⁿ from the threshold up to where the
    lines cross, and c2 ΔK^n2 beyond.
    """

    c: float | None = None
    n: float | None = None
    threshold: float | None = None
    rate_unit: str | None = None
    k_unit: str | None = None
    c2: float | None = None
    n2: float | None = None

    def __post_init__(self) -> None:
        if self.k_unit in _SPELLINGS:
            object.__setattr__(self, "k_unit", _SPELLINGS[self.k_unit])
        if all(value is None for value in (self.c, self.n, self.c2, self.n2, self.rate_unit)):
            if self.threshold and self.k_unit is None:
                raise InputError("law.threshold needs law.k_unit ({units})", units=" | ".join(_TO_MPA_ROOT_M))
            self._fill_jssc()
        if self.rate_unit is None or self.k_unit is None:
            raise InputError(
                "law.c needs its units: law.rate_unit ({rates}) and law.k_unit ({units})",
                rates=" | ".join(_TO_MM_PER_CYCLE),
                units=" | ".join(_TO_MPA_ROOT_M),
            )
        require_choice("law.rate_unit", self.rate_unit, _TO_MM_PER_CYCLE)
        require_choice("law.k_unit", self.k_unit, _TO_MPA_ROOT_M)
        for suffix in ("", "2") if self.c2 is not None or self.n2 is not None else ("",):
            require_range(f"law.c{suffix}", getattr(self, f"c{suffix}"), 1e-40, 1e-3, self.rate_unit)
            require_range(f"law.n{suffix}", getattr(self, f"n{suffix}"), 1, 12, "")
        if self.n is not None and self.n2 is not None:
            require_range("law.n2", self.n2, 1, self.n - 0.01, "", say("the second stage is the flatter one"))
        require_range("law.threshold", self.threshold, 0, 15 / _TO_MPA_ROOT_M[self.k_unit], self.k_unit)
        if not 1 / 100 < _against_jssc(self) < 100:
            raise InputError(about("law.c", unit_doubt(self)[0]))

    def _fill_jssc(self) -> None:
        k_unit = self.k_unit or "MPa*m^0.5"
        require_choice("law.k_unit", k_unit, _TO_MPA_ROOT_M)
        scale = _TO_MPA_ROOT_M[k_unit]
        threshold = _JSSC_THRESHOLD / scale if self.threshold is None else self.threshold
        constants = {"c": _JSSC_C * scale**_JSSC_N, "n": _JSSC_N, "threshold": threshold}
        for key, value in (constants | {"rate_unit": "m/cycle", "k_unit": k_unit}).items():
            object.__setattr__(self, key, value)

    @cached_property
    def _pieces(self) -> tuple[Piece, ...]:
        assert self.rate_unit and self.k_unit and self.c and self.n and self.threshold is not None
        to_rate, to_k = _TO_MM_PER_CYCLE[self.rate_unit], _TO_MPA_ROOT_M[self.k_unit]
        first, threshold = self.c * to_rate / to_k**self.n, self.threshold * to_k
        if self.c2 is None or self.n2 is None:
            return (Piece(threshold, math.inf, first, self.n, first * threshold**self.n),)
        second = self.c2 * to_rate / to_k**self.n2
        knee = max(threshold, math.exp(min(math.log(second / first) / (self.n - self.n2), 20)))
        return Piece(threshold, knee, first, self.n, 0), Piece(knee, math.inf, second, self.n2, 0)

    def rate(self, k_range: float) -> float:
        """da/dN in mm/cycle for ΔK in MPa√m, whatever units the constants were given in."""
        for low, high, coefficient, exponent, offset in self._pieces:
            if low < k_range <= high:
                return float(coefficient * k_range**exponent - offset)
        return 0.0


def pieces_of(law: GrowthLaw) -> tuple[Piece, ...]:
    return law._pieces


def _against_jssc(law: GrowthLaw) -> float:
    return float(law.rate(_REFERENCE_K) / (_JSSC_C * MM_PER_M * _REFERENCE_K**_JSSC_N))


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
