"""Initial Context Setup (8.3.1)."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise

from s1tester.sim import admission, radio, rare_faults
from s1tester.sim.admission import BearerFaults, SecurityFaults
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import NOTIFIED
from s1tester.sim.procedures.context import fall_back, request_release
from s1tester.sim.procedures.initial_context_checks import (
    DOWNLINK_RATE,
    UPLINK_RATE,
    check_request,
    objection,
)
from s1tester.sim.registry import Refusal, handles, supports
from s1tester.sim.reporting import refuse
from s1tester.sim.state import Context, Ies, Message, Ue
from s1tester.sim.switches import fault, variant

supports("csg", "henb-gateway", "mdt")

RADIO_FAILURE = "radioNetwork/failure-in-radio-interface-procedure"
_BEARER_LIST = "E-RABToBeSetupListCtxtSUReq"
_ALGORITHM_LISTS = ("encryptionAlgorithms", "integrityProtectionAlgorithms")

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
    integrity_unchecked=fault(
        "ics-up-integrity-unchecked", "8.3.1.2", "Sets up a bearer that it cannot protect"
    ),
    gbr_alone_admitted=fault("ics-gbr-alone", "8.3.1.3", "Succeeds without any non-GBR bearer"),
    all_or_nothing=fault("ics-all-or-nothing", "8.3.1.2", "Fails altogether when one bearer fails"),
    failed_unreported=fault("ics-failed-unreported", "8.3.1.2", "Does not list failed bearers"),
    last_unreported=fault("ics-last-unreported", "8.3.1.2", "Leaves out the last bearer set up"),
    reported_twice=fault("ics-reported-twice", "8.3.1.2", "Lists a bearer twice as set up"),
    vague_cause=fault("ics-vague-cause", "8.3.1.2", "Fails bearers with the cause unspecified"),
    overlooks=rare_faults.overlooked_in_context_setup,
)
SECURITY = SecurityFaults(
    cipher_unchecked=fault("ics-cipher-unchecked", "8.3.1.4", "Goes on with no cipher in common"),
    integrity_unchecked=fault(
        "ics-integrity-unchecked", "8.3.1.4", "Goes on with no integrity algorithm in common"
    ),
    null_cipher_refused=fault(
        "ics-eea0-refused", "8.3.1.4", "Forgets that every UE has EEA0", declines=True
    ),
    null_integrity_refused=fault(
        "ics-eia0-refused", "8.3.1.2", "Refuses EIA0 where it is allowed", declines=True
    ),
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
    "GUMMEI-ID": fault("ics-forgets-gummei", "8.3.1.2", "Does not store the GUMMEI"),
    "MME-UE-S1AP-ID-2": fault("ics-forgets-id-2", "8.3.1.2", "Does not store MME UE S1AP ID 2"),
    "UERadioCapability": fault(
        "ics-forgets-capability", "8.3.1.2", "Does not store the UE Radio Capability"
    ),
    "uEaggregateMaximumBitrate": None,
    "UESecurityCapabilities": None,
    "CSGMembershipStatus": None,
    "TraceActivation": fault("ics-forgets-trace", "8.3.1.2", "Starts no trace"),
}
RATES_SWAPPED = fault("ics-ambr-swapped", "8.3.1.2", "Stores the uplink rate as the downlink's")
RATES_CUT = fault("ics-ambr-32-bits", "8.3.1.2", "Stores only 32 bits of each aggregate rate")
PLAIN_RATES = fault(
    "ics-forgets-extended-ambr", "9.2.1.20", "Stores the plain rates, not the extended"
)
CHOSEN_ONLY = fault("ics-stores-chosen-algorithms", "8.3.1.2", "Stores only the algorithms in use")
FIRST_COUNT = fault("ics-ncc-starts-at-1", "8.3.1.2", "Ties the key to a chaining count of 1")
OLD_RESTRICTIONS = fault(
    "ics-restrictions-outlive-context", "8.3.1.2", "Applies the list of the UE's last context"
)
BITS_SHIFTED = fault(
    "ics-algorithm-bits-shifted", "9.2.1.40", "Takes the first bit for the null algorithm"
)
NO_ANSWER = fault("ics-no-answer", "8.3.1.2", "Never sends the response")
EMPTY_RESPONSE = fault("ics-response-without-bearers", "8.3.1.3", "Responds when all bearers fail")
RELEASE_ONLY = fault(
    "ics-radio-failure-unanswered", "8.3.1.3", "Asks for release in place of the failure message"
)
NOTIFY_CAUSE = fault("ics-notify-cause-kept", "10.5", "Fails with the cause of an IE marked notify")
KEY_UNUSED = fault("ics-key-unused", "8.3.1.2", "Reports success although security failed on air")
EIA0_USES_KEY = fault("ics-eia0-uses-key", "8.3.1.2", "Does not ignore the key under EIA0")
EIA0_UNUSED = fault("ics-eia0-unused", "8.3.1.2", "Takes EIA2 into use for a UE with EIA0 alone")
GBR_CARRIED_OVER = fault(
    "ics-gbr-data-carried-over", "8.3.1.4", "Gives a bearer the GBR data of the one before"
)
NAS_DROPPED = fault("ics-nas-dropped", "8.3.1.2", "Does not pass NAS PDUs to the UE")
FIRST_NAS_ONLY = fault("ics-first-nas-only", "8.3.1.2", "Passes only the first NAS PDU to the UE")
NAS_ENDS_AT_GAP = fault(
    "ics-nas-ends-at-gap", "8.3.1.2", "Looks for no NAS PDU after a bearer without one"
)
FAILED_NAS_SENT = fault("ics-failed-nas-sent", "8.3.1.2", "Passes on a failed bearer's NAS PDU")
NAS_DESPITE_FAILURE = fault(
    "ics-nas-despite-failure", "8.3.1.2", "Passes on NAS PDUs although the procedure fails"
)
FALLBACK_FIRST = fault("ics-csfb-before-response", "8.3.1.2", "Falls back, and answers later")
NAS_FIRST = variant(
    "ics-nas-before-response", "8.3.1.2", "The UE's NAS answers precede the response"
)
NO_EIA0 = variant(
    "strict-eia0", "TS 36.331 5.3.1.2", "Refuses EIA0 for a UE in normal service", declines=True
)
RADIO_FAILS = variant(
    "ics-radio-fails", "8.3.1.3", "Its UEs never complete the setup on the radio", declines=True
)
CAPABILITY_LAST = variant(
    "ics-capability-last", "8.9", "Indicates the capability after the response"
)
RELEASE_AFTER_FAILURE = variant(
    "ics-release-after-failure", "8.3.2.1", "Asks for release after the failure message"
)


@dataclass
class LastRestrictions:
    by_ue: dict[Ue, Ies] = field(default_factory=dict)


@handles("InitialContextSetupRequest")
def set_up_context(enb: Enb, request: Message) -> None:
    context = request.context
    try:
        _set_up(enb, request)
    except Refusal as refusal:
        if refusal.cause == RADIO_FAILURE and enb.on(RELEASE_ONLY):
            request_release(enb, context, RADIO_FAILURE)
            return
        pdus = _nas_pdus(request.ies[_BEARER_LIST])
        if pdus and enb.on(NAS_DESPITE_FAILURE):
            radio.pass_up(enb, context, radio.pass_down(context, pdus))
        refuse(enb, request, NOTIFIED if request.notes and enb.on(NOTIFY_CAUSE) else refusal.cause)
        if not context.established and enb.on(RELEASE_AFTER_FAILURE):
            request_release(enb, context, "radioNetwork/release-due-to-eutran-generated-reason")


def _set_up(enb: Enb, request: Message) -> None:
    context, ies = request.context, request.ies
    check_request(enb, request)
    capabilities, items = ies["UESecurityCapabilities"], _carry_over(enb, ies[_BEARER_LIST])
    offered = _shifted(capabilities) if enb.on(BITS_SHIFTED) else capabilities
    algorithms = admission.select_algorithms(enb, context.cell, offered, SECURITY)
    result = admission.admit(enb, items, BEARERS, capabilities, partial(objection, enb))
    if result.admitted or not enb.on(EMPTY_RESPONSE):
        admission.require_default_bearer(enb, result, BEARERS)
    if algorithms[1] == "EIA0" and enb.on(NO_EIA0):
        raise Refusal("misc/unspecified")
    if algorithms[1] == "EIA0" and enb.on(EIA0_UNUSED):
        algorithms = algorithms[0], "EIA2"
    ue = context.ue
    if ue is None or not context.on_air or enb.on(RADIO_FAILS):
        raise Refusal(RADIO_FAILURE)
    if ies["SecurityKey"] != ue.nas.kenb.hex():
        ignored = algorithms[1] == "EIA0" and not enb.on(EIA0_USES_KEY)
        if not (ignored or enb.on(KEY_UNUSED)):
            raise Refusal(RADIO_FAILURE)
    ue.wants_service, context.key = False, ies["SecurityKey"]
    ue.take_new_key()
    context.established, context.algorithms = True, algorithms
    context.bearers = {bearer.id: bearer for bearer in result.admitted}
    _store(enb, context, ue, ies)
    answers = radio.pass_down(context, _nas_for_ue(enb, items, result))
    if "CSFallbackIndicator" in ies and enb.on(FALLBACK_FIRST):
        fall_back(enb, context, ies, by_handover=True)
        _respond(enb, request, result, answers)
    else:
        _respond(enb, request, result, answers)
        fall_back(enb, context, ies, by_handover=True)


def _shifted(capabilities: Ies) -> Ies:
    return {
        kind: [f"{name[:3]}{int(name[3:]) - 1}" for name in capabilities[kind]]
        for kind in _ALGORITHM_LISTS
    }


def _carry_over(enb: Enb, items: list[Ies]) -> list[Ies]:
    for before, qos in pairwise(item["e-RABlevelQoSParameters"] for item in items):
        rates = before.get("gbrQosInformation")
        if rates and "gbrQosInformation" not in qos and enb.on(GBR_CARRIED_OVER):
            qos["gbrQosInformation"] = rates
    return items


def _store(enb: Enb, context: Context, ue: Ue, ies: Ies) -> None:
    enb.store(context, ies, STORED)
    stored, last = context.stored, enb.part(LastRestrictions).by_ue
    stored["uEaggregateMaximumBitrate"] = _rates(enb, stored["uEaggregateMaximumBitrate"])
    if enb.on(CHOSEN_ONLY):
        chosen = ([] if name.endswith("0") else [name] for name in context.algorithms)
        stored["UESecurityCapabilities"] = dict(zip(_ALGORITHM_LISTS, chosen, strict=True))
    if enb.on(FIRST_COUNT):
        stored["SecurityContext"] = {"nextHopChainingCount": 1}
    if "HandoverRestrictionList" in ies:
        last[ue] = ies["HandoverRestrictionList"]
    elif (old := last.pop(ue, None)) and enb.on(OLD_RESTRICTIONS):
        stored["HandoverRestrictionList"] = old


def _rates(enb: Enb, rates: Ies) -> Ies:
    plain = {way: rates[way] for way in (DOWNLINK_RATE, UPLINK_RATE)}
    if enb.on(RATES_SWAPPED):
        return rates | {DOWNLINK_RATE: rates[UPLINK_RATE]}
    if max(plain.values()) >= 2**32 and enb.on(RATES_CUT):
        return rates | {way: rate % 2**32 for way, rate in plain.items()}
    return plain if rates != plain and enb.on(PLAIN_RATES) else rates


def _nas_pdus(items: Iterable[Ies]) -> list[str]:
    return [item["nAS-PDU"] for item in items if "nAS-PDU" in item]


def _nas_for_ue(enb: Enb, items: list[Ies], result: admission.Admission) -> list[str]:
    pdus, every = _nas_pdus(bearer.item for bearer in result.admitted), _nas_pdus(items)
    if every != pdus and enb.on(FAILED_NAS_SENT):
        return every
    if pdus and (enb.on(NAS_DROPPED) or ("nAS-PDU" not in items[0] and enb.on(NAS_ENDS_AT_GAP))):
        return []
    return pdus[:1] if len(pdus) > 1 and enb.on(FIRST_NAS_ONLY) else pdus


def _respond(enb: Enb, request: Message, result: admission.Admission, answers: list[bytes]) -> None:
    context = request.context
    must_ask = "UERadioCapability" not in request.ies and "UERadioCapability" not in context.stored
    asks_last = must_ask and enb.on(CAPABILITY_LAST)
    if must_ask and not asks_last:
        radio.indicate_capability(enb, context)
    if answers and enb.on(NAS_FIRST):
        radio.pass_up(enb, context, answers)
        answers = []
    tunnels = [bearer.tunnel for bearer in result.admitted]
    done, failed = admission.report(enb, tunnels, result.failed, BEARERS)
    if not enb.on(NO_ANSWER):
        lists = {"E-RABSetupListCtxtSURes": done, "E-RABFailedToSetupListCtxtSURes": failed}
        enb.reply(request, "InitialContextSetupResponse", lists)
    if asks_last:
        radio.indicate_capability(enb, context)
    radio.pass_up(enb, context, answers)
