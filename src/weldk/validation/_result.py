"""The result of `validate`."""

from dataclasses import dataclass

from weldk._display import Outcome, Table
from weldk._types import Document
from weldk.validation._check import Findings


@dataclass(frozen=True, eq=False)
class Validation(Outcome):
    """`checks` have a tolerance, and decide `passed`. `comparisons` only stand beside their reference."""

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

    def _document(self) -> Document:
        return {"passed": self.passed, "checks": self.checks, "comparisons": self.comparisons}

    def _summary(self) -> list[Table]:
        rows = []
        for findings in self._findings.values():
            verdicts = [check.passed for check in findings.checks]
            rows.append((findings.title, *map(verdicts.count, (True, False, None))))
        tables = [
            Table(
                "All checks passed" if self.passed else "Some checks FAILED",
                ("Group", "Passed", "Failed", "Shown only"),
                rows,
            )
        ]
        failed = [(c["name"], c["ours"], c["reference"], c["tolerance"]) for c in self.checks if not c["passed"]]
        return tables + [Table("Failed checks", ("Check", "Ours", "Reference", "Tolerance"), failed)] * bool(failed)

    def _exports(self) -> dict[str, Table]:
        tables = {"checks": self.checks, "comparisons": self.comparisons}
        return {name: Table.of_records("", rows) for name, rows in tables.items() if rows}
