"""What the eNB does, as a sentence without its full stop. It quotes no value of the lab."""

import re

from s1tester.results.model import UNDECODABLE
from s1tester.results.sightings import Group, Sighting
from s1tester.results.signatures import oddities
from s1tester.results.symptoms import (
    INSTEAD,
    SILENT,
    UNWANTED,
    Conduct,
    is_answer,
    name_of,
    procedure_of,
    stimuli,
)

_FAULTS = {
    "ie-missing": "without a mandatory IE",
    "ie-repeated": "with a repeated IE",
    "ie-order": "with IEs in the wrong order",
    "ie-wrongly-present": "with a conditional IE that is not due",
    "unknown-ie-ignore": "with an unknown IE marked ignore",
    "unknown-ie-notify": "with an unknown IE marked notify",
    "unknown-ie-reject": "with an unknown IE marked reject",
    "unknown-procedure": "of an unknown procedure",
    "undecodable": "that does not decode",
    "as-config-missing": "without AS-Config",
    "as-context-missing": "without AS-Context",
    "capability-missing": "without the UE's E-UTRA capability",
    "fallback-with-security": "with both CS fallback and security IEs",
    "forwarding-tunnel-missing": "with an E-RAB to forward that has no tunnel",
    "gbr-information-missing": "with a GBR bearer that lacks its GBR QoS Information",
    "membership-missing": "without a CSG Membership Status",
    "no-default-bearer": "without a non-GBR bearer",
    "repeated-e-rab-id": "with a repeated E-RAB ID",
    "reserved-value": "with a reserved value",
    "undecodable-container": "with a container that does not decode",
    "zero-ambr": "with a UE-AMBR of zero",
}
_REWORDED = {
    r"Bearer \d+ carries no data": "The eNB carries no data on a bearer",
    r"The rate on bearer \d+ is (too \w+)": r"The eNB carries a bearer's data at a rate that is \1",
    r"(A GTP-U \w+) came where none may": r"\1 comes from the eNB where none may",
    r"(\S+(?: \S+)?) came (too early|too late)": r"The eNB sends \1 \2",
    r"(\S+) answers no request": r"The eNB sends \1, which answers no request",
}
_MOST_OPTIONS = 2


def title_of(lead: Sighting, group: Group) -> str:
    return _title(lead, [each for each in group if each.fails] or group).replace("X2 X2", "X2")


def _title(lead: Sighting, group: Group) -> str:
    symptom, summary = lead.symptom, lead.finding["summary"].rstrip(".")
    conduct, message, wanted = symptom.conduct, symptom.message, " or ".join(symptom.wanted)
    request = _request(lead, group)
    after = f" after {request}" * bool(request)
    after_a_fault = after * bool(symptom.faults)
    if conduct is Conduct.MISREADS:
        return f"The eNB reports a transfer syntax error for valid encodings, such as {request}"
    if conduct is Conduct.MISADDRESSED:
        return f"The eNB's {message} does not belong to the UE or request that it answers"
    if lead.finding["check"] == "crash":
        return _of_a_crash(lead, group, request)
    if SILENT.fullmatch(summary):
        return f"The eNB sends {'no' if summary.startswith('No') else 'too few'} {wanted}{after}"
    if INSTEAD.fullmatch(summary):
        if request:
            return f"To {request}, the eNB answers {message} in place of {wanted}"
        return f"The eNB sends {message} in place of {wanted}"
    if UNWANTED.fullmatch(summary):
        return f"The eNB sends {'too many ' * summary.startswith('Too')}{message}{after}"
    if conduct is Conduct.ACCEPTS:
        return f"The eNB's {message} has the wrong E-RABs in {symptom.place[0]}{after_a_fault}"
    if conduct is Conduct.CONTENT and symptom.place:
        return f"The eNB's {message} {_how(lead)} {'.'.join(symptom.place[-2:])}{after_a_fault}"
    for pattern, words in _REWORDED.items():
        if found := re.fullmatch(pattern, summary):
            return found.expand(words)
    is_vague = lead.is_crash or (conduct is Conduct.STATED and symptom.faults)
    return summary + after * bool(is_vague and lead.finding["check"] == "case")


def _how(content: Sighting) -> str:
    is_lawful = content.finding["summary"].endswith("preferred one")
    wrong = "has a lawful, but not the preferred" if is_lawful else "has the wrong"
    return "lacks" if content.is_absent else wrong


def _of_a_crash(lead: Sighting, group: Group, request: str) -> str:
    crashes = [each for each in group if each.is_crash]
    if not request:
        return lead.finding["summary"]
    if request == lead.symptom.stimulus and all(len(each.qcis) > 1 for each in crashes):
        request += " with several E-RABs"
    return f"{lead.finding['summary'].partition(' after ')[0]} after {request}"


def _request(lead: Sighting, group: Group) -> str:
    """The stimulus, with what is wrong with it, or else with what sets it apart."""
    symptom = lead.symptom
    if not symptom.stimulus:
        return ""
    is_nameless = symptom.stimulus.endswith((UNDECODABLE, "UnknownMessage"))
    name = "a message" if is_nameless else symptom.stimulus
    words = [_FAULTS.get(each, f"({each.replace('-', ' ')})") for each in sorted(symptom.faults)]
    if words := words or (oddities(lead) if lead.is_crash else []):
        return f"{name} {' and '.join(words)}"
    sent = list(stimuli(list(lead.history)))
    new = set(sent[-1]["ies"]).difference(*(each["ies"] for each in sent[:-1])) if sent else set()
    options = sorted(new.intersection(*(each.options for each in group)))
    if 0 < len(options) <= _MOST_OPTIONS and not lead.answers_a_report:
        return f"{name} with {' and '.join(options)}"
    if len(sent) < 2 or lead.is_crash or not _may_concern(lead, before := name_of(sent[-2])):
        return name
    return f"a second {name}" if before == name else f"{before} and then {name}"


def _may_concern(lead: Sighting, earlier: str) -> bool:
    """Whether what the eNB did may be about the judged message before the last."""
    symptom = lead.symptom
    awaited = next(iter(symptom.wanted), "")
    if is_answer(awaited) and procedure_of(awaited) == procedure_of(symptom.stimulus):
        return False
    return earlier != "DownlinkNASTransport" or "NonDelivery" in awaited
