"""What the eNB must store of a UE, to be held against its later handovers."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

from s1tester.checks.bearers import bearer_items
from s1tester.checks.containers import SOURCE, X2_CONTEXT, restrictions_in, visited_cells
from s1tester.checks.identities import plmn_of
from s1tester.checks.lookup import dig
from s1tester.checks.requests import capabilities_in
from s1tester.codec import SUCCESSFUL, Pdu
from s1tester.monitor.context import Context
from s1tester.monitor.procedures.bearers import (
    E_RAB_RESPONSES,
    FAILURES,
    SUCCESSES,
    exchange_of,
    tunnel_of,
)
from s1tester.monitor.site import Site
from s1tester.monitor.state import Fact, Ue
from s1tester.monitor.step import Step, follows

UNKNOWN = object()  # the value of what the eNB may or may not have kept
_SRVCC = "SRVCCOperationPossible"
_OPENING = "InitialContextSetupRequest", "HandoverRequest"
_REQUESTS = (
    *_OPENING,
    "X2 HandoverRequest",
    "UEContextModificationRequest",
    "E-RABSetupRequest",
    "E-RABModifyRequest",
    "E-RABReleaseCommand",
)
_UNANSWERED = (
    "DownlinkNASTransport",
    "PathSwitchRequestAcknowledge",
    "UEContextResumeResponse",
    "UEContextSuspendResponse",
)
_OUTCOMES = *SUCCESSES, *FAILURES, "UEContextModificationResponse", "UEContextModificationFailure"


def rates_in(pdu: Pdu) -> Any:
    """Downlink and uplink. With an extended rate the eNB may go by either."""
    given = pdu.get("uEaggregateMaximumBitrate") or dig(
        pdu, X2_CONTEXT, "uEaggregateMaximumBitRate"
    )
    return given and (UNKNOWN if len(given) > 2 else tuple(given.values()))


def chaining_count_in(pdu: Pdu) -> int | None:
    given = pdu.get("SecurityContext") or dig(pdu, X2_CONTEXT, "aS-SecurityInformation")
    return 0 if "SecurityKey" in pdu.ies else dig(given, "nextHopChainingCount")


def profile_id_in(pdu: Pdu) -> int | None:
    inside = dig(pdu.get(SOURCE) or pdu.get(X2_CONTEXT), "subscriberProfileIDforRFP")
    number: int | None = pdu.get("SubscriberProfileIDforRFP") or inside
    return number


def extended_rates_in(pdu: Pdu) -> Any:
    return dig(pdu, X2_CONTEXT, "uEaggregateMaximumBitRate", "iE-Extensions")


def mdt_consent_in(pdu: Pdu) -> list[str] | None:
    """The PLMNs for which the user has consented. Empty if it is only the serving one."""
    ies = dig(pdu, X2_CONTEXT, "iE-Extensions") or pdu.ies
    allowed = ies.keys() & {"ManagementBasedMDTAllowed", "ManagementBasedMDTallowed"}
    return sorted(ies.get("ManagementBasedMDTPLMNList") or []) if allowed else None


def gummei_in(pdu: Pdu) -> tuple[str, int, int] | None:
    """The MME's PLMN, group and code."""
    if not (given := pdu.get("GUMMEI-ID") or pdu.get("SourceMME-GUMMEI")):
        return None
    group = given.get("gU-Group-ID", given)
    return plmn_of(group), group["mME-Group-ID"], given["mME-Code"]


# Each fact, how it is read, and the IEs that may hold it.
_FACTS: dict[str, tuple[Callable[[Pdu], Any], tuple[str, ...]]] = {
    "rates": (rates_in, ("uEaggregateMaximumBitrate", X2_CONTEXT)),
    "extended-rates": (extended_rates_in, (X2_CONTEXT,)),
    "mdt-consent": (mdt_consent_in, ("ManagementBasedMDTAllowed", X2_CONTEXT)),
    "capabilities": (capabilities_in, ("UESecurityCapabilities", X2_CONTEXT)),
    "chaining-count": (chaining_count_in, ("SecurityContext", "SecurityKey", X2_CONTEXT)),
    "profile-id": (profile_id_in, ("SubscriberProfileIDforRFP", SOURCE, X2_CONTEXT)),
    "restrictions": (restrictions_in, ("HandoverRestrictionList", X2_CONTEXT)),
    "srvcc": (lambda pdu: pdu.get(_SRVCC) and True, (_SRVCC,)),
    "history": (lambda pdu: visited_cells(pdu) or None, (SOURCE, "UE-HistoryInformation")),
    "gummei": (lambda pdu: gummei_in(pdu) if pdu.protocol == "s1ap" else None, ("GUMMEI-ID",)),
    "id-2": (lambda pdu: pdu.get("MME-UE-S1AP-ID-2"), ("MME-UE-S1AP-ID-2",)),
    "capability-id": (lambda pdu: pdu.get("UERadioCapabilityID"), ("UERadioCapabilityID",)),
}


