"""What the lines above a table say: each column's heading, the logger's settings, and other remarks."""

import re
from dataclasses import dataclass, field
from math import isclose

from weldk.io.tables.cells import is_value
from weldk.io.tables.grid import SPACES, Channels, Line
from weldk.io.tables.headings import Heading, is_odd_unit, read_heading
from weldk.io.tables.numbers import as_text, to_number
from weldk.io.tables.text import plain
from weldk.io.tables.unit_names import HERTZ, MULTIPLIER, Quantity, Unit, unit_named, unit_with_multiplier

_RATE = (
    r"(?:sampl(?:e|ing)|scan|data|acquisition|recording)[ _]?(?:rate|freq(?:uency|\.)?|speed)|sampled at|fs"
    r"|サンプ(?:リング|ル)(?:周波数|速度|レート)|(?:abtast|mess)(?:rate|frequenz)"
)
_INTERVAL = (
    r"(?:(?:sampl(?:e|ing)|scan|time)[ _]?)?(?:interval|increment)|sampl(?:e|ing)[ _]?(?:period|time|clock)"
    r"|time[ _]?step"
    r"|delta[ _]?[xt]|dt|δt|sampling|(?:サンプリング|測定|収録|集録|計測|時間)(?:間隔|周期)"
    r"|サンプリング(?:クロック)?|インターバル"
)
# A line that starts with one of these is a setting, and never a row. Most hold a cell for each channel.
_LABELS = {
    "unit": r"(y[ _])?units?([ _]label)?|(工学|物理)?単位|einheit",
    "name": r"(ch(annel)?|signal)[ _]?name|(ch|チャンネル|チャネル|信号|測定点)名称?|名称",
    "channel": r"ch(annel)?[ _.]?(no\.?|number)?|(ch|チャンネル|チャネル)(番号)?",
    "range": r"((measuring|input) )?range|(測定)?レンジ|messbereich",
    "coefficient": r"cal(ibration|\.)?[ _]?(coef(f(icient)?)?\.?|factor)|coef(f(icient)?)?\.?|scal(e|ing)([ _]?factor)?"
    r"|multiplier|factor|gain|slope|([校較]正|換算)?係数|倍率",
    "other": rf"{_RATE}|{_INTERVAL}|offset|オフセット|channels|samples|(writer|reader)_version|version|x0"
    r"|x_unit_label|date|time"
    r"|(start|end|trigger|test) (time|date)|total data points|(試験|測定|計測|開始|終了)(日時?|時刻|時間)"
    r"|測定ch数|.*データ(点)?数.*"
    r"|gau?ge factor|ゲージ率|.*(filter|フィルタ)ー?",
}
_LABEL = re.compile("(?:" + "|".join(f"(?P<{k}>{v})" for k, v in _LABELS.items()) + r") ?([(\[].*[)\]])? ?[:=]?", re.I)
_PROCESSING = re.compile(r"smp|avg|max|min|std|tot|rms|wvc|tm[xn]|", re.IGNORECASE)
_SAMPLING = re.compile(
    rf"(?<![a-z])(?:(?P<rate>{_RATE})|(?P<interval>{_INTERVAL})) ?(?:[(\[](?P<before>[^)\]]*)[)\]])?[\s\"':=,;]*"
    r"(?P<value>\d+(?:\.\d+|,\d+)?(?:e[+-]?\d+)?)[\s\",;]*(?P<after>[a-zμ/秒分]*)",
    re.IGNORECASE,
)
_LOGGER = re.compile(
    r"TO[AB]\d|LabVIEW|GRAPHTEC|catman|\bHB[MK]\b|Kyowa|共和|ID番号|ID No|東京測器|Tokyo Sokki|\bTML\b", re.I
)


