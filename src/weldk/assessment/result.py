"""The result of `assess`."""

from dataclasses import asdict, astuple, dataclass

from weldk.assessment.provenance import second_hand
from weldk.assessment.tables import decision_table, detail_tables, reservation_tables
from weldk.assessment.verdict import Verdict
from weldk.core.types import Document
from weldk.display.outcome import Table, exports_of


@dataclass(frozen=True, eq=False)
class Assessment(Verdict):
    """Its attributes have the names of the JSON keys.

    `cycles` and `years` run to the end of the life, and are None if the crack arrests. They take a histogram's
    cycles at the upper edges of their classes, and `life` at the middles. `critical` is None if another end comes
    first. A crack that is not `acceptable` is its own critical size.
    """

    def _document(self) -> Document:
        plain = (
            "acceptable",
            "kr",
            "lr",
            "limit",
            "toughness",
            "cycles",
            "years",
            "stopped_by",
            "next_inspection_years",
        )
        parts = {name: getattr(self, name) for name in ("crack", "standing", "critical", "risk", "next_inspection")}
        repeated = ("format", "case", "inputs_read", "unused_inputs", "assumed", "warnings", "warning_codes")
        return {
            "case": self.case.to_dict(),
            **{name: getattr(self, name) for name in plain},
            **{name: part and asdict(part) for name, part in parts.items()},
            "by_probability": [asdict(one) for one in self.by_probability],
            "life": {key: value for key, value in self.life.to_dict().items() if key not in repeated},
            "reservations": list(self.reservations),
            "second_hand": [
                dict(zip(("constant", "value", "source"), row, strict=True)) for row in second_hand(self.case).rows
            ],
        }

    def _summary(self) -> list[Table]:
        return [decision_table(self), *reservation_tables(self), *detail_tables(self)]

    def _exports(self) -> dict[str, Table]:
        risk = {key: values for key, values in asdict(self.risk).items() if values is not None}
        trace = self._diagram.trace
        header = ("kr", "lr", "limit", "reference_stress_mpa", "k_primary_mpa_sqrt_m", "k_secondary_mpa_sqrt_m")
        diagram = Table("", (*header, "rho", "angle_deg", "stress_mpa"), [astuple(one) for one in trace])
        return {"risk": Table.of_columns("", risk), "diagram": diagram, **exports_of(self.life)}
