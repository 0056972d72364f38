"""SCTP packets to whole messages, each once and in the order in which it was sent.

A gap in the sequence numbers holds back its association, both ways, until a retransmission fills
it. A gap that stays open is reported as a loss, in its place among the messages.
"""

import struct
import zlib
from collections import OrderedDict, deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from dpkt import sctp

from s1tester.capture.network import End, Packet, chunks
from s1tester.monitor.monitor import Carried
from s1tester.monitor.transport import Transport

MOST_LINKS = 4096
_MOST_HELD = 512  # chunks behind a gap
_LONGEST_HOLD = 10.0  # seconds
_LONG_DELAY = 0.9  # seconds; less is within the time allowed for messages that cross
_REMEMBERED = 256  # chunks, by which a retransmission is known
_NEAR = 1 << 16  # sequence numbers further apart than this do not belong together
_MOST_PARTIAL_OCTETS = 1 << 20
_MOST_PATHS = 16
_FIRST, _LAST = 2, 1  # the B and E flags
_DATA = struct.Struct("!IHHI")
_INIT = struct.Struct("!IIHHI")


@dataclass(slots=True, eq=False)
class Message(Carried):
    link: "Link"


class Loss(NamedTuple):
    """The capture lacks something that this side sent, or else its peer long did."""

    link: "Link"
    side: int
    on_the_way: bool = False


class Ending(NamedTuple):
    link: "Link"


SctpEvent = Message | Loss | Ending


class _Chunk(NamedTuple):
    tsn: int
    flags: int
    part: Message


class _Gap(NamedTuple):
    side: int
    missing: range
    since: float
    on_the_way: bool = False


@dataclass
class _Flow:
    """One direction. Its sequence numbers count on past 2**32."""

    tag: int | None = None
    first: int = 0
    next: int | None = None
    recent: dict[int, tuple[int, float]] = field(default_factory=dict)  # TSN: checksum and time
    acknowledged: int | None = None
    parts: dict[int, _Chunk] = field(default_factory=dict)
    partial_octets: int = 0

    def unwrap(self, tsn: int) -> int:
        return tsn if self.next is None else self.next + (tsn - self.next + 2**31) % 2**32 - 2**31

    def continues_with(self, value: bytes) -> bool:
        tsn = self.unwrap(int.from_bytes(value[:4]))
        if tsn in self.recent:
            return self.recent[tsn][0] == zlib.crc32(value)
        return self.next is not None and abs(tsn - self.next) < _REMEMBERED

    def assemble(self, chunk: _Chunk) -> Message | None:
        if chunk.flags & _FIRST and chunk.flags & _LAST:
            return chunk.part
        parts = self.parts
        if self.partial_octets > _MOST_PARTIAL_OCTETS:
            parts.clear()
            self.partial_octets = 0
        parts[chunk.tsn] = chunk
        self.partial_octets += len(chunk.part.data) + 200
        first = last = chunk.tsn
        while last in parts and not parts[last].flags & _LAST:
            last += 1
        while last in parts and first in parts and not parts[first].flags & _FIRST:
            first -= 1
        if first not in parts or last not in parts:
            return None
        pieces = [parts.pop(tsn).part for tsn in range(first, last + 1)]
        self.partial_octets -= sum(len(piece.data) + 200 for piece in pieces)
        whole = max(pieces, key=lambda piece: piece.frame)  # where Wireshark shows it
        whole.data = b"".join(piece.data for piece in pieces)
        return whole


