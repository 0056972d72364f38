"""The SCTP of the Linux kernel, through pysctp."""

import socket
import struct
from typing import Any

from s1tester.transport import tuning
from s1tester.transport.addresses import bound_socket
from s1tester.transport.base import Endpoint, Listener, Sink, TransportError
from s1tester.transport.links import LOST, SHUT_DOWN, Down, Link, LinkTransport, Piece, Up
from s1tester.transport.sockets import (
    IPPROTO_SCTP,
    SharedSocket,
    SocketListener,
    enlarge_buffers,
    kernel_has_sctp,
)

try:
    import _sctp
    import sctp
except ImportError:
    sctp = None

# From linux/sctp.h: pysctp has neither these flags nor a way to set them for all peers.
_PEER_ADDR_PARAMS = 9
_PADDRPARAMS = struct.Struct("=132xIH8xI2x")  # heartbeat interval, retransmissions, flags
_HEARTBEAT_ENABLE = 1 << 0
_SACK_DELAY_DISABLE = 1 << 6


class KernelLink:
    def __init__(self, shared: SharedSocket, peer: Endpoint) -> None:
        self.local = shared.local
        self.peer = peer
        self._shared = shared
        self._sctp = sctp.sctpsocket_tcp(shared.socket.family, shared.socket)
        self._failed = False
        self._finished = False

    def read(self) -> Up | Piece | Down:
        while True:
            _, flags, data, info = self._shared.when_readable(self._receive)
            if flags & sctp.FLAG_NOTIFICATION:
                if isinstance(info, sctp.assoc_change) and (change := self._on_change(info)):
                    return change
            elif data:
                # pysctp puts the PPID in network order when sending, but not back when receiving.
                ppid = socket.ntohl(info.ppid & 0xFFFFFFFF)
                return Piece(data, info.stream, ppid, last=bool(flags & sctp.FLAG_EOR))
            else:
                return self._down()

    def _receive(self) -> Any:
        return self._sctp.sctp_recv(tuning.READ_BYTES)

    def _on_change(self, change: Any) -> Up | Down | None:
        if change.state in (change.state_COMM_UP, change.state_RESTART):
            return Up(change.outbound_streams, change.inbound_streams)
        if change.state == change.state_SHUTDOWN_COMP:
            return self._down()
        self._failed = True  # the next read fails, and its errno says why
        return None

    def _down(self) -> Down:
        self._finished = True
        return Down(LOST if self._failed else SHUT_DOWN)

    def write(self, data: bytes, stream: int, ppid: int, deadline: float) -> None:
        # Not sctp_send: it overflows a signed int on a PPID whose last octet is 128 or more.
        (on_wire,) = struct.unpack("i", ppid.to_bytes(4))

        def send() -> None:
            _sctp.sctp_send_msg(self._sctp.fileno(), data, ("", 0), on_wire, 0, stream, 0, 0)

        self._shared.when_writable(send, deadline)

    def shutdown(self) -> None:
        self._shared.shutdown()

    def release(self) -> None:
        self._shared.close(abort=not self._finished)


class KernelTransport(LinkTransport):
    name = "kernel"
    description = "kernel SCTP (pysctp)"

    def __init__(self) -> None:
        if not kernel_has_sctp():
            raise TransportError(
                "this kernel has no SCTP; on Linux run `sudo modprobe sctp`"
                " (in a container, on its host)"
            )
        if sctp is None:
            raise TransportError(
                "pysctp is not installed; run `pip install pysctp`"
                " (where it has no wheel, it needs a C compiler and libsctp-dev)"
            )
        super().__init__()

    def _listen(self, local: Endpoint, sink: Sink, streams: int) -> Listener:
        return SocketListener(
            _tuned_socket(local, streams),
            lambda new, peer: self._accept(KernelLink(SharedSocket(new), peer), sink),
        )

    def _dial(self, local: Endpoint, peer: Endpoint, streams: int, udp_port: int | None) -> Link:
        shared = SharedSocket(_tuned_socket(local, streams))
        try:
            shared.start_connecting(peer)
            return KernelLink(shared, peer)
        except OSError:
            shared.close(abort=True)
            raise


def _tuned_socket(local: Endpoint, streams: int) -> socket.socket:
    """Sockets accepted from this one inherit its settings."""
    plain = bound_socket(local, socket.SOCK_STREAM, IPPROTO_SCTP)
    options = sctp.sctpsocket_tcp(plain.family, plain)
    options.nodelay = True
    options.events.data_io = options.events.association = True
    options.initparams.num_ostreams = options.initparams.max_instreams = streams

    timeouts = options.get_rtoinfo()
    timeouts.initial = timeouts.min = tuning.RTO_MIN_MS
    timeouts.max = tuning.RTO_MAX_MS
    options.set_rtoinfo(timeouts)
    limits = options.get_assocparams()
    limits.assocmaxrxt = tuning.MAX_RETRANSMISSIONS
    options.set_assocparams(limits)
    flags = _HEARTBEAT_ENABLE | _SACK_DELAY_DISABLE
    paths = _PADDRPARAMS.pack(tuning.HEARTBEAT_MS, tuning.MAX_RETRANSMISSIONS, flags)
    plain.setsockopt(IPPROTO_SCTP, _PEER_ADDR_PARAMS, paths)

    enlarge_buffers(plain)
    return plain
