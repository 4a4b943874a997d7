"""What a report holds, for each kind of result."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from weldk.analysis.instant import InstantResult
from weldk.analysis.result import Result
from weldk.assessment.plain_words import findings_in_words, verdict_class, verdict_in_words
from weldk.assessment.provenance import second_hand
from weldk.assessment.reservations import reservations_among
from weldk.assessment.result import Assessment
from weldk.assessment.tables import decision_table, detail_tables
from weldk.case.accounting import sections_in
from weldk.case.case import Case, joint_of
from weldk.core.messages import joined, say
from weldk.core.section import keys_of
from weldk.core.types import Document
from weldk.core.version import library_versions
from weldk.display.figures import Picture
from weldk.display.outcome import Outcome, Table, readings_tables, tables_of, unused_notes, used_keys
from weldk.growth.result import Life
from weldk.growth.sources.choice import source_of
from weldk.joints.cracked_joint import FAMILIES
from weldk.report.decision import DECISION_CHARTS
from weldk.report.subject import case_of
from weldk.study.cases import definition_of, unit_of
from weldk.study.fg_table import FgTable
from weldk.study.labels import in_words
from weldk.study.study import outputs_of, varied_keys
from weldk.study.sweep import Sweep, first_rows, setting_of
from weldk.validation.check import Findings
from weldk.validation.result import Validation, findings_of

TITLES = {
    "Result": say("Stress and stress intensity"),
    "Life": say("Fatigue life"),
    "InstantResult": say("Stress and stress intensity"),
    "Assessment": say("Assessment of a crack"),
    "Sweep": say("Parametric study"),
    "FgTable": say("Fg table"),
    "SnFit": say("S-N lines"),
    "ProfileFg": say("Stress-gradient factor"),
    "TubularResult": say("Tubular joint"),
    "LowCycleResult": say("Very low cycles"),
    "CumulativeStrain": say("Very low cycles"),
    "Validation": say("Validation report"),
}
_STEEL = say(
    "The steel is linear elastic, and contact is not modelled. Residual stress counts only for closure and fracture."
)
_CHECK_THE_CODE = say(
    "No standard was at hand. Check every constant, class and formula against the code that governs the job."
)
_OF_ASSESSMENTS = (
    say("The residual stress is the same across the width, and does not redistribute beyond the crack's faces."),
    say(
        "L_r is from the nominal stress, or your own if that is larger. Nothing but this crack is assessed, and no "
        "redundancy of the bridge."
    ),
    say("The probability counts the scatter that is listed, and no error of the model or of the inputs' choice."),
)
_OF_CRACKS = (
    say(
        "Reconstructed: the factors of the JSSC K. The JSSC classes other than G are not checked against the guideline."
    ),
    say("The interaction integral's surface value is read 5° inside. The toe factor is read 0.0125 mm deep."),
    say("Our rule: a crack goes through at a = t/2 if two-sided, and at a = 0.9 t if one-sided."),
)
_OF_GIRDERS = say(
    "The girder is bent by beam theory. No cross-beam loads the gusset, and the web neither buckles nor breathes."
)
_MOST_ROWS = 200


@dataclass(frozen=True)
class Section:
    title: str
    tables: Sequence[Table] = ()
    notes: Sequence[str] = ()
    pictures: Sequence[Picture] = ()
    is_warning: bool = False
    paragraphs: Sequence[str] = ()
    verdict: str | None = None  # the class of a section that is a page of its own
    reservations: Sequence[str] = ()


def _listed(item: float | Sequence[float]) -> str:
    return f"({', '.join(map(_listed, item))})" if isinstance(item, Sequence) else f"{item:g}"


def _with_symbol(key: str) -> str:
    definition = definition_of(key)
    return joined((definition.label, definition.symbol), " ") if definition and definition.symbol else in_words(key)


def _inputs(case: Document, left_out: Sequence[str]) -> Table:
    rows = []
    for section, values in case.items():
        for name, value in values.items() if isinstance(values, dict) and section not in left_out else ():
            key = f"{section}.{name}"
            if isinstance(value, list | tuple):
                value = ", ".join(map(_listed, value[:12])) + (f" … ({len(value)})" if len(value) > 12 else "")
            if value is not None and key not in left_out:
                # Inputs keep all their digits.
                text = f"{value:.10g}" if isinstance(value, float) else value
                rows.append((say("{label} ({key})", label=_with_symbol(key), key=key), text, unit_of(key) or "–"))
    return Table.of_quantities("", rows)


def _findings(findings: Findings, pictures: Sequence[Picture]) -> Section:
    reasons = list(dict.fromkeys(check.tolerance.reason for check in findings.checks if check.tolerance))
    rows = [
        (
            check.name,
            float(check.ours),
            check.reference,
            check.ratio and round(float(check.ratio), 3),
            check.tolerance and f"{check.tolerance} [{reasons.index(check.tolerance.reason) + 1}]",
            check.source,
            check.verdict,
        )
        for check in findings.checks
    ]
    table = Table(
        "",
        (say("Check"), say("Ours"), say("Reference"), say("Ratio"), say("Tolerance"), say("Source"), say("Verdict")),
        rows,
    )
    notes = [*(joined((f"[{number}]", reason), " ") for number, reason in enumerate(reasons, start=1)), *findings.notes]
    names = {chart.name for chart in findings.charts}
    return Section(findings.title, [table], notes, [picture for picture in pictures if picture.name in names])


def _decision(found: Assessment, pictures: Sequence[Picture]) -> list[Section]:
    """The owner's page, and then what it rests on."""
    notes = [say("This page rests on the inputs and assumptions that follow, which an engineer must check.")]
    if found.warnings:
        notes.append(say("Warnings that bear on it: {count}. They follow.", count=len(found.warnings)))
    return [
        Section(
            verdict_in_words(found),
            [replace(decision_table(found), title="", header=())],
            [joined(notes, " ")],
            [picture for picture in pictures if picture.name in DECISION_CHARTS],
            paragraphs=findings_in_words(found),
            verdict=verdict_class(found),
            reservations=reservations_among(found.warnings),
        ),
        Section(say("Warnings") if found.warnings else say("No warnings"), notes=found.warnings, is_warning=True),
        Section(
            say("Inputs"),
            [*readings_tables(found), _inputs(found.case.to_dict(), _left_out(found))],
            paragraphs=unused_notes(found),
            pictures=[picture for picture in pictures if picture.name == "sketch"],
        ),
        *_assumed(found),
        Section(say("Second-hand constants"), [second_hand(found.case)], paragraphs=[_CHECK_THE_CODE]),
        Section(say("Results"), detail_tables(found)),
        Section(say("Figures"), pictures=[one for one in pictures if one.name not in (*DECISION_CHARTS, "sketch")]),
    ]


