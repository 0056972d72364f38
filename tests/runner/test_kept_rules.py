"""Cases that name the rule to keep, and wait for the eNB by `await`."""

import pytest

from s1tester import api
from s1tester.cases.load import load_cases
from s1tester.errors import InputError
from s1tester.runner.kept_rules import check_rule_names
from tests.runner.scripted import S1AP, setup_ies

REPEATED = """
  - send: HandoverRequest
    breaks: repeated-e-rab-id
    ies: {E-RABToBeSetupListHOReq: [{e-RAB-ID: 6}, {e-RAB-ID: 5}, {e-RAB-ID: 6}]}
  - await: [HandoverRequestAcknowledge, HandoverFailure]
"""
PLAIN = """
  - send: HandoverRequest
  - await: [HandoverRequestAcknowledge, HandoverFailure]
"""
RELEASE = """
  - send: UEContextReleaseCommand
  - await: UEContextReleaseComplete
"""


def rules_of(result):
    return [each["rule"] for each in result["findings"]]


def test_only_the_named_rule_counts(bench):
    """The scripted eNB admits everything, and gives every bearer the same tunnel."""
    result = bench.steps(REPEATED, "keeps: HRA-REPEATED-ID")
    assert (result["verdict"], rules_of(result)) == ("fail", ["HRA-REPEATED-ID"])
    assert result["events"][result["findings"][0]["event"]]["name"] == "HandoverRequestAcknowledge"
    assert bench.steps(REPEATED, "keeps: MSG-ANSWER")["verdict"] == "pass"
    assert "HRA-UNIQUE-TUNNEL" in rules_of(bench.steps(REPEATED, "keeps: all"))


def test_a_faulty_release_for_an_unknown_ue_may_get_any_answer(bench):
    bench.enb.on["UEContextReleaseCommand"] = lambda _: bench.enb.tell(
        "ErrorIndication", {"Cause": "radioNetwork/unknown-mme-ue-s1ap-id"}
    )
    damage = "damage: {add: [{id: 9999, criticality: reject}]}"
    steps = RELEASE.replace("Command", f"Command\n    {damage}")
    rule = "keeps: ERR-REJECT-BY-INDICATION"
    assert bench.steps(steps, rule)["findings"] == []
    assert bench.steps(PLAIN + steps, rule)["verdict"] != "pass"


def test_a_message_that_needs_the_id_of_a_refused_ue_is_left_out(bench):
    bench.enb.in_turn("HandoverRequest", bench.enb.refuse, bench.enb.acknowledge)
    reset = """
  - send: Reset
    ies: {ResetType: {partOfS1-Interface: [{eNB-UE-S1AP-ID: $ue.enb-id}]}}
  - await: ResetAcknowledge
"""
    result = bench.steps(PLAIN + reset + PLAIN, "keeps: HRA-RRC-COMMAND")
    assert (result["verdict"], result["waited"], "Reset" in bench.enb.names()) == ("pass", 0, False)


def test_nothing_is_judged_after_a_reset_of_the_enb(bench):
    def admit_and_reset(request):
        bench.enb.acknowledge(request)
        own = [{"mME-UE-S1AP-ID": request.get("MME-UE-S1AP-ID")}]
        ies = {"Cause": "misc/om-intervention", "ResetType": {"partOfS1-Interface": own}}
        bench.enb.tell("Reset", ies, stream=0)

    bench.enb.in_turn("HandoverRequest", admit_and_reset, bench.enb.acknowledge)
    same_id = PLAIN.replace("Request\n", "Request\n    ies: {MME-UE-S1AP-ID: 7}\n", 1)
    result = bench.steps(f"{same_id}  - wait: 10ms{same_id}", "keeps: HRA-ID-IN-USE")
    assert (result["verdict"], result["findings"]) == ("inconclusive", [])
    assert bench.steps(same_id * 2, "keeps: HRA-ID-IN-USE")["verdict"] == "fail"


def test_forwarding_must_not_take_the_tunnel_of_another_bearer(bench):
    def tunnel(bearer, forwarding):
        own = {"transportLayerAddress": "127.0.0.1", "gTP-TEID": f"{bearer:08x}"}
        forwarded = {"dL-transportLayerAddress": "127.0.0.1", "dL-gTP-TEID": f"{forwarding:08x}"}
        return {"e-RAB-ID": bearer} | own | forwarded

    two = PLAIN.replace("Request\n", "Request\n    ies: {E-RABToBeSetupListHOReq: [{}, {}]}\n", 1)
    for teid, verdict in (9, "pass"), (6, "fail"):
        admitted = {"E-RABAdmittedList": [tunnel(5, teid), tunnel(6, 10)]}
        bench.enb.on["HandoverRequest"] = lambda pdu, ies=admitted: bench.enb.send(
            bench.enb.acknowledgement(pdu, **ies)
        )
        assert bench.steps(two, "keeps: HRA-UNIQUE-TUNNEL")["verdict"] == verdict


def test_a_home_enb_must_return_the_csg_id_of_its_setup(new_bench):
    lab = new_bench("enb: {}")
    ies = setup_ies({"homeENB-ID": 0x19B01}) | {"CSG-IdList": [{"cSG-Id": 7}]}
    lab.enb.connect(S1AP.build("S1SetupRequest", ies))
    assert lab.steps(PLAIN, "keeps: HRA-CSG-ID-RETURNED")["verdict"] == "fail"


