"""A whole capture with stand-ins: its S1, X2 and GTP-U packets, and nothing else.

SCTP stays as it was, with its retransmissions, gaps and fragments, since an audit judges by them.
What lay around it, such as Ethernet, VLANs and tunnels, gives way to a plain IP header.
"""

import pickle
import struct
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from s1tester.anonymise.results import Anonymiser
from s1tester.anonymise.user_plane import rewrite_gtp_u
from s1tester.capture.datagrams import datagram_in
from s1tester.capture.files import Capture, Frames
from s1tester.capture.network import Network
from s1tester.capture.packets import (
    ABORT,
    CHUNK,
    DATA,
    FIRST,
    I_DATA,
    INIT,
    INIT_ACK,
    LAST,
    NR_SACK,
    SACK,
    SHUTDOWN,
    WHOLE,
    Packet,
    chunks,
    ends_of,
    way_back,
)
from s1tester.codec.protocol import PORTS, PPIDS
from s1tester.report.packets import SCTP, UDP, ip_packet, sctp_packet
from s1tester.report.trace import RAW_IP, interface_block, packet_block

_BARE_SCTP = 248  # the link type, for a packet that was recorded without addresses
_DATA_HEADERS = {DATA: 12, I_DATA: 16}
_ERROR, _HEARTBEATS = 9, (4, 5)
_ONLY_NUMBERS = {SACK, NR_SACK, SHUTDOWN, 12, 13, 192}  # then ECNE, CWR and FORWARD TSN
_INIT_FIELDS = 16
_ADDRESS_PARAMETERS, _HARMLESS_PARAMETERS = (5, 6), (9, 12, 0x8008)
_Fragment = tuple[bytes, bytes, bytes]  # the ports and the tag, the chunk's header, its data


class KeptCapture(Capture):
    """It keeps its packets while it is read, since a pipe can be read only once."""

    def __init__(self, scratch: IO[bytes], path: Path, *more: Path) -> None:
        super().__init__(path, *more)
        self.kept = scratch

    def batches(self) -> Iterator[Frames]:
        network = Network()
        for frames in super().batches():
            pickle.dump(network.packets(frames), self.kept)
            yield frames

    def packets(self) -> Iterator[Packet]:
        end = self.kept.seek(0, 2)
        self.kept.seek(0)
        while self.kept.tell() < end:
            yield from pickle.load(self.kept)


