"""The gateway on real UDP, against a peer on loopback whose GTP-U is pycrate's."""

import socket
from contextlib import closing

import pytest
from pycrate_mobile import TS29281_GTPU as pycrate

from s1tester.clock import REAL_TIME
from s1tester.gtpu import packet_log
from s1tester.gtpu.echo import echo_request
from s1tester.gtpu.flow import TunnelEnd
from s1tester.gtpu.gateway import MAX_SIGNALS, Gateway
from s1tester.gtpu.packets import Extension, Packet, end_marker, g_pdu, parse, pdcp_extension
from s1tester.transport.datagrams import Udp

OURS, THEIRS = "127.0.5.1", "127.0.5.2"


class Peer:
    def __init__(self, gateway, own):
        self.gateway, self.socket = gateway, own

    def send(self, data):
        self.socket.sendto(data, (OURS, self.gateway.port))

    def answers_to(self, *datagrams):
        """An Echo Response shows that the gateway has dealt with all before it."""
        for data in (*datagrams, echo_request(1)):
            self.send(data)
        return list(
            iter(lambda: self.socket.recv(2000), bytes.fromhex("3202000600000000000100000e00"))
        )


@pytest.fixture
def peer():
    with (
        closing(Gateway(Udp(), REAL_TIME, 0)) as gateway,
        socket.socket(type=socket.SOCK_DGRAM) as own,
    ):
        assert gateway.serve([OURS]) == []
        own.bind((THEIRS, gateway.port))
        own.settimeout(20)
        yield Peer(gateway, own)


def test_only_a_teid_that_no_enb_was_given_gets_an_error_indication(peer):
    peer.gateway.accept(5)
    (answer,) = peer.answers_to(g_pdu(5, b"data"), g_pdu(0, b"data"), end_marker(6), g_pdu(6, b"x"))
    message, _ = pycrate.parse_GTPU(answer)
    assert (message[1]["TEID"](), message[2]["IP"]()) == (6, socket.inet_aton(OURS))
    assert peer.gateway.log.dropped == {"of no flow": 1, "unknown TEID": 2}


def test_an_unknown_header_that_must_be_understood_gets_a_notification(peer):
    peer.gateway.accept(5)
    skipped, required = (g_pdu(5, b"x", [Extension(kind, bytes(2))]) for kind in (0x3F, 0xBF))
    (answer,) = peer.answers_to(skipped, required)
    assert 0xC0 in pycrate.parse_GTPU(answer)[0][1]["SupportedExtHdr"]()


def test_forwarding_keeps_numbers_headers_and_the_end_marker(peer):
    teid = int(peer.gateway.forward_to(THEIRS, "0000abcd"), 16)
    peer.gateway.accept(teid)  # as it is when Handover Command leaves
    kept = [pdcp_extension(9), Extension(0xBF, b"ab")]
    sent = Packet(255, teid, b"data", 3, [*kept, Extension(0x7F, b"cd")])
    data, end = peer.answers_to(sent.encode(), end_marker(teid))
    assert parse(data) == (255, 0xABCD, b"data", 3, kept)
    assert end == end_marker(0xABCD)


@pytest.mark.parametrize("address", [OURS, "0.0.0.0", "224.0.0.1", "::1", "0a00/12"])
def test_there_is_no_path_to_itself_or_to_what_is_no_host(peer, address):
    assert peer.gateway.path_to(TunnelEnd(address, 1)) is None


def test_of_two_addresses_the_one_of_our_version_is_used(peer):
    assert peer.gateway.path_to(TunnelEnd(f"{THEIRS}+::1", 1)) == (OURS, (THEIRS, 1))


def test_a_flood_is_counted_and_leaves_little_behind(peer):
    complaints, begun = 0, REAL_TIME.now()
    for round_ in range(100):
        teids = range(1 + 20 * round_, 21 + 20 * round_)
        flood = [each for n in teids for each in (g_pdu(n, b"x"), end_marker(n), n.to_bytes(9))]
        complaints += len(peer.answers_to(*flood))
    log = peer.gateway.log
    assert log.dropped == {"unknown TEID": 2000, "malformed": 2000}
    assert len(log.packets) <= 6 * packet_log.MAX_OF_A_KIND
    assert [len(each) for each in peer.gateway.signals.values()] == [MAX_SIGNALS]
    assert 1 <= complaints <= 1 + 100 * (REAL_TIME.now() - begun)
