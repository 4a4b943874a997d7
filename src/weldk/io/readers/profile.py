"""Stress profiles from other programs."""

from pathlib import Path

import numpy as np

from weldk.case.given_stress import LARGEST_RESIDUAL
from weldk.core.errors import InputError, concerning, require_range
from weldk.core.messages import caution, say
from weldk.core.types import Floats
from weldk.io.tables import roles
from weldk.io.tables.columns import Columns, Intake
from weldk.io.tables.numbers import to_number
from weldk.io.tables.options import ReadOptions
from weldk.io.tables.unit_names import Quantity, Unit
from weldk.kextract.fg import StressProfile

_OF_THICKNESS = r"/ ?(t|b|h|thickness|板厚)$"
_NORMALISED = rf"{_OF_THICKNESS}|/ ?[a-z]\d?$|normali[sz]ed|\bnorm\b|relative|無次元|正規化"
_OF_NOMINAL = r"/ ?(σ|s|sigma|stress)? ?(nom\w*|n|0|公称\w*)$|normali[sz]ed|^scf$|^kt$|concentration|集中係数"
_LARGEST_JUMP = 0.25  # of the peak, between two stresses at one point
_DIRECTION = r"normal\b|longitudinal|hoop|radial|tangential|parallel|thickness|板厚方向|溶接線方向|längs"
_AT_THE_TOE, _ROUNDING = 1e-7, 1e-5  # of the path's length
_LEAST_OF_PRINCIPAL = 0.75
_FIRST_DRILLED_STEP = 0.25  # mm
_DEEPEST_PROFILE = 9  # thicknesses; a wrong unit is ten times off or more
_LEAST_RESIDUAL = 5.0  # MPa, as the peak of a profile with no unit


def read_profile(
    intake: Intake, path: Path, nominal: float, kind: str = "profile", thickness: float | None = None
) -> StressProfile:
    """`kind` is "profile" down the thickness, or "surface" or "averaged" across the width.

    `thickness` is the case's.
    """
    require_range(say("the nominal stress"), nominal, 1e-6, 1e4, "MPa")
    return StressProfile(*read_points(intake, path, nominal, kind, thickness, intake.options), nominal)


def read_points(
    intake: Intake, path: Path, nominal: float | None, kind: str, thickness: float | None, options: ReadOptions
) -> tuple[Floats, Floats]:
    """Distances in mm and stresses in MPa. With no `nominal` it is a residual stress, which may peak anywhere."""
    table = Columns(intake, kind, path, ("distance", "stress"), options)
    with concerning(path):
        table.find_rows(2)
        _drop_points_outside(table)
        axes = _take_distance(table)
        _take_stress(table)
        _refuse_other_stress(table)
        table.take_the_rest([roles.DISTANCE, roles.NORMAL_STRESS])
        axes = axes or [table.taken["distance"]]
        column = table.taken["stress"]
        numbers = table.numbers({index: table.cells(index) for index in (*axes, column)})
        along = numbers[axes[0]] if len(axes) == 1 else _along_path(table, [numbers[i] for i in axes], numbers[column])
        to_mm = _length_unit(table, axes[0], along, thickness).factor
        distance = _from_the_toe(table, along, to_mm) * to_mm
        values = numbers[column]
        _require_not_dwarfed(table, column, values)
        unit = (
            _residual_unit(table, column, values) if nominal is None else _stress_unit(table, column, values, nominal)
        )
        distance, stress = _averaged(table, distance, values * unit.factor)
        if distance[0] > _AT_THE_TOE * distance[-1]:
            distance, stress = _carried_to_the_face(table, distance, stress)
        profile = StressProfile(distance, stress, nominal or 1)
        if nominal is not None:
            _check_direction(table, profile, along)
    return profile.distance, stress


def _drop_points_outside(table: Columns) -> None:
    """ParaView marks the points of a line that miss the body. Only those at its far end can go."""
    masks = [column for column in table.numeric if table.heading(column).says("validpoint")]
    while masks and len(table.block.rows) > 2 and to_number(table.block.rows[-1].cells[masks[0]], ".") == 0:
        table.block.rows.pop()


