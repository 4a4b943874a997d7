"""Write a result to a folder, which then holds that one run or, if a file cannot be replaced, is left as it was."""

import json
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from weldk.analysis.result import Result
from weldk.assessment.result import Assessment
from weldk.core.atomic import files_in, publish, replacing, staging, write_text
from weldk.core.errors import require_choice
from weldk.core.messages import LANGUAGES, caution
from weldk.display.outcome import AnyOutcome, Outcome, amended, exports_of, finite
from weldk.growth.result import Life
from weldk.io.export import json_text, write_csv, write_workbook
from weldk.io.fields import write_growth_series, write_inp, write_vtu
from weldk.tubular.run import TubularResult

if TYPE_CHECKING:
    from weldk.display.figures import Picture

_MANIFEST = ".weldk.json"  # which files of the folder are weldk's, by the kind of result that wrote them
# What the first release, which kept no manifest, can have left behind.
_UNLISTED = ("front.csv", "cracked.vtu", "model.inp", "k_front.png", "extrapolation.png", "crack_3d.png", "report.html")
_MOST_WORKBOOK_ROWS = 300_000  # more would pass the reader's limit on a workbook's size


def save(outcome: AnyOutcome, folder: str | Path, *, figures: bool = True, lang: str = "en") -> AnyOutcome:
    """Write result.json, the tables, any fields and model, the figures and report.html ("en" or "ja").

    They replace all that an earlier result of the same kind wrote there, or nothing at all. Returns the result, with
    a further warning if a picture could not be drawn.
    """
    require_choice("lang", lang, LANGUAGES)
    folder = Path(folder)
    kind = type(outcome).__name__
    finite(outcome)
    with staging(folder) as staged:
        saved = amended(outcome, _write_tables(outcome, staged))
        _write_models(outcome, staged)
        pictures, warnings = _pictures(saved, lang) if figures else ([], [])
        for picture in pictures:
            with replacing(staged / f"{picture.name}.png") as scratch:
                scratch.write_bytes(picture.png)
        new = [*files_in(staged), "result.json", *(["report.html"] if figures else [])]
        earlier = {other: [name for name in names if name not in new] for other, names in _manifest(folder).items()}
        outdated = earlier.pop(kind, [])
        if left := [name for names in earlier.values() for name in names]:
            warnings.append(
                caution(
                    "other-files",
                    "These files in the folder are from another run: {names}.",
                    names=", ".join(left[:20]),
                )
            )
        saved = amended(saved, warnings)
        if figures:
            from weldk.report.html import report_html

            write_text(staged / "report.html", report_html(saved, pictures, lang))
        write_text(staged / "result.json", json_text(saved.to_dict()))
        write_text(staged / _MANIFEST, json.dumps({"format": 1, "files": earlier | {kind: new}}))
        publish(staged, folder, outdated)
    return saved


def _manifest(folder: Path) -> dict[str, list[str]]:
    """Only names of files that are within the folder are believed."""
    present = {
        path.relative_to(folder).as_posix()
        for pattern in ("*", "plots/*", "growth/*")
        for path in folder.glob(pattern)
        if path.is_file()
    }
    try:
        listed = json.loads((folder / _MANIFEST).read_bytes())["files"]
        return {kind: [name for name in names if name in present] for kind, names in listed.items()}
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return {"unlisted": [name for name in _UNLISTED if name in present and "result.json" in present]}


def _write_tables(outcome: Outcome, folder: Path) -> list[str]:
    tables = exports_of(outcome)
    for name, table in tables.items():
        write_csv(folder / f"{name}.csv", table)
    if "fg_table" in tables and len(tables["fg_table"].rows) > _MOST_WORKBOOK_ROWS:
        return [caution("no-workbook", "The table is too long for a workbook; fg_table.csv has all of it.")]
    if "fg_table" in tables:
        write_workbook(folder / "fg_table.xlsx", tables)
    return []


def _write_models(outcome: Outcome, folder: Path) -> None:
    if isinstance(outcome, TubularResult) and outcome.field:
        write_vtu(folder / "joint.vtu", outcome.field)
    life = outcome.life if isinstance(outcome, Assessment) else outcome
    if isinstance(life, Life) and life.fronts:
        write_growth_series(
            folder, [front.cycles for front in life.fronts], np.array([front.points for front in life.fronts])
        )
    if not isinstance(outcome, Result):
        return
    from weldk.solve.static import nodal_forces, supports  # late, as the solver is

    write_vtu(folder / "uncracked.vtu", outcome.field)
    if outcome.cracked_field is not None:
        write_vtu(folder / "cracked.vtu", outcome.cracked_field)
        case = outcome.case
        mesh = outcome.cracked_field.mesh
        write_inp(folder / "model.inp", case.name, mesh, supports(mesh), nodal_forces(mesh), case.material)


def _pictures(outcome: Outcome, language: str) -> tuple[list["Picture"], list[str]]:
    # Late, since Matplotlib takes longer to load than a JSSC life does to compute.
    from weldk.display.figures import draw
    from weldk.report.charts import charts_of
    from weldk.report.free_growth import surface_picture
    from weldk.report.sketch import sketch_of
    from weldk.report.views import views_of

    pictures = list["Picture"]()
    warnings = list[str]()

    @contextmanager
    def attempt(name: str) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # no picture may cost the numbers
            warnings.append(
                caution("no-figure", "The figure {name} could not be drawn: {reason}", name=name, reason=error)
            )

    with ThreadPoolExecutor(1) as pool:  # VTK has a process of its own, and works while the charts are drawn
        views = pool.submit(views_of, outcome, language)
        with attempt("sketch"):
            pictures += sketch_of(outcome, language)
        with attempt("crack_surface"):
            pictures += surface_picture(outcome, language)
        charts = []
        for chart in charts_of(outcome):
            with attempt(chart.name):
                charts.append(draw(chart, language))
        with attempt("3D"):
            pictures += views.result()
    return pictures + charts, warnings
