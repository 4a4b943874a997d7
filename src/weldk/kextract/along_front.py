"""Both K methods at the same stations, and how far they can be trusted."""

import warnings
from dataclasses import dataclass

import numpy as np

from weldk.core.errors import InputError
from weldk.core.types import Floats
from weldk.geometry.front import Front
from weldk.geometry.solid import fronts_of
from weldk.kextract.extrapolation import Extrapolation, extrapolated_k
from weldk.kextract.interaction import interaction_k
from weldk.mesh.mesh import solid_of
from weldk.solve.field import Field, openings, require_field

_STEP = 5.0  # degrees between stations
# At a free surface the field is not that of a crack tip, so the integral is read one station inside.
_SURFACE_ANGLE = 5.0
_COMPARED_FROM = 15.0  # degrees from a free surface
_CLEAR_OF_FRONT = 0.05  # mm
_CLEARLY_WIDER = 1.05  # than two meshes of equal cracks differ


@dataclass(frozen=True, eq=False)
class ExtrapolationFit:
    """How the displacement extrapolation finds K at one station. K is in MPa√m.

    `apparent` is the K that the opening gives at each `distance` in mm behind the front, and `fitted` is the fit to it.
    The fit is a straight line, times a factor for the stiffness of the elements at the tip. K is the line's
    `intercept`, and its `slope` is in MPa√m per mm.
    """

    angle_deg: float
    distance: Floats
    apparent: Floats
    fitted: Floats
    intercept: float
    slope: float

    @property
    def line(self) -> Floats:
        """At the same distances."""
        return self.intercept + self.slope * self.distance


@dataclass(frozen=True, eq=False)
class FrontK:
    """K in MPa√m at each of `degrees`. The spreads are the worst along the front, as fractions of K."""

    degrees: Floats
    by_domain: Floats  # (station, domain, mode)
    extrapolation: Extrapolation
    domain_spread: float
    method_spread: float
    closed_fraction: float
    deepest: int  # the station
    free_ends: tuple[bool, bool] = (True, False)

    @property
    def k(self) -> Floats:
        """(station, mode), by the interaction integral."""
        return np.asarray(self.by_domain.mean(axis=1))

    @property
    def surface(self) -> int:
        """The first station or, if the front has a second free end, the one with the larger K_I."""
        return len(self.degrees) - 1 if self.free_ends[1] and self.k[-1, 0] > self.k[0, 0] else 0

    @property
    def k_extrapolated(self) -> Floats:
        """K_I at each station, by displacement extrapolation."""
        return self.extrapolation.k

    def fit(self, angle_deg: float) -> ExtrapolationFit:
        """At the station with this parametric angle: 0 is the surface, and 90 the middle of the front."""
        if not any(angle_deg == station for station in self.degrees):
            raise InputError(
                "the stations are {step:g}° apart, from {first:g}° to {last:g}°. The rest of a front is their "
                "mirror image",
                step=_STEP,
                first=self.degrees[0],
                last=self.degrees[-1],
            )
        station = int(np.flatnonzero(self.degrees == angle_deg)[0])
        found = self.extrapolation
        curves = (values[station].copy() for values in (found.distance, found.apparent, found.fitted))
        distance, apparent, fitted = curves
        return ExtrapolationFit(
            angle_deg, distance, apparent, fitted, float(found.k[station]), float(found.slope[station])
        )

    def mean(self, values: Floats) -> float:
        """Of values at the stations, over the angle."""
        return float(np.trapezoid(values, self.degrees) / np.ptp(self.degrees))


def _sharpened(k: Floats, front: Front, degrees: Floats) -> Floats:
    """K − (w²/14) K″, which undoes the averaging over ± w. Stress on the faces can give K a narrow peak."""
    reach, (first, last) = 2, front.span  # in stations
    padded = np.pad(k, ((reach, reach), (0, 0), (0, 0)), mode="reflect")
    padded[:reach, :, 2] *= -1  # mode III is odd about a plane of symmetry
    padded[-reach:, :, 2] *= -1
    angles = np.radians(degrees)
    step = np.radians(reach * _STEP)
    to_surface = np.abs(angles[:, None] - np.where(front.free_ends, (first, last), np.inf)).min(axis=1)
    spread = np.where(to_surface > 1.9 * step, front.window(angles) ** 2 / 14, 0)
    return np.asarray(k - spread[:, None, None] * (padded[: -2 * reach] - 2 * k + padded[2 * reach :]) / step**2)


def k_along_fronts(field: Field) -> list[FrontK]:
    """K by both methods, from the field of a cracked joint. There is one for each front, the +y one first.

    They are of the crack on the near face. A `UserWarning` says if one on the opposite face opens wider.
    """
    require_field(field)
    found = k_of_near_face(field)
    if _opens_wider_opposite(field):
        warnings.warn("The crack on the opposite face opens wider, and has a higher K than this one.", stacklevel=2)
    return found


def k_of_near_face(field: Field) -> list[FrontK]:
    fronts = fronts_of(solid_of(field.mesh))
    if not fronts:
        raise InputError("K needs the field of a joint with a crack")
    return [k_along_front(field, front, field.mesh.fineness) for front in fronts]


def _opens_wider_opposite(field: Field) -> bool:
    front = fronts_of(solid_of(field.mesh))[0]
    lowest = front.point(np.linspace(*front.span, 37))[:, 2].min()
    centres, gaps, _ = openings(field, "crack")
    is_opposite = centres[:, 2] < lowest - _CLEAR_OF_FRONT
    return bool(gaps[is_opposite].max(initial=0) > _CLEARLY_WIDER * gaps[~is_opposite].max(initial=0))


def k_along_front(field: Field, front: Front, fineness: float, remote: Field | None = None) -> FrontK:
    """A field with stress on the crack's faces comes with that of a `remote` load on the same mesh."""
    first, last = np.degrees(front.span).round()
    degrees = np.arange(first, last + 1, _STEP)
    free_first, free_last = front.free_ends
    inside = degrees.clip(first + _SURFACE_ANGLE * free_first, last - _SURFACE_ANGLE * free_last)
    by_domain = interaction_k(field, front, np.radians(inside))
    if field.on_faces is not None:
        by_domain = _sharpened(by_domain, front, degrees)
    extrapolation = extrapolated_k(field, front, np.radians(degrees), fineness, remote)

    size = np.linalg.norm(by_domain.mean(axis=1), axis=1)
    # Where bending takes K through zero, a difference counts against the K elsewhere on the front.
    scale = np.maximum(size, size.max() / 2)
    compared = (degrees >= first + _COMPARED_FROM * free_first) & (degrees <= last - _COMPARED_FROM * free_last)
    between_methods = np.abs(extrapolation.k - by_domain[:, :, 0].mean(axis=1)) / scale
    between_domains = np.ptp(by_domain, axis=1).max(axis=1) / scale
    spreads = float(between_domains.max()), float(between_methods[compared].max())
    deepest = int(np.abs(np.radians(degrees) - front.deepest_angle).argmin())
    return FrontK(degrees, by_domain, extrapolation, *spreads, field.closed_share("crack"), deepest, front.free_ends)
