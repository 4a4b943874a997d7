"""Service loading, and the mean growth rate under it."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from weldk._errors import InputError, require_range
from weldk._types import Document, Floats
from weldk.fatigue._law import GrowthLaw

Rate: TypeAlias = Callable[[float], float]
_DAYS_PER_YEAR = 365.25
_MOST_CLASSES = 2000


@dataclass(frozen=True, kw_only=True)
class Spectrum:
    """Nominal stress `ranges` in MPa and their `counts` in one block of loading that lasts `days`."""

    ranges: Sequence[float]
    counts: Sequence[float]
    days: float | None = None

    def __post_init__(self) -> None:
        ranges, counts = np.array(self.ranges, dtype=float), np.array(self.counts, dtype=float)
        if ranges.shape != counts.shape or ranges.ndim != 1 or not len(ranges):
            raise InputError("a spectrum needs one count for each stress range")
        for extreme in (np.min, np.max):
            require_range("a stress range of the spectrum", float(extreme(ranges)), 0, 5000, "MPa")
            require_range("a count of the spectrum", float(extreme(counts)), 0, 1e15, "")
        if self.days is not None:
            require_range("service.days", self.days, 1e-9, 1e6, "days")
        if not np.any(ranges * counts):
            raise InputError("the spectrum has no cycle with a stress range above zero")
        distinct, which = np.unique(ranges[counts > 0], return_inverse=True)
        object.__setattr__(self, "ranges", tuple(distinct.tolist()))
        object.__setattr__(self, "counts", tuple(np.bincount(which, counts[counts > 0]).tolist()))

    @classmethod
    def from_history(cls, stress: Sequence[float] | Floats, days: float | None = None) -> "Spectrum":
        """Count a stress history in MPa by rainflow (ASTM E1049). Each range left open is half a cycle.

        More than 2000 distinct ranges are gathered into 2000 classes, each at its root-mean-cube range.
        """
        import rainflow

        values = np.asarray(stress, dtype=float)
        if values.ndim != 1 or not np.isfinite(values).all():
            raise InputError("a stress history must be one series of finite numbers")
        values = values[np.diff(values, prepend=np.inf) != 0]
        if len(values) < 2:
            raise InputError("the stress history never changes")
        turns = np.concatenate([[True], np.diff(np.diff(values) > 0), [True]])
        # The library drops the last of only two points; repeating it changes no count.
        reversals = [*values[turns].tolist(), float(values[-1])]
        cycles = ((cycle[0], cycle[2]) for cycle in rainflow.extract_cycles(reversals))
        ranges, counts = np.fromiter(cycles, dtype=(float, 2)).T
        if len(np.unique(ranges)) > _MOST_CLASSES:
            classes = np.ceil(ranges / ranges.max() * _MOST_CLASSES).astype(int)
            cubes, counts = np.bincount(classes, counts * ranges**3), np.bincount(classes, counts)
            ranges, counts = np.cbrt(cubes[counts > 0] / counts[counts > 0]), counts[counts > 0]
        return cls(ranges=ranges.tolist(), counts=counts.tolist(), days=days)

    @property
    def _cycles_per_year(self) -> float | None:
        return None if self.days is None else sum(self.counts) * _DAYS_PER_YEAR / self.days

    def _years(self, cycles: float | None) -> float | None:
        per_year = self._cycles_per_year
        return None if cycles is None or per_year is None else cycles / per_year

    @property
    def _equivalent_range(self) -> float:
        """(Σ n Δσ³ / Σ n)^⅓ in MPa."""
        return float(np.cbrt(np.average(np.array(self.ranges) ** 3, weights=self.counts)))

    def _document(self) -> Document:
        return {"ranges": list(self.ranges), "counts": list(self.counts), "days": self.days}


def mean_rate(law: GrowthLaw, spectrum: Spectrum) -> Rate:
    """Σ nᵢ da/dN(k Δσᵢ) / Σ nᵢ in mm/cycle, as a function of k, the K for a stress of 1 MPa.

    The order of the cycles is ignored: there is no retardation, and a block is short beside the life.
    """
    ranges, shares = list(spectrum.ranges), np.array(spectrum.counts) / sum(spectrum.counts)
    if len(ranges) == 1:
        return lambda k: law.rate(k * ranges[0])

    def from_top(terms: Floats) -> list[float]:
        return [*np.cumsum(terms[::-1])[::-1].tolist(), 0.0]

    share_above = from_top(shares)
    moments = [from_top(shares * np.array(ranges) ** piece.exponent) for piece in law._pieces]

    def rate(k: float) -> float:
        total = 0.0
        for (low, high, coefficient, exponent, offset), moment in zip(law._pieces, moments, strict=True):
            if k > 0:
                first, last = bisect_right(ranges, low / k), bisect_right(ranges, high / k)
                total += coefficient * k**exponent * (moment[first] - moment[last])
                total -= offset * (share_above[first] - share_above[last])
        return max(total, 0.0)

    return rate
