"""A dimensioned sketch of a plate and its crack, to which a family adds its attachment."""

from weldk.core.messages import say, with_unit
from weldk.display.drawing import Callout, Dimension, Mark, Panel, Slit, box
from weldk.joints.plate.shape import PlateShape


def panels(plate: PlateShape, in_plan: list[Mark], in_section: list[Mark]) -> list[Panel]:
    drawn = [_plan(plate, in_plan), _section(plate, in_section)]
    return [*drawn, _crack_plane(plate)] if plate.crack else drawn


def faces(plate: PlateShape) -> list[tuple[float, int]]:
    """The level of each face's toe, and which way is out of the plate."""
    return [(0.0, 1), (-plate.thickness, -1)]


def section_ends(plate: PlateShape) -> tuple[float, float]:
    leg = plate.weld.leg_plate if plate.weld else plate.thickness / 3
    behind = 2 * leg + 0.3 * plate.thickness
    return -(plate.between_toes + leg / 2 if 0 < plate.between_toes < 3 * behind else behind), max(
        leg, 0.6 * plate.thickness
    )


def plan_edges(plate: PlateShape) -> tuple[float, float]:
    """With any flanges."""
    low, high = plate.edges
    flange = plate.girder.flange_thickness if plate.girder else 0
    return low - flange, high + flange


def _plan(plate: PlateShape, attachment: list[Mark]) -> Panel:
    length = plate.length
    girder = plate.girder
    crack = plate.crack
    gap = 0.03 * plate.length
    low, high = plate.edges
    bottom, top = plan_edges(plate)
    ends = (-plate.length / 2, plate.length / 2)
    marks = [
        box(ends, (low, high)),
        Dimension((ends[0], bottom - gap), (ends[1], bottom - gap), f"{length:g}", -1),
        Dimension((-0.42 * length, low), (-0.42 * length, high), f"W = {plate.width:g}"),
        *attachment,
    ]
    if girder:
        flange = f"{girder.flange_width:g} × {girder.flange_thickness:g}"
        marks += [box(ends, (bottom, low), "attachment"), box(ends, (high, top), "attachment")]
        marks += [Callout((0.25 * length, low), (0.28 * length, low + 2 * gap), flange)]
        marks += [Dimension((0.2 * length, 0), (0.2 * length, high), f"{girder.gusset_offset:g}")]
    for sign in (1, -1):
        marks.append(Callout((sign * 0.6 * length, 0), (sign * 0.51 * length, 0)))
        if girder:
            marks.append(Callout((sign * 0.51 * length, low + high), (sign * 0.6 * length, low + high)))
        if crack and (sign > 0 or plate.crack_ends == 2):
            mouth = [crack.middle - crack.half_length, crack.middle + crack.half_length]
            marks.append(Slit([sign * plate.between_toes / 2] * 2, mouth))
    room = [(-0.6 * length, top + 3 * gap), (0.6 * length, bottom - 3 * gap)]
    title = say("The web, with the tension flange above") if girder else say("Plan")
    return Panel(with_unit(title, "mm"), marks, room, width=1.5)


def _section(plate: PlateShape, attachment: list[Mark]) -> Panel:
    left, right = section_ends(plate)
    bottom = plate.groove_depth - plate.dimensions.plate_thickness
    top = plate.groove_depth
    marks = [
        box((left, right), (bottom, top)),
        Dimension((1.15 * right, bottom), (1.15 * right, top), f"t = {plate.dimensions.plate_thickness:g}"),
        *attachment,
    ]
    if plate.crack:
        marks += plate.crack.marks_in_section(plate)
    return Panel(with_unit(say("On the centre line"), "mm"), marks, [(1.9 * right, 0)])


def _crack_plane(plate: PlateShape) -> Panel:
    assert plate.crack is not None
    a = plate.crack.front_depth
    b = plate.crack.half_length
    middle = plate.crack.middle
    reach = min(plate.room_across(middle), 1.9 * max(b, a or 0))
    shown = min(plate.thickness, 2 * reach)  # a small crack is drawn without the far face
    marks: list[Mark] = [
        box((-reach, reach), (-shown, 0)),
        Dimension((0, 0.08 * reach), (b, 0.08 * reach), f"b = {b:g}"),
    ]
    if middle:
        marks.append(Callout((0, 0), (-0.7 * reach, 0.2 * reach), f"y = {middle:g}"))
    marks += plate.crack.marks_in_plane(plate, shown)
    return Panel(with_unit(say("The crack's plane"), "mm"), marks, [(0, 0.35 * reach)])
