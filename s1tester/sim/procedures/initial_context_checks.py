"""What makes the eNB refuse an Initial Context Setup Request or one of its bearers."""

from collections.abc import Callable

from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC, WRONG_STATE
from s1tester.sim.registry import Refusal
from s1tester.sim.state import Bearer, Ies, Message, extension
from s1tester.sim.switches import Switch, fault

DOWNLINK_RATE, UPLINK_RATE = "uEaggregateMaximumBitRateDL", "uEaggregateMaximumBitRateUL"
_UNSPECIFIED = "misc/unspecified"
_REJECTED = "protocol/abstract-syntax-error-reject"
_FIRST_RELEASE_12_IE = 183

NEEDS_CONNECTION = fault(
    "ics-needs-connection", "8.3.1.2", "Fails a request that is the MME's first message"
)
HYBRID_UNCHECKED = fault(
    "ics-hybrid-without-membership", "8.3.1.4", "Needs no membership status in a hybrid cell"
)
CLOSED_CHECKED = fault(
    "ics-closed-needs-membership",
    "8.3.1.4",
    "Needs a membership status in a closed cell too",
    declines=True,
)
MEMBERS_ONLY = fault(
    "ics-hybrid-members-only", "8.3.1.2", "Refuses a non-member in a hybrid cell", declines=True
)
ZERO_RATES = fault("ics-zero-ambr-accepted", "9.2.1.20", "Accepts two aggregate rates of zero")
SPARE_PRIORITY = fault("ics-priority-0-accepted", "9.2.1.60", "Accepts the spare priority level")
TRACE_REJECTED = fault(
    "ics-trace-rejected", "10.3.4.2", "Rejects Trace Activation though it is marked ignore"
)
LATER_IES = fault(
    "ics-later-ies-refused", "10.3.4.2", "Rejects IEs of Release 12 or later though marked ignore"
)


def _request_fault(name: str, what: str, *, declines: bool = True) -> Switch:
    return fault(
        f"ics-{name}-refused", "8.3.1.2", f"Fails a request with {what}", declines=declines
    )


def _bearer_fault(name: str, what: str, *, declines: bool = True) -> Switch:
    return fault(f"ics-{name}-refused", "8.3.1.2", f"Fails a bearer with {what}", declines=declines)


def _mdt(ies: Ies) -> Ies:
    return extension(ies.get("TraceActivation", {}), "MDTConfiguration") or {}


def _immediate(ies: Ies) -> Ies:
    immediate: Ies = _mdt(ies).get("mDTMode", {}).get("immediateMDT", {})
    return immediate


