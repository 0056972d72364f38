from junitparser import JUnitXml

from s1tester.report import write_reports
from s1tester.text import printable
from tests.report.scenes import hostile_run, lab_run
from tests.results.samples import HOSTILE, case, results


def read(folder, run):
    write_reports(run, folder)
    xml = JUnitXml.fromfile(str(folder / "junit.xml"))
    return xml, {test.name.split()[0]: test for suite in xml for test in suite}


def test_verdicts_and_totals(tmp_path):
    xml, tests = read(tmp_path, lab_run())
    kinds = {name: [type(r).__name__ for r in test.result] for name, test in tests.items()}
    assert kinds["HO-001"] == kinds["HO-003"] == []
    assert kinds["HO-004"] == ["Failure"]
    assert kinds["OVL-002"] == ["Error"]
    assert kinds["HO-005"] == kinds["OVL-001"] == ["Skipped"]
    assert "waived until 2099-03-31" in tests["OVL-001"].result[0].message
    assert "Actual: E-RAB 7 is not mentioned" in tests["HO-004"].result[0].text
    assert tests["HO-003"].system_out.startswith("warn: HandoverFailure gives")
    stated = [(each.tests, each.failures, each.errors) for each in (xml, *xml)]
    xml.update_statistics()
    assert stated == [(each.tests, each.failures, each.errors) for each in (xml, *xml)]
    assert stated[0] == (12, 6, 1)


def test_a_run_that_shows_nothing_is_not_green(tmp_path):
    cut = results(case("A"), state="cut-short")
    for run in (cut, results(), results(case("A", "skipped"))):
        assert read(tmp_path, run)[0].errors == 1


def test_a_simulator_run_has_a_history_of_its_own(tmp_path):
    _, tests = read(tmp_path, results(case("A"), simulated=True))
    assert tests["A"].classname.startswith("s1tester.simulated.")


def test_markup_stays_text(tmp_path):
    _, tests = read(tmp_path, hostile_run())
    assert tests["waived"].name == "waived " + printable(HOSTILE)
