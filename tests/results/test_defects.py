"""The grouping, on made-up findings and on the simulator's faults."""

import fnmatch
import json
from datetime import date

import pytest

from s1tester.api import audit, run
from s1tester.resources import TESTCASES
from s1tester.results.compare import compare
from s1tester.results.defects import find_defects
from s1tester.results.outcome import acceptance, exit_status, failures
from s1tester.results.store import load_results
from s1tester.results.waivers import WaiverEntry, apply_waivers
from tests.audit import own
from tests.results.samples import case, finding, handover, message, results, rule

ACCEPTED = "HandoverRequestAcknowledge came in place of HandoverFailure"


def accepted(name, own_rule, remark="", **changes):
    events = handover()
    if remark:
        events[0]["remark"] = f"Damaged on purpose: {remark}"
    found = finding(summary=ACCEPTED, rule=own_rule, path=[])
    return case(name, "fail", **{"events": events, "findings": [found], **changes})


def wrong_ie(name):
    summary = f"HandoverRequestAcknowledge: {name} is not as required"
    return finding(summary=summary, rule="R-CONTENT", path=[name], actual="1")


def criticality():
    summary = "HandoverRequestAcknowledge: E-RABAdmittedList has the wrong criticality"
    path = ["E-RABAdmittedList"]
    return finding(check="criticality", rule="ERR-ENCODING", summary=summary, path=path)


def groups(*cases, **changes):
    return sorted(sorted(each["cases"]) for each in results(*cases, **changes)["defects"])


def test_one_symptom_of_two_missing_checks_is_two_defects():
    cases = accepted("A", "R-GBR"), accepted("B", "R-GBR"), accepted("C", "R-PLMN")
    assert groups(*cases) == [["A", "B"], ["C"]]


def test_a_decoders_fault_is_one_defect_whichever_rules_it_breaks():
    order = accepted("A", "R-1", "IEs reordered"), accepted("B", "R-2", "IEs reordered")
    assert groups(*order, accepted("C", "R-1", "Cause repeated")) == [["A", "B"], ["C"]]


def test_every_error_that_is_called_a_transfer_syntax_error_is_one_defect():
    def misread(name, remark):
        made = accepted(name, f"R-{name}", remark)
        made["events"][1] = message(
            "HandoverFailure", ies={"Cause": "protocol/transfer-syntax-error"}
        )
        made["findings"][0]["summary"] = "HandoverFailure: Cause is not as required"
        made["findings"][0]["path"] = ["Cause"]
        return made

    cases = misread("A", "Cause repeated"), misread("B", "IE 9 added with criticality reject")
    assert groups(*cases, accepted("C", "R-A", "IEs reordered")) == [["A", "B"], ["C"]]


@pytest.mark.parametrize(
    "second", [criticality(), wrong_ie("CellAccessMode")], ids=["standing check", "another IE"]
)
def test_two_faults_in_one_message_are_two_defects(second):
    assert groups(case("A", "fail", findings=[wrong_ie("CSG-Id"), second])) == [["A"], ["A"]]


def test_a_case_and_a_standing_check_that_see_the_same_are_one_defect():
    lacks = finding(
        check="presence", summary="It lacks CSG-Id", path=["CSG-Id"], rule="ERR-ENCODING"
    )
    (defect,) = results(case("A", "fail", findings=[wrong_ie("CSG-Id"), lacks]))["defects"]
    assert defect["rules"] == ["ERR-ENCODING", "R-CONTENT"]


def test_the_same_words_do_not_join_two_causes():
    def obeyed(name, own_rule, remark=""):
        made = accepted(name, own_rule, remark)
        made["findings"][0]["summary"] = "The eNB carried out the handover."
        return made

    tunnels = obeyed("A", "R-TUNNEL"), obeyed("B", "R-TUNNEL")
    order = obeyed("C", "R-1", "IEs reordered"), accepted("D", "R-2", "IEs reordered")
    assert groups(*tunnels, *order) == [["A", "B"], ["C", "D"]]


