"""From a column's heading to its words, its quantity, its unit and its multiplier."""

import math
import re
from dataclasses import dataclass, replace

from weldk.io.tables.text import plain
from weldk.io.tables.unit_names import (
    MULTIPLIER,
    Quantity,
    Unit,
    multiplier_of,
    scaled,
    unit_named,
    unit_with_multiplier,
)

_UNCERTAINTY = r"uncertain|\bs\.?t?d(ev)?\b|±|\+/?-|\berr\b|toleran|confidence|不確か|誤差|偏差|unsicherheit|fehler"
# The first that fits decides, so a stress ratio is no stress and a cycle number is no count.
_QUANTITY_WORDS = (
    (Quantity.RATIO, r"\bratio\b|応力比|verhältnis|^r( value)?$|validpoint"),
    (
        Quantity.INDEX,
        r"^(no|nr|#|id|index|idx|record|rec|samples?|scan|row|point|node|element)\.?( (no|number|id|label))?\.?$",
    ),
    (
        Quantity.INDEX,
        r"(level|class|bin|specimen|test|data|step) (no|nr|number|id|index)\b|番号|^(specimen|試験体|供試体|節点)$",
    ),
    (
        Quantity.OTHER,
        r"temp(erat|\b)|ptemp|温度|気温|batt|volt|電圧|accel|\bacc\b|加速度|pressure|humid|湿度|alarm|speed",
    ),
    (Quantity.OTHER, r"velocity|速度|\bwind\b|modulus|ヤング|yield|降伏|strength|強度|error|deviation|damage|損傷"),
    (Quantity.OTHER, _UNCERTAINTY),
    (Quantity.COUNT, r"stress cycles$|応力(繰返し)?(回数|頻度)$"),
    (
        Quantity.STRESS,
        r"stress|応力|spannung|sigma|σ|mises|^(solid\.|s\.)?s\.?[xyz123]{1,2}\b|^δ ?s\b|^s ?(r|a|max|min|eqv)?$",
    ),
    (Quantity.STRAIN, r"strain|ひずみ|ヒズミ|歪|dehnung|ε|^eps"),
    (Quantity.TIME, r"(?<!life)time(?!s\b)|date|時間|時刻|日時|日付|年月日|zeit|datum|^t$|elapsed|経過|^x value$"),
    (
        Quantity.COUNT,
        r"cycle|count|life|lives|回数|頻度|度数|寿命|繰返|繰り返|lastspiel|schwingspiel|anzahl|häufig|occurr",
    ),
    (Quantity.COUNT, r"reversal|^2?n ?(f|t|te|c|i|failure|initiation)?$"),
    (Quantity.FORCE, r"load|force|荷重|軸力|kraft|^[pf]$"),
    (
        Quantity.LENGTH,
        r"depth|深さ|深度|tiefe|dist|距離|abstand|length|position|location|位置|coord|座標|displac|変位|short|縮",
    ),
    (Quantity.LENGTH, r"weg\b|deflect|たわみ|thickness|板厚|width|^[xyzu]$|^cln\d|^points? ?:? ?[012]$"),
)
_BRACKETS = re.compile(r"\[([^\]]*)\]|【([^】]*)】|\(((?:[^()]|\([^()]*\))*)\)")
# In brackets, these and any phrase of several words are remarks. Any other word is a unit that is not known.
_REMARK = re.compile(
    r"(un)?av(era)?ge?d?\b.*|[\d.,: ]+|[a-z]{1,3}[- ]?\d+|[xyz]{1,2}|top|bottom|front|back|left|right|upper"
    r"|lower|from|to|max|min"
    r"|mean|mid(dle)?|cent(re|er)|range|amp(l(itude)?)?|nominal|measured|total|axial|bending|normal|toe|web|flange|surface"
    r"|value|data|signal|times|full|half|cum(ulative)?|log(10)?|failure|local|utc|jst|fem?|fea|true|ts"
    r"|[hms:.y/df -]{5,}|[^/×^]* [^/×^]*"
    r"|.*[\u3041-\u3096\u4e00-\u9fff].*",
    re.IGNORECASE,
)
_STRAY_UNIT = re.compile(
    r"(?<=[ _,])[a-zμ]{1,5}/[a-z]{1,3}\^?[23]?$|(?<![a-z])(m?bar|tsi|ksf|psf|ksc|atm|hpa)(?![a-z ])|\w+ per sq.*",
    re.IGNORECASE,
)
_LOGARITHM = re.compile(r"(?:^|(?<=[ _(\[]))(log ?(?:10)?|lg|ln)(?=[ _()\]]|n ?f?\b|[sσδ]\b|δσ|$)|対数", re.IGNORECASE)
# As a last word these are as likely a subscript, as in stress_min, and count only for a name of their own quantity.
_WEAK = re.compile(
    r".|min|in|us|ue|micro|rn|std|tag|cycles?|counts?|strain|fraction|years?|days?|時間|時", re.IGNORECASE
)


