"""What clause 10 demands of an eNB that gets a faulty message, as far as that is sure."""

from collections.abc import Iterator
from dataclasses import replace

from s1tester.checks.breach import Breach, Severity
from s1tester.codec import INITIATING, CodecError, FlawlessPdu, Pdu, Protocol
from s1tester.codec.pdu import WITH_CONTAINERS
from s1tester.codec.roles import ERROR_INDICATION, is_about_a_ue, ue_ids
from s1tester.monitor import events
from s1tester.monitor.context import Context
from s1tester.monitor.site import Site
from s1tester.monitor.state import RequiredReaction, Seen, Ue
from s1tester.monitor.step import Step
from s1tester.monitor.syntax_errors import (
    FIRST_UNASSIGNED_IE,
    GARBLED,
    MISPLACED,
    MISSING,
    NOT_UNDERSTOOD,
    AbstractSyntaxError,
    all_ies,
    is_wrongly_present,
    syntax_errors_of,
)
from s1tester.monitor.ue_state import IdUse, State
from s1tester.rules.declaring import declare
from s1tester.rules.every_message.standing import check_unreadable

_ERR_MESSAGE_TYPE = declare("ERR-MESSAGE-TYPE")
_ERR_TRANSFER_SYNTAX = declare("ERR-TRANSFER-SYNTAX")
_ERR_PROCEDURE_IGNORED = declare("ERR-PROCEDURE-IGNORED")
_ERR_PROCEDURE_REPORTED = declare("ERR-PROCEDURE-REPORTED")
_HRA_ID_IN_USE = declare("HRA-ID-IN-USE")
_ERR_ID_LATER = declare("ERR-ID-LATER")
_ERR_IGNORE = declare("ERR-IGNORE")
_ERR_NOTIFY_BY_RESPONSE = declare("ERR-NOTIFY-BY-RESPONSE")
_ERR_NOTIFY_BY_INDICATION = declare("ERR-NOTIFY-BY-INDICATION")
_ERR_MISSING_IGNORE = declare("ERR-MISSING-IGNORE")
_ERR_REJECT_BY_FAILURE = declare("ERR-REJECT-BY-FAILURE")
_ERR_REJECT_BY_INDICATION = declare("ERR-REJECT-BY-INDICATION")
_ERR_MISSING_REJECT = declare("ERR-MISSING-REJECT")
_MSG_FALSELY_CONSTRUCTED = declare("MSG-FALSELY-CONSTRUCTED")
_ERR_FALSELY_CONSTRUCTED = declare("ERR-FALSELY-CONSTRUCTED")

RRC_RULES = {"s1ap": declare("HRA-RRC-INCOMPLETE"), "x2ap": declare("X2-RRC-CONTEXT")}
FALSELY_CONSTRUCTED = "protocol/abstract-syntax-error-falsely-constructed-message"
_FIRST_UNASSIGNED_PROCEDURE = 128
_KINDS = 0x00, 0x20, 0x40  # a PDU's first octet
# A procedure that is marked ignore may be one that the eNB does not have, but for these.
_IN_EVERY_ENB = {"DownlinkNASTransport", "Paging"}
_LOOP = RequiredReaction(
    declare("ERR-NO-INDICATION-LOOP"), "that is itself an Error Indication", "keep-quiet", due=False
)
_LOCAL = RequiredReaction(
    declare("ERR-REJECT-IN-RESPONSE"),
    "that is a response",
    "keep-quiet",
    due=False,
    severity="warn",
)


@events.unreadable.check
def _unreadable(context: Context, seen: Seen, decoded: Pdu | CodecError) -> RequiredReaction | None:
    breaches = check_unreadable(context, seen, decoded)
    if isinstance(decoded, CodecError):
        return _reaction_for_octets(context.protocol, seen.data)
    return None if _may_be_dropped(decoded, breaches) else _reaction_for_procedure(decoded)


def _may_be_dropped(pdu: Pdu, breaches: list[Breach]) -> bool:
    return bool(pdu.problem) or any(each.check == "ppid" for each in breaches)


def _reaction_for_octets(protocol: Protocol, data: bytes) -> RequiredReaction | None:
    if len(data) < 2:
        return None
    if data[0] & 0xE0 not in _KINDS:
        return RequiredReaction(_ERR_MESSAGE_TYPE, "of no known type")
    if data[0]:  # a faulty response is handled locally
        return None
    if data[1] == protocol.procedure_of[ERROR_INDICATION].code:
        return _LOOP
    return RequiredReaction(_ERR_TRANSFER_SYNTAX, "that does not decode", severity="warn")


