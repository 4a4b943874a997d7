"""From a column of stress, strain or any scaled signal to MPa."""

from dataclasses import dataclass, replace

import numpy as np

from weldk.core.errors import InputError
from weldk.core.messages import caution, say
from weldk.core.types import Floats
from weldk.io.tables.columns import Columns
from weldk.io.tables.roles import Role
from weldk.io.tables.unit_names import Quantity, Unit

_GAUGE = r"gau?ge|\bsg ?\d*\b|ゲージ|\bdms\b"
# With no unit, a peak of 2 or less is a normalised record or strain, and one over 1000 is microstrain or kgf/cm².
_PLAUSIBLE_MPA = (2.0, 1000.0)
_LEAST_MPA = 0.02
_FAINT_MPA = 1.0
_MOST_MPA = 5000.0


@dataclass(frozen=True)
class Conversion:
    """Young's modulus in MPa, and the user's multiplier if there is one."""

    modulus: float
    scale: float | None = None


def stress_unit(table: Columns, role: Role, column: int, values: Floats, conversion: Conversion) -> Unit:
    """The column's unit, with the factor that gives MPa, the scale included.

    Its quantity says if the modulus is in it.
    """
    scale = conversion.scale
    is_given = role.name in table.given_units
    stated = table.stated_unit(role, column)
    heading = table.heading(column)
    is_signal = stated is not None and stated.quantity in (Quantity.FORCE, Quantity.OTHER, Quantity.LENGTH)
    if stated and is_signal and not is_given:
        if scale is None:
            raise InputError(
                "column {name!r} is in {unit}, which is neither stress nor strain; give --scale in MPa per {unit}",
                name=table.name_of(column),
                unit=stated.name,
            )
        return Unit(stated.name, Quantity.STRESS, scale)
    _check_coefficient(table, column, is_settled=scale is not None or is_given)
    unit = table.unit(role, column)
    if unit is None and scale is not None and heading.named is not Quantity.STRAIN:
        table.note(
            caution("unit-assumed", "the {role} has no unit, so the scale was taken to give MPa.", role=role.name)
        )
        unit = Unit("-", Quantity.STRESS)
    elif unit is None and heading.named is Quantity.STRAIN:
        is_micro = np.abs(values).max() > 1
        unit = table.assume(role, "με" if is_micro else "mm/mm", values, (10, 5000) if is_micro else (0, 0.004))
    elif unit is None:
        _require_not_strain(table, role, column)
        if np.abs(values).max() <= _PLAUSIBLE_MPA[0]:
            problem = say(
                "the {role} has no unit, and peaks at {largest:g}, too little for MPa; if it is normalised give "
                "--scale",
                role=role.name,
                largest=np.abs(values).max(),
            )
            raise table.needs_unit(role, problem)
        unit = table.assume(role, "MPa", values, _PLAUSIBLE_MPA)
    modulus = conversion.modulus if unit.quantity is Quantity.STRAIN else 1.0
    unit = replace(unit, factor=unit.factor * modulus * (scale or 1))
    largest = float(np.abs(values).max()) * unit.factor
    is_certain = is_given and table.given_units[role.name].names_the_file
    if largest > _MOST_MPA or (0 < largest < _LEAST_MPA and not is_certain):
        problem = say(
            "in {unit} the {role} would peak at {largest:.3g} MPa", unit=unit.name, role=role.name, largest=largest
        )
        raise table.needs_unit(role, problem)
    if 0 < largest < _FAINT_MPA and not is_certain:
        table.note(
            caution(
                "stress-faint",
                "in {unit} the {role} peaks at only {largest:.2g} MPa, which no crack feels. Check its unit.",
                unit=unit.name,
                role=role.name,
                largest=largest,
            )
        )
    return unit


def record_stress(table: Columns, role: str, column: int, values: Floats, unit: Unit, factor: float = 1.0) -> None:
    """`factor` is what multiplies the column besides its unit."""
    table.record(role, column, values, Unit(unit.name, Quantity.STRESS, unit.factor * factor))


def _require_not_strain(table: Columns, role: Role, column: int) -> None:
    heading = table.heading(column)
    if heading.named is Quantity.STRESS:
        return
    remarks = " ".join(table.header.remarks).lower()
    if (
        heading.says(_GAUGE)
        or table.header.is_from_logger
        or any(word in remarks for word in ("strain", "ひずみ", "歪"))
    ):
        raise table.needs_unit(role, say("column {name!r} has no unit, and may be strain", name=table.name_of(column)))


def _check_coefficient(table: Columns, column: int, is_settled: bool) -> None:
    stated = table.header.setting("coefficient", column)
    if stated.rstrip("0").rstrip(".,") == "1" and not stated.startswith("10"):
        return
    remark = stated or table.header.multiplier_in_remarks()
    if not remark or is_settled:
        return
    if not table.header.is_from_logger:
        raise InputError(
            "the header gives a factor ({factor}); give it as --scale, or --scale 1 if the values already hold it",
            factor=remark[:60],
        )
    table.note(
        caution(
            "coefficient-applied",
            "the logger's coefficient ({factor}) is taken to be in the values already; if it is not, give it as "
            "--scale.",
            factor=remark[:60],
        )
    )
