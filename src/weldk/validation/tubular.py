"""Tubular joints: formulas, FE models and the Japanese tests."""

import math
from dataclasses import replace

import numpy as np

from weldk.core.messages import about, joined, say, with_unit
from weldk.core.types import Progress
from weldk.core.units import YOUNGS_MODULUS
from weldk.display.outcome import Chart, Series
from weldk.fatigue.sn import fit_sn
from weldk.mesh.generation import mesh_of
from weldk.mesh.settings import MeshSettings
from weldk.solve.field import Field
from weldk.solve.probe import probe
from weldk.solve.solver import solve
from weldk.solve.space import traction_load
from weldk.tubular.fem_factors import FemFactors
from weldk.tubular.formulas import efthymiou, kuang
from weldk.tubular.joint import MEMBERS, TubularJoint
from weldk.tubular.run import TubularCase, run_tubular
from weldk.tubular.solid import TubularSpecification
from weldk.validation.check import Check, Findings, Tolerance
from weldk.validation.published import rows

_IIDA = "Iida et al. (1981)"
AIM = Tolerance.within(0.2, say("The aim for a model whose weld and chord are assumed."))
_LOADS = {"axial": say("axial"), "in-plane": say("in-plane"), "out-of-plane": say("out-of-plane")}
_WORDS = {
    "ground": say("ground"),
    "as-welded": say("as-welded"),
    "tig-dressed": say("tig-dressed"),
    "initiation": say("initiation"),
    "failure": say("failure"),
}
# FE ÷ Efthymiou, by type, chord, load and member.
_KNOWN_MISSES: dict[tuple[str, float, str, str], float] = {
    ("T", 168, "axial", "chord"): 0.78,
    ("T", 168, "in-plane", "chord"): 0.73,
    ("T", 168, "in-plane", "brace"): 0.75,
    ("Y", 457, "axial", "brace"): 1.21,
    ("K", 457, "axial", "chord"): 0.75,
}
_KNOWN_PROFILE_MISSES = {key: ratio for key, ratio in _KNOWN_MISSES.items() if "in-plane" in key}
CONVERGED = Tolerance.within(0.03, say("The accuracy asked of the hot-spot factor."))


def joint_of(kind: str, diameter: float, thickness: float, beta: float, tau: float, **rest: object) -> TubularJoint:
    sizes = {"brace_diameter": beta * diameter, "brace_thickness": tau * thickness}
    return TubularJoint(type=kind, chord_diameter=diameter, chord_thickness=thickness, **sizes, **rest)  # type: ignore[arg-type]


def tubular(progress: Progress) -> Findings:
    checks = []
    rounded = Tolerance.within(0.02, say("The published inputs are rounded."))
    for row in rows("kuang_examples"):
        length = 500 * (row["length_over_diameter"] or 5)
        gap = 500 * (row["gap_over_diameter"] or 0)
        shape = {"chord_length": length, "gap": gap, "angle": row["angle_deg"]}
        factors = kuang(joint_of(row["joint"], 500, 250 / row["gamma"], row["beta"], row["tau"], **shape))
        for part, word in MEMBERS.items():
            name = say(
                "Kuang, {joint} joint {specimen}: {part}", joint=row["joint"], specimen=row["specimen"], part=word
            )
            checks.append(Check(name, getattr(factors, part), row[f"scf_{part}"], "WRC Bulletin 256", rounded))

    # Lives to initiation and to failure are fitted apart. Two rows print initiation after failure.
    tests = [row for row in rows("tubular_japan") if "after failure" not in (row["note"] or "")]
    series = []
    for life, published in (("initiation", (2.6, 2.0)), ("failure", (None,))):
        timed = [row for row in tests if row[f"n_{life}"]]
        strain, cycles, toes = ([row[key] for row in timed] for key in ("strain_amplitude_micro", f"n_{life}", "toe"))
        lines = {line.group: line for line in fit_sn(strain, cycles, groups=toes).groups}
        for colour, (toe, line) in enumerate(lines.items()):
            label = say("{toe}, to {life} (n = {count})", toe=_WORDS[toe], life=_WORDS[life], count=line.failures)
            checks.append(
                Check(
                    with_unit(say("{label}: strain amplitude at 1e4 cycles", label=label), "µε"),
                    line.strength(1e4),
                    None,
                    _IIDA,
                )
            )
            checks.append(Check(say("{label}: slope", label=label), line.slope, None, _IIDA))
            if life == "initiation":
                x, y = zip(
                    *((n, e) for n, e, kind in zip(cycles, strain, toes, strict=True) if kind == toe), strict=True
                )
                series.append(Series(_WORDS[toe], x, y, "open", colour))
                series.append(
                    Series("", [min(x), max(x)], [line.strength(min(x)), line.strength(max(x))], "line", colour)
                )
        ratio = lines["ground"].strength(1e4) / lines["as-welded"].strength(1e4)
        checks += [
            Check(say("Ground ÷ as-welded strength at 1e4 cycles, to {life}", life=_WORDS[life]), ratio, p, _IIDA)
            for p in published
        ]
    chart = Chart(
        "tubular_japan",
        say("Japanese tubular joints"),
        say("Cycles to initiation"),
        with_unit(say("Strain amplitude"), "µε"),
        series,
        "xy",
    )
    note = say(
        "The published 2.6 is by strain on 12 of these tests, and 2 is by load ÷ static capacity on all of them."
    )
    return Findings(say("Tubular joints: formulas and tests"), checks, [chart], [note])


