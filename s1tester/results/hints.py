"""A hint is something that findings of one cause may share, and findings of two causes too.

A finding offers hints to others, and seeks a group that offers one of its own. Those that are
only offered or only sought are in origins.py.
"""

import re
from collections.abc import Iterable, Iterator

from s1tester.results.model import MessageEvent
from s1tester.results.origins import may_explain, may_follow_from
from s1tester.results.sightings import OF_EVERY_MESSAGE, WRONG_REPLIES, Key, Sighting
from s1tester.results.signatures import ACCEPTANCE, gist, oddities, signatures_of
from s1tester.results.symptoms import (
    Conduct,
    is_answer,
    is_error_indication,
    is_refusal,
    name_of,
    stimuli,
)

# What a case uses or does, which says less about a cause than what the eNB did.
CIRCUMSTANCES = ("option", "procedure", "after")
WEAK = (*CIRCUMSTANCES, Conduct.STATED, "crash with")
# The procedures that any case may use on its way. Any other tells what a case is about.
_ROUTINE = re.compile(
    r"Setup|Handover|^E-RAB|UEContext|NAS|Path|StatusTransfer|MMEConfigurationUpdate|ErrorInd"
    r"|Undecodable|UnknownMessage"
)
_TOO_MUCH = "too much"
_WRONG_IDS = "10.6"
_OF_A_PROCEDURE = ("answer", "bearers", "ue-ids", "unprovoked-error")  # checks, as against encoding


def offered_by(sighting: Sighting) -> set[Key]:
    source = sighting.source
    # Cases about different faults end in the same words, such as "carried out the handover".
    unfit: Key = (Conduct.STATED,) if source.is_known_by_its_fault else ()
    # A case with two faults in its request must not bring the defects of both together.
    is_mixed = len(source.symptom.faults) > 1 and source.symptom.conduct is not Conduct.CONTENT
    unfit += ("fault",) * is_mixed
    own = (hint for hint in _hints(source) if hint[0] not in unfit)
    if source.symptom.conduct is Conduct.SILENT and source.options:
        # It may be just that IE which the eNB cannot read, so this explains no faulty request.
        return {*own, *may_explain(source)}
    return {*signatures_of(source), *own, *may_explain(source), *signatures_of(sighting)}


def sought_by(sighting: Sighting) -> set[Key]:
    source = sighting.source
    unfit = ("rule", "like rule") if source.is_known_by_its_fault else ()
    own = (hint for hint in _hints(source) if hint[0] not in unfit)
    # What the eNB does next after a fault often breaks further rules. Its encoding stays sound.
    is_of_a_procedure = sighting.finding["check"] in _OF_A_PROCEDURE or sighting.changes_stream
    is_side_effect = is_of_a_procedure and not sighting.fails
    places = places_of(sighting) if is_side_effect else _in_frame(sighting, "")
    if is_side_effect and sighting.during:
        names = _uncommon(stimuli(sighting.during["events"]))
        places |= {("procedure", name, way) for name in names for way in ("", _TOO_MUCH)}
    return {*signatures_of(source), *own, *may_follow_from(source), *places}


def places_of(sighting: Sighting) -> set[Key]:
    """Its case and its rule. A side effect goes with the defect that is found there."""
    case = sighting.case or sighting.during
    keys = [("in case", case["id"] if case else ""), ("of rule", sighting.rule)]
    if sighting.is_crash or sighting.finding["summary"].endswith("never answered"):
        # A crash explains an answer that is missing, and not one that is wrong.
        keys = [*([] if sighting.is_crash else keys), ("unanswered in", keys[0][1])]
    places: set[Key] = {key for key in keys if key[1] and not key[1].startswith(OF_EVERY_MESSAGE)}
    if sighting.symptom.conduct is Conduct.CONTENT and sighting.member:
        places.add(("within", sighting.symptom.message, sighting.subject))
    return places | _in_frame(sighting, "any")


def _in_frame(sighting: Sighting, also: str) -> set[Key]:
    """In a capture several rules may object to one act. Not if each is about another IE."""
    finding, part = sighting.finding, sighting.subject
    if "frame" not in finding or finding["check"] not in ("answer", "bearers"):
        return set()
    parts = (part, also) if part or also else ("", "any")
    return {("in frame", str(finding["frame"]), each) for each in parts}


def _hints(sighting: Sighting) -> Iterator[Key]:
    symptom = sighting.symptom
    if symptom.conduct is Conduct.MALFORMED:
        yield from _of_a_check(sighting)
    elif symptom.conduct is Conduct.MISREADS:
        yield "says", symptom.refusal, symptom.cause
    elif sighting.answers_a_report or sighting.ignores_a_report:
        return
    elif sighting.is_crash:
        yield from (("crash with", each) for each in sighting.faults or oddities(sighting))
    elif symptom.conduct is not Conduct.MISADDRESSED:
        yield from _of_the_conduct(sighting)
        yield from _of_the_stimulus(sighting)
        yield from _of_the_rule(sighting)


def _of_a_check(sighting: Sighting) -> Iterator[Key]:
    check = sighting.finding["check"]
    if check in ("bearers", "container"):
        yield check, sighting.symptom.message.removeprefix("X2 ")
    elif check == "presence":
        yield check, sighting.subject
    elif check == "vague-cause":
        yield ("vague cause",)
    elif check in ("ue-ids", "setup-first"):
        yield (check,)
    elif check == "stream":  # whether the message at fault fails or warns
        yield next(signatures_of(sighting))[:2]
    elif check.startswith("gtp-u-"):  # of one kind of GTP-U message
        yield check, str(sighting.test)
    elif check == "answer":
        yield from _of_a_watching_rule(sighting)


