"""What a report holds, for each kind of result."""

from collections.abc import Sequence
from dataclasses import dataclass

from weldk._display import Outcome, Table, tables_of
from weldk._messages import joined, say
from weldk._types import Document
from weldk._version import library_versions
from weldk.analysis._case import Case, body_of
from weldk.analysis._result import Result
from weldk.joints._joint import FAMILIES
from weldk.report._figures import Picture
from weldk.report._subject import case_of
from weldk.study._labels import in_words
from weldk.study._parse import unit_of
from weldk.study._study import outputs_of, varied_keys
from weldk.study._sweep import Sweep, first_rows, setting_of
from weldk.study._table import FgTable
from weldk.validation._check import Findings
from weldk.validation._result import Validation, findings_of

TITLES = {
    "Result": say("Stress and stress intensity"),
    "Life": say("Fatigue life"),
    "Sweep": say("Parametric study"),
    "FgTable": say("Fg table"),
    "SnFit": say("S-N lines"),
    "ProfileFg": say("Stress-gradient factor"),
    "TubularResult": say("Tubular joint"),
    "LowCycleResult": say("Very low cycles"),
    "CumulativeStrain": say("Very low cycles"),
    "Validation": say("Validation report"),
}
_STEEL = say("The steel is linear elastic. Residual stress and contact are not modelled.")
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
_UNIT_NAMES = {"mm": "mm", "mpa": "MPa", "deg": "°", "": "–"}


@dataclass(frozen=True)
class Section:
    title: str
    tables: Sequence[Table] = ()
    notes: Sequence[str] = ()
    pictures: Sequence[Picture] = ()
    is_warning: bool = False


def _inputs(case: Document, left_out: Sequence[str]) -> Table:
    rows = []
    for section, values in case.items():
        for name, value in values.items() if isinstance(values, dict) and section not in left_out else ():
            key = f"{section}.{name}"
            if isinstance(value, list | tuple):
                value = ", ".join(f"{item:g}" for item in value[:12]) + (
                    f" … ({len(value)})" if len(value) > 12 else ""
                )
            if value is not None and key not in left_out:
                # Inputs keep all their digits.
                text = f"{value:.10g}" if isinstance(value, float) else value
                rows.append((say("{label} ({key})", label=in_words(key), key=key), text, _UNIT_NAMES[unit_of(key)]))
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


def sections_of(outcome: Outcome, pictures: Sequence[Picture]) -> list[Section]:
    case, sections = case_of(outcome), []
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
        sections.append(Section(say("Inputs"), [_inputs(case.to_dict(), _left_out(outcome))]))
    if isinstance(case, Case) or isinstance(outcome, Validation | FgTable):
        families = [body_of(case)] if isinstance(case, Case) else list(FAMILIES.values())
        own = [assumption for family in families for assumption in family.assumptions]
        if isinstance(case, Case) and case.girder:
            own.append(_OF_GIRDERS)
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
    """The sections and keys that have no bearing on this result, or that vary in it."""
    if isinstance(outcome, Sweep):
        study = setting_of(outcome).study
        return varied_keys(study) + ([] if "life" in outputs_of(study) else ["growth", "law"])
    case = case_of(outcome)
    unused = [f"joint.{key}" for key in body_of(case).unused_keys] if isinstance(case, Case) else []
    return unused + (["growth", "law", "service"] if isinstance(outcome, Result) else [])
