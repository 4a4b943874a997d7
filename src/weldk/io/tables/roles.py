"""The columns that weldk looks for, by their names in English, Japanese and German."""

from dataclasses import dataclass

from weldk.io.tables.headings import Heading
from weldk.io.tables.unit_names import Quantity


@dataclass(frozen=True)
class Role:
    """`names` are patterns for a heading's words, the most telling first. Words that fit `against` rule a column out.

    With `by_unit`, a unit of the role's own quantity is as good as the last of the names.
    """

    name: str
    quantities: tuple[Quantity, ...]
    names: tuple[str, ...]
    against: str = "(?!)"
    by_unit: bool = False

    def objects_to(self, heading: Heading) -> bool:
        unit = heading.unit
        wrong_unit = unit is not None and unit.quantity not in (*self.quantities, Quantity.RATIO)
        unrelated = (
            heading.named in (Quantity.OTHER, Quantity.INDEX, Quantity.RATIO) and heading.named not in self.quantities
        )
        return bool(self.quantities and (wrong_unit or unrelated)) or heading.says(self.against)

    def rank(self, heading: Heading) -> int | None:
        """How well the heading fits: 0 is best, and None not at all."""
        if self.objects_to(heading):
            return None
        rank = next((rank for rank, pattern in enumerate(self.names) if heading.says(pattern)), None)
        if self.by_unit and heading.unit and heading.unit.quantity in self.quantities:
            # Stress comes before strain, whatever the names.
            return self.quantities.index(heading.unit.quantity) if rank is None or len(self.quantities) > 1 else rank
        return rank


_STRESS = (Quantity.STRESS,)
_STRESS_OR_STRAIN = (Quantity.STRESS, Quantity.STRAIN)
_STRESS_WORD = r"stress|応力|spannung|sigma|σ"
_STRAIN_WORD = r"strain|ひずみ|ヒズミ|歪|dehnung|ε|^eps"
_COMPONENT = r"(^|[ .,])(s|σ|sigma|stress) ?[.:]?(11|22|33|xx|yy|zz|[xyz]|:[012])\b"
_SHEAR = (
    r"shear|せん断|schub|τ|\btau\b|(^|[ .,])(s|σ|sigma|stress) ?[.:]?(12|13|23|21|31|32|xy|xz|yz|yx|zx|zy|:[3-8])\b"
)
EQUIVALENT = (
    r"mises|\bvm\b|(σ|sigma) ?(vm?|eq)\b|tresca|equivalent|\bs?eqv\b|intensity|^sint$|magnitude|ミーゼス|相当|vergleich"
)
PRINCIPAL = r"princip|主応力|haupt|^(solid\.)?sp?[123]$"
_LESSER_PRINCIPAL = r"(min|mid)\w*\.? ?princip|最小主応力|中間主応力|^(solid\.)?sp?[23]$"
_RANGE = r"range|範囲|schwingbreite|δ ?[σsε]|delta|[全両]振幅|double amp|peak.to.peak|\bp-?p\b|^(s|σ|sigma) ?r\b"
_AMPLITUDE = r"(?<!double )\bamp|(?<![全両])振幅|alternating|^(s|σ|sigma|stress|ε) ?(a|alt)\b"
_MAXIMUM = r"max|最大|上限応力|oberspannung|peak(?!.to)|^(s|σ|sigma) ?o$"
_MINIMUM = r"(?<!no)min|最小|下限応力|unterspannung|valley|trough|^(s|σ|sigma) ?u$"
_MEAN = r"mean|平均|mittel|^(s|σ|sigma) ?m$"
_CYCLES = (
    r"cycle|life|lives|回数|寿命|繰返し?数|繰り返し数|lastspiel|schwingspiel|reversal|^2?n ?(f|t|te|c|i|failure"
    r"|initiation)?$"
)
CUMULATIVE = r"cumul|\bcum\b|exceed|累積|累計|超過|summenh|überschreit|^n ?[>≥]"
HALVES = r"half(?![- ]?(an? )?(hour|da[iy]|year))|半サイクル|半波|半周期|reversal|halb(?!stünd|jähr|tä)|^2n"
LOWER_EDGE = r"\b(lower|low|lo|start|von)\b|下限|以上"
UPPER_EDGE = r"\b(upper|high|hi|end|bis)\b|上限|以下|未満|^データ区間$"

TIME = Role(
    "time", (Quantity.TIME,), (r"time|時間|時刻|zeit|^t$|elapsed|経過|^x value$", r"^step$|ステップ"), by_unit=True
)
HISTORY = Role(
    "stress",
    _STRESS_OR_STRAIN,
    (rf"{_STRESS_WORD}|{_COMPONENT}|^s$", _STRAIN_WORD),
    rf"{EQUIVALENT}|{_SHEAR}|{_RANGE}|\b(max|min|std|rms|ampl\w*)\b|最大|最小|振幅",
    by_unit=True,
)
BACK = Role("back", _STRESS_OR_STRAIN, ())
SHORTENING = Role("shortening", (Quantity.LENGTH,), (r"short|縮|^u$", r"displac|変位|weg"))
LOAD = Role("load", (Quantity.FORCE, Quantity.STRESS), (r"load|force|荷重|軸力|kraft|^[pf]$",))
STRAIN = Role("strain", (Quantity.STRAIN,), (_STRAIN_WORD,), by_unit=True)

