"""Tunnels and the wrappers of mirror ports: what may follow an IP or a UDP header."""

import contextlib

import dpkt
from dpkt import ah, crc32c, esp, gre, ip, sctp

from s1tester.capture.layers.link import (
    Inner,
    Layer,
    by_ethertype,
    header,
    ip_length,
    is_ethernet,
)
from s1tester.capture.packets import is_sctp
from s1tester.codec.protocol import PORTS

IP_PROTOCOLS = {
    **dict.fromkeys((ip.IP_PROTO_HOPOPTS, ip.IP_PROTO_ROUTING, ip.IP_PROTO_DSTOPTS), "options"),
    ip.IP_PROTO_IPIP: "ip",
    ip.IP_PROTO_UDP: "udp",
    ip.IP_PROTO_IP6: "ip",
    ip.IP_PROTO_FRAGMENT: "fragment",
    ip.IP_PROTO_GRE: "gre",
    ip.IP_PROTO_ESP: "esp",
    ip.IP_PROTO_AH: "ah",
    ip.IP_PROTO_ETHERIP: "etherip",
    115: "l2tp-session",
    ip.IP_PROTO_SCTP: "sctp",
    137: "mpls",
    143: "ethernet",
}
_UDP_PORTS = {
    1701: "l2tp",
    2152: "gtp-u",
    4500: "esp-in-udp",
    4754: "gre",
    4789: "vxlan",
    4790: "vxlan",
    6081: "geneve",
    6635: "mpls",
    8472: "vxlan",
    9899: "sctp",
    37008: "tzsp",
}
_GRE_PROTOCOLS = {0x22EB: "erspan-3", 0x883E: "ip"}
_ERSPAN = 0x88BE
_NEXT_PROTOCOLS = {1: "ip", 2: "ip", 3: "ethernet", 4: "nsh", 5: "mpls"}  # of VXLAN-GPE and NSH
_SIGNALLING_PORTS = {port.to_bytes(2) for port in PORTS.values()}
_G_PDU = 255
_LONGEST_ICV = 64
_IV_LENGTHS = 0, 8, 16  # null encryption has none, unless its integrity is GMAC


def in_udp(source_port: int, destination_port: int, data: bytes) -> str:
    """Any of them may be on any port, and then its form must give it away."""
    if _has_signalling_port(data) and is_sctp(data):
        return "sctp"
    if name := _UDP_PORTS.get(destination_port) or _UDP_PORTS.get(source_port):
        return name
    if data[:4] == b"\x08\0\0\0" and is_ethernet(data[8:]):
        return "vxlan"
    if data[0] >> 3 == 6 and data[1] == _G_PDU and int.from_bytes(data[2:4]) == len(data) - 8:
        return "gtp-u"
    if (
        is_sctp(data)
        and crc32c.cksum(data[:8] + bytes(4) + data[12:]) == header(sctp.SCTP, data).sum
    ):
        return "sctp"
    return ""


def _has_signalling_port(data: bytes) -> bool:
    return data[:2] in _SIGNALLING_PORTS or data[2:4] in _SIGNALLING_PORTS


def _gre(data: bytes) -> Inner:
    head = header(gre.GRE, data)
    optional = gre.GRE_CP | gre.GRE_RP, gre.GRE_KP, gre.GRE_SP, gre.GRE_AP
    data = head.data[4 * sum(bool(head.flags & flag) for flag in optional) :]
    if head.p == _ERSPAN:  # type I has neither a sequence number nor a header
        return "ethernet", data[8:] if head.flags & gre.GRE_SP else data
    return (
        (_GRE_PROTOCOLS[head.p], data) if head.p in _GRE_PROTOCOLS else by_ethertype(head.p, data)
    )


def _erspan_3(data: bytes) -> Inner:
    frame_type, has_subheader = data[10] >> 2 & 0x1F, data[11] & 1
    return "ip" if frame_type == 2 else "ethernet", data[20 if has_subheader else 12 :]


def _vxlan(data: bytes) -> Inner:
    return _NEXT_PROTOCOLS.get(data[3], "") if data[0] & 0x04 else "ethernet", data[8:]


def _gtp_u(data: bytes) -> Inner:
    if data[0] >> 5 != 1 or data[1] != _G_PDU:
        return "", b""
    at = 12 if data[0] & 0x07 else 8
    while data[0] & 0x04 and data[at - 1]:  # the type of the next extension header
        if not data[at]:
            return "", b""
        at += 4 * data[at]
    data = data[at:]
    return "ethernet" if ip_length(data) != len(data) and is_ethernet(data) else "ip", data


