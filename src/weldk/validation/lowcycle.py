"""The very-low-cycle member model against closed forms, itself, and the beam model."""

from dataclasses import replace

import numpy as np

from weldk.core.messages import say, with_unit
from weldk.core.types import Progress
from weldk.display.outcome import Chart, Series
from weldk.lowcycle.beam import beam_curve, buckling_load, exact_buckling_load
from weldk.lowcycle.cumulative import strains_at_zero_load
from weldk.lowcycle.member import Member, plastic_moment, squash_load
from weldk.lowcycle.model import STEP, energy_balance, simulate
from weldk.validation.check import Check, Findings, Tolerance

# The paper's bar. Its width and amplitudes are not known to us; no ratio here depends on the width.
_BAR = Member(thin_length=9, width=30)
_HISTORY = [10.0, 0.0] * 6
_PAPER = "Iwai and Yokoyama (2002)"


def _sum(member: Member, step: float = STEP) -> float:
    trace = simulate(member, _HISTORY, step)
    return float(100 * strains_at_zero_load(trace.load, trace.strain[:, 0]).sum())


def lowcycle(progress: Progress) -> Findings:
    plastic = replace(_BAR, hardening=0, layers=100)
    trace = simulate(plastic, [20])
    bent = trace.deflection > plastic.thickness  # fully plastic from here on
    moment = np.abs(trace.load * trace.deflection)[bent]
    capacity = plastic_moment(plastic) * (1 - (trace.load[bent] / squash_load(plastic)) ** 2)
    worst = np.argmax(np.abs(moment / capacity - 1))
    base = _sum(_BAR)
    work, energy = energy_balance(_BAR, simulate(_BAR, _HISTORY))
    few = Tolerance.within(0.05, say("The paper finds a few per cent at most."))
    interaction = Tolerance.within(0.01, say("100 layers, and a small elastic core."))
    step = Tolerance.within(0.005, say("Well below the scatter of the cracking ranges."))
    balance = Tolerance.within(
        0.007, say("Uniform curvature under the peak moment overstates the energy by L₀/12g = 0.5 %.")
    )
    buckling = Tolerance.within(0.005, say("The error of 38 straight elements."))
    checks = [
        Check(
            with_unit(say("Plastic interaction curve, worst point"), "N mm"),
            moment[worst],
            capacity[worst],
            say("Closed form"),
            interaction,
        ),
        Check(
            with_unit(say("Cumulative strain against a fifth of the step"), "%"),
            base,
            _sum(_BAR, STEP / 5),
            "weldk",
            step,
        ),
        Check(
            with_unit(say("Work done against the layers' energy"), "N mm"), work, energy, say("Energy balance"), balance
        ),
        Check(
            with_unit(say("Cumulative strain, 12 layers against 6"), "%"),
            _sum(replace(_BAR, layers=12)),
            base,
            _PAPER,
            few,
        ),
    ]
    for slope in (0, 0.005):
        name = with_unit(say("Cumulative strain, plastic slope {slope:g} E against 0.001 E", slope=slope), "%")
        checks.append(Check(name, _sum(replace(_BAR, hardening=slope)), base, _PAPER, few))
    curves: dict[str, list[Series]] = {"shortening": [], "deflection": []}
    for colour, member in enumerate((_BAR, replace(_BAR, thin_length=18))):
        label = f"L₀ = {member.thin_length:g} mm"
        beam = beam_curve(member, 10)
        trace = simulate(member, [10])
        checks.append(
            Check(
                with_unit(say("{label}: buckling load", label=label), "N"),
                buckling_load(member),
                exact_buckling_load(member),
                say("Closed form"),
                buckling,
            )
        )
        for deflection in (10, 30):
            ours, theirs = (float(np.interp(deflection, curve.deflection, curve.load)) for curve in (trace, beam))
            checks.append(
                Check(
                    with_unit(say("{label}: load at V = {deflection} mm", label=label, deflection=deflection), "N"),
                    ours,
                    theirs,
                    say("Beam FE model"),
                )
            )
        for axis, series in curves.items():
            series.append(Series(label, getattr(trace, axis), trace.load / 1000, "line", colour))
            series.append(Series("", getattr(beam, axis), beam.load / 1000, "dashed", colour))
    title = say("Member model (solid), beam FE (dashed)")
    charts = [
        Chart(f"buckling_{axis}", title, with_unit(word, "mm"), with_unit(say("Load"), "kN"), curves[axis])
        for axis, word in (("shortening", say("Shortening")), ("deflection", say("Deflection")))
    ]
    note = say("The paper's tests cannot be replayed: the bar's width and the amplitudes are not known to us.")
    return Findings(say("Very low cycles"), checks, charts, [note])
