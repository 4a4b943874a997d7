"""A case made ready to grow: its K, its plans and its path."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from os import PathLike

from weldk._errors import InputError
from weldk._types import Progress
from weldk.analysis._case import Case, body_of, nominal_stress
from weldk.analysis._faces import for_crack
from weldk.analysis._given_stress import OwnStress
from weldk.fatigue._growth import ARREST_CYCLES, FRACTURE, Path, Plan
from weldk.fatigue._spectrum import Rate, Spectrum, mean_rate
from weldk.kextract._fg import Profiles
from weldk.life._checks import within_profiles
from weldk.life._fem_k import SPACING, FemK
from weldk.life._fracture_check import FractureCheck
from weldk.life._free_k import FreeK
from weldk.life._instant_k import InstantSource
from weldk.life._jssc_k import CorrectedJsscK, JsscK
from weldk.life._plan import assume_depths, growth_plan, with_starting_crack
from weldk.life._source import KSource, residual_on_faces
from weldk.life._steps import Steps

# By growth.method.
SOURCES: dict[str, Callable[[Case, object, Progress], KSource]] = {
    "jssc": JsscK,
    "jssc-corrected": CorrectedJsscK,
    "fem": FemK,
    "fem-free": FreeK,
    "instant": InstantSource,
}
_FRACTURE_STEP = 0.25  # K_r can fall again, as where a crack leaves the toe


@dataclass(frozen=True, eq=False)
class Growing:
    """The first of `plans` gives the life. `solids` is the 3D K, which fracture takes whatever `k` grows the crack."""

    case: Case
    spectrum: Spectrum
    k: KSource
    solids: FemK | None
    check: FractureCheck | None
    plans: list[Plan]
    notes: list[str]

    def rate(self, spectrum: Spectrum | None = None) -> Rate:
        return mean_rate(self.case.law, spectrum or self.spectrum, self.case.load.minimum)

    def path(self, rate: Rate, plan: Plan) -> Path:
        """With cracks solved along it, if the growth or its end needs any that are not yet."""
        if self.solids is not None:
            self.solids.cover(lambda: self.k.grow(rate, plan), (1.3 if self.solids is self.k else 1) * SPACING)
        path = self.k.grow(rate, plan)
        self.k.require_within(path)
        residual = residual_on_faces(self.case)
        if residual is not None:
            for_crack(residual, body_of(self.case), None if math.isnan(path.depth[-1]) else float(path.depth[-1]))
        return path


def _with_own_stress(case: Case, profiles: Profiles) -> Case:
    if profiles.depth is None:
        raise InputError("the 3D K of your own stress needs its profile down the thickness")
    if case.own_stress:
        raise InputError("give your own stress once: in [own_stress], or as profiles")
    own = OwnStress(depth=profiles.depth.distance.tolist(), stress=profiles.depth.stress.tolist(), nominal=1.0)
    return replace(case, own_stress=own)


def prepared(case: Case, fg: object, progress: Progress, resume: "str | PathLike[str] | None" = None) -> Growing:
    case = with_starting_crack(case)
    assert case.crack is not None
    if case.crack.front is not None and case.growth.method != "fem-free":
        raise InputError("a crack of your own outline grows only by growth.method = 'fem-free'")
    is_solved = case.growth.method.startswith("fem")
    if isinstance(fg, Profiles) and (is_solved or case.fracture):
        case, fg = _with_own_stress(case, fg), None if is_solved else fg
    spectrum = case.service or Spectrum(ranges=[nominal_stress(case.load)], counts=[1])
    # Small cycles add to the count but not to the growth, and must not make a slow crack pass for one at rest.
    plan = replace(growth_plan(case), arrest_cycles=ARREST_CYCLES * sum(spectrum.counts) / spectrum.counts[-1])
    k = SOURCES[case.growth.method](case, fg, progress)
    if isinstance(k, FreeK) and resume is not None:
        k.steps = Steps(resume)
    solids, check = k if isinstance(k, FemK) else None, None
    if case.law.closure != "none":
        plan = replace(plan, residual=k.residual_at)
    if case.fracture:
        solids = solids or FemK(case, None, progress)
        check = FractureCheck(case, solids.along_front)
        plan = replace(plan, stops={FRACTURE: check.excess, **plan.stops}, longest_step=_FRACTURE_STEP)
    plan, notes = within_profiles(plan, k.fg)
    plans = assume_depths(case, plan, k)
    k.prepare(spectrum, plans)
    return Growing(case, spectrum, k, solids, check, plans, notes)
