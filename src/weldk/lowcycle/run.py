"""A very-low-cycle case and its result."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from weldk.case.accounting import accounted
from weldk.core.errors import InputError, require_range
from weldk.core.key import key
from weldk.core.messages import caution, say
from weldk.core.section import Section, require_given
from weldk.core.types import Document
from weldk.display.outcome import Table
from weldk.lowcycle.cumulative import FEW_SPECIMENS, CumulativeStrain, accumulate, strains_at_zero_load
from weldk.lowcycle.member import LARGEST_ROTATION, Member, arm_thickness, shortening

if TYPE_CHECKING:
    from weldk.lowcycle.beam import BeamCurve

MOST_REVERSALS = 2000


@dataclass(frozen=True, kw_only=True)
class History(Section, name="history", title=say("Loading")):
    """Either the `shortening` in mm that is imposed in turn, or `cycles` from 0 to `amplitude` and back.

    The amplitude grows by `increment` in each cycle. `loading` ("constant", "increasing" or "mixed") chooses
    the published range; by default it is read from the peaks.
    """

    shortening: Sequence[float] | None = key(
        say("Shortening"),
        "mm",
        "U",
        default=None,
        has_unit_in_column=False,
        help=say("The values that are imposed in turn, such as [0, 20, 0]."),
    )
    amplitude: float | None = key(
        say("Amplitude"),
        "mm",
        default=None,
        range=(1e-3, 50_000),
        has_unit_in_column=False,
        help=say("In place of the shortening: cycles from 0 to this amplitude and back."),
    )
    increment: float = key(
        say("Increment"),
        "mm",
        default=0.0,
        range=(0, 50_000),
        has_unit_in_column=False,
        help=say("It is added to the amplitude in each cycle."),
    )
    cycles: int | None = key(say("Cycles"), default=None, range=(1, MOST_REVERSALS / 2))
    loading: str | None = key(
        say("Loading"),
        default=None,
        choices=("constant", "increasing", "mixed"),
        help=say("It chooses the published range."),
        otherwise=say("from the peaks"),
    )

    def _check(self) -> None:
        if self.shortening is None:
            require_range("history.amplitude", self.amplitude, 1e-3, 50_000, why=say("or give history.shortening"))
            require_given(self, "cycles")
        elif self.amplitude is not None or self.cycles is not None or self.increment:
            raise InputError("give either history.shortening, or history.amplitude and history.cycles")
        else:
            object.__setattr__(self, "shortening", tuple(map(float, self.shortening)))
            require_range("history.shortening", float(np.min(self.shortening, initial=0)), 0, 50_000)
            require_range(say("the number of turning points"), len(self._turning_points), 1, MOST_REVERSALS + 1, "")

    @property
    def _turning_points(self) -> list[float]:
        if self.shortening is None:
            peaks = ((self.amplitude or 0) + self.increment * cycle for cycle in range(self.cycles or 0))
            return [value for peak in peaks for value in (peak, 0.0)]
        values = np.array([0.0, *self.shortening])
        values = values[np.diff(values, prepend=-1) != 0]
        return [float(value) for value in values[1:][np.diff(np.sign(np.diff(values)), append=0) != 0]]

    @property
    def _loading(self) -> str:
        peaks = np.array(self._turning_points[::2])
        if self.loading or np.ptp(peaks) <= 0.02 * peaks.max():
            return self.loading or "constant"
        return "increasing" if np.all(np.diff(peaks) >= -0.02 * peaks.max()) else "mixed"


@dataclass(frozen=True, kw_only=True)
class LowCycleCase:
    name: str = ""
    member: Member
    history: History

    def __post_init__(self) -> None:
        largest = shortening(self.member, LARGEST_ROTATION)
        why = say("the arms may turn by 69° at most")
        require_range("history.shortening", max(self.history._turning_points), 0, largest, why=why)

    def to_dict(self) -> Document:
        """Every input by section, with the defaults filled in."""
        member = replace(self.member, arm_thickness=arm_thickness(self.member))
        return {"format": 1} | asdict(replace(self, member=member))


@dataclass(frozen=True, eq=False)
class LowCycleResult(CumulativeStrain):
    """The load is in N, tension positive. `concave` is the outer layer that bending compresses."""

    case: LowCycleCase
    load_n: list[float]
    shortening_mm: list[float]
    deflection_mm: list[float]
    layers: dict[str, list[float]]
    _beam: "BeamCurve | None" = field(repr=False)

    def _columns(self) -> dict[str, list[float]]:
        return {"load_n": self.load_n, "shortening_mm": self.shortening_mm, "deflection_mm": self.deflection_mm}

    def _beam_columns(self) -> dict[str, list[float]] | None:
        if (beam := self._beam) is None:
            return None
        curves = beam.load, beam.shortening, beam.deflection
        return {key: curve.tolist() for key, curve in zip(self._columns(), curves, strict=True)}

    def _document(self) -> Document:
        own = {"case": self.case.to_dict(), "layers": self.layers, "fem": self._beam_columns()}
        return super()._document() | self._columns() | own

    def _exports(self) -> dict[str, Table]:
        tables = {"response": self._columns() | self.layers, "response_fem": self._beam_columns()}
        return super()._exports() | {name: Table.of_columns("", columns) for name, columns in tables.items() if columns}


def beam_of(result: LowCycleResult) -> "BeamCurve | None":
    return result._beam


def run_lowcycle(case: LowCycleCase, *, fem: bool = False) -> LowCycleResult:
    """Take the member model through the history. `fem` adds the beam model, pushed to the first peak."""
    if not isinstance(case, LowCycleCase):
        raise InputError("this needs a very-low-cycle case, with [member] and [history]")
    return accounted(case, lambda: _run_lowcycle(case, fem))


def _run_lowcycle(case: LowCycleCase, fem: bool) -> LowCycleResult:
    from weldk.lowcycle.beam import beam_curve  # late, so that reading any case does not load SciPy and Numba
    from weldk.lowcycle.model import simulate

    targets = case.history._turning_points
    loading = case.history._loading
    warnings = [FEW_SPECIMENS]
    trace = simulate(case.member, targets)
    if loading == "mixed":
        warnings.append(
            caution(
                "mixed-loading", "No range is published for flat bars under mixed loading, so both others are shown."
            )
        )
    kinds = [("flat bar", kind) for kind in ("constant", "increasing") if loading in (kind, "mixed")]
    layers = {}
    for side, layer in (("concave", 0), ("convex", -1)):
        layers[f"{side}_strain"] = trace.strain[:, layer].tolist()
        layers[f"{side}_stress_mpa"] = trace.stress[:, layer].tolist()
    return LowCycleResult(
        *accumulate(strains_at_zero_load(trace.load, trace.strain[:, 0]), kinds),
        warnings=tuple(warnings),
        case=case,
        load_n=trace.load.tolist(),
        shortening_mm=trace.shortening.tolist(),
        deflection_mm=trace.deflection.tolist(),
        layers=layers,
        _beam=beam_curve(case.member, targets[0]) if fem else None,
    )
