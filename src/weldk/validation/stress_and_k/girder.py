"""A girder against beam theory, and against the specimen that stands for it in the laboratory."""

from dataclasses import replace

import numpy as np

from weldk.analysis.run import run
from weldk.case.case import Case, preset
from weldk.case.loading import Load
from weldk.core.messages import joined, say
from weldk.core.types import Progress
from weldk.cracks.keys import Crack
from weldk.joints.girder import Girder
from weldk.validation.check import Check, Findings, Tolerance

GIRDER = Girder(flange_width=400, flange_thickness=22, gusset_offset=250)
DEPTH = 2500.0
_BEAM = Tolerance.within(0.01, say("The accuracy asked against beam theory."))
_CRACKS = (
    Crack(depth=0.5, half_length=2),
    Crack(depth=2, half_length=6),
    Crack(depth=4, half_length=12),
    Crack(half_length=30, through=True),
    Crack(half_length=100, through=True),
)


def in_girder(case: Case) -> Case:
    return replace(case, joint=replace(case.joint, plate_width=DEPTH, plate_length=None), girder=GIRDER)


def beam_theory(case: Case) -> list[Check]:
    """In the section half-way to the end, from the moment and the shear force that give the case's stresses."""
    from weldk.solve.probe import probe  # late, as the solver is

    web = case.joint.plate_thickness
    flange = GIRDER.flange_thickness
    width = GIRDER.flange_width
    load = case.load
    inertia = web * DEPTH**3 / 12 + 2 * width * flange * (flange**2 / 12 + ((DEPTH + flange) / 2) ** 2)
    at_gusset = DEPTH / 2 - GIRDER.gusset_offset
    x = 0.75 * DEPTH

    def first_moment(height: float) -> float:
        return width * flange * (DEPTH + flange) / 2 + web * (DEPTH**2 / 4 - height**2) / 2

    force = load.shear * inertia * web / first_moment(at_gusset)
    moment = load.tension * inertia / at_gusset + force * x
    field = run(case, notch=False).field
    checks = []
    places = {
        say("tension flange"): (DEPTH + flange) / 2,
        say("the gusset's line"): at_gusset,
        say("compressed web"): -DEPTH / 4,
        say("compression flange"): -(DEPTH + flange) / 2,
    }
    for place, height in places.items():
        point = np.array([[x, height - at_gusset, -web / 2]])
        stress = probe(field.mesh.points, field.mesh.cells, point)(field.stress)[0]
        source = say("Beam theory")
        name = say("{stress}, with τ = {shear:g} MPa: {place} [MPa]", stress="σ", shear=load.shear, place=place)
        checks.append(Check(name, stress[0, 0], moment * height / inertia, source, _BEAM))
        if load.shear and abs(height) < DEPTH / 2:
            name = say("{stress}, with τ = {shear:g} MPa: {place} [MPa]", stress="τ", shear=load.shear, place=place)
            checks.append(Check(name, stress[0, 1], force * first_moment(height) / (inertia * web), source, _BEAM))
    return checks


def girder(progress: Progress) -> Findings:
    specimen = preset("T9L4")
    checks = beam_theory(in_girder(specimen)) + beam_theory(
        in_girder(replace(specimen, load=Load(tension=80, shear=20)))
    )
    for sides, words in ((2, say("two gussets")), (1, say("one gusset"))):
        for crack in _CRACKS:
            label = joined((words, (f"a = {crack.depth:g}, " if crack.depth else "") + f"b = {crack.half_length:g}"))
            progress(label)
            case = replace(specimen, joint=replace(specimen.joint, gusset_sides=sides), crack=replace(crack, ends=1))
            found = [run(model).crack for model in (in_girder(case), case)]
            ours, theirs = (
                max(point.k1 for point in one.front) if crack.through else one.k_integral.deepest
                for one in found
                if one
            )
            checks.append(
                Check(say("K in the girder, {crack} [MPa√m]", crack=label), ours, theirs, say("The specimen T9L4"))
            )
    return Findings(say("Girders"), checks)
