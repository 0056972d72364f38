"""Link types, tunnels and fragments."""

import random
import shutil
import struct
import subprocess

import pytest

from s1tester.capture.files import Capture
from s1tester.capture.network import Network
from s1tester.errors import InputError
from tests.audit import messages as m
from tests.audit import wire as w
from tests.audit.messages import audit, pdus, troubles
from tests.audit.wire import ENB, MME, Talk
from tests.capture import wrapping
from tests.capture.samples import attach, outcome
from tests.capture.wrapping import LINKS, TUNNELS

ENDS = (ENB, MME), (("fd00::2", 50000), ("fd00::1", 36412))
PACKETS = [w.packet(*ends, w.data(1, m.setup_request().data)) for ends in ENDS]
WRAPPERS = LINKS | {name: (101, wrap) for name, wrap in TUNNELS.items()}
# tshark reads these only when it is told what they hold, if at all.
BEYOND_TSHARK = {
    "esp transport, icv 0",
    "esp transport, icv 20",
    "esp tunnel with gmac",
    "gtp-u on any port",
    "l2tpv3",
    "l2tpv3 in udp with cookie",
    "nflog big-endian",
    "pseudowire",
    "pseudowire to an address like ip",
    "pseudowire without control word",
    "vxlan of linux over ipv6",
    "vxlan on any port",
}


def packets_in(folder, content):
    (folder / "file").write_bytes(content)
    network = Network()
    batches = Capture(folder / "file").batches()
    return [packet[4:] for frames in batches for packet in network.packets(frames)]


@pytest.mark.parametrize("name", WRAPPERS)
def test_the_sctp_packet_is_found(tmp_path, name):
    link_type, wrap = WRAPPERS[name]
    plain = packets_in(tmp_path, w.pcap(enumerate(PACKETS)))
    assert len(plain) == 2
    assert packets_in(tmp_path, w.pcap(enumerate(map(wrap, PACKETS)), link_type)) == plain


@pytest.mark.skipif(not shutil.which("tshark"), reason="needs tshark")
def test_tshark_finds_it_in_the_same_frames(tmp_path):
    names = [name for name in WRAPPERS if name not in BEYOND_TSHARK]
    blocks = [w.interface(WRAPPERS[name][0]) for name in names]
    blocks += (w.enhanced(at, at, WRAPPERS[name][1](PACKETS[0])) for at, name in enumerate(names))
    (tmp_path / "file").write_bytes(w.section() + b"".join(blocks))
    options = ["-oesp.enable_null_encryption_decode_heuristic:TRUE", "-osctp.tsn_analysis:FALSE"]
    command = ["tshark", "-r", tmp_path / "file", *options, "-Tfields", "-es1ap.procedureCode"]
    codes = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    assert [name for name, code in zip(names, codes, strict=True) if code != "17"] == []


@pytest.mark.parametrize("name", ["nflog", "gre", "vxlan", "gtp-u", "esp tunnel"])
def test_an_attach_is_judged_as_without_the_wrapper(tmp_path, name):
    (link_type, wrap), frames = WRAPPERS[name], attach().frames
    results = audit(tmp_path, w.pcap([(time, wrap(data)) for time, data in frames], link_type))
    assert outcome(results) == outcome(audit(tmp_path, w.pcap(frames)))
    assert (pdus(results), results["run"]["addresses"]) == (9, {"enb": ENB[0], "mme": MME[0]})


def test_sctp_without_ip(tmp_path):
    results = audit(tmp_path, w.pcap([(time, data[20:]) for time, data in attach().frames], 248))
    assert (pdus(results), troubles(results), m.verdict(results, "STREAM")) == (9, {}, "pass")


def test_encrypted_packets_are_told_of_and_never_taken_for_plain(tmp_path):
    chance = random.Random(1)
    frames = [(1, wrapping.outer(50, chance.randbytes(4 * n + 40))) for n in range(300)] * 5
    with pytest.raises(InputError, match=r"1,?500 packets are encrypted by IPsec"):
        audit(tmp_path, w.pcap(frames))


def test_what_the_ues_send_is_no_signalling(tmp_path):
    chance, talk = random.Random(2), attach()
    for protocol in (1, 4, 6, 17, 41, 47, 50, 51, 132):
        inner = wrapping.outer(protocol, chance.randbytes(100))
        talk.frames.append((1, TUNNELS["gtp-u"](inner)))
    results = audit(tmp_path, talk)
    assert (outcome(results), results["run"]["notes"][1:]) == (
        outcome(audit(tmp_path, attach())),
        [],
    )


@pytest.mark.parametrize("wrap", [TUNNELS["ip in ip"], TUNNELS["gre"], TUNNELS["vxlan"]])
def test_nesting_has_a_limit(tmp_path, wrap):
    packet = PACKETS[0]
    for depth in range(1, 501):
        packet = wrap(packet)
        if depth == 12:
            assert pdus(audit(tmp_path, w.pcap([(1, packet)]))) == 1
    with pytest.raises(InputError, match="1 frame is nested too deeply: the limit is 64 headers"):
        audit(tmp_path, w.pcap([(1, packet)]))


def test_interleaved_chunks(tmp_path):
    def part(tsn, stream, flags, last_word, data):
        return w.chunk(64, struct.pack("!IHHII", tsn, stream, 0, 0, last_word) + data, flags)

    one, other = m.initial_ue(1).data, m.initial_ue(2).data
    chunks = part(2, 1, 2, 18, one[:9]), part(3, 2, 2, 18, other[:9])
    chunks += part(4, 1, 1, 1, one[9:]), part(5, 2, 1, 1, other[9:])
    talk = m.set_up(Talk())
    talk.frames += [(1, w.packet(ENB, MME, chunk)) for chunk in chunks]
    results = audit(tmp_path, talk)
    assert (pdus(results), troubles(results)) == (4, {})
