"""Hints that point one way: a symptom that can follow from another, and not the reverse.

Each relation has its two sides next to each other: what a cause offers, and what its effect seeks.
"""

import re
from collections.abc import Callable, Iterator

from s1tester.results.background import kind_of
from s1tester.results.sightings import OWN_ID, Key, Sighting
from s1tester.results.symptoms import (
    ERROR_INDICATION,
    Conduct,
    is_answer,
    misreads,
    name_of,
    procedure_of,
    stimuli,
    unanswered,
)

ANY_OPTION = "any option"  # of one message. It takes several to show that
# These change what the eNB holds for a UE. A fault in them may show only in what comes after.
_CHANGES = re.compile(r"^E-RAB(Modif|Release)\w*(Request|Command|Confirm)$|^Reset$")
_RELEASE = "UEContextReleaseCommand"
_ABSTRACT_SYNTAX = "10.3"

_Side = Callable[[Sighting], Iterator[Key]]


def may_explain(sighting: Sighting) -> set[Key]:
    return {key for cause, _ in _RELATIONS for key in cause(sighting)}


def may_follow_from(sighting: Sighting) -> set[Key]:
    relations = _RELATIONS[:1] if sighting.is_crash else _RELATIONS
    return {key for _, effect in relations for key in effect(sighting)}


def _goes_down(sighting: Sighting) -> Iterator[Key]:
    if sighting.is_crash:
        for kind in sighting.background.fatal.intersection(map(kind_of, sighting.sent)):
            yield "fatal", *kind
            if sighting.is_hang:
                yield "fatal", *kind, "silence"


def _goes_down_later(sighting: Sighting) -> Iterator[Key]:
    """An eNB may go down only some time after the cause, when the case has gone on."""
    if sighting.symptom.conduct is Conduct.SILENT:  # a hang that no probe found
        yield from (("fatal", *kind_of(each), "silence") for each in sighting.sent)
    if sighting.is_crash:
        yield from (("fatal", *kind_of(each)) for each in sighting.sent)
        request = sighting.symptom.stimulus
        earlier = (name_of(each) for each in stimuli(sighting.events) if sighting.case)
        changes = (each["name"] for each in sighting.sent if _CHANGES.search(each["name"]))
        yield from ((Conduct.CRASH, name) for name in (request, *earlier, *changes))
        if sighting.is_hang:  # so it seems if a probe is never answered
            yield Conduct.SILENT, procedure_of(request)


def _changes_a_context(sighting: Sighting) -> Iterator[Key]:
    yield from (("after", name) for name in _changes(sighting)[-2:])


def _comes_after_a_change(sighting: Sighting) -> Iterator[Key]:
    symptom = sighting.symptom
    own = {procedure_of(symptom.message)}
    if symptom.stimulus == _RELEASE and symptom.conduct is not Conduct.UNWANTED:
        own.add(procedure_of(_RELEASE))  # it only ends the case
    earlier = [name for name in _changes(sighting) if procedure_of(name) not in own]
    yield from (("after", name) for name in earlier[-2:])


def _changes(sighting: Sighting) -> list[str]:
    """A release in a preamble only makes a UE idle, as many cases need."""
    symptom = sighting.symptom
    is_about_a_fault = symptom.faults and (is_answer(symptom.message) or not symptom.place)
    if symptom.conduct in (Conduct.MALFORMED, Conduct.CRASH) or is_about_a_fault:
        return []
    return [
        each["name"]
        for each in sighting.sent
        if _CHANGES.search(each["name"]) or (name_of(each), each["phase"]) == (_RELEASE, "test")
    ]


def _leaves_unanswered(sighting: Sighting) -> Iterator[Key]:
    symptom = sighting.symptom
    if symptom.conduct is Conduct.SILENT:
        if sighting.options:
            yield "sound request unanswered", procedure_of(symptom.message)
        has_choice = len(symptom.wanted) > 1 and not is_answer(symptom.message)
        if has_choice or not any(map(sighting.background.has_sent, symptom.wanted)):
            yield from (("does not send", name) for name in symptom.wanted)
    if symptom.stimulus == _RELEASE and not (sighting.message or sighting.faults):
        yield ("release unanswered",)


def _wants_an_answer(sighting: Sighting) -> Iterator[Key]:
    symptom, finding = sighting.symptom, sighting.finding
    procedures = unanswered(sighting.events) if sighting.case else set()
    if "frame" in finding:  # an audit's chart may end before the answer, and omits "X2"
        if sighting.message and sighting.message["sender"] != "enb":
            procedures.add(procedure_of(sighting.message["name"]))
        is_about_it = re.search("silence|answered", finding["summary"])
        procedures = {each.removeprefix("X2 ") for each in procedures if is_about_it}
    if finding["check"] == "leak" and finding["summary"].startswith(_RELEASE):
        yield ("release unanswered",)
        yield "does not send", "UEContextReleaseComplete"
    if symptom.conduct is Conduct.SILENT:
        procedures.add(procedure_of(symptom.message))
        yield "does not send", symptom.message
    for procedure in procedures:
        yield Conduct.SILENT, procedure
        yield "ue-ids", procedure.removeprefix("X2 ")
        if not symptom.faults:
            yield "sound request unanswered", procedure


