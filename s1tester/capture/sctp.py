"""SCTP packets to whole messages, each once and in the order in which it was sent.

A gap in the sequence numbers holds back its association, both ways, until a retransmission fills
it. A gap that stays open is reported as a loss, in its place among the messages.
"""

import struct
from collections import deque
from dataclasses import dataclass, field
from typing import NamedTuple
from zlib import crc32

from s1tester.capture.packets import (
    ABORT,
    CHUNK,
    DATA,
    DATA_CHUNK,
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
    ends_of,
)
from s1tester.monitor.monitor import Carried
from s1tester.monitor.transport import Transport

_MOST_HELD = 512  # chunks behind a gap
_LONGEST_HOLD = 10.0  # seconds
_LONG_DELAY = 0.9  # seconds; less is within the time allowed for messages that cross
_REMEMBERED = 256  # chunks, by which a retransmission is known
_NEAR = 1 << 16  # sequence numbers further apart than this do not belong together
_MOST_PARTIAL_OCTETS = 1 << 20
_PART_OVERHEAD = 200
_INIT = struct.Struct("!IIHHI")
_INTERLEAVED = struct.Struct("!II")  # of I-DATA: the message's number, and its PPID or the part's


@dataclass(slots=True, eq=False)
class Message(Carried):
    link: "Link"


class Cut(NamedTuple):
    """What the snapshot length has left of a packet."""

    frame: int
    ppid: int | None
    start: bytes  # of its PDU


class Loss(NamedTuple):
    """The capture lacks something that this side sent, or else its peer long did."""

    link: "Link"
    side: int
    on_the_way: bool = False
    cut: Cut | None = None


class Close(NamedTuple):
    """The first ABORT or SHUTDOWN of an association."""

    side: int
    frame: int
    is_abort: bool


class Ending(NamedTuple):
    link: "Link"


SctpEvent = Message | Loss | Ending


class _Chunk(NamedTuple):
    tsn: int
    flags: int
    part: Message
    place: int  # among the parts of its message; for DATA its TSN


class _Gap(NamedTuple):
    side: int
    missing: range
    since: float
    on_the_way: bool = False
    cut: Cut | None = None


@dataclass(slots=True)
class Flow:
    """One direction. Its sequence numbers count on past 2**32."""

    tag: bytes | None = None
    first: int = 0
    next: int | None = None
    recent: dict[int, tuple[int, float, int]] = field(default_factory=dict)  # checksum, time, tap
    oldest_first: deque[int] = field(default_factory=deque)  # the TSNs in `recent`
    copied: int = 0  # so many chunks, from the first on, have all come twice
    acknowledged: int | None = None
    parts: dict[int, _Chunk] = field(default_factory=dict)
    partial_octets: int = 0

    def unwrap(self, tsn: int) -> int:
        return tsn if self.next is None else self.next + (tsn - self.next + 2**31) % 2**32 - 2**31

    def original_of(self, value: bytes) -> tuple[float, int] | None:
        """The time and the tap of the DATA chunk that had just this value."""
        known = self.recent.get(self.unwrap(int.from_bytes(value[:4])))
        return known[1:] if known and known[0] == crc32(value) else None

    def continues_with(self, value: bytes) -> bool:
        tsn = self.unwrap(int.from_bytes(value[:4]))
        if tsn in self.recent:
            return self.recent[tsn][0] == crc32(value)
        return self.next is not None and abs(tsn - self.next) < _REMEMBERED

    def assemble(self, chunk: _Chunk) -> Message | None:
        if chunk.flags & WHOLE == WHOLE:
            return chunk.part
        parts = self.parts
        if self.partial_octets > _MOST_PARTIAL_OCTETS:
            parts.clear()
            self.partial_octets = 0
        parts[chunk.place] = chunk
        self.partial_octets += len(chunk.part.data) + _PART_OVERHEAD
        first = last = chunk.place
        while last in parts and not parts[last].flags & LAST:
            last += 1
        while last in parts and first in parts and not parts[first].flags & FIRST:
            first -= 1
        if first not in parts or last not in parts:
            return None
        pieces = [parts.pop(place).part for place in range(first, last + 1)]
        self.partial_octets -= sum(len(piece.data) + _PART_OVERHEAD for piece in pieces)
        whole = max(pieces, key=lambda piece: piece.frame)  # where Wireshark shows it
        whole.data, whole.ppid = b"".join(piece.data for piece in pieces), pieces[0].ppid
        return whole


