"""The rules that an audit applies, and where each gets its clause and wording."""

from typing import NamedTuple

from s1tester.checks.breach import CHECKS
from s1tester.results.model import Requirement

PREFIX = "AUD-"


class Rule(NamedTuple):
    id: str
    title: str
    group: str
    source: str  # a rule of the requirements tables, or a standing check


# The tables have this one only for each procedure apart.
_GENERAL = CHECKS | {
    "falsely-constructed": (
        "10.3.6",
        "Misordered or repeated IEs get the procedure's failure message, with the fixed cause.",
    )
}
_TABLE = {
    "every-message": [
        ("DECODING", "Messages decode", "decoding"),
        ("PROCEDURE", "The eNB sends only an eNB's messages", "procedure"),
        ("CRITICALITY", "Criticalities are the assigned ones", "criticality"),
        ("PRESENCE", "Mandatory and conditional IEs are there", "presence"),
        ("ORDER", "IEs are in order and not repeated", "order"),
        ("UNKNOWN-IE", "Unknown IEs can be ignored", "unknown-ie"),
        ("CONTAINER", "Containers decode", "container"),
        ("ADDRESS", "Transport layer addresses are IP addresses", "address"),
        ("ERROR-CONTENT", "Error Indication says what is wrong", "error-content"),
        ("UE-IDS", "UE ids are the right ones", "ue-ids"),
        ("PPID", "The PPID is right", "ppid"),
        ("STREAM", "Streams are used rightly", "stream"),
        ("ANSWERED", "Each request is answered", "answer"),
        ("ASKED", "Each outcome has a request", "answer"),
    ],
    "management": [
        ("SETUP-FIRST", "S1 Setup comes first", "SET-FIRST"),
        ("SETUP-REFUSED", "S1 is not used after a failed setup", "SET-OPERATIONAL"),
        ("SETUP-WAIT", "S1 Setup keeps to Time To Wait", "SET-TIME-TO-WAIT"),
        (
            "UPDATE-WAIT",
            "eNB Configuration Update keeps to Time To Wait",
            "MGT-UPDATE-TIME-TO-WAIT",
        ),
        ("RESET-LIST", "A partial Reset is acknowledged item by item", "MGT-RESET-ECHO"),
    ],
    "overload": [
        ("OVERLOAD-DATA", "Data is kept out", "OVL-REJECT-DATA"),
        ("OVERLOAD-SIGNALLING", "Signalling and data are kept out", "OVL-REJECT-SIGNALLING"),
        ("OVERLOAD-EMERGENCY", "Only emergency and terminating UEs come", "OVL-EMERGENCY-ONLY"),
        ("OVERLOAD-PRIORITY", "Only priority and terminating UEs come", "OVL-PRIORITY-ONLY"),
        ("OVERLOAD-DELAY-TOLERANT", "Delay-tolerant UEs are kept out", "OVL-REJECT-DELAY-TOLERANT"),
        (
            "OVERLOAD-EXCEPTION",
            "Only priority, exception and terminating UEs come",
            "OVL-EXCEPTION-ONLY",
        ),
    ],
    "initial-context-setup": [
        ("ICS-RESULTS", "Each E-RAB has one result", "bearers"),
        ("ICS-GBR", "A GBR E-RAB without GBR information fails", "ICS-GBR-WITHOUT-INFO"),
        ("ICS-REPEATED-ID", "E-RABs that share an id fail", "ICS-REPEATED-ID"),
        ("ICS-CORRELATION", "An E-RAB with both correlation ids fails", "ICS-BOTH-CORRELATION-IDS"),
        ("ICS-NON-GBR", "Without a non-GBR E-RAB the procedure fails", "ICS-NO-NON-GBR-BEARER"),
    ],
    "context-management": [
        ("MODIFY-CSFB", "CS fallback with a security IE is refused", "CTX-CSFB-WITH-SECURITY")
    ],
    "e-rab-management": [
        ("ERAB-SETUP-RESULTS", "Setup: each E-RAB has one result", "RAB-SETUP-RESULTS"),
        (
            "ERAB-SETUP-GBR",
            "Setup: a GBR E-RAB without GBR information fails",
            "RAB-SETUP-GBR-WITHOUT-INFO",
        ),
        ("ERAB-SETUP-REPEATED-ID", "Setup: E-RABs that share an id fail", "RAB-SETUP-REPEATED-ID"),
        ("ERAB-SETUP-ACTIVE-ID", "Setup: an E-RAB whose id is in use fails", "RAB-SETUP-ACTIVE-ID"),
        (
            "ERAB-SETUP-CORRELATION",
            "Setup: an E-RAB with both correlation ids fails",
            "RAB-SETUP-BOTH-CORRELATIONS",
        ),
        ("ERAB-MODIFY-RESULTS", "Modify: each E-RAB has one result", "RAB-MODIFY-RESULTS"),
        (
            "ERAB-MODIFY-GBR",
            "Modify: a change to GBR without GBR information fails",
            "RAB-MODIFY-GBR-WITHOUT-INFO",
        ),
        (
            "ERAB-MODIFY-REPEATED-ID",
            "Modify: E-RABs that share an id fail",
            "RAB-MODIFY-REPEATED-ID",
        ),
        ("ERAB-MODIFY-UNKNOWN-ID", "Modify: an unknown E-RAB fails", "RAB-MODIFY-UNKNOWN-ID"),
        ("ERAB-RELEASE-RESULTS", "Release: each E-RAB has one result", "RAB-RELEASE"),
        ("ERAB-RELEASE-UNKNOWN-ID", "Release: an unknown E-RAB fails", "RAB-RELEASE-UNKNOWN-ID"),
    ],
    "handover-preparation": [
        ("HP-ONE-AT-A-TIME", "A UE has one preparation at a time", "HOP-ONE-AT-A-TIME")
    ],
    "handover-resource-allocation": [
        ("HRA-RESULTS", "Each E-RAB has one result", "bearers"),
        ("HRA-GBR", "A GBR E-RAB without GBR information is not admitted", "HRA-GBR-WITHOUT-INFO"),
        ("HRA-REPEATED-ID", "E-RABs that share an id are not admitted", "HRA-REPEATED-ID"),
        ("HRA-NON-GBR", "Without a non-GBR E-RAB the handover fails", "HRA-NO-NON-GBR"),
        ("HRA-SERVING-PLMN", "A foreign serving PLMN is refused", "HRA-SERVING-PLMN-UNSUPPORTED"),
        ("HRA-RRC", "An RRC container without the UE's context is refused", "HRA-RRC-INCOMPLETE"),
        ("HRA-CSG", "A foreign CSG Id without membership status is refused", "HRA-CSG-MISMATCH"),
    ],
    "warning": [("KILL-IDS", "Kill Response names the same warning", "PWS-KILL-RESPONSE")],
    "error-handling": [
        ("ERR-UNDECODABLE", "An undecodable message is reported", "ERR-TRANSFER-SYNTAX"),
        ("ERR-PROCEDURE", "An unknown procedure is reported", "ERR-PROCEDURE-REPORTED"),
        ("ERR-UNKNOWN-IE", "An unknown IE marked reject is refused", "ERR-REJECT-BY-FAILURE"),
        (
            "ERR-UNKNOWN-IE-INDICATED",
            "An unknown IE marked reject is indicated",
            "ERR-REJECT-BY-INDICATION",
        ),
        ("ERR-IGNORED-IE", "An unknown IE marked ignore does no harm", "ERR-IGNORE"),
        ("ERR-MISSING-IE", "A request without a mandatory IE is refused", "ERR-MISSING-REJECT"),
        ("ERR-ORDER", "IEs repeated or out of order are refused", "falsely-constructed"),
        (
            "ERR-ORDER-INDICATED",
            "IEs repeated or out of order are indicated",
            "ERR-FALSELY-CONSTRUCTED",
        ),
        ("ERR-UE-IDS", "Ids of no connection are reported", "ERR-ID-LATER"),
    ],
    "x2-handover": [
        ("X2-SETUP-WAIT", "X2 Setup keeps to Time To Wait", "X2-SETUP-WAIT"),
        ("X2-HO-RESULTS", "Each E-RAB has one result", "bearers"),
        ("X2-HO-GBR", "A GBR E-RAB without GBR information is not admitted", "X2-GBR-WITHOUT-INFO"),
        ("X2-HO-REPEATED-ID", "E-RABs that share an id are not admitted", "X2-REPEATED-ID"),
        ("X2-HO-RRC", "An RRC Context without the UE's context is refused", "X2-RRC-CONTEXT"),
        ("X2-HO-NON-GBR", "Without a non-GBR E-RAB the handover fails", "X2-NO-DEFAULT-BEARER"),
    ],
}
RULES = [
    Rule(name, title, group, source)
    for group, rows in _TABLE.items()
    for name, title, source in rows
]


def wording(rule: Rule, requirements: dict[str, Requirement]) -> tuple[str, str]:
    """The clause and the requirement."""
    if listed := requirements.get(rule.source):
        return listed["clause"], listed["rule"]
    return _GENERAL[rule.source]


def linked(requirements: list[Requirement]) -> list[Requirement]:
    """The rules of the tables that an audit tests, each with the audit's cases for its own."""
    cases: dict[str, list[str]] = {}
    for rule in RULES:
        cases.setdefault(rule.source, []).append(PREFIX + rule.id)
    return [{**each, "cases": cases[each["id"]]} for each in requirements if each["id"] in cases]
