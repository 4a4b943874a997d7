"""The face of a crack in Gmsh's OpenCASCADE kernel."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from weldk.geometry.crack_surface import DEGREE, control_points
from weldk.geometry.free_front import FreeFront
from weldk.geometry.front import Front
from weldk.geometry.shapes import Shapes


@dataclass(frozen=True)
class CrackFace:
    """Gmsh's tags. `edges` are those that are no front, each with the side of the solid in which it lies."""

    face: int
    rims: list[int]
    edges: list[tuple[str, int]]


def add_elliptical_crack(shapes: Shapes, front: Front, is_full_width: bool) -> CrackFace:
    """Its corners run from the +y end of the mouth along the front, and up the centre line if only half is built."""
    angles = np.linspace(*front.span, 3 if is_full_width else 2).tolist()
    on_front = [shapes.at(*point) for point in front.point(np.array(angles))]
    corners = on_front if is_full_width else [*on_front, shapes.at(0, 0, 0)]
    edges = [("surface", shapes.edge(corners[-1], corners[0]))]
    quarters = zip(pairwise(on_front), pairwise(angles), strict=True)
    rims = [shapes.along_front(front, *ends, between) for ends, between in quarters]
    if not is_full_width:
        edges.append(("low", shapes.edge(corners[-1], corners[-2])))
    return CrackFace(shapes.face(corners[-1], *corners[:-1]), rims, edges)


def add_curved_crack(shapes: Shapes, front: FreeFront) -> CrackFace:
    """Build it before the solid, which then shares the point where its mouth meets the centre line."""
    occ = shapes.occ
    surface = front.surface
    is_quarter = not (front.buried or front.is_full_width)
    seen = front.point(np.linspace(*front.span, 91))[:, 1:]
    seen[[0, -1], [int(is_free) for is_free in front.free_ends]] = 0  # in the plate's face, or on the centre line
    # The spline's own coordinates are y and z, so its outline is drawn in those.
    drawn = [shapes.point(y, z, 0) for y, z in seen[::-1]]
    back = [drawn[-1], *([shapes.point(0, 0, 0)] if is_quarter else []), drawn[0]]
    lines = [occ.addSpline(drawn), *map(occ.addLine, back[:-1], back[1:])]
    controls = [
        shapes.point(x, y, z)
        for z, row in zip(control_points(surface.up), surface.coefficients.T, strict=True)
        for y, x in zip(control_points(surface.across), row, strict=True)
    ]
    repeats = [[DEGREE + 1, *[1] * (len(breaks) - 2), DEGREE + 1] for breaks in (surface.across, surface.up)]
    spline = DEGREE, DEGREE, [], surface.across, surface.up, *repeats
    face = occ.addBSplineSurface(controls, len(surface.coefficients), -1, *spline, [occ.addWire(lines)])
    occ.remove([(1, line) for line in lines])
    occ.remove([(0, point) for point in {*controls, *drawn, *back}])
    occ.synchronize()
    rims = []
    edges = []
    for _, curve in shapes.model.getBoundary([(2, face)], oriented=False):
        _, y, z = shapes.model.getValue(1, curve, [np.mean(shapes.model.getParametrizationBounds(1, curve))])
        side = (
            "surface"
            if abs(z) < 1e-5 and not front.buried
            else "low"
            if abs(y) < 1e-5 and not front.is_full_width
            else ""
        )
        if side:
            edges.append((side, curve))
        else:
            rims.append(curve)
    for _, corner in shapes.model.getBoundary([(2, face)], recursive=True) if is_quarter else ():
        if np.abs(shapes.model.getValue(0, corner, [])[1:]).max() < 1e-5:
            shapes.share(corner, 0, 0, 0)
    return CrackFace(face, rims, edges)
