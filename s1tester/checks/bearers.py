"""Each requested E-RAB is answered exactly once."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from s1tester.checks.breach import Breach, Severity
from s1tester.codec import Pdu

# TS 23.203 table 6.1.7.
GBR_QCIS = frozenset({1, 2, 3, 4, 65, 66, 67, 71, 72, 73, 74, 75, 76, 82, 83, 84, 85})
NON_GBR_QCIS = frozenset({5, 6, 7, 8, 9, 10, 69, 70, 79, 80})


class BearerLists(NamedTuple):
    requested: str
    succeeded: str
    failed: str
    clause: str
    rule: str  # in the requirements tables


# By protocol and successful outcome.
BEARER_LISTS = {
    ("s1ap", "InitialContextSetupResponse"): BearerLists(
        "E-RABToBeSetupListCtxtSUReq",
        "E-RABSetupListCtxtSURes",
        "E-RABFailedToSetupListCtxtSURes",
        "8.3.1.2",
        "ICS-BEARERS",
    ),
    ("s1ap", "HandoverRequestAcknowledge"): BearerLists(
        "E-RABToBeSetupListHOReq",
        "E-RABAdmittedList",
        "E-RABFailedToSetupListHOReqAck",
        "8.4.2.2",
        "HRA-ONE-RESULT",
    ),
    ("s1ap", "E-RABSetupResponse"): BearerLists(
        "E-RABToBeSetupListBearerSUReq",
        "E-RABSetupListBearerSURes",
        "E-RABFailedToSetupListBearerSURes",
        "8.2.1.2",
        "RAB-SETUP-RESULTS",
    ),
    ("s1ap", "E-RABModifyResponse"): BearerLists(
        "E-RABToBeModifiedListBearerModReq",
        "E-RABModifyListBearerModRes",
        "E-RABFailedToModifyList",
        "8.2.2.2",
        "RAB-MODIFY-RESULTS",
    ),
    ("s1ap", "E-RABReleaseResponse"): BearerLists(
        "E-RABToBeReleasedList",
        "E-RABReleaseListBearerRelComp",
        "E-RABFailedToReleaseList",
        "8.2.3.2",
        "RAB-RELEASE",
    ),
    ("x2ap", "HandoverRequestAcknowledge"): BearerLists(
        "e-RABs-ToBeSetup-List",
        "E-RABs-Admitted-List",
        "E-RABs-NotAdmitted-List",
        "TS 36.423 8.2.1.2",
        "X2-ACKNOWLEDGE",
    ),
}


def bearer_items(pdu: Pdu, name: str) -> list[dict[str, Any]]:
    """The readable items of a list of E-RABs. On X2 the request's list is inside the UE context."""
    items = pdu.get(name) or (pdu.get("UE-ContextInformation") or {}).get(name)
    if not items:
        return []
    return [item for item in items if isinstance(item, dict) and "e-RAB-ID" in item]


def bearer_ids(pdu: Pdu, name: str) -> list[int]:
    return [item["e-RAB-ID"] for item in bearer_items(pdu, name)]


def results_fit(request: Pdu, answer: Pdu) -> bool:
    """Whether the answer tells what became of each requested E-RAB, and of no other."""
    return all(each.severity == "warn" for each in check_bearers(request, answer))


def check_bearers(request: Pdu, answer: Pdu) -> Iterator[Breach]:
    lists = BEARER_LISTS.get((answer.protocol, answer.name))
    if lists and (requested := bearer_ids(request, lists.requested)):
        succeeded, failed = bearer_ids(answer, lists.succeeded), bearer_ids(answer, lists.failed)
        yield from check_results(answer, lists, requested, succeeded, failed)


def check_results(answer: Pdu, lists: BearerLists, *ids: list[int]) -> list[Breach]:
    """`ids` are those requested, those that succeeded and those that failed."""
    requested, succeeded, failed = ids
    if not requested or sorted({*requested}) == sorted(succeeded + failed):
        return []
    return [*_wrong_results(answer, lists, *map(Counter, ids))]


def _wrong_results(answer: Pdu, lists: BearerLists, *counts: Counter[int]) -> Iterator[Breach]:
    requested, succeeded, failed = counts
    for bearer in sorted(requested | succeeded | failed):
        results = succeeded[bearer] + failed[bearer]
        if results == 1 and requested[bearer]:
            continue
        severity: Severity = "fail"
        if not requested[bearer]:
            what, expected = "a result for an E-RAB that was not requested", "no result"
        elif results:
            what, expected = "several results for one E-RAB", "one result"
            # Clause 9.1 allows an id once in the two lists, but the procedure's text can be read
            # to want a result for each time that it was requested.
            severity = "warn" if results <= requested[bearer] else "fail"
        else:
            what, expected = "no result for a requested E-RAB", "one result"
        yield Breach(
            "bearers",
            f"{answer.name} has {what}",
            f"{expected} for E-RAB {bearer}",
            f"{succeeded[bearer]} in {lists.succeeded}, {failed[bearer]} in {lists.failed}",
            (lists.failed if failed[bearer] else lists.succeeded,),
            severity,
            lists.clause,
            lists.rule,
        )
