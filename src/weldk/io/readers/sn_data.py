"""Fatigue tests: stress ranges, lives, groups and run-outs."""

import re
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from weldk.core.errors import InputError, concerning
from weldk.core.messages import caution, say
from weldk.core.types import Floats, Mask
from weldk.io.readers.histogram import amplitude_factor
from weldk.io.tables import roles
from weldk.io.tables.cells import split_number
from weldk.io.tables.columns import Columns, Intake
from weldk.io.tables.numbers import Cell, as_text, is_number, to_number
from weldk.io.tables.text import plain
from weldk.io.tables.unit_names import Quantity, Unit

_ROLES = ("range", "amplitude", "maximum", "minimum", "mean", "ratio", "cycles", "group", "runout", "failure")
_SURVIVED = re.compile(
    r"(?<!no )(?<!not )(?<!not a )run[ _-]?outs?|ran[ _-]?out|^r[./]?o\.?$|^(dnf|nf|dl)$|(\bno|\bnot|\bnon"
    r"|\bun|without)[ _-]?(fail"
    r"|br[eo]a?k|fractur|ruptur|crack)"
    r"|surviv|suspend|censor|stopped|discontinu|interrupted|intact|durchl[äa]e?ufer|(kein|ohne) bruch"
    r"|[未非不]破[断壊]|破[断壊](せず|なし|無し?|しな)"
    r"|き裂(なし|無し?)|亀裂(なし|無し?)|打ち?切|中止|ランアウト|^(→|->|>)$",
    re.IGNORECASE,
)
_FAILED = re.compile(
    r"fail|br[eo]a?k|fractur|ruptur|crack|bruch|riss|破[断壊]|き裂|亀裂|toe|root|止端|ルート|^(f|-|)$", re.IGNORECASE
)
_YES = re.compile(r"1|y|yes|true|x|ja|r|○|〇|◯|✓|\*|はい|有り?|あり", re.IGNORECASE)
_NO = re.compile(r"0|n|no|false|nein|×|いいえ|無し?|なし", re.IGNORECASE)
_FAILURE_FLAG = (
    r"^(is )?(fail(ed|ure)?|broken?|fractured?|crack(ed)?|event|bruch)( flag| found)? ?\??$"
    r"|^(破断|き裂|亀裂)(の?有無)?$"
)
_STATUS = r"^(test )?(result|status|outcome|state|ergebnis)$|結果|状態|判定"
_MARK_OF_A_RUNOUT = re.compile(r"[>≥≧]=?|\+|→|↑|->|以上|超")
_LONGEST_TEST = 1e11  # cycles: two months in an ultrasonic machine


@dataclass(frozen=True, eq=False)
class Tests:
    stress_range: Floats
    cycles: Floats
    groups: list[str] | None
    runouts: list[bool]


def read_tests(intake: Intake, path: Path) -> Tests:
    table = Columns(intake, "tests", path, _ROLES)
    with concerning(path):
        table.find_rows(2)
        failed = table.take(roles.FAILURE)
        group = table.take(roles.GROUP)
        flag = table.take(roles.RUNOUT)
        table.take(roles.CYCLES)
        stresses = _take_stresses(table)
        life = table.taken["cycles"]
        cells, marked = _lives_and_marks(table, life)
        numbers = table.numbers(
            {life: cells} | {table.taken[name]: table.cells(table.taken[name]) for name in stresses}
        )
        ranges = _ranges(table, {name: numbers[table.taken[name]] for name in stresses})
        cycles = _cycles(table, life, numbers[life])
        runouts = marked | (_runouts(table, flag, cycles) if failed is None else _flags(table, failed, False))
        _warn_of_round_lives(table, cycles, runouts)
    return Tests(ranges, cycles, None if group is None else _groups(table, group), runouts.tolist())


