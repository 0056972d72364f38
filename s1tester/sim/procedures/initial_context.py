"""Initial Context Setup (8.3.1)."""

from s1tester.sim import admission, radio
from s1tester.sim.admission import BearerFaults, SecurityFaults
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC, WRONG_STATE
from s1tester.sim.procedures.context import fall_back
from s1tester.sim.registry import Refusal, handles, supports
from s1tester.sim.state import Context, Ies, Message, extension
from s1tester.sim.switches import fault, variant

supports("csg", "mdt")

RADIO_FAILURE = "radioNetwork/failure-in-radio-interface-procedure"

BEARERS = BearerFaults(
    repeats_admitted=fault("ics-repeated-id-admitted", "8.3.1.4", "Sets up bearers sharing an id"),
    first_repeat_admitted=fault(
        "ics-repeated-id-first-admitted", "8.3.1.4", "Sets up the first of bearers sharing an id"
    ),
    only_adjacent_repeats=fault(
        "ics-repeated-id-adjacent-only", "8.3.1.4", "Sees a repeated id only in adjacent items"
    ),
    gbr_unchecked=fault("ics-gbr-unchecked", "8.3.1.4", "Sets up a GBR bearer without GBR data"),
    gbr_checked_for_qci_1=fault("ics-gbr-qci-1-only", "8.3.1.4", "Wants GBR data for QCI 1 only"),
    gbr_checked_in_first_item=fault(
        "ics-gbr-first-item-only", "8.3.1.4", "Wants GBR data in the first list item only"
    ),
    qci_unchecked=fault("ics-any-qci", "8.3.1.2", "Sets up a bearer whose QCI it does not have"),
    both_correlations_admitted=fault(
        "ics-both-correlation-ids", "8.3.1.4", "Sets up a bearer with both correlation ids"
    ),
    gbr_alone_admitted=fault("ics-gbr-alone", "8.3.1.3", "Succeeds without any non-GBR bearer"),
    all_or_nothing=fault("ics-all-or-nothing", "8.3.1.2", "Fails altogether when one bearer fails"),
    failed_unreported=fault("ics-failed-unreported", "8.3.1.2", "Does not list failed bearers"),
    last_unreported=fault("ics-last-unreported", "8.3.1.2", "Leaves out the last bearer set up"),
    reported_twice=fault("ics-reported-twice", "8.3.1.2", "Lists a bearer twice as set up"),
    vague_cause=fault("ics-vague-cause", "8.3.1.2", "Fails bearers with the cause unspecified"),
)
SECURITY = SecurityFaults(
    cipher_unchecked=fault("ics-cipher-unchecked", "8.3.1.4", "Goes on with no cipher in common"),
    integrity_unchecked=fault(
        "ics-integrity-unchecked", "8.3.1.4", "Goes on with no integrity algorithm in common"
    ),
    null_cipher_refused=fault("ics-eea0-refused", "8.3.1.4", "Forgets that every UE has EEA0"),
    null_integrity_refused=fault("ics-eia0-refused", "8.3.1.2", "Refuses EIA0 where it is allowed"),
)
STORED = {
    "HandoverRestrictionList": fault(
        "ics-forgets-restrictions", "8.3.1.2", "Does not store the Handover Restriction List"
    ),
    "SubscriberProfileIDforRFP": fault(
        "ics-forgets-profile-id", "8.3.1.2", "Does not store the Subscriber Profile ID"
    ),
    "SRVCCOperationPossible": fault(
        "ics-forgets-srvcc", "8.3.1.2", "Does not store SRVCC Operation Possible"
    ),
    "GUMMEI-ID": None,
    "MME-UE-S1AP-ID-2": None,
    "uEaggregateMaximumBitrate": None,
    "UESecurityCapabilities": None,
    "UERadioCapability": None,
    "CSGMembershipStatus": None,
    "TraceActivation": None,
}
NO_ANSWER = fault("ics-no-answer", "8.3.1.2", "Never sends the response")
KEY_UNUSED = fault("ics-key-unused", "8.3.1.2", "Reports success although security failed on air")
EIA0_USES_KEY = fault("ics-eia0-uses-key", "8.3.1.2", "Does not ignore the key under EIA0")
HYBRID_UNCHECKED = fault(
    "ics-hybrid-without-membership", "8.3.1.4", "Needs no membership status in a hybrid cell"
)
NAS_DROPPED = fault("ics-nas-dropped", "8.3.1.2", "Does not pass NAS PDUs to the UE")
FIRST_NAS_ONLY = fault("ics-first-nas-only", "8.3.1.2", "Passes only the first NAS PDU to the UE")
FAILED_NAS_SENT = fault("ics-failed-nas-sent", "8.3.1.2", "Passes on a failed bearer's NAS PDU")
FALLBACK_FIRST = fault("ics-csfb-without-response", "8.3.1.2", "Falls back to CS without answering")
TRACE_REFUSED = fault("ics-trace-refused", "8.3.1.2", "Fails when Trace Activation is present")
MDT_REFUSED = fault("ics-mdt-refused", "8.3.1.2", "Fails when the trace has an MDT configuration")
NAS_FIRST = variant(
    "ics-nas-before-response", "8.3.1.2", "The UE's NAS answers precede the response"
)
CAPABILITY_LAST = variant(
    "ics-capability-last", "8.9", "Indicates the capability after the response"
)