def test_an_enb_that_never_reports_an_error_has_one_defect_for_that():
    def unreported(name, remark):
        made = accepted(name, f"R-{name}", remark)
        made["events"][1:] = []
        made["findings"][0] |= {"summary": "No ErrorIndication came", "event": 9}
        return made

    def cases():
        remarks = "IEs reordered", "Cause left out", "procedure code 200"
        return [unreported(name, remark) for name, remark in zip("ABC", remarks, strict=True)]

    assert groups(*cases()) == [["A", "B", "C"]]
    reported = {**message("HandoverFailure"), "name": "ErrorIndication"}
    assert groups(*cases(), case("D", events=[reported])) == [["A"], ["B"], ["C"]]


def test_two_reasons_why_no_data_flows_are_two_defects_and_many_are_one():
    def dead(name):
        found = finding(summary="Bearer 5 carries no data", rule=name)
        return case(name, "fail", findings=[found], group=f"folder-{name}")

    assert groups(*map(dead, "AB")) == [["A"], ["B"]]
    assert groups(*map(dead, "ABC")) == [["A", "B", "C"]]


def test_a_crash_goes_with_its_request_before_it_goes_with_the_fault_in_it():
    def crash(name, request, remark=""):
        found = finding(check="crash", summary=f"The eNB crashes after {request}", event=0)
        made = accepted(name, "", remark, findings=[found])
        made["events"][0]["name"] = request
        return made

    faulty = crash("A", "Reset", "Cause repeated"), crash("B", "Paging", "CNDomain repeated")
    assert groups(*faulty) == [["A", "B"]]
    assert groups(*faulty, crash("C", "Reset"), crash("D", "Paging")) == [["A", "C"], ["B", "D"]]


def test_an_observation_joins_its_defect_or_warns_and_is_never_another_enbs():
    seen = {**criticality(), "during": "B"}
    others = [{**seen, "summary": "X", "enb": "peer"}, {**seen, "summary": "Y", "party": "mme"}]
    alone = results(case("B"), observations=[seen, *others])
    assert [(d["severity"], d["cases"]) for d in alone["defects"]] == [("warn", ["B"])]
    assert exit_status(alone) == 0
    judged = results(case("A", "fail", findings=[criticality()]), case("B"), observations=[seen])
    assert [(d["severity"], d["cases"]) for d in judged["defects"]] == [("fail", ["A"])]
    assert not any("outside" in limit for limit in acceptance(judged).limits)


def test_the_id_is_the_same_in_any_order_and_with_the_first_case_alone():
    def cases():
        return [accepted("A", "R-GBR", events=handover() * 2), accepted("B", "R-GBR")]

    (defect,) = results(*cases())["defects"]
    assert defect["cases"] == ["B", "A"]
    for other in (cases()[::-1], cases()[1:], [*cases(), accepted("C", "R-PLMN")]):
        assert defect["id"] in [each["id"] for each in results(*other)["defects"]]


def waived(made, **named):
    entries = [
        WaiverEntry(**{key: name}, reason="Known", expires="2030-01-01")
        for key, name in named.items()
    ]
    apply_waivers(made, entries, date(2029, 1, 1))
    return [each["id"] for each in failures(made)], [each["state"] for each in made["waivers"]]


def test_a_case_is_let_through_once_each_of_its_defects_is_waived():
    both = accepted("B", "R-GBR")
    both["findings"].append(criticality())
    made = results(accepted("A", "R-GBR"), both, case("C"), requirements=[rule("R-OK", "C")])
    gbr = next(each["id"] for each in made["defects"] if each["rule"] == "R-GBR")
    assert waived(made, defect=gbr.lower()) == (["B"], ["applied"])
    assert waived(made, rule="ERR-*") == (["A", "B"], ["applied"])
    assert waived(made, defect=gbr, rule="ERR-ENCODING") == ([], ["applied", "applied"])
    assert acceptance(made).headline == "Accepted with waivers"
    assert waived(made, defect="D-000000", rule="R-OK") == (["A", "B"], ["unmatched", "unneeded"])


