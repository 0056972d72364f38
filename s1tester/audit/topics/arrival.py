"""A UE that comes by X2 handover: its path switch, and the release of its source (8.4.4)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from s1tester.audit.context import Context
from s1tester.audit.debts import incur
from s1tester.audit.state import Bearer, Debt, Judgement, Seen, Ue
from s1tester.audit.step import Step, demand, follows, judges
from s1tester.audit.topics.bearers import exchange_of
from s1tester.audit.topics.carried import basic_algorithms
from s1tester.audit.topics.held_bearers import tunnel_of
from s1tester.audit.topics.stored import UNKNOWN, gummei_in, index_gateways
from s1tester.checks.bearers import bearer_items
from s1tester.checks.containers import X2_CONTEXT, visited_cells
from s1tester.checks.lookup import dig
from s1tester.checks.requests import capabilities_in
from s1tester.codec.roles import ue_ids

_SWITCHED = "E-RABToBeSwitchedDLList"


@dataclass
class _Arrival:
    """A handover that the eNB has admitted over X2."""

    context: Context
    ue: Ue  # on X2
    request: Seen
    mme: tuple[str, int, int] | None
    source_csg: Any
    gateways: list[tuple[str, str] | None]
    s1: tuple[Context, int] | None  # the association with the UE's MME, and its epoch then
    switch: Seen | None = None  # the latest message of the path switch
    switched: bool = False


@follows("X2 HandoverRequestAcknowledge")
def _await(step: Step) -> None:
    request, exchange = step.asked, exchange_of(step)
    if not (request and exchange and step.request and step.seen.sender.audited):
        return
    cells = step.context.peer(step.seen.sender).setup.get("cells", {})
    source = cells.get(next(iter(visited_cells(request)), None))
    s1 = step.context.recent.get((step.site, "mme", gummei_in(request)))
    arrival = _Arrival(
        step.context,
        step.ue,
        step.request.seen,
        gummei_in(request),
        source.csg if source else UNKNOWN,
        [tunnel_of(item) for item in exchange.requested],
        (s1, s1.epoch) if s1 and s1.is_level_with(step.seen) else None,
    )
    step.remember("arrival", arrival)
    mme_id = dig(request, X2_CONTEXT, "mME-UE-S1AP-ID")
    earlier = step.context.recent.get((step.site, "arrival", mme_id))
    if earlier and not (earlier.switch or earlier.ue.ending):
        # Another candidate cell, or another MME's UE: a path switch may be for either.
        earlier.s1 = arrival.s1 = None
        arrival.ue.clouded = True
    step.context.recent.put((step.site, "arrival", mme_id), arrival)


def _key(step: Step) -> object:
    return step.site, "arrival", step.pdu.get("SourceMME-UE-S1AP-ID")


def _arrival_for(step: Step) -> _Arrival | None:
    """Another MME's UE may have the same id, but hardly within the same seconds."""
    arrival: _Arrival | None = step.context.recent.get(_key(step))
    if not arrival or arrival.switch or not arrival.context.is_certain(arrival.ue):
        return None
    fresh = not step.follows_by(arrival.request, step.context.limits.patience)
    fresh &= arrival.context.is_level_with(step.seen)
    return arrival if fresh and gummei_in(step.pdu) in (None, arrival.mme) else None


@judges("PathSwitchRequest")
def _request(step: Step) -> Iterator[Judgement]:
    if (arrival := _arrival_for(step)) is None:
        return
    fact, actual = (
        arrival.ue.facts.get("capabilities"),
        basic_algorithms(capabilities_in(step.pdu), step.site),
    )
    if fact and actual is not UNKNOWN:
        expected, path = basic_algorithms(fact.value, step.site), ("UESecurityCapabilities",)
        summary = "PathSwitchRequest has other security capabilities than the source gave"
        yield demand("SWITCH-REQUEST", actual == expected, summary, expected, actual, path).citing(
            arrival.request
        )
    if step.site.is_of_release(10):
        name, summary = (
            "SourceMME-GUMMEI",
            "PathSwitchRequest lacks the GUMMEI that the source gave",
        )
        yield demand(
            "SWITCH-GUMMEI", name in step.pdu.ies, summary, "present", None, (name,), "warn"
        ).citing(arrival.request)


@follows("PathSwitchRequest")
def _arrive(step: Step) -> None:
    ue, arrival = step.ue, _arrival_for(step)
    if ue is step.context.common:
        return
    admitted = arrival.ue.bearers if arrival else {}
    for item in bearer_items(step.pdu, _SWITCHED):
        bearer = admitted.get(item["e-RAB-ID"], Bearer(None))
        ue.bearers[item["e-RAB-ID"]] = bearer._replace(tunnel=tunnel_of(item))
    ue.all_bearers_known = not step.faults
    if unsure := None if arrival else step.context.recent.get(_key(step)):
        unsure.s1 = None
    if arrival:
        arrival.switch, arrival.s1 = step.seen, (step.context, step.context.epoch)
        ue.facts |= {name: replace(fact) for name, fact in arrival.ue.facts.items()}
        index_gateways(step, arrival.gateways)


@follows("PathSwitchRequestAcknowledge", "PathSwitchRequestFailure")
def _switch(step: Step) -> None:
    arrival: _Arrival | None = fact.value if (fact := step.ue.facts.get("arrival")) else None
    if arrival is None:
        return
    arrival.switch, request = step.seen, step.asked
    arrival.switched = step.pdu.name == "PathSwitchRequestAcknowledge"
    if (
        request
        and request.get("CellAccessMode") == "hybrid"
        and "CSGMembershipStatus" not in step.pdu.ies
    ):
        arrival.switched &= arrival.source_csg in (UNKNOWN, request.get("CSG-Id"))  # 8.4.4.4
    elif arrival.switched and request and not step.faults:
        summary = "The source is not released after the path switch"
        target, limit = arrival.context.peer(arrival.request.sender), step.context.limits.response
        paid_by, ended_by = ("UEContextRelease",), frozenset({"HandoverCancel"})
        debt = Debt("X2-RELEASE", summary, target, step.seen, paid_by, ended_by, limit)
        incur(arrival.context, arrival.ue, debt)


@judges("X2 UEContextRelease")
def _release(step: Step) -> Iterator[Judgement]:
    arrival: _Arrival | None = step.known("arrival")
    # With no S1 in sight, the path switch may have gone to an MME that the capture lacks.
    if arrival is None or arrival.s1 is None or ue_ids(step.pdu) != step.ue.ids:
        return
    (s1, epoch), switch = arrival.s1, arrival.switch
    summary, expected = (
        "The source is released, and the UE's path is not switched",
        "a successful path switch first",
    )
    rule, breach, cited = judgement = demand(
        "X2-RELEASE-ORDER", arrival.switched, summary, expected, step.pdu.name
    ).citing(switch)
    if breach is None or (switch and not switch.sender.audited):
        yield judgement
    elif s1.epoch == epoch and s1.is_level_with(
        step.seen
    ):  # the message that is wanting may yet prove to be lost
        witness = next(node for node in s1.nodes if node.audited == (switch is None))
        charge = step.context.charge(rule, breach, step.seen, step.ue, *cited)
        s1.suspect(charge, witness, weak=True)
