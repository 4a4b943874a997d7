"""K from stress on a crack's faces."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from weldk.analysis.cracked import faces_k, fronts_k
from weldk.analysis.model import Model, cracked_model, solved, uncracked_model
from weldk.analysis.result import K_UNIT
from weldk.case.case import Case, preset
from weldk.case.given_stress import FaceStress
from weldk.case.loading import stresses_of
from weldk.core.messages import about, joined, say, with_unit
from weldk.core.types import Floats, Mask, Progress
from weldk.core.units import TO_MPA_ROOT_M
from weldk.cracks.keys import Crack
from weldk.cracks.model import model_of
from weldk.fatigue.handbook import shape_factor
from weldk.geometry.front import EllipticalFront, Front
from weldk.joints.keys import Joint
from weldk.joints.plate.loads import symmetry_supports
from weldk.joints.plate.plate import Plate
from weldk.kextract.along_front import FrontK, k_along_front
from weldk.mesh.generation import mesh_of
from weldk.mesh.mesh import Mesh
from weldk.solve.field import Field
from weldk.solve.probe import probe
from weldk.solve.solver import solve
from weldk.solve.space import face_load, traction_load
from weldk.solve.static import supports
from weldk.validation.check import Check, Findings, Tolerance
from weldk.validation.published import Row, rows
from weldk.validation.stress_and_k.block import BlockSpecification

_THICKNESS = 20.0
_POWERS = range(4)
_SAME = Tolerance.within(0.01, say("The accuracy asked of normal quality."))


def _k_of(mesh: Mesh, fixed: Mask, front: Front, stresses: list[Callable[[Floats], Floats]]) -> list[FrontK]:
    loads = [face_load(mesh, stress) for stress in stresses]
    pull = traction_load(mesh, "end", lambda positions: np.tile([1.0, 0, 0], (len(positions), 1)))
    remote, *moved = solve(mesh, fixed, [pull, *(load.nodal(mesh) for load in loads)]).displacements
    fields = (Field(mesh, displacement, on_faces=load) for displacement, load in zip(moved, loads, strict=True))
    return [k_along_front(field, front, 1.0, Field(mesh, remote)) for field in fields]


def _pressure(power: float, positions: Floats) -> Floats:
    return np.asarray(np.multiply.outer((-positions[:, 2]) ** power, np.eye(3)))


def buried(aspect: float) -> list[Check]:
    front = EllipticalFront(1.0, 1 / aspect, 0, (20 / aspect,) * 3, buried=True)
    checks = []
    mesh = mesh_of(BlockSpecification(front, front.room[0], 1.0))
    exact = [row for row in rows("ellipse_pressure") if row["a_over_b"] == aspect]
    fixed = symmetry_supports(mesh, {"middle": 0, "centre": 1})
    for row, found in zip(exact, _k_of(mesh, fixed, front, [partial(_pressure, n) for n in _POWERS]), strict=True):
        unit = math.sqrt(math.pi) * TO_MPA_ROOT_M
        stations = {"short_axis": -1, "long_axis": len(found.degrees) // 2}
        of_largest = Tolerance.within(0.01 * row["short_axis"], say("1 % of the largest K on that front."), True)
        label = say("Buried ellipse, a/b = {aspect:g}, n = {power:g}", aspect=aspect, power=row["power"])
        for key, place in (("short_axis", say("end of the short axis")), ("long_axis", say("end of the long axis"))):
            name = joined((label, place))
            station = stations[key]
            checks.append(Check(name, found.k[station, 0] / unit, row[key], say("Closed form"), of_largest))
            name = joined((name, say("extrapolated")))
            checks.append(Check(name, found.extrapolation.k[station] / unit, row[key], say("Closed form")))
    return checks


def shiratori(deepest: Row, surface: Row) -> list[Check]:
    """In a plate twenty cracks wide."""
    a = _THICKNESS * deepest["a_over_t"]
    aspect = deepest["a_over_b"]
    joint = Joint(type="plate", plate_thickness=_THICKNESS, plate_width=max(40 * a / aspect, 400))
    shares = np.linspace(0, 1, 101)
    faces = tuple(FaceStress(f"f{n}", tuple(a * shares), tuple((1 - shares) ** n)) for n in _POWERS)
    model = Model(Plate(joint, None, model_of(Crack(depth=a, half_length=a / aspect))), faces=faces)
    checks = []
    unit = math.sqrt(math.pi * a / shape_factor(aspect)) * TO_MPA_ROOT_M
    of_first = Tolerance.within(0.04 * deepest["f0"], say("4 % of f0: published solutions differ by about 3 %."), True)
    for name in (face.section for face in faces):
        k = faces_k(model, solved(model), name)[0][0].k[:, 0] / unit
        label = f"{name}, a/b = {aspect:g}, a/t = {deepest['a_over_t']:g}"
        checks.append(Check(about(label, say("deepest point")), k[-1], deepest[name], "Shiratori (1990)", of_first))
        checks.append(Check(about(label, say("surface point")), k[0], surface[name], "Shiratori (1990)"))
    return checks


def superposition(case: Case) -> list[Check]:
    """The whole tensor is put on the faces, since the shear under a toe opens the crack too."""
    model = cracked_model(case)
    stresses = stresses_of(case.load)
    whole = solved(uncracked_model(case)).field(stresses)
    cracked = solved(model)

    def uncracked_stress(positions: Floats) -> Floats:
        return probe(whole.mesh.points, whole.mesh.cells, positions, at_blunted_edge=True)(whole.stress)

    (remote,) = fronts_k(cracked, stresses)
    (front,) = model.joint.fronts(model.loads)
    (found,) = _k_of(cracked.mesh, supports(cracked.mesh), front, [uncracked_stress])
    points = {
        say("deepest point"): (found.k[-1, 0], remote.k[-1, 0]),
        say("surface point"): (found.k[0, 0], remote.k[0, 0]),
        joined((say("deepest point"), say("extrapolated"))): (found.extrapolation.k[-1], remote.extrapolation.k[-1]),
    }
    return [
        Check(with_unit(joined((say("Superposition"), case.name, point)), K_UNIT), *pair, say("The remote load"), _SAME)
        for point, pair in points.items()
    ]


def crack_faces(progress: Progress) -> Findings:
    checks = [check for aspect in (1, 0.5, 0.2) for check in buried(aspect)]
    at_points = ([row for row in rows("flat_plate_shiratori") if row["point"] == at] for at in ("deepest", "surface"))
    checks += [check for pair in zip(*at_points, strict=True) for check in shiratori(*pair)]
    for name, crack in (("T25L4", Crack(depth=4, half_length=18.2)), ("T9L4", Crack(depth=1, half_length=3))):
        checks += superposition(preset(name, crack=crack))
    return Findings(say("Stress on the crack's faces"), checks)
