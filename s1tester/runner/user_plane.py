"""The user plane of the running case: its tunnels, and its flows, which follow them."""

import itertools
import math
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field

from s1tester.cases.traffic import Traffic
from s1tester.clock import Clock
from s1tester.codec import Pdu
from s1tester.gtpu import measures
from s1tester.gtpu.flow import Flow, Path, TunnelEnd
from s1tester.gtpu.gateway import Gateway
from s1tester.gtpu.packet_log import Logged
from s1tester.gtpu.packets import end_marker
from s1tester.profile.vocabulary import DUT
from s1tester.results.model import MessageEvent
from s1tester.results.user_plane import Datagram, FlowResult, Timeline, UserPlaneResult
from s1tester.runner.arrival import Arrival
from s1tester.runner.tunnels import Tunnel, Tunnels, ends_given

MAX_FLOWS = 200  # in the results of one case
_FEWEST_FOR_A_TIMELINE = 20
_FLOW_IDS = 9999


@dataclass(eq=False)
class Stream:
    """A step's flow, and where it has been."""

    step: Traffic
    flow: Flow
    enbs: list[str]  # by the profile's names, the present one last
    phase: str
    begun: float
    overflows: int  # of the gateway's buffers, before it began
    handovers: list[tuple[float, float]] = field(default_factory=list)  # command and path switch
    commanded: float = math.inf


