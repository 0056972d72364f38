"""Error Indications and refusals that a sound message gave no ground for (8.7.2.1)."""

import re
from collections.abc import Iterator

from s1tester.checks.breach import Severity
from s1tester.checks.lookup import dig
from s1tester.codec import INITIATING, UNSUCCESSFUL, Pdu
from s1tester.codec.roles import ERROR_INDICATION, ID_IES, named_procedure
from s1tester.monitor import events
from s1tester.monitor.context import Received
from s1tester.monitor.reading import WRONG_STATE, blames_ids
from s1tester.monitor.state import Judgement, Seen
from s1tester.monitor.step import Step
from s1tester.monitor.syntax_errors import FIRST_UNASSIGNED_IE, all_ies
from s1tester.monitor.ue_state import IdUse
from s1tester.rules.declaring import declare, demand, judges
from s1tester.rules.error_handling.reactions import named_ies
from s1tester.rules.error_handling.required import FALSELY_CONSTRUCTED

_ERR_IGNORE = declare("ERR-IGNORE")
_MSG_TRUE_ERROR = declare("MSG-TRUE-ERROR", provable=False)
_ERR_NO_INDICATION_LOOP = declare("ERR-NO-INDICATION-LOOP")
_ERR_ID_LAST = declare("ERR-ID-LAST", provable=False)
_CTX_RELEASE_SIGNALLING = declare("CTX-RELEASE-SIGNALLING", provable=False)
_X2_CANCEL = declare("X2-CANCEL", provable=False)
_MGT_OWN_RESET_UE_KEPT = declare("MGT-OWN-RESET/ue-kept", provable=False)
_HOP_LATE_ANSWER = declare("HOP-LATE-ANSWER", provable=False)
_ERR_LOGICAL_IN_RESPONSE = declare("ERR-LOGICAL-IN-RESPONSE", provable=False)
_MSG_FAILURE_FIRST = declare("MSG-FAILURE-FIRST", provable=False)
_HOC_STATUS_UNPREPARED = declare("HOC-STATUS-UNPREPARED", provable=False)

# For each of these messages, the rule that it spares the connections which it is not about.
_SPARING = {
    "Reset": declare("MGT-RESET-LIST", provable=False),
    "UEContextReleaseCommand": _CTX_RELEASE_SIGNALLING,
    "HandoverRequest": declare("HRA-PREPARATION-FAILS/others", provable=False),
    "MMEConfigurationUpdate": declare("MGT-MME-UPDATE-KEEPS-UES", provable=False),
}
_LOGICAL = "protocol/semantic-error", WRONG_STATE
# The standard names no state and no value that makes one of these a logical error.
_NEVER_ILLOGICAL = {
    "DeactivateTrace",
    "DownlinkNASTransport",
    "DownlinkS1cdma2000tunnelling",
    "E-RABReleaseCommand",
    "MMEDirectInformationTransfer",
    "MMEEarlyStatusTransfer",
    "MMEStatusTransfer",
    "OverloadStart",
    "OverloadStop",
    "Paging",
    "Reset",
    "SNStatusTransfer",
    "TraceStart",
    "UERadioCapabilityMatchRequest",
}
_CONDITIONAL = {"AdditionalCSFallbackIndicator", "TraceActivation"}  # or with conditional parts
# These hold encodings that the tester does not read to the end.
_PARTLY_READ = {
    "Source-ToTarget-TransparentContainer",
    "Target-ToSource-TransparentContainer",
    "UE-ContextInformation",
    "UERadioCapability",
    "UERadioCapabilityForPaging",
}
_LAST_MESSAGES = "PathSwitchRequestFailure", "UEContextResumeFailure"
_TO_IGNORE_ON_X2 = {
    "HandoverCancel": declare("X2-CANCEL-UNKNOWN", provable=False),
    "SNStatusTransfer": declare("X2-STATUS-UNKNOWN", provable=False),
    **dict.fromkeys(
        ("HandoverSuccess", "ConditionalHandoverCancel", "EarlyStatusTransfer"),
        declare("X2-SUCCESS-UNKNOWN", provable=False),
    ),
}


@events.error_unprovoked.check
def _unprovoked(step: Step, trigger: Received) -> None:
    pdu = step.context.protocol.decode(trigger.seen.data)
    if pdu.name == ERROR_INDICATION:
        found = _of_indication(step)
    elif pdu.protocol == "x2ap" and pdu.name in _TO_IGNORE_ON_X2 and not trigger.ue.seen_opening:
        found = _of_stray(step, pdu)
    elif blames_ids(step.pdu):
        found = _of_ids(step, trigger, pdu)
    elif pdu.kind != INITIATING:
        found = _of_response(step, trigger)
    else:
        found = iter([*_syntax_claim(pdu, step.pdu)] or [*_of_logic(step, trigger, pdu)])
    for judgement in found:
        step.context.record(judgement.citing(trigger.seen), step.seen, step.ue, None)


