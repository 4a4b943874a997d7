"""A crack's front from a table, such as an ultrasonic scan."""

from pathlib import Path

import numpy as np

from weldk.core.errors import InputError, concerning
from weldk.core.messages import caution
from weldk.core.types import Floats
from weldk.geometry.fourier_front import half_sizes
from weldk.geometry.measured_front import checked_points, closed_nodes
from weldk.io.tables.columns import Columns, Intake
from weldk.io.tables.options import ReadOptions
from weldk.io.tables.roles import ACROSS, DEPTH

_TALLEST_LIKELY = 1.25  # a/b


def read_front(intake: Intake, path: Path, options: ReadOptions) -> list[list[float]]:
    """Points (across, depth) in mm."""
    table = Columns(intake, "front", path, (ACROSS.name, DEPTH.name), options)
    found = []
    with concerning(path):
        table.find_rows(2)
        is_depth_named = table.take(DEPTH) is not None
        # With x and y alone, neither says which is the depth.
        if (
            is_depth_named
            or "across" in table.named
            or not all(table.heading(i).says("^[xy]$") for i in table.best(ACROSS))
        ):
            table.take(ACROSS)
        is_guessed = not table.taken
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
        if is_guessed:
            _require_axes_borne_out(table, across, depth)
        if depth.max() <= 0:
            table.note(caution("distance-reversed", "the distances are negative, and were measured the other way."))
        points = _outline(across, depth)
        if (middle := _datum(points)) is not None:
            table.note(
                caution(
                    "front-centred",
                    "its positions are from a datum beside the crack, and were moved so that its middle, "
                    "{middle:g} mm, is at 0. Place it along the toe with crack.offset.",
                    middle=middle,
                )
            )
        elif _has_a_notch_if_mirrored(points):
            table.note(
                caution(
                    "front-mirrored",
                    "it does not return to depth 0, so it was taken as half of a crack, and mirrored. If it is a whole "
                    "crack, add a point of depth 0 at each end.",
                )
            )
        return [list(point) for point in checked_points((points - [middle or 0, 0]).tolist())]


def _outline(across: Floats, depth: Floats) -> Floats:
    """Without the sound steel either side of the crack, over which a scan runs on."""
    cracked = np.flatnonzero(depth)
    kept = slice(max(cracked.min(initial=len(depth)) - 1, 0), cracked.max(initial=0) + 2)
    return np.column_stack([across, -depth if depth.max() <= 0 else depth])[kept]


def _datum(points: Floats) -> float | None:
    """The middle of a whole crack that lies on one side of 0, and so is neither centred nor half of one."""
    across, depth = points.T
    is_whole = len(points) > 2 and depth[0] == depth[-1] == 0
    return float(across.min() + across.max()) / 2 if is_whole and across.min() * across.max() >= 0 else None


def _has_a_notch_if_mirrored(points: Floats) -> bool:
    across, depth = points.T
    return bool(across.min() >= 0 and depth[across.argmin()] < depth.max() / 2)


def _aspect(across: Floats, depth: Floats) -> float | None:
    """a/b, if these are the points of a crack."""
    points = _outline(across, depth)
    try:
        half_length, deepest = half_sizes(closed_nodes(checked_points((points - [_datum(points) or 0, 0]).tolist())))
    except InputError:
        return None
    return deepest / half_length


def _require_axes_borne_out(table: Columns, across: Floats, depth: Floats) -> None:
    """Half of a front is one with its axes swapped too. Fatigue cracks are longer than they are deep."""
    own = _aspect(across, depth)
    swapped = _aspect(depth, across)
    if swapped is not None and (own is None or swapped < _TALLEST_LIKELY):
        first, second = (table.taken[role.name] + 1 for role in (ACROSS, DEPTH))
        raise InputError(
            "no column is named as the depth, and by its shape that could be column {first}; give --column "
            "depth={first} or --column depth={second}",
            first=first,
            second=second,
        )
