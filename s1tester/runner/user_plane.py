"""The user plane of the running case: its flows, which follow the UEs' tunnels."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, field
from functools import partial

from s1tester.cases.traffic import Traffic
from s1tester.clock import Clock
from s1tester.gtpu import measures
from s1tester.gtpu.flow import Flow, Path, TunnelEnd
from s1tester.gtpu.gateway import Gateway
from s1tester.gtpu.packet_log import Logged
from s1tester.gtpu.packets import PORT, end_marker
from s1tester.monitor.step import Step
from s1tester.monitor.tunnels import Tunnel, Use, ends_in
from s1tester.monitor.user_plane import Datagram as Packet
from s1tester.results.user_plane import Datagram, FlowResult, Timeline, UserPlaneResult
from s1tester.runner.connections import Connection
from s1tester.runner.feed import Feed
from s1tester.runner.running_case import RunningCase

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
    def __init__(self, gateway: Gateway, clock: Clock, feed: Feed) -> None:
        self.gateway, self._clock, self._feed = gateway, clock, feed
        self.streams: list[Stream] = []  # those that have not ended
        self.echoed: dict[str, float] = {}  # by address: when it last answered an Echo Request
        self._running: RunningCase | None = None  # if it has traffic, or several eNBs
        self._results: list[FlowResult] = []
        self._serials = itertools.count()
        self._overflows = self._packets_shown = 0

    def begin(self, running: RunningCase | None) -> None:
        """For each run through a case's steps."""
        for stream in list(self.streams):
            self.end(stream)
        self.gateway.malformed.clear()
        self._running = running

    def enb_at(self, address: str) -> str | None:
        """The profile's name for the eNB that has a tunnel's end there."""
        tunnel = self._feed.tunnels.latest_at(address)
        return tunnel.enb.address if tunnel else None

    def tunnels(self, enb: str, ue: str, bearer: int, use: Use) -> list[Tunnel]:
        """Of all the UE's connections at that eNB, the latest first."""
        connections = self._running.connections if self._running else ()
        every = (
            t for each in connections if (each.enb, each.name) == (enb, ue) for t in each.tunnels
        )
        return [each for each in every if each.bearer == bearer and each.use is use][::-1]

    def end_in_use(self, enb: str, ue: str, bearer: int, use: Use) -> TunnelEnd | None:
        connection = self._running.latest.get((enb, ue)) if self._running else None
        return connection.end_in_use(bearer, use) if connection else None

    def fresh_id(self) -> int:
        return next(self._serials) % _FLOW_IDS + 1

    def path_to(self, end: TunnelEnd | None, uplink: TunnelEnd | None) -> Path | None:
        """From the gateway address that the bearer was given, if that is ours."""
        sources = uplink.address.split("+") if uplink else []
        return self.gateway.path_to(end, sources) if end else None

    def show_packets(self, until: float) -> None:
        """The rules get those that the trace will hold, in their place among the messages."""
        for logged in self.gateway.log.packets[self._packets_shown :]:
            if (time := self._clock.epoch(logged.time)) > until:
                return
            self._packets_shown += 1
            (address, port), left_out = logged.destination, logged.length - len(logged.data)
            ends = *logged.source, address, PORT if port == self.gateway.port else port
            self._feed.packets.take(Packet(self._feed.count, time, *ends, logged.data, left_out))

    def holding_packets(self) -> AbstractContextManager[object]:
        """While a message is sent: data may come in a new tunnel before the monitor has seen it."""
        if not self.streams:
            return nullcontext()
        self.show_packets(self._clock.epoch())  # now, so that the flows are held only briefly
        return self.gateway.lock

    def follow(self, step: Step, connection: Connection | None) -> None:
        """Does what a gateway must do about a message of either direction."""
        for _, _, end in () if step.seen.sender.judged else ends_in(step.pdu):
            self.gateway.accept(end.teid)
        if not (self._running and connection and connection.name):
            return
        streams = [each for each in self.streams if each.step.ue == connection.name]
        with self.gateway.lock:  # so that no G-PDU follows an End Marker
            if step.label == "HandoverNotify":
                self._switch_to(connection, streams)
            self._mark_ends(connection, lambda tunnel: tunnel.replaced_by is step.seen)
            for stream in streams:
                if step.label == "HandoverCommand":
                    stream.commanded = self._clock.now()
                self._update(stream)

    def _switch_to(self, target: Connection, streams: list[Stream]) -> None:
        if target.arriving and not target.arriving.arrived:
            self._mark_ends(target.arriving.source, lambda tunnel: tunnel.in_use)
        now = self._clock.now()
        for stream in streams:
            if stream.enbs[-1] != target.enb and stream.step.tunnel == "current":
                stream.enbs.append(target.enb)
                stream.handovers.append((min(stream.commanded, now), now))
                stream.commanded = math.inf

    def _mark_ends(self, connection: Connection, is_left: Callable[[Tunnel], bool]) -> None:
        for tunnel in (e for e in connection.tunnels if e.use is Use.DOWNLINK and is_left(e)):
            if path := self.path_to(tunnel.end, connection.end_in_use(tunnel.bearer, Use.UPLINK)):
                with suppress(OSError):  # the steps that send data tell why nothing can be sent
                    self.gateway.send(path, end_marker(path.end.teid))

    def _update(self, stream: Stream) -> None:
        """A packet that is under way may still arrive at an end that was right before."""
        assert self._running
        step, flow = stream.step, stream.flow
        connections = (self._running.latest.get((enb, step.ue)) for enb in self._running.roles)
        for connection in filter(None, connections):
            asked = [request.seen for request in connection.requests]
            of_the_bearer = (each for each in connection.tunnels if each.bearer == step.bearer)
            for tunnel in (each for each in of_the_bearer if each.in_use or each.named in asked):
                if tunnel.use in (Use.UPLINK, Use.FORWARDS_UPLINK):
                    flow.uplink_ends.update(tunnel.end.at_each_address())
                elif tunnel.use is Use.FORWARDS_DOWNLINK:
                    flow.forwarding_ends.update(tunnel.end.at_each_address())
        if flow.is_echo and step.tunnel == "current":
            end = partial(self.end_in_use, stream.enbs[-1], step.ue, step.bearer)
            path = self.path_to(end(Use.DOWNLINK), end(Use.UPLINK))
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
        names = [self.enb_at(address) or address for address in flow.senders]
        by_enb: dict[str, list[float]] = defaultdict(list)
        for time, sender in zip(flow.arrived_at, flow.arrived_from, strict=True):
            by_enb[names[sender]].append(time)
        return Timeline(
            start=self._clock.epoch(start),
            bin=width,
            sent=measures.binned(flow.sent_at, *layout),
            received={name: measures.binned(times, *layout) for name, times in by_enb.items()},
            forwarded=measures.binned(flow.forwarded_at, *layout),
        )

    def take_result(self) -> UserPlaneResult | None:
        """All since the last call. None if there was no GTP-U."""
        self.begin(None)
        self.show_packets(math.inf)
        log, flows = self.gateway.take_log(), self._results
        self._results, self._packets_shown = [], 0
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
