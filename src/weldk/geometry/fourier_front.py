"""A crack's outline as seen along the load, as a smooth closed curve.

A node is the complex number y + i × depth, in mm. A surface crack is closed by its mirror image in the plate's face,
so its front meets that at a right angle. The curve is a Fourier series in an angle that runs evenly along it once it
is scaled to be as deep as it is long. An ellipse is then a single term, and the angle is its parametric one.
"""

import math
from dataclasses import dataclass

import numpy as np

from weldk.core.types import Floats, FrontNodes

STATIONS = 72
ANGLES = np.linspace(0, 2 * math.pi, STATIONS, endpoint=False)
_ORDERS = np.fft.fftfreq(STATIONS, 1 / STATIONS)
_KEPT = np.exp(-((_ORDERS / 22) ** 8))  # it takes out waves of under three stations, and keeps 99 % of one of six
_SHARPEST_TURN, _MOST_PASSES = math.radians(35), 14  # from one station to the next


def half_sizes(nodes: FrontNodes) -> tuple[float, float]:
    """Across and in depth."""
    return float(np.ptp(nodes.real) / 2), float(np.ptp(nodes.imag) / 2)


def _rounded(nodes: FrontNodes, sizes: tuple[float, float]) -> FrontNodes:
    return np.asarray(nodes.real / sizes[0] + 1j * nodes.imag / sizes[1])


@dataclass(frozen=True, eq=False)
class FourierFront:
    terms: FrontNodes

    @classmethod
    def of(cls, nodes: FrontNodes) -> "FourierFront":
        """Through a place at each of `ANGLES`."""
        return cls(np.fft.fft(nodes) / STATIONS * (np.abs(_ORDERS) < STATIONS / 2))

    @classmethod
    def ellipse(cls, depth: float, half_length: float, middle: float = 0.0) -> "FourierFront":
        return cls.of(middle + half_length * np.cos(ANGLES) + 1j * depth * np.sin(ANGLES))

    @classmethod
    def through(cls, nodes: FrontNodes) -> "FourierFront":
        """Along the periodic spline through any number of places, which start at the +y end.

        A corner that is too sharp for its stations is rounded.
        """
        from scipy.interpolate import CubicSpline

        closed = np.append(nodes, nodes[0])
        sizes = half_sizes(nodes)
        knots = np.append(0, np.cumsum(np.abs(np.diff(_rounded(closed, sizes)))))
        spline = CubicSpline(knots, closed, bc_type="periodic")
        dense = np.linspace(0, knots[-1], 40 * STATIONS + 1)
        along = np.append(0, np.cumsum(np.abs(np.diff(_rounded(spline(dense), sizes)))))
        outline = cls.of(spline(np.interp(ANGLES / (2 * math.pi) * along[-1], along, dense))).smoothed()
        for passes in range(_MOST_PASSES):
            tangents = _rounded(outline.stations(1), sizes)
            if np.abs(np.angle(tangents / np.roll(tangents, 1))).max() < _SHARPEST_TURN:
                break
            outline = cls.of(outline.at(outline.even_angles())).smoothed(2.0**passes)
        return outline

    def at(self, angles: Floats, derivative: int = 0) -> FrontNodes:
        return np.asarray(np.exp(1j * np.outer(angles, _ORDERS)) @ (self.terms * (1j * _ORDERS) ** derivative))

    def stations(self, derivative: int = 0) -> FrontNodes:
        """As `at`, for `ANGLES`."""
        return np.fft.ifft(self.terms * (1j * _ORDERS) ** derivative) * STATIONS

    @property
    def area(self) -> float:
        return float(math.pi * _ORDERS @ np.abs(self.terms) ** 2)

    def smoothed(self, times: float = 1.0) -> "FourierFront":
        """Without its shortest waves. Unlike averaging, that leaves its size and any ellipse as they are."""
        return FourierFront(self.terms * _KEPT**times)

    def even_angles(self) -> Floats:
        """Those at which its stations would again be evenly spaced."""
        speed = np.abs(_rounded(self.stations(1), half_sizes(self.stations())))
        along = np.append(0, np.cumsum(speed + np.roll(speed, -1)))
        return np.asarray(np.interp(ANGLES, along * (2 * math.pi / along[-1]), np.append(ANGLES, 2 * math.pi)))


def crosses_itself(corners: FrontNodes) -> bool:
    """Of the closed polygon."""
    spans = np.roll(corners, -1) - corners
    sides = ((corners - corners[:, None]) * spans.conj()[:, None]).imag
    straddles = sides * np.roll(sides, -1, axis=1) < -1e-12 * np.abs(spans).max() ** 4
    return bool(np.any(straddles & straddles.T))