class Link(Transport):
    """One SCTP association."""

    def __init__(self, ends: tuple[End, End]) -> None:
        super().__init__((ends[0].address, ends[1].address))
        self.ends = ends
        self.cut_chunks = 0
        self.flows = _Flow(), _Flow()
        self.keys: list[object] = []  # under which it is found
        self._held: deque[_Chunk | _Gap] = deque()

    @property
    def holds_back(self) -> bool:
        return bool(self._held)

    def take(self, side: int, packet: Packet) -> Iterator[SctpEvent]:
        time = self.heard[side] = packet.frame.time
        for kind, flags, value, whole in chunks(packet.chunks):
            if kind == sctp.DATA and len(value) >= _DATA.size:
                self._data(side, packet, flags, value, whole)
            elif kind in (sctp.SACK, sctp.SHUTDOWN) and len(value) >= 4:
                self._acknowledged(1 - side, int.from_bytes(value[:4]), time)
            elif kind in (sctp.INIT, sctp.INIT_ACK) and len(value) >= _INIT.size:
                self._handshake(side, kind, value)
        return self.release(time)

    def release(self, now: float | None) -> Iterator[SctpEvent]:
        """What no open gap holds back; with no time, everything."""
        held = self._held
        while held:
            first = held[0]
            if isinstance(first, _Gap):
                fresh = now is not None and now - first.since < _LONGEST_HOLD
                if first.missing and fresh and len(held) < _MOST_HELD:
                    return
                yield Loss(self, first.side, first.on_the_way)
            elif message := self.flows[first.part.side].assemble(first):
                yield message
            held.popleft()

    def end(self) -> Iterator[SctpEvent]:
        yield from self.release(None)
        for side, flow in enumerate(self.flows):
            if any(chunk.flags & _FIRST for chunk in flow.parts.values()):
                yield Loss(self, side)
            flow.parts.clear()
            flow.recent.clear()
        yield Ending(self)

    def _handshake(self, side: int, kind: int, value: bytes) -> None:
        if not self.flows[side].recent:
            tag, _, _, self.stream_limits[1 - side], tsn = _INIT.unpack_from(value)
            self.flows[1 - side].tag = tag
            self.flows[side].first = self.flows[side].next = tsn
            self.from_the_start[side] = True
            self.opened_by = side if kind == sctp.INIT else 1 - side

    def _acknowledged(self, side: int, tsn: int, time: float) -> None:
        flow = self.flows[side]
        flow.acknowledged = tsn = flow.unwrap(tsn)
        if flow.next is not None and 0 <= tsn - flow.next < _NEAR:
            self._held.append(_Gap(side, range(flow.next, tsn + 1), time))
            flow.next = tsn + 1

    def _data(self, side: int, packet: Packet, flags: int, value: bytes, whole: bool) -> None:
        flow, frame = self.flows[side], packet.frame
        tsn, stream, _, ppid = _DATA.unpack_from(value)
        tsn, checksum = flow.unwrap(tsn), zlib.crc32(value)
        if flow.next is None:
            flow.first = flow.next = tsn
        if not whole:  # cut by the snapshot length: as good as lost
            self.cut_chunks += 1
            self._acknowledged(side, tsn % 2**32, frame.time)
            return
        if tsn in flow.recent and flow.recent[tsn][0] == checksum:
            self._repeated(side, tsn, frame.time)
            return
        part = Message(side, frame.number, frame.time, stream, ppid, value[_DATA.size :], self)
        chunk = _Chunk(tsn, flags, part)
        if tsn >= flow.next:
            if tsn > flow.next:
                self._held.append(_Gap(side, range(flow.next, tsn), frame.time))
            self._held.append(chunk)
            flow.next = tsn + 1
        elif not self._fill(side, chunk):
            if max(flow.first, flow.next - _NEAR) <= tsn < flow.next - _REMEMBERED:
                return  # a very late retransmission
            self._held += [_Gap(side, range(0), frame.time), chunk]  # its place is unknown
            if tsn in flow.recent or tsn < flow.next - _NEAR:  # the numbers have started anew
                flow.first, flow.next = tsn, tsn + 1
        flow.recent[tsn] = checksum, frame.time
        if len(flow.recent) > _REMEMBERED:
            del flow.recent[next(iter(flow.recent))]

    def _repeated(self, side: int, tsn: int, time: float) -> None:
        """The peer may not have had the chunk when the capture did."""
        flow = self.flows[side]
        taken = flow.acknowledged is not None and flow.acknowledged >= tsn
        if not taken and time - flow.recent[tsn][1] >= _LONG_DELAY:
            self._held.append(_Gap(side, range(0), time, on_the_way=True))

    def _fill(self, side: int, chunk: _Chunk) -> bool:
        for place, gap in enumerate(self._held):
            if isinstance(gap, _Gap) and gap.side == side and chunk.tsn in gap.missing:
                self._held[place] = chunk
                if after := range(chunk.tsn + 1, gap.missing.stop):
                    self._held.insert(place + 1, gap._replace(missing=after))
                if before := range(gap.missing.start, chunk.tsn):
                    self._held.insert(place, gap._replace(missing=before))
                return True
        return False


class Links:
    """Finds each packet's association: by its addresses, or on another path by its tag."""

    def __init__(self) -> None:
        self.cut_chunks = 0
        self._links: OrderedDict[Link, None] = OrderedDict()
        self._found: dict[object, tuple[Link, int]] = {}

    def take(self, packet: Packet) -> Iterator[SctpEvent]:
        path = packet.source, packet.destination
        tagged = packet.source.port, packet.destination.port, packet.tag
        values = {kind: value for kind, _, value, _ in reversed([*chunks(packet.chunks)])}
        found = self._found.get(path) or self._other_path(tagged, values)
        if found and _begins_anew(*found, packet.tag, values):
            yield from self._end(found[0])
            found = None
        if not (found or values.keys() & {sctp.DATA, sctp.INIT, sctp.INIT_ACK}):
            return
        link, side = found or (Link(path), 0)
        flow = link.flows[side]
        if sctp.INIT not in values:
            if flow.tag is None and sctp.ABORT not in values:  # an ABORT may reflect the peer's
                flow.tag = packet.tag
            if flow.tag != packet.tag and sctp.INIT_ACK not in values:
                return  # left over from an earlier association
        self._index(link, {path: side, path[::-1]: 1 - side, tagged: side})
        yield from link.take(side, packet)
        if len(self._links) > MOST_LINKS:
            yield from self._end(next(iter(self._links)))

    def end(self) -> Iterator[SctpEvent]:
        for link in list(self._links):
            yield from self._end(link)

    def _other_path(
        self, tagged: tuple[int, int, int], values: dict[int, bytes]
    ) -> tuple[Link, int] | None:
        found = self._found.get(tagged) if tagged[2] else None
        if found and sctp.DATA in values:
            return found if found[0].flows[found[1]].continues_with(values[sctp.DATA]) else None
        return found

    def _index(self, link: Link, sides: dict[object, int]) -> None:
        self._links[link] = None
        self._links.move_to_end(link)
        for key, side in sides.items():
            if key not in link.keys and len(link.keys) < 3 * _MOST_PATHS:
                link.keys.append(key)
                self._found[key] = link, side

    def _end(self, link: Link) -> Iterator[SctpEvent]:
        del self._links[link]
        self.cut_chunks += link.cut_chunks
        for key in link.keys:
            if key in self._found and self._found[key][0] is link:
                del self._found[key]
        return link.end()


def _begins_anew(link: Link, side: int, tag: int, values: dict[int, bytes]) -> bool:
    if sctp.INIT in values:
        proposed = int.from_bytes(values[sctp.INIT][:4])
        used = any(flow.recent for flow in link.flows)
        known = link.flows[1 - side].tag
        return known != proposed and (used or known is not None)
    return sctp.DATA in values and link.flows[side].tag not in (None, tag)
