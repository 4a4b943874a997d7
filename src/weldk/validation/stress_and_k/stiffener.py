"""A transverse stiffener's Mk against Bowness and Lee."""

from typing import Any

from weldk.analysis.cracked import fronts_k
from weldk.analysis.model import Model, solved
from weldk.core.messages import joined, say
from weldk.core.types import Mask, Progress
from weldk.cracks.keys import Crack
from weldk.cracks.model import model_of
from weldk.geometry.part import Loads, MeshedPart
from weldk.geometry.weld import FULL_PENETRATION, Weld
from weldk.joints.keys import Joint
from weldk.joints.plate.loads import symmetry_supports
from weldk.joints.plate.plate import Plate
from weldk.joints.stiffener.stiffener import StiffenedJoint, Stiffener
from weldk.validation.check import Check, Findings, Tolerance
from weldk.validation.published import Row, rows

_THICKNESS = 100.0  # so thick that the sharpest toe that can be meshed is sharp beside the smallest crack
_DEEPEST = Tolerance.within(0.08, say("Their formulas are a fit, good to about 5 %, and their toe has no radius."))
_SOURCE = "Bowness and Lee (2000)"


class _HeldStraight(Stiffener):
    """With the far face held flat, so that the stiffener's eccentricity cannot bend the plate."""

    def supports(self, mesh: MeshedPart, loads: Loads) -> Mask:
        return symmetry_supports(mesh, {"centre": 1, "back": 2})


def magnification(row: Row, fineness: float = 1.0) -> list[Check]:
    """Mk is against weldk's own K for the same crack in a flat plate."""
    depth = row["a_over_t"] * _THICKNESS
    between_toes = row["toe_distance_over_t"] * _THICKNESS
    crack = model_of(Crack(depth=depth, half_length=depth / row["a_over_b"]))
    plate: dict[str, Any] = {"plate_thickness": _THICKNESS, "plate_width": 2000}
    joint = StiffenedJoint(**plate, stiffener_thickness=0.4 * between_toes, stiffener_sides=1)
    leg = 0.3 * between_toes
    weld = Weld(
        leg_plate=leg, leg_gusset=leg, toe_radius=max(0.05, depth / 40), flank_angle=135, penetration=FULL_PENETRATION
    )
    joints = Stiffener(joint, weld, crack), Plate(Joint(type="plate", **plate), None, crack)
    models = [Model(cracked_joint, fineness, ("tension", "bending")) for cracked_joint in joints]
    checks = []
    for load, word in (("tension", say("tension")), ("bending", say("bending"))):
        welded, flat = (fronts_k(solved(model), {load: 1.0})[0].k[:, 0] for model in models)
        label = say(
            "{load}, a/b = {aspect:g}, a/t = {depth:g}", load=word, aspect=row["a_over_b"], depth=row["a_over_t"]
        )
        for point, place, index in (("deepest", say("deepest point"), -1), ("surface", say("surface point"), 0)):
            name = joined(("Mk", place, label))
            tolerance = _DEEPEST if point == "deepest" else None
            checks.append(Check(name, welded[index] / flat[index], row[f"{point}_{load}"], _SOURCE, tolerance))
        if load == "tension":
            held = Model(_HeldStraight(joint, weld, crack), fineness)
            k = fronts_k(solved(held), {load: 1.0})[0].k[-1, 0]
            name = joined(("Mk", say("deepest point"), label, say("with the far face held flat")))
            checks.append(Check(name, k / flat[-1], row["deepest_tension"], _SOURCE))
    return checks


def stiffener(progress: Progress) -> Findings:
    return Findings(
        say("Transverse stiffeners"), [check for row in rows("stiffener_mk") for check in magnification(row)]
    )
