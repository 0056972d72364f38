"""The one interface to SCTP. A transport reports what happens to a sink, from its own threads."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

MAX_MESSAGE_BYTES = 1 << 20
DEFAULT_UDP_PORT = 9899  # RFC 6951


class TransportError(Exception):
    """A transport cannot be used, or an association is gone. The message says what to do."""


@dataclass(frozen=True)
class Endpoint:
    address: str
    port: int

    def __str__(self) -> str:
        host = f"[{self.address}]" if ":" in self.address else self.address
        return f"{host}:{self.port}"


class Streams(NamedTuple):
    """The most streams that one end will send on, and receive on."""

    outbound: int
    inbound: int


DEFAULT_STREAMS = Streams(16, 16)
StreamOffer = int | tuple[int, int]  # one number for both ways, or (out, in)


class Association(Protocol):
    local: Endpoint
    peer: Endpoint  # of a multi-homed peer, the address on which the association was opened
    streams_out: int  # as negotiated: this end may send on streams 0 to streams_out - 1
    streams_in: int  # and the peer on streams 0 to streams_in - 1

    def send(self, data: bytes, stream: int, ppid: int) -> None:
        """Send one message. Raises TransportError, rather than hang, if the peer takes nothing."""

    def close(self) -> None:
        """Shut down in order. The closing side's sink hears nothing more of it."""

    def await_end(self) -> None:
        """After `close`, wait until the peer has confirmed it. One that is slow is aborted."""

    def abort(self) -> None:
        """End at once, with an ABORT. The aborting side's sink hears nothing more of it."""


@dataclass(frozen=True)
class Opened:
    """A peer connected to a listener. It comes before anything else of that association."""

    association: Association


@dataclass(frozen=True)
class Received:
    association: Association
    data: bytes
    stream: int
    ppid: int  # as the standard counts it: 18 is 00 00 00 12 on the wire
    time: float  # time.monotonic() on arrival
    oversized: bool = False  # only the first MAX_MESSAGE_BYTES were kept


@dataclass(frozen=True)
class Closed:
    """The peer shut down, aborted, restarted or stopped answering."""

    association: Association
    reason: str


Event = Opened | Received | Closed
Sink = Callable[[Event], None]


class Listener(Protocol):
    local: Endpoint

    def close(self) -> None: ...


class Transport(Protocol):
    name: str  # kernel, raw, udp or local
    description: str  # for the report
    udp_port: int | None  # the UDP port in use, once the udp transport listens or connects

    def listen(
        self, local: Endpoint, sink: Sink, *, streams: StreamOffer | None = None
    ) -> Listener:
        """Accept associations on that one address. Port 0 takes a free port.

        `streams`, here and in `connect`, replaces what the transport was opened with.
        """

    def connect(
        self,
        peer: Endpoint,
        sink: Sink,
        *,
        streams: StreamOffer | None = None,
        peer_udp_port: int | None = None,
        timeout: float = 5.0,
        local: Endpoint | None = None,
    ) -> Association:
        """Open an association, or raise TransportError. The sink hears no Opened for it.

        It starts from the address of `local`, and from its port unless another program holds that
        or an association between the same ports stands; then from any port. A listener of this
        transport may have the same port, and goes on accepting. The address that routes to the peer
        stands in for no `local`, for a wildcard, and for an address of the other IP version.
        """

    def close(self) -> None:
        """End every listener, association and thread of this transport."""
