"""The variants that stand for lawful equipment in the field."""

import socket
import threading

import pytest

from s1tester.jobs.trials import run_steadily
from s1tester.resources import TESTCASES
from s1tester.sim import sim_profile
from tests.sim.mme import CONTAINER, container, handed_over, ids_in, running

MAY = ("pass", "inconclusive")  # any other verdict is tried again, alone
BEARERS = "E-RABToBeSetupListHOReq"


def test_another_cell_number_is_served_and_declared_without_a_band():
    first = sim_profile(["cell-0"]).enb.cells[0]
    assert (first.id, first.band, first.earfcn) == (0x19B00, None, None)
    with running("cell-0") as mme:
        mme.accept_setup()
        assert mme.refusal()["Cause"] == "radioNetwork/cell-not-available"
        assert ids_in(mme.admit({CONTAINER: container(0x19B00)})["E-RABAdmittedList"]) == [5]


def test_vague_causes_hide_why_a_handover_or_a_bearer_is_refused():
    with running("vague-causes") as mme:
        mme.accept_setup()
        assert mme.refusal({CONTAINER: container(1)})["Cause"] == "radioNetwork/unspecified"
        answer = mme.admit({BEARERS: [handed_over(5), handed_over(6, 200)]})
        assert answer["E-RABFailedToSetupListHOReqAck"][0]["cause"] == "radioNetwork/unspecified"


def test_a_bearer_is_admitted_only_once_its_gateway_answers_an_echo_request():
    def answer():
        request, sender = gateway.recvfrom(100)
        gateway.sendto(bytes.fromhex("3202000600000000") + request[8:] + b"\x0e\x00", sender)

    with socket.socket(type=socket.SOCK_DGRAM) as gateway:
        gateway.bind(("127.0.0.1", 0))
        gateway.settimeout(5)
        with running("path-supervision", gateway_port=lambda: gateway.getsockname()[1]) as mme:
            mme.accept_setup()
            assert mme.refusal()["Cause"] == "transport/transport-resource-unavailable"
            unanswered = {gateway.recv(100) for _ in range(3)}
            assert unanswered == {bytes.fromhex("32 01 0004 00000000 0001 0000")}
            threading.Thread(target=answer).start()
            assert ids_in(mme.admit()["E-RABAdmittedList"]) == [5]


def test_with_unequal_streams_an_answer_takes_the_requests_stream_or_is_lost():
    with running("unequal-streams") as mme:
        mme.accept_setup()
        assert (mme.association.streams_out, mme.association.streams_in) == (16, 10)
        for stream in (10, 9):
            request = mme.protocol.build("HandoverRequest", mme.handover_request())
            mme.association.send(mme.protocol.encode(request), stream, mme.protocol.ppid)
        assert mme.expect("HandoverRequestAcknowledge")["MME-UE-S1AP-ID"] == 2
        assert mme.last.stream == 9


def test_an_ie_that_the_choosy_enb_lacks_is_handled_by_its_criticality():
    def reject(pdu):
        next(f for f in pdu.fields if f.name == "HandoverRestrictionList").criticality = "reject"

    foreign = {"HandoverRestrictionList": {"servingPLMN": "999-99"}}
    with running("choosy") as mme:
        mme.accept_setup()
        assert ids_in(mme.admit(foreign)["E-RABAdmittedList"]) == [5]
        assert mme.refusal(foreign, reject)["Cause"] == "protocol/abstract-syntax-error-reject"


def test_the_first_slow_connect_ends_with_the_ue_released():
    with running("phone-slow-to-connect") as mme:
        mme.accept_setup()
        mme.do("connect-ue")
        ids = {
            "MME-UE-S1AP-ID": 99,
            "eNB-UE-S1AP-ID": mme.expect("InitialUEMessage")["eNB-UE-S1AP-ID"],
        }
        mme.ask("DownlinkNASTransport", ids | {"NAS-PDU": "075501"}, "ErrorIndication")
        assert mme.attach().nas.completed


@pytest.mark.parametrize(
    "switches",
    [
        "cell-0 band-66 vague-causes path-supervision unequal-streams",
        "cell-160 tdd-band-41 x2-known-neighbours noise-error-indication",
        "phone-attaches-unasked phone-asks-for-options",
    ],
)
def test_ordinary_cases_pass_on_such_equipment(switches):
    ids = [*["HRA-001"] * 6, "ICS-001", "X2-001"]  # more attaches than a phone lets fail
    trials = run_steadily((TESTCASES,), switches, ids, MAY)
    assert [(each.case, each.reason) for each in trials if each.verdict != "pass"] == []


def test_an_enb_that_lacks_procedures_is_judged_on_the_others():
    trials = run_steadily((TESTCASES,), "lacks-procedures", ["HRA-025", "ICS-001"], MAY)
    assert [each.verdict for each in trials] == ["inconclusive", "pass"]