def _take_distance(table: Columns) -> list[int]:
    """The distance's column, or else the coordinates that change along the path."""
    if (column := table.take(roles.DISTANCE)) is not None:
        return [column]
    headings = {column: table.heading(column) for column in table.open if column in table.numeric}
    coordinates = [
        i
        for i, heading in headings.items()
        if heading.says(roles.COORDINATE) and not roles.DISTANCE.objects_to(heading)
    ]
    spans = {column: _span(table, column) for column in coordinates}
    moving = [column for column, span in spans.items() if span > _ROUNDING * max(spans.values())]
    if len({table.heading(column).unit for column in moving}) > 1 or len(moving) > 3:
        raise InputError(
            "several columns could be the {role} ({columns}); choose with --column {role}=N",
            role="distance",
            columns=table.listed(moving),
        )
    table.taken |= {f"coordinate {column}": column for column in coordinates}
    if moving:
        table.taken["distance"] = moving[0]
    return moving


def _span(table: Columns, column: int) -> float:
    numbers = (to_number(cell, ".") or to_number(cell, ",") or 0 for cell in table.cells(column))
    return float(np.ptp(list(numbers)))


def _along_path(table: Columns, coordinates: list[Floats], stress: Floats) -> Floats:
    """The distance from one end. That is the first row, unless the rows are in another order, such as their nodes'."""
    points = np.column_stack(coordinates)
    rows = table.block.rows

    def distances(start: int) -> Floats:
        return np.asarray(np.linalg.norm(points - points[start], axis=1))

    far = int(distances(0).argmax())
    near = int(distances(far).argmax())
    is_in_order = near == 0 and bool(np.all(np.diff(distances(0)) >= 0))
    if table.kind == "residual" and not is_in_order and table.kind not in table.options.origins:
        raise InputError(
            "its rows are not in their order along the path; give --origin {kind}=0 if line {near} is at the toe, or "
            "--origin {kind}={length:.10g} if line {far} is",
            kind=table.kind,
            near=rows[near].number,
            far=rows[far].number,
            length=distances(near).max(),
        )
    start = 0 if is_in_order else near
    if not is_in_order and table.kind != "residual":  # the stress peaks at the toe
        start = max(near, far, key=lambda end: stress[end])
    table.note(
        caution(
            "distance-from-coordinates",
            "the distance was measured from the point on line {line}, by its coordinates.",
            line=rows[start].number,
        )
    )
    return distances(start)


def _take_stress(table: Columns) -> None:
    """No word settles which component lies across the crack: at a weld, "normal" is through the thickness."""
    role = roles.NORMAL_STRESS
    candidates = [
        column
        for column in table.open
        if column in table.numeric
        and table.heading(column).quantity is Quantity.STRESS
        and not role.objects_to(table.heading(column))
        and not table.heading(column).says(roles.PRINCIPAL)
    ]
    if "stress" not in table.named and len(candidates) > 1:
        raise _which_component(table, candidates)
    if "stress" not in table.named and candidates and table.heading(candidates[0]).named is not Quantity.STRESS:
        table.taken["stress"] = candidates[0]  # its unit is all that it has
    column = table.taken.get("stress") if "stress" in table.taken else table.take(role)
    if (
        table.kind == "residual"
        and "stress" not in table.named
        and column is not None
        and table.heading(column).says(_DIRECTION)
    ):
        table.note(
            caution(
                "component-assumed",
                "column {name!r} was taken as the stress across the crack's plane. At a weld that word may mean "
                "another direction.",
                name=table.name_of(column),
            )
        )


def _which_component(table: Columns, columns: list[int]) -> InputError:
    return InputError(
        "several columns could be the stress across the crack's plane ({columns}); choose with --column stress=N",
        columns=table.listed(columns),
    )


def _require_not_dwarfed(table: Columns, column: int, values: Floats) -> None:
    """At a toe, the stress across the crack's plane is nearly the largest principal stress."""
    for other in table.numeric if "stress" not in table.named else []:
        heading = table.heading(other)
        if other == column or not heading.says(roles.PRINCIPAL) or heading.unit != table.heading(column).unit:
            continue
        if values.max() < _LEAST_OF_PRINCIPAL * table.numbers({other: table.cells(other)})[other].max():
            raise _which_component(table, sorted([column, other]))


