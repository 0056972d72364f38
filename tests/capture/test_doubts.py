"""Captures that start late, have wrong clocks or copies, are cut, or were made from a log."""

import ipaddress
import struct

import pytest

from tests.audit import handovers as h
from tests.audit import messages as m
from tests.audit import wire as w
from tests.audit.messages import audit, pdus, troubles, verdict
from tests.audit.wire import ENB, MME, Talk
from tests.capture import wrapping
from tests.capture.samples import (
    attach,
    audited,
    from_the_mme,
    outcome,
    pcapng,
    snapped,
    through_a_nat,
    written,
)

FAULTY = m.connected().mme(m.erab_setup((6, 1))).enb(m.erab_response())
UNDECIDED = "inconclusive"


def failures(results):
    return {rule for rule, verdict in troubles(results).items() if verdict != UNDECIDED}


@pytest.mark.parametrize("answers", [[6, 7], [6], [7, 6]])
def test_an_answer_to_a_request_before_the_capture(tmp_path, answers):
    talk = Talk().mme(m.erab_setup((7, 9)))
    for bearer in answers:
        talk.enb(m.erab_response([bearer]))
    talk.wait(20).mme(m.release()).enb(m.released())
    status, _, found = audited(*written(tmp_path, talk))
    assert (status, {*found.values()}) == (3, {UNDECIDED})


def test_an_answer_that_fits_may_still_be_to_an_unseen_request(tmp_path):
    talk = Talk().mme(m.erab_setup((6, 1))).enb(m.erab_response())
    assert failures(audit(tmp_path, talk)) == {"ERAB-SETUP-GBR"}
    assert failures(audit(tmp_path, talk.mme(m.downlink()).enb(m.erab_response([], [6])))) == set()


def test_a_late_start_excuses_nothing_later_on(tmp_path):
    talk = Talk().enb(m.uplink()).wait(20).mme(m.erab_setup((7, 9))).enb(m.erab_response([6]))
    assert failures(audit(tmp_path, talk)) == {"ERAB-SETUP-RESULTS"}


@pytest.mark.parametrize("skew", [0.013, -0.013, 0.4, -7, 3600])
@pytest.mark.parametrize("taps", [1, 2])
def test_two_clocks(tmp_path, skew, taps):
    for talk in attach(), FAULTY:
        frames = [(t + skew * from_the_mme(d), d, from_the_mme(d) % taps) for t, d in talk.frames]
        results = audit(tmp_path, pcapng(sorted(frames)))
        assert "as by two clocks" in results["run"]["notes"][1]
        assert outcome(results) == outcome(audit(tmp_path, talk))


def test_messages_too_close_to_be_ordered_by_corrected_clocks(tmp_path):
    talk = m.connected().mme(m.erab_setup((6, 1))).enb(m.erab_response())
    talk.wait(-0.0099).mme(m.release()).enb(m.released())
    frames = sorted((time + 0.5 * from_the_mme(data), data) for time, data in talk.frames)
    assert troubles(audit(tmp_path, w.pcap(frames))) == {"ERAB-SETUP-GBR": UNDECIDED}


def test_clocks_that_drift_apart(tmp_path):
    talk = m.set_up()
    for ue in range(1, 20):
        m.connected(talk.wait(100), ue).mme(m.release(ue)).enb(m.released(ue))
    frames = sorted((time * (1 + 5e-5 * from_the_mme(data)), data) for time, data in talk.frames)
    assert outcome(audit(tmp_path, w.pcap(frames))) == outcome(audit(tmp_path, talk))


@pytest.mark.parametrize(
    ("early", "taps", "found"), [(0.003, 1, UNDECIDED), (1, 2, UNDECIDED), (1, 1, "fail")]
)
def test_an_answer_before_its_request_that_no_offset_explains(tmp_path, early, taps, found):
    talk = m.connected(Talk().enb(m.setup_request()).wait(-0.009).mme(m.setup_response()))
    talk.enb(m.released()).wait(early - 0.01).mme(m.release()).wait(20).enb(m.initial_ue(2))
    frames = [(time, data, from_the_mme(data) % taps) for time, data in talk.frames]
    assert troubles(audit(tmp_path, pcapng(frames))) == {"ASKED": found}


