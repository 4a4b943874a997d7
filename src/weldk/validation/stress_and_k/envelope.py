"""Random cases from the whole tested range: does each solve, and is each right or warned about?"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from weldk.analysis.cautions import TESTED_WEB_DEPTHS
from weldk.analysis.run import run
from weldk.case.case import Case
from weldk.case.loading import Load
from weldk.core.errors import AnalysisError, InputError, reason_of
from weldk.core.material import Material
from weldk.core.messages import about, say, with_unit
from weldk.core.types import Progress
from weldk.cracks.keys import Crack
from weldk.cracks.limits import DEEPEST_SHARE, SMALLEST_DEPTH, TESTED_ASPECTS, TESTED_INCLINATIONS
from weldk.display.outcome import Chart, Series
from weldk.geometry.weld import Weld
from weldk.joints.girder import Girder
from weldk.joints.gusset.gusset import Gusset
from weldk.joints.keys import Joint
from weldk.joints.stiffener.stiffener import StiffenedJoint
from weldk.mesh.settings import MeshSettings
from weldk.validation.check import Check, Findings, Tolerance

SEED = 597
# Twice the 1 % asked of normal quality on the published cracks: the size at which weldk promises a warning.
WRONG = 0.02
_CORNER_OFFSETS = (-0.1, -1e-3, 0.0, 1e-3, 0.1)  # mm from the gusset's corner to the crack's end
# Those that change the most are listed twice.
_FEATURES = (
    *("girder", "stiffener", "groove") * 2,
    *("offset", "ends", "through", "penetration", "end_angle", "in_plane_bending", "shear", "transverse", "poisson"),
)


def draw_cases(count: int, seed: int = SEED, in_bridge: bool = False) -> Iterator[Case]:
    """Sizes are uniform in their logarithm. Every fifth crack ends just before, at or after the corner.

    With `in_bridge`, each also takes some of the keys for girders, real welds, stiffeners and lost symmetry.
    """
    random = np.random.default_rng(seed)
    drawn = 0
    while drawn < count:
        try:
            case = _draw(random, _CORNER_OFFSETS[drawn // 5 % 5] if drawn % 5 == 0 else None)
            case = _in_bridge(random, case) if in_bridge else case
        except InputError:  # a shape that cannot exist
            continue
        drawn += 1
        yield replace(case, name=f"draw {drawn}")


def _draw(random: np.random.Generator, corner_offset: float | None) -> Case:
    def between(low: float, high: float) -> float:
        return float(f"{math.exp(random.uniform(math.log(low), math.log(high))):.4g}")

    def section(name: str) -> dict[str, Any]:
        return {
            key.split(".")[1]: between(*bounds) for key, bounds in Gusset.tested_range.items() if key.startswith(name)
        }

    gusset_sides = 1 if random.random() < 0.25 else 2
    joint = Joint(gusset_sides=gusset_sides, **section("joint"))
    sides = int(random.integers(1, gusset_sides + 1))
    deepest = DEEPEST_SHARE * joint.plate_thickness / sides
    # A logarithmic draw alone would seldom come near the far face.
    depth = between(0.6 * deepest if random.random() < 0.2 else SMALLEST_DEPTH, deepest)
    half_length = depth / between(*TESTED_ASPECTS)
    if corner_offset is not None:
        half_length = joint.gusset_thickness / 2 + corner_offset
        depth = half_length * between(*TESTED_ASPECTS)
        if depth > deepest:
            raise InputError(say("the tested range"))
    lean = round(random.uniform(*TESTED_INCLINATIONS), 1) if random.random() < 0.5 else 0.0
    crack = Crack(depth=depth, half_length=half_length, sides=sides, inclination=lean)
    load = Load(tension=80.0, bending=40.0 if random.random() < 0.2 else 0.0)
    return Case(joint=joint, weld=Weld(**section("weld")), crack=crack, load=load)


def _in_bridge(random: np.random.Generator, case: Case) -> Case:
    def between(low: float, high: float) -> float:
        return float(f"{random.uniform(low, high):.3g}")

    joint = case.joint
    weld = case.weld
    crack = case.crack
    load = case.load
    girder = None
    assert weld and crack
    chosen = {*random.choice(_FEATURES, random.integers(1, 4), replace=False).tolist()}
    if "through" in chosen:
        crack = Crack(half_length=between(0.5, 10) * joint.plate_thickness, through=True)
    if "offset" in chosen:
        crack = replace(crack, offset=between(-0.7, 0.7) * joint.gusset_thickness)
    if "ends" in chosen:
        crack = replace(crack, ends=2 if "stiffener" in chosen else 1)
    if "penetration" in chosen:
        weld = replace(weld, penetration=between(0, 0.7) * joint.gusset_thickness)
    if "groove" in chosen:
        radius = between(2, 5)
        weld = replace(weld, toe_radius=radius, groove_depth=between(0, 0.3) * radius)
        crack = replace(crack, inclination=0)
    if "end_angle" in chosen:
        joint = replace(joint, gusset_end_angle=between(20, 90))
    if "girder" in chosen:
        joint = replace(joint, plate_width=between(*TESTED_WEB_DEPTHS))
        offset = between(0.05, 0.4) * joint.plate_width
        girder = Girder(flange_width=between(200, 800), flange_thickness=between(12, 60), gusset_offset=offset)
    if "stiffener" in chosen:
        joint = StiffenedJoint(
            plate_thickness=joint.plate_thickness,
            plate_width=joint.plate_width,
            stiffener_thickness=joint.gusset_thickness,
            stiffener_sides=joint.gusset_sides,
            stiffener_height=between(60, 200),
        )
    for name in sorted(chosen & {"shear", "transverse", *(() if girder else ("in_plane_bending",))}):
        load = replace(load, **{name: between(-60, 60)})
    material = Material(poissons_ratio=between(0.25, 0.33)) if "poisson" in chosen else case.material
    return Case(joint=joint, weld=weld, crack=crack, load=load, girder=girder, material=material)


@dataclass(frozen=True)
class Verdict:
    """`change` is the largest from normal to fine quality, in K at the deepest point or either end, or in Fg."""

    case: Case
    failure: str | None = None
    change: float = 0.0
    warned: bool = False
    unknowns: int = 0
    steps: int = 0

    @property
    def silently_wrong(self) -> bool:
        return self.change > WRONG and not self.warned


def judge(case: Case) -> Verdict:
    try:
        normal, fine = (run(replace(case, mesh=MeshSettings(quality=quality))) for quality in ("normal", "fine"))
    except (AnalysisError, InputError) as error:
        return Verdict(case, failure=reason_of(error))
    ours = normal.crack
    better = fine.crack
    assert ours is not None and better is not None
    largest = max(abs(point.k1) for point in better.front)
    pairs = [
        (ours.k_integral.deepest, better.k_integral.deepest),
        *zip(ours.k_tips or [], better.k_tips or [], strict=True),
    ]
    if not ours.k_tips:
        pairs += [(ours.front[end].k1, better.front[end].k1) for end in (0, -1)]
    pairs.append((ours.k_integral.surface, better.k_integral.surface))
    change = max(abs(k - finer) / max(abs(finer), largest / 2) for k, finer in pairs)
    change = max(change, abs(ours.fg_deepest / better.fg_deepest - 1))
    warned = bool({"domain-spread", "method-spread", "slender-in-bending"} & set(normal.warning_codes))
    return Verdict(case, None, change, warned, ours.unknowns, ours.solver_steps)


def envelope(progress: Progress, count: int = 200, in_bridge: bool = False) -> Findings:
    verdicts: list[Verdict] = []
    for case in draw_cases(count, in_bridge=in_bridge):
        progress(say("Case {number} of {count}", number=len(verdicts) + 1, count=count))
        verdicts.append(judge(case))
    solved = [verdict for verdict in verdicts if verdict.failure is None]
    nearly_all = Tolerance(-0.01 * count, 0, say("99 % must solve with no hand on the mesh."), True)
    none = Tolerance.within(0, say("Wrong is over 2 % from fine quality with no warning."), True)
    checks = [
        Check(say("Cases that solve"), len(solved), count, "weldk", nearly_all),
        Check(
            say("Cases silently wrong"), sum(verdict.silently_wrong for verdict in solved), 0, say("Fine quality"), none
        ),
        Check(say("Cases with an accuracy warning"), sum(verdict.warned for verdict in solved), None, "weldk"),
        Check(
            with_unit(say("Largest change from normal to fine"), "%"),
            100 * max((v.change for v in solved), default=0),
            None,
            "weldk",
        ),
        Check(say("Most solver steps"), max((verdict.steps for verdict in solved), default=0), None, "weldk"),
    ]
    series = [Series("", [v.unknowns for v in solved], [100 * v.change for v in solved], "open")]
    chart = Chart(
        "bridge_envelope" if in_bridge else "envelope",
        say("Random cases"),
        say("Unknowns"),
        with_unit(say("Change from normal to fine"), "%"),
        series,
        "x",
    )
    notes = [str(about(v.case.name, v.failure or f"{v.change:.1%}")) for v in verdicts if v.failure or v.silently_wrong]
    return Findings(
        say("The tested range in a bridge") if in_bridge else say("The tested range"), checks, [chart], notes
    )
