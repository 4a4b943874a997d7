"""The result of `validate`."""

from dataclasses import dataclass

from weldk.core.messages import say
from weldk.core.types import Document
from weldk.display.outcome import Outcome, Table
from weldk.validation.check import FAIL, MISS, PASS, SHOWN, Findings


@dataclass(frozen=True, eq=False)
class Validation(Outcome):
    """`checks` have a tolerance, and decide `passed`. `comparisons` only stand beside their reference.

    Of the checks that do not pass, `missed` counts the known misses that the docs report, and `failed` the others.
    """

    _findings: dict[str, Findings]
    warnings: tuple[str, ...]

    def _documents(self, judged: bool) -> list[Document]:
        pairs = ((group, check) for group, findings in self._findings.items() for check in findings.checks)
        return [{"group": group} | check.document() for group, check in pairs if (check.passed is not None) == judged]

    @property
    def checks(self) -> list[Document]:
        return self._documents(judged=True)

    @property
    def comparisons(self) -> list[Document]:
        return self._documents(judged=False)

    @property
    def passed(self) -> bool:
        return all(check["passed"] for check in self.checks)

    @property
    def missed(self) -> int:
        return sum(check["known_miss"] for check in self.checks)

    @property
    def failed(self) -> int:
        return sum(not check["passed"] for check in self.checks) - self.missed

    def _document(self) -> Document:
        return {
            "passed": self.passed,
            "missed": self.missed,
            "failed": self.failed,
            "checks": self.checks,
            "comparisons": self.comparisons,
        }

    def _summary(self) -> list[Table]:
        rows = []
        others = []
        for findings in self._findings.values():
            verdicts = [check.verdict for check in findings.checks]
            rows.append((findings.title, *map(verdicts.count, (PASS, MISS, FAIL, SHOWN))))
            others += [check for check in findings.checks if check.passed is False]
        tables = [
            Table(
                verdict_of(self), (say("Group"), say("Passed"), say("Missed"), say("Failed"), say("Shown only")), rows
            )
        ]
        if others:
            header = (say("Check"), say("Ours"), say("Reference"), say("Tolerance"), say("Verdict"))
            listed = [(c.name, float(c.ours), c.reference, str(c.tolerance), c.verdict) for c in others]
            tables.append(Table(say("Checks that did not pass"), header, listed))
        return tables

    def _exports(self) -> dict[str, Table]:
        tables = {"checks": self.checks, "comparisons": self.comparisons}
        return {name: Table.of_records("", rows) for name, rows in tables.items() if rows}


def findings_of(validation: Validation) -> list[Findings]:
    return list(validation._findings.values())


def verdict_of(validation: Validation) -> str:
    count = len(validation.checks)
    if validation.passed:
        return say("All {count} checks passed", count=count)
    counts = {"passed": count - validation.missed - validation.failed, "count": count, "missed": validation.missed}
    if validation.failed:
        return say(
            "{passed} of {count} checks passed: {failed} FAILED, {missed} missed", failed=validation.failed, **counts
        )
    return say("{passed} of {count} checks passed: {missed} missed", **counts)
