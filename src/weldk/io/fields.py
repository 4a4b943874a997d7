"""Write solved models: fields as VTU, and the model itself for CalculiX or Abaqus."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from weldk.core.atomic import replacing, write_text
from weldk.core.material import Material
from weldk.core.types import Floats, Mask
from weldk.mesh.mesh import Mesh

if TYPE_CHECKING:
    from weldk.solve.field import Field


def write_vtu(path: Path, field: "Field") -> None:
    with replacing(path) as scratch:
        field.to_meshio().write(scratch)


def write_growth_series(folder: Path, cycles: list[float], fronts: Floats) -> None:
    """growth.pvd, with the crack's surface up to each of these fronts (front, point, axis), and cycles as time."""
    import meshio

    mouth = fronts[0] * [0, 1, 0]
    points = np.vstack([mouth, *fronts])
    count = len(mouth)
    entries = []
    strip = np.arange(count - 1)[:, None] + np.array([0, 1, count + 1, count])
    for number, time in enumerate(cycles):
        name = f"growth/{number:04}.vtu"
        last = (number + 1) * count
        cells = [("quad", np.vstack([strip + first for first in range(0, last, count)])), ("line", strip[:, :2] + last)]
        reached = {"cycles": np.repeat([0.0, *cycles[: number + 1]], count)}
        with replacing(folder / name) as scratch:
            meshio.write(scratch, meshio.Mesh(points[: last + count], cells, point_data=reached))
        entries.append(f'<DataSet timestep="{time!r}" file="{name}"/>')
    listed = "\n".join(entries)
    write_text(folder / "growth.pvd", f'<VTKFile type="Collection"><Collection>\n{listed}\n</Collection></VTKFile>\n')


def write_inp(path: Path, name: str, mesh: Mesh, fixed: Mask, forces: Floats, material: Material) -> None:
    write_text(path, "\n".join(_inp_lines(name, mesh, fixed, forces, material)) + "\n", "ascii")


def _inp_lines(name: str, mesh: Mesh, fixed: Mask, forces: Floats, material: Material) -> Iterator[str]:
    # Escaped and on a comment line, no name can start a keyword.
    yield f"** weldk model {json.dumps(name)[:100]}"
    yield "** N, mm, MPa. The crack's faces and the unfused root have separate nodes."
    yield "*NODE, NSET=NALL"
    # CalculiX reads at most 20 characters of a number.
    yield from (f"{n}, {x:.12e}, {y:.12e}, {z:.12e}" for n, (x, y, z) in enumerate(mesh.points.tolist(), 1))
    yield "*ELEMENT, TYPE=C3D10, ELSET=EALL"
    yield from (", ".join(map(str, (n, *nodes))) for n, nodes in enumerate((mesh.cells + 1).tolist(), 1))
    if len(mesh.front):
        yield "*NSET, NSET=FRONT"
        yield from (f"{node + 1}," for node in np.unique(mesh.front))
    yield f"*MATERIAL, NAME=STEEL\n*ELASTIC\n{float(material.modulus)}, {float(material.poissons_ratio)}"
    yield "*SOLID SECTION, ELSET=EALL, MATERIAL=STEEL\n*STEP\n*STATIC\n*BOUNDARY"
    yield from (f"{node + 1}, {axis + 1}, {axis + 1}" for node, axis in np.argwhere(fixed))
    yield "*CLOAD"
    yield from (f"{node + 1}, {axis + 1}, {forces[node, axis]:.12e}" for node, axis in np.argwhere(forces))
    yield "*NODE PRINT, NSET=NALL\nU\n*NODE FILE\nU\n*EL FILE\nS\n*END STEP"
