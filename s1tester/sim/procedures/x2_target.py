"""The target of an X2 handover (TS 36.423 8.2.1 to 8.2.4)."""

from functools import partial

from s1tester.sim import admission, target, user_plane, user_plane_faults
from s1tester.sim.config import Cell
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC, WRONG_STATE
from s1tester.sim.procedures import path_switch, x2_context
from s1tester.sim.procedures import x2_switches as switches
from s1tester.sim.procedures.handover_completion import lost_on_arrival
from s1tester.sim.procedures.x2_interface import X2, Neighbour, to_s1, translate_history
from s1tester.sim.registry import Refusal, handles, supports
from s1tester.sim.reporting import indicate_error
from s1tester.sim.source_checks import Request
from s1tester.sim.state import (
    NEW_X2_ID,
    OLD_X2_ID,
    Bearer,
    Context,
    Ies,
    Link,
    Message,
    extension,
    present,
)
from s1tester.sim.target import Expected

supports("conditional-handover", "daps")

_OLD_EXTENSION = f"{OLD_X2_ID}-Extension"
# The causes of `admission`, where X2AP has another name for them.
_X2_CAUSES = {
    admission.INVALID_QOS: "radioNetwork/invalid-QoS-combination",
    admission.NO_RESOURCES: "radioNetwork/no-radio-resources-available-in-target-cell",
}


@handles("HandoverRequest", protocol=X2)
def prepare(enb: Enb, request: Message) -> None:
    ies, neighbour = request.ies, request.link.part(Neighbour)
    old_id, given = ies[OLD_X2_ID], ies["UE-ContextInformation"]
    earlier, conditional = _prepared(enb, request.link, old_id), ies.get("CHOinformation-REQ")
    if earlier and not conditional and not enb.on(switches.REUSE_ACCEPTED):
        indicate_error(enb, request, "radioNetwork/unknown-old-eNB-UE-X2AP-ID")
        enb.release(earlier)
        return
    echoed = {_OLD_EXTENSION: ies.get(_OLD_EXTENSION)}
    marked = conditional and not enb.on(switches.CHO_UNMARKED)
    try:
        if conditional:
            _replace(enb, request.link, old_id, conditional)
        cell = _check(enb, ies, neighbour)
        capabilities = given["uESecurityCapabilities"]
        algorithms = admission.select_algorithms(enb, cell, capabilities, switches.SECURITY)
        items = given["e-RABs-ToBeSetup-List"]
        result = admission.admit(
            enb, items, switches.BEARERS, capabilities, partial(_objection, enb)
        )
        admission.require_default_bearer(enb, result, switches.BEARERS)
    except Refusal as refusal:
        more = echoed | {"RequestedTargetCellID": ies["TargetCell-ID"] if marked else None}
        raise Refusal(_X2_CAUSES.get(refusal.cause, refusal.cause), more) from None
    context = enb.new_context(cell)
    best = cell.ciphering[0], cell.integrity[0]
    if algorithms != best and enb.on(switches.OWN_ALGORITHMS):
        algorithms = best
    context.established, context.algorithms = True, algorithms
    context.bearers = {bearer.id: bearer for bearer in result.admitted}
    target.keep_capabilities(context, given["rRC-Context"])
    context.key = given["aS-SecurityInformation"]["key-eNodeB-star"]
    enb.store(context, x2_context.in_s1_terms(ies), switches.STORED)
    if (visited := ies.get("UE-HistoryInformation")) and not enb.on(switches.FORGETS_HISTORY):
        context.history = translate_history(visited, for_x2=False)
    new_id = neighbour.new_id(enb, context)
    neighbour.incoming[old_id] = new_id, context
    ids = {OLD_X2_ID: old_id, NEW_X2_ID: new_id} | echoed
    context.part(Expected).arrived = partial(_arrived, neighbour, ids, given["mME-UE-S1AP-ID"])
    if not enb.on(switches.NO_ANSWER):
        ncc = given["aS-SecurityInformation"]["nextHopChainingCount"]
        answer = ids | _answer(enb, context, result, ncc)
        if marked:
            answer["CHOinformation-ACK"] = {"requestedTargetCellID": ies["TargetCell-ID"]}
        enb.reply(request, "HandoverRequestAcknowledge", answer)


