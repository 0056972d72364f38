"""Waits for the GTP-U message that a step calls for, and checks it by TS 29.281 7."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from s1tester.cases.traffic import Demands
from s1tester.checks.gtpu import Trigger, check_signalling, malformed
from s1tester.gtpu import packets
from s1tester.gtpu.flow import Path, TunnelEnd
from s1tester.gtpu.gateway import MAX_SIGNALS, Signal
from s1tester.gtpu.packets import MESSAGE_TYPES, MalformedError
from s1tester.gtpu.signalling import content_of
from s1tester.runner.endings import NotReachedError
from s1tester.runner.traffic_judge import report
from s1tester.runner.watch import Watch

_ECHO_TRIES = 3  # N3-REQUESTS


class Asked(NamedTuple):
    path: Path
    time: float
    extension_types: Collection[int] = ()
    forwarding_ends: Collection[TunnelEnd] = ()
    sequence: int | None = None  # of an Echo Request
    repeat: Callable[[], None] | None = None  # sends that again


class Answers:
    def __init__(self, watch: Watch, poll: Callable[[Callable[[], object], float], bool]) -> None:
        self._watch, self._poll = watch, poll
        self._user_plane = watch.session.user_plane
        self.heard: set[str] = set()  # the eNBs whose GTP-U was shown to get through
        self._indicates_errors: set[str] = set()
        self._earlier_teids: set[int | None] = set()  # an Error Indication for one may be late

    def expect(self, demands: Demands, asked: Asked, enb: str) -> None:
        if demands.answer == "none":
            self._expect_no_error(demands, asked, enb)
        elif signal := self._await(MESSAGE_TYPES[demands.answer], asked):
            self.heard.add(enb)
            self._watch.running.record.note(f"GTP-U {demands.answer} from {signal.sender[0]}.")
            judged = demands.otherwise != "inconclusive"
            trigger = Trigger(*asked.path.end, asked.sequence, asked.extension_types)
            breaches = [malformed(*signal.fault)] if signal.fault else []
            for breach in breaches + check_signalling(signal.packet, signal.sender[0], trigger):
                report(self._watch, breach, enb, judged)
            if signal.packet.type == packets.ERROR_INDICATION:
                self._indicates_errors.add(enb)
            elif signal.packet.type == packets.ECHO_RESPONSE:
                self._user_plane.echoed[asked.path.end.address] = signal.time
        elif enb not in self.heard:
            raise NotReachedError(
                f"No GTP-U at all has come from {asked.path.end.address}: it may not get through."
            )
        else:
            summary = f"No GTP-U {demands.answer} came"
            outcome = demands.if_missing or demands.otherwise
            self._watch.judge.deviate(outcome, summary, demands.answer, "nothing")
        self._earlier_teids.add(asked.path.end.teid)

    def _signals(self, kind: int, asked: Asked) -> list[Signal]:
        gateway = self._user_plane.gateway
        with gateway.lock:
            return [each for each in gateway.signals.get(kind, ()) if each.time >= asked.time]

    def _await(self, kind: int, asked: Asked) -> Signal | None:
        overflows = self._user_plane.gateway.overflows()

        def fitting() -> Signal | None:
            return next((s for s in self._signals(kind, asked) if self._fits(s, asked)), None)

        tries = _ECHO_TRIES if asked.repeat else 1
        for attempt in range(tries):
            if attempt and asked.repeat:
                asked.repeat()
            if self._poll(fitting, self._watch.timers.response / tries):
                return fitting()
        crowded = len(self._signals(kind, asked)) == MAX_SIGNALS
        if crowded or self._user_plane.gateway.overflows() > overflows:
            raise NotReachedError("More GTP-U came than the tester could read.")
        return None

    def _fits(self, signal: Signal, asked: Asked) -> bool:
        """Whether it is meant as the answer, however wrong it is."""
        if signal.packet.type == packets.END_MARKER:
            return any(end.teid == signal.packet.teid for end in asked.forwarding_ends)
        enb_at = self._user_plane.enb_at
        if enb_at(signal.sender[0]) not in (None, enb_at(asked.path.end.address)):
            return False
        if signal.packet.type != packets.ERROR_INDICATION:
            return True
        try:
            teid = content_of(signal.packet).teid
        except MalformedError:
            teid = signal.packet.teid  # where some eNBs put it
        return teid == asked.path.end.teid or teid not in self._earlier_teids

    def _expect_no_error(self, demands: Demands, asked: Asked, enb: str) -> None:
        def came() -> bool:
            signals = self._signals(packets.ERROR_INDICATION, asked)
            return any(self._fits(each, asked) for each in signals)

        if self._poll(came, self._watch.timers.silence):
            summary = "A GTP-U ErrorIndication came where none may"
            self._watch.judge.deviate(demands.otherwise, summary, "none", "ErrorIndication")
        elif enb not in self._indicates_errors:
            raise NotReachedError(
                "The eNB was not shown to send Error Indications, so their absence proves nothing."
            )
