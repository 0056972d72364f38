"""The evidence of a case, or of the time between cases, within bounds."""

import logging
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

from s1tester.checks.breach import Breach
from s1tester.clock import Clock
from s1tester.codec import Pdu
from s1tester.results.model import (
    UNDECODABLE,
    CaseResult,
    Event,
    Finding,
    MessageEvent,
    NoteEvent,
    Party,
    Phase,
)
from s1tester.transport import Association

MAX_MESSAGES = 1000  # of the case's own, and as many that are set aside
MAX_OWN_BYTES = 4 << 20
MAX_ASIDE_BYTES = 256 << 10
MAX_FINDINGS = 200

_log = logging.getLogger(__name__)
_first_used: WeakKeyDictionary[Association, float] = WeakKeyDictionary()
_last_message: WeakKeyDictionary[Association, MessageEvent] = WeakKeyDictionary()


def note_close(association: Association, by: Party) -> None:
    if event := _last_message.pop(association, None):
        event["closed_by"] = by


def message_event(
    protocol: str,
    association: Association,
    sender: Party,
    pdu: Pdu | None,
    data: bytes,
    stream: int,
    ppid: int,
    at: float,  # seconds since 1970
) -> MessageEvent:
    _last_message[association] = event = MessageEvent(
        kind="message",
        time=at,
        phase="aside",
        protocol="x2ap" if protocol == "x2ap" else "s1ap",
        sender=sender,
        name=pdu.name if pdu else UNDECODABLE,
        stream=stream,
        ppid=ppid,
        hex=data.hex(),
        ies=pdu.ies if pdu else {},
        criticalities=pdu.criticalities if pdu else {},
        association=_first_used.setdefault(association, at),
    )
    return event


def put_before(first: CaseResult, again: CaseResult, why: str) -> None:
    """The events of a case's first run join those of the run that counts."""
    note = NoteEvent(kind="note", time=again["started"], phase="preamble", text=why)
    for finding in again["findings"]:
        if "event" in finding:
            finding["event"] += len(first["events"]) + 1
    again["events"] = [*first["events"], note, *again["events"]]
    again["duration"] = round(first["duration"] + again["duration"], 6)
    again["started"], again["waited"] = first["started"], first["waited"] + again["waited"]


@dataclass
class Record:
    clock: Clock
    phase: Phase = "preamble"
    events: list[Event] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    left_out: int = 0
    was_tested: bool = False  # the preamble was met
    options: set[str] = field(default_factory=set)  # these two as in CaseResult
    breaks: set[str] = field(default_factory=set)
    _claimed: set[str] = field(default_factory=set)
    _spent: dict[bool, tuple[int, int]] = field(default_factory=dict)

    def add_message(self, event: MessageEvent, aside: bool) -> int | None:
        """Its index, or None if there is no room for it."""
        _log.debug("%(sender)s: %(name)s on stream %(stream)d, %(hex).200s", event)
        count, size = self._spent.get(aside, (0, 0))
        if count >= MAX_MESSAGES or size > (MAX_ASIDE_BYTES if aside else MAX_OWN_BYTES):
            self.left_out += 1
            return None
        self._spent[aside] = count + 1, size + len(event["hex"]) // 2
        event["phase"] = "aside" if aside else self.phase
        self.events.append(event)
        return len(self.events) - 1

    @property
    def has_failure(self) -> bool:
        return any(each["severity"] == "fail" for each in self.findings)

    def include(self, other: "Record") -> None:
        """The events of another run through the case, none of which is judged here."""
        for event in other.events:
            event["phase"] = "preamble" if event["phase"] == "test" else event["phase"]
        self.events += other.events
        self.left_out += other.left_out

    def withdraw_own_findings(self) -> None:
        """What the case demands counts only if its control was met. The standing checks stay."""
        self.findings[:] = [each for each in self.findings if each["check"] != "case"]

    def note(self, text: str) -> None:
        _log.debug("%s", text)
        if len(self.events) < 3 * MAX_MESSAGES:
            now = self.clock.epoch()
            self.events.append(NoteEvent(kind="note", time=now, phase=self.phase, text=text))

    def find(self, finding: Finding) -> None:
        """Keeps the first of the findings that say the same."""
        same = any(
            (each["summary"], each["expected"]) == (finding["summary"], finding["expected"])
            and each.get("enb") == finding.get("enb")
            for each in self.findings
        )
        if not same and len(self.findings) < MAX_FINDINGS:
            self.findings.append(finding)

    def sum_up(self, summaries: set[str]) -> None:
        """One finding stands for all of these, so they are not observed again."""
        self._claimed |= summaries

    def leave_to_a_case(self, breach: Breach) -> None:
        """A case reports it, so the run does not."""
        self._claimed.add(breach.summary)
        self.findings[:] = [
            e for e in self.findings if e["summary"] != breach.summary or "enb" in e
        ]

    def observe(
        self, breach: Breach, where: str, event: int | None = None, other_enb: str | None = None
    ) -> None:
        """On the run's record: a fault outside what any case was judging."""
        known = {each["summary"] for each in self.findings if each.get("enb") == other_enb}
        if breach.summary not in known and (other_enb or breach.summary not in self._claimed):
            finding = breach.finding(event)
            if other_enb:
                finding["enb"] = other_enb
            finding["actual"] += f" (first seen in {where})" if where else ""
            self.find(finding)
