"""Answers, as a plain MME would, what the running case does not deal with."""

from typing import Any

from s1tester.cases.filling import ABSENT
from s1tester.cases.model import Message
from s1tester.codec import INITIATING, UNKNOWN_MESSAGE, Pdu, Protocol
from s1tester.codec.pdu import KINDS
from s1tester.codec.roles import ID_IES, reset_items
from s1tester.codec.scalars import Enumerated
from s1tester.runner.arrival import Arrival
from s1tester.runner.connections import Connection
from s1tester.runner.other_ues import RELEASE_COMMAND, serve
from s1tester.runner.running_case import RunningCase
from s1tester.runner.session import Session

# A source gives this cause when the UE has not reached the target. Some eNBs heed only a timer's.
_NEVER_LEFT = "radioNetwork/tx2relocoverall-expiry"
# We have no target, no gateway and no second node to offer for these.
_REFUSED = {"HandoverRequired", "HandoverRequest", "PathSwitchRequest", "UEContextResumeRequest"}


def respond(session: Session, arrival: Arrival, owned: bool) -> None:
    pdu, connection = arrival.pdu, arrival.connection
    assert pdu
    protocol = session.links[pdu.protocol].protocol
    if pdu.name == UNKNOWN_MESSAGE:
        _report_unknown_procedure(session, pdu)
    elif connection in session.connections.served and not _wants_outcome(protocol, pdu):
        assert connection
        serve(session, connection, pdu)
    elif connection and connection.releasing and pdu.kind == INITIATING:
        return  # it crossed our release, after which an answer would be an error
    elif _wants_outcome(protocol, pdu):
        outcomes = protocol.procedures[pdu.code].outcomes
        answer = outcomes[-1] if pdu.name in _REFUSED else outcomes[0]
        ids = {name: pdu.get(name) for name in ID_IES[pdu.protocol] if pdu.get(name) is not None}
        ies = {name: ids[name] for name in ids if name in protocol.ie_table(answer).by_name}
        ies |= _acknowledge_reset(session, pdu) if pdu.name == "Reset" else {}
        subject = connection or (session.connections.create() if ids else None)
        aside = not owned and (session.running is not None or pdu.name != "S1SetupRequest")
        session.try_to_send(Message(pdu.protocol, answer), subject, ies, aside)
        handover = connection.leaving if connection else None
        if pdu.name == "HandoverCancel" and handover and handover.target and not handover.arrived:
            handover.cancelled = True
            release(session, handover.target)
    elif (
        connection
        and not owned
        and pdu.name in ("UEContextReleaseRequest", "HandoverRequestAcknowledge")
    ):
        release(session, connection)  # an Acknowledge so late that its case is over


def follow_handover(session: Session, running: RunningCase, arrival: Arrival) -> None:
    """The parts of a relayed handover that need no step."""
    if (connection := arrival.connection) is None:
        return
    leaving, name = connection.leaving, arrival.message.name
    if name == "HandoverNotify" and arrival.in_handover:
        running.ues[connection.name] = connection
    elif name == "ENBStatusTransfer" and leaving and leaving.target and leaving.passes_status_on:
        if leaving.target.s1.open and not leaving.target.releasing:
            session.try_to_send(Message("s1ap", "MMEStatusTransfer"), leaving.target, {}, False)
    elif name == "UplinkNASTransport" and connection.arriving:
        # The UE's tracking area update may overtake the release of the source.
        arrival.in_handover = bool(connection.dialogue and connection.dialogue.update_is_due)


def cancel(session: Session, connection: Connection, by_our_id_alone: bool = False) -> None:
    ies = {"Cause": _NEVER_LEFT} | ({"New-eNB-UE-X2AP-ID": ABSENT} if by_our_id_alone else {})
    aside = not session.is_the_cases(connection)
    session.try_to_send(Message("x2ap", "HandoverCancel"), connection, ies, aside)


def release(session: Session, connection: Connection) -> None:
    aside = not session.is_the_cases(connection)
    if connection.x2.open:
        cancel(session, connection)
    if connection.s1.open and not connection.releasing:
        session.try_to_send(RELEASE_COMMAND, connection, {}, aside)


def _wants_outcome(protocol: Protocol, pdu: Pdu) -> bool:
    return pdu.kind == INITIATING and bool(protocol.procedures[pdu.code].outcomes)


def _acknowledge_reset(session: Session, request: Pdu) -> dict[str, Any]:
    if (running := session.running) and request.protocol == "s1ap":
        covered = running.covered_by(request, session.name)
        running.aborted.update(each for each in covered if each.requests)
        if any(each.s1.open for each in covered):
            running.disturbed = "The eNB reset the UE's connection of its own accord."
    items = [item for item in reset_items(request) or [] if item]
    return {"UE-associatedLogicalS1-ConnectionListResAck": items} if items else {}


def _report_unknown_procedure(session: Session, pdu: Pdu) -> None:
    if pdu.criticality != "ignore":
        trigger = session.links[pdu.protocol].protocol.module.type("TriggeringMessage")
        assert isinstance(trigger, Enumerated)
        diagnostics = {
            "procedureCode": pdu.code,
            "triggeringMessage": trigger.root[KINDS.index(pdu.kind)],
            "procedureCriticality": pdu.criticality,
        }
        message = Message(pdu.protocol, "ErrorIndication")
        session.try_to_send(message, None, {"CriticalityDiagnostics": diagnostics}, aside=True)
