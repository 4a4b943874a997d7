"""The two ways in which weldk fails, and the checks that raise the first."""

import errno
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from numbers import Real
from typing import Any

from weldk.core.messages import Message, about, say

# Each system words these in its own way, and seldom in Japanese.
_COMMON_FAULTS = {
    errno.ENOENT: say("No such file or directory"),
    errno.EACCES: say("Permission denied"),
    errno.ENOSPC: say("No space left on device"),
}


def _arguments(arguments: tuple[Any, ...], values: dict[str, Any]) -> tuple[Any, ...]:
    if len(arguments) == 1 and type(arguments[0]) is str:
        return (say(arguments[0], **values),)
    return arguments


class InputError(ValueError):
    """The input is wrong or past a stated limit. The commands exit with status 2."""

    def __init__(self, /, *arguments: Any, **values: Any) -> None:
        super().__init__(*_arguments(arguments, values))


class AnalysisError(RuntimeError):
    """The input is sound, but no trustworthy result was reached. The commands exit with status 1."""

    def __init__(self, /, *arguments: Any, **values: Any) -> None:
        super().__init__(*_arguments(arguments, values))


def reason_of(error: BaseException) -> str:
    """The error's message, still translatable if it is one of ours."""
    if len(error.args) == 1 and isinstance(error.args[0], Message):
        return error.args[0]
    if isinstance(error, OSError) and error.errno in _COMMON_FAULTS:
        return _COMMON_FAULTS[error.errno]
    return getattr(error, "strerror", None) or str(error)


@contextmanager
def concerning(subject: object) -> Iterator[None]:
    """Put the subject, such as a file, in front of any `InputError`."""
    try:
        yield
    except InputError as error:
        raise InputError(about(subject, reason_of(error))) from None


def require_range(key: str, value: object, low: float, high: float, unit: str = "mm", why: str = "") -> None:
    """Refuse anything but a number from `low` to `high`, naming the key, the value and the range."""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    number = float(value) if is_number else 0.0  # type: ignore[arg-type]
    # A limit that was itself computed must admit the figure that the message prints for it.
    if is_number and low - 1e-9 * abs(low) <= number <= high + 1e-9 * abs(high):
        return
    allowed = say("{low:.6g} to {high:.6g}", low=low, high=high)
    if unit:
        allowed = say("{amount} {unit}", amount=allowed, unit=unit)
    if value is None:
        raise InputError("{key} is missing; allowed: {allowed}", key=key, allowed=allowed)
    if not is_number:
        raise InputError(
            "{key} = {value} is not a number; allowed: {allowed}", key=key, value=repr(value), allowed=allowed
        )
    problem = say("{key} = {value:g} is outside the allowed range {allowed}", key=key, value=number, allowed=allowed)
    if why:
        problem = say("{problem} ({why})", problem=problem, why=why)
    if unit == "mm" and 0 < number < low / 2 and low <= 1000 * number <= high:
        problem = say("{problem}; lengths are in mm, not metres", problem=problem)
    if unit == "MPa" and abs(number) >= 1e5:
        problem = say("{problem}; stresses are in MPa, not Pa", problem=problem)
    raise InputError(problem)


def did_you_mean(word: str, choices: Collection[str]) -> Message:
    """The end of a message about an unknown word: the nearest choice, or all of them."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    if close := get_close_matches(word.lower(), by_lower_case, n=1):
        return say("did you mean {word}?", word=by_lower_case[close[0]])
    return say("allowed: {choices}", choices=", ".join(choices))


def require_choice(key: str, value: object, choices: Collection[object]) -> None:
    if isinstance(value, bool) or not any(value == choice for choice in choices):
        hint = did_you_mean(str(value), [str(choice) for choice in choices])
        raise InputError("{key} = {value} is not known; {hint}", key=key, value=repr(value), hint=hint)
