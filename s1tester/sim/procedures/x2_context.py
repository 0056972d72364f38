"""A UE's context in the terms of X2AP: what a source passes on, and what a target takes over.

`Context.stored` holds S1AP's form. Its Security Context has a next hop only while that is unused,
and else just the chaining count of the KeNB in use, which is `Context.key`.
"""

from functools import partial

from s1tester.nas.keys import derive_kenb_star
from s1tester.sim import config
from s1tester.sim.enb import Enb
from s1tester.sim.procedures import location
from s1tester.sim.registry import incoming
from s1tester.sim.state import Bearer, Context, Ies, Message, extension, present
from s1tester.sim.switches import fault

_CLAUSE, _KEYS = "TS 36.423 8.2.1.2", "TS 33.401 7.2.8.4"
FIRST_QOS = fault("x2-source-first-qos", _CLAUSE, "Passes on a bearer's QoS as it was set up")
PLAIN_AMBR = fault("x2-source-forgets-extended-ambr", _CLAUSE, "Passes on no extended UE AMBR")
NO_TRACE = fault("x2-source-forgets-trace", _CLAUSE, "Passes on no Trace Activation")
NO_CONSENT = fault("x2-source-forgets-mdt-consent", _CLAUSE, "Passes on no consent to MDT")
NO_MDT_PLMNS = fault("x2-source-forgets-mdt-plmns", _CLAUSE, "Passes on no MDT PLMN list")
NO_KEY = fault("x2-source-forgets-key", _KEYS, "Derives KeNB* from a key of zeros")
NEXT_HOP_UNUSED = fault(
    "x2-source-next-hop-unused", _KEYS, "Derives KeNB* from the KeNB though it has a fresh NH"
)
NEXT_HOP_AS_KEY = fault(
    "s1h-next-hop-as-key", _KEYS, "Takes the NH for the KeNB, so no UE gets in", declines=True
)

CONSENT, MDT_PLMNS = "ManagementBasedMDTAllowed", "ManagementBasedMDTPLMNList"
_X2_CONSENT = "ManagementBasedMDTallowed"
_COUNT, _NEXT_HOP = "nextHopChainingCount", "nextHopParameter"
_X2_RATES = {
    f"{extended}uEaggregateMaximumBitRate{s1}": f"{extended}uEaggregateMaximumBitRate{x2}"
    for extended in ("", "extended-")
    for s1, x2 in (("DL", "Downlink"), ("UL", "Uplink"))
}
_S1_RATES = {x2: s1 for s1, x2 in _X2_RATES.items()}
_GBR_RATES = {
    name: name
    for extended in ("", "extended-")
    for kind in ("Maximum", "Guaranteed")
    for name in (f"{extended}e-RAB-{kind}BitrateDL", f"{extended}e-RAB-{kind}BitrateUL")
}


@incoming
def keep_for_next_target(enb: Enb, message: Message) -> None:
    """Keep what S1 gives, and only an X2 handover from here makes use of."""
    name = message.pdu.name if message.pdu.protocol == "s1ap" else None
    if name == "InitialContextSetupRequest" and message.found:
        enb.store(message.found, message.ies, {CONSENT: None, MDT_PLMNS: None})
    elif name == "HandoverRequest":
        enb.loop.after(0, partial(_keep_if_admitted, enb, message))  # the handler makes the context
    elif name == "UEContextResumeResponse" and message.found:
        _use_next_hop(enb, message.found)


def _keep_if_admitted(enb: Enb, request: Message) -> None:
    if request.found:
        enb.store(request.found, request.ies, {CONSENT: None, MDT_PLMNS: None})
        _use_next_hop(enb, request.found)


def _use_next_hop(enb: Enb, context: Context) -> None:
    """A UE that comes by S1 handover, or resumes, gets a KeNB for this cell."""
    chain = context.stored.get("SecurityContext", {})
    if key := chain.get(_NEXT_HOP, context.key):
        derived = derive_kenb_star(bytes.fromhex(key), context.cell.pci, enb.carrier.downlink)
        context.key = key if _NEXT_HOP in chain and enb.on(NEXT_HOP_AS_KEY) else derived.hex()
        context.stored["SecurityContext"] = {_COUNT: chain.get(_COUNT, 0)}


