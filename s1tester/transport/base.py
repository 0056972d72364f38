"""The one interface to SCTP. A transport reports what happens to a sink, from its own threads."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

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


class Association(Protocol):
    local: Endpoint
    peer: Endpoint
    streams_out: int
    streams_in: int

    def send(self, data: bytes, stream: int, ppid: int) -> None:
        """Send one message. Raises TransportError, rather than hang, if the peer takes nothing."""

    def close(self) -> None:
        """Shut down in order. The closing side's sink hears nothing more of it."""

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

    def listen(self, local: Endpoint, sink: Sink, *, streams: int = 16) -> Listener:
        """Accept associations on that one address. Port 0 takes a free port."""

    def connect(
        self,
        peer: Endpoint,
        sink: Sink,
        *,
        streams: int = 16,
        peer_udp_port: int | None = None,
        timeout: float = 5.0,
        local: Endpoint | None = None,
    ) -> Association:
        """Open an association, or raise TransportError. The sink hears no Opened for it.

        Without `local` it starts from a free port of the address that routes to the peer.
        """

    def close(self) -> None:
        """End every listener, association and thread of this transport."""
