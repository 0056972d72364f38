"""Tells a refusal, which is the eNB's own decision, and a failure of the radio from a breach."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

from s1tester.cases import model as m
from s1tester.cases.patterns import Pattern, Scope
from s1tester.checks.bearers import BEARER_LISTS, bearer_items
from s1tester.codec import UNSUCCESSFUL, Pdu
from s1tester.codec.roles import ERROR_INDICATION
from s1tester.monitor.reading import blames_ids
from s1tester.runner.arrival import Arrival
from s1tester.runner.running_case import RunningCase

_RADIO_FAILURES = (
    "radioNetwork/failure-in-radio-interface-procedure",
    "radioNetwork/radio-connection-with-ue-lost",
)
TEMPORARY_CAUSES = (
    "transport/transport-resource-unavailable",
    "radioNetwork/no-radio-resources-available-in-target-cell",
    "radioNetwork/radio-resources-not-available",
    "misc/control-processing-overload",
    "misc/not-enough-user-plane-processing-resources",
)
_INACTIVITY = "radioNetwork/user-inactivity"
_MOST_REFUSED = 8  # bearers of which every combination is tried
_SOME_TUNNEL = {"transportLayerAddress": "127.0.0.1", "gTP-TEID": "00000001"}


def refused_bearers(pdu: Pdu) -> list[dict[str, Any]]:
    """Those that were not admitted. A release that fails is no matter of admission."""
    lists = BEARER_LISTS.get((pdu.protocol, pdu.name))
    return bearer_items(pdu, lists.failed) if lists and pdu.name != "E-RABReleaseResponse" else []


def is_refusal(pdu: Pdu) -> bool:
    return pdu.kind == UNSUCCESSFUL or pdu.name == ERROR_INDICATION or bool(refused_bearers(pdu))


def causes_in(pdu: Pdu) -> list[str]:
    found = [pdu.get("Cause"), *(item.get("cause") for item in refused_bearers(pdu))]
    return [cause for cause in found if isinstance(cause, str)]


def differs_by_refusal_alone(wanted: Pattern, pdu: Pdu, scope: Scope) -> bool:
    """Whether the lists of E-RABs would be as wanted, had the eNB admitted some that it refused."""
    lists = BEARER_LISTS.get((pdu.protocol, pdu.name))
    if lists is None:
        return False

    def lists_fit(ies: dict[str, Any]) -> bool:
        places = {each.path[:1] for each in wanted.mismatches(ies, scope.trial())}
        return not places & {(), (lists.succeeded,), (lists.failed,)}

    def had_it_admitted(chosen: tuple[dict[str, Any], ...]) -> dict[str, Any]:
        admitted = [{"e-RAB-ID": item["e-RAB-ID"], **_SOME_TUNNEL} for item in chosen]
        failed = [item for item in refused_bearers(pdu) if item not in chosen]
        ies = pdu.ies | {lists.succeeded: [*bearer_items(pdu, lists.succeeded), *admitted]}
        return {name: each for name, each in (ies | {lists.failed: failed}).items() if each != []}

    return not lists_fit(pdu.ies) and any(
        lists_fit(had_it_admitted(chosen)) for chosen in _subsets(refused_bearers(pdu))
    )


def _subsets(items: list[dict[str, Any]]) -> Iterator[tuple[dict[str, Any], ...]]:
    many = len(items) > _MOST_REFUSED
    for size in (len(items), len(items) - 1) if many else range(len(items), 0, -1):
        yield from combinations(items, size)


def radio_failure(running: RunningCase, arrival: Arrival) -> bool:
    """Whether the message says that the radio or the UE failed, which the case did not ask for."""
    pdu, connection = arrival.pdu, arrival.connection
    if not (pdu and connection):
        return False
    arrived = running.actions.get("complete-handover", set()) & {connection.name, None}
    if not (connection.dialogue or arrived):
        return False
    if pdu.name == "UEContextReleaseRequest":
        return pdu.get("Cause") in (*_RADIO_FAILURES, _INACTIVITY)
    if pdu.name == ERROR_INDICATION and blames_ids(pdu) and not running.damaged:
        ue, has_wrong_ids = connection.s1.ue, len(connection.s1.named) > 1
        return bool(ue and not has_wrong_ids and ue.may_have_timed_out(running.timers.tolerance))
    failed = is_refusal(pdu) and any(cause in _RADIO_FAILURES for cause in causes_in(pdu))
    return failed and not provokes_radio_failure(running)


def provokes_radio_failure(running: RunningCase) -> bool:
    """It cuts the UE off, gives a key that is not the UE's, or expects a cause of that kind."""
    sends = (step for step in running.case.all_steps() if isinstance(step, m.Send))
    if any(isinstance(step.ies.get("SecurityKey"), str) for step in sends):
        return True
    outcomes = (
        step
        for step in running.case.all_steps()
        if isinstance(step, m.Expect) and step.message.name != "UEContextReleaseRequest"
    )
    unresolved = Scope(lambda variable: variable.name)
    named = " ".join(each.describe(unresolved) for s in outcomes for each in (s.ies, s.prefer))
    return "lose-ue" in running.actions or any(cause in named for cause in _RADIO_FAILURES)
