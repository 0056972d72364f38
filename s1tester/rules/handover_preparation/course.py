"""The course of an S1 handover at its source: the answer, the timers, the status transfer."""

from collections.abc import Iterator

from s1tester.checks.breach import Severity
from s1tester.checks.lookup import dig, dig_typed
from s1tester.monitor.procedures.departure import PREPARATION_ANSWERS, departure_of
from s1tester.monitor.procedures.s1_handover import STATUS
from s1tester.monitor.state import Departure, ExpectedMessage, Judgement, RuleId, Seen
from s1tester.monitor.step import Step
from s1tester.rules.declaring import RELEASES, declare, demand, expect, judges

_HOP_ONE_AT_A_TIME = declare("HOP-ONE-AT-A-TIME")
_HOP_PREP_EXPIRY = declare("HOP-PREP-EXPIRY")
_HOP_STATUS = declare("HOP-STATUS")
_HOP_LATE_ANSWER = declare("HOP-LATE-ANSWER", provable=False)
_HOP_COMMAND_UNASKED = declare("HOP-COMMAND-UNASKED")
_HOP_CANCEL_CAUSE = declare("HOP-CANCEL-CAUSE")
_HOP_TIMERS_AT_COMMAND = declare("HOP-TIMERS-AT-COMMAND")
_HOP_OVERALL_EXPIRY = declare("HOP-OVERALL-EXPIRY")

_PREPARATION_EXPIRY = "radioNetwork/tS1relocprep-expiry"
_OVERALL_EXPIRY = "radioNetwork/tS1relocoverall-expiry"
# Why a command is void: the rule that forbids obeying it, and its description.
_OBJECTIONS = {
    "syntax": (
        declare("MSG-BAD-RESPONSE", provable=False),
        "with an IE that makes the preparation fail",
    ),
    "tunnel": (
        declare("HOP-INCOMPLETE-TUNNEL"),
        "with a bearer to forward that has no whole tunnel",
    ),
    "integrity": (
        declare("HOP-INTEGRITY-LOST"),
        "without the Security Result that a bearer requires",
    ),
}


def severity_while_preparing(step: Step, required: Seen) -> Severity:
    """Cancelling when TS1RELOCprep expires is only a "should", so the eNB may have given up."""
    timers, elapsed = step.site.declared.timers, step.seen.since(required)
    running = elapsed is not None and elapsed < (timers.ts1relocprep or 0) - timers.tolerance
    return "fail" if running else "warn"


@judges("HandoverRequired")
def _one_at_a_time(step: Step) -> Iterator[Judgement]:
    if not (step.ue.seen_opening and step.certain):
        return
    earlier = (e.seen for e in step.ue.requests if e.seen is not step.seen and not e.settled)
    running = [seen for seen in earlier if seen.name == step.seen.name]
    summary = "HandoverRequired comes while a preparation is neither answered nor cancelled"
    severity = severity_while_preparing(step, running[-1] if running else step.seen)
    yield demand(
        _HOP_ONE_AT_A_TIME,
        not running,
        summary,
        "HandoverCancel first",
        step.seen.name,
        (),
        severity,
    )


@judges("HandoverRequired", after=True)
def _cancel_is_due(step: Step) -> Iterator[ExpectedMessage]:
    timers = step.site.declared.timers
    if timers.ts1relocprep and step.ue.departure:
        summary = "A preparation is not cancelled when TS1RELOCprep is over"
        ended_by, within = {*PREPARATION_ANSWERS, *RELEASES}, timers.ts1relocprep + timers.tolerance
        yield expect(step, _HOP_PREP_EXPIRY, summary, ["HandoverCancel"], ended_by, within)


@judges("HandoverCommand", after=True)
def _status_is_due(step: Step) -> Iterator[ExpectedMessage]:
    departure = step.ue.departure
    if departure and departure.answer is step.seen and departure.forwarded:
        summary = "No status follows for a forwarded bearer in acknowledged mode"
        ended_by = {"UEContextReleaseCommand", "HandoverCancel", "UplinkNASTransport"}
        yield expect(step, _HOP_STATUS, summary, ["ENBStatusTransfer"], ended_by)


