"""The bearers that a UE has."""

from typing import NamedTuple

from s1tester.checks.bearers import (
    BEARER_LISTS,
    BearerLists,
    bearer_ids,
    bearer_items,
    check_results,
)
from s1tester.checks.breach import Breach
from s1tester.checks.lookup import dig
from s1tester.checks.requests import Item, only_moves_tunnel, priority, qos
from s1tester.codec import Pdu
from s1tester.monitor.state import Bearer, Ue
from s1tester.monitor.step import Step, follows

# By request: a short name of its procedure.
PROCEDURES = {
    ("s1ap", "InitialContextSetupRequest"): "ICS",
    ("s1ap", "HandoverRequest"): "HRA",
    ("s1ap", "E-RABSetupRequest"): "ERAB-SETUP",
    ("s1ap", "E-RABModifyRequest"): "ERAB-MODIFY",
    ("s1ap", "E-RABReleaseCommand"): "ERAB-RELEASE",
    ("x2ap", "HandoverRequest"): "X2-HO",
}
E_RAB_RESPONSES = "E-RABSetupResponse", "E-RABModifyResponse", "E-RABReleaseResponse"
ACKNOWLEDGEMENTS = "HandoverRequestAcknowledge", "X2 HandoverRequestAcknowledge"
SUCCESSES = "InitialContextSetupResponse", *ACKNOWLEDGEMENTS, *E_RAB_RESPONSES
FAILURES = "InitialContextSetupFailure", "HandoverFailure", "X2 HandoverPreparationFailure"

FORWARDING = (
    ("dL-transportLayerAddress", "dL-gTP-TEID"),
    ("uL-TransportLayerAddress", "uL-GTP-TEID"),
)

# The lists of the E-RABs that are gone after each message.
TAKEN_AWAY = {
    "E-RABReleaseIndication": "E-RABReleasedList",
    "E-RABModificationConfirm": "E-RABToBeReleasedListBearerModConf",
    "PathSwitchRequestAcknowledge": "E-RABToBeReleasedList",
    "UEContextResumeRequest": "E-RABFailedToResumeListResumeReq",
    "UEContextResumeResponse": "E-RABFailedToResumeListResumeRes",
}


class Exchange(NamedTuple):
    """A sound request about E-RABs, and its outcome."""

    procedure: str
    lists: BearerLists
    requested: list[Item]
    succeeded: list[int]
    causes: dict[int, str]  # of those that failed
    once: list[Item]  # the requested ones whose id is not repeated
    breaches: list[Breach]  # where a requested E-RAB has not just one result


def exchange_of(step: Step) -> Exchange | None:
    if step.exchange is None and step.asked:
        step.exchange = _exchange(step, step.asked)
    exchange: Exchange | None = step.exchange
    return exchange


def _exchange(step: Step, asked: Pdu) -> Exchange:
    answer, success = step.pdu, step.context.protocol.procedures[asked.code].successful
    lists = BEARER_LISTS[asked.protocol, success or ""]
    requested, failed = bearer_items(asked, lists.requested), bearer_items(answer, lists.failed)
    ids, succeeded = [item["e-RAB-ID"] for item in requested], bearer_ids(answer, lists.succeeded)
    once, causes, failed_ids = requested, {}, []
    if len({*ids}) < len(ids):
        once = [item for item in requested if ids.count(item["e-RAB-ID"]) == 1]
    for item in failed:
        failed_ids.append(item["e-RAB-ID"])
        causes[item["e-RAB-ID"]] = str(item.get("cause"))
    breaches = (
        check_results(answer, lists, ids, succeeded, failed_ids) if answer.name == success else []
    )
    procedure = PROCEDURES[asked.protocol, asked.name]
    return Exchange(procedure, lists, requested, succeeded, causes, once, breaches)


def integrity_policy(item: Item) -> str | None:
    policy: str | None = dig(
        item, "iE-Extensions", "SecurityIndication", "integrityProtectionIndication"
    )
    return policy


def steady_ue(step: Step) -> Ue | None:
    """The UE, if its bearers are known to be as recorded."""
    return step.ue if step.certain and not (step.ue.requests or step.ue.ending) else None


def tunnel_of(item: Item) -> tuple[str, str] | None:
    end = item.get("uL-GTPtunnelEndpoint") or item
    address, teid = end.get("transportLayerAddress"), end.get("gTP-TEID")
    return (address, teid) if address and teid else None


@follows(*SUCCESSES)
def _follow_results(step: Step) -> None:
    ue, exchange = step.ue, exchange_of(step)
    if not exchange or any(each.severity == "fail" for each in exchange.breaches):
        _lose_track(ue)
        return
    given = {e["e-RAB-ID"]: e for e in bearer_items(step.pdu, exchange.lists.succeeded)}
    for item in exchange.requested:
        bearer = item["e-RAB-ID"]
        if exchange.procedure == "ERAB-RELEASE":
            was_held = ue.bearers.pop(bearer, None) is not None
            ue.all_bearers_known &= not was_held or bearer in given
        elif bearer in given and not only_moves_tunnel(item):
            before = ue.bearers.get(bearer) if exchange.procedure == "ERAB-MODIFY" else None
            tunnel = before.tunnel if before else tunnel_of(given[bearer])
            non_ip = before.is_non_ip if before else "BearerType" in item.get("iE-Extensions", ())
            ue.bearers[bearer] = Bearer(
                qos(item).get("qCI"), priority(item), tunnel, qos(item), non_ip
            )
            if tunnel and exchange.procedure == "HRA":  # only an awaited UE is surely still there
                step.context.recent.put((step.context, tunnel), ue)


def _lose_track(ue: Ue) -> None:
    ue.bearers.clear()
    ue.all_bearers_known = False


@follows(*TAKEN_AWAY)
def _follow_removal(step: Step) -> None:
    ue, gone = step.ue, bearer_ids(step.pdu, TAKEN_AWAY[step.pdu.name])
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
