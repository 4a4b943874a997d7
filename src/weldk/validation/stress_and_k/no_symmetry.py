"""Models with no symmetry, against plane solutions and against the symmetric model."""

import math
from dataclasses import replace

from weldk.analysis.result import K_UNIT, CrackResult
from weldk.analysis.run import run
from weldk.case.case import Case, preset
from weldk.case.loading import Load
from weldk.core.messages import joined, say, with_unit
from weldk.core.types import Progress
from weldk.core.units import TO_MPA_ROOT_M
from weldk.cracks.keys import Crack
from weldk.joints.keys import Joint
from weldk.joints.stiffener.stiffener import StiffenedJoint
from weldk.validation.check import Check, Findings, Tolerance
from weldk.validation.published import Row, rows

_PLANE = Tolerance.within(0.02, say("The accuracy asked against a plane solution, by the mean release of energy."))
_SAME = Tolerance.within(0.01, say("The accuracy asked of normal quality."))
_STRESS = 100.0
_SLIGHT = 1e-6  # breaks a symmetry, and changes nothing else


def _strip(width: float, half_length: float, load: Load, offset: float = 0.0) -> CrackResult:
    joint = Joint(type="plate", plate_thickness=5, plate_width=width)
    crack = run(Case(joint=joint, load=load, crack=Crack(through=True, half_length=half_length, offset=offset))).crack
    assert crack is not None
    return crack


def _unit_k(half_length: float) -> float:
    return _STRESS * math.sqrt(math.pi * half_length) * TO_MPA_ROOT_M


def off_centre(row: Row) -> list[Check]:
    offset = 100 * row["eccentricity"]
    half_length = row["reach"] * (100 - offset)
    tips = _strip(200, half_length, Load(tension=_STRESS), offset or _SLIGHT).k_tips_plane or []
    return [
        Check(
            say(
                "Off centre, e = {e:g}, λ = {reach:g}: F at the {end}",
                e=row["eccentricity"],
                reach=row["reach"],
                end=end,
            ),
            k / _unit_k(half_length),
            row[key],
            say("Plane FE model"),
            _PLANE,
        )
        for k, key, end in zip(tips, ("f_near", "f_far"), (say("near tip"), say("far tip")), strict=True)
    ]


def wide_plate() -> list[Check]:
    """The crack takes a twenty-fifth of the width, which adds 0.1 % to K."""
    width = 1000.0
    b = 20.0
    exact = say("Closed form")
    sheared, bent = (_strip(width, b, load) for load in (Load(shear=_STRESS), Load(in_plane_bending=_STRESS)))
    across = _strip(width, b, Load(tension=_STRESS, transverse=_STRESS))
    assert sheared.k_tips_plane and bent.k_tips_plane and bent.k_tips and across.k_tips_plane
    checks = [
        Check(
            with_unit(say("Tension with transverse stress: K"), K_UNIT),
            across.k_tips_plane[0],
            _unit_k(b),
            exact,
            _PLANE,
        )
    ]
    for tip, (sign, end) in enumerate(((1, say("+y end")), (-1, say("−y end")))):
        name = with_unit(say("Shear: K at the {end}", end=end), K_UNIT)
        checks.append(Check(name, sheared.k_tips_plane[tip], _unit_k(b), exact, _PLANE))
        name = with_unit(say("In-plane bending: K at the {end}", end=end), K_UNIT)
        k = bent.k_tips_plane[tip]
        checks.append(Check(name, math.copysign(k, bent.k_tips[tip]), sign * _unit_k(b) * b / width, exact, _PLANE))
    return checks


def whole_against_symmetric(name: str, case: Case) -> list[Check]:
    """A trace of shear takes both symmetries. The gusset's far crack is so far off that a single one has its K."""
    assert case.crack is not None
    variants = {say("whole width and length"): replace(case, load=replace(case.load, shear=_SLIGHT))}
    if case.joint.type == "gusset" and not case.crack.through:
        variants[say("one end")] = replace(case, crack=replace(case.crack, ends=1))
    checks = []
    usual = run(case).crack
    for variant, changed in variants.items():
        whole = run(changed).crack
        assert usual and whole
        pairs = {say("deepest point"): (whole.k_integral.deepest, usual.k_integral.deepest)}
        pairs[say("surface point")] = whole.k_integral.surface, usual.k_integral.surface
        for point, (ours, reference) in pairs.items():
            label = with_unit(joined((name, variant, point)), K_UNIT)
            checks.append(Check(label, ours, reference, say("The symmetric model"), _SAME))
    return checks


def no_symmetry(progress: Progress) -> Findings:
    checks = [check for row in rows("off_centre_strip") for check in off_centre(row)] + wide_plate()
    small = Crack(depth=2, half_length=6)
    gusset = preset("T9L4")
    stiffener = StiffenedJoint(plate_thickness=9, plate_width=250, stiffener_thickness=9)
    for name, case in (
        ("T9L4", replace(gusset, crack=small)),
        ("T25L4", preset("T25L4", crack=Crack(depth=4, half_length=18.2, sides=1))),
        (joined(("T9L4", say("Through crack"))), replace(gusset, crack=Crack(half_length=30, through=True))),
        (say("Stiffener"), replace(gusset, joint=stiffener, crack=replace(small, ends=2))),
    ):
        progress(name)
        checks += whole_against_symmetric(name, case)
    return Findings(say("Models with no symmetry"), checks)
