"""The target of an X2 handover (TS 36.423 8.2.1 to 8.2.4)."""

from functools import partial

from s1tester.sim import admission, target
from s1tester.sim.admission import BearerFaults, SecurityFaults
from s1tester.sim.config import Cell
from s1tester.sim.damage import alters, on_stream, rewrite
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC, WRONG_STATE
from s1tester.sim.procedures import location, path_switch
from s1tester.sim.procedures.x2_interface import X2, Neighbour, to_s1, translate_history
from s1tester.sim.registry import Refusal, handles
from s1tester.sim.reporting import indicate_error
from s1tester.sim.state import NEW_X2_ID, OLD_X2_ID, Bearer, Context, Ies, Link, Message
from s1tester.sim.switches import fault, variant
from s1tester.sim.target import Expected, TargetFaults

_SUCCESS, _FAILURE, _ABNORMAL = (f"TS 36.423 8.2.1.{number}" for number in (2, 3, 4))
_OLD_EXTENSION = f"{OLD_X2_ID}-Extension"
# The causes of `admission`, where X2AP has another name for them.
_X2_CAUSES = {admission.INVALID_QOS: "radioNetwork/invalid-QoS-combination"}

BEARERS = BearerFaults(
    repeats_admitted=fault("x2-repeated-id-admitted", _ABNORMAL, "Admits bearers sharing an id"),
    gbr_unchecked=fault("x2-gbr-unchecked", _ABNORMAL, "Admits a GBR bearer without GBR data"),
    qci_unchecked=fault("x2-any-qci", _SUCCESS, "Admits a bearer whose QCI it does not have"),
    gbr_alone_admitted=fault("x2-gbr-alone", _FAILURE, "Acknowledges without any non-GBR bearer"),
    all_or_nothing=fault("x2-all-or-nothing", _SUCCESS, "Fails altogether when one bearer fails"),
    failed_unreported=fault("x2-failed-unreported", _SUCCESS, "Does not list refused bearers"),
    last_unreported=fault("x2-last-unreported", _SUCCESS, "Leaves out the last admitted bearer"),
)
SECURITY = SecurityFaults(
    cipher_unchecked=fault("x2-cipher-unchecked", _ABNORMAL, "Admits with no cipher in common"),
    integrity_unchecked=fault(
        "x2-integrity-unchecked", _ABNORMAL, "Admits with no integrity algorithm in common"
    ),
    null_integrity_refused=fault("x2-eia0-refused", _SUCCESS, "Refuses EIA0 where it is allowed"),
)
TARGET = TargetFaults(
    unknown_cell_admitted=fault("x2-unknown-cell", _FAILURE, "Admits to a cell that it lacks"),
    serving_plmn_unchecked=fault("x2-foreign-serving-plmn", _ABNORMAL, "Admits any serving PLMN"),
    rrc_unread=fault("x2-rrc-unread", _FAILURE, "Admits with an undecodable RRC context"),
    rrc_content_optional=fault("x2-rrc-content-unchecked", _FAILURE, "Admits without AS-Config"),
    command_undecodable=fault("x2-command-undecodable", _SUCCESS, "Returns a bad RRC container"),
)
STORED = {
    "HandoverRestrictionList": fault("x2-forgets-restrictions", _SUCCESS, "Forgets restrictions"),
    "SubscriberProfileIDforRFP": fault("x2-forgets-profile-id", _SUCCESS, "Forgets the profile id"),
    "SRVCCOperationPossible": fault("x2-forgets-srvcc", _SUCCESS, "Forgets that SRVCC is possible"),
    "RequestType": fault("x2-no-location-reporting", _SUCCESS, "Starts no location reporting"),
    "GUMMEI-ID": None,
    "uEaggregateMaximumBitrate": None,
    "UESecurityCapabilities": None,
    "CSGMembershipStatus": None,
}
NO_ANSWER = fault("x2-no-answer", _SUCCESS, "Never sends the acknowledgement")
FORGETS_HISTORY = fault("x2-forgets-history", _SUCCESS, "Does not store the UE's history")
HYBRID_UNCHECKED = fault("x2-hybrid-without-membership", _ABNORMAL, "Needs no membership status")
CSG_UNCHECKED = fault("x2-foreign-csg-admitted", _ABNORMAL, "Admits to a closed cell from any cell")
TRACE_REFUSED = fault("x2-trace-refused", _SUCCESS, "Fails when Trace Activation is present")
FEW_TRACES = fault("x2-extended-trace-limit", _SUCCESS, "Takes 14 extended traces at most")
NO_PATH_SWITCH = fault("x2-no-path-switch", "8.4.4.2", "Does not tell the MME that the UE came")
NO_RELEASE = fault("x2-no-context-release", "TS 36.423 8.2.3.2", "Never releases the source")
EARLY_RELEASE = fault(
    "x2-early-context-release", "TS 36.423 8.2.3.2", "Releases the source too soon"
)
CANCEL_IGNORED = fault("x2-cancel-ignored", "TS 36.423 8.2.4.2", "Keeps a cancelled handover")
CANCEL_REPORTED = fault("x2-stray-cancel-indicated", "TS 36.423 8.2.4.4", "Reports a stray cancel")
STATUS_REPORTED = fault("x2-stray-status-indicated", "TS 36.423 8.2.2.3", "Reports a stray status")
NO_FORWARDING = variant("x2-no-forwarding", _SUCCESS, "Declines all data forwarding")
alters(
    fault("x2-wrong-old-id", _SUCCESS, "Acknowledges under another Old eNB UE X2AP ID"),
    rewrite(OLD_X2_ID, lambda number: number ^ 1),
    "HandoverRequestAcknowledge",
    protocol=X2,
)
alters(
    fault("x2-ue-on-stream-0", "TS 36.422 7", "Acknowledges on the non-UE stream"),
    on_stream(0),
    "HandoverRequestAcknowledge",
    protocol=X2,
)


