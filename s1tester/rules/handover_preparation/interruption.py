"""An E-RAB procedure that meets a handover (8.2.1.2, 8.4.1.2)."""

from collections.abc import Iterator

from s1tester.codec import Pdu
from s1tester.monitor.procedures.bearers import E_RAB_RESPONSES
from s1tester.monitor.procedures.departure import departure_of, met_in_preparation
from s1tester.monitor.state import Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, judges
from s1tester.rules.handover_preparation.course import severity_while_preparing

_HOP_E_RAB_PROCEDURE = declare("HOP-E-RAB-PROCEDURE")

_INTERRUPTIBLE = {
    "E-RABSetupRequest": declare("RAB-SETUP-INTERRUPTED", provable=False),
    "E-RABModifyRequest": declare("RAB-MODIFY-INTERRUPTED", provable=False),
}


@judges("HandoverRequired")
def _overtaking(step: Step) -> Iterator[Judgement]:
    for request in step.ue.requests if step.certain else ():
        rule = _INTERRUPTIBLE.get(request.seen.name)
        if rule and request.due and not request.settled and step.has_reached(request.seen):
            summary = f"HandoverRequired comes before {request.seen.name} is answered"
            yield demand(rule, False, summary, "the response first", step.pdu.name)


@judges(*E_RAB_RESPONSES)
def _during_preparation(step: Step) -> Iterator[Judgement]:
    if (met := met_in_preparation(step)) is None:
        return
    departure, exchange = met
    path, cancel = (exchange.lists.succeeded,), departure.cancel
    if cancel is None:
        summary = "An E-RAB procedure is carried out while the handover is being prepared"
        expected = "HandoverCancel first, or the E-RABs fail"
        severity = severity_while_preparing(step, departure.required)
        yield demand(
            _HOP_E_RAB_PROCEDURE,
            not exchange.succeeded,
            summary,
            expected,
            step.pdu.name,
            path,
            severity,
        )
        wrong = "inter-system" if departure.within_lte else "intra-system"
        if causes := [cause for cause in exchange.causes.values() if wrong in cause]:
            summary = "An E-RAB fails for another kind of handover than is being prepared"
            yield demand(
                _HOP_E_RAB_PROCEDURE,
                False,
                summary,
                "a fitting cause",
                causes[0],
                (exchange.lists.failed,),
                "warn",
            )
    elif exchange.succeeded and _is_for_a_procedure(step.context.protocol.decode(cancel.data)):
        # After a while the eNB may take the acknowledgement for missing.
        waited = departure.cancel_done or step.follows_by(cancel, step.context.limits.tolerance)
        summary = "An E-RAB procedure goes on before the handover's cancel is acknowledged"
        yield demand(
            _HOP_E_RAB_PROCEDURE,
            waited,
            summary,
            "HandoverCancelAcknowledge first",
            step.pdu.name,
            path,
        )


def _is_for_a_procedure(cancel: Pdu) -> bool:
    """A cancel for another reason may have crossed the request."""
    return bool(cancel.get("Cause") == "radioNetwork/interaction-with-other-procedure")


@judges("HandoverCancel")
def _both_ways(step: Step) -> Iterator[Judgement]:
    departure = departure_of(step)
    refusal = departure.refusal if departure and departure.preparing else None
    waiting = any(each.seen.sender is not step.seen.sender for each in step.ue.requests)
    if refusal and _is_for_a_procedure(step.pdu) and not waiting:
        summary = "An E-RAB procedure is refused for a handover, which is then cancelled for it"
        yield demand(
            _HOP_E_RAB_PROCEDURE, False, summary, "the handover goes on", step.pdu.name, (), "warn"
        )
