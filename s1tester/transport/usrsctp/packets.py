"""The little that we read of an SCTP packet ourselves (RFC 9260, 3). Any bytes are safe."""

import ipaddress
import struct
from collections.abc import Iterable, Iterator
from typing import NamedTuple

DATA, INIT, INIT_ACK, HEARTBEAT, HEARTBEAT_ACK, ABORT = 0, 1, 2, 4, 5, 6
SHUTDOWN, SHUTDOWN_ACK, COOKIE_ECHO, COOKIE_ACK, SHUTDOWN_COMPLETE = 7, 8, 10, 11, 14

SHORTEST_PACKET = 16
_COMMON_HEADER = struct.Struct("!HHI4x")
_INIT_FIXED_BYTES = 20
_HEARTBEAT_INFO = 1
# The type and length of the IPv4 Address and IPv6 Address parameters.
_ADDRESS_PARAMETERS = (struct.pack("!HH", 5, 8), struct.pack("!HH", 6, 20))


class Header(NamedTuple):
    source_port: int
    destination_port: int
    tag: int
    first_chunk: int  # its type


def header_of(packet: bytes) -> Header:
    """The packet must have at least SHORTEST_PACKET bytes."""
    source_port, destination_port, tag = _COMMON_HEADER.unpack_from(packet)
    return Header(source_port, destination_port, tag, packet[_COMMON_HEADER.size])


def chunks_of(packet: bytes) -> Iterator[bytes]:
    return _fields(packet, _COMMON_HEADER.size)


def initiate_tag(init: bytes) -> int:
    """Of an INIT or INIT ACK chunk."""
    return int.from_bytes(init[4:8])


def listed_addresses(init: bytes) -> Iterator[ipaddress.IPv4Address | ipaddress.IPv6Address]:
    """Of an INIT or INIT ACK chunk."""
    for parameter in _fields(init, _INIT_FIXED_BYTES):
        if parameter[:4] in _ADDRESS_PARAMETERS:
            yield ipaddress.ip_address(parameter[4:])


def heartbeat(info: bytes) -> bytes:
    return struct.pack("!BxHHH", HEARTBEAT, 8 + len(info), _HEARTBEAT_INFO, 4 + len(info)) + info


def heartbeat_info(chunk: bytes) -> bytes:
    return chunk[8:]


def packet_of(source_port: int, destination_port: int, tag: int, chunks: Iterable[bytes]) -> bytes:
    """Its checksum is left at zero."""
    padded = (chunk + bytes(-len(chunk) % 4) for chunk in chunks)
    return _COMMON_HEADER.pack(source_port, destination_port, tag) + b"".join(padded)


def _fields(data: bytes, start: int) -> Iterator[bytes]:
    """Chunks or parameters, each with its type and length, up to the first that is malformed."""
    while 4 <= (length := int.from_bytes(data[start + 2 : start + 4])) <= len(data) - start:
        yield data[start : start + length]
        start += length + -length % 4