def _refuse_other_stress(table: Columns) -> None:
    """Workbench heads its column "Value", so a title may be all that says which stress it is."""
    chosen = table.taken.get("stress")
    titled = table.header.remark_that_says(roles.EQUIVALENT)
    for column in [] if "stress" in table.named else table.open if chosen is None else [chosen]:
        heading = table.heading(column)
        is_other = roles.NORMAL_STRESS.objects_to(heading) or (titled and heading.named is None)
        if is_other and (heading.quantity is Quantity.STRESS or column == chosen):
            raise InputError(
                "column {name!r} is not the stress across the crack's plane, and can be less; export that component, "
                "or give --column stress={number} to use it all the same",
                name=table.name_of(column),
                number=column + 1,
            )


def _from_the_toe(table: Columns, along: Floats, to_mm: float) -> Floats:
    """Only a residual stress may start below the surface, as that from a drilled hole does."""
    is_residual = table.kind == "residual"
    if (origin := table.options.origins.get(table.kind)) is not None:
        end = min(along.min(), along.max(), key=lambda end: abs(end - origin))
        if abs(end - origin) <= _ROUNDING * np.ptp(along):  # as a message has printed it
            return np.asarray(np.abs(along - end))
        if along.min() < origin < along.max() or not is_residual:
            raise InputError(
                "--origin {origin:g} must be at one end of the profile, {low:.10g} or {high:.10g}",
                origin=origin,
                low=along.min(),
                high=along.max(),
            )
        return np.asarray(np.abs(along - origin))
    signed = along
    if along.max() <= 0:
        table.note(caution("distance-reversed", "the distances are negative, and were measured the other way."))
        along = -along
    first = along.min()
    if abs(first) <= _AT_THE_TOE * along.max() or (is_residual and 0 < first * to_mm <= _FIRST_DRILLED_STEP):
        return along
    if is_residual and first > 0:
        raise InputError(
            "it starts at {low:.10g}, and not at 0. If that is a depth below the surface, add a row for the surface, "
            "or give --origin {kind}=0 to carry its first stress up to there. If the surface is at that coordinate, "
            "give --origin {kind}={low:.10g}",
            low=first,
            kind=table.kind,
        )
    raise InputError(
        "it runs from {low:.10g} to {high:.10g}, and must start at the toe. If the toe is at one of those coordinates, "
        "give it as --origin {kind}=VALUE. If it is at 0, export the stress there too, since it is the largest",
        low=signed.min(),
        high=signed.max(),
        kind=table.kind,
    )


def _carried_to_the_face(table: Columns, distance: Floats, stress: Floats) -> tuple[Floats, Floats]:
    table.note(
        caution(
            "carried-to-surface",
            "it starts {depth:.3g} mm below the surface, and its first stress, {stress:.4g} MPa, was carried up to "
            "there. More tension at the surface would shorten the life.",
            depth=distance[0],
            stress=stress[0],
        )
    )
    return np.append(0, distance), np.append(stress[0], stress)


def _length_unit(table: Columns, column: int, values: Floats, thickness: float | None) -> Unit:
    heading = table.heading(column)
    role = roles.DISTANCE
    is_ratio = heading.unit is not None and heading.unit.quantity is Quantity.RATIO
    has_unit = (heading.unit is not None and not is_ratio) or role.name in table.given_units
    ends_at_one = np.ptp(values) == 1 and not table.header.units_in_remarks(role.quantities)
    if has_unit or not (is_ratio or heading.says(_NORMALISED) or ends_at_one):
        unit = table.unit(role, column) or table.assume(role, "mm", values - values.min(), (0.4999, 1e4))
    else:
        length = table.options.thickness or (thickness if heading.says(_OF_THICKNESS) else None)
        if length is None or (table.kind in ("surface", "averaged") and not heading.says(_OF_THICKNESS)):
            problem = say(
                "column {name!r} looks like a share of the thickness, which needs --thickness in mm. If it is a length",
                name=table.name_of(column),
            )
            raise table.needs_unit(role, problem)
        unit = Unit("÷ t", Quantity.LENGTH, length * (heading.unit.factor if heading.unit else 1))
    is_down = table.kind in ("profile", "residual")
    longest = _DEEPEST_PROFILE * thickness if thickness and is_down else 2000 if is_down else 2e4
    table.require_plausible(role, unit, values - values.min(), (0.1, longest))
    table.record(role.name, column, values, unit)
    return unit