@judges("ENBStatusTransfer")
def _sent_away(step: Step) -> Iterator[Judgement]:
    """A status transfer shows that the eNB has obeyed a command."""
    departure = departure_of(step)
    answer = departure.answer if departure else None
    if departure and answer and answer.name == "HandoverCommand":
        if departure.cancel and departure.cancel.serial < answer.serial:
            yield _obeyed(_HOP_LATE_ANSWER, "that came after HandoverCancel", answer)
        elif departure.objection:
            yield _obeyed(*_OBJECTIONS[departure.objection], answer)
        else:
            yield Judgement(_HOP_COMMAND_UNASKED, None)
            yield from _status(step, departure)
    elif step.whole and step.certain and departure is None and "stray-answer" in step.ue.facts:
        yield _obeyed(_HOP_COMMAND_UNASKED, "that it did not ask for", None)


def _obeyed(rule: RuleId, fault: str, command: Seen | None) -> Judgement:
    summary = f"The eNB obeys a HandoverCommand {fault}"
    # The list of bearers to forward is marked ignore: an eNB without forwarding may skip it.
    severity: Severity = "warn" if rule == _OBJECTIONS["tunnel"][0] else "fail"
    obeyed = demand(rule, False, summary, "the UE stays", "ENBStatusTransfer", (), severity)
    return obeyed.citing(command)


def _status(step: Step, departure: Departure) -> Iterator[Judgement]:
    listed = {dig(item, "e-RAB-ID") for item in dig_typed(list, step.pdu, *STATUS)}
    if departure.forwarded and listed and None not in listed:
        summary = "The status lacks a forwarded bearer in acknowledged mode"
        yield demand(
            _HOP_STATUS,
            departure.forwarded <= listed,
            summary,
            departure.forwarded,
            listed,
            STATUS,
            "warn",
        )


@judges("HandoverCancel")
def _cancel(step: Step) -> Iterator[Judgement]:
    cause, departure = step.pdu.get("Cause"), departure_of(step)
    if cause:
        summary, fits = "HandoverCancel tells of a success", "successful-handover" not in str(cause)
        yield demand(_HOP_CANCEL_CAUSE, fits, summary, "the reason", cause, ("Cause",), "warn")
    if not departure or departure.cancel:
        return
    if departure.objection and departure.objection != "syntax":
        yield Judgement(_OBJECTIONS[departure.objection][0], None)
    if cause != _PREPARATION_EXPIRY:
        return
    if departure.answer is None:
        timer = step.site.declared.timers.ts1relocprep
        yield from _timed(step, _HOP_PREP_EXPIRY, "TS1RELOCprep", departure.required, timer)
    elif (
        step.certain
        and not departure.objection
        and step.follows_by(departure.answer, step.context.limits.crossing)
    ):
        # The text stops the timer only for a command.
        failed = departure.answer.name != "HandoverCommand"
        severity: Severity = "warn" if failed else "fail"
        summary = f"TS1RELOCprep expires after {departure.answer.name}"
        yield demand(
            _HOP_TIMERS_AT_COMMAND, False, summary, "it is stopped", cause, ("Cause",), severity
        ).under("HOP-FAILURE" * failed)


@judges("UEContextReleaseRequest")
def _overall_expiry(step: Step) -> Iterator[Judgement]:
    departure = departure_of(step)
    first = step.pdu.get("Cause") == _OVERALL_EXPIRY and not step.ue.ending
    if departure and departure.command and first:
        timer = step.site.declared.timers.ts1relocoverall
        yield Judgement(_HOP_TIMERS_AT_COMMAND, None)
        yield from _timed(step, _HOP_OVERALL_EXPIRY, "TS1RELOCoverall", departure.command, timer)


def _timed(
    step: Step, rule: RuleId, name: str, start: Seen, timer: float | None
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
            _HOP_OVERALL_EXPIRY, False, summary, "UEContextReleaseRequest", step.pdu.name
        ).citing(command)
