"""Curved cracks and free fronts, against what is known exactly."""

import math
from collections.abc import Callable

import numpy as np

from weldk.analysis.run import run
from weldk.case.case import preset
from weldk.core.messages import about, joined, say, with_unit
from weldk.core.types import Floats, Progress
from weldk.core.units import STEEL, TO_MPA_ROOT_M, Elastic
from weldk.cracks.keys import Crack
from weldk.display.outcome import Chart, Series
from weldk.fatigue.handbook import kink_angle, mixed_mode_k
from weldk.fatigue.law import GrowthLaw
from weldk.geometry.crack_surface import CrackSurface
from weldk.geometry.fourier_front import ANGLES, FourierFront, half_sizes
from weldk.geometry.free_front import FreeFront
from weldk.growth.free.advance import INCLINATION, FrontState, Rules
from weldk.growth.free.front_history import Bounds, FrontHistory
from weldk.growth.limits import shape_rate
from weldk.kextract.along_front import k_along_front
from weldk.solve.field import Field
from weldk.solve.space import on_triangles, triangle_rule
from weldk.validation.check import Check, Findings, Tolerance
from weldk.validation.stress_and_k.block import buried_field

_CAP = (0.877, 0.235)  # K_I and |K_II| ÷ (2/π) σ √(πa), for a half-angle of 45° and ν = 0.22
_CAP_SOURCE = "Martynenko, Ulitko"
_CAP_STEEL = Elastic(0.22)
_FLAT_K = 2 / math.sqrt(math.pi) * TO_MPA_ROOT_M
_ROOM = 20.0  # times the crack's half-length, where the block's faces add under 0.02 % to K
_KNOWN_WOBBLE = 0.923


def _buried(
    outline: FourierFront, surface: CrackSurface, stress: list[float], steel: Elastic = STEEL
) -> tuple[Field, FreeFront]:
    room = _ROOM * max(half_sizes(outline.stations()))
    front = FreeFront(outline, surface, (-room, -room, room, room), buried=True)
    return buried_field(front, room, np.array(stress), steel), front


def round_crack(
    height: Callable[[Floats, Floats], Floats], stress: list[float], steel: Elastic = STEEL
) -> tuple[Field, FreeFront]:
    """On the surface x = height(y, z), within a circle of 1 mm as seen along x."""
    breaks = np.linspace(-1.2, 1.2, 17)
    grid = np.linspace(-1.15, 1.15, 61)
    y, z = (values[np.hypot(*np.meshgrid(grid, grid)) < 1.15] for values in np.meshgrid(grid, grid))
    surface = CrackSurface.fitted(breaks, breaks, np.column_stack([height(y, z), y, z]), np.full(len(y), 1000.0))
    return _buried(FourierFront.ellipse(1, 1), surface, stress, steel)


def _cap(degrees: float) -> tuple[Field, FreeFront]:
    """With this half-angle, under equal tension in all directions."""
    rise = 1 / math.tan(math.radians(degrees))
    return round_crack(lambda y, z: np.sqrt(1 + rise**2 - y * y - z * z) - rise, [1, 1, 1], _CAP_STEEL)


def _volume(field: Field) -> float:
    """Between the crack's faces, in mm³."""
    triangles = field.mesh.faces["crack"]
    rule = triangle_rule()
    return float(-np.sum(on_triangles(field.mesh, triangles, rule)[1] * (rule.values @ field.displacement[triangles])))


def _cap_by_energy() -> list[Check]:
    """√(K_I² + K_II²) from the work of the load on two neighbouring caps, with no field near the front.

    With v the volume ÷ that of the flat circle, and α = 45° the half-angle, its square is (3 v + dv/dα) / 3√2.
    """
    flat = _volume(round_crack(lambda y, _: 0 * y, [1, 1, 1], _CAP_STEEL)[0])
    step = 4.0
    less, more = (_volume(_cap(45 + sign * step)[0]) / flat for sign in (-1, 1))
    by_energy = math.sqrt((3 * (less + more) / 2 + (more - less) / math.radians(2 * step)) / (3 * math.sqrt(2)))
    ours = float(np.linalg.norm(k_along_front(*_cap(45), 1.0).k.mean(axis=0))) / _FLAT_K
    name = say("Spherical cap: √(K_I² + K_II²) ÷ the flat circle's K")
    source = say("The release of energy")
    return [
        Check(name, ours, by_energy, source, Tolerance.within(0.01, say("The accuracy asked of normal quality."))),
        Check(about(_CAP_SOURCE, name), math.hypot(*_CAP), by_energy, source),
    ]


