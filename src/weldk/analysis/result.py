"""The result of `run`. Stresses are ÷ nominal, lengths in mm, angles in degrees and K in MPa√m."""

import dataclasses
from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields
from typing import TYPE_CHECKING, Any

from weldk.case.case import Case, crack_of, joint_of
from weldk.case.loading import nominal_stress, stresses_of
from weldk.core.messages import say
from weldk.core.types import Document
from weldk.display.outcome import Outcome, Table
from weldk.kextract.fg import Profiles

if TYPE_CHECKING:
    from weldk.kextract.along_front import FrontK
    from weldk.solve.field import Field

K_UNIT = "MPa√m"


@dataclass(frozen=True)
class Stress:
    toe: float
    thickness_average: float
    peak: float
    hot_spot: float
    below_toe_1mm: float
    effective_notch: float | None
    unknowns: int


@dataclass(frozen=True)
class FgValues:
    depth_mm: list[float]
    deepest: list[float]
    half_length_mm: list[float]
    surface: list[float]
    through: list[float]


@dataclass(frozen=True)
class TwoPoints:
    deepest: float
    surface: float


@dataclass(frozen=True)
class FaceK(TwoPoints):
    """K_I of a stress on the crack's faces by the interaction integral, also at each station `along_front`."""

    extrapolated: TwoPoints
    along_front: list[float]


@dataclass(frozen=True)
class FrontPoint:
    angle_deg: float
    k1_extrapolated: float
    k1: float
    k2: float
    k3: float
    kink_deg: float | None
    k1_by_domain: list[float]


@dataclass(frozen=True)
class Seconds:
    mesh: float
    assemble: float
    solve: float
    extract: float


@dataclass(frozen=True)
class CrackResult:
    """A value is None where its formula does not apply; a warning then says why.

    A through crack has `k_tips`, the mean K_I of its +y and its -y tip, and `k_tips_plane`, the plane-stress K of their
    mean release of energy. If its tips differ, `front` is the one with the larger K, and `other_front` the other.
    """

    fg_deepest: float
    k_jssc: TwoPoints | None
    k_extrapolated: TwoPoints
    k_integral: TwoPoints
    k_newman_raju: TwoPoints | None
    mk: TwoPoints | None
    fg_needed: TwoPoints | None
    kink_deg: float | None
    domain_spread: float
    method_spread: float
    front: list[FrontPoint]
    unknowns: int
    solver_steps: int
    seconds: Seconds
    k_tips: list[float] | None = None
    k_tips_plane: list[float] | None = None
    other_front: list[FrontPoint] | None = None
    k_residual: FaceK | None = None
    k_own_stress: FaceK | None = None


@dataclass(frozen=True)
class UnfusedRoot:
    """The share of its area over which its faces would press on each other, and the K with all of it fused."""

    pressed_share: float
    k_fused: TwoPoints | None = None


@dataclass(frozen=True)
class Convergence:
    """`values` is K at the deepest point, or the toe factor, on each mesh; `estimate` the last change."""

    unknowns: list[int]
    values: list[float]
    estimate: float | None
    reached: bool


