"""One job of the app, in a process of its own, so that the page stays usable and Cancel can end it.

Its folder holds the order. It writes its progress there, the saved result, and at last what the page shows.
"""

import json
import os
import pickle
import sys
import zipfile
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import weldk
from weldk.app.form import key_in
from weldk.app.showing import scene_document, table_document, texts
from weldk.core.atomic import write_text
from weldk.core.errors import AnalysisError, InputError, reason_of
from weldk.core.messages import say, translate
from weldk.core.types import Document, Progress
from weldk.display.outcome import Outcome, assumed_notes, tables_of, unused_notes

ORDER = "order.pickle"
OUTCOME = "outcome.pickle"
PROGRESS = "progress.txt"
SHOWN = "shown.json"
SAVED = "saved"
TASKS = ("run", "life", "assess", "sweep")
_MOST_ROWS = 200


@dataclass(frozen=True)
class Order:
    """If its folder has an outcome already, that is only drawn again in this language."""

    task: str
    subject: Any
    language: str


def _outcome(order: Order, progress: Progress) -> Outcome:
    options = {"strength": True} if order.task == "life" else {}
    return getattr(weldk, order.task)(order.subject, progress=progress, **options)  # type: ignore[no-any-return]


def _pictures(outcome: Outcome, folder: Path) -> list[str]:
    from weldk.report.charts import charts_of

    names = ["crack_surface", *(chart.name for chart in charts_of(outcome) if chart.in_report)]
    names.sort(key=lambda name: name != "k_front")
    return [f"{name}.png" for name in names if (folder / f"{name}.png").exists()]


def _shown(outcome: Outcome, folder: Path, language: str) -> Document:
    from weldk.assessment.plain_words import findings_in_words, verdict_class, verdict_in_words
    from weldk.assessment.result import Assessment
    from weldk.report.views import scenes_of
    from weldk.study.sweep import Sweep, first_rows

    tables = [first_rows(outcome, _MOST_ROWS)] if isinstance(outcome, Sweep) else tables_of(outcome)
    shown: Document = {
        "tables": [table_document(table, language) for table in tables],
        "warnings": texts([*unused_notes(outcome), *outcome.warnings], language),
        "assumed": texts(assumed_notes(outcome), language),
        "pictures": _pictures(outcome, folder),
        "scenes": [scene_document(scene, language) for scene in scenes_of(outcome)],
    }
    if isinstance(outcome, Assessment):
        words = texts([verdict_in_words(outcome), *findings_in_words(outcome)], language)
        shown["verdict"] = {"kind": verdict_class(outcome), "words": words}
    return shown


def _work(folder: Path, order: Order) -> Document:
    def progress(message: str) -> None:
        with suppress(InputError):  # on Windows the server may have it open
            write_text(folder / PROGRESS, translate(message, order.language))

    if (folder / OUTCOME).exists():
        outcome = pickle.loads((folder / OUTCOME).read_bytes())
    else:
        outcome = _outcome(order, progress)
        (folder / OUTCOME).write_bytes(pickle.dumps(outcome))
    progress(say("Drawing the figures"))
    outcome = weldk.save(outcome, saved := folder / SAVED, lang=order.language)
    with zipfile.ZipFile(saved / "tables.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for path in (*saved.glob("*.csv"), saved / "result.json"):
            archive.write(path, path.name)
    return _shown(outcome, saved, order.language)


def main() -> None:
    if hasattr(os, "nice"):
        os.nice(5)  # typing comes first
    folder = Path(sys.argv[1])
    order = pickle.loads((folder / ORDER).read_bytes())
    try:
        shown = _work(folder, order)
    except (InputError, AnalysisError) as error:
        shown = {"error": translate(reason_of(error), order.language), "key": key_in(error)}
    write_text(folder / SHOWN, json.dumps(shown))


if __name__ == "__main__":
    main()
