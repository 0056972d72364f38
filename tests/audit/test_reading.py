import contextlib
import gzip
import random
import struct

import pytest

from s1tester.capture.files import Capture
from s1tester.errors import InputError
from s1tester.report import write_reports
from s1tester.results.validate import checked_results
from tests.audit import messages as m
from tests.audit import wire as w
from tests.audit.messages import audit, pdus, troubles, verdict
from tests.audit.wire import ENB, MME, Talk

SETUP = m.setup_request().data
ENB6, MME6 = ("fd00::2", 50000), ("fd00::1", 36412)


def in_turn(*frames):
    return w.pcap((number / 100, frame) for number, frame in enumerate(frames))


def busy():
    talk = m.connected(m.set_up(Talk().handshake())).mme(m.erab_setup()).enb(m.erab_response())
    return talk.mme(m.overload()).mme(m.release()).enb(m.released())


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("nano", [False, True])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_pcap_in_each_byte_order_and_resolution(tmp_path, order, nano, pack):
    results = audit(tmp_path, pack(w.pcap(m.set_up().frames, 101, order, nano)))
    assert results["run"]["statistics"][0]["response_ms"]["median"] == pytest.approx(10, abs=0.01)


def test_pcapng_with_several_interfaces_and_sections(tmp_path):
    file = tmp_path / "capture"
    first = w.section() + w.interface(1) + w.interface(101, 9) + w.block(4, bytes(4))
    first += w.enhanced(1, 5 * 10**9, b"a") + w.enhanced(0, 6 * 10**6, b"bb") + w.simple(b"ccc")
    second = w.section(">") + w.interface(113, 0x80 | 10, ">") + w.enhanced(0, 7 << 10, b"d", ">")
    file.write_bytes(first + second)
    with contextlib.closing(Capture(file)) as capture:
        frames = list(capture)
    assert frames == [(1, 5, 101, b"a"), (2, 6, 1, b"bb"), (3, 0, 1, b"ccc"), (4, 7, 113, b"d")]
    assert not capture.damage


def test_without_times_no_timer_is_judged(tmp_path):
    talk = Talk().enb(m.setup_request()).mme(m.setup_failure()).enb(m.setup_request())
    blocks = b"".join(w.simple(frame) for _, frame in talk.frames)
    results = audit(tmp_path, w.section() + w.interface(101) + blocks)
    assert troubles(results) == {"SETUP-WAIT": "inconclusive"}


@pytest.mark.parametrize("ends", [(ENB, MME), (ENB6, MME6)])
def test_ip_fragments_in_any_order(tmp_path, ends):
    whole = w.sctp(*ends, 1, w.data(1, SETUP))
    places = [(32, 999, False), (0, 16, True), (0, 16, True), (16, 32, True)]
    frames = (w.ip(*ends, whole[a:b], fragment=(a, more)) for a, b, more in places)
    results = audit(tmp_path, in_turn(*frames))
    assert (pdus(results), verdict(results, "DECODING")) == (1, "pass")


@pytest.mark.parametrize("port", [9899, 40000])
def test_sctp_in_udp(tmp_path, port):
    def datagram(payload):
        return w.ip(ENB, MME, struct.pack("!4H", 41000, port, 8 + len(payload), 0) + payload, 17)

    frames = (
        datagram(b"no SCTP, though on the same port"),
        datagram(w.sctp(ENB, MME, 1, w.data(1, SETUP))),
    )
    assert pdus(audit(tmp_path, in_turn(*frames))) == 1


def test_bundled_split_reordered_and_retransmitted_chunks(tmp_path):
    top, ue = 2**32 - 2, m.initial_ue().data  # the numbers wrap around
    parts = [
        w.data(top + 1 + n, ue[n * 15 :][: 15 if n < 2 else 99], 1, 18, flags)
        for n, flags in enumerate((2, 0, 1))
    ]
    bundle = (
        w.sack(1),
        w.data(top + 4, m.initial_ue(2).data, 1),
        w.data(top + 5, m.initial_ue(3).data, 1),
    )
    sent = [[w.data(top, SETUP)], [parts[2]], [parts[0]], bundle, [parts[0]], [parts[1]], bundle]
    results = audit(tmp_path, in_turn(*(w.packet(ENB, MME, *chunks) for chunks in sent)))
    assert (pdus(results), troubles(results)) == (4, {})
    assert not any("lost" in note for note in results["run"]["notes"])


def test_a_retransmission_puts_a_request_back_before_its_answer(tmp_path):
    talk = m.connected().mme(m.erab_setup()).mme(m.downlink()).enb(m.erab_response())
    talk.frames.append((talk.time, talk.frames.pop(-3)[1]))
    results = audit(tmp_path, talk)
    assert (troubles(results), verdict(results, "ERAB-SETUP-RESULTS")) == ({}, "pass")


