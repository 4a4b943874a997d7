"""The commands that run many cases."""

from dataclasses import replace
from typing import Annotated

from typer import Argument, Exit, Option

from weldk.cli import common
from weldk.cli.terminal import perform
from weldk.core.errors import InputError


@common.with_shared_options(*common.RECORDS, *common.PROFILES)
def sweep(
    shared: common.Shared,
    study: Annotated[str, Argument(metavar="STUDY", help="A case file with a sweep section.")],
    settings: common.Settings = None,
    dry_run: Annotated[bool, Option("--dry-run", help="Only count the cases and estimate the time.")] = False,
    scheduler: common.Scheduler = None,
    workers: common.Workers = None,
    store: common.StoreFolder = None,
    wait: common.Wait = 30,
    days: common.Days = None,
    scale: common.Scale = None,
) -> None:
    """Run a parametric study. Run it again to resume or extend it."""
    from weldk.io.case_file import read_case_file
    from weldk.io.study_file import build_study
    from weldk.study import sweep as sweeps

    source = read_case_file(study, common.overrides(settings, service__days=days, service__scale=scale), shared.intake)
    if source.sweep is None:
        raise InputError("{study} has no [sweep] section", study=study)
    if shared.out is None and not dry_run:
        raise InputError("a sweep needs --out DIR for its results")
    read = build_study(source, shared.intake)
    folder = store or (shared.out and shared.out / "store")
    result = perform(
        replace(shared, out=None) if dry_run else shared,
        lambda progress: sweeps.sweep(
            read, store=folder, scheduler=scheduler, workers=workers, wait=wait, dry_run=dry_run, progress=progress
        ),
    )
    if isinstance(result, sweeps.Sweep) and not result.computed + result.reused:
        raise Exit(1)


@common.with_shared_options(*common.RECORDS, *common.PROFILES)
def table(
    shared: common.Shared,
    family: Annotated[list[str], Argument(metavar="CASE...", help="Presets, case files or study files.")],
    settings: common.Settings = None,
    aspect: Annotated[
        list[float] | None, Option(help="Add Fg and Mk from the 3D K at this a/b. It can be repeated.")
    ] = None,
    instant: Annotated[bool, Option("--instant", help="Take those from the instant K, and solve no crack.")] = False,
    scheduler: common.Scheduler = None,
    workers: common.Workers = None,
    store: common.StoreFolder = None,
    wait: common.Wait = 30,
    days: common.Days = None,
    scale: common.Scale = None,
) -> None:
    """Make Fg tables for a family of joints."""
    from weldk.io.case_file import read_case_file
    from weldk.io.study_file import build_study
    from weldk.study.fg_table import fg_table

    values = common.overrides(settings, service__days=days, service__scale=scale)
    sources = [read_case_file(name, values, shared.intake) for name in family]
    studies = [build_study(source, shared.intake) for source in sources]
    folder = store or (shared.out and shared.out / "store")
    perform(
        shared,
        lambda progress: fg_table(
            studies,
            aspects=aspect or (),
            instant=instant,
            store=folder,
            scheduler=scheduler,
            workers=workers,
            wait=wait,
            progress=progress,
        ),
    )


@common.with_shared_options()
def validate(
    shared: common.Shared,
    quick: Annotated[bool, Option("--quick", help="Run the subset that CI runs.")] = False,
    slow: Annotated[bool, Option("--slow", help="Add the slow groups, which take about three hours.")] = False,
    group: Annotated[list[str] | None, Option(metavar="NAME", help="Run only this group. It can be repeated.")] = None,
) -> None:
    """Recompute the published comparisons. The exit status is 1 if a check fails that is not a known miss."""
    from weldk.validation import result as results
    from weldk.validation import validate as validation

    result = perform(
        shared, lambda progress: validation.validate(group or (), quick=quick, slow=slow, progress=progress)
    )
    if isinstance(result, results.Validation) and result.failed:
        raise Exit(1)
