"""The address and port that an association is opened from: an eNB may know neighbours by them."""

import pytest

from s1tester.transport import Closed, Endpoint, Opened, TransportError
from tests.transport.support import LOOPBACK, PATIENCE_S, End, Inbox, assert_talk, associate

SECOND_ADDRESS = Endpoint("127.0.0.2", 0)


class Node:
    """A transport that listens, as both ends of X2 do."""

    def __init__(self, transport, at):
        self.transport, self.heard = transport, Inbox()
        self.listener = transport.listen(at, self.heard)
        self.local = self.listener.local

    def call(self, other, local):
        """The connecting end and the accepting end."""
        answered = Inbox()
        outgoing = self.transport.connect(
            other.local,
            answered,
            peer_udp_port=other.transport.udp_port,
            timeout=PATIENCE_S,
            local=local,
        )
        incoming = other.heard.take(Opened).association
        assert incoming.peer == outgoing.local
        ends = End(self.transport, answered, outgoing), End(other.transport, other.heard, incoming)
        assert_talk(*ends)
        return ends


@pytest.fixture
def tester(kind, new):
    return Node(new(kind), SECOND_ADDRESS)


@pytest.fixture
def enb(kind, new):
    return Node(new(kind), LOOPBACK)


def test_x2_comes_from_the_listen_address_and_port_36422(kind, new):
    x2 = Endpoint("127.0.36.2", 36422)
    tester, enb = Node(new(kind), x2), Node(new(kind), Endpoint("127.0.36.1", 36422))
    _, theirs = tester.call(enb, x2)
    assert theirs.association.peer == Endpoint("127.0.36.2", 36422)


@pytest.mark.parametrize("ending", ["close", "abort"])
def test_the_listening_port_serves_again_and_again_and_still_accepts(tester, enb, ending):
    for _ in range(5):
        ours, _ = tester.call(enb, tester.local)
        assert ours.association.local == tester.local
        assert_talk(*(incoming := enb.call(tester, None)))
        incoming[0].association.abort()
        tester.heard.take(Closed)
        getattr(ours.association, ending)()
        enb.heard.take(Closed)


def test_the_port_is_kept_when_the_last_association_is_still_shutting_down(tester, enb):
    for _ in range(20):
        association = tester.transport.connect(
            enb.local, Inbox(), peer_udp_port=enb.transport.udp_port, local=tester.local
        )
        assert association.local == tester.local
        association.close()


def test_both_ends_take_turns_between_the_same_two_ports(tester, enb):
    for caller, called in [(tester, enb), (enb, tester)] * 3:
        outgoing, incoming = caller.call(called, caller.local)
        assert outgoing.association.local == caller.local
        incoming.association.abort()
        outgoing.inbox.take(Closed)


def test_a_second_association_between_the_same_ports_takes_another_port(tester, enb):
    first = enb.call(tester, enb.local)
    ours, _ = tester.call(enb, tester.local)
    assert ours.association.local.address == tester.local.address
    assert ours.association.local.port != tester.local.port
    assert_talk(*first)


@pytest.mark.parametrize("kind", [pytest.param("kernel", marks=pytest.mark.kernel), "raw", "local"])
def test_a_port_that_another_program_holds_is_left_to_it(tester, enb, kind, new):
    other = Node(new(kind), SECOND_ADDRESS)
    ours, _ = tester.call(enb, other.local)
    assert ours.association.local.address == other.local.address
    assert ours.association.local.port != other.local.port
    enb.call(other, None)


def test_the_shared_port_is_still_in_use_for_a_second_tester(tester, enb, kind, new):
    tester.call(enb, tester.local)
    with pytest.raises(TransportError, match="the port is in use"):
        new(kind, tester.transport.udp_port or 0).listen(tester.local, Inbox())


def test_the_association_outlives_the_listener_whose_port_it_has(tester, enb):
    ends = tester.call(enb, tester.local)
    tester.listener.close()
    assert_talk(*ends)


@pytest.mark.parametrize("address", ["0.0.0.0", "::", "::1"])
def test_the_routed_address_stands_in_for_a_wildcard_or_the_other_ip_version(kind, new, address):
    server, client = associate(new(kind), new(kind), local=Endpoint(address, 0))
    assert server.association.peer.address == client.association.local.address == "127.0.0.1"


def test_an_address_that_this_machine_lacks_is_not_replaced(tester, enb):
    with pytest.raises(TransportError, match="no such address"):
        tester.call(enb, Endpoint("203.0.113.77", 36422))
