"""The gusset and its boxing weld, as faces standing on the plate."""

import math

from weldk.joints.plate.piece import Face, Ground, Root
from weldk.joints.welded.specification import WeldedSpecification
from weldk.joints.welded.surface import add_profile, foot_and_crown, record_edges


def add_gusset(specification: WeldedSpecification, ground: Ground) -> Face:
    joint = specification.joint
    shapes = ground.shapes
    is_full_width = specification.is_full_width
    is_full_length = specification.is_full_length
    far, near = joint.footprint.ends
    side = joint.footprint.side
    high = ground.at(ground.rear, ground.across[1])
    weld_faces, profiles = _sweep_weld(specification, ground)
    foot, crown = (list(points) for points in zip(*(foot_and_crown(ground, curve) for curve in profiles), strict=True))

    height = joint.attachment_height + joint.groove_depth
    cut = joint.end_slope * (joint.attachment_height - joint.weld.leg_gusset)
    top_rear = far + cut if is_full_length else ground.rear
    top_low = -side if is_full_width else 0.0
    plan = [(near - cut, top_low), (near - cut, side), (top_rear, side), (top_rear, top_low)]
    top = [ground.at(x, y, height) for x, y in plan]
    root = _add_root(specification, ground)
    is_covered = not (is_full_width or is_full_length)
    low = ground.at(ground.rear, ground.across[0], joint.groove_depth if is_covered else 0)

    # `foot` and `crown` run from the low side, or from the rear, across the near end and back along +y.
    if is_full_width:
        first = 4 if is_full_length else 3  # the profile on the centre line
        near_end = crown[first - 1 : first + 2]
    else:
        first = 0
        near_end = crown[:2]
    high_side = crown[first + 2 : first + 4]
    walls = [[*near_end, top[1], top[0]], [*high_side, top[2], top[1]], top]
    if is_full_width:
        walls.append([*crown[first - 3 : first - 1], top[0], top[3]])
    if is_full_length:
        walls.append([crown[first + 4], crown[0] if is_full_width else crown[-1], top[3], top[2]])
    other_faces = [shapes.face(*wall) for wall in walls]

    rim = [*ground.start[::-1], ground.ahead, high]
    low_side = [*ground.start, low]
    rear = [high, low]
    if is_full_width and is_full_length:
        loops = [[*rim, low], foot]
    else:
        loops = [[*rim, *([low] if is_full_length else []), *foot[::-1], *([low] if is_full_width else [])]]
    over = [foot[0], crown[0], top[3 if is_full_width else 0]], [foot[-1], crown[-1], top[3 if is_full_length else 2]]
    if is_covered:
        low_side = [*ground.start, *over[0], top[3], low]
        rear = [high, *over[1], top[3], low]
    elif not is_full_width:
        low_side = [*ground.start, *over[0], *over[1][::-1], low]
    elif not is_full_length:
        rear = [high, *over[1], *over[0][::-1], low]
    return Face([shapes.face_with_holes(*loops), *weld_faces], low_side, [ground.ahead, high], rear, other_faces, root)


def _sweep_weld(specification: WeldedSpecification, ground: Ground) -> tuple[list[int], list[int]]:
    """Its faces, and its profiles at their joins in order, from -y round the near end to +y."""
    joint = specification.joint
    occ = ground.shapes.occ
    far, near = joint.footprint.ends
    side = joint.footprint.side
    centre = add_profile(ground, joint.weld, near, 0)
    faces = []
    chains = []
    for sign in specification.sides_of_centre:
        turn = (sign * side, 0, 0, 0, 1, sign * math.pi / 2)
        steps = [(occ.extrude, (0, sign * side, 0)), (occ.revolve, (near, *turn))]
        steps.append((occ.extrude, ((far if specification.is_full_length else ground.rear) - near, 0, 0)))
        if specification.is_full_length:
            steps.append((occ.revolve, (far, *turn)))
            if not specification.is_full_width:
                steps.append((occ.extrude, (0, -side, 0)))
        chain = [centre]
        for sweep, motion in steps:
            (_, profile), (_, face), *_ = sweep([(1, chain[-1])], *motion)
            chain.append(profile)
            faces.append(face)
        chains.append(chain)
    if specification.is_full_width and specification.is_full_length:
        # A sweep would end on a profile of its own, and leave a seam.
        wires = [occ.addWire([chain[-1]]) for chain in chains]
        faces += [face for _, face in occ.addThruSections(wires, makeSolid=False, makeRuled=True)]
    record_edges(ground, faces)
    return faces, [*(chains[1][:0:-1] if chains[1:] else []), *chains[0]]


def _add_root(specification: WeldedSpecification, ground: Ground) -> Root | None:
    joint = specification.joint
    inset = specification.joint.root_inset
    if inset is None:
        return None
    far, near = joint.footprint.ends
    high = joint.footprint.side - inset
    near = near - inset
    rear = far + inset if specification.is_full_length else ground.rear
    low = -high if specification.is_full_width else 0
    corners = [ground.at(x, y, joint.groove_depth) for x, y in ((near, low), (near, high), (rear, high), (rear, low))]
    at_end, at_high, at_rear, at_low = ground.shapes.edges(*corners, corners[0])
    cuts = [("low", at_low, specification.is_full_width), ("rear", at_rear, specification.is_full_length)]
    rims = [at_end, at_high, *(edge for _, edge, is_whole in cuts if is_whole)]
    return Root(corners, rims, [(side, edge) for side, edge, is_whole in cuts if not is_whole])
