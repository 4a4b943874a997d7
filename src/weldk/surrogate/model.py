"""The 3D K and the stress factors of a gusset, from networks that were fitted to weldk's own solves.

A first network gives the stress that a crack would feel, which uncracked solves supply for many cracks at once. With
that, a second gives K ÷ the handbook's. Its members differ where the solves are few, which sizes the error.
"""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from weldk.case.case import crack_in
from weldk.core.errors import require_range
from weldk.core.messages import say
from weldk.core.reads import note_read, unrecorded
from weldk.core.types import Floats
from weldk.joints.cracked_joint import CrackedJoint
from weldk.surrogate.network import Network
from weldk.surrogate.terms import (
    JOINT_RANGE,
    Shape,
    crack_terms,
    handbook_k,
    joint_terms,
    ligament_terms,
    require_all,
)

MODEL_FILE = "instant.npz"
THROUGH_STATIONS = 13  # every 15° from the cracked face to the other
LEAST_SHARE = 0.5  # of the K under tension, against which a smaller K under bending is judged


@dataclass(frozen=True, eq=False)
class Estimate:
    """Each is (load, point, case), for 1 MPa of tension and then of bending. The error covers 95 % of cases."""

    values: Floats
    errors: Floats

    def under(self, tension: Floats | float, bending: Floats | float) -> tuple[Floats, Floats]:
        errors = np.abs(tension) * self.errors[0] + np.abs(bending) * self.errors[1]
        return tension * self.values[0] + bending * self.values[1], errors


def scale_of(values: Floats) -> Floats:
    """What an error is a share of. Of a through crack, that is its largest K under tension."""
    of_tension = np.abs(values[0]).max(axis=0) if values.shape[1] == THROUGH_STATIONS else np.abs(values[0])
    return np.asarray(np.maximum(np.abs(values), LEAST_SHARE * of_tension))


class InstantModel:
    """`arrays` has the layers of each network, and for each kind the least error and that for a unit of spread."""

    def __init__(self, arrays: Mapping[str, Floats]) -> None:
        self._arrays = arrays

    def _ask(self, name: str, terms: list[Floats]) -> Floats:
        return Network.named(self._arrays, name)(np.array(terms, dtype=np.float32))

    def terms_and_stress(self, shape: Shape) -> tuple[list[Floats], Floats]:
        """The second network's inputs. The stress is its logarithm under tension, and then bending ÷ tension."""
        terms = joint_terms(shape) + crack_terms(shape)
        stress = self._ask("surface_stress" if "depth" in shape else "through_stress", terms).mean(axis=0)
        return [*terms, *ligament_terms(shape), *stress], stress

    def k_by_member(self, shape: Shape) -> Floats:
        terms, stress = self.terms_and_stress(shape)
        if "depth" not in shape:
            ratios = self._ask("through", terms)
            return np.asarray(ratios.reshape(len(ratios), 2, THROUGH_STATIONS, -1) * through_unit(shape, stress))
        found = self._ask("surface", terms)
        flat = handbook_k(shape, 1, 0)
        tension = flat * np.exp(found[:, :2] + stress[:2])
        return np.stack([tension, tension * (found[:, 2:] + stress[2:])], axis=1)

    def factors_by_member(self, shape: Shape) -> Floats:
        found = np.exp(self._ask("factors", joint_terms(shape)))
        return np.asarray(found.reshape(len(found), 2, 3, -1))

    def _estimate(self, kind: str, by_member: Floats) -> Estimate:
        values = by_member.mean(axis=0)
        least, on_spread = self._arrays[f"{kind}.error"][..., None]
        return Estimate(values, least * scale_of(values) + on_spread * by_member.std(axis=0))

    def k(self, shape: Shape) -> Estimate:
        """In MPa√m, at the deepest and the surface point, or at the stations of a through crack. It is unchecked."""
        return self._estimate("surface" if "depth" in shape else "through", self.k_by_member(shape))

    def factors(self, shape: Shape) -> Estimate:
        """The toe, hot-spot and peak stress ÷ nominal. It is unchecked."""
        return self._estimate("factors", self.factors_by_member(shape))


def reported_points(shape: Shape) -> list[int]:
    """Of the points of `InstantModel.k`, the one in the middle of the front and the one at the surface."""
    return [0, 1] if "depth" in shape else [THROUGH_STATIONS // 2, 0]


def through_unit(shape: Shape, stress: Floats) -> Floats:
    return np.asarray(handbook_k(shape, 1, 0) * np.exp(stress[0]))


@cache
def shipped_model() -> InstantModel:
    with (files("weldk.surrogate") / MODEL_FILE).open("rb") as file, np.load(file) as arrays:
        return InstantModel(dict(arrays))


@cache
def model_digest() -> str:
    return hashlib.sha256((files("weldk.surrogate") / MODEL_FILE).read_bytes()).hexdigest()[:16]


def shape_of(joint: CrackedJoint, **changes: Floats) -> dict[str, Floats]:
    """With these dimensions in the place of its own. It must be a gusset that the instant K accepts."""
    assert joint.weld is not None
    given: dict[str, Any] = {key.partition(".")[2]: joint.value_of(key) for key in JOINT_RANGE}
    given |= {"gusset_sides": joint.toes, "sides": joint.crack_sides, "fused": joint.weld.penetration > 0}
    if (crack := crack_in(joint)) is not None:
        note_read("crack.through")
        given |= crack.dimensions
    given |= changes
    shape = dict(
        zip(given, np.broadcast_arrays(*(np.array(value, float, ndmin=1) for value in given.values())), strict=True)
    )
    if joint.weld.penetration:
        why = say("the instant K has the root unfused, or fused all through")
        require_range("weld.penetration", joint.weld.penetration, shape["gusset_thickness"].max() / 2, np.inf, why=why)
    with unrecorded():
        length = joint.dimensions.plate_length
    if length is not None:  # beyond two widths, the ends are not felt
        require_all("joint.plate_length", np.array(length), shape["gusset_length"] + 2 * shape["plate_width"], 50_000)
    return shape
