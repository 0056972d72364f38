"""The page, driven in headless Chromium."""

import importlib
import shutil
import subprocess

import pytest

from s1tester.report import write_reports
from s1tester.report.sequence import MOST_EVENTS
from s1tester.text import printable
from tests.report.scenes import audit, hostile_run, lab_run, long_run
from tests.results.samples import HOSTILE, case, cause_warning, finding, handover, message, results

page_module = importlib.import_module("s1tester.report.page")  # the package has a `page` too
playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect

CHROMIUM = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), ""
)
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def show(browser, tmp_path):
    """Opens a report. Any console message, or any request but the page's own, fails the test."""
    url, trouble, pages = (tmp_path / "report.html").as_uri(), [], []

    def open_report(run, fragment="", **options):
        write_reports(run, tmp_path)
        page = browser.new_page(offline=True, **options)
        pages.append(page)
        page.on("console", lambda entry: trouble.append(entry.text))
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("request", lambda request: request.url == url or trouble.append(request.url))
        page.goto(url + fragment)
        return page

    yield open_report
    for page in pages:
        page.close()
    assert trouble == []


def listed(page):
    return page.locator(".case:visible > summary .id").all_inner_texts()


def test_the_first_screen_tells_the_outcome_and_the_defects(show):
    page = show(lab_run(), viewport={"width": 1280, "height": 800})
    for text in ("Not accepted", "6 of 12 cases failed", "Example Pico 200", "Example lab"):
        expect(page.locator("#summary").get_by_text(text)).to_be_in_viewport()
    for defect in page.locator(".defect").all():
        expect(defect).to_be_in_viewport()
    for text in ("pico-lab-01", "Bench 3", "b70e44a1"):
        expect(page.locator("#run")).to_contain_text(text)
    expect(page.locator(".bar").first).to_have_accessible_name("1 pass, 1 warn, 6 fail, 1 skipped")
    expect(page.locator(".simulator")).to_have_count(0)


def test_crashes_come_first_then_the_core_procedures_and_then_what_was_not_tested(show):
    crash = finding(check="crash", summary="The eNB crashes after Reset", clause="10.1", path=[])
    paging = [finding(summary="No page", clause="8.5.2", rule="PAG-1")]
    lacking = "The profile lacks a SIM under sims. The profile lacks actions.connect-ue."
    run = results(
        *(case(f"A-{n}", "fail", findings=paging) for n in range(3)),
        case("B", "fail"),
        case("C", "fail", findings=[crash]),
        case("D", "skipped", reason="The profile lacks enb.x2."),
        *(case(f"E-{n}", "skipped", reason=lacking) for n in range(3)),
    )
    page = show(run)
    headings = page.locator("#findings > h3, #untested > h2").all_inner_texts()
    assert headings == ["Crashes", "Core procedures", "Other failures", "Not tested"]
    assert page.locator(".defect .example .id").all_inner_texts() == ["C", "B", "A-0"]
    opened = page.locator(".openings td").all_inner_texts()
    assert opened == ["a SIM under sims; actions.connect-ue", "3", "enb.x2", "+1"]


def test_a_simulator_run_is_marked_wherever_one_looks(show):
    page = show(results(*(case(f"C-{n}") for n in range(40)), simulated=True), "#case-C-39")
    expect(page.locator(".simulator")).to_be_in_viewport()
    assert page.title().startswith("Simulation only: Built-in simulated eNB")


def test_failures_with_one_cause_are_one_defect(show):
    findings = show(lab_run()).locator(".defect")
    assert findings.locator("summary .badge").all_inner_texts() == ["✕fail"] * 2 + [
        "✕waived",
        "!warn",
    ]
    for text in ("5 cases", "8.4.2.4", "Expected, one of", "E-RABs 5 and 6 admitted"):
        expect(findings.first).to_contain_text(text)
    rerun = "s1tester run testcases --profile 'my lab.yaml' --only HO-002/qci-1"
    expect(findings.first.locator(".command").first).to_have_text(rerun)


