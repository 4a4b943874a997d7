"""A tubular case and its result."""

import dataclasses
import math
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any

from weldk.analysis.workspace import Workspace, using
from weldk.case.accounting import accounted
from weldk.core.errors import InputError
from weldk.core.material import Material
from weldk.core.messages import caution, say, with_unit
from weldk.core.reads import unrecorded
from weldk.core.types import Document, Progress, silent
from weldk.core.units import Elastic
from weldk.display.outcome import Outcome, Table, amended, rounded
from weldk.fatigue.spectrum import (
    Spectrum,
    at_modulus,
    equivalent_range,
    note_conversion,
    origin_of,
    spectrum_document,
    years_of,
)
from weldk.geometry.solid import Solid
from weldk.mesh.settings import MeshSettings
from weldk.tubular import curves
from weldk.tubular.fem_factors import FemFactors, fem_factors
from weldk.tubular.formulas import (
    BraceFactors,
    Factors,
    PunchingShear,
    efthymiou,
    kuang,
    punching_shear,
    range_warnings,
)
from weldk.tubular.joint import BRACES, TubularJoint, brace_sizes, chord_length, is_symmetric, weld_leg
from weldk.tubular.limits import require_meshable
from weldk.tubular.model import Tubular

if TYPE_CHECKING:
    from weldk.solve.field import Field

_DOUBTFUL_RATIO = 20  # a mean curve is seldom more than five times a design curve
_WORDS = {
    "design": say("design"),
    "user": say("user"),
    "mean, to failure": say("mean, to failure"),
    "mean, to initiation": say("mean, to initiation"),
    curves.HOT_SPOT: say("hot spot"),
    curves.KUANG: say("hot spot ({source})", source="Kuang"),
    curves.PUNCHING: say("punching shear"),
    curves.PUNCHING_WELD: say("punching shear with weld"),
}


@dataclass(frozen=True, kw_only=True)
class TubularCase:
    """There is a life if `fatigue` has a stress range, or `service` a spectrum of nominal brace stress."""

    name: str = ""
    tubular: TubularJoint
    fatigue: curves.TubularFatigue = dataclasses.field(default_factory=curves.TubularFatigue)
    mesh: MeshSettings = dataclasses.field(default_factory=MeshSettings)
    service: Spectrum | None = None
    material: Material = dataclasses.field(default_factory=Material)

    def __post_init__(self) -> None:
        object.__setattr__(self, "service", at_modulus(self.service, self.material.modulus))
        if self.mesh.tolerance is not None:
            raise InputError("mesh.tolerance is for gusset joints; compare mesh.quality normal and fine instead")

    def _solid(self) -> Solid:
        """Under 1 MPa in the first brace."""
        if self.tubular.chord_stress_ratio:
            raise InputError("a stress in the chord needs a second model; use run_tubular, or leave that key out")
        require_meshable(self.tubular)
        steel = Elastic(self.material.poissons_ratio, self.material.modulus)
        return Solid(Tubular(self.tubular, steel), (self.tubular.load,), steel, {self.tubular.load: 1.0})

    def to_dict(self) -> Document:
        """Every input by section, with the defaults filled in."""
        joint = replace(self.tubular, chord_length=chord_length(self.tubular), weld_leg=weld_leg(self.tubular))
        filled = asdict(replace(self, tubular=joint, service=None))
        return {"format": 1} | filled | {"service": self.service and spectrum_document(self.service)}


@dataclass(frozen=True)
class TubularLife:
    """`life` says what the cycles count to; `stress_range` is of the kind `stress`, in MPa.

    It has the `thickness_factor` in it, but not K_e.
    """

    curve: str
    life: str
    stress: str
    stress_range: float
    cycles: float
    years: float | None
    deviation_log_cycles: float | None
    thickness_factor: float = 1.0
    edition: str | None = None


