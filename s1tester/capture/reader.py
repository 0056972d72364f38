"""Feeds a capture to the monitor: finds S1 and X2 in it, and tells which end of each is which."""

from collections import Counter
from contextlib import closing
from dataclasses import dataclass, field

from s1tester.capture.bare import BareLink
from s1tester.capture.files import Capture
from s1tester.capture.lost import LostAssociations
from s1tester.capture.packets import ends_of
from s1tester.capture.sctp import Ending, Link, Loss, Message
from s1tester.capture.survey import roles_by_start
from s1tester.capture.traffic import Progress, Traffic
from s1tester.codec import UNKNOWN_MESSAGE, CodecError, Pdu, Protocol
from s1tester.monitor.association import Association
from s1tester.monitor.directory import identity_in
from s1tester.monitor.monitor import Monitor
from s1tester.monitor.user_plane import Datagram, UserPlane
from s1tester.rules.user_plane import UserPlaneRules

_MOST_UNPLACED = 16  # messages that wait for their senders' roles to become clear


@dataclass
class _Channel:
    protocol: Protocol
    association: Association | None = None
    waiting: list[Message | Loss] = field(default_factory=list)
    votes: int = 0  # for side 0 being the eNB
    by_kind: bool = False  # only the kind of message tells who sent it
    mixed: bool = False  # it is bare and of several eNBs, whose UE ids collide


