"""The frames of a pcap or pcapng file, plain or gzipped.

dpkt gives the headers. Its readers are not used: they apply the first interface's link type and
clock to all, skip simple packet blocks, and trust any length.
"""

import gzip
import hashlib
import io
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import dpkt
from dpkt import pcap, pcapng

from s1tester.errors import InputError

_LONGEST_RECORD = 16 << 20
_MOST_INTERFACES = 65536
_LATEST_TIME = 2.0**33
_SECTION = b"\x0a\x0d\x0d\x0a"
_BYTE_ORDERS = {b"\x4d\x3c\x2b\x1a": "<", b"\x1a\x2b\x3c\x4d": ">"}
_NUMBERED_BLOCKS = {9, 0xBAD, 0x40000BAD}  # no packets, but Wireshark gives them frame numbers
_PACKET_BLOCKS = {
    (pcapng.PCAPNG_BT_EPB, "<"): pcapng.EnhancedPacketBlockLE,
    (pcapng.PCAPNG_BT_EPB, ">"): pcapng.EnhancedPacketBlock,
    (pcapng.PCAPNG_BT_PB, "<"): pcapng.PacketBlockLE,
    (pcapng.PCAPNG_BT_PB, ">"): pcapng.PacketBlock,
}
_PACKET_OFFSET = 28


class Frame(NamedTuple):
    number: int
    time: float  # 0 if the file gives none
    link_type: int
    data: bytes


class _Interface(NamedTuple):
    link_type: int
    ticks: int  # a second
    offset: int


class _DamageError(Exception):
    """Nothing can be read past this point."""


def header(kind: Any, data: bytes) -> Any:
    """One of dpkt's headers alone, with the rest as `data`. Raises dpkt.UnpackError if short."""
    if len(data) < kind.__hdr_len__:
        raise dpkt.NeedData
    parsed = kind.__new__(kind)
    dpkt.Packet.unpack(parsed, data)
    return parsed


