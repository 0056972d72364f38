"""The records of a pcap or pcapng file, or of several that `cat` has joined.

dpkt's readers are not used: they apply the first interface's link type and clock to all, skip
simple packet blocks, and trust any length.
"""

import struct
from collections.abc import Iterator
from typing import NamedTuple

from s1tester.capture.octets import DamageError, Octets

# Time, link type, octets, how many more the snapshot length has cut, and interface.
Record = tuple[float, int, bytes, int, int]

_LONGEST_RECORD = 16 << 20
_MOST_INTERFACES = 65536
# Magic number: ticks a second, and the length of a record's header.
_PCAP_KINDS = {0xA1B2C3D4: (1e6, 16), 0xA1B23C4D: (1e9, 16), 0xA1B2CD34: (1e6, 24)}
_PCAP = {
    struct.pack(f"{order}I", magic): (order, *kind)
    for magic, kind in _PCAP_KINDS.items()
    for order in "<>"
}
_PCAP_HEADER = 24
_SECTION = b"\x0a\x0d\x0d\x0a"
_BYTE_ORDERS = {b"\x4d\x3c\x2b\x1a": "<", b"\x1a\x2b\x3c\x4d": ">"}
_INTERFACE, _OBSOLETE_PACKET, _SIMPLE_PACKET, _PACKET = 1, 2, 3, 6
_NUMBERED_BLOCKS = {9, 0xBAD, 0x40000BAD}  # no packets, but Wireshark gives them frame numbers
_COMMENT, _RESOLUTION, _TIME_OFFSET = 1, 9, 14
_BEGINNINGS = {*_PCAP, _SECTION}
_OTHER_FORMATS = {
    b"PK\3\4": "it is a zip archive; unpack it",
    b"7z\xbc\xaf": "it is a 7z archive; unpack it",
    b"snoo": "it is a snoop file; convert it with editcap",
    b"GMBU": "it is a Network Monitor file; convert it with editcap",
    b"XCP\0": "it is a Sniffer file; convert it with editcap",
}


class Batch(NamedTuple):
    section: int  # counts the pcap files and pcapng sections in one file
    records: list[Record]


class _Interface(NamedTuple):
    link_type: int
    ticks: int  # a second
    offset: int