def spherical_cap() -> list[Check]:
    found = k_along_front(*_cap(45), 1.0)
    k = np.abs(np.column_stack([found.k, found.extrapolation.k])) / _FLAT_K
    tolerance = Tolerance.within(0.02 * _CAP[0], say("2 % of K_I. The reference is second-hand."), True)
    checks = []
    labels = ("K_I", "K_II", "K_III", say("K_I, extrapolated"))
    for label, ours, exact in zip(labels, k.T, (*_CAP, 0.0, _CAP[0]), strict=True):
        name = say("Spherical cap: {label} ÷ the flat circle's, at the worst point", label=label)
        checks.append(Check(name, ours[np.abs(ours - exact).argmax()], exact, _CAP_SOURCE, tolerance))
    return checks


def _ellipse_as_points() -> list[Check]:
    same = Tolerance.within(0.005, say("Two meshes of one crack."))
    checks = []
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


def _grown_buried(half_length: float, inclination: float, depth: float) -> list[FrontState]:
    """From a depth of 1 mm, under tension and Paris' law."""
    degrees = np.degrees(ANGLES).round()
    stations = (
        (np.where(degrees <= 90, degrees, np.where(degrees < 270, 180 - degrees, degrees - 360)) + 90) / 5
    ).astype(int)

    def solve(outline: FourierFront, surface: CrackSurface) -> Floats:
        k = k_along_front(*_buried(outline, surface, [1, 0, 0]), 1.0).k[stations].T
        return np.array([mixed_mode_k(*k), 0 * k[0], 0 * k[0], np.radians(kink_angle(*k[:2]))])

    bounds = Bounds(depth, depth, 1e6, lambda _: -1.0, np.empty(0))
    return list(
        FrontHistory(
            FourierFront.ellipse(1, half_length), inclination, solve, Rules((shape_rate(GrowthLaw()),)), bounds
        )
    )


def curved_cracks(progress: Progress) -> Findings:
    return Findings(
        say("Curved cracks and fronts of any outline"), spherical_cap() + _cap_by_energy() + _ellipse_as_points()
    )


def buried_growth(progress: Progress) -> Findings:
    ellipse = _grown_buried(2.0, 0.0, 12)
    circle = _grown_buried(math.sqrt(2), math.pi / 4, 50)
    radii = np.abs(ellipse[-1].nodes)
    source = say("Paris' law under tension")
    checks = [
        Check(
            say("An ellipse with a/b = 0.5, grown 12 times as deep: least ÷ largest radius"),
            radii.min() / radii.max(),
            1.0,
            source,
            Tolerance.within(0.02, say("What 1 % in K leaves of a shape.")),
        ),
    ]
    square = Tolerance.within(4.5, say("A tenth of the inclination."), True)
    grown = [state for state in circle if state.size.depth >= 5]
    headings = [90 - math.degrees(np.abs(state.fields[INCLINATION]).max()) for state in grown]
    name = say("A circle inclined by 45°, from 5 to 50 times as deep: least angle of its front to the load")
    checks += [
        Check(with_unit(about(name, say("mean")), "°"), float(np.mean(headings)), 90, source, square),
        Check(with_unit(about(name, say("worst front")), "°"), min(headings), 90, source, square, _KNOWN_WOBBLE),
    ]
    closed = np.append(np.arange(len(ANGLES)), 0)
    fronts = [Series("", state.points[closed, 1], state.points[closed, 2], "line", 0) for state in ellipse[::6]]
    history = np.array([state.points[len(ANGLES) // 4] for state in circle])
    section = Series("", *np.vstack([-history[::-1], history])[:, [0, 2]].T)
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
