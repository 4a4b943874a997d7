"""What the page can ask for. The page keeps the case, and sends it with each question."""

from typing import Any

import numpy as np
from flask import Blueprint, Response, request, send_from_directory
from pydantic import BaseModel

import weldk
from weldk.app import form
from weldk.app.jobs import Jobs
from weldk.app.showing import panel_document, table_document, texts
from weldk.app.uploads import Uploads
from weldk.app.words import WORDS
from weldk.app.work import TASKS, Order
from weldk.case.case import Case, joint_of
from weldk.case.parse import converted
from weldk.core.errors import InputError, reason_of, require_choice, require_range
from weldk.core.messages import LANGUAGES, say, translate
from weldk.core.types import Document
from weldk.display.outcome import Table, readings_table, rounded, shown
from weldk.growth.result import STOPS
from weldk.io.tables.columns import Intake

_MOST_POINTS = 50


class Span(BaseModel):
    key: str
    low: str
    high: str
    points: str


class Question(BaseModel):
    """`origin` names what was read of the service, and `upload` the files of a record that is being read."""

    values: dict[str, str] = {}
    origin: str | None = None
    sweep: dict[str, Any] | None = None
    upload: str = ""
    kind: str = ""
    options: dict[str, str] = {}
    spans: list[Span] = []
    output: str = ""


def language() -> str:
    return asked if (asked := request.args.get("lang", "")) in LANGUAGES else "en"


def _question() -> Question:
    return Question.model_validate(request.get_json())


def _grid(span: Span) -> list[float]:
    low, high = (converted(span.key, text, float) for text in (span.low, span.high))
    for value in (low, high):
        require_range(span.key, value, -1e9, 1e9, "")
    require_range(say("points"), points := converted(say("points"), span.points, int), 2, _MOST_POINTS, "")
    return [float(f"{value:.5g}") for value in np.linspace(low, high, points)]


def _what_was_read(intake: Intake) -> Document:
    tables: list[Table] = [readings_table(intake.readings)] if intake.readings else []
    return {
        "tables": [table_document(table, language()) for table in tables],
        "warnings": texts(intake.notes, language()),
    }


def routes(uploads: Uploads, jobs: Jobs) -> Blueprint:
    api = Blueprint("api", __name__, url_prefix="/api")

    def asked_case() -> Case:
        question = _question()
        return form.case_of(question.values, uploads.origin(question.origin))

    @api.get("/form")
    def the_form() -> Document:
        words = {name: translate(text, language()) for name, text in WORDS.items()}
        return {"fields": form.fields_in(language()), "presets": form.preset_texts(), "words": words}

    @api.post("/live")
    def live() -> Document:
        case = asked_case()
        answer: Document = {"sketch": [panel_document(panel, language()) for panel in joint_of(case).sketch()]}
        try:
            found = weldk.run(case, instant=True)
        except InputError as error:  # the FE model may take it all the same
            return answer | {"refusal": translate(reason_of(error), language())}
        if crack := found.crack:
            pairs = zip(vars(crack.k_instant).values(), vars(crack.k_instant_error).values(), strict=True)
            answer["k"] = [{"value": shown(k), "error": f"{error:.2g}"} for k, error in pairs]
        return answer | {"warnings": texts(found.warnings, language())}

    @api.post("/live-life")
    def live_life() -> Document:
        life = weldk.life(form.for_instant_life(asked_case()))
        spans = {
            name: None if span is None else shown(rounded(span))
            for name, span in (("cycles", life.cycles), ("years", life.years))
        }
        ending = say("From a = {depth} mm to {end}", depth=shown(life.history[0].depth_mm), end=STOPS[life.stopped_by])
        return spans | {"ending": translate(ending, language()), "warnings": texts(life.warnings, language())}

    @api.post("/uploads")
    def upload() -> Document:
        return {"upload": (name := uploads.add(request.files.getlist("files"))), "names": uploads[name].names}

    @api.post("/open")
    def open_case() -> Document:
        sent = uploads[_question().upload]
        intake = Intake()
        source = sent.case(intake)
        origin = uploads.remember(source.mapping)
        values = form.texts_of(source.mapping)
        return {"values": values, "origin": origin, "sweep": source.sweep, "read": _what_was_read(intake)}

    @api.post("/save")
    def save_case() -> Response:
        question = _question()
        return Response(
            form.case_file(question.values, uploads.origin(question.origin), question.sweep), mimetype="text/plain"
        )

    @api.post("/kind")
    def kind() -> Document:
        return {"kind": uploads[_question().upload].likely_kind()}

    @api.post("/headings")
    def headings() -> Document:
        question = _question()
        return {"headings": uploads[question.upload].headings(question.kind)}

    @api.post("/record")
    def record() -> Document:
        question = _question()
        intake = Intake()
        sent = uploads[question.upload]
        given = form.mapping_of(question.values)
        mapping = sent.record(question.kind, question.options, given, intake)
        return {"origin": uploads.remember(mapping), "values": form.texts_of(mapping), "read": _what_was_read(intake)}

    @api.post("/tasks/<task>")
    def start(task: str) -> Document:
        require_choice("task", task, TASKS)
        question = _question()
        subject = asked_case()
        if task != "sweep":
            return {"job": jobs.start(Order(task, subject, language()))}
        require_choice("output", question.output, ("instant", "k", "life"))
        if len(grid := {span.key: _grid(span) for span in question.spans}) < len(question.spans):
            raise InputError("{key} is varied in two ways; keep one", key=question.spans[0].key)
        mapping = form.mapping_of(question.values, uploads.origin(question.origin))
        return {"job": jobs.start(Order(task, weldk.Study(mapping, grid=grid, outputs=[question.output]), language()))}

    @api.get("/jobs/<name>")
    def state(name: str) -> Document:
        return jobs.state(name)

    @api.post("/jobs/<name>/language")
    def in_language(name: str) -> Document:
        return {"job": jobs.in_language(name, language())}

    @api.post("/jobs/<name>/cancel")
    def cancel(name: str) -> Document:
        jobs.end(name)
        return {}

    @api.get("/jobs/<name>/saved/<path:file>")
    def saved(name: str, file: str) -> Response:
        return send_from_directory(jobs.saved(name), file, as_attachment=not file.endswith(".png"))

    return api
