"""Holds a flow against its step. It blames the eNB only for what nothing else explains."""

from s1tester.cases import model as m
from s1tester.cases.traffic import StopTraffic, Traffic
from s1tester.checks.breach import Breach
from s1tester.checks.gtpu import malformed
from s1tester.gtpu.flow import Flow
from s1tester.monitor.tunnels import Use
from s1tester.profile.vocabulary import DUT
from s1tester.results.user_plane import FlowResult
from s1tester.runner.endings import LabFailureError, NotReachedError
from s1tester.runner.field_defaults import DEFAULT_BEARER
from s1tester.runner.judge import describe
from s1tester.runner.other_ues import DOWNLINK_NAS
from s1tester.runner.user_plane import Stream
from s1tester.runner.watch import Watch
from s1tester.text import show_rate

_ENOUGH_OF_THE_RATE = 0.95
_NOUNS = {"rate": "The rate", "gap": "The longest gap"}


def _shown(measure: str, value: float) -> str:
    if measure == "rate":
        return show_rate(value)
    return f"{value * 1000:.0f} ms" if measure == "gap" else f"{value:,.0f}"


def _summary(result: FlowResult) -> str:
    verb = "came back" if result["kind"] == "echo" else "came from the UE"
    where = "" if result["tunnel"] == "current" else f" ({result['tunnel']} tunnel)"
    parts = [
        f"Bearer {result['bearer']}{where}: {result['received']:,} of {result['sent']:,} {verb}"
    ]
    counts = result["duplicates"], result["reordered"], result["forwarded"]
    names = "twice", "out of order", "forwarded"
    parts += [f"{count:,} {name}" for count, name in zip(counts, names, strict=True) if count]
    if "handover_gap" in result:
        parts.append(f"handover gap {_shown('gap', result['handover_gap'])}")
    elif "timeline" in result:
        parts.append(f"at {show_rate(result['rate'])}")
    return ", ".join(parts) + "."


