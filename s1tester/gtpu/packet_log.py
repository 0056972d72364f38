"""The GTP-U of one case that is kept as evidence. The bounds hold whatever an eNB sends."""

from collections import Counter
from typing import NamedTuple

from s1tester.transport.datagrams import Peer

MAX_OF_A_KIND = 5  # of one flow in one tunnel, or of one message type or fault from one sender
MAX_PACKETS = 200
MAX_OCTETS = 256  # of each packet


class Logged(NamedTuple):
    time: float
    source: Peer
    destination: Peer
    data: bytes
    length: int
    remark: str


class PacketLog:
    def __init__(self) -> None:
        self.packets: list[Logged] = []
        self.left_out = 0
        self.dropped: Counter[str] = Counter()  # by the reason
        self._kept: dict[object, int] = {}

    def add(
        self, kind: object, time: float, ends: tuple[Peer, Peer], data: bytes, remark: str = ""
    ) -> None:
        kept = self._kept.get(kind, 0)
        # What is dropped gets half of the room, so that a flood leaves some for the flows.
        if kept >= MAX_OF_A_KIND or len(self.packets) >= MAX_PACKETS // (2 if remark else 1):
            self.left_out += 1
            return
        self._kept[kind] = kept + 1
        self.packets.append(Logged(time, *ends, data[:MAX_OCTETS], len(data), remark))