class Link(Transport):
    """One SCTP association."""

    def __init__(self, path: bytes) -> None:
        self.path, self.ends = path, ends_of(path)
        super().__init__((self.ends[0].address, self.ends[1].address))
        self.flows = Flow(), Flow()
        self.keys: list[object] = []  # under which it is found
        self.close: Close | None = None
        self._held: deque[_Chunk | _Gap] = deque()

    @property
    def holds_back(self) -> bool:
        return bool(self._held)

    def take(self, side: int, packet: Packet) -> list[SctpEvent]:
        _, frame, time, _, _, chunks, cut = packet
        self.heard[side] = time
        events: list[SctpEvent] = []
        at, size = 0, len(chunks)
        while at + 4 <= size:
            kind, _, length = CHUNK.unpack_from(chunks, at)
            if length < 4:
                break
            if kind in (DATA, I_DATA):
                if at + length > size:
                    self._cut(side, packet, chunks[at:])
                    return events + self.release(time)
                if length >= DATA_CHUNK.size and (message := self._data(side, packet, at)):
                    events.append(message)
            elif kind in (SACK, SHUTDOWN, NR_SACK) and length >= 8 and at + 8 <= size:
                self._acknowledged(1 - side, int.from_bytes(chunks[at + 4 : at + 8]), time)
            elif kind in (INIT, INIT_ACK) and min(length, size - at) >= 4 + _INIT.size:
                self._handshake(side, kind, chunks[at + 4 :])
            if kind in (ABORT, SHUTDOWN):
                self.close = self.close or Close(side, frame, kind == ABORT)
            at += length + 3 & ~3
        if cut and size + cut - at > DATA_CHUNK.size:  # there was room for more DATA
            self._held.append(_Gap(side, range(0), time, cut=Cut(frame, None, b"")))
        return events + self.release(time) if self._held else events

    def release(self, now: float | None) -> list[SctpEvent]:
        """What no open gap holds back; with no time, everything."""
        held, events = self._held, list[SctpEvent]()
        while held:
            first = held[0]
            if isinstance(first, _Gap):
                fresh = now is not None and now - first.since < _LONGEST_HOLD
                if first.missing and fresh and len(held) < _MOST_HELD:
                    break
                events.append(Loss(self, first.side, first.on_the_way, first.cut))
            elif message := self.flows[first.part.side].assemble(first):
                events.append(message)
            held.popleft()
        return events

    def end(self) -> list[SctpEvent]:
        events = self.release(None)
        for side, flow in enumerate(self.flows):
            if any(chunk.flags & FIRST for chunk in flow.parts.values()):
                events.append(Loss(self, side))
            flow.parts.clear()
        return [*events, Ending(self)]

    def _handshake(self, side: int, kind: int, value: bytes) -> None:
        if not self.flows[side].recent:
            _, _, _, self.stream_limits[1 - side], tsn = _INIT.unpack_from(value)
            self.flows[1 - side].tag = value[:4]
            self.flows[side].first = self.flows[side].next = tsn
            self.from_the_start[side] = True
            self.opened_by = side if kind == INIT else 1 - side

    def _acknowledged(self, side: int, tsn: int, time: float) -> None:
        flow = self.flows[side]
        flow.acknowledged = tsn = flow.unwrap(tsn)
        if flow.next is not None and 0 <= tsn - flow.next < _NEAR:
            self._held.append(_Gap(side, range(flow.next, tsn + 1), time))
            flow.next = tsn + 1

    def _cut(self, side: int, packet: Packet, chunk: bytes) -> None:
        """It leaves a gap, which another tap's whole copy of the chunk may yet fill."""
        flow, (_, frame, time, *_) = self.flows[side], packet
        begins = len(chunk) >= DATA_CHUNK.size and chunk[0] == DATA and chunk[1] & FIRST
        cut = Cut(frame, int.from_bytes(chunk[12:16]), chunk[16:18]) if begins else None
        missing = range(0)
        if len(chunk) >= 8:
            tsn = flow.unwrap(int.from_bytes(chunk[4:8]))
            if flow.next is None:
                flow.first = flow.next = tsn
            if flow.first <= tsn < flow.next and not self._is_missing(side, tsn):
                return
            if tsn >= flow.next:
                self._acknowledged(side, (tsn - 1) % 2**32, time)
                missing, flow.next = range(tsn, tsn + 1), tsn + 1
        self._held.append(_Gap(side, missing, time, cut=cut or Cut(frame, None, b"")))

    def _is_missing(self, side: int, tsn: int) -> bool:
        gaps = (each for each in self._held if isinstance(each, _Gap) and not each.cut)
        return any(gap.side == side and tsn in gap.missing for gap in gaps)

    def _data(self, side: int, packet: Packet, at: int) -> Message | None:
        """Gives the message at once if it is whole and its turn. Otherwise it is held."""
        flow, (_, frame, time, tap, _, chunks, _) = self.flows[side], packet
        kind, flags, length, tsn, stream, _, ppid = DATA_CHUNK.unpack_from(chunks, at)
        value = chunks[at + 4 : at + length]
        checksum, recent = crc32(value), flow.recent
        part = Message(side, frame, time, stream, ppid, value[12:], self)
        in_turn = tsn == flow.next and flags & WHOLE == WHOLE and kind == DATA and not self._held
        if in_turn:
            flow.next = tsn + 1
        else:
            place = tsn = flow.unwrap(tsn)
            if tsn in recent and recent[tsn][0] == checksum:
                self._repeated(side, tsn, time, tap)
                return None
            if kind == I_DATA:
                number, part.ppid = _INTERLEAVED.unpack_from(value.ljust(16), 8)
                place = stream << 64 | number << 32 | (0 if flags & FIRST else part.ppid)
                part.data = value[16:]
            if not self._hold(side, _Chunk(tsn, flags, part, place)):
                return None
        if tsn not in recent:
            flow.oldest_first.append(tsn)
            if len(recent) >= _REMEMBERED:
                del recent[flow.oldest_first.popleft()]
        recent[tsn] = checksum, time, tap
        return part if in_turn else None

    def _hold(self, side: int, chunk: _Chunk) -> bool:
        """False for a very late retransmission."""
        flow, tsn, time = self.flows[side], chunk.tsn, chunk.part.time
        if flow.next is None:
            flow.first = flow.next = tsn
        if tsn >= flow.next:
            if tsn > flow.next:
                self._held.append(_Gap(side, range(flow.next, tsn), time))
            self._held.append(chunk)
            flow.next = tsn + 1
        elif not self._fill(side, chunk):
            if max(flow.first, flow.next - _NEAR) <= tsn < flow.next - _REMEMBERED:
                return False
            self._held += [_Gap(side, range(0), time), chunk]  # its place is unknown
            if tsn in flow.recent or tsn < flow.next - _NEAR:  # the numbers have started anew
                flow.first, flow.next = tsn, tsn + 1
        return True

    def _repeated(self, side: int, tsn: int, time: float, tap: int) -> None:
        """If it is a retransmission, the peer may not have had the chunk when the capture did."""
        flow = self.flows[side]
        _, first_time, first_tap = flow.recent[tsn]
        all_twice = tsn <= flow.first + flow.copied
        flow.copied += tsn == flow.first + flow.copied
        is_copy = tap != first_tap or (all_twice and self.flows[1 - side].copied > 0)
        taken = flow.acknowledged is not None and flow.acknowledged >= tsn
        if not (is_copy or taken) and time - first_time >= _LONG_DELAY:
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
