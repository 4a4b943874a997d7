"""The app in a real browser. Its numbers must be the command line's."""

import io
import json
import re
import zipfile
from pathlib import Path

import psutil
import pytest
from browsing import LAPTOP, chromium, field, running_app, settled
from playwright.sync_api import expect
from pytest import approx

from weldk.display.outcome import rounded, shown

pytestmark = pytest.mark.browser
FIELD = Path(__file__).parents[1] / "data/field"
SLOW = 240_000  # ms, for a first solve that compiles its kernels
TWO_GAUGES = "time [s],G1 stress [MPa],G2 stress [MPa]\n" + "".join(
    f"{i},{20 * (i % 2)},{70 * (i % 2)}\n" for i in range(21)
)


@pytest.fixture(scope="module")
def app():
    with running_app() as running, chromium() as browser:
        yield (*running, browser)


@pytest.fixture
def opened(app):
    """A new user's page. It may raise no error, and ask nothing of any other host."""
    _, address, browser = app
    context, faults = browser.new_context(viewport=LAPTOP), []
    page = context.new_page()
    page.on("pageerror", faults.append)
    page.on("request", lambda request: address[:-1] in request.url or faults.append(request.url))
    page.goto(address)
    settled(page)
    yield page
    context.close()
    assert faults == []


def downloaded(page, locator):
    with page.expect_download() as download:
        locator.click()
    return Path(download.value.path()).read_bytes()


def result_of(page, tab, task):
    page.click(f'[data-task="{task}"]')
    page.wait_for_selector(f'[data-result="{tab}"] .cancel')
    link = page.locator(f'[data-result="{tab}"] a[download="tables.zip"]')
    expect(link.or_(page.locator(f'[data-result="{tab}"] .error'))).to_be_visible(timeout=SLOW)
    assert page.locator(f'[data-result="{tab}"] .error').all_inner_texts() == []
    return json.loads(zipfile.ZipFile(io.BytesIO(downloaded(page, link))).read("result.json"))


def fill(page, **values):
    for name, text in values.items():
        control = field(page, name.replace("__", "."))
        control.evaluate("input => { for (let at = input; at = at.parentElement.closest('details'); ) at.open = true }")
        control.select_option(text) if control.evaluate("input => input.tagName") == "SELECT" else control.fill(text)
    settled(page)


@pytest.mark.parametrize(("language", "word"), [("en", "Acceptable"), ("ja", "許容")])
def test_from_a_drawing_to_a_report(opened, command, tmp_path, language, word):
    page, case = opened, tmp_path / "case.toml"
    page.select_option("#language", language)
    expect(page.locator("html")).to_have_attribute("lang", language)
    page.select_option("#preset", "T9L4")
    fill(page, joint__gusset_length="300", crack__depth="3", crack__half_length="7", mesh__quality="draft")
    expect(page.locator("#sketch")).to_contain_text("300 × 9 × 150")
    case.write_bytes(downloaded(page, page.locator("#save")))
    k = command("run", case, "--instant", "--json").json["crack"]["k_instant"]
    assert page.locator("#instant-k b").all_inner_texts() == [shown(k["deepest"]), shown(k["surface"])]
    cycles = command("life", case, "--set", "growth.method=instant", "--json").json["cycles"]
    assert page.locator("#instant-life b").inner_text() == shown(rounded(cycles))

    # The solver's tolerance leaves K to about 1e-5 between processes.
    solved, by_command = result_of(page, "joint", "run"), command("run", case, "--json").json
    assert solved["crack"]["k_integral"] == approx(by_command["crack"]["k_integral"], rel=1e-4)
    expect(page.locator('[data-result="joint"]')).to_contain_text(shown(solved["crack"]["k_jssc"]["deepest"]))
    view = page.locator("canvas.scene").last
    before = view.evaluate("canvas => canvas.toDataURL()")
    view.drag_to(view, source_position={"x": 60, "y": 100}, target_position={"x": 200, "y": 140})
    page.wait_for_timeout(200)
    assert view.evaluate("canvas => canvas.toDataURL()") != before and len(before) > 20_000

    page.click('[data-tab="life"]')
    page.set_input_files("#record-files", FIELD / "hist_classes.csv")
    expect(page.locator("#record table")).to_contain_text("hist_classes.csv")
    fill(page, service__days="1", material__yield_stress="355", material__tensile_strength="490")
    from_file = "--histogram", FIELD / "hist_classes.csv", "--days", "1", "--set", "service.days=1", "--json"
    assert result_of(page, "life", "life")["years"] == approx(command("life", case, *from_file).json["years"], rel=1e-3)
    fill(page, fracture__max_stress="200", fracture__toughness="70", risk__probability="0.01")
    expect(page.locator('[data-result="life"] .outdated')).to_be_visible()
    judged = result_of(page, "life", "assess")
    case.write_bytes(downloaded(page, page.locator("#save")))
    by_command = command("assess", case, "--json").json
    for key in ("kr", "years", "next_inspection_years"):
        assert judged[key] == approx(by_command[key], rel=1e-3)

    page.reload()
    expect(page.locator(".verdict")).to_contain_text(re.compile(word, re.IGNORECASE))
    expect(field(page, "fracture.toughness")).to_have_value("70")
    expect(page.locator("#record table")).to_contain_text("hist_classes.csv")
    report = downloaded(page, page.locator('[data-result="life"] a[download="report.html"]')).decode()
    assert f'<html lang="{language}">' in report and "hist_classes.csv" in report

    page.click('[data-tab="vary"]')
    page.select_option('#span-1 [name="key"]', "weld.toe_radius")
    rows = result_of(page, "vary", "sweep")["rows"]
    row = next(row for row in rows if (row["joint.gusset_length_mm"], row["weld.toe_radius_mm"]) == (300, 0.7))
    assert len(rows) == 30 and row["k_instant_deepest_mpa_sqrt_m"] == approx(k["deepest"])
    expect(page.locator('[data-result="vary"] img').first).to_be_visible()


