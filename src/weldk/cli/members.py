"""The commands for tubular joints and for members at very low cycles."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from weldk.cli import common
from weldk.cli.terminal import perform
from weldk.core.errors import InputError


@common.with_shared_options(*common.RECORDS)
def tubular(
    shared: common.Shared,
    case: Annotated[str, Argument(metavar="CASE", help="A case file with a tubular section.")],
    fem: Annotated[bool, Option("--fem", help="Add the solid FE model.")] = False,
    solver: common.Solver = None,
    settings: common.Settings = None,
    days: common.Days = None,
    scale: common.Scale = None,
) -> None:
    """Hot-spot stress and life of a tubular joint."""
    from weldk.tubular.run import TubularCase, run_tubular

    values = common.overrides(settings, mesh__solver=solver, service__days=days, service__scale=scale)
    read = common.read_case(case, TubularCase, values, shared.intake)
    perform(shared, lambda progress: run_tubular(read, fem=fem, progress=progress))


@common.with_shared_options(*common.TABLES, "dropouts")
def lowcycle(
    shared: common.Shared,
    case: Annotated[
        str | None, Argument(metavar="[CASE]", help="A case file with member and history sections.")
    ] = None,
    fem: Annotated[bool, Option("--fem", help="Add the beam FE model, pushed to the first peak.")] = False,
    record: Annotated[Path | None, Option(metavar="FILE", help="Measured load and strain, in place of CASE.")] = None,
    member: Annotated[str | None, Option(metavar="flat-bar|angle|h-section", help="The member of the record.")] = None,
    settings: common.Settings = None,
) -> None:
    """Cumulative plastic strain of a member that buckles in each cycle."""
    from weldk.io.readers.record import read_member_record
    from weldk.io.tables.roles import LOAD, STRAIN
    from weldk.lowcycle.cumulative import cumulative_strain
    from weldk.lowcycle.run import LowCycleCase, run_lowcycle

    if record is not None and not (case or fem or settings):
        load, strain = read_member_record(shared.intake, record, [LOAD, STRAIN])
        perform(shared, lambda _: cumulative_strain(load, strain, member))
    elif case is not None and not (record or member):
        read = common.read_case(case, LowCycleCase, common.overrides(settings), shared.intake)
        perform(shared, lambda _: run_lowcycle(read, fem=fem))
    else:
        raise InputError("give either CASE (with --fem and --set), or --record FILE (with --member)")
