"""Puts an IP packet into link layers and tunnels, with no help from the code under test."""

import itertools
import struct

from tests.audit import wire as w

NEAR, FAR = ("192.0.2.1", 0), ("192.0.2.2", 0)
NEAR6, FAR6 = ("2001:db8::1", 0), ("2001:db8::2", 0)
MACS = bytes.fromhex("020000000001 020000000002")
_numbers = itertools.count(1)


def is_v4(packet):
    return packet[0] >> 4 == 4


def typed(packet):
    return (b"\x08\x00" if is_v4(packet) else b"\x86\xdd") + packet


def protocol_of(packet):
    return 4 if is_v4(packet) else 41


def ethernet(packet, tags=b""):
    return (MACS + tags + typed(packet)).ljust(60, b"\0")


def ppp(packet):
    return (b"\x00\x21" if is_v4(packet) else b"\x00\x57") + packet


def pppoe(packet):
    return struct.pack("!BBHH", 0x11, 0, 1, len(packet) + 2) + ppp(packet)


def labels(payload, count=2):
    return b"\x00\x01\x00\x40" * (count - 1) + b"\x00\x02\x01\x40" + payload


def nflog(packet, order="<"):
    attributes = (10, b"s1\0"), (9, packet)
    each = (w.pad(struct.pack(f"{order}HH", 4 + len(v), kind) + v) for kind, v in attributes)
    return bytes([2 if is_v4(packet) else 10, 0, 0, 0]) + b"".join(each)


def exported(tags, payload):
    each = (struct.pack("!HH", tag, len(w.pad(value))) + w.pad(value) for tag, value in tags)
    return b"".join(each) + bytes(4) + payload


def erf(packet):
    frame = ethernet(packet)
    return bytes(8) + struct.pack("!BBHHH2x", 2, 4, 18 + len(frame), 0, len(frame)) + frame


def family(packet):
    return 2 if is_v4(packet) else 24


LINKS = {
    "ethernet": (1, ethernet),
    "ethernet with its checksum": (1, lambda p: ethernet(p) + b"\xde\xad\xbe\xef"),
    "vlan": (1, lambda p: ethernet(p, b"\x81\0\0\1")),
    "qinq": (1, lambda p: ethernet(p, b"\x88\xa8\0\1\x91\0\0\3\x81\0\0\2")),
    "vn-tag": (1, lambda p: ethernet(p, b"\x89\x26\0\1\0\1")),
    "e-tag": (1, lambda p: ethernet(p, b"\x89\x3f" + bytes(6))),
    "mac in mac": (1, lambda p: MACS + b"\x88\xe7\0\0\0\1" + ethernet(p)),
    "macsec in the clear": (
        1,
        lambda p: MACS + b"\x88\xe5\x20\0\0\0\0\1" + bytes(8) + typed(p) + bytes(16),
    ),
    "snap": (1, lambda p: MACS + struct.pack("!H", len(p) + 8) + b"\xaa\xaa\3\0\0\0" + typed(p)),
    "mpls": (1, lambda p: MACS + b"\x88\x47" + labels(p, 3)),
    "pseudowire": (1, lambda p: MACS + b"\x88\x47" + labels(bytes(4) + ethernet(p))),
    "pseudowire without control word": (1, lambda p: MACS + b"\x88\x47" + labels(ethernet(p))),
    "pseudowire to an address like ip": (
        1,
        lambda p: MACS + b"\x88\x47" + labels(b"\x46" + ethernet(p)[1:]),
    ),
    "pppoe": (1, lambda p: MACS + b"\x81\0\0\7\x88\x64" + pppoe(p)),
    "sll": (113, lambda p: b"\0\0\0\1\0\6" + bytes(8) + typed(p)),
    "sll with vlan": (113, lambda p: b"\0\0\0\1\0\6" + bytes(8) + b"\x81\0\0\1" + typed(p)),
    "sll2": (276, lambda p: typed(p)[:2] + bytes(6) + b"\0\1\0\6" + bytes(8) + p),
    "null": (0, lambda p: struct.pack("<I", family(p)) + p),
    "loop": (108, lambda p: struct.pack(">I", family(p)) + p),
    "raw": (101, bytes),
    "ppp": (9, lambda p: b"\xff\x03" + ppp(p)),
    "ppp compressed": (9, lambda p: ppp(p)[1:]),
    "ppp with direction": (204, lambda p: b"\1" + ppp(p)),
    "cisco hdlc": (104, lambda p: b"\x0f\0" + typed(p)),
    "llc": (100, lambda p: b"\xaa\xaa\3\0\0\0" + typed(p)),
    "nflog": (239, nflog),
    "nflog big-endian": (239, lambda p: nflog(p, ">")),
    "enc": (109, lambda p: struct.pack("<3I", family(p), 1, 0) + p),
    "erf": (197, erf),
    "ppi": (192, lambda p: struct.pack("<HHI", 0, 8, 1) + ethernet(p)),
    "juniper": (178, lambda p: b"MGC\x80\0\0" + ethernet(p)),
    "exported ip": (252, lambda p: exported([(12, b"ip" if is_v4(p) else b"ipv6")], p)),
}


