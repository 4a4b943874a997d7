"""The sources of K by their names, and the choice among them for a case."""

from dataclasses import replace

from weldk.case.case import Case
from weldk.case.growth_settings import METHODS
from weldk.case.loading import Loading
from weldk.core.errors import InputError
from weldk.core.messages import caution, say
from weldk.core.reads import unrecorded
from weldk.core.section import derived
from weldk.core.types import Progress
from weldk.growth.sources.fem import FemK
from weldk.growth.sources.free import FreeK
from weldk.growth.sources.instant import InstantSource
from weldk.growth.sources.jssc import CorrectedJsscK, JsscK
from weldk.growth.sources.source import KSource

# By growth.method, in the order in which they are recommended.
SOURCES: dict[str, type[KSource]] = {
    "fem": FemK,
    "fem-free": FreeK,
    "instant": InstantSource,
    "jssc": JsscK,
    "jssc-corrected": CorrectedJsscK,
}


def register(name: str, source: type[KSource]) -> None:
    """For a source of K from outside this package."""
    SOURCES[name] = source
    METHODS.append(name)


def source_of(case: Case) -> type[KSource]:
    return SOURCES[case.growth.method]


def require_accepted(case: Case, loading: Loading) -> None:
    method = case.growth.method
    if (reason := SOURCES[method].why_not(case, loading)) is None:
        return
    with unrecorded():
        others = [name for name, source in SOURCES.items() if source.why_not(case, loading) is None]
    problem = say("growth.method = {method!r} cannot take this case. {reason}", method=method, reason=reason)
    if not others:
        raise InputError("{problem} No other method can take it either.", problem=problem)
    raise InputError("{problem} Use growth.method = {method!r}.", problem=problem, method=others[0])


def source_for(case: Case, loading: Loading, fg: object, progress: Progress) -> tuple[KSource, list[str]]:
    """With a warning if it cannot leave out the crack at the other end, as the case would have it."""
    source = source_of(case)
    if case.crack is None or source.why_not(case, loading) is None:
        return source(case, loading, fg, progress), []
    warning = caution(
        "equal-cracks-assumed",
        "This growth.method always grows an equal crack at the other end too, which shields this one. A single crack "
        "may have a shorter life. Use growth.method = 'fem', or give crack.ends = 2 if both ends are cracked.",
    )
    return source(replace(case, crack=derived(case.crack, ends=None)), loading, fg, progress), [warning]


def solid_k(case: Case, loading: Loading, k: KSource, progress: Progress) -> FemK | None:
    """The 3D K, if the crack grows by it or fracture needs it."""
    if isinstance(k, FemK):
        return k
    if case.fracture is None:
        return None
    if reason := FemK.why_not(case, loading):
        raise InputError("[fracture] needs the 3D K, which cannot take this case. {reason}", reason=reason)
    return FemK(case, loading, None, progress)


def sources_for_depth(case: Case, loading: Loading, k: KSource, progress: Progress) -> list[KSource]:
    """The 3D K gives deeper cracks than the JSSC K, so it has a say wherever it is solved at all."""
    if not isinstance(k, FemK) and (k.sees_other_cracks or not case.fracture):
        return [k]
    # Its solves are of smaller cracks than the life's, and need neither the dead load nor the residual stress.
    plain = replace(case, fracture=None, law=derived(case.law, closure="none"))
    solids = FemK(plain, Loading({}, loading.live, loading.spectrum), None, progress)
    return [solids] if isinstance(k, FemK) else [solids, k]
