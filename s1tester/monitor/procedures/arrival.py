"""A UE that comes by X2 handover, from its admission to its path switch (8.4.4)."""

from dataclasses import dataclass, replace
from typing import Any

from s1tester.checks.bearers import bearer_items
from s1tester.checks.containers import X2_CONTEXT, visited_cells
from s1tester.checks.lookup import dig
from s1tester.monitor.context import Context
from s1tester.monitor.procedures.bearers import exchange_of, tunnel_of
from s1tester.monitor.procedures.stored import UNKNOWN, gummei_in, index_gateways
from s1tester.monitor.state import Bearer, ExpectedMessage, Seen, Ue
from s1tester.monitor.step import Step, follows

_SWITCHED = "E-RABToBeSwitchedDLList"


@dataclass
class Arrival:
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
    if not (request and exchange and step.request and step.seen.sender.judged):
        return
    cells = step.context.peer(step.seen.sender).setup.get("cells", {})
    source = cells.get(next(iter(visited_cells(request)), None))
    s1 = step.context.recent.get((step.site, "mme", gummei_in(request)))
    arrival = Arrival(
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
        arrival.ue.uncertain = True
    step.context.recent.put((step.site, "arrival", mme_id), arrival)


def _key(step: Step) -> object:
    return step.site, "arrival", step.pdu.get("SourceMME-UE-S1AP-ID")


def arrival_for(step: Step) -> Arrival | None:
    """Another MME's UE may have the same id, but hardly within the same seconds."""
    arrival: Arrival | None = step.context.recent.get(_key(step))
    if not arrival or arrival.switch or not arrival.context.is_certain(arrival.ue):
        return None
    fresh = not step.follows_by(arrival.request, step.context.limits.unanswered)
    fresh &= arrival.context.is_level_with(step.seen)
    return arrival if fresh and gummei_in(step.pdu) in (None, arrival.mme) else None


@follows("PathSwitchRequest")
def _arrive(step: Step) -> None:
    ue, arrival = step.ue, arrival_for(step)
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
    arrival: Arrival | None = fact.value if (fact := step.ue.facts.get("arrival")) else None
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


def connection_for(step: Step, expected: ExpectedMessage) -> tuple[Context, Ue]:
    """Where the message is to come: after a path switch, the release of the source goes over X2."""
    if expected.sender not in step.context.nodes:
        arrival: Arrival = step.ue.facts["arrival"].value
        return arrival.context, arrival.ue
    return step.context, step.ue
