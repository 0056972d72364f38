"""The course of an S1 handover at its source: the answer, a cancel, the UE's return."""

from collections.abc import Iterator

from s1tester.checks.bearers import bearer_ids, bearer_items
from s1tester.checks.containers import TARGET, bearer_notes, preparation_in
from s1tester.checks.lookup import dig, dig_typed
from s1tester.monitor.procedures.bearers import (
    E_RAB_RESPONSES,
    FORWARDING,
    Exchange,
    exchange_of,
    integrity_policy,
)
from s1tester.monitor.state import Departure
from s1tester.monitor.step import Step, follows
from s1tester.monitor.syntax_errors import MISPLACED, MISSING, NOT_UNDERSTOOD, syntax_errors_of

PREPARATION_ANSWERS = "HandoverCommand", "HandoverPreparationFailure"
_FORWARDED = "E-RABSubjecttoDataForwardingList"
_SECURITY_RESULTS = TARGET, "iE-Extensions", "E-RABSecurityResultList"


def departure_of(step: Step) -> Departure | None:
    return step.ue.departure if step.ue.epoch == step.context.epoch else None


@follows("HandoverRequired")
def _begin(step: Step) -> None:
    if step.ue is step.context.common:
        return
    last = step.ue.departure
    if last and last.cancel and not (last.cancel_done or last.answer):
        # What comes next may be the MME's answer to that one.
        step.ue.uncertain, step.ue.departure = True, None
        return
    daps = {
        e["e-RAB-ID"] for e in bearer_notes(step.pdu) if dig(e, "iE-Extensions", "DAPSRequestInfo")
    }
    source = dig(preparation_in(step.pdu), "as-Config", "sourceRadioResourceConfig")
    drbs = dig_typed(list, source, "drb-ToAddModList")
    step.ue.departure = Departure(
        step.seen,
        str(step.pdu.get("HandoverType")),
        {drb.get("eps-BearerIdentity") for drb in drbs if dig(drb, "rlc-Config", "am")} - daps,
        {e["e-RAB-ID"] for e in bearer_notes(step.pdu) if integrity_policy(e) == "required"},
    )


@follows(*PREPARATION_ANSWERS)
def _take_answer(step: Step) -> None:
    departure = step.ue.departure
    if departure is None or departure.answer:
        step.remember("stray-answer", True)
        return
    departure.answer = step.seen
    if step.pdu.name != "HandoverCommand" or departure.cancel:
        return
    departure.objection = next(_objections(step, departure), None)
    results = dig_typed(list, step.pdu, *_SECURITY_RESULTS)
    done = (
        e for e in results if dig(e, "securityResult", "integrityProtectionResult") == "performed"
    )
    departure.is_protected = departure.needs_integrity <= {each["e-RAB-ID"] for each in done}
    left = step.ue.bearers.keys() - bearer_ids(step.pdu, "E-RABtoReleaseListHOCmd")
    departure.is_fitting = bool(left) and step.pdu.get("HandoverType") == departure.kind
    forwarded = {item["e-RAB-ID"] for item in bearer_items(step.pdu, _FORWARDED)}
    if departure.within_lte and departure.command and not step.faults:
        departure.forwarded = forwarded & departure.acknowledged_mode


def _objections(step: Step, departure: Departure) -> Iterator[str]:
    found = syntax_errors_of(step.context.protocol, step.pdu, step.site)
    sure = NOT_UNDERSTOOD, MISSING, MISPLACED
    if any(each.kind in sure and each.criticality == "reject" for each in found):
        yield "syntax"
    for item in bearer_items(step.pdu, _FORWARDED):
        if not any(all(name in item for name in pair) for pair in FORWARDING):
            yield "tunnel"
    if departure.needs_integrity and not dig(step.pdu, *_SECURITY_RESULTS):
        yield "integrity"


@follows("HandoverCancel")
def _take_cancel(step: Step) -> None:
    if departure := step.ue.departure:
        departure.cancel = departure.cancel or step.seen


@follows("HandoverCancelAcknowledge")
def _end_cancel(step: Step) -> None:
    if departure := step.ue.departure:
        departure.cancel_done = True


@follows("UplinkNASTransport", "LocationReport", "E-RABSetupResponse", "E-RABModifyResponse")
def _perhaps_back(step: Step) -> None:
    if (departure := step.ue.departure) and departure.command:
        departure.returned = True


@follows("ENBStatusTransfer")
def _take_status(step: Step) -> None:
    """With DAPS another follows, for the other bearers."""
    if departure := step.ue.departure:
        departure.forwarded = set()


def met_in_preparation(step: Step) -> tuple[Departure, Exchange] | None:
    """The handover, and the E-RAB procedure that this ends, if it began in the preparation."""
    departure, exchange = departure_of(step), exchange_of(step)
    if not (departure and exchange and step.request and step.certain) or departure.answer:
        return None
    asked, cancel = step.request.seen.serial, departure.cancel
    during = departure.required.serial < asked and not (cancel and cancel.serial < asked)
    return (departure, exchange) if during else None


@follows(*E_RAB_RESPONSES)
def _note_refusal(step: Step) -> None:
    if met := met_in_preparation(step):
        departure, exchange = met
        if any("handover-triggered" in cause for cause in exchange.causes.values()):
            departure.refusal = step.seen


@follows("UplinkS1cdma2000tunnelling")
def _towards_cdma2000(step: Step) -> None:
    if step.pdu.get("cdma2000HORequiredIndication") == "true":
        step.remember("to-cdma2000", step.pdu.get("cdma2000RATType"))


@follows("DownlinkS1cdma2000tunnelling")
def _from_cdma2000(step: Step) -> None:
    if "cdma2000HOStatus" in step.pdu.ies:
        step.ue.facts.pop("to-cdma2000", None)
