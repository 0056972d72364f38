"""From a frame down to the SCTP packet in it: link layers, IP and its fragments, and UDP."""

import ipaddress
import struct
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import dpkt
from dpkt import crc32c, ethernet, ip, ip6, sctp, sll, sll2, udp

from s1tester.capture.files import Frame, header
from s1tester.codec.protocol import PORTS

BARE_S1AP = 150  # the user link type under which srsRAN writes PDUs with no header at all

# Link type: its header, which has the EtherType.
_WITH_ETHERTYPE = {
    1: (ethernet.Ethernet, "type"),
    113: (sll.SLL, "ethtype"),
    276: (sll2.SLL2, "ethtype"),
}
# Link type: octets before the IP header. BSD loopback, then the several numbers of raw IP.
_BEFORE_IP = {0: 4, 108: 4, 12: 0, 14: 0, 101: 0, 228: 0, 229: 0}
_VLAN_TAGS = {0x8100, 0x88A8, 0x9100, 0x9200}
_IPV6_OPTIONS = {ip.IP_PROTO_HOPOPTS, ip.IP_PROTO_ROUTING, ip.IP_PROTO_DSTOPTS}
_SCTP_IN_UDP = 9899
_MOST_DATAGRAMS = 256  # in reassembly
_MOST_FRAGMENTS = 128
_FRAGMENT_LIFE = 30.0  # seconds; after that the id may be another datagram's


class End(NamedTuple):
    packed: bytes
    port: int
    udp_port: int = 0

    @property
    def address(self) -> str:
        return str(ipaddress.ip_address(self.packed)) if self.packed else ""


class Packet(NamedTuple):
    frame: Frame
    source: End
    destination: End
    tag: int
    chunks: bytes


class _Payload(NamedTuple):
    source: bytes
    destination: bytes
    protocol: int
    data: bytes


@dataclass
class _Datagram:
    begun: float
    pieces: dict[int, bytes] = field(default_factory=dict)
    length: int | None = None


def chunks(data: bytes) -> Iterator[tuple[int, int, bytes, bool]]:
    """Each chunk's type, flags and value, and whether the value is whole."""
    at = 0
    while at + 4 <= len(data):
        kind, flags, length = struct.unpack_from("!BBH", data, at)
        if length < 4:
            return
        yield kind, flags, data[at + 4 : at + length], at + length <= len(data)
        at += length + -length % 4


class Network:
    def __init__(self) -> None:
        self.unknown_link_types: Counter[int] = Counter()
        self.encrypted = 0
        self._datagrams: dict[tuple[object, ...], _Datagram] = {}

    def packet(self, frame: Frame) -> Packet | None:
        try:
            payload = self._payload(frame)
            return _sctp_packet(frame, payload) if payload else None
        except (dpkt.UnpackError, IndexError):  # cut inside a header
            return None

    def _payload(self, frame: Frame) -> _Payload | None:
        data = self._past_link_layer(frame)
        version = data[0] >> 4 if data else 0
        payload = (
            {4: self._ipv4, 6: self._ipv6}[version](data, frame) if version in (4, 6) else None
        )
        if payload and payload.protocol == ip.IP_PROTO_ESP:
            self.encrypted += 1
        return payload

    def _past_link_layer(self, frame: Frame) -> bytes:
        if frame.link_type in _BEFORE_IP:
            return frame.data[_BEFORE_IP[frame.link_type] :]
        if frame.link_type not in _WITH_ETHERTYPE:
            if frame.data:
                self.unknown_link_types[frame.link_type] += 1
            return b""
        kind, name = _WITH_ETHERTYPE[frame.link_type]
        link = header(kind, frame.data)
        ethertype = getattr(link, name)
        while ethertype in _VLAN_TAGS:
            link = header(ethernet.VLANtag8021Q, link.data)
            ethertype = link.type
        return link.data if ethertype in (ethernet.ETH_TYPE_IP, ethernet.ETH_TYPE_IP6) else b""

    def _ipv4(self, data: bytes, frame: Frame) -> _Payload | None:
        head = header(ip.IP, data)
        # With segmentation offload the length is 0.
        payload = _Payload(head.src, head.dst, head.p, data[head.hl * 4 : head.len or None])
        if head.mf or head.offset:
            return self._reassemble(payload, head.id, head.offset * 8, head.mf, frame.time)
        return payload

    def _ipv6(self, data: bytes, frame: Frame) -> _Payload | None:
        head = header(ip6.IP6, data)
        payload = _past_options(
            _Payload(head.src, head.dst, head.nxt, head.data[: head.plen or None])
        )
        if payload.protocol != ip.IP_PROTO_FRAGMENT:
            return payload
        part = header(ip6.IP6FragmentHeader, payload.data)
        payload = payload._replace(protocol=part.nxt, data=part.data)
        whole = self._reassemble(payload, part.id, part.frag_off * 8, part.m_flag, frame.time)
        return _past_options(whole) if whole else None

    def _reassemble(
        self, part: _Payload, number: int, offset: int, more: bool, time: float
    ) -> _Payload | None:
        key = (*part[:3], number)
        datagram = self._datagrams.pop(key, None)
        if datagram is None or time - datagram.begun > _FRAGMENT_LIFE:
            datagram = _Datagram(time)
        datagram.pieces[offset] = part.data
        if not more:
            datagram.length = offset + len(part.data)
        whole = b""
        for start, piece in sorted(datagram.pieces.items()) if datagram.length else ():
            if start <= len(whole):
                whole += piece[len(whole) - start :]
        if datagram.length and len(whole) >= datagram.length:
            return part._replace(data=whole[: datagram.length])
        if len(datagram.pieces) < _MOST_FRAGMENTS:
            self._datagrams[key] = datagram
        if len(self._datagrams) > _MOST_DATAGRAMS:
            del self._datagrams[next(iter(self._datagrams))]
        return None


def _past_options(payload: _Payload) -> _Payload:
    while payload.protocol in _IPV6_OPTIONS:
        data = payload.data
        payload = payload._replace(protocol=data[0], data=data[(data[1] + 1) * 8 :])
    return payload


def _sctp_packet(frame: Frame, payload: _Payload) -> Packet | None:
    data, udp_ports = payload.data, (0, 0)
    if payload.protocol == ip.IP_PROTO_UDP:
        tunnel = header(udp.UDP, data)
        data, udp_ports = tunnel.data, (tunnel.sport, tunnel.dport)
        if not _is_sctp(data, _SCTP_IN_UDP in udp_ports):
            return None
    elif payload.protocol != ip.IP_PROTO_SCTP:
        return None
    head = header(sctp.SCTP, data)
    source = End(payload.source, head.sport, udp_ports[0])
    destination = End(payload.destination, head.dport, udp_ports[1])
    return Packet(frame, source, destination, head.vtag, head.data)


def _is_sctp(data: bytes, usual_port: bool) -> bool:
    """SCTP may be tunnelled between any UDP ports. Then its form must give it away."""
    if usual_port:
        return True
    head = header(sctp.SCTP, data)
    size = sum(4 + len(value) + -len(value) % 4 for *_, value, whole in chunks(head.data) if whole)
    if not size or size != len(head.data):
        return False
    if {head.sport, head.dport} & {*PORTS.values()}:
        return True
    return bool(crc32c.cksum(data[:8] + bytes(4) + data[12:]) == head.sum)
