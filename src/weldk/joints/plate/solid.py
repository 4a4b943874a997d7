"""The solid of a plate or a girder, face by face. A family builds what stands on the plate's two faces."""

import numpy as np

from weldk.geometry.crack_face import CrackFace
from weldk.geometry.shapes import Shapes
from weldk.geometry.specification import NamedFaces, Slit
from weldk.joints.crack_site import Extent
from weldk.joints.plate.piece import Face, Ground, PlatePiece


def build(specification: PlatePiece, shapes: Shapes) -> NamedFaces:
    joint = specification.joint
    crack = _add_crack(specification, shapes) if joint.crack and joint.crack.is_built_before_the_solid else None
    near = _add_face(specification, shapes, 0.0, 1)
    back = _add_face(specification, shapes, specification.back_level, -1)
    surfaces = {"surface": list(near.skin), "back": list(back.skin)}
    sides = {"surface": near.skin[0], "back": back.skin[0]}

    def add(name: str, *points: int) -> int:
        surfaces.setdefault(name, []).append(shapes.face(*points))
        return surfaces[name][-1]

    add("end", near.low[0], near.high[0], back.high[0], back.low[0])
    if not joint.girder:
        sides["high"] = add("edge", *near.high, *back.high[::-1])
    sides["rear"] = add("end" if specification.is_full_length else "middle", *near.rear, *back.rear[::-1])
    if joint.girder:
        for name, points in (
            *_flange(specification, shapes, near, back, 1),
            *_flange(specification, shapes, near, back, -1),
        ):
            add(name, *points)
    else:
        sides["low"] = add("edge" if specification.is_full_width else "centre", *near.low, *back.low[::-1])
    if near.other_faces:
        surfaces["attachment"] = near.other_faces + back.other_faces
    outer = [tag for tags in surfaces.values() for tag in tags]

    slits: list[Slit] = []
    inner_edges: list[tuple[str, int]] = []
    for name, root in (("root", near.root), ("back_root", back.root)):
        if root:
            add(name, *root.corners)
            slits.append(Slit(name, np.array([0.0, 0.0, 1.0]), root.rims))
            inner_edges += root.in_sides
    if joint.crack is None:
        start = shapes.at(0, -specification.noded_reach if specification.is_full_width else 0, 0)
        inner_edges.append(("surface", shapes.edge(start, shapes.at(0, specification.noded_reach, 0))))
    else:
        crack = crack or _add_crack(specification, shapes)
        surfaces["crack"] = [crack.face]
        slits.append(Slit("crack", specification.built_fronts[0].normal, crack.rims))
        inner_edges += crack.edges
    volume = shapes.solid(outer)
    for side, edge in inner_edges:
        shapes.model.mesh.embed(1, [edge], 2, sides[side])
    for slit in slits:
        shapes.model.mesh.embed(2, surfaces[slit.name], 3, volume)
    return NamedFaces(surfaces, slits)


def _add_face(specification: PlatePiece, shapes: Shapes, level: float, up: int) -> Face:
    joint = specification.joint
    low = joint.edges[0] if specification.is_full_width else 0.0
    high = joint.edges[1]
    toe = [] if specification.is_full_width else [shapes.at(0, 0, level)]
    start, ahead = (shapes.at(joint.toe_to_end, y, level) for y in (low, high))
    return specification.add_face(Ground(shapes, level, up, specification.rear, (low, high), [start, *toe], ahead))


def _flange(
    specification: PlatePiece, shapes: Shapes, near: Face, back: Face, outward: int
) -> list[tuple[str, list[int]]]:
    """Its faces by name, round the web's points along one side. Of half the thickness, it is half too."""
    joint = specification.joint
    assert joint.girder is not None
    inner = max(joint.edges) if outward > 0 else min(joint.edges)
    near_side, back_side = (near.high, back.high) if outward > 0 else (near.low, back.low)
    outer = inner + outward * joint.girder.flange_thickness
    back_tip, near_tip = specification.flange_tips
    xs = joint.toe_to_end, specification.rear
    near_in, near_out, back_in, back_out = (
        [shapes.at(x, y, z) for x in xs] for z in (near_tip, back_tip) for y in (inner, outer)
    )
    near_open, back_open = (side[: len(side) - face.is_buried] for side, face in ((near_side, near), (back_side, back)))
    at_rear = [*near_side[len(near_open) - 1 :], *back_side[len(back_open) - 1 :][::-1]]
    faces = [
        ("flange", [*near_open, *near_in[::-1]]),
        ("flange", [*near_in, *near_out[::-1]]),
        ("edge", [*near_out, *back_out[::-1]]),
        ("flange_end", [near_out[0], near_in[0], near_side[0], back_side[0], back_in[0], back_out[0]]),
        (
            "flange_end" if specification.is_full_length else "middle",
            [near_out[1], near_in[1], *at_rear, back_in[1], back_out[1]],
        ),
        ("flange" if specification.is_full_thickness else "back", [*back_in, *back_out[::-1]]),
    ]
    return faces + ([("flange", [*back_open, *back_in[::-1]])] if specification.is_full_thickness else [])


def _add_crack(specification: PlatePiece, shapes: Shapes) -> CrackFace:
    assert specification.joint.crack is not None
    extent = Extent(specification.is_full_width, specification.is_full_thickness)
    return specification.joint.crack.add_face(shapes, specification.built_fronts, extent, specification.back_level)
