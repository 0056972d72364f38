"""Which association a packet belongs to. All of this runs under the stack's lock."""

import errno
import struct
from collections.abc import Callable
from dataclasses import dataclass

from s1tester.transport.base import Endpoint, Streams
from s1tester.transport.links import Link, os_error
from s1tester.transport.usrsctp.carriers import Carrier, Route
from s1tester.transport.usrsctp.library import Socket
from s1tester.transport.usrsctp.link import UserLink
from s1tester.transport.usrsctp.stack import Stack

# Source port, destination port, verification tag, and the type of the first chunk.
HEADER = struct.Struct("!HHI4xB3x")
_INIT = 1

PORT_CLOSED = "the peer's UDP port is closed"


@dataclass(eq=False)
class UserListener:
    local: Endpoint
    streams: Streams
    accept: Callable[[Link], None]
    on_close: Callable[["UserListener"], None]

    def close(self) -> None:
        self.on_close(self)


class Path:
    """All that passes between one address of ours and one of a peer.

    Each path has listening sockets of its own. The library would otherwise let only one
    transport of the process listen on a given SCTP port.
    """

    def __init__(self, stack: Stack, carrier: Carrier, route: Route) -> None:
        self.carrier = carrier
        self.route = route
        self.links: dict[tuple[int, int], UserLink] = {}  # by our port and the peer's
        self._stack = stack
        self._listening: dict[UserListener, Socket] = {}
        self._address = stack.new_address(self._send)

    def _send(self, packet: bytes) -> None:
        local_port, peer_port, tag, _ = HEADER.unpack_from(packet)
        if link := self.links.get((local_port, peer_port)):
            link.peer_tag = tag
        self.carrier.send(self.route, packet)

    def receive(self, packet: bytes, listener: UserListener | None) -> None:
        peer_port, local_port, _, chunk = HEADER.unpack_from(packet)
        if listener and chunk == _INIT and listener not in self._listening:
            socket = self._stack.library.bound_socket(self._address, local_port, listener.streams)
            self._listening[listener] = socket
            socket.listen()
        self._stack.library.feed(self._address, packet)
        if link := self.links.get((local_port, peer_port)):
            link.wake_reader()
        if listener in self._listening and (accepted := self._listening[listener].accept()):
            listener.accept(self._add_link(accepted, local_port, peer_port, lambda: None))

    def refused(self, packet: bytes) -> None:
        """ICMP returned this packet. Its tag shows whether we sent it (RFC 6951, 5.5)."""
        local_port, peer_port, tag, _ = HEADER.unpack_from(packet)
        if (link := self.links.get((local_port, peer_port))) and link.peer_tag == tag:
            link.fail(PORT_CLOSED)

    def dial(
        self, local_port: int, peer_port: int, streams: Streams, on_release: Callable[[], None]
    ) -> Link:
        if (local_port, peer_port) in self.links:
            raise os_error(errno.EADDRINUSE)
        socket = self._stack.library.bound_socket(self._address, local_port, streams)
        link = self._add_link(socket, local_port, peer_port, on_release)
        try:
            socket.start_connecting(self._address, peer_port)
        except OSError:
            link.release()
            raise
        return link

    def _add_link(
        self, socket: Socket, local_port: int, peer_port: int, on_release: Callable[[], None]
    ) -> UserLink:
        ports = (local_port, peer_port)

        def forget() -> None:
            # The peer may be back on the same ports before the old link is read to its end.
            if self.links.get(ports) is link:
                del self.links[ports]
            on_release()

        local = Endpoint(self.route.local, local_port)
        link = UserLink(self._stack, socket, local, Endpoint(self.route.peer[0], peer_port), forget)
        self.links[ports] = link
        return link

    def stop_listening(self, listener: UserListener) -> None:
        if socket := self._listening.pop(listener, None):
            socket.close()

    def close(self) -> None:
        for link in list(self.links.values()):
            link.release()
        for listener in list(self._listening):
            self.stop_listening(listener)
        self._stack.free_address(self._address)
