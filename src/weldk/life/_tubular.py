"""A tubular case and its result."""

import math
from copy import deepcopy
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from weldk._display import Outcome, Table, amended, rounded
from weldk._errors import InputError
from weldk._material import Material
from weldk._messages import caution, say, with_unit
from weldk._types import Document, Progress, silent
from weldk._units import Elastic
from weldk.analysis._model import Model, solved, start_meshing
from weldk.analysis._workspace import Workspace, using
from weldk.fatigue._spectrum import Spectrum, at_modulus, equivalent_range, origin_of, spectrum_document, years_of
from weldk.joints.tubular import _curves
from weldk.joints.tubular._formulas import Factors, PunchingShear, efthymiou, kuang, punching_shear, range_warnings
from weldk.joints.tubular._intersection import require_meshable
from weldk.joints.tubular._joint import TubularJoint, chord_length, weld_leg
from weldk.joints.tubular._tubular import Tubular
from weldk.mesh._generate import fallback_warnings
from weldk.mesh._recipe import FINENESS, MeshSettings

if TYPE_CHECKING:
    from weldk.solve._field import Field

_WORDS = {
    "design": say("design"),
    "user": say("user"),
    "mean, to failure": say("mean, to failure"),
    "mean, to initiation": say("mean, to initiation"),
    _curves.HOT_SPOT: say("hot spot"),
    _curves.KUANG: say("hot spot ({source})", source="Kuang"),
    _curves.PUNCHING: say("punching shear"),
    _curves.PUNCHING_WELD: say("punching shear with weld"),
}


@dataclass(frozen=True, kw_only=True)
class TubularCase:
    """There is a life if `fatigue` has a stress range, or `service` a spectrum of nominal brace stress."""

    name: str = ""
    tubular: TubularJoint
    fatigue: _curves.TubularFatigue = field(default_factory=_curves.TubularFatigue)
    mesh: MeshSettings = field(default_factory=MeshSettings)
    service: Spectrum | None = None
    material: Material = field(default_factory=Material)

    def __post_init__(self) -> None:
        object.__setattr__(self, "service", at_modulus(self.service, self.material.modulus))
        if self.mesh.tolerance is not None:
            raise InputError("mesh.tolerance is for gusset joints; compare mesh.quality normal and fine instead")

    def to_dict(self) -> Document:
        """Every input by section, with the defaults filled in."""
        joint = replace(self.tubular, chord_length=chord_length(self.tubular), weld_leg=weld_leg(self.tubular))
        filled = asdict(replace(self, tubular=joint, service=None))
        return {"format": 1} | filled | {"service": self.service and spectrum_document(self.service)}


@dataclass(frozen=True)
class FemFactors:
    """The largest stress and strain concentration, and each of them at `angle_deg` round the brace."""

    chord: float
    brace: float
    chord_strain: float
    brace_strain: float
    angle_deg: list[float]
    around: dict[str, list[float]]
    unknowns: int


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
    _field: "Field | None" = field(repr=False)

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
        methods = {"Kuang-Maddox": self.kuang, "Efthymiou": self.efthymiou, say("FE, stress"): self.fem}
        rows: list[tuple[str, float, float | None]] = [(name, f.chord, f.brace) for name, f in methods.items() if f]
        if self.fem:
            rows.append((say("FE, strain"), self.fem.chord_strain, self.fem.brace_strain))
        rows.append((say("Punching shear"), self.punching_shear.plain, None))
        rows.append((say("Punching shear with weld"), self.punching_shear.with_weld, None))
        tables = [Table(say("Stress ÷ nominal brace stress"), (say("Method"), say("Chord"), say("Brace")), rows)]
        return tables + ([self._lives_table(for_reading=True)] if self.lives else [])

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
        return Table.of_columns(say("Fatigue life"), {name: cells for name, cells in columns.items() if any(cells)})

    def _exports(self) -> dict[str, Table]:
        tables = {"factors": self._summary()[0]}
        if self.lives:
            tables["lives"] = self._lives_table(for_reading=False)
        if self.fem:
            tables["around"] = Table.of_columns("", {"angle_deg": self.fem.angle_deg, **self.fem.around})
        return tables


def field_of(result: TubularResult) -> "Field | None":
    return result._field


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
    joint, factors, solved_field = case.tubular, None, None
    warnings = range_warnings(joint)
    if fem or case.fatigue.scf == "fem":
        progress(say("Meshing and solving the joint"))
        with using(workspace):
            factors, solved_field, notes = _by_fem(case)
        warnings += notes
    result = TubularResult(case, kuang(joint), efthymiou(joint), factors, punching_shear(joint), [], (), solved_field)
    lives, notes = _lives(result)
    result = replace(result, lives=lives, warnings=(*warnings, *notes))
    origin = origin_of(case.service)
    return amended(result, origin.notes, origin.readings) if origin else result


