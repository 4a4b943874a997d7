"""Write a result to a folder: the numbers first, so that no picture can cost them."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from weldk._atomic import replacing, require_writable, write_text
from weldk._display import AnyOutcome, Outcome, amended
from weldk._errors import require_choice
from weldk.files._export import json_text, write_csv, write_workbook
from weldk.report._language import LANGUAGES

if TYPE_CHECKING:
    from weldk.report._figures import Picture
    from weldk.study._result import Result

_CRACK_FILES = ("front.csv", "cracked.vtu", "model.inp", "k_front.png", "extrapolation.png", "crack_3d.png")


def save(outcome: AnyOutcome, folder: str | Path, *, figures: bool = True, lang: str = "en") -> AnyOutcome:
    """Write result.json, the tables, any fields and model, the figures and report.html ("en" or "ja").

    Returns the result, with a further warning if a picture could not be drawn.
    """
    require_choice("lang", lang, LANGUAGES)
    folder, kind, tables = Path(folder), type(outcome).__name__, outcome._exports()
    require_writable(folder)
    write_text(folder / "result.json", json_text(outcome.to_dict()))
    for name, table in tables.items():
        write_csv(folder / f"{name}.csv", table)
    if kind == "FgTable":
        write_workbook(folder / "fg_table.xlsx", tables)
    saved = amended(outcome, _write_models(outcome, folder))
    if figures:
        from weldk.report._html import report_html

        pictures, warnings = _pictures(saved, lang)
        saved = amended(saved, warnings)
        for picture in pictures:
            with replacing(folder / f"{picture.name}.png") as scratch:
                scratch.write_bytes(picture.png)
        write_text(folder / "report.html", report_html(saved, pictures, lang))
    if saved is not outcome:
        write_text(folder / "result.json", json_text(saved.to_dict()))
    return saved


def _write_models(outcome: Any, folder: Path) -> list[str]:
    for name, attribute in (("uncracked", "_uncracked"), ("cracked", "_cracked"), ("joint", "_field")):
        if (field := getattr(outcome, attribute, None)) is not None:
            from weldk.files._fields import write_vtu

            write_vtu(folder / f"{name}.vtu", field, outcome.case.material.modulus)
    if getattr(outcome, "_cracked", None) is not None:
        _write_input_deck(outcome, folder / "model.inp")
    elif hasattr(outcome, "_cracked") and (stale := [name for name in _CRACK_FILES if (folder / name).exists()]):
        return [f"These files in the folder are from an earlier run with a crack: {', '.join(stale)}."]
    return []


def _write_input_deck(result: "Result", path: Path) -> None:
    from weldk.files._fields import write_inp
    from weldk.solve._plate import end_load, plate_supports
    from weldk.study._run import uncracked_model

    assert result._cracked is not None
    case, mesh = result.case, result._cracked.mesh
    fixed = plate_supports(mesh, replace(uncracked_model(case), body=case._body).whole_thickness)
    forces = end_load(mesh, case.joint.plate_thickness, case.load.tension, case.load.bending)
    write_inp(path, case.name, mesh, fixed, forces, case.material.modulus)


def _pictures(outcome: Outcome, language: str) -> tuple[list["Picture"], list[str]]:
    from weldk.report._charts import charts_of
    from weldk.report._figures import draw
    from weldk.report._sketch import sketch
    from weldk.report._views import views_of

    pictures, warnings = views_of(outcome)
    case = getattr(outcome, "case", None) or getattr(outcome, "_base_case", None)
    if case is not None and hasattr(case, "joint"):
        pictures.insert(0, sketch(case._body, language))
    for chart in charts_of(outcome):
        try:
            pictures.append(draw(chart, language))
        except (ValueError, OverflowError, RuntimeError) as error:
            warnings.append(f"The figure {chart.name} could not be drawn: {error}")
    return pictures, warnings