def _tzsp(data: bytes) -> Inner:
    at, padding, end = 4, 0, 1
    while data[at] != end:
        at += 1 if data[at] == padding else 2 + data[at + 1]
    return "ethernet" if data[2:4] == b"\0\1" else "", data[at + 1 :]


def _l2tp(data: bytes) -> Inner:
    if data[0] & 0x80:  # a control message
        return "", b""
    if data[1] & 0x0F == 3:
        return "l2tp-session", data[4:]
    at = 6 + 2 * bool(data[0] & 0x40) + 4 * bool(data[0] & 0x08)
    if data[0] & 0x02:
        at += 2 + int.from_bytes(data[at : at + 2])
    return "ppp", data[at:]


def _l2tp_session(data: bytes) -> Inner:
    """Version 3. Only its signalling tells the lengths of the cookie and the sublayer."""
    for start in (4, 8, 12, 16):
        if is_ethernet(inner := data[start:]):
            return "ethernet", inner
        if inner and ip_length(inner) == len(inner):
            return "ip", inner
        if inner.startswith((b"\xff\x03\0", b"\0\x21\x45", b"\0\x57\x60")):
            return "ppp", inner
    return "", b""


def _ah(data: bytes) -> Inner:
    head = header(ah.AH, data)
    return IP_PROTOCOLS.get(head.nxt, ""), data[(head.len + 2) * 4 :]


def null_esp(data: bytes, cut: int) -> Inner | None:
    """None if it is encrypted. Only the key exchange tells that, so the content must make sense."""
    data = header(esp.ESP, data).data
    for inner in (data[start:] for start in _IV_LENGTHS):
        if found := _before_the_cut(inner, cut) if cut > 0 else _before_the_trailer(inner):
            return found
    return None


def _before_the_trailer(data: bytes) -> Inner | None:
    for at in range(len(data) - 1, max(len(data) - 2 - _LONGEST_ICV, 8), -1):
        if (name := IP_PROTOCOLS.get(data[at])) and (end := at - 1 - data[at - 1]) > 0:
            inner, counted = data[:end], data[end : at - 1] == bytes(range(1, at - end))
            if name == "ip" and inner[0] >> 4 != (4 if data[at] == ip.IP_PROTO_IPIP else 6):
                continue
            if name == "ip" and counted:  # padding that hides its length may follow it
                inner = inner[: ip_length(inner)]
            with contextlib.suppress(dpkt.UnpackError, IndexError):
                if _fills(name, inner) or (counted and _is_tunnel(name, inner)):
                    return name, inner
    return None


def _fills(name: str, data: bytes) -> bool:
    """Whether the lengths in it add up to its own."""
    if name == "udp":
        return int.from_bytes(data[4:6]) == len(data)
    return 0 < len(data) == ip_length(data) if name == "ip" else name == "sctp" and is_sctp(data)


def _is_tunnel(name: str, data: bytes) -> bool:
    if name == "gre":
        return data[1] == 0 and _gre(data)[0] not in ("", "llc")
    if name not in TUNNEL_LAYERS:
        return False
    name, data = TUNNEL_LAYERS[name](data)
    return is_ethernet(data) if name == "ethernet" else _fills(name, data)


def _before_the_cut(data: bytes, cut: int) -> Inner | None:
    if (length := ip_length(data)) and 2 <= len(data) + cut - length <= 2 + 16 + _LONGEST_ICV:
        return "ip", data
    return ("sctp", data) if _has_signalling_port(data) else None


TUNNEL_LAYERS: dict[str, Layer] = {
    "ah": _ah,
    "erspan-3": _erspan_3,
    # Four zeros begin a message of the key exchange, and one octet keeps a NAT open.
    "esp-in-udp": lambda data: ("esp" if len(data) > 8 and any(data[:4]) else "", data),
    "etherip": lambda data: ("ethernet", data[2:]),
    "geneve": lambda data: by_ethertype(data[2] << 8 | data[3], data[8 + 4 * (data[0] & 0x3F) :]),
    "gre": _gre,
    "gtp-u": _gtp_u,
    "l2tp": _l2tp,
    "l2tp-session": _l2tp_session,
    "nsh": lambda data: (_NEXT_PROTOCOLS.get(data[3], ""), data[4 * (data[1] & 0x3F) :]),
    "options": lambda data: (IP_PROTOCOLS.get(data[0], ""), data[(data[1] + 1) * 8 :]),
    "tzsp": _tzsp,
    "vxlan": _vxlan,
}