def _groups(table: Columns, column: int) -> list[str]:
    """Merged cells are saved with their name on the first row alone."""
    names = [" ".join(as_text(cell).split()) for cell in table.block.cells(column)]
    written = [name for name in names if name]
    is_merged = names[0] != "" and len(written) < len(names) and all(one != other for one, other in pairwise(written))
    if not is_merged:
        return [name or "(none)" for name in names]
    table.note(
        caution(
            "names-filled-down",
            "column {name!r} names each group once, and each name was taken to hold for the rows below it.",
            name=table.name_of(column),
        )
    )
    for row in range(1, len(names)):
        names[row] = names[row] or names[row - 1]
    return names


def _take_stresses(table: Columns) -> list[str]:
    """The first set of columns that gives a range."""
    has_ratio = "ratio" in table.named or table.best(roles.STRESS_RATIO)
    ways = [[roles.RANGE], [roles.AMPLITUDE], [roles.MAXIMUM, roles.MINIMUM], [roles.MAXIMUM, roles.MEAN]]
    if has_ratio or _stated_ratio(table) is not None:
        ways.append([roles.MAXIMUM, roles.STRESS_RATIO] if has_ratio else [roles.MAXIMUM])
    ways.append([roles.PLAIN_STRESS])
    chosen = table.named.keys() & {"range", "amplitude", "maximum", "minimum", "mean"}
    for way in ways:
        if chosen <= {role.name for role in way} and all(role.name in table.named or table.best(role) for role in way):
            for role in way:
                table.take(role)
            table.take_the_rest([*way, roles.CYCLES])
            return [role.name for role in way]
    if maxima := [table.named_column("maximum")] if "maximum" in chosen else table.best(roles.MAXIMUM):
        raise InputError(
            "column {name!r} holds the largest stress, and nothing gives the range; give --stress-ratio R, or "
            "--column range=N",
            name=table.name_of(maxima[0] or 0),
        )
    table.take_the_rest([roles.PLAIN_STRESS, roles.CYCLES])
    return ["range"]


def _stated_ratio(table: Columns) -> float | None:
    if table.options.stress_ratio is not None:
        return table.options.stress_ratio
    texts = [*table.header.remarks, *(heading.text for heading in table.header.headings)]
    found = re.findall(r"(?:\bR|[Ss]tress ratio|応力比)\s*[=:,;]\s*(-?\d+(?:[.,]\d+)?)", " | ".join(texts))
    values = {float(text.replace(",", ".")) for text in found}
    return values.pop() if len(values) == 1 else None


def _ranges(table: Columns, numbers: dict[str, Floats]) -> Floats:
    stresses: dict[str, Floats] = {}
    shared = None
    for name, values in numbers.items():
        column = table.taken[name]
        if name == "ratio":
            table.record(name, column, values, None)
            continue
        role = roles.Role(name, (Quantity.STRESS,), ())
        if table.heading(column).named is Quantity.STRAIN and name not in table.given_units:
            raise table.needs_unit(
                role, say("column {name!r} holds strain, and S-N lines need stress", name=table.name_of(column))
            )
        shared = table.unit(role, column) or shared or table.assume(role, "MPa", values, (2, 5000))
        if name in ("range", "amplitude", "maximum"):
            table.require_plausible(role, shared, values, (2, 5e4))
        doubling = amplitude_factor(table, column) if name in ("range", "amplitude") else 1
        table.record(name, column, values, Unit(shared.name, Quantity.STRESS, shared.factor * doubling))
        stresses[name] = values * shared.factor * doubling
    if "maximum" not in stresses:
        return stresses.popitem()[1]
    maximum = stresses["maximum"]
    if "minimum" in stresses:
        return maximum - stresses["minimum"]
    if "mean" in stresses:
        return 2 * (maximum - stresses["mean"])
    table.note(caution("range-from-ratio", "each range is the largest stress × (1 − R)."))
    return np.asarray(maximum * (1 - numbers.get("ratio", _stated_ratio(table) or 0.0)))