@handles("InitialContextSetupRequest")
def set_up_context(enb: Enb, request: Message) -> None:
    context, ies = request.context, request.ies
    _check(enb, context, ies)
    capabilities, items = ies["UESecurityCapabilities"], ies["E-RABToBeSetupListCtxtSUReq"]
    algorithms = admission.select_algorithms(enb, context.cell, capabilities, SECURITY)
    result = admission.admit(enb, items, BEARERS, capabilities)
    admission.require_default_bearer(enb, result, BEARERS)
    ue = context.ue
    if ue is None or not context.on_air:
        raise Refusal(RADIO_FAILURE)
    if ies["SecurityKey"] != ue.nas.kenb.hex():
        ignored = algorithms[1] == "EIA0" and not enb.on(EIA0_USES_KEY)
        if not (ignored or enb.on(KEY_UNUSED)):
            raise Refusal(RADIO_FAILURE)
    ue.wants_service = False
    context.established, context.algorithms = True, algorithms
    context.bearers = {bearer.id: bearer for bearer in result.admitted}
    enb.store(context, ies, STORED)
    answers = radio.pass_down(context, _nas_for_ue(enb, items, result))
    if not ("CSFallbackIndicator" in ies and enb.on(FALLBACK_FIRST)):
        _respond(enb, request, result, answers)
    fall_back(enb, context, ies)


def _check(enb: Enb, context: Context, ies: Ies) -> None:
    if context.established:
        raise Refusal(WRONG_STATE)
    hybrid = context.cell.access == "hybrid"
    if hybrid and "CSGMembershipStatus" not in ies and not enb.on(HYBRID_UNCHECKED):
        raise Refusal(SEMANTIC)
    trace = ies.get("TraceActivation")
    if trace and enb.on(MDT_REFUSED if extension(trace, "MDTConfiguration") else TRACE_REFUSED):
        raise Refusal("misc/unspecified")


def _nas_for_ue(enb: Enb, items: list[Ies], result: admission.Admission) -> list[str]:
    pdus = [bearer.item["nAS-PDU"] for bearer in result.admitted if "nAS-PDU" in bearer.item]
    every = [item["nAS-PDU"] for item in items if "nAS-PDU" in item]
    if every != pdus and enb.on(FAILED_NAS_SENT):
        return every
    if pdus and enb.on(NAS_DROPPED):
        return []
    return pdus[:1] if len(pdus) > 1 and enb.on(FIRST_NAS_ONLY) else pdus


def _respond(enb: Enb, request: Message, result: admission.Admission, answers: list[bytes]) -> None:
    context = request.context
    if "UERadioCapability" not in context.stored and not enb.on(CAPABILITY_LAST):
        radio.indicate_capability(enb, context)
    if answers and enb.on(NAS_FIRST):
        radio.pass_up(enb, context, answers)
        answers = []
    tunnels = [bearer.tunnel for bearer in result.admitted]
    done, failed = admission.report(enb, tunnels, result.failed, BEARERS)
    if not enb.on(NO_ANSWER):
        lists = {"E-RABSetupListCtxtSURes": done, "E-RABFailedToSetupListCtxtSURes": failed}
        enb.reply(request, "InitialContextSetupResponse", lists)
    if "UERadioCapability" not in context.stored:
        radio.indicate_capability(enb, context)
    radio.pass_up(enb, context, answers)
