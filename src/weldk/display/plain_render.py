"""A scene drawn with a depth buffer of our own, for machines with no OpenGL, such as a remote desktop."""

import numpy as np
from matplotlib import colormaps

from weldk.core.kernel import kernel
from weldk.core.types import Floats, Ints
from weldk.display.render import QUARTERS, SIZE, Scene

# For each quarter of a six-node triangle, whether the edge opposite each of its corners is an element's edge.
_ELEMENT_EDGES = np.array([(0, 1, 1), (1, 0, 1), (1, 1, 0), (0, 0, 0)], dtype=np.bool_)


def render_plainly(scene: Scene) -> Floats:
    """The picture as (row, column, colour)."""
    towards = np.array(scene.view.direction) / np.linalg.norm(scene.view.direction)
    right = np.cross([0, 0, 1], towards) / np.hypot(*towards[:2])
    width, height = SIZE
    seen = (scene.points - scene.view.focus) @ np.array([right, np.cross(right, towards), towards]).T
    seen = seen * (height / 2 / scene.view.reach) + [width / 2, height / 2, 0]
    triangles = scene.triangles[:, QUARTERS].reshape(-1, 3).astype(np.int64)
    edges = np.tile(_ELEMENT_EDGES, (len(scene.triangles), 1)).astype(float)
    values = np.full((height, width), np.nan)
    light = np.ones((height, width))
    _rasterise(seen, triangles, np.array(scene.values, dtype=float), edges, values, light)
    low, high = scene.limits
    colours = colormaps["turbo"]((values - low) / (high - low))[..., :3] * light[..., None]
    return np.where(np.isnan(values)[..., None], 1.0, colours)


@kernel
def _rasterise(seen: Floats, triangles: Ints, nodal: Floats, edges: Floats, values: Floats, light: Floats) -> None:
    height, width = values.shape
    nearest = np.full((height, width), -np.inf)
    for triangle in range(len(triangles)):
        a, b, c = triangles[triangle, 0], triangles[triangle, 1], triangles[triangle, 2]
        ax, ay, bx, by, cx, cy = seen[a, 0], seen[a, 1], seen[b, 0], seen[b, 1], seen[c, 0], seen[c, 1]
        area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay)
        if area == 0:
            continue
        bz, cz = seen[b, 2] - seen[a, 2], seen[c, 2] - seen[a, 2]
        tilt = np.hypot((by - ay) * cz - (cy - ay) * bz, (cx - ax) * bz - (bx - ax) * cz)
        shade = 0.4 + 0.6 * abs(area) / np.hypot(area, tilt)
        # A corner's weight, times its height over the opposite edge, is the distance from that edge in pixels.
        over_a = abs(area) / np.hypot(cx - bx, cy - by) if edges[triangle, 0] else np.inf
        over_b = abs(area) / np.hypot(cx - ax, cy - ay) if edges[triangle, 1] else np.inf
        over_c = abs(area) / np.hypot(bx - ax, by - ay) if edges[triangle, 2] else np.inf
        for row in range(max(int(min(ay, by, cy)), 0), min(int(max(ay, by, cy)) + 1, height)):
            for column in range(max(int(min(ax, bx, cx)), 0), min(int(max(ax, bx, cx)) + 1, width)):
                wb = ((column - ax) * (cy - ay) - (cx - ax) * (row - ay)) / area
                wc = ((bx - ax) * (row - ay) - (column - ax) * (by - ay)) / area
                wa, depth = 1 - wb - wc, seen[a, 2] + wb * bz + wc * cz
                if min(wa, wb, wc) >= -1e-9 and depth > nearest[row, column]:
                    nearest[row, column] = depth
                    values[row, column] = wa * nodal[a] + wb * nodal[b] + wc * nodal[c]
                    to_edge = min((wa + 1e-8) * over_a, (wb + 1e-8) * over_b, (wc + 1e-8) * over_c)
                    light[row, column] = shade * (0.7 + 0.3 * min(to_edge, 1.0))
