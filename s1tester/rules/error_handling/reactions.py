"""Whether the eNB's reaction to a faulty message is the one that clause 10 requires."""

from collections.abc import Iterator
from typing import Any

from s1tester.checks.bearers import BEARER_LISTS
from s1tester.checks.breach import Breach, Severity
from s1tester.checks.lookup import dig_typed
from s1tester.codec import SUCCESSFUL, UNKNOWN_MESSAGE, UNSUCCESSFUL, Pdu, Protocol
from s1tester.codec.roles import ERROR_INDICATION, is_about_a_ue, named_procedure, ue_ids
from s1tester.monitor import events
from s1tester.monitor.context import Context
from s1tester.monitor.exchanges import calls_for_silence
from s1tester.monitor.reading import blames_ids
from s1tester.monitor.state import Judgement, Request, RequiredReaction, Seen
from s1tester.monitor.syntax_errors import NOT_UNDERSTOOD
from s1tester.rules.declaring import declare, demand, judgements
from s1tester.rules.error_handling.required import RRC_RULES

_ERR_TRANSFER_SYNTAX = declare("ERR-TRANSFER-SYNTAX")
_ERR_MESSAGE_TYPE = declare("ERR-MESSAGE-TYPE")
_ERR_ID_LATER = declare("ERR-ID-LATER")
_HRA_ID_IN_USE = declare("HRA-ID-IN-USE")
_ERR_NOTIFY_BY_RESPONSE = declare("ERR-NOTIFY-BY-RESPONSE")
_HRA_TERMINATING_CAUSE = declare("HRA-TERMINATING-CAUSE")
_ERR_PROCEDURE_REPORTED = declare("ERR-PROCEDURE-REPORTED")
_MSG_DIAGNOSTICS = declare("MSG-DIAGNOSTICS")
_ERR_INDICATION_UE_IDS = declare("ERR-INDICATION-UE-IDS")
_ERR_INDICATION_NON_UE = declare("ERR-INDICATION-NON-UE")

# How the names of the basic procedures' messages begin.
_IN_ANY_ENB = (
    *("E-RAB", "InitialContext", "UEContext", "DownlinkNAS", "Paging", "Reset", "Handover"),
    *("S1Setup", "X2Setup", "MMEConfigurationUpdate", "ENBConfigurationUpdate", UNKNOWN_MESSAGE),
)
_DIAGNOSTICS = "CriticalityDiagnostics"
_NAMING_A_PROCEDURE = {"procedureCode", "triggeringMessage", "procedureCriticality"}
_NOTIFY = "protocol/abstract-syntax-error-ignore-and-notify"


def named_ies(report: Pdu) -> dict[int, str]:
    """The type of error of each IE in the diagnostics."""
    items: list[Any] = dig_typed(list, report, _DIAGNOSTICS, "iEsCriticalityDiagnostics")
    return {item["iE-ID"]: item["typeOfError"] for item in items}


def _rejects_the_procedure(error: Pdu) -> bool:
    """As an eNB does that does not comprehend it (10.3.4.1)."""
    fits = error.get("Cause") in (None, _NOTIFY, "protocol/abstract-syntax-error-reject")
    return fits and named_procedure(error) is not None and not named_ies(error)


def may_have_read_no_id(error: Pdu) -> bool:
    return "transfer-syntax" in str(error.get("Cause")) or _rejects_the_procedure(error)


def _refusal(required: RequiredReaction) -> str:
    by_failure = required.by_failure or required.rule in RRC_RULES.values()
    return "the failure message" if by_failure else ERROR_INDICATION


def silence(required: RequiredReaction, name: str) -> Breach:
    summary = f"A message {required.fault} is met with silence"
    expected = "a report of the IE" if required.kind == "notify" else _refusal(required)
    return Breach("answer", summary, expected, f"no reaction to {name}", severity=required.severity)


@events.answered.check
def _by_outcome(context: Context, seen: Seen, pdu: Pdu, request: Request) -> None:
    if request.required and not request.ambiguous:
        for judgement in _judge_reaction(request.required, pdu):
            context.record(judgement, seen, request.ue, request)


@events.error_reported.check
def _by_indication(context: Context, seen: Seen, error: Pdu, request: Request) -> None:
    later = (each for each in context.received if each.seen.serial > request.seen.serial)
    if calls_for_silence(request) and named_procedure(error) is None and any(later):
        return  # it may be about a later message
    if _rejects_the_procedure(error) and not request.seen.name.startswith(_IN_ANY_ENB):
        return  # an eNB that lacks it reads none of its IEs
    found = [*_judge_reaction(request.required, error)] if request.required else []
    found += _judge_indication(context.protocol, request.pdu, error) if request.pdu else ()
    for judgement in found:
        context.record(judgement, seen, request.ue, request)


