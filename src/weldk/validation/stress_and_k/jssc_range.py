"""How deep a crack can be before its JSSC K leaves the 3D K."""

from itertools import product

from weldk.analysis.cautions import JSSC_DEPTH_SHARES
from weldk.analysis.run import run
from weldk.case.case import preset
from weldk.core.messages import say
from weldk.core.types import Progress
from weldk.cracks.keys import Crack
from weldk.display.outcome import Chart, Series
from weldk.validation.check import SIDES, Check, Findings, Tolerance

_DEPTH_SHARES = {1: (0.2, 0.4, 0.5, 0.6, 0.7, 0.9), 2: (0.2, 0.4, 0.45)}
_NEAR = Tolerance(-0.1, 0.25, say("The band within which weldk gives the JSSC K with no warning."))


def jssc_range(progress: Progress) -> Findings:
    checks = []
    series = []
    for (name, aspect), sides in product((("T9L4", 0.2), ("T9L4", 1), ("T25L4", 0.2), ("T25L4", 1)), (1, 2)):
        thickness = preset(name).joint.plate_thickness
        ratios = []
        label = say("{joint}, {sides}, a/b = {aspect:g}", joint=name, sides=SIDES[sides], aspect=aspect)
        progress(label)
        for share in _DEPTH_SHARES[sides]:
            depth = share * thickness
            crack = run(preset(name, crack=Crack(depth=depth, half_length=depth / aspect, sides=sides))).crack
            assert crack and crack.k_jssc
            tolerance = _NEAR if share <= JSSC_DEPTH_SHARES[sides] else None
            at = say("K by JSSC: {crack}, a/t = {share:g} [MPa√m]", crack=label, share=share)
            checks.append(
                Check(at, crack.k_jssc.deepest, crack.k_integral.deepest, say("Interaction integral"), tolerance)
            )
            ratios.append(crack.k_jssc.deepest / crack.k_integral.deepest)
        series.append(Series(label, _DEPTH_SHARES[sides], ratios, "both"))
    chart = Chart("jssc_range", say("K at the deepest point"), "a/t", say("JSSC K ÷ 3D K"), series)
    return Findings(say("The JSSC K of deep cracks"), checks, [chart])