@dataclass(frozen=True)
class Heading:
    """`words` is the name in lower case without its unit. `named` is the quantity that those words speak of.

    `unknown` is what looks like a unit or a multiplier but is not understood. A column of logarithms has their `base`.
    """

    text: str = ""
    words: str = ""
    named: Quantity | None = None
    unit: Unit | None = None
    unknown: str | None = None
    base: float | None = None

    @property
    def quantity(self) -> Quantity | None:
        """The unit decides between stress and strain, and a ratio takes its meaning from the name."""
        if self.unit is None or self.unit.quantity is Quantity.RATIO:
            return self.named
        return self.named if self.named in (Quantity.OTHER, Quantity.INDEX) else self.unit.quantity

    def says(self, pattern: str) -> bool:
        return re.search(pattern, self.words) is not None


def quantity_named(words: str) -> Quantity | None:
    return next((quantity for quantity, pattern in _QUANTITY_WORDS if re.search(pattern, words)), None)


def _words(text: str) -> str:
    return " ".join(re.split(r"[\s_]+", text.lower().replace("∆", "δ").replace("⊿", "δ").replace("△", "δ"))).strip(
        " ,:/"
    )


def read_heading(name: str, unit_cell: str = "") -> Heading:
    """`unit_cell` is what a row of units has for this column."""
    name = plain(name)
    unit_cell = plain(unit_cell).removeprefix("in ")
    text = name
    base = None
    if logarithm := _LOGARITHM.search(text):
        base = math.e if logarithm[0].lower() == "ln" else 10.0
        text = re.sub(r"^\s*\((.*?)\)", r"\1", text[: logarithm.start()] + text[logarithm.end() :])
    bracketed = ["".join(groups).strip() for groups in _BRACKETS.findall(text)]
    rest, units = _split_last_word(_BRACKETS.sub(" ", text).strip())
    rest, multiplier = _split_multiplier(rest)
    named = quantity_named(_words(rest))
    remarks = []
    unknown = None
    for part in filter(None, [*bracketed, unit_cell.strip("[]")]):
        unit = _unit_of(part, named, is_certain=part not in bracketed)
        if unit is not None:
            units.append(unit)
        elif MULTIPLIER.search(part):
            return Heading(name, _words(rest), named, None, part, base)
        elif is_odd_unit(part):
            unknown = part
        elif quantity_named(_words(part)) or (_REMARK.fullmatch(part) and (part in bracketed or part == "TS")):
            remarks.append(part)
        else:
            unknown = part
    words = _words(rest) if named and not any(map(_is_qualifier, remarks)) else _words(" ".join([rest, *remarks]))
    is_uncertainty = re.search(rf"error|deviation|{_UNCERTAINTY}", words) is not None
    named = Quantity.OTHER if is_uncertainty and named else named or quantity_named(words)
    if not units:
        units, stray = _units_among_words(" ".join([rest, *remarks]), named)
        unknown = unknown or stray
    unit, clash = _combined(units, multiplier, named)
    return Heading(name or unit_cell, words, named, unit, clash or (None if unit else unknown), base)


def is_odd_unit(text: str) -> bool:
    """Such as nε, which would otherwise pass for the name of a strain."""
    return re.fullmatch(r"[a-zμ]{1,5}(ε|strain)", text.lower()) is not None and unit_named(text) is None


def _is_qualifier(remark: str) -> bool:
    """A remark that changes what a stress or a count means."""
    pattern = (
        r"mises|shear|princip|max|min|mean|amp|range|cum|half|full|upper|lower|from|\bto\b|振幅|範囲|累積"
        rf"|[上下]限|最[大小]|error|deviation|{_UNCERTAINTY}"
    )
    return re.search(pattern, remark.lower()) is not None


