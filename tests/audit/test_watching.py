"""The rules watch a live run, and name what an audit of its trace names."""

import pytest

from s1tester.jobs.fault_rules import fault_table
from s1tester.monitor.step import CHECKS_BEFORE
from s1tester.rules import declaring
from s1tester.rules.catalogue import Catalogue
from s1tester.rules.tables import shipped_requirements
from s1tester.sim import SWITCHES
from tests.audit import messages as m
from tests.audit import own
from tests.codec.fuzzing import EFFORT

SHOWN = [row for row in fault_table() if row.cases]
FOR_EACH_RULE = {row.rule: row for row in reversed(SHOWN)}.values()
VARIANTS = [name for name, switch in SWITCHES.items() if switch.kind == "variant"]


def findings(results):
    return [each for case in results["cases"] for each in case["findings"]]


def rules_in(found):
    return {each["rule"] for each in found}


@pytest.mark.parametrize("row", SHOWN if EFFORT > 1 else FOR_EACH_RULE, ids=lambda row: row.fault)
def test_a_run_and_an_audit_of_its_trace_name_the_rule_of_the_fault(tmp_path, row):
    run = own.recorded(tmp_path, row.cases, row.fault)
    audit = m.audit(tmp_path, own.trace_of(run), lab=own.LAB)
    broken = rules_in(each for each in findings(audit) if each["party"] == "enb")
    named = rules_in(findings(run) + run["run"]["observations"])
    assert {row.rule} <= broken <= named <= {each["id"] for each in run["requirements"]}
    if any(case["verdict"] in ("fail", "warn") for case in run["cases"]):
        assert row.rule in rules_in(findings(run))


def test_a_breach_that_a_case_and_a_rule_both_see_is_counted_once(tmp_path):
    run = own.recorded(tmp_path, ["HRA-033"], "hra-repeated-id-admitted")
    assert run["cases"][0]["verdict"] == "fail"
    assert rules_in(findings(run)) == {"HRA-REPEATED-ID", "HRA-ONE-RESULT"}
    assert run["run"]["observations"] == []


def test_a_breach_that_only_a_rule_sees_is_an_observation(tmp_path):
    run = own.recorded(tmp_path, ["ICS-001", "ICS-004"], "initial-ue-wrong-cell")
    assert [case["verdict"] for case in run["cases"]] == ["pass", "pass"]
    seen = [(each["rule"], each["during"]) for each in run["run"]["observations"]]
    assert seen == [("MSG-CELL", "ICS-001")]


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_legal_variant_breaks_no_watching_rule(tmp_path, variant):
    first_of_each_folder = {case.group: case.id for case in reversed(own.cases().values())}
    run = own.recorded(tmp_path, first_of_each_folder.values(), variant)["run"]
    assert [each for each in run["observations"] if "during" in each] == []
    assert not any("stopped watching" in note for note in run["notes"])


def test_a_new_rule_needs_only_its_row_and_its_check(tmp_path, monkeypatch):
    row = {"id": "NEW-RULE", "clause": "1", "rule": "An eNB has a name.", "strength": "shall"}
    rows = [*shipped_requirements(), row | {"release": 8, "cases": []}]
    Catalogue(rows)
    monkeypatch.setitem(declaring.DECLARED, "NEW-RULE", None)  # so that it is taken out again
    rule = declaring.declare("NEW-RULE")

    def check(step):
        yield declaring.demand(rule, "eNBname" in step.pdu.ies, "No name", "present", None)

    monkeypatch.setitem(CHECKS_BEFORE, "S1SetupRequest", [check])
    results = m.audit(tmp_path, m.set_up(), requirements=rows)
    assert m.troubles(results) == {"NEW-RULE": "fail"}
    assert rules_in(findings(results)) == {"NEW-RULE"}


def test_a_defect_of_a_rule_costs_no_verdict(tmp_path, monkeypatch):
    declaring.load_rules()
    monkeypatch.setitem(CHECKS_BEFORE, "InitialUEMessage", [lambda step: 1 / 0])
    run = own.recorded(tmp_path, ["ICS-001", "ICS-004"])
    assert [case["verdict"] for case in run["cases"]] == ["pass", "pass"]
    assert "ZeroDivisionError" in run["run"]["notes"][-1]


@pytest.mark.parametrize(
    ("fault", "case"),
    [("id-first-message-both-ids", "HRA-094"), ("release-needs-id-pair", "CTX-004/admitted")],
)
def test_where_the_text_has_two_readings_the_audit_warns_as_the_case_does(tmp_path, fault, case):
    run = own.recorded(tmp_path, [case], fault)
    audit = m.audit(tmp_path, own.trace_of(run), lab=own.LAB)
    assert {run["cases"][0]["verdict"], *m.troubles(audit).values()} == {"warn"}


@pytest.mark.parametrize("case", ["X2-051", "X2-060"])
def test_a_faulty_acknowledgement_still_prepares_its_handover(tmp_path, case):
    run = own.recorded(tmp_path, [case], "x2-command-undecodable")
    assert rules_in(findings(run) + run["run"]["observations"]) == {"MSG-CONTAINER"}
