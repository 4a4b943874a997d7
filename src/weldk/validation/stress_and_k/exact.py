"""K and Fg against exact solutions."""

import math

import numpy as np

from weldk.core.messages import say, with_unit
from weldk.core.types import Progress
from weldk.display.outcome import Chart, Series
from weldk.fatigue.handbook import buried_ellipse, buried_inclined_circle
from weldk.geometry.front import EllipticalFront
from weldk.kextract.along_front import FrontK, k_along_front
from weldk.kextract.fg import StressProfile
from weldk.validation.check import Check, Findings, Tolerance
from weldk.validation.stress_and_k.block import buried_field

_STRESS = 100.0
_ONE_PERCENT = Tolerance.within(0.01, say("The accuracy asked of normal quality."))
_ANGLE = with_unit(say("Parametric angle"), "°")


def _ellipse_k(half_length: float, inclination: float = 0.0) -> FrontK:
    """An ellipse 1 mm deep in a block twenty times its length, whose faces add under 0.02 % to K."""
    front = EllipticalFront(1.0, half_length, inclination, (20 * half_length,) * 3, buried=True)
    return k_along_front(buried_field(front, 20 * half_length, np.array([_STRESS, 0, 0])), front, 1.0)


def exact(progress: Progress) -> Findings:
    rounding = Tolerance.within(1e-9, say("The integral is exact, so only rounding remains."))
    fg = StressProfile([0, 3, 10], [2, 1.4, 0]).fg(4)
    checks = [Check(say("Fg of a linear stress"), fg, 2 - 1.6 / math.pi, say("Closed form"), rounding)]
    ellipses = []
    for colour, ratio in enumerate((1, 0.5, 0.2)):
        found = _ellipse_k(1 / ratio)
        truth = _STRESS * buried_ellipse(1, 1 / ratio, np.radians(found.degrees))
        worst = np.argmax(np.abs(found.k[:, 0] / truth - 1))
        name = with_unit(say("Buried ellipse, a/b = {ratio:g}: K_I at the worst point", ratio=ratio), "MPa√m")
        checks.append(Check(name, found.k[worst, 0], truth[worst], "Irwin (1962)", _ONE_PERCENT))
        ellipses += [Series(f"a/b = {ratio:g}", found.degrees, found.k[:, 0], "open", colour)]
        ellipses += [Series("", found.degrees, truth, "line", colour)]
    found = _ellipse_k(1, math.pi / 4)
    modes = []
    truth = _STRESS * buried_inclined_circle(1, math.pi / 4, np.radians(found.degrees))
    of_largest = Tolerance.within(0.02 * np.abs(truth).max(), say("2 % of the largest mode, signs included."), True)
    for mode, label in enumerate(("K_I", "K_II", "K_III")):
        worst = np.argmax(np.abs(found.k - truth)[:, mode])
        name = with_unit(say("Circle inclined by 45°: {label} at the worst point", label=label), "MPa√m")
        checks.append(Check(name, found.k[worst, mode], truth[worst, mode], "Kassir and Sih (1966)", of_largest))
        modes += [Series(label, found.degrees, found.k[:, mode], "open", mode)]
        modes += [Series("", found.degrees, truth[:, mode], "line", mode)]
    charts = [
        Chart("buried_ellipse", say("Buried ellipse: weldk (points), exact (lines)"), _ANGLE, "K [MPa√m]", ellipses),
        Chart("inclined_circle", say("Inclined circle: weldk (points), exact (lines)"), _ANGLE, "K [MPa√m]", modes),
    ]
    return Findings(say("Exact solutions"), checks, charts)
