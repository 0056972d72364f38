"""Lost PDUs, abandoned attaches and garbage."""

import random

import pytest

from s1tester.nas.ue import UeNas
from tests.nas.lab import SIM, Lab


def attach_for(lab, deliveries):
    """Run an attach until so many PDUs have arrived. Give the next and whether it is uplink."""
    dialogue, pdu, uplink = lab.dialogue(), lab.ue.attach_request("001-01"), True
    for _ in range(deliveries):
        answers = (dialogue if uplink else lab.ue).receive(pdu)
        (pdu,) = answers or [dialogue.context_setup_pdu()]
        uplink = not uplink
    return dialogue, pdu, uplink


@pytest.mark.parametrize("attached_before", [True, False])
@pytest.mark.parametrize("deliveries", range(1, 9))
def test_attach_abandoned_at_any_point(deliveries, attached_before):
    lab = Lab(ue=UeNas(SIM, apn="lab"), ciphering="EEA2")
    if attached_before:
        lab.attach()
    dialogue, _, _ = attach_for(lab, deliveries)
    assert not (dialogue.completed or lab.pageable)
    assert lab.ue.registered == (deliveries == 8)
    if not lab.ue.registered:
        lab.attach()
    lab.resume()
    assert lab.pageable


def test_attach_accept_can_be_built_again():
    lab = Lab(ciphering="EEA2")
    dialogue = lab.begin_attach()
    dialogue.context_setup_pdu(bearer_id=7)
    lab.down(dialogue, dialogue.context_setup_pdu(bearer_id=5))
    assert dialogue.completed and lab.ue.bearers == {5}


@pytest.mark.parametrize("lost", [1, 31, 32, 200])
def test_counts_survive_lost_pdus(lost):
    lab = Lab(ciphering="EEA2")
    dialogue = lab.attach()
    for _ in range(lost):
        lab.ue.service_request()
        dialogue.activate_bearer(7, 9)
        dialogue.information()
    dialogue = lab.resume()
    lab.down(dialogue, dialogue.activate_bearer(6, 9))
    assert lab.ue.bearers == dialogue.bearers == {5, 6}


@pytest.mark.parametrize(
    "build", [lambda mme: mme.detach_request(False), lambda mme: mme.deactivate_bearer(5)]
)
def test_ue_that_may_be_detached_is_served_but_not_paged(build):
    lab = Lab()
    build(lab.attach())
    assert not lab.pageable
    lab.resume()
    assert lab.pageable


def test_replays_are_dropped_at_both_ends():
    lab = Lab()
    dialogue = lab.attach()
    request = dialogue.activate_bearer(6, 9)
    (answer,) = lab.ue.receive(request)
    assert lab.ue.receive(request) == [] and "twice" in lab.ue.problem
    dialogue.receive(answer)
    assert dialogue.problem == ""
    dialogue.receive(answer)
    assert "twice" in dialogue.problem and dialogue.state == "ready"


def test_unprotected_messages_change_nothing():
    lab = Lab()
    dialogue = lab.begin_attach()
    accept = dialogue.context_setup_pdu()
    assert lab.ue.receive(accept[6:]) == [] and not lab.ue.registered
    (complete,) = lab.ue.receive(accept)
    dialogue.receive(complete[6:])
    assert not dialogue.completed and "integrity" in dialogue.problem


def test_security_mode_complete_with_a_wrong_mac():
    dialogue, complete, _ = attach_for(Lab(), 4)
    dialogue.receive(complete[:1] + bytes(4) + complete[5:])
    assert dialogue.state == "failed" and "SIM keys in the profile" in dialogue.problem


@pytest.mark.parametrize("garbage", ["", "07", "0741", "07ff", "1700", "c700", "97" * 9, "ff" * 9])
def test_garbage_fails_a_new_dialogue_but_not_an_open_one(garbage):
    lab = Lab()
    for dialogue, state in (lab.dialogue(), "failed"), (lab.attach(), "ready"):
        assert dialogue.receive(bytes.fromhex(garbage)) == []
        assert dialogue.state == state and dialogue.problem
    assert lab.ue.receive(bytes.fromhex(garbage)) == [] and lab.ue.problem
    lab.resume()


def test_plmn_with_impossible_digits_falls_back_to_that_of_the_mme():
    lab = Lab()
    dialogue = lab.network.dialogue("fff-ff", 7, None)
    lab.up(dialogue, lab.ue.attach_request("001-01"))
    assert dialogue.state == "ready"


def mutate(rng, pdu):
    at = rng.randrange(len(pdu))
    return rng.choice(
        [
            pdu[:at],
            pdu[:at] + rng.randbytes(1) + pdu[at + 1 :],
            pdu[:at] + rng.randbytes(rng.randrange(40)),
            pdu + rng.randbytes(rng.randrange(1, 9)),
        ]
    )


@pytest.mark.parametrize("deliveries", range(9))
def test_no_damaged_pdu_raises_prints_or_prevents_the_next_attach(deliveries, capfd):
    rng = random.Random(deliveries)
    for _ in range(40):
        lab = Lab(ue=UeNas(SIM, apn="lab"))
        dialogue, pdu, uplink = attach_for(lab, deliveries)
        (lab.up if uplink else lab.down)(dialogue, mutate(rng, pdu))
        lab.attach()
    assert capfd.readouterr() == ("", "")


def test_no_message_type_raises_even_with_a_valid_mac():
    rng, lab = random.Random(0), Lab()
    heads = [bytes([7, kind]) for kind in range(0x40, 0x6B)]
    heads += [bytes([0x52, 1, kind]) for kind in range(0xC0, 0xED)]
    for head in heads:
        for body in b"", bytes(40), rng.randbytes(40):
            dialogue = lab.attach()
            from_ue, from_mme = lab.ue._protect(head + body), dialogue._protect(head + body)
            lab.up(dialogue, from_ue)
            lab.down(dialogue, from_mme)
    lab.attach()
    lab.resume()
