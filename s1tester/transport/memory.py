"""Associations within one process, on a simulated clock. They need no socket and no thread."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass, field

from s1tester.clock import SimulatedClock
from s1tester.transport.base import (
    DEFAULT_STREAMS,
    MAX_MESSAGE_BYTES,
    Closed,
    Endpoint,
    Event,
    Opened,
    Received,
    Sink,
    StreamOffer,
    Streams,
    TransportError,
)
from s1tester.transport.datagrams import MemoryDatagrams
from s1tester.transport.link_transport import checked_streams
from s1tester.transport.links import ABORTED, SHUT_DOWN

LATENCY_S = 0.0001
_FIRST_FREE_PORT = 49152


@dataclass
class MemoryNetwork:
    """What the transports of one simulation share."""

    clock: SimulatedClock
    listeners: dict[Endpoint, "MemoryListener"] = field(default_factory=dict)
    ports: "itertools.count[int]" = field(default_factory=lambda: itertools.count(_FIRST_FREE_PORT))

    def __post_init__(self) -> None:
        self.datagrams = MemoryDatagrams(self.clock)


@dataclass
class MemoryListener:
    network: MemoryNetwork
    local: Endpoint
    accept: Callable[[Endpoint, Streams], "MemoryAssociation"]

    def close(self) -> None:
        if self.network.listeners.get(self.local) is self:
            del self.network.listeners[self.local]


class MemoryAssociation:
    def __init__(
        self, clock: SimulatedClock, local: Endpoint, peer: Endpoint, streams: Streams, sink: Sink
    ) -> None:
        self.local, self.peer = local, peer
        self.streams_out, self.streams_in = streams
        self.other_end: MemoryAssociation | None = None  # None once this end has ended
        self._clock, self._sink = clock, sink

    def hear(self, event: Callable[[], Event]) -> None:
        def deliver() -> None:
            if self.other_end:
                heard = event()
                self.other_end = None if isinstance(heard, Closed) else self.other_end
                self._sink(heard)

        self._clock.at(self._clock.now() + LATENCY_S, deliver)

    def send(self, data: bytes, stream: int, ppid: int) -> None:
        if (other := self.other_end) is None:
            raise TransportError(f"the association with {self.peer} has ended")
        if stream >= self.streams_out:
            raise TransportError(f"the association with {self.peer} has no stream {stream}")
        kept, oversized = data[:MAX_MESSAGE_BYTES], len(data) > MAX_MESSAGE_BYTES
        other.hear(lambda: Received(other, kept, stream, ppid, self._clock.now(), oversized))

    def close(self) -> None:
        self._end(SHUT_DOWN)

    def await_end(self) -> None:
        """Nothing overtakes anything here."""

    def abort(self) -> None:
        self._end(ABORTED)

    def _end(self, reason: str) -> None:
        if other := self.other_end:
            self.other_end = None
            other.hear(lambda: Closed(other, reason))


class MemoryTransport:
    name = "memory"
    description = "in memory, on a simulated clock; not SCTP"
    udp_port: int | None = None

    def __init__(self, network: MemoryNetwork, streams: StreamOffer = DEFAULT_STREAMS) -> None:
        self._network, self._streams, self.datagrams = network, streams, network.datagrams
        self._opened: list[MemoryListener | MemoryAssociation] = []

    def listen(
        self, local: Endpoint, sink: Sink, *, streams: StreamOffer | None = None
    ) -> MemoryListener:
        local, (outbound, inbound) = self._bound(local), checked_streams(streams or self._streams)
        if local in self._network.listeners:
            raise TransportError(f"cannot listen on {local}: it is in use")

        def accept(peer: Endpoint, offer: Streams) -> MemoryAssociation:
            agreed = Streams(min(outbound, offer[1]), min(inbound, offer[0]))
            association = self._associate(local, peer, agreed, sink)
            association.hear(lambda: Opened(association))
            return association

        listener = self._network.listeners[local] = MemoryListener(self._network, local, accept)
        self._opened.append(listener)
        return listener

    def connect(
        self,
        peer: Endpoint,
        sink: Sink,
        *,
        streams: StreamOffer | None = None,
        peer_udp_port: int | None = None,
        timeout: float = 5.0,
        local: Endpoint | None = None,
    ) -> MemoryAssociation:
        if (listener := self._network.listeners.get(peer)) is None:
            raise TransportError(f"cannot connect to {peer}: nothing listens there")
        local = self._bound(local or Endpoint("127.0.0.1", 0))
        theirs = listener.accept(local, checked_streams(streams or self._streams))
        ours = self._associate(local, peer, Streams(theirs.streams_in, theirs.streams_out), sink)
        ours.other_end, theirs.other_end = theirs, ours
        return ours

    def close(self) -> None:
        while self._opened:
            self._opened.pop().close()

    def _bound(self, local: Endpoint) -> Endpoint:
        return local if local.port else Endpoint(local.address, next(self._network.ports))

    def _associate(
        self, local: Endpoint, peer: Endpoint, streams: Streams, sink: Sink
    ) -> MemoryAssociation:
        association = MemoryAssociation(self._network.clock, local, peer, streams, sink)
        self._opened.append(association)
        return association
