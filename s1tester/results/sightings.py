"""A finding where it was made, and what the steps of the grouping all ask of it."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import takewhile

from s1tester.results.background import Background
from s1tester.results.model import CaseResult, Event, Finding, MessageEvent
from s1tester.results.symptoms import (
    ERROR_INDICATION,
    SYNTAX_FAULTS,
    Conduct,
    Symptom,
    is_answer,
    is_error_indication,
    stimuli,
    symptom_of,
)
from s1tester.results.waiver_rules import base_id

Key = tuple[str, ...]

OF_EVERY_MESSAGE = ("MSG-", "ERR-ENCODING")  # rules too wide to tell a cause by
OWN_ID = "an id of its own"  # what is expected where two UEs share one
WRONG_REPLIES = (Conduct.ACCEPTS, Conduct.MISREPORTS)
_LOGICAL_ERRORS = "10.4"  # one rule for every check of meaning that no other clause names
# These only lead to the IE that a finding is about.
_WRAPPER = re.compile(
    r"TransparentContainer$|^(rRC-Con\w+|as-Config|UE-ContextInformation|iE-Extensions"
    r"|criticalExtensions|c1|handoverType|intraLTE|UserLocationInformation)$|-r\d+$"
)
_UNKNOWN_UE = re.compile(r"radioNetwork/unknown-\w+-ue-s1ap-id")
_UE_ID = re.compile(r"(?i)^[\w-]*UE-(S1|X2)AP-ID$")


@dataclass(eq=False)
class Sighting:
    finding: Finding
    rule: str
    where: tuple[int | None, int]  # as in a defect's `findings`
    background: Background
    case: CaseResult | None = None
    events: list[Event] = field(default_factory=list)  # those that the finding's `event` counts
    listed: tuple[str, ...] = ()  # the rules that list the case
    during: CaseResult | None = None  # of an observation, which has no case
    follows_from: "Sighting | None" = None  # another finding of its case

    @cached_property
    def symptom(self) -> Symptom:
        return symptom_of(self.finding, self.case, self.events)

    @property
    def source(self) -> "Sighting":
        return self.follows_from.source if self.follows_from else self

    @property
    def fails(self) -> bool:
        """An observation changes no verdict, unless it fails the run as a whole."""
        counts = self.case is not None or self.finding.get("fails_run", False)
        return counts and self.finding["severity"] == "fail"

    @property
    def occasion(self) -> Hashable:
        """The case, or in a capture the frame."""
        return self.finding.get("frame") or id(self.case or self)

    @property
    def test(self) -> Hashable:
        """The same for all rows and rounds of a case."""
        return base_id(self.case["id"]) if self.case else id(self)

    @property
    def message(self) -> MessageEvent | None:
        """The one that the finding points at."""
        at = self.finding.get("event", -1)
        event = self.events[at] if 0 <= at < len(self.events) else None
        return event if event and event["kind"] == "message" else None

    @cached_property
    def history(self) -> list[MessageEvent]:
        """The messages of its case up to the finding, without those of a later control."""
        judged = [index for index, each in enumerate(self.events) if each["phase"] == "test"]
        end = self.finding.get("event", judged[-1] if judged else -1)
        own = (e for e in self.events[: end + 1] if e["phase"] in ("preamble", "test"))
        return [e for e in own if e["kind"] == "message" and "enb" not in e and self.case]

    @property
    def sent(self) -> list[MessageEvent]:
        """Those of them that went to the eNB."""
        return [each for each in self.history if each["sender"] != "enb"]

    @cached_property
    def subject(self) -> str:
        """The IE that it is about, by a name that S1AP, X2AP and RRC have in common."""
        place = self.symptom.place
        name = next((e for e in place if not _WRAPPER.search(e)), place[-1] if place else "")
        return "ue-ids" if _UE_ID.match(name) else re.sub(r"\W", "", name).lower()

    @property
    def member(self) -> str:
        """The part of that IE."""
        inside = [each for each in self.symptom.place if not _WRAPPER.search(each)][1:2]
        return "".join(inside).lower()

    @property
    def faults(self) -> list[str]:
        """A fault of meaning is for each procedure to find, so the procedure is part of it."""
        faults, request = self.symptom.faults, self.symptom.stimulus
        return sorted(faults & SYNTAX_FAULTS or (f"{fault} in {request}" for fault in faults))

    @property
    def options(self) -> list[str]:
        return self.case.get("options", []) if self.case else []

    @property
    def is_known_by_its_fault(self) -> bool:
        """One rule covers many faults of syntax, or of meaning, and each has its own check."""
        faults = self.symptom.faults
        is_logical = bool(faults) and self.finding["clause"] == _LOGICAL_ERRORS
        return is_logical or not faults.isdisjoint(SYNTAX_FAULTS)

    @property
    def is_absent(self) -> bool:
        return self.finding["actual"].startswith("absent")

    @cached_property
    def assertion(self) -> str:
        """That at which the eNB stopped. Empty if it is not known."""
        has_stopped = self.is_crash and not self.is_hang
        return self.background.assertion_after(self.case) if has_stopped and self.case else ""

    @property
    def is_crash(self) -> bool:
        return self.symptom.conduct is Conduct.CRASH

    @property
    def is_hang(self) -> bool:
        return self.is_crash and " hangs" in self.finding["summary"]

    @property
    def outlives_its_request(self) -> bool:
        """Of a crash: the eNB still sent something."""
        later = self.events[self.finding.get("event", len(self.events)) :]
        until_lost = takewhile(lambda each: "was lost" not in str(each.get("text")), later)
        return any(each["kind"] == "message" and each["sender"] == "enb" for each in until_lost)

    @property
    def qcis(self) -> list[int]:
        """One for each bearer of its message."""
        ies = self.message["ies"] if self.message else {}
        return [int(each) for each in re.findall(r"'qCI': (\d+)", repr(ies))]

    @property
    def loses_all_data(self) -> bool:
        return self.finding["summary"].endswith("carries no data")

    @property
    def changes_stream(self) -> bool:
        return self.finding["summary"].endswith("the stream that its UE has used")

    @property
    def confuses_ues(self) -> bool:
        """It gives one id to two UEs, or one UE's id in another's message."""
        finding = self.finding
        is_wrong = finding["check"] == "ue-ids" or finding["expected"] == OWN_ID
        is_astray = finding["summary"].endswith("answers no request")
        return is_wrong or is_astray or self.symptom.conduct is Conduct.MISADDRESSED

    @property
    def forgets_a_ue(self) -> bool:
        said = f"{self.symptom.cause} {self.finding['actual']}"
        is_undue = self.symptom.conduct not in (Conduct.CONTENT, *WRONG_REPLIES)
        return is_undue and bool(_UNKNOWN_UE.search(said))

    @property
    def answers_a_report(self) -> bool:
        """It answers an Error Indication with another, which no fault of that excuses (10.5)."""
        symptom = self.symptom
        return is_error_indication(symptom.stimulus) and symptom.conduct is Conduct.REFUSES

    @property
    def ignores_a_report(self) -> bool:
        """To act on the MME's Error Indication is other code than to notice an error oneself."""
        return (
            self.symptom.conduct is Conduct.ACCEPTS
            and is_answer(self.symptom.message)
            and any(each["name"] == ERROR_INDICATION for each in stimuli(self.events))
        )


Group = list[Sighting]