def _unit_of(text: str, named: Quantity | None, is_certain: bool) -> Unit | None:
    unit = unit_with_multiplier(text)
    if unit and unit.name == "μs" and named is not Quantity.TIME and text.endswith("S"):
        return unit_named("με")
    is_subscript = text == "1" or (_WEAK.fullmatch(text) and unit and named not in (None, unit.quantity))
    if not is_certain and is_subscript and re.fullmatch(r"1|min|N|strain", text):
        return None
    return unit


def _split_last_word(text: str) -> tuple[str, list[Unit]]:
    """A unit with no brackets: depth_mm, stress in ksi, t/s, 応力MPa, or the whole name."""
    for cut in re.finditer(r"^|[\s_,:]+(?:in[\s_]+|/\s*)?|/|(?<=[^\x00-\x7f])(?=[A-Za-zμ])", text):
        name = text[: cut.start()]
        last = text[cut.end() :]
        unit = unit_named(last) or unit_named(last.replace("_", "/"))
        if unit is None:
            continue
        named = quantity_named(_words(name))
        if unit.per_days or not _WEAK.fullmatch(last):
            return name or last, [unit]
        of_strain = named is Quantity.STRAIN and unit.quantity is Quantity.RATIO and last != "1"
        if (named is unit.quantity and named is not Quantity.COUNT) or of_strain or last.lower() == "ue":
            return name, [unit]
        if not name and unit.quantity is Quantity.TIME and len(last) > 3:
            return last, [] if last == "時間" else [unit]
    return text, []


def _split_multiplier(text: str) -> tuple[str, float]:
    match = MULTIPLIER.search(text.replace("_", " "))
    if match is None or (match["literal"] and not match["sign"] and not re.search(r"cycles|\bin\b", text.lower())):
        return text, 1.0
    return re.sub(r"\bin\s*$", "", text[: match.start()] + text[match.end() :]), multiplier_of(match)


def _units_among_words(text: str, named: Quantity | None) -> tuple[list[Unit], str | None]:
    """Units of stress or strain anywhere in a name, as in StressKsi or stress_ksi_1, and a word that can only be a
    unit.
    """
    words = re.findall(r"[A-Za-zμε]+(?:/[A-Za-z]+\^?[23]?)?", re.sub(r"(?<=[a-z]{4})(?=[A-Z])", " ", text))
    units = (unit_named(word) for word in words if len(word) > 1 and not _WEAK.fullmatch(word))
    found = [unit for unit in units if unit and unit.quantity in (Quantity.STRESS, Quantity.STRAIN)]
    stray = _STRAY_UNIT.search(text) or (
        re.search(r"(?<=[ _])(k|m|mil+)$", text, re.IGNORECASE) if named is Quantity.COUNT else None
    )
    return found, stray[0] if stray else None


def _combined(units: list[Unit], multiplier: float, named: Quantity | None) -> tuple[Unit | None, str | None]:
    """The one unit that all the parts of a heading give, or else what clashes."""
    ratios = [unit for unit in units if unit.quantity is Quantity.RATIO]
    others = list(dict.fromkeys(unit for unit in units if unit not in ratios))
    if len(others) > 1:
        others = [unit for unit in others if unit.name not in ("cycles", "mm/mm")]  # words that add nothing
    if len(others) > 1:
        return None, " / ".join(unit.name for unit in others)
    for ratio in ratios:
        multiplier *= ratio.factor
    if others and multiplier == 1:
        return _sensible(others[0]), None
    kind = others[0].quantity if others else named
    if kind in (Quantity.STRAIN, Quantity.COUNT) and multiplier != 1 and not any(r.name == "%" for r in ratios):
        unit = others[0] if others else Unit(kind.value, kind)
        return _sensible(scaled(unit, multiplier)), None
    if kind is None and multiplier == 1e-6:
        return unit_named("με"), None
    if multiplier != 1 and (others or not ratios or kind in (Quantity.STRESS, Quantity.TIME)):
        return None, ratios[0].name if ratios else f"×{multiplier:g}"
    return (ratios[0] if ratios else None), None


def _sensible(unit: Unit) -> Unit:
    """Cycles × 10⁻³ and strain × 10⁶ say what was done to the numbers, not what must be done."""
    inverted = (
        unit.factor > 1 if unit.quantity is Quantity.STRAIN else unit.quantity is Quantity.COUNT and unit.factor < 1
    )
    if inverted:
        unit = replace(unit, name=f"{1 / unit.factor:g} {unit.quantity.value}", factor=1 / unit.factor)
    return replace(unit, name="με") if unit.quantity is Quantity.STRAIN and unit.factor == 1e-6 else unit
