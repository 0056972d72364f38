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


_STANDING = "every-message"
_TABLE = {
    _STANDING: [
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
    "interface-management": [
        ("SETUP-FIRST", "S1 is used only once it is set up", "setup-first"),
        ("SETUP-WAIT", "S1 Setup keeps to Time To Wait", "answer"),
        ("UPDATE-WAIT", "eNB Configuration Update keeps to Time To Wait", "answer"),
        ("RESET-LIST", "A partial Reset is acknowledged item by item", "answer"),
    ],
    "overload": [("OVERLOAD", "Barred UEs are kept from an overloaded MME", "answer")],
    "initial-context-setup": [
        ("ICS-RESULTS", "Each E-RAB has one result", "answer"),
        ("ICS-GBR", "A GBR E-RAB without GBR information fails", "answer"),
        ("ICS-REPEATED-ID", "E-RABs that share an id fail", "answer"),
        ("ICS-CORRELATION", "An E-RAB with both correlation ids fails", "answer"),
        ("ICS-NON-GBR", "Without a non-GBR E-RAB the procedure fails", "answer"),
    ],
    "ue-context": [("MODIFY-CSFB", "CS fallback with a security IE is refused", "answer")],
    "e-rab-management": [
        ("ERAB-SETUP-RESULTS", "Setup: each E-RAB has one result", "answer"),
        ("ERAB-SETUP-GBR", "Setup: a GBR E-RAB without GBR information fails", "answer"),
        ("ERAB-SETUP-REPEATED-ID", "Setup: E-RABs that share an id fail", "answer"),
        ("ERAB-SETUP-ACTIVE-ID", "Setup: an E-RAB whose id is in use fails", "answer"),
        ("ERAB-SETUP-CORRELATION", "Setup: an E-RAB with both correlation ids fails", "answer"),
        ("ERAB-MODIFY-RESULTS", "Modify: each E-RAB has one result", "answer"),
        ("ERAB-MODIFY-GBR", "Modify: a change to GBR without GBR information fails", "answer"),
        ("ERAB-MODIFY-REPEATED-ID", "Modify: E-RABs that share an id fail", "answer"),
        ("ERAB-MODIFY-UNKNOWN-ID", "Modify: an unknown E-RAB fails", "answer"),
        ("ERAB-RELEASE-RESULTS", "Release: each E-RAB has one result", "answer"),
        ("ERAB-RELEASE-UNKNOWN-ID", "Release: an unknown E-RAB fails", "answer"),
    ],
    "handover-preparation": [("HP-ONE-AT-A-TIME", "A UE has one preparation at a time", "answer")],
    "handover-resource-allocation": [
        ("HRA-RESULTS", "Each E-RAB has one result", "answer"),
        ("HRA-GBR", "A GBR E-RAB without GBR information is not admitted", "answer"),
        ("HRA-REPEATED-ID", "E-RABs that share an id are not admitted", "answer"),
        ("HRA-NON-GBR", "Without a non-GBR E-RAB the handover fails", "answer"),
        ("HRA-SERVING-PLMN", "A foreign serving PLMN is refused", "answer"),
        ("HRA-CSG", "A foreign CSG Id without membership status is refused", "answer"),
    ],
    "warning": [("WARNING-IDS", "The response names the same warning", "answer")],
    "error-handling": [
        ("ERR-UNDECODABLE", "An undecodable message is reported", "answer"),
        ("ERR-PROCEDURE", "An unknown procedure is reported", "answer"),
        ("ERR-UNKNOWN-IE", "An unknown IE marked reject is refused", "answer"),
        ("ERR-MISSING-IE", "A request without a mandatory IE is refused", "answer"),
        ("ERR-ORDER", "IEs repeated or out of order are refused", "answer"),
        ("ERR-UE-IDS", "Ids of no connection are reported", "answer"),
    ],
    "x2": [
        ("X2-SETUP-WAIT", "X2 Setup keeps to Time To Wait", "answer"),
        ("X2-HO-RESULTS", "Each E-RAB has one result", "answer"),
        ("X2-HO-GBR", "A GBR E-RAB without GBR information is not admitted", "answer"),
        ("X2-HO-REPEATED-ID", "E-RABs that share an id are not admitted", "answer"),
        ("X2-HO-NON-GBR", "Without a non-GBR E-RAB the handover fails", "answer"),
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
    return CHECKS[rule.source]


def linked(requirements: list[Requirement]) -> list[Requirement]:
    """The rules of the tables that an audit tests, each with the audit's cases for its own."""
    cases: dict[str, list[str]] = {}
    for rule in RULES:
        cases.setdefault(rule.source, []).append(PREFIX + rule.id)
    return [{**each, "cases": cases[each["id"]]} for each in requirements if each["id"] in cases]
