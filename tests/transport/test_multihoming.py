"""An eNB with two addresses: other SCTP stacks, and hand-made packets for the details."""

import os
import select
import shutil
import socket
import struct
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from ipaddress import ip_address

import dpkt
import pytest
from dpkt.sctp import (
    ABORT,
    COOKIE_ACK,
    COOKIE_ECHO,
    DATA,
    HEARTBEAT,
    HEARTBEAT_ACK,
    INIT,
    INIT_ACK,
    SACK,
)

from s1tester.transport import Closed, Endpoint, Opened
from s1tester.transport.sockets import kernel_has_sctp
from s1tester.transport.usrsctp.carriers import claim_raw_port
from s1tester.transport.usrsctp.destinations import MAX_ADDRESSES, Destinations
from tests.transport.support import LOOPBACK, PATIENCE_S, ROOT, Inbox, require

FIRST, SECOND, THIRD = "127.0.2.1", "127.0.2.2", "127.0.2.3"
COOKIE, TAG_IS_REFLECTED = 7, 1


@pytest.mark.parametrize("role", ["connect", "listen"])
@pytest.mark.parametrize(
    ("kind", "stack"),
    [
        pytest.param("kernel", "kernel", marks=pytest.mark.kernel),
        pytest.param("raw", "kernel", marks=pytest.mark.kernel),
        ("raw", "raw"),
        ("udp", "udp"),
    ],
)
def test_the_association_outlives_the_first_address_of_another_stack(kind, stack, role):
    require(kind)
    require(stack)
    if stack == "raw" and kernel_has_sctp():
        pytest.skip("the kernel would abort the associations of plain usrsctp")
    unshare = ["unshare", "--net", *(["--map-root-user"] if os.geteuid() else [])]
    if not shutil.which("unshare") or subprocess.run([*unshare, "ip", "link"]).returncode:
        pytest.skip("needs iproute2 and a network namespace")
    command = [*unshare, sys.executable, "-m", "tests.transport.failover", kind, stack, role]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=120)
    assert result.stdout == "held\n", result.stderr


def field(start, body):
    """A chunk or a parameter."""
    return start + (4 + len(body)).to_bytes(2) + body + bytes(-len(body) % 4)


class Enb:
    """Hand-made SCTP on three addresses. It answers heartbeats on those that are `alive`."""

    def __init__(self, transport, cleanup):
        self.transport, self.inbox = transport, Inbox()
        self.tester = transport.listen(LOOPBACK, self.inbox).local
        self.tag, self.tester_tag, self.tsn = 0x1234, 0, 1
        self.alive = {FIRST, SECOND}
        self.raw = transport.name == "raw"
        self.sockets, self.port, self.udp_port = {}, 0 if self.raw else 36422, 0
        for address in (FIRST, SECOND, THIRD):
            kind = (socket.SOCK_RAW, 132) if self.raw else (socket.SOCK_DGRAM,)
            new = cleanup.enter_context(socket.socket(socket.AF_INET, *kind))
            new.bind((address, self.udp_port))
            self.sockets[address] = new
            if self.raw:
                claim = cleanup.enter_context(claim_raw_port(Endpoint(address, self.port)))
                self.port = claim.getsockname()[1]
            else:
                self.udp_port = new.getsockname()[1]

    def send(self, source, kind, body=b"", *, flags=0, tag=None, checksum=None):
        header = struct.pack(
            "!HHI", self.port, self.tester.port, self.tester_tag if tag is None else tag
        )
        chunk = field(bytes([kind, flags]), body)
        checksum = checksum or dpkt.crc32c.cksum(header + bytes(4) + chunk).to_bytes(4)
        target = (self.tester.address, self.transport.udp_port or 0)
        self.sockets[source].sendto(header + checksum + chunk, target)

    def send_data(self, source, data):
        self.send(source, DATA, struct.pack("!IHHI", self.tsn, 0, self.tsn - 1, 18) + data, flags=3)
        self.tsn += 1

    def expect(self, kind, at=None):
        """The address that the next such chunk came to, and its body. No ABORT may come first."""
        for _ in range(200):
            ready, _, _ = select.select(self.sockets.values(), [], [], PATIENCE_S)
            address, data = ready[0].getsockname()[0], ready[0].recv(2000)
            packet = dpkt.sctp.SCTP(data[20:] if self.raw else data)
            for chunk in packet.chunks if packet.dport == self.port else []:
                if chunk.type == HEARTBEAT and address in self.alive:
                    self.send(address, HEARTBEAT_ACK, chunk.data)
                if chunk.type == kind and at in (None, address):
                    return address, chunk.data
                assert chunk.type != ABORT
        pytest.fail(f"no chunk of type {kind} came")

    def init(self, listed):
        addresses = b"".join(field(b"\0\5", socket.inet_aton(each)) for each in listed)
        return struct.pack("!IIHHI", self.tag, 65536, 2, 2, self.tsn) + addresses

    def shake_hands(self, listed=(FIRST, SECOND), init_from=FIRST, cookie_from=FIRST):
        self.send(init_from, INIT, self.init(listed), tag=0)
        _, answer = self.expect(INIT_ACK, at=init_from)
        self.tester_tag, parameters = int.from_bytes(answer[:4]), answer[16:]
        while (header := struct.unpack_from("!HH", parameters))[0] != COOKIE:
            parameters = parameters[header[1] + -header[1] % 4 :]
        self.send(cookie_from, COOKIE_ECHO, parameters[4 : header[1]])
        self.expect(COOKIE_ACK, at=cookie_from)

    def connect(self, **options):
        self.shake_hands(**options)
        return self.inbox.take(Opened).association

    def accept(self, answer_from=FIRST):
        with ThreadPoolExecutor() as pool:
            connecting = pool.submit(
                self.transport.connect,
                Endpoint(FIRST, self.port),
                self.inbox,
                peer_udp_port=self.udp_port,
                local=self.tester,
            )
            self.tester_tag = int.from_bytes(self.expect(INIT, at=FIRST)[1][:4])
            self.send(answer_from, INIT_ACK, self.init([FIRST, SECOND]) + field(b"\0\7", b"mine"))
            self.expect(COOKIE_ECHO)
            self.send(answer_from, COOKIE_ACK)
            return connecting.result()

    def assert_heard(self, source):
        self.send_data(source, b"data")
        assert self.inbox.message() == (b"data", 0, 18)


