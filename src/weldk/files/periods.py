"""What a histogram's heading or title says that its counts stand for: a time, or something else such as a lane."""

import re

from weldk.files._clock import SECONDS_PER_DAY
from weldk.files._unit_names import Quantity, unit_named

_EACH = r"(?:per|each|a|pro|je|/) ?"
_A_PIECE = r"(?:あたり|当た?り|毎|ごと|平均|間)"
_PERIODS = {
    "h": rf"hourly|stündlich|\b{_EACH}(hour|hr?|stunde)\b|毎時|(?<![\d.])1?時間(あたり|当た?り)",
    "day": rf"daily|täglich|\b{_EACH}(day|tag)\b|\ba?adtt?\b|毎日|(?<![\d.])(1日|一日|日{_A_PIECE})|日(頻度|回数)",
    "week": rf"weekly|wöchentlich|\b{_EACH}(week|woche)\b|毎週|(?<![\d.])1?週{_A_PIECE}",
    "month": rf"monthly|monatlich|\b{_EACH}(month|monat)\b|毎月|(?<![\d.かヶカ])月{_A_PIECE}",
    "year": rf"annual|yearly|jährlich|\b{_EACH}(year|yr|annum|jahr)\b|毎年|(?<![\d.])1?年{_A_PIECE}",
}
_SPAN = re.compile(
    r"(?<![\d.:/月-])(\d+(?:\.\d+)?)[ -]?(h|hrs?|hours?|days?|weeks?|months?|years?|時間|日|週|年)(?:間|(?![a-z\d]))"
)
_OTHER_BASIS = re.compile(
    r"\b(?:per|pro|each) (?!cent|class|bin|range|level)[\w.]+|\w{1,6}(?:あたり|当た?り)"
    r"|/ ?(?:lane|truck|vehicle|train|passage|event|km)\b"
)
_IN_A_SPAN = re.compile(r"(時間|日|週|月|年)間?(あたり|当た?り)")
_A_TIME = re.compile("|".join(_PERIODS.values()))


def _days_in(name: str) -> float:
    unit = unit_named(name)
    assert unit is not None and unit.quantity is Quantity.TIME
    return unit.factor / SECONDS_PER_DAY


def named_days(text: str) -> float | None:
    """The days of "daily" or "per week"."""
    words = _words(text)
    return next((_days_in(name) for name, pattern in _PERIODS.items() if re.search(pattern, words)), None)


def days_of_counts(heading: str) -> float | None:
    """As `named_days`, or else those of a span such as "in 72 h"."""
    span = _SPAN.search(_words(heading))
    return named_days(heading) or (float(span[1]) * _days_in(span[2]) if span else None)


def other_basis(heading: str) -> str | None:
    """Such as "per lane" or "per truck", by which the counts are not those of the detail in a time."""
    found = _OTHER_BASIS.search(_A_TIME.sub(" ", _SPAN.sub(" day", _IN_A_SPAN.sub(" ", _words(heading)))))
    return found[0] if found else None


def _words(text: str) -> str:
    return re.sub(r"\d+月\d+日", " ", text.lower().replace("_", " "))  # a date is no period
