import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from s1tester.cli.main import main
from s1tester.report import write_reports
from s1tester.results.store import Journal, load_results, save_results
from tests.report.scenes import lab_run
from tests.results.samples import case, results


def report(*arguments):
    return CliRunner().invoke(main, ["report", *map(str, arguments)], catch_exceptions=False)


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "run").mkdir()
    save_results(lab_run(), tmp_path / "run" / "results.json")
    write_reports(lab_run(), tmp_path / "run")
    return tmp_path / "run"


def test_redrawing_gives_the_same_files(folder, tmp_path):
    first = contents(folder)
    (folder / "report.html").unlink()
    done = report(folder / "results.json")
    assert done.exit_code == 1
    assert "Waiver unneeded: HO-001" in done.output
    report(folder, "--out", tmp_path / "again")
    assert contents(folder) == contents(tmp_path / "again") == first


def test_another_run_is_never_overwritten(folder, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_results(results(case("A")), folder / "older.json")
    first = contents(folder)
    assert report(folder / "older.json", "--out", folder).exit_code == 2
    assert report(folder / "older.json").exit_code == 0
    assert contents(folder) == first
    assert len(list(tmp_path.glob("reports/*/report.html"))) == 1


def test_a_live_run_is_left_alone_and_a_dead_one_completed(tmp_path):
    journal = Journal(tmp_path, results(planned=3))
    journal.add(case("A"))
    assert "still going" in report(tmp_path).output
    assert report(tmp_path, "--out", tmp_path / "so-far").exit_code == 3
    journal.add(case("B"))
    journal.close()
    assert report(tmp_path).exit_code == 3
    saved = json.loads((tmp_path / "results.json").read_text())
    assert (saved["run"]["state"], len(saved["cases"])) == ("cut-short", 2)
    assert "cut short after 2 of 3 cases" in (tmp_path / "report.html").read_text()
    assert not (tmp_path / "results.journal").exists()


def test_waivers_can_be_applied_afterwards(folder, tmp_path):
    waivers = tmp_path / "waivers.yaml"
    waivers.write_text("waivers:\n- {case: '*', reason: Agreed on site, expires: 2999-01-01}\n")
    assert report(folder, "--waivers", waivers).exit_code == 3  # one case is inconclusive
    assert "Agreed on site" in (folder / "report.html").read_text()
    assert report(folder).exit_code == 3


def test_the_sample_of_format_1_still_opens(tmp_path):
    sample = Path(__file__).parents[2] / "reports/sample"
    done = report(sample, "--out", tmp_path / "again")
    assert done.exit_code == 1, done.output
    assert (
        load_results(tmp_path / "again")["cases"]
        == json.loads((sample / "results.json").read_text())["cases"]
    )
