"""The stresses on a crack's faces as further load cases of its model."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from weldk.analysis.model import Model, cracked_model
from weldk.case.case import Case, crack_of, joint_of, yield_stress_of
from weldk.case.given_stress import FaceStress, Residual
from weldk.core.messages import caution
from weldk.core.reads import unrecorded
from weldk.cracks.model import CrackModel
from weldk.geometry.part import Loads
from weldk.joints.cracked_joint import CrackedJoint

RESIDUAL = "residual"
OWN_STRESS = "own_stress"
_NOTABLE = 10.0  # MPa


def residual_stress(case: Case, residual: Residual | None) -> FaceStress | None:
    if residual is None:
        return None
    if residual.profile or residual.depth is None or residual.stress is None:
        return _on(joint_of(case), RESIDUAL, [0, joint_of(case).thickness], [yield_stress_of(case) or math.nan] * 2)
    return _on(joint_of(case), RESIDUAL, residual.depth, residual.stress)


def own_stress(case: Case) -> FaceStress | None:
    """For a nominal stress of 1 MPa."""
    if (own := case.own_stress) is None:
        return None
    return _on(joint_of(case), OWN_STRESS, own.depth, [stress / own.nominal for stress in own.stress])


def _on(joint: CrackedJoint, section: str, depth: Sequence[float], stress: Sequence[float]) -> FaceStress:
    sides = joint.toes if joint.crack and joint.crack.breaks_both_faces else joint.crack_sides
    return FaceStress(section, tuple(depth), tuple(stress), sides == 2)


def for_crack(face: FaceStress, joint: CrackedJoint, depth: float | None) -> FaceStress:
    """`depth` is that of the crack's front. A front with none takes a profile of the whole thickness as it stands."""
    if depth is None and face.depth[-1] >= 0.999 * joint.thickness and len(set(face.stress)) > 1:
        face = replace(face, is_mirrored=False)
    face.require_reach(depth or joint.thickness / (1 + face.is_mirrored))
    return face


def loaded_model(
    case: Case, *faces: FaceStress | None, loads: Loads | None = None, crack: CrackModel | None = None
) -> Model[CrackedJoint]:
    """The case's cracked model, with those of these stresses on its faces that there are.

    `crack` takes the place of the case's own.
    """
    model = cracked_model(case, loads)
    crack = crack or crack_of(case)
    joint = replace(model.joint, crack=crack)
    fitted = tuple(for_crack(face, joint, crack.front_depth) for face in faces if face)
    is_uneven = any(not face.is_mirrored and len(set(face.stress)) > 1 for face in fitted)
    if crack.breaks_both_faces and is_uneven and "bending" not in model.loads:  # which gives the whole thickness
        model = replace(model, loads=(*model.loads, "bending"))
    return replace(model, joint=joint, faces=fitted)


@unrecorded()
def face_warnings(case: Case, *faces: FaceStress | None) -> list[str]:
    warnings = list[str]()
    thickness = joint_of(case).thickness
    for face in filter(None, faces):
        if face.section == OWN_STRESS:
            warnings.append(
                caution(
                    "own-stress-uniform",
                    "Your stress down the thickness is taken to hold across the whole crack. That overstates the K of "
                    "a crack that is longer than the stress's peak is wide.",
                )
            )
        depths = np.linspace(0, thickness / 2, 51)
        near, far = (np.interp(at, face.depth, face.stress) for at in (depths, thickness - depths))
        least = _NOTABLE if face.section == RESIDUAL else 0.05
        if face.is_mirrored and face.depth[-1] >= 0.999 * thickness and np.max(far - near) > least:
            warnings.append(
                caution(
                    "profile-mirrored",
                    "Both cracks take the first half of [{section}], though the other face has more stress. Give that "
                    "face's profile too, in a case of its own.",
                    section=face.section,
                )
            )
    return warnings
