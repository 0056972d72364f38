"""What was written against the release of format 1 still works: programs, and files."""

import importlib
import json
import subprocess
import sys
from pathlib import Path

import pytest

from s1tester.api import audit, run
from s1tester.jobs.lab import lab_from
from tests.cli.support import invoke, results_in
from tests.releases.checkout import FORMAT_1, ROOT, check_out

NAMED_IN_THE_DOCS = [
    "runner.inbox.Inbox",
    "runner.session.Session",
    "runner.stage.Stage",
    "runner.endings.RuleBrokenError",
    "runner.endings.NotReachedError",
    "sim.registry.Refusal",
    "sim.registry.handles",
    "sim.switches.fault",
]


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    if not check_out(FORMAT_1, folder):
        pytest.skip(f"the git history with commit {FORMAT_1} is not at hand")
    return folder


def interface_in(folder):
    script = Path(__file__).with_name("interface.py")
    return json.loads(subprocess.check_output([sys.executable, script], cwd=folder))


def test_no_released_name_is_gone(release):
    then, now = interface_in(release), interface_in(ROOT)
    assert (len(then["case ids"]), len(then["switches"])) == (900, 651 + 60)
    assert {kind: set(then[kind]) - set(now[kind]) for kind in then} == {k: set() for k in then}
    for name in NAMED_IN_THE_DOCS:
        module, _, attribute = name.rpartition(".")
        assert hasattr(importlib.import_module(f"s1tester.{module}"), attribute)


def test_the_released_cases_lint_and_pass(release):
    assert invoke("lint", release / "testcases").exit_code == 0
    results = run(release / "testcases")
    assert {case.id: case.reason for case in results.cases if case.verdict != "pass"} == {}
    assert (len(results.cases), len(results.data["requirements"])) == (900, 551)


def test_the_released_profiles_open(release, tmp_path):
    assert lab_from(release / "examples/srsran/profile.yaml").profile.enb.cells[0].earfcn == 3350
    subprocess.run([sys.executable, "-m", "s1tester", "init", tmp_path], cwd=release, check=True)
    assert lab_from(tmp_path / "profile.yaml").profile.timers.response == 5


def test_the_released_results_are_drawn_compared_and_waived(release, tmp_path):
    sample, waivers = release / "reports/sample/results.json", tmp_path / "waivers.yaml"
    assert invoke("report", sample, "--out", tmp_path / "a").exit_code == 1
    drawn = results_in(tmp_path / "a")
    assert drawn.pop("defects")  # the one addition
    assert drawn == results_in(sample.parent)
    assert invoke("compare", sample, tmp_path / "a/results.json").exit_code == 0
    waivers.write_text("waivers: [{case: '*', reason: known, expires: 2999-01-01}]")
    assert invoke("report", sample, "--waivers", waivers, "--out", tmp_path / "b").exit_code != 1


def test_an_audit_keeps_its_released_ids(release, tmp_path):
    trace = release / "reports/sample/trace.pcapng"
    words = [sys.executable, "-m", "s1tester", "audit", trace, "--out", tmp_path]
    status = subprocess.run(words, cwd=release, capture_output=True, check=False).returncode
    then, now = {case["id"] for case in results_in(tmp_path)["cases"]}, audit(trace)
    assert {each for each in then if "/" not in each} <= {case.id for case in now.cases}
    assert now.exit_status == status
