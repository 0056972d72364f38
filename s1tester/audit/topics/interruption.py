"""An E-RAB procedure that meets a handover (8.2.1.2, 8.4.1.2, 8.8.2.2)."""

from collections.abc import Iterator

from s1tester.audit.debts import owe
from s1tester.audit.state import Departure, Judgement
from s1tester.audit.step import Step, demand, follows, judges
from s1tester.audit.topics.acknowledgement import FORWARDING
from s1tester.audit.topics.bearers import E_RAB_RESPONSES, Exchange, exchange_of
from s1tester.audit.topics.departure import departure_of, severity_while_preparing
from s1tester.checks.bearers import bearer_items
from s1tester.codec import Pdu
from s1tester.codec.roles import ERROR_INDICATION

_RULE = "HP-E-RAB"
_INTERRUPTIBLE = {"E-RABSetupRequest": "ERAB-SETUP", "E-RABModifyRequest": "ERAB-MODIFY"}


@judges("HandoverRequired")
def _overtaking(step: Step) -> Iterator[Judgement]:
    for request in step.ue.requests if step.certain else ():
        prefix = _INTERRUPTIBLE.get(request.seen.name)
        if prefix and request.owed and not request.settled and step.has_reached(request.seen):
            summary = f"HandoverRequired comes before {request.seen.name} is answered"
            yield demand(
                f"{prefix}-INTERRUPTED", False, summary, "the response first", step.pdu.name
            )


def _met(step: Step) -> tuple[Departure, Exchange] | None:
    """If the request came while the handover was being prepared."""
    departure, exchange = departure_of(step), exchange_of(step)
    if not (departure and exchange and step.request and step.certain) or departure.answer:
        return None
    asked, cancel = step.request.seen.serial, departure.cancel
    during = departure.required.serial < asked and not (cancel and cancel.serial < asked)
    return (departure, exchange) if during else None


@judges(*E_RAB_RESPONSES)
def _during_preparation(step: Step) -> Iterator[Judgement]:
    if (met := _met(step)) is None:
        return
    departure, exchange = met
    path, cancel = (exchange.lists.succeeded,), departure.cancel
    if cancel is None:
        summary = "An E-RAB procedure is carried out while the handover is being prepared"
        expected = "HandoverCancel first, or the E-RABs fail"
        severity = severity_while_preparing(step, departure.required)
        yield demand(
            _RULE, not exchange.succeeded, summary, expected, step.pdu.name, path, severity
        )
        wrong = "inter-system" if departure.within_lte else "intra-system"
        if causes := [cause for cause in exchange.causes.values() if wrong in cause]:
            summary = "An E-RAB fails for another kind of handover than is being prepared"
            yield demand(
                _RULE,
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
        yield demand(_RULE, waited, summary, "HandoverCancelAcknowledge first", step.pdu.name, path)


def _is_for_a_procedure(cancel: Pdu) -> bool:
    """A cancel for another reason may have crossed the request."""
    return bool(cancel.get("Cause") == "radioNetwork/interaction-with-other-procedure")


@follows(*E_RAB_RESPONSES)
def _note_refusal(step: Step) -> None:
    if met := _met(step):
        departure, exchange = met
        if any("handover-triggered" in cause for cause in exchange.causes.values()):
            departure.refusal = step.seen


@judges("HandoverCancel")
def _both_ways(step: Step) -> Iterator[Judgement]:
    departure = departure_of(step)
    refusal = departure.refusal if departure and departure.preparing else None
    waiting = any(each.seen.sender is not step.seen.sender for each in step.ue.requests)
    if refusal and _is_for_a_procedure(step.pdu) and not waiting:
        summary = "An E-RAB procedure is refused for a handover, which is then cancelled for it"
        yield demand(_RULE, False, summary, "the handover goes on", step.pdu.name, (), "warn")


@follows("UplinkS1cdma2000tunnelling")
def _towards_cdma2000(step: Step) -> None:
    if step.pdu.get("cdma2000HORequiredIndication") == "true":
        step.remember("to-cdma2000", step.pdu.get("cdma2000RATType"))


@follows("DownlinkS1cdma2000tunnelling")
def _from_cdma2000(step: Step) -> None:
    items = bearer_items(step.pdu, "E-RABSubjecttoDataForwardingList")
    # Data is forwarded only in a handover to HRPD, and an eNB without that may skip the list.
    if step.known("to-cdma2000") == "hRPD" and any(
        {*FORWARDING[0]} - item.keys() for item in items
    ):
        summary = "A bearer to forward that has no downlink tunnel is not reported"
        owe(step, "CDMA-TUNNEL", summary, [ERROR_INDICATION])
    if "cdma2000HOStatus" in step.pdu.ies:
        step.ue.facts.pop("to-cdma2000", None)


@judges(*E_RAB_RESPONSES)
def _during_cdma2000(step: Step) -> Iterator[Judgement]:
    fact, exchange = step.recall("to-cdma2000"), exchange_of(step)
    if fact and exchange and step.request and fact.source.serial < step.request.seen.serial:
        given_up = step.follows_by(fact.source, step.context.limits.patience)  # or may have
        summary = "An E-RAB procedure is carried out during a handover to CDMA2000"
        path = (exchange.lists.succeeded,)
        yield demand(
            "CDMA-E-RAB",
            not exchange.succeeded,
            summary,
            "the E-RABs fail",
            exchange.succeeded,
            path,
            "warn" if given_up else "fail",
        )
