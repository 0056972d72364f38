"""A sink that tests can wait on, and both ends of an association."""

import functools
import queue
import socket
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from s1tester.transport import Association, Endpoint, Opened, Received, Transport, probe

PATIENCE_S = 20
LOOPBACK = Endpoint("127.0.0.1", 0)
ROOT = Path(__file__).parents[2]

_probe = functools.cache(probe)


def require(kind):
    if not (found := _probe(kind)).works:
        pytest.skip(f"{kind}: {found.detail}")


def require_ipv6():
    try:
        with socket.socket(socket.AF_INET6) as trial:
            trial.bind(("::1", 0))
    except OSError:
        pytest.skip("this machine has no IPv6")


def python(*arguments, **options):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.Popen(command, cwd=ROOT, text=True, stdout=subprocess.PIPE, **options)


class Inbox:
    def __init__(self):
        self.events = queue.SimpleQueue()

    def __call__(self, event):
        self.events.put(event)

    def take(self, kind):
        event = self.events.get(timeout=PATIENCE_S)
        assert isinstance(event, kind), event
        return event

    def message(self):
        received = self.take(Received)
        return received.data, received.stream, received.ppid


@dataclass
class End:
    transport: Transport
    inbox: Inbox
    association: Association


def associate(server, client, at=LOOPBACK, *, streams=None, local=None):
    """The listening end and the connecting end."""
    heard, answered = Inbox(), Inbox()
    listener = server.listen(at, heard)
    outgoing = client.connect(
        listener.local,
        answered,
        streams=streams,
        peer_udp_port=server.udp_port,
        timeout=PATIENCE_S,
        local=local,
    )
    return End(server, heard, heard.take(Opened).association), End(client, answered, outgoing)


def assert_talk(one, other):
    one.association.send(b"ping", 1, 18)
    assert other.inbox.message() == (b"ping", 1, 18)
    other.association.send(b"pong", 0, 27)
    assert one.inbox.message() == (b"pong", 0, 27)
