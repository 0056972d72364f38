"""Against the SCTP of Linux. `.ci/guest-kernel` runs these where the machine has none."""

import ctypes
import random
import socket
import struct

import pytest

from s1tester.transport import Closed, Endpoint, Opened
from tests.transport.support import (
    PATIENCE_S,
    Inbox,
    assert_talk,
    associate,
    require,
    require_ipv6,
)

pytestmark = pytest.mark.kernel

IPPROTO_SCTP, SCTP_SNDINFO = 132, 2
BINDX_ADD, GET_PEER_ADDRS, GET_LOCAL_ADDRS = 100, 108, 109


def addresses_of(plain, option):
    # The kernel also reads the buffer, which Python's getsockopt leaves uninitialised.
    buffer, size = ctypes.create_string_buffer(1024), ctypes.byref(ctypes.c_uint32(1024))
    assert ctypes.CDLL(None).getsockopt(plain.fileno(), IPPROTO_SCTP, option, buffer, size) >= 0
    answer = buffer.raw
    (count,) = struct.unpack_from("4xI", answer)
    return [socket.inet_ntoa(answer[12 + 16 * index :][:4]) for index in range(count)]


@pytest.fixture
def plain():
    """A kernel socket with the default settings, as an eNB would have."""
    require("kernel")
    with socket.socket(socket.AF_INET, socket.SOCK_STREAM, IPPROTO_SCTP) as plain:
        plain.settimeout(PATIENCE_S)
        yield plain


@pytest.fixture
def multihomed(plain):
    """The same, offering two addresses."""
    with socket.socket(socket.AF_INET, socket.SOCK_STREAM, IPPROTO_SCTP) as unbound:
        unbound.bind(("0.0.0.0", 0))
        own = addresses_of(unbound, GET_LOCAL_ADDRS)
    if "127.0.0.2" not in own:
        pytest.skip("needs 127.0.0.2 assigned to the loopback interface")
    both = [
        struct.pack("H2x4s8x", socket.AF_INET, socket.inet_aton(address))
        for address in ("127.0.0.1", "127.0.0.2")
    ]
    plain.setsockopt(IPPROTO_SCTP, BINDX_ADD, b"".join(both))
    return plain


@pytest.mark.parametrize("address", ["127.0.0.1", "::1"])
@pytest.mark.parametrize("kinds", [("raw", "kernel"), ("kernel", "raw")], ids="-".join)
def test_usrsctp_and_the_kernel_understand_each_other(kinds, address, new):
    if ":" in address:
        require_ipv6()
    server, client = associate(new(kinds[0]), new(kinds[1]), Endpoint(address, 0))
    data = random.Random(3).randbytes(70_000)
    for sender, receiver in [(server, client), (client, server)]:
        sender.association.send(data, 5, 18)
        assert receiver.inbox.message() == (data, 5, 18)
    assert_talk(server, client)
    client.association.close()
    assert server.inbox.take(Closed).reason == "the peer shut the association down"


@pytest.mark.parametrize("name", ["kernel", "raw"])
def test_the_ppid_is_read_in_network_order(name, new, plain):
    inbox = Inbox()
    plain.connect(("127.0.0.1", new(name).listen(Endpoint("127.0.0.1", 0), inbox).local.port))
    inbox.take(Opened)
    for on_wire, counted in [("00000012", 18), ("12000000", 0x12000000)]:
        info = struct.pack("H2x4s8x", 1, bytes.fromhex(on_wire))
        plain.sendmsg([b"x"], [(IPPROTO_SCTP, SCTP_SNDINFO, info)])
        assert inbox.message() == (b"x", 1, counted)


@pytest.mark.parametrize("name", ["kernel", "raw"])
def test_an_enb_with_10_streams_out_and_16_in(name, new, plain):
    inbox, initmsg = Inbox(), 2
    plain.setsockopt(IPPROTO_SCTP, initmsg, struct.pack("HH4x", 10, 16))
    plain.connect(("127.0.0.1", new(name).listen(Endpoint("127.0.0.1", 0), inbox).local.port))
    association = inbox.take(Opened).association
    assert (association.streams_out, association.streams_in) == (16, 10)


def test_kernel_sctp_needs_nothing_beyond_the_standard_library(spawn):
    require("kernel")
    script = "from s1tester.transport import probe; print(probe('kernel').works)"
    # With -S, no installed package can be imported.
    assert spawn("-S", "-c", script).communicate(timeout=PATIENCE_S)[0] == "True\n"


@pytest.mark.parametrize("name", ["kernel", "raw"])
def test_a_host_with_several_addresses_offers_only_the_chosen_one(name, new, multihomed):
    inbox = Inbox()
    multihomed.connect(("127.0.0.2", new(name).listen(Endpoint("127.0.0.2", 0), inbox).local.port))
    assert addresses_of(multihomed, GET_PEER_ADDRS) == ["127.0.0.2"]
    inbox.take(Opened).association.send(b"x", 0, 18)
    assert multihomed.recv(10) == b"x"
