"""What a finding says that the eNB did, and what provoked it, in terms that cases have in common.

It reads the wording of the runner's summaries, which results of every release have.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum

from s1tester.results.model import CaseResult, Event, Finding, MessageEvent


class Conduct(StrEnum):
    MALFORMED = "malformed"  # a standing check, or a rule that watches traffic, objects
    CONTENT = "content"  # an IE has not the value that the case demands
    ACCEPTS = "accepts"  # it carries out what it must refuse or report
    REFUSES = "refuses"  # it refuses or reports what it must carry out
    MISREPORTS = "misreports"  # it refuses rightly, but with the wrong message
    MISREADS = "misreads"  # it reports a transfer syntax error in a message that has none
    SILENT = "silent"
    MISADDRESSED = "misaddressed"  # the message came, but not for the UE or request
    UNWANTED = "unwanted"
    TIMING = "timing"
    CRASH = "crash"
    STATED = "stated"  # the case says it in its own words


@dataclass(frozen=True)
class Symptom:
    conduct: Conduct
    message: str = ""  # the eNB's, or the first of those that did not come
    wanted: tuple[str, ...] = ()  # the messages that should have come
    place: tuple[str, ...] = ()  # the names along the finding's path
    refusal: str = ""  # the finding's message, if that is a failure or an Error Indication
    cause: str = ""  # the one that the eNB gave
    stimulus: str = ""  # the tester's last judged message before it
    faults: frozenset[str] = field(default_factory=frozenset)  # put into the stimuli on purpose


ERROR_INDICATION = "ErrorIndication"
BEARER_LIST = re.compile(
    r"E-RABs?-?(Admitted|NotAdmitted|FailedTo|SetupList|ModifyList|ReleaseListB)"
)
_ANSWER = re.compile(r"(Response|Acknowledge|Complete|Failure|Command)$")
_KIND_OF_MESSAGE = re.compile(
    r"(Request|Preparation|Response|Acknowledge|Complete|Command|Failure)+$"
)
_NAME = r"(?:X2 )?[A-Z][\w-]*"
_NAMES = rf"{_NAME}(?: or {_NAME})*"
SILENT = re.compile(rf"(?:No|Too few) ({_NAMES}) came")
UNWANTED = re.compile(rf"(?:Too many ({_NAME}) came|({_NAME}) came where none may)")
INSTEAD = re.compile(rf"({_NAME}) came in place of ({_NAMES})")
_TIMING = re.compile(rf"({_NAME}) came too (?:early|late)")
_CONTENT = re.compile(
    rf"({_NAME})(?:: .* is not (?:as required|the preferred one)| came on the non)"
)
_GONE = re.compile(r"The (?:\w+ association was lost|eNB restarted)")
_CAUSE = re.compile(r"\b(?:radioNetwork|transport|nas|protocol|misc)/[\w-]+")
_TRANSFER_SYNTAX = "protocol/transfer-syntax-error"
_UNDECODABLE = r"other octets|octets cut off|constraints not kept|Raw octets"
# The remark of a message that was damaged on purpose, and the name of that fault.
_DAMAGE = {
    r" left out": "ie-missing",
    r" repeated": "ie-repeated",
    r"IEs reordered": "ie-order",
    r"added with criticality ignore": "unknown-ie-ignore",
    r"added with criticality notify": "unknown-ie-notify",
    r"added with criticality reject": "unknown-ie-reject",
    r"procedure code": "unknown-procedure",
    _UNDECODABLE: "undecodable",
}
# These are for the decoder to find, whichever procedure they are in.
SYNTAX_FAULTS = frozenset({*_DAMAGE.values(), "ie-wrongly-present"})


def symptom_of(finding: Finding, case: CaseResult | None, events: list[Event]) -> Symptom:
    at = finding.get("event", -1)
    event = events[at] if 0 <= at < len(events) else None
    sent = list(stimuli(events[: at + 1] if event else events))
    place = tuple(name for name in finding.get("path", []) if isinstance(name, str))
    conduct, message, wanted = _conduct(finding, place)
    if event and event["kind"] == "message" and conduct is Conduct.MALFORMED:
        message = name_of(event)
    if conduct is Conduct.SILENT and sent and _came_all_the_same(finding, wanted, events, sent[-1]):
        conduct = Conduct.MISADDRESSED
    elif conduct is Conduct.SILENT and all(map(is_error_indication, wanted)):
        conduct = Conduct.ACCEPTS  # where there is no answer, that is all that S1 shows of it
    actions = [e for e in events if e["phase"] == "test" and e["kind"] == "action"]
    if conduct is Conduct.SILENT and sent and actions and actions[-1]["time"] >= sent[-1]["time"]:
        sent = sent if is_answer(message) else []  # the lab's action was to bring it about
    remarks = " ".join(each.get("remark", "") for each in sent)
    faults = {name for pattern, name in _DAMAGE.items() if re.search(pattern, remarks)}
    reply = event if event and event["kind"] == "message" and is_refusal(event["name"]) else None
    cause = _CAUSE.search(f"{reply['ies'].get('Cause') if reply else ''} {finding['actual']}")
    is_reaction = reply and conduct is not Conduct.MALFORMED
    if is_reaction and misreads(events[: at + 1], case):
        conduct = Conduct.MISREADS
    pinned = finding["summary"].partition(" after ")[2] if finding["check"] == "crash" else ""
    return Symptom(
        conduct,
        message,
        wanted,
        place,
        name_of(reply) if reply else "",
        cause[0] if cause else "",
        pinned or (name_of(sent[-1]) if sent else ""),
        frozenset(faults.union(case.get("breaks", []) if case else [])),
    )


def misreads(events: list[Event], case: CaseResult | None) -> bool:
    """Whether the eNB called a judged message undecodable, and none was."""
    judged = [e for e in events if e["kind"] == "message" and e["phase"] == "test"]
    sent = list(stimuli(events))
    is_sound = not any(re.search(_UNDECODABLE, each.get("remark", "")) for each in sent)
    if not (case and sent and is_sound) or "undecodable-container" in case.get("breaks", []):
        return False
    if any(is_error_indication(each["name"]) for each in sent):
        return False  # whatever the cause, it must not answer that at all (10.5)
    return any(e["sender"] == "enb" and e["ies"].get("Cause") == _TRANSFER_SYNTAX for e in judged)


def unanswered(events: list[Event]) -> set[str]:
    """The procedures of the judged requests to which no reply came that the case could take."""
    waiting: set[str] = set()
    for event in events:
        if event["kind"] != "message" or event["phase"] != "test":
            continue
        if event["sender"] != "enb":
            waiting |= (
                {procedure_of(name_of(event))} if event["name"].endswith("Request") else set()
            )
        elif is_error_indication(event["name"]):
            waiting.clear()
        else:
            waiting.discard(procedure_of(name_of(event)))
    return waiting


def procedure_of(message: str) -> str:
    """The part of its name that a request shares with its answers."""
    return _KIND_OF_MESSAGE.sub("", message)


def name_of(message: MessageEvent) -> str:
    return "X2 " * (message["protocol"] == "x2ap") + message["name"]


def is_error_indication(name: str) -> bool:
    return name.endswith(ERROR_INDICATION)


def is_answer(name: str) -> bool:
    return bool(_ANSWER.search(name))


def is_refusal(name: str) -> bool:
    return name.endswith("Failure") or is_error_indication(name)


def stimuli(events: list[Event]) -> Iterator[MessageEvent]:
    """What the judged steps sent to the eNB under test."""
    judged = (e for e in events if e["kind"] == "message" and e["phase"] == "test")
    return (each for each in judged if each["sender"] != "enb" and "enb" not in each)


def _conduct(finding: Finding, place: tuple[str, ...]) -> tuple[Conduct, str, tuple[str, ...]]:
    summary = finding["summary"]
    if finding["check"] == "crash" or _GONE.match(summary):
        return Conduct.CRASH, "", ()
    if finding["check"] == "unprovoked-error":
        return Conduct.REFUSES, ERROR_INDICATION, ()
    if finding["check"] != "case":
        first = re.match(_NAME, summary)
        return Conduct.MALFORMED, first[0] if first else "", ()
    if found := SILENT.fullmatch(summary):
        wanted = tuple(found[1].split(" or "))
        return Conduct.SILENT, wanted[0], wanted
    if found := UNWANTED.fullmatch(summary):
        message = found[1] or found[2]
        return Conduct.REFUSES if is_error_indication(message) else Conduct.UNWANTED, message, ()
    if found := INSTEAD.fullmatch(summary):
        wanted = tuple(found[2].split(" or "))
        return _in_place_of(found[1], wanted), found[1], wanted
    if found := _TIMING.fullmatch(summary):
        return Conduct.TIMING, found[1], ()
    if found := _CONTENT.match(summary):
        of_bearers = len(place) in (1, 2) and BEARER_LIST.match(place[0])
        is_admission = of_bearers and place[1:] in ((), ("e-RAB-ID",))
        return Conduct.ACCEPTS if is_admission else Conduct.CONTENT, found[1], ()
    return Conduct.STATED, "", ()


def _in_place_of(came: str, wanted: tuple[str, ...]) -> Conduct:
    if not is_refusal(came):
        return Conduct.ACCEPTS if is_refusal(wanted[0]) else Conduct.UNWANTED
    return Conduct.MISREPORTS if is_refusal(wanted[0]) else Conduct.REFUSES


def _came_all_the_same(
    finding: Finding, wanted: tuple[str, ...], events: list[Event], stimulus: MessageEvent
) -> bool:
    """Whether an awaited reply did come, but with ids by which it belonged to nothing."""
    replies = {name for name in wanted if is_answer(name) or is_error_indication(name)}
    for event in events:
        if event["kind"] != "message" or event["time"] < stimulus["time"] or event is stimulus:
            continue
        if event["phase"] in ("cleanup", "preamble"):
            break
        if event["sender"] == "enb" and name_of(event) in replies and "enb" not in event:
            return True
    return any(f"{name} about something else" in finding["actual"] for name in replies)
