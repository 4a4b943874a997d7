"""The commands that run many cases."""

from typing import Annotated

from typer import Argument, Exit, Option

from weldk._errors import InputError
from weldk.cli import _common as common


def sweep(
    study: Annotated[str, Argument(metavar="STUDY", help="A case file with a sweep section.")],
    out: common.Out = None,
    settings: common.Settings = None,
    dry_run: Annotated[bool, Option("--dry-run", help="Only count the cases and estimate the time.")] = False,
    scheduler: common.Scheduler = None,
    workers: common.Workers = None,
    store: common.StoreFolder = None,
    as_json: common.AsJson = False,
    no_figures: common.NoFigures = False,
    language: common.Language = "en",
    table: common.WhichTable = None,
    decimal: common.Decimal = None,
    encoding: common.Encoding = None,
) -> None:
    """Run a parametric study. Run it again to resume or extend it."""
    from weldk.files._case_file import read_source
    from weldk.files._study_file import build_study
    from weldk.study import _sweep

    options = common.reading(None, None, table, decimal, encoding)
    source = read_source(study, common.overrides(settings), options)
    if source.sweep is None:
        raise InputError(f"{study} has no [sweep] section")
    if out is None and not dry_run:
        raise InputError("a sweep needs --out DIR for its results")
    read, notes = build_study(source, options)
    folder = store or (out and out / "store")
    result = common.perform(
        lambda progress: _sweep.sweep(
            read, store=folder, scheduler=scheduler, workers=workers, dry_run=dry_run, progress=progress
        ),
        notes,
        as_json,
        None if dry_run else out,
        no_figures,
        language,
    )
    if isinstance(result, _sweep.Sweep) and not result.computed + result.reused:
        raise Exit(1)


def table(
    family: Annotated[list[str], Argument(metavar="CASE...", help="Presets, case files or study files.")],
    out: common.Out = None,
    settings: common.Settings = None,
    aspect: Annotated[
        list[float] | None, Option(help="Add Fg and Mk from the 3D K at this a/b. It can be repeated.")
    ] = None,
    scheduler: common.Scheduler = None,
    workers: common.Workers = None,
    store: common.StoreFolder = None,
    as_json: common.AsJson = False,
    no_figures: common.NoFigures = False,
    language: common.Language = "en",
    which: common.WhichTable = None,
    decimal: common.Decimal = None,
    encoding: common.Encoding = None,
) -> None:
    """Make Fg tables for a family of joints."""
    from weldk.files._case_file import read_source
    from weldk.files._study_file import build_study
    from weldk.study._table import fg_table

    options = common.reading(None, None, which, decimal, encoding)
    read = [build_study(read_source(name, common.overrides(settings), options), options) for name in family]
    studies, folder = [study for study, _ in read], store or (out and out / "store")
    common.perform(
        lambda progress: fg_table(
            studies, aspects=aspect or (), store=folder, scheduler=scheduler, workers=workers, progress=progress
        ),
        [note for _, notes in read for note in notes],
        as_json,
        out,
        no_figures,
        language,
    )


def validate(
    out: common.Out = None,
    quick: Annotated[bool, Option("--quick", help="Run the subset that CI runs.")] = False,
    slow: Annotated[bool, Option("--slow", help="Add the slow groups, which take about an hour.")] = False,
    group: Annotated[list[str] | None, Option(metavar="NAME", help="Run only this group. It can be repeated.")] = None,
    as_json: common.AsJson = False,
    no_figures: common.NoFigures = False,
    language: common.Language = "en",
) -> None:
    """Recompute the published comparisons. The exit status is 1 if a check fails."""
    from weldk.validation import _result, _validate

    result = common.perform(
        lambda progress: _validate.validate(group or (), quick=quick, slow=slow, progress=progress),
        [],
        as_json,
        out,
        no_figures,
        language,
    )
    if isinstance(result, _result.Validation) and not result.passed:
        raise Exit(1)