def test_every_failure_is_among_the_findings_and_no_inconclusive_case(show):
    run = results(
        case("bare", "fail", findings=[], reason="the eNB aborted"),
        case("strict", "fail", findings=[cause_warning()]),
        case("unreached", "inconclusive", findings=[finding()]),
    )
    page = show(run)
    assert sorted(page.locator(".defect.fail a.id").all_inner_texts()) == ["bare", "strict"]
    expect(page.locator(".defect")).to_have_count(2)
    expect(page.locator("#untested")).to_contain_text("unreached")


def test_filters_combine_and_clear(show):
    page = show(lab_run())
    page.fill("#search", "INITIAL UE message")
    assert listed(page) == ["OVL-001"]
    page.click("text=Clear")
    expect(page.locator("#shown")).to_have_text("12 of 12 shown")
    page.check("input[value=pass]")
    page.check("input[value=warn]")
    assert listed(page) == ["HO-001", "HO-003", "X2-001"]
    page.select_option("#procedure", label="X2 handover")
    assert listed(page) == ["X2-001"]


def test_a_finding_links_to_its_mismatch_even_through_a_filter(show):
    page = show(lab_run())
    page.check("input[value=pass]")
    page.locator(".defect > summary").first.click()
    page.locator(".defect .example a").first.click()
    marked = page.locator(".mismatch:visible")
    expect(marked).to_be_in_viewport()
    expect(marked).to_contain_text("e-RAB-ID 6")
    page.locator(".tree summary:visible", has_text="E-RABAdmittedList").click()
    expect(marked).to_have_count(0)


def test_a_link_opens_its_case_and_an_arrow_its_message(show):
    page = show(lab_run(), "#case-HO-004")
    expect(page.locator(".mismatch:visible")).to_contain_text(
        "E-RABFailedToSetupListHOReqAck absent"
    )
    page.locator("#case-HO-004 svg").get_by_text("UEContextReleaseComplete").click()
    octets = message("UEContextReleaseComplete")["hex"]
    expect(page.locator("#case-HO-004").get_by_text(octets)).to_be_visible()


def test_every_link_has_one_target(show):
    run = lab_run()
    run["cases"] += [case("a/b", round=1), case("a/b", "fail", round=2), case("a b"), case("é")]
    page = show(run)
    ids = page.eval_on_selector_all("[id]", "all => all.map(each => each.id)")
    links = page.eval_on_selector_all("a", "all => all.map(each => each.getAttribute('href'))")
    assert len(ids) == len(set(ids))
    assert {link.removeprefix("#") for link in links} <= set(ids)
    expect(page.locator("#findings table")).to_contain_text("a/b")


def test_the_chart_draws_each_party_and_direction(show):
    chart = show(lab_run(), "#case-X2-001").locator("#case-X2-001 svg")
    assert chart.locator(".lane").all_text_contents() == [
        "MMEtester",
        "eNBunder test",
        "Neighbour eNBtester",
    ]
    lanes = [lane.bounding_box()["x"] for lane in chart.locator(".lane path").all()]
    heads = [head.bounding_box()["x"] for head in chart.locator("polygon").all()]
    nearest = [min(range(3), key=lambda lane: abs(lanes[lane] - head)) for head in heads]
    assert nearest == [1, 2, 1, 0, 1, 0]
    assert chart.locator(".phase").all_text_contents() == ["test", "cleanup"]


def test_a_flood_is_cut_but_keeps_the_message_at_fault(show):
    events = [message("HandoverFailure") for _ in range(MOST_EVENTS + 100)]
    fault = finding(event=len(events) - 1, path=["Cause"])
    page = show(results(case("A", "fail", events=events, findings=[fault])), "#case-A")
    expect(page.locator(".mismatch")).to_be_visible()
    expect(page.locator("#case-A")).to_contain_text("99 more events are not shown")


@pytest.mark.parametrize("packed", [False, True])
def test_markup_stays_text(show, tmp_path, monkeypatch, packed):
    if packed:
        monkeypatch.setattr(page_module, "MOST_PLAIN_EVENTS", 0)
    page = show(hostile_run())
    for summary in page.locator(".case > summary").all():
        summary.click()
    expect(page.locator(".case .output")).to_have_text([printable(HOSTILE)] * 5)
    assert page.locator("h1").text_content() == printable(HOSTILE)
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 1)
    assert not set((tmp_path / "report.html").read_text()) & set("\x00\x1b\u202e")