@dataclass(frozen=True, eq=False)
class Result(Outcome):
    """Its attributes have the names of the JSON keys, as in `result.crack.k_integral.deepest`.

    `field` is the uncracked joint under the case's load, and `cracked_field` the cracked one. `front_k` has both
    methods along the front, with the fit of the displacement extrapolation.
    """

    case: Case
    stress: Stress
    fg: FgValues
    crack: CrackResult | None
    convergence: Convergence | None
    warnings: tuple[str, ...]
    profiles: Profiles = dataclasses.field(repr=False)
    field: "Field" = dataclasses.field(repr=False, kw_only=True, default=None)  # type: ignore[assignment]
    root: UnfusedRoot | None = None
    cracked_field: "Field | None" = dataclasses.field(repr=False, default=None)
    front_k: "FrontK | None" = dataclasses.field(repr=False, default=None)

    def _document(self) -> Document:
        parts: dict[str, Any] = {name: getattr(self, name) for name in ("stress", "fg", "crack", "root", "convergence")}
        values = {name: part and asdict(part) for name, part in parts.items()}
        return {"case": self.case.to_dict(), **values}

    def _summary(self) -> list[Table]:
        stress = self.stress
        nominal = nominal_stress(self.case.load)
        factors = {
            say("At the toe"): stress.toe,
            say("Thickness average"): stress.thickness_average,
            say("Peak on the toe arc"): stress.peak,
            say("Hot spot (IIW)"): stress.hot_spot,
            say("1 mm below the toe"): stress.below_toe_1mm,
            say("Effective notch (1 mm)"): stress.effective_notch,
            say("Nominal"): 1.0,
        }
        rows = [(name, factor, factor * nominal) for name, factor in factors.items() if factor is not None]
        tables = [Table(say("Stress in the uncracked joint"), (say("Stress"), say("÷ nominal"), "MPa"), rows)]
        checks: list[tuple[str, Any, str]] = []
        if (crack := self.crack) is not None:
            pairs = [
                (say("K, interaction integral"), crack.k_integral, K_UNIT),
                (say("K, displacement extrapolation"), crack.k_extrapolated, K_UNIT),
                (say("K of the residual stress"), crack.k_residual, K_UNIT),
                (say("The same, extrapolated"), crack.k_residual and crack.k_residual.extrapolated, K_UNIT),
                (say("K of your own stress"), crack.k_own_stress, K_UNIT),
                (say("The same, extrapolated"), crack.k_own_stress and crack.k_own_stress.extrapolated, K_UNIT),
                (say("K with the root fused"), self.root.k_fused if self.root else None, K_UNIT),
                (say("K, JSSC"), crack.k_jssc, K_UNIT),
                (say("K, Newman-Raju (flat plate)"), crack.k_newman_raju, K_UNIT),
                ("Mk", crack.mk, "–"),
                (say("Fg that gives the 3D K"), crack.fg_needed, "–"),
            ]
            at_points: list[Sequence[Any]] = [
                (name, pair.deepest, pair.surface, unit) for name, pair, unit in pairs if pair is not None
            ]
            at_points.append(("Fg", crack.fg_deepest, None, "–"))
            if crack.kink_deg is not None:
                at_points.append((say("Kink angle, under the gusset"), crack.kink_deg, None, "°"))
            inner = crack_of(self.case).inner_point
            tables.append(Table(say("Crack"), (say("Quantity"), inner, say("Surface"), say("Unit")), at_points))
            if crack.k_tips and crack.other_front:
                ends = crack.k_tips
            else:
                ends = (
                    [crack.front[0].k1, crack.front[-1].k1]
                    if joint_of(self.case).lacks_y_symmetry(tuple(stresses_of(self.case.load)))
                    else []
                )
            if ends:
                header = (say("Quantity"), say("+y end"), say("−y end"), say("Unit"))
                name = say("K, mean through the thickness") if crack.k_tips else say("K at the surface")
                tables.append(Table(say("The crack's two ends"), header, [(name, *ends, K_UNIT)]))
            checks += [
                (say("Spread between domains"), round(100 * crack.domain_spread, 2), "%"),
                (say("Spread between methods"), round(100 * crack.method_spread, 2), "%"),
                (say("Unknowns"), crack.unknowns, "–"),
            ]
        if self.root:
            pressed = (say("Share of it that would be pressed shut"), round(100 * self.root.pressed_share), "%")
            tables.append(Table.of_quantities(say("The unfused root"), [pressed]))
        if self.convergence and self.convergence.estimate is not None:
            checks.append((say("Change at the last refinement"), round(100 * self.convergence.estimate, 3), "%"))
        return tables + ([Table.of_quantities(say("Accuracy"), checks)] if checks else [])

    def _exports(self) -> dict[str, Table]:
        fg = self.fg
        columns: dict[str, dict[str, Any]] = {
            "fg_depth": {"depth_mm": fg.depth_mm, "fg_deepest": fg.deepest},
            "fg_length": {"half_length_mm": fg.half_length_mm, "fg_surface": fg.surface, "fg_through": fg.through},
        }
        for part in fields(self.profiles):
            profile = getattr(self.profiles, part.name)
            stress = profile.stress * nominal_stress(self.case.load)
            columns[f"profile_{part.name}"] = {"distance_mm": profile.distance, "stress_mpa": stress}
        if self.crack is not None:
            units = {"angle_deg": "", "kink_deg": ""}
            units |= dict.fromkeys(("k1", "k2", "k3", "k1_extrapolated"), "_mpa_sqrt_m")
            for name, front in (("front", self.crack.front), ("other_front", self.crack.other_front)):
                if front:
                    columns[name] = {
                        key + unit: [getattr(point, key) for point in front] for key, unit in units.items()
                    }
            for name, k in (("residual", self.crack.k_residual), ("own_stress", self.crack.k_own_stress)):
                if k is not None:
                    columns["front"][f"k1_{name}_mpa_sqrt_m"] = k.along_front
        return {name: Table.of_columns("", table) for name, table in columns.items()}
