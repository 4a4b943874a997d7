"""Units as files spell them, each with its quantity and its factor to weldk's own unit."""

import re
from dataclasses import dataclass, replace
from enum import Enum

from weldk.core.units import MM_PER_M, MPA_PER_KSI
from weldk.io.tables.clock import SECONDS_PER_DAY
from weldk.io.tables.text import plain


class Quantity(Enum):
    """The value is weldk's own unit."""

    STRESS = "MPa"
    STRAIN = "mm/mm"
    LENGTH = "mm"
    TIME = "s"
    COUNT = "cycles"
    FORCE = "N"
    ANGLE = "deg"
    RATIO = "-"
    INDEX = "No."
    OTHER = ""


@dataclass(frozen=True)
class Unit:
    """`per_days` is the time that a count stands for, as in cycles/day."""

    name: str
    quantity: Quantity
    factor: float = 1.0
    per_days: float | None = None


HERTZ = {
    **dict.fromkeys(("hz", "s/s", "sps", "samples/s", "sa/s"), 1.0),
    **dict.fromkeys(("khz", "ks/s"), 1e3),
    "samples/min": 1 / 60,
}
_GRAVITY = 9.80665
_YEAR = 365.25 * SECONDS_PER_DAY
# The first spelling is the one that is shown.
_SPELLINGS: dict[Quantity, dict[str, float]] = {
    Quantity.STRESS: {
        "MPa N/mm2 Nmm-2 MN/m2 MNm-2 megapascal": 1.0,
        "Pa N/m2 pascal": 1e-6,
        "kPa kN/m2": 1e-3,
        "GPa kN/mm2": 1e3,
        "kN/cm2 daN/mm2": 10.0,
        "N/cm2": 0.01,
        "ksi kip/in2 kips/in2 kpsi": MPA_PER_KSI,
        "psi lbf/in2 lb/in2": MPA_PER_KSI / 1000,
        "kgf/mm2 kg/mm2 kp/mm2": _GRAVITY,
        "kgf/cm2 kg/cm2 kp/cm2": _GRAVITY / 100,
        "tf/cm2 tonf/cm2": _GRAVITY * 10,
        "tf/m2 tonf/m2": _GRAVITY / 1000,
    },
    Quantity.STRAIN: {
        "με μ micro microstrain microstrains micro-strain ue μe uε μst ust μstr ustr μstrain ustrain μeps ueps mue "
        "μm/m um/m μin/in uin/in microepsilon マイクロ マイクロストレイン μひずみ": 1e-6,
        "mm/mm m/m in/in fraction strain ε": 1.0,
        "%strain %ε": 0.01,
        "mm/m mε millistrain mstrain ‰": 1e-3,
    },
    Quantity.LENGTH: {
        "mm millimetre millimeter": 1.0,
        "m metre meter metres meters": MM_PER_M,
        "cm": 10.0,
        "μm um micron": 1e-3,
        "in inch inches": 25.4,
        "ft": 304.8,
    },
    Quantity.TIME: {
        "s sec secs second seconds sek sekunden 秒": 1.0,
        "ms msec millisecond milliseconds ミリ秒": 1e-3,
        "μs us μsec usec microsecond microseconds": 1e-6,
        "ns nsec nanoseconds": 1e-9,
        "min mins minute minutes minuten 分": 60.0,
        "h hr hrs hour hours std stunden 時間 時": 3600.0,
        "days d day tag tage 日": SECONDS_PER_DAY,
        "weeks week wk 週": 7 * SECONDS_PER_DAY,
        "months month 月": _YEAR / 12,
        "years year yr yrs jahr jahre 年": _YEAR,
    },
    Quantity.COUNT: {
        "cycles cycle cyc count counts lastspiele lw 回 サイクル": 1.0,
        "kcycles kcycle kcyc kilocycles kilocycle 千回": 1e3,
        "万回": 1e4,
        "Mcycles Mcycle megacycles megacycle 百万回": 1e6,
    },
    Quantity.FORCE: {
        "N": 1.0,
        "kN": 1e3,
        "MN": 1e6,
        "kgf": _GRAVITY,
        "tf tonf": 1e3 * _GRAVITY,
        "lbf": 4.448222,
        "kip kips": 4448.222,
    },
    Quantity.ANGLE: {"deg ° degree degrees 度": 1.0},
    Quantity.RATIO: {"- 1 unitless dimensionless 無次元": 1.0, "% percent": 0.01},
    Quantity.INDEX: {"RN": 1.0},
}
_OTHERS = "V Volt Volts mV μV uV mV/V mA °C degC ℃ ゚C °F degF Hz kHz g gal m/s2 m/s mm/s km/h ohm Ω rpm kNm Nm rad kg"