def test_a_fault_of_the_whole_run_can_be_waived():
    made = results(case("A"), observations=[finding(check="ppid", rule="ERR-PPID", fails_run=True)])
    assert (made["defects"][0]["severity"], exit_status(made)) == ("fail", 1)
    waived(made, rule="ERR-PPID")
    assert (acceptance(made).headline, exit_status(made)) == ("Accepted with waivers", 0)


def test_compare_tells_the_fate_of_each_defect():
    old = results(*(accepted(name, f"R-{name}") for name in "ABC"), case("D"))
    new = results(case("A"), case("B", "skipped"), *(accepted(n, f"R-{n}") for n in "CDE"))
    assert {each.defect["rule"]: each.fate for each in compare(old, new).defects} == {
        "R-A": "mended",
        "R-B": "not tested again",
        "R-C": "still there",
        "R-D": "new",
        "R-E": "not tested before",
    }


def test_results_without_rules_or_defects_get_both_on_opening(tmp_path):
    made = results(accepted("A", ""), accepted("B", ""), requirements=[rule("R-GBR", "A", "B")])
    del made["defects"]
    for each in made["cases"]:
        del each["findings"][0]["rule"]
    (tmp_path / "results.json").write_text(json.dumps(made))
    (defect,) = load_results(tmp_path)["defects"]
    assert (defect["rule"], defect["cases"]) == ("R-GBR", ["A", "B"])


def test_three_faults_of_the_simulator_are_three_defects_in_a_run_and_in_its_audit(tmp_path):
    faults = ["error-wrong-order-accepted", "hra-repeated-id-admitted", "hra-failed-unreported"]
    folders = [TESTCASES / "handover-resource-allocation", TESTCASES / "error-handling"]
    only = ["HRA-00[1-6]", "HRA-03[35]", "HRA-08[67]", "ERR-02[45]"]
    ran = run(folders, only=only, sim_fault=faults, out=tmp_path)
    assert json.loads((tmp_path / "results.json").read_text())["defects"] == ran.defects
    order = next(each["cases"] for each in ran.defects if "HRA-086" in each["cases"])
    assert {"HRA-087", "ERR-024/order", "ERR-025/order"} <= set(order)
    for defects in (ran.defects, audit(tmp_path / "trace.pcapng").defects):
        assert [each["severity"] for each in defects].count("fail") == 3


@pytest.mark.parametrize(
    ("faults", "only"),
    [
        ("ics-crashes-after-answer", "ICS-001 ICS-004 ICS-006 CTX-022"),
        ("erab-release-keeps-id", "RAB-031 RAB-036 RAB-049 UP-030"),
        ("reset-keeps-contexts", "MGT-00[234]*"),
        ("hra-teid-shared", "HRA-012 S1H-060"),
        ("hra-gbr-alone hra-repeated-id-admitted", "HRA-02[56] HRA-03[345]"),
        ("hra-status-ends-wait hra-notify-wrong-cell", "HOC-002/* HOC-006"),
        ("hra-crash-on-bad-container hra-hang-on-unknown-cell", "HRA-001 HRA-027 HRA-098"),
    ],
)
def test_a_fault_with_later_effects_is_one_defect_and_two_alike_are_two(tmp_path, faults, only):
    ids = [name for word in only.split() for name in fnmatch.filter(own.cases(), word)]
    ran = own.recorded(tmp_path, ids, *faults.split())
    assert [each["verdict"] for each in ran["cases"]].count("fail") > 1
    assert [each["severity"] for each in find_defects(ran)].count("fail") == len(faults.split())


def test_the_defects_of_an_exploration_are_those_that_it_found():
    cases = [accepted(name, "R-GBR", group="found") for name in ("A", "A/exchange-9", "A-2")]
    cases[1]["findings"] = [criticality()]
    made = results(*cases, exploration={})["defects"]
    assert sorted(sorted(each["cases"]) for each in made) == [["A", "A/exchange-9"], ["A-2"]]
    assert len({each["id"] for each in made}) == 2
