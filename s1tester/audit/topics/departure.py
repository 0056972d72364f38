"""The course of an S1 handover at its source: the answer, the timers, the status transfer."""

from collections.abc import Iterator

from s1tester.audit import flaws
from s1tester.audit.debts import RELEASES, owe
from s1tester.audit.state import Departure, Judgement, Seen
from s1tester.audit.step import Step, demand, follows, judges
from s1tester.audit.topics.acknowledgement import FORWARDING
from s1tester.audit.topics.bearers import integrity_policy
from s1tester.checks.bearers import bearer_ids, bearer_items
from s1tester.checks.breach import Severity
from s1tester.checks.containers import TARGET, bearer_notes, preparation_in
from s1tester.checks.lookup import dig, dig_typed

_ANSWERS = "HandoverCommand", "HandoverPreparationFailure"
_FORWARDED = "E-RABSubjecttoDataForwardingList"
_PREPARATION_EXPIRY = "radioNetwork/tS1relocprep-expiry"
_OVERALL_EXPIRY = "radioNetwork/tS1relocoverall-expiry"
_SECURITY_RESULTS = TARGET, "iE-Extensions", "E-RABSecurityResultList"
_STATUS = "eNB-StatusTransfer-TransparentContainer", "bearers-SubjectToStatusTransferList"


def departure_of(step: Step) -> Departure | None:
    return step.ue.departure if step.ue.epoch == step.context.epoch else None


def severity_while_preparing(step: Step, required: Seen) -> Severity:
    """Cancelling when TS1RELOCprep expires is only a "should", so the eNB may have given up."""
    timers, elapsed = step.site.declared.timers, step.seen.since(required)
    running = elapsed is not None and elapsed < (timers.ts1relocprep or 0) - timers.tolerance
    return "fail" if running else "warn"


@judges("HandoverRequired")
def _one_at_a_time(step: Step) -> Iterator[Judgement]:
    if not (step.ue.born and step.certain):
        return
    earlier = (e.seen for e in step.ue.requests if e.seen is not step.seen and not e.settled)
    running = [seen for seen in earlier if seen.name == step.seen.name]
    summary = "HandoverRequired comes while a preparation is neither answered nor cancelled"
    severity = severity_while_preparing(step, running[-1] if running else step.seen)
    yield demand(
        "HP-ONE-AT-A-TIME",
        not running,
        summary,
        "HandoverCancel first",
        step.seen.name,
        (),
        severity,
    )


@follows("HandoverRequired")
def _begin(step: Step) -> None:
    if step.ue is step.context.common:
        return
    last = step.ue.departure
    if last and last.cancel and not (last.cancel_done or last.answer):
        # What comes next may be the MME's answer to that one.
        step.ue.clouded, step.ue.departure = True, None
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
    timers = step.site.declared.timers
    if timers.ts1relocprep:
        summary = "A preparation is not cancelled when TS1RELOCprep is over"
        ended_by, within = {*_ANSWERS, *RELEASES}, timers.ts1relocprep + timers.tolerance
        owe(step, "HP-PREPARATION-TIMER", summary, ["HandoverCancel"], ended_by, within)


@follows(*_ANSWERS)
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
    if departure.forwarded:
        summary = "No status follows for a forwarded bearer in acknowledged mode"
        ended_by = {"UEContextReleaseCommand", "HandoverCancel", "UplinkNASTransport"}
        owe(step, "HP-STATUS", summary, ["ENBStatusTransfer"], ended_by)


def _objections(step: Step, departure: Departure) -> Iterator[tuple[str, str]]:
    found = flaws.flaws_of(step.context.protocol, step.pdu, step.site)
    sure = flaws.NOT_UNDERSTOOD, flaws.MISSING, flaws.MISPLACED
    if any(each.kind in sure and each.criticality == "reject" for each in found):
        yield "HP-BAD-COMMAND", "with an IE that makes the preparation fail"
    for item in bearer_items(step.pdu, _FORWARDED):
        if not any(all(name in item for name in pair) for pair in FORWARDING):
            yield "HP-FORWARDING", "with a bearer to forward that has no whole tunnel"
    if departure.needs_integrity and not dig(step.pdu, *_SECURITY_RESULTS):
        yield "HP-INTEGRITY", "without the Security Result that a bearer requires"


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


