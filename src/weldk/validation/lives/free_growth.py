"""Free growth: against the two-point method, itself at half the step, the specimens, and random joints."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from weldk.case.case import Case, preset
from weldk.case.growth_settings import Growth
from weldk.core.errors import AnalysisError, InputError, reason_of
from weldk.core.messages import about, joined, say, with_unit
from weldk.core.types import Floats, Progress
from weldk.cracks.keys import Crack
from weldk.display.outcome import Chart, Series
from weldk.growth.free.shape import section_of
from weldk.growth.history import UNSOLVED
from weldk.growth.life import life
from weldk.growth.result import Life
from weldk.joints.keys import Joint
from weldk.validation.check import REPORT, SIDES, Check, Findings, Tolerance
from weldk.validation.published import rows
from weldk.validation.stress_and_k.envelope import draw_cases

SEED = 18
JOINTS = 50
_FREE = Growth(method="fem-free")
_MEASURED_LEAN = 30.0
_ITS_DEVIATION = 5.8
_KNOWN_LEANS = {"T9L2": 0.67, "T9L4": 0.69, "T9L8": 0.70, "T25L4": 0.73, "T40L4": 0.70}


def _path(grown: Life, depths: Floats, lengths: Floats) -> Floats:
    """The x in section at these depths and of the mouth at these y, and the half-length at the depths."""
    fronts = [np.array(front.points) for front in grown.fronts]
    x, _, z = section_of(fronts).T
    mouth, y, _ = np.array([front[0] for front in fronts]).T
    return np.concatenate([np.interp(depths, -z, x), np.interp(lengths, y, mouth), np.interp(depths, -z, y)])


def free_steps(progress: Progress) -> Findings:
    checks = []
    alike = Tolerance.within(0.1, say("A front that is no ellipse grows a little otherwise."))
    for half_length in (1.0, 4.0):
        joint = Joint(type="plate", plate_thickness=20, plate_width=400)
        case = Case(joint=joint, crack=Crack(depth=1, half_length=half_length))
        free, two_point = (
            life(replace(case, growth=Growth(method=method)), progress=progress) for method in ("fem-free", "fem")
        )
        label = say("Life of a plain plate from 1 × {half_length:g} mm", half_length=half_length)
        checks.append(Check(label, free.cycles or 0, two_point.cycles, say("The two-point method"), alike))
    halved = Tolerance.within(0.02, say("What half the step may change."))
    for name, crack in (("T25L4", None), ("T9L4", Crack(depth=0.2, half_length=0.8, sides=1))):
        case = preset(name, crack=crack)
        usual, finer = (life(replace(case, growth=replace(_FREE, step=step)), progress=progress) for step in (1, 0.5))
        last = usual.history[-1]
        thickness = case.joint.plate_thickness
        places = np.linspace(0, 1, 40) * [[last.depth_mm or 0], [last.half_length_mm]]
        moved = np.abs(_path(usual, *places) - _path(finer, *places)).max() / thickness
        checks += [
            Check(about(name, say("Life")), usual.cycles or 0, finer.cycles, say("Half the step"), halved),
            Check(
                about(name, say("Largest shift of the path ÷ thickness")),
                moved,
                0.0,
                say("Half the step"),
                replace(halved, absolute=True),
            ),
        ]
    return Findings(say("Free growth: plain plates, and half the step"), checks)


def free_specimens(progress: Progress) -> Findings:
    checks = []
    sections = []
    scatter = Tolerance.within(_ITS_DEVIATION, say("The deviation of the measured angles."), True)
    for row in rows("specimens"):
        name = row["joint"]
        grown = life(replace(preset(name), growth=_FREE), progress=progress)
        lean = with_unit(say("Lean at a depth of 0.5 mm"), "°")
        length = with_unit(say("Length 2b on leaving the toe"), "mm")
        checks += [
            Check(about(name, lean), grown.lean_deg or 0, _MEASURED_LEAN, REPORT, scatter, _KNOWN_LEANS[name]),
        ]
        leaving = grown.leaving_toe_length
        label = name
        if leaving is None:  # it met its twin first
            single = replace(grown.case, crack=Crack(depth=0.2, half_length=0.8, sides=1))
            leaving = life(single, progress=progress).leaving_toe_length
            label = joined((name, SIDES[1]))
        checks.append(Check(about(label, length), leaving or 0, row["length_leaving_toe_mm"], REPORT))
        x, _, z = section_of([np.array(front.points) for front in grown.fronts]).T
        sections.append(Series(name, x[z > -4.5], z[z > -4.5]))
    sections.append(Series(say("Measured"), [0, -2 * np.tan(np.radians(_MEASURED_LEAN))], [0, -2], "dashed", 6))
    chart = Chart("free_paths", say("The path in section"), "x [mm]", "z [mm]", sections, equal_axes=True)
    return Findings(say("Free growth in the five specimens"), checks, [chart])


def draw_joints() -> Iterator[Case]:
    for case in draw_cases(JOINTS, SEED):
        assert case.crack is not None
        crack = Crack(depth=0.2, half_length=0.8, sides=case.crack.sides)
        half = case.joint.plate_thickness / 2
        yield replace(case, crack=crack, growth=replace(_FREE, final_depth=half))


def grown_or_why(case: Case) -> Life | str:
    try:
        grown = life(case)
    except (AnalysisError, InputError) as error:
        return reason_of(error)
    return joined(grown.warnings, " ") if grown.stopped_by in (UNSOLVED, "arrest") else grown


def free_envelope(progress: Progress) -> Findings:
    finished = list[Life]()
    notes = list[str]()
    for number, case in enumerate(draw_joints(), start=1):
        progress(say("Case {number} of {count}", number=number, count=JOINTS))
        if isinstance(grown := grown_or_why(case), str):
            notes.append(about(case.name, grown))
        else:
            finished.append(grown)
    all_but_one = Tolerance(-1, 0, say("All but one must finish with no hand on the mesh."), True)
    warned = sum(bool({"domain-spread", "method-spread"} & set(grown.warning_codes)) for grown in finished)
    checks = [
        Check(say("Cases that finish"), len(finished), JOINTS, "weldk", all_but_one),
        Check(say("Cases with an accuracy warning"), warned, None, "weldk"),
        Check(say("Most cracked solves"), max((grown.cracked_solves for grown in finished), default=0), None, "weldk"),
    ]
    return Findings(say("Free growth in the tested range"), checks, notes=notes)
