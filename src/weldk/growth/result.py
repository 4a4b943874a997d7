"""The result of `life`."""

from dataclasses import asdict, astuple, dataclass, field

from weldk.case.case import Case
from weldk.core.messages import say, with_unit
from weldk.core.types import Document
from weldk.display.outcome import Outcome, Table, rounded
from weldk.fatigue.codes import SnLife
from weldk.fatigue.law import CUTOFF, SUBTRACTED

STOPS = {
    "final_depth": say("final depth"),
    "final_half_length": say("final half-length"),
    "penetration": say("penetration"),
    "net_section_yield": say("net-section yield"),
    "plate_width": say("the plate's edges"),
    "fracture": say("the critical size for fracture"),
    "flange": say("the flange"),
    "unsolved": say("a front that could not be solved"),
    "arrest": say("arrest below the threshold"),
}
_THRESHOLD_FORMS = {SUBTRACTED: say("subtracted: c (ΔKⁿ − ΔK_thⁿ)"), CUTOFF: say("cutoff: c ΔKⁿ above ΔK_th")}


@dataclass(frozen=True)
class Milestones:
    """Cycles to each; None if it was not reached, or was passed before the start."""

    initiation: float | None
    leaving_toe: float | None
    penetration: float | None


@dataclass(frozen=True)
class GrowthPoint:
    """ΔK is in MPa√m, for a spectrum at its equivalent range. A through crack has no depth.

    `k_surface` is that of the larger end, and `offset_mm` the y of the crack's middle.
    """

    cycles: float
    depth_mm: float | None
    half_length_mm: float
    k_deepest: float
    k_surface: float | None
    offset_mm: float = 0.0
    k_plus_end: float | None = None
    k_minus_end: float | None = None


@dataclass(frozen=True)
class Inspection:
    """The depth assumed for a crack of which only the length is known, and a shallower alternative."""

    depth_mm: float | None
    shallow_depth_mm: float | None
    shallow_cycles: float | None


@dataclass(frozen=True)
class UpperEdge:
    """The life if every cycle of a histogram were at the upper edge of its class."""

    cycles: float | None
    years: float | None


@dataclass(frozen=True)
class Arrest:
    """Why a crack does not grow: the largest stress range in MPa, its ΔK at the arrest, and the threshold."""

    largest_range: float
    k_range: float
    threshold: float


@dataclass(frozen=True)
class CrackSize:
    """In mm. The depth of a crack that is `through` is the plate's thickness."""

    depth: float
    half_length: float
    through: bool
    offset: float


@dataclass(frozen=True)
class GrownFront:
    """`points` are x, y and z in mm, from the +y end to the other."""

    cycles: float
    points: list[list[float]]


