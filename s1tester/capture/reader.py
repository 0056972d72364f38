"""Feeds a capture to the monitor: finds S1 and X2 in it, and tells which end of each is which."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from s1tester.capture.files import Capture, Frame
from s1tester.capture.network import BARE_S1AP, End, Network
from s1tester.capture.sctp import Link, Links, Loss, Message, SctpEvent
from s1tester.codec import UNKNOWN_MESSAGE, CodecError, Pdu, Protocol
from s1tester.codec.roles import senders
from s1tester.monitor.association import Association
from s1tester.monitor.monitor import Carried, Monitor
from s1tester.monitor.setup import identity_in

_MOST_UNPLACED = 16  # messages that wait for their senders' roles to become clear
_NOWHERE = End(b"", 0)


@dataclass
class _Channel:
    protocol: Protocol
    association: Association | None = None
    waiting: list[Message | Loss] = field(default_factory=list)
    votes: int = 0  # for side 0 being the eNB


def decode(protocol: Protocol, data: bytes) -> Pdu | CodecError:
    try:
        return protocol.decode(data)
    except CodecError as error:
        return error.with_traceback(None)


class CaptureReader:
    def __init__(self, protocols: dict[str, Protocol], monitor: Monitor) -> None:
        self.protocols, self.monitor = protocols, monitor
        self.network = Network()
        self.links = Links()
        self.pdus: Counter[str] = Counter()  # by protocol
        self.unattributed = 0
        self.losses = 0
        self.bare = False
        self.mixed = False  # a bare capture with several eNBs
        self.first_time = self.last_time = 0.0
        self._channels: dict[Link, _Channel] = {}
        self._bare_link = Link((_NOWHERE, _NOWHERE))
        self._bare_link.bare = True

    def read(self, capture: Capture) -> None:
        for frame in capture:
            if frame.time:
                self.first_time = min(self.first_time or frame.time, frame.time)
                self.last_time = max(self.last_time, frame.time)
            if frame.link_type == BARE_S1AP:
                self._take_bare(frame)
            elif packet := self.network.packet(frame):
                self._take(self.links.take(packet))
        self._take(self.links.end())
        self._end(self._bare_link)

    def _take(self, events: Iterator[SctpEvent]) -> None:
        for each in events:
            if not isinstance(each, Message | Loss):
                self._end(each.link)
            elif channel := self._channels.get(each.link) or self._open(each):
                self.losses += isinstance(each, Loss) and not each.on_the_way
                self.pdus[channel.protocol.name] += isinstance(each, Message)
                channel.waiting.append(each)
                if channel.association is None:
                    self._find_roles(channel, each)
                self._deliver(channel)

    def _open(self, first: Message | Loss) -> _Channel | None:
        """The port decides, so that a wrong PPID is a finding and not the end of the audit."""
        ports = {end.port for end in first.link.ends}
        ppid = first.ppid if isinstance(first, Message) else None
        by_port = [each for each in self.protocols.values() if each.port in ports]
        by_ppid = [each for each in self.protocols.values() if ppid in (each.ppid, each.ppid << 24)]
        candidates = by_port + by_ppid
        if isinstance(first, Message) and len({*candidates}) > 1:
            data = first.data
            candidates.sort(key=lambda each: _misfits(decode(each, data)))
        if not candidates:
            first.link.opened_by = None  # its first message may be the one that is lost
            return None
        channel = self._channels[first.link] = _Channel(candidates[0])
        for side, end in enumerate(first.link.ends):
            sign = -1 if side else 1
            channel.votes += sign * (2 * (first.link.opened_by == side))
            channel.votes -= sign * (end.port == channel.protocol.port)
        return channel

    def _find_roles(self, channel: _Channel, latest: Message | Loss) -> None:
        """By who opened the association, who has the port, and above all who sends what."""
        if channel.protocol.name == "x2ap":
            self._begin(channel, latest.link)
            return
        if isinstance(latest, Message) and (
            role := self._role(decode(channel.protocol, latest.data))
        ):
            channel.votes += 3 if (role == "enb") == (latest.side == 0) else -3
        if abs(channel.votes) >= 3 or (len(channel.waiting) > _MOST_UNPLACED and channel.votes):
            self._begin(channel, latest.link)
        elif len(channel.waiting) > _MOST_UNPLACED:
            self.unattributed += isinstance(channel.waiting.pop(0), Message)

    def _role(self, decoded: Pdu | CodecError) -> str:
        if isinstance(decoded, CodecError) or decoded.name == UNKNOWN_MESSAGE:
            return ""
        roles = senders(self.protocols["s1ap"], decoded.name)
        return roles[0] if len(roles) == 1 else ""

    def _begin(self, channel: _Channel, link: Link) -> Association:
        channel.association = self.monitor.open(channel.protocol, link, int(channel.votes <= 0))
        return channel.association

    def _deliver(self, channel: _Channel) -> None:
        if association := channel.association:
            for each in channel.waiting:
                if isinstance(each, Message):
                    self.monitor.take(association, each, decode(channel.protocol, each.data))
                elif not each.on_the_way or association.context.nodes[1 - each.side].judged:
                    association.lost(each.side)
            channel.waiting.clear()

    def _take_bare(self, frame: Frame) -> None:
        """Only the kind of message tells who sent it."""
        protocol, link = self.protocols["s1ap"], self._bare_link
        channel = self._channels.setdefault(link, _Channel(protocol, votes=1))
        association = channel.association or self._begin(channel, link)
        decoded = decode(protocol, frame.data)
        self.bare = True
        self.pdus["s1ap"] += 1
        if not (role := self._role(decoded)):
            self.unattributed += 1
            association.unattributed(decoded)
            return
        assert isinstance(decoded, Pdu)
        context, identity = association.context, identity_in(decoded)
        self.mixed |= bool(identity) and context.nodes[0].identity not in ("", str(identity))
        if self.mixed:  # their UE ids collide, so each message must stand alone
            self._end(link)
            channel = self._channels[link] = _Channel(protocol, votes=1)
            association = self._begin(channel, link)
            link.heard = [None, None]
        side = int(role == "mme")
        link.heard[side] = None if self.mixed else frame.time
        message = Carried(side, frame.number, frame.time, 0, protocol.ppid, frame.data)
        self.monitor.take(association, message, decoded)

    def _end(self, link: Link) -> None:
        if channel := self._channels.pop(link, None):
            if channel.association is None and channel.votes:
                self._begin(channel, link)
            self._deliver(channel)
            self.unattributed += sum(isinstance(each, Message) for each in channel.waiting)
            if channel.association:
                channel.association.end()


def _misfits(decoded: Pdu | CodecError) -> bool:
    if isinstance(decoded, CodecError) or decoded.name == UNKNOWN_MESSAGE:
        return True
    return not all(item.readable for item in decoded.fields)
