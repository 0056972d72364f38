"""Carries out the steps of the user plane, and waits for what they bring."""

import ipaddress
from collections.abc import Callable
from functools import partial

from s1tester.cases.model import Case
from s1tester.cases.syntax import MAX_PACKETS
from s1tester.cases.traffic import SendGtpu, StopTraffic, Traffic, UserPlaneStep
from s1tester.gtpu import ip, signalling
from s1tester.gtpu.echo import echo_request
from s1tester.gtpu.flow import Flow, Path, TunnelEnd
from s1tester.gtpu.packets import Extension, end_marker
from s1tester.monitor.tunnels import Use
from s1tester.nas.subscriber import remote_address
from s1tester.runner.endings import NotReachedError
from s1tester.runner.gtpu_answers import Answers, Asked
from s1tester.runner.supervision import Supervision
from s1tester.runner.traffic_judge import TrafficJudge
from s1tester.runner.user_plane import Stream
from s1tester.runner.watch import Watch

_POLL_S = 0.01
_TRIES = 3  # a UE may need a moment before it answers on a new bearer
_ECHO_INTERVAL_S = 60.0  # the least between Echo Requests on a path (TS 29.281 7.2.1)
_ANOTHER_TEID = 0x5A5A0000  # flips bits that an eNB which counts its TEIDs up does not reach


def _needs_tunnels(case: Case) -> bool:
    return bool(case.other_enbs) or any(isinstance(s, UserPlaneStep) for s in case.all_steps())


