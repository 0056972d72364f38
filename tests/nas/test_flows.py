"""Every procedure, between the two ends."""

from dataclasses import replace

import pytest

from s1tester.nas.messages import decode, encode
from s1tester.nas.mme import Network
from s1tester.nas.ue import UeNas
from tests.nas.lab import SIM, Lab

SIMS = {
    "opc": SIM,
    "op": replace(SIM, opc=None, op=bytes(range(32, 48))),
    "xor": replace(SIM, opc=None, algorithm="xor"),
    "even-imsi": replace(SIM, imsi="00101000000001"),
    "amf-without-separation-bit": replace(SIM, amf=bytes(2)),
}


def plain_downlink(lab):
    return [decode(pdu, uplink=False).name for up, pdu in lab.wire if not up and pdu[0] == 0x07]


@pytest.mark.parametrize("ciphering", ["EEA0", "EEA2"])
@pytest.mark.parametrize("sim", SIMS.values(), ids=SIMS)
def test_attach(sim, ciphering):
    lab = Lab(sim, plmn="311-280", ciphering=ciphering, apn="lab.example")
    dialogue = lab.begin_attach()
    assert (dialogue.state, dialogue.request, dialogue.imsi) == ("ready", "attach", sim.imsi)
    assert len(dialogue.kenb) == 32 and dialogue.kenb == lab.ue.kenb
    assert (dialogue.ciphers, dialogue.integrity) == (["EEA1", "EEA2"], ["EIA1", "EIA2"])
    accept = dialogue.context_setup_pdu(bearer_id=6)
    assert (b"\x03lab\x07example" in accept) == (ciphering == "EEA0")
    assert not (dialogue.completed or lab.pageable or lab.ue.registered)

    lab.down(dialogue, accept)
    m_tmsi = lab.network.identity(sim.imsi)
    assert dialogue.completed and dialogue.problem == ""
    assert dialogue.context_setup_pdu() is None
    assert (lab.ue.s_tmsi, lab.ue.gummei) == ((2, m_tmsi), ("311-280", 0x8001, 2))
    assert lab.ue.bearers == dialogue.bearers == {6}
    assert lab.network.imsi_of(m_tmsi) == sim.imsi
    assert lab.network.imsi_of(m_tmsi + 1) is None


@pytest.mark.parametrize(
    ("options", "result"), [({}, 1), ({"combined": True}, 2), ({"emergency": True}, 1)]
)
def test_attach_result(options, result):
    accept = decode(Lab().begin_attach(**options).context_setup_pdu()[6:], uplink=False)
    assert accept.number("EPSAttachResult") == result
    assert ("LAI" in accept.ies) == (result == 2)


def test_esm_information_names_the_apn_and_leaves_kenb_alone():
    lab, plain = Lab(ue=UeNas(SIM, apn="ims")), Lab()
    dialogue = lab.begin_attach()
    assert b"\x03ims" in dialogue.context_setup_pdu()
    assert dialogue.kenb == lab.ue.kenb == plain.begin_attach().kenb


@pytest.mark.parametrize("algorithm", ["opc", "xor"])
def test_resynchronisation_is_needed_once(algorithm):
    sim = SIMS[algorithm]
    lab = Lab(sim, UeNas(replace(sim, sqn=1 << 40)))
    lab.attach()
    assert plain_downlink(lab) == ["EMMAuthenticationRequest"] * 2
    lab.attach()
    assert plain_downlink(lab) == ["EMMAuthenticationRequest"] * 3


def test_resynchronisation_does_not_go_on_for_ever():
    dialogue = Lab(ue=UeNas(replace(SIM, sqn=(1 << 48) - 1))).begin_attach()
    assert dialogue.state == "failed" and "even after resynchronisation" in dialogue.problem


@pytest.mark.parametrize("keeps_keys", [True, False])
def test_guti_of_an_earlier_run_is_asked_for_its_imsi(keeps_keys):
    earlier = Lab()
    earlier.attach()
    if not keeps_keys:
        earlier.ue.forget(keep_guti=True)
    lab = Lab(ue=earlier.ue, seed=2)
    lab.attach()
    assert plain_downlink(lab)[0] == "EMMIdentityRequest"
    lab.resume()


def test_known_guti_is_believed_only_with_its_key():
    lab = Lab()
    lab.attach()
    lab.attach()
    assert "EMMIdentityRequest" not in plain_downlink(lab)
    lab.ue.forget(keep_guti=True)
    lab.attach()
    assert "EMMIdentityRequest" in plain_downlink(lab)


