"""Link types, and what may follow an EtherType."""

import struct
from collections.abc import Callable
from typing import Any

import dpkt
from dpkt import ethernet, llc, pppoe, sll, sll2

Inner = tuple[str, bytes]  # the name of a layer, or "" for one of no interest, and its octets
Layer = Callable[[bytes], Inner]

LINK_TYPES = {
    **dict.fromkeys((0, 108), "loopback"),
    1: "ethernet",
    **dict.fromkeys((9, 50), "ppp"),
    **dict.fromkeys((11, 100, 106), "llc"),
    **dict.fromkeys((12, 14, 101, 228, 229), "ip"),
    51: "pppoe",
    **dict.fromkeys((104, 112), "cisco-hdlc"),
    109: "enc",
    113: "sll",
    117: "pflog",
    147: "user",
    150: "s1ap",  # the user link type under which srsRAN writes PDUs with no header at all
    178: "juniper",
    192: "ppi",
    197: "erf",
    204: "ppp-with-direction",
    219: "mpls",
    226: "ipnet",
    239: "nflog",
    240: "netanalyzer",
    248: "sctp",
    252: "exported",
    258: "pktap",
    274: "preamble",
    276: "sll2",
}
ETHERTYPES = {
    ethernet.ETH_TYPE_IP: "ip",
    ethernet.ETH_TYPE_IP6: "ip",
    **dict.fromkeys((0x8100, 0x88A8, 0x9100, 0x9200, 0x9300), "vlan"),
    ethernet.ETH_TYPE_MPLS: "mpls",
    ethernet.ETH_TYPE_MPLS_MCAST: "mpls",
    ethernet.ETH_TYPE_PPPoE: "pppoe",
    ethernet.ETH_TYPE_TEB: "ethernet",
    0x880B: "ppp",
    0x88E5: "macsec",
    0x88E7: "backbone",
    0x8909: "tag-of-6",  # Cisco's metadata
    0x8926: "tag-of-4",  # VN-Tag
    0x892F: "tag-of-4",  # HSR
    0x893F: "tag-of-6",  # E-Tag
    0x894F: "nsh",
    0xD28B: "arista",
}
_LONGEST_802_3 = 1500
_PPP_PROTOCOLS = {0x21: "ip", 0x57: "ip", 0x281: "mpls", 0x283: "mpls"}
_NFLOG_PAYLOAD = 9
_ERF_TYPES = {2: "erf-ethernet", 11: "erf-ethernet", 16: "erf-ethernet", 22: "ip", 23: "ip"}


def header(kind: Any, data: bytes) -> Any:
    """One of dpkt's headers alone, with the rest as `data`. Raises dpkt.UnpackError if short."""
    if len(data) < kind.__hdr_len__:
        raise dpkt.NeedData
    parsed = kind.__new__(kind)
    dpkt.Packet.unpack(parsed, data)
    return parsed


def by_ethertype(ethertype: int, data: bytes) -> Inner:
    return "llc" if ethertype <= _LONGEST_802_3 else ETHERTYPES.get(ethertype, ""), data


def _with_ethertype(kind: Any, name: str) -> Layer:
    def layer(data: bytes) -> Inner:
        head = header(kind, data)
        return by_ethertype(getattr(head, name), head.data)

    return layer


def _ethertype_at(data: bytes, at: int) -> Inner:
    return by_ethertype(struct.unpack_from("!H", data, at)[0], data[at + 2 :])


def ip_length(data: bytes) -> int:
    """What an IP header at the start gives as the length of its packet; 0 if there is none."""
    if len(data) >= 20 and 0x45 <= data[0] <= 0x4F:
        return int.from_bytes(data[2:4])
    return 40 + int.from_bytes(data[4:6]) if len(data) >= 40 and data[0] >> 4 == 6 else 0


def is_ethernet(data: bytes) -> bool:
    """For the tunnels that do not say what they carry."""
    name = ETHERTYPES.get(int.from_bytes(data[12:14]))
    return ip_length(data[14:]) > 0 if name == "ip" else name is not None