def _usual(outcome: Outcome, pictures: Sequence[Picture]) -> list[Section]:
    case = case_of(outcome)
    sections = []
    others = [picture for picture in pictures if picture.in_report and picture.name != "sketch"]
    if sketches := [picture for picture in pictures if picture.name == "sketch"]:
        title = say("The first case") if isinstance(outcome, Sweep) else say("Joint, weld and crack")
        sections.append(Section(title, pictures=sketches))
    title = say("Warnings") if outcome.warnings else say("No warnings")
    sections += [Section(title, notes=outcome.warnings, is_warning=True), _results(outcome)]
    if isinstance(outcome, Validation):
        sections += [_findings(findings, others) for findings in findings_of(outcome)]
    elif others:
        sections.append(Section(say("Figures"), pictures=others))
    if case is not None:
        inputs = _inputs(case.to_dict(), _left_out(outcome))
        return [*sections, Section(say("Inputs"), [inputs], paragraphs=unused_notes(outcome)), *_assumed(outcome)]
    return sections + [Section(say("Inputs"), paragraphs=[note]) for note in unused_notes(outcome)]


def _assumed(outcome: Outcome) -> list[Section]:
    by_section: Document = {}
    for key, value in outcome.assumed.items():
        section, _, name = key.partition(".")
        by_section.setdefault(section, {})[name] = value
    return [Section(say("Defaults that were assumed"), [_inputs(by_section, ())])] if by_section else []


def sections_of(outcome: Outcome, pictures: Sequence[Picture]) -> list[Section]:
    case = case_of(outcome)
    sections = _decision(outcome, pictures) if isinstance(outcome, Assessment) else _usual(outcome, pictures)
    if isinstance(case, Case) or isinstance(outcome, Validation | FgTable):
        families = [joint_of(case)] if isinstance(case, Case) else list(FAMILIES.values())
        own = [assumption for family in families for assumption in family.assumptions]
        if isinstance(case, Case) and case.girder:
            own.append(_OF_GIRDERS)
        if isinstance(case, Case) and case.fracture and not isinstance(outcome, Result | InstantResult):
            own += _OF_ASSESSMENTS
        if isinstance(case, Case) and not isinstance(outcome, Result | InstantResult):
            own += source_of(case).assumptions
        if isinstance(outcome, Life | Sweep):
            own.append(_CHECK_THE_CODE)
        sections.append(Section(say("Assumptions"), notes=[_STEEL, *own, *_OF_CRACKS]))
    versions = ", ".join(" ".join(pair) for pair in library_versions().items())
    return [*sections, Section(say("Versions"), notes=[versions])]


def _results(outcome: Outcome) -> Section:
    if not isinstance(outcome, Sweep):
        return Section(say("Results"), tables_of(outcome))
    failures = [
        say("Case {number}: {reason}", number=row["case"], reason=row["error"]) for row in outcome.rows if row["error"]
    ]
    notes = [*failures[:20], say("results.csv has every case and output, and the folder plots every plot.")]
    return Section(say("Results"), [*tables_of(outcome), first_rows(outcome, _MOST_ROWS)], notes)


def _left_out(outcome: Outcome) -> list[str]:
    """The sections and keys that have no bearing on this result, that vary in it, or that are listed as defaults."""
    if isinstance(outcome, Sweep):
        study = setting_of(outcome).study
        outputs = set(outputs_of(study))
        unused = [] if "assess" in outputs else ["risk"] if "life" in outputs else ["growth", "law", "fracture", "risk"]
        return [*varied_keys(study), *unused, *outcome.unused_inputs]
    keys = [key for section in sections_in(case_of(outcome)) for key in keys_of(type(section))]
    return [key for key in keys if key not in used_keys(outcome) or key in outcome.assumed]
