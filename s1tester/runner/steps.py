"""Carries out the steps of a case, one after the other."""

import logging
from collections.abc import Iterable
from functools import partial

from s1tester.cases import model as m
from s1tester.cases.patterns import show
from s1tester.cases.traffic import StopTraffic, UserPlaneStep
from s1tester.cases.variables import Variable
from s1tester.checks.stimulus import Situation, undeclared_violations
from s1tester.codec import Pdu
from s1tester.codec.roles import SETUP_REQUESTS
from s1tester.profile.vocabulary import DUT
from s1tester.runner.awaiting import Awaiting
from s1tester.runner.connections import MAX_UES, X2_IDS, Connection
from s1tester.runner.discovery import NO_HANDOVER
from s1tester.runner.endings import LabFailureError, NotReachedError
from s1tester.runner.expecting import Expecting, LaterSteps
from s1tester.runner.ignorable import faults_of, ignorable_ies, options_of
from s1tester.runner.judge import describe
from s1tester.runner.open_attaches import await_area_update
from s1tester.runner.refusals import provokes_radio_failure
from s1tester.runner.relay import context_of
from s1tester.runner.running_case import RunningCase
from s1tester.runner.silence import SilenceSteps
from s1tester.runner.supervision import Supervision
from s1tester.runner.traffic_steps import TrafficSteps
from s1tester.runner.trial_handovers import HANDOVER_REQUEST
from s1tester.runner.variables import Variables
from s1tester.runner.watch import Watch

_log = logging.getLogger(__name__)
_RECONNECTING = {"restart-s1": "s1ap", "restart-enb": "s1ap", "open-x2": "x2ap"}


