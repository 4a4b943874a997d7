import json

import pytest

import weldk
from weldk.validation import _envelope, _specimens
from weldk.validation._tubular import plain_tube


@pytest.mark.parametrize(
    ("group", "count"),
    [
        ("exact", 7),
        ("stress", 10),
        ("k", 50),
        ("through-crack", 15),
        ("beach-marks", 4),
        ("growth-studies", 2),
        ("sn", 30),
        ("tubular", 32),
        ("lowcycle", 8),
    ],
)
def test_published_comparisons_hold(group, count):
    checks = weldk.validate([group]).checks
    assert [check for check in checks if not check["passed"]] == []
    assert len(checks) == count


def test_plain_tube_matches_beam_theory():
    assert [check.passed for check in plain_tube()] == [True, True]


def test_a_wrong_result_fails_the_command(command, monkeypatch, tmp_path):
    monkeypatch.setattr("weldk.study._analysis.TOE_DEPTH", 0.2)
    finished = command("validate", "--group", "stress", "--json", "--out", "report")
    assert finished.status == 1 and json.loads(finished.out)["passed"] is False
    assert (tmp_path / "report/report.html").read_text(encoding="utf-8").count('<td class="short">FAIL<') == 5


def test_an_analysis_that_breaks_is_a_failed_check(monkeypatch):
    def broken(*_, **__):
        raise weldk.AnalysisError("no mesh")

    monkeypatch.setattr(_specimens, "run", broken)
    assert not weldk.validate(["stress"]).passed


# 45 and 17 are thin wide plates that bend: wide elements once locked in shear, and K was 3 to 4 % out.
@pytest.mark.parametrize("draw", [2, 11, 16, 45, 17])
def test_random_cases_solve_and_are_right(draw):
    verdict = _envelope.judge(list(_envelope.draw_cases(draw))[-1])
    assert verdict.failure is None and verdict.change < _envelope.WRONG
