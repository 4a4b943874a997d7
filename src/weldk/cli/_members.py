"""The commands for tubular joints and for members at very low cycles."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from weldk._errors import InputError
from weldk.cli import _common as common


def tubular(
    case: Annotated[str, Argument(metavar="CASE", help="A case file with a tubular section.")],
    fem: Annotated[bool, Option("--fem", help="Add the solid FE model.")] = False,
    settings: common.Settings = None,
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
    """Hot-spot stress and life of a tubular joint."""
    from weldk.tubular._run import TubularCase, run_tubular

    options = common.reading(columns, units, table, decimal, encoding)
    read, notes = common.read_case(case, TubularCase, common.overrides(settings), options)
    common.perform(
        lambda progress: run_tubular(read, fem=fem, progress=progress), notes, as_json, out, no_figures, language
    )


def lowcycle(
    case: Annotated[
        str | None, Argument(metavar="[CASE]", help="A case file with member and history sections.")
    ] = None,
    fem: Annotated[bool, Option("--fem", help="Add the beam FE model, pushed to the first peak.")] = False,
    record: Annotated[Path | None, Option(metavar="FILE", help="Measured load and strain, in place of CASE.")] = None,
    member: Annotated[str | None, Option(metavar="flat-bar|angle|h-section", help="The member of the record.")] = None,
    settings: common.Settings = None,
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
    """Cumulative plastic strain of a member that buckles in each cycle."""
    from weldk.files._roles import LOAD, STRAIN
    from weldk.files._tables import read_record
    from weldk.lowcycle._cumulative import cumulative_strain
    from weldk.lowcycle._run import LowCycleCase, run_lowcycle

    options = common.reading(columns, units, table, decimal, encoding)
    if record is not None and not (case or fem or settings):
        (load, strain), _, notes = read_record(record, [LOAD, STRAIN], options)
        common.perform(lambda _: cumulative_strain(load, strain, member), notes, as_json, out, no_figures, language)
    elif case is not None and not (record or member):
        read, notes = common.read_case(case, LowCycleCase, common.overrides(settings), options)
        common.perform(lambda _: run_lowcycle(read, fem=fem), notes, as_json, out, no_figures, language)
    else:
        raise InputError("give either CASE (with --fem and --set), or --record FILE (with --member)")