@lru_cache(maxsize=256)
def _readers(ies: tuple[str, ...]) -> list[tuple[str, Callable[[Pdu], Any]]]:
    return [(name, read) for name, (read, holders) in _FACTS.items() if {*holders} & {*ies}]


def _given(pdu: Pdu) -> dict[str, Any]:
    return {name: value for name, read in _readers((*pdu.ies,)) if (value := read(pdu)) is not None}


def _exceptions(pdu: Pdu, site: Site, srvcc_is_known: bool) -> Iterator[tuple[str, Any]]:
    if pdu.name in _OPENING:
        if _SRVCC not in pdu.ies and not srvcc_is_known:
            yield "srvcc", False
        if restrictions_in(pdu) is None:
            yield "restrictions", UNKNOWN
    if "uEaggregateMaximumBitrate" in pdu.ies:
        yield "extended-rates", UNKNOWN
    if "SRVCCOperationNotPossible" in pdu.ies:
        yield "srvcc", False if site.has("srvcc-update") else UNKNOWN
    if "GUMMEI-ID" in pdu.ies and not site.has("henb-gateway"):
        yield "gummei", UNKNOWN
    high_priority = pdu.get("CSFallbackIndicator") == "cs-fallback-high-priority"
    if high_priority and pdu.get("AdditionalCSFallbackIndicator") != "restriction":
        yield "restrictions", UNKNOWN
    if "UESecurityCapabilities" in pdu.ies:
        without_key = pdu.name == "UEContextModificationRequest" and "SecurityKey" not in pdu.ies
        if without_key or (pdu.kind == SUCCESSFUL and not site.is_of_release(17)):
            yield "capabilities", UNKNOWN
    if (
        pdu.kind == SUCCESSFUL
        and "HandoverRestrictionList" in pdu.ies
        and not site.is_of_release(15)
    ):
        yield "restrictions", UNKNOWN


@follows(*_REQUESTS, *_UNANSWERED)
def _store(step: Step) -> None:
    pdu, facts = step.pdu, step.ue.facts
    if step.ue is step.context.common or (pdu.name == "DownlinkNASTransport" and len(pdu.ies) < 4):
        return
    receiver = step.context.peer(step.seen.sender)
    values = _given(pdu) | dict(_exceptions(pdu, receiver.site, "srvcc" in facts))
    state: Fact.Stage = "sent" if pdu.name in _UNANSWERED else "asked"
    for name, value in values.items():
        if value is UNKNOWN:
            facts.pop(name, None)
        else:  # these come with "if supported"
            optional = pdu.kind == SUCCESSFUL and name in ("capabilities", "restrictions")
            facts[name] = Fact(value, step.seen, state, optional)


@follows(*_OUTCOMES)
def _confirm(step: Step) -> None:
    """What a request brought is in force once it has succeeded. After a failure nobody knows."""
    exchange = exchange_of(step) if step.label in SUCCESSES else None
    done = step.asked is not None and step.pdu.kind == SUCCESSFUL
    if step.pdu.name in E_RAB_RESPONSES:
        done = bool(exchange and exchange.succeeded)
    for name, fact in list(step.ue.facts.items()):
        if fact.state == "asked" and (step.request is None or fact.source is step.request.seen):
            if done:
                fact.state = "confirmed"
            else:
                del step.ue.facts[name]
    if exchange and step.pdu.protocol == "s1ap" and exchange.procedure in ("ICS", "HRA"):
        index_gateways(step, [tunnel_of(item) for item in exchange.requested])


def index_gateways(step: Step, tunnels: list[tuple[str, str] | None]) -> None:
    """By the gateway's end of a tunnel a UE on X2 can be told from another MME's with its id."""
    for tunnel in filter(None, tunnels):
        step.context.recent.put((step.site, tunnel), (step.context, step.ue))


@follows("InitialContextSetupResponse", "UEContextModificationResponse")
def _note_fallback(step: Step) -> None:
    if step.asked and str(step.asked.get("CSFallbackIndicator")).startswith("cs-fallback"):
        step.remember("falling-back", step.asked.get("CSFallbackIndicator"))


@follows("X2 HandoverRequest")
def _note_x2_handover(step: Step) -> None:
    if step.source:
        step.source[1].facts["x2-handover"] = Fact(True, step.seen, "sent")


def source_on_s1(step: Step) -> tuple[Context, Ue] | None:
    """The S1 connection of the UE that an X2 Handover Request is for, if that is sure."""
    mme_id = dig(step.pdu, X2_CONTEXT, "mME-UE-S1AP-ID")
    for item in bearer_items(step.pdu, "e-RABs-ToBeSetup-List"):
        if found := step.context.recent.get((step.site, tunnel_of(item))):
            context, ue = found
            ids = ue.ids.mme, ue.facts["id-2"].value if "id-2" in ue.facts else None
            sure = context.is_certain(ue) and context.is_level_with(step.seen)
            if mme_id in ids and sure and not ue.ending:
                return context, ue
    return None
