"""Associations: connecting, connecting again, and what goes down with them."""

from collections.abc import Callable
from dataclasses import dataclass

from s1tester.clock import Timer
from s1tester.sim import user_plane
from s1tester.sim.deployment import KNOWN_NEIGHBOURS
from s1tester.sim.enb import ONE_STREAM, TWO_STREAMS, UNEQUAL_STREAMS, Enb, protocol
from s1tester.sim.state import Link
from s1tester.transport import Association, Endpoint, StreamOffer, TransportError

STREAMS = 8
_CONNECT_TIMEOUT_S = 0.5
_SOONEST_RETRY_S, _LATEST_RETRY_S = 0.02, 0.5

# What the setup procedures do when S1 has a new association.
S1_CONNECTED: list[Callable[[Enb], None]] = []


@dataclass
class Dialling:
    retry: Timer | None = None


def dial(enb: Enb, interface: str, peer: Endpoint) -> None:
    association = enb.transport.connect(
        peer,
        enb.sink,
        streams=_streams(enb, interface),
        peer_udp_port=enb.peer_udp_port or enb.transport.udp_port,
        timeout=_CONNECT_TIMEOUT_S,
    )
    adopt(enb, interface, association)


def _streams(enb: Enb, interface: str) -> StreamOffer:
    if interface == "s1ap" and enb.on(ONE_STREAM):
        return 1
    if enb.on(UNEQUAL_STREAMS):
        return 10, 16
    return 2 if enb.on(TWO_STREAMS) else STREAMS


def accept_x2(enb: Enb, association: Association) -> None:
    if enb.on(KNOWN_NEIGHBOURS) and enb.mme and association.peer.address != enb.mme.address:
        association.abort()
    else:
        adopt(enb, "x2ap", association)


def adopt(enb: Enb, interface: str, association: Association) -> None:
    """There is one MME and one neighbour, so a new association replaces the old."""
    if old := enb.links.get(interface):
        old.association.close()
    enb.links[interface] = Link(protocol(interface), association)


def connect_s1(enb: Enb, after: float = 0.0) -> None:
    dialling = enb.part(Dialling)

    def attempt() -> None:
        if enb.mme is None or "s1ap" in enb.links or enb.hung:
            return
        try:
            dial(enb, "s1ap", enb.mme)
        except TransportError:
            connect_s1(enb, min(max(2 * after, _SOONEST_RETRY_S), _LATEST_RETRY_S))
            return
        for connected in S1_CONNECTED:
            connected(enb)

    if dialling.retry:
        dialling.retry.cancel()
    dialling.retry = enb.loop.after(after, attempt)


def lost(enb: Enb, link: Link) -> None:
    del enb.links[link.protocol.name]
    if link.protocol.name == "s1ap":
        for context in enb.contexts.values():
            context.leave_air()  # the contexts themselves go with the next S1 Setup
        connect_s1(enb, _SOONEST_RETRY_S)


def reboot(enb: Enb, after: float = _SOONEST_RETRY_S) -> None:
    """Abort every association, forget everything, and come back."""
    while enb.links:
        enb.links.popitem()[1].association.abort()
    enb.release_all()
    user_plane.close_port(enb)
    enb.forget_all()
    enb.hung = False
    connect_s1(enb, after)
