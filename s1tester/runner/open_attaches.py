"""Completes the attaches that a case has left unfinished, before its UEs are released.

A UE counts each attach that ends without an answer, and after five stays away for T3402
(TS 24.301 clause 5.5.1.2.6). Only a completed attach safely resets that count.
"""

import contextlib

from s1tester.runner.connections import Connection
from s1tester.runner.endings import NotReachedError
from s1tester.runner.other_ues import DOWNLINK_NAS
from s1tester.runner.running_case import RunningCase
from s1tester.runner.session import Session


def complete_attaches(session: Session, running: RunningCase) -> bool:
    """False if the eNB left an Attach Accept unanswered: an Error Indication may be about that."""
    if running.lost or running.timed_out:
        return True
    for connection in running.ues.values():
        await_area_update(session, connection)
    answered = [_complete(session, running, each) for each in list(running.connections)]
    return all(answered)


def await_area_update(session: Session, connection: Connection) -> None:
    """After a handover to another tracking area. If no update comes, that is up to the UE."""
    nas, handover = connection.dialogue, connection.arriving
    if not (nas and handover and handover.awaits_update and nas.update_is_due):
        return
    handover.awaits_update = False
    session.wait_for(
        lambda: not (nas.update_is_due and connection.s1.open), session.profile.timers.response
    )
    if nas.update_is_due:
        session.record.note("No tracking area update came after the handover.")


def _complete(session: Session, running: RunningCase, connection: Connection) -> bool:
    nas, leg, session = connection.dialogue, connection.s1, session.at(connection.enb)
    # After wrong ids the eNB may no longer hold the UE, and an open request must not be overtaken.
    unsure = len(leg.named) > 1 or connection.awaits_outcome
    if nas is None or nas.request != "attach" or unsure:
        return True
    patience, since = session.profile.timers.silence, session.clock.now()

    def gone() -> bool:
        ended = connection.releasing or not leg.open or not session.s1.ready
        return ended or any(
            each.connection is connection
            and each.time >= since
            and each.message.name == "NASNonDeliveryIndication"
            for each in running.mailbox
        )

    def waits_for_us() -> bool:
        return nas.state != "busy" and (nas.completed or not connection.accept_delivered)

    session.wait_for(lambda: waits_for_us() or gone(), patience)
    if gone() or (accept := nas.context_setup_pdu()) is None:
        return True
    # Not in Initial Context Setup: that may be the very procedure which the eNB gets wrong.
    with contextlib.suppress(NotReachedError):
        session.send(DOWNLINK_NAS, connection, {"NAS-PDU": accept.hex()})
    return session.wait_for(lambda: nas.completed or gone(), patience)
