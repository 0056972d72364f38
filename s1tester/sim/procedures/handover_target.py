"""The target of an S1 handover: resource allocation, status transfer and notify (8.4.2, 8.4.3)."""

from s1tester.sim import admission, config, links, target
from s1tester.sim.admission import BearerFaults, SecurityFaults
from s1tester.sim.config import Cell
from s1tester.sim.damage import alters, on_stream, rewrite
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC, TRANSFER_SYNTAX, WRONG_STATE
from s1tester.sim.procedures import location
from s1tester.sim.registry import Refusal, handles, supports
from s1tester.sim.state import MME_ID, Bearer, Context, Ies, Message, extension
from s1tester.sim.switches import fault, variant
from s1tester.sim.target import Expected, TargetFaults

supports("from-utran", "from-geran")

INVALID_CSG = "radioNetwork/invalid-CSG-Id"

BEARERS = BearerFaults(
    repeats_admitted=fault("hra-repeated-id-admitted", "8.4.2.4", "Admits bearers sharing an id"),
    first_repeat_admitted=fault(
        "hra-repeated-id-first-admitted", "8.4.2.4", "Admits the first of bearers sharing an id"
    ),
    only_adjacent_repeats=fault(
        "hra-repeated-id-adjacent-only", "8.4.2.4", "Sees a repeated id only in adjacent items"
    ),
    gbr_unchecked=fault("hra-gbr-unchecked", "8.4.2.4", "Admits a GBR bearer without GBR data"),
    gbr_checked_for_qci_1=fault("hra-gbr-qci-1-only", "8.4.2.4", "Wants GBR data for QCI 1 only"),
    gbr_checked_in_first_item=fault(
        "hra-gbr-first-item-only", "8.4.2.4", "Wants GBR data in the first list item only"
    ),
    qci_unchecked=fault("hra-any-qci", "8.4.2.2", "Admits a bearer whose QCI it does not have"),
    integrity_unchecked=fault(
        "hra-up-integrity-unchecked",
        "8.4.2.2",
        "Admits a bearer that it cannot protect as required",
    ),
    gbr_alone_admitted=fault("hra-gbr-alone", "8.4.2.3", "Acknowledges without any non-GBR bearer"),
    all_or_nothing=fault("hra-all-or-nothing", "8.4.2.2", "Fails altogether when one bearer fails"),
    failed_unreported=fault("hra-failed-unreported", "8.4.2.2", "Does not list refused bearers"),
    last_unreported=fault("hra-last-unreported", "8.4.2.2", "Leaves out the last admitted bearer"),
    reported_twice=fault("hra-reported-twice", "8.4.2.2", "Lists a bearer twice as admitted"),
    vague_cause=fault("hra-vague-cause", "8.4.2.2", "Refuses bearers with the cause unspecified"),
)
SECURITY = SecurityFaults(
    cipher_unchecked=fault("hra-cipher-unchecked", "8.4.2.4", "Admits with no cipher in common"),
    integrity_unchecked=fault(
        "hra-integrity-unchecked", "8.4.2.4", "Admits with no integrity algorithm in common"
    ),
    null_cipher_refused=fault("hra-eea0-refused", "8.4.2.4", "Forgets that every UE has EEA0"),
    null_integrity_refused=fault("hra-eia0-refused", "8.4.2.2", "Refuses EIA0 where it is allowed"),
)
TARGET = TargetFaults(
    unknown_cell_admitted=fault("hra-unknown-cell", "8.4.2.3", "Admits to a cell that it lacks"),
    cell_plmn_unchecked=fault(
        "hra-cell-plmn-unchecked", "8.4.2.3", "Ignores the target cell's PLMN"
    ),
    serving_plmn_unchecked=fault("hra-foreign-serving-plmn", "8.4.2.4", "Admits any serving PLMN"),
    rrc_unread=fault("hra-rrc-unread", "8.4.2.3", "Admits with an undecodable RRC container"),
    as_config_optional=fault("hra-as-config-optional", "8.4.2.3", "Admits without AS-Config"),
    as_context_optional=fault("hra-as-context-optional", "8.4.2.3", "Admits without AS-Context"),
    capability_optional=fault("hra-capability-optional", "8.4.2.3", "Admits without a capability"),
    rrc_content_optional=fault(
        "hra-rrc-content-unchecked", "8.4.2.3", "Admits without AS-Config and AS-Context"
    ),
    command_undecodable=fault("hra-command-undecodable", "9.2.1.8", "Returns a bad RRC container"),
    command_wrong_ncc=fault("hra-command-wrong-ncc", "8.4.2.2", "Tells the UE another NCC"),
    command_first_bearer_only=fault(
        "hra-command-first-bearer-only", "8.4.2.2", "Gives the UE a DRB for the first bearer only"
    ),
)
STORED = {
    "HandoverRestrictionList": fault(
        "hra-forgets-restrictions", "8.4.2.2", "Does not store the Handover Restriction List"
    ),
    "SubscriberProfileIDforRFP": fault(
        "hra-forgets-profile-id", "8.4.2.2", "Does not store the Subscriber Profile ID"
    ),
    "SRVCCOperationPossible": fault(
        "hra-forgets-srvcc", "8.4.2.2", "Does not store SRVCC Operation Possible"
    ),
    "RequestType": fault("hra-no-location-reporting", "8.4.2.2", "Ignores the Request Type"),
    "GUMMEI-ID": None,
    "MME-UE-S1AP-ID-2": None,
    "uEaggregateMaximumBitrate": None,
    "UESecurityCapabilities": None,
    "SecurityContext": None,
    "CSGMembershipStatus": None,
    "TraceActivation": None,
}
NO_ANSWER = fault("hra-no-answer", "8.4.2.2", "Never sends the acknowledgement")
FORGETS_HISTORY = fault("hra-forgets-history", "8.4.2.2", "Does not store the UE's history")
CRASHES = fault("hra-crash-on-bad-container", "8.4.2.3", "Crashes on an undecodable container")
HANGS = fault("hra-hang-on-unknown-cell", "8.4.2.3", "Hangs until restarted if the cell is unknown")
FOREIGN_CSG = fault("hra-foreign-csg-admitted", "8.4.2.3", "Admits a foreign CSG Id without status")
CSG_ECHOED = fault("hra-csg-id-echoed", "8.4.2.2", "Returns the received CSG Id, not its own")
NO_CSG_ID = fault("hra-csg-id-omitted", "8.4.2.2", "A CSG or hybrid cell returns no CSG Id")
NON_MEMBER_IN = fault("hra-non-member-admitted", "8.4.2.2", "Admits a non-member's other bearers")
EMERGENCY_OUT = fault("hra-emergency-refused", "8.4.2.2", "Refuses a non-member's emergency bearer")
HALF_TUNNEL = fault("hra-forwarding-without-teid", "8.4.2.2", "Gives a forwarding address alone")
INTRA_LTE_FORM = fault("hra-inter-rat-as-intra-lte", "9.2.1.8", "Treats another RAT's UE as LTE's")
CAPACITY_HEEDED = fault(
    "hra-capacity-group-heeded", "8.4.2.2", "Refuses an intra-LTE handover over the source's load"
)
TRACE_REFUSED = fault("hra-trace-refused", "8.4.2.2", "Fails when Trace Activation is present")
NO_NOTIFY = fault("hra-no-notify", "8.4.3.2", "Sends no Handover Notify")
EARLY_NOTIFY = fault("hra-notify-before-arrival", "8.4.3.2", "Notifies before the UE has come")
STATUS_REPORTED = fault("hra-stray-status-indicated", "8.4.7.4", "Reports a stray status transfer")
alters(
    fault("hra-failure-on-stream-0", "TS 36.412 7", "Sends Handover Failure on the non-UE stream"),
    on_stream(0),
    "HandoverFailure",
)
alters(
    fault("hra-notify-wrong-cell", "8.4.3.2", "Handover Notify names the source cell"),
    rewrite("EUTRAN-CGI", lambda _: config.NEIGHBOURS["lte"].cgi),
    "HandoverNotify",
)
alters(
    variant("hra-general-cause", "8.4.2.3", "Always fails with ho-failure-in-target"),
    rewrite(
        "Cause",
        lambda cause: (
            cause
            if cause.startswith("protocol/abstract")
            else "radioNetwork/ho-failure-in-target-EPC-eNB-or-target-system"
        ),
    ),
    "HandoverFailure",
)
NO_FORWARDING = variant("hra-no-forwarding", "8.4.2.2", "Declines all data forwarding")
UPLINK_FORWARDING = variant("hra-uplink-forwarding", "8.4.2.2", "Asks for uplink forwarding too")


