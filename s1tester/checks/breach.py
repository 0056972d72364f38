"""What a standing check reports, and the rule that each stands for."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from s1tester.results.model import Finding

Severity = Literal["fail", "warn"]
Path = tuple[str | int, ...]


class Check(NamedTuple):
    rule: str  # its id in the requirements tables, perhaps with /part
    clause: str  # of TS 36.413 unless it says otherwise
    requirement: str  # the part of the rule that it checks


CHECKS = {
    "decoding": Check(
        "ERR-ENCODING/decoding", "9.4", "A message is valid aligned PER, and so is each IE in it."
    ),
    "procedure": Check(
        "MSG-ROLE", "8.1", "A node sends only the messages that the standard gives to its role."
    ),
    "criticality": Check(
        "ERR-ENCODING/criticality",
        "9.3.0",
        "Procedures and IEs carry the criticality that the standard assigns.",
    ),
    "presence": Check(
        "ERR-ENCODING/presence",
        "9.3.0",
        "Mandatory IEs are present, and conditional ones when they should be.",
    ),
    "order": Check(
        "ERR-ENCODING/order",
        "9.3.0",
        "IEs stand in the order of their definition, each at most once.",
    ),
    "unknown-ie": Check(
        "MSG-UNKNOWN-IE", "10.3.4.2", "An IE that the receiver does not know can be ignored by it."
    ),
    "container": Check(
        "MSG-CONTAINER", "9.2.1.7", "A transparent container holds what its definition says."
    ),
    "address": Check(
        "MSG-ADDRESS", "9.2.2.1", "A transport layer address has 32, 128 or 160 bits."
    ),
    "error-content": Check(
        "ERR-INDICATION-CONTENT",
        "8.7.2.2",
        "An Error Indication holds a cause, diagnostics or both.",
    ),
    "ue-ids": Check("MSG-UE-IDS", "10.6", "A message carries the ids of the UE that it is about."),
    "bearers": Check(
        "RAB-SETUP-RESULTS", "8.2", "The answer gives each requested E-RAB exactly one result."
    ),
    "answer": Check(
        "MSG-ANSWER", "8.1", "A request has one outcome, and an outcome has a request."
    ),
    "setup-first": Check(
        "SET-FIRST", "8.7.3.1", "S1 Setup is the first procedure on an association."
    ),
    "ppid": Check(
        "ERR-PPID", "TS 36.412 7", "The payload protocol identifier is 18 for S1AP and 27 for X2AP."
    ),
    "stream": Check(
        "ERR-UE-STREAM",
        "TS 36.412 7",
        "One stream is kept for non-UE signalling; a UE keeps to another.",
    ),
    "unprovoked-error": Check(
        "MSG-FAILURE-FIRST", "8.7.2.1", "Error Indication reports only what no other message can."
    ),
    "vague-cause": Check(
        "MSG-PRECISE-CAUSE", "9.2.1.3", "A refusal should give a cause that says why."
    ),
    "gtp-u": Check("UP-HEADER", "TS 29.281 5.1", "A GTP-U packet has a well-formed header."),
    "gtp-u-echo": Check(
        "UP-ECHO",
        "TS 29.281 7.2.2",
        "Echo Response has the request's sequence number, the TEID zero and the Recovery IE.",
    ),
    "gtp-u-error": Check(
        "UP-UNKNOWN-TEID",
        "TS 29.281 7.3.1",
        "Error Indication has the TEID zero, and IEs with the G-PDU's TEID and destination.",
    ),
    "gtp-u-headers": Check(
        "UP-REQUIRED-HEADERS",
        "TS 29.281 7.2.3",
        "Supported Extension Headers Notification lists the headers that the eNB supports.",
    ),
    "flood": Check("MSG-FLOOD", "8.1", "A node does not flood its peer with messages."),
    "crash": Check("MSG-STAYS-UP", "10.1", "The eNB stays in service, whatever it receives."),
    "leak": Check(
        "MSG-CONTEXT-FREED",
        "8.3.3.2",
        "The eNB frees the resources of a UE that is released, or whose handover is cancelled.",
    ),
}


def table_id(rule: str) -> str:
    """Without the /part by which a rule's checks are counted apart."""
    return rule.partition("/")[0]


@dataclass(frozen=True)
class Breach:
    check: str
    summary: str
    expected: str
    actual: str
    path: Path = ()
    severity: Severity = "fail"
    clause: str = ""  # where it is more exact than the check's
    rule: str = ""  # likewise

    def finding(self, event: int | None = None) -> Finding:
        rule, clause, requirement = CHECKS[self.check]
        finding = Finding(
            severity=self.severity,
            check=self.check,
            rule=self.rule or table_id(rule),
            clause=self.clause or clause,
            requirement=requirement,
            summary=self.summary,
            expected=self.expected,
            actual=self.actual,
            path=list(self.path),
        )
        if event is not None:
            finding["event"] = event
        return finding
