"""Where a result needs a word of caution, or a formula does not apply."""

from weldk.analysis.scopes import JSSC
from weldk.case.case import crack_in
from weldk.case.loading import Load
from weldk.core.messages import caution
from weldk.core.reads import unrecorded
from weldk.joints.cracked_joint import CrackedJoint

TESTED_WEB_DEPTHS = (400, 3000)  # mm
_SLENDEREST_IN_BENDING = 200  # width ÷ thickness; beyond it the far elements lock, which no spread shows
JSSC_DEPTH_SHARES = {1: 0.5, 2: 0.4}  # of the thickness, by the number of cracked faces
# Plainer words for some of the keys that are outside their scope.
_NOT_FOR_JSSC = {
    "load.bending": caution("no-jssc", "The JSSC formulas do not apply under bending."),
    **dict.fromkeys(
        ("load.in_plane_bending", "load.shear", "load.transverse"),
        caution("no-jssc", "The JSSC formulas do not apply under in-plane bending, shear or transverse stress."),
    ),
    "crack.front": caution("no-jssc", "The JSSC formulas do not apply to a crack of your own outline."),
    "crack.offset": caution("no-jssc", "The JSSC formulas do not apply to a crack off centre."),
    "crack.inclination": caution("no-jssc", "The JSSC formulas do not apply to an inclined crack."),
}


@unrecorded()
def shape_warnings(joint: CrackedJoint) -> list[str]:
    tested: dict[str, tuple[float, float, float]] = {}
    for key, bounds in joint.tested_range.items():
        tested[key] = (joint.value_of(key), *bounds)
    if joint.girder:
        tested["joint.plate_width"] = (joint.width, *TESTED_WEB_DEPTHS)
    if (crack := crack_in(joint)) is not None:
        tested |= crack.tested_range(joint)
    warnings: list[str] = [
        caution(
            "outside-tested-range",
            "{key} = {value:.4g} is outside the tested range {low:.4g} to {high:.4g}.",
            key=key,
            value=value,
            low=low,
            high=high,
        )
        for key, (value, low, high) in tested.items()
        if not 0.9999 * low <= value <= 1.0001 * high
    ]
    if crack is not None and joint.has_weld and not joint.toe_runs_on and abs(crack.middle) > _straight_toe(joint):
        warnings.append(
            caution(
                "crack-off-toe",
                "The toe turns away before y = {offset:g} mm, so the crack's middle is in bare plate, where K is lower "
                "than on the toe.",
                offset=crack.middle,
            )
        )
    if crack is None:
        return warnings
    return warnings + crack.warnings() + shielding_warnings(joint, crack.front_depth, crack.half_length)


def _straight_toe(joint: CrackedJoint) -> float:
    """How far across, in mm, the toe stays within a tenth of a millimetre of the crack's plane."""
    x, y, _ = joint.toe_line().T
    return float(y[x > -0.1].max())


@unrecorded()
def shielding_warnings(joint: CrackedJoint, depth: float | None, half_length: float) -> list[str]:
    if joint.crack_ends == 1 or min(depth or half_length, half_length) <= joint.toe_to_centre / 2:
        return []
    return [
        caution(
            "twin-shields",
            "By symmetry the model has an equal crack {distance:.4g} mm away along the plate. The two shield each "
            "other, so a single crack has a higher K: set crack.ends = 1.",
            distance=2 * joint.toe_to_centre,
        )
    ]


def why_not_jssc(joint: CrackedJoint, load: Load) -> str | None:
    crack = crack_in(joint)
    if key := JSSC.first_outside([load, crack.keys if crack else None, joint.dimensions, joint.weld, joint.girder]):
        return _NOT_FOR_JSSC.get(key) or caution(
            "no-jssc", "The JSSC formulas are not checked for this {key}.", key=key
        )
    with unrecorded():
        return crack.why_not_jssc(joint) if crack else None


def jssc_trusted_depth(joint: CrackedJoint) -> float:
    """The depth in mm to which the JSSC K at the deepest point stays near the 3D K: `weldk validate --group jssc-
    range`.
    """
    return JSSC_DEPTH_SHARES[joint.crack_sides] * joint.thickness


def jssc_depth_warning(joint: CrackedJoint) -> str:
    if joint.crack_sides == 2:
        return caution(
            "jssc-too-deep",
            "Beyond a = {depth:.3g} mm the JSSC K is too low, since it ignores the crack on the other face. Use the "
            "3D K, or growth.method = 'fem'.",
            depth=jssc_trusted_depth(joint),
        )
    return caution(
        "jssc-too-deep",
        "Beyond a = {depth:.3g} mm the JSSC K is far off: up to 2.5 times the 3D K at the deepest point, and down to "
        "0.4 times at the surface. Use the 3D K, or growth.method = 'fem'.",
        depth=jssc_trusted_depth(joint),
    )


def jssc_warnings(joint: CrackedJoint) -> list[str]:
    depth = joint.crack and joint.crack.front_depth
    return [jssc_depth_warning(joint)] if depth and depth > 1.001 * jssc_trusted_depth(joint) else []


@unrecorded()
def other_face_warnings(joint: CrackedJoint, load: Load) -> list[str]:
    if load.bending >= 0 or (joint.crack and joint.crack.breaks_both_faces):
        return []
    return [other_face_warning(load.tension - load.bending)]


@unrecorded()
def other_end_warnings(joint: CrackedJoint, load: Load) -> list[str]:
    if load.bending >= 0 or not (joint.crack and joint.crack.breaks_both_faces):
        return []
    return [
        caution(
            "other-face-governs",
            "The other face has the larger stress. The K at the surface is that of the near face, and the same front "
            "has a higher K where it meets the other face.",
        )
    ]


def other_face_warning(stress: float) -> str:
    return caution(
        "other-face-governs",
        "The other face has the larger stress, {stress:.4g} MPa. These values are for the near face; a crack on the "
        "other has a higher K.",
        stress=stress,
    )


@unrecorded()
def load_warnings(joint: CrackedJoint, load: Load) -> list[str]:
    warnings: list[str] = []
    if joint.has_weld and not joint.toe_runs_on and load.transverse > max(load.tension + load.bending, 0):
        warnings.append(
            caution(
                "side-toe-governs",
                "The transverse stress is the larger, so the toe along the attachment's side may crack first. No crack "
                "is modelled there.",
            )
        )
    if joint.has_weld and load.bending and joint.width > _SLENDEREST_IN_BENDING * joint.thickness:
        warnings.append(
            caution(
                "slender-in-bending",
                "In bending, the mesh of so thin and wide a plate is too stiff, and K can be several per cent out. "
                "Check it with a mesh.tolerance.",
            )
        )
    return warnings