@dataclass(frozen=True)
class Header:
    """`settings` has a cell for each column, by the kind of its row. `remarks` are the other lines."""

    headings: list[Heading] = field(default_factory=list)
    settings: dict[str, list[str]] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    channels: Channels | None = None

    def heading(self, column: int) -> Heading:
        return self.headings[column] if column < len(self.headings) else Heading()

    def setting(self, kind: str, column: int) -> str:
        cells = self.settings.get(kind, [])
        return cells[column] if column < len(cells) else ""

    @property
    def is_from_logger(self) -> bool:
        if self.channels is not None:
            return self.channels.is_from_logger
        return any(_LOGGER.search(line.text) for line in self.lines)

    def sampling_intervals(self, column: int) -> list[float]:
        """The seconds between this column's samples, as often as the lines state them or their rate differently."""
        if self.channels is not None:
            return [self.channels.interval] if self.channels.interval else []
        found: list[float] = []
        names = {heading.text for heading in self.headings}
        for line in self.lines:
            cells = [plain(as_text(cell)) for cell in line.cells] or [""]
            is_names = any(cell in names and _SAMPLING.search(cell) for cell in cells)
            by_cell = [_intervals_in(cell, is_names) for cell in cells]
            if sum(map(bool, by_cell)) > 1 and column < len(cells) and len(cells) >= len(self.headings):
                found += by_cell[column]  # each channel has its own
            else:
                found += _intervals_in(" ".join([cells[0], *self._own_setting(line, cells, column)]), is_names)
        return [
            one
            for index, one in enumerate(found)
            if not any(isclose(one, other, rel_tol=0.02) for other in found[:index])
        ]

    def _own_setting(self, line: Line, cells: list[str], column: int) -> list[str]:
        """The cells after a label, or only this column's if the line has a number for each column."""
        place = column + (len("\t".join(cells).rstrip().split("\t")) > len(self.headings))
        is_by_column = label_of(line) and len(cells) >= len(self.headings) > 2 and sum(map(is_value, cells[1:])) > 1
        return [cells[place]] if is_by_column and 0 < place < len(cells) and is_value(cells[place]) else cells[1:]

    def units_in_remarks(self, quantities: tuple[Quantity, ...]) -> list[Unit]:
        """Units that a title or a footnote states. One that follows a number belongs to that number."""
        found = []
        for remark in self.remarks:
            declares = re.search(r"unit|単位|einheit", remark, re.IGNORECASE)
            for word in re.finditer(r"(?:[x×] ?10\^?-?\d+ ?)?[A-Za-zμε%][A-Za-zμε/^\d]*|[x×] ?10\^?-?\d+", remark):
                unit = unit_with_multiplier(word[0])
                before = remark[: word.start()]
                if unit and unit.name == "1e-06 -":
                    unit = unit_named("με")
                if unit is None or unit.quantity not in quantities or re.search(r"\d[\s,;\"]*$", before):
                    continue
                has_value = re.match(r"[)\]]?[\s\",;:=]+[\d.]", remark[word.end() :])
                is_distinct = unit.quantity in (Quantity.STRESS, Quantity.STRAIN) and unit.name != "mm/mm"
                introduced = declares or re.search(r"\bin $", before)
                is_word = word[0].lower() in ("in", "strain", "micro", "fraction", "ε", "cycles", "count")
                if not has_value and not is_word and (is_distinct or introduced):
                    found.append(unit)
        return list(dict.fromkeys(found))

    def multiplier_in_remarks(self) -> str | None:
        """A remark that says that the numbers are scaled."""
        scaling = (
            r"(?i:scal(e|ing)[ _]?factor|\bscale|multipl(ier|y by|ied by)|divided? by|換算係数"
            r"|倍率)[\s\",;:=]*(?!1(\.0*)?\b(?!\.))[\d.]"
        )
        return next((remark for remark in self.remarks if re.search(scaling, remark)), None)

    def remark_that_says(self, pattern: str) -> str | None:
        return next((remark for remark in self.remarks if re.search(pattern, remark.lower())), None)

    def count_multiplier(self) -> re.Match[str] | None:
        """As in the footnote "N in thousands"."""
        pattern = (
            r"(?:cycles|lives|life|counts?|\bN_?f?|回数|繰返し数|頻度)\W{0,3}(?:are |is )?(?:given )?(?:in "
            r"|単位\W?|(?=[x×]))"
        )
        for remark in self.remarks:
            if (start := re.search(pattern, remark, re.IGNORECASE)) and (
                found := MULTIPLIER.match(remark[start.end() :])
            ):
                return found
        return None


