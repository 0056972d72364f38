"""The source of an S1 handover whose target is seen too."""

from collections.abc import Iterator

from s1tester.monitor.procedures.departure import departure_of
from s1tester.monitor.procedures.s1_handover import handover_from
from s1tester.monitor.state import Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, judges

_S1H_STATUS_SENT = declare("S1H-STATUS-SENT")
_S1H_SOURCE_LETS_GO = declare("S1H-SOURCE-LETS-GO")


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
