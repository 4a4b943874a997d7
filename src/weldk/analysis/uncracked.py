"""What the solve of an uncracked joint gives: its stress factors, its profiles and Fg."""

from dataclasses import dataclass, replace

import numpy as np

from weldk.analysis.model import Model, Solved, solved, start_meshing
from weldk.analysis.result import FgValues, Stress
from weldk.analysis.workspace import cached
from weldk.case.loading import Load, stresses_of, unit_load
from weldk.core.errors import InputError
from weldk.core.messages import caution
from weldk.cracks.limits import DEEPEST_FRACTION, LONGEST_FRACTION
from weldk.joints.cracked_joint import CrackedJoint
from weldk.kextract.fg import Profiles, fg_at, standard_sizes
from weldk.kextract.stress_rules import NOTCH_RADIUS, TOE_DEPTH


@dataclass(frozen=True, eq=False)
class Uncracked:
    """For a nominal stress of 1 MPa."""

    solved: Solved
    stress: Stress
    profiles: Profiles
    fg: FgValues


def uncracked(model: Model[CrackedJoint], load: Load, known: Solved | None = None) -> Uncracked:
    """`known` is its solution, if the caller has that."""

    def read() -> Uncracked:
        meshing = None if known else start_meshing(model)
        from weldk.kextract.profiles import hot_spot_stress, linearised_stress, peak_stress, stress_profiles

        joint = model.joint
        solution = known or solved(model, meshing)
        field = solution.field(stresses_of(unit))
        profiles = stress_profiles(field, nominal=1.0)
        depth = profiles.depth
        assert depth is not None
        stress = Stress(
            toe=float(np.interp(TOE_DEPTH, depth.distance, depth.stress)),
            thickness_average=float(np.trapezoid(depth.stress, depth.distance) / depth.distance[-1]),
            peak=peak_stress(field, joint.notches(model.loads)),
            # A groove unloads the surface ahead of it.
            hot_spot=linearised_stress(depth) if joint.groove_depth else hot_spot_stress(field, joint.thickness),
            below_toe_1mm=float(np.interp(1.0, depth.distance, depth.stress)),
            effective_notch=None,
            unknowns=field.mesh.unknowns,
        )
        return Uncracked(solution, stress, profiles, _fg_values(profiles))

    unit = unit_load(load)
    return cached(("uncracked", model, unit), read)


def with_effective_notch(
    stress: Stress, model: Model[CrackedJoint], load: Load, is_wanted: bool
) -> tuple[Stress, list[str]]:
    """It takes a solve of its own, unless the toe has that radius already."""
    weld = model.joint.weld
    if weld is not None and weld.groove_depth:  # that method is for toes as welded
        return stress, []
    if weld is not None and weld.toe_radius == NOTCH_RADIUS:
        return replace(stress, effective_notch=stress.peak), []
    if weld is None or not is_wanted:
        return stress, []
    try:
        rounded = replace(model.joint, weld=replace(weld, toe_radius=NOTCH_RADIUS))
    except InputError:
        return stress, [
            caution("no-notch-stress", "There is no effective notch stress: a 1 mm toe radius does not fit this weld.")
        ]
    return replace(stress, effective_notch=uncracked(replace(model, joint=rounded), load).stress.peak), []


def _fg_values(profiles: Profiles) -> FgValues:
    assert profiles.depth and profiles.surface and profiles.averaged
    depths = standard_sizes(DEEPEST_FRACTION * profiles.depth.distance[-1])
    lengths = standard_sizes(LONGEST_FRACTION * profiles.surface.distance[-1])
    return FgValues(
        depth_mm=depths.tolist(),
        deepest=fg_at(profiles.depth, depths).tolist(),
        half_length_mm=lengths.tolist(),
        surface=fg_at(profiles.surface, lengths).tolist(),
        through=fg_at(profiles.averaged, lengths).tolist(),
    )