class Steps:
    def __init__(self, supervision: Supervision, running: RunningCase) -> None:
        self._supervision = supervision
        self._session = supervision.session
        self._running = running
        self._variables = Variables(self._session, running, self._known_connection)
        self._watch = Watch(self._session, running, self._variables.scope)
        self._silences = SilenceSteps(self._watch)
        self._expecting = Expecting(self._watch, self._silences)
        self._awaiting = Awaiting(self._watch)
        self._traffic = TrafficSteps(supervision, self._watch)
        self._stimulating = False
        self._x2_ues = 0

    def run(self, steps: list[m.Step], afterwards: Iterable[m.Step]) -> None:
        for position, step in self._awaiting.not_left_out(steps):
            subject = getattr(step, "message", None) or getattr(step, "name", "")
            _log.debug("%s: %s %s", self._running.case.id, type(step).__name__, subject)
            first = step.branches[0][0] if isinstance(step, m.Either) else step
            self._watch.judge.enb = m.enb_of(first)
            if not isinstance(step, m.Expect | m.Await | m.Either | m.Silence | m.Conclude):
                self._running.passed(step, self._session.clock.now())
            if isinstance(step, m.Send | m.Act | m.ConnectX2):
                self._stimulate(step)
                continue
            self._stimulating = False
            self._observe(step, LaterSteps(steps, position + 1, afterwards))

    def _observe(self, step: m.Step, later: LaterSteps) -> None:
        if isinstance(step, m.Expect):
            self._expecting.expect([step], later)
        elif isinstance(step, m.Await):
            self._awaiting.wait(step)
        elif isinstance(step, m.Either):
            self._either(step, later)
        elif isinstance(step, m.Silence):
            self._silences.silence(step)
        elif isinstance(step, m.Count):
            self._silences.count(step)
        elif isinstance(step, UserPlaneStep):
            self._carry_data(step)
        elif isinstance(step, m.Wait) and step.stands_for_a_stimulus:
            for connection in self._running.ues.values():
                self._await_nas(connection)
            self._watch.boundary = self._watch.mark = self._session.clock.now()
        elif isinstance(step, m.Wait):
            self._wait(self._watch.seconds(step.duration))
        elif isinstance(step, m.Conclude):
            if step.outcome == "inconclusive":
                raise NotReachedError(step.reason)
            self._expecting.conclude(step)

    def _either(self, step: m.Either, later: LaterSteps) -> None:
        expecting = [branch for branch in step.branches if isinstance(branch[0], m.Expect)]
        silent = next((branch for branch in step.branches if isinstance(branch[0], m.Silence)), [])
        firsts = [branch[0] for branch in expecting if isinstance(branch[0], m.Expect)]
        silence = silent[0] if silent and isinstance(silent[0], m.Silence) else None
        rests = [each for branch in step.branches for each in branch[1:]]
        chosen = self._expecting.expect(firsts, LaterSteps(rests, 0, later), silence)
        self.run((silent if chosen is None else expecting[chosen])[1:], later)

    def _carry_data(self, step: UserPlaneStep) -> None:
        if not isinstance(step, StopTraffic) and step.ue in self._running.ues:
            self._await_nas(self._running.ues[step.ue])
        self._traffic.run(step)

    def _wait(self, seconds: float) -> None:
        self._session.wait_for(lambda: self._running.lost, seconds)
        self._running.record.note(f"Waited {seconds:g} s.")
        self._running.waited += seconds
        self._watch.mark = self._session.clock.now()

    def _stimulate(self, step: m.Send | m.Act | m.ConnectX2) -> None:
        watch, running = self._watch, self._running
        session = self._session.at(m.enb_of(step))
        ue = None if isinstance(step, m.ConnectX2) else step.ue
        connection = running.latest.get((session.name, ue or ""))
        if connection and not (isinstance(step, m.Act) and step.name == "connect-ue"):
            self._check_still_there(connection)
            self._await_nas(connection)
            await_area_update(session, connection)
        if running.other_fault and running.record.phase != "cleanup":
            raise NotReachedError(running.other_fault)
        if running.lost and running.record.phase != "cleanup":
            raise NotReachedError(f"{running.lost}.")
        if not self._stimulating:
            watch.boundary, self._stimulating = self._session.clock.now(), True
            running.set_aside = []
        if watch.judge.judging:
            watch.first_judged = watch.first_judged or self._session.clock.now()
        if isinstance(step, m.Send):
            self._expecting.check_still_preparing(step)
            self._send(step)
            watch.mark = watch.times[step.message] = session.last_sent
        else:
            if isinstance(step, m.Act):
                self._act(step)
            else:
                self._supervision.connect_x2()
            watch.mark = self._session.clock.now()
        watch.after_action = isinstance(step, m.Act)
        watch.stimulus = step if isinstance(step, m.Send) else watch.stimulus

    def _check_still_there(self, connection: Connection) -> None:
        """While a slow action ran, the eNB may have given the UE up, as it is free to."""
        running = self._running
        if self._watch.first_judged or running.record.phase == "cleanup" or not connection.dialogue:
            return
        self._session.wait_for(lambda: False, 0)
        for arrival in running.mailbox.about([connection.name]):
            asks = arrival.message.name == "UEContextReleaseRequest" and connection.s1.open
            if asks and arrival.connection is connection and not provokes_radio_failure(running):
                raise LabFailureError(f"The UE went away before the stimulus: {describe(arrival)}.")

    def _await_nas(self, connection: Connection) -> None:
        """Let the UE's attach get as far as it can without the case."""
        nas, session = connection.dialogue, self._session
        if nas is None or not connection.s1.open or connection.releasing:
            return

        def settled() -> bool:
            return nas.state != "busy" and (nas.completed or not connection.accept_delivered)

        session.wait_for(lambda: settled() or self._running.lost, session.profile.timers.ue)
        connection.accept_delivered = False
        if nas.state in ("busy", "failed") or (nas.state == "finished" and nas.problem):
            raise LabFailureError(
                f"The UE's NAS did not succeed: {nas.problem or 'it fell silent'}."
            )

    def _connection(self, ue: str, anew: bool = False) -> Connection:
        """At the eNB of the present step."""
        running, session = self._running, self._session.at(self._watch.judge.enb)
        current = running.latest.get((session.name, ue))
        if current is None or (anew and current.spent):
            if len(running.connections) >= MAX_UES:
                raise NotReachedError(f"The tester follows at most {MAX_UES:,} UEs in a case.")
            present = running.ues.get(ue)
            running.adopt(session.connections.create(), ue)
            if present and present.enb != session.name and not anew:
                running.ues[ue] = present  # a message to another eNB does not take the UE there
        return running.latest[session.name, ue]

    def _known_connection(self, ue: str) -> Connection:
        """At the eNB of the present step, or else where the UE is."""
        here = self._session.at(self._watch.judge.enb).name, ue
        return self._running.latest.get(here) or self._running.ues.get(ue) or self._connection(ue)

    def _relay(self, step: m.Send, relay: m.Relay) -> None:
        """Gives the handover its target, with the UE's context as the MME holds it."""
        source = self._running.ues.get(step.ue)
        handover = source.leaving if source else None
        if source is None or handover is None:
            raise NotReachedError("No Handover Required has come that could be relayed.")
        if not handover.target or handover.target.spent:
            target = handover.target = self._session.at(step.enb).connections.create()
            target.dialogue, target.arriving = source.dialogue, handover
            handover.context, handover.answer = context_of(source), None
            handover.passes_status_on = relay.passes_status_on
            handover.forwards_indirectly = relay.forwards_indirectly
            self._running.adopt(target, step.ue)

    def _send(self, step: m.Send) -> None:
        session = self._session.at(step.enb)
        if step.relay and step.message == HANDOVER_REQUEST:
            self._relay(step, step.relay)
        elif (step.message, step.enb) == (HANDOVER_REQUEST, DUT) and not self._running.admits:
            raise NotReachedError(NO_HANDOVER)
        if step.raw is not None:
            link = session.links[step.message.protocol]
            session.send_raw(link, step.raw, self._connection(step.ue), step.stream)
            return
        connection = self._connection(step.ue, anew=step.message.name == "HandoverRequest")
        if step.relay and connection.leaving and connection.leaving.cancelled:
            raise LabFailureError("The source cancelled the handover before the case could go on.")
        if step.message == ("x2ap", "HandoverRequest") and connection.x2.ids.mme is None:
            self._x2_ues += 1
            if self._x2_ues > X2_IDS:
                raise NotReachedError(f"The tester has only {X2_IDS:,} UE ids on X2.")
        session.send(
            step.message,
            connection,
            step.ies,
            resolve=self._variables.resolve,
            damage=step.damage,
            stream=step.stream,
            review=partial(self._review, step, connection),
        )
        if step.message.name == "S1SetupResponse":
            self._supervision.at(step.enb).await_readiness()

    def _review(self, step: m.Send, connection: Connection, pdu: Pdu) -> None:
        """The eNB's answer must not be to a fault that the tester's defaults have put in."""
        running, protocol = self._running, self._session.links[pdu.protocol].protocol
        if running.record.phase == "cleanup" or step.enb != DUT:
            return
        situation = Situation(running.setting.cell, connection.s1.ids)
        for violation in undeclared_violations(protocol, pdu, step, situation):
            if not violation.by_case:
                origin = (
                    "What the other eNB gave does" if step.relay else "The tester's defaults do"
                )
                raise NotReachedError(f"{origin} not fit this case: {violation}.")
            if m.ALL_RULES not in running.case.keeps:  # such a case has no point under test
                running.record.note(
                    f"The case does not declare this fault of its message: {violation}."
                )
        running.record.options |= options_of(step, pdu)
        if running.record.phase == "test":
            running.record.breaks |= faults_of(step, pdu)
        for item in ignorable_ies(step, pdu, bool(running.case.requires.features)):
            running.ignorable[item.name] = None
            if running.insists:
                item.criticality = "reject"

    def _act(self, step: m.Act) -> None:
        values = {
            key: show(self._variables.resolve(value)) if isinstance(value, Variable) else value
            for key, value in step.values.items()
        }
        for each in self._session.enbs.values():
            if each.last_sent > each.s1.last_heard:  # or the action might overtake that message
                each.wait_until(lambda: False, each.last_sent + each.profile.timers.settle)
        supervision = self._supervision.at(step.enb)
        session = supervision.session
        if step.name == "move-ue":
            target = session.at(values["to"])
            assert target.setting
            values |= {"to": target.name, "to-cell": f"0x{target.setting.cell.id:X}"}
        protocol = _RECONNECTING.get(step.name)
        if protocol:
            supervision.hang_up(protocol)
        supervision.act(step.name, values, step.ue)
        # Unless the case itself deals with the setup, it goes on when the link is up again.
        if (
            protocol
            and (protocol, SETUP_REQUESTS[protocol]) not in self._running.named_at[step.enb]
        ):
            supervision.await_setup(protocol)
