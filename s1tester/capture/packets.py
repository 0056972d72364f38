"""An SCTP packet as it is kept between the two passes, and its chunks."""

import ipaddress
import struct
from collections.abc import Iterator
from typing import NamedTuple

# A plain tuple, since millions are made, sorted and written to disk:
#   the time by which it is sorted; its frame; its time, or 0; its tap;
#   its head; its chunks; how many of its octets the snapshot length has cut.
# The head is both addresses, both UDP ports if there are any, both ports, and the tag.
Packet = tuple[float, int, float, int, bytes, bytes, int]

DATA, INIT, INIT_ACK, SACK, ABORT, SHUTDOWN, NR_SACK, I_DATA = 0, 1, 2, 3, 6, 7, 16, 64
FIRST, LAST, WHOLE = 2, 1, 3  # the B and E flags
NO_TAG = bytes(4)
CHUNK = struct.Struct("!BBH")
DATA_CHUNK = struct.Struct("!BBHIHHI")  # type, flags, length, TSN, stream, sequence number, PPID
_LARGEST_DATA = 65000


class End(NamedTuple):
    packed: bytes
    port: int

    @property
    def address(self) -> str:
        return str(ipaddress.ip_address(self.packed)) if self.packed else ""


def _address_length(path: bytes) -> int:
    return 16 if len(path) > 32 else 4 if len(path) > 8 else 0


def ends_of(path: bytes) -> tuple[End, End]:
    """A path is a head without its tag."""
    size, (source, destination) = _address_length(path), struct.unpack("!HH", path[-4:])
    return End(path[:size], source), End(path[size : 2 * size], destination)


def way_back(path: bytes) -> bytes:
    size = _address_length(path)
    ports = (path[at + 2 : at + 4] + path[at : at + 2] for at in range(2 * size, len(path), 4))
    return path[size : 2 * size] + path[:size] + b"".join(ports)


def chunks(data: bytes) -> Iterator[tuple[int, int, bytes, bool]]:
    """Each chunk's type, flags and value, and whether the value is whole."""
    at = 0
    while at + 4 <= len(data):
        kind, flags, length = CHUNK.unpack_from(data, at)
        if length < 4:
            return
        yield kind, flags, data[at + 4 : at + length], at + length <= len(data)
        at += length + -length % 4


def is_sctp(data: bytes) -> bool:
    """Whether whole chunks fill it, after the common header."""
    size = sum(4 + len(value) + -len(value) % 4 for *_, value, whole in chunks(data[12:]) if whole)
    return size > 0 and 0 <= size + 12 - len(data) < 4


def as_chunks(pdu: bytes, ppid: int, cut: int) -> bytes:
    """For a PDU that was recorded without SCTP: chunks such as text2pcap makes up."""
    made = []
    for at in range(0, len(pdu), _LARGEST_DATA):
        part, is_last = pdu[at : at + _LARGEST_DATA], at + _LARGEST_DATA >= len(pdu)
        length = DATA_CHUNK.size + len(part) + (is_last and cut > 0)
        flags = FIRST * (at == 0) | LAST * is_last
        made.append(DATA_CHUNK.pack(DATA, flags, length, 0, 0, 0, ppid) + part)
    return b"".join(made)
