"""From a crack as found to a decision. `weldk validate` holds the worked example and the closed forms."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

import weldk
from weldk import Crack, Fracture, Growth, Residual, Risk, Spectrum
from weldk.assessment.monte_carlo import toughness_at
from weldk.assessment.plain_words import time_in_words
from weldk.validation.lives.assessment import EXAMPLE

CASE = replace(
    EXAMPLE,
    crack=Crack(depth=8, half_length=12),
    fracture=Fracture(max_stress=150, toughness=85),
    service=Spectrum(ranges=[20, 60], counts=[5000, 500], days=1),
    mesh=weldk.MeshSettings(quality="draft"),
    risk=Risk(probability=0.1, toughness_fractile=0.05, samples=20_000),
)
NO_SCATTER = Risk(probability=0.1, growth_scatter=0, crack_scatter=0, load_scatter=0, toughness_scatter=0, samples=1000)
FILE = """
name = "<b>G2</b>"
[joint]
type = "plate"
plate_thickness = 25
plate_width = 500
[crack]
depth = 8
half_length = 12
[mesh]
quality = "draft"
[material]
modulus = 205000
yield_stress = 355
tensile_strength = 490
[fracture]
max_stress = 150
toughness = 85
[service]
ranges = [20, 60]
counts = [5000, 500]
days = 1
[load]
minimum = 0
[risk]
toughness_fractile = 0.05
samples = 20000
"""


@pytest.fixture(scope="module")
def found():
    return weldk.assess(CASE)


def test_the_critical_crack_lies_on_the_line_when_it_is_solved_itself(found):
    assert found.acceptable and found.stopped_by == "fracture" and not found.critical.through
    critical = Crack(depth=found.critical.depth, half_length=found.critical.half_length)
    again = weldk.assess(replace(CASE, crack=critical, risk=NO_SCATTER))
    assert again.kr == pytest.approx(again.limit, rel=0.015)  # two draft meshes


def test_fracture_ends_a_life_too(found):
    grown = weldk.life(CASE)
    # The risk adds solves beyond the critical size, which move its K a little.
    assert (grown.cycles, grown.critical.depth) == pytest.approx((found.cycles, found.critical.depth), rel=0.03)
    assert grown.cycles < weldk.life(replace(CASE, fracture=None)).cycles


def test_the_worst_point_of_the_front_decides():
    round_crack = weldk.assess(replace(CASE, crack=Crack(depth=8, half_length=8), growth=Growth(final_depth=8.1)))
    assert round_crack.standing.angle_deg <= 10 and round_crack.critical is None


def test_with_no_scatter_every_sample_has_the_life_itself():
    found = weldk.assess(replace(CASE, risk=NO_SCATTER))
    assert found.next_inspection_years == pytest.approx(found.years, rel=0.01)
    assert set(found.risk.probability) == {0, 1}


@pytest.mark.parametrize("key", ["growth_scatter", "crack_scatter", "load_scatter", "toughness_scatter"])
def test_each_scatter_brings_the_inspection_forward(key):
    found = weldk.assess(replace(CASE, risk=replace(NO_SCATTER, **{key: 0.05})))
    assert 0 < found.next_inspection_years < 0.95 * found.years


def test_the_risk_is_seeded_and_knows_its_error(found):
    assert weldk.assess(CASE).risk == found.risk and np.all(np.diff(found.risk.probability) >= 0)
    years = [weldk.assess(replace(CASE, risk=replace(CASE.risk, seed=seed))).next_inspection_years for seed in range(8)]
    # A deviation from eight values lies within these bounds of the true one 99 times in 100.
    assert 0.37 < np.std(years, ddof=1) / (found.next_inspection.error * found.next_inspection_years) < 1.7
    assert np.interp(found.next_inspection_years, found.risk.years, found.risk.probability) == pytest.approx(
        0.1, rel=0.03
    )


def test_growing_traffic_brings_the_same_cycles_sooner(found):
    busier = weldk.assess(replace(CASE, risk=replace(CASE.risk, traffic_growth=0.1)))
    assert (1.1**busier.years - 1) / math.log(1.1) == pytest.approx(found.years)
    assert busier.cycles == found.cycles and busier.next_inspection_years < found.next_inspection_years


def test_the_toughness_has_the_master_curves_distribution():
    # P = 0.05 and 0.5; ln(1/0.95) = 0.051293 and ln 2 = 0.693147.
    expected = [64, 20 + 44 * (0.693147 / 0.051293) ** 0.25]
    assert toughness_at(EXAMPLE, 64, np.array([-1.644854, 0])) == pytest.approx(expected, rel=1e-5)
    given = replace(EXAMPLE, fracture=Fracture(max_stress=200, toughness=64))
    assert toughness_at(given, 64, np.zeros(1)) == pytest.approx([64])


def test_an_unacceptable_crack_has_no_time_left():
    found = weldk.assess(replace(CASE, fracture=Fracture(max_stress=150, toughness=40)))
    assert (found.acceptable, found.cycles, found.years, found.next_inspection_years) == (False, 0, 0, 0)
    assert found.critical == found.crack and "NOT acceptable" in found._repr_html_()


def test_plastic_collapse_is_not_acceptable_at_any_toughness():
    found = weldk.assess(replace(CASE, fracture=Fracture(max_stress=420, toughness=600)))
    assert not found.acceptable and found.limit == 0 and found.risk.probability[0] > 0.5


def test_a_crack_at_rest_keeps_its_critical_size_and_the_risk_of_more_load(found):
    resting = weldk.assess(replace(CASE, service=Spectrum(ranges=[15], counts=[1e4], days=1)))
    assert resting.cycles is None and resting.critical.depth == pytest.approx(found.critical.depth, rel=0.03)
    assert resting.risk.probability[0] < resting.risk.probability[-1] < 0.5
    json.dumps(resting.to_dict(), allow_nan=False)


def test_a_through_crack_and_compression_that_counts_as_none():
    steel, relieved = Fracture(max_stress=100, ctod=0.02), Residual(depth=[0, 25], stress=[-100, -100])
    found = weldk.assess(replace(CASE, crack=Crack(half_length=40, through=True), fracture=steel, residual=relieved))
    assert found.lr == pytest.approx(100 / 355 / (1 - 80 / 500)) and found.standing.k_secondary == 0
    # Feddersen's plane K. In a thick plate the middle has up to a tenth more.
    plane = 100 * math.sqrt(math.pi * 0.04 / math.cos(math.pi * 40 / 500))
    assert plane < found.standing.k_primary < 1.1 * plane and found.critical.through


def test_cycles_above_the_largest_stress_are_warned_about():
    assert "peak-too-low" in weldk.assess(replace(CASE, load=weldk.Load(tension=1, minimum=120))).warning_codes


@pytest.mark.parametrize(("language", "words"), [("en", "Inspect again within"), ("ja", "再点検")])
def test_the_report_opens_with_the_owners_page(command, tmp_path, found, language, words):
    (tmp_path / "case.toml").write_text(FILE)
    printed = command("assess", "case.toml", "--probability", 0.1, "--out", "out", "--lang", language, "--json").json
    for key in ("acceptable", "kr", "lr", "limit", "cycles", "years", "next_inspection_years"):
        assert printed[key] == getattr(found, key)
    assert printed["assumed"]["residual.profile"] == "yield" and "material.modulus" not in printed["assumed"]
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    first = page.partition("</section>")[0]
    assert words in first and first.count("<figure") == 3 and "<b>G2" not in page and "BS 7910" in page
    assert "no-figure" not in printed["warning_codes"] and (tmp_path / "out/risk.csv").exists()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("toughness = 85", "no toughness is assumed"),
        ("yield_stress = 355", "material.yield_stress is missing"),
        ("tensile_strength = 490", "material.tensile_strength is missing"),
        ("max_stress = 150", "fracture.max_stress is missing"),
        ("[fracture]\nmax_stress = 150\ntoughness = 85", "needs [fracture]"),
        ("[crack]\ndepth = 8\nhalf_length = 12", "needs the [crack]"),
    ],
)
def test_nothing_that_decides_fracture_has_a_default(command, tmp_path, line, words, solves):
    (tmp_path / "case.toml").write_text(FILE.replace(line, ""))
    finished = command("assess", "case.toml")
    assert finished.status == 2 and words in finished.err and not solves


def test_a_sweep_varies_all_of_it(command, tmp_path, in_this_process, found):
    (tmp_path / "cases.csv").write_text("toughness [MPa√m],probability [%]\n85,10\n40,10\n", encoding="utf-8")
    (tmp_path / "study.toml").write_text(FILE + '[sweep]\ntable = "cases.csv"\n"law.name" = ["jssc", "iiw"]\n')
    first, by_iiw, brittle, _ = command("sweep", "study.toml", "--out", "out", "--no-figures", "--json").json["rows"]
    assert (first["remaining_years"], first["next_inspection_years"]) == (found.years, found.next_inspection_years)
    assert by_iiw["remaining_years"] < first["remaining_years"] and brittle["acceptable"] is False
    assert command("sweep", "study.toml", "--out", "out", "--no-figures", "--json").json["reused"] == 4
    (tmp_path / "cases.csv").write_text("toughness [N/mm^1.5]\n500\n")
    assert "cannot be in" in command("sweep", "study.toml", "--out", "out").err


def test_a_life_has_the_codes_lives_beside_it(draft):
    found = weldk.life(draft())
    assert [(one.code, one.detail_class) for one in found.sn_lives] == [
        ("JSSC", "G"),
        ("EN 1993-1-9", "56"),
        ("IIW", "50"),
    ]
    assert found.sn_lives[0].cycles == pytest.approx(2e6 * (50 / 80) ** 3)


def test_times_for_the_owner_are_rounded_down():
    assert [time_in_words(1.0, years) for years in (19.9, 2.99, 0.5)] == ["19 years", "2.9 years", "180 days"]