def _of_a_watching_rule(sighting: Sighting) -> Iterator[Key]:
    summary = sighting.finding["summary"]
    if not sighting.rule.startswith(OF_EVERY_MESSAGE):
        yield "rule", sighting.rule
    if not ACCEPTANCE.search(summary):
        yield "gist", gist(summary).replace("Reset", "")
    if _is_amid_a_handover(sighting):
        yield ("amid a handover",)
    if sighting.finding["clause"] == _WRONG_IDS and summary.endswith("silence"):
        yield "clause", _WRONG_IDS
    if sighting.subject == "criticalitydiagnostics":
        yield Conduct.CONTENT, sighting.subject, ""
    if marked := re.search(r"unknown IE marked (\w+)", summary):
        yield "fault", f"unknown-ie-{marked[1]}"


def _of_the_conduct(sighting: Sighting) -> Iterator[Key]:
    symptom, finding = sighting.symptom, sighting.finding
    conduct, subject = symptom.conduct, sighting.subject
    # The cause of a refusal that is right but for some other IE tells nothing.
    is_due = conduct is Conduct.CONTENT and symptom.cause.startswith("protocol/abstract")
    if symptom.refusal and symptom.cause and (subject == "cause" or not is_due):
        yield "says", symptom.refusal, symptom.cause
    if not sighting.fails and finding["actual"].endswith("/unspecified"):
        yield ("vague cause",)
    if conduct is Conduct.CONTENT and subject not in ("", "ieextensions", "rrccontainer"):
        yield conduct, subject, symptom.cause if subject == "cause" else sighting.member
        yield conduct, subject, str(sighting.occasion)
    elif sighting.loses_all_data:  # a handover loses data for reasons of its own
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
    elif conduct is Conduct.ACCEPTS and not all(map(is_refusal, symptom.wanted)):
        yield (
            conduct,
            *symptom.wanted,
        )  # it had a way out besides refusing, as after a radio failure


def _of_the_stimulus(sighting: Sighting) -> Iterator[Key]:
    symptom, conduct = sighting.symptom, sighting.symptom.conduct
    # A case may use a fault of meaning only to make a bearer fail, and judge what comes of that.
    if conduct not in (Conduct.UNWANTED, Conduct.STATED) or sighting.is_known_by_its_fault:
        yield from (("fault", fault) for fault in sighting.faults)
    if conduct is Conduct.SILENT and is_answer(symptom.message):
        return
    is_plain_answer = (
        conduct is Conduct.CONTENT
        and is_answer(symptom.message)
        and len(symptom.place) < 2
        and not sighting.is_absent
    )
    if conduct not in WRONG_REPLIES and not is_plain_answer:
        refused = "refused" * (conduct is Conduct.REFUSES)
        yield from (("option", name, refused) for name in sighting.options)
    if symptom.faults:
        return
    sent = sighting.sent
    if conduct not in (Conduct.CONTENT, Conduct.ACCEPTS):
        # An eNB that does too much in a procedure has another fault than one that does too little.
        way = _TOO_MUCH * (conduct is Conduct.UNWANTED)
        yield from (("procedure", name, way) for name in _uncommon(sent))
    if conduct is Conduct.ACCEPTS and _is_amid_a_handover(sighting):
        yield ("amid a handover",)
    if conduct is Conduct.ACCEPTS and sent and not symptom.place:
        unusual = sighting.background.unusual_ies(sent[-1])
        # A list of bearers or a container holds what many checks are about.
        is_one = len(unusual) == 1 and not unusual[0].endswith("Container")
        if is_one and isinstance(sent[-1]["ies"][unusual[0]], dict):
            yield "unchecked", symptom.stimulus, unusual[0]


def _uncommon(requests: Iterable[MessageEvent]) -> set[str]:
    return {name for name in map(name_of, requests) if not _ROUTINE.search(name)}


def _is_amid_a_handover(sighting: Sighting) -> bool:
    """The eNB has asked for one, and the request that it then takes is of another procedure."""
    begun = (
        each["name"] == "HandoverRequired" or "cdma2000HORequiredIndication" in each["ies"]
        for each in reversed(sighting.history)
        if each["name"].startswith(("Handover", "UplinkS1cdma"))
    )
    return next(begun, False) and sighting.symptom.stimulus.startswith("E-RAB")


def _of_the_rule(sighting: Sighting) -> Iterator[Key]:
    symptom = sighting.symptom
    # Every procedure looks its UE up in the same way.
    if sighting.finding["clause"] == _WRONG_IDS and symptom.conduct is Conduct.ACCEPTS:
        yield "clause", _WRONG_IDS
        if is_answer(symptom.message):
            return  # to serve a connection that should be gone is not to miss a wrong id
    # A request with one named fault is about that, whichever further rules its case is listed for.
    is_named = symptom.conduct is Conduct.ACCEPTS and symptom.faults and sighting.rule
    for rule in {sighting.rule, *(() if is_named else sighting.listed)}:
        is_beside = rule.endswith("-CAUSE") and rule != sighting.rule  # it lists every refusal
        if rule and not rule.startswith(OF_EVERY_MESSAGE) and not is_beside:
            yield "rule", rule
            if symptom.conduct in (Conduct.CONTENT, Conduct.STATED) and "-" in rule:
                yield "like rule", rule.partition("-")[2]
