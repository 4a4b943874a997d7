"""The second step of reading: which column serves which role, and in what unit."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

import numpy as np

from weldk.core.errors import InputError, did_you_mean, require_choice
from weldk.core.messages import Message, about, caution, say
from weldk.core.reading import Reading
from weldk.core.types import Floats
from weldk.io.tables.blocks import Block
from weldk.io.tables.cells import is_value
from weldk.io.tables.clock import is_stamp
from weldk.io.tables.headings import Heading
from weldk.io.tables.numbers import Cell, as_text, is_number, to_number
from weldk.io.tables.options import ReadOptions, given_for
from weldk.io.tables.roles import Role
from weldk.io.tables.table import decimal_of, find_table, read_sheets
from weldk.io.tables.text import plain
from weldk.io.tables.unit_names import (
    Quantity,
    Unit,
    examples_of,
    multiplier_of,
    scaled,
    unit_named,
    unit_with_multiplier,
)

NO_COLUMN = "none"
_UNIT_IN_CELL = re.compile(r"(.*\d) ?(%|s|MPa|N/mm2|mm|ksi|με|万回?|回)((?:以上|以下|未満)?)")


class Intake:
    """All that one command reads: its options, and what was assumed and found."""

    def __init__(self, options: ReadOptions | None = None) -> None:
        self.options = options or ReadOptions()
        self.notes: list[str] = []
        self.readings: list[Reading] = []
        self.used_keys: set[str] = set()
        self.known_roles: list[str] = []

    def require_options_used(self) -> None:
        for key in (*self.options.columns, *self.options.units):
            if key not in self.used_keys:
                hint = (
                    did_you_mean(key, list(dict.fromkeys(self.known_roles)))
                    if self.known_roles
                    else say("no table is read")
                )
                raise InputError(
                    "{key!r} in --column or --unit fits no table of this command; {hint}", key=key, hint=hint
                )


class Columns:
    """One table, as its columns are given their roles. `kind` is what the file is for, such as "history"."""

    def __init__(
        self, intake: Intake, kind: str, path: Path, roles: Sequence[str], options: ReadOptions | None = None
    ) -> None:
        self.intake = intake
        self.kind = kind
        self.path = path
        self.options = options or intake.options
        self.named = given_for(self.options.columns, kind, path, roles)
        self.given_units = given_for(self.options.units, kind, path, roles)
        self.taken: dict[str, int] = {}
        self.sheets, notes, self.rest = read_sheets(path, self.options, is_record=kind in ("history", "record"))
        intake.notes += notes
        intake.known_roles += [*roles, *(f"{kind}.{role}" for role in roles)]
        for key in (*self.options.columns, *self.options.units):
            if given_for({key: ""}, kind, path, roles):
                intake.used_keys.add(key)
            elif key.startswith(f"{kind}."):
                require_choice(say("the role in --column or --unit"), key.rpartition(".")[2], roles)

    def find_rows(self, width: int) -> None:
        self.use(find_table(self.sheets, width, self.options))

    def use(self, block: Block) -> None:
        self.block = block
        self.header = block.header
        self.width = max(len(row.cells) for row in block.rows)
        named = len(self.header.headings)
        if named and (wide := next((row for row in block.rows if any(map(is_number, row.cells[named:]))), None)):
            raise InputError(
                "line {line} has more numbers than the header has columns; is a comma inside a number?",
                line=wide.number,
            )
        if commented := block.commented_rows:
            self.note(commented_rows_warning(commented))
        if block.footers:
            lines = ", ".join(map(str, block.footers[:5]))
            self.note(caution("footer-left-out", "line {lines} was left out as a footer.", lines=lines))

    def require_no_strays(self, columns: Iterable[int]) -> None:
        for column in columns:
            for line in self.block.strays:
                if (
                    column < len(line.cells)
                    and is_value(line.cells[column])
                    and not is_stamp(as_text(line.cells[column]))
                ):
                    raise InputError(
                        "line {line} ({text}) is neither a row nor a known footer; mend it, or start it with # to "
                        "leave it out",
                        line=line.number,
                        text=line.text[:40],
                    )

    def note(self, warning: Message) -> None:
        self.intake.notes.append(about(self.path.name, warning))

    def heading(self, column: int) -> Heading:
        return self.header.heading(column)

    def name_of(self, column: int) -> str:
        return self.heading(column).text or str(column + 1)

    def listed(self, columns: Sequence[int]) -> str:
        return ", ".join(f"{i + 1}: {self.heading(i).text}".removesuffix(": ") for i in columns[:12])

    def _columns_where(self, is_stamp_wanted: bool) -> list[int]:
        def fits(cell: Cell) -> bool:
            return is_value(cell) and is_stamp(plain(as_text(cell))) == is_stamp_wanted

        rows = self.block.rows[:25] + self.block.rows[-25:]
        return [i for i in range(self.width) if any(i < len(row.cells) and fits(row.cells[i]) for row in rows)]

    @cached_property
    def numeric(self) -> list[int]:
        return [
            column for column in self._columns_where(False) if column not in self.stamped or self.kind == "histogram"
        ]

    @cached_property
    def stamped(self) -> list[int]:
        return self._columns_where(True)

    def named_column(self, role: str) -> int | None:
        """The column that the user gave this role."""
        if role not in self.named or (text := self.named[role].value.lower()) == NO_COLUMN:
            return None
        full = [self.heading(column).text.lower() for column in range(self.width)]
        channels = [self.header.setting("channel", column).lower() for column in range(self.width)]
        words = [self.heading(column).words for column in range(self.width)]
        for names in (full, [re.sub(r"\s*[(\[].*", "", name) for name in full], words, channels):
            if names.count(text) == 1:
                return names.index(text)
        if text.isdecimal() and 1 <= int(text) <= self.width:
            return int(text) - 1
        choices = [heading.text for heading in self.header.headings if heading.text] or [f"1-{self.width}"]
        raise InputError(
            "there is no column {name!r}; {hint}", name=self.named[role].value, hint=did_you_mean(text, choices)
        )

    @property
    def open(self) -> list[int]:
        """The columns that have no role yet."""
        claimed = {*self.taken.values(), *map(self.named_column, self.named)}
        return [column for column in range(self.width) if column not in claimed]

    def best(self, role: Role) -> list[int]:
        """The open columns whose headings fit the role best."""
        columns = [column for column in self.open if column in self.numeric or not role.quantities]
        ranks = {column: rank for column in columns if (rank := role.rank(self.heading(column))) is not None}
        return [column for column, rank in ranks.items() if rank == min(ranks.values())]

    def take(self, role: Role) -> int | None:
        """The column that the user named, or else the one whose heading fits."""
        if role.name in self.named:
            column = self.named_column(role.name)
        elif len(best := self.best(role)) > 1:
            raise InputError(
                "several columns could be the {role} ({columns}); choose with --column {role}=N",
                role=role.name,
                columns=self.listed(best),
            )
        else:
            column = best[0] if best else None
        if column is not None:
            self.taken[role.name] = column
        return column

    def take_the_rest(self, roles: Sequence[Role]) -> None:
        """Roles that are still open go to the spare columns in turn, if there is one each and nothing speaks against
        it.
        """
        missing = [role for role in roles if role.name not in self.taken]
        spare = [i for i in self.open if i in self.numeric and self.heading(i).named is not Quantity.INDEX]
        if len(spare) > len(missing):
            spare = [column for column in spare if any(self._could_be(role, column) for role in missing)]
        if missing and (len(spare) != len(missing) or not all(map(self._could_be, missing, spare))):
            raise InputError(
                "no column is named as the {role} ({columns}); choose with --column {role}=N",
                role=missing[0].name,
                columns=self.listed(self.numeric),
            )
        for role, column in zip(missing, spare, strict=False):
            self.taken[role.name] = column
            if len(self.numeric) > 1:
                self.note(
                    caution(
                        "column-assumed",
                        "column {column} was taken as the {role}; --column {role}=N overrides that.",
                        column=column + 1,
                        role=role.name,
                    )
                )

    def _could_be(self, role: Role, column: int) -> bool:
        heading = self.heading(column)
        return not role.objects_to(heading) and heading.quantity in (None, *role.quantities)

    def cells(self, column: int) -> list[Cell]:
        """Without any unit that they carry."""
        cells = (plain(cell) if isinstance(cell, str) else cell for cell in self.block.cells(column))
        return [_UNIT_IN_CELL.sub(r"\1\3", cell) if isinstance(cell, str) else cell for cell in cells]

    def decimal(self, cells: dict[int, list[Cell]]) -> str | None:
        counts = [self.taken[role] for role in ("count", "cycles") if role in self.taken]
        # 243,679 is a whole number of cycles, but not surely of thousands of them.
        counted = [column for column in counts if not self._is_scaled(column)]
        return decimal_of(self.block, cells, self.options, counted)

    def _is_scaled(self, column: int) -> bool:
        heading = self.heading(column)
        is_given = bool(self.given_units.keys() & {"count", "cycles"})
        return bool(
            is_given or heading.base or (heading.unit and heading.unit.factor != 1) or self.header.count_multiplier()
        )

    def numbers(self, cells: dict[int, list[Cell]]) -> dict[int, Floats]:
        """The values of these columns' cells, with any logarithm undone."""
        self.require_no_strays(cells)
        decimal = self.decimal(cells) or "."
        found = {}
        for column, own in cells.items():
            values = [to_number(cell, decimal) for cell in own]
            for row, cell, value in zip(self.block.rows, own, values, strict=True):
                if value is None or not np.isfinite(value):
                    raise not_a_number(row.number, column, cell)
            found[column] = np.array(values, dtype=float)
            if base := self.heading(column).base:
                if found[column].max() > 40:
                    raise InputError(
                        "column {name!r} is named as a logarithm, but its values are too large for one",
                        name=self.name_of(column),
                    )
                found[column] = base ** found[column]
        return found

    def stated_unit(self, role: Role, column: int) -> Unit | None:
        """The unit that the file itself gives, in the cells, the heading or a remark."""
        heading = self.heading(column)
        texts = (plain(as_text(cell)) for cell in self.block.cells(column))
        in_cells = {match[2] if (match := _UNIT_IN_CELL.fullmatch(text)) else None for text in texts}
        if len(in_cells - {None}) > 1 or (len(in_cells) > 1 and in_cells & {"%", "ksi", "με", "万", "万回"}):
            raise InputError("the cells of column {name!r} are not all in one unit", name=self.name_of(column))
        if spelled := next(filter(None, in_cells), None):
            return unit_with_multiplier(spelled)
        if heading.unit or heading.unknown:
            return heading.unit
        if role.quantities == (Quantity.COUNT,):
            match = self.header.count_multiplier()
            return match and scaled(Unit("cycles", Quantity.COUNT), multiplier_of(match))
        remarked = self.header.units_in_remarks(role.quantities)
        if len(remarked) > 1 and role.name not in self.given_units:
            raise self.needs_unit(
                role, say("the remarks name several units ({units})", units=", ".join(u.name for u in remarked))
            )
        return remarked[0] if len(remarked) == 1 else None

    def unit(self, role: Role, column: int) -> Unit | None:
        """The column's unit, of one of the role's quantities, or None if neither the file nor the user gives one."""
        stated = self.stated_unit(role, column)
        heading = self.heading(column)
        own = stated and _as_one_of(stated, role.quantities, heading.named)
        if (given := self.given_units.get(role.name)) is not None:
            unit = unit_with_multiplier(given.value)
            unit = unit and _as_one_of(unit, role.quantities, role.quantities[-1])
            if unit is None:
                raise self.needs_unit(
                    role, say("the unit {unit!r} of the {role} is not known", unit=given.value, role=role.name)
                )
            agrees = own is not None and (own.quantity, own.factor) == (unit.quantity, unit.factor)
            if stated is not None and stated.name != "-" and not agrees and not given.names_the_file:
                raise InputError(
                    "the file gives the {role} in {stated}, and --unit {role}={unit} would override that; name the "
                    "file that it is meant for, as in --unit {kind}.{role}={unit}",
                    role=role.name,
                    stated=stated.name,
                    unit=given.value,
                    kind=self.kind,
                )
            return unit
        if heading.unknown:
            raise self.needs_unit(
                role, say("the unit {unit!r} of the {role} is not known", unit=heading.unknown, role=role.name)
            )
        if stated is not None and own is None and stated.name != "-":
            raise self.needs_unit(role, say("the {role} cannot be in {unit}", role=role.name, unit=stated.name))
        return own

    def needs_unit(self, role: Role, problem: Message) -> InputError:
        option = f"--unit {self.kind}.{role.name}={examples_of(role.quantities)}"
        return InputError("{problem}; give {option}", problem=problem, option=option)

    def assume(self, role: Role, name: str, values: Floats, plausible: tuple[float, float]) -> Unit:
        """The usual unit for a column that has none, unless its largest value speaks against it."""
        largest = float(np.abs(values).max())
        unit = unit_named(name)
        assert unit is not None
        if not plausible[0] < largest <= plausible[1]:
            problem = say(
                "the {role} has no unit, and its largest value, {largest:g}, is doubtful in {unit}",
                role=role.name,
                largest=largest,
                unit=unit.name,
            )
            raise self.needs_unit(role, problem)
        self.note(
            caution(
                "unit-assumed",
                "the {role} has no unit and was taken in {unit}; --unit {role}=UNIT overrides that.",
                role=role.name,
                unit=unit.name,
            )
        )
        return unit

    def require_plausible(self, role: Role, unit: Unit, values: Floats, plausible: tuple[float, float]) -> None:
        """Even a unit that the file states must fit the largest value. One that is given for this very file holds."""
        largest = float(np.abs(values).max()) * unit.factor
        given = self.given_units.get(role.name)
        if largest and not plausible[0] <= largest <= plausible[1] and not (given and given.names_the_file):
            problem = say(
                "in {unit} the {role} would reach {largest:.3g} {own_unit}, which is not likely",
                unit=unit.name,
                role=role.name,
                largest=largest,
                own_unit=unit.quantity.value,
            )
            raise self.needs_unit(role, problem)

    def record(self, role: str, column: int, values: Floats, unit: Unit | None) -> None:
        extremes = float(values.min()), float(values.max())
        reading = Reading(self.kind, str(self.path), role, self.name_of(column), None, len(values), *extremes)
        if unit is not None:
            reading = replace(reading, unit=unit.name, factor=unit.factor, used_as=unit.quantity.value or None)
        self.intake.readings.append(reading)


