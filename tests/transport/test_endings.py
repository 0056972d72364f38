"""How associations and processes end, and how a peer comes back."""

import signal
import subprocess
import threading

import pytest

from s1tester.transport import Closed, Opened, Received, TransportError
from s1tester.transport.usrsctp.carriers import Carrier
from tests.transport.support import LOOPBACK, PATIENCE_S, End, Inbox, assert_talk, associate


class Lab:
    """A listener, and peers that connect to it from other processes."""

    def __init__(self, transport, spawn, peer_kind=None):
        self.inbox = Inbox()
        self.ports = (transport.listen(LOOPBACK, self.inbox).local.port, transport.udp_port or 0)
        self.peer_kind = peer_kind or transport.name
        self.spawn = spawn

    def start_peer(self, behaviour="wait"):
        arguments = (self.peer_kind, *self.ports, behaviour)
        process = self.spawn("-m", "tests.transport.peer", *arguments, stderr=subprocess.PIPE)
        assert process.stdout.readline(), process.stderr.read()
        return process

    def greeted(self):
        association = self.inbox.take(Opened).association
        hello = self.inbox.take(Received)
        assert (hello.association, hello.data) == (association, b"hello")
        return association


def test_close_delivers_what_was_sent_first(pair):
    server, client = pair
    client.association.send(bytes(100_000), 1, 18)
    client.association.close()
    assert server.inbox.message() == (bytes(100_000), 1, 18)
    assert server.inbox.take(Closed) == Closed(
        server.association, "the peer shut the association down"
    )
    for end in pair:
        with pytest.raises(TransportError, match="cannot send"):
            end.association.send(b"late", 0, 18)
    client.transport.close()
    assert client.inbox.events.empty()


@pytest.mark.parametrize("side", [0, 1], ids=["listener", "connector"])
def test_abort(pair, side):
    aborting, other = pair[side], pair[1 - side]
    assert_talk(aborting, other)
    aborting.association.abort()
    assert other.inbox.take(Closed).reason == "the peer aborted the association"
    aborting.association.abort()
    aborting.association.close()
    aborting.transport.close()
    assert aborting.inbox.events.empty()


def test_closing_a_transport_tells_its_peers_and_ends_its_threads(kind, new):
    before = set(threading.enumerate())
    server, client = associate(new(kind), new(kind))
    server.transport.close()
    assert client.inbox.take(Closed).reason == "the peer shut the association down"
    client.transport.close()
    for thread in set(threading.enumerate()) - before:
        thread.join(PATIENCE_S)
        assert not thread.is_alive()
    with pytest.raises(TransportError, match="is closed"):
        server.transport.listen(LOOPBACK, Inbox())


def test_a_killed_peer_is_noticed(kind, new, spawn):
    lab = Lab(new(kind), spawn)
    peer = lab.start_peer()
    association = lab.greeted()
    peer.kill()
    closed = lab.inbox.take(Closed)
    assert closed.association is association
    expected = {"udp": "UDP port is closed", "raw": "stopped answering"}
    assert expected.get(kind, "shut the association down") in closed.reason


@pytest.mark.kernel
def test_the_kernel_notices_a_peer_that_stops_answering(new, spawn):
    new("raw")
    lab = Lab(new("kernel"), spawn, peer_kind="raw")
    peer = lab.start_peer()
    lab.greeted()
    peer.send_signal(signal.SIGSTOP)
    assert lab.inbox.take(Closed).reason == "the peer stopped answering"


@pytest.mark.parametrize(
    ("kind", "peer_kind"),
    [("raw", "raw"), ("udp", "udp"), pytest.param("kernel", "raw", marks=pytest.mark.kernel)],
)
def test_a_peer_that_comes_back_on_the_same_ports_is_a_restart(kind, peer_kind, new, monkeypatch):
    crashing = new(peer_kind)
    server, client = associate(new(kind), crashing)
    old = server.association
    assert_talk(server, client)
    with monkeypatch.context() as crash:
        crash.setattr(Carrier, "send", lambda *lost: None)
        client.association.abort()
        # The sockets stay open, so that no ICMP error and no kernel tells of the crash.
        monkeypatch.setattr(crashing, "_refuses_on", lambda port: False)
    answered = Inbox()
    reborn = crashing.connect(
        old.local, answered, peer_udp_port=server.transport.udp_port, local=old.peer, streams=4
    )
    assert server.inbox.take(Closed) == Closed(old, "the peer restarted")
    fresh = server.inbox.take(Opened).association
    assert fresh is not old
    assert (fresh.peer, fresh.streams_in) == (old.peer, 4)
    with pytest.raises(TransportError, match="restarted"):
        old.send(b"late", 0, 18)
    old.abort()
    assert_talk(End(server.transport, server.inbox, fresh), End(crashing, answered, reborn))


def test_a_peer_may_come_back_while_its_old_association_stands(pair):
    server, client = pair
    second = client.transport.connect(
        server.association.local, Inbox(), peer_udp_port=server.transport.udp_port
    )
    fresh = server.inbox.take(Opened).association
    assert fresh.peer == second.local != server.association.peer
    server.association.abort()
    second.send(b"x", 0, 18)
    assert server.inbox.take(Received).association is fresh


def test_a_process_that_just_exits_shuts_down_in_order(kind, new, spawn):
    lab = Lab(new(kind), spawn)
    peer = lab.start_peer("leave")
    assert peer.communicate(timeout=PATIENCE_S) == ("", "")
    assert peer.returncode == 0
    lab.greeted()
    assert lab.inbox.take(Closed).reason == "the peer shut the association down"


def test_ctrl_c_reaches_a_main_thread_that_is_busy_sending(kind, new, spawn):
    lab = Lab(new(kind), spawn)
    peer = lab.start_peer("flood")
    lab.greeted()
    lab.inbox.take(Received)
    peer.send_signal(signal.SIGINT)
    assert peer.communicate(timeout=PATIENCE_S) == ("interrupted\n", "")
    assert peer.returncode == 0


def test_a_forked_child_can_use_the_transport(kind, spawn):
    script = f"""
import os
from s1tester.transport import probe
assert probe({kind!r}).works
if os.fork():
    os.wait()
else:
    print(probe({kind!r}).works)
"""
    assert spawn("-c", script).communicate(timeout=PATIENCE_S)[0] == "True\n"
