"""Faults that show only when two or three conditions meet. No shipped case catches them.

They measure `explore`, so they were written without sight of its generator, which must not be tuned
to them. Each function is a hook that a procedure calls in one line.
"""

from dataclasses import dataclass, field

from s1tester.sim import config
from s1tester.sim.admission import INVALID_QOS, REPEATED_ID, Admission, Objection
from s1tester.sim.enb import Enb
from s1tester.sim.registry import outgoing
from s1tester.sim.state import MME_ID, Bearer, Context, Ies, Outgoing
from s1tester.sim.switches import Switch, fault


def _rare(name: str, clause: str, breach: str) -> Switch:
    return fault(f"rare-{name}", clause, breach, for_exploring=True)


# A name tells the breach and not its conditions, so that a list of names gives nothing away.
PREEMPTOR_UNCHECKED = _rare(
    "hra-gbr-a", "8.4.2.4", "Admits a GBR QCI without GBR QoS Information if it may pre-empt"
)
NEXT_UNCHECKED = _rare(
    "hra-gbr-b", "8.4.2.4", "Admits a GBR QCI without GBR QoS Information after another such item"
)
TWO_TABLES = _rare(
    "hra-repeated-id", "8.4.2.4", "E-RABs that share a repeated id are admitted if just one is GBR"
)
REPEATS_COUNTED = _rare(
    "hra-default-bearer", "8.4.2.3", "Acknowledges with no non-GBR bearer if those shared an id"
)
NR_SUFFICES = _rare(
    "hra-integrity", "8.4.2.4", "Wants no allowed integrity algorithm of a UE with NR algorithms"
)
PLMN_UNCHECKED = _rare(
    "hra-serving-plmn", "8.4.2.4", "Admits any serving PLMN if the list also forbids a RAT"
)
SHORT_FAILED_LIST = _rare(
    "hra-failed-list-a", "8.4.2.2", "The failed list ends after two bearers that were not admitted"
)
STALE_FAILED_LIST = _rare(
    "hra-failed-list-b", "8.4.2.2", "The failed list also has bearers of the UE admitted before"
)
CSG_ID_LOST = _rare(
    "hra-csg-id",
    "8.4.2.2",
    "Beside a failed bearer, a hybrid target cell puts no CSG Id into its Acknowledge",
)
COUNT_CUT = _rare(
    "hra-ncc", "8.4.2.2", "Cuts the Next Hop Chaining Count to two bits unless the cipher is EEA2"
)
SIGNED_ID = _rare(
    "hra-ue-id",
    "10.6",
    "The failure message carries the ids of the UE that it is about in 31 bits",
)
THIRD_UNSEEN = _rare(
    "hra-active-id",
    "8.2.1.4",
    "Sets up the id of an active bearer that came third or later by handover",
)
SHORT_SEARCH = _rare(
    "ics-repeated-id", "8.3.1.4", "Sees no repeated id in items that are three or more apart"
)
UNKNOWN_MODIFIED = _rare(
    "erab-modify", "8.2.2.4", "Modifies an unknown id beside a known one and a new UE-AMBR"
)
RELEASE_ENDS = _rare("erab-release", "8.2.3.3", "Reads a release list only up to a repeated id")
FIRST_PLMN_ONLY = _rare(
    "hp-forbidden-ta",
    "8.3.1.2",
    "Chooses a target in a forbidden tracking area whose PLMN is not first in the list",
)
FORM_CARRIED_OVER = _rare(
    "reset-acknowledge", "8.7.1.2.1", "Echoes no eNB id in the item after one that had none"
)
NOT_REPLACED = _rare(
    "overload-action",
    "8.7.6.2",
    "No further Start replaces a running action that rejects by one for high priority",
)

_FAILED_LIST_SIZE = 2
_LARGEST_SIGNED = 2**31 - 1


@dataclass
class HandedOver:
    """What became of the bearers in a UE's Handover Request."""

    admitted: list[Bearer] = field(default_factory=list)
    failed: list[Ies] = field(default_factory=list)


def overlooked_in_handover(enb: Enb, objection: Objection) -> bool:
    bearer, before = objection.bearer, objection.before[-1:]
    if objection.cause == REPEATED_ID:
        kinds = [each.gbr for each in objection.requested if each.id == bearer.id]
        return sorted(kinds) == [False, True] and enb.on(TWO_TABLES)
    if objection.cause != INVALID_QOS:
        return False
    preempts = bearer.arp["pre-emptionCapability"] == "may-trigger-pre-emption"
    follows_another = any(each.gbr and "gbrQosInformation" not in each.qos for each in before)
    return (preempts and enb.on(PREEMPTOR_UNCHECKED)) or (
        follows_another and enb.on(NEXT_UNCHECKED)
    )


