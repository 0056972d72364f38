"""What the eNB says of a UE's bearers on its own, and their tunnels."""

from collections.abc import Iterator

from s1tester.checks.bearers import BEARER_LISTS, bearer_ids, bearer_items
from s1tester.checks.lookup import dig
from s1tester.monitor.procedures.bearers import FORWARDING, steady_ue, tunnel_of
from s1tester.monitor.state import Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, judges

_HRA_UNIQUE_TUNNEL = declare("HRA-UNIQUE-TUNNEL")
_RAB_INDICATION_NOT_LAST = declare("RAB-INDICATION-NOT-LAST")
_RAB_MOVE_COMPLETE = declare("RAB-MOVE-COMPLETE")
_CTX_MEMBERSHIP_INDICATION = declare("CTX-MEMBERSHIP-INDICATION")

_NEW_TUNNELS = "InitialContextSetupResponse", "E-RABSetupResponse", "HandoverRequestAcknowledge"
_MOVED = "E-RABToBeModifiedListBearerModInd", "E-RABNotToBeModifiedListBearerModInd"


@judges(*_NEW_TUNNELS)
def _tunnels(step: Step) -> Iterator[Judgement]:
    context, listed = step.context, BEARER_LISTS["s1ap", step.pdu.name].succeeded
    ue = steady_ue(step)
    taken: dict[object, int] = (
        {held.tunnel: number for number, held in ue.bearers.items()} if ue else {}
    )
    for item in bearer_items(step.pdu, listed):
        if (tunnel := tunnel_of(item)) is None:
            continue
        bearer, other = item["e-RAB-ID"], context.recent.get((context, tunnel))
        elsewhere = other and other is not step.ue and context.surely_holds(other, step.seen)
        yield demand(
            _HRA_UNIQUE_TUNNEL,
            taken.setdefault(tunnel, bearer) == bearer and not elsewhere,
            f"{step.pdu.name} gives one tunnel to two E-RABs",
            "an address and TEID for each",
            " with TEID ".join(tunnel),
            (listed,),
        ).citing(*(other.history[-1:] if other and elsewhere else ()))
    for item in bearer_items(step.pdu, listed):
        for end in (tuple(map(item.get, pair)) for pair in FORWARDING if {*pair} <= item.keys()):
            is_its_own = taken.setdefault(end, item["e-RAB-ID"]) == item["e-RAB-ID"]
            summary = f"{step.pdu.name} gives one E-RAB's tunnel to another for forwarding"
            expected, actual = "an address and TEID for each", f"{end[0]} with TEID {end[1]}"
            yield demand(_HRA_UNIQUE_TUNNEL, is_its_own, summary, expected, actual, (listed,))


def _all_held(step: Step) -> set[int]:
    """Empty unless they are known for sure."""
    ue = step.ue
    quiet = all(each.seen is step.seen for each in ue.requests)
    removal = ue.facts.get("given-up")
    if removal and not removal.source.sender.judged:
        quiet &= step.has_reached(removal.source)
    return {*ue.bearers} if step.certain and ue.all_bearers_known and quiet else set()


@judges("E-RABReleaseIndication")
def _not_the_last(step: Step) -> Iterator[Judgement]:
    if held := _all_held(step):
        yield demand(
            _RAB_INDICATION_NOT_LAST,
            held - {*bearer_ids(step.pdu, "E-RABReleasedList")},
            "E-RABReleaseIndication takes away all of the UE's bearers",
            "UEContextReleaseRequest",
            step.pdu.name,
            ("E-RABReleasedList",),
        )


@judges("E-RABModificationIndication")
def _all_named(step: Step) -> Iterator[Judgement]:
    named = [bearer for name in _MOVED for bearer in bearer_ids(step.pdu, name)]
    held = _all_held(step)
    if held or len({*named}) < len(named):
        complete = held <= {*named} and len({*named}) == len(named)
        summary = "E-RABModificationIndication does not name each bearer once"
        yield demand(_RAB_MOVE_COMPLETE, complete, summary, held or "each once", named, _MOVED[:1])


@judges("E-RABModificationIndication", "UEContextModificationIndication")
def _membership(step: Step) -> Iterator[Judgement]:
    if step.pdu.get("CSGMembershipInfo"):
        path = "CSGMembershipInfo", "cellAccessMode"
        mode, summary = (
            dig(step.pdu, *path),
            f"{step.pdu.name} asks about a cell that is not hybrid",
        )
        yield demand(
            _CTX_MEMBERSHIP_INDICATION, mode == "hybrid", summary, "hybrid", mode, path, "warn"
        )