def _stress_unit(table: Columns, column: int, values: Floats, nominal: float) -> Unit:
    heading = table.heading(column)
    role = roles.NORMAL_STRESS
    has_unit = (heading.unit is not None and heading.unit.quantity is Quantity.STRESS) or role.name in table.given_units
    if not has_unit and heading.says(_OF_NOMINAL):
        unit = Unit("÷ nominal", Quantity.STRESS, nominal)
    else:
        unit = table.unit(role, column) or table.assume(role, "MPa", values, (0, 1e4))
    if heading.says(roles.PRINCIPAL):
        table.note(
            caution(
                "principal-stress",
                "column {name!r} is a principal stress, which is no less than the stress across the crack's plane.",
                name=table.name_of(column),
            )
        )
    at_peak = np.abs(values).max() * unit.factor / nominal
    if not 0.02 < at_peak < 200 and role.name not in table.given_units:
        problem = say(
            "in {unit} its peak is {ratio:.3g} times the nominal stress; check --nominal", unit=unit.name, ratio=at_peak
        )
        raise table.needs_unit(role, problem)
    table.record(role.name, column, values, unit)
    return unit


def _residual_unit(table: Columns, column: int, values: Floats) -> Unit:
    """A share of the yield stress, if it were taken for MPa, would pass for a relieved joint."""
    role = roles.NORMAL_STRESS
    unit = table.unit(role, column) or table.assume(role, "MPa", values, (_LEAST_RESIDUAL, LARGEST_RESIDUAL))
    is_share = "/" in table.heading(column).text.partition("[")[0] and np.abs(values).max() < _LEAST_RESIDUAL
    if unit.quantity is not Quantity.STRESS or (is_share and role.name not in table.given_units):
        raise table.needs_unit(role, say("a residual stress must be a stress, and no share of one"))
    table.require_plausible(role, unit, values, (0.5, LARGEST_RESIDUAL))
    table.record(role.name, column, values, unit)
    return unit


def _averaged(table: Columns, distance: Floats, stress: Floats) -> tuple[Floats, Floats]:
    """A path gives a point twice where it passes from one element to the next."""
    points, which, counts = np.unique(distance, return_inverse=True, return_counts=True)
    means = np.bincount(which, stress) / counts
    deviation = np.abs(stress - means[which])
    if not deviation.any():
        return points, means
    is_second_pass = counts.min() > 1 and np.all(np.diff(distance) != 0)
    if is_second_pass or 2 * deviation.max() > _LARGEST_JUMP * np.abs(stress).max():
        raise InputError(
            "line {line} gives a second, different stress at {distance:g} mm; keep one path and one load case",
            line=table.block.rows[int(np.flatnonzero(which == which[deviation.argmax()])[1])].number,
            distance=distance[deviation.argmax()],
        )
    table.note(
        caution("points-averaged", "{count} points have two stresses, which were averaged.", count=(counts > 1).sum())
    )
    return points, means


def _check_direction(table: Columns, profile: StressProfile, along: Floats) -> None:
    near = profile.stress[0]
    far = profile.stress[-1]
    if table.kind not in table.options.origins and far > 1.05 * abs(near):
        far_end = along[np.abs(along).argmax()]
        if far > 1.5 * abs(near):
            raise InputError(
                "the stress peaks at the far end, not at the toe; give --origin {kind}={far:g} if the toe is there, "
                "or --origin {kind}=0 if it is not",
                kind=table.kind,
                far=far_end,
            )
        table.note(
            caution(
                "peak-at-far-end",
                "the stress is higher at the far end than at the toe. If the toe is there, give --origin "
                "{kind}={far:g}.",
                kind=table.kind,
                far=far_end,
            )
        )
    if not 0.5 <= near <= 20:
        table.note(
            caution(
                "nominal-doubtful", "the stress at 0 is {ratio:.3g} times the nominal one; check --nominal.", ratio=near
            )
        )
