"""Leaves the eNB as the case found it. Reset is never used: some eNBs ignore it."""

import contextlib
import math
from collections import defaultdict
from itertools import chain, islice

from s1tester.cases.model import Act, Message, Send
from s1tester.checks.breach import Breach
from s1tester.codec.roles import ERROR_INDICATION, WARNING_IDS, named_procedure, ue_ids
from s1tester.monitor.reading import WRONG_STATE
from s1tester.profile.vocabulary import DUT
from s1tester.runner.arrival import Arrival
from s1tester.runner.connections import Connection
from s1tester.runner.endings import NotReachedError, RuleBrokenError
from s1tester.runner.judge import describe
from s1tester.runner.open_attaches import complete_attaches
from s1tester.runner.responder import cancel, release, respond
from s1tester.runner.running_case import RunningCase
from s1tester.runner.session import Session
from s1tester.runner.steps import Steps
from s1tester.runner.supervision import Supervision

FLOOD_MESSAGES = 2000  # unrelated ones, in one case
FLOOD_RATE = 200  # a second


class Cleanup:
    def __init__(self, supervision: Supervision, running: RunningCase) -> None:
        self._supervision = supervision
        self._session = supervision.session
        self._running = running
        self._timers = running.timers
        self._begun = self._session.clock.now()
        self._may_have_provoked = self._leaked = False
        self.remarks: list[str] = []  # for the reason of the verdict

    def run(self, steps: Steps) -> None:
        session, running, timers = self._session, self._running, self._timers
        last_stimulus = session.last_sent
        running.record.phase = "cleanup"
        if running.lost.startswith("The X2"):  # a crash takes S1 too, which may show a moment later
            session.wait_for(lambda: not session.s1.ready or session.outages.first, timers.silence)
        if running.timed_out and not running.case.keeps:  # `await` has done that
            self._wait_out_late_answer()
        for arrival in list(running.unanswered):
            respond(session.at(arrival.enb), arrival, owned=True)
        for named in running.named_at.values():
            named.difference_update([each for each in named if each.name.endswith("SetupRequest")])
        with contextlib.suppress(NotReachedError, RuleBrokenError):
            steps.run(running.case.finally_, [])
        for enb in running.roles:
            with contextlib.suppress(NotReachedError):
                self._undo_what_was_sent(session.at(enb))
        self._release_ues()
        for ue in dict.fromkeys(
            step.ue for step in running.case.all_steps() if isinstance(step, Act)
        ):
            if ue:
                with contextlib.suppress(NotReachedError):  # the next connect-ue will tell
                    self._supervision.act("disconnect-ue", ue=ue)
        self._release_ues()  # one that came back meanwhile
        self._check_that_the_enbs_are_well(last_stimulus)
        if running.lost:
            self.remarks.append(f"{running.lost}.")

    def _check_that_the_enbs_are_well(self, last_stimulus: float) -> None:
        session, running = self._session, self._running
        unheard = session.s1.ready and session.s1.last_heard < last_stimulus
        for other in map(
            self._supervision.at, running.case.other_enbs if running.timed_out else ()
        ):
            other.unanswered_since = other.session.last_sent  # it is probed before its next case
        if (
            running.timed_out
            and unheard
            and not session.inbox.interrupted
            and not self._supervision.is_alive()
        ):
            self.remarks.append("The eNB has fallen silent: it answered no probe either.")
        elif running.timed_out and any(each.protocol == "x2ap" for each in running.sent):
            self._supervision.check_x2()
        if self._leaked and self._supervision.is_alive() and session.s1.ready:
            self._report_leak()

    def _replies_since(self, moment: float) -> list[Arrival]:
        return [each for each in self._running.mailbox if each.is_reply and each.time >= moment]

    def _wait_out_late_answer(self) -> None:
        """So that it is not taken for the next case's."""
        since, inbox = self._begun - self._timers.tolerance, self._session.inbox
        self._session.wait_for(
            lambda: self._replies_since(since) or self._running.lost or inbox.interrupted,
            self._timers.late,
        )
        for arrival in self._replies_since(since)[:1]:
            self._running.mailbox.remove(arrival)
            self._session.observe(arrival)
            self.remarks.append(f"{describe(arrival)} came after the time was up.")

    def _undo_what_was_sent(self, session: Session) -> None:
        overloaded, warnings = False, {}
        for pdu in self._running.sent_to(session.name):
            key = tuple(map(pdu.get, WARNING_IDS))
            if pdu.name == "OverloadStart":
                overloaded = True
            elif pdu.name == "OverloadStop" and not pdu.fields:
                overloaded = False
            elif pdu.name == "WriteReplaceWarningRequest" and None not in key:
                warnings[key] = dict(zip(WARNING_IDS, key, strict=True))
        if overloaded:
            session.send(Message("s1ap", "OverloadStop"))
            # If the eNB had refused the Start, it may object to this.
            self._may_have_provoked = True
            # An eNB without overload control does, and a failure then does not stand.
            failed = self._running.record.has_failure
            session.wait_for(lambda: False, self._timers.silence if failed else self._timers.settle)
        for ies in warnings.values():
            session.send(Message("s1ap", "KillRequest"), ies=ies)

    def _release_ues(self) -> None:
        session, running = self._session, self._running
        if not complete_attaches(session, running):
            self._may_have_provoked = True
        since, begun = session.clock.now(), session.clock.epoch(self._begun)
        self._cancel_those_that_share_an_id()
        for connection in running.connections:
            connection.releasing = False
            release(session, connection)

        unreleased = [each for each in reversed(running.connections) if each.s1.open]
        earlier_errors = running.mailbox.counts[ERROR_INDICATION]

        def errors() -> int:
            return running.mailbox.counts[ERROR_INDICATION] - earlier_errors

        def pending() -> int:
            """Counted only as far as it matters, which is one more than the errors."""
            while unreleased and not unreleased[-1].s1.open:
                unreleased.pop()
            releases = (each for each in reversed(unreleased) if each.s1.open)
            own = (r for r in session.s1.requests() if r.seen.time >= begun and r.is_awaited)
            return sum(1 for _ in islice(chain(releases, own), errors() + 1))

        # After a case about wrong ids the eNB has let go of the UE, and says so by an error.
        # The wait goes on while UEs are being released, since thousands take their time.
        are_dropped = unreleased and all(map(_was_to_be_dropped, unreleased))
        left, patience = math.inf, self._timers.silence if are_dropped else self._timers.response
        while len(unreleased) < left:
            left = len(unreleased)
            if session.wait_for(lambda: pending() <= errors() or not session.s1.ready, patience):
                break
        if not session.wait_for(lambda: not (pending() and errors()), self._timers.silence):
            running.waited += self._timers.silence
        if pending():
            self._may_have_provoked = True
            if not running.timed_out:  # else it is probed at once
                self._supervision.unanswered_since = since
            self._note_leak([] if errors() else unreleased)
        for connection in running.connections:
            connection.s1.given_up |= connection.s1.open

    def _cancel_those_that_share_an_id(self) -> None:
        """The eNB may look only at our id, and find another handover than the pair names."""
        sharing = defaultdict(list)
        for connection in self._running.connections:
            if connection.x2.ids.enb is not None:
                sharing[connection.x2.ids.mme].append(connection)
        for group in sharing.values():
            if len(group) > 1 and any(each.x2.open for each in group):
                self._may_have_provoked = True
                for connection in group:
                    cancel(self._session, connection, by_our_id_alone=True)
                    connection.x2.given_up = True

    def _note_leak(self, unreleased: list[Connection]) -> None:
        """After wrong ids the eNB may rightly have let go of a UE without a word."""
        running, session = self._running, self._session
        unreleased = [each for each in unreleased if each.s1.open and each.enb == DUT]
        unreleased = [each for each in unreleased if not _was_to_be_dropped(each)]
        if not session.s1.ready or session.inbox.interrupted:
            return
        if unreleased:
            self._supervision.restart_due = "The eNB has not released a UE of the last case."
        sure = (len(each.s1.named) < 2 and not each.s1.named[0].uncertain for each in unreleased)
        if not running.damaged and any(sure):
            self._leaked = True

    def _report_leak(self) -> None:
        summary = "UEContextReleaseCommand is never answered"
        remedy = "is restarted" if self._supervision.can_restart else "may run out of room"
        actual = f"nothing, so the clean-up had no effect and the eNB {remedy}"
        breach = Breach("leak", summary, "UEContextReleaseComplete", actual)
        self._session.run_record.observe(breach, self._running.case.id)

    def _is_provoked(self, error: Arrival) -> bool:
        """A report that names no UE and no procedure is the case's only if it lacks an answer."""
        assert error.pdu
        if not error.connection and (named := named_procedure(error.pdu)) is not None:
            return (error.pdu.protocol, named) in self._running.procedures
        if error.connection or (self._running.damaged and not error.may_be_unrelated):
            return True
        protocol = self._session.links[error.message.protocol].protocol
        judged = (step.message for step, _ in self._running.path if isinstance(step, Send))
        last = [each.name for each in judged if each.protocol == protocol.name][-1:]
        procedure = protocol.procedure_of.get(last[0]) if last else None
        if procedure and not error.may_be_unrelated and last[0] != procedure.initiating:
            return True  # a response gets no answer, so a protocol error is likely about it
        return any(
            not ue_ids(pdu).any and not protocol.procedures[pdu.code].outcomes
            for pdu in self._running.sent
            if pdu.protocol == protocol.name
        )

    def _is_a_refusal(self, error: Arrival) -> bool:
        """An E-RAB procedure has no failure message, so 10.4 has it refused in this way."""
        if not (error.pdu and error.connection and error.pdu.get("Cause") == WRONG_STATE):
            return False
        return any(each.seen.name.startswith("E-RAB") for each in error.connection.requests)

    def judge_leftovers(self, test_begun: float, dropped: int) -> None:
        """What came for the case and was taken by no step."""
        session, running, record = self._session, self._running, self._running.record
        for arrival in running.mailbox:
            during_test = test_begun <= arrival.time and arrival.enb == DUT
            provoked_by_cleanup = arrival.time >= self._begun and self._may_have_provoked
            is_excused = arrival.message.name == ERROR_INDICATION and (
                self._is_a_refusal(arrival) or not self._is_provoked(arrival)
            )
            if not (during_test and arrival.is_reply) or provoked_by_cleanup or is_excused:
                session.observe(arrival)
            elif arrival.message.name == ERROR_INDICATION:
                summary = "An ErrorIndication came that the case does not call for"
                breach = Breach("unprovoked-error", summary, "none", describe(arrival), (), "warn")
                record.find(breach.finding(arrival.index))
                session.observe(arrival)
            elif arrival.time < self._begun or _is_surplus(arrival):
                for breach in arrival.breaches:
                    record.find(breach.finding(arrival.index))
            else:
                session.observe(arrival)
        rate = running.aside_count / max(self._session.clock.now() - test_begun, 1e-3)
        if dropped or (
            running.aside_count > FLOOD_MESSAGES and rate > FLOOD_RATE and not running.counted
        ):
            actual = (
                f"{running.aside_count + dropped:,} unrelated messages, {dropped:,} of them unread"
            )
            breach = Breach(
                "flood", "The eNB sent a flood of messages", "a few", actual, (), "warn"
            )
            record.find(breach.finding())
        if record.left_out:
            record.note(f"{record.left_out:,} more messages were handled and not recorded.")


def _was_to_be_dropped(connection: Connection) -> bool:
    """After a report of wrong ids the eNB must release the UE by itself (10.6)."""
    return bool(connection.s1.ue and connection.s1.ue.release_due)


def _is_surplus(arrival: Arrival) -> bool:
    """A second outcome, or garbage, may trail the last step by a moment and is still the case's."""
    return arrival.pdu is None or any(breach.check == "answer" for breach in arrival.breaches)
