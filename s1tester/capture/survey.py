"""What only the whole capture shows: who the eNBs are, what is made up, which clocks are off."""

from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass, field

from s1tester.capture.clocks import Association, Offset, Pairs, paired_codes
from s1tester.capture.packets import DATA, DATA_CHUNK, FIRST, NO_TAG, Packet, ends_of, way_back
from s1tester.codec import Protocol
from s1tester.codec.roles import senders

_MOST_FLOWS = 1 << 16
_MOST_SETUPS = 1 << 13
_MOST_STEPS = 1 << 12
_ENOUGH_VOTES = 4
_NEAR = 1 << 16  # sequence numbers further apart than this do not belong together
_START = 32  # octets of a PDU that hold its UE ids
_S1_SETUP_REQUEST = b"\x00\x11"
_TEXT2PCAP_STEP = 1.5e-6  # given no times, it puts its frames a microsecond apart


@dataclass(slots=True, eq=False)
class Flow:
    """The DATA chunks that have one head, and so go one way with one tag."""

    path: bytes
    protocol: Protocol | None
    paired: frozenset[int]
    association: Association
    side: int  # of its offset
    tap: int
    tsn: int  # the highest so far
    time: float  # of that
    stretch: int  # of the capture, in which the flow was last seen
    start: bytes  # of its first chunk
    counts_up: bool = False
    repeats_tsn: bool = False  # for other content
    has_streams: bool = False
    votes: int = 0  # for its sender being an eNB on S1


@dataclass
class _Tap:
    """A new stretch of the capture begins wherever its time goes back."""

    time: float = 0.0
    stretch: int = 0  # the frame with which it began
    jump: float = 0.0
    steps: list[tuple[int, float]] = field(default_factory=list)  # from a frame on, what to add


def roles_by_start(s1ap: Protocol) -> dict[bytes, str]:
    """By a PDU's first two octets, its sender, where only one kind of node may send it."""
    return {
        bytes([kind << 5, code]): roles[0]
        for code, procedure in s1ap.procedures.items()
        for kind, name in enumerate(procedure.messages)
        if name and len(roles := senders(s1ap, name)) == 1
    }


