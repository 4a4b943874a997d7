"""Where a result needs a word of caution, or a formula does not apply."""

from weldk.analysis.scopes import JSSC
from weldk.case.case import crack_in
from weldk.case.loading import Load
from weldk.core.messages import caution
from weldk.core.reads import unrecorded
from weldk.joints.cracked_joint import Body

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
def shape_warnings(body: Body) -> list[str]:
    tested: dict[str, tuple[float, float, float]] = {}
    for key, bounds in body.tested_range.items():
        section, name = key.split(".")
        tested[key] = (getattr(getattr(body, section), name), *bounds)
    if body.girder:
        tested["joint.plate_width"] = (body.width, *TESTED_WEB_DEPTHS)
    if (crack := crack_in(body)) is not None:
        tested |= crack.tested_range(body)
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
    if crack is not None and body.has_weld and not body.toe_runs_on and abs(crack.middle) > _straight_toe(body):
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
    return warnings + crack.warnings() + twin_warnings(body, crack.front_depth, crack.half_length)


def _straight_toe(body: Body) -> float:
    """How far across, in mm, the toe stays within a tenth of a millimetre of the crack's plane."""
    x, y, _ = body.toe_line().T
    return float(y[x > -0.1].max())


@unrecorded()
def twin_warnings(body: Body, depth: float | None, half_length: float) -> list[str]:
    if body.crack_ends == 1 or min(depth or half_length, half_length) <= body.toe_to_centre / 2:
        return []
    return [
        caution(
            "twin-shields",
            "By symmetry the model has an equal crack {distance:.4g} mm away along the plate. The two shield each "
            "other, so a single crack has a higher K: set crack.ends = 1.",
            distance=2 * body.toe_to_centre,
        )
    ]


def why_not_jssc(body: Body, load: Load) -> str | None:
    crack = crack_in(body)
    if key := JSSC.first_outside([load, crack.keys if crack else None, body.joint, body.weld, body.girder]):
        return _NOT_FOR_JSSC.get(key) or caution(
            "no-jssc", "The JSSC formulas are not checked for this {key}.", key=key
        )
    with unrecorded():
        return crack.why_not_jssc(body) if crack else None


def jssc_trusted_depth(body: Body) -> float:
    """The depth in mm to which the JSSC K at the deepest point stays near the 3D K: `weldk validate --group jssc-
    range`.
    """
    return JSSC_DEPTH_SHARES[body.crack_sides] * body.thickness


def jssc_depth_warning(body: Body) -> str:
    if body.crack_sides == 2:
        return caution(
            "jssc-too-deep",
            "Beyond a = {depth:.3g} mm the JSSC K is too low, since it ignores the crack on the other face. Use the "
            "3D K, or growth.method = 'fem'.",
            depth=jssc_trusted_depth(body),
        )
    return caution(
        "jssc-too-deep",
        "Beyond a = {depth:.3g} mm the JSSC K is far off: up to 2.5 times the 3D K at the deepest point, and down to "
        "0.4 times at the surface. Use the 3D K, or growth.method = 'fem'.",
        depth=jssc_trusted_depth(body),
    )


def jssc_warnings(body: Body) -> list[str]:
    depth = body.crack and body.crack.front_depth
    return [jssc_depth_warning(body)] if depth and depth > 1.001 * jssc_trusted_depth(body) else []


@unrecorded()
def other_face_warnings(body: Body, load: Load) -> list[str]:
    if load.bending >= 0 or (body.crack and body.crack.breaks_both_faces):
        return []
    return [other_face_warning(load.tension - load.bending)]


def other_face_warning(stress: float) -> str:
    return caution(
        "other-face-governs",
        "The other face has the larger stress, {stress:.4g} MPa. These values are for the near face; a crack on the "
        "other has a higher K.",
        stress=stress,
    )


@unrecorded()
def load_warnings(body: Body, load: Load) -> list[str]:
    warnings: list[str] = []
    if body.has_weld and not body.toe_runs_on and load.transverse > max(load.tension + load.bending, 0):
        warnings.append(
            caution(
                "side-toe-governs",
                "The transverse stress is the larger, so the toe along the attachment's side may crack first. No crack "
                "is modelled there.",
            )
        )
    if body.has_weld and load.bending and body.width > _SLENDEREST_IN_BENDING * body.thickness:
        warnings.append(
            caution(
                "slender-in-bending",
                "In bending, the mesh of so thin and wide a plate is too stiff, and K can be several per cent out. "
                "Check it with a mesh.tolerance.",
            )
        )
    return warnings