@events.reaction_due.check
def _reaction_for(step: Step) -> RequiredReaction | None:
    protocol, pdu, breaches, ue = step.context.protocol, step.pdu, step.faults, step.ue
    plain = not (breaches or ue.is_gone or "AdditionalCSFallbackIndicator" in pdu.ies)
    if plain and isinstance(pdu, FlawlessPdu) and pdu.name not in WITH_CONTAINERS:
        return None
    if breaches and _may_be_dropped(pdu, breaches):
        return None
    if pdu.name == ERROR_INDICATION:
        return _LOOP if breaches else None
    if breaches and any(each.check == "procedure" for each in breaches):
        return None
    # A wrong id goes before any other error (10.5), and a last message then gets no answer (10.6).
    is_unknown = ue.is_gone or (ue.ids.enb is None and ue is not step.context.common)
    if pdu.name == "UEContextReleaseCommand" and is_unknown:
        return None
    site = step.context.peer(step.seen.sender).site
    if breaches or is_wrongly_present(pdu, site):
        required = _reaction_for_errors(protocol, pdu, breaches, site)
        ids_are_right = not (ue.is_gone or ue.uncertain or ue.id_use is IdUse.TAKEN)
        required = required and replace(required, plain=required.plain and ids_are_right)
    elif pdu.kind == INITIATING and not ue.uncertain:
        required = _reaction_for_ids(protocol, pdu, ue) or (
            None if ue.is_gone else _reaction_to_ignore(pdu)
        )
    else:
        return None
    return required if _must_heed(pdu) or not required else replace(required, due=False)


def _must_heed(pdu: Pdu) -> bool:
    return pdu.criticality == "reject" or pdu.name in _IN_EVERY_ENB


def _reaction_for_procedure(pdu: Pdu) -> RequiredReaction | None:
    if pdu.code < _FIRST_UNASSIGNED_PROCEDURE:
        return None
    fault = f"of an unknown procedure marked {pdu.criticality}"
    if pdu.criticality == "ignore":
        return RequiredReaction(_ERR_PROCEDURE_IGNORED, fault, "keep-quiet", due=False)
    return RequiredReaction(_ERR_PROCEDURE_REPORTED, fault)


def _reaction_for_ids(protocol: Protocol, pdu: Pdu, ue: Ue) -> RequiredReaction | None:
    if ue.id_use is IdUse.TAKEN and pdu.name == "HandoverRequest":
        # X2AP asks for both ids in any Error Indication about a UE.
        ids = ue_ids(pdu) if pdu.protocol == "s1ap" else None
        return RequiredReaction(_HRA_ID_IN_USE, "with the UE id of another connection", ids=ids)
    if ue.is_gone and _must_heed(pdu):
        fault = f"with UE ids {_why_gone(protocol, ue)}"
        # The text has only the receiver of a Reset erase its contexts.
        own = ue.reset and ue.reset.name == "ResetAcknowledge" and not ue.reset.sender.judged
        severity: Severity = "warn" if own else "fail"
        return RequiredReaction(_ERR_ID_LATER, fault, ids=ue_ids(pdu), severity=severity)
    return None


def _why_gone(protocol: Protocol, ue: Ue) -> str:
    if ue.state is State.RESET and ue.reset:
        return f"that {protocol.procedure_of[ue.reset.name].initiating} has erased"
    unmatched = ue.state is State.UNMATCHED
    return "that match no connection" if unmatched else "of a connection that has ended"


def _reaction_to_ignore(pdu: Pdu) -> RequiredReaction | None:
    if isinstance(pdu, FlawlessPdu):
        return None
    ids = [item.id for item in pdu.fields if item.id >= FIRST_UNASSIGNED_IE and not item.spec]
    if not ids:
        return None
    fault, ies = "with an unknown IE marked ignore", dict.fromkeys(ids, NOT_UNDERSTOOD)
    # An eNB without overload control rejects the Stop, whatever IEs it has (10.3.4.1).
    plain = _is_basic(pdu) and pdu.name != "OverloadStop"
    return RequiredReaction(_ERR_IGNORE, fault, "ignore", ies, plain=plain, due=False)


def _is_basic(pdu: Pdu) -> bool:
    """The eNB may rightly refuse an optional IE that is marked reject, at any depth."""
    marked = (e.spec for e in all_ies(pdu.fields) if e.spec and e.criticality == "reject")
    return all(spec.presence == "mandatory" for spec in marked)