def _judge_reaction(required: RequiredReaction, reaction: Pdu) -> Iterator[Judgement]:
    """Nothing if the reaction is neither right nor surely wrong."""
    judge = {"refuse": _refusing, "notify": _notifying, "ignore": _ignoring, "keep-quiet": _quiet}
    return judge[required.kind](required, reaction)


def _refusing(required: RequiredReaction, reaction: Pdu) -> Iterator[Judgement]:
    if reaction.kind == UNSUCCESSFUL and reaction.get("Cause") != _NOTIFY and required.notices:
        yield Judgement(_HRA_TERMINATING_CAUSE, None)
    if _fails_every_bearer_for_it(reaction):
        return
    if reaction.kind == SUCCESSFUL:
        summary = f"A request {required.fault} is taken for a sound one"
        yield demand(
            required.rule, False, summary, _refusal(required), reaction.name, (), required.severity
        )
    elif required.rule in (_ERR_TRANSFER_SYNTAX, _ERR_MESSAGE_TYPE):
        if reaction.name == ERROR_INDICATION and str(reaction.get("Cause")).startswith("protocol/"):
            yield Judgement(required.rule, None)
    elif reaction.kind == UNSUCCESSFUL and reaction.get("Cause") == _NOTIFY and required.notices:
        yield _blames_a_notice(reaction)
    elif required.rule not in (_ERR_ID_LATER, _HRA_ID_IN_USE) or _may_be_about_ids(reaction):
        yield from judgements(
            required.rule, _report_faults(required, reaction) if required.plain else ()
        )


def _may_be_about_ids(reaction: Pdu) -> bool:
    """An eNB that finds a fault of syntax has not got as far as the ids."""
    return reaction.kind != UNSUCCESSFUL and "syntax" not in str(reaction.get("Cause"))


def _fails_every_bearer_for_it(response: Pdu) -> bool:
    """An E-RAB procedure has no failure message, so its response can be read as one (8.2.1.3)."""
    lists = BEARER_LISTS.get((response.protocol, response.name))
    if lists is None or not response.name.startswith("E-RAB") or response.get(lists.succeeded):
        return False
    return "protocol/" in str(response.ies) or _DIAGNOSTICS in response.ies


def _ignoring(required: RequiredReaction, reaction: Pdu) -> Iterator[Judgement]:
    cause = str(reaction.get("Cause"))
    refused = required.ies.keys() & named_ies(reaction) or (
        required.plain and "syntax-error" in cause
    )
    if reaction.kind == SUCCESSFUL or refused:
        summary = f"A message {required.fault} is refused as faulty"
        actual = f"{reaction.name}, {cause}"
        yield demand(
            required.rule, reaction.kind == SUCCESSFUL, summary, "it is carried out", actual
        )


def _notifying(required: RequiredReaction, reaction: Pdu) -> Iterator[Judgement]:
    cause, named = str(reaction.get("Cause")), named_ies(reaction).keys()
    for_these = named and named <= required.ies.keys() | required.around
    in_place_of_outcome = (
        required.rule == _ERR_NOTIFY_BY_RESPONSE and reaction.name == ERROR_INDICATION
    )
    if reaction.kind == UNSUCCESSFUL and cause == _NOTIFY:
        yield _blames_a_notice(reaction)
    elif for_these and (cause.endswith("error-reject") or (in_place_of_outcome and required.plain)):
        summary = f"A message {required.fault} is refused as faulty"
        yield demand(
            required.rule, False, summary, "it is carried out", f"{reaction.name}, {cause}"
        )
    elif reaction.kind == SUCCESSFUL or (
        (for_these or (cause == _NOTIFY and not in_place_of_outcome))
        and reaction.name == ERROR_INDICATION
    ):
        yield from judgements(required.rule, _report_faults(required, reaction))
    elif reaction.kind == UNSUCCESSFUL:
        yield Judgement(_HRA_TERMINATING_CAUSE, None)
        if required.ies.keys() <= named:
            yield from judgements(required.rule, _report_faults(required, reaction))


def _blames_a_notice(failure: Pdu) -> Judgement:
    summary = f"{failure.name} gives an IE marked notify as its cause"
    expected = "the error that ended the procedure"
    return demand(_HRA_TERMINATING_CAUSE, False, summary, expected, _NOTIFY, ("Cause",))


