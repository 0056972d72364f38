"""Against the SCTP of Linux. `.ci/guest-kernel` runs these where the machine has none."""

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
    import sctp

    with socket.socket(socket.AF_INET, socket.SOCK_STREAM, IPPROTO_SCTP) as unbound:
        unbound.bind(("0.0.0.0", 0))
        own = sctp.sctpsocket_tcp(socket.AF_INET, unbound).getladdrs()
    if "127.0.0.2" not in dict(own):
        pytest.skip("needs 127.0.0.2 assigned to the loopback interface")
    wrapped = sctp.sctpsocket_tcp(socket.AF_INET, plain)
    wrapped.bindx([("127.0.0.1", 0), ("127.0.0.2", 0)])
    return wrapped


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
def test_a_host_with_several_addresses_offers_only_the_chosen_one(name, new, multihomed):
    inbox = Inbox()
    multihomed.connect(("127.0.0.2", new(name).listen(Endpoint("127.0.0.2", 0), inbox).local.port))
    assert [address for address, _ in multihomed.getpaddrs()] == ["127.0.0.2"]
    inbox.take(Opened).association.send(b"x", 0, 18)
    assert multihomed.recv(10) == b"x"