def _key(text: str) -> str:
    return re.sub(
        r"[\s^*·_]", "", plain(text).lower().replace("ϵ", "ε").replace("\\", "/").replace("¥", "/")
    ).removesuffix(".")


_UNITS = {
    _key(spelling): Unit(spellings.split()[0], quantity, factor)
    for quantity, group in _SPELLINGS.items()
    for spellings, factor in group.items()
    for spelling in spellings.split()
} | {_key(name): Unit(name, Quantity.OTHER) for name in _OTHERS.split()}

_WORDS = {"thousand": 1e3, "million": 1e6, "mio": 1e6, "百万": 1e6, "万": 1e4, "千": 1e3}
# 10^3, 1e3, 1000 or a word. After a times sign, 104 is 10⁴ that has lost its superscript.
MULTIPLIER = re.compile(
    r"(?:(?P<sign>(?<![a-z])x|[×*/]) ?|(?<![\w.=^-]))"
    r"(?:10 ?(?:\^|\*\*|e) ?\(?(?P<power>[+-]?\d\d?)\)?|10(?P<flat>-\d|(?<=[x×]10)[1-9])"
    r"|1?(?:\.0+)?e(?P<exponent>[+-]\d\d?|(?<=[1x×]e)\d\d?)"
    r"|(?P<literal>1,?000(?:,?000)?|10,?000|100,?000|(?<=[x×*/])100?|(?<=[x×*/] )100?|0\.0*1))(?![\d.])"
    r"|(?P<word>thousand|million|\bmio\b|百万|万|千(?=回|\b))s?(?: of)?",
    re.IGNORECASE,
)


def multiplier_of(match: re.Match[str]) -> float:
    if match["word"]:
        return _WORDS[match["word"].lower()]
    if match["literal"]:
        return float(match["literal"].replace(",", ""))
    return 10.0 ** int(match["power"] or match["flat"] or match["exponent"])


def unit_named(text: str) -> Unit | None:
    """The unit with this spelling, whatever its letter case, spaces and powers."""
    if unit := _UNITS.get(_key(text)):
        return unit
    count, *period = re.split(r"/|\bper\b", plain(text).lower())
    if len(period) == 1:
        counted = _UNITS.get(_key(count.strip("1 ") or "cycles"))
        each = _UNITS.get(_key(period[0]))
        if counted and each and (counted.quantity, each.quantity) == (Quantity.COUNT, Quantity.TIME):
            return replace(counted, name=f"{counted.name}/{each.name}", per_days=each.factor / SECONDS_PER_DAY)
    return None


def scaled(unit: Unit, multiplier: float) -> Unit:
    return (
        unit if multiplier == 1 else replace(unit, name=f"{multiplier:g} {unit.name}", factor=unit.factor * multiplier)
    )


def unit_with_multiplier(text: str) -> Unit | None:
    """Also such as 0.1 MPa, ×10^4 cycles, or ×10^-6 alone."""
    text = plain(text).strip("[]【】 ")
    text = text[1:-1] if text.startswith("(") and text.endswith(")") else text
    if unit := unit_named(text):
        return unit
    if (counted := re.fullmatch(r"(\d*\.?\d+) ?([^\d\s^eE].*)", text)) and (unit := unit_named(counted[2])):
        return (
            scaled(unit, float(counted[1]))
            if unit.quantity in (Quantity.STRESS, Quantity.STRAIN, Quantity.COUNT)
            else None
        )
    if (match := MULTIPLIER.search(text)) is None:
        return None
    before = text[: match.start()].strip()
    after = text[match.end() :].strip()
    multiplier = multiplier_of(match)
    if before.lower() in ("", "in"):
        unit = unit_named(after or "-")
        return unit and scaled(unit, multiplier)
    # MPa × 10 can mean either way round. Cycles are never scaled up, nor strain down.
    unit = None if after else unit_named(before)
    return scaled(unit, multiplier) if unit and unit.quantity in (Quantity.COUNT, Quantity.STRAIN) else None


def examples_of(quantities: tuple[Quantity, ...]) -> str:
    shown = {Quantity.STRAIN: ["microstrain", "mm/mm", "%"], Quantity.STRESS: ["MPa", "ksi", "Pa", "kgf/cm2"]}
    names = (shown.get(q) or [spellings.split()[0] for spellings in _SPELLINGS[q]][:5] for q in quantities)
    return "|".join(name for group in names for name in group)