@dataclass(frozen=True, eq=False)
class TubularResult(Outcome):
    """The first of `lives` is on the case's own curve."""

    case: TubularCase
    kuang: Factors | None
    efthymiou: Factors | None
    fem: FemFactors | None
    punching_shear: PunchingShear
    lives: list[TubularLife]
    warnings: tuple[str, ...]
    _field: "Field | None" = dataclasses.field(repr=False)

    @property
    def field(self) -> "Field | None":
        """Under 1 MPa in the first brace, if a model was solved."""
        return self._field

    @property
    def cycles(self) -> float | None:
        return self.lives[0].cycles if self.lives else None

    def _document(self) -> Document:
        parts = {name: getattr(self, name) for name in ("kuang", "efthymiou", "fem", "punching_shear")}
        return {
            "case": self.case.to_dict(),
            **{name: part and asdict(part) for name, part in parts.items()},
            "cycles": self.cycles,
            "lives": [asdict(life) for life in self.lives],
        }

    def _summary(self) -> list[Table]:
        return [*self._factor_tables().values(), *([self._lives_table(for_reading=True)] if self.lives else [])]

    def _factor_tables(self) -> dict[str, Table]:
        methods = {"Kuang-Maddox": self.kuang, "Efthymiou": self.efthymiou, say("FE, stress"): self.fem}
        rows: list[tuple[str, float, float | None]] = [(name, f.chord, f.brace) for name, f in methods.items() if f]
        if self.fem:
            rows.append((say("FE, strain"), self.fem.chord_strain, self.fem.brace_strain))
        rows.append((say("Punching shear"), self.punching_shear.plain, None))
        rows.append((say("Punching shear with weld"), self.punching_shear.with_weld, None))
        columns: tuple[str, ...] = (say("Method"), say("Chord"), say("Brace"))
        if is_symmetric(self.case.tubular):
            return {"factors": Table(say("Stress ÷ nominal brace stress"), columns, rows)}
        tables = {"factors": Table(say("Largest stress ÷ the first brace's nominal stress"), columns, rows)}
        each = [
            (method, BRACES[name], one.nominal, one.chord, one.brace)
            for method, factors in methods.items()
            for name, one in (factors.braces if factors else {}).items()
        ]
        columns = (say("Method"), say("At"), say("Nominal ÷ first brace's"), say("Chord"), say("Brace"))
        return tables | ({"braces": Table(say("Stress ÷ nominal, at each brace"), columns, each)} if each else {})

    def _lives_table(self, for_reading: bool) -> Table:
        digits = rounded if for_reading else lambda life: life
        columns: dict[str, list[Any]] = {
            say("Curve"): [life.curve for life in self.lives],
            say("Life"): [_WORDS.get(life.life, life.life) for life in self.lives],
            say("Stress"): [_WORDS.get(life.stress, life.stress) for life in self.lives],
            with_unit(say("Range"), "MPa"): [life.stress_range for life in self.lives],
            say("Cycles"): [digits(life.cycles) for life in self.lives],
            say("Years"): [digits(life.years) for life in self.lives],
            say("Thickness factor"): [life.thickness_factor for life in self.lives],
            say("Edition"): [life.edition for life in self.lives],
        }
        if for_reading and all(life.thickness_factor == 1 for life in self.lives):
            del columns[say("Thickness factor")]
        return Table.of_columns(say("Fatigue life"), {name: cells for name, cells in columns.items() if any(cells)})

    def _exports(self) -> dict[str, Table]:
        tables = self._factor_tables()
        if self.lives:
            tables["lives"] = self._lives_table(for_reading=False)
        if self.fem:
            tables["around"] = Table.of_columns("", {"angle_deg": self.fem.angle_deg, **self.fem.around})
        return tables


def run_tubular(
    case: TubularCase | TubularJoint,
    *,
    fem: bool = False,
    progress: Progress = silent,
    workspace: Workspace | None = None,
) -> TubularResult:
    """Hot-spot factors by formula and, with `fem`, from a solid model; then the life on each curve that applies."""
    case = TubularCase(tubular=case) if isinstance(case, TubularJoint) else case
    if not isinstance(case, TubularCase):
        raise InputError("this needs a tubular case, with [tubular]")
    with using(workspace):
        return accounted(case, partial(_run_tubular, case, fem, progress))


def _run_tubular(case: TubularCase, fem: bool, progress: Progress) -> TubularResult:
    joint = case.tubular
    factors = None
    solved_field = None
    warnings = range_warnings(joint)
    if fem or case.fatigue.scf == "fem":
        progress(say("Meshing and solving the joint"))
        factors, solved_field, notes = fem_factors(Tubular(joint, Elastic(case.material.poissons_ratio)), case.mesh)
        from weldk.solve.field import for_the_user  # late, as the solver is

        with unrecorded():  # no number of the result depends on the modulus
            solved_field = for_the_user(solved_field, case.material.modulus, {joint.load: 1.0})
        warnings = [*warnings, *dict.fromkeys(notes)]
    result = TubularResult(case, kuang(joint), efthymiou(joint), factors, punching_shear(joint), [], (), solved_field)
    lives, notes = _lives(result)
    result = replace(result, lives=lives, warnings=(*warnings, *notes))
    origin = origin_of(case.service)
    return amended(result, origin.notes, origin.readings) if origin else result


