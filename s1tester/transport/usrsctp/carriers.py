"""The Linux sockets that carry SCTP packets: inside UDP (RFC 6951), or straight on IP."""

import ctypes
import errno
import socket
import struct
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from s1tester.transport.addresses import SocketAddress, bound_socket
from s1tester.transport.base import Endpoint
from s1tester.transport.sockets import IPPROTO_SCTP, enlarge_buffers, kernel_has_sctp

# From the Linux headers; Python 3.11 does not name them.
_IP_PKTINFO, _IP_RECVERR, _IPV6_RECVERR = 8, 11, 25
_SO_ATTACH_FILTER = 26

_LARGEST_PACKET = 0xFFFF
_CONTROL_BYTES = 256
_BATCH = 32  # packets read in one go, so that a flood starves neither timers nor senders


class Route(NamedTuple):
    local: str
    peer: SocketAddress  # its port is the UDP port, or 0 on raw IP


class Carrier:
    """A socket on one address. On a wildcard it answers from the address that was asked."""

    def __init__(self, bound: socket.socket) -> None:
        self.socket = bound
        self._ipv6 = bound.family == socket.AF_INET6
        self._level = socket.IPPROTO_IPV6 if self._ipv6 else socket.IPPROTO_IP
        self._has_ip_header = bound.type == socket.SOCK_RAW and not self._ipv6
        bound.setblocking(False)
        bound.setsockopt(self._level, socket.IPV6_RECVPKTINFO if self._ipv6 else _IP_PKTINFO, 1)
        enlarge_buffers(bound)
        if bound.type == socket.SOCK_DGRAM:
            bound.setsockopt(self._level, _IPV6_RECVERR if self._ipv6 else _IP_RECVERR, 1)

    def send(self, route: Route, packet: bytes) -> None:
        """A packet that cannot be sent is lost like any other, and SCTP sends it again."""
        source = socket.inet_pton(self.socket.family, route.local)
        if self._ipv6:
            control = (self._level, socket.IPV6_PKTINFO, struct.pack("16sI", source, 0))
        else:
            control = (self._level, _IP_PKTINFO, struct.pack("I4s4x", 0, source))
        # An ICMP error about an earlier packet, to whichever peer, fails one attempt.
        for _ in range(2):
            with suppress(OSError):
                self.socket.sendmsg([packet], [control], 0, route.peer)
                return

    def arrivals(self) -> Iterator[tuple[Route, bytes]]:
        for _ in range(_BATCH):
            try:
                packet, control, _, peer = self.socket.recvmsg(_LARGEST_PACKET, _CONTROL_BYTES)
            except OSError:
                return
            if self._has_ip_header:
                packet = packet[(packet[0] & 0x0F) * 4 :]
            info = control[0][2]
            local = socket.inet_ntop(self.socket.family, info[:16] if self._ipv6 else info[8:12])
            yield Route(local, peer), packet

    def refusals(self) -> Iterator[tuple[SocketAddress, bytes]]:
        """The peer and the start of each packet that ICMP returned as "port unreachable"."""
        for _ in range(_BATCH):
            try:
                packet, control, _, peer = self.socket.recvmsg(
                    _CONTROL_BYTES, _CONTROL_BYTES, socket.MSG_ERRQUEUE
                )
            except OSError:
                return
            for _, kind, report in control:
                is_error = kind in (_IP_RECVERR, _IPV6_RECVERR)
                if is_error and struct.unpack_from("I", report)[0] == errno.ECONNREFUSED:
                    yield peer, packet


def claim_raw_port(local: Endpoint) -> socket.socket:
    """Reserve an SCTP port on this machine for as long as the returned socket is open.

    A kernel with SCTP aborts associations that it does not know. It keeps quiet for a port on
    which a socket listens that drops every packet. A kernel without SCTP keeps no list of SCTP
    ports, so there the UDP port of the same number stands in.
    """
    has_sctp = kernel_has_sctp()
    kind, protocol = (socket.SOCK_STREAM, IPPROTO_SCTP) if has_sctp else (socket.SOCK_DGRAM, 0)
    claim = bound_socket(local, kind, protocol)
    drop_all = ctypes.create_string_buffer(struct.pack("HBBI", 0x06, 0, 0, 0))  # BPF: return 0
    try:
        program = struct.pack("HP", 1, ctypes.addressof(drop_all))
        claim.setsockopt(socket.SOL_SOCKET, _SO_ATTACH_FILTER, program)
        if has_sctp:
            claim.listen()
    except OSError:
        claim.close()
        raise
    return claim