@pytest.fixture(params=["raw", "udp"])
def enb(request, new, cleanup):
    return Enb(new(request.param), cleanup)


@pytest.fixture(params=["connect", "accept"])
def association(request, enb):
    return getattr(enb, request.param)()


def test_a_heartbeat_from_the_second_address_is_answered_there(enb, association):
    info = field(b"\0\1", b"are you there")
    enb.send(SECOND, HEARTBEAT, info)
    address, echoed = enb.expect(HEARTBEAT_ACK)
    assert (address, echoed[:17]) == (SECOND, info[:17])
    association.send(b"x", 0, 18)
    assert enb.expect(DATA)[0] == FIRST


def test_data_from_the_second_address_is_delivered_and_acknowledged_there(enb, association):
    enb.assert_heard(SECOND)
    assert enb.expect(SACK)[0] == SECOND
    enb.assert_heard(FIRST)
    assert association.peer == Endpoint(FIRST, enb.port)


def test_data_goes_to_the_second_address_when_the_first_falls_silent(enb, association):
    enb.alive.remove(FIRST)
    association.send(b"data", 0, 18)
    assert enb.expect(DATA, at=SECOND)[1][12:] == b"data"


@pytest.mark.parametrize("enb", ["udp"], indirect=True)
def test_silence_on_every_address_is_still_noticed(enb):
    enb.connect().send(b"x", 0, 18)
    assert enb.inbox.take(Closed).reason == "the peer stopped answering"


@pytest.mark.parametrize("enb", ["udp"], indirect=True)
def test_a_closed_udp_port_ends_the_association_only_on_the_last_address(enb, association):
    enb.sockets.pop(FIRST).close()
    association.send(b"data", 0, 18)
    enb.expect(DATA, at=SECOND)
    enb.sockets.pop(SECOND).close()
    assert enb.inbox.take(Closed).reason == "the peer's UDP port is closed"


def test_the_cookie_may_come_from_the_second_address(enb):
    enb.connect(cookie_from=SECOND)
    enb.assert_heard(FIRST)


def test_the_init_ack_may_come_from_the_second_address(enb):
    enb.accept(answer_from=SECOND)
    enb.assert_heard(FIRST)


def test_an_address_that_a_nat_hid_from_the_list_serves_too(enb):
    enb.connect(listed=[])
    enb.assert_heard(SECOND)


def test_a_restart_from_the_second_address(enb, association):
    enb.assert_heard(SECOND)
    enb.tag, enb.tsn = 0x5678, 1
    enb.shake_hands(init_from=SECOND, cookie_from=SECOND)
    assert enb.inbox.take(Closed) == Closed(association, "the peer restarted")
    enb.inbox.take(Opened)
    enb.assert_heard(FIRST)


def test_an_abort_from_the_second_address_counts(enb, association):
    enb.assert_heard(SECOND)
    enb.send(SECOND, ABORT, flags=TAG_IS_REFLECTED, tag=enb.tag)
    assert enb.inbox.take(Closed).reason == "the peer aborted the association"


def test_a_listed_address_that_is_another_hosts_gets_no_data_and_cannot_abort(enb):
    association = enb.connect(listed=[THIRD, FIRST, SECOND])
    enb.expect(HEARTBEAT, at=THIRD)
    enb.send(THIRD, ABORT, flags=TAG_IS_REFLECTED, tag=enb.tag)
    enb.alive.remove(FIRST)
    association.send(b"x", 0, 18)
    while (address := enb.expect(DATA)[0]) == FIRST:
        pass
    assert address == SECOND


def test_a_packet_with_a_wrong_tag_or_checksum_does_not_move_the_association(enb, association):
    data = struct.pack("!IHHI", enb.tsn, 0, 0, 18) + b"stray"
    enb.send(THIRD, DATA, data, flags=3, checksum=b"oops")
    enb.send(THIRD, DATA, data, flags=3, tag=enb.tester_tag ^ 1)
    enb.expect(ABORT, at=THIRD)
    association.send(b"x", 0, 18)
    assert enb.expect(DATA)[0] == FIRST
    enb.assert_heard(FIRST)


@pytest.mark.parametrize(
    ("first", "listed", "used"),
    [
        ("192.0.2.1", "192.0.2.2 127.0.0.1 169.254.0.1 0.0.0.0 224.0.0.1 2001:db8::2", "192.0.2.2"),
        ("2001:db8::1", "2001:db8::2 2001:db8::1 ::1 fe80::1 :: ff02::1 192.0.2.2", "2001:db8::2"),
    ],
)
def test_only_listed_addresses_that_can_reach_the_peer_are_tried(first, listed, used):
    destinations = Destinations((first, 9899), map(ip_address, listed.split()))
    tried = [each.address for each in destinations.next_heartbeats()]
    assert tried == [(first, 9899), (used, 9899)]


def test_a_long_list_of_addresses_is_cut():
    listed = [ip_address(f"192.0.2.{host}") for host in range(2, 200)]
    assert len(Destinations(("192.0.2.1", 0), listed).next_heartbeats()) == MAX_ADDRESSES
