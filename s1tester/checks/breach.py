"""What a standing check reports, and the rule that each stands for."""

from dataclasses import dataclass
from typing import Literal

from s1tester.results.model import Finding

Severity = Literal["fail", "warn"]
Path = tuple[str | int, ...]

# Check: (clause of TS 36.413 unless it says otherwise, requirement).
CHECKS = {
    "decoding": ("9.4", "A message is valid aligned PER, and so is each IE in it."),
    "procedure": ("8.1", "A node sends only the messages that the standard gives to its role."),
    "criticality": ("9.3.0", "Procedures and IEs carry the criticality that the standard assigns."),
    "presence": ("9.3.0", "Mandatory IEs are present, and conditional ones when they should be."),
    "order": ("9.3.0", "IEs stand in the order of their definition, each at most once."),
    "unknown-ie": ("10.3.4.2", "An IE that the receiver does not know can be ignored by it."),
    "container": ("9.2.1.7", "A transparent container holds what its definition says."),
    "address": ("9.2.2.1", "A transport layer address has 32, 128 or 160 bits."),
    "error-content": ("8.7.2.2", "An Error Indication holds a cause, diagnostics or both."),
    "ue-ids": ("10.6", "A message carries the ids of the UE that it is about."),
    "bearers": ("8.2", "The answer gives each requested E-RAB exactly one result."),
    "answer": ("8.1", "A request has one outcome, and an outcome has a request."),
    "setup-first": ("8.7.3.1", "S1 Setup is the first procedure on an association."),
    "ppid": ("TS 36.412 7", "The payload protocol identifier is 18 for S1AP and 27 for X2AP."),
    "stream": ("TS 36.412 7", "One stream is kept for non-UE signalling; a UE keeps to another."),
    "unprovoked-error": ("8.7.2.1", "Error Indication reports only what no other message can."),
    "vague-cause": ("9.2.1.3", "A refusal should give a cause that says why."),
    "flood": ("8.1", "A node does not flood its peer with messages."),
}


@dataclass(frozen=True)
class Breach:
    check: str
    summary: str
    expected: str
    actual: str
    path: Path = ()
    severity: Severity = "fail"
    clause: str = ""  # where it is more exact than the check's

    def finding(self, event: int | None = None) -> Finding:
        clause, requirement = CHECKS[self.check]
        finding = Finding(
            severity=self.severity,
            check=self.check,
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
