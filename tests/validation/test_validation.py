import csv
import json

import pytest
import released

import weldk
from weldk.validation import validate
from weldk.validation.check import Check, Findings, Tolerance
from weldk.validation.stress_and_k import envelope, flat_plate, specimens
from weldk.validation.tubular import plain_tube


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
        ("assessment", 32),
        ("tubular", 32),
        ("lowcycle", 8),
    ],
)
def test_published_comparisons_hold(group, count):
    checks = weldk.validate([group]).checks
    assert [check for check in checks if not (check["passed"] or check["known_miss"])] == []
    assert len(checks) == count


def test_the_twenty_published_k_are_unchanged():
    """From the first release. It stands here to share the solves of the group "k"."""
    with (released.STORED / "twenty_k.csv").open() as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        crack = weldk.Crack(depth=float(row["depth"]), half_length=float(row["half_length"]), sides=int(row["sides"]))
        found = weldk.run(weldk.preset(row["joint"], crack=crack)).crack
        # The stated accuracy: 1 % at the deepest point, and 2 % at the surface.
        ours = found.k_integral.deepest, found.k_jssc.deepest
        assert ours == pytest.approx([float(row[key]) for key in ("k_deepest", "k_jssc")], rel=0.01)
        assert found.k_integral.surface == pytest.approx(float(row["k_surface"]), rel=0.02)
    assert len(rows) == 20


def test_plain_tube_matches_beam_theory():
    assert [check.passed for check in plain_tube()] == [True, True]


def test_a_wrong_result_fails_the_command(command, monkeypatch, tmp_path):
    monkeypatch.setattr("weldk.analysis.uncracked.TOE_DEPTH", 0.2)
    with weldk.Workspace():
        finished = command("validate", "--group", "stress", "--json", "--out", "report")
    assert finished.status == 1 and json.loads(finished.out)["passed"] is False
    assert (tmp_path / "report/report.html").read_text(encoding="utf-8").count(
        '<td class="short">FAIL<'
    ) == 2 * 5  # summary and group


def test_a_miss_is_shown_and_counted_as_one_and_fails_if_it_grows(command, monkeypatch, tmp_path):
    def with_ours(ours):
        within = Tolerance.within(0.04, "")
        checks = [Check("near", 1.01, 1, "", within), Check("far", ours, 1, "", within, known_ratio=0.9)]
        monkeypatch.setitem(validate.GROUPS, "exact", (0, lambda _: Findings("", checks)))
        return command("validate", "--group", "exact", "--out", "out")

    known = with_ours(0.9)
    assert known.status == 0 and "1 of 2 checks passed: 1 missed" in known.out and "MISS" in known.out
    assert "1 missed</h1>" in (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert json.loads((tmp_path / "out/result.json").read_text())["passed"] is False
    assert with_ours(0.8).status == 1


@pytest.mark.parametrize(("load", "deepest", "surface"), [("tension", 1.106, 1.318), ("bending", 0.1892, 1.0324)])
def test_a_round_crack_in_a_flat_plate_against_shiratori(load, deepest, surface):
    ours = flat_plate.factors(load, 1, 0.6)
    assert ours.deepest == pytest.approx(deepest, rel=0.04) and ours.surface == pytest.approx(surface, rel=0.05)


def test_an_analysis_that_breaks_is_a_failed_check(monkeypatch):
    def broken(*_, **__):
        raise weldk.AnalysisError("no mesh")

    monkeypatch.setattr(specimens, "run", broken)
    assert not weldk.validate(["stress"]).passed


# Each of these once failed, or was 2 to 4 % out with no warning.
@pytest.mark.parametrize(
    ("draw", "in_bridge"),
    [
        pytest.param(312, False, id="a thin wide plate that bends"),
        pytest.param(28, False, id="a toe arc that takes up most of its leg"),
        pytest.param(130, False, id="a weld that is larger than its plate"),
        pytest.param(222, False, id="a meshed toe well inside the true one"),
        pytest.param(30, True, id="a long through crack"),
    ],
)
def test_random_cases_solve_and_are_right(draw, in_bridge):
    verdict = envelope.judge(list(envelope.draw_cases(draw, in_bridge=in_bridge))[-1])
    assert verdict.failure is None and verdict.change < envelope.WRONG