def _by_fem(case: TubularCase) -> tuple[FemFactors, "Field", list[str]]:
    joint = case.tubular
    require_meshable(joint)
    model = Model(
        Tubular(joint, Elastic(case.material.poissons_ratio)),
        FINENESS[case.mesh.quality],
        (joint.load,),
        case.mesh.solver,
    )
    meshing = start_meshing(model)
    from weldk.joints.tubular._hot_spots import hot_spots  # late, as the solver is

    solved_field = deepcopy(solved(model, meshing).field({joint.load: 1.0}))
    spots = hot_spots(joint, solved_field)
    around = spots.stress | {f"{member}_strain": values for member, values in spots.strain.items()}
    chord, brace, chord_strain, brace_strain = (float(np.abs(values).max()) for values in around.values())
    lists, mesh = {name: values.tolist() for name, values in around.items()}, solved_field.mesh
    factors = FemFactors(chord, brace, chord_strain, brace_strain, spots.degrees.tolist(), lists, mesh.unknowns)
    return factors, solved_field, fallback_warnings(mesh) + spots.warnings


def _lives(result: TubularResult) -> tuple[list[TubularLife], list[str]]:
    case, fatigue = result.case, result.case.fatigue
    spectrum = case.service or (fatigue.stress_range and Spectrum(ranges=[fatigue.stress_range], counts=[1]))
    if not spectrum:
        return [], []
    joint, notes = case.tubular, list[str]()
    found = {"fem": result.fem, "efthymiou": result.efthymiou, "kuang": result.kuang}
    sources = {name: (factors.chord, factors.brace) for name, factors in found.items() if factors}
    source = fatigue.scf or next(iter(sources), "")
    hot_spots = {_curves.HOT_SPOT: sources.get(source), _curves.KUANG: sources.get("kuang")}
    shears = {_curves.PUNCHING: result.punching_shear.plain, _curves.PUNCHING_WELD: result.punching_shear.with_weld}
    lives = []
    for name, curve in _curves.curves_for(fatigue, joint).items():
        if curve.stress in shears:
            factor, for_thickness = shears[curve.stress], 1.0
        elif (on_members := hot_spots[curve.stress]) is not None:
            factor, for_thickness = _governing(curve, on_members, joint)
            if max(on_members) < _curves.LEAST_SCF:
                notes.append(
                    caution(
                        "scf-raised",
                        "A hot-spot factor of {scf:.2g} is not credible at a weld; the lives take {least:g}.",
                        scf=max(on_members),
                        least=_curves.LEAST_SCF,
                    )
                )
        elif name == fatigue.curve:
            raise InputError(
                "fatigue.curve = {name!r} needs a hot-spot factor that this joint has no formula for", name=name
            )
        else:
            continue
        if not _curves.applies(curve, joint):
            notes.append(
                caution(
                    "curve-unsuited",
                    "The curve {name} comes from tests on joints of another type, size or load.",
                    name=name,
                )
            )
        cycles = _curves.miner_life(curve, factor * for_thickness, spectrum, fatigue.design_stress)
        stress = say("hot spot ({source})", source=source) if curve.stress == _curves.HOT_SPOT else curve.stress
        stress_range, years = factor * for_thickness * equivalent_range(spectrum), years_of(spectrum, cycles)
        lives.append(
            TubularLife(
                name, curve.life, stress, stress_range, cycles, years, curve.deviation, for_thickness, curve.edition
            )
        )
    if fatigue.curve in ("api-x", "api-x-prime") and max(joint.chord_thickness, joint.brace_thickness) > 16:
        notes.append(
            caution(
                "no-thickness-correction",
                "The curve {name} has no thickness correction here; check your code's.",
                name=fatigue.curve,
            )
        )
    return lives, list(dict.fromkeys(notes))


def _governing(curve: _curves.Curve, on_members: tuple[float, float], joint: TubularJoint) -> tuple[float, float]:
    """The hot-spot and the thickness factor of the chord or the brace, whichever has the shorter life."""
    raised = [max(scf, _curves.LEAST_SCF) for scf in on_members]
    walls = joint.chord_thickness, joint.brace_thickness
    return max(
        ((scf, curve.thickness_factor(wall, scf)) for scf, wall in zip(raised, walls, strict=True)), key=math.prod
    )
