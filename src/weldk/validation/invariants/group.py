"""The safety invariants as a group of the validation."""

from weldk._messages import say
from weldk._types import Progress
from weldk.validation._check import Check, Findings, Tolerance
from weldk.validation.invariants.trial import trial_of

DRAWS, SEED = 1000, 1
_LEAST_SOLVED = 0.1  # of the draws
_MOST_NOTES = 20
_KINDS = {
    "order": say("Order"),
    "mirror": say("Mirror"),
    "scale": say("Scale"),
    "defaults": say("Defaults"),
    "descriptions": say("Equal descriptions"),
    "keys": say("Every key counts"),
}


def invariants(progress: Progress, count: int = DRAWS, seed: int = SEED) -> Findings:
    trials = []
    for number in range(count):
        progress(say("Draw {number} of {count}", number=number + 1, count=count))
        trials.append(trial_of(seed, number))
    none = Tolerance.within(0, say("No violation is allowed."), absolute=True)
    checks = []
    for kind, word in _KINDS.items():
        name = say("{kind}: violations in {count:,} comparisons", kind=word, count=sum(t.checked[kind] for t in trials))
        violations = sum(found == kind for trial in trials for found, _ in trial.violations)
        checks.append(Check(name, violations, 0, say("Theory"), none))
    why = say("The draws must test the methods, and not only their refusals.")
    refused = sum(trial.refusal is not None for trial in trials)
    solved = sum(trial.is_solved and trial.refusal is None for trial in trials)
    checks += [
        Check(say("Draws that were refused"), refused, 0, "weldk", Tolerance(0, count / 3, why, absolute=True)),
        Check(
            say("Draws by the 3D K"), solved, 0, "weldk", Tolerance(_LEAST_SOLVED * count, count, why, absolute=True)
        ),
    ]
    stories = [f"{seed}/{number}: {story}" for number, trial in enumerate(trials) for _, story in trial.violations]
    return Findings(say("Safety invariants"), checks, notes=stories[:_MOST_NOTES])
