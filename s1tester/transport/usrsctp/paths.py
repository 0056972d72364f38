"""The packets of one association, to and from the library. All of this runs under its lock."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from s1tester.transport import tuning
from s1tester.transport.addresses import SocketAddress
from s1tester.transport.base import Endpoint, Streams
from s1tester.transport.links import Link
from s1tester.transport.usrsctp import packets
from s1tester.transport.usrsctp.carriers import Carrier, Route
from s1tester.transport.usrsctp.destinations import Destinations
from s1tester.transport.usrsctp.library import Socket
from s1tester.transport.usrsctp.link import UserLink
from s1tester.transport.usrsctp.stack import Stack

PORT_CLOSED = "the peer's UDP port is closed"

_MAX_HANDSHAKES = 8  # a peer that repeats its INIT gets a new tag each time
# These go to the address that the request came from (RFC 9260, 6.4 and 8.3).
_REPLIES = {
    packets.INIT_ACK,
    packets.COOKIE_ACK,
    packets.HEARTBEAT_ACK,
    packets.ABORT,
    packets.SHUTDOWN_ACK,
    packets.SHUTDOWN_COMPLETE,
}


@dataclass(eq=False)
class UserListener:
    local: Endpoint
    streams: Streams
    accept: Callable[[Link], None]
    on_close: Callable[["UserListener"], None]

    def close(self) -> None:
        self.on_close(self)


class PathKey(NamedTuple):
    route: Route
    local_port: int
    peer_port: int


class Arrival(NamedTuple):
    source: SocketAddress
    header: packets.Header
    packet: bytes


class Path:
    """All that passes between one address and port of ours and one port of a peer.

    To the library each path is an address of its own, with its own sockets. So a port can both
    listen and connect, and several transports of one process can have the same port.
    """

    def __init__(self, stack: Stack, carrier: Carrier, key: PathKey) -> None:
        self.key = key
        self.link: UserLink | None = None
        self._stack = stack
        self._carrier = carrier
        self._listening: dict[UserListener, Socket] = {}
        self._address = stack.new_address(self._send)
        self._arrival: Arrival | None = None  # what the library is working on
        self._handshakes: dict[int, Destinations] = {}  # by the tag that our INIT ACK gave
        self._destinations = Destinations(key.route.peer)
        self._own_tag: int | None = None
        self._peer_tag = 0
        self._next_heartbeat = 0.0
        self._retired = False

    def has_tag(self, tag: int) -> bool:
        return tag == self._own_tag or tag in self._handshakes

    def is_associated_with(self, peer: SocketAddress) -> bool:
        return bool(self.link and self._destinations.is_confirmed(peer) and self.link.stands())

    def receive(self, arrival: Arrival, listener: UserListener | None) -> None:
        library = self._stack.library
        is_first_init = arrival.header.first_chunk == packets.INIT and not self.link
        if listener and is_first_init and listener not in self._listening:
            socket = library.bound_socket(self._address, self.key.local_port, listener.streams)
            self._listening[listener] = socket
            socket.listen()
        if packet := self._supervise(arrival):
            self._arrival = arrival
            try:
                library.feed(self._address, packet)
            finally:
                self._arrival = None
        if self.link:
            self.link.wake_reader()
        if listener in self._listening and (accepted := self._listening[listener].accept()):
            listener.accept(self._add_link(accepted, lambda: None))

    def refused(self, peer: SocketAddress, tag: int) -> None:
        """ICMP returned a packet. Its tag shows whether we sent it (RFC 6951, 5.5)."""
        if self.link and tag == self._peer_tag and self._destinations.refuse(peer):
            self.link.fail(PORT_CLOSED)

    def dial(self, streams: Streams, on_release: Callable[[], None]) -> Link:
        socket = self._stack.library.bound_socket(self._address, self.key.local_port, streams)
        link = self._add_link(socket, on_release)
        try:
            socket.start_connecting(self._address, self.key.peer_port)
        except OSError:
            link.release()
            raise
        return link

    def stop_listening(self, listener: UserListener) -> None:
        if socket := self._listening.pop(listener, None):
            socket.close()

    def retire(self) -> None:
        """Free the path, as soon as its link has been read to its end."""
        self._retired = True
        for listener in list(self._listening):
            self.stop_listening(listener)
        if not self.link:
            self._stack.free_address(self._address)

    def _add_link(self, socket: Socket, on_release: Callable[[], None]) -> UserLink:
        def forget() -> None:
            on_release()
            if self.link is link:
                self.link, self._own_tag = None, None
                self._destinations = Destinations(route.peer)
                self._stack.after_tick.discard(self._send_heartbeats)
                if self._retired:
                    self.retire()

        route, local_port, peer_port = self.key
        local, peer = Endpoint(route.local, local_port), Endpoint(route.peer[0], peer_port)
        link = self.link = UserLink(self._stack, socket, local, peer, forget)
        self._stack.after_tick.add(self._send_heartbeats)
        return link

    def _supervise(self, arrival: Arrival) -> bytes:
        """Note what a packet says of the peer's addresses. Returns what of it the library gets."""
        source, header, packet = arrival
        destinations = self._destinations
        is_single_homed = not destinations.several and source == destinations.current
        if is_single_homed or header.tag != self._own_tag:
            return packet
        if not self._stack.library.is_intact(packet):
            return b""
        chunks = list(packets.chunks_of(packet))
        # A peer sends its data over a path that it has found to work.
        prefer = any(chunk[0] in (packets.DATA, packets.SHUTDOWN) for chunk in chunks)
        destinations.heard_from(source, prefer=prefer)
        rest = [
            chunk
            for chunk in chunks
            if chunk[0] != packets.HEARTBEAT_ACK
            or not destinations.acknowledge(packets.heartbeat_info(chunk))
        ]
        if len(rest) == len(chunks):
            return packet
        return packets.packet_of(*header[:3], rest) if rest else b""

    def _send_heartbeats(self) -> None:
        if not self._destinations.several or (now := time.monotonic()) < self._next_heartbeat:
            return
        if self.link and self.link.is_established():
            self._next_heartbeat = now + tuning.HEARTBEAT_MS / 1000
            for destination in self._destinations.next_heartbeats():
                chunk = packets.heartbeat(destination.nonce)
                packet = packets.packet_of(*self.key[1:], self._peer_tag, [chunk])
                self._send_to(destination.address, self._stack.library.with_checksum(packet))

    def _send(self, packet: bytes) -> None:
        is_reply = False
        for chunk in packets.chunks_of(packet):
            is_reply |= chunk[0] in _REPLIES
            if chunk[0] == packets.INIT:
                self._own_tag = packets.initiate_tag(chunk)
            elif self._arrival:
                self._follow_handshake(self._arrival, chunk, packet)
        if is_reply and self._arrival:
            self._send_to(self._arrival.source, packet)
        else:
            self._send_to(self._destinations.current, packet)

    def _follow_handshake(self, request: Arrival, answer: bytes, packet: bytes) -> None:
        """Take tags and addresses only from the steps that the library has accepted."""
        step = (request.header.first_chunk, answer[0])
        if step == (packets.INIT, packets.INIT_ACK):
            listed = packets.listed_addresses(next(packets.chunks_of(request.packet), b""))
            self._handshakes[packets.initiate_tag(answer)] = Destinations(request.source, listed)
            if len(self._handshakes) > _MAX_HANDSHAKES:
                del self._handshakes[next(iter(self._handshakes))]
        elif step == (packets.INIT_ACK, packets.COOKIE_ECHO):
            listed = packets.listed_addresses(next(packets.chunks_of(request.packet), b""))
            self._destinations = Destinations(self.key.route.peer, listed)
            self._destinations.heard_from(request.source, prefer=False)
            self._peer_tag = packets.header_of(packet).tag
        elif step == (packets.COOKIE_ECHO, packets.COOKIE_ACK):
            self._own_tag, self._peer_tag = request.header.tag, packets.header_of(packet).tag
            self._destinations = self._handshakes.pop(self._own_tag, self._destinations)
            self._destinations.heard_from(request.source, prefer=True)

    def _send_to(self, peer: SocketAddress, packet: bytes) -> None:
        self._carrier.send(Route(self.key.route.local, peer), packet)
