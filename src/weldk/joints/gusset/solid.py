"""The gusset and its boxing weld, as faces standing on the plate."""

import math

from weldk.joints.plate.piece import Face, Ground, Root
from weldk.joints.welded.specification import WeldedRecipe
from weldk.joints.welded.surface import add_profile, foot_and_crown, record_edges


def add_gusset(recipe: WeldedRecipe, ground: Ground) -> Face:
    body, shapes, whole_width, whole_length = recipe.body, ground.shapes, recipe.whole_width, recipe.whole_length
    (far, near), side = body.footprint.ends, body.footprint.side
    high = ground.at(ground.rear, ground.across[1])
    weld_faces, profiles = _sweep_weld(recipe, ground)
    foot, crown = (list(points) for points in zip(*(foot_and_crown(ground, curve) for curve in profiles), strict=True))

    height = body.attachment_height + body.groove_depth
    cut = body.end_slope * (body.attachment_height - body.weld.leg_gusset)
    top_rear, top_low = far + cut if whole_length else ground.rear, -side if whole_width else 0.0
    plan = [(near - cut, top_low), (near - cut, side), (top_rear, side), (top_rear, top_low)]
    top = [ground.at(x, y, height) for x, y in plan]
    root = _add_root(recipe, ground)
    is_covered = not (whole_width or whole_length)
    low = ground.at(ground.rear, ground.across[0], body.groove_depth if is_covered else 0)

    # `foot` and `crown` run from the low side, or from the rear, across the near end and back along +y.
    first = 3 + whole_length if whole_width else 0  # the profile on the centre line
    near_end, high_side = crown[first - whole_width : first + 2], crown[first + 2 : first + 4]
    walls = [[*near_end, top[1], top[0]], [*high_side, top[2], top[1]], top]
    if whole_width:
        walls.append([*crown[first - 3 : first - 1], top[0], top[3]])
    if whole_length:
        walls.append([crown[first + 4], crown[0] if whole_width else crown[-1], top[3], top[2]])
    other_faces = [shapes.face(*wall) for wall in walls]

    rim, low_side, rear = [*ground.start[::-1], ground.ahead, high], [*ground.start, low], [high, low]
    if whole_width and whole_length:
        loops = [[*rim, low], foot]
    else:
        loops = [[*rim, *([low] if whole_length else []), *foot[::-1], *([low] if whole_width else [])]]
    over = [foot[0], crown[0], top[3 if whole_width else 0]], [foot[-1], crown[-1], top[3 if whole_length else 2]]
    if is_covered:
        low_side, rear = [*ground.start, *over[0], top[3], low], [high, *over[1], top[3], low]
    elif not whole_width:
        low_side = [*ground.start, *over[0], *over[1][::-1], low]
    elif not whole_length:
        rear = [high, *over[1], *over[0][::-1], low]
    return Face([shapes.face_with_holes(*loops), *weld_faces], low_side, [ground.ahead, high], rear, other_faces, root)


def _sweep_weld(recipe: WeldedRecipe, ground: Ground) -> tuple[list[int], list[int]]:
    """Its faces, and its profiles at their joins in order, from -y round the near end to +y."""
    body, occ = recipe.body, ground.shapes.occ
    (far, near), side = body.footprint.ends, body.footprint.side
    centre, faces, chains = add_profile(ground, body.weld, near, 0), [], []
    for sign in (1, -1)[: 1 + recipe.whole_width]:
        turn = (sign * side, 0, 0, 0, 1, sign * math.pi / 2)
        steps = [(occ.extrude, (0, sign * side, 0)), (occ.revolve, (near, *turn))]
        steps.append((occ.extrude, ((far if recipe.whole_length else ground.rear) - near, 0, 0)))
        if recipe.whole_length:
            steps += [(occ.revolve, (far, *turn)), (occ.extrude, (0, -side, 0))][: 2 - recipe.whole_width]
        chain = [centre]
        for sweep, motion in steps:
            (_, profile), (_, face), *_ = sweep([(1, chain[-1])], *motion)
            chain.append(profile)
            faces.append(face)
        chains.append(chain)
    if recipe.whole_width and recipe.whole_length:  # a sweep would end on a profile of its own, and leave a seam
        wires = [occ.addWire([chain[-1]]) for chain in chains]
        faces += [face for _, face in occ.addThruSections(wires, makeSolid=False, makeRuled=True)]
    record_edges(ground, faces)
    return faces, [*(chains[1][:0:-1] if chains[1:] else []), *chains[0]]


def _add_root(recipe: WeldedRecipe, ground: Ground) -> Root | None:
    body, inset = recipe.body, recipe.body.root_inset
    if inset is None:
        return None
    (far, near), high = body.footprint.ends, body.footprint.side - inset
    near, rear, low = (
        near - inset,
        far + inset if recipe.whole_length else ground.rear,
        -high if recipe.whole_width else 0,
    )
    corners = [ground.at(x, y, body.groove_depth) for x, y in ((near, low), (near, high), (rear, high), (rear, low))]
    at_end, at_high, at_rear, at_low = ground.shapes.edges(*corners, corners[0])
    cuts = [("low", at_low, recipe.whole_width), ("rear", at_rear, recipe.whole_length)]
    rims = [at_end, at_high, *(edge for _, edge, is_whole in cuts if is_whole)]
    return Root(corners, rims, [(side, edge) for side, edge, is_whole in cuts if not is_whole])