class Capture:
    """Read once, front to back, so that a pipe will do."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.frames = 0
        self.comment = ""  # of the first section
        self.damage = ""
        self._digest = hashlib.sha256()
        try:
            self._raw = path.open("rb")
        except OSError as error:
            raise InputError(f"{path}: cannot be read: {error.strerror}") from None
        try:
            self._records = self._open()
        except (_DamageError, OSError) as error:
            self.close()
            raise InputError(f"{path}: is not a pcap or pcapng capture: {error}") from None

    @property
    def digest(self) -> str:
        """SHA-256 of what was read, uncompressed."""
        return self._digest.hexdigest()

    def close(self) -> None:
        self._raw.close()

    def __iter__(self) -> Iterator[Frame]:
        try:
            for time, link_type, data in self._records:
                self.frames += 1
                yield Frame(self.frames, time if 0 < time < _LATEST_TIME else 0.0, link_type, data)
        except _DamageError as error:
            self.damage = f"The capture was read up to frame {self.frames:,} only: {error}."

    def _open(self) -> Iterator[tuple[float, int, bytes]]:
        zipped = self._raw.peek(2)[:2] == b"\x1f\x8b"
        self._file: io.BufferedIOBase = gzip.GzipFile(fileobj=self._raw) if zipped else self._raw
        magic = self._read(4, may_end=True)
        if magic == _SECTION:
            return self._blocks(self._section())
        if len(magic) == 4 and int.from_bytes(magic) in pcap.MAGIC_TO_PKT_HDR:
            return self._packets(magic + self._read(20))
        raise _DamageError("it begins like neither" if magic else "it is empty")

    def _read(self, size: int, may_end: bool = False) -> bytes:
        if not 0 <= size <= _LONGEST_RECORD:
            raise _DamageError("the file is damaged, with a record of impossible length")
        try:
            data = self._file.read(size)
        except EOFError:
            raise _DamageError("the file is truncated") from None
        except (OSError, zlib.error) as error:
            raise _DamageError(f"the file cannot be read ({error})") from None
        self._digest.update(data)
        if len(data) < size and (data or not may_end):
            raise _DamageError("the file is truncated")
        return data

    def _packets(self, start: bytes) -> Iterator[tuple[float, int, bytes]]:
        magic = int.from_bytes(start[:4])
        kind = pcap.MAGIC_TO_PKT_HDR[magic]
        file = header(pcap.FileHdr if start[0] == 0xA1 else pcap.LEFileHdr, start)
        ticks = 1e9 if magic in (pcap.TCPDUMP_MAGIC_NANO, pcap.PMUDPCT_MAGIC_NANO) else 1e6
        while data := self._read(kind.__hdr_len__, may_end=True):
            record = header(kind, data)
            time = record.tv_sec + record.tv_usec / ticks
            yield time, file.linktype & 0xFFFF, self._read(record.caplen)

    def _section(self) -> str:
        """Reads a section header past its type, and gives its byte order."""
        start = self._read(8)
        if (order := _BYTE_ORDERS.get(start[4:])) is None:
            raise _DamageError("the file is damaged, with a section of no byte order")
        block = self._rest(_SECTION + start, order)
        comment = _options(block[24:-4], order).get(pcapng.PCAPNG_OPT_COMMENT, b"")
        self.comment = self.comment or comment.decode(errors="replace")
        return order

    def _rest(self, start: bytes, order: str) -> bytes:
        (length,) = struct.unpack_from(f"{order}I", start, 4)
        block = start + self._read(length - len(start))
        if length < 12 or block[-4:] != block[4:8]:
            raise _DamageError("the file is damaged, with a block whose two lengths differ")
        return block

    def _blocks(self, order: str) -> Iterator[tuple[float, int, bytes]]:
        interfaces: list[_Interface] = []
        while start := self._read(4, may_end=True):
            if start == _SECTION:
                order, interfaces = self._section(), []
                continue
            (kind,) = struct.unpack(f"{order}I", start)
            block = self._rest(start + self._read(4), order)
            try:
                if kind == pcapng.PCAPNG_BT_IDB and len(interfaces) < _MOST_INTERFACES:
                    interfaces.append(_interface(block, order))
                elif record := _packet(kind, block, order, interfaces):
                    yield record
            except (dpkt.UnpackError, struct.error, IndexError):
                raise _DamageError("the file is damaged, with a malformed block") from None


def _packet(
    kind: int, block: bytes, order: str, interfaces: list[_Interface]
) -> tuple[float, int, bytes] | None:
    if layout := _PACKET_BLOCKS.get((kind, order)):
        packet = header(layout, block)
        link_type, ticks, offset = interfaces[packet.iface_id]
        time = offset + (packet.ts_high << 32 | packet.ts_low) / ticks
        return time, link_type, block[_PACKET_OFFSET:-4][: packet.caplen]
    if kind == pcapng.PCAPNG_BT_SPB:
        (length,) = struct.unpack_from(f"{order}I", block, 8)
        return 0.0, interfaces[0].link_type, block[12:-4][:length]
    return (0.0, -1, b"") if kind in _NUMBERED_BLOCKS else None


def _interface(block: bytes, order: str) -> _Interface:
    little = order == "<"
    kind = pcapng.InterfaceDescriptionBlockLE if little else pcapng.InterfaceDescriptionBlock
    options = _options(block[16:-4], order)
    power = options.get(pcapng.PCAPNG_OPT_IF_TSRESOL, b"\x06")[0]
    (offset,) = struct.unpack(f"{order}q", options.get(pcapng.PCAPNG_OPT_IF_TSOFFSET, bytes(8)))
    ticks = (2 if power & 0x80 else 10) ** (power & 0x7F)
    return _Interface(header(kind, block).linktype, ticks, offset)


def _options(data: bytes, order: str) -> dict[int, bytes]:
    options: dict[int, bytes] = {}
    at = 0
    while at + 4 <= len(data):
        code, length = struct.unpack_from(f"{order}HH", data, at)
        options.setdefault(code, data[at + 4 : at + 4 + length])
        at += 4 + length + -length % 4
    return options