class CaptureReader:
    def __init__(self, protocols: dict[str, Protocol], monitor: Monitor) -> None:
        self.protocols, self.monitor = protocols, monitor
        self.traffic = Traffic(protocols)
        self.pdus: Counter[str] = Counter()  # by protocol
        self.unattributed = self.losses = self.cut_chunks = 0
        self.bare = self.by_kind = self.mixed = False  # of any channel
        self.lost = LostAssociations()
        self._channels: dict[Link, _Channel] = {}
        self._roles = roles_by_start(protocols["s1ap"])

    def read(self, capture: Capture, progress: Progress | None = None) -> None:
        channels, take = self._channels, self.monitor.take
        with closing(self.traffic):
            self.traffic.read(capture, progress)
            self._announce()
            user_plane = self._watch_user_plane()
            for each in self.traffic.events(progress):
                if isinstance(each, Datagram):
                    user_plane.take(each)
                    continue
                channel = channels.get(each.link)
                if channel and channel.association and type(each) is Message and not each.link.bare:
                    self.pdus[channel.protocol.name] += 1
                    take(channel.association, each, channel.protocol.read(each.data))
                elif isinstance(each, Ending):
                    self._end(each.link)
                elif channel := channel or self._open(each):
                    self._take(channel, each)
            user_plane.end()

    def _watch_user_plane(self) -> UserPlaneRules:
        plane, shared = UserPlane(), self.monitor.shared
        if self.traffic.network.datagrams.count:
            self.monitor.user_plane = plane
        return UserPlaneRules(plane, shared.tallies, shared.limits, self.traffic.survey.skew)

    def _announce(self) -> None:
        """Tells the monitor of every eNB beforehand, since its X2 may come before its S1."""
        survey, s1ap = self.traffic.survey, self.protocols["s1ap"]
        on_s1 = {head: flow for head, flow in survey.flows.items() if flow.protocol is s1ap}
        for head, data in survey.setups:
            if head in on_s1 and isinstance(setup := s1ap.read(data), Pdu):
                self.monitor.directory.announce_setup(ends_of(head[:-4])[0].address, setup)
        for head, flow in on_s1.items():
            if flow.votes and (head not in survey.made_up or flow.path in survey.two_way):
                enb, mme = ends_of(flow.path)[:: 1 if flow.votes > 0 else -1]
                self.monitor.directory.announce_s1(enb.address, mme.address)
        self.monitor.directory.without_s1 = not on_s1

    def _open(self, first: Message | Loss) -> _Channel | None:
        """The port decides, so that a wrong PPID is a finding and not the end of the audit."""
        link = first.link
        ports = {end.port for end in link.ends}
        ppid = first.ppid if isinstance(first, Message) else first.cut and first.cut.ppid
        by_port = [each for each in self.protocols.values() if each.port in ports]
        by_ppid = [each for each in self.protocols.values() if ppid in (each.ppid, each.ppid << 24)]
        candidates = by_port + by_ppid
        if isinstance(first, Message) and len({*candidates}) > 1:
            data = first.data
            candidates.sort(key=lambda each: _misfits(each.read(data)))
        if not candidates:
            link.opened_by = None  # its first message may be the one that is lost
            return None
        channel = self._channels[link] = _Channel(candidates[0])
        self.bare |= link.bare
        if isinstance(link, BareLink) and not link.directed:
            channel.by_kind = self.by_kind = True
            channel.mixed, channel.votes = channel.protocol.name == "x2ap", 1
            self._begin(channel, link)
            return channel
        for side, end in enumerate(link.ends):
            sign = -1 if side else 1
            channel.votes += sign * (2 * (link.opened_by == side))
            channel.votes -= sign * (end.port == channel.protocol.port)
        return channel

    def _take(self, channel: _Channel, event: Message | Loss) -> None:
        if isinstance(event, Message):
            self.pdus[channel.protocol.name] += 1
        elif event.cut:
            self.cut_chunks += 1
        else:
            self.losses += not event.on_the_way
        channel.waiting.append(event)
        if channel.association is None:
            self._find_roles(channel, event)
        self._deliver(channel)

    def _find_roles(self, channel: _Channel, latest: Message | Loss) -> None:
        """By who opened the association, who has the port, and above all who sends what."""
        if channel.protocol.name == "x2ap":
            self._begin(channel, latest.link)
            return
        if role := self._role(latest):
            channel.votes += 3 if (role == "enb") == (latest.side == 0) else -3
        if abs(channel.votes) >= 3 or (len(channel.waiting) > _MOST_UNPLACED and channel.votes):
            self._begin(channel, latest.link)
        elif len(channel.waiting) > _MOST_UNPLACED:
            self.unattributed += isinstance(channel.waiting.pop(0), Message)

    def _role(self, event: Message | Loss) -> str:
        if isinstance(event, Loss):
            return self._roles.get(event.cut.start, "") if event.cut else ""
        decoded = self.protocols["s1ap"].read(event.data)
        return "" if isinstance(decoded, CodecError) else self._roles.get(event.data[:2], "")

    def _begin(self, channel: _Channel, link: Link) -> Association:
        channel.association = self.monitor.open(channel.protocol, link, int(channel.votes <= 0))
        return channel.association

    def _deliver(self, channel: _Channel) -> None:
        if channel.association is None:
            return
        for each in channel.waiting:
            if isinstance(each, Loss):
                self._deliver_loss(channel, channel.association, each)
            elif each.link.bare:
                self._deliver_bare(channel, channel.association, each)
            else:
                self.monitor.take(channel.association, each, channel.protocol.read(each.data))
        channel.waiting.clear()

    def _deliver_loss(self, channel: _Channel, association: Association, loss: Loss) -> None:
        for side in (0, 1) if channel.by_kind else (loss.side,):
            if loss.cut:
                self.monitor.cut(association, side, loss.cut.frame, loss.cut.start)
            elif not loss.on_the_way or association.context.nodes[1 - side].judged:
                association.lost(side)

    def _deliver_bare(self, channel: _Channel, association: Association, message: Message) -> None:
        decoded, link = channel.protocol.read(message.data), message.link
        if channel.by_kind and channel.protocol.name == "s1ap":
            if not (role := self._role(message)):
                self.unattributed += 1
                association.unattributed(decoded)
                return
            message.side = int(role == "mme")
        if isinstance(decoded, Pdu) and (identity := identity_in(decoded)):
            known = association.context.nodes[message.side].identity
            channel.mixed |= known not in ("", str(identity))
            self.mixed |= channel.mixed and channel.protocol.name == "s1ap"
        if channel.mixed:  # each message must stand alone
            association.end()
            association, link.heard = self._begin(channel, link), [None, None]
        else:
            link.heard[message.side] = message.time
        self.monitor.take(association, message, decoded)

    def _end(self, link: Link) -> None:
        if channel := self._channels.pop(link, None):
            only_losses = all(isinstance(each, Loss) for each in channel.waiting)
            if channel.association is None and (channel.votes or only_losses):
                self._begin(channel, link)
            self._deliver(channel)
            self.unattributed += sum(isinstance(each, Message) for each in channel.waiting)
            if channel.association:
                channel.association.end()
                self.lost.note_end(link, channel.association)


def _misfits(decoded: Pdu | CodecError) -> bool:
    if isinstance(decoded, CodecError) or decoded.name == UNKNOWN_MESSAGE:
        return True
    return not all(item.readable for item in decoded.fields)
