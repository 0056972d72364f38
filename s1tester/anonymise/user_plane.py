"""A GTP-U datagram, or its start, with stand-ins for its addresses and without the user's data."""

from s1tester.anonymise.stand_ins import StandIns
from s1tester.gtpu import ip
from s1tester.gtpu.packets import G_PDU, KNOWN_EXTENSIONS

USER_DATA, _UNKNOWN = "user data", "unknown part of GTP-U"
_HEADER, _OPTIONAL, _HAS_EXTENSION, _HAS_OPTIONAL = 8, 4, 0x04, 0x07
_FIXED_ELEMENTS = {14: 1, 16: 4}  # Recovery and TEID Data I, with the size of each
_PEER_ADDRESS, _HEADER_TYPE_LIST, _RECOVERY_TIME = 133, 141, 231
_TCP, _ICMP_V6 = 6, 58
# The part of a transport header that is kept, and where its checksum is.
_TRANSPORTS = {ip.ICMP: (8, 2), _ICMP_V6: (8, 2), ip.UDP: (8, 6), _TCP: (20, 16)}
_FILLING = bytes(range(256))


def rewrite_gtp_u(stand_ins: StandIns, datagram: bytes) -> bytes:
    if len(datagram) <= _HEADER:
        return datagram
    flags = datagram[0]
    new = datagram[: _HEADER + _OPTIONAL * bool(flags & _HAS_OPTIONAL)]
    while flags & _HAS_EXTENSION and new[-1] and (rest := datagram[len(new) :]):
        size = 4 * rest[0]
        if not 0 < size <= len(rest):
            return new + rest[:1] + stand_ins.zeros(_UNKNOWN, rest[1:])
        content = rest[1 : size - 1]
        if new[-1] not in KNOWN_EXTENSIONS:
            content = stand_ins.zeros(_UNKNOWN, content)
        new += rest[:1] + content + rest[size - 1 : size]
    rewrite = _user_packet if datagram[1] == G_PDU else _elements
    return new + rewrite(stand_ins, datagram[len(new) :])


def _elements(stand_ins: StandIns, elements: bytes) -> bytes:
    new = b""
    while rest := elements[len(new) :]:
        kind = rest[0]
        if kind in _FIXED_ELEMENTS:
            new += rest[: 1 + _FIXED_ELEMENTS[kind]]
        elif kind == _HEADER_TYPE_LIST:
            new += rest[: 2 + int.from_bytes(rest[1:2])]
        elif kind & 0x80:
            value = rest[3 : 3 + int.from_bytes(rest[1:3])]
            if kind == _PEER_ADDRESS:
                value = stand_ins.address(value)
            elif kind != _RECOVERY_TIME:
                value = stand_ins.zeros(_UNKNOWN, value)
            new += rest[:3] + value
        else:
            new += rest[:1] + stand_ins.zeros(_UNKNOWN, rest[1:])
    return new


def _user_packet(stand_ins: StandIns, packet: bytes) -> bytes:
    version = packet[0] >> 4 if packet else 0
    if version == 4 and len(packet) >= 20:
        at, size, protocol, start = 12, 4, packet[9], max(20, 4 * (packet[0] & 0x0F))
        is_later_fragment = bool(int.from_bytes(packet[6:8]) & 0x1FFF)
    elif version == 6 and len(packet) >= 40:
        at, size, protocol, start, is_later_fragment = 8, 16, packet[6], 40, False
    else:
        return packet[:1] + stand_ins.zeros(USER_DATA, packet[1:])
    ends = packet[at : at + size], packet[at + size : at + 2 * size]
    addresses = b"".join(map(stand_ins.address, ends))
    options = stand_ins.zeros(USER_DATA, packet[at + 2 * size : start])
    header = bytearray(packet[:at] + addresses + options)
    if version == 4:
        header[10:12] = bytes(2)
        header[10:12] = (-int.from_bytes(header + bytes(len(header) % 2)) % 0xFFFF).to_bytes(2)
    if is_later_fragment or protocol not in _TRANSPORTS:
        return bytes(header) + stand_ins.zeros(USER_DATA, packet[start:])
    if _is_the_testers(packet):  # no checksum of these covers the addresses
        return bytes(header) + packet[start:]
    kept, checksum = _TRANSPORTS[protocol]
    transport = bytearray(packet[start : start + kept])
    # A checksum tells of the data, and some ICMP messages have an address in their header.
    hidden = slice(checksum, kept if checksum == 2 else checksum + 2)
    transport[hidden] = bytes(len(transport[hidden]))
    return bytes(header + transport) + stand_ins.zeros(USER_DATA, packet[start + kept :])


def _is_the_testers(packet: bytes) -> bool:
    numbered = ip.numbered(packet)
    if numbered is None or numbered.rest is None or numbered.number >> 24:
        return False
    if packet[9] == ip.UDP:
        return packet[26:28] == bytes(2) and not any(numbered.rest)
    return _FILLING.startswith(numbered.rest)