class CaptureRewriter:
    def __init__(self, anonymiser: Anonymiser, capture: KeptCapture) -> None:
        self._anonymiser, self._stand_ins, self._capture = anonymiser, anonymiser.stand_ins, capture
        self._protocols: dict[bytes, str] = {}  # by path
        self._fragments: dict[_Fragment, bytes] = {}
        self.left_out: Counter[str] = Counter()

    def blocks(self) -> Iterator[bytes]:
        """Of a pcapng file, after its section header. Each packet names its original frame."""
        self._survey()
        interfaces: dict[tuple[int, int], int] = {}
        for packet in self._capture.packets():
            _, frame, time, tap, head, _, cut = packet
            if head and head[:-4] not in self._protocols:
                self.left_out["SCTP packet of another protocol"] += 1
                continue
            self._stand_ins.left_out = set()
            link_type, data = self._sctp(packet) if head else (RAW_IP, self._gtp_u(packet))
            self.left_out.update(self._stand_ins.left_out)
            if (tap, link_type) not in interfaces:
                interfaces[tap, link_type] = len(interfaces)
                yield interface_block(link_type)
            comment, interface = f"frame {frame} of the original", interfaces[tap, link_type]
            yield packet_block(time, data[: len(data) - cut], len(data), comment, interface)

    def _survey(self) -> None:
        """Finds each association's protocol, and rewrites the messages that come in fragments."""
        fragments: dict[bytes, dict[tuple[int, ...], tuple[int, bytes, bytes]]] = defaultdict(dict)
        spoken: dict[bytes, str] = {}
        for _, _, _, _, head, data, _ in self._capture.packets():
            path = head[:-4]
            if head and path not in self._protocols and (protocol := _protocol_of(path, data)):
                self._protocols[path] = self._protocols[way_back(path)] = protocol
            for kind, flags, value, _ in chunks(data) if path in self._protocols else ():
                size = _DATA_HEADERS.get(kind)
                if size and flags & WHOLE != WHOLE and len(value) > size:
                    spoken[head[-8:]] = self._protocols[path]
                    known = fragments[head[-8:]].setdefault(
                        place := _place(kind, flags, value), (flags, value[:size], value[size:])
                    )
                    if len(value) - size > len(known[2]):  # the first copy was cut short
                        fragments[head[-8:]][place] = flags, value[:size], value[size:]
        for flow, by_place in fragments.items():
            for parts in _messages(by_place):
                whole = b"".join(data for _, data in parts)
                new, left_out = self._anonymiser.messages.rewrite(spoken[flow], whole)
                self.left_out.update(left_out)
                for header, data in parts:
                    self._fragments[flow, header, data], new = new[: len(data)], new[len(data) :]

    def _sctp(self, packet: Packet) -> tuple[int, bytes]:
        head, data, cut = packet[4:]
        new = b""
        for kind, flags, value, _ in chunks(data):
            new += data[len(new) :][: CHUNK.size] + self._chunk(head, kind, flags, value)
            new += bytes(min(-len(new) % 4, len(data) - len(new)))
        source, destination = ends_of(head[:-4])
        tag = int.from_bytes(head[-4:])
        sctp = sctp_packet(source.port, destination.port, tag, new.ljust(len(data) + cut, b"\0"))
        if not source.packed:
            return _BARE_SCTP, sctp
        udp_ports = head[2 * len(source.packed) : -8]
        return RAW_IP, self._in_ip(source.packed, destination.packed, udp_ports, sctp)

    def _gtp_u(self, packet: Packet) -> bytes:
        kept = packet[5]
        path = kept[1 : 1 + kept[0]]
        source, destination = ends_of(path)
        data = rewrite_gtp_u(self._stand_ins, datagram_in(packet).data) + bytes(packet[6])
        return self._in_ip(source.packed, destination.packed, path[-4:], data)

    def _in_ip(self, source: bytes, destination: bytes, udp_ports: bytes, data: bytes) -> bytes:
        ends = self._stand_ins.address(source), self._stand_ins.address(destination)
        if udp_ports:
            data = udp_ports + struct.pack("!HH", min(8 + len(data), 0xFFFF), 0) + data
        return ip_packet(*ends, data, UDP if udp_ports else SCTP)

    def _chunk(self, head: bytes, kind: int, flags: int, value: bytes) -> bytes:
        stand_ins = self._stand_ins
        if size := _DATA_HEADERS.get(kind):
            header, data = value[:size], value[size:]
            if flags & WHOLE == WHOLE:
                before = stand_ins.left_out
                new, left_out = self._anonymiser.messages.rewrite(self._protocols[head[:-4]], data)
                stand_ins.left_out = before | left_out
                return header + new
            known = self._fragments.get((head[-8:], header, data))
            return header + (known or stand_ins.zeros("fragment of a message", data))
        if kind in (INIT, INIT_ACK):
            return value[:_INIT_FIELDS] + self._parameters(value[_INIT_FIELDS:], of_init=True)
        if kind in (ABORT, _ERROR, *_HEARTBEATS):
            return self._parameters(value, of_init=False)
        return value if kind in _ONLY_NUMBERS else bytes(len(value))

    def _parameters(self, data: bytes, of_init: bool) -> bytes:
        """Cookies, heartbeats and the details of an error can all hold addresses."""
        new = b""
        while len(rest := data[len(new) :]) >= 4:
            kind, length = struct.unpack_from("!HH", rest)
            value = rest[4 : max(length, 4)]
            if of_init and kind in _ADDRESS_PARAMETERS:
                value = self._stand_ins.address(value)
            elif not (of_init and kind in _HARMLESS_PARAMETERS):
                value = bytes(len(value))
            new += rest[:4] + value + bytes(-len(value) % 4)
        return new[: len(data)].ljust(len(data), b"\0")


def _protocol_of(path: bytes, data: bytes) -> str:
    """By the port, or else by the PPID, as the audit decides it."""
    ports = {end.port for end in ends_of(path)}
    ppids = {
        int.from_bytes(value[size - 4 : size], order)
        for kind, _, value, _ in chunks(data)
        if (size := _DATA_HEADERS.get(kind))
        for order in ("big", "little")
    }
    by_port = [name for name, port in PORTS.items() if port in ports]
    by_ppid = [name for name, ppid in PPIDS.items() if ppid in ppids]
    return next(iter([name for name in by_port if name in by_ppid] + by_port + by_ppid), "")


def _place(kind: int, flags: int, value: bytes) -> tuple[int, ...]:
    """The fragments of a message have consecutive last numbers, and the others alike."""
    if kind == DATA:
        return 0, 0, 0, int.from_bytes(value[:4])
    stream, message = int.from_bytes(value[4:6]), int.from_bytes(value[8:12])
    return 1, stream, message, 0 if flags & FIRST else int.from_bytes(value[12:16])


def _messages(
    by_place: dict[tuple[int, ...], tuple[int, bytes, bytes]],
) -> Iterator[list[tuple[bytes, bytes]]]:
    """Each from its first fragment on, as far as none is missing."""
    for place, (flags, *_) in by_place.items():
        parts: list[tuple[bytes, bytes]] = []
        while flags & FIRST and place in by_place:
            own_flags, header, data = by_place[place]
            if parts and own_flags & FIRST:
                break
            parts.append((header, data))
            if own_flags & LAST:
                break
            place = (*place[:-1], place[-1] + 1 & 0xFFFFFFFF)
        if parts:
            yield parts
