"""A finding where it was made, with the keys by which causes.py groups it.

A signature is what findings of one cause, and only those, are taken to share. A hint is something
that they may share.
"""

import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from s1tester.results.model import CaseResult, Event, Finding
from s1tester.results.symptoms import (
    ERROR_INDICATION,
    SYNTAX_FAULTS,
    Conduct,
    Symptom,
    is_answer,
    is_error_indication,
    misreads,
    name_of,
    procedure_of,
    stimuli,
    symptom_of,
    unanswered,
)
from s1tester.results.waiver_rules import base_id

Key = tuple[str, ...]

# These only lead to the IE that a finding is about.
_WRAPPER = re.compile(
    r"TransparentContainer$|^(rRC-Con\w+|as-Config|UE-ContextInformation|iE-Extensions"
    r"|criticalExtensions|c1|UserLocationInformation)$|-r\d+$"
)
_UE_ID = re.compile(r"(?i)^[\w-]*UE-(S1|X2)AP-ID$")
# The procedures that any case may use on its way. Any other tells what a case is about.
_ROUTINE = re.compile(
    r"Setup|Handover|^E-RAB|UEContext|NAS|Path|StatusTransfer|MMEConfigurationUpdate|ErrorInd"
    r"|Undecodable|UnknownMessage"
)
# A check that is missing is one procedure's own. Other conduct may be that of code they share.
_ACCEPTANCE = re.compile(r"accept|admit|success|never answered")
_PARTICULARS = re.compile(
    r"\b[A-Z][\w-]*(Request|Response|Acknowledge|Command|Failure|Complete|Indication|Update)\b"
    r"|\bOverload(Start|Stop)"
    r"|with the cause \S+|with an unknown IE marked \w+"
    r"|that lacks a mandatory IE of criticality \w+"
)
_OF_EVERY_MESSAGE = ("MSG-", "ERR-ENCODING")  # rules too wide to tell a cause by
_WRONG_IDS = "10.6"
_LOGICAL_ERRORS = "10.4"  # one rule for every check of meaning that no other clause names
WRONG_REPLIES = (Conduct.ACCEPTS, Conduct.MISREPORTS)


@dataclass(eq=False)
class Sighting:
    """A finding where it was made."""

    finding: Finding
    rule: str
    where: tuple[int | None, int]  # as in a defect's `findings`
    case: CaseResult | None = None
    events: list[Event] = field(default_factory=list)  # those that the finding's `event` counts
    listed: tuple[str, ...] = ()  # the rules that list the case
    during: CaseResult | None = None  # of an observation, which has no case
    echo_of: "Sighting | None" = None

    @cached_property
    def symptom(self) -> Symptom:
        return symptom_of(self.finding, self.case, self.events)

    @cached_property
    def signatures(self) -> list[Key]:
        """The first names the symptom, and a defect's id is made from it."""
        return self.echo_of.signatures if self.echo_of else list(_signatures(self))

    @cached_property
    def hints(self) -> set[Key]:
        """What it offers to the findings that might share its cause."""
        source = self.echo_of or self
        # Cases about different faults end in the same words, such as "carried out the handover".
        unfit = (Conduct.STATED,) if _is_known_by_its_fault(source) else ()
        return {*self.signatures, *(hint for hint in _hints(source) if hint[0] not in unfit)}

    @cached_property
    def clues(self) -> set[Key]:
        """A group that has one of these as a typical hint may account for it."""
        source = self.echo_of or self
        unfit = ("rule", "like rule") if _is_known_by_its_fault(source) else ()
        hints = (hint for hint in _hints(source) if hint[0] not in unfit)
        is_side_effect = not self.fails and _may_be_side_effect(self)
        places = self.places if is_side_effect else _in_frame(self, "")
        return {*self.signatures, *hints, *_origins(source), *places}

    @cached_property
    def places(self) -> set[Key]:
        """Its case and its rule. A side effect goes with the defect that is found there."""
        case = self.case or self.during
        keys = ("in case", case["id"] if case else ""), ("of rule", self.rule)
        places: set[Key] = {
            key for key in keys if key[1] and not key[1].startswith(_OF_EVERY_MESSAGE)
        }
        if self.symptom.conduct is Conduct.CONTENT and _part(self):
            places.add(("within", self.symptom.message, subject_of(self)))
        return places | _in_frame(self, "any")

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


def is_absent(sighting: Sighting) -> bool:
    return sighting.finding["actual"].startswith("absent")