@handles("HandoverRequest", protocol=X2)
def prepare(enb: Enb, request: Message) -> None:
    ies, neighbour = request.ies, request.link.part(Neighbour)
    old_id, given = ies[OLD_X2_ID], ies["UE-ContextInformation"]
    if earlier := _prepared(enb, request.link, old_id):
        indicate_error(enb, request, "radioNetwork/unknown-old-eNB-UE-X2AP-ID")
        enb.release(earlier)
        return
    echoed = {_OLD_EXTENSION: ies.get(_OLD_EXTENSION)}
    try:
        cell = _check(enb, ies, neighbour)
        capabilities = given["uESecurityCapabilities"]
        algorithms = admission.select_algorithms(enb, cell, capabilities, SECURITY)
        result = admission.admit(enb, given["e-RABs-ToBeSetup-List"], BEARERS, capabilities)
        admission.require_default_bearer(enb, result, BEARERS)
    except Refusal as refusal:
        raise Refusal(_X2_CAUSES.get(refusal.cause, refusal.cause), echoed) from None
    context = enb.new_context(cell)
    context.established, context.algorithms = True, algorithms
    context.bearers = {bearer.id: bearer for bearer in result.admitted}
    enb.store(context, _in_s1_terms(ies), STORED)
    if (visited := ies.get("UE-HistoryInformation")) and not enb.on(FORGETS_HISTORY):
        context.history = translate_history(visited, for_x2=False)
    new_id = neighbour.new_id()
    neighbour.incoming[old_id] = new_id, context
    ids = {OLD_X2_ID: old_id, NEW_X2_ID: new_id} | echoed
    context.part(Expected).arrived = partial(_arrived, neighbour, ids, given["mME-UE-S1AP-ID"])
    if not enb.on(NO_ANSWER):
        ncc = given["aS-SecurityInformation"]["nextHopChainingCount"]
        enb.reply(request, "HandoverRequestAcknowledge", ids | _answer(enb, context, result, ncc))


def _prepared(enb: Enb, link: Link, old_id: int, new_id: int | None = None) -> Context | None:
    ours, context = link.part(Neighbour).incoming.get(old_id, (None, None))
    return context if context and enb.holds(context) and new_id in (None, ours) else None


