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
from s1tester.transport.links import Link, LinkTransport, explain, os_error
from s1tester.transport.sockets import IPPROTO_SCTP
from s1tester.transport.usrsctp.carriers import Carrier, Route, claim_raw_port
from s1tester.transport.usrsctp.paths import HEADER, Path, UserListener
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
        self._paths: dict[Route, Path] = {}  # the least recently used first
        self._listening: dict[Endpoint, UserListener] = {}
        self._former_ports: set[int] = set()
        super().__init__()

    @abstractmethod
    def _open_carrier(self, address: str) -> socket.socket: ...

    @abstractmethod
    def _claim(self, local: Endpoint) -> Claim:
        """Reserve that SCTP port, or a free one for port 0."""

    @abstractmethod
    def _carrier_port(self, peer_udp_port: int | None) -> int: ...

    @abstractmethod
    def _refuses_on(self, port: int) -> bool:
        """Whether a packet for this port, on which nothing listens, gets an ABORT or silence."""

    def _listen(self, local: Endpoint, sink: Sink, streams: Streams) -> Listener:
        def start() -> Listener:
            self._carrier_for(local.address)
            claim = self._claim(local)
            bound = Endpoint(socket_address(local.address, 0)[0], claim.port)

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
        source = local.address
        target = socket_address(peer.address, self._carrier_port(udp_port))
        route = Route(socket_address(source, 0)[0], target)

        def start() -> Link:
            path = self._path(self._carrier_for(source), route)
            claim = self._claim(Endpoint(source, local.port))
            try:
                return path.dial(claim.port, peer.port, streams, claim.release)
            except OSError:
                claim.release()
                raise

        return self._stack.run(start)

    def _release(self) -> None:
        def release() -> None:
            while self._paths:
                self._paths.popitem()[1].close()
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

    def _path(self, carrier: Carrier, route: Route) -> Path:
        path = self._paths.pop(route, None)
        if path is None:
            idle = [other for other in self._paths.values() if not other.links]
            if len(idle) >= MAX_IDLE_PATHS:
                self._paths.pop(idle[0].route).close()
            path = Path(self._stack, carrier, route)
        self._paths[route] = path
        return path

    def _on_ready(self, carrier: Carrier) -> None:
        for route, packet in carrier.arrivals():
            if len(packet) >= HEADER.size:
                self._on_packet(carrier, route, packet)
        for peer, packet in carrier.refusals():
            for path in self._paths.values():
                if path.route.peer == peer and len(packet) >= HEADER.size:
                    path.refused(packet)

    def _on_packet(self, carrier: Carrier, route: Route, packet: bytes) -> None:
        peer_port, port, _, _ = HEADER.unpack_from(packet)
        listener = self._listener_at(route.local, port)
        known = route in self._paths and (port, peer_port) in self._paths[route].links
        if known or listener or self._refuses_on(port):
            self._path(carrier, route).receive(packet, listener)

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
        if self._listener_at(local.address, local.port):
            raise os_error(errno.EADDRINUSE)
        taken = {0, *(bound.port for bound in self._listening)}
        taken.update(port for path in self._paths.values() for port, _ in path.links)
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
        super().__init__()

    def _open_carrier(self, address: str) -> socket.socket:
        return bound_socket(Endpoint(address, 0), socket.SOCK_RAW, IPPROTO_SCTP)

    def _claim(self, local: Endpoint) -> Claim:
        holder = claim_raw_port(local)
        return Claim(holder.getsockname()[1], holder.close)

    def _carrier_port(self, peer_udp_port: int | None) -> int:
        return 0

    def _refuses_on(self, port: int) -> bool:
        return False  # a raw socket also gets the packets of other programs
