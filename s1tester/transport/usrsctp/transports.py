"""The `udp` and `raw` transports. Their state is touched only under the stack's lock."""

import errno
import random
import socket
from abc import abstractmethod
from collections.abc import Callable
from typing import NamedTuple

from s1tester.transport.addresses import bound_socket, socket_address, wildcard_for
from s1tester.transport.base import (
    DEFAULT_UDP_PORT,
    Endpoint,
    Listener,
    Sink,
    Streams,
    TransportError,
)
from s1tester.transport.link_transport import LinkTransport
from s1tester.transport.links import Link, explain, os_error
from s1tester.transport.sockets import IPPROTO_SCTP
from s1tester.transport.usrsctp.carriers import Carrier, Route, claim_raw_port
from s1tester.transport.usrsctp.packets import INIT, SHORTEST_PACKET, header_of
from s1tester.transport.usrsctp.paths import Arrival, Path, PathKey, UserListener
from s1tester.transport.usrsctp.stack import the_stack

# Paths without an association: handshakes under way, and whoever sent a stray packet.
MAX_IDLE_PATHS = 256
_DYNAMIC_PORTS = range(49152, 65536)


class Claim(NamedTuple):
    port: int
    release: Callable[[], None]


class UserTransport(LinkTransport):
    def __init__(self) -> None:
        self._stack = the_stack()
        self._carriers: dict[str, Carrier] = {}
        self._paths: dict[PathKey, Path] = {}  # the least recently used first
        self._listening: dict[Endpoint, UserListener] = {}
        self._former_ports: set[int] = set()
        super().__init__()

    @abstractmethod
    def _open_carrier(self, address: str) -> socket.socket: ...

    @abstractmethod
    def _claim(self, local: Endpoint) -> Claim:
        """Reserve that SCTP port, or a free one for port 0. This transport may have it already."""

    @abstractmethod
    def _carrier_port(self, peer_udp_port: int | None) -> int: ...

    @abstractmethod
    def _refuses_on(self, port: int) -> bool:
        """Whether a packet for this port, on which nothing listens, gets an ABORT or silence."""

    def _listen(self, local: Endpoint, sink: Sink, streams: Streams) -> Listener:
        def start() -> Listener:
            self._carrier_for(local.address)
            address = socket_address(local.address, 0)[0]
            if self._listener_at(address, local.port):
                raise os_error(errno.EADDRINUSE)
            claim = self._claim(local)
            bound = Endpoint(address, claim.port)

            def stop(listener: UserListener) -> None:
                if self._listening.get(bound) is listener:
                    self._stack.run(lambda: self._stop_listening(listener, claim))

            def accept(link: Link) -> None:
                self._accept(link, sink)

            self._listening[bound] = UserListener(bound, streams, accept, stop)
            return self._listening[bound]

        return self._stack.run(start)

    def _stop_listening(self, listener: UserListener, claim: Claim) -> None:
        self._listening.pop(listener.local, None)
        self._former_ports.add(listener.local.port)
        for path in self._paths.values():
            path.stop_listening(listener)
        claim.release()

    def _dial(
        self, local: Endpoint, peer: Endpoint, streams: Streams, udp_port: int | None
    ) -> Link:
        def start() -> Link:
            port = self._carrier_port(udp_port or self._port_in_use_by(peer.address))
            target = socket_address(peer.address, port)
            route = Route(socket_address(local.address, 0)[0], target)
            carrier = self._carrier_for(local.address)
            claim = self._claim(local)
            key = PathKey(route, claim.port, peer.port)
            try:
                if any(path.is_associated_with(target) for path in self._paths_like(key)):
                    raise os_error(errno.EADDRINUSE)
                return self._new_path(carrier, key).dial(streams, claim.release)
            except OSError:
                claim.release()
                raise

        return self._stack.run(start)

    def _port_in_use_by(self, address: str) -> int | None:
        """An SCTP stack has one UDP port for all its associations (RFC 6951, 5.1)."""
        host = socket_address(address, 0)[0]
        peers = (key.route.peer for key, path in self._paths.items() if path.link)
        ports = {peer[1] for peer in peers if peer[0] == host}
        return ports.pop() if len(ports) == 1 else None

    def _release(self) -> None:
        def release() -> None:
            while self._paths:
                path = self._paths.popitem()[1]
                if path.link:
                    path.link.release()
                path.retire()
            while self._carriers:
                carrier = self._carriers.popitem()[1]
                self._stack.unwatch(carrier.socket)
                carrier.socket.close()

        self._stack.run(release)

    def _carrier_for(self, address: str) -> Carrier:
        self._require_open()
        if known := self._carriers.get(address) or self._carriers.get(wildcard_for(address)):
            return known
        carrier = self._carriers[address] = Carrier(self._open_carrier(address))
        self._stack.watch(carrier.socket, lambda: self._on_ready(carrier))
        return carrier

    def _new_path(self, carrier: Carrier, key: PathKey) -> Path:
        if key in self._paths:
            self._paths.pop(key).retire()
        idle = [other for other in self._paths.values() if not other.link]
        if len(idle) >= MAX_IDLE_PATHS:
            self._paths.pop(idle[0].key).retire()
        self._paths[key] = Path(self._stack, carrier, key)
        return self._paths[key]

    def _paths_like(self, key: PathKey) -> list[Path]:
        """Those with the same address of ours and the same ports, whatever the peer's address."""
        return [
            path
            for other, path in self._paths.items()
            if other[1:] == key[1:] and other.route.local == key.route.local
        ]

    def _owner(self, key: PathKey, tag: int) -> Path | None:
        """The association or handshake that a packet is for, from any address of the peer."""
        if (direct := self._paths.get(key)) and direct.has_tag(tag):
            return direct
        paths = self._paths_like(key)
        by_tag = (path for path in paths if path.has_tag(tag))
        # An INIT has no tag, and an ABORT may carry the peer's own.
        by_address = (path for path in paths if path.is_associated_with(key.route.peer))
        return next(by_tag, None) or next(by_address, None)

    def _on_ready(self, carrier: Carrier) -> None:
        for route, packet in carrier.arrivals():
            if len(packet) >= SHORTEST_PACKET:
                self._on_packet(carrier, route, packet)
        for peer, packet in carrier.refusals():
            if len(packet) >= SHORTEST_PACKET:
                header = header_of(packet)
                for key, path in self._paths.items():
                    if key[1:] == (header.source_port, header.destination_port):
                        path.refused(peer, header.tag)

    def _on_packet(self, carrier: Carrier, route: Route, packet: bytes) -> None:
        header = header_of(packet)
        key = PathKey(route, header.destination_port, header.source_port)
        listener = self._listener_at(route.local, key.local_port)
        path = self._owner(key, header.tag)
        if path is None:
            if not listener and not self._refuses_on(key.local_port):
                return
            path = self._paths.get(key)
            # The peer may be back on the same ports before the old link is read to its end.
            if path is None or (
                header.first_chunk == INIT and path.link and not path.link.stands()
            ):
                path = self._new_path(carrier, key)
        self._paths[path.key] = self._paths.pop(path.key)
        path.receive(Arrival(route.peer, header, packet), listener)

    def _listener_at(self, address: str, port: int) -> UserListener | None:
        exact = self._listening.get(Endpoint(address, port))
        return exact or self._listening.get(Endpoint(wildcard_for(address), port))


