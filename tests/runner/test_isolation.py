"""Unrelated traffic and late answers leave a case alone."""

from s1tester.cases.load import load_cases
from s1tester.codec import Pdu
from s1tester.resources import TESTCASES
from tests.runner.scripted import S1AP, handovers

RESETS = "---".join(
    f"\nid: R{n}\ntitle: Reset\nclause: 8\nsteps: [{{send: Reset}}, {{expect: ResetAcknowledge}}]\n"
    for n in (1, 2)
)
HRA = TESTCASES / "handover-resource-allocation/error-10.4-logic-and-ids.yaml"
LOCATION = {
    "TAI": {"pLMNidentity": "001-01", "tAC": 7},
    "EUTRAN-CGI": {"pLMNidentity": "001-01", "cell-ID": 1},
}


def test_unrelated_traffic_is_answered_or_set_aside(bench):
    enb = bench.enb

    def answer(request):
        enb.tell("ENBConfigurationUpdate", {"DefaultPagingDRX": "v64"}, 0)
        other = {"eNB-UE-S1AP-ID": 900, "NAS-PDU": "0741", "RRC-Establishment-Cause": "mo-Data"}
        enb.tell("InitialUEMessage", other | LOCATION, 2)
        enb.tell(
            "UECapabilityInfoIndication",
            {"MME-UE-S1AP-ID": 5, "eNB-UE-S1AP-ID": 901, "UERadioCapability": "00"},
        )
        enb.tell(
            "ErrorIndication",
            {"MME-UE-S1AP-ID": 6, "eNB-UE-S1AP-ID": 902, "Cause": "misc/unspecified"},
        )
        enb.send(Pdu("s1ap", "", "initiatingMessage", 222, "ignore", raw=b"\0\0\0"), 0)
        enb.acknowledge(request)

    enb.on["HandoverRequest"] = answer
    (result,) = bench.run(handovers(1))
    assert (result["verdict"], result["findings"]) == ("pass", [])
    assert "ENBConfigurationUpdateAcknowledge" in enb.names()
    aside = {each["name"] for each in result["events"] if each["phase"] == "aside"}
    assert {"ENBConfigurationUpdate", "InitialUEMessage", "ErrorIndication"} <= aside


def test_a_late_answer_is_not_credited_to_the_next_case_and_its_ue_is_released(bench):
    enb, requests = bench.enb, []
    enb.on["MMEConfigurationUpdate"] = lambda _: enb.tell(
        "MMEConfigurationUpdateAcknowledge", stream=0
    )
    enb.in_turn("HandoverRequest", requests.append, lambda _: enb.acknowledge(requests[0]))
    assert bench.verdicts(handovers(2)) == ["fail", "fail"]
    assert not enb.contexts


def test_an_answer_that_is_a_little_late_stays_with_its_case(bench):
    enb = bench.enb
    enb.on["MMEConfigurationUpdate"] = lambda _: enb.tell(
        "MMEConfigurationUpdateAcknowledge", stream=0
    )
    enb.in_turn(
        "Reset",
        lambda _: enb.later(0.75, lambda: enb.tell("ResetAcknowledge", stream=0)),
        lambda _: None,
    )
    first, second = bench.run(RESETS)
    assert (first["verdict"], second["verdict"]) == ("fail", "fail")
    assert "came after the time was up" in first["reason"]


def test_an_answer_that_could_be_either_cases_proves_nothing(bench):
    enb = bench.enb
    enb.on["MMEConfigurationUpdate"] = lambda _: enb.tell(
        "MMEConfigurationUpdateAcknowledge", stream=0
    )
    enb.in_turn("Reset", lambda _: None, lambda _: enb.tell("ResetAcknowledge", stream=0))
    assert bench.verdicts(RESETS) == ["fail", "inconclusive"]
    assert bench.verdicts(RESETS) == ["pass", "pass"]


def test_the_enbs_own_reset_is_acknowledged_and_voids_the_case(bench):
    enb = bench.enb
    reset = {"Cause": "misc/om-intervention", "ResetType": {"s1-Interface": "reset-all"}}
    enb.on["E-RABSetupRequest"] = lambda _: enb.tell("Reset", reset, 0)
    result = bench.steps(
        "  - send: E-RABSetupRequest\n  - expect: E-RABSetupResponse", "ue: admitted"
    )
    assert result["verdict"] == "inconclusive"
    assert [each["name"] for each in result["events"]][-1] == "ResetAcknowledge"


def test_the_default_request_has_a_complete_rrc_container(bench):
    bench.run(handovers(1))
    container = bench.enb.first("HandoverRequest").ies["Source-ToTarget-TransparentContainer"]
    kind = (
        S1AP.module.type("SourceeNB-ToTargeteNB-TransparentContainer").members["rRC-Container"].type
    )
    content = kind.expand(container["rRC-Container"])
    assert {"as-Config", "as-Context", "ue-RadioAccessCapabilityInfo"} <= content.keys()
    assert container["targetCell-ID"] == {"pLMNidentity": "001-01", "cell-ID": 0x19B01}