DISTANCE = Role(
    "distance",
    (Quantity.LENGTH,),
    (r"depth|深さ|深度|tiefe|dist|距離|abstand|arc length|^cln\d", r"^s$|length|path"),
    rf"{_STRESS_WORD}|{_COMPONENT}",
)
_DEPTH = r"depth|深さ|深度|tiefe|height|高さ|höhe"
DEPTH = Role("depth", (Quantity.LENGTH,), (_DEPTH, r"^[za]$"), r"thickness|板厚|ligament|残|remain")
ACROSS = Role(
    "across",
    (Quantity.LENGTH,),
    (r"across|position|位置|幅方向|dist|距離|abstand", r"^[xy]$|length|長さ|scan|走査|coord|座標"),
    _DEPTH,
)
COORDINATE = r"^[xyz](/\w+)?$|position|location|位置|coord|座標|^points? ?:? ?[012]$"
NORMAL_STRESS = Role(
    "stress",
    _STRESS,
    (
        rf"{_COMPONENT}|normal\b|axial|longitudinal|軸方向|直応力|垂直応力",
        rf"^(?!.*({PRINCIPAL})).*({_STRESS_WORD}|^s$|^scf$|^kt$)",
        PRINCIPAL,
        r"^(value|値)$",
    ),
    rf"{EQUIVALENT}|{_SHEAR}|{_LESSER_PRINCIPAL}|strain|ひずみ",
)

_NOT_A_RANGE = rf"{_AMPLITUDE}|{_MAXIMUM}|{_MINIMUM}|{_MEAN}|{_CYCLES}|count|頻度$"
RANGE = Role("range", _STRESS_OR_STRAIN, (_RANGE,), r"load|force|荷重|δk|intensity")
PLAIN_STRESS = Role("range", _STRESS_OR_STRAIN, (rf"{_STRESS_WORD}|^s$", _STRAIN_WORD), _NOT_A_RANGE, by_unit=True)
AMPLITUDE = Role("amplitude", _STRESS_OR_STRAIN, (_AMPLITUDE,), r"load|force|荷重")
MAXIMUM = Role("maximum", _STRESS_OR_STRAIN, (_MAXIMUM,), rf"load|force|荷重|{_CYCLES}|{_RANGE}")
MINIMUM = Role("minimum", _STRESS_OR_STRAIN, (_MINIMUM,), rf"load|force|荷重|{_CYCLES}|{_RANGE}")
MEAN = Role("mean", _STRESS_OR_STRAIN, (_MEAN,), _RANGE)
STRESS_RATIO = Role(
    "ratio", (Quantity.RATIO,), (r"stress ratio|load ratio|応力比|spannungsverh|^r( value| ratio)?$|^ratio$",)
)
CYCLES = Role("cycles", (Quantity.COUNT,), (_CYCLES, r"繰返|繰り返"), r"run.?out|応力$|範囲|range", by_unit=True)
GROUP = Role("group", (), (r"^(group|series|gruppe)|グループ|系列|区分", r"^joint|継手"))
RUNOUT = Role("runout", (), (r"run.?out|未破断|非破断|打ち?切|durchläufer|censor|^cens$|surviv|suspend|^ro$",))
FAILURE = Role("failure", (), ())  # only if the user names it

LOW = Role(
    "low", _STRESS_OR_STRAIN, (LOWER_EDGE, rf"({_RANGE}|class|bin).*(from|min)|(from|min).*({_RANGE}|class|bin)")
)
HIGH = Role(
    "high", _STRESS_OR_STRAIN, (UPPER_EDGE, rf"({_RANGE}|class|bin).*(\bto\b|max)|(\bto\b|max).*({_RANGE}|class|bin)")
)
FROM = Role("from", _STRESS_OR_STRAIN, (r"\bfrom\b|から|始点", _MINIMUM))
TO = Role("to", _STRESS_OR_STRAIN, (r"\bto\b(?!.peak)|まで|終点|\bnach\b", _MAXIMUM), _CYCLES)
_COUNT = rf"count|頻度|度数|anzahl|häufig|occurr|events|frequen|^number|^no\.? of|{_CYCLES}"
COUNT = Role(
    "count",
    (Quantity.COUNT,),
    (rf"^(?!.*({CUMULATIVE})).*({_COUNT})", CUMULATIVE),
    r"life|寿命|failure|allow|range$|範囲$|mean$|(start|end) (index|time)",
    by_unit=True,
)
