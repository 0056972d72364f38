"""Takes one header after the other off a frame, down to SCTP or to a PDU without it."""

import struct
from collections.abc import Callable
from typing import NamedTuple

import dpkt
from dpkt import ip, ip6, udp

from s1tester.capture.fragments import Fragments
from s1tester.capture.layers.link import LINK_LAYERS, LINK_TYPES, Inner, header
from s1tester.capture.layers.tunnels import IP_PROTOCOLS, TUNNEL_LAYERS, in_udp, null_esp
from s1tester.capture.packets import NO_TAG, as_chunks
from s1tester.capture.unread import MOST_HEADERS, Unread
from s1tester.codec.protocol import PORTS, PPIDS
from s1tester.gtpu.packets import PORT as GTP_U_PORT

_NOTHING = "", b""
_SCTP_HEADER = 12
# The tags of Wireshark's exported PDUs.
_DISSECTOR, _HEURISTIC, _TABLE, _TABLE_ENTRY = 12, 13, 14, 32
_ADDRESS_TAGS, _PORT_TAGS = ((20, 21, 4), (22, 23, 16)), (25, 26)
_DISSECTORS = {
    **{name: name for name in ("s1ap", "x2ap", "sctp", "ip", "udp")},
    **dict.fromkeys(("eth", "eth_withoutfcs", "eth_withfcs", "eth_maybefcs"), "ethernet"),
    "ipv6": "ip",
}
_TABLE_ENTRIES = {("sctp.ppi", ppid): name for name, ppid in PPIDS.items()} | {
    ("sctp.port", port): name for name, port in PORTS.items()
}


class Found(NamedTuple):
    """The parts of a `Packet`."""

    time: float
    head: bytes
    chunks: bytes
    cut: int


class Unwrapper:
    def __init__(self, unread: Unread) -> None:
        self._unread = unread
        self._fragments = Fragments()
        self._layers: dict[str, Callable[[bytes], Inner]] = {
            **LINK_LAYERS,
            **TUNNEL_LAYERS,
            "esp": self._esp,
            "exported": self._exported,
            "fragment": self._ipv6_fragment,
            "ip": self._ip,
            "udp": self._udp,
            "user": self._user,
        }
        # What the layers of the present frame have told so far:
        self._time, self._cut = 0.0, 0
        self._addresses = self._ports = b""
        self._passed: list[str] = []
        self.gtp_u: tuple[bytes, bytes, int] | None = (
            None  # the innermost: path, octets, how many are cut
        )

    def unwrap(self, time: float, link_type: int, data: bytes, cut: int) -> Found | None:
        self.gtp_u = None
        if (name := LINK_TYPES.get(link_type)) is None:
            if data:
                self._unread.link_types[link_type] += 1
            return None
        self._time, self._cut, self._addresses, self._ports = time, max(cut, 0), b"", b""
        passed = self._passed = []
        try:
            while layer := self._layers.get(name):
                if len(passed) == MOST_HEADERS:
                    self._unread.too_deep += 1
                    return None
                passed.append(name)
                name, data = layer(data)
        except (dpkt.UnpackError, struct.error, IndexError):  # it ends inside a header
            self._unread.cut_in_headers += cut > 0 and "gtp-u" not in passed
            return None
        if name in PPIDS and data:
            head = self._addresses + (self._ports or bytes(4)) + NO_TAG
            return Found(self._time, head, as_chunks(data, PPIDS[name], self._cut), self._cut)
        if name != "sctp":
            return None
        if len(data) < _SCTP_HEADER:
            self._unread.cut_in_headers += cut > 0
            return None
        udp_ports = self._ports if self._addresses and "udp" in passed[-1:] else b""
        head = self._addresses + udp_ports + data[:8]
        return Found(self._time, head, data[_SCTP_HEADER:], self._cut)

    def _ip(self, data: bytes) -> Inner:
        if data[0] >> 4 == 6:
            head = header(ip6.IP6, data)
            self._addresses = head.src + head.dst
            return IP_PROTOCOLS.get(head.nxt, ""), self._of_length(head.data, head.plen)
        if not 0x45 <= data[0] <= 0x4F:
            return _NOTHING
        head = header(ip.IP, data)
        self._addresses = head.src + head.dst
        data = self._of_length(data, head.len)[head.hl * 4 :]
        if head.mf or head.offset:
            return self._reassembled(head.p, head.id, head.offset * 8, head.mf, data)
        return IP_PROTOCOLS.get(head.p, ""), data

    def _of_length(self, data: bytes, length: int) -> bytes:
        if not length:  # as with segmentation offload
            return data
        self._cut = max(length - len(data), 0)
        return data[:length]

    def _ipv6_fragment(self, data: bytes) -> Inner:
        head = header(ip6.IP6FragmentHeader, data)
        return self._reassembled(head.nxt, head.id, head.frag_off * 8, head.m_flag, head.data)

    def _reassembled(
        self, protocol: int, number: int, offset: int, more: bool, data: bytes
    ) -> Inner:
        if (name := IP_PROTOCOLS.get(protocol)) is None:
            return _NOTHING
        if self._cut:  # it will never be whole, but its start tells whose it was
            return _NOTHING if offset else (name, data)
        key = self._addresses, protocol, number, self._passed.count("ip")
        if whole := self._fragments.add(key, offset, more, data, self._time):
            data, self._time = whole
            return name, data
        return _NOTHING

    def _udp(self, data: bytes) -> Inner:
        head = header(udp.UDP, data)
        self._ports = data[:4]
        if GTP_U_PORT in (head.sport, head.dport) and len(head.data) >= 8 and self._addresses:
            self.gtp_u = self._addresses + self._ports, head.data, self._cut
        return in_udp(head.sport, head.dport, head.data) if head.data else "", head.data

    def _esp(self, data: bytes) -> Inner:
        inner = null_esp(data, self._cut)
        self._unread.encrypted += inner is None and "gtp-u" not in self._passed
        return inner or _NOTHING

    def _user(self, data: bytes) -> Inner:
        """The first user link type is also text2pcap's usual one. It may hold anything."""
        start = 5 if data[3] & 0x80 else 4
        length = int.from_bytes(data[3:start]) & 0x3FFF
        if data[0] in (0x00, 0x20, 0x40) and start + length == len(data) + self._cut:
            return "s1ap", data
        self._unread.link_types[147] += 1
        return _NOTHING

    def _exported(self, data: bytes) -> Inner:
        tags: dict[int, bytes] = {}
        at, tag = 0, None
        while tag != 0:
            tag, length = struct.unpack_from("!HH", data, at)
            tags[tag], at = data[at + 4 : at + 4 + length], at + 4 + length
        for source, destination, size in _ADDRESS_TAGS:
            if len(both := tags.get(source, b"") + tags.get(destination, b"")) == 2 * size:
                self._addresses = both
        self._ports = b"".join(tags.get(each, b"")[-2:].rjust(2, b"\0") for each in _PORT_TAGS)
        named = tags.get(_DISSECTOR) or tags.get(_HEURISTIC) or tags.get(_TABLE, b"")
        name, entry = named.rstrip(b"\0").decode("latin-1"), tags.get(_TABLE_ENTRY, b"")
        inner = _DISSECTORS.get(name) or _TABLE_ENTRIES.get((name, int.from_bytes(entry)), "")
        return inner, data[at:]