def test_an_error_about_the_preamble_is_no_answer_to_the_test(bench):
    def answer(request):
        bench.enb.tell("ErrorIndication", {"Cause": "misc/unspecified"}, 0)
        bench.enb.acknowledge(request)

    bench.enb.on["HandoverRequest"] = answer
    result = bench.steps("  - {send: raw, hex: ffff}\n  - expect: ErrorIndication", "ue: admitted")
    assert result["verdict"] == "fail"


def test_a_reset_that_crosses_the_request_voids_the_case(bench):
    reset = {"Cause": "misc/om-intervention", "ResetType": {"s1-Interface": "reset-all"}}
    bench.enb.in_turn(
        "HandoverRequest",
        lambda _: bench.enb.tell("Reset", reset, 0),
        lambda request: (bench.enb.tell("Reset", reset, 0), bench.enb.acknowledge(request)),
    )
    assert bench.verdicts(handovers(2)) == ["inconclusive", "pass"]


def test_an_error_about_no_ue_does_not_shorten_the_time_for_the_answer(new_bench):
    bench = new_bench("timers: {ready: 0s, silence: 10ms}")

    def answer(request):
        bench.enb.tell("ErrorIndication", {"Cause": "misc/unspecified"}, 0)
        bench.enb.later(0.2, lambda: bench.enb.acknowledge(request))

    bench.enb.on["HandoverRequest"] = answer
    assert bench.verdicts(handovers(1)) == ["pass"]


def test_the_first_interrupt_does_not_cut_a_clean_up_short(bench):
    def interrupt(command):
        bench.runner.session.inbox.interrupt()
        bench.enb.later(0.1, lambda: bench.enb.complete(command))

    bench.enb.on["UEContextReleaseCommand"] = interrupt
    (result,) = bench.run(handovers(1))
    assert result["events"][-1]["name"] == "UEContextReleaseComplete"


def test_the_late_answer_to_a_probe_is_no_fault(bench):
    def answer(request):
        bench.enb.tell("MMEConfigurationUpdateAcknowledge", stream=0)
        bench.enb.acknowledge(request)

    del bench.enb.on["MMEConfigurationUpdate"]
    bench.enb.on["HandoverRequest"] = answer
    assert bench.verdicts(handovers(1)) == ["pass"]
    assert bench.observations == []


GARBAGE_THEN_A_FAULTY_UPDATE = """
id: A
title: Two messages that get no report of their own
clause: 8
steps:
  - {send: raw, hex: "601e0003000000"}
  - {send: raw, hex: "00"}
  - {silence: ResetAcknowledge, for: 10ms}
  - send: HandoverRequest
  - {expect: HandoverRequestAcknowledge, otherwise: inconclusive}
---
id: B
title: An update with an unknown IE
clause: 8
steps:
  - {send: MMEConfigurationUpdate, damage: {add: {id: 9999, criticality: reject}}}
  - expect: MMEConfigurationUpdateFailure
"""


def test_an_answer_does_not_go_to_old_garbage_with_its_procedure_code(new_bench):
    bench = new_bench("enb: {release: 8}")  # its trial handovers put the first probe off until B

    def answer(update):
        if "id-9999" in update.ies:
            cause = {"Cause": "protocol/abstract-syntax-error-reject"}
            bench.enb.tell("MMEConfigurationUpdateFailure", cause, stream=0)
        else:
            bench.enb.accept_update(update)

    bench.enb.on["MMEConfigurationUpdate"] = answer
    verdicts = bench.verdicts(handovers(1) + "---" + GARBAGE_THEN_A_FAULTY_UPDATE)
    assert (verdicts[-1], bench.runner.session.notes) == ("pass", [])


def test_a_ue_that_the_enb_had_to_drop_need_not_be_released(bench):
    enb = bench.enb

    def drop(request):
        report = {"MME-UE-S1AP-ID": request.ies["MME-UE-S1AP-ID"]}
        enb.tell("ErrorIndication", report | {"Cause": "radioNetwork/unknown-mme-ue-s1ap-id"})
        enb.contexts.clear()

    enb.in_turn("HandoverRequest", enb.acknowledge, drop, enb.acknowledge)
    enb.on["UEContextReleaseCommand"] = lambda each: enb.contexts and enb.complete(each)
    (case,) = (
        each for each in load_cases([HRA], bench.lab.protocols).cases if each.id == "HRA-094"
    )
    enb.connect()
    assert (bench.runner.run(case)["verdict"], bench.observations) == ("pass", [])


def test_an_e_rab_setup_may_be_refused_for_the_state_of_its_ue(bench):
    def refuse(request):
        ids = {name: request.ies[name] for name in ("MME-UE-S1AP-ID", "eNB-UE-S1AP-ID")}
        cause = "protocol/message-not-compatible-with-receiver-state"
        bench.enb.tell("ErrorIndication", ids | {"Cause": cause})

    bench.enb.on["E-RABSetupRequest"] = refuse
    steps = """
  - send: E-RABSetupRequest
  - wait: 50ms
  - send: UEContextReleaseCommand
  - expect: UEContextReleaseComplete"""
    assert bench.steps(steps, "ue: admitted")["verdict"] == "pass"
