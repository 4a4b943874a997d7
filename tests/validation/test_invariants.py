"""Random whole cases. `weldk validate --group invariants` draws a thousand."""

import tomllib
from dataclasses import dataclass
from random import Random

import pytest

import weldk
from weldk.app import form
from weldk.case import schema
from weldk.case.mapping import with_values
from weldk.core.key import key
from weldk.validation.invariants import draws
from weldk.validation.invariants.trial import case_of, method_of, trial_of

SEED = 25


def drawn(count):
    return [draws.drawn_case(Random(number), *method_of(number)) for number in range(count)]


@pytest.mark.parametrize("number", [*range(8), 14, 15, 16, 21, 22, 24])  # the last two are by the 3D K
def test_the_invariants_hold(number):
    trial = trial_of(SEED, number)
    assert trial.violations == []
    assert trial.refusal or trial.checked.total() >= 5


def test_every_key_is_drawn():
    assert set().union(*drawn(3000)) == set(schema.known_keys(weldk.Case))


def test_a_new_choice_is_drawn_unasked_and_a_new_number_needs_a_rule(monkeypatch):
    @dataclass(frozen=True, kw_only=True)
    class Longer(weldk.Growth):
        style: str = key("Style", default="a", choices=("a", "b"))
        speed: float = key("Speed", default=1.0)

    known = schema.known_keys(weldk.Case)
    monkeypatch.setattr(schema, "_sections", lambda kind, old=schema._sections: old(kind) | {"growth": Longer})
    with pytest.raises(LookupError, match=r"growth\.speed"):
        drawn(1)
    monkeypatch.setattr(draws, "known_keys", lambda _: [*known, "growth.style"])
    assert any("growth.style" in values for values in drawn(1500))


def test_a_case_file_python_and_the_page_give_the_same_case(tmp_path):
    compared = 0
    for values in drawn(150):
        try:
            case = case_of(values)
        except weldk.InputError:
            continue
        mapping = with_values({}, values)
        texts = form.texts_of(mapping)
        (tmp_path / "case.toml").write_text(form.case_file(texts, None, None), encoding="utf-8")
        assert tomllib.loads((tmp_path / "case.toml").read_text(encoding="utf-8"))["format"] == 1
        assert form.case_of(texts, None) == weldk.load_case(tmp_path / "case.toml") == case
        if not values.keys() & {"joint.preset", "service.scale"}:  # which are not arguments in Python
            kinds = schema.sections_of(weldk.Case)
            mapping["load"] = {"tension": case.load.tension} | mapping.get("load", {})
            built = {name: kinds[name](**part) if name in kinds else part for name, part in mapping.items()}
            assert weldk.Case(**built) == case
        compared += 1
    assert compared > 100
