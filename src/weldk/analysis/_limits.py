"""Where a result needs a word of caution, or a formula does not apply."""

from weldk._messages import caution
from weldk.analysis._case import Load
from weldk.joints._body import Body

# Of cracks, in every family.
TESTED_INCLINATIONS = (0, 40)
SMALLEST_DEPTH, DEEPEST_SHARE, TESTED_ASPECTS = 0.05, 0.9, (0.05, 2)
JSSC_DEPTH_SHARES = {1: 0.5, 2: 0.4}  # of the thickness, by the number of cracked faces


def shape_warnings(body: Body) -> list[str]:
    tested: dict[str, tuple[float, float, float]] = {}
    for key, bounds in body.tested_range.items():
        section, name = key.split(".")
        tested[key] = (getattr(getattr(body, section), name), *bounds)
    crack = body.crack
    if crack is not None:
        tested["crack.inclination"] = (crack.inclination, *TESTED_INCLINATIONS)
    if crack is not None and crack.depth is not None:
        tested["crack.depth"] = (crack.depth, SMALLEST_DEPTH, DEEPEST_SHARE * body.available_thickness)
        tested["crack.depth ÷ crack.half_length"] = (crack.depth / crack.half_length, *TESTED_ASPECTS)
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
    if crack is not None and min(crack.depth or crack.half_length, crack.half_length) > body.toe_to_centre / 2:
        warnings.append(
            caution(
                "twin-shields",
                "By symmetry the model has an equal crack {distance:.4g} mm away along the plate. The two shield each "
                "other, so a single crack has a higher K.",
                distance=2 * body.toe_to_centre,
            )
        )
    return warnings


def why_not_jssc(body: Body, load: Load) -> str | None:
    crack = body.crack
    if load.bending:
        return caution("no-jssc", "The JSSC formulas do not apply under bending.")
    if crack is not None and crack.inclination:
        return caution("no-jssc", "The JSSC formulas do not apply to an inclined crack.")
    if crack is not None and (crack.depth or 0) > crack.half_length:
        return caution("no-jssc", "The JSSC formulas do not apply to a crack deeper than its half-length.")
    return body.why_not_jssc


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
    depth = body.crack and body.crack.depth
    return [jssc_depth_warning(body)] if depth and depth > 1.001 * jssc_trusted_depth(body) else []


def other_face_warnings(body: Body, load: Load) -> list[str]:
    if load.bending >= 0 or (body.crack and body.crack.through):
        return []
    return [
        caution(
            "other-face-governs",
            "The other face has the larger stress, {stress:.4g} MPa. These values are for the near face; a crack on "
            "the other has a higher K.",
            stress=load.tension - load.bending,
        )
    ]


def newman_raju_applies(body: Body) -> bool:
    crack = body.crack
    if crack is None or crack.depth is None or crack.inclination:
        return False
    deepest = min(crack.half_length, 0.8 * body.thickness * (1 + 1e-9))
    return crack.depth <= deepest and crack.half_length < body.width / 4
