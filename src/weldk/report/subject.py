"""What a result is about."""

from weldk.display.outcome import Outcome
from weldk.study.cases import AnyCase
from weldk.study.sweep import Sweep, setting_of


def case_of(outcome: Outcome) -> AnyCase | None:
    """Its case, or a sweep's first."""
    return setting_of(outcome).first_case if isinstance(outcome, Sweep) else getattr(outcome, "case", None)
