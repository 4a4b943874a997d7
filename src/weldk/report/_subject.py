"""What a result is about."""

from weldk._display import Outcome
from weldk.study._parse import AnyCase
from weldk.study._sweep import Sweep, setting_of


def case_of(outcome: Outcome) -> AnyCase | None:
    """Its case, or a sweep's first."""
    return setting_of(outcome).first_case if isinstance(outcome, Sweep) else getattr(outcome, "case", None)
