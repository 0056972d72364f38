"""What clause 10 demands of an eNB that gets a faulty message, as far as a capture is sure."""

from collections.abc import Iterator
from dataclasses import replace

from s1tester.audit import flaws as f
from s1tester.audit.site import Site
from s1tester.audit.state import Duty, Ue
from s1tester.checks.breach import Breach, Severity
from s1tester.codec import INITIATING, UNKNOWN_MESSAGE, Pdu, Protocol
from s1tester.codec.roles import ERROR_INDICATION, is_about_a_ue, ue_ids

UNDECODABLE, MESSAGE_TYPE, PROCEDURE = "ERR-UNDECODABLE", "ERR-MESSAGE-TYPE", "ERR-PROCEDURE"
UNKNOWN_IDS, ID_IN_USE = "ERR-UE-IDS", "ERR-ID-IN-USE"
RRC_RULES = {"s1ap": "HRA-RRC", "x2ap": "X2-HO-RRC"}
FALSELY_CONSTRUCTED = "protocol/abstract-syntax-error-falsely-constructed-message"
_FIRST_UNASSIGNED_PROCEDURE = 128
_KINDS = 0x00, 0x20, 0x40  # a PDU's first octet
# A procedure that is marked ignore may be one that the eNB does not have, but for these.
_IN_EVERY_ENB = {"DownlinkNASTransport", "Paging"}
_LOOP = Duty("ERR-LOOP", "that is itself an Error Indication", "keep-quiet", owed=False)
_LOCAL = Duty("ERR-RESPONSE", "that is a response", "keep-quiet", owed=False, severity="warn")


def duty_for_octets(protocol: Protocol, data: bytes) -> Duty | None:
    if len(data) < 2:
        return None
    if data[0] & 0xE0 not in _KINDS:
        return Duty(MESSAGE_TYPE, "of no known type")
    if data[0]:  # a faulty response is handled locally
        return None
    if data[1] == protocol.procedure_of[ERROR_INDICATION].code:
        return _LOOP
    return Duty(UNDECODABLE, "that does not decode", severity="warn")


def duty_for(
    protocol: Protocol, pdu: Pdu, breaches: list[Breach], ue: Ue, site: Site
) -> Duty | None:
    checks = {each.check for each in breaches}
    if "ppid" in checks or pdu.problem:
        return None
    if pdu.name == UNKNOWN_MESSAGE:
        return _duty_for_procedure(pdu)
    if pdu.name == ERROR_INDICATION:
        return _LOOP if breaches else None
    if "procedure" in checks:
        return None
    if breaches or f.is_wrongly_present(pdu, site):
        duty = _duty_for_flaws(protocol, pdu, breaches, f.flaws_of(protocol, pdu, site))
        duty = duty and replace(duty, plain=duty.plain and not (ue.unknown_because or ue.clouded))
    elif pdu.kind == INITIATING and not ue.clouded:
        duty = _duty_for_ids(pdu, ue) or (None if ue.unknown_because else _duty_to_ignore(pdu))
    else:
        return None
    return duty if _must_heed(pdu) or not duty else replace(duty, owed=False)


def _must_heed(pdu: Pdu) -> bool:
    return pdu.criticality == "reject" or pdu.name in _IN_EVERY_ENB


def _duty_for_procedure(pdu: Pdu) -> Duty | None:
    if pdu.code < _FIRST_UNASSIGNED_PROCEDURE:
        return None
    fault = f"of an unknown procedure marked {pdu.criticality}"
    if pdu.criticality == "ignore":
        return Duty("ERR-PROCEDURE-IGNORED", fault, "keep-quiet", owed=False)
    return Duty(PROCEDURE, fault)


def _duty_for_ids(pdu: Pdu, ue: Ue) -> Duty | None:
    if ue.id_was_taken and pdu.name == "HandoverRequest":
        # X2AP asks for both ids in any Error Indication about a UE.
        ids = ue_ids(pdu) if pdu.protocol == "s1ap" else None
        return Duty(ID_IN_USE, "with the UE id of another connection", ids=ids)
    # Whether a Release Command is a connection's last message, which gets no error, can be argued.
    if ue.unknown_because and pdu.name != "UEContextReleaseCommand" and _must_heed(pdu):
        fault = f"with UE ids {ue.unknown_because}"
        # The text has only the receiver of a Reset erase its contexts.
        own = ue.reset and ue.reset.name == "ResetAcknowledge" and not ue.reset.sender.audited
        severity: Severity = "warn" if own else "fail"
        return Duty(UNKNOWN_IDS, fault, ids=ue_ids(pdu), severity=severity)
    return None


