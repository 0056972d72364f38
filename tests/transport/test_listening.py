"""Addresses and ports."""

import pytest

from s1tester.transport import Closed, Endpoint, Opened, TransportError, tuning
from tests.transport.support import LOOPBACK, End, Inbox, assert_talk, associate, require_ipv6


def test_one_transport_listens_twice_and_connects(kind, new):
    tester, enb = new(kind), new(kind)
    pairs = [associate(tester, enb), associate(tester, enb), associate(enb, tester)]
    assert len({server.association.local for server, _ in pairs}) == 3
    for pair in pairs:
        assert_talk(*pair)


def test_two_udp_transports_share_an_sctp_port(new):
    one, other, x2 = new("udp"), new("udp"), Endpoint("127.0.0.1", 36422)
    pairs = [associate(one, other, x2), associate(other, one, x2)]
    assert one.udp_port != other.udp_port
    for pair in pairs:
        assert_talk(*pair)


def test_a_port_in_use(kind, new):
    first = new(kind)
    taken = first.listen(LOOPBACK, Inbox()).local
    for transport in (first, new(kind, first.udp_port or 0)):
        with pytest.raises(TransportError, match="the port is in use"):
            transport.listen(taken, Inbox())


def test_a_port_is_free_again_at_once(kind, new):
    server, _ = associate(new(kind), new(kind))
    server.transport.close()
    again = new(kind, server.transport.udp_port or 0)
    assert_talk(*associate(again, new(kind), server.association.local))


@pytest.mark.parametrize("name", [pytest.param("kernel", marks=pytest.mark.kernel), "raw", "udp"])
def test_an_address_that_this_machine_lacks(name, new):
    with pytest.raises(TransportError, match="no such address"):
        new(name).listen(Endpoint("203.0.113.77", 0), Inbox())


def test_the_local_transport_keeps_to_loopback(new):
    with pytest.raises(TransportError, match="not SCTP"):
        new("local").listen(Endpoint("0.0.0.0", 0), Inbox())


def test_only_the_chosen_address_answers(kind, new):
    server, client = associate(new(kind), new(kind), Endpoint("127.0.0.2", 0))
    assert_talk(server, client)
    elsewhere = Endpoint("127.0.0.3", server.association.local.port)
    with pytest.raises(TransportError, match="cannot connect"):
        client.transport.connect(
            elsewhere, Inbox(), peer_udp_port=server.transport.udp_port, timeout=0.2
        )


@pytest.mark.parametrize("name", ["raw", "udp"])
@pytest.mark.parametrize(("wildcard", "asked"), [("0.0.0.0", "127.0.0.2"), ("::", "::1")])
def test_a_wildcard_answers_from_the_address_that_was_asked(name, wildcard, asked, new):
    if ":" in asked:
        require_ipv6()
    server, client, heard, answered = new(name), new(name), Inbox(), Inbox()
    target = Endpoint(asked, server.listen(Endpoint(wildcard, 0), heard).local.port)
    outgoing = client.connect(target, answered, peer_udp_port=server.udp_port)
    incoming = heard.take(Opened).association
    assert incoming.local == target
    assert_talk(End(server, heard, incoming), End(client, answered, outgoing))


def test_a_closed_listener_keeps_its_associations_and_takes_no_more(kind, new):
    server, client, heard, answered = new(kind), new(kind), Inbox(), Inbox()
    listener = server.listen(LOOPBACK, heard)
    outgoing = client.connect(listener.local, answered, peer_udp_port=server.udp_port)
    incoming = heard.take(Opened).association
    listener.close()
    listener.close()
    with pytest.raises(TransportError, match=r"no answer|nothing listens"):
        client.connect(listener.local, Inbox(), peer_udp_port=server.udp_port, timeout=0.2)
    assert_talk(End(server, heard, incoming), End(client, answered, outgoing))


def test_associations_beyond_the_limit_are_aborted(kind, new, monkeypatch):
    server, client = associate(new(kind), new(kind))
    monkeypatch.setattr(tuning, "MAX_ASSOCIATIONS", 1)
    inbox = Inbox()
    try:
        new(kind).connect(server.association.local, inbox, peer_udp_port=server.transport.udp_port)
    except TransportError as error:
        reason = str(error)
    else:
        reason = inbox.take(Closed).reason
    assert "aborted" in reason
    assert_talk(client, server)