@dataclass(frozen=True, eq=False)
class Life(Outcome):
    """`cycles` is None if the crack arrests. Its attributes have the names of the JSON keys.

    Free growth adds `fronts`, the `lean_deg` at a depth of 0.5 mm, the `leaving_toe_length` 2b in mm, and the
    `step_error` of its cycles as a fraction.
    """

    case: Case
    cycles: float | None
    years: float | None
    stopped_by: str
    stress_range: float
    milestones: Milestones
    history: list[GrowthPoint]
    strength_2e6: float | None
    jssc_class: str | None
    inspection: Inspection | None
    cracked_solves: int
    interpolation_error: float | None
    warnings: tuple[str, ...]
    _unknowns: int | None  # of the uncracked model, if one was solved
    upper_edge: UpperEdge | None = None
    arrest: Arrest | None = None
    critical: CrackSize | None = None
    sn_lives: list[SnLife] = field(default_factory=list)
    fronts: list[GrownFront] = field(default_factory=list)
    lean_deg: float | None = None
    leaving_toe_length: float | None = None
    step_error: float | None = None
    threshold_form: str = SUBTRACTED

    def _document(self) -> Document:
        plain = ("cycles", "years", "stopped_by", "stress_range", "strength_2e6", "jssc_class", "threshold_form")
        parts = {name: getattr(self, name) for name in ("milestones", "inspection", "upper_edge", "arrest", "critical")}
        return {
            "case": self.case.to_dict(),
            **{name: getattr(self, name) for name in (*plain, "cracked_solves", "interpolation_error")},
            **{name: part and asdict(part) for name, part in parts.items()},
            "sn_lives": [asdict(one) for one in self.sn_lives],
            **{name: getattr(self, name) for name in ("lean_deg", "leaving_toe_length", "step_error")},
            "fronts": [asdict(front) for front in self.fronts],
            "history": [asdict(point) for point in self.history],
        }

    def _summary(self) -> list[Table]:
        first = self.history[0]
        last = self.history[-1]
        found = self.inspection
        error = self.interpolation_error
        upper = self.upper_edge
        arrest = self.arrest
        rows = [
            (say("Equivalent stress range") if self.case.service else say("Stress range"), self.stress_range, "MPa"),
            (say("Life"), say("no failure") if self.cycles is None else rounded(self.cycles), say("cycles")),
            (say("Life"), rounded(self.years), say("years")),
            (
                say("Life at the classes' upper edges"),
                upper and (say("no failure") if upper.cycles is None else rounded(upper.cycles)),
                say("cycles"),
            ),
            (say("Life at the classes' upper edges"), upper and rounded(upper.years), say("years")),
            (say("Stopped by"), STOPS[self.stopped_by], "–"),
            (say("Form of the threshold"), _THRESHOLD_FORMS[self.threshold_form], "–"),
            (say("Largest stress range"), arrest and arrest.largest_range, "MPa"),
            (say("Its ΔK"), arrest and arrest.k_range, "MPa√m"),
            (say("Threshold"), arrest and arrest.threshold, "MPa√m"),
            (say("Starting depth"), first.depth_mm, "mm"),
            (say("Starting half-length"), first.half_length_mm, "mm"),
            (say("Initiation (a = 0.36 mm)"), rounded(self.milestones.initiation), say("cycles")),
            (say("Leaving the toe"), rounded(self.milestones.leaving_toe), say("cycles")),
            (say("Length 2b on leaving the toe"), self.leaving_toe_length, "mm"),
            (say("Lean at a depth of 0.5 mm"), self.lean_deg and round(self.lean_deg, 1), "°"),
            (say("Penetration"), rounded(self.milestones.penetration), say("cycles")),
            (say("Final depth"), last.depth_mm, "mm"),
            (say("Final half-length"), last.half_length_mm, "mm"),
            (say("Final y of the +y end"), last.offset_mm + last.half_length_mm if last.offset_mm else None, "mm"),
            (say("Final y of the −y end"), last.offset_mm - last.half_length_mm if last.offset_mm else None, "mm"),
            (say("Strength at 2e6 cycles by this growth law"), rounded(self.strength_2e6), "MPa"),
            (say("JSSC class of that strength (mean, not for design)"), self.jssc_class, "–"),
            (say("Depth if shallow"), found and found.shallow_depth_mm, "mm"),
            (say("Life if shallow"), found and rounded(found.shallow_cycles), say("cycles")),
            (say("Cracked solves"), self.cracked_solves or None, "–"),
            (say("Change with half the solves"), None if error is None else round(100 * error, 2), "%"),
            (say("Estimated error of the steps"), self.step_error and round(100 * self.step_error, 1), "%"),
        ]
        return [Table.of_quantities(say("Crack growth"), rows), *self._sn_tables()]

    def _sn_tables(self) -> list[Table]:
        header = [
            say("Code"),
            say("Class"),
            with_unit(say("Strength at 2e6 cycles"), "MPa"),
            with_unit(say("Range at the detail"), "MPa"),
            say("Damage sum"),
            say("Cycles"),
            say("Years"),
        ]
        rows = [
            (
                one.code,
                one.detail_class,
                one.strength_2e6,
                one.stress_range,
                one.damage_sum,
                rounded(one.cycles) or say("no damage"),
                rounded(one.years),
            )
            for one in self.sn_lives
        ]
        title = say("S-N design life from new, with no crack, at today's traffic (second-hand classes)")
        return [Table(title, header, rows)] if rows else []

    def _exports(self) -> dict[str, Table]:
        header = (
            "cycles",
            "depth_mm",
            "half_length_mm",
            "k_deepest_mpa_sqrt_m",
            "k_surface_mpa_sqrt_m",
            "offset_mm",
            "k_plus_end_mpa_sqrt_m",
            "k_minus_end_mpa_sqrt_m",
        )
        tables = {"growth": Table("", header, [astuple(point) for point in self.history])}
        if rows := [(front.cycles, *point) for front in self.fronts for point in front.points]:
            tables["fronts"] = Table("", ("cycles", "x_mm", "y_mm", "z_mm"), rows)
        return tables


def unknowns_of(life: Life) -> int | None:
    return life._unknowns