def _lives(result: TubularResult) -> tuple[list[TubularLife], list[str]]:
    case = result.case
    fatigue = result.case.fatigue
    spectrum = case.service or (fatigue.stress_range and Spectrum(ranges=[fatigue.stress_range], counts=[1]))
    if not spectrum:
        return [], []
    note_conversion(spectrum)
    joint = case.tubular
    notes = list[str]()
    found = {"fem": result.fem, "efthymiou": result.efthymiou, "kuang": result.kuang}
    sources = {name: factors.braces for name, factors in found.items() if factors}
    source = fatigue.scf or next(iter(sources), "")
    hot_spots = {curves.HOT_SPOT: sources.get(source), curves.KUANG: sources.get("kuang")}
    shears = {curves.PUNCHING: result.punching_shear.plain, curves.PUNCHING_WELD: result.punching_shear.with_weld}
    lives = []
    for name, curve in curves.curves_for(fatigue, joint).items():
        if curve.stress in shears:
            factor = shears[curve.stress]
            for_thickness = 1.0
        elif (braces := hot_spots[curve.stress]) is not None:
            factor, for_thickness = _governing(curve, braces, joint)
            worst = max(braces.values(), key=lambda one: one.nominal * max(one.chord, one.brace, curves.LEAST_SCF))
            if (scf := max(worst.chord, worst.brace)) < curves.LEAST_SCF:
                notes.append(
                    caution(
                        "scf-raised",
                        "A hot-spot factor of {scf:.2g} is not credible at a weld; the lives take {least:g}.",
                        scf=scf,
                        least=curves.LEAST_SCF,
                    )
                )
        elif name == fatigue.curve:
            raise InputError(
                "fatigue.curve = {name!r} needs a hot-spot factor that this joint has no formula for; use the FE model",
                name=name,
            )
        else:
            continue
        if not curves.applies(curve, joint):
            notes.append(
                caution(
                    "curve-unsuited",
                    "The curve {name} comes from tests on joints of another type, size or load.",
                    name=name,
                )
            )
        cycles = curves.miner_life(curve, factor * for_thickness, spectrum, fatigue.design_stress)
        stress = say("hot spot ({source})", source=source) if curve.stress == curves.HOT_SPOT else curve.stress
        stress_range = factor * for_thickness * equivalent_range(spectrum)
        years = years_of(spectrum, cycles)
        lives.append(
            TubularLife(
                name, curve.life, stress, stress_range, cycles, years, curve.deviation, for_thickness, curve.edition
            )
        )
    lives = [_not_below_floor(life, lives, spectrum, fatigue) for life in lives]
    return lives, list(dict.fromkeys(notes + _own_curve_warnings(lives)))


def _own_curve_warnings(lives: list[TubularLife]) -> list[str]:
    longest = max((life.cycles for life in lives if life.life == "design"), default=math.inf)
    if not lives or lives[0].curve != "user" or lives[0].cycles < _DOUBTFUL_RATIO * longest:
        return []
    return [
        caution(
            "curve-doubtful",
            "Your curve gives {times:.0f} times the life of any design curve. Check that fatigue.log_c belongs to "
            "fatigue.slope, and to a range in MPa.",
            times=lives[0].cycles / longest,
        )
    ]


def _not_below_floor(
    life: TubularLife, lives: list[TubularLife], spectrum: Spectrum, fatigue: curves.TubularFatigue
) -> TubularLife:
    """API's X need not fall below X′. The safer reading is taken, in which X′ has its own thickness correction."""
    curve = curves.CURVES.get(life.curve)
    floor = next((other for other in lives if curve and other.curve == curve.floor), None)
    if curve is None or floor is None or floor.cycles <= life.cycles:
        return life
    factor = life.stress_range / life.thickness_factor / equivalent_range(spectrum)
    cycles = min(floor.cycles, curves.miner_life(curve, factor, spectrum, fatigue.design_stress))
    return replace(life, cycles=cycles, years=years_of(spectrum, cycles))


def _governing(curve: curves.Curve, braces: dict[str, BraceFactors], joint: TubularJoint) -> tuple[float, float]:
    """The hot-spot stress ÷ the first brace's, and the thickness factor, of the wall that has the shortest life."""
    sizes = brace_sizes(joint)
    walls = []
    for name, factors in braces.items():
        for scf, wall in ((factors.chord, joint.chord_thickness), (factors.brace, sizes[name].thickness)):
            raised = max(scf, curves.LEAST_SCF)
            walls.append((factors.nominal * raised, curve.thickness_factor(wall, raised)))
    return max(walls, key=math.prod)
