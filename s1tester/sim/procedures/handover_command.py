"""What the source makes of a Handover Command's content (8.4.1.2, 8.4.1.4, 8.4.6)."""

from contextlib import suppress

from s1tester.codec import CodecError
from s1tester.sim import pdcp, user_plane
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import REJECTED, SEMANTIC
from s1tester.sim.radio import embedded
from s1tester.sim.registry import Refusal
from s1tester.sim.state import Context, Ies, extension
from s1tester.sim.switches import fault, lazy, variant
from s1tester.sim.ue_capability import find

CONTAINER = "Target-ToSource-TransparentContainer"
FORWARDING, TO_RELEASE = "E-RABSubjecttoDataForwardingList", "E-RABtoReleaseListHOCmd"
_DOWNLINK = {"dL-transportLayerAddress", "dL-gTP-TEID"}
_UPLINK = {"uL-TransportLayerAddress", "uL-GTP-TEID"}

NO_TUNNEL = fault("hp-forwarding-unchecked", "8.4.1.4", "Obeys a command that has no whole tunnel")
HALF_TUNNEL = fault("hp-half-tunnel-accepted", "8.4.1.4", "Takes an address or a TEID for a tunnel")
CROSSED_TUNNEL = fault(
    "hp-crossed-tunnel-accepted", "8.4.1.4", "Pairs an address with the other direction's TEID"
)
FIRST_ITEM_ONLY = fault("hp-forwarding-first-only", "8.4.1.4", "Checks the first bearer's tunnel")
NEEDS_DOWNLINK = fault("hp-uplink-tunnel-refused", "8.4.1.4", "Refuses an uplink tunnel alone")
SPARE_HALF = fault("hp-spare-half-refused", "8.4.1.4", "Refuses half a tunnel beside a whole one")
REFUSED = {
    FORWARDING: fault("hp-forwarding-refused", "8.4.1.2", "Refuses any bearer to forward"),
    TO_RELEASE: fault("hp-release-list-refused", "8.4.1.2", "Refuses any bearer to release"),
    "NASSecurityParametersfromE-UTRAN": fault(
        "hp-nas-security-refused", "9.1.5.2", "Refuses NAS Security Parameters from E-UTRAN"
    ),
    "NAS-DownlinkCount": fault("hp-nas-count-refused", "9.1.5.2", "Refuses the NAS downlink COUNT"),
}
UNPROTECTED = fault("hp-security-result-unchecked", "8.4.1.2", "Needs no Security Result")
RESULT_UNREAD = fault("hp-security-result-unread", "8.4.1.2", "Overlooks the Security Result")
NO_STATUS = fault("hp-no-status-transfer", "8.4.6.2", "Sends no eNB Status Transfer")
STATUS_FIRST_ONLY = fault("hp-status-first-only", "8.4.6.2", "Gives the status of one bearer only")
NOT_FORWARDED = fault("s1h-forwards-nothing", "TS 23.401 5.5.1.2.2", "Forwards no downlink data")
STATUS_OF_RELEASED = variant(
    "hp-status-of-released", "8.4.6.2", "Gives the status of bearers that the target refused too"
)
ALL_OR_NOTHING = variant("hp-partial-cancels", "9.2.1.3", "Cancels if the target refused a bearer")
MATCHING_DRBS = variant(
    "strict-handover-command", "8.4.1.2", "Cancels if the RRC command keeps a refused bearer's DRB"
)

REFUSES_ALL = lazy("refuses-handover-commands", "Takes every Handover Command for an error")


def check(enb: Enb, ies: Ies, handover_type: str) -> None:
    """Raises Refusal for a command that makes no sense."""
    within_lte = ies["HandoverType"] == "intralte"
    other_type = handover_type not in ("", ies["HandoverType"])
    if other_type or within_lte != isinstance(ies[CONTAINER], dict):
        raise Refusal(SEMANTIC)
    if any(name in ies and enb.on(refused) for name, refused in REFUSED.items()):
        raise Refusal(REJECTED)
    for position, item in enumerate(ies.get(FORWARDING, [])):
        if not _has_tunnel(enb, item) and not (position and enb.on(FIRST_ITEM_ONLY)):
            raise Refusal(SEMANTIC)
    if enb.on(REFUSES_ALL):
        raise Refusal(SEMANTIC)


def _has_tunnel(enb: Enb, item: Ies) -> bool:
    down, up = len(_DOWNLINK & item.keys()), len(_UPLINK & item.keys())
    if 2 in (down, up):
        return not (
            (down < 2 and enb.on(NEEDS_DOWNLINK)) or (1 in (down, up) and enb.on(SPARE_HALF))
        )
    return (
        (down == up == 1 and enb.on(CROSSED_TUNNEL))
        or (1 in (down, up) and enb.on(HALF_TUNNEL))
        or enb.on(NO_TUNNEL)
    )


def reason_to_cancel(enb: Enb, context: Context, ies: Ies) -> str | None:
    """For a sound command that the source will not follow."""
    if _keeps_refused_bearer(context, ies) and enb.on(MATCHING_DRBS):
        return SEMANTIC
    protected = any(bearer.integrity == "required" for bearer in context.bearers.values())
    if protected and ies["HandoverType"] == "intralte":
        has_result = extension(ies[CONTAINER], "E-RABSecurityResultList")
        if enb.on(RESULT_UNREAD) if has_result else not enb.on(UNPROTECTED):
            return "radioNetwork/up-integrity-protection-not-possible"
    return "radioNetwork/partial-handover" if TO_RELEASE in ies and enb.on(ALL_OR_NOTHING) else None


def _keeps_refused_bearer(context: Context, ies: Ies) -> bool:
    """The source numbers its DRBs from 1, in the order of its bearers."""
    refused = {item["e-RAB-ID"] for item in ies.get(TO_RELEASE, [])}
    drbs = {drb for drb, bearer in enumerate(context.bearers, 1) if bearer in refused}
    if not drbs or ies["HandoverType"] != "intralte":
        return False
    with suppress(CodecError):
        kind = embedded("TargeteNBtoSource-eNBTransparentContainer", "x2ap")
        command = kind.expand(ies[CONTAINER]["rRC-Container"])
        if not find(command, "fullConfig-r9"):
            return not drbs <= {*(find(command, "drb-ToReleaseList") or [])}
    return False


def transfer_status(enb: Enb, context: Context, ies: Ies) -> None:
    refused = {item["e-RAB-ID"] for item in ies.get(TO_RELEASE, [])}
    if refused and enb.on(STATUS_OF_RELEASED):
        refused = set()
    items = pdcp.status_of(
        enb, [each for each in context.bearers.values() if each.id not in refused]
    )
    if len(items) > 1 and enb.on(STATUS_FIRST_ONLY):
        del items[1:]
    if items and not enb.on(NO_STATUS):
        status = {"bearers-SubjectToStatusTransferList": items}
        enb.tell(context, "ENBStatusTransfer", {"eNB-StatusTransfer-TransparentContainer": status})


def start_forwarding(enb: Enb, context: Context, ies: Ies) -> None:
    for item in ies.get(FORWARDING, []):
        bearer = context.bearers.get(item["e-RAB-ID"])
        if bearer and item.keys() >= _DOWNLINK and not enb.on(NOT_FORWARDED):
            user_plane.forward(enb, bearer, item["dL-transportLayerAddress"], item["dL-gTP-TEID"])