# Each of these faults turns away what is sound, when its test holds. The eNB may do so,
# except for a value that it has to ignore.
_SOUND_REQUESTS: dict[Switch, Callable[[Ies], object]] = {
    _request_fault("trace", "a trace without MDT"): lambda ies: (
        "TraceActivation" in ies and not _mdt(ies)
    ),
    _request_fault("mdt", "an MDT configuration"): _mdt,
    _request_fault("mdt-alone", "MDT and no interface to trace", declines=False): lambda ies: (
        _mdt(ies) and not ies["TraceActivation"]["interfacesToTrace"]
    ),
    _request_fault("mdt-event", "MDT on event A2"): lambda ies: (
        "m1thresholdeventA2" in _immediate(ies)
    ),
    _request_fault("mdt-measurements", "further MDT measurements"): lambda ies: (
        "iE-Extensions" in _immediate(ies)
    ),
    _request_fault("mdt-logged", "logged MDT"): lambda ies: _mdt(ies) and not _immediate(ies),
    _request_fault("mdt-area", "an MDT area smaller than the PLMN"): lambda ies: (
        _mdt(ies) and "pLMNWide" not in _mdt(ies)["areaScopeOfMDT"]
    ),
    _request_fault("mdt-plmn-list", "a Signalling based MDT PLMN List"): lambda ies: extension(
        _mdt(ies), "SignallingBasedMDTPLMNList"
    ),
    _request_fault("mdt-consent", "consent to management based MDT"): lambda ies: (
        "ManagementBasedMDTAllowed" in ies
    ),
    _request_fault("registered-lai", "a Registered LAI"): lambda ies: "RegisteredLAI" in ies,
    _request_fault("gateway-ids", "a GUMMEI or MME UE S1AP ID 2"): lambda ies: (
        ies.keys() & {"GUMMEI-ID", "MME-UE-S1AP-ID-2"}
    ),
    _request_fault("srvcc", "SRVCC Operation Possible"): lambda ies: (
        "SRVCCOperationPossible" in ies
    ),
    _request_fault("forbidden-las", "forbidden location areas"): lambda ies: (
        "forbiddenLAs" in ies.get("HandoverRestrictionList", {})
    ),
    _request_fault("large-ambr", "a rate of more than 32 bits"): lambda ies: (
        ies["uEaggregateMaximumBitrate"][DOWNLINK_RATE] >= 2**32
    ),
}
_SOUND_BEARERS: dict[Switch, Callable[[Bearer], object]] = {
    _bearer_fault("other-qci", "a non-GBR QCI but 9"): lambda b: not b.gbr and b.qci != 9,
    _bearer_fault("gbr", "a GBR QCI"): lambda b: b.gbr and "gbrQosInformation" in b.qos,
    _bearer_fault("needless-gbr-data", "GBR data and a non-GBR QCI", declines=False): lambda b: (
        not b.gbr and "gbrQosInformation" in b.qos
    ),
    _bearer_fault("high-id", "an id above 12"): lambda b: b.id > 12,
    _bearer_fault("ipv6", "an IPv6 gateway"): lambda b: ":" in b.gateway["transportLayerAddress"],
    _bearer_fault("no-priority", "priority level 15"): lambda b: b.arp["priorityLevel"] == 15,
    _bearer_fault("correlation", "either correlation id"): lambda b: (
        extension(b.item, "Correlation-ID") or extension(b.item, "SIPTO-Correlation-ID")
    ),
    _bearer_fault("optional-integrity", "integrity that is not required"): lambda b: (
        b.integrity in ("preferred", "not-needed")
    ),
}


def has_later_ies(request: Message) -> bool:
    return any(item.spec and item.id >= _FIRST_RELEASE_12_IE for item in request.pdu.fields)


def check_request(enb: Enb, request: Message) -> None:
    context, ies = request.context, request.ies
    if context.established or (request.first_returned and enb.on(NEEDS_CONNECTION)):
        raise Refusal(WRONG_STATE)
    _check_membership(enb, context.cell.access, ies.get("CSGMembershipStatus"))
    rates = ies["uEaggregateMaximumBitrate"]
    if rates[DOWNLINK_RATE] == rates[UPLINK_RATE] == 0 and not enb.on(ZERO_RATES):
        raise Refusal(SEMANTIC)
    if any(holds(ies) and enb.on(switch) for switch, holds in _SOUND_REQUESTS.items()):
        raise Refusal(_UNSPECIFIED)
    if has_later_ies(request) and enb.on(LATER_IES):
        raise Refusal(_REJECTED)
    if "TraceActivation" in ies and enb.on(TRACE_REJECTED):
        raise Refusal(_REJECTED)


def _check_membership(enb: Enb, access: str, status: str | None) -> None:
    match access, status:
        case "hybrid", None if not enb.on(HYBRID_UNCHECKED):
            raise Refusal(SEMANTIC)
        case "closed", None if enb.on(CLOSED_CHECKED):
            raise Refusal(SEMANTIC)
        case "hybrid", "not-member" if enb.on(MEMBERS_ONLY):
            raise Refusal("nas/csg-subscription-expiry")


def objection(enb: Enb, bearer: Bearer) -> str | None:
    if bearer.arp["priorityLevel"] == 0 and not enb.on(SPARE_PRIORITY):
        return SEMANTIC
    refused = any(holds(bearer) and enb.on(switch) for switch, holds in _SOUND_BEARERS.items())
    return _UNSPECIFIED if refused else None