def _replace(enb: Enb, link: Link, old_id: int, conditional: Ies) -> None:
    """The eNB is a candidate with one cell at a time, so a new request ends the earlier one."""
    replaced = _prepared(enb, link, old_id, conditional.get("new-eNB-UE-X2AP-ID"))
    if (
        conditional["cho-trigger"] == "cho-replace"
        and not replaced
        and not enb.on(switches.CHO_UNKNOWN)
    ):
        raise Refusal("radioNetwork/unknown-new-eNB-UE-X2AP-ID")
    if conditional["cho-trigger"] == "cho-replace" and enb.on(switches.CHO_IRREPLACEABLE):
        raise Refusal("radioNetwork/unspecified")
    enb.release(replaced)


def _objection(enb: Enb, bearer: Bearer) -> str | None:
    overlooked = "gbrQosInformation" in bearer.qos and enb.on(switches.GBR_REFUSED)
    return admission.INVALID_QOS if overlooked else None


def _prepared(enb: Enb, link: Link, old_id: int, new_id: int | None = None) -> Context | None:
    ours, context = link.part(Neighbour).incoming.get(old_id, (None, None))
    return context if context and enb.holds(context) and new_id in (None, ours) else None


def _check(enb: Enb, ies: Ies, neighbour: Neighbour) -> Cell:
    given = ies["UE-ContextInformation"]
    cell = target.find_cell(enb, to_s1(ies["TargetCell-ID"]), switches.TARGET)
    request = Request(ies, given["e-RABs-ToBeSetup-List"], given["uESecurityCapabilities"])
    target.check_rrc(enb, given["rRC-Context"], request, switches.TARGET, within_lte=True)
    target.check_serving_plmn(enb, given.get("handoverRestrictionList"), switches.TARGET)
    _check_access(enb, ies, cell, neighbour)
    if (
        any(
            (name in ies or name in given) and enb.on(bug)
            for name, bug in switches.REFUSED_FOR.items()
        )
        or (len(ies.get("ExtendedTraceActivations", [])) > 14 and enb.on(switches.FEW_TRACES))
        or (len(ies.get("UE-HistoryInformation", [])) > 15 and enb.on(switches.SHORT_HISTORY))
    ):
        raise Refusal("misc/unspecified")
    return cell


def _check_access(enb: Enb, ies: Ies, cell: Cell, neighbour: Neighbour) -> None:
    if cell.access == "hybrid":
        membership = ies.get("CSGMembershipStatus")
        if membership is None and not enb.on(switches.HYBRID_UNCHECKED):
            raise Refusal(SEMANTIC)
        if membership == "not-member" and enb.on(switches.HYBRID_CLOSED):
            raise Refusal(target.NOT_ALLOWED)
    elif cell.access == "closed":
        last = ies.get("UE-HistoryInformation", [{}])[0].get("e-UTRAN-Cell")
        source = last and neighbour.csg_ids.get(last["global-Cell-ID"]["eUTRANcellIdentifier"])
        if (
            enb.on(switches.CSG_REFUSED)
            if source == cell.csg_id
            else not enb.on(switches.CSG_UNCHECKED)
        ):
            raise Refusal(target.NOT_ALLOWED)


def _answer(enb: Enb, context: Context, result: admission.Admission, ncc: int) -> Ies:
    items = [_admitted(enb, bearer) for bearer in result.admitted]
    refused = [
        item | {"cause": _X2_CAUSES.get(item["cause"], item["cause"])} for item in result.failed
    ]
    admitted, failed = admission.report(enb, items, refused, switches.BEARERS)
    command = target.rrc_command(enb, context, ncc, switches.TARGET)
    null = context.algorithms == ("EEA0", "EIA0")  # the UE has no others, so the source uses them
    if null and isinstance(command, dict) and enb.on(switches.SAME_ALGORITHMS):
        del command["securityConfigHO"]["handoverType"]["intraLTE"]["securityAlgorithmConfig"]
    return {
        "E-RABs-Admitted-List": admitted,
        "E-RABs-NotAdmitted-List": failed,
        "TargeteNBtoSource-eNBTransparentContainer": command,
    }


