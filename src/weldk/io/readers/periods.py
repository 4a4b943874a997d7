"""What a histogram's heading or title says that its counts stand for: a time, or something else such as a lane."""

import re

from weldk.io.tables.clock import SECONDS_PER_DAY
from weldk.io.tables.unit_names import Quantity, unit_named

_EACH = r"(?:per|each|a|pro|je|/) ?"
_A_PIECE = r"(?:あたり|当た?り|毎|ごと|平均|間)"
_PERIODS = {
    "h": rf"hourly|stündlich|\b{_EACH}(hour|hr?|stunde)\b|毎時|(?<![\d.])1?時間(あたり|当た?り)",
    "day": rf"daily|täglich|\b{_EACH}(day|tag)\b|\ba?adtt?\b|毎日"
    rf"|(?<![\d.])(1日|一日|日{_A_PIECE})|日(頻度|回数)|/ ?日",
    "week": rf"weekly|wöchentlich|\b{_EACH}(week|woche)\b|毎週|(?<![\d.])1?週{_A_PIECE}",
    "month": rf"monthly|monatlich|\b{_EACH}(month|monat)\b|毎月|(?<![\d.かヶカ])月{_A_PIECE}",
    "year": rf"annual|yearly|jährlich|/ ?年|\b{_EACH}(year|yr|annum|jahr)\b|毎年|(?<![\d.])1?年{_A_PIECE}",
}
_SPAN = re.compile(
    r"(?<![\d.:/月-])(\d+(?:\.\d+)?)[ -]?(min|minutes?|h|hrs?|hours?|days?|weeks?|months?|years?"
    r"|分|時間|日|週|年)(?:間|(?![a-z\d]))"
)
_OTHER_BASIS = re.compile(
    r"\b(?:per|pro|each) (?!cent|class|bin|range|level)[\w.]+|\w{1,6}(?:あたり|当た?り)"
    r"|/ ?(?:[\d,.]+ ?)?(?:(?:lane|truck|vehicle|train|passage|event|km)s?\b|車線|レーン|台|列車)"
)
_OF_TRAFFIC = re.compile(r"lane|truck|vehicle|train|passage|車線|レーン|台|列車")
# Before a period, as in half-hourly. Biweekly can be twice in a week or once in two, and so is asked about.
_SHARES = {"half|semi|halb|半": 0.5, "quarter|viertel": 0.25}
_SHARED = re.compile(
    rf"({'|'.join(_SHARES)})[- ]?(?:an? |of an? )?(?=hour|da[iy]|week|month|annual|year|stünd|tä|jähr)"
)
_TWO_WAYS = re.compile(r"\b(?:bi|tri|twice|two|three)[- ]?(?:hourly|daily|weekly|monthly|annual|yearly)\w*")
_IN_A_SPAN = re.compile(r"(分|時間|日|週|月|年)間?(あたり|当た?り)")
_A_TIME = re.compile("|".join(_PERIODS.values()))


def _days_in(name: str) -> float:
    unit = unit_named(name)
    assert unit is not None and unit.quantity is Quantity.TIME
    return unit.factor / SECONDS_PER_DAY


def named_days(text: str) -> float | None:
    """The days of "daily" or "per week"."""
    words = _words(text)
    shared = _SHARED.search(words)
    share = next((share for pattern, share in _SHARES.items() if shared and re.fullmatch(pattern, shared[1])), 1)
    words = _SHARED.sub("", words)
    return next((share * _days_in(name) for name, pattern in _PERIODS.items() if re.search(pattern, words)), None)


def days_of_counts(heading: str) -> float | None:
    """As `named_days`, or else those of a span such as "in 72 h"."""
    span = _SPAN.search(_words(heading))
    return named_days(heading) or (float(span[1]) * _days_in(span[2]) if span else None)


def other_basis(heading: str) -> str | None:
    """Such as "per lane" or "per truck", by which the counts are not those of the detail in a time."""
    words = _SHARED.sub("", _words(heading))
    without_times = _A_TIME.sub(" ", _SPAN.sub("day", _IN_A_SPAN.sub(" ", words)))
    found = _TWO_WAYS.search(words) or _OTHER_BASIS.search(without_times)
    return found[0] if found else None


def basis_in_title(title: str) -> str | None:
    """A title may say "per" of many things, so only traffic counts there."""
    basis = other_basis(title)
    return basis if basis and _OF_TRAFFIC.search(basis) else None


def period_suffix(days: float | None) -> str:
    """Such as "/day", if the period has a name."""
    return next((f"/{name}" for name in _PERIODS if days == _days_in(name)), "")


def _words(text: str) -> str:
    return re.sub(r"\d+月\d+日", " ", text.lower().replace("_", " "))  # a date is no period
