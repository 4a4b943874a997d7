"""Service loading, and the mean growth rate under it."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import ClassVar, Protocol

import numpy as np

from weldk.core.errors import InputError, require_range
from weldk.core.key import Affects, Key, key
from weldk.core.messages import say
from weldk.core.reading import Origin
from weldk.core.reads import note_read
from weldk.core.section import Section, derived
from weldk.core.types import Document, Floats
from weldk.fatigue.closure import effective_range
from weldk.fatigue.law import GrowthLaw, Piece, pieces_of
from weldk.fatigue.rainflow import count_cycles

DAYS_PER_YEAR = 365.25
_MOST_CLASSES = 2000


LARGEST_RANGE = 5000.0  # MPa
SCALES = (1e-12, 1e12)
ORIGIN = "_origin"  # the key under which a spectrum's mapping carries it


class Rate(Protocol):
    def __call__(self, k: float, steady: float = 0.0, opening: float = 1.0, /) -> float:
        """da/dN in mm/cycle, from the ΔK of a nominal 1 MPa. The others are for closure: see `effective_range`."""


@dataclass(frozen=True, kw_only=True)
class Spectrum(Section, name="service", title=say("Service loading"), affects=Affects.LIFE):
    """Nominal stress `ranges` in MPa and their `counts` in one block of loading that lasts `days`.

    Where the ranges are the middles of classes, `upper_ranges` are their upper edges.
    """

    ranges: Sequence[float] = key(
        say("Stress ranges"),
        "MPa",
        "Δσ",
        has_unit_in_column=False,
        see="tables.md",
        help=say("With a service loading, [load] gives only the mix of its stresses."),
    )
    counts: Sequence[float] = key(say("Counts"), "", "n")
    days: float | None = key(
        say("Days"),
        default=None,
        range=(1e-9, 1e6),
        is_basic=True,
        help=say("The time that the counts stand for."),
        otherwise=say("from the record, if it says"),
    )
    upper_ranges: Sequence[float] | None = key(
        say("Upper edges"),
        "MPa",
        default=None,
        absent_means=None,
        has_unit_in_column=False,
        help=say("The upper edges of the classes whose middles are the ranges."),
    )
    _origin: Origin | None = field(default=None, compare=False, repr=False)
    _applied: ClassVar = {
        "scale": Key(
            label=say("Scale of the loading"),
            help=say("It multiplies every stress of the service loading."),
            default=1.0,
            range=SCALES,
        )
    }

    def _check(self) -> None:
        ranges = np.array(self.ranges, dtype=float)
        counts = np.array(self.counts, dtype=float)
        if ranges.shape != counts.shape or ranges.ndim != 1 or not len(ranges):
            raise InputError("a spectrum needs one count for each stress range")
        for extreme in (np.min, np.max):
            require_range(say("a stress range of the spectrum"), float(extreme(ranges)), 0, LARGEST_RANGE, "MPa")
            require_range(say("a count of the spectrum"), float(extreme(counts)), 0, 1e15, "")
        if not np.any(ranges * counts):
            raise InputError("the spectrum has no cycle with a stress range above zero")
        distinct, which = np.unique(ranges[counts > 0], return_inverse=True)
        object.__setattr__(self, "ranges", tuple(distinct.tolist()))
        object.__setattr__(self, "counts", tuple(np.bincount(which, counts[counts > 0]).tolist()))
        if self.upper_ranges is not None:
            given = np.array(self.upper_ranges, dtype=float)
            upper = np.zeros(len(distinct))
            if given.shape != ranges.shape or not np.all((given >= ranges) & (given <= LARGEST_RANGE)):
                raise InputError("service.upper_ranges needs an edge for each range, from that range to 5000 MPa")
            np.maximum.at(upper, which, given[counts > 0])
            object.__setattr__(self, "upper_ranges", tuple(upper.tolist()))

    @classmethod
    def from_history(cls, stress: Sequence[float] | Floats, days: float | None = None) -> "Spectrum":
        """Count a stress history in MPa by rainflow, as one that repeats (ASTM E1049, 5.4.5).

        More than 2000 distinct ranges are gathered into 2000 classes, each at its root-mean-cube range.
        """
        values = np.asarray(stress, dtype=float)
        if values.ndim != 1 or not np.isfinite(values).all():
            raise InputError("a stress history must be one series of finite numbers")
        ranges, counts = count_cycles(values)
        if len(np.unique(ranges)) > _MOST_CLASSES:
            # The largest range keeps a class of its own, since it alone decides whether a crack grows at all.
            classes = np.floor(ranges / ranges.max() * (_MOST_CLASSES - 1)).astype(int)
            cubes = np.bincount(classes, counts * ranges**3)
            totals = np.bincount(classes, counts)
            ranges = np.cbrt(cubes[totals > 0] / totals[totals > 0])
            counts = totals[totals > 0].astype(float)
        return cls(ranges=ranges.tolist(), counts=counts.tolist(), days=days)


def origin_of(spectrum: Spectrum | None) -> Origin | None:
    return None if spectrum is None else spectrum._origin


def with_origin(spectrum: Spectrum, origin: Origin | None) -> Spectrum:
    return derived(spectrum, _origin=origin)


def scaled(spectrum: Spectrum, factor: float, **changes: float) -> Spectrum:
    """With every stress multiplied. `changes` are those of its origin that the factor stands for."""
    if factor == 1:
        return spectrum
    if origin := origin_of(spectrum):
        readings = tuple(
            replace(reading, factor=reading.factor * factor) if reading.factor and reading.used_as == "MPa" else reading
            for reading in origin.readings
        )
        outline = None if origin.outline is None else origin.outline * [1, factor]
        origin = replace(origin, readings=readings, outline=outline, **changes)  # type: ignore[arg-type]
    upper = spectrum.upper_ranges and [factor * edge for edge in spectrum.upper_ranges]
    return derived(spectrum, ranges=[factor * stress for stress in spectrum.ranges], upper_ranges=upper, _origin=origin)


def at_modulus(spectrum: Spectrum | None, modulus: float) -> Spectrum | None:
    """A spectrum that was read as strain follows the modulus of its case."""
    origin = origin_of(spectrum)
    if spectrum is None or origin is None or origin.modulus is None:
        return spectrum
    return scaled(spectrum, modulus / origin.modulus, modulus=modulus)


def note_conversion(spectrum: Spectrum) -> None:
    """Whoever uses a spectrum that was read as strain also uses the modulus."""
    if (origin := origin_of(spectrum)) and origin.modulus is not None:
        note_read("material.modulus")


def years_of(spectrum: Spectrum, cycles: float | None) -> float | None:
    if cycles is None or spectrum.days is None:
        return None
    return cycles / (sum(spectrum.counts) * DAYS_PER_YEAR / spectrum.days)


def at_upper_edges(spectrum: Spectrum) -> Spectrum:
    """With every cycle of a histogram at the upper edge of its class."""
    if not spectrum.upper_ranges:
        return spectrum
    return Spectrum(ranges=spectrum.upper_ranges, counts=spectrum.counts, days=spectrum.days)


def equivalent_range(spectrum: Spectrum) -> float:
    """(Σ n Δσ³ / Σ n)^⅓ in MPa."""
    return float(np.cbrt(np.average(np.array(spectrum.ranges) ** 3, weights=spectrum.counts)))


def spectrum_document(spectrum: Spectrum) -> Document:
    edges = {"upper_ranges": list(spectrum.upper_ranges)} if spectrum.upper_ranges else {}
    return {"ranges": list(spectrum.ranges), "counts": list(spectrum.counts), "days": spectrum.days, **edges}


def mean_rate(law: GrowthLaw, spectrum: Spectrum) -> Rate:
    """Σ nᵢ da/dN(k Δσᵢ) / Σ nᵢ in mm/cycle, as a function of k, the K for a stress of 1 MPa.

    The order of the cycles is ignored: there is no retardation, and a block is short beside the life.
    """
    ranges = list(spectrum.ranges)
    shares = np.array(spectrum.counts) / sum(spectrum.counts)
    pieces = pieces_of(law)
    if law.closure != "none":
        return _rate_with_closure(pieces, np.array(ranges), shares)
    if len(ranges) == 1:
        return lambda k, steady=0.0, opening=1.0: law.rate(k * ranges[0])

    def from_top(terms: Floats) -> list[float]:
        return [*np.cumsum(terms[::-1])[::-1].tolist(), 0.0]

    share_above = from_top(shares)
    moments = [from_top(shares * np.array(ranges) ** piece.exponent) for piece in pieces]

    def rate(k: float, steady: float = 0.0, opening: float = 1.0) -> float:
        total = 0.0
        for (low, high, coefficient, exponent, offset), moment in zip(pieces, moments, strict=True):
            if k > 0:
                first = bisect_right(ranges, low / k)
                last = bisect_right(ranges, high / k)
                total += coefficient * k**exponent * (moment[first] - moment[last])
                total -= offset * (share_above[first] - share_above[last])
        return max(total, 0.0)

    return rate


def _rate_with_closure(pieces: tuple[Piece, ...], stress_ranges: Floats, shares: Floats) -> Rate:
    def rate(k: float, steady: float = 0.0, opening: float = 1.0) -> float:
        ranges = effective_range(k * stress_ranges, steady, opening)
        total = 0.0
        for low, high, coefficient, exponent, offset in pieces:
            within = (low < ranges) & (ranges <= high)
            total += float(shares[within] @ (coefficient * ranges[within] ** exponent - offset))
        return max(total, 0.0)

    return rate