@pytest.mark.parametrize(
    ("ue", "problem"),
    [
        (UeNas(replace(SIM, k=bytes(16))), "MAC failure in authentication: the SIM keys"),
        (UeNas(replace(SIM, opc=bytes(16))), "MAC failure in authentication: the SIM keys"),
        (UeNas(replace(SIM, imsi="001019999999999")), "unknown IMSI 001019999999999"),
        (UeNas(SIM, integrity=["EIA1"]), "does not offer EIA2"),
        (UeNas(SIM, ciphers=["EEA1"]), "does not offer EEA2"),
    ],
)
def test_attach_fails_and_says_why(ue, problem):
    lab = Lab(ue=ue, ciphering="EEA2")
    dialogue = lab.begin_attach()
    assert (dialogue.state, dialogue.imsi) == ("failed", ue.sim.imsi)
    assert problem in dialogue.problem
    assert (dialogue.kenb, dialogue.context_setup_pdu(), dialogue.completed) == (b"", None, False)
    assert "EMMAttachReject" in ue.problem


@pytest.mark.parametrize(
    "answer",
    [
        {"name": "EMMAuthenticationResponse", "RES": bytes(8)},
        {"name": "EMMAuthenticationResponse", "RES": b""},
        {"name": "EMMAuthenticationFailure", "EMMCause": b"\x15", "AUTS": bytes(14)},
    ],
)
def test_wrong_answer_to_the_challenge(answer):
    lab = Lab()
    dialogue = lab.dialogue()
    dialogue.receive(lab.ue.attach_request("001-01"))
    lab.up(dialogue, encode(**answer))
    assert dialogue.state == "failed" and "SIM keys in the profile" in dialogue.problem


def test_ends_that_disagree_on_the_plmn_get_different_keys():
    lab = Lab(plmn="540-01")
    dialogue = lab.connect(lab.ue.attach_request("540-001"))
    assert dialogue.state == "failed" and "rejects the NAS security mode" in dialogue.problem


def test_ue_notices_that_its_capabilities_were_changed_on_the_way():
    lab = Lab()
    request = lab.ue.attach_request("001-01").replace(b"\x02\xe0\x60", b"\x02\xa0\x60")
    assert "EMM cause 23" in lab.connect(request).problem


def test_service_requests_get_fresh_keys_across_both_count_wraps():
    lab = Lab(ciphering="EEA2")
    keys = {lab.attach().kenb}
    for _ in range(300):
        dialogue = lab.resume()
        keys.add(dialogue.kenb)
        lab.down(dialogue, dialogue.identity_request())
        assert lab.wire[-1][0] and dialogue.problem == ""
    assert len(keys) == 301
    assert (dialogue.request, dialogue.imsi) == ("service-request", SIM.imsi)
    assert dialogue.completed and dialogue.context_setup_pdu() is None


@pytest.mark.parametrize(
    ("build", "name", "state"),
    [
        (UeNas.extended_service_request, "extended-service-request", "ready"),
        (lambda ue: ue.tau_request(active=True), "tau", "ready"),
        (lambda ue: ue.tau_request(active=False), "tau", "finished"),
    ],
)
def test_other_requests_from_idle(build, name, state):
    lab = Lab(ciphering="EEA2")
    lab.attach()
    dialogue = lab.connect(build(lab.ue))
    assert (dialogue.request, dialogue.state, dialogue.completed) == (name, state, True)
    assert dialogue.kenb == (lab.ue.kenb if state == "ready" else b"")
    assert dialogue.problem == lab.ue.problem == ""
    lab.resume()


def test_requests_on_an_open_connection_keep_its_key():
    lab = Lab(ciphering="EEA2")
    dialogue = lab.attach()
    kenb = dialogue.kenb
    lab.up(dialogue, lab.ue.extended_service_request(connected=True))
    (accept,) = dialogue.receive(lab.ue.tau_request(active=False, connected=True))
    lab.down(dialogue, accept)
    assert (dialogue.state, dialogue.problem, lab.ue.problem) == ("ready", "", "")
    assert dialogue.kenb == lab.ue.kenb == kenb


@pytest.mark.parametrize("fault", ["unknown", "mac"])
@pytest.mark.parametrize(
    "build",
    [UeNas.service_request, UeNas.extended_service_request, lambda ue: ue.tau_request(True)],
)
def test_request_that_cannot_be_verified_makes_the_ue_attach_again(build, fault):
    lab = Lab()
    lab.attach()
    pdu = build(lab.ue)
    if fault == "unknown":
        lab = Lab(ue=lab.ue, seed=2)
    else:
        pdu = pdu[:3] + bytes([pdu[3] ^ 1]) + pdu[4:]
    dialogue = lab.connect(pdu)
    assert dialogue.state == "finished" and "rejected" in dialogue.problem
    assert lab.ue.must_reattach and lab.ue.s_tmsi is None and not lab.pageable
    # srsUE does not wait for a new connection.
    lab.up(dialogue, lab.ue.attach_request("001-01"))
    assert (dialogue.state, dialogue.request, dialogue.problem) == ("ready", "attach", "")