def security(enb: Enb, context: Context, pci: int, earfcn: int) -> Ies:
    """AS Security Information for the cell with this PCI and downlink EARFCN."""
    chain, key = context.stored.get("SecurityContext", {}), context.key
    if _NEXT_HOP in chain and not enb.on(NEXT_HOP_UNUSED):
        key = chain[_NEXT_HOP]
    base = bytes(32) if key is None or enb.on(NO_KEY) else bytes.fromhex(key)
    star = derive_kenb_star(base, pci, earfcn)
    return {"key-eNodeB-star": star.hex(), _COUNT: chain.get(_COUNT, 0)}


def without_extensions(value: Ies | None) -> Ies | None:
    """S1AP and X2AP give their extensions different ids."""
    return value and {name: member for name, member in value.items() if name != "iE-Extensions"}


def _renamed(value: Ies, names: dict[str, str]) -> Ies:
    """Only the fields and extensions that have a name in the other protocol."""
    renamed = {names[name]: member for name, member in value.items() if name in names}
    if extensions := value.get("iE-Extensions") and _renamed(value["iE-Extensions"], names):
        renamed["iE-Extensions"] = extensions
    return renamed


def rates(enb: Enb, context: Context) -> Ies:
    translated = _renamed(context.stored["uEaggregateMaximumBitrate"], _X2_RATES)
    if "iE-Extensions" in translated and enb.on(PLAIN_AMBR):
        del translated["iE-Extensions"]
    return translated


def trace(enb: Enb, context: Context) -> Ies | None:
    plain = without_extensions(context.stored.get("TraceActivation"))
    if not plain or enb.on(NO_TRACE):
        return None
    return {"eUTRANTraceID": plain.pop("e-UTRAN-Trace-ID")} | plain


def mdt_consent(enb: Enb, context: Context) -> Ies | None:
    """The consent does not go to a PLMN that its list lacks."""
    plmns = context.stored.get(MDT_PLMNS)
    if CONSENT not in context.stored or (plmns and config.PLMN not in plmns) or enb.on(NO_CONSENT):
        return None
    if plmns and not enb.on(NO_MDT_PLMNS):
        return {_X2_CONSENT: "allowed", MDT_PLMNS: plmns}
    return {_X2_CONSENT: "allowed"}


def bearer_item(enb: Enb, bearer: Bearer) -> Ies:
    first = next(value for name, value in bearer.item.items() if name.endswith("Parameters"))
    told = Bearer(bearer.id, first, {}) if first != bearer.qos and enb.on(FIRST_QOS) else bearer
    gbr = told.qos.get("gbrQosInformation") if told.gbr else None
    qos = {
        "qCI": told.qci,
        "allocationAndRetentionPriority": told.arp,
        "gbrQosInformation": gbr and _renamed(gbr, _GBR_RATES),
    }
    return {
        "e-RAB-ID": bearer.id,
        "e-RAB-Level-QoS-Parameters": present(qos),
        **({} if bearer.gbr else {"dL-Forwarding": "dL-forwardingProposed"}),
        "uL-GTPtunnelEndpoint": bearer.gateway,
    }


def in_s1_terms(request: Ies) -> Ies:
    """What an X2 Handover Request gives to store."""
    given, gummei = request["UE-ContextInformation"], request["GUMMEI-ID"]
    reporting = {"eventType": location.ON_CHANGE, "reportArea": "ecgi"}
    traced = without_extensions(request.get("TraceActivation"))
    return {
        "HandoverRestrictionList": given.get("handoverRestrictionList"),
        "SubscriberProfileIDforRFP": given.get("subscriberProfileIDforRFP"),
        "SRVCCOperationPossible": request.get("SRVCCOperationPossible"),
        "RequestType": reporting if "locationReportingInformation" in given else None,
        "GUMMEI-ID": gummei["gU-Group-ID"] | {"mME-Code": gummei["mME-Code"]},
        "uEaggregateMaximumBitrate": _renamed(given["uEaggregateMaximumBitRate"], _S1_RATES),
        "UESecurityCapabilities": given["uESecurityCapabilities"],
        "SecurityContext": {_COUNT: given["aS-SecurityInformation"][_COUNT]},
        "CSGMembershipStatus": request.get("CSGMembershipStatus"),
        "TraceActivation": traced and {"e-UTRAN-Trace-ID": traced.pop("eUTRANTraceID")} | traced,
        CONSENT: extension(given, _X2_CONSENT),
        MDT_PLMNS: extension(given, MDT_PLMNS),
    }
