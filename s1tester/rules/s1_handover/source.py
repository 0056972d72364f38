"""The source of an S1 handover whose target is seen too."""

from collections.abc import Iterator

from s1tester.checks.identities import enb_id
from s1tester.checks.lookup import dig
from s1tester.monitor.procedures.departure import departure_of
from s1tester.monitor.procedures.s1_handover import handover_from
from s1tester.monitor.state import Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, judges

_S1H_TARGET_AREA = declare("S1H-TARGET-AREA")
_S1H_STATUS_SENT = declare("S1H-STATUS-SENT")
_S1H_SOURCE_LETS_GO = declare("S1H-SOURCE-LETS-GO")


@judges("HandoverRequired")
def _target_area(step: Step) -> Iterator[Judgement]:
    """It only warns: the target may have a new area of which it has not yet told."""
    named = dig(step.pdu, "TargetID", "targeteNB-ID")
    identity = enb_id(dig(named, "global-ENB-ID"))
    target = step.context.directory.latest.get(identity) if identity else None
    if target and (areas := target.setup.get("areas")):
        # A shared cell may tell each operator's MME of its own PLMN alone.
        tac, tacs = dig(named, "selected-TAI", "tAC"), {tac for _, tac in areas}
        summary = "The Target ID has a tracking area that the target has not announced"
        yield demand(
            _S1H_TARGET_AREA, tac in tacs, summary, tacs, tac, ("TargetID",), "warn"
        ).citing(target.configured)


@judges("UEContextReleaseComplete")
def _status_was_sent(step: Step) -> Iterator[Judgement]:
    """The UE's arrival shows that the source obeyed the command."""
    handover, departure = handover_from(step), departure_of(step)
    if not (handover and handover.arrival and departure and departure.command):
        return
    yield Judgement(_S1H_SOURCE_LETS_GO, None)
    if departure.acknowledged_mode & handover.admitted:
        summary = "The UE has moved with a bearer in acknowledged mode, and without its status"
        due = "ENBStatusTransfer"
        yield demand(_S1H_STATUS_SENT, handover.status, summary, due, "none", (), "warn")


@judges("HandoverRequired", "HandoverCancel")
def _lets_go(step: Step) -> Iterator[Judgement]:
    handover, departure = handover_from(step), departure_of(step)
    arrival = handover.arrival if handover and departure and departure.command else None
    if arrival and step.follows_by(arrival, step.context.limits.tolerance):
        summary = f"{step.pdu.name} comes for a UE that has arrived at the target"
        yield demand(_S1H_SOURCE_LETS_GO, False, summary, "none", step.pdu.name, (), "warn")