def test_a_bad_value_is_explained_at_its_field(opened):
    fill(opened, weld__toe_radius="90")
    label = opened.locator("label", has=field(opened, "weld.toe_radius"))
    expect(label.locator(".error")).to_contain_text("the toe arc and 1 mm of flank must fit")
    assert opened.locator("#instant-k b").count() == 0
    opened.select_option("#language", "ja")
    expect(label.locator(".error")).to_contain_text("範囲")
    fill(opened, weld__toe_radius="１．５", name="<img src=x onerror=alert(1)>")
    assert opened.locator("#instant-k b").count() == 2 and opened.locator(".field .error, img").count() == 0


def test_a_doubtful_file_blocks_the_life_until_it_is_settled(opened, saved):
    opened.click('[data-tab="life"]')
    opened.set_input_files("#record-files", saved(TWO_GAUGES, name="gauges.csv"))
    expect(opened.locator("#record .error")).to_contain_text("gauges.csv: several columns")
    opened.click('[data-task="life"]')
    expect(opened.locator('[data-result="life"] .error')).to_contain_text("has not been read")
    opened.select_option('[name="read.columns.stress"]', label="3: G2 stress [MPa]")
    expect(opened.locator("#record table")).to_contain_text("G2 stress")
    expect(field(opened, "service.ranges")).to_have_value("70")


def test_cancel_ends_the_solve_and_the_page_works_meanwhile(opened, app):
    server = psutil.Process(app[0].pid)
    fill(opened, mesh__tolerance="0.0005")
    opened.click('[data-task="run"]')
    expect(opened.locator('[data-result="joint"]')).to_contain_text("Refining", timeout=SLOW)
    before, working = opened.locator("#instant-k b").first.inner_text(), server.children(recursive=True)
    fill(opened, crack__depth="3")
    assert opened.locator("#instant-k b").first.inner_text() != before and working
    opened.click(".cancel")
    expect(opened.locator('[data-result="joint"]')).to_contain_text("Cancelled")
    left = psutil.wait_procs(working, timeout=10)[1]
    assert [process for process in left if process.status() != psutil.STATUS_ZOMBIE] == []
    expect(opened.locator('[data-task="run"]')).to_be_enabled()


def test_a_case_file_opens_with_its_record(opened):
    examples = Path(__file__).parents[2] / "examples"
    opened.set_input_files("#case-files", examples / "found_crack.toml")
    expect(opened.locator("#trouble")).to_contain_text("the case names web_strain.csv")
    opened.set_input_files("#case-files", [examples / "found_crack.toml", examples / "web_strain.csv"])
    expect(field(opened, "girder.flange_width")).to_be_visible()
    expect(opened.locator("#instant-k")).to_contain_text("use the FE model")