def _quiet(required: RequiredReaction, reaction: Pdu) -> Iterator[Judgement]:
    if not blames_ids(reaction) or required.severity == "fail":  # 10.6 goes before local handling
        summary = f"A message {required.fault} gets an Error Indication"
        actual = f"{reaction.name}, {reaction.get('Cause')}"
        yield demand(required.rule, False, summary, "no report", actual, (), required.severity)


def _report_faults(required: RequiredReaction, report: Pdu) -> Iterator[Breach]:
    if report.name == ERROR_INDICATION:
        yield from _indication_faults(required, report)
    cause, named = report.get("Cause"), named_ies(report)
    if required.cause and cause != required.cause:
        summary = f"A message {required.fault} is refused with the wrong cause"
        yield Breach("answer", summary, required.cause, str(cause or "no cause"), ("Cause",))
    if (unnamed := required.ies.keys() - named) and not required.around & named.keys():
        summary = f"The answer to a message {required.fault} does not name the IE"
        expected = f"diagnostics for IE {', '.join(map(str, sorted(unnamed)))}"
        # Of the IEs that are not understood, "one or more" are reported (10.3.4.2).
        has_one = NOT_UNDERSTOOD in map(required.ies.get, named)
        actual = f"only for IE {', '.join(map(str, named))}" if named else "none"
        severity: Severity = "warn" if has_one else "fail"
        yield Breach("answer", summary, expected, actual, (_DIAGNOSTICS,), severity)
    marked = "notify" if required.kind == "notify" else "reject"
    for item in dig_typed(list, report, _DIAGNOSTICS, "iEsCriticalityDiagnostics"):
        if item["iE-ID"] in required.ies and (given := item["iECriticality"]) != marked:
            summary = f"The answer to a message {required.fault} gives the IE another criticality"
            yield Breach("answer", summary, marked, given, (_DIAGNOSTICS,))
    for ie in (ie for ie in named if required.ies.get(ie, named[ie]) != named[ie]):
        summary = f"The answer to a message {required.fault} has the wrong type of error"
        yield Breach("answer", summary, required.ies[ie], named[ie], (_DIAGNOSTICS,))


def _indication_faults(required: RequiredReaction, error: Pdu) -> Iterator[Breach]:
    if required.by_failure:
        summary = f"A request {required.fault} does not get its failure message"
        yield Breach("answer", summary, "the failure message", error.name)
    if required.ids and required.ids != ue_ids(error):
        summary = "ErrorIndication does not repeat the UE ids that it is about"
        expected, actual = (f"{mme} and {enb}" for mme, enb in (required.ids, ue_ids(error)))
        # 10.6 wants only the id that was received, and 8.7.2.2 wants both.
        added = required.ids.enb is None and required.ids.mme == ue_ids(error).mme
        yield Breach("answer", summary, expected, actual, (), "warn" if added else "fail")
    lacking = _NAMING_A_PROCEDURE - {*(error.get(_DIAGNOSTICS) or ())}
    if (
        lacking
        and (required.ies or required.rule == _ERR_PROCEDURE_REPORTED)
        and not required.by_failure
    ):
        summary = f"ErrorIndication for a message {required.fault} does not name the procedure"
        yield Breach("answer", summary, ", ".join(sorted(lacking)), "absent", (_DIAGNOSTICS,))


def _judge_indication(protocol: Protocol, faulty: Pdu, error: Pdu) -> Iterator[Judgement]:
    """Whatever the fault, the Error Indication must say truly which message had it."""
    given = dig_typed(dict, error, _DIAGNOSTICS)
    if "procedureCode" not in given:  # else it is only likely that this is the message
        return
    if kind := given.get("triggeringMessage"):
        summary = "ErrorIndication names the wrong kind of message"
        path = _DIAGNOSTICS, "triggeringMessage"
        yield demand(_MSG_DIAGNOSTICS, kind[0] == faulty.kind[0], summary, faulty.kind, kind, path)
    if faulty.name == UNKNOWN_MESSAGE or protocol.name != "s1ap":
        return
    if may_have_read_no_id(error):
        return
    ids, reported = ue_ids(faulty), ue_ids(error)
    if None not in ids:
        summary = "ErrorIndication about a UE's message lacks a UE id"
        yield demand(_ERR_INDICATION_UE_IDS, None not in reported, summary, ids, reported)
    elif not ids.any:
        summary = "ErrorIndication has UE ids, and the message that it reports has none"
        severity: Severity = "warn" if is_about_a_ue(protocol, faulty.name) else "fail"
        yield demand(
            _ERR_INDICATION_NON_UE, not reported.any, summary, "none", reported, (), severity
        )
