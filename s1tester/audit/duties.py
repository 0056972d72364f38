"""What clause 10 demands of an eNB that gets a faulty message, where a capture can be sure of it.

The eNB may be of an earlier or a later release than the schema. So only an id that no release will
assign counts as unknown to it, and only a mandatory IE as known.
"""

from collections.abc import Iterator
from dataclasses import replace

from s1tester.audit.state import Duty, Ue
from s1tester.checks.breach import Breach, Severity
from s1tester.codec import INITIATING, SUCCESSFUL, UNKNOWN_MESSAGE, UNSUCCESSFUL, Pdu, Protocol
from s1tester.codec.roles import is_about_a_ue, ue_ids

UNDECODABLE, UNKNOWN_IDS, IGNORED_IE = "ERR-UNDECODABLE", "ERR-UE-IDS", "ERR-IGNORED-IE"
_PROCEDURE = "ERR-PROCEDURE"
_NAMING_A_PROCEDURE = {"procedureCode", "triggeringMessage", "procedureCriticality"}
_FIRST_UNASSIGNED_IE = 1000
_FIRST_UNASSIGNED_PROCEDURE = 128
_FALSELY_CONSTRUCTED = "protocol/abstract-syntax-error-falsely-constructed-message"


def duty_for_octets(protocol: Protocol, data: bytes) -> Duty | None:
    """A faulty response is handled locally, and a faulty Error Indication gets none back."""
    initiating = len(data) > 1 and data[0] == 0
    if initiating and data[1] != protocol.procedure_of["ErrorIndication"].code:
        return Duty(UNDECODABLE, "that does not decode")
    return None


def duty_for(protocol: Protocol, pdu: Pdu, breaches: list[Breach], ue: Ue) -> Duty | None:
    if pdu.kind != INITIATING or any(each.check in ("ppid", "decoding") for each in breaches):
        return None
    if pdu.name == UNKNOWN_MESSAGE:
        due = pdu.criticality != "ignore" and pdu.code >= _FIRST_UNASSIGNED_PROCEDURE
        return (
            Duty(_PROCEDURE, f"of an unknown procedure marked {pdu.criticality}") if due else None
        )
    # A procedure that is marked ignore may be one that the eNB does not have.
    optional = pdu.criticality != "reject" and pdu.name != "DownlinkNASTransport"
    if optional or any(each.check == "procedure" for each in breaches):
        return None
    duties = list(_duties(protocol, pdu, breaches)) if breaches else []
    if duties:
        plain = len(duties) == len({each.check for each in breaches}) == 1
        return replace(duties[0], plain=plain and not (ue.unknown_because or ue.clouded))
    # Whether a Release Command is a connection's last message, which gets no error, can be argued.
    if ue.unknown_because and not (breaches or ue.clouded or pdu.name == "UEContextReleaseCommand"):
        return Duty(UNKNOWN_IDS, f"with UE ids {ue.unknown_because}", ids=ue_ids(pdu))
    return None if breaches or ue.clouded or ue.unknown_because else _duty_to_ignore(pdu)


def _duty_to_ignore(pdu: Pdu) -> Duty | None:
    ids = frozenset(
        item.id for item in pdu.fields if item.id >= _FIRST_UNASSIGNED_IE and not item.spec
    )
    if not ids:
        return None
    # The eNB may rightly refuse an optional IE that is marked reject.
    plain = all(
        item.spec.presence == "mandatory"
        for item in pdu.fields
        if item.spec and item.criticality == "reject"
    )
    return Duty(IGNORED_IE, "with an unknown IE marked ignore", ids, plain=plain)


