"""Tubular joints with unlike braces, overlaps and three braces."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from weldk.core.errors import AnalysisError, InputError, reason_of
from weldk.core.messages import about, joined, say, with_unit
from weldk.core.types import Progress
from weldk.core.units import MPA_PER_KSI
from weldk.display.outcome import Chart, Series
from weldk.mesh.generation import mesh_of
from weldk.solve.probe import probe
from weldk.tubular.curves import CURVES
from weldk.tubular.fem_factors import FemFactors
from weldk.tubular.formulas import efthymiou
from weldk.tubular.joint import BRACES, MEMBERS, TubularJoint, brace_sizes
from weldk.tubular.limits import least_gap, overlap_range, require_meshable
from weldk.tubular.solid import TubularSpecification
from weldk.tubular.toes import toe_in_words, toes_to_read
from weldk.validation.check import Check, Findings, Tolerance
from weldk.validation.tubular import AIM, CONVERGED, joint_of, solved_at

_K = joint_of("K", 457, 16, 0.5, 0.5, angle=45, gap=50)
_AS_TESTED = replace(_K, angle=90, second_angle=45)
_JOINTS = (
    _AS_TESTED,
    replace(_K, gap=-110),
    replace(_AS_TESTED, gap=-90, chord_stress_ratio=0.5),
    replace(_AS_TESTED, second_diameter=170, second_thickness=6, gap=-150, weld_profile="dihedral"),
    replace(_K, type="TK", gap=100, middle_stress_ratio=0.5),
    replace(_K, type="TK", gap=-140),
)
_KNOWN_MISSES = {(_JOINTS[1], "first_at_second"): 0.96}  # a third of the nominal stress
_OVERLAPS = (0.25, 0.5)  # of the shorter footprint
_SHEARS = (2, 4, 8)  # ksi, over which the tests lie
_KNOWN_TREND_MISSES = {(45.0, 0.25): 1.24}  # by the first brace's angle and the overlap
SEED = 2101
DRAWS = 40


def _label(joint: TubularJoint) -> str:
    braces = " / ".join(f"{size.diameter:.0f} mm {size.angle:.0f}°" for size in list(brace_sizes(joint).values())[:2])
    return f"{joint.type} {braces}" + ("" if joint.gap is None else f", g = {joint.gap:.0f}")


def _peaks(factors: FemFactors) -> dict[str, float]:
    stresses = {name: values for name, values in factors.around.items() if not name.endswith("_strain")}
    return {name: float(np.nanmax(np.abs(np.array(values, dtype=float)))) for name, values in stresses.items()}


def tubular_braces(progress: Progress) -> Findings:
    like = solved_at(_K)
    apart = solved_at(replace(_K, second_angle=45.001))
    same = Tolerance.within(0.005, say("They are the same joint."))
    checks = [
        Check(
            about(say("Like braces, each read by itself"), joined((BRACES[name], word))),
            getattr(factors, part),
            getattr(like, part),
            say("By symmetry"),
            same,
        )
        for name, factors in apart.braces.items()
        for part, word in MEMBERS.items()
    ]
    for joint in _JOINTS:
        progress(label := _label(joint))
        normal = solved_at(joint)
        fine = _peaks(solved_at(joint, "fine"))
        for toe, peak in _peaks(normal).items():
            name = about(label, toe_in_words(toe))
            known = _KNOWN_MISSES.get((joint, toe))
            checks.append(Check(name, peak, fine[toe], say("Fine quality"), CONVERGED, known))
        formula = efthymiou(joint)
        checks += [
            Check(
                about(label, joined((BRACES[name], word))),
                getattr(normal.braces[name], part),
                getattr(factors, part),
                "Efthymiou (1988)",
                AIM,
            )
            for name, factors in (formula.braces if formula else {}).items()
            for part, word in MEMBERS.items()
        ]
    return Findings(say("Tubular joints: unlike braces and overlaps"), checks)


def tubular_overlap(progress: Progress) -> Findings:
    """The gap does not enter the punching shear, so joints that differ in it alone have the same."""
    checks = []
    series = []
    lower = Tolerance(-1, 0, say("In the tests, an overlap lengthened the life."))
    for colour, with_gap in enumerate((_AS_TESTED, _K)):
        footprint = min(size.footprint for size in brace_sizes(with_gap).values())
        joints = [with_gap, *(replace(with_gap, gap=-share * footprint) for share in _OVERLAPS)]
        found = []
        for joint in joints:
            progress(_label(joint))
            found.append(solved_at(joint))
        worst = [max(factors.chord, factors.brace) for factors in found]
        for share, joint, factors, peak in zip(_OVERLAPS, joints[1:], found[1:], worst[1:], strict=True):
            label = _label(joint)
            gapped = say("With a gap")
            known = _KNOWN_TREND_MISSES.get((joint.angle, share))
            checks += [
                Check(about(label, say("largest hot spot")), peak, worst[0], gapped, lower, known),
                Check(about(label, MEMBERS["chord"]), factors.chord, found[0].chord, gapped, lower),
                Check(
                    about(label, say("life ÷ that with a gap, for a slope of 3")), (worst[0] / peak) ** 3, None, "weldk"
                ),
            ]
        gaps = [joint.gap for joint in joints]
        angles = f"{with_gap.angle:g}° / 45°"
        series.append(Series(joined((angles, say("largest hot spot"))), gaps, worst, "both", colour))
        series.append(Series(joined((angles, MEMBERS["chord"])), gaps, [one.chord for one in found], "dashed", colour))
    for size, word in (("", say("all sizes")), ("-large", say("large chords"))):
        for shear in MPA_PER_KSI * np.array(_SHEARS):
            overlap, gap = (float(CURVES[f"k-punching-{kind}{size}"].cycles(shear)) for kind in ("overlap", "gap"))
            name = say("Tests, {size}: life with an overlap ÷ with a gap, at {shear:.0f} MPa", size=word, shear=shear)
            checks.append(Check(name, overlap / gap, None, "WRC Bulletin 256"))
    title = say("Tubular joints: what an overlap gains")
    axes = with_unit(say("Gap"), "mm"), say("Stress ÷ the first brace's nominal stress")
    return Findings(title, checks, [Chart("tubular_overlap", title, *axes, series)])


def drawn_joint(number: int) -> TubularJoint:
    """One of an endless series over what the FE model takes and the formulas cover, most with two or three braces."""
    random = np.random.default_rng([SEED, number])
    kind = ("K", "K", "TK", "K", "K", "Y", "K", "TK", "K", "X")[number % 10]
    is_overlapped = random.random() < 0.65
    is_unlike = random.random() < 0.75
    profile = "dihedral" if "K" not in kind or random.random() < 0.5 else "equal-legs"
    while True:
        diameter = math.exp(random.uniform(math.log(150), math.log(1200)))
        wall = diameter / 2 / random.uniform(8, 32)
        (beta, tau, angle), second = random.uniform([0.2, 0.3, 30], [0.9, 1, 100], (2, 3)).clip(max=90).tolist()
        with suppress(InputError):
            gap = {"gap": 1.0} if "K" in kind else {}
            joint = joint_of(kind, diameter, wall, beta, tau, angle=angle, weld_profile=profile, **gap)
            if gap and is_unlike:
                sizes = (second[0] * diameter, second[1] * wall, second[2])
                joint = replace(joint, second_diameter=sizes[0], second_thickness=sizes[1], second_angle=sizes[2])
            if gap:
                share = random.random()
                bounds = overlap_range(joint) if is_overlapped else least_gap(joint) + np.array([0, 0.3 * diameter])
                joint = replace(joint, gap=float(min(bounds) + share * np.ptp(bounds)))
            require_meshable(joint)
            return joint


def why_not_meshed(joint: TubularJoint, fineness: float = 1.0) -> str | None:
    """Each point that is extrapolated from must lie in the mesh."""
    try:
        mesh = mesh_of(TubularSpecification(joint, fineness))
        for toe in toes_to_read(joint):
            azimuth = np.radians(toe.seam.degrees)
            azimuth = azimuth[toe.has_room(azimuth)]
            for distance in toe.distances(azimuth) if len(azimuth) else ():
                probe(mesh.points, mesh.cells, toe.path(azimuth, distance))
    except (AnalysisError, InputError) as error:
        return reason_of(error)
    return None


def tubular_envelope(progress: Progress) -> Findings:
    failures = list[str]()
    for number in range(DRAWS):
        progress(say("Case {number} of {count}", number=number + 1, count=DRAWS))
        if reason := why_not_meshed(joint := drawn_joint(number)):
            failures.append(about(_label(joint), reason))
    every = Tolerance.within(0, say("Every analysis must finish."))
    check = Check(say("Drawn joints that mesh"), DRAWS - len(failures), DRAWS, "weldk", every)
    return Findings(say("Tubular joints: drawn shapes"), [check], notes=failures)
