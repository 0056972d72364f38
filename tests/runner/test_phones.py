"""Phones that come when they like, and phones whose attach a case leaves unfinished."""

from dataclasses import replace

import pytest

from s1tester.jobs.rig import simulator_rig
from s1tester.nas.messages import decode
from s1tester.nas.ue import UeNas
from s1tester.runner.actions import Outcome
from tests.audit import own
from tests.runner.phones import PLMN, PROFILE, SIM, Cell
from tests.runner.scripted import handovers

SET_UP, RELEASE = "InitialContextSetupRequest", "UEContextReleaseCommand"
CONNECT = "actions: {connect-ue: {prompt: Connect the UE}}\n"


def start(new_bench, profile=PROFILE):
    bench = new_bench(profile)
    cell = Cell(bench.enb)
    assert bench.verdicts(handovers(1)) == ["pass"]
    bench.enb.received.clear()
    return bench, cell


def until_heard(bench):
    """So that the next case finds the UE's first message there, as after a pause."""
    session = bench.runner.session
    heard = session.s1.last_heard
    assert session.wait_for(lambda: session.s1.last_heard > heard, 5)


def next_case_is_undisturbed(bench):
    (result,) = bench.run(handovers(1))
    assert (result["verdict"], result["findings"]) == ("pass", [])
    tested = [each["name"] for each in result["events"] if each["phase"] == "test"]
    assert tested == ["HandoverRequest", "HandoverRequestAcknowledge"]
    return result


def test_attach_between_cases_is_over_before_the_next_case(new_bench):
    bench, cell = start(new_bench)
    phone = cell.attach()
    until_heard(bench)
    next_case_is_undisturbed(bench)
    assert bench.enb.names()[2:5] == [SET_UP, RELEASE, "HandoverRequest"]
    assert phone.registered and not cell.connected and bench.observations == []
    session = bench.runner.session
    assert session.network.identity(SIM.imsi) == phone.s_tmsi[1]
    recorded = [each for each in session.run_record.events if each.get("name") == SET_UP]
    assert [each["phase"] for each in recorded] == ["aside"]


def test_attach_during_a_case_about_something_else(new_bench):
    bench, cell = start(new_bench)
    phone, requests = UeNas(SIM), []

    def answer_after_the_attach(request):
        cell.set_up(request)
        bench.enb.acknowledge(requests[0])

    bench.enb.on["HandoverRequest"] = lambda pdu: (requests.append(pdu), cell.attach(phone))
    bench.enb.on[SET_UP] = answer_after_the_attach
    result = next_case_is_undisturbed(bench)
    assert SET_UP in {each["name"] for each in result["events"] if each["phase"] == "aside"}
    assert phone.registered and not cell.connected


@pytest.mark.parametrize(
    ("build", "expected"),
    [
        (UeNas.service_request, [SET_UP, RELEASE]),
        (lambda ue: ue.tau_request(active=True), ["DownlinkNASTransport", SET_UP, RELEASE]),
        (lambda ue: ue.tau_request(active=False), ["DownlinkNASTransport", RELEASE]),
    ],
)
def test_request_from_idle_between_cases(new_bench, build, expected):
    bench, cell = start(new_bench)
    phone = cell.attach()
    until_heard(bench)
    next_case_is_undisturbed(bench)
    bench.enb.received.clear()
    bench.enb.on[SET_UP] = lambda request: (
        request.ies["SecurityKey"] == phone.kenb.hex() and cell.respond(request)
    )
    cell.connect(phone, build(phone))
    until_heard(bench)
    next_case_is_undisturbed(bench)
    assert bench.enb.names()[:-2] == expected
    assert phone.registered and phone.problem == "" and not cell.connected


def test_attach_complete_may_come_before_the_response(new_bench):
    bench, cell = start(new_bench)
    early = []

    def respond_late(request):
        cell.pass_on_accept(request)
        bench.enb.later(0.05, lambda: (early.extend(bench.enb.names()), cell.respond(request)))

    bench.enb.on[SET_UP] = respond_late
    phone = cell.attach()
    until_heard(bench)
    next_case_is_undisturbed(bench)
    assert early and RELEASE not in early
    assert phone.registered and not cell.connected


def test_attach_is_accepted_even_if_the_enb_refuses_the_context(new_bench):
    bench, cell = start(new_bench)
    bench.enb.on[SET_UP] = cell.refuse
    phone = cell.attach()
    until_heard(bench)
    next_case_is_undisturbed(bench)
    assert phone.registered and not cell.connected


def test_control_plane_ue_gets_no_radio_bearers(new_bench):
    bench, cell = start(new_bench)
    phone = cell.attach(control_plane=True)
    until_heard(bench)
    next_case_is_undisturbed(bench)
    assert phone.control_plane and SET_UP not in bench.enb.names() and not cell.connected


def test_hybrid_cell_is_told_the_membership(new_bench):
    bench, cell = start(new_bench)
    phone = UeNas(SIM)
    cell.connect(phone, phone.attach_request(PLMN), **{"CSG-Id": 9, "CellAccessMode": "hybrid"})
    until_heard(bench)
    next_case_is_undisturbed(bench)
    assert bench.enb.first(SET_UP).ies["CSGMembershipStatus"] == "member"


