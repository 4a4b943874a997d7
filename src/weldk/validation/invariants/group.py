"""The safety invariants as a group of the validation."""

from collections import defaultdict

from weldk.core.messages import say
from weldk.core.types import Progress
from weldk.validation.check import Check, Findings, Tolerance
from weldk.validation.invariants.trial import Trial, trial_of

DRAWS = 1000
SEED = 3
_LEAST_SOLVED = 0.1  # of the draws
_LEAST_TRIES = 3
_MOST_LISTED = 20
_KINDS = {
    "order": say("Order"),
    "mirror": say("Mirror"),
    "scale": say("Scale"),
    "defaults": say("Defaults"),
    "descriptions": say("Equal descriptions"),
    "keys": say("Every key counts"),
}


def _ignored_keys(trials: list[Trial]) -> list[str]:
    """In one case a key may only set a limit that is not reached. It is ignored if it never counts with a method."""
    effects = defaultdict(list)
    for trial in trials:
        for key, has_effect in trial.effects.items():
            effects[trial.values["growth.method"], key].append(has_effect)
    return [
        f"{key} changes nothing by {method}, and is not named as unused"
        for (method, key), found in effects.items()
        if len(found) >= _LEAST_TRIES and not any(found)
    ]


def invariants(progress: Progress, count: int = DRAWS, seed: int = SEED) -> Findings:
    trials = []
    for number in range(count):
        progress(say("Draw {number} of {count}", number=number + 1, count=count))
        trials.append(trial_of(seed, number))
    violations = [
        (kind, f"{seed}/{number}: {story}") for number, t in enumerate(trials) for kind, story in t.violations
    ]
    violations += [("keys", story) for story in _ignored_keys(trials)]
    none = Tolerance.within(0, say("No violation is allowed."), absolute=True)
    checks = []
    for kind, word in _KINDS.items():
        name = say("{kind}: violations in {count:,} comparisons", kind=word, count=sum(t.checked[kind] for t in trials))
        checks.append(Check(name, sum(found == kind for found, _ in violations), 0, say("Theory"), none))
    why = say("The draws must test the methods, and not only their refusals.")
    refused = sum(trial.refusal is not None for trial in trials)
    solved = sum(trial.is_solved and trial.refusal is None for trial in trials)
    checks += [
        Check(say("Draws that were refused"), refused, 0, "weldk", Tolerance(0, count / 3, why, absolute=True)),
        Check(
            say("Draws by the 3D K"), solved, 0, "weldk", Tolerance(_LEAST_SOLVED * count, count, why, absolute=True)
        ),
    ]
    idle = sum(not has_effect for trial in trials for has_effect in trial.effects.values())
    checks.append(Check(say("Keys that were read, and changed nothing in that one case"), idle, None, "weldk"))
    # A row for each, which names its seed and its draw, so that it can be run again alone.
    checks += [Check(story, 1, 0, say("Theory"), none) for _, story in violations[:_MOST_LISTED]]
    return Findings(say("Safety invariants"), checks)