def _reaction_for_errors(
    protocol: Protocol, pdu: Pdu, breaches: list[Breach], site: Site
) -> RequiredReaction | None:
    errors = syntax_errors_of(protocol, pdu, site)
    refusals = list(_refusals(protocol, pdu, breaches, errors))
    if refusals:
        # What the eNB must pass over cannot be the fault that it reports.
        checks = {each.check for each in breaches if not _is_passed_over(each, protocol, pdu)}
        plain = len(refusals) == 1 and len(checks) <= 1
        plain &= _is_basic(pdu) or is_wrongly_present(pdu, site)
        notices = any(each.criticality == "notify" for each in errors)
        refusal = replace(refusals[0], plain=plain, notices=notices)
        return refusal if pdu.kind == INITIATING else _LOCAL
    if len(errors) != len(breaches) or any(each.hidden for each in errors):
        return None
    ies = {each.ie: each.kind for each in errors}
    sorts = {(each.kind, each.criticality) for each in errors}
    if sorts - {(MISSING, "ignore")} == {(NOT_UNDERSTOOD, "notify")}:
        if _lacks_an_id(protocol, pdu) and (MISSING, "ignore") in sorts:
            return None
        ies = {each.ie: each.kind for each in errors if each.kind == NOT_UNDERSTOOD}
        answered = pdu.kind == INITIATING and protocol.procedures[pdu.code].outcomes
        rule = _ERR_NOTIFY_BY_RESPONSE if answered else _ERR_NOTIFY_BY_INDICATION
        fault = "with an unknown IE marked notify"
        return RequiredReaction(rule, fault, "notify", ies, _around(errors), plain=_is_basic(pdu))
    # Without a UE's id the eNB cannot go on, whatever the criticality.
    if sorts == {(MISSING, "ignore")} and not _lacks_an_id(protocol, pdu):
        fault = "that lacks an IE of criticality ignore"
        return RequiredReaction(
            _ERR_MISSING_IGNORE, fault, "ignore", ies, plain=_is_basic(pdu), due=False
        )
    return None


def _is_passed_over(breach: Breach, protocol: Protocol, pdu: Pdu) -> bool:
    """An unknown IE marked notify, or a missing one of criticality ignore."""
    if breach.check == "unknown-ie":
        return breach.actual == "notify"
    specs = protocol.ie_table(pdu.name).by_name
    lacks = breach.check == "presence" and breach.actual == "absent" and len(breach.path) == 1
    return lacks and specs[str(breach.path[0])].criticality == "ignore"


def _around(errors: list[AbstractSyntaxError]) -> frozenset[int]:
    return frozenset(ie for each in errors for ie in each.within)


def _lacks_an_id(protocol: Protocol, pdu: Pdu) -> bool:
    specs = protocol.ie_table(pdu.name).by_name.values()
    absent = (s.name for s in specs if s.presence == "mandatory" and s.name not in pdu.ies)
    return is_about_a_ue(protocol, pdu.name) and any("AP-ID" in name for name in absent)


def _refusals(
    protocol: Protocol, pdu: Pdu, breaches: list[Breach], errors: list[AbstractSyntaxError]
) -> Iterator[RequiredReaction]:
    def marked_reject(kind: str) -> dict[int, str]:
        return {e.ie: kind for e in errors if (e.kind, e.criticality) == (kind, "reject")}

    has_failure = bool(protocol.procedures[pdu.code].unsuccessful)
    by_failure = has_failure and not _lacks_an_id(protocol, pdu)
    if _has_garbled_rrc(pdu, breaches):
        yield RequiredReaction(
            RRC_RULES[protocol.name], "with an RRC container that does not decode"
        )
    elif marked_reject(GARBLED):
        yield RequiredReaction(
            _ERR_TRANSFER_SYNTAX, "with an IE that does not decode", severity="warn"
        )
    if any(each.check == "decoding" for each in breaches):
        return  # the eNB's decoder may have given up on all of it
    if ies := marked_reject(NOT_UNDERSTOOD):
        fault = "with an unknown IE marked reject"
        ies = {ie: ies[ie] for ie in ies.keys() - {each.ie for each in errors if each.hidden}}
        rule = _ERR_REJECT_BY_FAILURE if has_failure else _ERR_REJECT_BY_INDICATION
        yield RequiredReaction(rule, fault, "refuse", ies, _around(errors), by_failure=by_failure)
    if ies := marked_reject(MISSING):
        fault = "that lacks a mandatory IE of criticality reject"
        yield RequiredReaction(_ERR_MISSING_REJECT, fault, ies=ies, by_failure=by_failure)
    if marked_reject(MISPLACED):
        fault = "with IEs repeated, out of order or wrongly present"
        rule = _MSG_FALSELY_CONSTRUCTED if has_failure else _ERR_FALSELY_CONSTRUCTED
        yield RequiredReaction(rule, fault, cause=FALSELY_CONSTRUCTED, by_failure=by_failure)


def _has_garbled_rrc(pdu: Pdu, breaches: list[Breach]) -> bool:
    """A container from another system may be of a form that the schema does not have."""
    within_lte = pdu.protocol == "x2ap" or pdu.get("HandoverType") == "intralte"
    garbled = any(e.check == "container" and "rRC" in str(e.path[-1]) for e in breaches)
    return pdu.name == "HandoverRequest" and within_lte and garbled
