"""Whether the eNB's reaction to a faulty message is the one that its duty calls for."""

import re
from collections.abc import Iterator
from typing import Any

from s1tester.audit import duties
from s1tester.audit.state import Duty, Judgement
from s1tester.audit.step import demand
from s1tester.checks.breach import Breach, Severity
from s1tester.checks.lookup import dig_typed
from s1tester.codec import SUCCESSFUL, UNKNOWN_MESSAGE, UNSUCCESSFUL, Pdu, Protocol
from s1tester.codec.roles import ERROR_INDICATION, is_about_a_ue, ue_ids

_DIAGNOSTICS = "CriticalityDiagnostics"
_NAMING_A_PROCEDURE = {"procedureCode", "triggeringMessage", "procedureCriticality"}
_NOTIFY = "protocol/abstract-syntax-error-ignore-and-notify"


def named_ies(report: Pdu) -> dict[int, str]:
    """The type of error of each IE in the diagnostics."""
    items: list[Any] = dig_typed(list, report, _DIAGNOSTICS, "iEsCriticalityDiagnostics")
    return {item["iE-ID"]: item["typeOfError"] for item in items}


def blames_ids(report: Pdu) -> bool:
    return bool(re.search("unknown-.*ap-id", str(report.get("Cause")), re.IGNORECASE))


def _refusal(duty: Duty) -> str:
    by_failure = duty.by_failure or duty.rule in duties.RRC_RULES.values()
    return "the failure message" if by_failure else ERROR_INDICATION


def silence(duty: Duty, name: str) -> Breach:
    summary = f"A message {duty.fault} is met with silence"
    expected = "a report of the IE" if duty.kind == "notify" else _refusal(duty)
    return Breach("answer", summary, expected, f"no reaction to {name}", severity=duty.severity)


def judge_reaction(duty: Duty, reaction: Pdu) -> Iterator[Judgement]:
    """Nothing if the reaction is neither right nor surely wrong."""
    judge = {"refuse": _refusing, "notify": _notifying, "ignore": _ignoring, "keep-quiet": _quiet}
    return judge[duty.kind](duty, reaction)


def _breaches(duty: Duty, found: Iterator[Breach]) -> Iterator[Judgement]:
    breaches: list[Breach | None] = [*found]
    return (Judgement(duty.rule, breach) for breach in breaches or [None])


def _refusing(duty: Duty, reaction: Pdu) -> Iterator[Judgement]:
    if reaction.kind == SUCCESSFUL:
        summary = f"A request {duty.fault} is taken for a sound one"
        yield demand(duty.rule, False, summary, _refusal(duty), reaction.name, (), duty.severity)
    elif duty.rule in (duties.UNDECODABLE, duties.MESSAGE_TYPE):
        if reaction.name == ERROR_INDICATION and str(reaction.get("Cause")).startswith("protocol/"):
            yield Judgement(duty.rule, None)
    elif duty.rule not in (duties.UNKNOWN_IDS, duties.ID_IN_USE) or reaction.kind != UNSUCCESSFUL:
        yield from _breaches(duty, _report_faults(duty, reaction) if duty.plain else iter(()))


def _ignoring(duty: Duty, reaction: Pdu) -> Iterator[Judgement]:
    cause = str(reaction.get("Cause"))
    refused = duty.ies.keys() & named_ies(reaction) or (duty.plain and "syntax-error" in cause)
    if reaction.kind == SUCCESSFUL or refused:
        summary = f"A message {duty.fault} is refused as faulty"
        actual = f"{reaction.name}, {cause}"
        yield demand(duty.rule, reaction.kind == SUCCESSFUL, summary, "it is carried out", actual)


def _notifying(duty: Duty, reaction: Pdu) -> Iterator[Judgement]:
    cause, named = str(reaction.get("Cause")), named_ies(reaction).keys()
    for_these = named and named <= duty.ies.keys() | duty.around
    in_place_of_outcome = duty.rule == "ERR-NOTIFY" and reaction.name == ERROR_INDICATION
    if reaction.kind == UNSUCCESSFUL and cause == _NOTIFY:
        summary = f"{reaction.name} gives an IE marked notify as its cause"
        expected = "the error that ended the procedure"
        yield demand("ERR-TERMINATING-CAUSE", False, summary, expected, cause, ("Cause",))
    elif for_these and (cause.endswith("error-reject") or (in_place_of_outcome and duty.plain)):
        summary = f"A message {duty.fault} is refused as faulty"
        yield demand(duty.rule, False, summary, "it is carried out", f"{reaction.name}, {cause}")
    elif reaction.kind == SUCCESSFUL or (
        (for_these or (cause == _NOTIFY and not in_place_of_outcome))
        and reaction.name == ERROR_INDICATION
    ):
        yield from _breaches(duty, _report_faults(duty, reaction))
    elif reaction.kind == UNSUCCESSFUL and for_these:
        yield Judgement("ERR-TERMINATING-CAUSE", None)


