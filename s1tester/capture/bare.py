"""PDUs that were recorded without SCTP, or in SCTP that a tool has made up around a log."""

from s1tester.capture.packets import (
    DATA,
    DATA_CHUNK,
    FIRST,
    LAST,
    Packet,
    chunks,
)
from s1tester.capture.sctp import Cut, Ending, Link, Loss, Message, SctpEvent

_REMEMBERED = 256
_LONGEST_PDU = 1 << 20
_BETWEEN_TAPS = 1.0  # seconds


class BareLink(Link):
    """It has no streams, and no sequence numbers by which a loss would show."""

    def __init__(self, path: bytes, directed: bool, timed: bool) -> None:
        super().__init__(path)
        self.bare = True
        self.directed = directed  # else only the kind of message tells who sent it
        if not directed:
            self.addresses = "", ""
        self._timed = timed
        self._parts = b""
        self._recent: dict[tuple[int, bytes], tuple[float, int]] = {}

    def take(self, side: int, packet: Packet) -> list[SctpEvent]:
        _, frame, time, tap, _, data, _ = packet
        events: list[SctpEvent] = []
        for kind, flags, value, whole in chunks(data):
            if kind != DATA or self._is_copy(side, value, time, tap):
                continue
            ppid, part = int.from_bytes(value[8:12]), value[DATA_CHUNK.size - 4 :]
            self._parts = part if flags & FIRST else (self._parts + part)[:_LONGEST_PDU]
            if not whole:
                events.append(Loss(self, side, cut=Cut(frame, ppid, self._parts[:2])))
            elif flags & LAST:
                shown = time if self._timed else 0.0
                events.append(Message(side, frame, shown, 0, ppid, self._parts, self))
        return events

    def end(self) -> list[SctpEvent]:
        return [Ending(self)]

    def _is_copy(self, side: int, value: bytes, time: float, tap: int) -> bool:
        """A node may well send the same PDU twice, but not at the same instant."""
        if known := self._recent.get((side, value)):
            elapsed = time - known[0]
            if time and (elapsed == 0 or (tap != known[1] and elapsed < _BETWEEN_TAPS)):
                return True
        self._recent[side, value] = time, tap
        if len(self._recent) > _REMEMBERED:
            del self._recent[next(iter(self._recent))]
        return False
