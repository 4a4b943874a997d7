"""Results as the page draws them. Every text is translated here, and the page sets it as text."""

from collections.abc import Iterable
from dataclasses import asdict

import numpy as np

from weldk.core.messages import translate
from weldk.core.types import Document
from weldk.display.drawing import Panel
from weldk.display.outcome import Table, shown
from weldk.display.render import QUARTERS, Scene

_SHOWN_REACHES = 5.0  # round a scene's focus


def texts(lines: Iterable[str], language: str) -> list[str]:
    return [translate(line, language) for line in lines]


def table_document(table: Table, language: str) -> Document:
    return {
        "title": translate(table.title, language),
        "header": texts(table.header, language),
        "numeric": [table.is_numeric(column) for column in range(len(table.header))],
        "rows": [texts(map(shown, row), language) for row in table.rows],
    }


def panel_document(panel: Panel, language: str) -> Document:
    marks = [
        {"kind": type(mark).__name__}
        | {
            name: value if isinstance(value, str | int) else np.asarray(value, float).tolist()
            for name, value in vars(mark).items()
        }
        for mark in panel.marks
    ]
    room = np.asarray(panel.room, float).tolist()
    return {"title": translate(panel.title, language), "marks": marks, "room": room, "width": panel.width}


def scene_document(scene: Scene, language: str) -> Document:
    """Positions are from the focus, in reaches, and values are shares of the colour scale."""
    points = (scene.points - scene.view.focus) / scene.view.reach
    low, high = scene.limits
    triangles = scene.triangles[np.linalg.norm(points[scene.triangles], axis=2).min(axis=1) < _SHOWN_REACHES]
    used, corners = np.unique(triangles[:, QUARTERS], return_inverse=True)
    return {
        "caption": translate(scene.caption, language),
        "legend": translate(scene.legend, language),
        "limits": [shown(float(f"{limit:.3g}")) for limit in scene.limits],
        "direction": asdict(scene.view)["direction"],
        "points": points[used].round(4).ravel().tolist(),
        "values": ((scene.values[used] - low) / (high - low)).clip(0, 1).round(3).tolist(),
        "triangles": corners.ravel().tolist(),
    }