def _intervals_in(text: str, is_name: bool) -> list[float]:
    """In a column's name a bare number is no rate: catman's "Sample rate 1" is the first group of channels."""
    found = []
    for match in _SAMPLING.finditer(text):
        value = to_number(match["value"], ".") or to_number(match["value"], ",")
        unit = (match["before"] or match["after"]).lower()
        is_labview = match[0].lower().startswith("delta_x")
        time = unit_named(unit or ("s" if is_labview else ""))
        if value and (unit in HERTZ or (match["rate"] and not unit and not is_name)):
            found.append(1 / (value * HERTZ.get(unit, 1.0)))
        elif value and time and time.quantity is Quantity.TIME:
            found.append(value * time.factor)
    return found


def label_of(line: Line) -> str | None:
    match = _LABEL.fullmatch(plain(as_text(line.cells[0]))) if line.cells else None
    return next(kind for kind in _LABELS if match[kind]) if match else None


def read_header(lines: list[Line], delimiter: str, width: int, filled: list[int]) -> Header:
    """`width` is the rows' number of cells, and `filled` the columns that hold values."""
    settings: dict[str, list[str]] = {}
    rows: list[tuple[Line, list[str]]] = []
    for line in lines:
        label = label_of(line)
        cells = _cells(line, delimiter, width, filled)
        # Range, Time and Channel also start a row of names, which has no numbers.
        has_values = any(map(is_value, line.cells)) or _SAMPLING.search(" ".join(map(as_text, line.cells)))
        is_setting = label in ("unit", "name") or (label and has_values) or (label == "channel" and _is_ids(cells[1:]))
        if label and is_setting:
            own = [plain(as_text(cell)) for cell in line.cells]
            shifted = len("\t".join(own).rstrip().split("\t")) > width  # the label has no column under it
            own = own[1:] if shifted else ["", *own[1:]]
            if len(own) > filled[-1] and own[filled[-1]]:
                settings[label] = own
        elif (
            cells
            and all(map(_PROCESSING.fullmatch, cells))
            and any(len(c) == 3 and c.istitle() for c in cells)
            and len(rows) > 1
        ):
            settings["processing"] = cells
        elif cells:
            rows.append((line, cells))
    used, names, units = _names_and_units(rows, filled)
    labelled = settings.get("name") or settings.get("channel")
    is_named = any(read_heading(name).quantity not in (None, Quantity.INDEX) for name in names)
    if not is_named and (labelled or (settings and not units and rows and rows[-1][0] is not lines[-1])):
        used, names = (used if units else []), labelled or []  # that line was a title, such as the logger's model
    stated = settings.get("unit", [])
    headings = []
    for column in range(max(len(names), len(units), len(stated))):
        name, unit, other = (cells[column] if column < len(cells) else "" for cells in (names, units, stated))
        headings.append(read_heading(name, unit or other))
    remarks = [plain(line.text) for line in lines if line not in used and not (stated and label_of(line) == "unit")]
    return Header(headings, settings, remarks, lines)


def _is_ids(cells: list[str]) -> bool:
    return bool(cells) and all(re.fullmatch(r"(ch)?[ _-]?\d*", cell, re.IGNORECASE) for cell in cells)


