"""The hot-spot factors of a tubular joint, from its solid model."""

from collections.abc import Iterator
from concurrent.futures import Future
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from weldk.analysis.model import Meshing, Model, solved, start_meshing
from weldk.core.messages import caution
from weldk.core.section import read_whole
from weldk.core.types import Floats
from weldk.mesh.generation import fallback_warnings
from weldk.mesh.settings import FINENESS, MeshSettings
from weldk.tubular.formulas import BraceFactors
from weldk.tubular.joint import MEMBERS, overlaps, reference_stresses
from weldk.tubular.limits import require_meshable
from weldk.tubular.model import CHORD_LOAD, Tubular
from weldk.tubular.toes import LEAST_SPREAD, Toe, stretches, toe_in_words, toes_to_read

if TYPE_CHECKING:
    from weldk.solve.field import Field

_STATIONS = 5  # degrees
_NOTABLY_MORE = 1.1


@dataclass(frozen=True)
class FemFactors:
    """The largest stress and strain concentration, ÷ the first brace's nominal stress.

    `around` has them along each toe at `angle_deg`, with None where there is no toe, or no room to extrapolate.
    `braces` has the largest at each brace.
    """

    chord: float
    brace: float
    chord_strain: float
    brace_strain: float
    angle_deg: list[float]
    around: dict[str, list[float | None]]
    unknowns: int
    braces: dict[str, BraceFactors] = field(default_factory=dict)


def fem_factors(tubular: Tubular, settings: MeshSettings) -> tuple[FemFactors, "Field", list[str]]:
    """With the field under 1 MPa in the first brace, and the warnings."""
    joint = tubular.joint
    require_meshable(joint)
    read_whole(joint)
    model = Model(tubular, FINENESS[settings.quality], (joint.load,), settings.solver)
    meshing = start_meshing(model)
    from weldk.tubular.hot_spots import along_toe  # late, as the solver is

    whole = solved(model, meshing).field({joint.load: 1.0})
    is_antisymmetric = joint.load == "out-of-plane"
    values = {toe: along_toe(toe, whole, is_antisymmetric) for toe in toes_to_read(joint)}
    if joint.chord_stress_ratio:
        same_mesh: Meshing = Future()
        of_chord = replace(model, loads=(CHORD_LOAD,))
        same_mesh.set_result((replace(whole.mesh, solid=of_chord.solid), 0.0))
        pulled = solved(of_chord, same_mesh).field({CHORD_LOAD: joint.chord_stress_ratio})
        whole = replace(whole, displacement=whole.displacement + pulled.displacement)
        for toe, own in values.items():
            added = along_toe(toe, pulled)
            own += np.copysign(added, own) if is_antisymmetric else added  # on one side of the joint they agree
    return _factors(tubular, values, whole.mesh.unknowns), whole, [*fallback_warnings(whole.mesh), *_warnings(values)]


def _factors(tubular: Tubular, values: dict[Toe, Floats], unknowns: int) -> FemFactors:
    ends = [
        end for own in values.values() for part in stretches(np.isfinite(own[0])) for end in (part.start, part.stop - 1)
    ]
    stations = np.union1d(np.arange(0, 181, _STATIONS), ends)

    def largest(row: int, is_on_chord: bool, brace: str | None = None) -> float:
        chosen = (toe for toe in values if toe.is_on_chord is is_on_chord and brace in (None, toe.brace.name))
        return float(np.nanmax([np.abs(values[toe][row, stations]) for toe in chosen]))

    around = {
        toe.name + suffix: [None if np.isnan(value) else value for value in own[row, stations].tolist()]
        for row, suffix in enumerate(("", "_strain"))
        for toe, own in values.items()
    }
    braces = {}
    read = {toe.brace.name for toe in values}
    for name, nominal in reference_stresses(tubular.joint).items():
        chord, brace = (largest(0, is_on_chord, name if name in read else "first") for is_on_chord in (True, False))
        braces[name] = BraceFactors(nominal, chord / nominal, brace / nominal)
    chord, brace, chord_strain, brace_strain = (
        largest(row, is_on_chord) for row in (0, 1) for is_on_chord in (True, False)
    )
    return FemFactors(
        chord, brace, chord_strain, brace_strain, stations.astype(float).tolist(), around, unknowns, braces
    )


def _warnings(values: dict[Toe, Floats]) -> Iterator[str]:
    for toe in values:
        near, far = toe.by_the_rule(np.radians(toe.seam.degrees))
        if far.min() < LEAST_SPREAD * near:
            yield caution(
                "ecsc-point-moved",
                "On the {member} the ECSC points lie too close; the far one is moved to {far:.3g} mm.",
                member=MEMBERS["chord" if toe.is_on_chord else "brace"],
                far=LEAST_SPREAD * near,
            )
    toe = max(values, key=lambda toe: np.nan_to_num(np.abs(values[toe][0])).max())
    stress = values[toe][0]
    peak = int(np.nanargmax(np.abs(stress)))
    if np.isnan(stress[max(peak - 1, 0) : peak + 2]).any():
        yield caution(
            "hot-spot-at-junction",
            "The largest hot-spot stress ({toe}, at {angle}°) is next to where the welds meet. The ECSC rule has "
            "no room there, and the stress may be higher.",
            toe=toe_in_words(toe.name),
            angle=peak,
        )
    if overlaps(toe.seam.joint):  # whose braces pass their load to each other in shear
        from weldk.tubular.hot_spots import principal_across  # late, as the solver is

        principal = {toe: np.nan_to_num(principal_across(own)).max() for toe, own in values.items()}
        toe = max(principal, key=principal.__getitem__)
        if principal[toe] > _NOTABLY_MORE * abs(stress[peak]):
            yield caution(
                "principal-stress-larger",
                "The principal stress is {ratio:.2f} times the largest stress square to a toe ({toe}). A code that "
                "takes the principal stress gives a shorter life.",
                ratio=principal[toe] / abs(stress[peak]),
                toe=toe_in_words(toe.name),
            )
