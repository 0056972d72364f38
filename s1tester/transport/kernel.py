"""The SCTP of the Linux kernel, through the socket calls of RFC 6458."""

import socket
import struct
import sys

from s1tester.transport import tuning
from s1tester.transport.addresses import bound_socket
from s1tester.transport.base import Endpoint, Listener, Sink, Streams, TransportError
from s1tester.transport.link_transport import LinkTransport
from s1tester.transport.links import LOST, SHUT_DOWN, Down, Link, Piece, Up
from s1tester.transport.sockets import (
    IPPROTO_SCTP,
    SharedSocket,
    SocketListener,
    enlarge_buffers,
    kernel_has_sctp,
    outgoing_socket,
)

# From linux/sctp.h. Numbers and layouts are the same on every processor, but for the byte order.
_RTOINFO, _ASSOCINFO, _INITMSG, _NODELAY, _PEER_ADDR_PARAMS, _EVENTS = 0, 1, 2, 3, 9, 11
_HEARTBEAT_ENABLE = 1 << 0
_SACK_DELAY_DISABLE = 1 << 6
_MSG_NOTIFICATION = 0x8000
_COMM_UP, _RESTART, _SHUTDOWN_COMPLETE = 0, 2, 3
_SNDRCV = 1
_SNDRCVINFO = struct.Struct("=H6x4s20x")  # stream, and the PPID as it is on the wire
_ASSOC_CHANGE = struct.Struct("=8xH2xHH")  # state, streams out and in
_CONTROL_BYTES = 256

# A field that is zero keeps the kernel's value.
_SETTINGS = {
    _NODELAY: struct.pack("=i", 1),
    _EVENTS: bytes([1, 1]),  # each message's stream and PPID, and changes of the association
    _RTOINFO: struct.pack("=4xIII", tuning.RTO_MIN_MS, tuning.RTO_MAX_MS, tuning.RTO_MIN_MS),
    _ASSOCINFO: struct.pack("=4xH14x", tuning.MAX_RETRANSMISSIONS),
    _PEER_ADDR_PARAMS: struct.pack(
        "=132xIH8xI2x",
        tuning.HEARTBEAT_MS,
        tuning.MAX_RETRANSMISSIONS,
        _HEARTBEAT_ENABLE | _SACK_DELAY_DISABLE,
    ),
}


class KernelLink:
    def __init__(self, shared: SharedSocket, peer: Endpoint) -> None:
        self.local = shared.local
        self.peer = peer
        self._shared = shared
        self._failed = False
        self._finished = False
        self._within_notification = False

    def read(self) -> Up | Piece | Down:
        while True:
            data, control, flags, _ = self._shared.when_readable(
                lambda: self._shared.socket.recvmsg(tuning.READ_BYTES, _CONTROL_BYTES)
            )
            last = bool(flags & socket.MSG_EOR)
            if flags & _MSG_NOTIFICATION:
                # One that quotes a very long ABORT comes in pieces, and only the first matters.
                is_first, self._within_notification = not self._within_notification, not last
                if is_first and (change := self._on_change(data)):
                    return change
            elif data:
                info = next(body for *kind, body in control if kind == [IPPROTO_SCTP, _SNDRCV])
                stream, ppid = _SNDRCVINFO.unpack(info)
                return Piece(data, stream, int.from_bytes(ppid), last)
            else:
                return self._down()

    def _on_change(self, notification: bytes) -> Up | Down | None:
        state, streams_out, streams_in = _ASSOC_CHANGE.unpack_from(notification)
        if state in (_COMM_UP, _RESTART):
            return Up(streams_out, streams_in)
        if state == _SHUTDOWN_COMPLETE:
            return self._down()
        self._failed = True  # the next read fails, and its errno says why
        return None

    def _down(self) -> Down:
        self._finished = True
        return Down(LOST if self._failed else SHUT_DOWN)

    def write(self, data: bytes, stream: int, ppid: int, deadline: float) -> None:
        control = [(IPPROTO_SCTP, _SNDRCV, _SNDRCVINFO.pack(stream, ppid.to_bytes(4)))]
        self._shared.when_writable(lambda: self._shared.socket.sendmsg([data], control), deadline)

    def shutdown(self) -> None:
        self._shared.shutdown()

    def release(self) -> None:
        self._shared.close(abort=not self._finished)


class KernelTransport(LinkTransport):
    name = "kernel"
    description = "kernel SCTP"

    def __init__(self) -> None:
        if sys.platform != "linux":
            raise TransportError("it needs Linux")
        if not kernel_has_sctp():
            raise TransportError(
                "this kernel has no SCTP; on Linux run `sudo modprobe sctp`"
                " (in a container, on its host)"
            )
        super().__init__()

    def _listen(self, local: Endpoint, sink: Sink, streams: Streams) -> Listener:
        return SocketListener(
            _tuned(bound_socket(local, socket.SOCK_STREAM, IPPROTO_SCTP), streams),
            lambda new, peer: self._accept(KernelLink(SharedSocket(new), peer), sink),
        )

    def _dial(
        self, local: Endpoint, peer: Endpoint, streams: Streams, udp_port: int | None
    ) -> Link:
        plain = outgoing_socket(local, IPPROTO_SCTP, self._listeners)
        shared = SharedSocket(_tuned(plain, streams))
        try:
            shared.start_connecting(peer)
            return KernelLink(shared, peer)
        except OSError:
            shared.close(abort=True)
            raise


def _tuned(plain: socket.socket, streams: Streams) -> socket.socket:
    """Sockets accepted from this one inherit its settings."""
    try:
        for option, value in {**_SETTINGS, _INITMSG: struct.pack("=HH4x", *streams)}.items():
            plain.setsockopt(IPPROTO_SCTP, option, value)
        enlarge_buffers(plain)
    except OSError:
        plain.close()
        raise
    return plain
