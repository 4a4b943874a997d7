"""Cumulative plastic strain, and the published values at the first crack (Iwai and Yokoyama, 2002)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from weldk.core.errors import InputError, require_choice, require_range
from weldk.core.messages import caution, say, with_unit
from weldk.core.types import Document, Floats
from weldk.display.outcome import Outcome, Table

# Strain as a fraction, by member and loading. The H sections' gauges were away from the crack, and read low.
CRACKING_RANGES = {
    ("flat bar", "increasing"): (2.30, 2.60),
    ("flat bar", "constant"): (1.10, 1.40),
    ("angle", "increasing"): (2.68, 2.95),
    ("angle", "constant"): (1.63, 3.15),
    ("angle", "mixed (first pattern)"): (1.75, 2.10),
    ("angle", "mixed (second pattern)"): (1.95, 2.80),
    ("H section", "any"): (0.60, 0.80),
}
WORDS = {
    "flat bar": say("flat bar"),
    "angle": say("angle"),
    "H section": say("H section"),
    "increasing": say("increasing"),
    "constant": say("constant"),
    "mixed (first pattern)": say("mixed (first pattern)"),
    "mixed (second pattern)": say("mixed (second pattern)"),
    "any": say("any"),
}
FEW_SPECIMENS: str = caution("few-specimens", "The published cracking ranges come from few specimens.")
_DEAD_BAND = 0.02  # of the largest load: noise within it is no reversal


@dataclass(frozen=True)
class Cracking:
    """The cycles in which the cumulative strain enters and leaves a published range; None if it does not."""

    member: str
    loading: str
    low: float
    high: float
    enters_in_cycle: int | None
    leaves_in_cycle: int | None


def strains_at_zero_load(load: Floats, strain: Floats, dead_band: float = 0.0) -> Floats:
    """|strain| at each passage of the load through zero, interpolated between the two points about it."""
    clear = np.flatnonzero(np.abs(load) > dead_band * np.abs(load).max())
    found = []
    for change in np.flatnonzero(np.diff(load[clear] > 0)):
        start = clear[change]
        end = clear[change + 1]
        last = start + int(np.flatnonzero(load[start:end] * load[start] > 0)[-1])
        share = load[last] / (load[last] - load[last + 1])
        found.append(abs(strain[last] + share * (strain[last + 1] - strain[last])))
    return np.array(found)


@dataclass(frozen=True, eq=False)
class CumulativeStrain(Outcome):
    """Strains are fractions: 1.2 is 120 %. A cycle is two passages of the load through zero."""

    cumulative_strain: float
    strain_per_cycle: list[float]
    cracking: list[Cracking]
    warnings: tuple[str, ...]

    def _document(self) -> Document:
        return {
            "cumulative_strain": self.cumulative_strain,
            "strain_per_cycle": self.strain_per_cycle,
            "cracking": [vars(entry).copy() for entry in self.cracking],
        }

    def _summary(self) -> list[Table]:
        totals = [
            (say("Cumulative plastic strain"), 100 * self.cumulative_strain, "%"),
            (say("Largest strain in one cycle"), 100 * max(self.strain_per_cycle, default=0.0), "%"),
            (say("Cycles"), len(self.strain_per_cycle), "–"),
        ]
        header = (
            say("Member"),
            say("Loading"),
            with_unit(say("From"), "%"),
            with_unit(say("To"), "%"),
            say("Entered in cycle"),
            say("Left in cycle"),
        )
        rows = [
            (WORDS[c.member], WORDS[c.loading], 100 * c.low, 100 * c.high, c.enters_in_cycle, c.leaves_in_cycle)
            for c in self.cracking
        ]
        return [
            Table.of_quantities(say("Plastic strain"), totals),
            Table(say("Published ranges at the first crack"), header, rows),
        ]

    def _exports(self) -> dict[str, Table]:
        percent = 100 * np.array(self.strain_per_cycle)
        columns = {
            "cycle": range(1, len(percent) + 1),
            "strain_percent": percent,
            "cumulative_percent": percent.cumsum(),
        }
        return {"cycles": Table.of_columns("", columns)}


def accumulate(strains: Floats, kinds: Sequence[tuple[str, str]]) -> tuple[float, list[float], list[Cracking]]:
    per_cycle = [float(strains[first : first + 2].sum()) for first in range(0, len(strains), 2)]
    running = np.cumsum(per_cycle)

    def cycle_reaching(strain: float) -> int | None:
        return int(np.searchsorted(running, strain)) + 1 if math.fsum(per_cycle) >= strain else None

    cracking = []
    for kind in kinds:
        low, high = CRACKING_RANGES[kind]
        cracking.append(Cracking(*kind, low, high, cycle_reaching(low), cycle_reaching(high)))
    return math.fsum(per_cycle), per_cycle, cracking


def cumulative_strain(
    load: Sequence[float] | Floats, strain: Sequence[float] | Floats, member: str | None = None
) -> CumulativeStrain:
    """Σ |strain| at the passages of a measured load through zero, with the strain as a fraction.

    It is set against the published ranges of `member` ("flat bar", "angle", "H section"), or of all three.
    """
    loads = np.asarray(load, dtype=float)
    strains = np.asarray(strain, dtype=float)
    if loads.shape != strains.shape or len(loads) < 2 or not np.isfinite([loads, strains]).all():
        raise InputError("a record needs two or more points, each with a finite load and strain")
    require_range(say("the largest strain"), float(np.abs(strains).max()), 0, 1.5, "", say("a fraction: 0.05 is 5 %"))
    members = {kind.lower(): kind for kind, _ in CRACKING_RANGES}
    if member is not None:
        member = members.get(member.lower().replace("-", " "), member)
        require_choice("member", member, members.values())
    passages = strains_at_zero_load(loads, strains, _DEAD_BAND)
    if not len(passages):
        raise InputError("the load never passes through zero, so the record has no cumulative strain")
    kinds = [kind for kind in CRACKING_RANGES if member in (None, kind[0])]
    return CumulativeStrain(*accumulate(passages, kinds), (FEW_SPECIMENS,))
