"""The IPv4 packets inside the tunnels: numbered ICMP echoes, and numbered UDP from the UE."""

import socket
import struct
from typing import NamedTuple

ICMP, UDP = 1, 17
ECHO_REPLY, ECHO_REQUEST = 0, 8
HEADERS = 28  # of IPv4 with ICMP, and of IPv4 with UDP
SMALLEST = HEADERS + 4  # with the number
FIRST_UPLINK_PORT = 40000  # a flow's port is this plus its id

_IPV4 = struct.Struct("!BBHHHBBH4s4s")
_NUMBERED = struct.Struct("!BBHHHI")  # an ICMP or UDP header, and our number
_MORE_FRAGMENTS, _OFFSET = 0x2000, 0x1FFF


class Numbered(NamedTuple):
    flow: int
    number: int
    is_request: bool  # an echo request, which is on its way to the UE
    addresses: bytes  # the source's, then the destination's
    rest: bytes | None  # what follows the number; None in a fragment


def _word_sum(data: bytes) -> int:
    """Of its 16-bit words, modulo 0xFFFF, as the Internet checksum takes it."""
    return int.from_bytes(data + bytes(len(data) % 2)) % 0xFFFF


def _checksum(total: int) -> int:
    return -total % 0xFFFF


def ipv4_header(source: bytes, destination: bytes, protocol: int, payload_size: int) -> bytes:
    header = _IPV4.pack(0x45, 0, 20 + payload_size, 0, 0, 64, protocol, 0, source, destination)
    return header[:10] + _checksum(_word_sum(header)).to_bytes(2) + header[12:]


class EchoRequests:
    """Those of one flow. They differ only in their number, so the rest is summed once."""

    def __init__(self, source: str, destination: str, flow: int, size: int) -> None:
        ends = socket.inet_aton(source), socket.inet_aton(destination)
        self.filling = (bytes(range(256)) * (size // 256 + 1))[: size - SMALLEST]
        self._header, self._flow = ipv4_header(*ends, ICMP, size - 20), flow
        self._sum = (ECHO_REQUEST << 8) + flow + _word_sum(self.filling)

    def packet(self, number: int) -> bytes:
        sequence = number & 0xFFFF
        checksum = _checksum(self._sum + sequence + number)
        icmp = _NUMBERED.pack(ECHO_REQUEST, 0, checksum, self._flow, sequence, number)
        return self._header + icmp + self.filling


def echo_reply(packet: bytes) -> bytes | None:
    """What a UE answers. None unless the packet is an echo request."""
    if len(packet) < HEADERS or (packet[0], packet[9], packet[20]) != (0x45, ICMP, ECHO_REQUEST):
        return None
    checksum = (int.from_bytes(packet[22:24]) + (ECHO_REQUEST << 8)) % 0xFFFF
    swapped = packet[:12] + packet[16:20] + packet[12:16]
    return swapped + bytes([ECHO_REPLY, 0]) + checksum.to_bytes(2) + packet[24:]


def udp_packet(source: str, destination: str, port: int, payload: bytes) -> bytes:
    udp = struct.pack("!HHHH", port, port, 8 + len(payload), 0) + payload
    ends = socket.inet_aton(source), socket.inet_aton(destination)
    return ipv4_header(*ends, UDP, len(udp)) + udp


def numbered(packet: bytes) -> Numbered | None:
    """None for a packet that cannot be of any flow."""
    if len(packet) < SMALLEST or packet[0] >> 4 != 4:
        return None
    start, fragment = (packet[0] & 0x0F) * 4, packet[6] << 8 | packet[7]
    if fragment & _OFFSET or len(packet) < start + _NUMBERED.size:
        return None
    kind, _, port, identifier, _, number = _NUMBERED.unpack_from(packet, start)
    rest = None if fragment & _MORE_FRAGMENTS else packet[start + _NUMBERED.size :]
    if packet[9] == ICMP and kind in (ECHO_REPLY, ECHO_REQUEST):
        return Numbered(identifier, number, kind == ECHO_REQUEST, packet[12:20], rest)
    if packet[9] == UDP:
        return Numbered(port - FIRST_UPLINK_PORT, number, False, packet[12:20], rest)
    return None