def _lives_and_marks(table: Columns, column: int) -> tuple[list[Cell], Mask]:
    """The cells without their marks, such as the > of >1e7, and which of them say that the test ran out."""
    cells = table.cells(column)
    marked = np.zeros(len(table.block.rows), dtype=np.bool_)
    footnotes = " ".join(remark for remark in table.header.remarks if _SURVIVED.search(remark))
    for index, cell in enumerate(cells):
        if is_number(cell) or (parts := split_number(as_text(cell))) is None:
            continue
        mark = (parts[0] + parts[2]).strip("() ")
        is_explained = mark in ("*", "†", "") and bool(footnotes)
        if not (_MARK_OF_A_RUNOUT.fullmatch(mark) or _SURVIVED.search(mark) or is_explained):
            raise InputError(
                "line {line}: the life {cell!r} has a mark that is not known; write > before the life of a run-out",
                line=table.block.rows[index].number,
                cell=cell,
            )
        cells[index] = parts[1]
        marked[index] = True
    return cells, marked


def _cycles(table: Columns, column: int, values: Floats) -> Floats:
    heading = table.heading(column)
    unit = table.unit(roles.CYCLES, column)
    is_doubtful = values.max() < 100 or (values.max() < 1e4 and np.any(values % 1))
    if (unit is None or unit.factor == 1) and not heading.base and is_doubtful and "cycles" not in table.given_units:
        problem = say(
            "the longest life is only {longest:g}; if the column holds logarithms, head it 'log N'",
            longest=values.max(),
        )
        raise table.needs_unit(roles.CYCLES, problem)
    unit = unit or Unit("cycles", Quantity.COUNT)
    table.require_plausible(roles.CYCLES, unit, values, (0, _LONGEST_TEST))
    if heading.says(roles.HALVES):
        unit = Unit("reversals", Quantity.COUNT, unit.factor / 2)
    table.record("cycles", column, values, unit)
    return values * unit.factor


def _runouts(table: Columns, flag: int | None, cycles: Floats) -> Mask:
    """From a column of flags, and from the words in any other column."""
    limit = table.options.runout_at
    runouts = cycles >= (limit or np.inf)
    if flag is not None:
        runouts |= _borne_out(table, flag, _flags(table, flag, not table.heading(flag).says(_FAILURE_FLAG)), cycles)
    for column in [*table.open, table.taken.get("group")] if "runout" not in table.named else []:
        if column is None:
            continue
        texts = [plain(as_text(cell)) for cell in table.block.cells(column)]
        heading = table.heading(column)
        if heading.says(_FAILURE_FLAG) and any(_YES.fullmatch(text) or _NO.fullmatch(text) for text in texts):
            runouts |= _borne_out(table, column, _flags(table, column, means_runout=False), cycles)
            continue
        is_yes = np.array([bool(_YES.fullmatch(text)) for text in texts])
        is_yes_or_no = is_yes.any() and set(~is_yes == [bool(_NO.fullmatch(text)) for text in texts]) == {True}
        if is_yes_or_no and not is_yes.all() and limit is None and column != table.taken.get("group"):
            _require_not_a_flag(table, column, is_yes, cycles)
        survived = np.array([bool(_SURVIVED.search(text)) for text in texts])
        if heading.says(r"fail|fracture|crack|破断"):
            survived |= [text.lower() in ("none", "なし", "無し") for text in texts]
        if heading.says(_STATUS) and limit is None:
            _require_understood(table, column, texts, survived)
        elif limit is None and column != table.taken.get("group"):
            _require_not_singled_out(table, column, texts, survived, cycles)
        runouts |= survived
    return np.asarray(runouts)


def _borne_out(table: Columns, column: int, runouts: Mask, cycles: Floats) -> Mask:
    """Run-outs are the long lives. A 1 under "censor" marks them in some programs, and the failures in others."""
    is_in_words = any(_SURVIVED.search(as_text(cell)) for cell in table.block.cells(column))
    if "runout" in table.named or is_in_words or not runouts.any():
        return runouts
    if runouts.all() or np.median(cycles[runouts]) < np.median(cycles[~runouts]):
        raise _unknown_sense(table, column, say("by its name the run-outs would be the shorter lives, or all of them"))
    if table.heading(column).says("cens") and 2 * runouts.sum() > len(runouts):
        raise _unknown_sense(table, column, say("by its name most of the tests would be run-outs"))
    return runouts