@handles("HandoverRequest")
def allocate(enb: Enb, request: Message) -> None:
    ies = request.ies
    container = ies["Source-ToTarget-TransparentContainer"]
    if _breaks_down(enb, container):
        return
    cell = _check(enb, ies, container)
    capabilities = ies["UESecurityCapabilities"]
    algorithms = admission.select_algorithms(enb, cell, capabilities, SECURITY)
    outsider = cell.access == "closed" and ies.get("CSGMembershipStatus") == "not-member"

    def objection(bearer: Bearer) -> str | None:
        if not outsider:
            return None
        let_in = not enb.on(EMERGENCY_OUT) if bearer.emergency else enb.on(NON_MEMBER_IN)
        return None if let_in else INVALID_CSG

    result = admission.admit(enb, ies["E-RABToBeSetupListHOReq"], BEARERS, capabilities, objection)
    admission.require_default_bearer(enb, result, BEARERS)
    context = enb.new_context(cell, ies[MME_ID])
    context.established, context.algorithms = True, algorithms
    context.bearers = {bearer.id: bearer for bearer in result.admitted}
    profile_id = {"SubscriberProfileIDforRFP": container.get("subscriberProfileIDforRFP")}
    enb.store(context, ies | profile_id, STORED)
    context.history = [] if enb.on(FORGETS_HISTORY) else container["uE-HistoryInformation"]
    context.part(Expected).arrived = _arrived
    request.found = context
    if not enb.on(NO_ANSWER):
        _acknowledge(enb, request, result)
    if enb.on(EARLY_NOTIFY):
        enb.tell(context, "HandoverNotify", context.location)


