"""A fresh key on an open connection, control plane CIoT, CS pages, and T3402."""

import hmac
from dataclasses import replace

import pytest

from s1tester.nas.keys import derive_kenb_star
from s1tester.nas.messages import decode, encode
from s1tester.nas.ue import UeNas
from tests.nas.lab import SIM, Lab


def last_downlink(lab):
    return decode(next(pdu for up, pdu in reversed(lab.wire) if not up)[6:], uplink=False)


@pytest.mark.parametrize("ciphering", ["EEA0", "EEA2"])
@pytest.mark.parametrize("from_idle", [False, True])
def test_authenticating_anew_gives_a_fresh_kenb(ciphering, from_idle):
    lab = Lab(ciphering=ciphering)
    dialogue = lab.attach()
    dialogue = lab.resume() if from_idle else dialogue
    keys = {dialogue.kenb}
    for _ in range(8):  # past the wrap of the key set identifier
        request = dialogue.authentication_request()
        assert dialogue.state == "busy" and dialogue.kenb in keys
        lab.down(dialogue, request)
        assert (dialogue.state, dialogue.problem, dialogue.kenb) == ("ready", "", lab.ue.kenb)
        assert dialogue.next_hop() == (2, lab.ue.next_hop(2))
        keys.add(dialogue.kenb)
    assert len(keys) == 9 and lab.pageable
    lab.down(dialogue, dialogue.activate_bearer(6, 9))
    assert dialogue.bearers == {5, 6}
    lab.resume()


def test_authenticating_anew_resynchronises_and_lets_other_messages_through():
    lab = Lab(ciphering="EEA2")
    dialogue = lab.attach()
    lab.ue._usim._sqn = 1 << 30
    (accepted,) = lab.ue.receive(dialogue.activate_bearer(6, 9))
    request = dialogue.authentication_request()
    lab.up(dialogue, accepted)
    lab.down(dialogue, request)
    assert (dialogue.state, dialogue.kenb, dialogue.bearers) == ("ready", lab.ue.kenb, {5, 6})


def test_authenticating_anew_heeds_only_protected_answers_and_says_why_it_failed():
    lab = Lab()
    dialogue = lab.attach()
    dialogue.authentication_request()
    wrong = encode("EMMAuthenticationResponse", RES=bytes(8))
    assert dialogue.receive(wrong) == [] and dialogue.state == "busy"
    lab.up(dialogue, lab.ue._protect(wrong))
    assert dialogue.state == "failed" and "wrong RES" in dialogue.problem
    assert "EMMAuthenticationReject" in lab.ue.problem
    with pytest.raises(RuntimeError):
        dialogue.authentication_request()


@pytest.mark.parametrize("ciphering", ["EEA0", "EEA2"])
@pytest.mark.parametrize("options", [{}, {"paged": True}, {"data": b"reading"}, {"active": True}])
def test_control_plane_service_request(options, ciphering):
    lab = Lab(ciphering=ciphering)
    assert lab.attach(control_plane=True).control_plane_only and lab.ue.control_plane
    request = lab.ue.control_plane_service_request(**options)
    assert (b"reading" in request) == ("data" in options and ciphering == "EEA0")
    dialogue = lab.connect(request)
    assert (dialogue.request, dialogue.imsi) == ("control-plane-service-request", SIM.imsi)
    assert (dialogue.state, dialogue.problem, lab.ue.problem) == ("finished", "", "")
    assert dialogue.answers_page == ("paged" in options)
    assert ciphering == "EEA2" or last_downlink(lab).name == "EMMServiceAccept"


def test_active_flag_gets_radio_bearers_for_a_ue_that_can_have_them():
    lab = Lab()
    assert not lab.attach().control_plane_only
    dialogue = lab.dialogue()
    assert dialogue.receive(lab.ue.control_plane_service_request(active=True)) == []
    assert (dialogue.state, dialogue.kenb) == ("ready", lab.ue.kenb)


def test_control_plane_service_request_of_an_earlier_run_is_rejected():
    lab = Lab()
    lab.attach(control_plane=True)
    dialogue = Lab(ue=lab.ue, seed=2).connect(lab.ue.control_plane_service_request(data=b"x"))
    assert "rejected" in dialogue.problem and lab.ue.must_reattach


@pytest.mark.parametrize("paged", [False, True])
def test_extended_service_request_after_a_combined_attach(paged):
    lab = Lab()
    assert not (lab.attach().combined or lab.ue.combined)
    assert lab.attach(combined=True).combined and lab.ue.combined
    assert lab.connect(lab.ue.tau_request(active=False)).combined
    dialogue = lab.connect(lab.ue.extended_service_request(paged=paged))
    assert (dialogue.last_message, dialogue.answers_page) == ("EMMExtServiceRequest", paged)
    assert dialogue.combined and dialogue.kenb == lab.ue.kenb
    assert lab.resume().last_message == "EMMServiceRequest"


def test_every_accept_shortens_t3402():
    lab = Lab()
    lab.attach()
    assert last_downlink(lab).octets("T3402") == bytes([5])  # in units of 2 s
    lab.connect(lab.ue.tau_request(active=False))
    assert last_downlink(lab).octets("T3402") == bytes([5])


def test_foreign_sim_that_asks_for_no_pdn_is_still_sent_elsewhere():
    lab = Lab(ue=UeNas(replace(SIM, imsi="262019999999999")))
    ies = decode(lab.ue.attach_request(lab.plmn), uplink=True).ies
    lab.connect(encode("EMMAttachRequest", **ies | {"ESMContainer": bytes.fromhex("0200dc")}))
    assert lab.ue.problem == "the network sent EMMAttachReject, cause 15"


@pytest.mark.parametrize(
    ("earfcn", "text"), [(3350, "13 01f7 0002 0d16 0002"), (66886, "13 01f7 0002 010546 0003")]
)
def test_kenb_star_covers_the_pci_and_an_earfcn_of_either_length(earfcn, text):
    key = bytes(range(32))
    assert derive_kenb_star(key, 503, earfcn) == hmac.digest(key, bytes.fromhex(text), "sha256")