def _duties(protocol: Protocol, pdu: Pdu, breaches: list[Breach]) -> Iterator[Duty]:
    table = protocol.ie_table(pdu.name)
    mandatory = [spec for spec in table.by_name.values() if spec.presence == "mandatory"]
    sent = [item.spec for item in pdu.fields if item.spec in mandatory]
    # One inside an IE that may be ignored is perhaps never read.
    heeded = {item.name for item in pdu.fields if item.criticality == "reject"}
    unknown = {
        int(str(each.path[-1]).removeprefix("id-").partition("#")[0])
        for each in breaches
        if (each.check, each.actual) == ("unknown-ie", "reject")
        and each.path[0] in heeded
        and str(each.path[-1]).startswith("id-")
    }
    has_failure = bool(protocol.procedures[pdu.code].unsuccessful)
    absent = (spec.name for spec in mandatory if spec not in sent)
    by_failure = has_failure and not (
        is_about_a_ue(protocol, pdu.name) and any("AP-ID" in name for name in absent)
    )
    how = "" if has_failure else "-INDICATED"
    if ids := frozenset(number for number in unknown if number >= _FIRST_UNASSIGNED_IE):
        yield Duty(f"ERR-UNKNOWN-IE{how}", "with an unknown IE marked reject", ids, "", by_failure)
    missing = (spec for spec in mandatory if spec not in sent and spec.criticality == "reject")
    if ids := frozenset(spec.id for spec in missing if spec.id is not None):
        yield Duty(
            "ERR-MISSING-IE", "that lacks a mandatory IE of criticality reject", ids, "", by_failure
        )
    if sent != [spec for spec in mandatory if spec in sent]:
        yield Duty(
            f"ERR-ORDER{how}",
            "with IEs repeated or out of order",
            cause=_FALSELY_CONSTRUCTED,
            by_failure=by_failure,
        )


def _refusal(duty: Duty) -> str:
    return "the failure message" if duty.by_failure else "ErrorIndication"


def silence(duty: Duty, name: str) -> Breach:
    summary = f"A message {duty.fault} is met with silence"
    severity: Severity = "warn" if duty.rule == UNDECODABLE else "fail"
    return Breach("answer", summary, _refusal(duty), f"no reaction to {name}", severity=severity)


def judge_reaction(duty: Duty, reaction: Pdu) -> list[Breach] | None:
    """None if the reaction is neither right nor surely wrong."""
    is_error = reaction.name == "ErrorIndication"
    if duty.rule == UNDECODABLE:
        return [] if is_error and str(reaction.get("Cause")).startswith("protocol/") else None
    if duty.rule == IGNORED_IE:
        return _judge_ignoring(duty, reaction)
    if duty.rule == UNKNOWN_IDS and reaction.kind == UNSUCCESSFUL:
        return None
    if reaction.kind == SUCCESSFUL:
        summary = f"A request {duty.fault} is taken for a sound one"
        return [Breach("answer", summary, _refusal(duty), reaction.name)]
    return list(_report_faults(duty, reaction)) if duty.plain else []


def _judge_ignoring(duty: Duty, reaction: Pdu) -> list[Breach] | None:
    if reaction.kind == SUCCESSFUL:
        return []
    cause = str(reaction.get("Cause"))
    if duty.ies & _named_ies(reaction) or (duty.plain and "syntax-error" in cause):
        summary = f"A message {duty.fault} is refused as faulty"
        return [Breach("answer", summary, "the IE is passed over", f"{reaction.name}, {cause}")]
    return None


def _named_ies(report: Pdu) -> set[int]:
    items = (report.get("CriticalityDiagnostics") or {}).get("iEsCriticalityDiagnostics", [])
    return {item["iE-ID"] for item in items}


def _indication_faults(duty: Duty, error: Pdu) -> Iterator[Breach]:
    if duty.by_failure:
        summary = f"A request {duty.fault} does not get its failure message"
        yield Breach("answer", summary, "the failure message", error.name)
    if duty.ids and duty.ids != ue_ids(error):
        summary = "ErrorIndication does not repeat the UE ids that it is about"
        expected, actual = (f"{mme} and {enb}" for mme, enb in (duty.ids, ue_ids(error)))
        yield Breach("answer", summary, expected, actual)
    lacking = _NAMING_A_PROCEDURE - {*(error.get("CriticalityDiagnostics") or ())}
    if lacking and (duty.ies or duty.rule == _PROCEDURE) and not duty.by_failure:
        summary = f"ErrorIndication for a message {duty.fault} does not name the procedure"
        yield Breach(
            "answer", summary, ", ".join(sorted(lacking)), "absent", ("CriticalityDiagnostics",)
        )


def _report_faults(duty: Duty, report: Pdu) -> Iterator[Breach]:
    if report.name == "ErrorIndication":
        yield from _indication_faults(duty, report)
    cause = report.get("Cause")
    if duty.cause and cause != duty.cause:
        summary = f"A message {duty.fault} is refused with the wrong cause"
        yield Breach("answer", summary, duty.cause, str(cause or "no cause"), ("Cause",))
    if unnamed := duty.ies - _named_ies(report):
        summary = f"The refusal of a message {duty.fault} does not name the IE"
        expected = f"diagnostics for IE {', '.join(map(str, sorted(unnamed)))}"
        yield Breach("answer", summary, expected, "none", ("CriticalityDiagnostics",))
