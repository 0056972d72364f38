"""A signature is what the findings of one cause, and only those, are taken to share.

A defect's id is a digest of a finding's first signature, so a change here changes ids.
"""

import re
from collections.abc import Iterator

from s1tester.results.sightings import OF_EVERY_MESSAGE, Key, Sighting
from s1tester.results.symptoms import ERROR_INDICATION, Conduct, procedure_of
from s1tester.results.waiver_rules import base_id

_NO_STANDARD_QCI = "with only operator-specific QCIs"
# A check that is missing is one procedure's own. Other conduct may be that of code they share.
ACCEPTANCE = re.compile(r"accept|admit|success|never answered")
_PARTICULARS = re.compile(
    r"\b[A-Z][\w-]*(Request|Response|Acknowledge|Command|Failure|Complete|Indication|Update)\b"
    r"|\bOverload(Start|Stop)"
    r"|with the cause \S+|with an unknown IE marked \w+"
    r"|that lacks a mandatory IE of criticality \w+"
)
_FIRST_OPERATOR_QCI = 128  # TS 23.203 6.1.7.2


def signatures_of(sighting: Sighting) -> Iterator[Key]:
    symptom, subject = sighting.symptom, sighting.subject
    conduct, message = symptom.conduct, symptom.message
    if conduct is Conduct.MALFORMED:
        yield from _of_a_malformed_message(sighting)
    elif conduct is Conduct.MISADDRESSED:
        yield "ue-ids", procedure_of(message).removeprefix("X2 ")
    elif conduct is Conduct.MISREADS:
        yield (conduct,)
    elif conduct is Conduct.CRASH:
        request = symptom.stimulus or sighting.finding["summary"]
        yield conduct, request, *(sighting.faults or sighting.options or oddities(sighting))
    elif conduct is Conduct.CONTENT and subject not in ("cause", ""):
        last = symptom.place[-1].lower()
        yield conduct, message, subject, "absent" if sighting.is_absent else last
    elif conduct is Conduct.SILENT and not symptom.faults:
        yield conduct, procedure_of(message)
    else:
        yield from _of_a_reaction(sighting)


def oddities(crash: Sighting) -> list[str]:
    """What is lawful in the request, and yet leaves most eNBs with nothing to do."""
    qcis = crash.qcis
    return [_NO_STANDARD_QCI] if qcis and min(qcis) >= _FIRST_OPERATOR_QCI else []


def gist(summary: str) -> str:
    """What a watching rule says that the eNB did, less the message and what provoked it."""
    return summary if ACCEPTANCE.search(summary) else _PARTICULARS.sub("", summary)


def _of_a_malformed_message(sighting: Sighting) -> Iterator[Key]:
    finding = sighting.finding
    check, summary = finding["check"], finding["summary"]
    message = sighting.symptom.message.removeprefix("X2 ")
    if check == "ppid":
        yield check, "X2" * ("X2AP" in summary)
    elif check == "stream":
        yield check, re.sub(r"^.* is (not )?on the ", r"\1", summary), finding["severity"]
    elif check == "ue-ids" or summary.endswith("answers no request"):
        yield "ue-ids", procedure_of(message)
    elif check == "criticality" and sighting.symptom.place:
        yield check, sighting.subject
        yield check, message
    elif check == "presence" and "condition" in summary:
        yield check, message, "lacks" if " lacks " in summary else "has"
    elif check == "answer" and summary.endswith(" is never answered"):
        yield Conduct.SILENT, procedure_of(summary.partition(" ")[0])
    elif check == "answer":  # a rule that watches traffic
        yield sighting.rule, gist(summary)
        if "frame" in finding and not sighting.subject:  # several rules may object to one act
            yield "act", str(finding["frame"])
    else:
        yield check, summary


def _of_a_reaction(sighting: Sighting) -> Iterator[Key]:
    """The eNB mishandles one kind of faulty message, or one rule, in one way."""
    symptom, is_loop = sighting.symptom, sighting.answers_a_report
    conduct, faults = symptom.conduct, sighting.faults
    if sighting.is_known_by_its_fault and not is_loop:
        yield conduct, *faults
    elif sighting.ignores_a_report:
        yield conduct, ERROR_INDICATION
    else:
        yield conduct, _own_rule(sighting)
    objects = conduct is Conduct.MISREPORTS or (conduct is Conduct.REFUSES and faults)
    if objects and symptom.cause.startswith("protocol/") and not is_loop:
        yield "objects", symptom.cause


def _own_rule(sighting: Sighting) -> str:
    """The finding's rule, unless that is too wide: then the one that the case is about."""
    if sighting.rule and not sighting.rule.startswith(OF_EVERY_MESSAGE):
        return sighting.rule
    unlisted = base_id(sighting.case["id"]) if sighting.case else sighting.symptom.message
    return next(iter(sighting.listed), unlisted)
