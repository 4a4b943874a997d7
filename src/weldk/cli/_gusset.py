"""The commands for one gusset joint or plate."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from weldk._errors import InputError
from weldk.cli import _common as common

if TYPE_CHECKING:
    from weldk.files._reader import ReadOptions
    from weldk.kextract._fg import Profiles

Quality = Annotated[str | None, Option(metavar="draft|normal|fine", help="The same as mesh.quality.")]
Surface = Annotated[Path | None, Option(metavar="FILE", help="Your stress profile across the width, on the surface.")]
Averaged = Annotated[Path | None, Option(metavar="FILE", help="Your profile across the width, thickness-averaged.")]
_NOMINAL_HELP = "The nominal stress in MPa under which the profiles were computed."


def run(
    case: common.CaseArgument,
    settings: common.Settings = None,
    quality: Quality = None,
    tolerance: Annotated[float | None, Option(help="Refine until K changes by less than this: 0.005.")] = None,
    notch: Annotated[bool, Option("--notch", help="Add the effective notch stress to a cracked run.")] = False,
    as_json: common.AsJson = False,
    out: common.Out = None,
    no_figures: common.NoFigures = False,
    language: common.Language = "en",
    encoding: common.Encoding = None,
) -> None:
    """Stress, Fg and K of a gusset joint or a plate."""
    from weldk.study import _run
    from weldk.study._case import Case

    values = common.overrides(settings, mesh__quality=quality, mesh__tolerance=tolerance)
    read, notes = common.read_case(case, Case, values, common.reading(None, None, None, None, encoding))
    common.perform(
        lambda progress: _run.run(read, notch=notch or None, progress=progress),
        notes,
        as_json,
        out,
        no_figures,
        language,
    )


def _profiles(paths: list[Path | None], nominal: float | None, options: "ReadOptions", notes: list[str]) -> "Profiles":
    from weldk.files._tables import read_profile
    from weldk.kextract._fg import Profiles

    if nominal is None:
        raise InputError("a stress profile needs --nominal, the nominal stress that it was computed under")
    read = [read_profile(path, nominal, options) if path else (None, []) for path in paths]
    notes += [note for _, own in read for note in own]
    return Profiles(*(profile for profile, _ in read))


def life(
    case: common.CaseArgument,
    settings: common.Settings = None,
    quality: Quality = None,
    histogram: Annotated[Path | None, Option(metavar="FILE", help="Stress ranges and their counts.")] = None,
    history: Annotated[Path | None, Option(metavar="FILE", help="A stress history, counted by rainflow.")] = None,
    days: Annotated[float | None, Option(help="How many days the histogram or history stands for.")] = None,
    fg_table: Annotated[Path | None, Option(metavar="FILE", help="Take Fg from a saved table.")] = None,
    profile: Annotated[Path | None, Option(metavar="FILE", help="Your stress profile down the thickness.")] = None,
    surface: Surface = None,
    averaged: Averaged = None,
    nominal: Annotated[float | None, Option(help=_NOMINAL_HELP)] = None,
    as_json: common.AsJson = False,
    out: common.Out = None,
    no_figures: common.NoFigures = False,
    language: common.Language = "en",
    columns: common.Columns = None,
    units: common.Units = None,
    table: common.WhichTable = None,
    decimal: common.Decimal = None,
    encoding: common.Encoding = None,
) -> None:
    """Grow a crack: its life, and the strength at 2e6 cycles."""
    from weldk.files._keyed_tables import read_fg_table
    from weldk.study import _life
    from weldk.study._case import Case

    options = common.reading(columns, units, table, decimal, encoding)
    service = {
        "service__histogram": histogram and histogram.absolute(),
        "service__history": history and history.absolute(),
    }
    values = common.overrides(settings, mesh__quality=quality, service__days=days, **service)
    read, notes = common.read_case(case, Case, values, options)
    paths = [profile, surface, averaged]
    if fg_table and any(paths):
        raise InputError("give either --fg-table or your own profiles")
    own = _profiles(paths, nominal, options, notes) if any(paths) else None
    fg = read_fg_table(fg_table, options) if fg_table else own
    common.perform(
        lambda progress: _life.life(read, fg=fg, strength=True, progress=progress),
        notes,
        as_json,
        out,
        no_figures,
        language,
    )


def fg(
    file: Annotated[Path, Argument(metavar="FILE", help="Stress against depth below the toe.")],
    nominal: Annotated[float, Option(help=_NOMINAL_HELP)],
    depth: Annotated[list[float] | None, Option(help="A crack depth in mm. It can be repeated.")] = None,
    case: Annotated[str | None, Option("--case", metavar="CASE", help="Also give the JSSC K of this case.")] = None,
    settings: common.Settings = None,
    surface: Surface = None,
    averaged: Averaged = None,
    as_json: common.AsJson = False,
    out: common.Out = None,
    no_figures: common.NoFigures = False,
    language: common.Language = "en",
    columns: common.Columns = None,
    units: common.Units = None,
    table: common.WhichTable = None,
    decimal: common.Decimal = None,
    encoding: common.Encoding = None,
) -> None:
    """Fg from a stress profile that you computed elsewhere."""
    from weldk.kextract._fg import standard_sizes
    from weldk.study._case import Case
    from weldk.study._profile_k import ProfileFg, k_jssc

    if case is None and (settings or surface or averaged):
        raise InputError("--set, --surface and --averaged serve the JSSC K, which needs --case")
    options, notes, k = common.reading(columns, units, table, decimal, encoding), list[str](), None
    profiles = _profiles([file, surface, averaged], nominal, options, notes)
    assert profiles.depth is not None
    if case is not None:
        read, case_notes = common.read_case(case, Case, common.overrides(settings), options)
        k, notes = k_jssc(read, profiles), notes + case_notes
    depths = depth or [
        min(size, profiles.depth.distance[-1])
        for size in standard_sizes(profiles.depth.distance[-1])[::-2][::-1].tolist()
    ]
    result = ProfileFg(profiles, depths, [profiles.depth.fg(size) for size in depths], k, ())
    common.perform(lambda _: result, notes, as_json, out, no_figures, language)


def sn(
    file: Annotated[Path, Argument(metavar="FILE", help="Stress ranges and lives; groups and run-outs if any.")],
    dependent: Annotated[str, Option(metavar="stress|cycles", help="The regression's dependent variable.")] = "stress",
    as_json: common.AsJson = False,
    out: common.Out = None,
    no_figures: common.NoFigures = False,
    language: common.Language = "en",
    columns: common.Columns = None,
    units: common.Units = None,
    table: common.WhichTable = None,
    decimal: common.Decimal = None,
    encoding: common.Encoding = None,
) -> None:
    """Fit S-N lines to fatigue tests."""
    from weldk.fatigue._sn import fit_sn
    from weldk.files._tables import read_sn_tests

    tests, notes = read_sn_tests(file, common.reading(columns, units, table, decimal, encoding))
    common.perform(lambda _: fit_sn(**tests, dependent=dependent), notes, as_json, out, no_figures, language)
