"""The GTP-U header (TS 29.281 5). Every user packet passes here, so it uses plain structs.

The tests hold it against pycrate, which is over a hundred times slower.
"""

import struct
from collections.abc import Sequence
from typing import NamedTuple

PORT = 2152

ECHO_REQUEST, ECHO_RESPONSE, ERROR_INDICATION, SUPPORTED_HEADERS = 1, 2, 26, 31
END_MARKER, G_PDU = 254, 255
MESSAGE_TYPES = {
    "EchoRequest": ECHO_REQUEST,
    "EchoResponse": ECHO_RESPONSE,
    "ErrorIndication": ERROR_INDICATION,
    "SupportedExtensionHeadersNotification": SUPPORTED_HEADERS,
    "EndMarker": END_MARKER,
    "G-PDU": G_PDU,
}

LONG_PDCP_NUMBER, SERVICE_CLASS, UDP_PORT = 0x03, 0x20, 0x40
EARLIER_LONG_PDCP_NUMBER, PDCP_NUMBER = 0x82, 0xC0
KNOWN_EXTENSIONS = (
    *(LONG_PDCP_NUMBER, SERVICE_CLASS, UDP_PORT),
    *(EARLIER_LONG_PDCP_NUMBER, PDCP_NUMBER),
)

_HEADER = struct.Struct("!BBHI")
_OPTIONAL = struct.Struct("!HBB")  # sequence number, N-PDU number, next extension header
_VERSION_AND_TYPE, _GTP_V1 = 0xF0, 0x30
_HAS_EXTENSION, _HAS_SEQUENCE, _HAS_OPTIONAL = 0x04, 0x02, 0x07


class MalformedError(ValueError):
    """Its text has no values in it, so that one cause gives one finding."""


class Extension(NamedTuple):
    type: int
    content: bytes  # two octets short of a multiple of four


class Packet(NamedTuple):
    type: int
    teid: int
    payload: bytes = b""
    sequence: int | None = None
    extensions: Sequence[Extension] = ()

    @property
    def pdcp_number(self) -> int | None:
        for kind, content in self.extensions:
            if kind == PDCP_NUMBER:
                return int.from_bytes(content[:2]) & 0x7FFF
            if kind in (LONG_PDCP_NUMBER, EARLIER_LONG_PDCP_NUMBER):
                return int.from_bytes(content[:3]) & 0x3FFFF
        return None

    def encode(self) -> bytes:
        if self.sequence is None and not self.extensions:
            return _HEADER.pack(_GTP_V1, self.type, len(self.payload), self.teid) + self.payload
        flags = _GTP_V1 | _HAS_EXTENSION * bool(self.extensions)
        flags |= _HAS_SEQUENCE * (self.sequence is not None)
        kinds = [each.type for each in self.extensions] + [0]
        body = _OPTIONAL.pack(self.sequence or 0, 0, kinds[0])
        for (_, content), following in zip(self.extensions, kinds[1:], strict=True):
            body += bytes([(len(content) + 2) // 4]) + content + bytes([following])
        body += self.payload
        return _HEADER.pack(flags, self.type, len(body), self.teid) + body


def g_pdu(teid: int, payload: bytes, extensions: Sequence[Extension] = ()) -> bytes:
    return Packet(G_PDU, teid, payload, None, extensions).encode()


def end_marker(teid: int) -> bytes:
    return Packet(END_MARKER, teid).encode()


def pdcp_extension(number: int) -> Extension:
    if number < 1 << 15:
        return Extension(PDCP_NUMBER, number.to_bytes(2))
    return Extension(LONG_PDCP_NUMBER, (number & 0x3FFFF).to_bytes(3) + bytes(3))


def signalling_in(datagram: bytes) -> Packet | None:
    """The message, other than a G-PDU, in a datagram that is malformed only by its Length field."""
    rest = len(datagram) - _HEADER.size
    if rest < 0 or datagram[1] == G_PDU or datagram[1] not in MESSAGE_TYPES.values():
        return None
    try:
        return parse(datagram[:2] + rest.to_bytes(2) + datagram[4:])
    except MalformedError:
        return None


def parse(datagram: bytes) -> Packet:
    """Raises MalformedError."""
    if len(datagram) < _HEADER.size:
        raise MalformedError("it is shorter than a header")
    flags, kind, length, teid = _HEADER.unpack_from(datagram)
    if flags & _VERSION_AND_TYPE != _GTP_V1:
        raise MalformedError("it is not GTP version 1")
    if length != len(datagram) - _HEADER.size:
        raise MalformedError("its Length field is not the length of what follows the header")
    if not flags & _HAS_OPTIONAL:
        return Packet(kind, teid, datagram[_HEADER.size :])
    if length < _OPTIONAL.size:
        raise MalformedError("it lacks the optional fields that its flags announce")
    sequence, _, following = _OPTIONAL.unpack_from(datagram, _HEADER.size)
    at, extensions = _HEADER.size + _OPTIONAL.size, []
    while following and flags & _HAS_EXTENSION:
        end = at + 4 * int.from_bytes(datagram[at : at + 1])
        if not at < end <= len(datagram):
            raise MalformedError("an extension header is empty, or runs past the end")
        extensions.append(Extension(following, datagram[at + 1 : end - 1]))
        at, following = end, datagram[end - 1]
    numbered = sequence if flags & _HAS_SEQUENCE else None
    return Packet(kind, teid, datagram[at:], numbered, extensions)
