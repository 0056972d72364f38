"""One shuffled run against OpenAirInterface's eNB and UE, through several crashes."""

import os
from dataclasses import replace
from pathlib import Path

import pytest

from s1tester.api import audit, run
from s1tester.jobs.starter import meet_enb, write_lab
from s1tester.profile.load import load_lab
from s1tester.profile.model import Enb
from s1tester.resources import TESTCASES
from s1tester.results.store import load_results
from tests.oai.expected import VERDICTS, check
from tests.oai.recording import PROFILE

pytestmark = [
    pytest.mark.oai,
    pytest.mark.skipif(not os.environ.get("S1TESTER_OAI"), reason="S1TESTER_OAI is not set"),
]


@pytest.fixture(scope="module", autouse=True)
def absolute_build():
    with pytest.MonkeyPatch.context() as patch:
        # Actions run in the profile's folder, where a relative path would mean something else.
        patch.setenv("S1TESTER_OAI", str(Path(os.environ["S1TESTER_OAI"]).resolve()))
        yield


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("oai") / "run"
    run([TESTCASES], profile=PROFILE, only=list(VERDICTS), shuffle=1, out=out)
    return out


def test_the_verdicts_are_those_of_the_standard(folder):
    results = load_results(folder)["cases"]
    assert {each["id"] for each in results} == VERDICTS.keys()
    for result in results:
        check(result)


def test_each_crash_comes_with_its_command(folder):
    for result in load_results(folder)["cases"]:
        commands = [each["command"][-2:] for each in result["findings"] if "command" in each]
        assert commands == [["--only", result["id"]]] * ("crashes" in VERDICTS[result["id"]][1])


def test_the_audit_lists_the_crashes(folder):
    audit(folder / "trace.pcapng", out=folder.parent / "audit")
    listed = {
        each["summary"] for each in load_results(folder.parent / "audit")["run"]["observations"]
    }
    for request in ("X2 HandoverRequest", "X2 X2SetupFailure"):
        assert f"An S1 association was lost after {request}" in listed


def test_init_takes_the_cell_from_x2_setup(tmp_path):
    lab = load_lab(PROFILE)
    unknown = replace(lab, profile=lab.profile.model_copy(update={"enb": Enb()}))
    write_lab(tmp_path, unknown, meet_enb(unknown, print))
    enb = load_lab(tmp_path / "profile.yaml").profile.enb
    assert [(cell.id, cell.tac, cell.band) for cell in enb.cells] == [(0xE0100, 1, 7)]
    assert enb.x2.address == "127.0.0.1"