@judges("ENBStatusTransfer")
def _sent_away(step: Step) -> Iterator[Judgement]:
    """A status transfer shows that the eNB has obeyed a command."""
    departure = departure_of(step)
    answer = departure.answer if departure else None
    if departure and answer and answer.name == "HandoverCommand":
        if departure.cancel and departure.cancel.serial < answer.serial:
            yield _obeyed("HP-LATE-ANSWER", "that came after HandoverCancel", answer)
        elif departure.objection:
            yield _obeyed(*departure.objection, answer)
        else:
            yield Judgement("HP-UNASKED-COMMAND", None)
            yield from _status(step, departure)
    elif step.whole and step.certain and departure is None and "stray-answer" in step.ue.facts:
        yield _obeyed("HP-UNASKED-COMMAND", "that it did not ask for", None)


def _obeyed(rule: str, fault: str, command: Seen | None) -> Judgement:
    summary = f"The eNB obeys a HandoverCommand {fault}"
    return demand(rule, False, summary, "the UE stays", "ENBStatusTransfer").citing(command)


def _status(step: Step, departure: Departure) -> Iterator[Judgement]:
    listed = {dig(item, "e-RAB-ID") for item in dig_typed(list, step.pdu, *_STATUS)}
    if departure.forwarded and listed and None not in listed:
        summary = "The status lacks a forwarded bearer in acknowledged mode"
        yield demand(
            "HP-STATUS",
            departure.forwarded <= listed,
            summary,
            departure.forwarded,
            listed,
            _STATUS,
            "warn",
        )


@follows("ENBStatusTransfer")
def _take_status(step: Step) -> None:
    """With DAPS another follows, for the other bearers."""
    if departure := step.ue.departure:
        departure.forwarded = set()


@judges("HandoverCancel")
def _cancel(step: Step) -> Iterator[Judgement]:
    cause, departure = step.pdu.get("Cause"), departure_of(step)
    if cause:
        summary, fits = "HandoverCancel tells of a success", "successful-handover" not in str(cause)
        yield demand("HP-CANCEL-CAUSE", fits, summary, "the reason", cause, ("Cause",), "warn")
    if not departure or departure.cancel:
        return
    if departure.objection and departure.objection[0] != "HP-BAD-COMMAND":
        yield Judgement(departure.objection[0], None)
    if cause != _PREPARATION_EXPIRY:
        return
    if departure.answer is None:
        timer = step.site.declared.timers.ts1relocprep
        yield from _timed(step, "HP-PREPARATION-TIMER", "TS1RELOCprep", departure.required, timer)
    elif (
        step.certain
        and not departure.objection
        and step.follows_by(departure.answer, step.context.limits.crossing)
    ):
        # The text stops the timer only for a command.
        severity: Severity = "fail" if departure.answer.name == "HandoverCommand" else "warn"
        summary = f"TS1RELOCprep expires after {departure.answer.name}"
        yield demand(
            "HP-TIMER-STOPPED", False, summary, "it is stopped", cause, ("Cause",), severity
        )


@judges("UEContextReleaseRequest")
def _overall_expiry(step: Step) -> Iterator[Judgement]:
    departure = departure_of(step)
    first = step.pdu.get("Cause") == _OVERALL_EXPIRY and not step.ue.ending
    if departure and departure.command and first:
        timer = step.site.declared.timers.ts1relocoverall
        yield Judgement("HP-TIMER-STOPPED", None)
        yield from _timed(step, "HP-OVERALL-TIMER", "TS1RELOCoverall", departure.command, timer)


def _timed(
    step: Step, rule: str, name: str, start: Seen, timer: float | None
) -> Iterator[Judgement]:
    if timer and (elapsed := step.seen.since(start)) is not None:
        on_time = abs(elapsed - timer) <= step.site.declared.timers.tolerance
        summary = f"{name} runs for another time than the profile declares"
        yield demand(rule, on_time, summary, f"{timer:g} s", f"{elapsed:.3f} s").citing(start)


@judges("NASNonDeliveryIndication", "TraceFailureIndication", "LocationReportingFailureIndication")
def _still_away(step: Step) -> Iterator[Judgement]:
    """By its cause the eNB shows that the UE has not come back."""
    departure, timers = departure_of(step), step.site.declared.timers
    command = departure.command if departure and not step.ue.ending else None
    away = "handover-triggered" in str(step.pdu.get("Cause")) and timers.ts1relocoverall
    if command and away and step.follows_by(command, away + timers.tolerance):
        summary = "The UE is still away after TS1RELOCoverall, and no release is asked for"
        yield demand(
            "HP-OVERALL-TIMER", False, summary, "UEContextReleaseRequest", step.pdu.name
        ).citing(command)
