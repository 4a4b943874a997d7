"""Lives of typical attachments beside published test series. Their shapes are assumed, so nothing is judged."""

from dataclasses import replace
from statistics import geometric_mean

import numpy as np

from weldk.case.case import Case
from weldk.case.given_stress import Residual
from weldk.case.growth_settings import Growth
from weldk.case.loading import Load
from weldk.core.errors import AnalysisError
from weldk.core.messages import joined, say, with_unit
from weldk.core.types import Progress, silent
from weldk.display.outcome import Chart, Series
from weldk.fatigue.classes import CLASS_SLOPE, REFERENCE_CYCLES, strength_at
from weldk.fatigue.law import GrowthLaw
from weldk.geometry.weld import Weld
from weldk.growth.integration import grow
from weldk.growth.limits import constant_rate
from weldk.growth.problem import prepared
from weldk.joints.keys import Joint
from weldk.joints.stiffener.stiffener import StiffenedJoint
from weldk.validation.check import Check, Findings
from weldk.validation.published import rows

_THICKNESSES = (6.0, 12.0, 25.0, 40.0)
_TYPICAL = 12.0
_TEST_CYCLES = 5e5  # about the middle of the series' failures
_WORDS = {"longitudinal": say("Gusset"), "transverse": say("Stiffener")}
_RELIEVED_PAIRS = ((3076, 3077), (3942, 3943))  # the series that were tested both as welded and relieved
_SOURCE = "Deng et al. (2025)"


def _typical(kind: str, thickness: float) -> Case:
    """On both faces of a strip 100 mm wide, with a 150 mm gusset, 45° welds, and the usual starting crack."""
    own = min(thickness, 16)
    leg = min(max(thickness / 2, 5), 10)
    joint: Joint = StiffenedJoint(
        plate_thickness=thickness, plate_width=100, stiffener_thickness=own, stiffener_height=50
    )
    if kind == "longitudinal":
        joint = Joint(
            plate_thickness=thickness, plate_width=100, gusset_thickness=own, gusset_length=150, gusset_height=50
        )
    weld = Weld(leg_plate=leg, leg_gusset=leg, toe_radius=1, flank_angle=135)
    return Case(joint=joint, weld=weld, load=Load(tension=200), growth=Growth(method="fem"))


def _strength(case: Case, stress_ratio: float = 0.0) -> float:
    """At 2e6 cycles by a slope of 3, as the series' are."""
    (problem,) = prepared(case, None, silent)

    def life_at(stress: float) -> float | None:
        rate = constant_rate(case.law, stress)
        minimum = stress * stress_ratio / (1 - stress_ratio)

        def from_minimum(k: float, steady: float = 0.0, opening: float = 1.0) -> float:
            return rate(k, steady + minimum * k * opening, opening)

        return grow(problem.k, from_minimum, problem.all_limits[0]).life

    if (strength := strength_at(life_at, _TEST_CYCLES)) is None:
        raise AnalysisError("no stress range gives a life of {cycles:g} cycles", cycles=_TEST_CYCLES)
    return float(strength * (_TEST_CYCLES / REFERENCE_CYCLES) ** (1 / CLASS_SLOPE))


def _relief() -> list[Check]:
    series = {row["series"]: row for row in rows("attachment_series")}
    checks = []
    for welded, relieved in ((series[first], series[second]) for first, second in _RELIEVED_PAIRS):
        ratio = welded["stress_ratio"]
        case = _typical("longitudinal", _TYPICAL)
        case = replace(case, law=GrowthLaw(closure="newman"))
        with_none, at_yield = (
            _strength(replace(case, residual=Residual(depth=[0, _TYPICAL], stress=[stress] * 2)), ratio)
            for stress in (0, 355)
        )
        name = say("Gusset, strength relieved ÷ as welded, R = {ratio:g}", ratio=ratio)
        checks.append(
            Check(name, with_none / at_yield, relieved["strength_2e6_mpa"] / welded["strength_2e6_mpa"], _SOURCE)
        )
    return checks


def attachments(progress: Progress) -> Findings:
    checks = []
    series = []
    for colour, (kind, word) in enumerate(_WORDS.items()):
        progress(word)
        tests = [
            row for row in rows("attachment_series") if (row["joint"], row["treatment"]) == (kind, "none_recorded")
        ]
        thickness, theirs = ([row[key] for row in tests] for key in ("plate_thickness_mm", "strength_2e6_mpa"))
        ours = [_strength(_typical(kind, t)) for t in _THICKNESSES]
        at_tests = np.exp(np.interp(np.log(thickness), np.log(_THICKNESSES), np.log(ours)))
        name = with_unit(joined((word, say("mean strength of {count} series", count=len(tests)))), "MPa")
        checks.append(Check(name, geometric_mean(at_tests), geometric_mean(theirs), _SOURCE))
        slopes = (float(np.polyfit(np.log(t), np.log(s), 1)[0]) for t, s in ((_THICKNESSES, ours), (thickness, theirs)))
        checks.append(Check(joined((word, say("exponent of the thickness"))), next(slopes), next(slopes), _SOURCE))
        series += [Series(word, _THICKNESSES, ours, "line", colour), Series("", thickness, theirs, "open", colour)]
    title = say("As welded: weldk (lines), test series (points)")
    labels = with_unit(say("Plate thickness"), "mm"), with_unit(say("Strength at 2e6 cycles"), "MPa")
    note = say("The shapes are assumed, and the series' labels and strengths are model-labelled.")
    return Findings(
        say("Other attachments"), checks + _relief(), [Chart("attachments", title, *labels, series, "xy")], [note]
    )
