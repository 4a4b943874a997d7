"""Put one drawn case through the invariants."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import MISSING, dataclass, field
from random import Random
from typing import Any

from weldk.analysis.workspace import Workspace
from weldk.assessment.assess import assess
from weldk.assessment.result import Assessment
from weldk.case.case import Case
from weldk.case.mapping import to_mapping, with_values
from weldk.core.errors import AnalysisError, InputError, reason_of
from weldk.core.types import Document
from weldk.growth.life import life
from weldk.growth.result import Life
from weldk.study.cases import build_case, definition_of
from weldk.validation.invariants.draws import choices_of, drawn_case
from weldk.validation.invariants.relations import RELATIONS, Pair, with_all_loads_times

# How far two results may differ, as the factor on all loads that would explain it. Near the threshold no tolerance on
# the life itself could serve, since there a trifle in K decides between a life and none.
_SAME_K = 1e-3  # the integration's error, and the grid of the instant K
_OTHER_K = 0.03  # draft meshes, the sizes that are solved, the instant K's error, or a weld's flank that is not scaled
_ROUNDING = 1e-4
_RELATIONS_TRIED, _KEYS_TRIED = {False: 7, True: 5}, {False: 3, True: 2}  # by whether the case needs the 3D K
# By growth.method and whether there is [fracture], in every 25 draws. Three of them need the 3D K.
_METHODS = [("instant", False)] * 14 + [("jssc", False)] * 7 + [("jssc-corrected", False)]
_SOLVED_METHODS = [("fem", True), ("fem", False), ("instant", True), ("fem", True), ("fem-free", False)]
_SOLVED_METHODS += [("jssc", True), ("fem", False), ("fem", True), ("fem-free", True), ("fem", False)]
_ROUND = 25


@dataclass
class Trial:
    """`checked` counts the comparisons of each kind. `violations` has the kind and the story of each failed one.

    `effects` says, of some keys that are not named as unused, whether another value changed the result.
    """

    values: Document
    is_solved: bool
    refusal: str | None = None
    checked: Counter[str] = field(default_factory=Counter)
    violations: list[tuple[str, str]] = field(default_factory=list)
    effects: dict[str, bool] = field(default_factory=dict)

    def note(self, kind: str, violation: str | None) -> None:
        self.checked[kind] += 1
        if violation is not None:
            self.violations.append((kind, violation))


def case_of(values: Document) -> Case:
    case = build_case(with_values({}, values))
    assert isinstance(case, Case)
    return case


def _result(case: Case) -> Life | Assessment:
    return assess(case) if case.fracture else life(case)


def _measures(found: Life | Assessment) -> Document:
    """Each is a list of numbers, of which more is better."""

    def endless(*spans: float | None) -> list[float]:
        return [math.inf if span is None else span for span in spans]

    sn_lives = (found.life if isinstance(found, Assessment) else found).sn_lives
    measures: Document = {"cycles": endless(found.cycles), "sn": endless(*(one.cycles for one in sn_lives))}
    # A free front that is near the threshold takes its shape from the scatter of its meshes, and the result says so.
    if "near-threshold" in found.warning_codes and found.case.growth.method == "fem-free":
        return {"sn": measures["sn"]}
    if found.case.service and found.case.service.days:
        measures |= {"years": endless(found.years), "sn_years": endless(*(one.years for one in sn_lives))}
    if isinstance(found, Assessment):
        measures["margin"] = [math.exp(found.limit - found.kr)]
        measures["kr"] = found.kr
        if (due := found.next_inspection) is not None:
            measures["inspection"] = endless(due.cycles)
            measures |= {"inspection_years": endless(due.years)} if "years" in measures else {}
    return measures


def _better_in(one: Document, other: Document, names: Sequence[str], factor: float) -> list[str]:
    """The measures by which `one` is better than `other`, whose cycles are first multiplied by the factor."""
    return [
        name
        for name in names
        if name in one.keys() & other.keys()
        for own, theirs in zip(one[name], other[name], strict=True)
        if own > theirs * (factor if name == "cycles" else 1) * (1 + _ROUNDING)
    ]


def _violation(pair: Pair, is_solved: bool, measures: Callable[[Document], Document]) -> str | None:
    slack = _OTHER_K if pair.other_meshes or is_solved else _SAME_K
    orders = [(pair.second, pair.first, pair.life_factor)]
    if pair.equal:
        orders.append((pair.first, pair.second, 1 / pair.life_factor))
    for worse, better, factor in orders:
        names = _better_in(measures(worse), measures(better), pair.compares, factor)
        if names:
            eased = dict(measures(with_all_loads_times(better, 1 - slack)))
            if "margin" in eased:  # much of K_r is from a residual stress at yield, which no load eases
                eased["margin"] = [eased["margin"][0] * math.exp(slack * eased["kr"])]
            names = _better_in(measures(worse), eased, names, factor)
        for name in names:
            changed = {key: worse.get(key) for key in better | worse if better.get(key) != worse.get(key)}
            return f"{name}: {measures(better)[name]} became {measures(worse)[name]} with {changed}"
    return None


def _numbers(found: Life | Assessment) -> Document:
    """All of a result but what it says of its inputs."""
    about_inputs = ("case", "assumed", "unused_inputs", "warnings", "warning_codes", "reservations", "second_hand")
    return {key: value for key, value in found.to_dict().items() if key not in about_inputs}


def _other_values(key: str, value: Any) -> Iterator[Any]:
    """From a slight change to a drastic one, which also makes a limit count that was not reached."""
    if choices := choices_of(key):
        yield from (choice for choice in choices if choice != value and choice not in ("scikit-fem", "fine"))
    elif isinstance(value, list) and not isinstance(value[0], list):
        yield from ([factor * item for item in value] for factor in (1.2, 3, -1))
    elif isinstance(value, int):
        yield from (value + 1, 2 * value + 5)
    elif isinstance(value, float):
        yield from (factor * value or 10 * factor for factor in (0.9, 1.1, 0.5, 2, 4, 0.1, -1))
    yield None


def _has_default(key: str) -> bool:
    definition = definition_of(key)
    return (
        definition is None
        or (definition.default is not MISSING and not key.startswith("joint."))
        or key == "joint.preset"
    )


def _has_effect(values: Document, key: str, found: Life | Assessment) -> bool | None:
    """Whether another value changes the result or is refused. None if no other value could be tried."""
    is_unused = key in found.unused_inputs
    numbers = _numbers(found)
    has_effect = None
    others = list(_other_values(key, values[key]))
    refused = 0
    for value in others:
        try:
            case = case_of(values | {key: value})
        except InputError:
            if value is None and _has_default(key) and not is_unused:  # the case cannot do without it
                return True
            refused += 1
            continue  # out of range, which says nothing of its use
        if value is None and refused == len(others) - 1 > 1 and not is_unused:  # it must equal another key
            return True
        try:
            has_effect = _numbers(_result(case)) != numbers
        except (InputError, AnalysisError):
            return None if is_unused else True
        if has_effect or is_unused:
            break
    return has_effect


def _check_keys(trial: Trial, found: Life | Assessment, random: Random) -> None:
    keys = [key for key in trial.values if key != "name"]
    if not found.cycles:  # a crack that rests, or has no time left, leaves most keys nothing to change
        keys = [key for key in keys if key in found.unused_inputs]
    for key in random.sample(keys, min(len(keys), _KEYS_TRIED[trial.is_solved])):
        is_unused = key in found.unused_inputs
        if (has_effect := _has_effect(trial.values, key, found)) is None:
            continue
        trial.note("keys", f"{key} is named as unused, but changes the result" if is_unused and has_effect else None)
        if not is_unused:
            trial.effects[key] = has_effect


def _check_identical(trial: Trial, found: Life | Assessment) -> None:
    """With every assumed default typed, and as Python hands the case to a sweep."""
    case = case_of(trial.values)
    # An assessment that leaves these open has tried more than the one that it names.
    left_open = ("crack.sides",) if isinstance(found, Assessment) else ()
    typed = {
        key: value
        for key, value in found.assumed.items()
        if key not in left_open and (not isinstance(value, str) or value in choices_of(key))
    }
    if "law.c" not in trial.values:
        typed = {key: value for key, value in typed.items() if not key.startswith("law.") or key == "law.name"}
    if case.growth.method == "instant":  # which takes no single crack, though an assessment's 3D K does
        typed.pop("crack.ends", None)
    handed = build_case(to_mapping(case))
    assert isinstance(handed, Case)
    for kind, same in (("defaults", case_of(typed | trial.values)), ("descriptions", handed)):
        is_same = _numbers(_result(same)) == _numbers(found)
        trial.note(kind, None if is_same else f"the result changes with {sorted(same.given - case.given)}")


def _check_first_page(trial: Trial, found: Assessment) -> None:
    due = found.next_inspection
    left = found.cycles
    is_late = due is not None and left is not None and (due.cycles is None or due.cycles > left)
    has_time = not found.acceptable and left != 0
    trial.note("order", "the inspection or the time left contradicts the verdict" if is_late or has_time else None)


def method_of(number: int) -> tuple[str, bool]:
    """The growth.method of a draw, and whether it has [fracture]."""
    turn, place = divmod(number, _ROUND)
    if place < len(_METHODS):
        return _METHODS[place]
    solved = turn * (_ROUND - len(_METHODS)) + place - len(_METHODS)
    return _SOLVED_METHODS[solved % len(_SOLVED_METHODS)]


def trial_of(seed: int, number: int) -> Trial:
    """Each draw has a random stream of its own, so any one can be run again alone."""
    random = Random(f"{seed}/{number}")
    method, has_fracture = method_of(number)
    trial = Trial(drawn_case(random, method, has_fracture), has_fracture or method.startswith("fem"))
    with Workspace(memory_limit_mb=1000):
        try:
            found = _result(case_of(trial.values))
        except (InputError, AnalysisError) as error:
            trial.refusal = reason_of(error)
            return trial
        if isinstance(found, Assessment):
            _check_first_page(trial, found)
        _check_identical(trial, found)
        _check_relations(trial, found, random)
        _check_keys(trial, found, random)
    return trial


def _check_relations(trial: Trial, found: Life | Assessment, random: Random) -> None:
    known = {repr(sorted(trial.values.items())): _measures(found)}

    def measures(values: Document) -> Document:
        if (name := repr(sorted(values.items()))) not in known:
            known[name] = _measures(_result(case_of(values)))
        return known[name]

    pairs = [
        (kind, relation.__name__, pair)
        for kind, relations in RELATIONS.items()
        for relation in relations
        if (pair := relation(trial.values, random)) is not None
    ]
    # The mirror images are the rarest, and so are always kept.
    mirrors = [one for one in pairs if one[0] == "mirror"]
    others = [one for one in pairs if one[0] != "mirror"]
    pairs = mirrors + random.sample(others, min(len(others), _RELATIONS_TRIED[trial.is_solved] - len(mirrors)))
    for kind, name, pair in pairs:
        try:
            violation = _violation(pair, trial.is_solved, measures)
        except (InputError, AnalysisError):  # a refusal is on the safe side
            continue
        trial.note(kind, violation and f"{name}, {violation}")