def _balks_at_an_option(sighting: Sighting) -> Iterator[Key]:
    symptom = sighting.symptom
    if symptom.conduct in (Conduct.SILENT, Conduct.REFUSES) and not symptom.faults:
        yield from ((ANY_OPTION, symptom.stimulus, name) for name in sighting.options)


def _was_not_acted_on(sighting: Sighting) -> Iterator[Key]:
    """What the eNB refused or misread, it has not carried out. The rest of the case shows that."""
    symptom, judged = sighting.symptom, list(stimuli(sighting.events))
    if misreads(sighting.events, sighting.case):
        yield (Conduct.MISREADS,)
    if not symptom.faults:
        with_options = (each for each in judged if each["ies"].keys() & sighting.options)
        yield from ((ANY_OPTION, name_of(each)) for each in with_options)
    if sighting.case and symptom.conduct in (Conduct.STATED, Conduct.SILENT, Conduct.UNWANTED):
        yield from _objections(sighting)
        # What the tester relays from a target is not among the options that the case itself sent.
        relayed = (each for each in judged if each["name"] == "HandoverCommand")
        yield from (("option", name, "") for each in relayed for name in each["ies"])


def _objections(sighting: Sighting) -> Iterator[Key]:
    messages = (e for e in sighting.events if e["kind"] == "message" and e["phase"] != "cleanup")
    for each in messages:
        is_own = each["sender"] == "enb" and "enb" not in each
        cause = str(each["ies"].get("Cause"))
        if is_own and each["name"] == ERROR_INDICATION and cause.startswith("protocol/"):
            yield "says", name_of(each), cause


def _holds_a_wrong_value(sighting: Sighting) -> Iterator[Key]:
    if sighting.symptom.conduct is Conduct.CONTENT:
        yield "value of", *sighting.rule.split("-")[:2]
    if re.match(r"not .*gTP-TEID", sighting.finding["expected"]):
        yield ("shared tunnel",)


def _uses_a_wrong_value(sighting: Sighting) -> Iterator[Key]:
    """The UE's data shows what the eNB has stored. Rules about one IE begin alike."""
    if sighting.finding["summary"].startswith("The rate on bearer"):
        yield "value of", *sighting.rule.split("-")[:2]
    if sighting.case and "user_plane" in sighting.case and not sighting.symptom.faults:
        is_of_data = sighting.symptom.conduct is Conduct.STATED
        if is_of_data or sighting.symptom.message.endswith("StatusTransfer"):
            yield ("shared tunnel",)


def _has_a_faulty_message(sighting: Sighting) -> Iterator[Key]:
    symptom, finding = sighting.symptom, sighting.finding
    if finding["clause"].startswith(_ABSTRACT_SYNTAX) and "for a sound one" in finding["summary"]:
        yield ("obeys a faulty message",)
    if finding["check"] == "error-content":
        yield ("empty report",)
    if finding["expected"] == OWN_ID:
        yield ("shared id",)
    if finding["summary"].endswith("answers no request"):
        yield "stray answer", symptom.message, str(sighting.occasion)


def _shows_a_faulty_message(sighting: Sighting) -> Iterator[Key]:
    symptom, finding, message = sighting.symptom, sighting.finding, sighting.message
    if finding["check"] == "answer" and " obeys " in finding["summary"]:
        yield ("obeys a faulty message",)
    is_report = message and message["name"] == ERROR_INDICATION
    if message and is_report and not message["ies"].keys() & {"Cause", "CriticalityDiagnostics"}:
        yield ("empty report",)
    if sighting.forgets_a_ue or finding["expected"] == OWN_ID:
        yield ("shared id",)
    if finding["summary"].endswith(("a requested E-RAB", "not requested")):
        yield "stray answer", symptom.message, str(sighting.occasion)  # of another request
    if finding["check"] == "answer" and symptom.place:
        yield "presence", sighting.subject
    if symptom.conduct is Conduct.CONTENT and symptom.place and not sighting.member:
        yield "within", symptom.message, sighting.subject


_RELATIONS: tuple[tuple[_Side, _Side], ...] = (
    (_goes_down, _goes_down_later),  # the only one by which a crash follows from something
    (_changes_a_context, _comes_after_a_change),
    (_leaves_unanswered, _wants_an_answer),
    (_balks_at_an_option, _was_not_acted_on),
    (_holds_a_wrong_value, _uses_a_wrong_value),
    (_has_a_faulty_message, _shows_a_faulty_message),
)
