"""A crack's front from a table, such as an ultrasonic scan."""

from pathlib import Path

import numpy as np

from weldk._errors import InputError, concerning
from weldk._messages import caution
from weldk.files._columns import Columns, Intake
from weldk.files._options import ReadOptions
from weldk.files._roles import ACROSS, DEPTH
from weldk.geometry._measured_front import checked_points


def read_front(intake: Intake, path: Path, options: ReadOptions) -> list[list[float]]:
    """Points (across, depth) in mm."""
    table, found = Columns(intake, "front", path, (ACROSS.name, DEPTH.name), options), []
    with concerning(path):
        table.find_rows(2)
        for role in (DEPTH, ACROSS):
            table.take(role)
        table.take_the_rest([ACROSS, DEPTH])
        numbers = table.numbers({column: table.cells(column) for column in table.taken.values()})
        for role in (ACROSS, DEPTH):
            column = table.taken[role.name]
            if "/" in table.heading(column).text.partition("[")[0] and table.heading(column).unit is None:
                raise InputError("column {name!r} looks like a ratio; give lengths", name=table.name_of(column))
            unit = table.unit(role, column) or table.assume(role, "mm", numbers[column], (0.1, 5000))
            table.record(role.name, column, numbers[column], unit)
            found.append(numbers[column] * unit.factor)
        across, depth = found
        if depth.max() <= 0:
            table.note(caution("distance-reversed", "the distances are negative, and were measured the other way."))
            depth = -depth
        # A scan runs on over sound steel either side of the crack.
        cracked = np.flatnonzero(depth)
        kept = slice(max(cracked.min(initial=len(depth)) - 1, 0), cracked.max(initial=0) + 2)
        return [list(point) for point in checked_points(np.column_stack([across, depth])[kept].tolist())]