class UdpTransport(UserTransport):
    name = "udp"
    description = "SCTP over UDP, RFC 6951 (usrsctp)"

    def __init__(self, udp_port: int) -> None:
        super().__init__()
        self._wanted_port = udp_port

    def _open_carrier(self, address: str) -> socket.socket:
        local = Endpoint(address, self.udp_port or self._wanted_port)
        try:
            carrier = bound_socket(local, socket.SOCK_DGRAM)
        except OSError as error:
            hint = " with --udp-port" if error.errno == errno.EADDRINUSE else ""
            raise TransportError(f"cannot use UDP {local}: {explain(error)}{hint}") from error
        self.udp_port = carrier.getsockname()[1]
        return carrier

    def _claim(self, local: Endpoint) -> Claim:
        taken = {0, *(bound.port for bound in self._listening)}
        taken.update(key.local_port for key, path in self._paths.items() if path.link)
        port = local.port
        while not local.port and port in taken:
            # Not the shared generator: a seeded run must not depend on how often this is called.
            port = random.SystemRandom().choice(_DYNAMIC_PORTS)
        return Claim(port, lambda: None)

    def _carrier_port(self, peer_udp_port: int | None) -> int:
        return peer_udp_port or DEFAULT_UDP_PORT

    def _refuses_on(self, port: int) -> bool:
        # An eNB that reconnects while this run ends should keep trying, and so reach the next.
        return port not in self._former_ports


class RawTransport(UserTransport):
    name = "raw"
    description = "SCTP over raw IP (usrsctp)"

    def __init__(self) -> None:
        the_stack()
        try:
            self._open_carrier("127.0.0.1").close()
        except PermissionError:
            raise TransportError(
                "it needs the capability CAP_NET_RAW; run as root, or in a container"
                " with `--cap-add NET_RAW`"
            ) from None
        except OSError as error:
            raise TransportError(f"this machine gives no raw socket: {explain(error)}") from error
        self._holders: dict[socket.socket, Endpoint] = {}  # each reserves a port
        super().__init__()

    def _open_carrier(self, address: str) -> socket.socket:
        return bound_socket(Endpoint(address, 0), socket.SOCK_RAW, IPPROTO_SCTP)

    def _claim(self, local: Endpoint) -> Claim:
        covering = (local, Endpoint(wildcard_for(local.address), local.port))
        own = next((holder for holder, held in self._holders.items() if held in covering), None)
        # With a duplicate, the port stays reserved until its last user lets go.
        holder = own.dup() if own else claim_raw_port(local)
        port = holder.getsockname()[1]
        self._holders[holder] = self._holders[own] if own else Endpoint(local.address, port)

        def release() -> None:
            self._holders.pop(holder, None)
            holder.close()

        return Claim(port, release)

    def _carrier_port(self, peer_udp_port: int | None) -> int:
        return 0

    def _refuses_on(self, port: int) -> bool:
        return False  # a raw socket also gets the packets of other programs
