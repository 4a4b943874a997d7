"""Lives by the S-N curves of three codes. No code was at hand: the classes are second-hand, and some from memory."""

import math
from dataclasses import dataclass

import numpy as np

from weldk.core.key import Affects, key
from weldk.core.messages import say
from weldk.core.section import Section
from weldk.core.types import Floats
from weldk.fatigue.classes import CLASS_SLOPE, JSSC_CLASSES, REFERENCE_CYCLES
from weldk.fatigue.spectrum import Spectrum, equivalent_range, years_of

JSSC = "JSSC"
EUROCODE = "EN 1993-1-9"
IIW = "IIW"
CODES = {"jssc": JSSC, "eurocode": EUROCODE, "iiw": IIW}  # by their names in columns
Classes = dict[str, str]  # by code: JSSC's letter, or the strength in MPa at 2e6 cycles
# In MPa, under constant and under variable amplitude.
JSSC_CUT_OFFS = {"E": (62, 29), "F": (46, 21), "G": (32, 15), "H": (23, 11)}


_IIW_DAMAGE_SUM = 0.5  # under a spectrum; from memory


@dataclass(frozen=True, kw_only=True)
class SnCheck(Section, name="sn", title=say("S-N lives"), affects=Affects.RISK):
    """The S-N lives end at this `damage_sum`. By default it is each code's own: 1, but for IIW 0.5 under a spectrum."""

    damage_sum: float | None = key(
        say("Damage sum"),
        "",
        "D",
        default=None,
        range=(0.05, 2),
        absent_means=None,
        see="assess.md#s-n-lives",
        help=say("The S-N lives end at this sum."),
        otherwise=say("that of each code"),
    )


@dataclass(frozen=True)
class SnLife:
    """Of the detail from new, by a design curve. `cycles` is None if the code counts no damage.

    `stress_range` is the equivalent range in MPa at the detail, and `damage_sum` that at which the life ends.
    """

    code: str
    detail_class: str
    strength_2e6: float
    cycles: float | None
    years: float | None
    stress_range: float
    damage_sum: float


def _by_length(length: float, limits: dict[float, str]) -> str:
    return next(name for limit, name in limits.items() if length <= limit)


def longitudinal_classes(length: float) -> Classes:
    """Of an attachment along the stress, by its length in mm, as welded."""
    return {
        JSSC: _by_length(length, {100: "F", math.inf: "G"}),
        EUROCODE: _by_length(length, {50: "80", 80: "71", 100: "63", math.inf: "56"}),
        # IIW's limits do not include their ends (detail 521, from memory).
        IIW: _by_length(math.nextafter(length, math.inf), {50: "80", 150: "71", 300: "63", math.inf: "50"}),
    }


def transverse_classes(between_toes: float, is_thicker_than_plate: bool) -> Classes:
    """Of an attachment across the stress, as welded. Beyond 80 mm, EN 1993-1-9's is that of a longitudinal one.

    IIW's is its detail 511, from memory.
    """
    of_iiw = "71" if is_thicker_than_plate else "80"
    return {JSSC: "E", EUROCODE: longitudinal_classes(between_toes)[EUROCODE], IIW: of_iiw}


def _damage(code: str, name: str, strength: float, ranges: Floats) -> Floats:
    """Of one cycle of each range: 1/N, with N = 2e6 (strength/Δσ)³ above the knee.

    JSSC         none if all ranges are below the first cut-off, and else none below the second
    EN 1993-1-9  none if all are below the knee at 5e6 cycles; else slope 5 from there, and none beyond 1e8
    IIW          a knee at 1e7 cycles; below it none at constant amplitude, and slope 5 under a spectrum
    """
    damage = (ranges / strength) ** CLASS_SLOPE / REFERENCE_CYCLES
    if code == JSSC:
        constant, variable = JSSC_CUT_OFFS[name]
        return np.where((ranges > variable) & (ranges.max() > constant), damage, 0)
    knee_cycles = 5e6 if code == EUROCODE else 1e7
    knee = strength * (REFERENCE_CYCLES / knee_cycles) ** (1 / CLASS_SLOPE)
    damage = np.minimum(damage, (ranges / knee) ** 5 / knee_cycles)
    if code == EUROCODE:
        return np.where((damage >= 1e-8) & (ranges.max() >= knee), damage, 0)
    return damage if len(ranges) > 1 or ranges[0] >= knee else np.zeros(1)


def sn_lives(classes: Classes, spectrum: Spectrum, factor: float = 1.0, check: SnCheck | None = None) -> list[SnLife]:
    """By Palmgren and Miner's sum, with no partial factor and no correction for thickness or mean stress.

    The ranges at the detail are the spectrum's times the `factor`.
    """
    lives = []
    ranges = factor * np.array(spectrum.ranges)
    for code, name in classes.items():
        strength = float(JSSC_CLASSES[name] if code == JSSC else name)
        damage = float(np.average(_damage(code, name, strength, ranges), weights=spectrum.counts))
        usual_sum = _IIW_DAMAGE_SUM if code == IIW and np.count_nonzero(ranges) > 1 else 1.0
        damage_sum = (check and check.damage_sum) or usual_sum
        cycles = damage_sum / damage if damage else None
        lives.append(
            SnLife(
                code,
                name,
                strength,
                cycles,
                years_of(spectrum, cycles),
                factor * equivalent_range(spectrum),
                damage_sum,
            )
        )
    return lives
