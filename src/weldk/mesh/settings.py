"""The [mesh] of a case."""

from dataclasses import dataclass

from weldk.core.key import key
from weldk.core.messages import say
from weldk.core.section import Section

# Every element size is divided by the fineness.
FINENESS = {"draft": 0.65, "normal": 1.0, "fine": 1.5}
_SOLVERS = ("weldk", "scikit-fem")


@dataclass(frozen=True, kw_only=True)
class MeshSettings(Section, name="mesh", title=say("Mesh")):
    """With a `tolerance`, `run` refines from `quality` until the result changes by less than that.

    `solver` is "weldk", or "scikit-fem" for a slow cross-check that shares none of weldk's assembly and solution.
    """

    quality: str = key(say("Mesh quality"), default="normal", choices=FINENESS)
    tolerance: float | None = key(
        say("Mesh tolerance"),
        default=None,
        range=(5e-4, 0.2),
        why=say("a fraction: 0.005 is 0.5 %"),
        help=say("A run refines the mesh until the result changes by less than this fraction."),
    )
    solver: str = key(
        say("Solver"),
        default="weldk",
        choices=_SOLVERS,
        absent_means="weldk",
        see="theory.md#the-two-solvers",
        help=say("The solver scikit-fem is a slow cross-check."),
    )