def _admitted(enb: Enb, bearer: Bearer) -> Ies:
    def tunnel(wanted: bool) -> Ies | None:
        end = {"transportLayerAddress": bearer.address, "gTP-TEID": enb.new_teid()}
        return end if wanted else None

    proposed = "dL-Forwarding" in bearer.item
    daps = extension(bearer.item, "DAPSRequestInfo") and not enb.on(switches.DAPS_UNANSWERED)
    response = {"DAPSResponseInfo": {"dAPSResponseIndicator": "daps-HO-not-accepted"}}
    downlink = tunnel(
        not enb.on(switches.NO_FORWARDING) if proposed else enb.on(switches.UNASKED_TUNNEL)
    )
    bearer.forwarding_teid = downlink["gTP-TEID"] if downlink else ""
    return present(
        {
            "e-RAB-ID": bearer.id,
            "uL-GTP-TunnelEndpoint": tunnel(proposed and enb.on(switches.UPLINK_FORWARDING)),
            "dL-GTP-TunnelEndpoint": downlink,
            "iE-Extensions": response if daps else None,
        }
    )


def _arrived(neighbour: Neighbour, ids: Ies, mme_id: int, enb: Enb, context: Context) -> None:
    def release_source() -> None:
        if neighbour.incoming.pop(ids[OLD_X2_ID], None) and not enb.on(switches.NO_RELEASE):
            enb.send("UEContextRelease", ids, X2)

    if lost_on_arrival(enb, context):
        return
    if enb.on(switches.EARLY_RELEASE):
        release_source()
    if not enb.on(switches.NO_PATH_SWITCH):
        path_switch.request(enb, context, mme_id, release_source)


@handles("SNStatusTransfer", protocol=X2)
def take_status(enb: Enb, transfer: Message) -> None:
    known = _prepared(enb, transfer.link, transfer.ies[OLD_X2_ID], transfer.ies[NEW_X2_ID])
    if not known and enb.on(switches.STATUS_REPORTED):
        raise Refusal(WRONG_STATE)
    items = transfer.ies["E-RABs-SubjectToStatusTransfer-List"] if known else []
    if any(item["uL-COUNTvalue"]["hFN"] for item in items) and enb.on(switches.STATUS_REFUSED):
        raise Refusal(SEMANTIC)
    for item in items:
        bearer = known.bearers.get(item["e-RAB-ID"]) if known else None
        if bearer and not enb.on(user_plane_faults.STATUS_UNUSED):
            user_plane.take_status(bearer, item)


@handles("HandoverSuccess", "ConditionalHandoverCancel", "EarlyStatusTransfer", protocol=X2)
def take_note(enb: Enb, message: Message) -> None:
    """The eNB begins no conditional or DAPS handover, and has no use for early counts."""
    if enb.on(switches.STRAY_REPORTED):
        raise Refusal(WRONG_STATE)


@handles("HandoverCancel", protocol=X2)
def cancelled(enb: Enb, cancel: Message) -> None:
    old_id = cancel.ies[OLD_X2_ID]
    if not cancel.ies.get("Cause", "").endswith("-expiry") and enb.on(switches.CANCEL_NEEDS_TIMER):
        return
    context = _prepared(enb, cancel.link, old_id, cancel.ies.get(NEW_X2_ID))
    if context is None:
        if enb.on(switches.CANCEL_REPORTED):
            raise Refusal("radioNetwork/unknown-old-eNB-UE-X2AP-ID")
    elif "CandidateCellsToBeCancelledList" in cancel.ies and enb.on(switches.CANCEL_LIMITED):
        return
    elif not enb.on(
        switches.CANCEL_IGNORED if NEW_X2_ID in cancel.ies else switches.CANCEL_NEEDS_PAIR
    ):
        del cancel.link.part(Neighbour).incoming[old_id]
        enb.release(context)