def _names_and_units(rows: list[tuple[Line, list[str]]], filled: list[int]) -> tuple[list[Line], list[str], list[str]]:
    """The lines that were used, the names, and the units."""
    if not rows:
        return [], [], []
    aligned = [index for index, (_, cells) in enumerate(rows) if len(cells) > filled[-1] or index == len(rows) - 1]
    with_units = [index for index in aligned if _is_unit_row(rows[index][1], has_names=index > 0)]
    # catman has thirty lines of settings under its units. A later row of names, though, starts afresh.
    if with_units and not any(_names_all(cells, filled) for _, cells in rows[with_units[-1] + 1 :]):
        last = with_units[-1]
        used, names = _names(rows[:last], filled) if last else ([], [])
        return [*used, rows[last][0]], names, rows[last][1]
    used, names = _names(rows, filled)
    return used, names, []


def _names_all(cells: list[str], filled: list[int]) -> bool:
    known = [read_heading(cells[column]).quantity for column in filled if column < len(cells)]
    return len(set(known) - {None}) >= min(2, len(filled))


def _names(rows: list[tuple[Line, list[str]]], filled: list[int]) -> tuple[list[Line], list[str]]:
    """The last row, helped by the one above where it names no quantity, as under a merged cell."""
    line, names = rows[-1]
    if len(rows) > 1 and not any(is_value(cell) or cell.endswith((":", "=")) for cell in rows[-2][1]):
        upper_line, upper = rows[-2]
        if len(upper) >= len(names) and any(read_heading(name).quantity for name in upper):
            merged = []
            spanning = ""
            for above, name in zip(upper, names + [""] * len(upper), strict=False):
                spanning = above or (spanning if name else "")
                merged.append(name if read_heading(name).quantity and not is_odd_unit(name) else _under(spanning, name))
            if merged != names:
                return [upper_line, line], merged
    return ([line], names) if len(names) == 1 or sum(map(bool, names)) > 1 or len(filled) == 1 else ([], [])


def _under(above: str, name: str) -> str:
    """A lone word under a quantity is a remark or a unit, and is judged as one in brackets would be."""
    return f"{above} ({name})" if name and read_heading(above).quantity else f"{above} {name}".strip()


def _is_unit_row(cells: list[str], has_names: bool) -> bool:
    given = [cell for cell in cells if cell]
    units = [unit_with_multiplier(cell) for cell in given]
    names = [
        cell
        for cell, unit in zip(given, units, strict=True)
        if cell in ("S", "N") or (not unit and read_heading(cell).quantity)
    ]
    distinct = [
        unit
        for cell, unit in zip(given, units, strict=True)
        if unit
        and len(cell) > 1
        and unit.quantity is not Quantity.COUNT
        and cell.lower() not in ("strain", "時間", "min")
    ]
    if not has_names:
        return bool(distinct) and all(units)
    if "TS" in given or all(re.fullmatch(r"[\[(].*[\])]", cell) for cell in given):
        return True
    # Graphtec's has NO. and Time among its units. A row of names can have ms among them too.
    if distinct and all(re.fullmatch(r"no\.|time|N|S", name, re.IGNORECASE) for name in names):
        return True
    return not names and any(
        unit and not is_value(cell) and cell.lower() not in ("strain", "時間")
        for cell, unit in zip(given, units, strict=True)
    )


def _cells(line: Line, delimiter: str, width: int, filled: list[int]) -> list[str]:
    """The line's cells, if they can stand above the columns."""
    cells = [plain(as_text(cell)) for cell in line.cells]
    if delimiter != SPACES:
        is_title = width > 1 and not any(cells[1:]) and not (unit_with_multiplier(cells[0]) and len(cells) > 1)
        return [] if is_title or not any(cells) else cells
    # Names may hold single spaces; failing that, a unit belongs to the word before it.
    text = re.sub(r"(?i)^date\s+time\b", "datetime", plain(line.text)) if len(cells) != width else plain(line.text)
    words = re.findall(r"[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])*(?:\s+@\s*\S+)?|[(\[][^)\]]*[)\]]", text)
    phrases = re.findall(r"\S[^(\[]*[(\[][^)\]]*[)\]]|\S.*", text)
    ways = (re.split(r"\s{2,}|\t", text), words, cells, phrases, [text])
    return next((way for way in ways if len(way) == width), [])