def loses_all_data(sighting: Sighting) -> bool:
    return sighting.finding["summary"].endswith("carries no data")


def subject_of(sighting: Sighting) -> str:
    """The IE that it is about, by a name that S1AP, X2AP and RRC have in common."""
    place = sighting.symptom.place
    name = next((each for each in place if not _WRAPPER.search(each)), place[-1] if place else "")
    return "ue-ids" if _UE_ID.match(name) else re.sub(r"\W", "", name).lower()


def _part(sighting: Sighting) -> str:
    """The member of that IE."""
    inside = [each for each in sighting.symptom.place if not _WRAPPER.search(each)][1:2]
    return "".join(inside).lower()


def _signatures(sighting: Sighting) -> Iterator[Key]:
    symptom, summary = sighting.symptom, sighting.finding["summary"]
    conduct, message = symptom.conduct, symptom.message
    if conduct is Conduct.MALFORMED:
        yield from _of_a_malformed_message(sighting)
    elif conduct is Conduct.MISADDRESSED:
        yield "ue-ids", procedure_of(message).removeprefix("X2 ")
    elif conduct is Conduct.MISREADS:
        yield (conduct,)
    elif conduct is Conduct.CRASH:
        options = sighting.case.get("options", []) if sighting.case else []
        yield conduct, symptom.stimulus or summary, *(_faults(symptom) or options)
    elif conduct is Conduct.CONTENT and subject_of(sighting) not in ("cause", ""):
        last = symptom.place[-1].lower()
        yield conduct, message, subject_of(sighting), "absent" if is_absent(sighting) else last
    elif conduct is Conduct.SILENT and not symptom.faults:
        yield conduct, procedure_of(message)
    else:
        yield from _of_a_reaction(sighting)


def _of_a_malformed_message(sighting: Sighting) -> Iterator[Key]:
    check, summary = sighting.finding["check"], sighting.finding["summary"]
    message = sighting.symptom.message.removeprefix("X2 ")
    if check == "ppid":
        yield check, "X2" * ("X2AP" in summary)
    elif check == "stream":
        yield check, re.sub(r"^.* is (not )?on the ", r"\1", summary), sighting.finding["severity"]
    elif check == "ue-ids" or summary.endswith("answers no request"):
        yield "ue-ids", procedure_of(message)
    elif check == "criticality" and sighting.symptom.place:
        yield check, subject_of(sighting)
        yield check, message
    elif check == "presence" and "condition" in summary:
        yield check, message, "lacks" if " lacks " in summary else "has"
    elif check == "answer" and summary.endswith(" is never answered"):
        yield Conduct.SILENT, procedure_of(summary.partition(" ")[0])
    elif check == "answer":  # a rule that watches traffic
        yield sighting.rule, _gist(summary)
    else:
        yield check, summary


def _of_a_reaction(sighting: Sighting) -> Iterator[Key]:
    """The eNB mishandles one kind of faulty message, or one rule, in one way."""
    symptom = sighting.symptom
    conduct, faults = symptom.conduct, _faults(symptom)
    is_loop = _is_loop(symptom)
    if _is_known_by_its_fault(sighting) and not is_loop:
        yield conduct, *faults
    elif _ignores_a_report(sighting):
        yield conduct, ERROR_INDICATION
    else:
        yield conduct, _own_rule(sighting)
    objects = conduct is Conduct.MISREPORTS or (conduct is Conduct.REFUSES and faults)
    if objects and symptom.cause.startswith("protocol/") and not is_loop:
        yield "objects", symptom.cause


def _own_rule(sighting: Sighting) -> str:
    """The finding's rule, unless that is too wide: then the one that the case is about."""
    if sighting.rule and not sighting.rule.startswith(_OF_EVERY_MESSAGE):
        return sighting.rule
    unlisted = base_id(sighting.case["id"]) if sighting.case else sighting.symptom.message
    return next(iter(sighting.listed), unlisted)


def _faults(symptom: Symptom) -> list[str]:
    """A fault of meaning is for each procedure to find, so the procedure is part of it."""
    syntax = symptom.faults & SYNTAX_FAULTS
    return sorted(syntax or (f"{fault} in {symptom.stimulus}" for fault in symptom.faults))