def outer(protocol, payload, ends=(NEAR, FAR)):
    return w.ip(*ends, payload, protocol)


def udp(port, payload, ends=(NEAR, FAR), source=49152):
    return outer(17, struct.pack("!4H", source, port, 8 + len(payload), 0) + payload, ends)


def gre(protocol, payload, flags=0):
    return outer(47, struct.pack("!HH", flags, protocol) + bytes(4 * flags.bit_count()) + payload)


def gtp(packet, flags=0x30, more=b"", teid=1, kind=255):
    return struct.pack("!BBHI", flags, kind, len(more + packet), teid) + more + packet


def esp(protocol, payload, icv=12, iv=0):
    padding = bytes(range(1, 1 + -(len(payload) + 2) % 4))
    trailer = padding + bytes([len(padding), protocol])
    check = bytes((131 + 7 * n + len(payload)) % 256 for n in range(icv))
    return struct.pack("!II", 0x1001, next(_numbers)) + bytes(iv) + payload + trailer + check


def in_transport_mode(packet, wrap):
    """`wrap` makes (protocol, octets) of the same."""
    at = 20 if is_v4(packet) else 48
    if is_fragment(packet):
        return packet
    if is_v4(packet):
        protocol, payload = wrap(packet[9], packet[at:])
        head = packet[:2] + struct.pack("!H", at + len(payload)) + packet[4:9] + bytes([protocol])
        return head + packet[10:at] + payload
    protocol, payload = wrap(packet[40], packet[at:])
    head = packet[:4] + struct.pack("!H", 8 + len(payload)) + packet[6:40] + bytes([protocol])
    return head + packet[41:at] + payload


def is_fragment(packet):
    return bool(packet[6] & 0x3F or packet[7]) if is_v4(packet) else packet[40] == 44


def ah(protocol, payload):
    return 51, struct.pack("!BBHII", protocol, 4, 0, 0x1001, 1) + bytes(12) + payload


def transport_esp(icv):
    return lambda p: in_transport_mode(p, lambda protocol, data: (50, esp(protocol, data, icv)))


