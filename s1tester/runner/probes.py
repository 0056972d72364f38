"""Tells an eNB that hangs from one that only lacks a procedure.

SCTP may live on in an eNB that hangs, so the tester asks it something. Silence proves a hang only
if this eNB has answered the same request before.
"""

import contextlib
from typing import Any

from s1tester.cases.applicability import reason_unsupported
from s1tester.cases.model import Case, Message
from s1tester.codec import SUCCESSFUL
from s1tester.codec.roles import ERROR_INDICATION, named_procedure, ue_ids
from s1tester.runner.arrival import Arrival
from s1tester.runner.endings import NotReachedError
from s1tester.runner.session import Session

_UPDATE = Message("s1ap", "MMEConfigurationUpdate")
_RESET = Message("s1ap", "Reset")
_HANDOVER = Message("s1ap", "HandoverRequest")
_X2_UPDATE = Message("x2ap", "ENBConfigurationUpdate")
_X2_HANDOVER = Message("x2ap", "HandoverRequest")
_ON_X2 = (_X2_UPDATE, _X2_HANDOVER)
_LEAST_DISTURBING_FIRST = (_UPDATE, _HANDOVER, _RESET, *_ON_X2)


class Probes:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._answered: dict[Message, dict[str, Any]] = {}  # with the IEs to send
        self._update_tried = False
        session.watchers.append(self._note_answer)

    def _note_answer(self, arrival: Arrival) -> None:
        request, answer = arrival.request, arrival.pdu
        if request is None or request.pdu is None or answer is None:
            return
        message = Message(request.pdu.protocol, request.pdu.name)
        # The refusal of a damaged request does not show that a sound one would be answered.
        if request.sound or answer.kind == SUCCESSFUL:
            self._session.unanswered.discard(message)
            if message in (_UPDATE, _HANDOVER, *_ON_X2):
                self._answered[message] = {}
            elif message == _RESET and request.sound:
                self._answered[message] = {"ResetType": request.pdu.get("ResetType")}

    def prepare_for(self, case: Case) -> None:
        """Once in a run, where it matters, find out whether an empty update gets an answer."""
        session = self._session
        needed = not self._probes_on("s1ap") or _UPDATE in case.messages()
        if self._update_tried or not needed or reason_unsupported({_UPDATE}, session.profile.enb):
            return
        self._update_tried = True
        code = session.s1.protocol.procedure_of[_UPDATE.name].code

        def note_rejection(arrival: Arrival) -> None:
            error = arrival.pdu
            if error and error.name == ERROR_INDICATION and not ue_ids(error).any:
                protocol_error = str(error.get("Cause")).startswith("protocol/")
                if named_procedure(error) == code or (
                    protocol_error and not named_procedure(error)
                ):
                    self._answered[_UPDATE] = {}
                    session.rejected.add(_UPDATE)

        with session.watching(note_rejection):
            self._send(_UPDATE, {})
            session.wait_for(
                lambda: _UPDATE in self._answered or not session.s1.ready,
                session.profile.timers.silence,
            )
        if _UPDATE not in self._answered and session.s1.ready:
            session.unanswered.add(_UPDATE)
        if _UPDATE in session.unanswered | session.rejected:
            how = "rejects" if _UPDATE in session.rejected else "does not answer"
            session.tell(
                f"The eNB {how} MME Configuration Update."
                " If it lacks that procedure, list MMEConfigurationUpdate in enb.unsupported."
            )

    def _probes_on(self, protocol: str) -> list[Message]:
        known = (each for each in _LEAST_DISTURBING_FIRST if each in self._answered)
        enb = self._session.profile.enb
        return [e for e in known if e.protocol == protocol and not reason_unsupported({e}, enb)]

    def hangs(self, protocol: str = "s1ap") -> bool:
        """False also where nothing can be asked: then SCTP is trusted."""
        session, asked = self._session, self._session.clock.now()
        link, probes = session.links[protocol], self._probes_on(protocol)
        # An eNB may refuse handovers and never acknowledge one, so it gets a second question.
        if probes == [_X2_HANDOVER] and not reason_unsupported({_X2_UPDATE}, session.profile.enb):
            probes.append(_X2_UPDATE)
        for probe in probes:
            with contextlib.suppress(NotReachedError):
                self._send(probe, self._answered.get(probe, {}))
            timers = session.profile.timers
            if session.wait_for(
                lambda: link.last_heard > asked or not link.ready,
                timers.response if probe == probes[-1] else timers.silence,
            ):
                return False
        return bool(probes)

    def _send(self, message: Message, ies: dict[str, Any]) -> None:
        session = self._session
        # An Acknowledge belongs to no case, so its UE is released at once.
        connection = session.connections.create() if message.name == _HANDOVER.name else None
        session.send(message, connection, ies, aside=True)
        for request in (
            connection.requests if connection else session.links[message.protocol].requests()
        ):
            if request.seen.frame == session.feed.count:
                request.settled = True  # an eNB may lack the procedure, so no answer is due
                session.last_probes.append(request)