def _hints(sighting: Sighting) -> Iterator[Key]:
    conduct = sighting.symptom.conduct
    if conduct is Conduct.MALFORMED:
        yield from _hints_of_a_malformed_message(sighting)
    elif conduct is Conduct.MISREADS:
        yield "says", sighting.symptom.refusal, sighting.symptom.cause
    elif _is_loop(sighting.symptom) or _ignores_a_report(sighting):
        return
    elif conduct is Conduct.CRASH:
        yield from (("crash with", fault) for fault in _faults(sighting.symptom))
    elif conduct is not Conduct.MISADDRESSED:
        yield from _hints_of_the_conduct(sighting)
        yield from _hints_of_the_stimulus(sighting)
        yield from _hints_of_the_rule(sighting)


def _is_loop(symptom: Symptom) -> bool:
    """It answers an Error Indication with another, which no fault of that excuses (10.5)."""
    return is_error_indication(symptom.stimulus) and symptom.conduct is Conduct.REFUSES


def _ignores_a_report(sighting: Sighting) -> bool:
    """To act on the MME's Error Indication is other code than to notice an error oneself."""
    sent = (each["name"] for each in stimuli(sighting.events))
    symptom = sighting.symptom
    return (
        symptom.conduct is Conduct.ACCEPTS
        and is_answer(symptom.message)
        and ERROR_INDICATION in sent
    )


def _is_known_by_its_fault(sighting: Sighting) -> bool:
    """One rule covers many faults of syntax, or of meaning, and each has its own check."""
    faults = sighting.symptom.faults
    is_logical = bool(faults) and sighting.finding["clause"] == _LOGICAL_ERRORS
    return is_logical or not faults.isdisjoint(SYNTAX_FAULTS)


def _hints_of_a_malformed_message(sighting: Sighting) -> Iterator[Key]:
    check = sighting.finding["check"]
    if check in ("bearers", "container"):
        yield check, sighting.symptom.message.removeprefix("X2 ")
    elif check == "presence":
        yield check, subject_of(sighting)
    elif check == "ue-ids":
        yield (check,)
    elif check == "answer":
        if not sighting.rule.startswith(_OF_EVERY_MESSAGE):
            yield "rule", sighting.rule
        if not _ACCEPTANCE.search(summary := sighting.finding["summary"]):
            yield "gist", _gist(summary)
        if (subject := subject_of(sighting)) == "criticalitydiagnostics":
            yield Conduct.CONTENT, subject, ""


def _gist(summary: str) -> str:
    """What a watching rule says that the eNB did, less the message and what provoked it."""
    return summary if _ACCEPTANCE.search(summary) else _PARTICULARS.sub("", summary)


def _in_frame(sighting: Sighting, also: str) -> set[Key]:
    """In a capture several rules may object to one act. Not if each is about another IE."""
    finding = sighting.finding
    if "frame" not in finding or finding["check"] not in ("answer", "bearers"):
        return set()
    part = subject_of(sighting)
    parts = (part, also) if part or also else ("", "any")
    return {("in frame", str(finding["frame"]), each) for each in parts}


def _may_be_side_effect(sighting: Sighting) -> bool:
    """What the eNB does next after a fault often breaks further rules. Its encoding stays sound."""
    is_of_procedure = sighting.finding["check"] in (
        "answer",
        "bearers",
        "ue-ids",
        "unprovoked-error",
    )
    return is_of_procedure or changes_stream(sighting)


def changes_stream(sighting: Sighting) -> bool:
    return sighting.finding["summary"].endswith("the stream that its UE has used")


def _origins(sighting: Sighting) -> Iterator[Key]:
    """The signatures of the faults from which it would follow."""
    symptom = sighting.symptom
    if symptom.conduct is Conduct.CRASH:
        # An eNB may go down only some time after the cause, when the case has gone on.
        earlier = (name_of(each) for each in stimuli(sighting.events) if sighting.case)
        yield from ((Conduct.CRASH, name) for name in (symptom.stimulus, *earlier))
        if " hangs " in sighting.finding["summary"]:  # so it seems if a probe is never answered
            yield Conduct.SILENT, procedure_of(symptom.stimulus)
        return
    if symptom.conduct in (Conduct.STATED, Conduct.SILENT) and sighting.case:
        yield from (("says", *each) for each in _objections(sighting.events))
        # What the tester relays from a target is not among the options that the case itself sent.
        relayed = (each for each in stimuli(sighting.events) if each["name"] == "HandoverCommand")
        yield from (("option", name, "") for each in relayed for name in each["ies"])
    if symptom.conduct is Conduct.CONTENT and symptom.place and not _part(sighting):
        yield "within", symptom.message, subject_of(sighting)
    if sighting.finding["check"] == "answer" and symptom.place:
        yield "presence", subject_of(sighting)
    if misreads(sighting.events, sighting.case):
        yield (Conduct.MISREADS,)
    procedures = unanswered(sighting.events) if sighting.case else set()
    if symptom.conduct is Conduct.SILENT:
        procedures.add(procedure_of(symptom.message))
    for procedure in procedures:
        yield Conduct.SILENT, procedure
        yield "ue-ids", procedure.removeprefix("X2 ")