def test_service_request_is_refused_without_s_tmsi_or_when_replayed():
    lab = Lab()
    lab.attach()
    pdu = lab.ue.service_request()
    anonymous = lab.network.dialogue("001-01", 7, None)
    assert anonymous.receive(pdu) == [bytes.fromhex("074e09")]
    assert [lab.connect(pdu).state, lab.connect(pdu).state] == ["ready", "finished"]


@pytest.mark.parametrize("connected", [True, False])
@pytest.mark.parametrize("switch_off", [True, False])
def test_detach_by_the_ue(switch_off, connected):
    lab = Lab(ciphering="EEA2")
    dialogue = lab.attach()
    if not connected:
        dialogue = lab.dialogue()
    answers = dialogue.receive(lab.ue.detach_request(switch_off, connected=connected))
    assert len(answers) == (0 if switch_off else 1)
    assert dialogue.state == "finished" and not (lab.pageable or lab.ue.registered)
    assert dialogue.request == ("attach" if connected else "detach")
    lab.attach()


@pytest.mark.parametrize("reattach", [True, False])
def test_detach_by_the_network(reattach):
    lab = Lab()
    dialogue = lab.attach()
    lab.down(dialogue, dialogue.detach_request(reattach))
    assert dialogue.state == "finished" and not (lab.pageable or lab.ue.registered)
    assert lab.ue.must_reattach == reattach and lab.ue.bearers == set()


def test_bearers():
    lab = Lab(ciphering="EEA2")
    dialogue = lab.attach()
    for pdu, bearers in [
        (dialogue.activate_bearer(6, 1, (64000,) * 4), {5, 6}),
        (dialogue.activate_bearer(15, 8, None), {5, 6, 15}),
        (dialogue.modify_bearer(6, 2, (128000,) * 4), {5, 6, 15}),
        (dialogue.modify_bearer(5, 8), {5, 6, 15}),
        (dialogue.deactivate_bearer(6), {5, 15}),
        (dialogue.deactivate_bearer(9), {5, 15}),
        (dialogue.deactivate_bearer(5), set()),
    ]:
        (answer,) = lab.ue.receive(pdu)
        assert dialogue.receive(answer) == [] and dialogue.problem == ""
        assert lab.ue.bearers == dialogue.bearers == bearers
    assert not (lab.pageable or lab.ue.registered)


@pytest.mark.parametrize(
    ("builder", "bearer_id"),
    [("activate_bearer", 4), ("activate_bearer", 5), ("activate_bearer", 16), ("modify_bearer", 7)],
)
def test_ue_rejects_a_bearer_it_cannot_have(builder, bearer_id):
    lab = Lab()
    dialogue = lab.attach()
    lab.down(dialogue, getattr(dialogue, builder)(bearer_id, 9))
    assert "Reject with cause 43" in dialogue.problem
    assert dialogue.state == "ready" and lab.ue.bearers == {5}


def test_second_pdn_is_refused():
    lab = Lab()
    dialogue = lab.attach()
    request = encode("ESMPDNConnectivityRequest", 0, 9, PDNType=3, RequestType=1)
    (answer,) = dialogue.receive(lab.ue._protect(request))
    assert answer[6:] == bytes.fromhex("0209d120")


def test_information_is_unanswered():
    lab = Lab()
    assert lab.ue.receive(lab.attach().information()) == []
    assert lab.ue.problem == ""


def test_next_hops_agree_even_when_the_ue_misses_some():
    lab = Lab()
    dialogue = lab.attach()
    assert lab.ue.next_hop(0) == dialogue.kenb
    hops = [dialogue.next_hop() for _ in range(10)]
    assert [ncc for ncc, _ in hops] == [2, 3, 4, 5, 6, 7, 0, 1, 2, 3]
    assert len({nh for _, nh in hops}) == 10
    for ncc, nh in hops[::3]:
        assert lab.ue.next_hop(ncc) == nh
    assert lab.resume().next_hop() == (2, lab.ue.next_hop(2))


def test_two_ues_are_kept_apart():
    sims = [SIM, replace(SIM, imsi="001010000000002", k=bytes(16))]
    labs = [Lab(sim) for sim in sims]
    labs[0].network = labs[1].network = Network("001-01", 1, 1, sims, ue_address="10.1.1.255")
    dialogues = [lab.begin_attach() for lab in labs]
    for lab, dialogue, address in zip(labs, dialogues, ["0a0101ff", "0a010200"], strict=True):
        accept = dialogue.context_setup_pdu()
        assert bytes.fromhex("0501" + address) in accept
        lab.down(dialogue, accept)
    assert [lab.resume().imsi for lab in labs] == [sim.imsi for sim in sims]
