"""The columns that weldk looks for: their names in English, Japanese and German, and their units."""

import re
from dataclasses import dataclass, field

from weldk._units import MM_PER_M, MPA_PER_KSI

LENGTHS = {"mm": 1.0, "m": MM_PER_M, "cm": 10.0, "μm": 1e-3, "um": 1e-3, "in": 25.4, "inch": 25.4}
STRESSES = {
    **{"mpa": 1.0, "n/mm2": 1.0, "mn/m2": 1.0, "pa": 1e-6, "n/m2": 1e-6, "kpa": 1e-3, "kn/m2": 1e-3, "gpa": 1e3},
    **{"kn/mm2": 1e3, "kn/cm2": 10.0, "ksi": MPA_PER_KSI, "psi": MPA_PER_KSI / 1000},
    **{"kgf/mm2": 9.80665, "kgf/cm2": 0.0980665},
}
_STRAINS = {"-": 1.0, "fraction": 1.0, "mm/mm": 1.0, "%": 0.01, "percent": 0.01}
_STRAINS |= dict.fromkeys(("με", "μ", "micro", "microstrain", "ue", "μst", "μm/m"), 1e-6)
_SECONDS = {"s": 1.0, "sec": 1.0, "秒": 1.0, "ms": 1e-3, "min": 60.0, "分": 60.0, "h": 3600.0, "days": 86400.0}
_COUNTS = {"cycles": 1.0, "cycle": 1.0, "回": 1.0, "-": 1.0, "万回": 1e4, "千回": 1e3, "kcycles": 1e3}


@dataclass(frozen=True)
class Role:
    """`patterns` are tried in turn on a column's name. `units` gives the factor to the first of them.

    A column with no unit is taken in that first one, unless its largest value is outside `plausible`.
    """

    name: str
    patterns: tuple[str, ...]
    units: dict[str, float] = field(default_factory=dict)
    plausible: tuple[float, float] | None = None
    required: bool = True
    is_text: bool = False
    is_count: bool = False

    def matches(self, heading: str) -> int | None:
        """The rank of the first pattern that the name fits."""
        name = split_unit(heading, self)[0]
        return next((rank for rank, pattern in enumerate(self.patterns) if re.search(pattern, name)), None)


def spelled_unit(text: str) -> str:
    return re.sub(r"[\s^*]", "", text.lower())


def split_unit(heading: str, role: Role) -> tuple[str, str | None]:
    """The name in lower case with spaces between its words, and the unit that follows it, if any."""
    text = heading.lower().strip()
    bracketed = [spelled_unit(unit) for unit in re.findall(r"[(\[【]([^)\]】]*)[)\]】]", text)]
    unit = next((unit for unit in bracketed if unit in role.units), None)
    if unit is None:
        last = re.search(r"^(.+?)(?:[\s_,]+(?:in\s+|/\s*)?|/)([^\s_,]+)$", text)
        if last and spelled_unit(last[2]) in role.units:
            text, unit = last[1], spelled_unit(last[2])
        elif not text.isascii() and (glued := re.search(r"[^\x00-\x7f]([a-z/2]+)$", text)) and glued[1] in role.units:
            unit = glued[1]
        else:
            # Remarks such as (avg) are no unit; a short or compound word in brackets is taken for one.
            unit = next((u for u in bracketed if re.fullmatch(r"(?!avg)[a-zμ%]{2,3}|.*[/×].*|.*10.*", u)), None)
    return " ".join(re.split(r"[\s_]+", re.sub(r"[(\[【].*", "", text))).strip(), unit


_STRESS_NAMES = (r"stress|応力|spannung|sigma|σ", r"^(solid\.|s\.)?s[xyz123]{1,2}\b|^s$")
_RANGE_NAMES = (
    r"range|範囲|schwingbreite|δ ?[σs]|delta",
    r"^(?!.*(ampl|振幅|max|min|mean|ratio|比|最|平均)).*(stress|応力|σ)|^s$",
)

DISTANCE = Role(
    "distance",
    (r"depth|深さ|深度|tiefe|dist|距離|abstand|arc length|^cln\d", r"^[xyzs]$|position|位置|coord|座標|length|path"),
    LENGTHS,
    (0.5, 1e4),
)
STRESS = Role("stress", _STRESS_NAMES, STRESSES, (0, 1e4))
STRESS_RANGE = Role("range", _RANGE_NAMES, STRESSES, (0, 1e4))
_CYCLES = r"cycle|life|回数|寿命|繰返|繰り返|lastspiel|schwingspiel|^n ?(f|t|te|c|failure|initiation)?$"
CYCLES = Role("cycles", (_CYCLES,), _COUNTS, is_count=True)
COUNT = Role("count", (rf"count|頻度|度数|anzahl|frequen|number|{_CYCLES}",), _COUNTS, is_count=True)
GROUP = Role("group", (r"^(group|series|gruppe)|グループ|系列|区分", r"^joint|継手"), required=False, is_text=True)
RUNOUT = Role("runout", (r"run.?out|未破断|打ち?切|durchläufer|censor|surviv",), required=False, is_text=True)
TIME = Role("time", (r"time|時間|時刻|zeit|^t$", r"^step$|ステップ"), _SECONDS, required=False)
SHORTENING = Role("shortening", (r"short|縮|^u$", r"displac|変位|weg"), LENGTHS, (0.5, 1e5))
LOAD = Role("load", (r"load|force|荷重|軸力|kraft|^[pf]$",))
STRAIN = Role("strain", (r"strain|ひずみ|歪|dehnung|ε",), _STRAINS, (0, 0.5))