def _duty_to_ignore(pdu: Pdu) -> Duty | None:
    ids = [item.id for item in pdu.fields if item.id >= f.FIRST_UNASSIGNED_IE and not item.spec]
    if not ids:
        return None
    fault, ies = "with an unknown IE marked ignore", dict.fromkeys(ids, f.NOT_UNDERSTOOD)
    return Duty("ERR-IGNORED-IE", fault, "ignore", ies, plain=_is_basic(pdu), owed=False)


def _is_basic(pdu: Pdu) -> bool:
    """The eNB may rightly refuse an optional IE that is marked reject."""
    marked = (item.spec for item in pdu.fields if item.spec and item.criticality == "reject")
    return all(spec.presence == "mandatory" for spec in marked)


def _duty_for_flaws(
    protocol: Protocol, pdu: Pdu, breaches: list[Breach], flaws: list[f.Flaw]
) -> Duty | None:
    refusals = list(_refusals(protocol, pdu, breaches, flaws))
    if refusals:
        plain = len(refusals) == 1 and len({each.check for each in breaches}) <= 1
        return replace(refusals[0], plain=plain) if pdu.kind == INITIATING else _LOCAL
    if len(flaws) != len(breaches) or any(each.hidden for each in flaws):
        return None
    ies = {each.ie: each.kind for each in flaws}
    sorts = {(each.kind, each.criticality) for each in flaws}
    if sorts == {(f.NOT_UNDERSTOOD, "notify")}:
        answered = pdu.kind == INITIATING and protocol.procedures[pdu.code].outcomes
        rule = "ERR-NOTIFY" if answered else "ERR-NOTIFY-INDICATED"
        fault = "with an unknown IE marked notify"
        return Duty(rule, fault, "notify", ies, _around(flaws), plain=_is_basic(pdu))
    # Without a UE's id the eNB cannot go on, whatever the criticality.
    if sorts == {(f.MISSING, "ignore")} and not _lacks_an_id(protocol, pdu):
        fault = "that lacks an IE of criticality ignore"
        return Duty("ERR-MISSING-IGNORED", fault, "ignore", ies, plain=_is_basic(pdu), owed=False)
    return None


def _around(flaws: list[f.Flaw]) -> frozenset[int]:
    return frozenset(ie for each in flaws for ie in each.within)


def _lacks_an_id(protocol: Protocol, pdu: Pdu) -> bool:
    specs = protocol.ie_table(pdu.name).by_name.values()
    absent = (s.name for s in specs if s.presence == "mandatory" and s.name not in pdu.ies)
    return is_about_a_ue(protocol, pdu.name) and any("AP-ID" in name for name in absent)


def _refusals(
    protocol: Protocol, pdu: Pdu, breaches: list[Breach], flaws: list[f.Flaw]
) -> Iterator[Duty]:
    def marked_reject(kind: str) -> dict[int, str]:
        return {e.ie: kind for e in flaws if (e.kind, e.criticality) == (kind, "reject")}

    has_failure = bool(protocol.procedures[pdu.code].unsuccessful)
    by_failure = has_failure and not _lacks_an_id(protocol, pdu)
    how = "" if has_failure else "-INDICATED"
    if _has_garbled_rrc(pdu, breaches):
        yield Duty(RRC_RULES[protocol.name], "with an RRC container that does not decode")
    elif marked_reject(f.GARBLED):
        yield Duty(UNDECODABLE, "with an IE that does not decode", severity="warn")
    if any(each.check == "decoding" for each in breaches):
        return  # the eNB's decoder may have given up on all of it
    if ies := marked_reject(f.NOT_UNDERSTOOD):
        fault = "with an unknown IE marked reject"
        ies = {ie: ies[ie] for ie in ies.keys() - {each.ie for each in flaws if each.hidden}}
        yield Duty(
            f"ERR-UNKNOWN-IE{how}", fault, "refuse", ies, _around(flaws), by_failure=by_failure
        )
    if ies := marked_reject(f.MISSING):
        fault = "that lacks a mandatory IE of criticality reject"
        yield Duty("ERR-MISSING-IE", fault, ies=ies, by_failure=by_failure)
    if marked_reject(f.MISPLACED):
        fault = "with IEs repeated, out of order or wrongly present"
        yield Duty(f"ERR-ORDER{how}", fault, cause=FALSELY_CONSTRUCTED, by_failure=by_failure)


def _has_garbled_rrc(pdu: Pdu, breaches: list[Breach]) -> bool:
    """A container from another system may be of a form that the schema does not have."""
    within_lte = pdu.protocol == "x2ap" or pdu.get("HandoverType") == "intralte"
    garbled = any(e.check == "container" and "rRC" in str(e.path[-1]) for e in breaches)
    return pdu.name == "HandoverRequest" and within_lte and garbled
