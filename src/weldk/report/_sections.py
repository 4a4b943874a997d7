"""What a report holds, for each kind of result."""

from collections.abc import Sequence
from dataclasses import dataclass

from weldk._display import Outcome, Table, tables_of
from weldk._messages import say
from weldk._types import Document
from weldk.report._figures import Picture
from weldk.report._labels import in_words
from weldk.report._language import Verbatim
from weldk.study._parse import unit_of
from weldk.study._store import library_versions
from weldk.study._sweep import Sweep
from weldk.validation._check import Findings
from weldk.validation._result import Validation

TITLES = {
    "Result": "Stress and stress intensity",
    "Life": "Fatigue life",
    "Sweep": "Parametric study",
    "FgTable": "Fg table",
    "SnFit": "S-N lines",
    "ProfileFg": "Stress-gradient factor",
    "TubularResult": "Tubular joint",
    "LowCycleResult": "Very low cycles",
    "CumulativeStrain": "Very low cycles",
    "Validation": "Validation report",
}
GUSSET_ASSUMPTIONS = (
    "Linear elastic steel, E = 200,000 MPa and ν = 0.3. Residual stress and contact are not modelled.",
    "The face between gusset and plate is not fused, and has no gap.",
    "Reconstructed from PWRI report No. 597: the toe is where the arc meets the plate, one leg from the gusset.",
    "Reconstructed: the specimens' gussets are 150 mm high, and those of the size-effect study 1200 and 2000 mm long.",
    "Reconstructed: the factors of the JSSC K. The JSSC classes other than G are not checked against the guideline.",
    "The interaction integral's surface value is read 5° inside. The toe factor is read 0.0125 mm deep.",
    "Our rule: a crack goes through at a = t/2 if two-sided, and at a = 0.9 t if one-sided.",
)
_MOST_ROWS = 200
_UNIT_NAMES = {"mm": "mm", "mpa": "MPa", "deg": "°", "": "–"}


@dataclass(frozen=True)
class Section:
    title: str
    tables: Sequence[Table] = ()
    notes: Sequence[str] = ()
    pictures: Sequence[Picture] = ()


def _inputs(case: Document, left_out: Sequence[str]) -> Table:
    rows = []
    for section, values in case.items():
        for name, value in values.items() if isinstance(values, dict) and section not in left_out else ():
            key = f"{section}.{name}"
            if isinstance(value, list | tuple):
                value = ", ".join(f"{item:g}" for item in value[:12]) + f" … ({len(value)})" * (len(value) > 12)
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
    table = Table("", ("Check", "Ours", "Reference", "Ratio", "Tolerance", "Source", "Verdict"), rows)
    notes = [f"[{number}] {reason}" for number, reason in enumerate(reasons, start=1)] + findings.notes
    names = {chart.name for chart in findings.charts}
    return Section(findings.title, [table], notes, [picture for picture in pictures if picture.name in names])


def sections_of(outcome: Outcome, pictures: Sequence[Picture]) -> list[Section]:
    kind, tables, case = type(outcome).__name__, tables_of(outcome), getattr(outcome, "case", None)
    sketches = [picture for picture in pictures if picture.name == "sketch"]
    others = [picture for picture in pictures if picture.in_report and picture.name != "sketch"]
    left_out, notes = ["growth", "law", "service"] if kind == "Result" else [], []
    if isinstance(outcome, Sweep):
        case, brief = outcome._base_case, outcome._brief(_MOST_ROWS)
        left_out = outcome._study._keys + ["growth", "law"] * ("life" not in outcome._study._outputs)
        tables.append(
            Table(
                brief.title,
                [in_words(column) for column in brief.header],
                [[Verbatim(c) if isinstance(c, str) else c for c in row] for row in brief.rows],
            )
        )
        failures = [f"Case {row['case']}: {row['error']}" for row in outcome.rows if row["error"]]
        notes = [*failures[:20], "results.csv has every case and output, and the folder plots every plot."]
    sections = [Section("The first case" if kind == "Sweep" else "Joint, weld and crack", pictures=sketches)] * bool(
        sketches
    )
    sections.append(Section("Warnings", notes=outcome.warnings) if outcome.warnings else Section("No warnings"))
    sections.append(Section("Results", tables, notes))
    if isinstance(outcome, Validation):
        sections += [_findings(findings, others) for findings in outcome._findings.values()]
    elif others:
        sections.append(Section("Figures", pictures=others))
    if case is not None:
        sections.append(Section("Inputs", [_inputs(case.to_dict(), left_out)]))
    if hasattr(case, "joint") or kind in ("Validation", "FgTable"):
        sections.append(Section("Assumptions", notes=GUSSET_ASSUMPTIONS))
    return [*sections, Section("Versions", notes=[", ".join(" ".join(pair) for pair in library_versions().items())])]
