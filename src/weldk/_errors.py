"""The two ways in which weldk fails, and the checks that raise the first."""

from collections.abc import Collection
from difflib import get_close_matches
from numbers import Real


class InputError(ValueError):
    """The input is wrong or past a stated limit. The commands exit with status 2."""


class AnalysisError(RuntimeError):
    """The input is sound, but no trustworthy result was reached. The commands exit with status 1."""


def require_range(key: str, value: object, low: float, high: float, unit: str = "mm", why: str = "") -> None:
    """Refuse anything but a number from `low` to `high`, naming the key, the value and the range."""
    allowed = f"{low:.6g} to {high:.6g} {unit}".rstrip()
    if value is None:
        raise InputError(f"{key} is missing; allowed: {allowed}")
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"{key} = {value!r} is not a number; allowed: {allowed}")
    number = float(value)
    # A limit that was itself computed must admit the figure that the message prints for it.
    if low - 1e-9 * abs(low) <= number <= high + 1e-9 * abs(high):
        return
    reason = f" ({why})" if why else ""
    if unit == "mm" and 0 < number < low / 2 and low <= 1000 * number <= high:
        reason += "; lengths are in mm, not metres"
    if unit == "MPa" and abs(number) >= 1e5:
        reason += "; stresses are in MPa, not Pa"
    raise InputError(f"{key} = {number:g} is outside the allowed range {allowed}{reason}")


def did_you_mean(word: str, choices: Collection[str]) -> str:
    """The end of a message about an unknown word: the nearest choice, or all of them."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    close = get_close_matches(word.lower(), by_lower_case, n=1)
    return f"did you mean {by_lower_case[close[0]]}?" if close else f"allowed: {', '.join(choices)}"


def require_choice(key: str, value: object, choices: Collection[object]) -> None:
    if isinstance(value, bool) or not any(value == choice for choice in choices):
        hint = did_you_mean(str(value), [str(choice) for choice in choices])
        raise InputError(f"{key} = {value!r} is not known; {hint}")
