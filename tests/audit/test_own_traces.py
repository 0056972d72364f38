"""The shipped cases on the simulator, and then an audit of the trace that the run wrote."""

import json
from functools import cache

import pytest
from click.testing import CliRunner

from s1tester.bench.campaign import blank_results, run_campaign
from s1tester.bench.plan import make_plan
from s1tester.bench.rig import simulator_lab, simulator_rig
from s1tester.cases.load import load_cases
from s1tester.cli.main import main
from s1tester.report.trace import Trace
from s1tester.resources import TESTCASES
from tests.audit.messages import troubles


@cache
def cases_of(folder):
    return load_cases([TESTCASES / folder], simulator_lab().protocols).cases


def audited(out, cases, *switches):
    with simulator_rig(simulator_lab(), switches) as rig:
        plan = make_plan(cases)
        run = blank_results(rig, plan, [], "", False, [])
        run_campaign(rig, plan, run, out, lambda result: None).close()
    (out / "run.pcapng").write_bytes(b"".join(Trace(run).pcapng()))
    words = ["audit", str(out / "run.pcapng"), "--out", str(out / "audit")]
    CliRunner().invoke(main, words, catch_exceptions=False)
    return json.loads((out / "audit/results.json").read_text())


def broken(results):
    return {rule for rule, verdict in troubles(results).items() if verdict != "inconclusive"}


@pytest.mark.parametrize(
    ("folder", "variants"),
    [
        ("error-handling", []),
        ("management", []),
        ("handover-resource-allocation", ["later-release-ies", "repeated-bearer-per-instance"]),
        ("e-rab-management", ["noise-other-ue", "bearer-lists-reversed", "two-streams"]),
        ("x2-handover", []),
    ],
)
def test_nothing_is_found_against_a_sound_enb(tmp_path, folder, variants):
    results = audited(tmp_path, cases_of(folder), *variants)
    assert broken(results) == set()
    assert results["run"]["simulated"]
    assert sum(case["verdict"] == "pass" for case in results["cases"]) > 10


@pytest.mark.parametrize(
    ("fault", "folder", "clause", "rule"),
    [
        ("hra-gbr-unchecked", "handover-resource-allocation", "8.4.2.4", "HRA-GBR"),
        ("hra-rrc-content-unchecked", "handover-resource-allocation", "8.4.2.3", "HRA-RRC"),
        ("hra-foreign-csg-admitted", "handover-resource-allocation", "8.4.2.3", "HRA-CSG"),
        ("ics-repeated-id-admitted", "initial-context-setup", "8.3.1.4", "ICS-REPEATED-ID"),
        ("erab-modify-unknown-id", "e-rab-management", "8.2.2.4", "ERAB-MODIFY-UNKNOWN-ID"),
        ("modify-csfb-with-key", "context-management", "8.3.4.4", "MODIFY-CSFB"),
        ("setup-time-to-wait-ignored", "s1-setup", "8.7.3.3", "SETUP-WAIT"),
        ("x2-gbr-unchecked", "x2-handover", "TS 36.423 8.2.1.4", "X2-HO-GBR"),
    ],
)
def test_the_injected_fault_is_found_and_no_other(tmp_path, fault, folder, clause, rule):
    cases = [case for case in cases_of(folder) if case.clause == clause]
    assert broken(audited(tmp_path, cases, fault)) == {rule}