def _require_not_a_flag(table: Columns, column: int, is_one: Mask, cycles: Floats) -> None:
    """A column of yes and no that sets the longest lives apart may mark the run-outs, whatever its name."""
    is_status = table.heading(column).says(_STATUS)
    if is_status or any(cycles[part].min() >= cycles[~part].max() for part in (is_one, ~is_one)):
        raise _unknown_sense(table, column, say("it may mark the run-outs"))


def _unknown_sense(table: Columns, column: int, doubt: str) -> InputError:
    return InputError(
        "column {name!r} is in doubt: {doubt}. Give --column failure={number} if 1 or yes marks a failure, --column "
        "runout={number} if it marks a run-out, or --column runout=none if it is neither",
        name=table.name_of(column),
        doubt=doubt,
        number=column + 1,
    )


def _flags(table: Columns, column: int, means_runout: bool) -> Mask:
    flags = []
    for row, cell in zip(table.block.rows, table.block.cells(column), strict=True):
        text = plain(as_text(cell))
        if _SURVIVED.search(text):
            flags.append(True)
        elif _YES.fullmatch(text) or _NO.fullmatch(text):
            flags.append(bool(_YES.fullmatch(text)) == means_runout)
        elif _FAILED.search(text) and (means_runout or text not in ("", "-")):
            flags.append(False)
        else:
            raise _not_understood(table, column, row.number, text)
    return np.array(flags)


def _require_understood(table: Columns, column: int, texts: list[str], survived: Mask) -> None:
    for row, text, is_runout in zip(table.block.rows, texts, survived, strict=True):
        if not is_runout and not _FAILED.search(text):
            raise _not_understood(table, column, row.number, text)


def _require_not_singled_out(table: Columns, column: int, texts: list[str], survived: Mask, cycles: Floats) -> None:
    """A remark that stands beside the longest, round lives and no others is likely to say that they ran out."""
    suspects = _round_lives(cycles) & ~survived
    beside_others = {text for text, is_suspect in zip(texts, suspects, strict=True) if not is_suspect}
    for index in np.flatnonzero(suspects) if len(beside_others) <= 2 < (~suspects).sum() else []:
        text = texts[index]
        if text not in beside_others and text and to_number(text, ".") is None and not _FAILED.search(text):
            raise _not_understood(table, column, table.block.rows[index].number, text)


def _not_understood(table: Columns, column: int, line: int, text: str) -> InputError:
    return InputError(
        "line {line}: {text!r} in column {name!r} is neither a failure nor a run-out; give --runout-at CYCLES with "
        "--column runout=none, or write 'run-out' or 'failure'",
        line=line,
        text=text[:40],
        name=table.name_of(column),
    )


def _round_lives(cycles: Floats) -> Mask:
    """Lives such as 2e6 or 1e7 at the long end, where a test is stopped."""
    leading = cycles / 10 ** np.floor(np.log10(cycles.clip(1)))
    is_round = np.isclose(leading, np.round(leading), rtol=1e-4) & (cycles >= 0.999e6)
    is_longest = cycles >= 0.999 * cycles.max()
    usual_limit = np.isclose(cycles[:, None], [2e6, 5e6, 1e7, 2e7, 5e7, 1e8], rtol=1e-4).any(axis=1)
    return np.asarray(usual_limit | (is_longest & (is_round | (is_longest.sum() > 1))))


def _warn_of_round_lives(table: Columns, cycles: Floats, runouts: Mask) -> None:
    suspects = cycles[_round_lives(cycles) & ~runouts]
    if len(suspects) and table.options.runout_at is None:
        life = suspects.max()
        table.note(
            caution(
                "unmarked-runouts",
                "{count} lives are exactly {life:.0f} cycles, and were fitted as failures. If those tests ran out, "
                "give --runout-at {life:.0f}.",
                count=(suspects == life).sum(),
                life=life,
            )
        )