def plain_tube() -> list[Check]:
    """A cantilever under an end moment, with 1 MPa at its outer fibre."""
    joint = joint_of("T", 400, 16, 0.5, 0.5, chord_length=4000)
    mesh = mesh_of(TubularSpecification(joint, 1.0, with_braces=False))
    radius = 200.0
    length = 4000.0
    fixed = np.zeros(mesh.points.shape, dtype=np.bool_)
    fixed[mesh.nodes("left"), 0] = fixed[mesh.nodes("centre"), 1] = fixed[mesh.nodes("left")[0], 2] = True
    load = traction_load(mesh, "right", lambda points: np.outer(points[:, 2] / radius, [1, 0, 0]))
    field = Field(mesh, solve(mesh, fixed, [load]).displacements[0])
    places = probe(mesh.points, mesh.cells, np.array([[x, 0, 192] for x in (-length / 2, 0, length / 2)]))
    root, _, tip = places(field.displacement[:, 2])
    tolerance = Tolerance.within(0.01, say("Beam theory is exact in pure bending."))
    deflection = length**2 / (2 * YOUNGS_MODULUS * radius)
    return [
        Check(
            with_unit(say("Plain tube: bending stress"), "MPa"),
            places(field.stress[:, 0, 0])[1],
            192 / radius,
            say("Beam theory"),
            tolerance,
        ),
        Check(with_unit(say("Plain tube: deflection"), "mm"), root - tip, deflection, say("Beam theory"), tolerance),
    ]


def compared_joints() -> list[tuple[str, TubularJoint, float | None]]:
    """Each with its label, and the strain concentration that was measured on its chord."""
    joints: list[tuple[TubularJoint, float | None]] = [
        (
            joint_of(
                row["joint"], row["chord_diameter"], row["chord_thickness"], row["beta"], row["tau"], load=row["load"]
            ),
            row["strain_concentration"],
        )
        for row in rows("tubular_measured")
    ]
    joints += [
        (joint_of("T", 457, 16, 0.5, 0.5, load="out-of-plane"), None),
        (joint_of("Y", 457, 16, 0.5, 0.5, angle=45), None),
        (joint_of("K", 457, 16, 0.5, 0.5, angle=45, gap=50), None),
    ]
    sizes = [f"{j.type} {j.chord_diameter:g} mm, β = {j.brace_diameter / j.chord_diameter:g}" for j, _ in joints]
    return [(joined((size, _LOADS[j.load])), j, strain) for size, (j, strain) in zip(sizes, joints, strict=True)]


def solved_at(joint: TubularJoint, quality: str = "normal") -> FemFactors:
    factors = run_tubular(TubularCase(tubular=joint, mesh=MeshSettings(quality=quality)), fem=True).fem
    assert factors is not None
    return factors


def strain_check(label: str, factors: FemFactors, measured: float) -> Check:
    return Check(say("{label}: chord strain", label=label), factors.chord_strain, measured, say("ECSC tests"), AIM)


def tubular_fem(progress: Progress) -> Findings:
    checks = plain_tube()
    beside = []
    points = []
    for label, joint, measured in compared_joints():
        progress(label)
        normal = solved_at(joint)
        fine = solved_at(joint, "fine")
        for part, word in MEMBERS.items():
            ours, finer, formula = (getattr(factors, part) for factors in (normal, fine, efthymiou(joint)))
            checks.append(Check(about(label, word), ours, finer, say("Fine quality"), CONVERGED))
            beside.append(
                Check(
                    about(label, word),
                    ours,
                    formula,
                    "Efthymiou (1988)",
                    AIM,
                    _KNOWN_MISSES.get((joint.type, joint.chord_diameter, joint.load, part)),
                )
            )
            points.append((formula, ours))
        if measured is not None:
            beside.append(strain_check(label, normal, measured))
    ends = [0, math.ceil(np.max(points))]
    series = [
        Series(part, [x for x, _ in points[i::2]], [y for _, y in points[i::2]], "open")
        for i, part in enumerate(MEMBERS.values())
    ]
    chart = Chart(
        "tubular_fem",
        say("Hot-spot factors"),
        "Efthymiou",
        say("FE, stress"),
        [*series, Series("", ends, ends, "guide")],
    )
    note = say("The tests' weld sizes and chord lengths are not known; 2L/D = 10 is assumed.")
    return Findings(say("Tubular joints: FE models"), checks + beside, [chart], [note])


def tubular_profile(progress: Progress) -> Findings:
    """The same joints with the weld that follows the walls' angle, and two of them on a chord twice as long."""
    checks = []
    for label, plain, measured in compared_joints():
        progress(label)
        variants = {say("dihedral weld"): replace(plain, weld_profile="dihedral")}
        if plain.type in ("Y", "K"):
            variants[say("chord twice as long")] = replace(plain, chord_length=10 * plain.chord_diameter)
        for variant, joint in variants.items():
            ours = solved_at(joint)
            name = joined((label, variant))
            is_profile = joint.weld_profile == "dihedral"
            checks += [
                Check(
                    about(name, word),
                    getattr(ours, part),
                    getattr(efthymiou(joint), part),
                    "Efthymiou (1988)",
                    AIM if is_profile else None,
                    _KNOWN_PROFILE_MISSES.get((joint.type, joint.chord_diameter, joint.load, part)),
                )
                for part, word in MEMBERS.items()
            ]
            if measured is not None:
                checks.append(strain_check(name, ours, measured))
    return Findings(say("Tubular joints: the weld's profile"), checks)