def _hints_of_the_conduct(sighting: Sighting) -> Iterator[Key]:
    symptom, finding = sighting.symptom, sighting.finding
    conduct, subject = symptom.conduct, subject_of(sighting)
    # The cause of a refusal that is right but for some other IE tells nothing.
    is_due = conduct is Conduct.CONTENT and symptom.cause.startswith("protocol/abstract")
    if symptom.refusal and symptom.cause and (subject == "cause" or not is_due):
        yield "says", symptom.refusal, symptom.cause
    if conduct is Conduct.CONTENT and subject not in ("", "ieextensions", "rrccontainer"):
        yield conduct, subject, symptom.cause if subject == "cause" else _part(sighting)
        yield conduct, subject, str(sighting.occasion)
    elif loses_all_data(sighting):  # a handover loses data for reasons of its own
        yield conduct, "no data", sighting.case["group"] if sighting.case else ""
        if not finding["summary"].startswith("Bearer 5 "):
            yield conduct, "no data on a dedicated bearer"
    elif conduct is Conduct.STATED:
        yield conduct, re.sub(r"\d+", "", finding["summary"])
    elif conduct is Conduct.MISREPORTS:
        yield conduct, "indication" * is_error_indication(symptom.message)
    elif conduct is Conduct.REFUSES and re.search("FailedTo|NotAdmitted", finding["expected"]):
        yield "refuses every bearer", symptom.message
    elif conduct in (Conduct.UNWANTED, Conduct.TIMING):
        yield conduct, symptom.message


def _hints_of_the_stimulus(sighting: Sighting) -> Iterator[Key]:
    symptom, conduct = sighting.symptom, sighting.symptom.conduct
    yield from (("fault", fault) for fault in _faults(symptom))
    if conduct is Conduct.SILENT and is_answer(symptom.message):
        return
    is_plain_answer = (
        conduct is Conduct.CONTENT
        and is_answer(symptom.message)
        and len(symptom.place) < 2
        and not is_absent(sighting)
    )
    if sighting.case and conduct not in WRONG_REPLIES and not is_plain_answer:
        refused = "refused" * (conduct is Conduct.REFUSES)
        yield from (("option", name, refused) for name in sighting.case.get("options", []))
    if conduct is not Conduct.CONTENT and not symptom.faults:
        yield from (("procedure", name) for name in _procedures(sighting.events))


def _hints_of_the_rule(sighting: Sighting) -> Iterator[Key]:
    symptom = sighting.symptom
    # Every procedure looks its UE up in the same way.
    if sighting.finding["clause"] == _WRONG_IDS and symptom.conduct is Conduct.ACCEPTS:
        yield "clause", _WRONG_IDS
        if is_answer(symptom.message):
            return  # to serve a connection that should be gone is not to miss a wrong id
    for rule in {sighting.rule, *sighting.listed}:
        if rule and not rule.startswith(_OF_EVERY_MESSAGE):
            yield "rule", rule
            if symptom.conduct in (Conduct.CONTENT, Conduct.STATED) and "-" in rule:
                yield "like rule", rule.partition("-")[2]


def _objections(events: list[Event]) -> Iterator[tuple[str, str]]:
    """What the eNB called a protocol error, it has not acted on. The rest of the case shows it."""
    messages = (e for e in events if e["kind"] == "message" and e["phase"] != "cleanup")
    for each in messages:
        is_own = each["sender"] == "enb" and "enb" not in each
        cause = str(each["ies"].get("Cause"))
        if is_own and each["name"] == ERROR_INDICATION and cause.startswith("protocol/"):
            yield name_of(each), cause


def _procedures(events: list[Event]) -> set[str]:
    sent = (e for e in events if e["kind"] == "message" and e["sender"] != "enb")
    names = {name_of(each) for each in sent if each["phase"] in ("preamble", "test")}
    return {name for name in names if not _ROUTINE.search(name)}