def commented_rows_warning(lines: Sequence[int]) -> Message:
    return caution(
        "rows-commented",
        "line {lines} looks like a row, but starts as a comment does and was left out. If the sign is part of a name, "
        "remove it.",
        lines=", ".join(map(str, lines[:5])),
    )


def not_a_number(line: int, column: int, cell: Cell) -> InputError:
    if cell == "":
        return InputError("line {line}, column {column} is empty", line=line, column=column + 1)
    return InputError(
        "line {line}, column {column} has {cell!r}, which is not a finite number",
        line=line,
        column=column + 1,
        cell=as_text(cell)[:40],
    )


def _as_one_of(unit: Unit, quantities: tuple[Quantity, ...], named: Quantity | None) -> Unit | None:
    """A ratio such as % is a unit of strain, and a bare multiplier one of counts."""
    if unit.quantity in quantities:
        return unit
    if (
        unit.quantity is Quantity.RATIO
        and Quantity.STRAIN in quantities
        and (named is Quantity.STRAIN or unit.factor == 1e-6)
    ):
        return replace(unit, quantity=Quantity.STRAIN)
    if unit.quantity is Quantity.RATIO and Quantity.COUNT in quantities and unit.factor >= 1:
        return scaled(Unit("cycles", Quantity.COUNT), unit.factor)
    return None
