"""A stand-in for SCTP, so that the simulator runs anywhere: framed messages on loopback TCP.

Each side first sends a greeting with its number of streams, or with both numbers if they differ.
Every message then follows a header with its length, stream and PPID.
"""

import ipaddress
import socket
import struct
import threading
import time
from collections.abc import Callable
from functools import partial

from s1tester.transport import tuning
from s1tester.transport.addresses import bound_socket
from s1tester.transport.base import Endpoint, Listener, Sink, Streams, TransportError
from s1tester.transport.link_transport import LinkTransport
from s1tester.transport.links import SHUT_DOWN, Down, Link, Piece, Up
from s1tester.transport.sockets import SharedSocket, SocketListener, outgoing_socket

_EQUAL, _UNEQUAL = b"s1tester", b"s1test/2"
_GREETING = struct.Struct("!8sH")  # streams out; after _UNEQUAL, two octets of streams in follow
_HEADER = struct.Struct("!IHI")


class LocalLink:
    def __init__(self, shared: SharedSocket, peer: Endpoint, streams: Streams) -> None:
        shared.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.local = shared.local
        self.peer = peer
        self._shared = shared
        self._streams = streams
        self._step: Callable[[], Up | Piece | Down] = self._greet
        self._unread = self._stream = self._ppid = 0
        self._writing = threading.Lock()
        self._finished = False

    def read(self) -> Up | Piece | Down:
        try:
            return self._step()
        except EOFError:
            self._finished = True
            return Down(SHUT_DOWN)

    def _greet(self) -> Up | Down:
        outbound, inbound = self._streams
        if outbound == inbound:
            greeting = _GREETING.pack(_EQUAL, outbound)
        else:
            greeting = _GREETING.pack(_UNEQUAL, outbound) + inbound.to_bytes(2)
        self._send(greeting, time.monotonic() + tuning.SEND_TIMEOUT_S)
        magic, peer_outbound = _GREETING.unpack(self._receive(_GREETING.size))
        if magic not in (_EQUAL, _UNEQUAL):
            return Down("the peer does not speak the local transport")
        peer_inbound = peer_outbound if magic == _EQUAL else int.from_bytes(self._receive(2))
        self._step = self._read_piece
        return Up(min(outbound, peer_inbound), min(inbound, peer_outbound))

    def _read_piece(self) -> Piece:
        if not self._unread:
            self._unread, self._stream, self._ppid = _HEADER.unpack(self._receive(_HEADER.size))
        data = self._receive(min(self._unread, tuning.READ_BYTES))
        self._unread -= len(data)
        return Piece(data, self._stream, self._ppid, last=not self._unread)

    def _receive(self, count: int) -> bytes:
        data = bytearray()
        while len(data) < count:
            more = self._shared.when_readable(partial(self._shared.socket.recv, count - len(data)))
            if not more:
                raise EOFError
            data += more
        return bytes(data)

    def write(self, data: bytes, stream: int, ppid: int, deadline: float) -> None:
        with self._writing:
            self._send(_HEADER.pack(len(data), stream, ppid) + data, deadline)

    def _send(self, frame: bytes, deadline: float) -> None:
        sent = 0

        def send_more() -> int:
            return self._shared.socket.send(memoryview(frame)[sent:])

        try:
            while sent < len(frame):
                sent += self._shared.when_writable(send_more, deadline)
        finally:
            if 0 < sent < len(frame):
                self.release()  # nothing can follow half a frame

    def shutdown(self) -> None:
        self._shared.shutdown()

    def release(self) -> None:
        self._shared.close(abort=not self._finished)


class LocalTransport(LinkTransport):
    name = "local"
    description = "a plain loopback socket, not SCTP"

    def _listen(self, local: Endpoint, sink: Sink, streams: Streams) -> Listener:
        _require_loopback(local)
        return SocketListener(
            bound_socket(local, socket.SOCK_STREAM),
            lambda new, peer: self._accept(LocalLink(SharedSocket(new), peer, streams), sink),
        )

    def _dial(
        self, local: Endpoint, peer: Endpoint, streams: Streams, udp_port: int | None
    ) -> Link:
        _require_loopback(peer)
        shared = SharedSocket(outgoing_socket(local, 0, self._listeners))
        try:
            shared.start_connecting(peer)
            return LocalLink(shared, peer, streams)
        except OSError:
            shared.close(abort=True)
            raise


def _require_loopback(endpoint: Endpoint) -> None:
    if not ipaddress.ip_address(endpoint.address).is_loopback:
        raise TransportError(
            f"cannot use {endpoint}: the local transport is not SCTP and serves only the simulator,"
            " on loopback; `s1tester doctor` says how to get SCTP"
        )