@pytest.mark.parametrize("stalls_at", ["DownlinkNASTransport", SET_UP, "Attach Complete"])
def test_attach_that_stalls_is_released_before_the_next_case(new_bench, stalls_at):
    bench, cell = start(new_bench)
    if stalls_at == "Attach Complete":
        bench.enb.on[SET_UP] = cell.respond
    else:
        del bench.enb.on[stalls_at]
    phone = cell.attach()
    until_heard(bench)
    next_case_is_undisturbed(bench)
    assert bench.enb.names()[-3:] == [RELEASE, "HandoverRequest", RELEASE]
    assert not (phone.registered or cell.connected or bench.runner.session.connections.served)


@pytest.mark.parametrize("profile", [PROFILE, ""], ids=["other-sims", "no-sims"])
def test_foreign_sim_is_sent_elsewhere(new_bench, profile):
    bench, cell = start(new_bench, profile)
    phone = cell.attach(UeNas(replace(SIM, imsi="262019999999999")))
    until_heard(bench)
    next_case_is_undisturbed(bench)
    assert bench.enb.names()[:2] == ["DownlinkNASTransport", RELEASE]
    assert phone.problem == "the network sent EMMAttachReject, cause 15"


@pytest.mark.parametrize(
    ("mme", "answer"),
    [
        ("{dns: [10.9.8.7], mtu: 1300}", "000d040a090807 0010020514"),
        ("{}", "000d047f000001 0010020578"),
        ("{user-plane-address: '10.1.2.3+fd00::1'}", "000d040a010203 0010020578"),
    ],
)
def test_dns_and_mtu_come_from_the_profile(new_bench, mme, answer):
    bench, cell = start(new_bench, f"{PROFILE}mme: {mme}\n")
    cell.attach(UeNas(SIM, options=bytes.fromhex("80 000d00 001000")))
    until_heard(bench)
    next_case_is_undisturbed(bench)
    nas = bench.enb.first(SET_UP).ies["E-RABToBeSetupListCtxtSUReq"][0]["nAS-PDU"]
    accept = decode(bytes.fromhex(nas)[6:], uplink=False)
    bearer = decode(accept.octets("ESMContainer"), uplink=False)
    assert bearer.octets("ProtConfig") == bytes.fromhex("80" + answer)


@pytest.fixture
def own_phone(new_bench):
    """A phone that attaches at each connect-ue."""
    bench, cell = start(new_bench, PROFILE + CONNECT)
    phone = UeNas(SIM)

    def perform(*_):
        cell.attach(phone)
        return Outcome(succeeded=True, output="")

    bench.runner.supervision._perform = perform
    return bench, cell, phone


CONNECTS = "  - action: connect-ue\n  - expect: InitialUEMessage\n"
REFUSED = f"{CONNECTS}  - send: {SET_UP}\n  - expect: InitialContextSetupFailure\n"
REFUSED += "    ies: {Cause: failure-in-radio-interface-procedure}\n"


@pytest.mark.parametrize("steps", [CONNECTS, REFUSED], ids=["connected", "refused"])
def test_attach_that_a_case_leaves_open_is_completed(own_phone, steps):
    bench, cell, phone = own_phone
    bench.enb.on[SET_UP] = cell.refuse
    result = bench.steps(steps)
    assert (result["verdict"], result["findings"]) == ("pass", [])
    assert phone.registered and not cell.connected


def test_objection_to_the_completion_is_not_held_against_the_enb(own_phone):
    bench, cell, phone = own_phone

    def refuse_and_forget(request):
        bench.enb.on["DownlinkNASTransport"] = lambda pdu: cell.tell(
            "ErrorIndication", pdu, {"Cause": "radioNetwork/unknown-pair-ue-s1ap-id"}
        )
        cell.refuse(request)

    bench.enb.on[SET_UP] = refuse_and_forget
    result = bench.steps(REFUSED)
    assert "ErrorIndication" in {each.get("name") for each in result["events"]}
    assert (result["verdict"], result["findings"], phone.registered) == ("pass", [], False)


def test_error_that_trails_the_case_is_still_reported(own_phone):
    bench, cell, phone = own_phone

    def refuse_and_object(request):
        cell.refuse(request)
        cell.tell("ErrorIndication", request, {"Cause": "misc/unspecified"})

    bench.enb.on[SET_UP] = refuse_and_object
    assert bench.steps(REFUSED)["verdict"] == "warn" and phone.registered


def test_case_gets_a_fresh_key_by_authenticating_anew(own_phone):
    bench, cell, phone = own_phone
    modify = "UEContextModificationRequest"
    bench.enb.on[modify] = lambda request: cell.tell("UEContextModificationResponse", request, {})
    result = bench.steps(
        f"""{CONNECTS}  - send: {SET_UP}
  - expect: InitialContextSetupResponse
  - {{send: DownlinkNASTransport, ies: {{NAS-PDU: $ue.nas.authentication-request}}}}
  - {{send: {modify}, ies: {{SecurityKey: default}}}}
  - expect: UEContextModificationResponse
"""
    )
    old, new = (bench.enb.first(name).ies["SecurityKey"] for name in (SET_UP, modify))
    assert result["verdict"] == "pass" and old != new == phone.kenb.hex()


def test_a_ue_that_timed_out_before_the_mmes_first_message_fails_nobody():
    with simulator_rig(own.LAB, ["phone-slow-to-connect"]) as rig:
        rig.runner.run(own.cases()["ICS-001"])  # now it is registered, and needs no authentication
        rig.runner.supervision.restart("To make the next connection a slow one again.")
        result = rig.runner.run(own.cases()["ICS-044"])
    assert "ErrorIndication" in [each.get("name") for each in result["events"]]
    assert result["verdict"] == "pass"
