"""Sends ordinary Handover Requests outside any case, and sees each admitted UE released."""

from dataclasses import dataclass, replace

from s1tester.cases.model import Message
from s1tester.codec import Pdu
from s1tester.codec.roles import ERROR_INDICATION, named_procedure, ue_ids
from s1tester.runner.arrival import Arrival
from s1tester.runner.candidates import Candidate
from s1tester.runner.connections import Connection
from s1tester.runner.session import Session

HANDOVER_REQUEST = Message("s1ap", "HandoverRequest")


@dataclass
class Trial:
    candidate: Candidate
    connection: Connection
    acknowledge: Pdu | None = None
    refusal: str = ""  # its cause
    garbled: bool = False  # something came that does not decode

    @property
    def answered(self) -> bool:
        return bool(self.acknowledge or self.refusal or self.garbled)


def try_handovers(session: Session, candidates: list[Candidate], recorded: bool) -> list[Trial]:
    """All at once. Raises NotReachedError if the association is down."""
    assert session.base_setting
    timers, link = session.profile.timers, session.s1
    trials = [Trial(each, session.connections.create()) for each in candidates]
    code = link.protocol.procedure_of[HANDOVER_REQUEST.name].code
    with session.watching(lambda arrival: _take(arrival, trials, code)):
        for trial in trials:
            if not recorded:
                session.unrecorded.add(trial.connection)
            cell, bands = trial.candidate
            setting = replace(session.base_setting, declared_cell=cell, found=(), trial_bands=bands)
            session.send(HANDOVER_REQUEST, trial.connection, setting=setting, aside=True)
        deadline = session.clock.now() + timers.response
        session.wait_until(lambda: all(t.answered for t in trials) or not link.ready, deadline)
    # An Acknowledge that belongs to no case is followed by a release command at once.
    session.wait_for(
        lambda: not any(trial.connection.s1.open for trial in trials) or not link.ready,
        timers.response,
    )
    return trials


def _take(arrival: Arrival, trials: list[Trial], code: int) -> None:
    pdu = arrival.pdu
    waiting = [each for each in trials if not each.answered]
    trial = next((each for each in trials if each.connection is arrival.connection), None)
    if arrival.message.protocol != "s1ap" or not (trial or waiting):
        return
    if pdu is None:
        waiting[0].garbled = True
    elif pdu.name == "HandoverRequestAcknowledge":
        # If its id is wrong, that is for the cases to judge. The request was admitted all the same.
        if trial or (len(trials) == 1 and arrival.connection is None):
            (trial or waiting[0]).acknowledge = pdu
    elif pdu.name == "HandoverFailure" and (trial or arrival.connection is None):
        (trial or waiting[0]).refusal = pdu.get("Cause") or "no cause"
    elif pdu.name == ERROR_INDICATION and _rejects_the_procedure(pdu, trial is not None, code):
        (trial or waiting[0]).refusal = f"Error Indication ({pdu.get('Cause') or 'no cause'})"


def _rejects_the_procedure(error: Pdu, names_the_ue: bool, code: int) -> bool:
    """One that names neither the UE nor the procedure may be about other traffic."""
    if named_procedure(error) is not None:
        return named_procedure(error) == code and (names_the_ue or not ue_ids(error).any)
    return names_the_ue
