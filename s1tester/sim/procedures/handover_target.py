"""The target of an S1 handover decides whom and what it admits (8.4.2)."""

from dataclasses import replace

from s1tester.sim import admission, config, links, rare_faults, target
from s1tester.sim.admission import BearerFaults, SecurityFaults
from s1tester.sim.config import Cell
from s1tester.sim.damage import alters, on_stream, rewrite
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC, TRANSFER_SYNTAX
from s1tester.sim.procedures import handover_completion, overload
from s1tester.sim.procedures.handover_acknowledge import CONTAINER, acknowledge
from s1tester.sim.procedures.handover_intolerance import NEEDLESS_REFUSALS, UNSKIPPED_IES
from s1tester.sim.registry import Refusal, handles, supports
from s1tester.sim.source_checks import Request
from s1tester.sim.state import MME_ID, Bearer, Context, Ies, Message
from s1tester.sim.switches import fault, lazy, variant
from s1tester.sim.target import TargetFaults

supports("from-utran", "from-geran", "henb-gateway")

INVALID_CSG = "radioNetwork/invalid-CSG-Id"
NO_RESOURCES = "radioNetwork/no-radio-resources-available-in-target-cell"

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
    all_or_nothing=fault(
        "hra-all-or-nothing", "8.4.2.2", "Fails altogether when one bearer fails", declines=True
    ),
    overlooks=rare_faults.overlooked_in_handover,
)
SECURITY = SecurityFaults(
    cipher_unchecked=fault("hra-cipher-unchecked", "8.4.2.4", "Admits with no cipher in common"),
    integrity_unchecked=fault(
        "hra-integrity-unchecked", "8.4.2.4", "Admits with no integrity algorithm in common"
    ),
    null_cipher_refused=fault(
        "hra-eea0-refused", "8.4.2.4", "Refuses a UE that has only EEA0", declines=True
    ),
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
    "GUMMEI-ID": fault("hra-forgets-gummei", "8.4.2.2", "Does not store the GUMMEI"),
    "MME-UE-S1AP-ID-2": fault("hra-forgets-id-2", "8.4.2.2", "Does not store MME UE S1AP ID 2"),
    "uEaggregateMaximumBitrate": None,
    "UESecurityCapabilities": None,
    "SecurityContext": None,
    "CSGMembershipStatus": None,
    "TraceActivation": fault("hra-forgets-trace", "8.4.2.2", "Starts no trace"),
}
KEEPS_REFUSED = fault("s1h-refused-bearer-kept", "8.4.2.2", "Keeps a bearer that it has refused")
NO_ANSWER = fault("hra-no-answer", "8.4.2.2", "Never sends the acknowledgement")
FORGETS_HISTORY = fault("hra-forgets-history", "8.4.2.2", "Does not store the UE's history")
FORGETS_ALGORITHMS = fault(
    "hra-forgets-algorithms",
    "8.4.2.2",
    "Stores only the algorithms in use, not all that the UE has",
)
CRASHES = fault("hra-crash-on-bad-container", "8.4.2.3", "Crashes on an undecodable container")
HANGS = fault("hra-hang-on-unknown-cell", "8.4.2.3", "Hangs until restarted if the cell is unknown")
FOREIGN_CSG = fault("hra-foreign-csg-admitted", "8.4.2.3", "Admits a foreign CSG Id without status")
OPEN_TO_ANY_CSG = variant("hra-open-cell-any-csg", "8.4.2.3", "Compares no CSG Id in an open cell")
NON_MEMBER_IN = fault("hra-non-member-admitted", "8.4.2.2", "Admits a non-member's other bearers")
EMERGENCY_OUT = fault("hra-emergency-refused", "8.4.2.2", "Refuses a non-member's emergency bearer")
NO_LIST_NO_WAY = fault(
    "hra-no-list-forbids-all", "8.4.2.2", "Takes a missing restriction list to allow no target"
)
EQUIVALENT_PLMN = fault(
    "hra-equivalent-plmn-suffices", "8.4.2.4", "Takes an equivalent PLMN for the serving one"
)
GERAN_CAPABILITY = fault(
    "hra-geran-needs-capability",
    "TS 36.331 10.2.2",
    "Wants an E-UTRA capability from GERAN",
    declines=True,
)
ANY_TYPE = fault("hra-any-handover-type", "10.4", "Admits a UE that is bound for another system")
TYPE_UNREAD = lazy(
    "refuses-other-containers", "Reads no Handover Type, and wants the container of an LTE source"
)
ZERO_AMBR = fault("hra-zero-ambr-admitted", "9.2.1.20", "Admits a UE whose AMBR is zero both ways")
ZERO_PRIORITY = fault("hra-priority-0-admitted", "9.2.1.60", "Admits a bearer of priority level 0")
GBR_HEEDED = fault("hra-gbr-data-heeded", "9.2.1.15", "Reserves GBR rates for a non-GBR bearer")
GBR_REFUSED = fault("hra-gbr-refused", "8.4.2.2", "Refuses every GBR bearer", declines=True)
ID_AS_CHANNEL = fault(
    "hra-high-id-refused", "9.2.1.2", "Has no room for E-RAB IDs above 12", declines=True
)
CLEARS_ALL = fault("hra-failure-clears-all", "8.4.2.3", "A failure also drops other prepared UEs")
LEAKS = fault("hra-failure-keeps-id", "8.4.2.3", "Keeps a context for a UE that it refused")
alters(
    fault("hra-failure-on-stream-0", "TS 36.412 7", "Sends Handover Failure on the non-UE stream"),
    on_stream(0),
    "HandoverFailure",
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


@handles("HandoverRequest")
def allocate(enb: Enb, request: Message) -> None:
    if _breaks_down(enb, request.ies[CONTAINER]):
        return
    if overload.bars_handover(enb):
        raise Refusal("misc/control-processing-overload")
    try:
        context, result = _prepare(enb, request.ies)
    except Refusal:
        if handover_completion.last_awaited(enb) and enb.on(CLEARS_ALL):
            enb.release(*handover_completion.awaited(enb))
        if enb.on(LEAKS):
            enb.new_context(enb.first_cell, request.ies[MME_ID])
        raise
    request.found = context
    if not enb.on(NO_ANSWER):
        acknowledge(enb, request, result)
    if result.failed and enb.on(KEEPS_REFUSED):
        first = result.admitted[0]
        for number in (item["e-RAB-ID"] for item in result.failed):
            context.bearers.setdefault(number, Bearer(number, first.qos, first.item))
    handover_completion.await_ue(enb, context)


def _breaks_down(enb: Enb, container: Ies | str) -> bool:
    if isinstance(container, str):
        if crashes := enb.on(CRASHES):
            links.reboot(enb)
        return crashes
    enb.hung = container["targetCell-ID"]["cell-ID"] not in enb.cells and enb.on(HANGS)
    return enb.hung


def _prepare(enb: Enb, ies: Ies) -> tuple[Context, admission.Admission]:
    container, capabilities = ies[CONTAINER], ies["UESecurityCapabilities"]
    cell = _check(enb, ies, container)
    offered = rare_faults.offered_algorithms(enb, ies, cell)
    algorithms = admission.select_algorithms(enb, cell, offered, SECURITY)
    outsider = cell.access == "closed" and ies.get("CSGMembershipStatus") == "not-member"
    result = admission.admit(
        enb,
        ies["E-RABToBeSetupListHOReq"],
        BEARERS,
        capabilities,
        lambda bearer: _objection(enb, bearer, outsider),
    )
    if not rare_faults.needs_no_default_bearer(enb, ies["E-RABToBeSetupListHOReq"], result):
        admission.require_default_bearer(enb, result, BEARERS)
    context = enb.new_context(cell, ies[MME_ID])
    context.established, context.algorithms = True, algorithms
    context.bearers = {bearer.id: bearer for bearer in result.admitted}
    target.keep_capabilities(context, container["rRC-Container"])
    profile_id = {"SubscriberProfileIDforRFP": container.get("subscriberProfileIDforRFP")}
    enb.store(context, ies | profile_id, STORED)
    if enb.on(FORGETS_ALGORITHMS):
        context.stored["UESecurityCapabilities"] = {
            name: [each for each in offered if each in algorithms]
            for name, offered in capabilities.items()
            if name.endswith("Algorithms")
        }
    if "HandoverRestrictionList" not in ies and enb.on(NO_LIST_NO_WAY):
        context.stored["HandoverRestrictionList"] = {"servingPLMN": "000-00"}
    context.history = [] if enb.on(FORGETS_HISTORY) else container["uE-HistoryInformation"]
    return context, result


def _objection(enb: Enb, bearer: Bearer, outsider: bool) -> str | None:
    if bearer.arp["priorityLevel"] == 0 and not enb.on(ZERO_PRIORITY):
        return SEMANTIC
    if "gbrQosInformation" in bearer.qos and enb.on(GBR_REFUSED if bearer.gbr else GBR_HEEDED):
        return NO_RESOURCES
    if bearer.id > 12 and enb.on(ID_AS_CHANNEL):
        return NO_RESOURCES
    if not outsider:
        return None
    let_in = not enb.on(EMERGENCY_OUT) if bearer.emergency else enb.on(NON_MEMBER_IN)
    return None if let_in else INVALID_CSG


def _check(enb: Enb, ies: Ies, container: Ies | str) -> Cell:
    """Everything that fails the whole handover, before any bearer is looked at."""
    kind, rates = ies["HandoverType"], ies["uEaggregateMaximumBitrate"]
    if kind != "intralte" and enb.on(TYPE_UNREAD):
        kind = "intralte"
    if kind == "fivegs-to-eps":
        raise Refusal(target.NOT_ALLOWED)
    if kind not in ("intralte", "utrantolte", "gerantolte") and not enb.on(ANY_TYPE):
        raise Refusal(SEMANTIC)
    if not any(rates.values()) and not enb.on(ZERO_AMBR):
        raise Refusal(SEMANTIC)
    if isinstance(container, str):
        raise Refusal(TRANSFER_SYNTAX)
    cell = target.find_cell(enb, container["targetCell-ID"], TARGET)
    target.check_rrc(
        enb,
        container["rRC-Container"],
        Request(ies, ies["E-RABToBeSetupListHOReq"], ies["UESecurityCapabilities"]),
        # No other fault may cancel out the one that wants a capability from GERAN.
        replace(TARGET, capability_optional=None) if kind == "gerantolte" else TARGET,
        within_lte=kind == "intralte",
        needs_capability=kind != "gerantolte" or enb.on(GERAN_CAPABILITY),
    )
    restrictions = rare_faults.checked_restrictions(enb, ies.get("HandoverRestrictionList", {}))
    if not (config.PLMN in restrictions.get("equivalentPLMNs", []) and enb.on(EQUIVALENT_PLMN)):
        target.check_serving_plmn(enb, restrictions, TARGET)
    foreign = ies.get("CSG-Id", cell.csg_id) != cell.csg_id and "CSGMembershipStatus" not in ies
    if (
        foreign
        and not (cell.csg_id is None and enb.on(OPEN_TO_ANY_CSG))
        and not enb.on(FOREIGN_CSG)
    ):
        raise Refusal(INVALID_CSG)
    if any(applies(ies) and enb.on(switch) for switch, applies in NEEDLESS_REFUSALS.items()):
        raise Refusal("misc/unspecified")
    if any(applies(ies) and enb.on(switch) for switch, applies in UNSKIPPED_IES.items()):
        raise Refusal("protocol/abstract-syntax-error-reject")
    return cell
