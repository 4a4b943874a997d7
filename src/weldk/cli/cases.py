"""The commands for one gusset joint or plate. Each imports its work late, so that --help is quick."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from weldk.cli import common
from weldk.cli.terminal import perform
from weldk.core.errors import InputError

if TYPE_CHECKING:
    from weldk.case.case import Case
    from weldk.display.outcome import Outcome
    from weldk.kextract.fg import Profiles

Quality = Annotated[str | None, Option(metavar="draft|normal|fine", help="The same as mesh.quality.")]
Surface = Annotated[Path | None, Option(metavar="FILE", help="Your stress profile across the width, on the surface.")]
Averaged = Annotated[Path | None, Option(metavar="FILE", help="Your profile across the width, thickness-averaged.")]
_NOMINAL_HELP = "The nominal stress in MPa under which the profiles were computed."
_SEVERAL = "Repeat it, or quote a pattern such as 'day*.csv', for several files."
Histogram = Annotated[
    list[Path] | None, Option(metavar="FILE", help=f"Ranges of stress or strain, and their counts. {_SEVERAL}")
]
History = Annotated[
    list[Path] | None, Option(metavar="FILE", help=f"A record of stress or strain, counted by rainflow. {_SEVERAL}")
]
Profile = Annotated[Path | None, Option(metavar="FILE", help="Your stress profile down the thickness.")]
Nominal = Annotated[float | None, Option(help=_NOMINAL_HELP)]
Front = Annotated[Path | None, Option(metavar="FILE", help="The front as points, in place of the crack's sizes.")]


def _service_keys(
    histogram: list[Path] | None, history: list[Path] | None, days: float | None, scale: float | None
) -> dict[str, Any]:
    return {
        "service__histogram": [path.absolute() for path in histogram or []] or None,
        "service__history": [path.absolute() for path in history or []] or None,
        "service__days": days,
        "service__scale": scale,
    }


def _own_stress_keys(profile: Path | None, nominal: float | None) -> dict[str, Any]:
    return {"own_stress__file": profile and profile.absolute(), "own_stress__nominal": nominal}


def _read(case: str, values: dict[str, Any], front: Path | None, shared: common.Shared) -> "Case":
    from weldk.case.case import Case

    outline = {"crack.front": front.absolute(), "crack.depth": None, "crack.half_length": None} if front else {}
    return common.read_case(case, Case, outline | values, shared.intake)


def _grow(shared: common.Shared, analysis: Callable[..., "Outcome"]) -> None:
    """A growth that could not be finished is saved and printed, and is a failure all the same."""
    outcome = perform(shared, lambda progress: analysis(progress=progress, resume=shared.out and shared.out / "steps"))
    if "growth-unsolved" in outcome.warning_codes:
        raise Exit(1)


@common.with_shared_options(*common.RECORDS, *common.PROFILES)
def run(
    shared: common.Shared,
    case: common.CaseArgument,
    settings: common.Settings = None,
    quality: Quality = None,
    solver: common.Solver = None,
    tolerance: Annotated[float | None, Option(help="Refine until K changes by less than this: 0.005.")] = None,
    notch: Annotated[bool, Option("--notch", help="Add the effective notch stress to a cracked run.")] = False,
    fused: Annotated[bool, Option("--fused", help="Add the K that the crack would have with the root fused.")] = False,
    instant: Annotated[bool, Option("--instant", help="Give a gusset's K at once, with no FE solve.")] = False,
    front: Front = None,
    profile: Profile = None,
    nominal: Nominal = None,
    days: common.Days = None,
    scale: common.Scale = None,
) -> None:
    """Stress, Fg and K of a gusset, a stiffener or a plate."""
    from weldk.display.render import loading_meanwhile

    values = common.overrides(
        settings,
        mesh__quality=quality,
        mesh__solver=solver,
        mesh__tolerance=tolerance,
        service__days=days,
        service__scale=scale,
        **_own_stress_keys(profile, nominal),
    )
    with loading_meanwhile() if shared.out and not (shared.no_figures or instant) else nullcontext():
        from weldk.analysis import run as analysis

        read = _read(case, values, front, shared)
        perform(
            shared,
            lambda progress: analysis.run(read, notch=notch or None, fused=fused, instant=instant, progress=progress),
        )


def _profiles(
    shared: common.Shared, paths: list[Path | None], nominal: float | None, thickness: float | None
) -> "Profiles":
    from weldk.io.readers.profile import read_profile
    from weldk.kextract.fg import Profiles

    if nominal is None:
        raise InputError("a stress profile needs --nominal, the nominal stress that it was computed under")
    kinds = zip(("profile", "surface", "averaged"), paths, strict=True)
    return Profiles(
        *(read_profile(shared.intake, path, nominal, kind, thickness) if path else None for kind, path in kinds)
    )


@common.with_shared_options(*common.RECORDS, *common.PROFILES)
def life(
    shared: common.Shared,
    case: common.CaseArgument,
    settings: common.Settings = None,
    quality: Quality = None,
    solver: common.Solver = None,
    histogram: Histogram = None,
    history: History = None,
    days: common.Days = None,
    scale: common.Scale = None,
    fg_table: Annotated[Path | None, Option(metavar="FILE", help="Take Fg from a saved table.")] = None,
    front: Front = None,
    profile: Profile = None,
    surface: Surface = None,
    averaged: Averaged = None,
    nominal: Nominal = None,
) -> None:
    """Grow a crack: its life, and the strength at 2e6 cycles."""
    from weldk.case.case import joint_of
    from weldk.growth import life as growth

    values = common.overrides(
        settings,
        mesh__quality=quality,
        mesh__solver=solver,
        **_service_keys(histogram, history, days, scale),
    )
    read = _read(case, values, front, shared)
    paths = [profile, surface, averaged]
    if fg_table and any(paths):
        raise InputError("give either --fg-table or your own profiles")
    fg: Any = _profiles(shared, paths, nominal, joint_of(read).thickness) if any(paths) else None
    if fg_table:
        from weldk.io.fg_table import read_fg_table

        fg = read_fg_table(shared.intake, fg_table)
    _grow(shared, partial(growth.life, read, fg=fg, strength=True))


@common.with_shared_options(*common.RECORDS, *common.PROFILES)
def assess(
    shared: common.Shared,
    case: common.CaseArgument,
    settings: common.Settings = None,
    probability: Annotated[float | None, Option(help="The same as risk.probability: 0.01 is 1 %.")] = None,
    quality: Quality = None,
    solver: common.Solver = None,
    histogram: Histogram = None,
    history: History = None,
    days: common.Days = None,
    scale: common.Scale = None,
    front: Front = None,
    profile: Profile = None,
    nominal: Nominal = None,
) -> None:
    """Judge a crack that was found: can it break now, how long is left, and when to inspect again."""
    from weldk.assessment.assess import assess as judged

    keys = _service_keys(histogram, history, days, scale) | _own_stress_keys(profile, nominal)
    values = common.overrides(
        settings, mesh__quality=quality, mesh__solver=solver, risk__probability=probability, **keys
    )
    read = _read(case, values, front, shared)
    _grow(shared, partial(judged, read))


@common.with_shared_options(*common.TABLES, *common.PROFILES)
def fg(
    shared: common.Shared,
    file: Annotated[Path, Argument(metavar="FILE", help="Stress against depth below the toe.")],
    nominal: Annotated[float, Option(help=_NOMINAL_HELP)],
    depth: Annotated[list[float] | None, Option(help="A crack depth in mm. It can be repeated.")] = None,
    case: Annotated[str | None, Option("--case", metavar="CASE", help="Also give the JSSC K of this case.")] = None,
    settings: common.Settings = None,
    surface: Surface = None,
    averaged: Averaged = None,
) -> None:
    """Fg from a stress profile that you computed elsewhere."""
    from weldk.analysis.profile_k import profile_fg
    from weldk.case.case import Case, joint_of

    if case is None and (settings or surface or averaged):
        raise InputError("--set, --surface and --averaged serve the JSSC K, which needs --case")
    read = None if case is None else common.read_case(case, Case, common.overrides(settings), shared.intake)
    profiles = _profiles(shared, [file, surface, averaged], nominal, joint_of(read).thickness if read else None)
    result = profile_fg(profiles, depth, read)
    perform(shared, lambda _: result)


@common.with_shared_options(*common.TABLES, "stress_ratio", "runout_at")
def sn(
    shared: common.Shared,
    file: Annotated[Path, Argument(metavar="FILE", help="Stress ranges and lives; groups and run-outs if any.")],
    dependent: Annotated[str, Option(metavar="stress|cycles", help="The regression's dependent variable.")] = "stress",
) -> None:
    """Fit S-N lines to fatigue tests."""
    from weldk.fatigue.sn import fit_sn
    from weldk.io.readers.sn_data import read_tests

    tests = read_tests(shared.intake, file)
    fit = fit_sn(tests.stress_range, tests.cycles, groups=tests.groups, runouts=tests.runouts, dependent=dependent)
    perform(shared, lambda _: fit)
