"""What is checked in every answer without the case asking."""

from dataclasses import replace

import pytest

from s1tester.codec import Field
from tests.runner.scripted import handovers

TUNNEL = {"transportLayerAddress": "127.0.0.1", "gTP-TEID": "00000001"}
FAILED = "E-RABFailedToSetupListHOReqAck"


def edit(position, **changes):
    return lambda pdu: pdu.fields.__setitem__(position, replace(pdu.fields[position], **changes))


def add(criticality):
    return lambda pdu: pdu.fields.append(Field(9999, criticality, raw=b"\0"))


@pytest.mark.parametrize(
    ("damage", "changes", "check", "verdict"),
    [
        (lambda pdu: pdu.fields.pop(), {}, "presence", "fail"),
        (lambda pdu: pdu.fields.pop(0), {}, "presence", "fail"),
        (lambda pdu: pdu.fields.reverse(), {}, "order", "fail"),
        (lambda pdu: pdu.fields.append(pdu.fields[-1]), {}, "order", "fail"),
        (lambda pdu: setattr(pdu, "criticality", "ignore"), {}, "criticality", "fail"),
        (lambda pdu: setattr(pdu, "trailing", b"\0"), {}, "decoding", "fail"),
        (edit(1, criticality="reject"), {}, "criticality", "fail"),
        (edit(1, raw=bytes.fromhex("000200")), {}, "decoding", "fail"),
        (add("reject"), {}, "unknown-ie", "fail"),
        (add("notify"), {}, "unknown-ie", "warn"),
        (add("ignore"), {}, None, "pass"),
        (None, {"Target-ToSource-TransparentContainer": "ff"}, "container", "fail"),
        (
            None,
            {"Target-ToSource-TransparentContainer": {"rRC-Container": "00"}},
            "container",
            "fail",
        ),
        (None, {"E-RABAdmittedList": [{"e-RAB-ID": 6, **TUNNEL}]}, "bearers", "fail"),
        (None, {FAILED: [{"e-RAB-ID": 5, "cause": "misc/unspecified"}]}, "bearers", "fail"),
        (
            None,
            {"E-RABAdmittedList": [TUNNEL | {"e-RAB-ID": 5, "transportLayerAddress": "0a/8"}]},
            "address",
            "fail",
        ),
        (
            None,
            {"E-RABAdmittedList": [TUNNEL | {"e-RAB-ID": 5, "transportLayerAddress": "::1"}]},
            None,
            "pass",
        ),
        (
            None,
            {
                "E-RABAdmittedList": [
                    TUNNEL | {"e-RAB-ID": 5, "transportLayerAddress": "127.0.0.1+::1"}
                ]
            },
            None,
            "pass",
        ),
    ],
)
def test_a_flawed_answer(bench, damage, changes, check, verdict):
    def answer(request):
        pdu = bench.enb.acknowledgement(request, **changes)
        if damage:
            damage(pdu)
        bench.enb.send(pdu)

    bench.enb.on["HandoverRequest"] = answer
    (result,) = bench.run(handovers(1))
    assert result["verdict"] == verdict
    assert check in {each["check"] for each in result["findings"]} or verdict == "pass"


def test_an_answer_with_another_mme_id_is_not_credited(bench):
    bench.enb.on["HandoverRequest"] = lambda r: bench.enb.send(
        bench.enb.acknowledgement(r, **{"MME-UE-S1AP-ID": 7})
    )
    (result,) = bench.run(handovers(1))
    assert result["verdict"] == "fail"
    assert "HandoverRequestAcknowledge about something else" in result["reason"]


def test_a_wrong_enb_id(bench):
    bench.enb.on["UEContextReleaseCommand"] = lambda command: bench.enb.tell(
        "UEContextReleaseComplete",
        {"MME-UE-S1AP-ID": max(bench.enb.contexts), "eNB-UE-S1AP-ID": 77},
    )
    result = bench.steps(
        "  - send: UEContextReleaseCommand\n  - expect: UEContextReleaseComplete", "ue: admitted"
    )
    assert [each["check"] for each in result["findings"]] == ["ue-ids"]


def test_the_non_ue_stream_fails_an_acknowledge_and_warns_of_a_failure(bench):
    enb = bench.enb
    enb.in_turn(
        "HandoverRequest",
        lambda request: enb.send(enb.acknowledgement(request), 0),
        lambda r: enb.tell(
            "HandoverFailure", {"MME-UE-S1AP-ID": r.ies["MME-UE-S1AP-ID"], "Cause": "nas/detach"}, 0
        ),
    )
    assert bench.verdicts(handovers(1)) == ["fail"]
    assert (
        bench.steps("  - send: HandoverRequest\n  - expect: HandoverFailure")["verdict"] == "warn"
    )


def test_a_second_outcome_fails(bench):
    bench.enb.on["HandoverRequest"] = lambda request: (
        bench.enb.acknowledge(request),
        bench.enb.refuse(request),
    )
    (result,) = bench.run(handovers(1))
    assert (result["verdict"], result["findings"][0]["check"]) == ("fail", "answer")


@pytest.mark.parametrize("error_first", [True, False])
def test_an_error_indication_beside_the_answer_warns(bench, error_first):
    about_it = {"procedureCode": 1}

    def answer(request):
        parts = [
            lambda: bench.enb.tell("ErrorIndication", {"CriticalityDiagnostics": about_it}),
            lambda: bench.enb.acknowledge(request),
        ]
        for part in parts if error_first else reversed(parts):
            part()

    bench.enb.on["HandoverRequest"] = answer
    assert bench.verdicts(handovers(1)) == ["warn"]


def test_a_fault_in_a_preamble_is_observed_once_and_fails_nothing(bench):
    def answer(request):
        pdu = bench.enb.acknowledgement(request)
        pdu.fields.reverse()
        bench.enb.send(pdu)

    bench.enb.on["HandoverRequest"] = answer
    release = "  - send: UEContextReleaseCommand\n  - expect: UEContextReleaseComplete"
    assert [bench.steps(release, "ue: admitted")["verdict"] for _ in range(2)] == ["pass", "pass"]
    assert bench.observations == ["HandoverRequestAcknowledge has its IEs in the wrong order"]