def _check(enb: Enb, ies: Ies, neighbour: Neighbour) -> Cell:
    given = ies["UE-ContextInformation"]
    cell = target.find_cell(enb, to_s1(ies["TargetCell-ID"]), TARGET)
    target.check_rrc(enb, given["rRC-Context"], TARGET, within_lte=True)
    target.check_serving_plmn(enb, given.get("handoverRestrictionList"), TARGET)
    if (
        cell.access == "hybrid"
        and "CSGMembershipStatus" not in ies
        and not enb.on(HYBRID_UNCHECKED)
    ):
        raise Refusal(SEMANTIC)
    last = ies.get("UE-HistoryInformation", [{}])[0].get("e-UTRAN-Cell")
    source_csg = last and neighbour.csg_ids.get(last["global-Cell-ID"]["eUTRANcellIdentifier"])
    if cell.access == "closed" and source_csg != cell.csg_id and not enb.on(CSG_UNCHECKED):
        raise Refusal(target.NOT_ALLOWED)
    many_traces = len(ies.get("ExtendedTraceActivations", [])) > 14
    if ("TraceActivation" in ies and enb.on(TRACE_REFUSED)) or (many_traces and enb.on(FEW_TRACES)):
        raise Refusal("misc/unspecified")
    return cell


def _in_s1_terms(ies: Ies) -> Ies:
    given, gummei = ies["UE-ContextInformation"], ies["GUMMEI-ID"]
    rates = given["uEaggregateMaximumBitRate"]
    reporting = {"eventType": location.ON_CHANGE, "reportArea": "ecgi"}
    return {
        "HandoverRestrictionList": given.get("handoverRestrictionList"),
        "SubscriberProfileIDforRFP": given.get("subscriberProfileIDforRFP"),
        "SRVCCOperationPossible": ies.get("SRVCCOperationPossible"),
        "RequestType": reporting if "locationReportingInformation" in given else None,
        "GUMMEI-ID": gummei["gU-Group-ID"] | {"mME-Code": gummei["mME-Code"]},
        "uEaggregateMaximumBitrate": {
            "uEaggregateMaximumBitRateDL": rates["uEaggregateMaximumBitRateDownlink"],
            "uEaggregateMaximumBitRateUL": rates["uEaggregateMaximumBitRateUplink"],
        },
        "UESecurityCapabilities": given["uESecurityCapabilities"],
        "CSGMembershipStatus": ies.get("CSGMembershipStatus"),
    }


def _answer(enb: Enb, context: Context, result: admission.Admission, ncc: int) -> Ies:
    items = [_admitted(enb, bearer) for bearer in result.admitted]
    refused = [
        item | {"cause": _X2_CAUSES.get(item["cause"], item["cause"])} for item in result.failed
    ]
    admitted, failed = admission.report(enb, items, refused, BEARERS)
    return {
        "E-RABs-Admitted-List": admitted,
        "E-RABs-NotAdmitted-List": failed,
        "TargeteNBtoSource-eNBTransparentContainer": target.rrc_command(enb, context, ncc, TARGET),
    }


def _admitted(enb: Enb, bearer: Bearer) -> Ies:
    if "dL-Forwarding" not in bearer.item or enb.on(NO_FORWARDING):
        return {"e-RAB-ID": bearer.id}
    tunnel = {"transportLayerAddress": bearer.address, "gTP-TEID": enb.new_teid()}
    return {"e-RAB-ID": bearer.id, "dL-GTP-TunnelEndpoint": tunnel}


def _arrived(neighbour: Neighbour, ids: Ies, mme_id: int, enb: Enb, context: Context) -> None:
    def release_source() -> None:
        if neighbour.incoming.pop(ids[OLD_X2_ID], None) and not enb.on(NO_RELEASE):
            enb.send("UEContextRelease", ids, X2)

    if enb.on(EARLY_RELEASE):
        release_source()
    if not enb.on(NO_PATH_SWITCH):
        path_switch.request(enb, context, mme_id, release_source)


@handles("SNStatusTransfer", protocol=X2)
def take_status(enb: Enb, transfer: Message) -> None:
    known = _prepared(enb, transfer.link, transfer.ies[OLD_X2_ID], transfer.ies[NEW_X2_ID])
    if not known and enb.on(STATUS_REPORTED):
        raise Refusal(WRONG_STATE)


@handles("HandoverCancel", protocol=X2)
def cancelled(enb: Enb, cancel: Message) -> None:
    old_id = cancel.ies[OLD_X2_ID]
    context = _prepared(enb, cancel.link, old_id, cancel.ies.get(NEW_X2_ID))
    if context is None:
        if enb.on(CANCEL_REPORTED):
            raise Refusal("radioNetwork/unknown-old-eNB-UE-X2AP-ID")
    elif not enb.on(CANCEL_IGNORED):
        del cancel.link.part(Neighbour).incoming[old_id]
        enb.release(context)