class UserPlane:
    def __init__(self, gateway: Gateway, clock: Clock) -> None:
        self.gateway, self._clock = gateway, clock
        self.streams: list[Stream] = []  # those that have not ended
        self.enb_at: dict[str, str] = {}  # by the address of a tunnel's end
        self.echoed: dict[str, float] = {}  # by address: when it last answered an Echo Request
        self._tunnels: dict[tuple[str, str], Tunnels] = defaultdict(Tunnels)  # by eNB and UE
        self._follows = False
        self._results: list[FlowResult] = []
        self._serials = itertools.count()
        self._overflows = 0

    def begin(self, follows_tunnels: bool) -> None:
        """For each run through a case's steps."""
        for stream in list(self.streams):
            self.end(stream)
        self._tunnels.clear()
        self.enb_at.clear()
        self.gateway.malformed.clear()
        self._follows = follows_tunnels

    def tunnels(self, enb: str, ue: str) -> Tunnels:
        return self._tunnels[enb, ue]

    def fresh_id(self) -> int:
        return next(self._serials) % _FLOW_IDS + 1

    def path_to(self, end: TunnelEnd | None, tunnel: Tunnel) -> Path | None:
        """From the gateway address that the bearer was given, if that is ours."""
        sources = tunnel.uplink.address.split("+") if tunnel.uplink else []
        return self.gateway.path_to(end, sources) if end else None

    def tap(self, event: MessageEvent, pdu: Pdu | None) -> None:
        if pdu is None or event["sender"] == "enb":
            return
        for end in ends_given(pdu):
            self.gateway.accept(end.teid)
        if self._follows and (ue := event.get("ue")):
            self._take(str(event.get("enb", DUT)), ue, pdu, sent=True)

    def watch(self, arrival: Arrival) -> None:
        if self._follows and arrival.pdu and arrival.connection and arrival.connection.name:
            enb = str(arrival.event.get("enb", DUT))
            self._take(enb, arrival.connection.name, arrival.pdu, sent=False)

    def _take(self, enb: str, ue: str, pdu: Pdu, sent: bool) -> None:
        here = self._tunnels[enb, ue]
        before = {bearer: tunnel.downlink for bearer, tunnel in here.current.items()}
        (here.sent if sent else here.received)(pdu)
        for tunnel in here.current.values():
            for end in filter(None, (tunnel.downlink, tunnel.forwarding)):
                self.enb_at |= dict.fromkeys(end.address.split("+"), enb)
        streams = [each for each in self.streams if each.step.ue == ue]
        with self.gateway.lock:  # so that no G-PDU follows an End Marker
            if pdu.name == "HandoverNotify":
                self._switch_to(enb, ue, streams)
            elif sent:
                for bearer, tunnel in here.current.items():
                    if before.get(bearer) not in (None, tunnel.downlink):
                        self._mark_end(here.old[bearer])
            for stream in streams:
                if pdu.name == "HandoverCommand":
                    stream.commanded = self._clock.now()
                self._update(stream)

    def _switch_to(self, target: str, ue: str, streams: list[Stream]) -> None:
        for (enb, name), source in self._tunnels.items():
            if name == ue and enb != target:
                for bearer, tunnel in source.current.items():
                    if source.old.get(bearer) is not tunnel:
                        source.old[bearer] = tunnel
                        self._mark_end(tunnel)
        now = self._clock.now()
        for stream in streams:
            if stream.enbs[-1] != target and stream.step.tunnel == "current":
                stream.enbs.append(target)
                stream.handovers.append((min(stream.commanded, now), now))
                stream.commanded = math.inf

    def _mark_end(self, tunnel: Tunnel) -> None:
        if path := self.path_to(tunnel.downlink, tunnel):
            with suppress(OSError):  # the steps that send data tell why nothing can be sent
                self.gateway.send(path, end_marker(path.end.teid))

    def _update(self, stream: Stream) -> None:
        """A packet that is under way may still arrive at an end that was right before."""
        step, flow = stream.step, stream.flow
        for (_, ue), tunnels in self._tunnels.items():
            if ue == step.ue and (tunnel := tunnels.current.get(step.bearer)):
                flow.uplink_ends |= _each_address(
                    tunnel.uplink, tunnel.next_uplink, tunnel.forwards_uplink_to
                )
                flow.forwarding_ends |= _each_address(tunnel.forwards_to)
        if flow.is_echo and step.tunnel == "current":
            tunnel = self._tunnels[stream.enbs[-1], step.ue].current.get(step.bearer)
            path = self.path_to(tunnel.downlink, tunnel) if tunnel else None
            flow.path, flow.stopped = path or flow.path, flow.stopped or path is None

    def start(self, step: Traffic, flow: Flow, enb: str, phase: str) -> Stream:
        stream = Stream(step, flow, [enb], phase, self._clock.now(), self.gateway.overflows())
        self._update(stream)
        self.streams.append(stream)
        self.gateway.start(flow)
        return stream

    def end(self, stream: Stream) -> FlowResult:
        self.gateway.end(stream.flow)
        self.streams.remove(stream)
        result = self._result(stream)
        if len(self._results) < MAX_FLOWS:
            self._results.append(result)
        return result

    def _result(self, stream: Stream) -> FlowResult:
        step, flow = stream.step, stream.flow
        result = FlowResult(
            kind=step.kind,
            phase=stream.phase,
            ue=step.ue,
            bearer=step.bearer,
            tunnel=step.tunnel,
            size=flow.size,
            sent=flow.sent,
            received=flow.received,
            lost=flow.sent - flow.received,
            duplicates=flow.duplicates,
            reordered=flow.reordered,
            forwarded=len(flow.forwarded_at),
            offered_rate=round(measures.offered_rate(flow)),
            rate=round(measures.sustained_rate(flow)),
            gap=round(measures.longest_gap(flow), 6),
        )
        if stream.handovers:
            gap = max(measures.longest_gap(flow, *span) for span in stream.handovers)
            result["handover_gap"] = round(gap, 6)
        if flow.pdcp_numbers:
            result["pdcp_numbers"] = flow.pdcp_numbers
        if flow.sent >= _FEWEST_FOR_A_TIMELINE or (stream.handovers and flow.sent):
            result["timeline"] = self._timeline(flow)
        return result

    def _timeline(self, flow: Flow) -> Timeline:
        series = [each for each in (flow.sent_at, flow.arrived_at, flow.forwarded_at) if each]
        start = min(each[0] for each in series) - flow.interval / 2
        span = max(each[-1] for each in series) - start
        width = measures.bin_width(flow, span)
        layout = start, width, int(span / width) + 1
        by_enb: dict[str, list[float]] = defaultdict(list)
        for time, sender in zip(flow.arrived_at, flow.arrived_from, strict=True):
            by_enb[self.enb_at.get(flow.senders[sender], flow.senders[sender])].append(time)
        return Timeline(
            start=self._clock.epoch(start),
            bin=width,
            sent=measures.binned(flow.sent_at, *layout),
            received={name: measures.binned(times, *layout) for name, times in by_enb.items()},
            forwarded=measures.binned(flow.forwarded_at, *layout),
        )

    def take_result(self) -> UserPlaneResult | None:
        """All since the last call. None if there was no GTP-U."""
        self.begin(follows_tunnels=False)
        log, flows, self._results = self.gateway.take_log(), self._results, []
        before, self._overflows = self._overflows, self.gateway.overflows()
        if self._overflows > before:
            log.dropped["receive buffer full"] = self._overflows - before
        if not (flows or log.packets or log.dropped):
            return None
        return UserPlaneResult(
            flows=flows,
            port=self.gateway.port,
            packets=list(map(self._datagram, log.packets)),
            left_out=log.left_out,
            dropped=dict(log.dropped),
        )

    def _datagram(self, logged: Logged) -> Datagram:
        datagram = Datagram(
            time=self._clock.epoch(logged.time),
            source=logged.source[0],
            source_port=logged.source[1],
            destination=logged.destination[0],
            destination_port=logged.destination[1],
            hex=logged.data.hex(),
            length=logged.length,
        )
        if logged.remark:
            datagram["remark"] = logged.remark
        return datagram


def _each_address(*ends: TunnelEnd | None) -> set[TunnelEnd]:
    return {TunnelEnd(one, end.teid) for end in ends if end for one in end.address.split("+")}