_EXTENSIONS = b"\0\1\0\x40" + b"\1\x08\x68\xc0" + b"\1\0\5\0"  # UDP Port, PDCP PDU Number
TUNNELS = {
    "ip in ip": lambda p: outer(protocol_of(p), p),
    "ip in ipv6": lambda p: outer(protocol_of(p), p, (NEAR6, FAR6)),
    "gre": lambda p: gre(int.from_bytes(typed(p)[:2]), p),
    "gre with all options": lambda p: gre(int.from_bytes(typed(p)[:2]), p, 0xB000),
    "gretap": lambda p: gre(0x6558, ethernet(p), 0x2000),
    "mpls in gre": lambda p: gre(0x8847, labels(p)),
    "gre in udp": lambda p: udp(4754, bytes(2) + typed(p)),
    "mpls in udp": lambda p: udp(6635, labels(p)),
    "erspan 1": lambda p: gre(0x88BE, ethernet(p)),
    "erspan 2": lambda p: gre(0x88BE, b"\x10\1" + bytes(6) + ethernet(p), 0x1000),
    "erspan 3": lambda p: gre(0x22EB, b"\x20\1" + bytes(10) + ethernet(p), 0x1000),
    "erspan 3 with subheader": lambda p: gre(
        0x22EB, b"\x20\1" + bytes(9) + b"\1\x0c" + bytes(7) + ethernet(p), 0x1000
    ),
    "tzsp": lambda p: udp(37008, b"\1\0\0\1\0\x29\2\0\x40\1" + ethernet(p)),
    "vxlan": lambda p: udp(4789, b"\x08\0\0\0\0\0\1\0" + ethernet(p)),
    "vxlan of linux over ipv6": lambda p: udp(
        8472, b"\x08\0\0\0\0\0\1\0" + ethernet(p), (NEAR6, FAR6)
    ),
    "vxlan on any port": lambda p: udp(14789, b"\x08\0\0\0\0\0\1\0" + ethernet(p)),
    "vxlan-gpe": lambda p: udp(4790, b"\x0c\0\0" + bytes([2 - is_v4(p)]) + b"\0\0\1\0" + p),
    "geneve": lambda p: udp(6081, b"\2\0\x65\x58\0\0\1\0\1\2\x80\1" + bytes(4) + ethernet(p)),
    "gtp-u": lambda p: udp(2152, gtp(p)),
    "gtp-u with sequence number": lambda p: udp(2152, gtp(p, 0x32, b"\0\1\0\xff")),
    "gtp-u with extension headers": lambda p: udp(2152, gtp(p, 0x34, _EXTENSIONS)),
    "gtp-u on any port": lambda p: udp(12152, gtp(p)),
    "l2tp": lambda p: udp(1701, struct.pack("!4H", 0x4002, len(p) + 12, 1, 1) + b"\xff\3" + ppp(p)),
    "l2tpv3": lambda p: outer(115, b"\0\0\0\1" + ethernet(p)),
    "l2tpv3 in udp with cookie": lambda p: udp(
        1701, b"\0\3\0\0\0\0\0\1" + b"cookie!!" + ethernet(p)
    ),
    "etherip": lambda p: outer(97, b"\x30\0" + ethernet(p)),
    "ah tunnel": lambda p: outer(*ah(protocol_of(p), p)),
    "ah transport": lambda p: in_transport_mode(p, ah),
    "esp tunnel": lambda p: outer(50, esp(protocol_of(p), p)),
    "esp tunnel with gmac": lambda p: outer(50, esp(protocol_of(p), p, 16, 8)),
    "esp in udp": lambda p: udp(4500, esp(protocol_of(p), p, 16)),
    **{f"esp transport, icv {icv}": transport_esp(icv) for icv in (0, 12, 16, 20, 32)},
}


def fragments(packet, size):
    """`size` is a multiple of 8."""
    at = 20 if is_v4(packet) else 48
    if is_fragment(packet) or len(packet) - at <= size:
        return [packet]
    addresses = (packet[12:16], packet[16:20]) if is_v4(packet) else (packet[8:24], packet[24:40])
    ends, payload = [(each, 0) for each in addresses], packet[at:]
    protocol, number, made = packet[9 if is_v4(packet) else 40], next(_numbers) % 2**16, []
    for start in range(0, len(payload), size):
        place = start, start + size < len(payload)
        part = w.ip(*ends, payload[start : start + size], protocol, place)
        id_at = 4 if is_v4(packet) else 54
        made.append(part[:id_at] + struct.pack("!H", number) + part[id_at + 2 :])
    return made
