"""Connections that must be gone: after a Reset (8.7.1), or after a report of wrong ids (10.6)."""

from collections.abc import Callable, Iterator

from s1tester.audit.state import Judgement
from s1tester.audit.step import EVERY_MESSAGE, Step, demand, judges
from s1tester.audit.topics.bearers import E_RAB_RESPONSES
from s1tester.checks.breach import Severity
from s1tester.checks.lookup import dig
from s1tester.codec import INITIATING, Pdu
from s1tester.codec.roles import ERROR_INDICATION, ID_FIELDS, UeIds, ue_ids

_CONNECTION_LIST = "UE-associatedLogicalS1-ConnectionListResAck"


def _pairs(items: object) -> list[UeIds]:
    listed = items if isinstance(items, list) else []
    pairs = (UeIds(*(dig(item, name) for name in ID_FIELDS)) for item in listed)
    return [pair for pair in pairs if pair.any]


def listed_connections(request: Pdu) -> list[UeIds] | None:
    """None if the request is about all of them. Empty items are left out."""
    items = dig(request, "ResetType", "partOfS1-Interface")
    return None if items is None else _pairs(items)


def _shown(pairs: list[UeIds]) -> str:
    shown = ("/".join("-" if each is None else str(each) for each in pair) for pair in pairs)
    return f"MME id/eNB id: {', '.join(shown) or 'none'}"


@judges("ResetAcknowledge")
def _echo(step: Step) -> Iterator[Judgement]:
    if asked := step.asked and listed_connections(step.asked):
        given = _pairs(step.pdu.get(_CONNECTION_LIST))
        same = len(asked) == len(given) and all(
            wanted in (None, got)
            for one, other in zip(asked, given, strict=True)
            for wanted, got in zip(one, other, strict=True)
        )
        summary = "ResetAcknowledge does not repeat the connections of the Reset"
        yield demand("RESET-LIST", same, summary, _shown(asked), _shown(given), (_CONNECTION_LIST,))


def judge_own(step: Step, is_connection: Callable[[UeIds], bool]) -> Iterator[Judgement]:
    """A partial Reset of the eNB. It may well name connections that the capture does not have."""
    listed = listed_connections(step.pdu)
    if listed is None or not step.seen.sender.audited:
        return
    path, expected = ("ResetType",), "the ids of a connection"
    yield demand(
        "RESET-OWN",
        listed,
        "A partial Reset names no connection",
        expected,
        "empty items",
        path,
        "warn",
    )
    for pair in (pair for pair in listed if None not in pair and not is_connection(pair)):
        if is_connection(UeIds(*reversed(pair))):
            summary = "A partial Reset has a connection's two ids swapped"
            yield demand("RESET-OWN", False, summary, expected, _shown([pair]), path)


@judges(EVERY_MESSAGE)
def _after_reset(step: Step) -> Iterator[Judgement]:
    reset, pdu = step.ue.reset, step.pdu
    if not (reset and pdu.protocol == "s1ap" and step.seen.sender.audited and step.certain):
        return
    begun = pdu.kind == INITIATING and pdu.name != ERROR_INDICATION
    if begun and step.follows_by(reset, step.context.limits.crossing):
        summary = "The eNB goes on with a connection that is reset"
        yield demand("RESET-ABORTS", False, summary, "no message", pdu.name).citing(reset)


@judges(*E_RAB_RESPONSES, "InitialContextSetupResponse", "UEContextModificationResponse")
def _after_report(step: Step) -> Iterator[Judgement]:
    report, request = step.ue.condemned, step.request
    if not (report and request) or request.seen.serial < report.serial:
        return
    elapsed = request.seen.since(report)
    if not report.sender.audited and (
        elapsed is None or elapsed < step.context.limits.on_their_way
    ):
        return
    if "-ue-s1ap-id" in str(step.pdu.ies):  # it fails the bearers for the ids, which is fair
        return
    # Which of two mixed ids is the erroneous one can be argued.
    exact = ue_ids(step.context.protocol.decode(report.data)) == step.ue.ids
    summary = "A connection is still served after its id was reported as wrong"
    rule = "ERR-ID-RELEASE" if report.sender.audited else "ERR-ID-TOLD"
    severity: Severity = "fail" if exact else "warn"
    yield demand(rule, False, summary, "it is released", step.pdu.name, (), severity).citing(report)
