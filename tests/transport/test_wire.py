"""The packets of usrsctp, seen and disturbed from a plain UDP socket."""

import itertools
import random
import socket
import struct

import dpkt
import pytest

from s1tester.transport import Endpoint, TransportError
from s1tester.transport.usrsctp import transports
from s1tester.transport.usrsctp.carriers import Carrier
from tests.transport.support import LOOPBACK, PATIENCE_S, Inbox, assert_talk, associate

DATA, INIT, INIT_ACK, HEARTBEAT, ABORT = 0, 1, 2, 4, 6


def packet(port, chunk_type, body, tag=0):
    header = struct.pack("!HHI", 5000, port, tag)
    chunk = struct.pack("!BBH", chunk_type, 0, 4 + len(body)) + body
    return header + dpkt.crc32c.cksum(header + bytes(4) + chunk).to_bytes(4) + chunk


def init(port):
    return packet(port, INIT, struct.pack("!IIHHI", 1, 65536, 2, 2, 1))


def heartbeat(port):
    return packet(port, HEARTBEAT, struct.pack("!HH4x", 1, 8), tag=7)


def answer_to(request, udp_port, source="127.0.0.1"):
    with socket.socket(type=socket.SOCK_DGRAM) as stranger:
        stranger.bind((source, 0))
        stranger.settimeout(PATIENCE_S)
        stranger.sendto(request, ("127.0.0.1", udp_port))
        return dpkt.sctp.SCTP(stranger.recv(2000)).chunks[0]


@pytest.fixture
def sent(monkeypatch):
    """Every packet that usrsctp sends in this process."""
    packets, send = [], Carrier.send

    def record(carrier, route, data):
        packets.append(dpkt.sctp.SCTP(data))
        send(carrier, route, data)

    monkeypatch.setattr(Carrier, "send", record)
    return packets


def test_ppid_18_is_00000012_on_the_wire(new, sent):
    server, client = associate(new("udp"), new("udp"))
    sent.clear()
    client.association.send(b"abcd", 3, 18)
    server.inbox.message()
    data = next(chunk.data for each in sent for chunk in each.chunks if chunk.type == DATA)
    assert (data[4:6].hex(), data[8:12].hex(), data[12:]) == ("0003", "00000012", b"abcd")


def test_no_other_address_is_offered(new):
    transport = new("udp")
    port = transport.listen(LOOPBACK, Inbox()).local.port
    answer = answer_to(init(port), transport.udp_port)
    assert answer.type == INIT_ACK
    parameters, types = answer.data[16:], []
    while parameters:
        parameter_type, length = struct.unpack_from("!HH", parameters)
        types.append(parameter_type)
        parameters = parameters[length + -length % 4 :]
    cookie, ipv4_address, ipv6_address = 7, 5, 6
    assert cookie in types
    assert not {ipv4_address, ipv6_address} & set(types)


def test_a_checksum_left_to_the_network_card_is_forgiven_but_a_wrong_one_is_not(new, sent):
    transport = new("udp")
    sent.clear()
    request = init(transport.listen(LOOPBACK, Inbox()).local.port)
    with socket.socket(type=socket.SOCK_DGRAM) as stranger:
        stranger.sendto(request[:8] + b"oops" + request[12:], ("127.0.0.1", transport.udp_port))
    assert answer_to(request[:8] + bytes(4) + request[12:], transport.udp_port).type == INIT_ACK
    assert len(sent) == 1


def test_an_association_with_an_earlier_run_is_aborted(new):
    transport = new("udp")
    port = transport.listen(LOOPBACK, Inbox()).local.port
    assert answer_to(heartbeat(port), transport.udp_port).type == ABORT


def test_raw_never_answers_for_another_program(new, sent):
    server, client = associate(new("raw"), new("raw"))
    # Stands in for the other program: it holds the port, and is not a listener.
    other = new("raw")._claim(LOOPBACK)
    with socket.socket(socket.AF_INET, socket.SOCK_RAW, 132) as stranger:
        for request in (init(other.port), heartbeat(other.port)):
            stranger.sendto(request, ("127.0.0.1", 0))
    assert_talk(client, server)
    other.release()
    assert sent
    assert not [each for each in sent if each.sport == other.port]


def test_stray_packets_leave_bounded_state_and_the_association_alone(new, monkeypatch):
    monkeypatch.setattr(transports, "MAX_IDLE_PATHS", 8)
    server, client = associate(new("udp"), new("udp"))
    port, udp_port = server.association.local.port, server.transport.udp_port
    noise = random.Random(7)
    with socket.socket(type=socket.SOCK_DGRAM) as stranger:
        for host in range(1, 100):
            junk = packet(port, noise.randrange(16), noise.randbytes(4 * noise.randrange(30)))
            for stray in (b"", noise.randbytes(host), junk):
                stranger.sendto(stray, ("127.0.0.1", udp_port))
            assert answer_to(init(port), udp_port, f"127.0.1.{host}").type == INIT_ACK
    assert len(server.transport._paths) <= 8 + 1
    assert_talk(client, server)


def test_lost_packets_are_sent_again(new, monkeypatch):
    server, client = associate(new("udp"), new("udp"))
    send, numbers = Carrier.send, itertools.count(1)
    monkeypatch.setattr(Carrier, "send", lambda *call: next(numbers) in (2, 9, 10) or send(*call))
    data = random.Random(2).randbytes(30_000)
    client.association.send(data, 1, 18)
    assert server.inbox.message() == (data, 1, 18)


def test_connecting_to_a_closed_udp_port_fails_by_icmp(new):
    with socket.socket(type=socket.SOCK_DGRAM) as holder:
        # Connected to itself, it keeps the port and takes nothing from anyone else.
        holder.bind(("127.0.0.1", 0))
        holder.connect(holder.getsockname())
        with pytest.raises(TransportError, match="UDP port is closed"):
            new("udp").connect(
                Endpoint("127.0.0.1", 36412), Inbox(), peer_udp_port=holder.getsockname()[1]
            )


def test_udp_refuses_an_unknown_port_but_lets_a_peer_retry_on_one_just_closed(new, sent):
    transport = new("udp")
    transport.listen(Endpoint("127.0.0.1", 36412), Inbox()).close()
    sent.clear()
    with socket.socket(type=socket.SOCK_DGRAM) as stranger:
        stranger.sendto(init(36412), ("127.0.0.1", transport.udp_port))
    assert answer_to(init(36422), transport.udp_port).type == ABORT
    assert [each.sport for each in sent] == [36422]