@judges(UNSUCCESSFUL)
def _refusal(step: Step) -> Iterator[Judgement]:
    if step.asked and not (step.request and step.request.required):
        yield from _syntax_claim(step.asked, step.pdu)


def _syntax_claim(request: Pdu, refusal: Pdu) -> Iterator[Judgement]:
    """The request has no fault of syntax."""
    cause, named = refusal.get("Cause"), named_ies(refusal)
    ies = list(all_ies(request.fields))
    if any(item.spec is None and item.id < FIRST_UNASSIGNED_IE for item in ies):
        return  # the eNB may know that IE, and have found a fault in it
    ignorable = {e.id for e in ies} - {e.id for e in ies if e.criticality != "ignore"}
    # Where only the UE's ids are marked reject, no other IE can be meant.
    others = {e.id for e in ies if e.name not in ID_IES[request.protocol]}
    blamed = named.keys() or (others if refusal.kind == UNSUCCESSFUL else set())
    if blamed and blamed <= ignorable and str(cause).endswith("error-reject"):
        summary = f"{request.name} is refused for an IE that is marked ignore"
        actual = f"{refusal.name} for IE {', '.join(map(str, sorted(blamed)))}"
        yield demand(_ERR_IGNORE, False, summary, "the IE is passed over", actual)
    elif cause == "protocol/transfer-syntax-error" or (
        cause == FALSELY_CONSTRUCTED and not _CONDITIONAL & request.ies.keys()
    ):
        summary = f"A well-formed {request.name} is refused as ill-formed"
        severity: Severity = "warn" if _PARTLY_READ & request.ies.keys() else "fail"
        yield demand(_MSG_TRUE_ERROR, False, summary, "no such error", cause, ("Cause",), severity)


def _reported(step: Step) -> str:
    return f"{ERROR_INDICATION}, {step.pdu.get('Cause') or 'no cause'}"


def _of_indication(step: Step) -> Iterator[Judgement]:
    if named_procedure(step.pdu) is not None:
        summary = "An Error Indication gets another back"
        yield demand(_ERR_NO_INDICATION_LOOP, False, summary, "no report", _reported(step))


def _of_stray(step: Step, pdu: Pdu) -> Iterator[Judgement]:
    if named_procedure(step.pdu) is not None and "syntax" not in str(step.pdu.get("Cause")):
        summary = f"{pdu.name} for a UE without a prepared handover is reported"
        by_ids = pdu.name != "HandoverCancel" and blames_ids(step.pdu)  # as 10.6 would have it
        severity: Severity = "warn" if by_ids else "fail"
        yield demand(
            _TO_IGNORE_ON_X2[pdu.name],
            False,
            summary,
            "it is ignored",
            _reported(step),
            (),
            severity,
        )


def _of_ids(step: Step, trigger: Received, pdu: Pdu) -> Iterator[Judgement]:
    ue, context = trigger.ue, step.context
    if pdu.name in _LAST_MESSAGES:
        summary = "A connection's last message gets an Error Indication"
        yield demand(_ERR_ID_LAST, False, summary, "no report", _reported(step), (), "warn")
    elif pdu.name == "HandoverSuccess" and pdu.protocol == "s1ap":
        summary = "HandoverSuccess for an unknown context is reported"  # 8.4.8.3 against 10.6
        yield demand(_ERR_IGNORE, False, summary, "it is ignored", _reported(step), (), "warn")
    elif pdu.name == "HandoverRequest":
        if ue.id_use is IdUse.FREE and ue.epoch == context.epoch:
            rule = _CTX_RELEASE_SIGNALLING if pdu.protocol == "s1ap" else _X2_CANCEL
            former = (e.ue for e in context.received if e.ue.ids.mme == ue.ids.mme)
            rule = _SPARING["Reset"] if any(each.reset for each in former) else rule
            summary = "A UE id that no connection has is refused as in use"
            yield demand(rule, False, summary, "an outcome", _reported(step))
    elif pdu.protocol == "s1ap" and (ending := _ending_of_another(step, trigger)):
        summary = f"A connection is lost with a {ending.name} that was not about it"
        lost = demand(_SPARING[ending.name], False, summary, "it stays", _reported(step))
        yield lost.citing(ending)
    elif pdu.protocol == "s1ap" and (_still_held(step, trigger) or _just_asked(step, trigger)):
        summary = "A connection that nothing has ended is called unknown"
        yield demand(
            _MGT_OWN_RESET_UE_KEPT,
            False,
            summary,
            "the eNB knows the UE",
            _reported(step),
            (),
            "warn",
        )