def test_a_clock_that_is_set_back(tmp_path):
    frames = attach().frames
    for at in range(3, len(frames)):
        stepped = frames[:at] + [(time - 100, data) for time, data in frames[at:]]
        assert outcome(audit(tmp_path, w.pcap(stepped))) == outcome(audit(tmp_path, attach()))


@pytest.mark.parametrize("handshake", [False, True])
@pytest.mark.parametrize("copy", [bytes, through_a_nat])
def test_each_packet_twice(tmp_path, handshake, copy):
    talk = attach(Talk().handshake() if handshake else None)
    both = [(data, copy(data))[:: -1 if from_the_mme(data) else 1] for _, data in talk.frames]
    times = (time for time, _ in talk.frames)
    frames = [(time, data) for time, pair in zip(times, both, strict=True) for data in pair]
    assert outcome(audit(tmp_path, w.pcap(frames))) == outcome(audit(tmp_path, talk))


def test_a_second_tap_fills_the_gaps_of_the_first(tmp_path):
    frames = FAULTY.frames
    files = written(
        tmp_path, w.pcap(frames[:5] + frames[6:]), snapped(frames[:6], 99), snapped(frames, 60)
    )
    assert audited(*files) == (1, 7, {"ERAB-SETUP-GBR": "fail"})


@pytest.mark.parametrize("length", [40, 50, 64, 90])
def test_what_the_snapshot_length_cuts_is_undecided(tmp_path, length):
    talk = m.set_up().mme(h.context_request()).enb(h.context_response(6))
    status, _, found = audited(*written(tmp_path, snapped(talk.frames, length)))
    assert (status, {*found.values()}) == (3, {UNDECIDED})


def test_a_cut_handover_request_and_its_cut_answer(tmp_path):
    frames = m.set_up().mme(m.Sent(b"\0\1" + bytes(200), 1)).enb(m.Sent(b"\x20\1" + bytes(99), 1))
    results = audit(tmp_path, snapped(frames.frames, 128))
    (reason,) = (each["reason"] for each in results["cases"] if each["id"] == "AUD-DECODING")
    assert "HandoverRequestAcknowledge in frame 4: the snapshot length has cut it" in reason


def by_text2pcap(log, directed):
    frames = []
    for number, (from_mme, data) in enumerate(log):
        ends = [(ENB[0], 36412), MME][:: -1 if from_mme and directed else 1]
        frames.append((number / 1e6, w.ip(*ends, w.sctp(*ends, 0, w.data(number, data)))))
    return w.pcap(frames)


def as_exported(log, directed):
    frames = []
    for number, (from_mme, data) in enumerate(log):
        tags = [(12, b"s1ap")]
        for side, (address, port) in enumerate([ENB, MME][:: -1 if from_mme else 1] * directed):
            tags += (
                (20 + side, ipaddress.ip_address(address).packed),
                (25 + side, struct.pack("!I", port)),
            )
        frames.append((number * 6, wrapping.exported(tags, data)))
    return w.pcap(frames, 252)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("make", "waited"), [(by_text2pcap, UNDECIDED), (as_exported, "pass")])
def test_pdus_without_sctp_of_their_own(tmp_path, make, waited, directed):
    sent = [m.setup_request(), m.setup_failure(), m.setup_request(), m.setup_response()]
    sent += m.initial_ue(), m.erab_setup((6, 1)), m.erab_response()
    results = audit(tmp_path, make([(at % 2, each.data) for at, each in enumerate(sent)], directed))
    assert (pdus(results), failures(results)) == (7, {"ERAB-SETUP-GBR"})
    assert (verdict(results, "STREAM"), verdict(results, "SETUP-WAIT")) == ("skipped", waited)
    assert not any("lost" in note for note in results["run"]["notes"])
