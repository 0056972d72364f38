"""The bearers that a UE has, and what the eNB says of them on its own."""

from collections.abc import Iterator

from s1tester.audit.state import Bearer, Judgement, Ue
from s1tester.audit.step import Step, demand, follows, judges
from s1tester.audit.topics.bearers import SUCCESSES, exchange_of, steady_ue
from s1tester.checks.bearers import BEARER_LISTS, bearer_ids, bearer_items, check_bearers
from s1tester.checks.lookup import dig
from s1tester.checks.requests import Item, only_moves_tunnel, priority, qos

_NEW_TUNNELS = "InitialContextSetupResponse", "E-RABSetupResponse", "HandoverRequestAcknowledge"
_MOVED = "E-RABToBeModifiedListBearerModInd", "E-RABNotToBeModifiedListBearerModInd"
# The lists of the E-RABs that are gone after each message.
_TAKEN_AWAY = {
    "E-RABReleaseIndication": "E-RABReleasedList",
    "E-RABModificationConfirm": "E-RABToBeReleasedListBearerModConf",
    "PathSwitchRequestAcknowledge": "E-RABToBeReleasedList",
    "UEContextResumeRequest": "E-RABFailedToResumeListResumeReq",
    "UEContextResumeResponse": "E-RABFailedToResumeListResumeRes",
}


def tunnel_of(item: Item) -> tuple[str, str] | None:
    end = item.get("uL-GTPtunnelEndpoint") or item
    address, teid = end.get("transportLayerAddress"), end.get("gTP-TEID")
    return (address, teid) if address and teid else None


@judges(*_NEW_TUNNELS)
def _tunnels(step: Step) -> Iterator[Judgement]:
    context, listed = step.context, BEARER_LISTS["s1ap", step.pdu.name].succeeded
    ue = steady_ue(step)
    taken = {held.tunnel: number for number, held in ue.bearers.items()} if ue else {}
    for item in bearer_items(step.pdu, listed):
        if (tunnel := tunnel_of(item)) is None:
            continue
        bearer, other = item["e-RAB-ID"], context.recent.get((context, tunnel))
        elsewhere = other and other is not step.ue and context.surely_holds(other, step.seen)
        yield demand(
            "TUNNELS",
            taken.setdefault(tunnel, bearer) == bearer and not elsewhere,
            f"{step.pdu.name} gives one tunnel to two E-RABs",
            "an address and TEID for each",
            " with TEID ".join(tunnel),
            (listed,),
        ).citing(*(other.history[-1:] if other and elsewhere else ()))


@follows(*SUCCESSES)
def _follow_results(step: Step) -> None:
    ue, exchange = step.ue, exchange_of(step)
    if not (exchange and step.asked) or any(check_bearers(step.asked, step.pdu)):
        _lose_track(ue)
        return
    given = {e["e-RAB-ID"]: e for e in bearer_items(step.pdu, exchange.lists.succeeded)}
    for item in exchange.requested:
        bearer = item["e-RAB-ID"]
        if exchange.prefix == "ERAB-RELEASE":
            was_held = ue.bearers.pop(bearer, None) is not None
            ue.all_bearers_known &= not was_held or bearer in given
        elif bearer in given and not only_moves_tunnel(item):
            tunnel = tunnel_of(given[bearer]) or _held_tunnel(ue, bearer)
            ue.bearers[bearer] = Bearer(qos(item).get("qCI"), priority(item), tunnel)
            if tunnel and exchange.prefix == "HRA":  # only an awaited UE is surely still there
                step.context.recent.put((step.context, tunnel), ue)


def _held_tunnel(ue: Ue, bearer: int) -> tuple[str, str] | None:
    return ue.bearers[bearer].tunnel if bearer in ue.bearers else None


def _lose_track(ue: Ue) -> None:
    ue.bearers.clear()
    ue.all_bearers_known = False


@follows(*_TAKEN_AWAY)
def _follow_removal(step: Step) -> None:
    ue, gone = step.ue, bearer_ids(step.pdu, _TAKEN_AWAY[step.pdu.name])
    crossing = any(
        each.seen.name.startswith("E-RAB") and each.seen is not step.seen for each in ue.requests
    )
    # One that could not be moved the eNB may keep or release.
    if step.faults or crossing or "E-RABFailedToModifyListBearerModConf" in step.pdu.ies:
        _lose_track(ue)
    for bearer in gone:
        ue.bearers.pop(bearer, None)
    if gone:
        step.remember("given-up", {*gone, *(step.known("given-up") or ())})


@follows("E-RABModificationIndication")
def _follow_move(step: Step) -> None:
    ue = step.ue
    ue.bearers = {number: held._replace(tunnel=None) for number, held in ue.bearers.items()}


def _all_held(step: Step) -> set[int]:
    """Empty unless they are known for sure."""
    ue = step.ue
    quiet = all(each.seen is step.seen for each in ue.requests)
    removal = ue.facts.get("given-up")
    if removal and not removal.source.sender.audited:
        quiet &= step.has_reached(removal.source)
    return {*ue.bearers} if step.certain and ue.all_bearers_known and quiet else set()


@judges("E-RABReleaseIndication")
def _not_the_last(step: Step) -> Iterator[Judgement]:
    if held := _all_held(step):
        yield demand(
            "ERAB-LAST",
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
        yield demand("ERAB-MOVE", complete, summary, held or "each once", named, _MOVED[:1])


@judges("E-RABModificationIndication", "UEContextModificationIndication")
def _membership(step: Step) -> Iterator[Judgement]:
    if step.pdu.get("CSGMembershipInfo"):
        path = "CSGMembershipInfo", "cellAccessMode"
        mode, summary = (
            dig(step.pdu, *path),
            f"{step.pdu.name} asks about a cell that is not hybrid",
        )
        yield demand("MEMBERSHIP-MODE", mode == "hybrid", summary, "hybrid", mode, path, "warn")
