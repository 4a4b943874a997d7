"""An assessment in the words of someone who owns a bridge."""

import math

from weldk.assessment.verdict import Verdict
from weldk.core.messages import joined, say
from weldk.fatigue.law import DESIGN_LAWS
from weldk.fatigue.spectrum import DAYS_PER_YEAR
from weldk.growth.history import FRACTURE
from weldk.growth.loads import largest_stress
from weldk.growth.result import STOPS, CrackSize


def _two_digits(value: float) -> str:
    """Rounded down, so that no time is promised that was not found."""
    step = 10.0 ** (math.floor(math.log10(value)) - 1)
    return f"{math.floor(value / step + 1e-9) * step:,.12g}"


def verdict_in_words(found: Verdict) -> str:
    if not found.acceptable:
        return say("The crack is NOT acceptable: it may break now")
    return (
        say("The crack is acceptable now, with reservations")
        if found.reservations
        else say("The crack is acceptable now")
    )


def verdict_class(found: Verdict) -> str:
    """By which the report and the page colour it."""
    if not found.acceptable:
        return "unacceptable"
    return "reserved" if found.reservations else "acceptable"


def given_end(found: Verdict) -> str | None:
    """The end of the life in words, if that is one which the case has set."""
    is_given = found.stopped_by in ("final_depth", "final_half_length", "net_section_yield")
    return STOPS[found.stopped_by] if is_given else None


def is_held_to_time_left(found: Verdict) -> bool:
    """Whether the accepted probability would have put the next inspection later."""
    due = found.next_inspection
    return due is not None and due.cycles is not None and due.error is None


def size_in_words(size: CrackSize) -> str:
    length = float(f"{2 * size.half_length:.3g}")
    if size.through:
        return say("{length:g} mm long, through the plate", length=length)
    return say("{length:g} mm long and {depth:.3g} mm deep", length=length, depth=size.depth)


def time_in_words(cycles: float | None, years: float | None) -> str:
    if cycles is None:
        return say("no limit found")
    if not cycles:
        return say("none")
    if years is None:
        return say("{count} cycles", count=_two_digits(cycles))
    if years < 1:
        return say("{count} days", count=_two_digits(years * DAYS_PER_YEAR))
    return say("{count} years", count=_two_digits(years))


def share_in_words(probability: float, samples: int) -> str:
    """With no failure among n samples, the probability is below 3/n at 95 % confidence."""
    if not probability:
        return say("below {share:.1g} %", share=300 / samples)
    return f"{100 * probability:.{3 if probability > 0.99 else 2}g} %"


def findings_in_words(found: Verdict) -> list[str]:
    """Can it break now, how long can we wait, and when must we look again?"""
    stress = float(f"{largest_stress(found.case):.4g}")
    end = given_end(found)
    if not found.acceptable:
        return [
            say(
                "Under loads up to {stress:g} MPa, the steel may break at this crack.",
                stress=stress,
            ),
            say(
                "No waiting time can be given. Have an engineer decide at once on a repair or a limit on the load. "
                "Measuring the toughness or the residual stress may change the verdict."
            ),
        ]
    return [
        say(
            "Under all loads up to {stress:g} MPa, the crack is smaller than the size that may break.",
            stress=stress,
        ),
        *_time_left(found),
        _inspection(found),
        *([say("In these probabilities, a crack that has reached {end} counts as critical.", end=end)] if end else []),
    ]


def _time_left(found: Verdict) -> list[str]:
    if found.cycles is None:
        return [say("Under the loading given, the crack comes to rest. Heavier loading could start it again.")]
    if not found.cycles:
        return [say("But no time is left: the crack has already reached {end}.", end=STOPS[found.stopped_by])]
    time = time_in_words(found.cycles, found.years)
    if found.years and found.case.risk.traffic_growth:
        time = say(
            "{time}, if traffic grows by {share:g} % a year", time=time, share=100 * found.case.risk.traffic_growth
        )
    if found.stopped_by == FRACTURE:
        reached = say("It grows to that size in about {time}.", time=time)
    else:
        reached = say("The calculation ends first, at {end}, in about {time}.", end=STOPS[found.stopped_by], time=time)
    if found.case.law.name in DESIGN_LAWS:
        return [joined((reached, say("That is by a design law of growth, which has a margin.")), " ")]
    return [joined((reached, say("That time has no margin: it may well be less.")), " ")]


def _inspection(found: Verdict) -> str:
    due = found.next_inspection
    if due is None:
        return say("No date is given for the next inspection, since no acceptable probability was stated.")
    share = 100 * due.probability
    if due.cycles is None:
        return say(
            "The probability of a critical crack stays below {share:g} %. Keep the usual inspections.", share=share
        )
    if found.cycles == 0:
        return say("Act now.")
    if is_held_to_time_left(found):
        return say(
            "Inspect again well before that time. The accepted probability of {share:g} % alone would allow a later "
            "date, but no inspection may come after the time left.",
            share=share,
        )
    if not due.cycles:
        return say(
            "But with the scatter in steel, load and measurement, the probability that it is critical is already above "
            "the {share:g} % that is accepted. Act now.",
            share=share,
        )
    return say(
        "Inspect again within {time}, or at the usual inspection if that is sooner. By then the probability of a "
        "critical crack reaches {share:g} %.",
        time=time_in_words(due.cycles, due.years),
        share=share,
    )