@pytest.mark.parametrize(
    ("mark", "switches", "verdict"),
    [
        ("ignore", {"sim_variant": ["skips-undeclared-ies"]}, "warn"),
        ("reject", {}, "pass"),
    ],
)
def test_a_restriction_list_that_may_be_skipped_fails_nobody(tmp_path, mark, switches, verdict):
    (tmp_path / "case.yaml").write_text(f"""
id: T
title: Test
clause: 8
keeps: ICS-RESTRICTIONS
ue: connected
steps:
  - send: InitialContextSetupRequest
    ies: {{HandoverRestrictionList: {{forbiddenInterRATs: all}}}}
    damage: {{criticality: {{HandoverRestrictionList: {mark}}}}}
  - await: InitialContextSetupResponse
  - {{action: trigger-handover, with: {{target: utran}}}}
  - await: HandoverRequired
""")
    assert api.run(tmp_path / "case.yaml", **switches).cases[0].verdict == verdict


def test_a_refusal_keeps_a_rule_that_allows_it_and_leaves_another_untried(bench):
    bench.enb.on["HandoverRequest"] = bench.enb.refuse
    result = bench.steps(REPEATED, "keeps: HRA-REPEATED-ID")
    assert (result["verdict"], result["rules_kept"]) == ("pass", {"HRA-REPEATED-ID": 1})
    assert bench.steps(REPEATED, "keeps: HRA-RRC-COMMAND")["verdict"] == "inconclusive"


def test_the_steps_of_a_refused_ue_are_left_out(bench):
    bench.enb.on["HandoverRequest"] = bench.enb.refuse
    result = bench.steps(PLAIN + RELEASE, "keeps: ERR-ID-RELEASE")
    assert result["verdict"] == "inconclusive"
    assert "UEContextReleaseCommand" not in bench.enb.names()


def test_a_missing_answer_breaks_the_rule_and_a_late_one_does_not(bench):
    enb = bench.enb
    enb.in_turn(
        "HandoverRequest", lambda pdu: enb.later(0.9, lambda: enb.acknowledge(pdu)), lambda _: None
    )
    assert bench.steps(PLAIN, "keeps: MSG-ANSWER")["verdict"] == "pass"
    assert bench.steps(PLAIN, "keeps: MSG-ANSWER")["verdict"] == "fail"


def test_the_cleanup_is_not_judged(bench):
    enb = bench.enb
    enb.on["UEContextReleaseCommand"] = lambda pdu: enb.tell(
        "UEContextReleaseComplete",
        {"MME-UE-S1AP-ID": enb.first("HandoverRequest").get("MME-UE-S1AP-ID") + 50}
        | {"eNB-UE-S1AP-ID": pdu.get("UE-S1AP-IDs")["uE-S1AP-ID-pair"]["eNB-UE-S1AP-ID"]},
    )
    assert bench.steps(PLAIN, "keeps: MSG-UE-IDS")["verdict"] != "fail"
    assert bench.steps(PLAIN + RELEASE, "keeps: MSG-UE-IDS")["verdict"] == "fail"


@pytest.mark.parametrize(
    ("head", "steps", "cause"),
    [
        ("", PLAIN, "await judges nothing"),
        ("keeps: all", PLAIN.replace("await: [", "silence: ["), "only the rules judge"),
        ("keeps: all", "  - send: HandoverRequest", "add await"),
        ("keeps: all", "  - await: []", "name a message"),
        ("keeps: HRA-REPEATED-IDS", PLAIN, "no check watches HRA-REPEATED-IDS.*HRA-REPEATED-ID"),
        ("keeps: HRA-ETHERNET", PLAIN, "no check watches"),
    ],
)
def test_a_case_that_could_judge_nothing_is_refused(bench, tmp_path, head, steps, cause):
    file = tmp_path / "case.yaml"
    file.write_text(f"id: T\ntitle: Test\nclause: 8\n{head}\nsteps:\n{steps}")
    with pytest.raises(InputError, match=cause):
        check_rule_names(load_cases([file], bench.lab.protocols).cases)


def test_a_bearer_that_must_fail_does_not_make_the_cause_of_a_refusal_untrue(tmp_path):
    (tmp_path / "case.yaml").write_text("""
id: BOTH
title: One bearer has an unknown QCI, and the other has both correlation ids
clause: 8.3.1.4
ue: connected
steps:
  - send: InitialContextSetupRequest
    ies:
      E-RABToBeSetupListCtxtSUReq:
        - {e-RAB-ID: 6, e-RABlevelQoSParameters: {qCI: 65, gbrQosInformation: {}}}
        - {e-RAB-ID: 5, iE-Extensions: {Correlation-ID: default, SIPTO-Correlation-ID: default}}
  - {expect: InitialContextSetupFailure, ies: {Cause: not-supported-QCI-value}}
""")
    results = api.run(tmp_path / "case.yaml")
    assert [case.verdict for case in results.cases] == ["pass"]
    assert results.data["run"]["observations"] == []