def test_a_packed_case_unpacks_to_what_a_plain_one_shows(show, monkeypatch):
    odd = {"big": 2**64 - 1, "no": False, "null": None, "empty": [], "long": "a" * 9000}
    odd |= {HOSTILE: {"a": [HOSTILE + "\r\U0001f600", [{"b": {"c": 1}}]]}, "constructor": {}}
    odd |= {"NAS-PDU": "075501", "UERadioCapability": "ff"}
    events = [*handover(), message("HandoverFailure", ies=odd)]
    run = results(case("A", "fail", events=events, findings=[finding()]))

    def shown():
        page = show(run, "#case-A")
        expect(page.locator("#case-A svg")).to_be_visible()
        return page.locator("#case-A .body").inner_html()

    plain = shown()
    assert "Identity Request" in plain
    monkeypatch.setattr(page_module, "MOST_PLAIN_EVENTS", 0)
    assert shown() == plain


def test_the_keyboard_reaches_a_message_of_a_packed_case(show):
    page = show(long_run(400))
    page.keyboard.type("/L-277")
    assert listed(page) == ["L-277"]
    page.locator("#filters button").focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#case-L-277 svg")).to_be_visible()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("[id='case-L-277:0'] .tree")).to_contain_text("intralte")
    expect(page.locator("[id='case-L-277:0'] .tree")).to_be_visible()


@pytest.mark.parametrize(("size", "verdict"), [(3, "pass"), (200, "fail")], ids=["small", "large"])
def test_it_reads_without_javascript(show, size, verdict):
    run = long_run(size)
    run["cases"][1] = case("L-1", verdict)
    page = show(run, java_script_enabled=False)
    expect(page.locator("#filters")).to_be_hidden()
    page.click("#case-L-1 > summary")
    expect(page.locator("#case-L-1 svg")).to_be_visible()
    page.locator("#case-L-1 .event > summary").first.click()
    expect(page.locator("#case-L-1 .tree").first.get_by_text("intralte")).to_be_visible()


def test_a_large_report_builds_a_case_only_when_it_is_wanted(show):
    page = show(long_run(400), "#case-L-399:4")
    expect(page.locator("[id='case-L-399:4'] .tree")).to_be_in_viewport()
    assert page.locator("svg").count() < 50
    page.fill("#search", "L-277")
    assert listed(page) == ["L-277"]


def test_an_audit_shows_the_party_and_the_statistics(show):
    page = show(audit())
    for text in ("Fault of the MME", "frame 700"):
        expect(page.locator("#findings")).to_contain_text(text)
    for text in ("radioNetwork/cell-not-available (2)", "14 ms"):
        expect(page.locator("#times")).to_contain_text(text)
    expect(page.locator(".command")).to_have_count(0)


def test_response_times_are_the_enbs_alone(show):
    events = [message("HandoverFailure", response_time=s) for s in (0.002, 0.5, 0.02, 0.04)]
    events.append(message("S1SetupResponse", procedure="S1Setup", response_time=0.1))
    cells = show(results(case("A", events=events))).locator("#times tbody .number")
    assert cells.all_inner_texts() == ["4", "2.0 ms", "30 ms", "500 ms"]


@pytest.mark.parametrize("scene", [lab_run, audit, hostile_run])
def test_it_fits_a_phone(show, scene):
    page = show(scene(), viewport={"width": 360, "height": 700})
    page.eval_on_selector_all("details", "all => all.forEach(each => each.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") == 360


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
@pytest.mark.parametrize("scripts", [True, False])
def test_print_has_every_case_the_evidence_and_the_sign_off(show, scripts):
    page = show(lab_run(simulated=True), java_script_enabled=scripts)
    expect(page.locator("#sign-off")).to_be_hidden()
    if scripts:
        page.fill("#search", "no such case")
    done = subprocess.run(["pdftotext", "-", "-"], input=page.pdf(), capture_output=True)
    text = done.stdout.decode()
    for wanted in ("Approved by", "A reset is answered", "E-RABAdmittedList", "Expected"):
        assert wanted in text
    assert text.count("NO EVIDENCE ABOUT ANY DEVICE") == text.count("\f") > 1