class Survey:
    def __init__(self, protocols: dict[str, Protocol]) -> None:
        self.flows: dict[bytes, Flow] = {}  # by head
        self.setups: dict[tuple[bytes, bytes], None] = {}  # S1 Setup Requests, with their paths
        self.made_up: set[bytes] = set()  # the heads whose tags, TSNs and streams mean nothing
        self.two_way: set[bytes] = set()  # the paths that have DATA on the way back too
        self.untimed = False  # the times of what is made up are made up too
        self.skew = 0.0  # the greatest, in seconds
        self._protocols = protocols
        self._paired = {name: paired_codes(each) for name, each in protocols.items()}
        self._roles = roles_by_start(protocols["s1ap"])
        self._pairs = Pairs()
        self._offsets: dict[object, Offset] = defaultdict(Offset)  # by the addresses, side 1 first
        self._associations: dict[bytes, Association] = {}  # by the path of side 1
        self._taps: dict[int, _Tap] = defaultdict(_Tap)
        self._microsecond_steps = 0  # less the other steps, between packets without a tag

    @property
    def steps(self) -> int:
        """How often a clock was set back."""
        return sum(len(tap.steps) for tap in self._taps.values())

    def take(self, packets: list[Packet]) -> None:
        """In the order of the files."""
        flows, taps, unpack = self.flows, self._taps, DATA_CHUNK.unpack_from
        for time, frame, _, tap_number, head, chunks, _ in packets:
            tap = taps[tap_number]
            if head.endswith(NO_TAG) and tap.time and chunks[:1] == b"\0":
                self._microsecond_steps += 1 if 0 < time - tap.time < _TEXT2PCAP_STEP else -1
            if time < tap.time:
                tap.stretch, tap.jump = frame, tap.time - time
            tap.time = time
            at, last = 0, len(chunks) - DATA_CHUNK.size if head else -1
            while at <= last:
                kind, flags, length, tsn, stream, _, ppid = unpack(chunks, at)
                if kind == DATA:
                    start = chunks[at + 16 : at + 16 + _START]
                    flow = flows.get(head)
                    if flow is None:
                        flow = self._open(head, ppid, tap_number, tsn, time, start)
                    elif 0 < (tsn - flow.tsn) & 0xFFFFFFFF < _NEAR:
                        if flow.stretch != tap.stretch and time < flow.time:
                            self._note_step(flow, tap_number)
                        flow.tsn, flow.time, flow.counts_up = tsn, time, True
                    else:
                        flow.repeats_tsn |= tsn == flow.tsn and start != flow.start
                    flow.stretch = tap.stretch
                    if stream:
                        flow.has_streams = True
                    if flags & FIRST and flow.protocol and len(start) > 8:
                        self._note_pdu(flow, start, tsn, time)
                    if start.startswith(_S1_SETUP_REQUEST) and len(self.setups) < _MOST_SETUPS:
                        self.setups[head, chunks[at + 16 : at + min(length, 4096)]] = None
                at += (length + 3 & ~3) or len(chunks)

    def _open(self, head: bytes, ppid: int, tap: int, tsn: int, time: float, start: bytes) -> Flow:
        path, back = head[:-4], way_back(head[:-4])
        ports = [end.port for end in ends_of(path)]
        known = self._protocols.values()
        by_ppid = (each for each in known if ppid in (each.ppid, each.ppid << 24))
        protocol = next((each for each in known if each.port in ports), None) or next(by_ppid, None)
        # The times of the end with the well-known port are the ones to be corrected.
        side = int((ports[1], path) > (ports[0], back))
        if protocol and ports[0] != ports[1] and protocol.port in ports:
            side = int(ports[0] == protocol.port)
        has_room = len(self.flows) < _MOST_FLOWS
        association = (
            self._association(path if side else back) if has_room else Association(Offset())
        )
        paired = self._paired[protocol.name] if protocol and has_room else frozenset()
        flow = Flow(path, protocol, paired, association, side, tap, tsn, time, 0, start)
        if has_room:
            self.flows[head] = flow
        return flow

    def _association(self, path: bytes) -> Association:
        if path not in self._associations:
            hosts = tuple(end.packed for end in ends_of(path))
            self._associations[path] = Association(self._offsets[hosts])
        return self._associations[path]

    def _note_pdu(self, flow: Flow, start: bytes, tsn: int, time: float) -> None:
        on_s1 = flow.protocol is self._protocols["s1ap"]
        if on_s1 and abs(flow.votes) < _ENOUGH_VOTES and (role := self._roles.get(start[:2])):
            flow.votes += 1 if role == "enb" else -1
        if start[1] in flow.paired:
            self._pairs.note(
                flow.association, flow.side, on_s1, start.ljust(_START, b"\0"), tsn, time
            )

    def _note_step(self, flow: Flow, tap_number: int) -> None:
        """A later chunk has an earlier time. Had files been joined, its time would be right."""
        tap = self._taps[tap_number]
        frame, added = tap.steps[-1] if tap.steps else (0, 0.0)
        if flow.tap == tap_number and frame < tap.stretch and len(tap.steps) < _MOST_STEPS:
            tap.steps.append((tap.stretch, added + tap.jump))

    def end(self) -> None:
        self._pairs.end()
        by_path: dict[bytes, list[Flow]] = defaultdict(list)
        for flow in self.flows.values():
            by_path[flow.path].append(flow)
        for head, flow in self.flows.items():
            back = by_path.get(way_back(flow.path), [])
            both = [flow, *back[:1]]
            if back and back[0].path != flow.path:
                self.two_way.add(flow.path)
                flow.association.offset.two_taps |= flow.tap != back[0].tap
            stuck = any(e.repeats_tsn for e in both) and not any(e.counts_up for e in both)
            if (head.endswith(NO_TAG) or stuck) and not any(each.has_streams for each in both):
                self.made_up.add(head)
        self.untimed = bool(self.made_up) and self._microsecond_steps > 0
        self.skew = max((each.settle() for each in self._offsets.values()), default=0.0)

    def offset_of(self, path: bytes) -> Offset:
        found = self._associations.get(path) or self._associations.get(way_back(path))
        return found.offset if found else Offset()

    def corrected(self, packet: Packet) -> Packet:
        """With the time that one steady clock would have given it."""
        order, frame, time, tap, head, chunks, cut = packet
        steps = self._taps[tap].steps
        index = bisect_right(steps, frame, key=lambda step: step[0])
        added = steps[index - 1][1] if index else 0.0
        if association := self._associations.get(head[:-4]):
            added += association.offset.at(order)
        return order + added, frame, time and time + added, tap, head, chunks, cut