def overlooked_in_context_setup(enb: Enb, objection: Objection) -> bool:
    near = objection.requested[max(0, objection.position - 2) : objection.position + 3]
    alone = [each.id for each in near].count(objection.bearer.id) == 1
    return objection.cause == REPEATED_ID and alone and enb.on(SHORT_SEARCH)


def needs_no_default_bearer(enb: Enb, items: list[Ies], result: Admission) -> bool:
    if not result.admitted or not all(bearer.gbr for bearer in result.admitted):
        return False
    repeated = {item["e-RAB-ID"] for item in result.failed if item["cause"] == REPEATED_ID}
    requested = (Bearer(item["e-RAB-ID"], item["e-RABlevelQosParameters"], item) for item in items)
    return any(each.id in repeated and not each.gbr for each in requested) and enb.on(
        REPEATS_COUNTED
    )


def offered_algorithms(enb: Enb, ies: Ies, cell: config.Cell) -> Ies:
    offered: Ies = ies["UESecurityCapabilities"]
    shared = {*offered["integrityProtectionAlgorithms"], "EIA0"} & {*cell.integrity}
    if not shared and "NRUESecurityCapabilities" in ies and enb.on(NR_SUFFICES):
        return offered | {"integrityProtectionAlgorithms": list(cell.integrity)}
    return offered


def checked_restrictions(enb: Enb, restrictions: Ies) -> Ies:
    foreign = "forbiddenInterRATs" in restrictions and restrictions["servingPLMN"] != config.PLMN
    return {} if foreign and enb.on(PLMN_UNCHECKED) else restrictions


def spoil_acknowledge(
    enb: Enb, context: Context, earlier: Context | None, result: Admission, answer: Ies
) -> None:
    """`earlier` is the latest other UE that is still awaited."""
    own, name = context.part(HandedOver), "E-RABFailedToSetupListHOReqAck"
    own.admitted, own.failed = result.admitted, result.failed
    if not (failed := answer[name]):
        return
    if len(failed) > _FAILED_LIST_SIZE and enb.on(SHORT_FAILED_LIST):
        answer[name] = failed[:_FAILED_LIST_SIZE]
    listed = {item["e-RAB-ID"] for item in failed}
    left_over = earlier.part(HandedOver).failed if earlier else []
    stale = [item for item in left_over if item["e-RAB-ID"] not in listed]
    if stale and enb.on(STALE_FAILED_LIST):
        answer[name] = stale + failed
    if context.cell.access == "hybrid" and enb.on(CSG_ID_LOST):
        answer["CSG-Id"] = None


def chaining_count(enb: Enb, context: Context, count: int) -> int:
    cut = count > 3 and context.algorithms[0] != "EEA2" and enb.on(COUNT_CUT)
    return count % 4 if cut else count


def _drop_top_bit(enb: Enb, out: Outgoing) -> None:
    for item in out.pdu.fields:
        if item.name == MME_ID and item.value > _LARGEST_SIGNED and enb.on(SIGNED_ID):
            item.value &= _LARGEST_SIGNED


outgoing(_drop_top_bit, "HandoverFailure")


def misses_active(enb: Enb, context: Context, active: Bearer) -> bool:
    unseen = any(each is active for each in context.part(HandedOver).admitted[2:])
    return unseen and enb.on(THIRD_UNSEEN)


def modifies_unknown(enb: Enb, context: Context, ies: Ies) -> bool:
    items = ies["E-RABToBeModifiedListBearerModReq"]
    known = any(item["e-RAB-ID"] in context.bearers for item in items)
    return known and "uEaggregateMaximumBitrate" in ies and enb.on(UNKNOWN_MODIFIED)


def ids_to_release(enb: Enb, wanted: list[int]) -> list[int]:
    for position, bearer_id in enumerate(wanted):
        read = wanted[:position]
        if bearer_id in read and {*wanted} - {*read} and enb.on(RELEASE_ENDS):
            return read
    return wanted


def heeded_areas(enb: Enb, areas: list[Ies]) -> list[Ies]:
    own_is_later = any(area["pLMN-Identity"] == config.PLMN for area in areas[1:])
    return areas[:1] if own_is_later and enb.on(FIRST_PLMN_ONLY) else areas


def echoed_ids(enb: Enb, ids: Ies, echoed: list[Ies]) -> Ies:
    follows_short_item = bool(echoed) and echoed[-1].keys() == {"mME-UE-S1AP-ID"}
    if len(ids) == 2 and follows_short_item and enb.on(FORM_CARRIED_OVER):
        return {"mME-UE-S1AP-ID": ids["mME-UE-S1AP-ID"]}
    return ids


def keeps_action(enb: Enb, ongoing: str, start: Ies) -> bool:
    requested = start["OverloadResponse"]["overloadAction"]
    unlike = ongoing.startswith("reject") and requested.startswith("permit-high-priority")
    return unlike and enb.on(NOT_REPLACED)