class TrafficJudge:
    def __init__(self, watch: Watch) -> None:
        self._watch, self._session, self._running = watch, watch.session, watch.running
        self._user_plane = watch.session.user_plane
        self._answering: set[tuple[str, str]] = set()  # the UEs and kinds of flow that have flowed

    def judge(self, stream: Stream, result: FlowResult, step: Traffic | StopTraffic) -> None:
        flow, demands = stream.flow, step.demands
        self._running.record.note(_summary(result))
        self.take_malformed()
        self._check_the_tester(stream, result)
        outcome = demands.otherwise
        crossed = (
            isinstance(step, StopTraffic) and not step.names_its_enb and {*stream.enbs} - {DUT}
        )
        if crossed and outcome == "fail":
            outcome = "inconclusive"  # the other eNB may be the cause
        subject = f"bearer {stream.step.bearer}"
        if demands.arrives == "none":
            self._judge_silence(stream, outcome, bool(demands.answer))
        else:
            self._judge_tunnels(stream, demands.otherwise)
        if flow.received:
            self._answering.add((stream.step.ue, stream.step.kind))
        elif demands.arrives in ("some", "all"):
            self._judge_nothing(stream, demands.if_missing or outcome)
            return
        if flow.altered:
            summary = f"Packets on {subject} came back altered"
            self._watch.judge.deviate(outcome, summary, "the octets as sent", f"{flow.altered:,}")
        at_most = demands.at_most | ({"lost": 0} if demands.arrives == "all" else {})
        for limits, sign in ((at_most, 1), (demands.at_least, -1)):
            for measure, limit in limits.items():
                value: float = result[measure]  # type: ignore[literal-required]
                if sign * value > sign * limit:
                    missing = None if value else demands.if_missing
                    self._exceeded(stream, missing or outcome, measure, limit, value)
        if "lost" in at_most and not flow.is_echo and flow.sent < flow.packets:
            raise LabFailureError("The last packets did not come: the UE may not have sent them.")
        if "rate" in at_most and not result["rate"]:
            raise LabFailureError("The data stopped altogether, which shows no limit to its rate.")

    def _check_the_tester(self, stream: Stream, result: FlowResult) -> None:
        flow = stream.flow
        if flow.problem and flow.path:
            raise NotReachedError(f"Nothing could be sent to {flow.path.end}: {flow.problem}.")
        wanted, offered = 8 * flow.size / flow.interval, result["offered_rate"]
        if stream.step.needs_its_rate and flow.is_echo and offered < _ENOUGH_OF_THE_RATE * wanted:
            raise NotReachedError(
                f"The tester sent only {show_rate(offered)} of the {show_rate(wanted)} asked for."
            )

    def _check_none_dropped(self, stream: Stream) -> None:
        if (dropped := self._user_plane.gateway.overflows() - stream.overflows) > 0:
            raise NotReachedError(f"The tester had no room for {dropped:,} of the GTP-U packets.")

    def _exceeded(
        self, stream: Stream, outcome: m.Outcome, measure: str, limit: float, value: float
    ) -> None:
        self._check_none_dropped(stream)
        if measure == "gap" and value - stream.flow.longest_stall <= limit:
            stall = _shown("gap", stream.flow.longest_stall)
            raise LabFailureError(f"The tester stalled for {stall}, which may explain the gap.")
        if outcome == "fail":
            self._check_no_radio_failure(stream.step.ue)
        noun = _NOUNS.get(
            measure, f"The count of packets {measure.replace('duplicates', 'repeated')}"
        )
        bound, how = ("at most", "high") if value > limit else ("at least", "low")
        summary = f"{noun} on bearer {stream.step.bearer} is too {how}"
        expected = f"{bound} {_shown(measure, limit)}"
        self._watch.judge.deviate(outcome, summary, expected, _shown(measure, value))

    def _judge_silence(self, stream: Stream, outcome: m.Outcome, has_answer: bool) -> None:
        step, flow = stream.step, stream.flow
        if flow.received:
            summary = f"Packets that must be discarded reached the UE of bearer {step.bearer}"
            self._watch.judge.deviate(outcome, summary, "no reply", f"{flow.received:,} replies")
        elif (step.ue, step.kind) not in self._answering and not has_answer:
            raise NotReachedError(
                "No data was shown to flow before, so its absence proves nothing."
            )
        self._check_none_dropped(stream)

    def _judge_tunnels(self, stream: Stream, outcome: m.Outcome) -> None:
        step, flow, judge = stream.step, stream.flow, self._watch.judge
        for end, sender in flow.wrong_ends.items():
            enb = self._user_plane.enb_at(sender) or stream.enbs[-1]
            if enb != DUT:
                raise NotReachedError(f"The eNB '{enb}' sent packets to {end}, a wrong tunnel.")
            default = self._user_plane.end_in_use(enb, step.ue, DEFAULT_BEARER, Use.UPLINK)
            summary = f"Packets of bearer {step.bearer} came in a wrong tunnel"
            actual, severity = str(end), outcome
            if step.bearer != DEFAULT_BEARER and default == end:
                actual += ", the default bearer's, as they would if the UE ignored its TFT"
                severity = "warn" if outcome == "fail" else outcome
            judge.deviate(severity, summary, _right_ends(flow), actual)

    def _judge_nothing(self, stream: Stream, outcome: m.Outcome) -> None:
        step = stream.step
        self._check_none_dropped(stream)
        self._check_no_radio_failure(step.ue)
        if step.kind == "uplink":
            raise LabFailureError("Nothing came of the action send-uplink.")
        if (step.ue, step.kind) not in self._answering:
            raise NotReachedError(
                f"No reply came to pings of the UE at {stream.flow.ue_address}. It may not answer"
                " them, or GTP-U may not get through."
            )
        if outcome != "inconclusive" and self._watch.judge.judging:
            self._check_the_ue(step)
        summary = f"Bearer {step.bearer} carries no data"
        actual = f"none to {stream.flow.sent:,} pings, though the UE answered earlier ones"
        self._watch.judge.deviate(outcome, summary, "replies", actual)

    def _check_no_radio_failure(self, ue: str) -> None:
        for arrival in self._running.mailbox.about([ue]):
            if arrival.message.name == "UEContextReleaseRequest":
                raise LabFailureError(f"The UE went away: {describe(arrival)}.")

    def _check_the_ue(self, step: Traffic) -> None:
        """A UE that has crashed, or has refused the bearer, explains the silence."""
        connection = self._running.ues[step.ue]
        if (nas := connection.dialogue) is None or not connection.s1.open:
            return
        if step.bearer not in nas.bearers:
            raise NotReachedError(f"The UE has not accepted bearer {step.bearer}.")
        asked = self._session.clock.now()
        self._session.send(DOWNLINK_NAS, connection, {"NAS-PDU": nas.identity_request().hex()})

        def answered() -> bool:
            arrivals = self._running.mailbox.about([step.ue])
            return any(each.nas and each.time >= asked for each in arrivals)

        if not self._session.wait_for(answered, self._watch.timers.response):
            raise LabFailureError("The UE answers neither pings nor NAS.")

    def take_malformed(self) -> None:
        """What comes from any other address than a tunnel's is only counted.

        Signalling is judged by the step that waits for it. Any other may come of a mere race.
        """
        gateway = self._user_plane.gateway
        with gateway.lock:
            faults, gateway.malformed = gateway.malformed, {}
        for (sender, is_signalling), fault in faults.items():
            if enb := self._user_plane.enb_at(sender):
                report(self._watch, malformed(*fault), enb, judged=not is_signalling)


def report(watch: Watch, breach: Breach, enb: str, judged: bool = True) -> None:
    """As with S1AP, a fault in a packet counts against the case only in a step that it judges."""
    if judged and enb == DUT and watch.judge.judging:
        watch.running.record.find(breach.finding())
    else:
        other = None if enb == DUT else enb
        watch.session.run_record.observe(breach, watch.running.case.id, None, other)


def _right_ends(flow: Flow) -> str:
    return "\n".join(map(str, sorted(flow.uplink_ends | flow.forwarding_ends)))
