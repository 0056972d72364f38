"""Which transport to use, and which ones work on this machine."""

import queue
from contextlib import closing
from dataclasses import dataclass

from s1tester.transport.base import (
    DEFAULT_STREAMS,
    DEFAULT_UDP_PORT,
    Endpoint,
    Event,
    Received,
    StreamOffer,
    Transport,
    TransportError,
)
from s1tester.transport.link_transport import LinkTransport, checked_streams

KINDS = ("kernel", "raw", "udp", "local")

_PROBE_TIMEOUT_S = 3.0
_UDP_CAVEAT = ", if the eNB sends SCTP over UDP (RFC 6951)"


@dataclass(frozen=True)
class Probe:
    kind: str
    works: bool
    detail: str  # what the transport is, or else what is missing and how to get it


def automatic_order(*, simulated: bool) -> tuple[str, ...]:
    """What `auto` tries, first to last."""
    return ("kernel", "udp", "local") if simulated else ("kernel", "raw")


def open_transport(
    kind: str,
    *,
    udp_port: int = DEFAULT_UDP_PORT,
    simulated: bool = False,
    streams: StreamOffer = DEFAULT_STREAMS,
) -> Transport:
    """Open `auto` or one of KINDS. A `udp_port` of 0 takes a free one.

    `streams` is what its associations offer: (out, in), or one number for both.
    """
    if kind != "auto" and kind not in KINDS:
        raise TransportError(f"no transport is named {kind!r}; choose auto, {', '.join(KINDS)}")
    if not 0 <= udp_port <= 0xFFFF:
        raise TransportError(f"the UDP port must be from 0 to 65535, not {udp_port}")
    offer = checked_streams(streams)
    candidates = automatic_order(simulated=simulated) if kind == "auto" else (kind,)
    lines = []
    for candidate in candidates:
        try:
            transport = _create(candidate, udp_port)
        except TransportError as error:
            lines.append(f"The {candidate} transport cannot be used: {error}.")
        else:
            transport.streams = offer
            return transport
    for other in ("kernel", "raw", "udp"):
        if other not in candidates and _opens(other):
            caveat = _UDP_CAVEAT if other == "udp" and not simulated else ""
            lines.append(f"--transport {other} would work here{caveat}.")
    raise TransportError("\n".join(lines))


def probe(kind: str, address: str = "127.0.0.1") -> Probe:
    """Try a transport for real: open an association on loopback and pass a message over it."""
    try:
        with closing(_create(kind, udp_port=0)) as transport:
            _pass_message(transport, address)
    except TransportError as error:
        return Probe(kind, False, str(error))
    return Probe(kind, True, transport.description)


def _create(kind: str, udp_port: int) -> LinkTransport:
    if kind == "kernel":
        from s1tester.transport.kernel import KernelTransport

        return KernelTransport()
    if kind == "local":
        from s1tester.transport.local import LocalTransport

        return LocalTransport()
    from s1tester.transport.usrsctp.transports import RawTransport, UdpTransport

    return RawTransport() if kind == "raw" else UdpTransport(udp_port)


def _opens(kind: str) -> bool:
    try:
        _create(kind, udp_port=0).close()
    except TransportError:
        return False
    return True


def _pass_message(transport: Transport, address: str) -> None:
    sent = (b"probe", 1, 18)
    events: queue.SimpleQueue[Event] = queue.SimpleQueue()
    listener = transport.listen(Endpoint(address, 0), events.put)
    transport.connect(
        listener.local, events.put, peer_udp_port=transport.udp_port, timeout=_PROBE_TIMEOUT_S
    ).send(*sent)
    try:
        _opened, event = (events.get(timeout=_PROBE_TIMEOUT_S) for _ in range(2))
    except queue.Empty:
        raise TransportError("a message on loopback did not arrive; check the firewall") from None
    if not isinstance(event, Received) or (event.data, event.stream, event.ppid) != sent:
        raise TransportError("a message on loopback did not arrive as it was sent")