def _still_held(step: Step, trigger: Received) -> bool:
    ue, context = trigger.ue, step.context
    in_doubt = context.is_being_reset or ue.is_gone or ue.may_have_timed_out(context.limits.moment)
    undisturbed = ue.history[-2:-1] == [trigger.seen] and not in_doubt
    return trigger.held and undisturbed and context.is_certain(ue)


def _ending_of_another(step: Step, trigger: Received) -> Seen | None:
    """What came in the moment since the eNB last spoke of this UE, which it now lacks."""
    spoken = [seen for seen in trigger.ue.history if seen.sender.judged and seen is not step.seen]
    if not (spoken and _still_held(step, trigger)):
        return None
    if step.follows_by(spoken[-1], step.context.limits.moment):
        return None
    since = [e for e in step.context.received if spoken[-1].serial < e.seen.serial]
    others = [each for each in since if each is not trigger]
    # To make room for a UE that it admits, an eNB may have let this one go.
    if any(
        e.code is None or (e.seen.name == "HandoverRequest" and not e.ue.is_gone) for e in others
    ):
        return None
    endings = (e for e in reversed(others) if e.ue.seen_opening or not e.ids.any)
    return next((each.seen for each in endings if each.seen.name in _SPARING), None)


def _just_asked(step: Step, trigger: Received) -> bool:
    """Whether the eNB asked for this release a moment ago. After longer it may have given up."""
    ue = trigger.ue
    names = [seen.name for seen in ue.history if seen is not step.seen]
    if names[-2:] != ["UEContextReleaseRequest", "UEContextReleaseCommand"]:
        return False
    asked = next(seen for seen in reversed(ue.history) if seen.name == names[-2])
    soon = not step.follows_by(asked, step.context.limits.tolerance)
    return soon and step.context.is_certain(ue) and names.count(names[-1]) == 1 and ue.seen_opening


def _of_response(step: Step, trigger: Received) -> Iterator[Judgement]:
    if step.pdu.get("Cause") not in _LOGICAL:
        return
    departure = trigger.ue.departure
    if departure and departure.cancel and departure.answer is trigger.seen:
        summary = f"{trigger.seen.name} after HandoverCancel is reported"
        yield demand(_HOP_LATE_ANSWER, False, summary, "it is ignored", _reported(step))
    else:
        summary = "A logical error in a response gets an Error Indication"
        yield demand(
            _ERR_LOGICAL_IN_RESPONSE, False, summary, "no report", _reported(step), (), "warn"
        )


def _of_logic(step: Step, trigger: Received, pdu: Pdu) -> Iterator[Judgement]:
    context, ue, cause = step.context, trigger.ue, str(step.pdu.get("Cause") or "")
    in_order = ue is context.common or (
        context.is_certain(ue) and ue.seen_opening and not ue.ending
    )
    if not (trigger.operational and in_order and cause) or "syntax" in cause:
        return
    if failure := context.protocol.procedures[pdu.code].unsuccessful:
        # An eNB that lacks the procedure reports that, and with any cause (10.3.4.1).
        if named_procedure(step.pdu) is not None and not re.search("unspecified|support", cause):
            severity: Severity = "fail" if cause in _LOGICAL else "warn"
            summary = f"{pdu.name} is refused by Error Indication, and has a failure message"
            yield demand(_MSG_FAILURE_FIRST, False, summary, failure, _reported(step), (), severity)
    elif pdu.name == "MMEStatusTransfer" and ue.secured and cause in _LOGICAL:
        summary = "MMEStatusTransfer for a UE without a prepared handover is reported"
        yield demand(_HOC_STATUS_UNPREPARED, False, summary, "it is ignored", _reported(step))
    elif pdu.name in _NEVER_ILLOGICAL and cause in _LOGICAL and not ue.expected_messages:
        # A report of a logical error names the kind of message (10.4), or else its UE.
        if not (dig(step.pdu, "CriticalityDiagnostics", "triggeringMessage") or step.ids.any):
            return
        summary = f"{pdu.name} is called a logical error, and the standard names none that it has"
        yield demand(_MSG_TRUE_ERROR, False, summary, "no report", _reported(step), (), "warn")