class CaptureFile:
    """Raises DamageError if it does not begin like a capture."""

    def __init__(self, octets: Octets) -> None:
        self.comment = ""  # of the first section
        self._octets = octets
        self._buffer, self._at = b"", 0
        if not self._has(4) or self._buffer[:4] not in _BEGINNINGS:
            raise DamageError(self._instead())
        self._section = self._begin()

    def batches(self) -> Iterator[Batch]:
        """Raises DamageError after the last record that can be read."""
        number = 0
        while True:
            yield from (Batch(number, records) for records in self._section if records)
            if not self._has(1):
                return
            number, self._section = number + 1, self._begin()

    def _instead(self) -> str:
        start = self._buffer[:64]
        if start[:4] in _OTHER_FORMATS:
            return _OTHER_FORMATS[start[:4]]
        if start and not start.strip(b"0123456789abcdefABCDEFx:, \t\r\n"):
            return "it looks like hex, which is for s1tester decode or text2pcap"
        return "it begins like neither" if start else "it is empty"

    def _has(self, size: int) -> bool:
        """Reads on until the buffer holds so many octets."""
        if (lacking := self._at + size - len(self._buffer)) > 0:
            parts = [self._buffer[self._at :]]
            while lacking > 0 and (more := self._octets.read()):
                parts.append(more)
                lacking -= len(more)
            self._buffer, self._at = b"".join(parts), 0
        return lacking <= 0

    def _peek(self, size: int) -> bytes:
        if size > _LONGEST_RECORD:
            raise DamageError("the file is damaged, with a record of impossible length")
        if not self._has(size):
            raise DamageError("the file is truncated")
        return self._buffer[self._at : self._at + size]

    def _begin(self) -> Iterator[list[Record]]:
        if (magic := self._peek(4)) in _PCAP:
            order, ticks, header_length = _PCAP[magic]
            (link_type,) = struct.unpack_from(f"{order}I", self._peek(_PCAP_HEADER), 20)
            self._at += _PCAP_HEADER
            return self._pcap(order, ticks, header_length, link_type & 0xFFFF)
        if (order := _BYTE_ORDERS.get(self._peek(12)[8:], "")) == "":
            raise DamageError("the file is damaged, with a section of no byte order")
        comment = _options(self._block(order)[24:-4], order).get(_COMMENT, b"")
        self.comment = self.comment or comment.decode(errors="replace")
        return self._pcapng(order)

    def _begins_anew(self) -> bool:
        if (start := self._peek(12))[:4] == _SECTION:
            return start[8:] in _BYTE_ORDERS
        return start[:4] in _PCAP and start[4:8] in (b"\2\0\4\0", b"\0\2\0\4")

    def _pcap(
        self, order: str, ticks: float, header_length: int, link_type: int
    ) -> Iterator[list[Record]]:
        unpack = struct.Struct(f"{order}4I").unpack_from
        magics = {struct.unpack(f"{order}I", each)[0] for each in _BEGINNINGS}
        while self._has(1) and not self._begins_anew():
            if not any(header := self._peek(header_length)):  # as after a crash
                raise DamageError("the file is damaged, with zeros in place of a record")
            self._peek(header_length + unpack(header)[2])
            buffer, at, records = self._buffer, self._at, list[Record]()
            size = len(buffer)
            while (start := at + header_length) <= size:
                seconds, fraction, kept, length = unpack(buffer, at)
                if (end := start + kept) > size or ((seconds in magics or not length) and records):
                    break
                time = seconds + fraction / ticks
                records.append((time, link_type, buffer[start:end], length - kept, 0))
                at = end
            self._at = at
            yield records

    def _block(self, order: str) -> bytes:
        (length,) = struct.unpack_from(f"{order}I", self._peek(8), 4)
        block = self._peek(length)
        if length < 12 or block[-4:] != block[4:8]:
            raise DamageError("the file is damaged, with a block whose two lengths differ")
        self._at += length
        return block

    def _pcapng(self, order: str) -> Iterator[list[Record]]:
        interfaces: list[_Interface] = []
        while self._has(1) and not self._begins_anew():
            try:
                record = _record(self._block(order), order, interfaces)
            except (struct.error, IndexError):
                raise DamageError("the file is damaged, with a malformed block") from None
            yield [*([record] if record else []), *self._buffered_packets(order, interfaces)]

    def _buffered_packets(self, order: str, interfaces: list[_Interface]) -> list[Record]:
        """The quick way through sound packet blocks. Any other block is left to `_record`."""
        unpack = struct.Struct(f"{order}7I").unpack_from
        buffer, at, records = self._buffer, self._at, list[Record]()
        size, known = len(buffer), len(interfaces)
        while (start := at + 28) <= size:
            kind, block_length, number, high, low, kept, length = unpack(buffer, at)
            end = at + block_length
            if kind != _PACKET or number >= known or not start + kept + 4 <= end <= size:
                break
            if buffer[end - 4 : end] != buffer[at + 4 : at + 8]:
                break
            link_type, ticks, offset = interfaces[number]
            time = offset + (high << 32 | low) / ticks
            records.append((time, link_type, buffer[start : start + kept], length - kept, number))
            at = end
        self._at = at
        return records


def _record(block: bytes, order: str, interfaces: list[_Interface]) -> Record | None:
    (kind,) = struct.unpack_from(f"{order}I", block)
    if kind in (_PACKET, _OBSOLETE_PACKET):
        layout = f"{order}5I" if kind == _PACKET else f"{order}H2x4I"
        number, high, low, kept, length = struct.unpack_from(layout, block, 8)
        link_type, ticks, offset = interfaces[number]
        data = block[28:-4][:kept]
        return offset + (high << 32 | low) / ticks, link_type, data, length - len(data), number
    if kind == _SIMPLE_PACKET:
        (length,) = struct.unpack_from(f"{order}I", block, 8)
        data = block[12:-4][:length]
        return 0.0, interfaces[0].link_type, data, length - len(data), 0
    if kind == _INTERFACE and len(interfaces) < _MOST_INTERFACES:
        options = _options(block[16:-4], order)
        power = options.get(_RESOLUTION, b"\x06")[0]
        (offset,) = struct.unpack(f"{order}q", options.get(_TIME_OFFSET, bytes(8)))
        (link_type,) = struct.unpack_from(f"{order}H", block, 8)
        interfaces.append(
            _Interface(link_type, (2 if power & 0x80 else 10) ** (power & 0x7F), offset)
        )
    return (0.0, -1, b"", 0, 0) if kind in _NUMBERED_BLOCKS else None


def _options(data: bytes, order: str) -> dict[int, bytes]:
    options: dict[int, bytes] = {}
    at = 0
    while at + 4 <= len(data):
        code, length = struct.unpack_from(f"{order}HH", data, at)
        options.setdefault(code, data[at + 4 : at + 4 + length])
        at += 4 + length + -length % 4
    return options
