"""Serves the UEs that no running case is about, and releases them to idle.

All of it is recorded aside. A UE that stalls is released only between cases, where the eNB's
reaction cannot be taken for an answer to a case.
"""

from s1tester.cases.model import Message
from s1tester.codec import Pdu
from s1tester.codec.roles import ERROR_INDICATION
from s1tester.runner.connections import Connection
from s1tester.runner.session import Session

DOWNLINK_NAS = Message("s1ap", "DownlinkNASTransport")
RELEASE_COMMAND = Message("s1ap", "UEContextReleaseCommand")
_CONTEXT_SETUP = Message("s1ap", "InitialContextSetupRequest")
_UE_IS_GONE = ("UEContextReleaseRequest", "NASNonDeliveryIndication", ERROR_INDICATION)
_MOST_SERVED = 1000
# A UE whose request was rejected attaches at once, so those that come meanwhile get a turn too.
_ROUNDS = 2


def serve(session: Session, connection: Connection, pdu: Pdu) -> None:
    """Take the next step for this UE, now that the eNB has sent `pdu` about it."""
    nas, served = connection.dialogue, session.connections.served
    if connection.released or connection.releasing:
        if connection.released or pdu.name == ERROR_INDICATION:
            served.pop(connection, None)
        return
    if nas is None or (connection not in served and (nas.problem or len(served) >= _MOST_SERVED)):
        _release(session, connection)
        return
    served[connection] = session.clock.now()
    if pdu.name == "InitialUEMessage":
        connection.in_csg_cell = "CSG-Id" in pdu.ies
    if nas.state in ("finished", "failed") or pdu.name in _UE_IS_GONE:
        _release(session, connection)
    elif nas.state == "busy":
        connection.accept_sent, connection.accept_delivered = None, False  # it may have begun anew
    elif not (connection.context_requested or nas.control_plane_only):
        connection.context_requested = True
        membership = {"CSGMembershipStatus": "member"} if connection.in_csg_cell else {}
        session.try_to_send(_CONTEXT_SETUP, connection, membership, aside=True)
    elif connection.requests:
        return  # the outcome of Initial Context Setup is still to come
    elif nas.completed:
        _release(session, connection)
    elif not connection.accept_delivered and (accept := nas.context_setup_pdu()):
        # No radio bearer carried it, and a UE counts an attach without an answer as a failure.
        connection.accept_delivered = True
        session.try_to_send(DOWNLINK_NAS, connection, {"NAS-PDU": accept.hex()}, aside=True)


def await_other_ues(session: Session) -> None:
    """Between cases: let each procedure end, so that the next case finds its UE idle."""
    session.wait_for(lambda: False, 0)
    for each in session.enbs.values():
        _await_those_of(each)


def _await_those_of(session: Session) -> None:
    for _ in range(_ROUNDS):
        connections, end = list(session.connections.served), session.clock.now() + _limit(session)
        for connection in connections:
            if not _await_idle(session, connection, end) and not connection.releasing:
                _release(session, connection)
        end = session.clock.now() + session.profile.timers.response
        for connection in connections:
            _await_idle(session, connection, end)
            session.connections.served.pop(connection, None)


def _limit(session: Session) -> float:
    return max(session.profile.timers.ue, session.profile.timers.response)


def _await_idle(session: Session, connection: Connection, end: float) -> bool:
    """Each step has timers.response. False if one takes longer, or if `end` comes first."""
    served, patience = session.connections.served, session.profile.timers.response

    def over() -> bool:
        return connection not in served or not session.s1.ready or session.inbox.interrupted

    while not over():
        last_step = served[connection]
        session.wait_until(over, min(end, last_step + patience))
        if not over() and (served[connection] == last_step or session.clock.now() >= end):
            return False
    return True


def _release(session: Session, connection: Connection) -> None:
    if connection.s1.open:
        session.try_to_send(RELEASE_COMMAND, connection, {}, aside=True)
    if connection in session.connections.served:
        session.connections.served[connection] = session.clock.now()