def _mpls(data: bytes) -> Inner:
    label = header(ethernet.MPLSlabel, data)
    data = label.data
    if not label._val_exp_s_ttl & 0x100:  # not yet the bottom of the stack
        return "mpls", data
    if ip_length(data) == len(data):
        return "ip", data
    # A pseudowire, with a control word or without. An address may begin like an IP header.
    for start in (4, 0) if data[0] < 0x10 else (0,):
        if is_ethernet(data[start:]):
            return "ethernet", data[start:]
    return ("ppp", data[4:]) if data[0] < 0x10 else ("ip", data)


def _ppp(data: bytes) -> Inner:
    if data[0] in (0x0F, 0x8F):
        return "cisco-hdlc", data
    data = data.removeprefix(b"\xff\x03")
    size = 1 if data[0] & 1 else 2  # the protocol's first octet may be left out
    return _PPP_PROTOCOLS.get(int.from_bytes(data[:size]), ""), data[size:]


def _llc(data: bytes) -> Inner:
    head = header(llc.LLC, data)
    return _ethertype_at(head.data, 3) if head.is_snap else ("", b"")


def _macsec(data: bytes) -> Inner:
    encrypted, names_channel = data[0] & 0x08, data[0] & 0x20
    return ("", b"") if encrypted else _ethertype_at(data, 14 if names_channel else 6)


def _nflog(data: bytes) -> Inner:
    """Its attributes are in the byte order of the host that wrote them, and their types small."""
    at, order = 4, "<" if data[6] else ">"
    while True:
        length, kind = struct.unpack_from(f"{order}HH", data, at)
        if kind == _NFLOG_PAYLOAD or length < 4:
            return "ip", data[at + 4 : at + length]
        at += length + -length % 4


def _erf(data: bytes) -> Inner:
    at, more = 16, data[8] & 0x80
    while more:
        at, more = at + 8, data[at] & 0x80
    return _ERF_TYPES.get(data[8] & 0x7F, ""), data[at:]


def _juniper(data: bytes) -> Inner:
    start = 6 + int.from_bytes(data[4:6]) if data[3] & 0x80 else 4
    return ("loopback" if data[3] & 0x02 else "ethernet"), data[start:]


def _around_link_type(layout: str) -> Layer:
    """A header that gives its own length and a link type."""

    def layer(data: bytes) -> Inner:
        length, link_type = struct.unpack_from(layout, data)
        return LINK_TYPES.get(link_type, ""), data[length:]

    return layer


LINK_LAYERS: dict[str, Layer] = {
    "arista": lambda data: _ethertype_at(data, 12 if data[3] >> 4 == 1 else 10),
    "backbone": lambda data: ("ethernet", data[4:]),
    "cisco-hdlc": lambda data: _ethertype_at(data, 2),
    "enc": lambda data: ("ip", data[12:]),
    "erf": _erf,
    "erf-ethernet": lambda data: ("ethernet", data[2:]),
    "ethernet": _with_ethertype(ethernet.Ethernet, "type"),
    "ipnet": lambda data: ("ip", data[24:]),
    "juniper": _juniper,
    "llc": _llc,
    "loopback": lambda data: ("ip", data[4:]),
    "macsec": _macsec,
    "mpls": _mpls,
    "netanalyzer": lambda data: ("ethernet", data[4:]),
    "nflog": _nflog,
    "pflog": lambda data: ("ip", data[data[0] + -data[0] % 4 :]),
    "pktap": _around_link_type("<I4xI"),
    "ppi": _around_link_type("<2xHI"),
    "ppp": _ppp,
    "ppp-with-direction": lambda data: ("ppp", data[1:]),
    "pppoe": lambda data: ("ppp", header(pppoe.PPPoE, data).data),
    "preamble": lambda data: ("ethernet", data[8:]),
    "sll": _with_ethertype(sll.SLL, "ethtype"),
    "sll2": _with_ethertype(sll2.SLL2, "ethtype"),
    "tag-of-4": lambda data: _ethertype_at(data, 4),
    "tag-of-6": lambda data: _ethertype_at(data, 6),
    "vlan": _with_ethertype(ethernet.VLANtag8021Q, "type"),
}