def test_a_second_path_is_the_same_association(tmp_path):
    talk = m.connected().mme(m.erab_setup())
    other = Talk(("10.1.0.2", 50000), ("10.1.0.1", 36412), talk.frames)
    other.sent = talk.sent
    results = audit(tmp_path, other.enb(m.erab_response()))
    assert (troubles(results), verdict(results, "ERAB-SETUP-RESULTS")) == ({}, "pass")


@pytest.mark.parametrize("handshake", [False, True])
def test_a_new_association_on_the_same_ports_starts_its_numbers_anew(tmp_path, handshake):
    again = Talk(frames=m.connected().frames, tag=1)
    results = audit(tmp_path, m.connected(m.set_up(again.handshake() if handshake else again)))
    assert (pdus(results), troubles(results)) == (10, {})
    assert verdict(results, "SETUP-FIRST") == ("pass" if handshake else "skipped")


def test_a_wrong_ppid_on_the_right_port_and_the_right_one_on_another(tmp_path):
    assert troubles(audit(tmp_path, Talk().enb(m.setup_request(), ppid=0))) == {"PPID": "fail"}
    assert pdus(audit(tmp_path, m.set_up(Talk(peer=("10.0.0.1", 5000))))) == 2
    with pytest.raises(InputError, match="holds no S1AP in its 2 frames"):
        audit(tmp_path, m.set_up(Talk(peer=("10.0.0.1", 3868), ppid=46)))


def test_a_chunk_cut_by_the_snapshot_length_is_no_fault(tmp_path):
    talk = m.connected().mme(m.erab_setup()).enb(m.erab_response())
    talk.frames[-1] = talk.time, talk.frames[-1][1][:-8]
    results = audit(tmp_path, talk.wait(30).enb(m.uplink()))
    assert {"ANSWERED", "DECODING"} <= troubles(results).keys()
    assert {*troubles(results).values()} == {"inconclusive"}
    assert "1 chunk was cut" in " ".join(results["run"]["notes"])


def test_bare_s1ap(tmp_path):
    reset = m.message("Reset", m.CAUSE | {"ResetType": {"s1-Interface": "reset-all"}})
    sent = [
        m.setup_request(),
        m.setup_response(),
        m.initial_ue(),
        m.erab_setup((6, 1)),
        m.erab_response(),
        reset,
    ]
    results = audit(tmp_path, w.pcap(enumerate(each.data for each in sent), 150))
    assert (pdus(results), troubles(results)) == (6, {"ERAB-SETUP-GBR": "fail"})
    assert verdict(results, "STREAM") == verdict(results, "PPID") == "skipped"


def test_bare_s1ap_of_two_enbs_is_not_mixed_up(tmp_path):
    sent = [m.setup_request(1), m.setup_response(), m.setup_request(2), m.setup_response()]
    sent += [
        m.initial_ue(),
        m.initial_ue(),
        m.downlink((7, 1)),
        m.downlink((8, 1)),
        m.uplink((8, 1)),
    ]
    results = audit(tmp_path, w.pcap(enumerate(each.data for each in sent), 150))
    assert "fail" not in troubles(results).values()
    assert not results["run"]["observations"]


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_capture_cut_anywhere_fails_nobody(tmp_path, pack):
    whole, counts = pack(w.pcap(busy().frames)), set()
    for length in range(0, len(whole), 7):
        with contextlib.suppress(InputError):
            results = audit(tmp_path, whole[:length])
            assert "fail" not in troubles(results).values()
            counts.add(pdus(results))
    assert len(counts) > 5


def test_no_subset_of_a_sound_capture_fails_anybody(tmp_path):
    frames, chance = busy().wait(20).enb(m.initial_ue(2, "emergency")).frames, random.Random(1)
    for _ in range(300):
        with contextlib.suppress(InputError):
            kept = [frame for frame in frames[:-1] if chance.random() < 0.75]
            results = audit(tmp_path, w.pcap([*kept, frames[-1]]))
            assert "fail" not in troubles(results).values(), [frames.index(each) for each in kept]


def damaged(chance, whole):
    data = bytearray(whole)
    for _ in range(chance.choice((1, 2, 8))):
        at = chance.randrange(len(data))
        data[at] = chance.choice(
            (0, 255, data[at] ^ 1 << chance.randrange(8), chance.randrange(256))
        )
    return bytes(data)


def test_damaged_captures_give_results_or_a_message(tmp_path):
    frames, chance, read = busy().frames, random.Random(2), 0
    blocks = b"".join(w.enhanced(0, int(time * 1e6), frame) for time, frame in frames)
    seeds = w.pcap(frames), w.section() + w.interface(101) + blocks
    for turn in range(300):
        try:
            results = audit(tmp_path, damaged(chance, seeds[turn % 2]))
        except InputError:
            continue
        read += 1
        checked_results(results, tmp_path)
        if turn % 30 == 0:
            write_reports(results, tmp_path)
    assert read > 200