def _breaks_down(enb: Enb, container: Ies | str) -> bool:
    if isinstance(container, str):
        if crashes := enb.on(CRASHES):
            links.reboot(enb)
        return crashes
    enb.hung = container["targetCell-ID"]["cell-ID"] not in config.CELLS and enb.on(HANGS)
    return enb.hung


def _check(enb: Enb, ies: Ies, container: Ies | str) -> Cell:
    """Everything that fails the whole handover, before any bearer is looked at."""
    kind = ies["HandoverType"]
    if kind not in ("intralte", "utrantolte", "gerantolte"):
        raise Refusal(target.NOT_ALLOWED if kind == "fivegs-to-eps" else SEMANTIC)
    if isinstance(container, str):
        raise Refusal(TRANSFER_SYNTAX)
    cell = target.find_cell(enb, container["targetCell-ID"], TARGET)
    target.check_rrc(enb, container["rRC-Container"], TARGET, within_lte=kind == "intralte")
    target.check_serving_plmn(enb, ies.get("HandoverRestrictionList"), TARGET)
    foreign = ies.get("CSG-Id", cell.csg_id) != cell.csg_id
    if foreign and "CSGMembershipStatus" not in ies and not enb.on(FOREIGN_CSG):
        raise Refusal(INVALID_CSG)
    if extension(container, "CompositeAvailableCapacityGroup") and enb.on(CAPACITY_HEEDED):
        raise Refusal("radioNetwork/no-radio-resources-available-in-target-cell")
    if "TraceActivation" in ies and enb.on(TRACE_REFUSED):
        raise Refusal("misc/unspecified")
    return cell


def _acknowledge(enb: Enb, request: Message, result: admission.Admission) -> None:
    context, ies = request.context, request.ies
    offers = ies["Source-ToTarget-TransparentContainer"].get("e-RABInformationList", [])
    proposed = {item["e-RAB-ID"] for item in offers if "dL-Forwarding" in item}
    items = [
        bearer.tunnel | (_forwarding(enb, bearer, ies) if bearer.id in proposed else {})
        for bearer in result.admitted
    ]
    admitted, failed = admission.report(enb, items, result.failed, BEARERS)
    csg_id = context.cell.csg_id
    if csg_id is not None and enb.on(NO_CSG_ID):
        csg_id = None
    elif ies.get("CSG-Id", csg_id) != csg_id and enb.on(CSG_ECHOED):
        csg_id = ies["CSG-Id"]
    answer = {
        "E-RABAdmittedList": admitted,
        "E-RABFailedToSetupListHOReqAck": failed,
        "Target-ToSource-TransparentContainer": _container(enb, context, ies),
        "CSG-Id": csg_id,
        "CellAccessMode": context.cell.access_mode,
    }
    enb.reply(request, "HandoverRequestAcknowledge", answer)


def _forwarding(enb: Enb, bearer: Bearer, ies: Ies) -> Ies:
    if extension(bearer.item, "Data-Forwarding-Not-Possible") or enb.on(NO_FORWARDING):
        return {}
    tunnels = {"dL-transportLayerAddress": bearer.address}
    if not enb.on(HALF_TUNNEL):
        tunnels["dL-gTP-TEID"] = enb.new_teid()
    if ies["HandoverType"] == "intralte" and enb.on(UPLINK_FORWARDING):
        tunnels |= {"uL-TransportLayerAddress": bearer.address, "uL-GTP-TEID": enb.new_teid()}
    return tunnels


def _container(enb: Enb, context: Context, ies: Ies) -> Ies:
    nas_security = ies.get("NASSecurityParameterstoE-UTRAN")
    if nas_security is not None and enb.on(INTRA_LTE_FORM):
        nas_security = None
    ncc = ies["SecurityContext"]["nextHopChainingCount"]
    container: Ies = {"rRC-Container": target.rrc_command(enb, context, ncc, TARGET, nas_security)}
    able = admission.protects_user_plane(ies["UESecurityCapabilities"])
    results = [
        {
            "e-RAB-ID": bearer.id,
            "securityResult": {
                "integrityProtectionResult": (
                    "performed" if able and bearer.integrity != "not-needed" else "not-performed"
                )
            },
        }
        for bearer in context.bearers.values()
        if bearer.integrity
    ]
    return container | ({"iE-Extensions": {"E-RABSecurityResultList": results}} if results else {})


def _arrived(enb: Enb, context: Context) -> None:
    if not enb.on(NO_NOTIFY):
        enb.tell(context, "HandoverNotify", context.location)
    if wanted := context.stored.pop("RequestType", None):
        location.obey(enb, context, wanted)


@handles("MMEStatusTransfer")
def take_status(enb: Enb, transfer: Message) -> None:
    """With no user plane the counts have no use; without a prepared handover they are ignored."""
    if not transfer.context.part(Expected).arrived and enb.on(STATUS_REPORTED):
        raise Refusal(WRONG_STATE)
