"""The SCTP and GTP-U of a capture. Plain packets are cut out here, and `layers` finds others."""

from functools import cached_property
from typing import TYPE_CHECKING

from s1tester.capture.datagrams import NO_HEAD, Datagrams
from s1tester.capture.files import LATEST_TIME, Frames
from s1tester.capture.packets import Packet
from s1tester.capture.unread import Unread

if TYPE_CHECKING:
    from s1tester.capture.layers.unwrap import Unwrapper

# Link type: where its EtherType is, and where IP begins. Ethernet, Linux cooked v1 and v2, raw IP.
_PLAIN = {1: (12, 14), 113: (14, 16), 276: (0, 20), 101: (-1, 0), 228: (-1, 0)}
_IPV4, _VLAN, _IPV4_WITHOUT_OPTIONS = b"\x08\x00", b"\x81\x00", 0x45
_UDP, _SCTP, _NO_TUNNELS = 17, 132, {1, 6}  # ICMP and TCP
_GTP_U_PORT, _PLAIN_G_PDU = (2152).to_bytes(2), b"\x30\xff"
_IP_AND_SCTP = 32


class Network:
    def __init__(self) -> None:
        self.unread = Unread()
        self.datagrams = Datagrams()
        self.first_time = self.last_time = 0.0
        self._latest = 0.0  # a frame with no time is sorted as if it had that of the one before

    @cached_property
    def _unwrapper(self) -> "Unwrapper":
        from s1tester.capture.layers.unwrap import Unwrapper

        return Unwrapper(self.unread)

    def packets(self, frames: Frames) -> list[Packet]:
        packets: list[Packet] = []
        taps, order, number = frames.recording << 16, self._latest, frames.first - 1
        for time, link_type, data, cut, interface in frames.records:
            number += 1
            if 0 < time < LATEST_TIME:
                order = time
            else:
                time = 0.0
            tap = taps | interface
            if plain := _PLAIN.get(link_type):
                type_at, at = plain
                ethertype = data[type_at : type_at + 2] if at else _IPV4
                if ethertype == _VLAN:
                    ethertype, at = data[at + 2 : at + 4], at + 4
                start, size = at + _IP_AND_SCTP, len(data)
                if ethertype == _IPV4 and start <= size and data[at] == _IPV4_WITHOUT_OPTIONS:
                    protocol, end = data[at + 9], at + (data[at + 2] << 8 | data[at + 3])
                    is_whole = start <= end <= size and not (data[at + 6] & 0x3F or data[at + 7])
                    if protocol == _SCTP and is_whole:
                        head, chunks = data[at + 12 : at + 28], data[start:end]
                        packets.append((order, number, time, tap, head, chunks, 0))
                        continue
                    if protocol in _NO_TUNNELS:
                        continue
                    if protocol == _UDP and is_whole and _is_plain_user_data(data, at + 22, end):
                        gtp_u = data[at + 12 : at + 24], data[at + 28 : end], 0
                        packets += self._of_gtp_u(gtp_u, number, time, tap)
                        continue
            if found := self._unwrapper.unwrap(time, link_type, data, cut):
                packets.append((found.time or order, number, found.time, tap, *found[1:]))
            elif self._unwrapper.gtp_u:
                packets += self._of_gtp_u(self._unwrapper.gtp_u, number, time, tap)
        self._latest = order
        if times := [each[0] for each in frames.records if 0 < each[0] < LATEST_TIME]:
            self.first_time = min(self.first_time or LATEST_TIME, min(times))
            self.last_time = max(self.last_time, max(times))
        return packets

    def _of_gtp_u(
        self, gtp_u: tuple[bytes, bytes, int], frame: int, time: float, tap: int
    ) -> list[Packet]:
        kept = self.datagrams.keep(*gtp_u, time) if time else None
        return [(time, frame, time, tap, NO_HEAD, *kept)] if kept else []


def _is_plain_user_data(data: bytes, port_at: int, end: int) -> bool:
    """A G-PDU with no options, around IPv4 that can hold no SCTP."""
    inner = port_at + 14
    return (
        inner + 20 <= end
        and data[port_at : port_at + 2] == _GTP_U_PORT
        and data[port_at + 6 : port_at + 8] == _PLAIN_G_PDU
        and data[inner] == _IPV4_WITHOUT_OPTIONS
        and data[inner + 9] in _NO_TUNNELS
    )
