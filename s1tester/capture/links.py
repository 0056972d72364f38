"""Finds each packet's association: by its addresses, or on another path by its tag."""

from collections import OrderedDict

from s1tester.capture.bare import BareLink
from s1tester.capture.packets import (
    ABORT,
    DATA,
    I_DATA,
    INIT,
    INIT_ACK,
    NO_TAG,
    Packet,
    chunks,
    way_back,
)
from s1tester.capture.sctp import Flow, Link, SctpEvent
from s1tester.capture.survey import Survey

MOST_LINKS = 4096
_MOST_KEYS = 96  # of a link; six for each path
_MOST_REPLACED = 64
_THROUGH_A_NAT = 0.01  # seconds
_LATEST_COPY = 60.0  # seconds, by which a second tap's clock may be behind

_Place = tuple[Link, int]  # with the sender's side


class Links:
    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self._links: OrderedDict[Link, None] = OrderedDict()  # the longest silent first
        self._by_head: dict[object, _Place] = {}  # once the tag is known to be the right one
        self._found: dict[object, _Place] = {}
        self._replaced: dict[bytes, Flow] = {}  # by tag, of associations that have begun anew
        self._opened: dict[Link, tuple[float, int]] = {}  # the time and the tap of the INIT

    def take(self, packet: Packet) -> list[SctpEvent]:
        if place := self._by_head.get(packet[4]):
            self._links.move_to_end(place[0])
            return place[0].take(place[1], packet)
        if packet[4] in self._survey.made_up:
            events = self._take_made_up(packet)
        else:
            events = self._take_unknown(packet)
        if len(self._links) > MOST_LINKS:
            events += self._end(next(iter(self._links)))
        return events

    def end(self) -> list[SctpEvent]:
        return [event for link in list(self._links) for event in self._end(link)]

    def _take_made_up(self, packet: Packet) -> list[SctpEvent]:
        head, path, survey = packet[4], packet[4][:-4], self._survey
        place = self._found.get(("made up", path))
        link, side = place or (BareLink(path, path in survey.two_way, not survey.untimed), 0)
        self._index(link, self._found, {("made up", path): side})
        self._index(link, self._found, {("made up", way_back(path)): 1 - side})
        self._index(link, self._by_head, {head: side})
        return link.take(side, packet)

    def _take_unknown(self, packet: Packet) -> list[SctpEvent]:
        head, events = packet[4], list[SctpEvent]()
        path, tag = head[:-4], head[-4:]
        values = {kind: value for kind, _, value, _ in reversed([*chunks(packet[5])])}
        data = values.get(DATA, values.get(I_DATA))
        if self._is_late_copy(packet, data):
            return events
        place = self._found.get(path) or self._other_path(packet, values, data)
        if place and _begins_anew(*place, tag, values, data):
            self._replaced |= {each.tag: each for each in place[0].flows if each.tag}
            self._replaced = dict([*self._replaced.items()][-_MOST_REPLACED:])
            events, place = self._end(place[0]), None
        if not (place or data is not None or values.keys() & {INIT, INIT_ACK} or packet[6]):
            return events
        link, side = place or (Link(path), 0)
        offset = self._survey.offset_of(path)
        link.two_clocks |= offset.two_taps
        link.clock_error = max(link.clock_error, offset.error)
        flow, keys = link.flows[side], dict[object, int]({path: side})
        if INIT in values:
            keys["init", values[INIT][:16]] = side
            self._opened.setdefault(link, packet[2:4])
        else:
            if flow.tag is None and ABORT not in values:  # an ABORT may reflect the peer's
                flow.tag = tag
            if flow.tag != tag and INIT_ACK not in values:
                return events  # left over from an earlier association
            keys |= {("ports", head[-8:]): side, ("tag", tag): side}
        self._index(link, self._found, keys)
        self._index(link, self._found, {way_back(path): 1 - side})
        if tag == flow.tag != NO_TAG:
            self._index(link, self._by_head, {head: side})
        return events + link.take(side, packet)

    def _is_late_copy(self, packet: Packet, data: bytes | None) -> bool:
        flow = self._replaced.get(packet[4][-4:])
        original = flow.original_of(data) if flow and data else None
        return original is not None and _is_copy(packet, original, data or b"")

    def _other_path(
        self, packet: Packet, values: dict[int, bytes], data: bytes | None
    ) -> _Place | None:
        """Multi-homing keeps the ports. A NAT need not, so then the packet must be a copy."""
        head = packet[4]
        if INIT in values:
            place = self._found.get(("init", values[INIT][:16]))
            return (
                place if place and _is_copy(packet, self._opened[place[0]], values[INIT]) else None
            )
        if head.endswith(NO_TAG):
            return None
        place = self._found.get(("ports", head[-8:]))
        if place and (data is None or place[0].flows[place[1]].continues_with(data)):
            return place
        if data and (place := self._found.get(("tag", head[-4:]))):
            original = place[0].flows[place[1]].original_of(data)
            return place if original and _is_copy(packet, original, data) else None
        return None

    def _index(self, link: Link, index: dict[object, _Place], sides: dict[object, int]) -> None:
        self._links[link] = None
        self._links.move_to_end(link)
        for key, side in sides.items():
            if key not in link.keys and len(link.keys) < _MOST_KEYS:
                link.keys.append(key)
                index[key] = link, side

    def _end(self, link: Link) -> list[SctpEvent]:
        del self._links[link]
        self._opened.pop(link, None)
        for index in self._found, self._by_head:
            for key in link.keys:
                if key in index and index[key][0] is link:
                    del index[key]
        return link.end()


def _is_copy(packet: Packet, original: tuple[float, int], value: bytes) -> bool:
    """Tools that build captures give each association the same small numbers. SCTP draws them."""
    elapsed, drawn = packet[2] - original[0], value[:2] != b"\0\0"
    return elapsed < (_LATEST_COPY if drawn or packet[3] != original[1] else _THROUGH_A_NAT)


def _begins_anew(
    link: Link, side: int, tag: bytes, values: dict[int, bytes], data: bytes | None
) -> bool:
    if INIT in values:
        used = any(flow.recent for flow in link.flows)
        known = link.flows[1 - side].tag
        return known != values[INIT][:4] and (used or known is not None)
    return data is not None and link.flows[side].tag not in (None, tag)
