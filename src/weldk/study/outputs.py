"""What a sweep can compute for a case. `evaluate` is the task that Dask workers run."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from typing import Any

from weldk.analysis.model import cracked_model
from weldk.analysis.run import run
from weldk.assessment.assess import assess
from weldk.case.accounting import sections_in
from weldk.case.case import Case
from weldk.core.errors import AnalysisError, InputError, reason_of
from weldk.core.key import Affects, Key
from weldk.core.process import limit_threads
from weldk.core.reads import recording
from weldk.core.section import Section, definitions_of
from weldk.core.types import Document
from weldk.core.version import __version__, library_versions
from weldk.display.outcome import require_finite
from weldk.fatigue.codes import CODES
from weldk.growth.life import life
from weldk.growth.result import unknowns_of
from weldk.growth.sources.choice import source_of
from weldk.study.cases import AnyCase
from weldk.study.training import unit_k, unit_stress
from weldk.tubular.joint import MEMBERS, is_symmetric
from weldk.tubular.run import TubularCase, run_tubular

_Computed = tuple[Document, int | None, tuple[str, ...]]  # values, unknowns, warnings
_K_UNIT = "_mpa_sqrt_m"


def _stress(case: Case) -> _Computed:
    result = run(replace(case, crack=None), notch=False)
    values = asdict(result.stress) | {"toe_over_average": result.stress.toe / result.stress.thickness_average}
    del values["effective_notch"], values["unknowns"]
    return {f"stress_{key}": value for key, value in values.items()}, result.stress.unknowns, result.warnings


def _curves(case: Case) -> _Computed:
    result = run(replace(case, crack=None), notch=False)
    return asdict(result.fg), result.stress.unknowns, result.warnings


def _fg(case: Case) -> _Computed:
    result = run(replace(case, crack=None), notch=False)
    crack = case.crack
    profiles = result.profiles
    assert crack and profiles.depth and profiles.surface and profiles.averaged
    values = {
        "fg_deepest": crack.depth and profiles.depth.fg(crack.depth),
        "fg_surface": profiles.surface.fg(crack.half_length),
        "fg_through": profiles.averaged.fg(crack.half_length),
    }
    return values, result.stress.unknowns, result.warnings


def _k(case: Case) -> _Computed:
    result = run(case)
    assert result.crack is not None
    values: Document = {}
    for name in ("k_integral", "k_extrapolated", "k_jssc", "mk", "fg_needed"):
        pair = getattr(result.crack, name)
        unit = _K_UNIT if name.startswith("k_") else ""
        values |= {f"{name}_{point}{unit}": pair and getattr(pair, point) for point in ("deepest", "surface")}
    for name in ("k_residual", "k_own_stress"):
        if pair := getattr(result.crack, name):
            values |= {f"{name}_{point}{_K_UNIT}": getattr(pair, point) for point in ("deepest", "surface")}
    if result.crack.k_tips and result.crack.other_front:
        values |= {f"k_tip_{end}{_K_UNIT}": k for end, k in zip(("plus", "minus"), result.crack.k_tips, strict=True)}
    return values | {"kink_deg": result.crack.kink_deg}, result.crack.unknowns, result.warnings


def _instant(case: Case) -> _Computed:
    result = run(case, instant=True)
    values: Document = {f"instant_{name}": factor for name, factor in asdict(result.stress).items()}
    for name, pair in asdict(result.crack).items() if result.crack else ():
        column, unit = (name, _K_UNIT) if name.startswith("k_") else (f"{name}_instant", "")
        if name != "k_newman_raju":
            values |= {f"{column}_{point}{unit}": pair and pair[point] for point in ("deepest", "surface")}
    return values, None, result.warnings


def _root(case: Case) -> _Computed:
    result = run(replace(case, residual=None, own_stress=None), fused=True)
    assert result.crack is not None
    fused = (result.root and result.root.k_fused) or result.crack.k_integral
    values = {f"k_fused_{point}{_K_UNIT}": k for point, k in asdict(fused).items()}
    return (
        values | {"root_pressed_share": result.root and result.root.pressed_share},
        result.crack.unknowns,
        result.warnings,
    )


def _life(case: Case) -> _Computed:
    result = life(case, strength=True)
    milestones = {f"{name}_cycles": cycles for name, cycles in asdict(result.milestones).items()}
    values = {"cycles": result.cycles, "years": result.years, "stopped_by": result.stopped_by, **milestones}
    values |= {"strength_2e6_mpa": result.strength_2e6, "jssc_class": result.jssc_class}
    values["threshold_form"] = result.threshold_form
    if result.fronts:
        values |= {"lean_deg": result.lean_deg, "leaving_toe_length_mm": result.leaving_toe_length}
    if result.upper_edge:
        values |= {f"upper_edge_{name}": value for name, value in asdict(result.upper_edge).items()}
    return values, unknowns_of(result), result.warnings


def _assess(case: Case) -> _Computed:
    found = assess(case)
    critical = found.critical
    due = found.next_inspection
    values: Document = {name: getattr(found, name) for name in ("acceptable", "kr", "lr", "limit", "stopped_by")}
    values |= {
        f"toughness{_K_UNIT}": found.toughness,
        "critical_depth_mm": critical and critical.depth,
        "critical_half_length_mm": critical and critical.half_length,
        "remaining_cycles": found.cycles,
        "remaining_years": found.years,
        "probability_now": found.risk.probability[0],
    }
    if due is not None:
        values |= {"next_inspection_cycles": due.cycles, "next_inspection_years": due.years}
    for key, code in CODES.items():
        for one in (one for one in found.life.sn_lives if one.code == code):
            values |= {f"sn_{key}_cycles": one.cycles, f"sn_{key}_years": one.years}
    values["reservations"] = " ".join(found.reservations) or None
    return values, unknowns_of(found.life), found.warnings


def _tubular(case: TubularCase, fem: bool = False) -> _Computed:
    result = run_tubular(case, fem=fem)
    values: Document = {}
    for name in ("kuang", "efthymiou", "fem") if fem else ("kuang", "efthymiou"):
        factors = getattr(result, name)
        parts = ("chord", "brace", "chord_strain", "brace_strain") if name == "fem" else ("chord", "brace")
        values |= {f"{name}_{part}": factors and getattr(factors, part) for part in parts}
        if factors and not is_symmetric(case.tubular):
            values |= {
                f"{name}_{member}_at_{brace}": getattr(one, member)
                for brace, one in factors.braces.items()
                for member in MEMBERS
            }
    values["punching_shear"] = result.punching_shear.plain
    if result.lives:
        values |= {"cycles": result.cycles, "years": result.lives[0].years}
    return values, result.fem.unknowns if result.fem else None, result.warnings


@dataclass(frozen=True)
class Output:
    """All keys that affect `stage`, or a result before it, decide it. They make its name in the store."""

    kind: type
    stage: Affects
    compute: Callable[[Any], _Computed]


FG_CURVES = "fg-curves"  # lists, for Fg tables
OUTPUTS = {
    "stress": Output(Case, Affects.STRESS, _stress),
    "fg": Output(Case, Affects.FG, _fg),
    "k": Output(Case, Affects.K, _k),
    "instant": Output(Case, Affects.K, _instant),
    "root": Output(Case, Affects.FG, _root),
    "life": Output(Case, Affects.LIFE, _life),
    "assess": Output(Case, Affects.RISK, _assess),
    "formulas": Output(TubularCase, Affects.LIFE, _tubular),
    "fem": Output(TubularCase, Affects.LIFE, lambda case: _tubular(case, fem=True)),
    FG_CURVES: Output(Case, Affects.STRESS, _curves),
    "_unit_k": Output(Case, Affects.FG, unit_k),
    "_unit_stress": Output(Case, Affects.STRESS, unit_stress),
}


def deciding_keys(section: type[Section], output: str) -> dict[str, Key]:
    """By the names of their fields."""
    stage = OUTPUTS[output].stage
    return {name: key for name, key in definitions_of(section).items() if (key.affects or Affects.STRESS) <= stage}


def keys_read(case: AnyCase, output: str, result: Document) -> list[str]:
    """A result from before these were kept may have read any key that names it in the store."""
    if "read" in result:
        return list(result["read"])
    return [key.name for section in sections_in(case) for key in deciding_keys(type(section), output).values()]


def needs_no_solve(case: AnyCase, output: str) -> bool:
    if output == "life" and isinstance(case, Case):
        return not source_of(case).solves_the_joint and case.fracture is None
    return output in ("formulas", "instant")


def estimated_unknowns(case: AnyCase | None) -> float:
    if not isinstance(case, Case):
        return 150_000  # a tubular joint's usual size
    return cracked_model(case).specification.estimated_unknowns()


def require_inputs(case: AnyCase, output: str) -> None:
    if output in ("fg", "k", "root", "assess") and getattr(case, "crack", None) is None:
        raise InputError("the output '{output}' needs a [crack]", output=output)


def evaluate(case: AnyCase, outputs: list[str], release: str) -> tuple[dict[str, Document], str | None]:
    """The results that were reached, and the reason if the rest were not. It touches no file."""
    results: dict[str, Document] = {}
    try:
        if release != __version__:
            raise AnalysisError("this worker has another release of weldk; install the same one everywhere")
        with limit_threads(1):
            for output in outputs:
                with recording() as reads:
                    values, unknowns, warnings = OUTPUTS[output].compute(case)
                require_finite(values)
                record = {"unknowns": unknowns, "warnings": list(warnings), "versions": dict(library_versions())}
                results[output] = {"values": values, "read": sorted(reads.keys), **record}
    except (InputError, AnalysisError) as error:
        return results, reason_of(error)
    return results, None
