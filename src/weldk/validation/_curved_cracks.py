"""Curved cracks and free fronts, against what is known exactly."""

import math
from collections.abc import Callable

import numpy as np

from weldk._display import Chart, Series
from weldk._messages import joined, say, with_unit
from weldk._types import Floats, Progress
from weldk._units import TO_MPA_ROOT_M, Elastic
from weldk.analysis._case import preset
from weldk.analysis._run import run
from weldk.fatigue._advance import LEAN, Rules, State
from weldk.fatigue._law import GrowthLaw
from weldk.fatigue._track import Bounds, Track
from weldk.geometry._crack import Crack
from weldk.geometry._crack_surface import CrackSurface
from weldk.geometry._free_front import FreeFront
from weldk.geometry._loop import ANGLES, Loop, half_sizes
from weldk.kextract._along_front import FrontK
from weldk.kextract._handbook import kink_angle, mixed_mode_k
from weldk.life._plan import shape_rate
from weldk.validation._block import buried_k
from weldk.validation._check import Check, Findings, Tolerance

_CAP = (0.877, 0.235)  # K_I and |K_II| ÷ (2/π) σ √(πa), for a half-angle of 45° and ν = 0.22
_CAP_SOURCE = "Martynenko, Ulitko"
_ROOM = 20.0  # times the crack's half-length, where the block's faces add under 0.02 % to K
_GROWN = 12.0  # times as deep


def _buried(loop: Loop, surface: CrackSurface, stress: list[float], poissons_ratio: float = 0.3) -> FrontK:
    room = _ROOM * max(half_sizes(loop.stations()))
    front = FreeFront(loop, surface, (-room, -room, room, room), buried=True)
    return buried_k(front, room, np.array(stress), Elastic(poissons_ratio))


def round_crack_k(height: Callable[[Floats, Floats], Floats], stress: list[float], poissons_ratio: float) -> FrontK:
    """On the surface x = height(y, z), within a circle of 1 mm as seen along x."""
    breaks, grid = np.linspace(-1.2, 1.2, 17), np.linspace(-1.15, 1.15, 61)
    y, z = (values[np.hypot(*np.meshgrid(grid, grid)) < 1.15] for values in np.meshgrid(grid, grid))
    surface = CrackSurface.fitted(breaks, breaks, np.column_stack([height(y, z), y, z]), np.full(len(y), 1000.0))
    return _buried(Loop.ellipse(1, 1), surface, stress, poissons_ratio)


def spherical_cap() -> list[Check]:
    found = round_crack_k(lambda y, z: np.sqrt(2 - y * y - z * z) - 1, [1, 1, 1], 0.22)
    k = np.abs(found.k) / (2 / math.sqrt(math.pi) * TO_MPA_ROOT_M)
    k = np.column_stack([k, found.extrapolation.k / (2 / math.sqrt(math.pi) * TO_MPA_ROOT_M)])
    tolerance, checks = Tolerance.within(0.02 * _CAP[0], say("2 % of K_I. The reference is second-hand."), True), []
    labels = ("K_I", "K_II", "K_III", say("K_I, extrapolated"))
    for label, ours, exact in zip(labels, k.T, (*_CAP, 0.0, _CAP[0]), strict=True):
        name = say("Spherical cap: {label} ÷ the flat circle's, at the worst point", label=label)
        checks.append(Check(name, ours[np.abs(ours - exact).argmax()], exact, _CAP_SOURCE, tolerance))
    return checks


def _ellipse_as_points() -> list[Check]:
    same, checks = Tolerance.within(0.005, say("Two meshes of one crack.")), []
    for name, a, b in (("T25L4", 4.0, 18.0), ("T9L4", 1.0, 2.0)):
        turn = np.linspace(0, math.pi / 2, 10)
        cracks = (
            Crack(front=np.column_stack([b * np.cos(turn), a * np.sin(turn)]).tolist()),
            Crack(depth=a, half_length=b),
        )
        ours, ellipse = (run(preset(name, crack=crack)).crack for crack in cracks)
        assert ours and ellipse
        for point, word in (("deepest", say("deepest point")), ("surface", say("surface point"))):
            label = joined((say("An ellipse as ten points"), f"{name}, {a:g} × {b:g}", word))
            pair = getattr(ours.k_integral, point), getattr(ellipse.k_integral, point)
            checks.append(Check(with_unit(label, "MPa√m"), *pair, say("The ellipse"), same))
    return checks


def _grown_buried(half_length: float, lean: float) -> list[State]:
    """From a depth of 1 mm, under tension and Paris' law."""
    degrees = np.degrees(ANGLES).round()
    stations = (
        (np.where(degrees <= 90, degrees, np.where(degrees < 270, 180 - degrees, degrees - 360)) + 90) / 5
    ).astype(int)

    def solve(loop: Loop, surface: CrackSurface) -> Floats:
        k = _buried(loop, surface, [1, 0, 0]).k[stations].T
        return np.array([mixed_mode_k(*k), 0 * k[0], np.radians(kink_angle(*k[:2]))])

    bounds = Bounds(_GROWN, _GROWN, 1e6, lambda _: -1.0, np.empty(0))
    return list(Track(Loop.ellipse(1, half_length), lean, solve, Rules((shape_rate(GrowthLaw()),)), bounds))


def curved_cracks(progress: Progress) -> Findings:
    return Findings(say("Curved cracks and fronts of any outline"), spherical_cap() + _ellipse_as_points())


def buried_growth(progress: Progress) -> Findings:
    ellipse, circle = _grown_buried(2.0, 0.0), _grown_buried(math.sqrt(2), math.pi / 4)
    radii, source = np.abs(ellipse[-1].places), say("Paris' law under tension")
    checks = [
        Check(
            say("An ellipse with a/b = 0.5, grown 12 times as deep: least ÷ largest radius"),
            radii.min() / radii.max(),
            1.0,
            source,
            Tolerance.within(0.02, say("What 1 % in K leaves of a shape.")),
        ),
        Check(
            with_unit(say("A circle inclined by 45°, grown 12 times as deep: steepest heading of its front"), "°"),
            math.degrees(np.abs(circle[-1].fields[LEAN]).max()),
            0.0,
            source,
            Tolerance.within(4.5, say("A tenth of the inclination."), True),
        ),
    ]
    closed = np.append(np.arange(len(ANGLES)), 0)
    fronts = [Series("", state.points[closed, 1], state.points[closed, 2], "line", 0) for state in ellipse[::6]]
    path = np.array([state.points[len(ANGLES) // 4] for state in circle])
    section = Series("", *np.vstack([-path[::-1], path])[:, [0, 2]].T)
    charts = [
        Chart("buried_fronts", say("A buried ellipse becomes a circle"), "y [mm]", "z [mm]", fronts, equal_axes=True),
        Chart(
            "buried_path",
            say("An inclined circle turns square to the load"),
            "x [mm]",
            "z [mm]",
            [section],
            equal_axes=True,
        ),
    ]
    return Findings(say("Free growth of buried cracks"), checks, charts)