def _quiet(duty: Duty, reaction: Pdu) -> Iterator[Judgement]:
    if not blames_ids(reaction) or duty.severity == "fail":  # 10.6 goes before local handling
        summary = f"A message {duty.fault} gets an Error Indication"
        actual = f"{reaction.name}, {reaction.get('Cause')}"
        yield demand(duty.rule, False, summary, "no report", actual, (), duty.severity)


def _report_faults(duty: Duty, report: Pdu) -> Iterator[Breach]:
    if report.name == ERROR_INDICATION:
        yield from _indication_faults(duty, report)
    cause, named = report.get("Cause"), named_ies(report)
    if duty.cause and cause != duty.cause:
        summary = f"A message {duty.fault} is refused with the wrong cause"
        yield Breach("answer", summary, duty.cause, str(cause or "no cause"), ("Cause",))
    if (unnamed := duty.ies.keys() - named) and not duty.around & named.keys():
        summary = f"The answer to a message {duty.fault} does not name the IE"
        expected = f"diagnostics for IE {', '.join(map(str, sorted(unnamed)))}"
        yield Breach("answer", summary, expected, "none", (_DIAGNOSTICS,))
    for ie in (ie for ie in named if duty.ies.get(ie, named[ie]) != named[ie]):
        summary = f"The answer to a message {duty.fault} has the wrong type of error"
        yield Breach("answer", summary, duty.ies[ie], named[ie], (_DIAGNOSTICS,))


def _indication_faults(duty: Duty, error: Pdu) -> Iterator[Breach]:
    if duty.by_failure:
        summary = f"A request {duty.fault} does not get its failure message"
        yield Breach("answer", summary, "the failure message", error.name)
    if duty.ids and duty.ids != ue_ids(error):
        summary = "ErrorIndication does not repeat the UE ids that it is about"
        expected, actual = (f"{mme} and {enb}" for mme, enb in (duty.ids, ue_ids(error)))
        yield Breach("answer", summary, expected, actual)
    lacking = _NAMING_A_PROCEDURE - {*(error.get(_DIAGNOSTICS) or ())}
    if lacking and (duty.ies or duty.rule == duties.PROCEDURE) and not duty.by_failure:
        summary = f"ErrorIndication for a message {duty.fault} does not name the procedure"
        yield Breach("answer", summary, ", ".join(sorted(lacking)), "absent", (_DIAGNOSTICS,))


def judge_indication(protocol: Protocol, faulty: Pdu, error: Pdu) -> Iterator[Judgement]:
    """Whatever the fault, the Error Indication must say truly which message had it."""
    given = dig_typed(dict, error, _DIAGNOSTICS)
    if "procedureCode" not in given:  # else it is only likely that this is the message
        return
    if kind := given.get("triggeringMessage"):
        summary = "ErrorIndication names the wrong kind of message"
        path = _DIAGNOSTICS, "triggeringMessage"
        yield demand("ERR-DIAGNOSTICS", kind[0] == faulty.kind[0], summary, faulty.kind, kind, path)
    if faulty.name == UNKNOWN_MESSAGE or protocol.name != "s1ap":
        return
    if "transfer-syntax" in str(error.get("Cause")):  # it may have read no id
        return
    ids, reported = ue_ids(faulty), ue_ids(error)
    if None not in ids:
        summary = "ErrorIndication about a UE's message lacks a UE id"
        yield demand("ERR-INDICATION-IDS", None not in reported, summary, ids, reported)
    elif not ids.any:
        summary = "ErrorIndication has UE ids, and the message that it reports has none"
        severity: Severity = "warn" if is_about_a_ue(protocol, faulty.name) else "fail"
        yield demand(
            "ERR-INDICATION-NO-IDS", not reported.any, summary, "none", reported, (), severity
        )
