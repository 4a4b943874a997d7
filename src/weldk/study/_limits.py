"""Where a result needs a word of caution, or a formula does not apply."""

from weldk.geometry._body import Body
from weldk.study._case import Load

# The range over which meshing and accuracy are tested.
ENVELOPE = {
    "joint.plate_thickness": (6, 80),
    "joint.plate_width": (80, 2000),
    "joint.gusset_thickness": (6, 40),
    "joint.gusset_length": (50, 2000),
    "weld.leg_plate": (4, 16),
    "weld.leg_gusset": (4, 16),
    "weld.toe_radius": (0.2, 5),
    "weld.flank_angle": (100, 155),
    "crack.inclination": (0, 40),
}
SMALLEST_DEPTH, DEEPEST_SHARE, TESTED_ASPECTS = 0.05, 0.9, (0.05, 2)


def shape_warnings(body: Body) -> list[str]:
    tested: dict[str, tuple[float, float, float]] = {}
    for key, bounds in ENVELOPE.items():
        section, name = key.split(".")
        if value := getattr(getattr(body, section), name, 0):
            tested[key] = (value, *bounds)
    crack = body.crack
    if crack is not None and crack.depth is not None:
        tested["crack.depth"] = (crack.depth, SMALLEST_DEPTH, DEEPEST_SHARE * body.available_thickness)
        tested["crack.depth ÷ crack.half_length"] = (crack.depth / crack.half_length, *TESTED_ASPECTS)
    warnings = [
        f"{key} = {value:.4g} is outside the tested range {low:.4g} to {high:.4g}."
        for key, (value, low, high) in tested.items()
        if not 0.9999 * low <= value <= 1.0001 * high
    ]
    if crack is not None and min(crack.depth or crack.half_length, crack.half_length) > body.toe_to_centre / 2:
        warnings.append(
            f"By symmetry the model has an equal crack {2 * body.toe_to_centre:.4g} mm away along the plate. "
            "The two shield each other, so a single crack has a higher K."
        )
    return warnings


def why_not_jssc(body: Body, load: Load) -> str | None:
    crack = body.crack
    if load.bending:
        return "The JSSC formulas do not apply under bending."
    if crack is not None and crack.inclination:
        return "The JSSC formulas do not apply to an inclined crack."
    if crack is not None and (crack.depth or 0) > crack.half_length:
        return "The JSSC formulas do not apply to a crack deeper than its half-length."
    return None


def newman_raju_applies(body: Body) -> bool:
    crack, joint = body.crack, body.joint
    if crack is None or crack.depth is None or crack.inclination:
        return False
    deepest = min(crack.half_length, 0.8 * joint.plate_thickness * (1 + 1e-9))
    return crack.depth <= deepest and crack.half_length < joint.plate_width / 4