class TrafficSteps:
    def __init__(self, supervision: Supervision, watch: Watch) -> None:
        self._supervision, self._watch = supervision, watch
        self._session, self._running = watch.session, watch.running
        self._user_plane = watch.session.user_plane
        self._user_plane.begin(watch.running if _needs_tunnels(watch.running.case) else None)
        self._judge = TrafficJudge(watch)
        self._answers = Answers(watch, self._poll)
        self._background: dict[str, Stream] = {}

    def run(self, step: UserPlaneStep) -> None:
        if isinstance(step, SendGtpu):
            self._send_message(step)
        elif isinstance(step, StopTraffic):
            if step.name not in self._background:
                raise NotReachedError(f"'{step.name}' was not started on the way the eNB took.")
            self._finish(self._background.pop(step.name), step)
        elif step.background:
            self._background[step.background] = self._start(step)
        else:
            self._finish(self._start_until_answered(step), step)
        self._judge.take_malformed()
        self._watch.mark = self._session.clock.now()

    def _poll(self, done: Callable[[], object], seconds: float) -> bool:
        """Packets do not wake the runner, since a flood of them would keep it from S1AP."""
        clock = self._session.clock
        deadline = clock.now() + seconds
        while not done() and (left := deadline - clock.now()) > 0:
            if self._session.wait_for(lambda: self._running.lost, min(left, _POLL_S)):
                raise NotReachedError(f"{self._running.lost}.")
        return bool(done())

    def _ends(self, step: Traffic | SendGtpu) -> tuple[TunnelEnd | None, TunnelEnd]:
        """The eNB's end for the downlink, and the gateway's."""
        enb = self._session.at(step.enb).name
        in_use = partial(self._user_plane.end_in_use, enb, step.ue, step.bearer)
        downlink, uplink = in_use(Use.DOWNLINK), in_use(Use.UPLINK)
        if step.tunnel == "old":
            here = self._running.latest.get((enb, step.ue))
            stays = here and here.s1.open and here is self._running.ues[step.ue]
            every = partial(self._user_plane.tunnels, enb, step.ue, step.bearer)
            left = (e.end for e in every(Use.DOWNLINK) if not (stays and e.end == downlink))
            downlink = next(left, None)
            uplink = downlink and (uplink or next((e.end for e in every(Use.UPLINK)), None))
        if uplink is None:
            which = "an old tunnel" if step.tunnel == "old" else "a tunnel"
            raise NotReachedError(f"Bearer {step.bearer} does not have {which} at this point.")
        if not {*uplink.address.split("+")} <= {*self._user_plane.gateway.addresses}:
            raise NotReachedError(
                f"The tester does not hold the GTP-U port of the gateway, {uplink.address}."
            )
        return in_use(Use.FORWARDED_DOWNLINK) if step.tunnel == "forwarding" else downlink, uplink

    def _path(self, step: Traffic | SendGtpu, end: TunnelEnd | None, uplink: TunnelEnd) -> Path:
        if end is None:
            kind = "forwarding" if step.tunnel == "forwarding" else "downlink"
            raise NotReachedError(f"The eNB has given no {kind} tunnel for bearer {step.bearer}.")
        if step.tunnel == "zero" and not end.teid:
            raise NotReachedError("The eNB has given the bearer the TEID zero.")
        if step.tunnel in ("unknown", "zero"):
            end = TunnelEnd(end.address, (end.teid ^ _ANOTHER_TEID) * (step.tunnel == "unknown"))
        if path := self._user_plane.path_to(end, uplink):
            return path
        raise NotReachedError(
            f"The tester cannot send to the eNB's user-plane address {end.address}: it must be"
            " another than mme.user-plane-address, and of the same IP version."
        )

    def _ue_address(self, ue: str) -> ipaddress.IPv4Address:
        profile, imsi = self._session.profile, self._running.imsis.get(ue)
        index = next((n for n, sim in enumerate(profile.sims) if sim.imsi == imsi), 0)
        return ipaddress.IPv4Address(profile.mme.ue_address) + index

    def _start(self, step: Traffic) -> Stream:
        ends, address = self._ends(step), self._ue_address(step.ue)
        flow = Flow(
            self._user_plane.fresh_id(),
            str(address),
            str(remote_address(address, step.bearer)),
            step.packets or MAX_PACKETS,
            step.size,
            step.interval,
            self._path(step, *ends) if step.kind == "echo" else None,
            [Extension(*each) for each in step.extensions],
            step.pdcp_number,
        )
        enb = self._session.at(step.enb).name
        stream = self._user_plane.start(step, flow, enb, self._running.record.phase)
        if step.background:
            self._running.record.note(f"Traffic begins on bearer {step.bearer}.")
        if step.kind == "uplink":
            values = {
                "from": flow.ue_address,
                "to": flow.remote_address,
                "port": str(ip.FIRST_UPLINK_PORT + flow.id),
                "bearer": str(step.bearer),
                "packets": str(flow.packets),
                "size": str(flow.size - ip.HEADERS),
                "interval": f"{flow.interval:.6f}",
            }
            self._supervision.at(step.enb).act("send-uplink", values, step.ue)
        return stream

    def _start_until_answered(self, step: Traffic) -> Stream:
        """A step that only asks whether data flows is tried again if none does."""
        demands = step.demands
        plain = demands.arrives == "some" and not (demands.at_most or demands.at_least)
        stream = self._start(step)
        for _ in range(_TRIES - 1 if plain and step.kind == "echo" and not demands.answer else 0):
            self._await_last_packet(stream)
            if self._poll(partial(len, stream.flow.arrived_at), self._watch.timers.silence):
                break
            self._user_plane.end(stream)
            stream = self._start(step)
        return stream

    def _await_last_packet(self, stream: Stream) -> None:
        flow, timers = stream.flow, self._watch.timers
        length = flow.packets * flow.interval
        if not flow.is_echo:
            if self._poll(lambda: flow.received, timers.ue):
                end = flow.arrived_at[0] + length
                self._poll(lambda: flow.sent == flow.packets, end - self._session.clock.now())
        elif stream.step.packets:
            self._poll(lambda: flow.stopped, 2 * length + timers.response)
        with self._user_plane.gateway.lock:
            flow.stopped = True

    def _finish(self, stream: Stream, step: Traffic | StopTraffic) -> None:
        flow, demands, timers = stream.flow, step.demands, self._watch.timers
        self._await_last_packet(stream)
        begun = self._session.clock.now()
        if demands.arrives in ("some", "all") and flow.is_echo:
            self._poll(lambda: flow.received, timers.response)
        wanted = flow.sent if flow.is_echo else flow.packets
        seen = -1
        while flow.received < wanted and seen < flow.accounted_for:  # a queue may still drain
            seen = flow.accounted_for
            self._poll(lambda: flow.received == wanted, timers.silence)
        if "duplicates" in demands.at_most:  # one may trail the last packet
            self._poll(lambda: False, timers.silence)
        self._running.waited += self._session.clock.now() - begun
        if flow.received:
            self._answers.heard.update(stream.enbs)
        self._judge.judge(stream, self._user_plane.end(stream), step)
        if demands.answer and flow.path:
            kinds = [each.type for each in flow.extensions]
            asked = Asked(flow.path, stream.begun, kinds, flow.forwarding_ends)
            self._answers.expect(demands, asked, stream.enbs[0])

    def _send_message(self, step: SendGtpu) -> None:
        end, uplink = self._ends(step)
        path, now = self._path(step, end, uplink), self._session.clock.now()
        enb, asked = self._session.at(step.enb).name, Asked(path, now)
        if step.message == "EchoRequest":
            echoed = self._user_plane.echoed.get(path.end.address)
            if echoed and now < echoed + _ECHO_INTERVAL_S and not self._watch.judge.judging:
                self._answers.heard.add(enb)
                return
            sequence = self._user_plane.fresh_id()
            data = echo_request(sequence)
            asked = asked._replace(sequence=sequence, repeat=lambda: self._send(path, data))
        elif step.message == "ErrorIndication":
            data = signalling.error_indication(uplink.teid, path.source)
        else:
            data = end_marker(path.end.teid) if step.message == "EndMarker" else step.raw
        self._send(path, data, "Raw octets" * bool(step.raw))
        self._running.record.note(f"GTP-U {step.message} to {path.end.address}.")
        if step.demands.answer:
            self._answers.expect(step.demands, asked, enb)

    def _send(self, path: Path, data: bytes, remark: str = "") -> None:
        try:
            self._user_plane.gateway.send(path, data, remark)
        except OSError as error:
            raise NotReachedError(f"Nothing could be sent to {path.end.address}: {error}") from None
